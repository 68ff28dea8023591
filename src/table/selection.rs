//! Choosing the part of a table that is for one phase, role or purpose.

use std::collections::BTreeSet;

use super::Unusable;
use crate::text::words;

/// What is asked for; none for all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub phase: Option<String>,
    pub role: Option<String>,
    pub purpose: Option<String>,
}

/// The phases, roles and purposes that a row is for. An empty list means all.
pub(super) type Audience = [Vec<String>; 3];

impl Selection {
    pub fn is_whole(&self) -> bool {
        self.wanted() == [None; 3]
    }

    fn wanted(&self) -> [Option<&str>; 3] {
        [&self.phase, &self.role, &self.purpose].map(|one| one.as_deref().map(str::trim))
    }

    /// The audience without the others' names; none if it is only for others.
    pub(super) fn narrow(&self, mut audience: Audience) -> Option<Audience> {
        for (names, wanted) in audience.iter_mut().zip(self.wanted()).filter(|(names, _)| !names.is_empty()) {
            names.retain(|name| wanted.is_none_or(|wanted| is_same(name, wanted)));
            names.first()?;
        }
        Some(audience)
    }

    /// Refuses a name that the table does not have, which would leave out the rows that were meant.
    pub(super) fn verify<'a>(&self, audiences: impl Iterator<Item = &'a Audience> + Clone) -> Result<(), Unusable> {
        for (index, (noun, wanted)) in ["phase", "role", "purpose"].into_iter().zip(self.wanted()).enumerate() {
            let Some(wanted) = wanted else { continue };
            let known: BTreeSet<&String> = audiences.clone().flat_map(|audience| &audience[index]).collect();
            if !known.iter().any(|name| is_same(name, wanted)) {
                let others = words::list(known.iter().map(|name| words::quoted(name)), "and", 12);
                let way_out = if known.is_empty() { "it names none".into() } else { format!("it has {others}") };
                return Err(Unusable::new(
                    format!("the table has no {noun} {}; {way_out}", words::quoted(wanted)),
                    None,
                ));
            }
        }
        Ok(())
    }
}

fn is_same(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

/// Each name once, in the order of first use.
pub(super) fn joined<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut seen = BTreeSet::new();
    Vec::from_iter(names.into_iter().map(String::as_str).filter(|name| seen.insert(*name))).join(", ")
}
