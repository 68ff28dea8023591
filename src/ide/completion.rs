//! What an editor offers while the user types.

use crate::text::{Edit, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Completion {
    /// The bare name.
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
    /// Plain text. Its span is on one line and touches the cursor.
    pub edit: Edit,
    /// The text for the same span in LSP snippet syntax, where that has more to give.
    pub snippet: Option<String>,
    pub extra_edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CompletionKind {
    Element,
    Attribute,
    /// A value that the XSD enumerates.
    Value,
    Class,
    Relation,
    /// A property or quantity set.
    Set,
    /// An attribute or a property of an IFC object.
    Field,
    DataType,
    /// A value in IFC or in a model.
    Literal,
    File,
    Function,
    Keyword,
    Schema,
    Variable,
}

impl Completion {
    /// Whether it is worth showing unasked after this character. A space mostly indents, and a `>` mostly ends a line.
    pub fn suits_trigger(&self, typed: &str) -> bool {
        match self.kind {
            CompletionKind::Element => matches!(typed, "<" | "/"),
            CompletionKind::Attribute | CompletionKind::Value => true,
            _ => typed != " ",
        }
    }

    /// Puts the label in place of `span`.
    pub fn new(kind: CompletionKind, label: impl Into<String>, span: Span) -> Self {
        let label = label.into();
        let edit = Edit::replace(span, &label);
        Self { label, kind, detail: None, documentation: None, edit, snippet: None, extra_edits: Vec::new() }
    }
}
