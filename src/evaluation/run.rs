//! Runs rules on all instances, in parallel.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::code::{Program, RuleKind, SchemaRule};
use super::dictionary::{Choice, Dictionary, Domain, EntityNo, Ground, TypeNo};
use super::layout::Composite;
use super::machine::{Halt, MOST_DEPTH, Machine, Run};
use super::operand::{Collection, Operand, Payload, Truth};
use super::{Inspection, Population};
use crate::control::{Cancelled, Control};
use crate::step::InstanceId;

/// How many steps a rule may take on one instance. A global rule has some more for each instance of the file.
const STEPS: u64 = if cfg!(any(test, fuzzing)) { 100_000 } else { 20_000_000 };
const GLOBAL_STEPS_PER_INSTANCE: u64 = 200;
/// After so many instances on which a rule has run out of steps, it is tried on no more.
const MOST_EXHAUSTIONS: usize = 4;
const CHUNK: usize = 512;

/// Its threads have the stack for the deepest nesting, and typing never waits for them.
static POOL: LazyLock<Option<rayon::ThreadPool>> =
    LazyLock::new(|| rayon::ThreadPoolBuilder::new().stack_size(MOST_DEPTH << 15).build().ok());

/// What one rule found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Score {
    /// On how many instances or values it has a result.
    pub checked: usize,
    /// In id order, one for each instance.
    pub breaches: Vec<Breach>,
    /// On how many it has none, and the first of those with the cause.
    pub unchecked: usize,
    pub obstacle: Option<Breach>,
}

#[derive(Clone, Debug)]
pub(crate) struct Breach {
    /// None for a global rule.
    pub instance: Option<InstanceId>,
    /// The values that the rule met, in words.
    pub details: String,
}

/// By the position of the rule among those that are run.
type Scores = FxHashMap<usize, Score>;

struct Runner<'a> {
    program: &'a Program,
    population: &'a Population<'a>,
    inspection: &'a Inspection,
    control: &'a Control,
    rules: &'a [&'a SchemaRule],
    of_entities: FxHashMap<EntityNo, Vec<usize>>,
    of_types: FxHashMap<TypeNo, Vec<usize>>,
    exhaustions: Vec<AtomicUsize>,
}

/// One score for each rule, in their order.
pub(crate) fn run(
    program: &Program,
    population: &Population<'_>,
    inspection: &Inspection,
    rules: &[&SchemaRule],
    control: &Control,
) -> Result<Vec<Score>, Cancelled> {
    let (of_entities, of_types) = <_>::default();
    let exhaustions = rules.iter().map(|_| AtomicUsize::new(0)).collect();
    let mut runner = Runner { program, population, inspection, control, rules, of_entities, of_types, exhaustions };
    for (index, rule) in rules.iter().enumerate() {
        match rule.kind {
            RuleKind::Entity(entity) => runner.of_entities.entry(entity).or_default().push(index),
            RuleKind::Type(ty) => runner.of_types.entry(ty).or_default().push(index),
            RuleKind::Unique(_) | RuleKind::Global => {}
        }
    }
    let Some(pool) = POOL.as_ref() else {
        let obstacle = Some(Breach { instance: None, details: "no thread can be started".into() });
        return Ok(vec![Score { unchecked: 1, obstacle, ..Score::default() }; rules.len()]);
    };
    let (local, whole) = pool.install(|| rayon::join(|| runner.local_rules(), || runner.rules_on_the_whole()));
    let mut scores = merged(local, whole);
    let finished = |index| {
        let mut score = scores.remove(&index).unwrap_or_default();
        score.breaches.sort_by_key(|breach| breach.instance);
        score.breaches.dedup_by_key(|breach| breach.instance);
        score
    };
    if control.is_cancelled() { Err(Cancelled) } else { Ok((0..rules.len()).map(finished).collect()) }
}

fn merged(mut all: Scores, more: Scores) -> Scores {
    for (index, Score { checked, breaches, unchecked, obstacle }) in more {
        let score = all.entry(index).or_default();
        score.checked += checked;
        score.unchecked += unchecked;
        score.breaches.extend(breaches);
        score.obstacle = score.obstacle.take().into_iter().chain(obstacle).min_by_key(|one| one.instance);
    }
    all
}

