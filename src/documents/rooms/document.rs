//! Open room rules. They are checked on the models of the IDS file beside them, as that is on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::view::{OnModel, RoomsView};
use crate::check::{Cancelled, Control};
use crate::documents::surroundings::Surroundings;
use crate::documents::{Checkable, Document, Inputs, OpenText, View};
use crate::ids::Ids;
use crate::project::models::linked;
use crate::project::room_rules::{self, RoomRules};
use crate::project::{Config, Error, IdsFile, Project, files};

pub(crate) struct RoomsDocument {
    path: PathBuf,
    text: OpenText,
    surroundings: Arc<Surroundings>,
    answers: Mutex<Option<Answers>>,
    /// The models of that check. Their links are looked for again only when the IDS file changes.
    models: Mutex<Vec<PathBuf>>,
}

/// The text that was checked last, and what came of it on each model.
type Answers = (Arc<str>, Arc<[OnModel]>);

impl RoomsDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, surroundings: Arc<Surroundings>) -> Self {
        Self { path: path.unwrap_or_default(), text, surroundings, answers: Mutex::default(), models: Mutex::default() }
    }

    /// The specifications beside the rules, and their models. Without that file, the other ways to link still count.
    fn context(&self) -> Result<(Project, Ids, Vec<PathBuf>), Error> {
        let (path, project) = (room_rules::ids_beside(&self.path), Project::of(&self.path)?);
        let ids =
            if path.exists() { IdsFile::read(&path, &project, &project.options)?.analysis.ids } else { Ids::default() };
        let links = linked::resolve(Some(&path), &ids, &project, &self.surroundings.editor_links(Some(&path)));
        Ok((project, ids, links.into_iter().map(|link| link.path).collect()))
    }
}

impl Checkable for RoomsDocument {
    fn inputs(&self) -> Inputs {
        let settings = Config::nearest(&self.path).into_iter().chain([room_rules::ids_beside(&self.path)]);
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
                let model = self.surroundings.models.get(path, &project)?;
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
