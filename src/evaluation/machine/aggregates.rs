//! Building aggregates, their operators, and fitting a value to a declared type.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::equality::Equality;
use super::{Machine, Run, fault};
use crate::evaluation::code::{Expr, Operator};
use crate::evaluation::dictionary::{AggregateDomain, Choice, Domain, Extreme, Ground, Grouping, Simple};
use crate::evaluation::operand::{Collection, Operand, Payload, Truth};

/// Among fewer members, a search is quicker than a table.
const FEW: usize = 12;

/// The positions of members, by their digest.
type Lookup = FxHashMap<u64, SmallVec<[usize; 1]>>;

impl<'a> Machine<'a> {
    pub(super) fn initialize(&mut self, parts: &'a [(Expr, Option<Expr>)]) -> Run {
        let mut members = Vec::with_capacity(parts.len());
        for (member, count) in parts {
            let member = self.evaluate(member)?;
            let Some(count) = count.as_ref().map_or(Ok(Some(1)), |count| self.integer(count))? else {
                return Ok(Operand::default());
            };
            let count = usize::try_from(count).or_else(|_| fault("a member is repeated less than no times"))?;
            // Memory is dearer than time.
            self.spend(count.saturating_mul(4))?;
            members.extend(std::iter::repeat_n(member, count));
        }
        Self::shallow(Collection::new(None, members).into())
    }

    /// The value as a variable or an attribute of a type holds it.
    pub(super) fn conform(&mut self, mut value: Operand, domain: &'a Domain) -> Run {
        match (self.program.dictionary.ground(domain), &mut value.payload) {
            (Ground::Any | Ground::Select(_) | Ground::Entity(_), _) | (_, Payload::Missing) => return Ok(value),
            (Ground::Aggregate(of), Payload::Aggregate(collection)) => {
                self.nested(|machine| machine.regroup(collection, of))?
            }
            (Ground::Simple(Simple::Real, _), &mut Payload::Integer(number)) => {
                value.payload = Payload::Real(number as f64)
            }
            _ => {}
        }
        if let (Domain::Named(Choice::Type(ty)), None) = (domain, value.ty) {
            value.ty = Some(*ty);
        }
        Ok(value)
    }

    fn regroup(&mut self, collection: &mut Arc<Collection>, of: &'a AggregateDomain) -> Run<()> {
        let Some(grouping) = of.grouping else { return Ok(()) };
        let is_array = grouping == Grouping::Array;
        let mut bounds = collection.bounds;
        for (bound, declared) in bounds.iter_mut().zip(&of.bounds) {
            match declared {
                Extreme::Fixed(fixed) => *bound = Some(*fixed),
                Extreme::Computed(code) if is_array => *bound = self.integer(code)?,
                _ => {}
            }
        }
        // Only an array's bounds change what its members are called, so only they are worth a copy.
        if collection.grouping == Some(grouping) && (!is_array || collection.bounds == bounds) {
            return Ok(());
        }
        let own = self.own(collection)?;
        let mut members = std::mem::take(&mut own.members);
        own.is_nested = matches!(self.program.dictionary.ground(&of.member), Ground::Aggregate(_));
        if own.is_nested || matches!(of.member, Domain::Named(Choice::Type(_))) {
            members = members.into_iter().map(|member| self.conform(member, &of.member)).collect::<Run<_>>()?;
        }
        members.retain(|member| is_array || !member.is_missing());
        (own.grouping, own.bounds) = (Some(grouping), bounds);
        own.members = if grouping == Grouping::Set { self.distinct(members)? } else { members };
        Ok(())
    }

