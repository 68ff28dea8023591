//! The result of `lint`. Its fields are those of the JSON report.

use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use crate::report::json::FORMAT_VERSION;
use crate::text::{ColumnUnit, Diagnostic, LineIndex, Severity, Span};

/// The diagnostics of some files.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LintReport {
    /// The version of the report's format.
    pub version: u32,
    /// How many files were read.
    pub files: usize,
    /// How many fixes `--fix` applied.
    pub fixed: usize,
    /// The findings, file by file, in the order of their places.
    pub diagnostics: Vec<Finding>,
    /// The schemas of the models on which no rules were run, for want of an EXPRESS file.
    #[serde(rename = "rulesNotRun", skip_serializing_if = "Vec::is_empty")]
    pub rules_not_run: Vec<String>,
}

/// A diagnostic at a place in a file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Finding {
    /// The path of the file.
    pub path: String,
    /// The line on which it starts.
    pub line: usize,
    /// The column at which it starts.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The column after its last character.
    pub end_column: usize,
    /// How much it matters.
    pub severity: Severity,
    /// A stable word for its kind.
    pub code: &'static str,
    /// The culprit and the way out.
    pub message: String,
    /// In a table, its sheet and cell, such as `Walls!E17`. The line and column are then that cell's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<String>,
    /// For a rule of an EXPRESS schema: what declares it, and its label, such as `IfcQuantityLength.WR22`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// The number of the instance that breaks that rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<u64>,
    /// Where that rule is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declaration: Option<RulePlace>,
    #[serde(skip)]
    pub(crate) source: Option<Excerpt>,
}

/// A line of an EXPRESS file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RulePlace {
    /// The path of the file.
    pub path: String,
    /// Counts from 1.
    pub line: usize,
}

/// The text that a finding is about, for its snippet.
#[derive(Clone)]
pub(crate) struct Excerpt {
    pub text: Arc<str>,
    pub span: Span,
}

impl std::fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.text.get(self.span.range()).fmt(f)
    }
}

impl LintReport {
    pub(crate) fn new(files: usize) -> Self {
        Self { version: FORMAT_VERSION, files, fixed: 0, diagnostics: Vec::new(), rules_not_run: Vec::new() }
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|finding| finding.severity == Severity::Error)
    }
}

impl Finding {
    pub(crate) fn new(path: &Path, lines: &LineIndex, diagnostic: &Diagnostic) -> Self {
        let [start, end] = [diagnostic.span.start, diagnostic.span.end].map(|at| lines.position(at, ColumnUnit::Char));
        Self {
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
            severity: diagnostic.severity,
            source: Some(Excerpt { text: Arc::clone(lines.text()), span: diagnostic.span }),
            ..Self::on_line(path, Some(start.line + 1), diagnostic.code, &diagnostic.message)
        }
    }

    /// An error about a whole line, or about the whole file.
    pub(crate) fn on_line(path: &Path, line: Option<usize>, code: &'static str, message: &str) -> Self {
        let line = line.unwrap_or(1);
        let (path, message) = (path.display().to_string(), message.to_owned());
        let severity = Severity::Error;
        Self {
            path,
            line,
            column: 1,
            end_line: line,
            end_column: 1,
            severity,
            code,
            message,
            cell: None,
            rule: None,
            instance: None,
            declaration: None,
            source: None,
        }
    }
}
