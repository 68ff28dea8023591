//! What the client can do, and what the server offers it.

use tower_lsp_server::jsonrpc::Response;
use tower_lsp_server::ls_types as lsp;

use super::{actions, code};
use crate::text::ColumnUnit;

/// The capabilities that the client declared, as far as they change what we send.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Abilities {
    pub unit: ColumnUnit,
    pub related_information: bool,
    pub snippets: bool,
    pub label_details: bool,
    pub markdown_in_completion: bool,
    pub progress: bool,
    pub configuration: bool,
    pub lens_refresh: bool,
    pub hint_refresh: bool,
    pub lenses: bool,
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub did_check: bool,
    pub did_check_schemas: bool,
    pub prepare_rename: bool,
    pub markdown_in_hover: bool,
    pub nested_symbols: bool,
    pub action_literals: bool,
}

impl Abilities {
    pub fn of(capabilities: &lsp::ClientCapabilities) -> Self {
        let json = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |path: &str| json.pointer(path).is_some_and(|value| value == true || value.is_object());
        let lists = |path: &str, item: &str| {
            json.pointer(path).and_then(|value| value.as_array()).is_some_and(|items| items.contains(&item.into()))
        };
        Self {
            unit: if lists("/general/positionEncodings", "utf-8") { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 },
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_details: has("/textDocument/completion/completionItem/labelDetailsSupport"),
            markdown_in_completion: lists("/textDocument/completion/completionItem/documentationFormat", "markdown"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            hint_refresh: has("/workspace/inlayHint/refreshSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            apply_edit: has("/workspace/applyEdit"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            did_check: has("/experimental/didCheck"),
            did_check_schemas: has("/experimental/didCheckSchemas"),
            lenses: has("/textDocument/codeLens"),
            markdown_in_hover: lists("/textDocument/hover/contentFormat", "markdown"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
        }
    }

    pub fn offer(self) -> lsp::ServerCapabilities {
        let sync = lsp::TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(lsp::TextDocumentSyncKind::INCREMENTAL),
            save: Some(lsp::TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let folders = lsp::WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(lsp::OneOf::Left(true)),
        };
        lsp::ServerCapabilities {
            position_encoding: Some(match self.unit {
                ColumnUnit::Utf8 => lsp::PositionEncodingKind::UTF8,
                ColumnUnit::Utf16 => lsp::PositionEncodingKind::UTF16,
                ColumnUnit::Char => lsp::PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(sync.into()),
            completion_provider: Some(lsp::CompletionOptions {
                trigger_characters: Some(strings(&["<", ">", "/", "\"", "'", " ", ".", ":", "\\"])),
                ..Default::default()
            }),
            signature_help_provider: Some(lsp::SignatureHelpOptions {
                trigger_characters: Some(strings(&["(", ","])),
                ..Default::default()
            }),
            document_highlight_provider: Some(lsp::OneOf::Left(true)),
            rename_provider: Some(match self.prepare_rename {
                true => lsp::OneOf::Right(lsp::RenameOptions {
                    prepare_provider: Some(true),
                    work_done_progress_options: Default::default(),
                }),
                false => lsp::OneOf::Left(true),
            }),
            semantic_tokens_provider: Some(
                lsp::SemanticTokensOptions {
                    legend: code::legend(),
                    range: Some(true),
                    full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
                    ..Default::default()
                }
                .into(),
            ),
            hover_provider: Some(true.into()),
            definition_provider: Some(lsp::OneOf::Left(true)),
            references_provider: Some(lsp::OneOf::Left(true)),
            document_symbol_provider: Some(lsp::OneOf::Left(true)),
            workspace_symbol_provider: Some(lsp::OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            linked_editing_range_provider: Some(lsp::LinkedEditingRangeServerCapabilities::Simple(true)),
            inlay_hint_provider: Some(lsp::OneOf::Left(true)),
            document_link_provider: Some(lsp::DocumentLinkOptions {
                resolve_provider: Some(false),
                work_done_progress_options: Default::default(),
            }),
            document_formatting_provider: Some(lsp::OneOf::Left(true)),
            code_action_provider: self.action_literals.then(|| {
                let code_action_kinds = Some(actions::KINDS.map(actions::kind).into());
                lsp::CodeActionOptions { code_action_kinds, ..Default::default() }.into()
            }),
            code_lens_provider: Some(lsp::CodeLensOptions { resolve_provider: Some(false) }),
            execute_command_provider: Some(lsp::ExecuteCommandOptions {
                commands: strings(&super::commands::ALL),
                ..Default::default()
            }),
            workspace: Some(lsp::WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}

fn strings(items: &[&str]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

/// Adds to the answer to `initialize` the one capability that the protocol crate has no field for.
pub(super) fn with_type_hierarchy(answer: Response) -> Response {
    let (id, mut body) = answer.into_parts();
    if let Some(capabilities) = body.as_mut().ok().and_then(|result| result.get_mut("capabilities")) {
        capabilities["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, body)
}
