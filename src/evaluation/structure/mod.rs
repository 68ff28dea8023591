//! Whether each instance has the form that its entities declare. No rule is run.

mod values;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::{AttributeType, Dictionary, Ground, Grouping, Provision};
use super::layout::Composite;
use super::referrers::{CHUNK, for_each_value};
use super::{Population, Referrers, header};
use crate::step::{File, InstanceId, Value};
use crate::text::{Severity, words};
use values::Mismatch;

/// One way in which instances break the structure, however many do.
#[derive(Clone, Debug)]
pub(crate) struct Defect {
    pub code: &'static str,
    /// About the first instance, and with the number of others.
    pub message: String,
    pub severity: Severity,
    pub instance: Option<InstanceId>,
    /// Of the attribute, if it is about one.
    pub position: Option<usize>,
    pub line: usize,
}

#[derive(Default)]
pub(crate) struct Inspection {
    /// In the order of their lines.
    pub defects: Vec<Defect>,
    /// Sorted. No value of theirs can be trusted to stand under the right name.
    pub(super) unreadable: Vec<InstanceId>,
}

/// A code, the attribute's position if it is about one, and what tells such faults apart.
type Habit = (&'static str, Option<usize>, u64);

/// For each habit within a cohort: how many instances have it, the first, and what is said of that one.
#[derive(Default)]
struct Habits(FxHashMap<Habit, (usize, InstanceId, String)>, Vec<InstanceId>);

impl Habits {
    fn note(&mut self, habit: Habit, instance: InstanceId, words: impl FnOnce() -> String) {
        self.0.entry(habit).or_insert_with(|| (0, instance, words())).0 += 1;
    }

    /// `later` is about later instances.
    fn then(mut self, later: Self) -> Self {
        for (habit, (count, instance, words)) in later.0 {
            self.0.entry(habit).or_insert((0, instance, words)).0 += count;
        }
        self.1.extend(later.1);
        self
    }
}

/// Where no rules follow, only the references that an inverse attribute limits are gathered.
pub(crate) fn inspect_alone(dictionary: &Dictionary, file: &File) -> Inspection {
    let none = Referrers::among(file, &[]);
    let population = Population::new(dictionary, file, &none);
    let attributes = dictionary.entities.iter().flat_map(|entity| &entity.attributes);
    let counted = attributes.filter(|attribute| Census::of(&population, attribute).is_some());
    let users =
        counted.filter_map(|one| if let Provision::Inverse(entity, _) = one.source { Some(entity) } else { None });
    let mut sources =
        Vec::from_iter(FxHashSet::from_iter(users).into_iter().flat_map(|entity| population.extent(entity)));
    sources.sort_unstable();
    sources.dedup();
    inspect(&Population::new(dictionary, file, &Referrers::among(file, &sources)))
}

pub(crate) fn inspect(population: &Population<'_>) -> Inspection {
    let file = population.file;
    let of_cohort = |cohort: &super::population::Cohort<'_>| {
        let of_chunk = |instances: &[InstanceId]| {
            let mut habits = Habits::default();
            match &cohort.composite {
                Some(composite) => inspect_all(population, composite, instances, &mut habits),
                None => instances
                    .iter()
                    .for_each(|&one| habits.note(("unknown-model-class", None, 0), one, || unknown(population, one))),
            }
            habits
        };
        cohort.instances.par_chunks(CHUNK).map(of_chunk).reduce(Habits::default, Habits::then)
    };
    let mut all: Vec<_> = population.cohorts.par_iter().map(of_cohort).collect();
    let mut repeats = Habits::default();
    file.duplicates()
        .iter()
        .for_each(|&one| repeats.note(("duplicate-instance-id", None, 0), one, || "repeats an id".into()));
    all.push(repeats);
    let in_header = header::faults(file).map(|(line, message)| Defect {
        code: "model-header",
        message,
        severity: Severity::Warning,
        instance: None,
        position: None,
        line,
    });
    let mut inspection = Inspection { defects: in_header.collect(), unreadable: Vec::new() };
    for Habits(habits, unreadable) in all {
        inspection.unreadable.extend(unreadable);
        inspection.defects.extend(habits.into_iter().map(|((code, position, _), (count, instance, words))| {
            let others = if count > 1 {
                format!(" (also in {})", words::count(count - 1, "other instance"))
            } else {
                String::new()
            };
            Defect {
                code,
                message: format!("{} {words}{others}", population.called(instance)),
                severity: Severity::Error,
                instance: Some(instance),
                position,
                line: file.line(instance),
            }
        }));
    }
    inspection.unreadable.sort_unstable();
    inspection.defects.sort_by(|a, b| (a.line, &a.message).cmp(&(b.line, &b.message)));
    inspection
}

/// For each defect of one instance: the attribute or else the code, the words for it, and where too many refer to it, those.
pub(crate) fn inspect_one(population: &Population<'_>, instance: InstanceId) -> Vec<(String, String, Vec<InstanceId>)> {
    let (Some(composite), mut habits) = (population.composite(instance), Habits::default()) else { return Vec::new() };
    inspect_all(population, composite, &[instance], &mut habits);
    let defect = |((code, position, _), (.., words)): (Habit, (usize, InstanceId, String))| {
        let attribute = position.map(|at| population.dictionary.declared(composite.features[at].effective));
        let users = match attribute.map(|attribute| &attribute.source) {
            Some(&Provision::Inverse(entity, root)) => population.users(instance, entity, root).collect(),
            _ => Vec::new(),
        };
        (attribute.map_or(code, |attribute| &attribute.name).to_owned(), words, users)
    };
    let mut defects = Vec::from_iter(habits.0.into_iter().map(defect));
    defects.sort();
    defects
}

