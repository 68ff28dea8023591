//! Comparisons: order, value equality and instance equality.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Machine, Run, fault};
use crate::evaluation::code::Comparator;
use crate::evaluation::dictionary::Ground;
use crate::evaluation::operand::{Collection, Operand, Payload, Truth};
use crate::step::InstanceId;

/// How two instances are compared.
pub(super) enum Equality {
    Instance,
    /// With the pairs that are being compared, which count as equal if they are met again.
    Value(Vec<[InstanceId; 2]>),
}

impl Machine<'_> {
    pub(super) fn compare(&mut self, left: &Operand, comparator: Comparator, right: &Operand) -> Run<Truth> {
        if left.is_missing() || right.is_missing() {
            return Ok(Truth::Unknown);
        }
        let order = match (comparator, &left.payload, &right.payload) {
            (Comparator::Equal, ..) => return self.equal(left, right, &mut Equality::Value(Vec::new())),
            (Comparator::Unequal, ..) => return Ok(!self.equal(left, right, &mut Equality::Value(Vec::new()))?),
            (Comparator::Same, ..) => return self.equal(left, right, &mut Equality::Instance),
            (Comparator::NotSame, ..) => return Ok(!self.equal(left, right, &mut Equality::Instance)?),
            (Comparator::In, _, Payload::Aggregate(of)) => {
                return self.contains(&of.members, left, &mut Equality::Instance);
            }
            (Comparator::In, ..) => return fault("IN has no aggregate to look in"),
            (Comparator::Like, Payload::Text(text), Payload::Text(pattern)) => {
                return self.is_like(text, pattern).map(Truth::from);
            }
            (Comparator::Like, ..) => return fault("LIKE needs two strings"),
            (Comparator::AtMost, Payload::Aggregate(part), Payload::Aggregate(whole))
            | (Comparator::AtLeast, Payload::Aggregate(whole), Payload::Aggregate(part)) => {
                return Ok(self.without(part.members.clone(), &whole.members)?.is_empty().into());
            }
            _ => self.order(left, right)?,
        };
        Ok(Truth::from(match comparator {
            Comparator::Less => order.is_lt(),
            Comparator::AtMost => order.is_le(),
            Comparator::Greater => order.is_gt(),
            _ => order.is_ge(),
        }))
    }

    fn order(&mut self, left: &Operand, right: &Operand) -> Run<Ordering> {
        let order = match (&left.payload, &right.payload) {
            (Payload::Integer(a), Payload::Integer(b)) => Some(a.cmp(b)),
            (Payload::Logical(a), Payload::Logical(b)) => Some(a.cmp(b)),
            (Payload::Text(a), Payload::Text(b)) | (Payload::Bits(a), Payload::Bits(b)) => {
                self.spend(a.len().min(b.len()) / 64)?;
                Some(a.cmp(b))
            }
            (Payload::Item(a), Payload::Item(b)) => {
                match left.ty.or(right.ty).map(|ty| self.program.dictionary.ground_of(ty)) {
                    Some(Ground::Enumeration(items)) => {
                        let [a, b] = [a, b].map(|key| items.iter().position(|(known, _)| known == key));
                        a.zip(b).map(|(a, b)| a.cmp(&b))
                    }
                    _ => None,
                }
            }
            _ => left.number().zip(right.number()).and_then(|(a, b)| a.partial_cmp(&b)),
        };
        order.map_or_else(|| fault("values that have no order are compared"), Ok)
    }

    /// Values of different kinds, as a select may hold, are unequal.
    pub(super) fn equal(&mut self, left: &Operand, right: &Operand, how: &mut Equality) -> Run<Truth> {
        self.spend(1)?;
        Ok(Truth::from(match (&left.payload, &right.payload) {
            (Payload::Missing, _) | (_, Payload::Missing) => return Ok(Truth::Unknown),
            (Payload::Instance(a), Payload::Instance(b)) if a == b => true,
            (Payload::Built(a), Payload::Built(b)) if Arc::ptr_eq(a, b) => true,
            (Payload::Instance(_) | Payload::Built(_), Payload::Instance(_) | Payload::Built(_)) => match how {
                Equality::Instance => false,
                Equality::Value(_) => return self.nested(|machine| machine.equal_instances(left, right, how)),
            },
            (Payload::Aggregate(a), Payload::Aggregate(b)) => {
                return self.nested(|machine| machine.equal_members(a, b, how));
            }
            (Payload::Item(a), Payload::Item(b)) => a == b,
            (Payload::Logical(a), Payload::Logical(b)) => a == b,
            (Payload::Integer(a), Payload::Integer(b)) => a == b,
            (Payload::Text(a), Payload::Text(b)) | (Payload::Bits(a), Payload::Bits(b)) => {
                a.len() == b.len() && self.order(left, right)?.is_eq()
            }
            _ => left.number().is_some_and(|number| right.number() == Some(number)),
        }))
    }

    fn equal_instances(&mut self, left: &Operand, right: &Operand, how: &mut Equality) -> Run<Truth> {
        let (Some(a), Some(b)) = (self.composite_of(left)?, self.composite_of(right)?) else { return Ok(Truth::False) };
        if a.entities.len() != b.entities.len() || !a.entities.iter().all(|&entity| b.is(entity)) {
            return Ok(Truth::False);
        }
        let mut known = 0;
        if let (Equality::Value(open), &Payload::Instance(one), &Payload::Instance(other)) =
            (&mut *how, &left.payload, &right.payload)
        {
            self.spend(open.len())?;
            if open.contains(&[one, other]) {
                return Ok(Truth::True);
            }
            open.push([one, other]);
            known = open.len();
        }
        let mut truth = Truth::True;
        for (position, feature) in a.features[..a.stored].iter().enumerate() {
            let (own, other) =
                (self.feature(left, a, position)?, self.attribute(right, (Some(feature.root.0), feature.root.1))?);
            // An optional attribute that both lack tells them no more apart than one that they share.
            if truth != Truth::False && !(own.is_missing() && other.is_missing()) {
                truth = truth.min(self.equal(&own, &other, how)?);
            }
        }
        if let (Equality::Value(open), 1..) = (how, known) {
            open.truncate(known - 1);
        }
        Ok(truth)
    }

    fn equal_members(&mut self, a: &Collection, b: &Collection, how: &mut Equality) -> Run<Truth> {
        let mut truth = Truth::from(a.members.len() == b.members.len());
        let mut unpaired = if a.is_ordered() && b.is_ordered() || truth == Truth::False {
            Vec::new()
        } else {
            Vec::from_iter(&b.members)
        };
        for (own, counterpart) in a.members.iter().zip(&b.members) {
            truth = truth.min(match truth {
                Truth::False => break,
                _ if a.is_ordered() && b.is_ordered() => self.equal(own, counterpart, how)?,
                _ => {
                    let (best, at) = self.best_match(unpaired.iter().copied(), own, how)?;
                    at.into_iter().for_each(|at| _ = unpaired.swap_remove(at));
                    best
                }
            });
        }
        Ok(truth)
    }

    pub(super) fn contains(&mut self, members: &[Operand], value: &Operand, how: &mut Equality) -> Run<Truth> {
        self.best_match(members.iter(), value, how).map(|(truth, _)| truth)
    }

    /// With the position of the first equal member, else of one that may be equal.
    pub(super) fn best_match<'m>(
        &mut self,
        members: impl Iterator<Item = &'m Operand>,
        value: &Operand,
        how: &mut Equality,
    ) -> Run<(Truth, Option<usize>)> {
        let mut best = (Truth::False, None);
        for (at, member) in members.enumerate() {
            match self.equal(member, value, how)? {
                Truth::True => return Ok((Truth::True, Some(at))),
                Truth::Unknown => best = (Truth::Unknown, Some(at)),
                Truth::False => {}
            }
        }
        Ok(best)
    }

    /// For values of one attribute. In a select, a length of 1 is not a mass of 1.
    pub fn is_same(&mut self, left: &Operand, right: &Operand) -> Run<bool> {
        let root = |value: &Operand| self.program.dictionary.chain(value.ty?).last();
        let is_other_type = |a, b| root(a).zip(root(b)).is_some_and(|(a, b)| a != b);
        if let (Payload::Aggregate(a), Payload::Aggregate(b)) = (&left.payload, &right.payload)
            && a.is_ordered()
            && a.members.iter().zip(&b.members).any(|(a, b)| is_other_type(a, b))
        {
            return Ok(false);
        }
        Ok(self.equal(left, right, &mut Equality::Instance)? == Truth::True)
    }

    /// Equal for values that are the same.
    pub fn digest(&mut self, value: &Operand) -> Run<u64> {
        self.spend(1)?;
        Ok(match &value.payload {
            Payload::Text(text) | Payload::Bits(text) => {
                self.spend(text.len() / 64).map(|()| FxBuildHasher.hash_one(text))?
            }
            Payload::Item(key) => FxBuildHasher.hash_one(key),
            Payload::Instance(instance) => FxBuildHasher.hash_one(instance),
            Payload::Built(built) => FxBuildHasher.hash_one(Arc::as_ptr(built)),
            Payload::Aggregate(of) => {
                of.members.iter().try_fold(0_u64, |sum, one| Run::Ok(sum.wrapping_add(self.digest(one)?)))?
            }
            _ => FxBuildHasher.hash_one(value.number().map(|number| (number + 0.0).to_bits())),
        })
    }
}
