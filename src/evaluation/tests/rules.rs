use expect_test::expect;

use super::check;

#[test]
fn only_false_breaks_a_rule_and_subtypes_inherit_it() {
    check(
        "ENTITY a; n : OPTIONAL INTEGER; WHERE positive : n > 0; n < 9; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;",
        "#1=A(1);#2=A($);#3=B(0);#4=(A(9)B());",
        expect![[r#"
            b #3 breaks a.positive: n > 0; n is 0
            b #4 breaks a.2: n < 9; n is 9
        "#]],
    );
}

#[test]
fn a_types_rule_holds_in_lists_selects_and_narrower_types() {
    check(
        "TYPE count = INTEGER; WHERE some : SELF > 0; END_TYPE; TYPE few = count; WHERE SELF < 4; END_TYPE;
         TYPE any = SELECT (few); END_TYPE;
         ENTITY a; one : OPTIONAL few; grid : LIST OF LIST OF count; choice : OPTIONAL any; END_ENTITY;",
        "#1=A(1,((1)),FEW(1));#2=A(0,(),$);#3=A($,((1),(0,-1)),$);#4=A($,(),FEW(5));",
        expect![[r#"
            a #2 breaks count.some: SELF > 0; SELF is 0
            a #3 breaks count.some: SELF > 0; SELF is 0
            a #4 breaks few.1: SELF < 4; SELF is 5
        "#]],
    );
}

#[test]
fn uniqueness_spans_subtypes_and_spares_missing_values() {
    check(
        "ENTITY a; x : OPTIONAL STRING; y : INTEGER; UNIQUE both : x, y; END_ENTITY;
         ENTITY b SUBTYPE OF (a); UNIQUE own : SELF\\a.y; END_ENTITY;",
        "#1=A('p',1);#2=A('p',2);#3=B('p',1);#4=A($,3);#5=B($,3);#6=B($,3);",
        expect![[r#"
            b #3 breaks a.both: UNIQUE x, y; x is "p" and y is 1, as in a #1
            b #6 breaks b.own: UNIQUE SELF\a.y; SELF\a.y is 3, as in b #5
        "#]],
    );
}

#[test]
fn a_global_rule_runs_its_statements_first() {
    check(
        "ENTITY a; n : INTEGER; END_ENTITY;
         RULE total FOR (a); LOCAL sum : INTEGER := 0; END_LOCAL;
           REPEAT i := 1 TO SIZEOF(a); sum := sum + a[i].n; END_REPEAT;
         WHERE small : sum < 5; none_odd : SIZEOF(QUERY(x <* a | ODD(x.n))) = 0; some : sum > 0; END_RULE;",
        "#1=A(2);#2=A(3);",
        expect![[r#"
            the file breaks total.small: sum < 5; sum is 5
            the file breaks total.none_odd: SIZEOF(QUERY(x <* a | ODD(x.n))) = 0; the query is [a #2]
        "#]],
    );
}

#[test]
fn a_rule_without_end_is_not_checked() {
    check(
        "FUNCTION spin : LOGICAL; REPEAT WHILE TRUE; ; END_REPEAT; RETURN (TRUE); END_FUNCTION;
         FUNCTION dive(n : INTEGER) : LOGICAL; RETURN (dive(n + 1)); END_FUNCTION;
         FUNCTION swell(s : STRING) : LOGICAL; RETURN (swell(s + s)); END_FUNCTION;
         ENTITY a; next : a; DERIVE far : INTEGER := next.far + 1;
         WHERE loop : spin; deep : dive(0); big : swell('x'); wide : SIZEOF([0 : 999999999999]) > 0; cycle : far > 0;
         END_ENTITY;",
        "#1=A(#1);#2=A(#1);#3=A(#1);#4=A(#1);#5=A(#1);#6=A(#1);",
        expect![[r#"
            a.loop is not checked on a #1 and 5 others, because it takes more than the limit of 100000 steps
            a.deep is not checked on a #1 and 5 others, because its calls or values are nested deeper than the limit
            a.big is not checked on a #1 and 5 others, because it takes more than the limit of 100000 steps
            a.wide is not checked on a #1 and 5 others, because it takes more than the limit of 100000 steps
            a.cycle is not checked on a #1 and 5 others, because its calls or values are nested deeper than the limit
        "#]],
    );
}

#[test]
fn what_cannot_be_read_is_not_checked() {
    check(
        "ENTITY a; n : INTEGER; other : OPTIONAL a; INVERSE users : SET OF a FOR other;
         WHERE own : n > 0; theirs : other.n > 0; unused : SIZEOF(users) < 2; END_ENTITY;",
        "#1=A(1,#9);#2=A(1,2,#1);#3=A('x',$);#4=A(1,#5);#5=Z();",
        expect![[r#"
            unknown-model-class: Z #5 is of no entity that s has
            dangling-reference: a #1 refers to #9 in other, which the file does not have
            attribute-count: a #2 has 3 attributes; expected 2
            misplaced-value: a #3 has "x" in n; expected INTEGER
            a.own is not checked on a #2 and 1 other, because a #2 cannot be read
            a.theirs is not checked on a #1 and 2 others, because the file has no #9
            a.unused is not checked on a #1, because a #2 cannot be read
        "#]],
    );
}

#[test]
fn a_rule_with_an_unknown_name_is_not_checked() {
    let (program, errors) = super::compiled("SCHEMA s; ENTITY a; WHERE w : lost(1); END_ENTITY; END_SCHEMA;").unwrap();
    assert_eq!(errors.len(), 1);
    expect![[r#"
        a.w is not checked on a #1, because "lost(1)" has no meaning there
    "#]]
    .assert_eq(&super::findings(&program, &super::exchange_file("#1=A();").unwrap()));
}

#[test]
fn a_types_rule_holds_in_inner_selects_extensions_redeclarations_and_derived_values() {
    check(
        "TYPE pos = REAL; WHERE SELF > 0; END_TYPE; ENTITY b; END_ENTITY; ENTITY c; END_ENTITY;
         TYPE inner = EXTENSIBLE SELECT (b); WHERE FALSE; END_TYPE; TYPE more = SELECT BASED_ON inner WITH (p); END_TYPE;
         TYPE outer = SELECT (inner, c); END_TYPE; ENTITY e; x : OPTIONAL outer; y : OPTIONAL more; END_ENTITY;
         ENTITY p; v : REAL; DERIVE d : pos := v + 5; END_ENTITY;
         ENTITY q SUBTYPE OF (p); SELF\\p.v : pos; END_ENTITY; ENTITY r SUBTYPE OF (p); SELF\\p.v : REAL; END_ENTITY;",
        "#1=B();#2=C();#3=E(#1,$);#4=E(#2,$);#5=E($,#1);#6=P(-9.);#7=(P(-1.)Q()R());#8=P(-1.);",
        expect![[r#"
            p #6 breaks pos.1: SELF > 0; SELF is -4.0
            (q & r) #7 breaks pos.1: SELF > 0; SELF is -1.0
            e #3 breaks inner.1: FALSE
            e #5 breaks inner.1: FALSE
        "#]],
    );
}

#[test]
fn the_declared_type_says_which_of_two_attributes_is_meant() {
    check(
        "ENTITY r; END_ENTITY; ENTITY a SUBTYPE OF (r); name : STRING; END_ENTITY;
         ENTITY b SUBTYPE OF (r); name : STRING; END_ENTITY;
         ENTITY e; xs : LIST OF b; any : r; WHERE SIZEOF(QUERY(x <* xs | x.name = 'bad')) = 0; any.name = 'ok'; END_ENTITY;",
        "#1=(A('ok')B('bad')R());#2=(A('bad')B('ok')R());#3=(A('ok')B('ok')R());#4=E((#1),#3);#5=E((#2),#1);",
        expect![[r#"
            e #4 breaks e.1: SIZEOF(QUERY(x <* xs | x.name = 'bad')) = 0; the query is [(a & b) #1]
            e.2 is not checked on e #5, because (a & b) #1 has two attributes of the name that it asks for
        "#]],
    );
}

#[test]
fn an_array_is_indexed_by_its_computed_bounds() {
    check(
        "ENTITY e; low : INTEGER; a : ARRAY [low : low + 1] OF INTEGER; WHERE a[low] > 0; END_ENTITY;",
        "#1=E(0,(-5,7));",
        expect![[r#"
            e #1 breaks e.1: a[low] > 0; a[low] is -5
        "#]],
    );
}

#[test]
fn data_has_the_names_that_the_schema_imports() {
    check(
        "USE FROM lib (thing AS part); ENTITY e; x : part; WHERE NOT ('S.PART' IN TYPEOF(x)); END_ENTITY; END_SCHEMA;
         SCHEMA lib; ENTITY thing; END_ENTITY; ENTITY hidden; END_ENTITY;
         RULE theirs FOR (hidden); WHERE FALSE; END_RULE; RULE ours FOR (thing); WHERE SIZEOF(thing) > 1; END_RULE;",
        "#1=PART();#2=E(#1);#3=HIDDEN();",
        expect![[r#"
            unknown-model-class: HIDDEN #3 is of no entity that s has
            e #2 breaks e.1: NOT ('S.PART' IN TYPEOF(x)); x is thing #1
            the file breaks ours.1: SIZEOF(thing) > 1; SIZEOF(thing) is 1
        "#]],
    );
}
