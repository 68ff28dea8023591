//! The values of every kind of property and quantity.

use std::borrow::Cow;

use crate::ifc::schema::Attribute;
use crate::ifc::{Data, Datum, InstanceId, Model};
use crate::step::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    /// An IfcProperty or IfcPhysicalQuantity.
    Instance(InstanceId),
    /// The attribute at a position in a predefined set, such as IfcDoorPanelProperties.
    Attribute(InstanceId, u16),
}

/// What a property holds.
#[derive(Debug, Default)]
pub(crate) struct Content<'a> {
    /// Empty for an empty property.
    pub data: Data<'a>,
    /// Whether it is a bounded value that lacks a bound.
    pub is_open: bool,
    /// Whether it holds other properties or a reference, for which IDS has no check.
    pub is_unsupported: bool,
}

impl Property {
    /// The instance in which it is written.
    pub fn instance(self) -> InstanceId {
        match self {
            Self::Instance(instance) | Self::Attribute(instance, _) => instance,
        }
    }
}

impl Model {
    pub fn property_name(&self, property: Property) -> Cow<'_, str> {
        match property {
            Property::Instance(instance) => self.text(instance, "Name").unwrap_or_default(),
            Property::Attribute(set, position) => self.declared(set)[usize::from(position)].name.as_str().into(),
        }
    }

    pub fn content(&self, property: Property) -> Content<'_> {
        match property {
            Property::Instance(instance) => self.instance_content(instance),
            Property::Attribute(set, position) => {
                let (position, mut content) = (usize::from(position), Content::default());
                self.push_data(set, &self.declared(set)[position], self.value_at(set, position), &mut content.data);
                content
            }
        }
    }

    /// The kinds of property are told apart by their attributes, whose names all IFC versions share.
    fn instance_content(&self, property: InstanceId) -> Content<'_> {
        let mut content = Content::default();
        let (mut unit, mut defined_unit, mut first_defined) = (None, None, usize::MAX);
        for (attribute, value) in self.attributes(property) {
            let before = content.data.len();
            let reference = |value| self.resolve(property, value).first().copied();
            match attribute.name.as_str() {
                "Unit" | "DefiningUnit" => unit = reference(value),
                "DefinedUnit" => defined_unit = reference(value),
                "EnumerationReference" => unit = reference(value).and_then(|list| self.reference(list, "Unit")),
                "HasProperties" | "HasQuantities" | "PropertyReference" => {
                    content.is_unsupported = !matches!(value, Value::Null);
                }
                name if name.ends_with("Value") || name.ends_with("Values") => {
                    self.push_data(property, attribute, value, &mut content.data);
                    content.is_open |= name.ends_with("BoundValue") && content.data.len() == before;
                    if name == "DefinedValues" {
                        first_defined = before;
                    }
                }
                _ => {}
            }
        }
        for (index, Datum { unit: own, .. }) in content.data.iter_mut().enumerate() {
            *own = if index < first_defined { unit } else { defined_unit };
        }
        content
    }

    fn push_data<'a>(&'a self, owner: InstanceId, attribute: &Attribute, value: Value<'a>, data: &mut Data<'a>) {
        match value {
            Value::List(members) => data.extend(members.filter_map(|member| self.datum(owner, attribute, member))),
            single => data.extend(self.datum(owner, attribute, single)),
        }
    }
}
