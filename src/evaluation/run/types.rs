//! The rules of defined types, which hold for each value of theirs wherever it stands.

use smallvec::SmallVec;

use super::{Runner, STEPS, Scores};
use crate::evaluation::dictionary::{Choice, Dictionary, Domain, Ground, Provision, TypeNo};
use crate::evaluation::layout::Composite;
use crate::evaluation::machine::Machine;
use crate::evaluation::operand::{Operand, Payload};
use crate::step::InstanceId;

impl<'a> Runner<'a> {
    /// The rules of all types that an attribute's value or its members may have.
    pub(super) fn type_rules_in(&self, composite: &Composite, position: usize) -> Vec<usize> {
        let dictionary = &self.program.dictionary;
        let declarations = composite.features[position].declarations.iter().filter(|_| !self.of_types.is_empty());
        let mut types =
            Vec::from_iter(declarations.flat_map(|&one| types_within(dictionary, &dictionary.declared(one).domain)));
        types.sort_unstable();
        types.dedup();
        types.iter().filter_map(|ty| self.of_types.get(ty)).flatten().copied().collect()
    }

    pub(super) fn judge_attribute(
        &self,
        machine: &mut Machine<'a>,
        (instance, composite, at): (InstanceId, &Composite, usize),
        rules: &[usize],
        scores: &mut Scores,
    ) {
        let (dictionary, feature) = (&self.program.dictionary, &composite.features[at]);
        let is_stored = matches!(dictionary.declared(feature.effective).source, Provision::Explicit { .. });
        if !is_stored && rules.iter().all(|&index| self.is_exhausted(index)) {
            return rules.iter().for_each(|&index| scores.entry(index).or_default().unchecked += 1);
        }
        machine.begin(Operand::default(), &[], if is_stored { u64::MAX } else { STEPS });
        match machine.feature(&Payload::Instance(instance).into(), composite, at) {
            Ok(value) => {
                let domains = SmallVec::<[_; 2]>::from_iter(
                    feature.declarations.iter().map(|&one| &dictionary.declared(one).domain),
                );
                self.judge_value(machine, instance, &value, &domains, scores);
            }
            Err(halt) => rules
                .iter()
                .for_each(|&index| self.halt(index, Some(instance), &halt, scores.entry(index).or_default())),
        }
    }

    /// Whether a select has a place for a value.
    fn admits(&self, select: TypeNo, value: &Operand) -> bool {
        let dictionary = &self.program.dictionary;
        let Ground::Select(select) = dictionary.ground_of(select) else { return false };
        let (options, mut types) =
            (dictionary.options(select), value.ty.into_iter().flat_map(|ty| dictionary.chain(ty)));
        let is_one = |composite: &Composite| options.entities.iter().any(|&entity| composite.is(entity));
        match &value.payload {
            Payload::Instance(instance) => self.population.composite(*instance).is_some_and(|all| is_one(all)),
            Payload::Built(built) => is_one(&built.composite),
            _ => types.any(|ty| options.types.contains(&ty)),
        }
    }

    fn judge_value(
        &self,
        machine: &mut Machine<'a>,
        instance: InstanceId,
        value: &Operand,
        domains: &[&Domain],
        scores: &mut Scores,
    ) {
        let dictionary = &self.program.dictionary;
        let (mut types, mut members) = (SmallVec::<[TypeNo; 8]>::new(), SmallVec::<[&Domain; 2]>::new());
        for &domain in domains.iter().filter(|_| !value.is_missing()) {
            let mut ground = dictionary.ground(domain);
            if let Domain::Named(Choice::Type(ty)) = domain {
                types.extend(dictionary.governing(*ty));
            }
            // A value in a select has its own type as well, and that of each select in between.
            if let Ground::Select(select) = ground {
                let between = dictionary.options(select).selects.iter().copied();
                let has_rules = |&one: &TypeNo| dictionary.governing(one).any(|ty| self.of_types.contains_key(&ty));
                let all = between.filter(has_rules).filter(|&one| self.admits(one, value)).chain(value.ty);
                types.extend(all.flat_map(|ty| dictionary.governing(ty)));
                ground = value.ty.map_or(ground, |ty| dictionary.ground_of(ty));
            }
            if let Ground::Aggregate(of) = ground {
                members.push(&of.member);
            }
        }
        types.sort_unstable();
        types.dedup();
        for &index in types.iter().filter_map(|ty| self.of_types.get(ty)).flatten() {
            self.judge(machine, index, Some(instance), value, scores);
        }
        if let (Payload::Aggregate(collection), [_, ..]) = (&value.payload, &members[..]) {
            collection.members.iter().for_each(|member| self.judge_value(machine, instance, member, &members, scores));
        }
    }
}

/// The defined types that a value of a domain, or any member of it, may have.
fn types_within(dictionary: &Dictionary, domain: &Domain) -> Vec<TypeNo> {
    let innermost = |mut domain: &Domain| loop {
        match domain {
            Domain::Aggregate(of) => domain = &of.member,
            Domain::Named(Choice::Type(ty)) => return Some(*ty),
            _ => return None,
        }
    };
    let (mut pending, mut seen) = (Vec::from_iter(innermost(domain)), rustc_hash::FxHashSet::default());
    while let Some(ty) = pending.pop() {
        if seen.insert(ty) {
            pending.extend(dictionary.governing(ty));
            match dictionary.ground_of(ty) {
                Ground::Select(select) => {
                    let options = &dictionary.options(select).types;
                    pending.extend(&dictionary.options(select).selects);
                    // A value may also be written with a type that is defined as one of them.
                    let narrower =
                        options.iter().filter_map(|&one| dictionary.holders.get(&Choice::Type(one))).flatten();
                    pending.extend(
                        options
                            .iter()
                            .chain(narrower.filter(|&&one| !matches!(dictionary.ground_of(one), Ground::Select(_)))),
                    );
                }
                Ground::Aggregate(of) => pending.extend(innermost(&of.member)),
                _ => {}
            }
        }
    }
    seen.into_iter().collect()
}
