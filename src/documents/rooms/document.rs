//! Open room rules. They are checked on the models of the IDS file beside them, as that is on disk.

use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::Mutex;

use super::view::{OnModel, RoomsView};
use crate::control::{Cancelled, Control};
use crate::documents::surroundings::Surroundings;
use crate::documents::{Checkable, Document, Inputs, OpenText, View};
use crate::ids::Ids;
use crate::project::models::linked::Link;
use crate::project::room_rules::{self, RoomRules};
use crate::project::{Config, Error, IdsFile, Project, files};

pub(crate) struct RoomsDocument {
    path: PathBuf,
    text: OpenText,
    surroundings: Arc<Surroundings>,
    answers: Mutex<Option<Answers>>,
    /// What that check found its models by. It is read again only when the IDS file or the settings change.
    linking: Mutex<Option<Arc<(Project, Ids)>>>,
}

/// The text that was checked last, and what came of it on each model.
type Answers = (Arc<str>, Arc<[OnModel]>);

impl RoomsDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, surroundings: Arc<Surroundings>) -> Self {
        Self {
            path: path.unwrap_or_default(),
            text,
            surroundings,
            answers: Mutex::default(),
            linking: Mutex::default(),
        }
    }

    /// The specifications beside the rules. Without that file, the other ways to link still count.
    fn context(&self) -> Result<(Project, Ids), Error> {
        let (path, project) = (room_rules::ids_beside(&self.path), Project::of(&self.path)?);
        let ids =
            if path.exists() { IdsFile::read(&path, &project, &project.options)?.analysis.ids } else { Ids::default() };
        Ok((project, ids))
    }

    fn links(&self, (project, ids): &(Project, Ids)) -> Vec<Link> {
        self.surroundings.links(Some(&room_rules::ids_beside(&self.path)), ids, project)
    }

    fn known_links(&self) -> Vec<Link> {
        let linking = self.linking.lock().clone();
        linking.map(|linking| self.links(&linking)).unwrap_or_default()
    }
}

impl Checkable for RoomsDocument {
    fn inputs(&self) -> Inputs {
        let settings = Config::nearest(&self.path).into_iter().chain([room_rules::ids_beside(&self.path)]);
        Inputs::of(settings.chain(self.known_links().into_iter().map(|link| link.path)))
    }

    fn prepare_check(&self) -> usize {
        *self.linking.lock() = self.context().ok().map(Arc::new);
        self.surroundings.matches.forget();
        self.known_links().len()
    }

    fn reread_models(&self) -> bool {
        let Some(linking) = self.linking.lock().clone() else { return false };
        let has_changed = |link: &&Link| self.surroundings.models.forget_if_changed(&link.path, &linking.0);
        self.links(&linking).iter().filter(has_changed).count() > 0
    }

    fn is_worth_retrying(&self) -> bool {
        let answers = self.answers.lock();
        answers.iter().flat_map(|(_, answers)| answers.iter()).any(|answer| answer.as_ref().is_err_and(Error::may_pass))
    }

    fn check(&self, control: &Control) -> Result<(), Cancelled> {
        let rules = RoomRules::new(self.path.clone(), self.text.revision().text);
        let rules = RoomRules { derivation: Config::of(&self.path).derivation(), ..rules };
        let on_models = |context: (Project, Ids)| {
            let on_model = |link: &Link| {
                let model = self.surroundings.models.get(link.model()?, &context.0)?;
                let assessment =
                    rules.assess(&model, &context.1, None, control).map_err(|error| Error::new(&link.path, error))?;
                Ok((files::absolute(&link.path), model, assessment))
            };
            self.links(&context).iter().take_while(|_| !control.is_cancelled()).map(on_model).collect()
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
