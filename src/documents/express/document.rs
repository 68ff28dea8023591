//! An open EXPRESS document, which is run on the data that it links.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use parking_lot::Mutex;

use super::open_schemas::{Analysed, OpenSchemas};
use super::results::Results;
use super::text::SchemaText;
use super::view::ExpressView;
use crate::control::{Cancelled, Control};
use crate::documents::{Checkable, Document, Inputs, OpenText, View};
use crate::express;
use crate::project::models::linked::{self, Link};
use crate::project::{Config, Error, Project};

pub(crate) struct ExpressDocument {
    own: Arc<SchemaText>,
    all: Arc<OpenSchemas>,
    /// What the last check found its data by: the settings, and the paths in the remarks.
    linking: Mutex<Option<Arc<Linking>>>,
    results: Mutex<Arc<Results>>,
}

type Linking = (Result<Project, Error>, Vec<String>);

impl ExpressDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, all: Arc<OpenSchemas>) -> Self {
        let own = Arc::new(SchemaText::new(path, text));
        all.add(&own);
        Self { own, all, linking: Mutex::default(), results: Mutex::default() }
    }

    fn links(&self) -> Vec<Link> {
        let Some(linking) = self.linking.lock().clone() else { return Vec::new() };
        let (without, remarks) = (Project::default(), Vec::from_iter(linking.1.iter().map(String::as_str)));
        linked::of_schema(
            &self.own.path,
            &remarks,
            linking.0.as_ref().unwrap_or(&without),
            &self.all.surroundings.matches,
        )
    }
}

impl Checkable for ExpressDocument {
    fn inputs(&self) -> Inputs {
        let (data, imports) = (self.links().into_iter().map(|link| link.path), self.results.lock().imports.clone());
        Inputs::of(Config::nearest(&self.own.path).into_iter().chain(data).chain(imports))
    }

    fn prepare_check(&self) -> usize {
        let remarks = express::data_links(self.own.current().1.text()).into_iter().filter_map(|link| link.path);
        *self.linking.lock() = Some(Arc::new((Project::without_schemas(&self.own.path), remarks.collect())));
        self.all.surroundings.matches.forget();
        self.links().len()
    }

    fn check(&self, control: &Control) -> Result<(), Cancelled> {
        let (links, linking, last) = (self.links(), self.linking.lock().clone(), self.results.lock().clone());
        let results = match linking.as_deref().filter(|_| !links.is_empty()) {
            None => Results::default(),
            Some((Err(error), _)) => Results::of_error(error.clone()),
            Some((Ok(project), _)) => {
                let Analysed { world, file, .. } = self.all.analyse(&self.own);
                last.next(&world, file, &links, project, control)?
            }
        };
        *self.results.lock() = Arc::new(results);
        Ok(())
    }

    /// Its data is its own, so no other document is affected.
    fn reread_models(&self) -> bool {
        *self.results.lock() = Arc::default();
        false
    }

    fn has_report(&self) -> bool {
        false
    }

    fn is_worth_retrying(&self) -> bool {
        self.results.lock().is_worth_retrying()
    }
}

impl Document for ExpressDocument {
    fn text(&self) -> &OpenText {
        &self.own.text
    }

    fn close(&self) {
        self.own.is_closed.store(true, Ordering::Relaxed);
    }

    fn view(&self) -> Arc<dyn View> {
        let Analysed { version, world, file, diagnostics } = self.all.analyse(&self.own);
        let (config, results) = (Config::of(&self.own.path), self.results.lock().clone());
        let diagnostics = config.grade(diagnostics);
        Arc::new(ExpressView { version, world, file, diagnostics, config, results, all: Arc::clone(&self.all) })
    }
}
