//! An open IFC document.

use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::Mutex;

use super::view::IfcView;
use crate::documents::ids::OpenRules;
use crate::documents::{Document, OpenText, View};

pub(crate) struct IfcDocument {
    path: Option<PathBuf>,
    text: OpenText,
    rules: Arc<OpenRules>,
    view: Mutex<Option<Arc<IfcView>>>,
}

impl IfcDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, rules: Arc<OpenRules>) -> Self {
        Self { path, text, rules, view: Mutex::default() }
    }
}

impl Document for IfcDocument {
    fn text(&self) -> &OpenText {
        &self.text
    }

    fn view(&self) -> Arc<dyn View> {
        let mut view = self.view.lock();
        view.take_if(|view| !self.text.is_at(view.version()));
        let fresh = || Arc::new(IfcView::new(self.text.revision(), self.path.clone(), Arc::clone(&self.rules)));
        view.get_or_insert_with(fresh).clone()
    }
}
