//! Whether a property or attribute is the same, or differs, among related objects.

use crate::check::condition::Measured;
use crate::check::matcher::nearly_equal;
use crate::check::nested::Nested;
use crate::check::{facets, logic, phrase};
use crate::ids::{Compare, Facet, FacetKind, Quantifier};
use crate::ifc::{Data, Datum, InstanceId, Model, Read, Scalar};
use crate::text::words;

pub(super) struct ValueComparison<'a> {
    model: &'a Model,
    compare: Compare,
    values: Box<dyn Measured + 'a>,
    /// The facet, where it asks for more than a value of any kind.
    constraint: Option<Nested<'a>>,
    /// How many objects it takes to be the same.
    least: usize,
}

/// The `compare` of a nested facet.
pub(super) fn asked_by(facet: &Facet) -> Option<Compare> {
    match &facet.kind {
        FacetKind::Attribute(attribute) => attribute.compare,
        FacetKind::Property(property) => property.compare,
        FacetKind::Measure(measure) => measure.compare,
        _ => None,
    }
}

fn is_constrained(facet: &Facet) -> bool {
    match &facet.kind {
        _ if facet.is_unique() => true,
        FacetKind::Attribute(attribute) => {
            attribute.value.is_some() || attribute.rank.is_some() || !attribute.nested.is_empty()
        }
        FacetKind::Property(property) => property.value.is_some() || property.rank.is_some(),
        FacetKind::Measure(measure) => measure.value.is_some() || measure.rank.is_some(),
        _ => false,
    }
}

impl<'a> ValueComparison<'a> {
    /// The comparison that the quantifier, or else the facet itself, asks for.
    pub fn new(model: &'a Model, facet: &'a Facet, quantifier: &Quantifier) -> Option<Self> {
        let (compare, constrained) = match quantifier {
            Quantifier::Count { .. } => (asked_by(facet)?, is_constrained(facet)),
            Quantifier::Different => (Compare::Different, is_constrained(facet)),
            Quantifier::Same { .. } => (Compare::Same, false),
            _ => return None,
        };
        Some(Self {
            model,
            compare,
            values: facets::values(model, facet)?,
            constraint: constrained.then(|| Nested::new(model, facet)),
            least: if matches!(quantifier, Quantifier::Same { single_object_holds: true }) { 1 } else { 2 },
        })
    }

    pub fn holds(&self, members: &[InstanceId]) -> Read<bool> {
        let Some((&first, others)) = members.split_first() else { return Ok(false) };
        match (self.compare, &self.constraint) {
            (Compare::Same, _) if members.len() < self.least || self.values.data(first)?.is_empty() => Ok(false),
            (Compare::Same, None) => self.all_equal(members),
            (Compare::Same, Some(facet)) => {
                logic::both(self.all_equal(members), || logic::all(members.iter().map(|&one| facet.accepts(one))))
            }
            (Compare::Different, None) => Ok(!self.all_equal(members)?),
            (Compare::Different, Some(facet)) => {
                logic::any(others.iter().map(|&other| Ok(facet.accepts(other)? != facet.accepts(first)?)))
            }
        }
    }

    /// Two objects that lack the value are equal.
    fn all_equal(&self, members: &[InstanceId]) -> Read<bool> {
        let mut all = members.iter().map(|&member| self.values.data(member));
        let first = all.next().transpose()?.unwrap_or_default();
        let equals_first = |other: Data<'_>| {
            let pairs = other.iter().zip(&first).map(|(a, b)| self.equal(a, b));
            logic::both(Ok(other.len() == first.len()), || logic::all(pairs))
        };
        logic::all(all.map(|other| equals_first(other?)))
    }

    fn equal(&self, a: &Datum<'_>, b: &Datum<'_>) -> Read<bool> {
        Ok(match (self.model.in_si(a)?, self.model.in_si(b)?) {
            (Scalar::Integer(a), Scalar::Integer(b)) => a == b,
            (Scalar::Opaque(_), Scalar::Opaque(_)) => a.is_written_as(b),
            (a, b) => a.number().zip(b.number()).map_or_else(|| a == b, |(a, b)| nearly_equal(a, b)),
        })
    }

    /// What the members have: `UnitNumber in Flats is "3" in both`.
    pub fn found(&self, members: &[InstanceId]) -> String {
        let value = |&member: &InstanceId| match self.values.data(member).unwrap_or_default().as_slice() {
            [] => "missing".to_owned(),
            data => phrase::data(self.model, data),
        };
        let values = match members {
            [first, _] if self.all_equal(members) == Ok(true) => format!("{} in both", value(first)),
            [first, _, ..] if self.all_equal(members) == Ok(true) => format!("{} in all", value(first)),
            [] => "missing".to_owned(),
            _ => words::list(members.iter().map(value), "and", phrase::LISTED),
        };
        format!("{} is {values}", self.values.subject())
    }

    pub fn expected(&self, members: &[InstanceId]) -> String {
        let wanted = self.constraint.as_ref().map(|_| self.values.wanted().unwrap_or("a match"));
        match (self.compare, wanted) {
            _ if members.len() < self.least => "at least two objects to compare".to_owned(),
            (Compare::Same, None) => "the same value in all".to_owned(),
            (Compare::Same, Some(wanted)) => format!("the same value in all, {wanted}"),
            (Compare::Different, None) => "different values".to_owned(),
            (Compare::Different, Some(wanted)) => format!("{wanted} in some but not in all"),
        }
    }
}
