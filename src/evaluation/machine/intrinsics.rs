//! The built-in functions and procedures.

use smallvec::SmallVec;

use super::attributes::instances;
use super::equality::Equality;
use super::{Machine, Run, arithmetic, fault, strings};
use crate::evaluation::code::{Expr, Operator};
use crate::evaluation::dictionary::{Choice, Grouping};
use crate::evaluation::operand::{Operand, Payload, Truth};
use crate::express::Key;

#[derive(Clone, Copy)]
pub(crate) enum Intrinsic {
    /// From a number to a real.
    Real(fn(f64) -> f64),
    Abs,
    Atan,
    Exists,
    Format,
    /// The lower or the upper one.
    Bound(usize),
    HiIndex,
    LoIndex,
    Length,
    Nvl,
    Odd,
    RolesOf,
    SizeOf,
    TypeOf,
    UsedIn,
    Value,
    ValueIn,
    ValueUnique,
    Insert,
    Remove,
}

impl Intrinsic {
    pub(in crate::evaluation) fn named(name: &str, arguments: usize) -> Option<Self> {
        Some(match (name.to_ascii_uppercase().as_str(), arguments) {
            ("ABS", 1) => Self::Abs,
            ("ACOS", 1) => Self::Real(f64::acos),
            ("ASIN", 1) => Self::Real(f64::asin),
            ("ATAN", 2) => Self::Atan,
            ("COS", 1) => Self::Real(f64::cos),
            ("EXISTS", 1) => Self::Exists,
            ("EXP", 1) => Self::Real(f64::exp),
            ("FORMAT", 2) => Self::Format,
            ("HIBOUND", 1) => Self::Bound(1),
            ("HIINDEX", 1) => Self::HiIndex,
            ("INSERT", 3) => Self::Insert,
            ("LENGTH" | "BLENGTH", 1) => Self::Length,
            ("LOBOUND", 1) => Self::Bound(0),
            ("LOG", 1) => Self::Real(f64::ln),
            ("LOG2", 1) => Self::Real(f64::log2),
            ("LOG10", 1) => Self::Real(f64::log10),
            ("LOINDEX", 1) => Self::LoIndex,
            ("NVL", 2) => Self::Nvl,
            ("ODD", 1) => Self::Odd,
            ("REMOVE", 2) => Self::Remove,
            ("ROLESOF", 1) => Self::RolesOf,
            ("SIN", 1) => Self::Real(f64::sin),
            ("SIZEOF", 1) => Self::SizeOf,
            ("SQRT", 1) => Self::Real(f64::sqrt),
            ("TAN", 1) => Self::Real(f64::tan),
            ("TYPEOF", 1) => Self::TypeOf,
            ("USEDIN", 2) => Self::UsedIn,
            ("VALUE", 1) => Self::Value,
            ("VALUE_IN", 2) => Self::ValueIn,
            ("VALUE_UNIQUE", 1) => Self::ValueUnique,
            _ => return None,
        })
    }
}

