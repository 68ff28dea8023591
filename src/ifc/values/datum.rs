//! Attribute and property values with their data types and units.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::ifc::faults::fault::Fault;
use crate::ifc::schema::{Attribute, Base, Simple, Type};
use crate::ifc::{InstanceId, Model, TypeId};
use crate::step::{Value, Values};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scalar<'a> {
    /// A string, an enumeration item or a binary's digits.
    Text(Cow<'a, str>),
    Integer(i64),
    Real(f64),
    Boolean(bool),
    /// Something that is there but cannot be compared, in words: "a list".
    Opaque(&'static str),
}

/// One value that is not empty.
#[derive(Clone, Debug)]
pub(crate) struct Datum<'a> {
    /// In the model's unit; see `Model::in_si`.
    pub(in crate::ifc) scalar: Scalar<'a>,
    pub data_type: Option<TypeId>,
    /// The unit that overrides the project's.
    pub(in crate::ifc) unit: Option<InstanceId>,
    /// What tells opaque values apart.
    identity: Option<Identity<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
enum Identity<'a> {
    Reference(u64),
    List(Values<'a>),
}

/// The values of one property.
pub(crate) type Data<'a> = SmallVec<[Datum<'a>; 2]>;

impl Datum<'_> {
    /// Whether two values are the same as they stand in the model. Objects and lists can be compared in no other way.
    pub fn is_written_as(&self, other: &Datum<'_>) -> bool {
        self.scalar == other.scalar && self.unit == other.unit && self.identity == other.identity
    }
}

impl Scalar<'_> {
    /// Rounds to 15 digits: ranges have no tolerance, and 2300 mm must be exactly the 2.3 that an author writes.
    pub fn computed(number: f64) -> Self {
        let shift = 10_f64.powf(14.0 - number.abs().log10().floor());
        Self::Real(if (1.0..=1e22).contains(&shift) { (number * shift).round() / shift } else { number })
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }
}

impl Model {
    /// Whether the explicit attribute at a position is `$`, `*` or left out.
    pub fn is_null(&self, instance: InstanceId, position: usize) -> bool {
        matches!(self.value_at(instance, position), Value::Null | Value::Derived)
    }

    /// The explicit attribute at a position, unless it is null, an empty string, an empty list or UNKNOWN.
    pub fn datum_at(&self, instance: InstanceId, position: usize) -> Option<Datum<'_>> {
        let attribute = self.declared(instance).get(position)?;
        let mut datum = self.datum(instance, attribute, self.value_at(instance, position))?;
        if attribute.name.ends_with("Value") {
            datum.unit = self.reference(instance, "Unit");
        }
        Some(datum)
    }

    /// A value of `owner`, or a member of its list, with the type that it names or else the attribute's.
    pub(in crate::ifc) fn datum<'a>(
        &'a self,
        owner: InstanceId,
        attribute: &Attribute,
        value: Value<'a>,
    ) -> Option<Datum<'a>> {
        let schema = self.schema();
        let (data_type, value) = match (value, &attribute.ty) {
            (Value::Null | Value::Derived, _) => return None,
            (Value::Typed(name, mut inner), _) => (schema.data_type(name), inner.next()?),
            (value, Type::Named(name)) => (schema.data_type(name), value),
            (value, _) => (None, value),
        };
        let base = || data_type.map_or_else(|| schema.base(&attribute.ty), |data_type| schema.base_of(data_type));
        let identity = match &value {
            Value::Reference(id) => Some(Identity::Reference(*id)),
            Value::List(members) => Some(Identity::List(members.clone())),
            _ => None,
        };
        let scalar = match value {
            Value::Null | Value::Derived => return None,
            Value::String(_) => Scalar::Text(value.text().filter(|text| !text.is_empty())?),
            Value::Binary(digits) => Scalar::Text(digits.into()),
            Value::Integer(number) if matches!(base(), Base::Simple(Simple::Real | Simple::Number)) => {
                Scalar::Real(number as f64)
            }
            Value::Integer(number) => Scalar::Integer(number),
            Value::Real(number) => Scalar::Real(number),
            Value::Enumeration(item) if matches!(base(), Base::Enumeration(_)) => Scalar::Text(item.into()),
            Value::Enumeration("T" | "TRUE") => Scalar::Boolean(true),
            Value::Enumeration("F" | "FALSE") => Scalar::Boolean(false),
            Value::Enumeration("U" | "UNKNOWN") => return None,
            Value::Enumeration(item) => Scalar::Text(item.into()),
            Value::Reference(_) => self.resolve(owner, value).first().map(|_| Scalar::Opaque("an object"))?,
            Value::List(mut members) => members.next().map(|_| Scalar::Opaque("a list"))?,
            Value::Typed(..) | Value::Malformed => {
                self.faults.note(Fault::Malformed(owner));
                Scalar::Opaque("unreadable")
            }
        };
        Some(Datum { scalar, data_type, unit: None, identity })
    }
}
