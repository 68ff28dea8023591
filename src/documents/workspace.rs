//! Opens a document in its language.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::express::{ExpressDocument, OpenSchemas};
use super::ids::{IdsDocument, OpenRules};
use super::ifc::IfcDocument;
use super::rooms::RoomsDocument;
use super::surroundings::Surroundings;
use super::{Checkable, Document, OpenText};
use crate::express::{File, World};
use crate::ide::{self, Symbol};
use crate::project::files::Source;
use crate::project::{Language, Limits};
use crate::text::LineIndex;
use crate::{ids, xml};

/// The documents that an editor has open.
pub(crate) struct Workspace {
    pub surroundings: Arc<Surroundings>,
    rules: Arc<OpenRules>,
    schemas: Arc<OpenSchemas>,
}

impl Default for Workspace {
    fn default() -> Self {
        let surroundings = Arc::<Surroundings>::default();
        Self { rules: Arc::default(), schemas: Arc::new(OpenSchemas::new(Arc::clone(&surroundings))), surroundings }
    }
}

/// A newly opened document. What it holds is freed when it is dropped.
pub(crate) struct Opened {
    pub document: Arc<dyn Document>,
    /// The same document, if it has rules to check.
    pub checked: Option<Arc<dyn Checkable>>,
    /// The same document, if it is an IDS file.
    pub rules: Option<Arc<IdsDocument>>,
}

impl Workspace {
    /// `path` is none for a buffer that was never saved.
    pub fn open(&self, language: Language, path: Option<PathBuf>, text: OpenText) -> Opened {
        match language {
            Language::Ids => {
                let document = self.rules.open(path, text, Arc::clone(&self.surroundings));
                Opened { document: document.clone(), checked: Some(document.clone()), rules: Some(document) }
            }
            Language::Rooms => {
                let document = Arc::new(RoomsDocument::new(path, text, Arc::clone(&self.surroundings)));
                Opened { document: document.clone(), checked: Some(document), rules: None }
            }
            Language::Express => {
                let document = Arc::new(ExpressDocument::new(path, text, Arc::clone(&self.schemas)));
                Opened { document: document.clone(), checked: Some(document), rules: None }
            }
            Language::Ifc => {
                let document = Arc::new(IfcDocument::new(path, text, Arc::clone(&self.rules)));
                Opened { document, checked: None, rules: None }
            }
        }
    }

    /// A number that changes when the EXPRESS files on disk that the open ones may import do. It blocks.
    pub fn generation_of_schemas(&self) -> u64 {
        self.schemas.generation_on_disk()
    }

    /// The outline of a file that the editor has not opened.
    pub fn outline(path: &Path) -> Option<(LineIndex, Vec<Symbol>)> {
        let source = Source::read(path, Limits::default().source()).ok()?;
        if Language::of_path(path) == Some(Language::Express) {
            let world = World::new(vec![Arc::new(File::new(path.to_owned(), source.text().into()))]);
            return Some((
                world.files[0].lines.clone(),
                ide::express::symbols(ide::express::Context { world: &world, file: 0 }),
            ));
        }
        let document = Arc::new(xml::Document::parse(source.text().into()));
        let options = ids::Options::default();
        let analysis = ids::analyze(&document, &options);
        let symbols = ide::ids::symbols(ide::ids::Context {
            document: &document,
            analysis: &analysis,
            options: &options,
            models: &[],
        });
        Some((LineIndex::new(Arc::clone(document.text())), symbols))
    }
}
