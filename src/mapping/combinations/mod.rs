//! How many structures can hang from an entity, before and after each rule of a profile.

mod count;
mod list;
mod profile;
mod sockets;

use serde::Serialize;

pub(crate) use profile::{Profile, ProfileFile};

use super::catalog::{Catalog, Id};
use crate::text::MAX_NESTING;
use sockets::Sockets;

/// The steps that one count may take unless it is told otherwise.
pub(crate) const WORK_LIMIT: u64 = 1_000_000;

pub(crate) struct Question<'a> {
    pub catalog: &'a Catalog,
    pub entity: Id,
    pub profile: &'a Profile,
    pub work_limit: u64,
    /// How many structures to list.
    pub listed: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct Combinations {
    pub schema: String,
    pub entity: String,
    /// How many entities can have instances.
    pub active: usize,
    /// Before any rule.
    #[serde(flatten)]
    pub counts: Counts,
    pub rules: Vec<AfterRule>,
    /// The first of the restricted structures that all rules allow.
    pub structures: Vec<String>,
    /// Why a count is missing, or the list is cut short.
    pub limit: Option<String>,
}

/// In decimal; none past a limit.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Counts {
    pub free: Option<String>,
    pub restricted: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct AfterRule {
    pub tier: &'static str,
    pub name: String,
    #[serde(flatten)]
    pub counts: Counts,
}

impl Question<'_> {
    /// The error names the limit that left the last count, and the list, without an answer.
    pub fn answer(&self) -> Result<Combinations, String> {
        let Self { catalog, entity, profile, .. } = *self;
        let mut limit = None;
        let mut after = |rules: usize| match count::count(self.walk(rules), entity) {
            Ok([free, restricted]) => Counts { free: Some(free.to_string()), restricted: Some(restricted.to_string()) },
            Err(reached) => {
                limit = Some(reached);
                Counts::default()
            }
        };
        let counts = after(0);
        let rules = profile.rules.iter().zip(1..);
        let rules: Vec<_> = rules
            .map(|(rule, number)| AfterRule { tier: rule.tier, name: rule.name.clone(), counts: after(number) })
            .collect();
        let mut structures = Vec::new();
        let listing = list::list(self.walk(rules.len()), entity, self.listed, &mut structures);
        let limit = limit.or(listing.err()).map(|limit| self.wording(limit));
        if structures.is_empty() && rules.last().map_or(&counts, |rule| &rule.counts).free.is_none() {
            return Err(limit.unwrap_or_default());
        }
        let active = catalog.entities().filter(|&id| profile.allows(catalog, id)).count();
        Ok(Combinations {
            schema: catalog.name.clone(),
            entity: catalog.name_of(entity),
            active,
            counts,
            rules,
            structures,
            limit,
        })
    }

    fn walk(&self, rules: usize) -> Descent<'_> {
        Descent {
            sockets: Sockets::new(self.catalog, self.profile, rules),
            path: Vec::new(),
            work_left: self.work_limit,
        }
    }

    fn wording(&self, limit: Limit) -> String {
        let entity = &self.catalog.get(self.entity).name;
        match limit {
            Limit::Work => format!(
                "the structures of {entity} are past the work limit of {} steps; name fewer active entities in a profile, \
                 or raise --work-limit",
                self.work_limit
            ),
            Limit::Depth => format!(
                "the structures of {entity} are past the nesting limit of {MAX_NESTING}; name fewer active entities in a profile"
            ),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Limit {
    Work,
    Depth,
}

/// A descent from the root, for counting or listing.
struct Descent<'a> {
    sockets: Sockets<'a>,
    /// The entities above the current place, and the declared types that led to them.
    path: Vec<Id>,
    work_left: u64,
}

impl Descent<'_> {
    fn spend(&mut self, steps: u64) -> Result<(), Limit> {
        self.work_left = self.work_left.checked_sub(steps).ok_or(Limit::Work)?;
        if self.path.len() > MAX_NESTING { Err(Limit::Depth) } else { Ok(()) }
    }
}
