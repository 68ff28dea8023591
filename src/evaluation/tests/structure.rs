use expect_test::expect;

use super::check;

#[test]
fn each_value_is_in_its_domain() {
    check(
        "TYPE colour = ENUMERATION OF (red); END_TYPE; TYPE code = STRING(2) FIXED; END_TYPE;
         TYPE pick = SELECT (code, b); END_TYPE; ENTITY b; END_ENTITY;
         ENTITY a; n : INTEGER; c : OPTIONAL colour; p : OPTIONAL pick; f : OPTIONAL BOOLEAN; END_ENTITY;",
        "#1=B();#2=A(1,.RED.,#1,.T.);#3=A(1,$,CODE('ab'),$);
         #4=A($,$,$,$);#5=A(1.5,$,$,$);#6=A(*,$,$,$);#7=A(1,.BLUE.,$,.U.);#8=A(1,$,#2,$);#9=A(1,$,'ab',$);
         #10=A(1,$,CODE('a'),$);#11=A(1,$,#99,$);#12=A(1);#13=C();",
        expect![[r#"
            missing-value: a #4 has no n, which is required
            misplaced-value: a #5 has 1.5 in n; expected INTEGER
            derived-attribute: a #6 has * for n, which is not derived
            misplaced-value: a #7 has .BLUE. in c; expected colour
            misplaced-value: a #7 has .U. in f; expected BOOLEAN
            misplaced-value: a #8 has a #2 in p; expected pick
            misplaced-value: a #9 has "ab" in p; expected pick
            unknown-model-class: C #13 is of no entity that s has
            string-width: a #10 has a value of length 1 in p; expected exactly 2
            dangling-reference: a #11 refers to #99 in p, which the file does not have
            attribute-count: a #12 has 1 attribute; expected 4
        "#]],
    );
}

#[test]
fn aggregates_have_bounds_and_sets_no_repeats() {
    check(
        "ENTITY a; s : SET [1:2] OF REAL; u : LIST OF UNIQUE STRING; r : ARRAY [-1:0] OF INTEGER; END_ENTITY;",
        "#1=A((1.,2.),('a','b'),(1,1));#2=A((),(),(1,2));#3=A((1.,1.0),('a','a'),(1));#4=A((1.),(),(1,$));",
        expect![[r#"
            aggregate-size: a #2 has a list of 0 in s; expected 1 to 2
            repeated-member: a #3 has "a" more than once in u
            repeated-member: a #3 has 1.0 more than once in s
            aggregate-size: a #3 has a list of 1 in r; expected exactly 2
            misplaced-value: a #4 has $ in r; expected ARRAY OF INTEGER
        "#]],
    );
}

#[test]
fn a_habit_is_one_defect() {
    check(
        "ENTITY a; n : INTEGER; END_ENTITY;",
        "#1=A($);#2=A(1);#3=A($);#4=A($);",
        expect![[r#"
        missing-value: a #1 has no n, which is required (also in 2 other instances)
    "#]],
    );
}

#[test]
fn supertypes_say_what_an_instance_may_be() {
    check(
        "ENTITY a ABSTRACT SUPERTYPE OF (ONEOF (b, c) ANDOR (d AND e)); END_ENTITY;
         ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
         ENTITY d SUBTYPE OF (a); END_ENTITY; ENTITY e SUBTYPE OF (a); END_ENTITY;
         ENTITY f; END_ENTITY; ENTITY g SUBTYPE OF (f); END_ENTITY;
         SUBTYPE_CONSTRAINT all FOR f; TOTAL_OVER (g); END_SUBTYPE_CONSTRAINT;",
        "#1=B();#2=(A()B()D()E());#3=G();\n#4=A();\n#5=(A()B()C());\n#6=D();\n#7=F();\n#8=(D()E());",
        expect![[r#"
            abstract-instance: a #4 is only an a, which is abstract
            supertype-constraint: (b & c) #5 is both b and c, which a does not allow
            supertype-constraint: d #6 is d without what goes with that, which a does not allow
            supertype-constraint: f #7 is none of g, which f does not allow
            supertype-constraint: (d & e) #8 lacks a, a supertype of d
            supertype-constraint: (d & e) #8 lacks a, a supertype of e
        "#]],
    );
}

#[test]
fn inverses_are_counted_and_redeclarations_narrow() {
    check(
        "ENTITY hole; INVERSE host : wall FOR holes; END_ENTITY; ENTITY slot SUBTYPE OF (hole); END_ENTITY;
         ENTITY wall; holes : SET OF hole; size : INTEGER; END_ENTITY;
         ENTITY panel SUBTYPE OF (wall); SELF\\wall.holes : SET OF slot; DERIVE SELF\\wall.size : INTEGER := 1; END_ENTITY;",
        "#1=HOLE();\n#2=HOLE();\n#3=SLOT();\n#4=WALL((#2),1);\n#5=PANEL((#2),*);\n#6=PANEL((#3),1);",
        expect![[r#"
            inverse-count: hole #1 has 0 wall as its host; expected exactly 1
            inverse-count: hole #2 has 2 wall as its host; expected exactly 1
            misplaced-value: panel #5 has hole #2 in holes; expected SET OF slot
            derived-attribute: panel #6 has a value or $ for size, which is derived; expected *
        "#]],
    );
}

#[test]
fn narrowed_values_and_constant_bounds_are_checked() {
    check(
        "CONSTANT n : INTEGER := 1; m : INTEGER := 2 * n; END_CONSTANT;
         TYPE len = REAL; END_TYPE; TYPE lab = STRING; END_TYPE; TYPE any = SELECT (len, lab); END_TYPE;
         ENTITY p; a : NUMBER; b : LIST OF any; c : STRING (m + 1); d : SET OF SET OF INTEGER; e : BINARY; END_ENTITY;
         ENTITY q SUBTYPE OF (p); SELF\\p.a : INTEGER; SELF\\p.b : LIST [1:m] OF len; END_ENTITY;",
        "#1=Q(1,(LEN(1.)),'abc',((1),(2)),\"0F\");\n#2=Q(1.5,(LAB('x')),'abcd',((1,2),(2,1)),\"9F\");\n#3=Q(1,(),'',(),\"0\");",
        expect![[r#"
            misplaced-value: q #2 has 1.5 in a; expected INTEGER
            misplaced-value: q #2 has LAB("x") in b; expected LIST OF len
            misplaced-value: q #2 has a binary in e; expected BINARY
            repeated-member: q #2 has a list more than once in d
            string-width: q #2 has a value of length 4 in c; expected at most 3
            aggregate-size: q #3 has a list of 0 in b; expected 1 to 2
        "#]],
    );
}

#[test]
fn an_entity_may_be_in_several_alternatives() {
    check(
        "ENTITY r SUPERTYPE OF (ONEOF (a, a AND b, b AND c)); END_ENTITY; ENTITY a SUBTYPE OF (r); END_ENTITY;
         ENTITY b SUBTYPE OF (r); END_ENTITY; ENTITY c SUBTYPE OF (r); END_ENTITY;",
        "#1=A();#2=(A()B()R());#3=(B()C()R());\n#4=B();\n#5=(A()C()R());",
        expect![[r#"
            supertype-constraint: b #4 is b without what goes with that, which r does not allow
            supertype-constraint: (a & c) #5 is both a and c, which r does not allow
        "#]],
    );
}
