//! What is wrong at a place in a text, and how to put it right.

use serde::{Deserialize, Serialize};

use super::{Edit, Span};

/// How much a diagnostic matters. Only errors fail `lint`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The file is wrong.
    Error,
    /// The file probably does not do what its author wants.
    Warning,
    /// Worth knowing.
    Info,
    /// A suggestion.
    Hint,
}

/// Something wrong in one text. `code` is a stable word with a row in `docs/reference/diagnostics.md`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub fixes: Vec<Fix>,
}

/// Edits that remove the cause of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// Whether it may be applied without asking: it has one reading and keeps the author's intent.
    pub safe: bool,
}

impl Fix {
    /// A fix that is one reading among others, and so is never applied without asking.
    pub fn offer(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { title: title.into(), edits, safe: false }
    }

    /// Puts the word `right` for `wrong`. It is safe where they differ only in case and in the space round them.
    pub fn respell(wrong: &str, right: &str, edits: Vec<Edit>) -> Self {
        Self { title: format!("Change to {right}"), edits, safe: wrong.trim().eq_ignore_ascii_case(right) }
    }
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self { span, severity, code, message: message.into(), fixes: Vec::new() }
    }

    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    /// Adds fixes, the preferred one first.
    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    /// The same in a text that has `by` more bytes before it.
    pub fn shifted(self, by: usize) -> Self {
        self.moved(0, by)
    }

    /// The same where the text that holds all its places has moved from one offset to another.
    pub fn moved(mut self, from: usize, to: usize) -> Self {
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        for span in edits.chain([&mut self.span]) {
            *span = Span::new(span.start - from + to, span.end - from + to);
        }
        self
    }

    /// Its own place, and those of its fixes.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span).chain([self.span])
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
