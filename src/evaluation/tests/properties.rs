use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{compiled, exchange_file, findings, values};

/// An expression with its value, where None is `?`.
fn number() -> impl Strategy<Value = (String, Option<i64>)> {
    let leaf = prop::option::weighted(0.9, 0..9_i64).prop_map(|n| (n.map_or("?".into(), |n| n.to_string()), n));
    leaf.prop_recursive(3, 8, 2, |inner| {
        (inner.clone(), 0..4, inner).prop_map(|((a, x), operator, (b, y))| match operator {
            0 => (format!("({a} + {b})"), x.zip(y).map(|(x, y)| x + y)),
            1 => (format!("({a} - {b})"), x.zip(y).map(|(x, y)| x - y)),
            2 => (format!("({a} * {b})"), x.zip(y).map(|(x, y)| x * y)),
            _ => (format!("NVL({a}, {b})"), x.or(y)),
        })
    })
}

/// FALSE, UNKNOWN and TRUE are -1, 0 and 1.
fn condition() -> impl Strategy<Value = (String, i8)> {
    let sign = |holds| if holds { 1 } else { -1 };
    let leaf = (number(), number())
        .prop_map(move |((a, x), (b, y))| (format!("({a} < {b})"), x.zip(y).map_or(0, |(x, y)| sign(x < y))));
    leaf.prop_recursive(3, 8, 2, |inner| {
        (inner.clone(), 0..4, inner).prop_map(|((a, x), operator, (b, y))| match operator {
            0 => (format!("({a} AND {b})"), x.min(y)),
            1 => (format!("({a} OR {b})"), x.max(y)),
            2 => (format!("({a} XOR {b})"), -x * y),
            _ => (format!("(NOT {a})"), -x),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn a_condition_has_the_value_of_kleenes_logic((code, truth) in condition()) {
        let found = values("ENTITY a; END_ENTITY;", "a", "#1=A();", &[&code]);
        prop_assert_eq!(&found[0], ["FALSE", "UNKNOWN", "TRUE"][(truth + 1) as usize]);
    }

    #[test]
    fn a_garbled_schema_gives_the_same_findings_each_time(swaps in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..4)) {
        let (schema, data) = include_str!("../../../tests/seeds/evaluation/parts").split_once("DATA;").unwrap();
        let mut words = Vec::from_iter(schema.split_inclusive([' ', '\n']));
        for [place, source] in swaps {
            let place = place.index(words.len());
            words[place] = words[source.index(words.len())];
        }
        if let Some((program, _)) = compiled(&words.concat()) {
            let file = exchange_file(data).unwrap();
            prop_assert_eq!(findings(&program, &file), findings(&program, &file));
        }
    }
}
