//! Conversion of code actions and of edits.

use tower_lsp_server::ls_types as lsp;

use super::to_lsp::Converter;
use crate::ide::{Action, ActionKind};
use crate::text::Edit;

pub(super) const KINDS: [ActionKind; 3] = [ActionKind::QuickFix, ActionKind::Rewrite, ActionKind::FixAll];

pub(super) fn kind(kind: ActionKind) -> lsp::CodeActionKind {
    match kind {
        ActionKind::QuickFix => lsp::CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => lsp::CodeActionKind::REFACTOR_REWRITE,
        ActionKind::FixAll => lsp::CodeActionKind::SOURCE_FIX_ALL,
    }
}

/// Whether a request's `only` lets a kind through. `source` includes `source.fixAll`.
pub(super) fn is_wanted(only: Option<&[lsp::CodeActionKind]>, offered: ActionKind) -> bool {
    let offered = format!("{}.", kind(offered).as_str());
    only.is_none_or(|only| only.iter().any(|wanted| offered.starts_with(&format!("{}.", wanted.as_str()))))
}

impl Converter<'_> {
    pub fn edits(self, edits: Vec<Edit>) -> Vec<lsp::TextEdit> {
        edits.into_iter().map(|edit| self.edit(edit)).collect()
    }

    pub fn own_edit(self, edits: Vec<Edit>) -> lsp::WorkspaceEdit {
        self.edit_of(vec![(self.uri.clone(), self.edits(edits))])
    }

    /// With the version of each open document where the client takes it, so that it refuses the edit on a later text.
    pub fn edit_of(self, documents: Vec<(lsp::Uri, Vec<lsp::TextEdit>)>) -> lsp::WorkspaceEdit {
        if !self.abilities.versioned_edits {
            return lsp::WorkspaceEdit::new(documents.into_iter().collect());
        }
        let versioned = |(uri, edits): (lsp::Uri, Vec<lsp::TextEdit>)| {
            let version = self.versions.iter().find(|(open, _)| *open == uri).map(|&(_, version)| version);
            let text_document = lsp::OptionalVersionedTextDocumentIdentifier { uri, version };
            lsp::TextDocumentEdit { text_document, edits: edits.into_iter().map(lsp::OneOf::Left).collect() }
        };
        let changes = lsp::DocumentChanges::Edits(documents.into_iter().map(versioned).collect());
        lsp::WorkspaceEdit { document_changes: Some(changes), ..Default::default() }
    }

    /// `line` is that of a specification.
    pub fn showing(self, line: usize) -> lsp::CodeActionOrCommand {
        let (title, arguments) = ("Show in the building", vec![self.uri.as_str().into(), line.into()]);
        let command = Some(lsp::Command::new(title.into(), super::commands::SHOW.into(), Some(arguments)));
        lsp::CodeActionOrCommand::CodeAction(lsp::CodeAction { title: title.into(), command, ..Default::default() })
    }

    pub fn action(self, action: Action) -> lsp::CodeActionOrCommand {
        lsp::CodeActionOrCommand::CodeAction(lsp::CodeAction {
            title: action.title,
            kind: Some(kind(action.kind)),
            diagnostics: action.cause.map(|cause| vec![self.diagnostic(cause.into())]),
            edit: Some(self.own_edit(action.edits)),
            is_preferred: action.preferred.then_some(true),
            ..Default::default()
        })
    }
}