fn unknown(population: &Population<'_>, instance: InstanceId) -> String {
    let (dictionary, file) = (population.dictionary, population.file);
    let leaves = file.leaves(instance).filter(|_| population.is_complex(instance)).unwrap_or_default();
    let leaf = leaves.iter().map(|leaf| leaf.name).find(|name| dictionary.entity_named(name).is_none());
    let names =
        dictionary.entities.iter().map(|entity| &entity.name).filter(|name| dictionary.entity_named(name).is_some());
    let hint = words::did_you_mean(words::closest(leaf.unwrap_or(file.keyword_name(file.keyword(instance))), names));
    match leaf {
        Some(name) => format!("has the part {name}, which is no entity of {}{hint}", dictionary.name),
        None => format!("is of no entity that {} has{hint}", dictionary.name),
    }
}

fn inspect_all(population: &Population<'_>, composite: &Composite, instances: &[InstanceId], habits: &mut Habits) {
    let dictionary = population.dictionary;
    let objections = composite.objections(dictionary);
    let counted = composite.features.iter().enumerate().skip(composite.stored);
    let counted: Vec<_> = counted
        .filter_map(|(at, feature)| Some((at, Census::of(population, dictionary.declared(feature.effective))?)))
        .collect();
    let mut mismatches = Vec::new();
    for instance in population.file.warmed(instances) {
        (0..)
            .zip(&objections)
            .for_each(|(which, (code, words))| habits.note((code, None, which), instance, || words.clone()));
        let (mut count, mut is_malformed) = (0, false);
        mismatches.clear();
        for_each_value(population.file, instance, |position, value| {
            count += 1;
            is_malformed |= matches!(value, Value::Malformed);
            mismatches.extend(
                values::of_attribute(population, composite, position, value).err().map(|found| (position, found)),
            );
        });
        if let Some((code, words)) = miscount(population, composite, instance, count, is_malformed) {
            habits.note((code, None, count as u64), instance, || words);
            habits.1.push(instance);
        } else {
            for (position, mismatch) in &mismatches {
                let attribute = dictionary.declared(composite.features[*position].effective);
                habits.note((mismatch.code(), Some(*position), mismatch.variety()), instance, || {
                    Mismatch::words(mismatch, population, attribute)
                });
            }
        }
        for (position, census) in &counted {
            if let Some(count) = census.wrong_count(population, instance) {
                habits.note(("inverse-count", Some(*position), u64::from(count == 0)), instance, || {
                    census.words(population, count)
                });
            }
        }
    }
}

/// Why its values cannot be paired with its attributes.
fn miscount(
    population: &Population<'_>,
    composite: &Composite,
    instance: InstanceId,
    count: usize,
    is_malformed: bool,
) -> Option<(&'static str, String)> {
    let (file, is_complex) = (population.file, population.is_complex(instance));
    let leaves = is_complex.then(|| file.leaves(instance)).flatten().unwrap_or_default();
    let is_sound = if is_complex {
        leaves.iter().all(|leaf| file.is_well_formed(leaf))
    } else {
        file.values(instance).is_well_formed()
    };
    if is_malformed || !is_sound {
        return Some(("malformed-value", "has text that is no value".into()));
    }
    let wrong = |found, wanted, place: &str| {
        (found != wanted)
            .then(|| ("attribute-count", format!("has {}{place}; expected {wanted}", words::count(found, "attribute"))))
    };
    let of_leaf = |(leaf, &entity): (&crate::step::Leaf<'_>, _)| {
        let own = composite.features[..composite.stored].iter().filter(|feature| feature.root.0 == entity);
        wrong(leaf.values.clone().count(), own.count(), &format!(" in {}", leaf.name))
    };
    leaves.iter().zip(&composite.entities).find_map(of_leaf).or_else(|| wrong(count, composite.stored, ""))
}

/// An inverse attribute that limits how many may refer to an instance.
struct Census<'a> {
    attribute: &'a AttributeType,
    least: usize,
    most: usize,
    is_bag: bool,
}

impl<'a> Census<'a> {
    fn of(population: &Population<'a>, attribute: &'a AttributeType) -> Option<Self> {
        let (bounds, is_bag) = match population.dictionary.ground(&attribute.domain) {
            Ground::Aggregate(of) => (
                of.bounds.each_ref().map(|bound| usize::try_from(bound.fixed()?).ok()),
                of.grouping == Some(Grouping::Bag),
            ),
            _ => ([Some(1); 2], false),
        };
        let census = Self { attribute, least: bounds[0].unwrap_or(0), most: bounds[1].unwrap_or(usize::MAX), is_bag };
        (matches!(attribute.source, Provision::Inverse(..)) && (census.least, census.most) != (0, usize::MAX))
            .then_some(census)
    }

    fn wrong_count(&self, population: &Population<'_>, instance: InstanceId) -> Option<usize> {
        let Provision::Inverse(entity, root) = self.attribute.source else { return None };
        if self.least == 0 && population.referrers.to(instance).len() <= self.most {
            return None;
        }
        let mut last = None;
        let count = population
            .users(instance, entity, root)
            .filter(|&user| last.replace(user) != Some(user) || self.is_bag)
            .count();
        (!(self.least..=self.most).contains(&count)).then_some(count)
    }

    fn words(&self, population: &Population<'_>, count: usize) -> String {
        let Provision::Inverse(entity, _) = self.attribute.source else { return String::new() };
        let (user, range) = (&population.dictionary.entity(entity).name, values::range(self.least, self.most));
        format!("has {count} {user} as its {}; expected {range}", self.attribute.name)
    }
}
