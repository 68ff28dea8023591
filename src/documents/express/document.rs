//! An open EXPRESS document.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::open_schemas::{Analysed, OpenSchemas};
use super::text::SchemaText;
use super::view::ExpressView;
use crate::documents::{Document, OpenText, View};
use crate::project::Config;

pub(crate) struct ExpressDocument {
    own: Arc<SchemaText>,
    all: Arc<OpenSchemas>,
}

impl ExpressDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, all: Arc<OpenSchemas>) -> Self {
        let own = Arc::new(SchemaText::new(path, text));
        all.add(&own);
        Self { own, all }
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
        let diagnostics = Config::of(&self.own.path).grade(diagnostics);
        Arc::new(ExpressView { version, world, file, diagnostics, all: Arc::clone(&self.all) })
    }
}
