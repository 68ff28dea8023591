//! Tells the path of a partOf facet: the relation, the objects that it reaches, and what they have.

use super::{Miss, PartOfTest};
use crate::check::explanation::Explanation;
use crate::check::nested::Nested;
use crate::check::phrase::{self, LISTED};
use crate::ids::{Direction, Relation};
use crate::ifc::{InstanceId, Instances};
use crate::text::words;

impl PartOfTest<'_> {
    pub(super) fn word_miss(&self, object: InstanceId, breadth: usize) -> Explanation {
        let related = self.related(self.reach.from(object));
        let Ok(Some(miss)) = self.miss(object, &related) else { return self.word_members(object) };
        let (members, related) = (self.members(&related).known, related.known);
        let objections = |code, objects: &[InstanceId], facets: &[Nested<'_>], expected: &str| {
            let failing: Instances =
                objects.iter().copied().filter(|&other| Nested::all_accept(facets, other) == Ok(false)).collect();
            self.path(code, object, &failing, breadth, |other| Nested::objection(facets, other)).followed_by(expected)
        };
        let plain = |code| self.path(code, object, &members, LISTED, |_| None);
        match miss {
            Miss::TooFew(min) if related.is_empty() => self.word_none_related(object, min),
            Miss::TooFew(1) if related.len() == 1 => objections("related-mismatch", &related, &self.filters, ""),
            Miss::TooFew(1) => objections("related-mismatch", &related, &self.filters, "; expected one that complies"),
            Miss::TooFew(min) if members.len() == related.len() => {
                plain("related-count").followed_by(&format!("; expected at least {min}, found {}", members.len()))
            }
            Miss::TooFew(min) => self
                .path("related-count", object, &related, breadth, |other| Nested::objection(&self.filters, other))
                .followed_by(&format!("; expected at least {min} that comply, found {}", members.len())),
            Miss::TooMany(max) => {
                plain("related-count").followed_by(&format!("; expected at most {max}, found {}", members.len()))
            }
            Miss::NotEvery => objections("related-mismatch", &related, &self.for_every, "; expected all to comply"),
            Miss::NotAll => objections("related-mismatch", &members, &self.subjects, "; expected all to comply"),
            Miss::NoneMeetsAll => {
                objections("related-mismatch", &members, &self.subjects, "; expected one that complies")
            }
            Miss::Forbidden => self.word_forbidden(object, &members, breadth),
            Miss::NoMatching => self.word_no_matching(object, &members, breadth),
            Miss::Comparison(index) => {
                let (found, expected) =
                    (self.comparisons[index].found(&members), self.comparisons[index].expected(&members));
                plain("related-comparison").followed_by(&format!("; {found}; expected {expected}"))
            }
            Miss::Total(index) => {
                let total = self.totals[index].why_not(object, &members);
                plain(total.code).followed_by(&format!("; {}", total.message))
            }
        }
    }

    /// The objects by which the facet holds.
    pub(super) fn word_members(&self, object: InstanceId) -> Explanation {
        let members = self.members(&self.related(self.reach.from(object))).known;
        // Only the first is gone into, which keeps the message linear in the depth of nesting.
        let detail = |member| Some(self.filters.last().filter(|_| member == members[0])?.explain(member));
        let found = self.path("relation-prohibited", object, &members, LISTED, detail);
        self.comparisons.iter().fold(found, |found, test| found.followed_by(&format!("; {}", test.found(&members))))
    }

    fn word_none_related(&self, object: InstanceId, min: usize) -> Explanation {
        let reached = self.reach.from(object).known;
        let mut found = match &self.entity {
            // Going down or both ways reaches many objects that have nothing to do with the facet.
            Some(entity) if !reached.is_empty() && self.facet.direction == Direction::Up => {
                let found = self.path("relation-entity", object, &reached, LISTED, |other| entity.near_miss(other));
                found.followed_by(&format!("; expected an {}", entity.expected()))
            }
            _ => self.path("relation-missing", object, &[], 0, |_| None),
        };
        if min > 1 {
            found.message += &format!("; expected at least {min}");
        }
        found
    }

    fn word_forbidden(&self, object: InstanceId, members: &[InstanceId], breadth: usize) -> Explanation {
        let met = |member| self.subjects.iter().find(|facet| facet.accepts(member) == Ok(true));
        let meeting: Instances = members.iter().copied().filter(|&member| met(member).is_some()).collect();
        self.path("related-forbidden", object, &meeting, breadth, |member| Some(met(member)?.explain(member)))
            .followed_by("; expected none like that")
    }

    fn word_no_matching(&self, object: InstanceId, members: &[InstanceId], breadth: usize) -> Explanation {
        let unmet = self.subjects.iter().find(|facet| !members.iter().any(|&member| facet.accepts(member) == Ok(true)));
        let detail = |member| match unmet {
            Some(facet) => Some(facet.explain(member)),
            None => Some(self.subjects.iter().find(|facet| facet.accepts(member) == Ok(true))?.explain(member)),
        };
        let expected =
            format!("; expected a separate object for each of {}", words::count(self.subjects.len(), "property"));
        self.path("related-matching", object, members, breadth, detail).followed_by(&expected)
    }

    /// `bounds IfcSpace "1.01" (...) and "1.02" (...)`, or `bounds no IFCSPACE`.
    fn path(
        &self,
        code: &'static str,
        object: InstanceId,
        others: &[InstanceId],
        limit: usize,
        detail: impl Fn(InstanceId) -> Option<Explanation>,
    ) -> Explanation {
        let verb = self.verb(object);
        if others.is_empty() {
            let noun = self.entity.as_ref().map_or("object".to_owned(), |entity| entity.expected());
            let that = if code == "relation-missing" || self.filters.is_empty() { "" } else { " that complies" };
            return Explanation::new(code, format!("{verb} no {noun}{that}"));
        }
        phrase::detailed(code, self.model, others, limit, detail).preceded_by(&format!("{verb} "))
    }

    fn verb(&self, object: InstanceId) -> String {
        let (up, down) = match &self.facet.relation {
            Relation::Any => ("is part of", "has as a part"),
            Relation::Aggregates => ("is aggregated in", "aggregates"),
            Relation::AssignsToGroup => ("is assigned to", "groups"),
            Relation::ContainedInSpatialStructure => ("is contained in", "contains"),
            Relation::Nests => ("is nested in", "nests"),
            Relation::VoidsAndFills => ("voids or fills", "is voided or filled by"),
            Relation::Voids => ("voids", "is voided by"),
            Relation::Fills => ("fills", "is filled by"),
            Relation::SpaceBoundary => ("bounds", "is bounded by"),
            Relation::Other(class) => return format!("is related by {class} to"),
        };
        match (self.facet.direction, &self.facet.relation) {
            (Direction::Up, _) => up.to_owned(),
            (Direction::Both, Relation::SpaceBoundary) if self.model.is_a(object, "IfcElement") => up.to_owned(),
            (Direction::Down, _) | (_, Relation::SpaceBoundary) => down.to_owned(),
            (Direction::Both, _) => format!("{up}, or {down},"),
        }
    }
}
