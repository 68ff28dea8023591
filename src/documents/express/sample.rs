//! A file of data that a schema is linked to, and what the schema's rules found in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::control::{Cancelled, Control};
use crate::evaluation::{self, Inspection, Population, Program, Referrers, SchemaRule, Score};
use crate::ide::Related;
use crate::ide::express::RuleResult;
use crate::ifc::Model;
use crate::project::files::{self, Stamp};
use crate::project::{Error, Project, models};
use crate::step::File;

/// How many instances a rule's warning leads to.
const LISTED: usize = 20;

pub(super) struct Sample {
    /// Absolute.
    pub path: PathBuf,
    stamp: Stamp,
    pub file: File,
    referrers: Referrers,
}

/// One version of a schema, run on a sample.
pub(super) struct Trial {
    pub sample: Arc<Sample>,
    /// That of the program.
    fingerprint: u64,
    pub inspection: Arc<Inspection>,
    /// By the fingerprint of the rule.
    pub results: FxHashMap<u64, Arc<RuleResult>>,
}

impl Sample {
    pub fn read(path: &Path, project: &Project) -> Result<Self, Error> {
        let (stamp, bytes) = (Stamp::of(path), models::file::content(path, project.config.limits.model())?);
        let file = Model::read_file(bytes, &project.options.schemas)
            .map_err(|error| Error::new(path, &error).on_line(error.line()))?;
        Ok(Self { path: files::absolute(path), stamp, referrers: Referrers::of(&file), file })
    }

    pub fn is_current(&self, path: &Path) -> bool {
        self.path == files::absolute(path) && self.stamp == Stamp::of(path)
    }

    fn result(&self, population: &Population<'_>, rule: &SchemaRule, score: &Score) -> RuleResult {
        let at = |line, message| Related { path: self.path.clone(), line, message };
        let breaches =
            score.breaches.iter().take(LISTED).map(|one| at(one.line(population), rule.broken(population, one)));
        let obstacle = score.obstacle.as_ref().zip(rule.not_checked(population, score));
        RuleResult {
            code: rule.code(),
            checked: score.checked,
            broken: score.breaches.len(),
            unchecked: score.unchecked,
            breaches: breaches.collect(),
            obstacle: obstacle.map(|(first, why)| at(first.line(population), why)),
        }
    }
}

impl Trial {
    /// Runs those of `rules` that an earlier trial of the same sample has no result for.
    pub fn new(
        sample: Arc<Sample>,
        program: &Program,
        rules: &[&SchemaRule],
        earlier: Option<&Self>,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let earlier = earlier.filter(|earlier| earlier.fingerprint == program.fingerprint);
        let population = Population::new(&program.dictionary, &sample.file, &sample.referrers);
        let inspection =
            earlier.map_or_else(|| Arc::new(evaluation::inspect(&population)), |one| Arc::clone(&one.inspection));
        let known = |rule: &&SchemaRule| Some((rule.fingerprint, Arc::clone(earlier?.results.get(&rule.fingerprint)?)));
        let mut results: FxHashMap<_, _> = rules.iter().filter_map(known).collect();
        let new: Vec<_> = rules.iter().copied().filter(|rule| !results.contains_key(&rule.fingerprint)).collect();
        let scores = evaluation::run(program, &population, &inspection, &new, control)?;
        results.extend(
            new.iter()
                .zip(&scores)
                .map(|(rule, score)| (rule.fingerprint, sample.result(&population, rule, score).into())),
        );
        Ok(Self { fingerprint: program.fingerprint, sample: Arc::clone(&sample), inspection, results })
    }
}
