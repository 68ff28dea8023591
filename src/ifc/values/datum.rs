//! Attribute and property values with their data types and units.

use std::borrow::Cow;
use std::sync::OnceLock;

use smallvec::SmallVec;

use super::moment::{Moment, MomentKind};
use crate::ifc::faults::{Fault, Spot};
use crate::ifc::reading::Record;
use crate::ifc::schema::{Base, Simple, Type, Unit};
use crate::ifc::{InstanceId, Model, Partial, Read, Schema, Schemas, TypeId, Unreadable};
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
    pub(super) unit: Option<InstanceId>,
    /// Why it cannot be compared, although it is there.
    pub(super) doubt: Option<Unreadable>,
    pub(super) spot: Spot,
    /// Whether it was worked out, and so needs no conversion.
    pub(super) is_in_si: bool,
    /// What tells opaque values apart.
    identity: Option<Identity<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
enum Identity<'a> {
    Reference(u64),
    List(Values<'a>),
}

/// What an attribute holds.
pub(crate) enum Filling<'a> {
    /// `$` or `*`.
    Null,
    /// An empty string, an empty list or UNKNOWN.
    Empty,
    Value(Datum<'a>),
}

/// The values of one property.
pub(crate) type Data<'a> = SmallVec<[Datum<'a>; 2]>;

impl Datum<'_> {
    /// A number in SI that was worked out for an object.
    pub fn computed(owner: InstanceId, number: f64, data_type: Option<TypeId>) -> Self {
        let (scalar, spot) = (Scalar::Real(number), Spot::new(owner, None));
        Self { scalar, data_type, unit: None, doubt: None, spot, is_in_si: true, identity: None }
    }

    /// A unit that cannot be read matters only to a number.
    pub(in crate::ifc) fn set_unit(&mut self, unit: Read<Option<InstanceId>>) {
        self.unit = unit.unwrap_or_default();
        self.doubt = self.doubt.or(unit.err().filter(|_| self.scalar.number().is_some()));
    }

    /// What tells an object or a list from others, as text.
    pub fn identity_text(&self) -> String {
        format!("{:?}", self.identity)
    }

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

/// For each data type of a schema, what it comes down to.
pub(in crate::ifc) struct DataTypes(Box<[OnceLock<Traits>]>);

#[derive(Clone, Copy)]
pub(super) struct Traits {
    kind: ValueKind,
    /// With the first measure in that unit, which stands for all of them in a fault.
    pub unit: Option<(Unit, TypeId)>,
    moment: Option<MomentKind>,
}

#[derive(Clone, Copy)]
enum ValueKind {
    Simple(Simple),
    Item,
    /// An instance, a list, or a value that names its type.
    Structure,
    Any,
}

impl DataTypes {
    pub fn new(schema: &Schema) -> Self {
        Self(schema.data_types().map(|_| OnceLock::new()).collect())
    }
}

impl ValueKind {
    fn of(base: Base<'_>) -> Self {
        match base {
            Base::Simple(simple) => Self::Simple(simple),
            Base::Enumeration(_) => Self::Item,
            Base::Select(_) | Base::Class(_) | Base::Aggregate(_) => Self::Structure,
            Base::Unknown => Self::Any,
        }
    }

    fn takes(self, value: &Value<'_>) -> bool {
        match self {
            Self::Simple(simple) => simple.takes(value),
            Self::Item => matches!(value, Value::Enumeration(_) | Value::String(_)),
            Self::Structure => matches!(value, Value::Reference(_) | Value::List(_)),
            Self::Any => true,
        }
    }
}

