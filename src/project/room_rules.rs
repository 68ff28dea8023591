//! A file of room rules: `NAME.rooms.ttl`, which runs with the `NAME.ids` beside it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::Source;
use super::language::ROOM_RULES_ENDING;
use super::{Config, Error};
use crate::building::{Layout, routes};
use crate::check;
use crate::control::{Cancelled, Control};
use crate::ids::{Ids, Specification};
use crate::ifc::{Derivation, Model};
use crate::report::Finding;
use crate::report::rooms::RoomResults;
use crate::text::{Diagnostic, LineIndex};
use crate::topology::rules::{self, Assessment, Rules};

pub(crate) struct RoomRules {
    pub path: PathBuf,
    pub lines: LineIndex,
    pub rules: Rules,
    pub derivation: Derivation,
}

/// Where the room rules of an IDS file would be.
pub(crate) fn path_beside(ids: &Path) -> PathBuf {
    ids.with_extension(ROOM_RULES_ENDING)
}

/// Where the IDS file of some room rules would be.
pub(crate) fn ids_beside(rules: &Path) -> PathBuf {
    rules.with_extension("").with_extension("ids")
}

impl RoomRules {
    pub fn new(path: PathBuf, text: Arc<str>) -> Self {
        Self { path, rules: Rules::read(&text), lines: LineIndex::new(text), derivation: Derivation::default() }
    }

    pub fn read(path: &Path, config: &Config) -> Result<Self, Error> {
        let source = Source::read(path, config.limits.source())?;
        let mut file = Self { derivation: config.derivation(), ..Self::new(path.to_owned(), source.text().into()) };
        file.rules.diagnostics.splice(0..0, source.encoding_warning());
        Ok(file)
    }

    pub fn beside(ids: &Path, config: &Config) -> Result<Option<Self>, Error> {
        Some(path_beside(ids)).filter(|path| path.exists()).map(|path| Self::read(&path, config)).transpose()
    }

    pub fn assess(
        &self,
        model: &Model,
        ids: &Ids,
        distance: Option<f64>,
        control: &Control,
    ) -> Result<Assessment, Cancelled> {
        let layout = Layout::of(model, distance, control)?;
        if self.rules.asks_for_routes() {
            routes::prepare(model, control)?;
        }
        let applicable = |name: &str| {
            let is_meant =
                |one: &&Specification| one.name == name || one.identifier.as_ref().is_some_and(|id| id.value == name);
            let outcome =
                check::run(model, &[ids.specifications.iter().find(is_meant)?], &Control::default()).ok()?.pop()?;
            (outcome.status != check::Status::Invalid).then_some(outcome.applicable)
        };
        Ok(rules::assess(&self.rules, model, layout, self.derivation, &applicable))
    }

    /// What is wrong in the file by itself, and the `errors` that models brought out in it.
    pub fn findings(&self, errors: &[Diagnostic], config: &Config) -> Vec<Finding> {
        config.findings(&self.path, &self.lines, self.rules.diagnostics.iter().chain(errors))
    }

    pub fn results(&self, model: &Model, assessment: &Assessment, failures_shown: usize) -> RoomResults {
        let errors = self.rules.diagnostics.iter().chain(&assessment.errors).filter(|found| found.is_error()).count();
        RoomResults::new(&self.path, &self.lines, errors, model, assessment, failures_shown)
    }
}
