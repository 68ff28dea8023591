//! The limits on what a table gives.

use super::Unusable;
use crate::ids::sketch::{FacetSketch, Origin, Phrase};

/// How many specifications a table may give, and how many facets they may have together.
pub(super) const MOST_SPECIFICATIONS: usize = 20_000;
const MOST_FACETS: usize = 500_000;

/// Counts what a table gives, since a few cells with lists can stand for very much.
#[derive(Default)]
pub(super) struct Growth {
    facets: usize,
    bytes: usize,
}

impl Growth {
    const MOST_BYTES: usize = 64 << 20;

    pub fn admit<'a>(
        &mut self,
        specifications: usize,
        facets: impl IntoIterator<Item = &'a FacetSketch>,
        origin: Origin,
    ) -> Result<(), Unusable> {
        for facet in facets {
            self.facets += 1;
            self.bytes += facet.fields.values().flat_map(|demand| demand.phrases()).map(Self::size).sum::<usize>();
        }
        let cause = if specifications > MOST_SPECIFICATIONS {
            format!("{MOST_SPECIFICATIONS} specifications")
        } else if self.facets > MOST_FACETS {
            format!("{MOST_FACETS} facets")
        } else {
            return self.admit_values([], origin);
        };
        Err(Self::refusal(&cause, origin))
    }

    pub fn admit_values<'a>(
        &mut self,
        values: impl IntoIterator<Item = &'a Phrase>,
        origin: Origin,
    ) -> Result<(), Unusable> {
        self.bytes += values.into_iter().map(Self::size).sum::<usize>();
        if self.bytes > Self::MOST_BYTES { Err(Self::refusal("64 MB of values", origin)) } else { Ok(()) }
    }

    /// With its tags.
    fn size(phrase: &Phrase) -> usize {
        phrase.text.len() + 32
    }

    pub fn refusal(limit: &str, origin: Origin) -> Unusable {
        Unusable::new(format!("with this row the table gives more than {limit}, which is the limit"), origin)
    }
}
