//! The laws of diff, patch and merge.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::export::{Exporter, Plan, Wall};
use super::*;

fn plan() -> impl Strategy<Value = Plan> {
    let wall = (0..3_usize, 0..3_u8, prop::option::of(0..3_u8), 0..3_u8, any::<bool>())
        .prop_map(|(storey, x, rating, copies, is_styled)| Wall { storey, x, rating, zone: 1, copies, is_styled });
    prop::array::uniform4(prop::option::weighted(0.75, wall))
}

fn exporter() -> impl Strategy<Value = Exporter> {
    (any::<bool>(), any::<bool>(), 0..3_u8).prop_map(|(shares, shares_sets, run)| Exporter { shares, shares_sets, run })
}

/// Three versions of a wall, from so few values that walls often share them. A side mostly keeps a value.
fn history() -> impl Strategy<Value = [Wall; 3]> {
    fn versions<T: Copy + std::fmt::Debug>(value: impl Strategy<Value = T> + Clone) -> impl Strategy<Value = [T; 3]> {
        let change = prop::option::weighted(0.4, value.clone());
        (value, change.clone(), change)
            .prop_map(|(base, ours, theirs)| [base, ours.unwrap_or(base), theirs.unwrap_or(base)])
    }
    let values =
        (versions(0..3_usize), versions(0..3_u8), versions(prop::option::weighted(0.8, 0..3_u8)), versions(0..2_u8));
    values.prop_map(|(storey, x, rating, zone)| {
        [0, 1, 2].map(|at| Wall { storey: storey[at], x: x[at], rating: rating[at], zone: zone[at], ..Wall::default() })
    })
}

/// The wall that is merged value by value with theirs winning, and whether any value was changed twice.
fn three_way(walls: [Wall; 3]) -> (Wall, bool) {
    fn pick<T: PartialEq>([base, ours, theirs]: [T; 3], is_open: &mut bool) -> T {
        *is_open |= base != ours && base != theirs && ours != theirs;
        if theirs == base { ours } else { theirs }
    }
    let (mut is_open, sets) = (false, walls.map(|wall| wall.rating.map(|rating| (rating, wall.zone))));
    let set = match sets {
        [_, Some(_), Some(_)] => pick(walls.map(|wall| wall.rating), &mut is_open)
            .zip(pick(sets.map(|set| set.map(|(_, zone)| zone)), &mut is_open)),
        _ => pick(sets, &mut is_open),
    };
    let (storey, x) = (pick(walls.map(|wall| wall.storey), &mut is_open), pick(walls.map(|wall| wall.x), &mut is_open));
    (Wall { storey, x, rating: set.map(|set| set.0), zone: set.map_or(0, |set| set.1), ..Wall::default() }, is_open)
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
    fn each_object_gets_its_three_way_values_however_instances_are_shared(walls in prop::array::uniform4(history()), exporters in prop::array::uniform3(exporter()), s in seed()) {
        let [base, ours, theirs] = [0, 1, 2].map(|at| exporters[at].export(&walls.map(|wall| Some(wall[at])), s + at as u64));
        let (result, conflicts) = merged([&base, &ours, &theirs], Some(Side::Theirs));
        let expected = walls.map(three_way);
        let left = diff(&result, &Exporter::default().export(&expected.map(|(wall, _)| Some(wall)), s));
        prop_assert!(left.is_empty(), "{left:?}");
        prop_assert_eq!(!conflicts.is_empty(), expected.iter().any(|(_, is_open)| *is_open), "{:?}", conflicts);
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
