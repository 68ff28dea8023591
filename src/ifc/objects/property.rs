//! The values of every kind of property and quantity.

use std::borrow::Cow;

use crate::ifc::reading::Record;
use crate::ifc::schema::Type;
use crate::ifc::{Data, InstanceId, Model, Read};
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
    /// Whether it is a bounded value without its lower bound, or without its upper one.
    pub is_open_below: bool,
    pub is_open_above: bool,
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
    /// Sets list only properties whose names can be read. In every edition the name is the first attribute.
    pub fn property_name(&self, property: Property) -> Cow<'_, str> {
        match property {
            Property::Instance(instance) => match self.file.values(instance).next().unwrap_or(Value::Null) {
                Value::Typed(_, mut inner) => inner.next().and_then(|name| name.text()),
                name => name.text(),
            }
            .unwrap_or_default(),
            Property::Attribute(set, position) => self.declared(set)[usize::from(position)].name.as_str().into(),
        }
    }

    pub fn content(&self, property: Property) -> Read<Content<'_>> {
        let record = self.record(property.instance())?;
        let Property::Attribute(_, position) = property else { return self.instance_content(&record) };
        let mut content = Content::default();
        self.push_data(&record, position.into(), &mut content.data)?;
        Ok(content)
    }

    /// The kinds of property are told apart by their attributes, whose names all IFC versions share.
    pub(in crate::ifc) fn instance_content<'a>(&'a self, property: &Record<'a>) -> Read<Content<'a>> {
        let mut content = Content::default();
        let (mut unit, mut defined_unit, mut first_defined) = (Ok(None), Ok(None), usize::MAX);
        for (position, attribute) in property.declared.iter().enumerate() {
            let before = content.data.len();
            let reference = || Ok(property.references_at(position).whole()?.first().copied());
            match attribute.name.as_str() {
                "Unit" | "DefiningUnit" => unit = reference(),
                "DefinedUnit" => defined_unit = reference(),
                "EnumerationReference" => {
                    unit =
                        reference().and_then(|list| list.map_or(Ok(None), |list| self.record(list)?.reference("Unit")));
                }
                "HasProperties" | "HasQuantities" | "PropertyReference" => {
                    content.is_unsupported = !matches!(property.value_at(position)?, Value::Null);
                }
                name if name.ends_with("Value") || name.ends_with("Values") => {
                    self.push_data(property, position, &mut content.data)?;
                    match name {
                        "LowerBoundValue" => content.is_open_below = content.data.len() == before,
                        "UpperBoundValue" => content.is_open_above = content.data.len() == before,
                        "DefinedValues" => first_defined = before,
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        for (index, datum) in content.data.iter_mut().enumerate() {
            datum.set_unit(if index < first_defined { unit } else { defined_unit });
        }
        Ok(content)
    }

    fn push_data<'a>(&'a self, owner: &Record<'a>, position: usize, data: &mut Data<'a>) -> Read<()> {
        match (owner.value_at(position)?, &owner.declared[position].ty) {
            (Value::List(members), Type::Aggregate { member: ty, .. }) => {
                for member in members {
                    data.extend(self.datum(owner, position, ty, member)?);
                }
            }
            (single, Type::Aggregate { member, .. }) => data.extend(self.datum(owner, position, member, single)?),
            (single, ty) => data.extend(self.datum(owner, position, ty, single)?),
        }
        Ok(())
    }
}
