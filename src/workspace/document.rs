//! What all open documents have in common, whatever their language.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::files::{self, Stamp};
use super::{Error, Subject};
use crate::check::{Cancelled, Control};
use crate::ide::{
    Action, Colour, Completion, FileEdits, FileLink, Finding, Fold, HierarchyItem, Hover, InlayHint, Lens, Location,
    Relatives, Signature, Symbol,
};
use crate::text::{Buffer, Change, ColumnUnit, Edit, LineIndex, Position, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Ids,
    Ifc,
    Express,
    Rooms,
}

impl Language {
    const ALL: [Self; 4] = [Self::Rooms, Self::Ids, Self::Ifc, Self::Express];

    pub(super) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Ids => &["ids"],
            Self::Express => &["exp"],
            Self::Rooms => &[super::room_rules::ENDING],
            Self::Ifc => &["ifc", "ifczip"],
        }
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let has = |ending: &&str| name.strip_suffix(ending).is_some_and(|stem| stem.ends_with('.'));
        Self::ALL.into_iter().find(|language| language.extensions().iter().any(has))
    }

    /// Its files below a folder. The search ends early in a huge one, such as a home folder.
    pub(super) fn files_below(self, folder: &Path) -> impl Iterator<Item = PathBuf> {
        files::below(folder, usize::MAX).flatten().take(50_000).filter(move |path| Self::of_path(path) == Some(self))
    }

    /// By the protocol's language identifier. Editors that know no better open IDS as XML.
    pub fn of_identifier(identifier: &str) -> Self {
        match identifier {
            "ifc" | "step" => Self::Ifc,
            "express" => Self::Express,
            "turtle" => Self::Rooms,
            _ => Self::Ids,
        }
    }
}

/// A document's text as the editor has it. Edits never wait for an analysis.
pub(crate) struct OpenText(Mutex<Edited>);

struct Edited {
    buffer: Buffer,
    version: i32,
    changes: Vec<Change>,
}

/// A new state of a text, and the changes that led to it.
pub(super) struct Revision {
    pub text: Arc<str>,
    pub version: i32,
    pub changes: Vec<Change>,
}

impl OpenText {
    pub fn new(text: &str, version: i32) -> Self {
        Self(Mutex::new(Edited { buffer: Buffer::new(text), version, changes: Vec::new() }))
    }

    /// Applies the replacements of one version together. One without a range replaces everything.
    pub fn edit<'a>(
        &self,
        version: i32,
        unit: ColumnUnit,
        replacements: impl Iterator<Item = (Option<(Position, Position)>, &'a str)>,
    ) {
        let mut edited = self.0.lock();
        edited.version = version;
        for (range, text) in replacements {
            let change = edited.buffer.replace(range, unit, text);
            edited.changes.push(change);
        }
    }

    /// Whether the text is still that of `version`, and `revision` has handed out all of its changes.
    pub(super) fn is_at(&self, version: i32) -> bool {
        let edited = self.0.lock();
        edited.changes.is_empty() && edited.version == version
    }

    /// The text, with the changes since the last call.
    pub(super) fn revision(&self) -> Revision {
        let mut edited = self.0.lock();
        let (buffer, version, changes) = (edited.buffer.clone(), edited.version, std::mem::take(&mut edited.changes));
        drop(edited);
        Revision { text: buffer.text().into(), version, changes }
    }
}

/// An open document of any language.
pub(crate) trait Document: Send + Sync {
    fn text(&self) -> &OpenText;

    /// Brings the analysis up to date with the text.
    fn view(&self) -> Arc<dyn View>;

    /// Ends its effect on other documents at once. Tasks may hold it a little longer.
    fn close(&self) {}
}

/// A document that holds rules for models.
pub(crate) trait Checked: Send + Sync {
    fn inputs(&self) -> Inputs;

    /// Reads the settings again if they changed, and says how many results a check would give.
    fn prepare_check(&self) -> usize;

    /// Runs the rules on the linked models. It blocks, and holds no lock meanwhile.
    fn check(&self, control: &Control) -> Result<(), Cancelled>;

    /// Work that can wait until the results are out.
    fn prepare_completion(&self) {}
}

/// The state on disk of the files that a check depends on. When it differs, the check is out of date.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inputs(Vec<(PathBuf, Stamp)>);

impl Inputs {
    pub(super) fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(paths.into_iter().map(|path| (path.clone(), Stamp::of(&path))).collect())
    }
}

/// One version of a document, analysed. A language leaves out the features that it does not have.
pub(crate) trait View {
    fn version(&self) -> i32;

    fn lines(&self) -> &LineIndex;

    fn findings(&self) -> Vec<Finding>;

    fn complete(&self, _offset: usize) -> Vec<Completion> {
        Vec::new()
    }

    fn lenses(&self) -> Vec<Lens> {
        Vec::new()
    }

    fn hover(&self, _offset: usize) -> Option<Hover> {
        None
    }

    fn definition(&self, _offset: usize) -> Vec<Location> {
        Vec::new()
    }

    fn references(&self, _offset: usize, _with_declaration: bool) -> Vec<Location> {
        Vec::new()
    }

    fn symbols(&self) -> Vec<Symbol> {
        Vec::new()
    }

    fn folds(&self) -> Vec<Fold> {
        Vec::new()
    }

    /// Ever larger spans round an offset.
    fn selections(&self, _offset: usize) -> Vec<Span> {
        Vec::new()
    }

    /// The spans that are edited together with the one at an offset.
    fn linked_spans(&self, _offset: usize) -> Vec<Span> {
        Vec::new()
    }

    fn inlay_hints(&self) -> Vec<InlayHint> {
        Vec::new()
    }

    fn file_links(&self) -> Vec<FileLink> {
        Vec::new()
    }

    fn actions(&self, _selection: Span, _wants_fix_all: bool) -> Vec<Action> {
        Vec::new()
    }

    /// None where the text cannot be formatted.
    fn format(&self) -> Option<Vec<Edit>> {
        None
    }

    /// The characters after which a completion may open by itself.
    fn completion_triggers(&self) -> &'static str {
        ""
    }

    fn signature(&self, _offset: usize) -> Option<Signature> {
        None
    }

    fn highlights(&self, _offset: usize) -> Vec<Span> {
        Vec::new()
    }

    /// The name at an offset, if it can be renamed.
    fn renameable(&self, _offset: usize) -> Option<Span> {
        None
    }

    /// The error says why it is refused.
    fn rename(&self, _offset: usize, _name: &str) -> Result<Vec<FileEdits>, String> {
        Err("nothing here can be renamed".into())
    }

    fn hierarchy_item(&self, _offset: usize) -> Option<HierarchyItem> {
        None
    }

    /// The entity or class at an offset, for the `schema` commands.
    fn entity_at(&self, _offset: usize) -> Option<Result<Subject, Error>> {
        None
    }

    fn relatives(&self, _file: &Path, _offset: usize, _which: Relatives) -> Vec<HierarchyItem> {
        Vec::new()
    }

    fn colours(&self, _range: Span) -> Vec<Colour> {
        Vec::new()
    }
}
