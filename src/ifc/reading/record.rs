//! An instance whose values have been read by the grammar and counted.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Partial, Read, Unreadable};
use crate::ifc::faults::{Fault, Spot};
use crate::ifc::schema::Attribute;
use crate::ifc::{InstanceId, Instances, Model};
use crate::step::{Encoded, Fields, Flaw, Value};

pub(in crate::ifc) struct Record<'m> {
    model: &'m Model,
    pub instance: InstanceId,
    pub declared: &'m [Arc<Attribute>],
    fields: Fields<'m>,
    /// For each declared attribute of a damaged instance, why it cannot be read. Empty for a sound one.
    doubts: Box<[Option<Fault>]>,
}

impl Model {
    /// Fails for a class that the schema lacks.
    #[inline]
    pub(in crate::ifc) fn record(&self, instance: InstanceId) -> Read<Record<'_>> {
        let declared = self.schema().attributes(self.known_class(instance)?);
        let (fields, doubts) = match self.file.fields(instance) {
            Ok(fields) if fields.len() == declared.len() => (fields, Box::default()),
            damaged => self.salvage(instance, damaged.err()),
        };
        Ok(Record { model: self, instance, declared, fields, doubts })
    }

    /// The same, unless the class has none of the attributes, which spares reading it.
    pub(in crate::ifc) fn record_with(&self, instance: InstanceId, attributes: &[&str]) -> Read<Option<Record<'_>>> {
        let declared = self.schema().attributes(self.known_class(instance)?);
        let has_one = declared.iter().any(|attribute| attributes.contains(&attribute.name.as_str()));
        has_one.then(|| self.record(instance)).transpose()
    }

    /// Notes what is wrong with an instance, and finds out which of its values are beyond doubt.
    #[cold]
    fn salvage(&self, owner: InstanceId, flaw: Option<Flaw>) -> (Fields<'_>, Box<[Option<Fault>]>) {
        let ((fields, flaws), declared) = (self.file.flawed_fields(owner), self.declared(owner).len());
        let is_counted = fields.len() == declared;
        let malformed = |at: usize| Some(Fault::Malformed(Spot::new(owner, is_counted.then_some(at)), flaws[at]?));
        let first = (0..fields.len()).find_map(malformed);
        let cause = first.or(flaw.map(|flaw| Fault::Malformed(Spot::new(owner, None), flaw)));
        let cause = cause.unwrap_or(Fault::AttributeCount(owner));
        self.faults.note(cause);
        // A bracket that closes too early has cut off values, whose place is not known.
        if is_counted && first.is_none() && flaw.is_some() {
            return (fields, vec![Some(cause); declared].into());
        }
        if is_counted {
            return (fields, (0..declared).map(malformed).collect());
        }
        let trusted = self.aligned_values(owner, &fields, &flaws);
        (fields, (0..declared).map(|at| (at >= trusted).then_some(cause)).collect())
    }

    /// The instances that the explicit attribute at a position refers to.
    pub fn targets(&self, instance: InstanceId, position: usize) -> Partial<Instances> {
        self.record(instance).map_or_else(|gap| Err(gap).into(), |record| record.references_at(position))
    }

    pub(in crate::ifc) fn targets_named(&self, instance: InstanceId, attribute: &str) -> Partial<Instances> {
        self.record(instance).map_or_else(|gap| Err(gap).into(), |record| record.references(attribute))
    }
}

impl<'m> Record<'m> {
    pub fn position(&self, attribute: &str) -> Option<usize> {
        self.declared.iter().position(|declared| declared.name == attribute)
    }

    pub fn spot(&self, position: usize) -> Spot {
        Spot::new(self.instance, Some(position))
    }

