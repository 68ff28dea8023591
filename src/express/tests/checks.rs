use expect_test::expect;

use super::check;

#[test]
fn unknown_and_duplicate_names_in_every_scope() {
    check(
        "TYPE colour = ENUMERATION OF (red, RED); END_TYPE;
         ENTITY part; a : color; a : f; WHERE r : b; r : colour.blue = red; END_ENTITY;
         ENTITY PART; END_ENTITY;
         FUNCTION f(x, x : REAL) : REAL;
           FUNCTION inner : REAL; RETURN (x); END_FUNCTION;
           REPEAT i := 1 TO 2; x := i + inner; END_REPEAT;
           ALIAS y FOR x; y := SIZEOF(QUERY(q <* [] | q > y)); END_ALIAS;
           RETURN (i + q + y);
         END_FUNCTION;
         CONSTANT c : REAL := inner; END_CONSTANT;",
        expect![[r#"
            Error duplicate-name `RED`: RED is declared twice in colour
            Error unknown-name `color`: there is no entity or type color in this schema; did you mean colour?
            Error duplicate-name `a`: a is declared twice in part
            Error wrong-kind `f`: expected an entity or a type, but f is a function
            Error unknown-name `b`: b is not declared here
            Warning repeated-name `r`: r stands twice in part
            Error unknown-name `blue`: colour has no item blue
            Error duplicate-name `PART`: PART is declared twice in this schema
            Error duplicate-name `x`: x is declared twice in f
            Error unknown-name `i`: i is not declared here
            Error unknown-name `q`: q is not declared here
            Error unknown-name `y`: y is not declared here
            Error unknown-name `inner`: inner is not declared here
        "#]],
    );
}

#[test]
fn use_passes_names_on_and_reference_does_not() {
    check(
        "SCHEMA a; USE FROM b (used AS alias, referenced, f); USE FROM c; REFERENCE FROM b (g, own);
           ENTITY x; p : alias; q : used; r : own; END_ENTITY; ENTITY own; END_ENTITY;
         END_SCHEMA; ===
         SCHEMA b; USE FROM d (used); REFERENCE FROM d (referenced);
           FUNCTION f : referenced; RETURN (?); END_FUNCTION; FUNCTION g : REAL; RETURN (1); END_FUNCTION; ENTITY own; END_ENTITY;
         END_SCHEMA; ===
         SCHEMA c; USE FROM a; REFERENCE FROM d; END_SCHEMA;
         SCHEMA d; ENTITY used; END_ENTITY; ENTITY referenced; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            Error unknown-import `referenced`: b neither declares nor uses referenced
            Error wrong-kind `f`: expected an entity or a type, but f is a function; import it with REFERENCE FROM
            Warning unused-import `g`: g is imported, but nothing in this schema uses it
            Error duplicate-name `own`: own already means something else in this schema; rename it with AS
            Error unknown-name `used`: there is no entity or type used in this schema
            Warning unused-import `d`: d is imported, but nothing in this schema uses it
        "#]],
    );
}

#[test]
fn a_missing_schema_is_one_error() {
    check(
        "SCHEMA s; USE FROM gone; ENTITY e SUBTYPE OF (far); a : wide; WHERE SELF.b = a.c; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            Error unknown-schema `gone`: no schema gone was found
        "#]],
    );
}

#[test]
fn cycles_end_in_a_message() {
    check(
        "ENTITY a SUBTYPE OF (b); WHERE SELF.x; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.y : REAL; END_ENTITY;
         TYPE t = u; END_TYPE; TYPE u = t; END_TYPE; TYPE v = SELECT (v); END_TYPE; TYPE tree = LIST OF tree; END_TYPE;",
        expect![[r#"
            Error cycle `a`: a is its own supertype: a -> b -> a
            Error unknown-attribute `x`: a has no attribute x
            Error cycle `b`: b is its own supertype: b -> a -> b
            Error cycle `t`: t is defined by itself: t -> u -> t
            Error cycle `u`: u is defined by itself: u -> t -> u
            Error cycle `v`: v includes itself: v -> v
        "#]],
    );
}

#[test]
fn subtypes_inverses_and_uniqueness() {
    check(
        "ENTITY a SUPERTYPE OF (ONEOF (b, c)); name : STRING; INVERSE i : SET OF c FOR ownr; j : c FOR c.owner; END_ENTITY;
         ENTITY b SUBTYPE OF (a); name : STRING; UNIQUE u : SELF\\a.name, number; SELF\\c.owner; END_ENTITY;
         ENTITY c; owner : a; END_ENTITY;
         SUBTYPE_CONSTRAINT k FOR a; TOTAL_OVER (b, c); END_SUBTYPE_CONSTRAINT;",
        expect![[r#"
            Error not-a-subtype `c`: c is no subtype of a; give it SUBTYPE OF (a), or take it out here
            Error unknown-attribute `ownr`: c has no attribute ownr; did you mean owner?
            Error duplicate-name `name`: name is inherited from a already; to narrow it, write SELF\a.name
            Error unknown-attribute `number`: b has no attribute number
            Error not-a-supertype `c`: c is no supertype of b
            Error not-a-subtype `c`: c is no subtype of a; give it SUBTYPE OF (a), or take it out here
        "#]],
    );
}

#[test]
fn a_redeclaration_must_narrow() {
    check(
        "TYPE either = SELECT (a, c); END_TYPE; ENTITY c; END_ENTITY;
         ENTITY a; n : NUMBER; e : either; l : BAG [0:5] OF a; o : OPTIONAL a; END_ENTITY;
         ENTITY good SUBTYPE OF (a); SELF\\a.n : INTEGER; SELF\\a.e RENAMED f : good; SELF\\a.l : SET [1:2] OF good; SELF\\a.o : a;
           WHERE f.n > 0; END_ENTITY;
         ENTITY bad SUBTYPE OF (a); SELF\\a.n : STRING; SELF\\a.e : OPTIONAL c; SELF\\a.l : BAG OF a; SELF\\a.o : either; END_ENTITY;",
        expect![[r#"
            Warning not-narrowing `STRING`: this allows values that a.n does not; it must narrow NUMBER
            Warning not-narrowing `c`: a.e is mandatory, and cannot become OPTIONAL
            Warning not-narrowing `BAG OF a`: this allows values that a.l does not; it must narrow BAG [0:5] OF a
            Warning not-narrowing `either`: this allows values that a.o does not; it must narrow a
        "#]],
    );
}

#[test]
fn an_attribute_may_live_in_a_subtype_or_a_select_member() {
    check(
        "ENTITY a; x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); next : LIST OF a; END_ENTITY; ENTITY c; z : REAL; END_ENTITY;
         TYPE s = SELECT (a, c); END_TYPE; TYPE open = EXTENSIBLE SELECT (c); END_TYPE;
         FUNCTION f(p : a; q : s; g : GENERIC; o : open) : a;
           RETURN ([p.next[1].x, q.z, q.next, g.anything, o.anything, p.z, q.w, p.next.x, f(p, q, g, o)\\b.next[1].y]);
         END_FUNCTION;
         RULE r FOR (c); WHERE SIZEOF(QUERY(one <* c | one.x > 0)) = 0; END_RULE;",
        expect![[r#"
            Error unknown-attribute `z`: a has no attribute z
            Error unknown-attribute `w`: no member of s has an attribute w
            Error unknown-attribute `x`: LIST OF a has no attribute x
            Error unknown-attribute `y`: a has no attribute y
            Error unknown-attribute `x`: c has no attribute x
        "#]],
    );
}

#[test]
fn extensions_of_2004() {
    check(
        "TYPE base = EXTENSIBLE ENUMERATION OF (a); END_TYPE; TYPE more = ENUMERATION BASED_ON base WITH (b); END_TYPE;
         TYPE wrong = ENUMERATION BASED_ON more; END_TYPE;
         CONSTANT c : SET OF more := [more.a, base.b, more.z]; END_CONSTANT;",
        expect![[r#"
            Error wrong-kind `more`: more is no EXTENSIBLE ENUMERATION
            Error unknown-name `z`: more has no item z
        "#]],
    );
}

#[test]
fn calls_and_returns() {
    check(
        "ENTITY e; a, b : REAL; END_ENTITY;
         PROCEDURE p(VAR x : REAL); RETURN (x); END_PROCEDURE;
         FUNCTION f(x : REAL) : e; p(x, x); f(x); IF ODD(1, 2) THEN RETURN (e(1)); END_IF; END_FUNCTION;
         FUNCTION g : e; CASE 1 OF 1 : RETURN (f()); OTHERWISE : BEGIN RETURN; END; END_CASE; END_FUNCTION;",
        expect![[r#"
            Warning wrong-return `RETURN (x);`: a procedure returns no value
            Warning missing-return `f`: f can reach its end without a RETURN
            Error argument-count `p`: p takes 1 argument, but gets 2
            Error wrong-kind `f`: expected a procedure, but f is a function
            Error argument-count `ODD`: ODD takes 1 argument, but gets 2
            Warning constructor-arguments `e`: e has 2 attributes of its own, but gets 1
            Error argument-count `f`: f takes 1 argument, but gets 0
            Warning wrong-return `RETURN;`: a function must return a value; write RETURN (...)
        "#]],
    );
}

#[test]
fn names_in_strings() {
    check(
        "SCHEMA workshop; CONSTANT prefix : STRING := 'WORKSHOP.'; END_CONSTANT;
         ENTITY wall; host : wall; WHERE
           ['WORKSHOP.WALL', 'WORKSHOP.' + 'WA' + 'LL.HOST', 'WORKSHOP.W' + host, 'WORKSHOP.*', 'file.txt', 'OTHER.THING'];
           ['WORKSHOP.WALK', 'WORKSHOP.' + 'WALL.HOTS', prefix + 'DOOR', 'WORKSHOP2.WALL'];
         END_ENTITY; END_SCHEMA;",
        expect![[r#"
            Warning unknown-string-name `WALK`: this string names nothing: workshop has no entity or type WALK; did you mean WALL?
            Warning unknown-string-name `HOTS`: this string names nothing: wall has no attribute HOTS; did you mean HOST?
            Warning unknown-string-name `DOOR`: this string names nothing: workshop has no entity or type DOOR
            Warning unknown-string-name `WORKSHOP2`: this string names nothing: this schema is not called WORKSHOP2; did you mean WORKSHOP?
        "#]],
    );
}

#[test]
fn an_inverse_needs_an_attribute_that_refers_to_an_entity() {
    check(
        "ENTITY a; INVERSE x : b FOR tags; y : b FOR parts; END_ENTITY;
         ENTITY b; tags : SET OF STRING; parts : LIST OF a; END_ENTITY;",
        expect![[r#"
            Error wrong-kind `tags`: tags is of type SET OF STRING, so it has no inverse; name an attribute that refers to a
        "#]],
    );
}

#[test]
fn a_stale_schema_name_is_found_and_a_file_name_is_not() {
    check(
        "ENTITY a; WHERE w : 'DEPOT.A' IN TYPEOF(SELF); v : 'depot.a' <> ''; END_ENTITY;",
        expect![[r#"
        Warning unknown-string-name `DEPOT`: this string names nothing: this schema is not called DEPOT; did you mean S?
    "#]],
    );
}

#[test]
fn a_dead_branch_has_one_unknown_attribute() {
    check(
        "ENTITY a; END_ENTITY;
         FUNCTION f (m : a) : REAL;
           IF 'S.GONE' IN TYPEOF(m) THEN RETURN (m.x + m.y); ELSE RETURN (m.z); END_IF;
         END_FUNCTION;",
        expect![[r#"
            Warning unknown-string-name `GONE`: this string names nothing: s has no entity or type GONE
            Error unknown-attribute `x`: a has no attribute x
            Error unknown-attribute `z`: a has no attribute z
        "#]],
    );
}

#[test]
fn two_equally_near_schemas_are_named() {
    check(
        "SCHEMA k; END_SCHEMA;===SCHEMA k; END_SCHEMA;===SCHEMA r; USE FROM k; END_SCHEMA;",
        expect![[r#"
        Warning ambiguous-schema `k`: k is taken from 0.exp, but 1.exp declares it too; move one further away
    "#]],
    );
}

#[test]
fn a_rule_that_says_if_has_a_dead_branch_too() {
    check(
        "ENTITY a; WHERE w : NOT ('S.GONE' IN TYPEOF(SELF)) OR (SELF.m > SELF.n);
         v : ('S.LOST' IN TYPEOF(SELF)) OR (SELF.x > SELF.y); END_ENTITY;",
        expect![[r#"
            Warning unknown-string-name `GONE`: this string names nothing: s has no entity or type GONE
            Error unknown-attribute `m`: a has no attribute m
            Warning unknown-string-name `LOST`: this string names nothing: s has no entity or type LOST
            Error unknown-attribute `x`: a has no attribute x
            Error unknown-attribute `y`: a has no attribute y
        "#]],
    );
}

#[test]
fn an_inverse_is_looked_for_through_selects_of_lists() {
    check(
        "TYPE words = LIST OF STRING; END_TYPE; TYPE nest = LIST OF plain; END_TYPE; TYPE many = SET OF a; END_TYPE;
         TYPE plain = SELECT (words, nest); END_TYPE; TYPE mixed = SELECT (words, many); END_TYPE;
         ENTITY a; INVERSE x : b FOR p; y : b FOR q; END_ENTITY; ENTITY b; p : plain; q : mixed; END_ENTITY;",
        expect![[r#"
            Error wrong-kind `p`: p is of type plain, so it has no inverse; name an attribute that refers to a
        "#]],
    );
}
