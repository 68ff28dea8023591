//! The type that a value is held in, which decides how typed text is understood.

use super::{Demand, FacetSketch, Field, Sort};
use crate::ids::FacetKind;
use crate::ids::scope::{Listed, Site};
use crate::ifc::Schema;
use crate::ifc::schema::{Base, Simple, TypeId};
use crate::xml::Builtin;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Holder {
    /// The name of its XSD type; none where the type is not known.
    pub base: Option<&'static str>,
    /// The symbol of its SI unit.
    pub unit: Option<&'static str>,
}

/// The XSD types that have an order.
pub(super) const ORDERED: [&str; 5] = ["double", "date", "dateTime", "time", "duration"];

impl Holder {
    /// For names, and for the values of materials and classifications.
    pub const TEXT: Self = Self { base: Some("string"), unit: None };

    /// Of a field of a facet. A property without a data type has that of its standard set.
    pub fn of(facet: &FacetSketch, field: Field, listed: Listed<'_>) -> Self {
        let [set, name, data_type] = [Field::Set, Field::Name, Field::DataType].map(|field| facet.text(field));
        match (facet.sort, field) {
            (Sort::Property, Field::Value) => Self::of_property(data_type, set, name, listed),
            (Sort::Attribute, Field::Value) => {
                name.and_then(|name| Self::of_attribute(name, listed)).unwrap_or_default()
            }
            _ => Self::TEXT,
        }
    }

    /// Of the `value` of a facet in a file.
    pub fn at(site: &Site<'_>) -> Self {
        match (&site.facet.kind, site.data_type()) {
            (_, Some((schema, id))) => Self::of_type(schema, id),
            (FacetKind::Property(property), _) if property.data_type.is_none() => {
                let [set, name] =
                    [&property.set, &property.name].map(|part| part.values().next().map(|one| &*one.value));
                Self::of_property(None, set, name, site.listed)
            }
            (FacetKind::Classification(_) | FacetKind::Material(_), _) => Self::TEXT,
            _ => Self::default(),
        }
    }

    fn of_property(data_type: Option<&str>, set: Option<&str>, name: Option<&str>, listed: Listed<'_>) -> Self {
        let in_schema = |schema: &Schema| {
            let data_type = data_type.or_else(|| schema.standard_set(set?)?.property(name?)?.data_type)?;
            Some(Self::of_type(schema, schema.data_type(data_type)?))
        };
        listed.iter().find_map(in_schema).unwrap_or_default()
    }

    /// Only where all classes with such an attribute agree.
    fn of_attribute(name: &str, listed: Listed<'_>) -> Option<Self> {
        let declared = listed.iter().flat_map(|schema| schema.classes().map(move |class| (schema, class)));
        let mut holders = declared.filter_map(|(schema, class)| {
            let named = schema.attribute(class, name)?.1.ty.innermost_name().and_then(|name| schema.data_type(name));
            Some(named.map(|id| Self::of_type(schema, id)))
        });
        let first = holders.next()?;
        holders.all(|other| other == first).then_some(first)?
    }

    fn of_type(schema: &Schema, id: TypeId) -> Self {
        let base = match (schema.base_of(id), schema.declaration(id).name.as_str()) {
            (_, "IfcDate") => "date",
            (_, "IfcDateTime") => "dateTime",
            (_, "IfcTime") => "time",
            (_, "IfcDuration") => "duration",
            (Base::Simple(Simple::Boolean | Simple::Logical), _) => "boolean",
            (Base::Simple(Simple::Integer), _) => "integer",
            (Base::Simple(Simple::Real | Simple::Number), _) => "double",
            _ => "string",
        };
        Self { base: Some(base), unit: schema.unit(id).map(|unit| unit.symbol) }
    }

    pub fn is_number(self) -> bool {
        matches!(self.base, Some("double" | "integer"))
    }

    pub fn is_temporal(self) -> bool {
        matches!(self.base, Some("date" | "dateTime" | "time" | "duration"))
    }

    /// The `base` of a restriction on it.
    pub(super) fn base_for(self, demand: &Demand) -> &'static str {
        let bounds = demand.limits.iter().filter(|(limit, _)| limit.is_bound()).map(|(_, bound)| bound);
        let fits = |base: &&str| demand.choices.iter().chain(bounds.clone()).all(|value| accepts(base, &value.text));
        let is_about_text = !demand.patterns.is_empty() || demand.limits.iter().any(|(limit, _)| limit.is_length());
        let own = self.base.filter(|base| *base != "string" && !is_about_text);
        let guessed = ORDERED.into_iter().filter(|_| demand.limits.iter().any(|(limit, _)| !limit.is_length()));
        own.into_iter().chain(guessed).find(fits).unwrap_or("string")
    }
}

pub(super) fn accepts(base: &str, text: &str) -> bool {
    Builtin::named(base).is_some_and(|ty| ty.accepts(text))
}
