//! Conditions on a room's sizes and properties.

use super::facts::Facts;
use super::{PlacedTerm, Rules};
use crate::building::RoomId;
use crate::building::measures::{self, Size};
use crate::ifc::{InstanceId, Measure, Model, Read, Scalar};
use crate::mesh::ShapeFault;
use crate::text::words;

/// For each size: its measure, and the quantities that hold it, the preferred one first.
const SIZES: [(&str, Measure, &[&str]); 6] = [
    ("Height", Measure::ClearHeight, &["Height", "ClearHeight"]),
    ("Area", Measure::FloorArea, &["NetFloorArea", "GrossFloorArea"]),
    ("Volume", Measure::Volume, &["NetVolume", "GrossVolume"]),
    ("FloorArea", Measure::FloorArea, &[]),
    ("Width", Measure::Width, &[]),
    ("Length", Measure::Length, &[]),
];
/// A quantity and a shape that differ by more than this share disagree.
const AGREEMENT: f64 = 0.05;

/// What stands in the square brackets of `hasProperty`, `matchesProperty` or `hasCount`.
pub(super) struct Condition<'a> {
    size: Option<&'a str>,
    property: Option<&'a str>,
    set: Option<&'a str>,
    values: Vec<&'a PlacedTerm>,
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
}

/// As in IDS.
fn are_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= b.abs() * 1e-6 + 1e-6
}

fn shown(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}

impl<'a> Condition<'a> {
    pub fn read(rules: &'a Rules, node: &'a PlacedTerm) -> Self {
        let [size, property, set] =
            ["size", "property", "set"].map(|name| rules.said(node, name).next().map(PlacedTerm::text));
        let [minimum, maximum] = ["minimum", "maximum"].map(|name| rules.said(node, name).find_map(PlacedTerm::number));
        Self { size, property, set, values: rules.said(node, "value").collect(), minimum, maximum }
    }

    pub fn area() -> Self {
        Self { size: Some("Area"), property: None, set: None, values: Vec::new(), minimum: None, maximum: None }
    }

    /// The range for `factor` times as much.
    pub fn scaled(&self, factor: f64) -> Self {
        let [minimum, maximum] = [self.minimum, self.maximum].map(|bound| Some(bound? * factor));
        Self { minimum, maximum, values: Vec::new(), ..*self }
    }

    /// "area", or the name of the property.
    pub fn topic(&self) -> String {
        self.size.map_or_else(
            || self.property.unwrap_or_default().to_owned(),
            |size| size.replace("FloorArea", "floor area").to_lowercase(),
        )
    }

    fn unit(&self) -> String {
        self.kind().map(|(measure, _)| format!(" {}", measure.unit().1)).unwrap_or_default()
    }

    fn kind(&self) -> Option<(Measure, &'static [&'static str])> {
        SIZES.iter().find(|(size, ..)| Some(*size) == self.size).map(|&(_, measure, quantities)| (measure, quantities))
    }

    /// "at least 8 m²"
    pub fn demand(&self) -> String {
        let bounds = [("at least", self.minimum), ("at most", self.maximum)];
        let mut parts: Vec<String> =
            bounds.into_iter().filter_map(|(word, bound)| Some(format!("{word} {}{}", bound?, self.unit()))).collect();
        parts.extend(
            (!self.values.is_empty()).then(|| words::list(self.values.iter().map(|value| &value.written), "or", 8)),
        );
        if parts.is_empty() { "any value".into() } else { parts.join(" and ") }
    }

    pub fn is_in_range(&self, number: f64) -> bool {
        let is_beyond = |bound: Option<f64>, side: fn(&f64, &f64) -> bool| {
            bound.is_some_and(|bound| side(&number, &bound) && !are_equal(number, bound))
        };
        !is_beyond(self.minimum, f64::lt) && !is_beyond(self.maximum, f64::gt)
    }

    pub fn accepts(&self, found: &Scalar<'_>) -> bool {
        let is = |value: &&PlacedTerm| match found {
            Scalar::Text(text) => value.text() == text,
            Scalar::Boolean(truth) => value.text() == truth.to_string(),
            _ => found.number().zip(value.number()).is_some_and(|(found, wanted)| are_equal(found, wanted)),
        };
        let is_in_range =
            found.number().map_or(self.minimum.or(self.maximum).is_none(), |number| self.is_in_range(number));
        is_in_range && (self.values.is_empty() || self.values.iter().any(is))
    }

    pub fn word(&self, found: &Scalar<'_>) -> String {
        match found {
            Scalar::Text(text) => words::quoted(text),
            Scalar::Boolean(truth) => truth.to_string(),
            Scalar::Opaque(what) => (*what).to_owned(),
            _ => format!("{}{}", shown(found.number().unwrap_or_default()), self.unit()),
        }
    }

    /// A room's value: what the rules state of it, else what the model holds, else what its shape gives.
    pub fn value(&self, facts: &Facts<'a>, room: RoomId) -> Option<Scalar<'a>> {
        let about_room = facts.rules.with("hasProperty").filter(|one| facts.space(&one.subject) == Some(room));
        let mut stated = about_room
            .map(|one| Self::read(facts.rules, &one.object))
            .filter(|one| (one.size, one.property) == (self.size, self.property))
            .filter(|one| one.set.zip(self.set).is_none_or(|(stated, wanted)| stated == wanted));
        if let Some(value) = stated.next().and_then(|fact| fact.values.first().copied()) {
            return Some(value.number().map_or(Scalar::Text(value.text().into()), Scalar::Real));
        }
        let (model, space) = (facts.model, facts.layout.rooms()[room].instance);
        let held = match self.size {
            Some(_) => self.measured(model, space).map(|size| Some(Scalar::Real(size.value))),
            None => model.first_value(space, self.property?, |set| self.set.is_none_or(|wanted| wanted == set)),
        };
        // A shape that cannot be read leaves only this room's size unknown.
        held.inspect_err(|&gap| _ = (!gap.is_about_a_shape()).then(|| facts.gap.set(gap))).ok()?
    }

    /// A height comes from the shape first, and an area or a volume from the quantities.
    pub fn measured(&self, model: &Model, space: InstanceId) -> Read<Size> {
        match (self.size, self.stated(model, space)) {
            (Some("Height"), _) | (_, Ok(None)) => self.by_shape(model, space),
            (_, Ok(Some(stated))) => Ok(stated),
            (_, Err(cause)) => Err(cause),
        }
    }

    fn stated(&self, model: &Model, space: InstanceId) -> Read<Option<Size>> {
        measures::quantity(model, space, self.kind().map_or(&[], |(_, names)| names))
    }

    fn by_shape(&self, model: &Model, space: InstanceId) -> Read<Size> {
        let size = self.kind().map(|(measure, _)| measures::of(model, space, measure)).transpose()?.flatten();
        size.ok_or_else(|| model.shape_fault(space, ShapeFault::NoBody))
    }

    /// "its quantity Height says 2.5 m, and its shape 1.64 m", where those differ.
    pub fn disagreement(&self, model: &Model, space: InstanceId) -> Option<String> {
        let stated = self.stated(model, space).ok()??;
        let other = self
            .by_shape(model, space)
            .ok()
            .filter(|other| (other.value - stated.value).abs() > AGREEMENT * stated.value)?;
        let [said, found] = [stated, other].map(|size| self.word(&Scalar::Real(size.value)));
        Some(format!("its quantity {} says {said}, and {} {found}", stated.source, other.source))
    }

    pub fn is_about_a_size(&self) -> bool {
        self.size.is_some()
    }
}
