//! The built-in constants, functions and procedures. Their names are reserved.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Key;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    /// Empty for a constant.
    pub parameters: &'static [&'static str],
    /// None for a procedure.
    pub result: Option<&'static str>,
    pub summary: &'static str,
}

const fn function(
    name: &'static str,
    parameters: &'static [&'static str],
    result: &'static str,
    summary: &'static str,
) -> Builtin {
    Builtin { name, parameters, result: Some(result), summary }
}

const fn procedure(name: &'static str, parameters: &'static [&'static str], summary: &'static str) -> Builtin {
    Builtin { name, parameters, result: None, summary }
}

const NUMBER: &[&str] = &["v : NUMBER"];
const AGGREGATE: &[&str] = &["v : AGGREGATE OF GENERIC"];
const ANYTHING: &[&str] = &["v : GENERIC"];

pub(crate) const ALL: &[Builtin] = &[
    function("CONST_E", &[], "REAL", "The base of the natural logarithm."),
    function("PI", &[], "REAL", "A circle's circumference over its diameter."),
    function("ABS", NUMBER, "NUMBER", "The absolute value."),
    function("ACOS", NUMBER, "REAL", "The angle with this cosine, in radians."),
    function("ASIN", NUMBER, "REAL", "The angle with this sine, in radians."),
    function("ATAN", &["v1 : NUMBER", "v2 : NUMBER"], "REAL", "The angle whose tangent is v1 / v2, in radians."),
    function("BLENGTH", &["v : BINARY"], "INTEGER", "How many bits it has."),
    function("COS", NUMBER, "REAL", "The cosine of an angle in radians."),
    function("EXISTS", ANYTHING, "BOOLEAN", "Whether it has a value."),
    function("EXP", NUMBER, "REAL", "e to this power."),
    function("FORMAT", &["n : NUMBER", "f : STRING"], "STRING", "A number as text in the format f."),
    function("HIBOUND", AGGREGATE, "INTEGER", "The declared upper bound."),
    function("HIINDEX", AGGREGATE, "INTEGER", "An array's last index; else the number of members."),
    function("LENGTH", &["v : STRING"], "INTEGER", "How many characters it has."),
    function("LOBOUND", AGGREGATE, "INTEGER", "The declared lower bound."),
    function("LOG", NUMBER, "REAL", "The natural logarithm."),
    function("LOG2", NUMBER, "REAL", "The logarithm to base 2."),
    function("LOG10", NUMBER, "REAL", "The logarithm to base 10."),
    function("LOINDEX", AGGREGATE, "INTEGER", "An array's first index; else 1."),
    function("NVL", &["v : GENERIC", "substitute : GENERIC"], "GENERIC", "v, or the substitute where v has no value."),
    function("ODD", &["v : INTEGER"], "LOGICAL", "Whether it is odd."),
    function(
        "ROLESOF",
        ANYTHING,
        "SET OF STRING",
        "The attributes, as 'SCHEMA.ENTITY.NAME', that refer to an instance.",
    ),
    function("SIN", NUMBER, "REAL", "The sine of an angle in radians."),
    function("SIZEOF", AGGREGATE, "INTEGER", "How many members it has."),
    function("SQRT", NUMBER, "REAL", "The square root."),
    function("TAN", NUMBER, "REAL", "The tangent of an angle in radians."),
    function("TYPEOF", ANYTHING, "SET OF STRING", "The types, as 'SCHEMA.NAME', that a value belongs to."),
    function("USEDIN", &["t : GENERIC", "role : STRING"], "BAG OF GENERIC", "The instances that refer to t in a role."),
    function("VALUE", &["v : STRING"], "NUMBER", "The number that a text spells."),
    function(
        "VALUE_IN",
        &["c : AGGREGATE OF GENERIC", "v : GENERIC"],
        "LOGICAL",
        "Whether a member equals v by value.",
    ),
    function("VALUE_UNIQUE", AGGREGATE, "LOGICAL", "Whether no two members are equal by value."),
    procedure(
        "INSERT",
        &["VAR l : LIST OF GENERIC", "e : GENERIC", "p : INTEGER"],
        "Puts e into a list after position p.",
    ),
    procedure("REMOVE", &["VAR l : LIST OF GENERIC", "p : INTEGER"], "Takes the member at position p out of a list."),
];

pub(crate) fn find(key: Key) -> Option<&'static Builtin> {
    static BY_KEY: LazyLock<FxHashMap<Key, &Builtin>> =
        LazyLock::new(|| ALL.iter().map(|b| (Key::of(b.name), b)).collect());
    BY_KEY.get(&key).copied()
}
