//! The editor features of one version of some room rules.

use std::path::PathBuf;
use std::sync::Arc;

use crate::documents::{View, marking};
use crate::ide::{self, Action, Completion, Hover, Lens, Marker};
use crate::ifc::Model;
use crate::project::room_rules::RoomRules;
use crate::project::{Config, Error};
use crate::text::{LineIndex, Span};
use crate::topology::rules::Assessment;

/// What came of the rules on a model.
pub(super) type OnModel = Result<(PathBuf, Arc<Model>, Assessment), Error>;

pub(super) struct RoomsView {
    pub version: i32,
    pub file: RoomRules,
    pub answers: Arc<[OnModel]>,
}

impl View for RoomsView {
    fn version(&self) -> i32 {
        self.version
    }

    fn lines(&self) -> &LineIndex {
        &self.file.lines
    }

    fn markers(&self) -> Vec<Marker> {
        let on_model = |answer: &OnModel| match answer {
            Ok((path, model, assessment)) => {
                ide::rooms::markers(assessment, model, path).into_iter().chain(ide::rooms::notes(assessment)).collect()
            }
            Err(error) => vec![marking::of_error("model-unusable", Span::at(0), error)],
        };
        let own = self.file.rules.diagnostics.iter().cloned().map(Marker::from);
        marking::graded(own.chain(self.answers.iter().flat_map(on_model)).collect(), &Config::of(&self.file.path))
    }

    fn completion_triggers(&self) -> &'static str {
        ":"
    }

    fn complete(&self, offset: usize) -> Vec<Completion> {
        ide::rooms::complete(self.lines().text(), offset)
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        ide::rooms::hover(self.lines().text(), offset)
    }

    fn lenses(&self) -> Vec<Lens> {
        self.answers.iter().flatten().flat_map(|(.., assessment)| ide::rooms::lenses(assessment)).collect()
    }

    fn plans(&self) -> Vec<Result<String, Error>> {
        let plan = |(_, model, found): &(PathBuf, Arc<Model>, Assessment)| {
            crate::report::rooms::draw(model, &found.layout, &found.access, &found.answers)
        };
        self.answers.iter().map(|answer| answer.as_ref().map(plan).map_err(Error::clone)).collect()
    }

    fn actions(&self, selection: Span, _wants_fix_all: bool) -> Vec<Action> {
        ide::quick_fixes(&self.file.rules.diagnostics, selection)
    }
}
