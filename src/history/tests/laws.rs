//! The laws of diff, patch and merge.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::export::{Exporter, Plan, Wall};
use super::*;

fn plan() -> impl Strategy<Value = Plan> {
    let wall = (0..3_usize, 0..3_u8, prop::option::of(0..3_u8), 0..3_u8, any::<bool>())
        .prop_map(|(storey, x, rating, copies, is_styled)| Wall { storey, x, rating, copies, is_styled });
    prop::array::uniform4(prop::option::weighted(0.75, wall))
}

fn exporter() -> impl Strategy<Value = Exporter> {
    (any::<bool>(), 0..3_u8).prop_map(|(shares, run)| Exporter { shares, run })
}

fn seed() -> impl Strategy<Value = u64> {
    0..10_000_u64
}

proptest! {
    #![proptest_config(Config { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_patch_leads_there_and_back_in_any_numbering(a in plan(), b in plan(), x in exporter(), y in exporter(), s in seed()) {
        let text = patch(&x.export(&a, s), &y.export(&b, s + 1));
        let (old, new) = (x.export(&a, s + 2), y.export(&b, s + 3));
        for (from, to, reverse) in [(&old, &new, false), (&new, &old, true)] {
            prop_assert_eq!(spelled_out(&applied(&text, from, reverse).unwrap()), spelled_out(to));
        }
    }

    #[test]
    fn numbering_order_and_escapes_make_no_difference(a in plan(), x in exporter(), s in seed(), t in seed()) {
        let (old, new) = (x.export(&a, s), x.export(&a, t));
        prop_assert_eq!(Patch::new(&graph(&old), &graph(&new)).size(), [0; 3]);
    }

    #[test]
    fn people_see_exactly_the_walls_that_changed(a in plan(), b in plan(), x in exporter(), y in exporter(), s in seed()) {
        prop_assert!(diff(&x.export(&a, s), &y.export(&a, s + 1)).is_empty());
        let seen = |wall: Wall| Wall { is_styled: false, ..wall };
        let changed = (0..4).filter(|&at| a[at].zip(b[at]).is_some_and(|(a, b)| seen(a) != seen(b)));
        let mut found: Vec<_> = diff(&x.export(&a, s), &y.export(&b, s + 1)).changed.into_iter().filter_map(|one| one.global_id).collect();
        found.sort();
        prop_assert_eq!(found, changed.map(|at| format!("wall{at}")).collect::<Vec<_>>());
    }

    #[test]
    fn changes_to_different_walls_merge(base in plan(), next in plan(), owners in prop::array::uniform4(0..3_usize), x in exporter(), s in seed()) {
        let with = |sides: &[usize]| -> Plan { std::array::from_fn(|at| if sides.contains(&owners[at]) { next[at] } else { base[at] }) };
        let [ours, theirs] = [0, 1].map(|side| Exporter { run: side as u8 * 2, ..x }.export(&with(&[side]), s + 1 + side as u64));
        let (result, conflicts) = merged([&x.export(&base, s), &ours, &theirs], None);
        prop_assert!(conflicts.is_empty(), "{conflicts:?}");
        let left = diff(&result, &x.export(&with(&[0, 1]), s));
        prop_assert!(left.is_empty(), "{left:?}");
    }

    #[test]
    fn a_merge_is_whole_and_the_same_with_the_sides_swapped(base in plan(), a in plan(), b in plan(), x in exporter(), s in seed()) {
        let (base, a, b) = (x.export(&base, s), x.export(&a, s + 1), x.export(&b, s + 2));
        let ((one, these), (other, those)) = (merged([&base, &a, &b], Some(Side::Ours)), merged([&base, &b, &a], Some(Side::Theirs)));
        let ids = |conflicts: &[Conflict]| conflicts.iter().map(|one| one.id.clone()).collect::<std::collections::BTreeSet<_>>();
        prop_assert_eq!(ids(&these), ids(&those));
        let left = diff(&one, &other);
        prop_assert!(left.is_empty(), "{left:?}");
        prop_assert!(!spelled_out(&one).is_empty());
        let global_ids: Vec<_> = one.file().all().filter_map(|instance| one.text(instance, "GlobalId")).collect();
        prop_assert_eq!(global_ids.iter().collect::<std::collections::BTreeSet<_>>().len(), global_ids.len());
    }
}
