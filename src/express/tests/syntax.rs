use expect_test::expect;

use super::{WORKSHOP, check, fresh_findings};

#[test]
fn the_example_has_no_findings() {
    assert_eq!(fresh_findings(WORKSHOP), "");
}

#[test]
fn each_declaration_reports_its_own_error_and_none_echoes() {
    check(
        "ENTITY a\n x : REAL; END_ENTITY;
         ENTITY b SUBTYPE OF (a); y : ; END_ENTITY;
         ENTITY c; z : REAL;
         TYPE t = ENUMERATION OF (one, two; END_TYPE;
         FUNCTION f(p : b) : REAL; RETURN (p.x + * 2); END_FUNCTION;
         ENTITY d; w : STRING; WHERE w = 'open;\n END_ENTITY;
         ENTITY e; v : REAL; END_ENTTY;
         ENTITY g; v : \n END_ENTITY;
         ENTITY user SUBTYPE OF (c); u : b; WHERE u.y + z = f(u, one); lost; END_ENTITY;",
        expect![[r#"
            Error syntax `a`: expected ; after "a"
            Error syntax `;`: expected a type, found ";"
            Error syntax `;`: expected END_ENTITY after this
            Error syntax `;`: expected ")" or ",", found ";"
            Error syntax `*`: expected an expression, found "*"
            Error syntax `'open;`: this string is not closed on its line
            Error syntax `END_ENTTY`: END_ENTTY is no keyword; did you mean END_ENTITY?
            Error syntax `END_ENTITY`: expected a type, found "END_ENTITY"
        "#]],
    );
}

#[test]
fn a_function_without_its_end_does_not_swallow_the_rest() {
    check(
        "FUNCTION f : REAL; ENTITY e; a : gone; END_ENTITY; FUNCTION g : e; RETURN (?); END_FUNCTION;",
        expect![[r#"
            Error syntax `;`: expected END_FUNCTION after this
            Error unknown-name `gone`: there is no entity or type gone in this schema
        "#]],
    );
}

#[test]
fn the_frame_of_a_file() {
    check(
        "ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; SCHEMA s\nSCHEMA t; === (* SCHEMA *) === SCHEMA u; (* (* *) END_SCHEMA;",
        expect![[r#"
            Error syntax `ENTITY`: this stands outside any schema; put SCHEMA name; before it
            Error syntax `SCHEMA`: this schema has no END_SCHEMA;
            Error syntax `s`: expected ; after "s"
            Error syntax `SCHEMA`: this schema has no END_SCHEMA;
            Error syntax ``: the file holds no SCHEMA
            Error syntax `(*`: this remark is not closed; remarks nest, so each (* needs its own *)
        "#]],
    );
}

#[test]
fn an_unclosed_remark_is_one_error_though_it_hides_what_is_used_before_it() {
    check(
        "ENTITY a; b : later; END_ENTITY; (* ENTITY later; END_ENTITY;",
        expect![[r#"
            Error syntax `(*`: this remark is not closed; remarks nest, so each (* needs its own *)
        "#]],
    );
}

#[test]
fn a_syntax_error_hides_no_unknown_name_of_an_unrelated_file() {
    let found =
        fresh_findings("SCHEMA s; ENTITY a; b : c; END_ENTITY; END_SCHEMA; === SCHEMA t; ENTITY d c; END_SCHEMA;");
    assert!(found.starts_with("Error unknown-name `c`"), "{found}");
}

#[test]
fn reserved_names_are_refused_and_the_keywords_of_2004_are_not() {
    check(
        "ENTITY with; value : REAL; type : REAL; extensible, subtype_constraint : with; END_ENTITY;",
        expect![[r#"
        Error reserved-name `value`: value is reserved in EXPRESS; give this attribute another name
        Error reserved-name `type`: type is reserved in EXPRESS; give this attribute another name
    "#]],
    );
}

#[test]
fn nesting_has_a_limit_and_a_long_chain_does_not() {
    let constant =
        |value: String| fresh_findings(&format!("SCHEMA s; CONSTANT c : REAL := {value}; END_CONSTANT; END_SCHEMA;"));
    let nested = |depth| constant(format!("{}1{}", "(1 + ".repeat(depth), ")".repeat(depth)));
    assert_eq!([nested(250), constant("1 + ".repeat(5000) + "1")], ["", ""]);
    assert_eq!(nested(5000), "Error too-deep `(`: this is nested deeper than the limit of 256\n");
}