impl Score {
    fn halt(&mut self, instance: Option<InstanceId>, halt: &Halt) {
        self.unchecked += 1;
        let details = || match halt {
            Halt::Steps | Halt::Cancelled => format!("it takes more than the limit of {STEPS} steps"),
            Halt::Depth => "its calls or values are nested deeper than the limit".into(),
            Halt::Fault(cause) => cause.to_string(),
        };
        self.obstacle.get_or_insert_with(|| Breach { instance, details: details() });
    }
}

impl<'a> Runner<'a> {
    fn machine(&self) -> Machine<'a> {
        Machine::new(self.program, self.population, &self.inspection.unreadable, self.control)
    }

    fn local_rules(&self) -> Scores {
        let of_cohort = |cohort: &'a super::population::Cohort<'a>| {
            let composite = cohort.composite.as_deref()?;
            let rules: Vec<usize> = composite
                .entities
                .iter()
                .filter_map(|entity| self.of_entities.get(entity))
                .flatten()
                .copied()
                .collect();
            let typed: Vec<_> = (0..composite.stored)
                .map(|at| (at, self.type_rules_in(composite, at)))
                .filter(|(_, rules)| !rules.is_empty())
                .collect();
            let of_chunk = |(mut machine, mut scores), instances: &[InstanceId]| {
                for instance in self.population.file.warmed(instances).take_while(|_| !self.control.is_cancelled()) {
                    let itself = Operand::from(Payload::Instance(instance));
                    rules
                        .iter()
                        .for_each(|&index| self.judge(&mut machine, index, Some(instance), &itself, &mut scores));
                    typed.iter().for_each(|(at, rules)| {
                        self.judge_attribute(&mut machine, (instance, composite, *at), rules, &mut scores)
                    });
                }
                (machine, scores)
            };
            let chunks = cohort.instances.par_chunks(CHUNK).filter(|_| !rules.is_empty() || !typed.is_empty());
            Some(
                chunks
                    .fold(|| (self.machine(), Scores::default()), of_chunk)
                    .map(|(_, scores)| scores)
                    .reduce(Scores::default, merged),
            )
        };
        self.population.cohorts.par_iter().filter_map(of_cohort).reduce(Scores::default, merged)
    }

    fn judge(
        &self,
        machine: &mut Machine<'a>,
        index: usize,
        instance: Option<InstanceId>,
        itself: &Operand,
        scores: &mut Scores,
    ) {
        let (rule, score) = (self.rules[index], scores.entry(index).or_default());
        if self.exhaustions[index].load(Relaxed) >= MOST_EXHAUSTIONS {
            score.unchecked += 1;
            return;
        }
        let more =
            if instance.is_none() { GLOBAL_STEPS_PER_INSTANCE * self.population.file.all().len() as u64 } else { 0 };
        machine.begin(itself.clone(), &rule.body.domains, STEPS + more);
        match machine.execute(&rule.body.statements).and_then(|_| machine.truth(&rule.conditions[0])) {
            Ok(truth) => {
                score.checked += 1;
                score
                    .breaches
                    .extend((truth == Truth::False).then(|| Breach { instance, details: witnessed(machine, rule) }));
            }
            Err(halt) => {
                self.exhaustions[index].fetch_add(usize::from(matches!(*halt, Halt::Steps)), Relaxed);
                score.halt(instance, &halt);
            }
        }
    }

    /// The rules of all types that an attribute's value or its members may have.
    fn type_rules_in(&self, composite: &Composite, position: usize) -> Vec<usize> {
        let dictionary = &self.program.dictionary;
        let attribute = dictionary.declared(composite.features[position].effective);
        let is_stored =
            matches!(attribute.source, super::dictionary::Provision::Explicit { .. }) && !self.of_types.is_empty();
        let types = if is_stored { types_within(dictionary, &attribute.domain) } else { Vec::new() };
        types.iter().filter_map(|ty| self.of_types.get(ty)).flatten().copied().collect()
    }

    fn judge_attribute(
        &self,
        machine: &mut Machine<'a>,
        (instance, composite, at): (InstanceId, &Composite, usize),
        rules: &[usize],
        scores: &mut Scores,
    ) {
        machine.begin(Operand::default(), &[], u64::MAX);
        match machine.feature(&Payload::Instance(instance).into(), composite, at) {
            Ok(value) => {
                let domain = &self.program.dictionary.declared(composite.features[at].effective).domain;
                self.judge_value(machine, instance, &value, domain, scores);
            }
            Err(halt) => rules.iter().for_each(|&index| scores.entry(index).or_default().halt(Some(instance), &halt)),
        }
    }

    fn judge_value(
        &self,
        machine: &mut Machine<'a>,
        instance: InstanceId,
        value: &Operand,
        domain: &Domain,
        scores: &mut Scores,
    ) {
        let dictionary = &self.program.dictionary;
        let declared = if let Domain::Named(Choice::Type(ty)) = domain { Some(*ty) } else { None };
        // A value in a select has its own type as well.
        let own = value.ty.filter(|_| matches!(dictionary.ground(domain), Ground::Select(_)));
        let types = declared.into_iter().chain(own).filter(|_| !value.is_missing()).flat_map(|ty| dictionary.chain(ty));
        for &index in types.filter_map(|ty| self.of_types.get(&ty)).flatten() {
            self.judge(machine, index, Some(instance), value, scores);
        }
        let ground = own.map_or_else(|| dictionary.ground(domain), |ty| dictionary.ground_of(ty));
        if let (Ground::Aggregate(of), Payload::Aggregate(collection)) = (ground, &value.payload) {
            collection
                .members
                .iter()
                .for_each(|member| self.judge_value(machine, instance, member, &of.member, scores));
        }
    }

    fn rules_on_the_whole(&self) -> Scores {
        let one = |(index, rule): (usize, &&'a SchemaRule)| {
            let mut scores = Scores::default();
            match rule.kind {
                RuleKind::Global => self.judge(&mut self.machine(), index, None, &Operand::default(), &mut scores),
                RuleKind::Unique(entity) => drop(scores.insert(index, self.uniqueness(rule, entity))),
                _ => {}
            }
            scores
        };
        self.rules.par_iter().enumerate().map(one).reduce(Scores::default, merged)
    }

    /// Each instance that repeats an earlier one's values breaks the rule.
    fn uniqueness(&self, rule: &'a SchemaRule, entity: EntityNo) -> Score {
        let (mut machine, mut score, mut firsts) =
            (self.machine(), Score::default(), FxHashMap::<u64, Vec<InstanceId>>::default());
        let values = |machine: &mut Machine<'a>, instance| -> Run<Option<Operand>> {
            machine.begin(Payload::Instance(instance).into(), &rule.body.domains, STEPS);
            let values: Vec<_> =
                rule.conditions.iter().map(|attribute| machine.evaluate(attribute)).collect::<Run<_>>()?;
            Ok((!values.iter().any(Operand::is_missing)).then(|| Collection::new(None, values).into()))
        };
        for instance in self.population.extent(entity).into_iter().take_while(|_| !self.control.is_cancelled()) {
            let mut repeated = || -> Run<Option<InstanceId>> {
                let Some(own) = values(&mut machine, instance)? else { return Ok(None) };
                let alike = firsts.entry(machine.digest(&own)?).or_default();
                for &first in alike.iter() {
                    let other = values(&mut machine, first)?.unwrap_or_default();
                    if machine.is_same(&own, &other)? {
                        return Ok(Some(first));
                    }
                }
                alike.push(instance);
                Ok(None)
            };
            match repeated() {
                Ok(first) => {
                    let details =
                        |first| format!("{}, as in {}", witnessed(&mut machine, rule), self.population.called(first));
                    score
                        .breaches
                        .extend(first.map(details).map(|details| Breach { instance: Some(instance), details }));
                    score.checked += 1;
                }
                Err(halt) => score.halt(Some(instance), &halt),
            }
        }
        score
    }
}

/// "a is 1 and b is ?"
fn witnessed<'a>(machine: &mut Machine<'a>, rule: &'a SchemaRule) -> String {
    let values = rule.witnesses.iter().map_while(|(text, code)| {
        machine.evaluate(code).ok().map(|value| format!("{text} is {}", machine.show(&value)))
    });
    crate::text::words::list(values.collect::<Vec<_>>(), "and", usize::MAX)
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
            pending.extend(dictionary.chain(ty).nth(1));
            match dictionary.ground_of(ty) {
                Ground::Select(select) => {
                    let options = &dictionary.options(select).types;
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
