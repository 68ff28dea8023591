//! Open room rules. They are checked on the models of the IDS file beside them, as that is on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::document::{Checked, Inputs};
use super::linting::IdsFile;
use super::project::Project;
use super::room_rules::{self, RoomRules};
use super::{Document, Error, OpenText, View, Workspace, files, links, results};
use crate::check::{Cancelled, Control};
use crate::ide::{self, Action, Completion, Finding, Hover, Lens};
use crate::ids::Ids;
use crate::ifc::Model;
use crate::text::{LineIndex, Span};
use crate::topology::rules::Assessment;

pub(super) struct RoomsDocument {
    path: PathBuf,
    text: OpenText,
    workspace: Arc<Workspace>,
    answers: Mutex<Option<Answers>>,
    /// The models of that check. Their links are looked for again only when the IDS file changes.
    models: Mutex<Vec<PathBuf>>,
}

/// The text that was checked last, and what came of it on each model.
type Answers = (Arc<str>, Arc<[OnModel]>);
type OnModel = Result<(PathBuf, Arc<Model>, Assessment), Error>;

impl RoomsDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, workspace: Arc<Workspace>) -> Self {
        Self { path: path.unwrap_or_default(), text, workspace, answers: Mutex::default(), models: Mutex::default() }
    }

    /// The specifications beside the rules, and their models. Without that file, the other ways to link still count.
    fn context(&self) -> Result<(Project, Ids, Vec<PathBuf>), Error> {
        let (path, project) = (room_rules::ids_beside(&self.path), Project::of(&self.path)?);
        let ids =
            if path.exists() { IdsFile::read(&path, &project, &project.options)?.analysis.ids } else { Ids::default() };
        let links = links::resolve(Some(&path), &ids, &project, &self.workspace.editor_links(Some(&path)));
        Ok((project, ids, links.into_iter().map(|link| link.path).collect()))
    }
}

impl Checked for RoomsDocument {
    fn inputs(&self) -> Inputs {
        let settings = Project::config_of(&self.path).into_iter().chain([room_rules::ids_beside(&self.path)]);
        Inputs::of(settings.chain(self.models.lock().clone()))
    }

    fn prepare_check(&self) -> usize {
        let mut models = self.models.lock();
        *models = self.context().map(|(.., models)| models).unwrap_or_default();
        models.len()
    }

    fn check(&self, control: &Control) -> Result<(), Cancelled> {
        let rules = RoomRules::new(self.path.clone(), self.text.revision().text);
        let on_models = |(project, ids, paths): (Project, Ids, Vec<PathBuf>)| {
            let on_model = |path: &Path| {
                let model = self.workspace.models.get(path, &project)?;
                let assessment = rules.assess(&model, &ids, None);
                Ok((files::absolute(path), model, assessment))
            };
            paths.iter().take_while(|_| !control.is_cancelled()).map(|path| on_model(path)).collect()
        };
        let answers: Arc<[OnModel]> = self.context().map_or_else(|error| [Err(error)].into(), on_models);
        if control.is_cancelled() {
            return Err(Cancelled);
        }
        *self.answers.lock() = Some((Arc::clone(rules.lines.text()), answers));
        Ok(())
    }
}

impl Document for RoomsDocument {
    fn text(&self) -> &OpenText {
        &self.text
    }

    fn view(&self) -> Arc<dyn View> {
        let revision = self.text.revision();
        let answers =
            self.answers.lock().clone().filter(|(checked, _)| *checked == revision.text).map(|(_, answers)| answers);
        let file = RoomRules::new(self.path.clone(), revision.text);
        Arc::new(RoomsView { version: revision.version, file, answers: answers.unwrap_or_default() })
    }
}

struct RoomsView {
    version: i32,
    file: RoomRules,
    answers: Arc<[OnModel]>,
}

impl View for RoomsView {
    fn version(&self) -> i32 {
        self.version
    }

    fn lines(&self) -> &LineIndex {
        &self.file.lines
    }

    fn findings(&self) -> Vec<Finding> {
        let on_model = |answer: &OnModel| match answer {
            Ok((path, model, assessment)) => ide::rooms::findings(assessment, model, path),
            Err(error) => vec![results::error_finding("model-unusable", Span::at(0), error)],
        };
        let own = self.file.rules.diagnostics.iter().cloned().map(Finding::from);
        Project::severities_for(&self.file.path)
            .grade_findings(own.chain(self.answers.iter().flat_map(on_model)).collect())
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

    fn actions(&self, selection: Span, _wants_fix_all: bool) -> Vec<Action> {
        ide::quick_fixes(&self.file.rules.diagnostics, selection)
    }
}
