use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Pattern;

#[track_caller]
fn check(source: &str, matching: &[&str], others: &[&str]) {
    let pattern = Pattern::new(source).unwrap();
    let found: Vec<_> = matching.iter().chain(others).copied().filter(|value| pattern.is_match(value)).collect();
    assert_eq!(found, matching);
}

#[test]
fn matches_whole_values_and_takes_anchors_literally() {
    check("a|bc", &["a", "bc"], &["ab", "abc", "a\n", ""]);
    check("^a$", &["^a$"], &["a"]);
    check("", &[""], &["a"]);
    check("a.{1,2}", &["aü", "abc"], &["a", "a\r", "abcd"]);
}

#[test]
fn classes_subtract_after_negation() {
    check("[a-z-[aeiou]]", &["b"], &["a", "-"]);
    check("[^a-c-[x]]", &["d"], &["a", "x"]);
    check("[a-z-[b-y-[m]]]", &["a", "m"], &["b"]);
    check("[-a&&~~b-]+", &["-&~ab"], &["c"]);
}

#[test]
fn escapes_have_their_xsd_meaning() {
    check(r"\w+", &["Tür1+"], &["a_b", "a-b", "a b"]);
    check(r"\s\S", &["\tx"], &["\u{a0}x"]);
    check(r"\i\c*", &["_a-1", "ü"], &["1a"]);
    check(r"\p{IsGreek}\P{IsBasicLatin}[\p{Lu}\d]", &["αüA", "αü1"], &["aüA", "αuA"]);
    check(r"a\/b\-", &["a/b-"], &[r"a\/b-"]);
}

#[test]
fn a_label_of_word_characters_is_within_the_limit() {
    check(r"\w{1,255}", &["Tür"], &["", "a b"]);
    for source in [r"\p{L}{1,255}", r"[\w\s]{1,255}", r"\S{1,255}", ".{1,1000}"] {
        check(source, &["Tür"], &[""]);
    }
}

#[test]
fn errors_say_what_to_write() {
    let sources = ["*a", "(a", "a)", "[a", "[z-a]", "a{2,1}", "a{,2}", "a*?", "(?i)a", r"\b", r"\p{Foo}", r"\w{99999}"];
    let errors = sources
        .map(|source| format!("{source}: {}\n", Pattern::check(source, super::PatternLimit::default()).unwrap_err()))
        .concat();
    expect![[r#"
        *a: a * has nothing to repeat; write .* for any text, or \* for the character
        (a: a ( is not closed; write \( for the character
        a): a ) has no (; write \) for the character
        [a: a [ is not closed; write \[ for the character
        [z-a]: the range z-a runs backwards; write \- for a hyphen
        a{2,1}: the count {2,1} has its larger number first
        a{,2}: a count must look like {2}, {2,} or {2,5}; write \{ for the character
        a*?: two quantifiers follow each other; XSD patterns have no lazy or possessive ones
        (?i)a: XSD patterns have no (?...) groups, flags or look-around; use a plain ( ) group
        \b: XSD patterns have no \b; write \\ for a backslash
        \p{Foo}: Foo is no Unicode category, such as Lu, and no block, such as IsBasicLatin
        \w{99999}: it is over the limit of 32 MB for a compiled pattern; use smaller counts in { }, or raise limits.pattern-mb
    "#]]
    .assert_eq(&errors);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_cheap_check_agrees_with_the_compiler(source in r"([ab&~#^$.*+?|()\[\]\\-]|\{1,2\}|\\s|-\[){0,8}") {
        prop_assert_eq!(Pattern::check(&source, super::PatternLimit::default()), Pattern::new(&source).map(drop));
    }
}
