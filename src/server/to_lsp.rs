//! Our values to the protocol's.

use tower_lsp_server::ls_types as lsp;

use super::abilities::Abilities;
use super::{commands, from_lsp, uri};
use crate::ide::{Completion, CompletionKind, Lens, Marker, Related};
use crate::text::{Edit, LineIndex, Severity, Span, markdown};

/// Converts for one version of one document, and for what one client can show.
#[derive(Clone, Copy)]
pub(super) struct Converter<'a> {
    pub uri: &'a lsp::Uri,
    pub lines: &'a LineIndex,
    pub abilities: Abilities,
    /// The open documents, with the versions that edits are made for.
    pub versions: &'a [(lsp::Uri, i32)],
}

pub(super) fn number(value: usize) -> u32 {
    u32::try_from(value).unwrap_or(u32::MAX)
}

impl<'a> Converter<'a> {
    pub fn new(uri: &'a lsp::Uri, lines: &'a LineIndex, abilities: Abilities) -> Self {
        Self { uri, lines, abilities, versions: &[] }
    }

    pub fn offset(self, position: lsp::Position) -> usize {
        self.lines.offset(from_lsp::position(position), self.abilities.unit)
    }

    pub fn span(self, range: lsp::Range) -> Span {
        Span::new(self.offset(range.start), self.offset(range.end))
    }

    pub fn position(self, offset: usize) -> lsp::Position {
        let position = self.lines.position(offset, self.abilities.unit);
        lsp::Position::new(number(position.line), number(position.column))
    }

    pub fn range(self, span: Span) -> lsp::Range {
        lsp::Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edit(self, edit: Edit) -> lsp::TextEdit {
        lsp::TextEdit::new(self.range(edit.span), edit.text)
    }

    pub fn diagnostic(self, Marker { diagnostic, related }: Marker) -> lsp::Diagnostic {
        let shows_related = self.abilities.related_information && !related.is_empty();
        lsp::Diagnostic {
            range: self.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => lsp::DiagnosticSeverity::ERROR,
                Severity::Warning => lsp::DiagnosticSeverity::WARNING,
                Severity::Info => lsp::DiagnosticSeverity::INFORMATION,
                Severity::Hint => lsp::DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.to_owned())),
            source: Some(env!("CARGO_PKG_NAME").to_owned()),
            message: diagnostic.message,
            related_information: shows_related.then(|| related.into_iter().filter_map(related_information).collect()),
            ..Default::default()
        }
    }

    pub fn completions(self, all: Vec<Completion>, is_incomplete: bool) -> lsp::CompletionResponse {
        let items: Vec<_> = all.into_iter().enumerate().map(|(rank, item)| self.completion(rank, item)).collect();
        if is_incomplete { lsp::CompletionList { is_incomplete, items }.into() } else { items.into() }
    }

    /// `rank` is the item's place in the list, which clients keep only through `sort_text`.
    fn completion(self, rank: usize, completion: Completion) -> lsp::CompletionItem {
        let Completion { label, kind, detail, documentation, mut edit, snippet, extra_edits, found_by } = completion;
        let snippet = snippet.filter(|_| self.abilities.snippets);
        let insert_text_format = snippet.is_some().then_some(lsp::InsertTextFormat::SNIPPET);
        edit.text = snippet.unwrap_or(edit.text);
        let extra_edits: Vec<_> = extra_edits.into_iter().map(|edit| self.edit(edit)).collect();
        lsp::CompletionItem {
            // Neovim filters only by this, though the protocol lets the label stand in.
            filter_text: Some(found_by.filter(|typed| !typed.is_empty()).unwrap_or_else(|| label.clone())),
            label,
            label_details: (detail.clone().filter(|_| self.abilities.label_details))
                .map(|detail| lsp::CompletionItemLabelDetails { detail: None, description: Some(detail) }),
            kind: Some(completion_kind(kind)),
            detail,
            documentation: documentation.map(|text| match self.abilities.markdown_in_completion {
                true => lsp::Documentation::MarkupContent(markup(text, true)),
                false => lsp::Documentation::String(markdown::to_plain(&text)),
            }),
            sort_text: Some(format!("{rank:05}")),
            insert_text_format,
            text_edit: Some(self.edit(edit).into()),
            additional_text_edits: Some(extra_edits).filter(|edits| !edits.is_empty()),
            ..Default::default()
        }
    }

    pub fn lens(self, lens: Lens) -> lsp::CodeLens {
        let arguments = Some(vec![self.uri.as_str().into()]);
        let command = lsp::Command::new(lens.title, commands::CHECK.to_owned(), arguments);
        lsp::CodeLens { range: self.range(lens.span), command: Some(command), data: None }
    }
}

pub(super) fn markup(value: String, is_understood: bool) -> lsp::MarkupContent {
    match is_understood {
        true => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value },
        false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: markdown::to_plain(&value) },
    }
}

/// The start of a line, counted from 1, in a file.
pub(super) fn line_start(path: &std::path::Path, line: usize) -> Option<lsp::Location> {
    let start = lsp::Position::new(number(line.saturating_sub(1)), 0);
    Some(lsp::Location::new(uri::from_path(path)?, lsp::Range::new(start, start)))
}

fn related_information(related: Related) -> Option<lsp::DiagnosticRelatedInformation> {
    let location = line_start(&related.path, related.line)?;
    Some(lsp::DiagnosticRelatedInformation { location, message: related.message })
}

fn completion_kind(kind: CompletionKind) -> lsp::CompletionItemKind {
    match kind {
        CompletionKind::Element => lsp::CompletionItemKind::STRUCT,
        CompletionKind::Attribute => lsp::CompletionItemKind::PROPERTY,
        CompletionKind::Value => lsp::CompletionItemKind::ENUM_MEMBER,
        CompletionKind::Class => lsp::CompletionItemKind::CLASS,
        CompletionKind::Set => lsp::CompletionItemKind::MODULE,
        CompletionKind::Field => lsp::CompletionItemKind::FIELD,
        CompletionKind::DataType => lsp::CompletionItemKind::TYPE_PARAMETER,
        CompletionKind::Literal => lsp::CompletionItemKind::VALUE,
        CompletionKind::File => lsp::CompletionItemKind::FILE,
        CompletionKind::Function => lsp::CompletionItemKind::FUNCTION,
        CompletionKind::Keyword => lsp::CompletionItemKind::KEYWORD,
        CompletionKind::Schema => lsp::CompletionItemKind::MODULE,
        CompletionKind::Variable => lsp::CompletionItemKind::VARIABLE,
        CompletionKind::Relation => lsp::CompletionItemKind::REFERENCE,
    }
}
