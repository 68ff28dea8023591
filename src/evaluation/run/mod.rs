//! Runs rules on all instances, in parallel.

mod types;

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::code::{Program, RuleKind, SchemaRule};
use super::dictionary::{EntityNo, TypeNo};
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
            let typed: Vec<_> = (0..composite.features.len())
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
        if self.is_exhausted(index) {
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
            Err(halt) => self.halt(index, instance, &halt, score),
        }
    }

    fn is_exhausted(&self, index: usize) -> bool {
        self.exhaustions[index].load(Relaxed) >= MOST_EXHAUSTIONS
    }

    fn halt(&self, index: usize, instance: Option<InstanceId>, halt: &Halt, score: &mut Score) {
        self.exhaustions[index].fetch_add(usize::from(matches!(halt, Halt::Steps)), Relaxed);
        score.halt(instance, halt);
    }

    fn rules_on_the_whole(&self) -> Scores {
        let one = |(index, rule): (usize, &&'a SchemaRule)| {
            let mut scores = Scores::default();
            match rule.kind {
                RuleKind::Global => self.judge(&mut self.machine(), index, None, &Operand::default(), &mut scores),
                RuleKind::Unique(entity) => drop(scores.insert(index, self.uniqueness(index, entity))),
                _ => {}
            }
            scores
        };
        self.rules.par_iter().enumerate().map(one).reduce(Scores::default, merged)
    }

    /// Each instance that repeats an earlier one's values breaks the rule.
    fn uniqueness(&self, index: usize, entity: EntityNo) -> Score {
        let rule = self.rules[index];
        let (mut machine, mut score, mut firsts) =
            (self.machine(), Score::default(), FxHashMap::<u64, Vec<InstanceId>>::default());
        let values = |machine: &mut Machine<'a>, instance| -> Run<Option<Operand>> {
            machine.begin(Payload::Instance(instance).into(), &rule.body.domains, STEPS);
            let values: Vec<_> =
                rule.conditions.iter().map(|attribute| machine.evaluate(attribute)).collect::<Run<_>>()?;
            Ok((!values.iter().any(Operand::is_missing)).then(|| Collection::new(None, values).into()))
        };
        for instance in self.population.extent(entity).into_iter().take_while(|_| !self.control.is_cancelled()) {
            if self.is_exhausted(index) {
                score.unchecked += 1;
                continue;
            }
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
                Err(halt) => self.halt(index, Some(instance), &halt, &mut score),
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