    /// Copies it if another variable has it too.
    pub(super) fn own<'c>(&mut self, collection: &'c mut Arc<Collection>) -> Run<&'c mut Collection> {
        self.spend(if Arc::strong_count(collection) > 1 { collection.members.len() } else { 0 })?;
        Ok(Arc::make_mut(collection))
    }

    pub(super) fn combine_aggregates(&mut self, left: Operand, operator: Operator, right: Operand) -> Run {
        let (mut result, other, is_reversed) = match (left.payload, right.payload) {
            (Payload::Aggregate(first), payload) => (first, Operand { payload, ty: right.ty }, false),
            (payload, Payload::Aggregate(second)) if operator == Operator::Add => {
                (second, Operand { payload, ty: left.ty }, true)
            }
            _ => return fault("an aggregate is calculated with"),
        };
        let is_nested = result.is_nested
            || result.members.first().is_some_and(|first| matches!(first.payload, Payload::Aggregate(_)));
        let (others, grouping) = match &other.payload {
            // To a list of lists, a flat list is one member.
            Payload::Aggregate(of)
                if !is_nested
                    || of.members.first().is_none_or(|first| matches!(first.payload, Payload::Aggregate(_))) =>
            {
                (&of.members[..], of.grouping)
            }
            _ => (std::slice::from_ref(&other), None),
        };
        let own = self.own(&mut result)?;
        self.spend(others.len())?;
        let is_set = own.grouping.or(grouping) == Some(Grouping::Set)
            || (operator == Operator::Multiply && grouping == Some(Grouping::Set));
        let was_set = own.grouping == Some(Grouping::Set);
        (own.grouping, own.bounds) = (if is_set { Some(Grouping::Set) } else { own.grouping.or(grouping) }, [None; 2]);
        own.depth = own.depth.max(crate::evaluation::operand::depth_over(others));
        let mut members = std::mem::take(&mut own.members);
        own.members = match (operator, others) {
            (Operator::Add, [only]) if was_set => {
                if self.contains(&members, only, &mut Equality::Instance)? != Truth::True {
                    members.push(only.clone());
                }
                members
            }
            (Operator::Add, _) => {
                let at = if is_reversed { self.spend(members.len() / 8).map(|()| 0)? } else { members.len() };
                members.splice(at..at, others.iter().cloned());
                if is_set { self.distinct(members)? } else { members }
            }
            (Operator::Subtract, _) => self.without(members, others)?,
            (Operator::Multiply, _) => self.partition(members, others)?.0,
            _ => return fault("an aggregate is calculated with"),
        };
        Self::shallow(Payload::Aggregate(result).into())
    }

    /// Each of `others` takes one of the members away.
    pub(super) fn without(&mut self, members: Vec<Operand>, others: &[Operand]) -> Run<Vec<Operand>> {
        self.partition(members, others).map(|(_, unpaired)| unpaired)
    }

    /// The members that can be paired with one of `others`, and the rest.
    fn partition(&mut self, members: Vec<Operand>, others: &[Operand]) -> Run<(Vec<Operand>, Vec<Operand>)> {
        let (mut lookup, is_few) = (Lookup::default(), members.len().min(others.len()) <= FEW / 4);
        for (at, other) in others.iter().enumerate() {
            lookup.entry(if is_few { self.spend(1).map(|()| 0)? } else { self.digest(other)? }).or_default().push(at);
        }
        self.spend(members.len())?;
        let (mut paired, mut unpaired) = (Vec::new(), Vec::new());
        for member in members {
            let candidates = lookup.entry(if is_few { 0 } else { self.digest(&member)? }).or_default();
            match self.best_match(candidates.iter().map(|&at| &others[at]), &member, &mut Equality::Instance)? {
                (Truth::True, Some(at)) => {
                    candidates.swap_remove(at);
                    paired.push(member);
                }
                _ => unpaired.push(member),
            }
        }
        Ok((paired, unpaired))
    }

    pub(super) fn distinct(&mut self, members: Vec<Operand>) -> Run<Vec<Operand>> {
        let (mut kept, mut lookup, is_few) =
            (Vec::with_capacity(members.len()), Lookup::default(), members.len() <= FEW);
        for member in members {
            let alike = lookup.entry(if is_few { 0 } else { self.digest(&member)? }).or_default();
            if self.best_match(alike.iter().map(|&at| &kept[at]), &member, &mut Equality::Instance)?.0 != Truth::True {
                alike.push(kept.len());
                kept.push(member);
            }
        }
        Ok(kept)
    }
}
