//! The six standard facets, with what extended IDS adds to them and beside them.

use super::{Cardinality, Constraint, Literal};
use crate::ifc::{Derivation, Measure};
use crate::text::{Span, Spanned};

/// One condition on an object.
#[derive(Clone, Debug)]
pub(crate) struct Facet {
    /// The whole element.
    pub span: Span,
    /// The name in its start tag.
    pub head: Span,
    /// Always `Required` in an applicability and in a nested facet, but for a prohibited `partOf`.
    pub cardinality: Cardinality,
    pub instructions: Option<String>,
    pub kind: FacetKind,
}

impl Facet {
    pub fn is_readable(&self) -> bool {
        !matches!(self.kind, FacetKind::Unreadable)
    }

    pub fn is_unique(&self) -> bool {
        matches!(
            self.kind,
            FacetKind::Attribute(Attribute { is_unique: true, .. })
                | FacetKind::Property(Property { is_unique: true, .. })
        )
    }

    /// The facets directly inside it.
    pub fn nested(&self) -> std::iter::Chain<std::slice::Iter<'_, Self>, std::slice::Iter<'_, Self>> {
        let (first, second): (&[Self], &[Self]) = match &self.kind {
            FacetKind::Attribute(Attribute { nested, .. }) | FacetKind::Material(Material { nested, .. }) => {
                (nested, &[])
            }
            FacetKind::Route(RouteFacet { nested, .. }) | FacetKind::AnyOf(nested) => (nested, &[]),
            FacetKind::PartOf(part_of) => (&part_of.nested, &part_of.for_every),
            _ => (&[], &[]),
        };
        first.iter().chain(second)
    }

    /// Itself and the facets inside it, at any depth.
    pub fn with_all_nested(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|facet| pending.extend(facet.nested().rev())))
    }

    /// Its own constraints, without those of nested facets.
    pub fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        let mut totals: &[Total] = &[];
        let own = match &self.kind {
            FacetKind::Entity(entity) => [Some(&entity.name), entity.predefined_type.as_ref(), None],
            FacetKind::Attribute(attribute) => [Some(&attribute.name), attribute.value.as_ref(), None],
            FacetKind::Property(property) => [Some(&property.set), Some(&property.name), property.value.as_ref()],
            FacetKind::Classification(Classification { system, value }) => [value.as_ref(), system.as_ref(), None],
            FacetKind::Material(material) => [material.value.as_ref(), None, None],
            FacetKind::PartOf(part_of) => {
                totals = part_of.totals();
                let entity = part_of.entity.as_ref();
                [entity.map(|entity| &entity.name), entity.and_then(|entity| entity.predefined_type.as_ref()), None]
            }
            FacetKind::Measure(MeasureFacet { value, .. }) | FacetKind::Route(RouteFacet { value, .. }) => {
                [value.as_ref(), None, None]
            }
            FacetKind::AnyOf(_) | FacetKind::Unreadable => [None; 3],
        };
        own.into_iter()
            .flatten()
            .chain(totals.iter().flat_map(|total| total.property().into_iter().flatten().chain([&total.value])))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum FacetKind {
    Entity(Entity),
    Attribute(Attribute),
    Property(Property),
    Classification(Classification),
    Material(Material),
    PartOf(PartOf),
    Measure(MeasureFacet),
    Route(RouteFacet),
    AnyOf(Vec<Facet>),
    /// An element that is unknown or lacks a part that it needs. No object meets it.
    Unreadable,
}

#[derive(Clone, Debug)]
pub(crate) struct Entity {
    /// Class names as written: the engine ignores their case, and the audit reports it.
    pub name: Constraint,
    pub predefined_type: Option<Constraint>,
    pub with_subtypes: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub name: Constraint,
    pub value: Option<Constraint>,
    pub rank: Option<Rank>,
    pub compare: Option<Compare>,
    pub is_unique: bool,
    /// What one instance that the attribute refers to must meet.
    pub nested: Vec<Facet>,
}