impl Model {
    /// The explicit attribute at a position.
    pub fn filling(&self, instance: InstanceId, position: usize) -> Read<Filling<'_>> {
        let record = self.record(instance)?;
        Ok(match self.datum_in(&record, position)? {
            Some(datum) => Filling::Value(datum),
            None if matches!(record.value_at(position)?, Value::Null | Value::Derived) => Filling::Null,
            None => Filling::Empty,
        })
    }

    /// The explicit attribute at a position, unless it is null, an empty string, an empty list or UNKNOWN.
    pub fn datum_at(&self, instance: InstanceId, position: usize) -> Read<Option<Datum<'_>>> {
        self.datum_in(&self.record(instance)?, position)
    }

    pub(in crate::ifc) fn datum_in<'a>(&'a self, record: &Record<'a>, position: usize) -> Read<Option<Datum<'a>>> {
        let mut datum = self.datum(record, position, &record.declared[position].ty, record.value_at(position)?)?;
        if let Some(datum) = datum.as_mut().filter(|datum| datum.scalar.number().is_some()) {
            datum.set_unit(self.unit_of_attribute(record, position, datum));
        }
        Ok(datum)
    }

    /// Fails for a date, time or duration that is none.
    #[inline]
    pub fn require_moment(&self, datum: &Datum<'_>) -> Read<()> {
        let kind = datum.data_type.and_then(|data_type| Some((data_type, self.traits(data_type).moment?)));
        match (kind, &datum.scalar) {
            (Some((data_type, kind)), Scalar::Text(text))
                if !Moment::parse(text).is_some_and(|one| kind.takes(one)) =>
            {
                Err(self.unreadable(Fault::MalformedMoment(datum.spot, data_type)))
            }
            _ => Ok(()),
        }
    }

    /// Whether the type is an enumeration that has no such item in any version of IFC.
    pub(in crate::ifc) fn is_unknown_item(&self, data_type: &str, item: &str) -> bool {
        let has_item = |schema: &Schema| match schema.base_of(schema.data_type(data_type)?) {
            Base::Enumeration(items) => Some(items.iter().any(|known| known.eq_ignore_ascii_case(item))),
            _ => None,
        };
        self.has_exact_schema
            && item != "NOTDEFINED"
            && has_item(self.schema()) == Some(false)
            && !Schemas::any(|schema| has_item(schema) == Some(true))
    }

    pub(super) fn traits(&self, data_type: TypeId) -> Traits {
        let schema = self.schema();
        *self.data_types.0[data_type.index()].get_or_init(|| Traits {
            kind: ValueKind::of(schema.base_of(data_type)),
            unit: schema
                .unit(data_type)
                .and_then(|unit| Some((unit, schema.data_types().find(|&one| schema.unit(one) == Some(unit))?))),
            moment: MomentKind::of_data_type(&schema.declaration(data_type).name),
        })
    }

    /// The value at a position, or a member of its list, with the type that it names or else with `ty`.
    pub(in crate::ifc) fn datum<'a>(
        &'a self,
        record: &Record<'a>,
        position: usize,
        ty: &Type,
        value: Value<'a>,
    ) -> Read<Option<Datum<'a>>> {
        let (schema, spot, misplaced) = (self.schema(), record.spot(position), || record.misplaced(position));
        let (data_type, declared, value) = match (value, ty) {
            (Value::Null | Value::Derived, _) => return Ok(None),
            (Value::Typed(name, mut inner), _) => {
                let data_type = schema.data_type(name);
                let has_it = |schema: &Schema| schema.data_type(name).is_some();
                if data_type.is_none() && self.has_exact_schema && !Schemas::any(has_it) {
                    return Err(misplaced());
                }
                (data_type, None, inner.next().ok_or_else(misplaced)?)
            }
            (Value::List(_), _) if matches!(schema.base(ty), Base::Select(_)) => return Err(misplaced()),
            (value, Type::Named(name)) => (schema.data_type(name), Some(ty), value),
            (value, _) => (None, Some(ty), value),
        };
        let untyped = || declared.map_or(ValueKind::Any, |ty| ValueKind::of(schema.base(ty)));
        let kind = data_type.map_or_else(untyped, |data_type| self.traits(data_type).kind);
        let (mut identity, mut doubt) = (None, None);
        let scalar = match &value {
            Value::Null | Value::Derived => return Ok(None),
            Value::String(encoded) if encoded.is_empty() => return Ok(None),
            _ if !kind.takes(&value) => return Err(misplaced()),
            Value::String(encoded) => Scalar::Text(encoded.try_decode().unwrap_or_else(|as_written| {
                doubt = Some(self.unreadable(Fault::BrokenEscape(spot)));
                as_written.into()
            })),
            &Value::Binary(digits) => Scalar::Text(digits.into()),
            &Value::Integer(number) if matches!(kind, ValueKind::Simple(Simple::Real | Simple::Number)) => {
                Scalar::Real(number as f64)
            }
            &Value::Integer(number) => Scalar::Integer(number),
            &Value::Real(number) if matches!(kind, ValueKind::Simple(Simple::Integer)) && number.fract() != 0.0 => {
                return Err(misplaced());
            }
            &Value::Real(number) => Scalar::Real(number),
            Value::Enumeration(_) => match (kind, value.item().unwrap_or_default()) {
                (ValueKind::Item, item)
                    if data_type.is_some_and(|id| self.is_unknown_item(&schema.declaration(id).name, &item)) =>
                {
                    return Err(misplaced());
                }
                (ValueKind::Item, item) => Scalar::Text(item),
                (_, item) if item == "T" || item == "TRUE" => Scalar::Boolean(true),
                (_, item) if item == "F" || item == "FALSE" => Scalar::Boolean(false),
                (_, item) if item == "U" || item == "UNKNOWN" => return Ok(None),
                (ValueKind::Any, item) => Scalar::Text(item),
                _ => return Err(misplaced()),
            },
            &Value::Reference(id) => {
                let mut target = Partial::default();
                self.follow(record.instance, id, &mut target);
                identity = target.whole().map(|_| Some(Identity::Reference(id)))?;
                Scalar::Opaque("an object")
            }
            Value::List(members) if members.clone().next().is_none() => return Ok(None),
            Value::List(members) => {
                identity = Some(Identity::List(members.clone()));
                Scalar::Opaque("a list")
            }
            Value::Typed(..) | Value::Malformed => return Err(misplaced()),
        };
        let datum = Datum { scalar, data_type, unit: None, doubt, spot, is_in_si: false, identity };
        // A malformed date is noted wherever it is read, though only a comparison of dates rests on its form.
        let _ = self.require_moment(&datum);
        Ok(Some(datum))
    }
}
