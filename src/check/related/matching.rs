//! Whether each of some facets can be given an object of its own, whatever their order.

use smallvec::{SmallVec, smallvec};

/// Finds a bipartite matching that covers the facets, by augmenting paths.
pub(super) fn is_complete(facets: usize, objects: usize, meets: &impl Fn(usize, usize) -> bool) -> bool {
    let mut owners: SmallVec<[Option<usize>; 16]> = smallvec![None; objects];
    (0..facets).all(|facet| {
        let mut tried: SmallVec<[bool; 16]> = smallvec![false; objects];
        place(facet, &mut owners, &mut tried, meets)
    })
}

/// Gives a facet a free object, or one whose owner can move on to another.
fn place(
    facet: usize,
    owners: &mut [Option<usize>],
    tried: &mut [bool],
    meets: &impl Fn(usize, usize) -> bool,
) -> bool {
    let free = (0..owners.len()).find(|&object| owners[object].is_none() && meets(facet, object));
    let object = free.or_else(|| {
        (0..owners.len()).find(|&object| {
            meets(facet, object)
                && !std::mem::replace(&mut tried[object], true)
                && owners[object].is_some_and(|owner| place(owner, owners, tried, meets))
        })
    });
    object.inspect(|&object| owners[object] = Some(facet)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By Hall's theorem, there is a matching exactly when each group of facets is met by as many objects.
    #[test]
    fn agrees_with_halls_condition_on_all_small_graphs() {
        for edges in 0..1_u32 << 12 {
            let meets = |facet: usize, object: usize| edges >> (facet * 4 + object) & 1 == 1;
            let has_enough = |group: u32| {
                let serves = |&object: &usize| (0..3).any(|facet| group >> facet & 1 == 1 && meets(facet, object));
                (0..4).filter(serves).count() >= group.count_ones() as usize
            };
            assert_eq!(is_complete(3, 4, &meets), (0..8).all(has_enough), "{edges:012b}");
        }
    }
}
