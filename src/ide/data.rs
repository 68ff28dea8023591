//! What editor features answer, in every language.

use std::path::PathBuf;

use crate::text::{Diagnostic, Edit, LineIndex, Span};

/// Markdown about a span.
#[derive(Clone, Debug)]
pub(crate) struct Hover {
    pub span: Span,
    pub markdown: String,
}

/// A place to go to. Paths are absolute.
#[derive(Clone, Debug)]
pub(crate) enum Location {
    /// In the document that was asked about.
    Here(Span),
    /// In another file, whose text is at hand.
    In { path: PathBuf, lines: LineIndex, span: Span },
    /// The start of a line, counted from 1, in another file.
    Line { path: PathBuf, line: usize },
}

/// An entry of a document's outline.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    pub span: Span,
    /// The part of `span` to select.
    pub head: Span,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Specification,
    Group,
    Facet,
    Schema,
    Entity,
    Type,
    Constant,
    Function,
    Rule,
    Attribute,
    EnumerationItem,
    Parameter,
    Variable,
}

/// What a name in the text is, for highlighting.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Colour {
    pub span: Span,
    pub kind: SymbolKind,
    pub is_declaration: bool,
}

/// An entity or type in a tree of supertypes and subtypes.
#[derive(Clone, Debug)]
pub(crate) struct HierarchyItem {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: Option<String>,
    pub location: Location,
    /// With `offset`, how to find it again.
    pub file: PathBuf,
    pub offset: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Relatives {
    Supertypes,
    Subtypes,
}

/// What a call takes, and the index of the argument at the cursor.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub name: String,
    pub parameters: Vec<String>,
    pub result: Option<String>,
    pub active: usize,
}

/// Edits in the file at `path`, or without one in the document that was asked about.
#[derive(Clone, Debug)]
pub(crate) struct FileEdits {
    pub path: Option<PathBuf>,
    pub lines: LineIndex,
    pub edits: Vec<Edit>,
}

/// A stretch that can be folded away. Its first and last lines stay visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

/// Text that is shown inside a line.
#[derive(Clone, Debug)]
pub(crate) struct InlayHint {
    pub offset: usize,
    pub label: String,
    /// Whether a code lens says the same, so that a client with lenses needs no hint.
    pub repeats_lens: bool,
}

/// A span that leads to a file.
#[derive(Clone, Debug)]
pub(crate) struct FileLink {
    pub span: Span,
    pub path: PathBuf,
}

/// Edits that the user can choose.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<Edit>,
    /// The diagnostic that it removes.
    pub cause: Option<Diagnostic>,
    pub preferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionKind {
    QuickFix,
    Rewrite,
    FixAll,
}

impl Symbol {
    /// Whether a search of the workspace finds it: the query's letters occur in order, in any case.
    pub fn answers(&self, query: &str) -> bool {
        let is_in = |text: &str| {
            let mut letters = text.chars().flat_map(char::to_lowercase);
            query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
        };
        let is_part = matches!(
            self.kind,
            SymbolKind::Group | SymbolKind::Facet | SymbolKind::Attribute | SymbolKind::EnumerationItem
        );
        !is_part && (is_in(&self.name) || self.detail.as_deref().is_some_and(is_in))
    }
}

impl Action {
    pub fn rewrite(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { title: title.into(), kind: ActionKind::Rewrite, edits, cause: None, preferred: false }
    }
}
