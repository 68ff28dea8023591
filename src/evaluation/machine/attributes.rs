//! Instances: reading their attributes, constructing them, and finding their users.

use std::sync::Arc;

use super::{Machine, Run, fault};
use crate::evaluation::code::Construction;
use crate::evaluation::dictionary::{
    AttributeType, Choice, Domain, EntityNo, Extreme, Ground, Grouping, Provision, Simple, TypeNo,
};
use crate::evaluation::layout::{Composite, Selector};
use crate::evaluation::operand::{Built, Collection, Operand, Payload, Truth, depth_over};
use crate::evaluation::referrers::for_each_value;
use crate::express::Key;
use crate::step::{self, InstanceId, Value};

impl<'a> Machine<'a> {
    /// None for a value that is no instance.
    pub(super) fn composite_of<'v>(&self, value: &'v Operand) -> Run<Option<&'v Arc<Composite>>>
    where
        'a: 'v,
    {
        match &value.payload {
            Payload::Instance(instance) => {
                self.population.composite(*instance).map_or_else(|| self.unreadable(*instance), |all| Ok(Some(all)))
            }
            Payload::Built(built) => Ok(Some(&built.composite)),
            _ => Ok(None),
        }
    }

    #[cold]
    fn unreadable<T>(&self, instance: InstanceId) -> Run<T> {
        fault(format!("{} cannot be read", self.population.called(instance)))
    }

    pub(super) fn attribute(&mut self, owner: &Operand, selector: Selector) -> Run {
        let Some(composite) = self.composite_of(owner)? else { return Ok(Operand::default()) };
        if let Some(position) = selector.0.and_then(|_| composite.find(selector)) {
            return self.feature(owner, composite, position);
        }
        let Some(position) = composite.find((None, selector.1)) else { return Ok(Operand::default()) };
        let value = self.feature(owner, composite, position)?;
        for &(_, other) in composite.namesakes.iter().filter(|(name, _)| *name == selector.1) {
            let other = self.feature(owner, composite, other)?;
            if !(self.is_same(&value, &other)? || value.is_missing() && other.is_missing()) {
                return fault(format!("{} has two attributes of the name that it asks for", self.show(owner)));
            }
        }
        Ok(value)
    }

    pub fn feature(&mut self, owner: &Operand, composite: &Composite, position: usize) -> Run {
        let (dictionary, feature) = (&self.program.dictionary, &composite.features[position]);
        let attribute = dictionary.declared(feature.effective);
        let instance = match (&owner.payload, &attribute.source) {
            (Payload::Instance(instance), _) => *instance,
            (Payload::Built(built), Provision::Explicit { .. }) => return Ok(built.values[position].clone()),
            _ => return self.work_out(owner, attribute),
        };
        if let Some(known) = self.memory.recall((instance, position)) {
            return Ok(known);
        }
        let start = self.steps;
        let value = match attribute.source {
            Provision::Explicit { .. } => self.stored(instance, position, &attribute.domain)?,
            _ => self.work_out(owner, attribute)?,
        };
        self.memory.keep((instance, position), &value, self.steps - start);
        Ok(value)
    }

    fn stored(&mut self, instance: InstanceId, position: usize, domain: &'a Domain) -> Run {
        let file = self.population.file;
        if self.unreadable.binary_search(&instance).is_ok() {
            return self.unreadable(instance);
        }
        let mut value = None;
        match self.population.is_complex(instance) {
            true => {
                for_each_value(file, instance, |at, found| value = value.take().or((at == position).then_some(found)))
            }
            false => value = file.values(instance).nth(position),
        }
        let value = self.decode(value.unwrap_or(Value::Null), domain)?;
        match domain {
            // Its indexes depend on other attributes.
            Domain::Aggregate(of) if of.bounds.iter().any(|bound| matches!(bound, Extreme::Computed(_))) => {
                self.with_self(&Payload::Instance(instance).into(), 0, |machine| machine.conform(value, domain))
            }
            _ => Ok(value),
        }
    }

    fn with_self(&mut self, owner: &Operand, variables: usize, work: impl FnOnce(&mut Self) -> Run) -> Run {
        let (start, outer) = (self.stack.len(), std::mem::replace(&mut self.itself, owner.clone()));
        self.stack.resize(start + variables, Operand::default());
        let frame = std::mem::replace(&mut self.frames[0], (start, &[]));
        let value = work(self);
        self.stack.truncate(start);
        (self.itself, self.frames[0]) = (outer, frame);
        value
    }

    fn decode(&mut self, value: Value<'_>, domain: &'a Domain) -> Run {
        let named = if let Domain::Named(Choice::Type(ty)) = domain { Some(*ty) } else { None };
        self.decode_as(value, self.program.dictionary.ground(domain), named)
    }

    fn decode_as(&mut self, value: Value<'_>, ground: Ground<'a>, ty: Option<TypeNo>) -> Run {
        let dictionary = &self.program.dictionary;
        self.spend(1)?;
        let payload = match value {
            Value::Null | Value::Derived => return Ok(Operand::default()),
            Value::Integer(number) if matches!(ground, Ground::Simple(Simple::Real, _)) => Payload::Real(number as f64),
            Value::Integer(number) => Payload::Integer(number),
            Value::Real(number) => Payload::Real(number),
            Value::String(text) => {
                self.spend(text.size() / 16)?;
                Payload::Text(text.decode().into())
            }
            Value::Enumeration(item) => match (ground, item) {
                (Ground::Enumeration(_), _) => Payload::Item(Key::of(item)),
                (_, "T" | "t") => Payload::Logical(Truth::True),
                (_, "F" | "f") => Payload::Logical(Truth::False),
                (_, "U" | "u") => Payload::Logical(Truth::Unknown),
                _ => Payload::Item(Key::of(item)),
            },
            Value::Binary(digits) => step::bits(digits)
                .map_or_else(|| fault("a binary value is malformed"), |bits| Ok(Payload::Bits(bits.into())))?,
            Value::Reference(id) => {
                let target = self.population.file.find(id);
                return target.map_or_else(
                    || fault(format!("the file has no #{id}")),
                    |target| Ok(Payload::Instance(target).into()),
                );
            }
            Value::Typed(name, mut inner) => {
                let Some(ty) = dictionary.type_named(name) else {
                    return fault(format!("{name} is no type of the schema"));
                };
                return self.decode_as(inner.next().unwrap_or(Value::Null), dictionary.ground_of(ty), Some(ty));
            }
            Value::List(members) => {
                let of = if let Ground::Aggregate(of) = ground { Some(of) } else { None };
                let members = members.map(|member| match of {
                    Some(of) => self.decode(member, &of.member),
                    None => self.decode_as(member, Ground::Any, None),
                });
                let collection = Collection::new(of.and_then(|of| of.grouping), members.collect::<Run<_>>()?);
                let bounds = of.map_or([None; 2], |of| of.bounds.each_ref().map(|bound| bound.fixed()));
                Payload::Aggregate(Arc::new(Collection { bounds, ..collection }))
            }
            Value::Malformed => return fault("a value is malformed"),
        };
        Ok(Operand { payload, ty: ty.filter(|_| !matches!(ground, Ground::Select(_))) })
    }

    /// A derived or an inverse attribute.
    fn work_out(&mut self, owner: &Operand, attribute: &'a AttributeType) -> Run {
        match &attribute.source {
            Provision::Derived(Some((code, variables))) => self.with_self(owner, *variables, |machine| {
                machine.evaluate(code).and_then(|value| machine.conform(value, &attribute.domain))
            }),
            &Provision::Inverse(entity, root) => {
                let mut users =
                    self.users_of(owner, |population, instance| population.users(instance, entity, root).collect())?;
                let Ground::Aggregate(of) = self.program.dictionary.ground(&attribute.domain) else {
                    return Ok(users.first().map(|&user| Payload::Instance(user).into()).unwrap_or_default());
                };
                if of.grouping != Some(Grouping::Bag) {
                    users.dedup();
                }
                Ok(Collection {
                    bounds: of.bounds.each_ref().map(|bound| bound.fixed()),
                    ..instances(of.grouping, users)
                }
                .into())
            }
            _ => fault(format!("{} has no code", attribute.name)),
        }
    }

    /// A user that cannot be read may use it in any role.
    pub(super) fn users_of<T>(
        &mut self,
        value: &Operand,
        find: impl FnOnce(&'a crate::evaluation::Population<'a>, InstanceId) -> Vec<T>,
    ) -> Run<Vec<T>> {
        let Payload::Instance(instance) = value.payload else { return Ok(Vec::new()) };
        let uses = self.population.referrers.to(instance);
        self.spend(uses.len())?;
        let is_unreadable = |user: &InstanceId| {
            self.unreadable.binary_search(user).is_ok() || self.population.composite(*user).is_none()
        };
        match uses.iter().map(|(user, _)| *user).find(is_unreadable) {
            Some(user) => self.unreadable(user),
            None => Ok(find(self.population, instance)),
        }
    }

    pub(super) fn extent(&mut self, entity: EntityNo) -> Run {
        let all = || instances(Some(Grouping::Set), self.population.extent(entity)).into();
        Ok(self.memory.extents.entry(entity).or_insert_with(all).clone())
    }

    pub(super) fn construct(&mut self, construction: &'a Construction) -> Run {
        let dictionary = &self.program.dictionary;
        let composite = Arc::clone(construction.composite.get_or_init(|| dictionary.composite(&construction.entities)));
        let mut values = vec![Operand::default(); composite.stored];
        for &((entity, index), ref argument) in &construction.arguments {
            let attribute = dictionary.entity(entity).attributes.get(index);
            let place =
                attribute.and_then(|one| Some((one, values.get_mut(composite.find((Some(one.root.0), one.root.1))?)?)));
            let Some((attribute, place)) = place else { return fault("a constructor does not fit its entity") };
            let value = self.evaluate(argument)?;
            *place = self.conform(value, &attribute.domain)?;
        }
        Self::shallow(Payload::Built(Arc::new(Built { composite, depth: depth_over(&values), values })).into())
    }

    /// The values that an instance holds, as one that can be changed.
    pub(super) fn built(&mut self, value: &Operand) -> Run<Arc<Built>> {
        if let Payload::Built(built) = &value.payload {
            return Ok(Arc::clone(built));
        }
        let Some(composite) = self.composite_of(value)? else {
            return fault("a value that is no instance stands for one");
        };
        let values: Vec<_> =
            (0..composite.stored).map(|position| self.feature(value, composite, position)).collect::<Run<_>>()?;
        Ok(Arc::new(Built { composite: Arc::clone(composite), depth: depth_over(&values), values }))
    }

    pub(super) fn join(&mut self, left: &Operand, right: &Operand) -> Run {
        let parts = [self.built(left)?, self.built(right)?];
        let mut entities = Vec::from_iter(parts.iter().flat_map(|part| part.composite.entities.iter().copied()));
        entities.sort_unstable();
        entities.dedup();
        let composite = self.program.dictionary.composite(&entities);
        self.spend(entities.len() + composite.features.len())?;
        let value = |feature: &crate::evaluation::layout::Feature| {
            let mut given = parts
                .iter()
                .filter_map(|part| part.values.get(part.composite.find((Some(feature.root.0), feature.root.1))?));
            given.find(|value| !value.is_missing()).cloned().unwrap_or_default()
        };
        let values: Vec<_> = composite.features[..composite.stored].iter().map(value).collect();
        Ok(Payload::Built(Arc::new(Built { composite, depth: depth_over(&values), values })).into())
    }
}

pub(super) fn instances(grouping: Option<Grouping>, all: Vec<InstanceId>) -> Collection {
    Collection::new(grouping, all.into_iter().map(|instance| Payload::Instance(instance).into()).collect())
}
