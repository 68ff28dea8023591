//! What an editor can ask about one version of a document.

use std::path::Path;

use crate::ide::{
    Action, Colour, Completion, FileEdits, FileLink, Fold, HierarchyItem, Hover, InlayHint, Lens, Location, Marker,
    Relatives, Signature, Symbol,
};
use crate::jobs::schema::Subject;
use crate::project::Error;
use crate::text::{Edit, LineIndex, Span};

/// One version of a document, analysed. A language leaves out the features that it does not have.
pub(crate) trait View {
    fn version(&self) -> i32;

    fn lines(&self) -> &LineIndex;

    fn markers(&self) -> Vec<Marker>;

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

    /// At least those in a span.
    fn inlay_hints(&self, _visible: Span) -> Vec<InlayHint> {
        Vec::new()
    }

    fn file_links(&self) -> Vec<FileLink> {
        Vec::new()
    }

    fn actions(&self, _selection: Span, _wants_fix_all: bool) -> Vec<Action> {
        Vec::new()
    }

    /// The line of the rule at an offset, if its result can be shown in the building.
    fn result_at(&self, _offset: usize) -> Option<usize> {
        None
    }

    /// The end tag that the start tag before an offset lacks.
    fn closing_tag(&self, _offset: usize) -> Option<String> {
        None
    }

    /// The next empty value that belongs with the one at an offset.
    fn next_slot(&self, _offset: usize) -> Option<usize> {
        None
    }

    /// The storeys of each model as SVG, with what the rules found there.
    fn plans(&self) -> Vec<Result<String, Error>> {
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