    /// Null for an attribute that the model's own edition of IFC does not have yet.
    #[inline]
    pub fn value_at(&self, position: usize) -> Read<Value<'m>> {
        match self.doubts.get(position) {
            Some(&Some(fault)) => Err(Unreadable(fault)),
            _ => Ok(self.fields.get(position).unwrap_or(Value::Null)),
        }
    }

    #[inline]
    pub fn is_list(&self, position: usize) -> bool {
        self.doubts.get(position).is_none_or(Option::is_none) && self.fields.is_list(position)
    }

    /// What `pick` makes of a value without the name of its type. None if it is null, or the class has no such attribute.
    fn simple<T>(&self, attribute: &str, pick: impl FnOnce(Value<'m>) -> Option<T>) -> Read<Option<(Spot, T)>> {
        let Some(position) = self.position(attribute) else { return Ok(None) };
        let value = match self.value_at(position)? {
            Value::Typed(_, mut inner) => inner.next().unwrap_or(Value::Null),
            plain => plain,
        };
        match value {
            Value::Null | Value::Derived => Ok(None),
            _ => Ok(Some((self.spot(position), pick(value).ok_or_else(|| self.misplaced(position))?))),
        }
    }

    /// None also if it is empty.
    pub fn text(&self, attribute: &str) -> Read<Option<Cow<'m, str>>> {
        Ok(self.string(attribute)?.map(Encoded::decode).filter(|text| !text.is_empty()))
    }

    /// The same as it is written, for those who compare before they decode.
    pub fn string(&self, attribute: &str) -> Read<Option<Encoded<'m>>> {
        let string = |value| if let Value::String(encoded) = value { Some(encoded) } else { None };
        match self.simple(attribute, string)? {
            Some((spot, string)) if string.has_broken_escape() => Err(self.model.unreadable(Fault::BrokenEscape(spot))),
            found => Ok(found.map(|(_, string)| string)),
        }
    }

    /// Its `Name`. Where the class must have one, its absence is noted.
    pub fn name(&self) -> Read<Option<Cow<'m, str>>> {
        let name = self.string("Name")?;
        if name.is_none() {
            let is_set = self.model.is_a(self.instance, "IfcPropertySet");
            let position = self.position("Name").filter(|&at| is_set || !self.declared[at].optional);
            position.inspect(|&at| self.model.faults.note(Fault::Missing(self.spot(at))));
        }
        Ok(name.map(Encoded::decode).filter(|text| !text.is_empty()))
    }

    /// The first of some texts that is there.
    pub fn first_text(&self, attributes: &[&str]) -> Read<Option<Cow<'m, str>>> {
        attributes.iter().find_map(|attribute| self.text(attribute).transpose()).transpose()
    }

    /// In upper case.
    pub fn item(&self, attribute: &str) -> Read<Option<Cow<'m, str>>> {
        let Some((spot, item)) = self.simple(attribute, |value| value.item())? else { return Ok(None) };
        let data_type = spot.position().and_then(|position| self.declared[position].ty.innermost_name());
        if data_type.is_some_and(|data_type| self.model.is_unknown_item(data_type, &item)) {
            return Err(self.model.unreadable(Fault::Misplaced(spot)));
        }
        Ok(Some(item))
    }

    pub fn number(&self, attribute: &str) -> Read<Option<f64>> {
        Ok(self.simple(attribute, |value| value.number())?.map(|(_, number)| number))
    }

    /// Fails where what was read of an attribute is not there.
    pub fn required<T>(&self, attribute: &str, read: impl FnOnce(&Self, &str) -> Read<Option<T>>) -> Read<T> {
        let missing = || self.model.unreadable(Fault::Missing(Spot::new(self.instance, self.position(attribute))));
        read(self, attribute)?.ok_or_else(missing)
    }

    pub fn reference(&self, attribute: &str) -> Read<Option<InstanceId>> {
        Ok(self.references(attribute).whole()?.first().copied())
    }

    pub fn references(&self, attribute: &str) -> Partial<Instances> {
        self.position(attribute).map(|position| self.references_at(position)).unwrap_or_default()
    }

    /// The same without those of a class that the attribute does not take, which leave a gap.
    pub fn fitting_references(&self, attribute: &str) -> Partial<Instances> {
        let Some(position) = self.position(attribute) else { return Partial::default() };
        let (schema, Partial { mut known, mut gap }) = (self.model.schema(), self.references_at(position));
        let taken = if known.is_empty() { Vec::new() } else { schema.referenced_classes(&self.declared[position].ty) };
        known.retain(|target| {
            let fits = |class| taken.iter().any(|&one| schema.is_a(class, one));
            let class = self.model.known_class(*target);
            let fault = class.map_or_else(Some, |class| (!fits(class)).then(|| self.misplaced(position)));
            gap = gap.or(fault);
            fault.is_none()
        });
        Partial { known, gap }
    }

    pub fn fitting_reference(&self, attribute: &str) -> Read<Option<InstanceId>> {
        Ok(self.fitting_references(attribute).whole()?.first().copied())
    }

    /// Through any lists.
    pub fn references_at(&self, position: usize) -> Partial<Instances> {
        let mut found = Partial::default();
        self.add_references(position, &mut found);
        found
    }

    #[inline]
    pub fn add_references(&self, position: usize, found: &mut Partial<Instances>) {
        let before = found.known.len();
        if self.doubts.is_empty()
            && self.fields.plain_references(position, |id| self.model.follow(self.instance, id, found)).is_some()
        {
            return;
        }
        found.known.truncate(before);
        match self.value_at(position) {
            Ok(value) => self.collect(position, value, found),
            Err(gap) => found.gap = found.gap.or(Some(gap)),
        }
    }

    /// The depth of this recursion is limited when the file is read.
    fn collect(&self, position: usize, value: Value<'m>, found: &mut Partial<Instances>) {
        match value {
            Value::Reference(id) => self.model.follow(self.instance, id, found),
            Value::List(members) => members.for_each(|one| match one {
                // Exporters leave this where they have deleted an instance.
                Value::Null if self.takes_references(position) => {
                    found.or_gap(Err(self.model.unreadable(Fault::Missing(self.spot(position)))))
                }
                _ => self.collect(position, one, found),
            }),
            Value::Typed(..) => value.for_each_reference(|id| self.model.follow(self.instance, id, found)),
            Value::Null | Value::Derived => {}
            _ if !self.takes_references(position) => {}
            _ => found.or_gap(Err(self.misplaced(position))),
        }
    }

    fn takes_references(&self, position: usize) -> bool {
        !self.model.schema().referenced_classes(&self.declared[position].ty).is_empty()
    }

    pub fn misplaced(&self, position: usize) -> Unreadable {
        self.model.unreadable(Fault::Misplaced(self.spot(position)))
    }
}

impl Model {
    /// Adds the instance that `owner` refers to, or the reason why that is not known.
    #[inline(always)]
    pub(in crate::ifc) fn follow(&self, owner: InstanceId, id: u64, found: &mut Partial<Instances>) {
        match self.file.find(id) {
            Some(target) if self.twins.is_empty() => found.known.push(target),
            target => self.follow_in_doubt(owner, id, target, found),
        }
    }

    #[cold]
    fn follow_in_doubt(&self, owner: InstanceId, id: u64, target: Option<InstanceId>, found: &mut Partial<Instances>) {
        let target = target.ok_or_else(|| self.unreadable(Fault::Dangling { owner, id }));
        match target.and_then(|target| self.twin_of(target).map_or(Ok(target), Err)) {
            Ok(target) => found.known.push(target),
            Err(gap) => found.gap = found.gap.or(Some(gap)),
        }
    }
}
