//! The one pass over a model's text that hashes each instance's own values and collects its references.

use super::graph::{Edge, Holding, Node};
use super::hash::{self, mix};
use super::term::{DEEPEST, NOISE};
use crate::ifc::schema::{AggregateKind, Type};
use crate::ifc::{InstanceId, Keyword, Model};
use crate::step::Value;

/// The classes with `Class::is_common`.
const COMMON: [&str; 12] = [
    "IfcObjectPlacement",
    "IfcRepresentationContext",
    "IfcRepresentationMap",
    "IfcMaterial",
    "IfcPresentationStyle",
    "IfcPresentationStyleAssignment",
    "IfcNamedUnit",
    "IfcDerivedUnit",
    "IfcClassification",
    "IfcDocumentInformation",
    "IfcLibraryInformation",
    "IfcGridAxis",
];

/// Why a model's history cannot be followed, and on which line.
#[derive(Debug)]
pub(crate) struct Unfollowable {
    pub line: usize,
    pub message: String,
}

/// What all instances of a class have in common.
pub(super) struct Class {
    hash: u64,
    /// It has a GlobalId and an OwnerHistory.
    pub is_rooted: bool,
    /// Its GlobalId lasts from one export to the next.
    pub is_primary: bool,
    pub is_relationship: bool,
    /// It records who exported and when.
    pub is_clerical: bool,
    /// It is a plain value, which exporters share between owners whenever it happens to be equal.
    pub is_value: bool,
    /// It is one thing to all that refer to it, such as a material or a unit, and a change to it is meant for them all.
    pub is_common: bool,
    /// For each attribute.
    pub sets: Vec<bool>,
    name: Option<usize>,
}

impl Class {
    pub fn of(model: &Model, keyword: Keyword) -> Self {
        let is_any = |classes: &[&str]| classes.iter().any(|class| model.keyword_is_a(keyword, class));
        let attributes = model.keyword_class(keyword).map_or(&[][..], |class| model.schema().attributes(class));
        let is_set = |ty: &Type| matches!(ty, Type::Aggregate { kind: AggregateKind::Set | AggregateKind::Bag, .. });
        let names = ["Name", "RepresentationIdentifier", "ContextIdentifier"];
        let is_clerical =
            is_any(&["IfcOwnerHistory", "IfcApplication", "IfcPerson", "IfcOrganization", "IfcPersonAndOrganization"]);
        Self {
            hash: hash::caseless(model.keyword_name(keyword)),
            is_rooted: is_any(&["IfcRoot"]),
            is_primary: is_any(&["IfcObjectDefinition"]),
            is_relationship: is_any(&["IfcRelationship"]),
            is_clerical,
            is_common: is_clerical || is_any(&COMMON),
            is_value: is_any(&["IfcRepresentationItem", "IfcProfileDef", "IfcProperty", "IfcPhysicalQuantity"]),
            sets: attributes.iter().map(|attribute| is_set(&attribute.ty)).collect(),
            name: attributes.iter().position(|attribute| names.contains(&attribute.name.as_str())),
        }
    }
}

/// Hashes of an instance without what it refers to.
#[derive(Clone, Copy)]
pub(super) struct Own {
    pub exact: u64,
    /// Without GlobalId, owner history and noise.
    pub loose: u64,
    /// Of its class and name.
    pub label: u64,
    pub arity: u16,
    pub edges: u32,
}

/// The result for a run of instances.
#[derive(Default)]
pub(super) struct Scanned {
    pub own: Vec<Own>,
    pub edges: Vec<Edge>,
    /// The highest id that is referred to but missing.
    pub highest_missing: u64,
}

impl Scanned {
    pub fn of(model: &Model, classes: &[Class], instances: &[InstanceId]) -> Result<Self, Unfollowable> {
        let mut scanned = Self::default();
        for &instance in instances {
            let is_complex = model.keyword_name(model.keyword(instance)).is_empty();
            let own = scanned.instance(model, &classes[model.keyword(instance).index()], instance);
            scanned.own.push(own.filter(|_| !is_complex).ok_or_else(|| {
                let cause = if is_complex { "is a complex instance" } else { "has a malformed value" };
                let message = format!("#{} {cause}, so it cannot be compared", model.id(instance));
                Unfollowable { line: model.file().line(instance), message }
            })?);
        }
        Ok(scanned)
    }

    fn instance(&mut self, model: &Model, class: &Class, instance: InstanceId) -> Option<Own> {
        let first_edge = self.edges.len();
        let mut own = Own { exact: class.hash, loose: class.hash, label: class.hash, arity: 0, edges: 0 };
        for (position, value) in model.file().values(instance).enumerate() {
            let holding = match value {
                _ if class.is_rooted && position == 1 => Holding::History,
                Value::List(_) if class.sets.get(position) == Some(&true) => Holding::Member,
                Value::List(_) | Value::Typed(..) => Holding::Listed,
                _ => Holding::Single,
            };
            let (exact, loose) = self.value(model, value, Edge { to: 0, attribute: own.arity, holding }, 0)?;
            own.exact = mix(own.exact, exact);
            if !class.is_rooted || position > 1 {
                own.loose = mix(own.loose, loose);
            }
            if class.name == Some(position) {
                own.label = mix(own.label, exact);
            }
            own.arity = own.arity.checked_add(1)?;
        }
        Some(Own { edges: (self.edges.len() - first_edge) as u32, ..own })
    }

    /// The exact and the loose hash.
    fn value(&mut self, model: &Model, value: Value<'_>, edge: Edge, depth: usize) -> Option<(u64, u64)> {
        let both = |tag, word| Some((mix(tag, word), mix(tag, word)));
        let (start, values) = match value {
            Value::Null => return both(0, 0),
            Value::Derived => return both(1, 0),
            Value::Integer(number) => return Some((mix(2, number as u64), rounded(number as f64))),
            Value::Real(number) if number.is_finite() => {
                return Some((mix(3, (number + 0.0).to_bits()), rounded(number)));
            }
            Value::String(text) => return both(4, hash::text(&text.decode())),
            Value::Enumeration(item) => return both(5, hash::caseless(item)),
            Value::Binary(digits) => return both(6, hash::caseless(digits)),
            Value::Reference(id) => return both(if self.refer(model, id, edge) { 7 } else { 0 }, 0),
            Value::List(values) if depth < DEEPEST => (8, values),
            Value::Typed(name, values) if depth < DEEPEST => (hash::caseless(name), values),
            _ => return None,
        };
        let join = if edge.holding == Holding::Member && depth == 0 { u64::wrapping_add } else { mix };
        let mut all = (start, start);
        for value in values {
            let (exact, loose) = self.value(model, value, edge, depth + 1)?;
            all = (join(all.0, exact), join(all.1, loose));
        }
        Some((mix(9, all.0), mix(9, all.1)))
    }

    /// Whether the instance exists. A reference to one that does not counts as `$`.
    fn refer(&mut self, model: &Model, id: u64, edge: Edge) -> bool {
        let target = model.file().find(id);
        match target {
            Some(target) => self.edges.push(Edge { to: target.index() as Node, ..edge }),
            None => self.highest_missing = self.highest_missing.max(id),
        }
        target.is_some()
    }
}

/// A hash that numbers share only if they differ by noise. Large ones have no digits that fine.
fn rounded(number: f64) -> u64 {
    if number.abs() < 1e9 { mix(10, ((number / NOISE).round() + 0.0).to_bits()) } else { mix(3, number.to_bits()) }
}