impl<'a> Machine<'a> {
    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &'a [Expr]) -> Run {
        let first = self.evaluate(&arguments[0])?;
        match (intrinsic, &first.payload) {
            (Intrinsic::Exists, _) => Ok(Truth::from(!first.is_missing()).into()),
            (Intrinsic::SizeOf, Payload::Aggregate(of)) => Ok(Operand::count(of.members.len())),
            (Intrinsic::TypeOf, _) => self.type_of(&first),
            (Intrinsic::Nvl, _) if first.is_missing() => self.evaluate(&arguments[1]),
            (Intrinsic::Nvl, _) => Ok(first),
            _ => {
                let rest: SmallVec<[Operand; 2]> =
                    arguments[1..].iter().map(|one| self.evaluate(one)).collect::<Run<_>>()?;
                let is_missing = first.is_missing() || rest.iter().any(Operand::is_missing);
                if is_missing { Ok(Operand::default()) } else { self.apply(intrinsic, first, &rest) }
            }
        }
    }

    /// None of the arguments is `?`.
    fn apply(&mut self, intrinsic: Intrinsic, mut first: Operand, rest: &[Operand]) -> Run {
        let integer = |number: Option<i64>| Ok(number.map(Payload::Integer).unwrap_or_default().into());
        let (number, second) = (first.number(), rest.first());
        match (intrinsic, &mut first.payload, second.map(|second| &second.payload)) {
            (Intrinsic::Real(function), ..) if let Some(number) = number => arithmetic::real(function(number)),
            (Intrinsic::Abs, ..) if let Some(number) = number => match number < 0.0 {
                true => arithmetic::apply(&Operand::count(0), Operator::Subtract, &first),
                false => Ok(first),
            },
            (Intrinsic::Atan, ..) if let Some((rise, run)) = number.zip(rest[0].number()) => {
                arithmetic::real((rise / run).atan())
            }
            (Intrinsic::Odd, ..) => {
                Ok(Truth::from(arithmetic::whole(&first)?.is_some_and(|number| number % 2 != 0)).into())
            }
            (Intrinsic::Length, Payload::Text(text) | Payload::Bits(text), _) => {
                self.spend(text.len() / 64).map(|()| Operand::count(text.chars().count()))
            }
            (Intrinsic::Value, Payload::Text(text), _) => self.spend(text.len() / 8).map(|()| strings::value(text)),
            (Intrinsic::Format, _, Some(Payload::Text(format))) => {
                self.spend(format.len())?;
                strings::format(&first, format)
                    .map_or_else(|| fault("FORMAT has no such format"), |text| Ok(Payload::Text(text.into()).into()))
            }
            (Intrinsic::Bound(which), Payload::Aggregate(of), _) => {
                integer(of.bounds[which].or((which == 0).then_some(0)))
            }
            (Intrinsic::LoIndex, Payload::Aggregate(of), _) => integer(Some(of.low())),
            (Intrinsic::HiIndex, Payload::Aggregate(of), _) => {
                let declared = of.bounds[1].filter(|_| of.grouping == Some(Grouping::Array));
                integer(declared.or(of.low().checked_add(of.members.len() as i64 - 1)))
            }
            (Intrinsic::ValueIn, Payload::Aggregate(of), _) => {
                self.contains(&of.members, &rest[0], &mut Equality::Value(Vec::new())).map(Operand::from)
            }
            (Intrinsic::ValueUnique, Payload::Aggregate(of), _) if of.members.iter().all(Operand::is_simple) => {
                Ok(Truth::from(self.distinct(of.members.clone())?.len() == of.members.len()).into())
            }
            (Intrinsic::ValueUnique, Payload::Aggregate(of), _) => {
                let mut truth = Truth::True;
                for (at, member) in of.members.iter().enumerate() {
                    truth = truth.min(!self.contains(&of.members[..at], member, &mut Equality::Value(Vec::new()))?);
                }
                Ok(truth.into())
            }
            (Intrinsic::Insert | Intrinsic::Remove, Payload::Aggregate(list), _) => {
                let (list, place) = (
                    self.own(list)?,
                    arithmetic::whole(&rest[rest.len() - 1])?.and_then(|place| usize::try_from(place).ok()),
                );
                match (rest, place.filter(|&place| place <= list.members.len())) {
                    ([member, _], Some(place)) => {
                        list.depth = list.depth.max(member.depth() + 1);
                        list.members.insert(place, member.clone());
                    }
                    (_, Some(place @ 1..)) => drop(list.members.remove(place - 1)),
                    _ => return fault("an index is out of bounds"),
                }
                Self::shallow(first)
            }
            (Intrinsic::UsedIn, _, Some(Payload::Text(role))) => self.used_in(&first, role),
            (Intrinsic::RolesOf, ..) => self.roles_of(&first),
            _ => fault("a built-in function is given a value of another kind"),
        }
    }

    fn used_in(&mut self, value: &Operand, role: &str) -> Run {
        let (dictionary, mut parts) = (&self.program.dictionary, role.rsplit('.'));
        let (attribute, entity) =
            (parts.next().map(Key::of), parts.next().and_then(|name| dictionary.entity_named(name)));
        let root = entity.zip(attribute).and_then(|(entity, key)| {
            let composite = dictionary.composite(&[entity]);
            Some((entity, composite.features[composite.find((None, key))?].root))
        });
        let users = self.users_of(value, |population, instance| match root {
            Some((entity, root)) => {
                let mut users = Vec::from_iter(population.users(instance, entity, root));
                users.dedup();
                users
            }
            None if role.is_empty() => {
                population.referrers.to(instance).chunk_by(PartialEq::eq).map(|uses| uses[0].0).collect()
            }
            None => Vec::new(),
        });
        Ok(instances(Some(Grouping::Bag), users?).into())
    }

    fn roles_of(&mut self, value: &Operand) -> Run {
        let dictionary = &self.program.dictionary;
        let mut roles = self.users_of(value, |population, instance| {
            let feature = |&(user, position): &(_, u32)| {
                Some(population.composite(user)?.features.get(position as usize)?.declarations[0])
            };
            population.referrers.to(instance).iter().filter_map(feature).collect()
        })?;
        roles.sort_unstable();
        roles.dedup();
        let name = |role @ (entity, _)| {
            let entity = dictionary.entity(entity);
            format!("{}.{}.{}", entity.schema, entity.name, dictionary.declared(role).name).to_ascii_uppercase()
        };
        Ok(Operand::names(roles.into_iter().map(name)))
    }

    pub(super) fn is_a(&mut self, value: &Operand, name: Key) -> Run<bool> {
        match self.composite_of(value)? {
            Some(composite) => Ok(composite.type_names(&self.program.dictionary).keys.contains(&name)),
            None => Ok(self.names_of(value).any(|own| Key::of(own) == name)),
        }
    }

    fn type_of(&mut self, value: &Operand) -> Run {
        match self.composite_of(value)? {
            Some(composite) => Ok(composite.type_names(&self.program.dictionary).set.clone()),
            None => Ok(Operand::names(self.names_of(value).map(String::from))),
        }
    }

    /// The types of a value that is no instance.
    fn names_of(&mut self, value: &Operand) -> impl Iterator<Item = &str> {
        let dictionary = &self.program.dictionary;
        let defined = value.ty.map(|ty| {
            &*self
                .memory
                .type_names
                .entry(ty)
                .or_insert_with(|| dictionary.qualified_names(dictionary.chain(ty).map(Choice::Type).collect()))
        });
        let general: &[&str] = match &value.payload {
            Payload::Integer(_) => &["INTEGER", "REAL", "NUMBER"],
            Payload::Real(_) => &["REAL", "NUMBER"],
            Payload::Logical(Truth::Unknown) => &["LOGICAL"],
            Payload::Logical(_) => &["BOOLEAN", "LOGICAL"],
            Payload::Text(_) => &["STRING"],
            Payload::Bits(_) => &["BINARY"],
            Payload::Aggregate(of) => match of.grouping.unwrap_or(Grouping::List) {
                Grouping::Array => &["ARRAY"],
                Grouping::Bag => &["BAG"],
                Grouping::List => &["LIST"],
                Grouping::Set => &["SET", "BAG"],
            },
            _ => &[],
        };
        defined.into_iter().flatten().map(String::as_str).chain(general.iter().copied())
    }
}
