//! What selects and enumerations list. `BASED_ON` joins the lists of a type, its bases and its extensions.

use rustc_hash::FxHashSet;

use super::catalog::Id;

/// What one declaration lists itself. It may be an extension that the catalog does not have.
#[derive(Debug, Default)]
pub(super) struct Listing {
    pub bases: Vec<ListingId>,
    pub extensions: Vec<ListingId>,
    /// Of a select.
    pub members: Vec<Id>,
    /// Of an enumeration.
    pub items: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ListingId(pub usize);

/// Finds the listings that count for one type after another. It goes no way twice, so a long chain is walked once.
pub(super) struct Joiner<'a> {
    listings: &'a [Listing],
    /// Those whose bases, and those whose extensions, have been given.
    seen: [FxHashSet<ListingId>; 2],
}

impl<'a> Joiner<'a> {
    pub fn new(listings: &'a [Listing]) -> Self {
        Self { listings, seen: <_>::default() }
    }

    pub fn steps(&self) -> usize {
        self.seen.iter().map(FxHashSet::len).sum()
    }

    /// The bases from the first one down, the type itself, and its extensions, but for those that were given before.
    /// A listing counts for a type just if the type's own counts for that listing's type.
    pub fn joined(&mut self, start: ListingId) -> Vec<ListingId> {
        let (listings, [above, below]) = (self.listings, &mut self.seen);
        let mut joined = follow(start, above, |id| &listings[id.0].bases);
        joined.reverse();
        let extensions = follow(start, below, |id| &listings[id.0].extensions);
        joined.extend(extensions.into_iter().skip(1));
        joined
    }
}

fn follow<'a>(
    start: ListingId,
    seen: &mut FxHashSet<ListingId>,
    next: impl Fn(ListingId) -> &'a [ListingId],
) -> Vec<ListingId> {
    let (mut found, mut done) = (Vec::from_iter(seen.insert(start).then_some(start)), 0);
    while let Some(&id) = found.get(done) {
        found.extend(next(id).iter().filter(|&&other| seen.insert(other)));
        done += 1;
    }
    found
}