#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub set: Constraint,
    pub name: Constraint,
    /// As written, in any case.
    pub data_type: Option<Literal>,
    pub value: Option<Constraint>,
    pub rank: Option<Rank>,
    pub compare: Option<Compare>,
    pub is_unique: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Classification {
    pub system: Option<Constraint>,
    pub value: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub(crate) struct Material {
    pub value: Option<Constraint>,
    /// What the part of the material that matches `value` must meet.
    pub nested: Vec<Facet>,
}

#[derive(Clone, Debug)]
pub(crate) struct MeasureFacet {
    pub name: Spanned<Measure>,
    pub value: Option<Constraint>,
    pub rank: Option<Rank>,
    pub compare: Option<Compare>,
}

#[derive(Clone, Debug)]
pub(crate) struct RouteFacet {
    /// What the object at its end must meet.
    pub nested: Vec<Facet>,
    /// Its length.
    pub value: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub(crate) struct PartOf {
    pub relation: Relation,
    /// For space boundaries.
    pub derivation: Derivation,
    /// The value of the `relation` attribute, or the facet's head where there is none.
    pub relation_span: Span,
    pub direction: Direction,
    /// Absent, as IDS 0.9.x allows, it means any object.
    pub entity: Option<Entity>,
    pub nested: Vec<Facet>,
    /// What every related object must meet besides, whatever the quantifier.
    pub for_every: Vec<Facet>,
    pub quantifier: Quantifier,
}

impl PartOf {
    pub fn totals(&self) -> &[Total] {
        if let Quantifier::Count { totals, .. } = &self.quantifier { totals } else { &[] }
    }
}

/// The relationships that a `partOf` follows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    /// All of the standard ones.
    Any,
    Aggregates,
    AssignsToGroup,
    ContainedInSpatialStructure,
    Nests,
    VoidsAndFills,
    /// Voids alone, as IDS 0.9.x has it.
    Voids,
    /// Fills alone, as IDS 0.9.x has it.
    Fills,
    SpaceBoundary,
    /// One step over another relationship class, named in upper case.
    Other(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Up,
    Down,
    Both,
}

/// How the related objects of a `partOf` must meet its nested facets.
#[derive(Clone, Debug)]
pub(crate) enum Quantifier {
    /// Between `min` and `max` objects meet them all, and the totals over those hold.
    Count { min: usize, max: Option<usize>, totals: Vec<Total> },
    /// Every object meets every facet.
    All,
    /// No object meets any facet.
    None,
    /// Each property has one value among the objects.
    Same { single_object_holds: bool },
    /// Each property differs among the objects, and one object meets them all.
    Different,
    /// Each property is met by an object of its own.
    OnePerProperty,
}

/// A function of one property or measure over the related objects.
#[derive(Clone, Debug)]
pub(crate) struct Total {
    pub function: TotalFunction,
    pub of: Totalled,
    /// The measure of the object itself by which the result is divided.
    pub per: Option<Spanned<Measure>>,
    pub value: Constraint,
}

#[derive(Clone, Debug)]
pub(crate) enum Totalled {
    Property { set: Constraint, name: Constraint },
    Measure(Spanned<Measure>),
}

impl Total {
    /// The set and the name.
    pub fn property(&self) -> Option<[&Constraint; 2]> {
        if let Totalled::Property { set, name } = &self.of { Some([set, name]) } else { None }
    }

    pub fn measure(&self) -> Option<&Spanned<Measure>> {
        if let Totalled::Measure(measure) = &self.of { Some(measure) } else { None }
    }
}

impl TotalFunction {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::Min => "minimum",
            Self::Max => "maximum",
            Self::Average => "average",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TotalFunction {
    Sum,
    Min,
    Max,
    Average,
}

/// How a value must compare among the related objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Compare {
    Same,
    Different,
}

/// Which extreme a value must be among an object's siblings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rank {
    Highest,
    Lowest,
}
