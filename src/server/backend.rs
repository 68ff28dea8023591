//! The protocol's methods. Handlers interleave at every `await`, so each changes state, or asks for its turn, before its first one.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::{Client, LanguageServer, ls_types as lsp};

use super::abilities::Abilities;
use super::output::RawJson;
use super::session::{Served, Session, blocking};
use super::settings::{self, Settings};
use super::{actions, code, commands, from_lsp, symbols, uri};
use crate::ide::{self, ActionKind, Relatives};
use crate::text::Span;

/// What may be typed into a linked tag name.
const TAG_NAME: &str = r"[\w:.-]+";

pub(super) struct Backend {
    pub session: Arc<Session>,
}

impl Backend {
    pub fn new(client: Client) -> Self {
        Self { session: Arc::new(Session::new(client)) }
    }

    pub async fn cancel_progress(&self, params: lsp::WorkDoneProgressCancelParams) {
        self.session.checkers().iter().for_each(|checker| checker.cancel(&params.token));
    }

    pub async fn malformed(&self, message: super::input::Malformed) -> Result<()> {
        Err(message.error())
    }

    pub async fn complete(&self, params: lsp::CompletionParams) -> Result<Option<RawJson>> {
        let trigger = params.context.and_then(|context| context.trigger_character);
        let answer = self.session.answer_at(params.text_document_position, move |view, offset, to| {
            view.completion_triggers().find(trigger.as_deref().unwrap_or_default())?;
            let mut items = view.complete(offset);
            items.retain(|item| trigger.as_ref().is_none_or(|typed| item.suits_trigger(typed)));
            let is_incomplete = ide::narrow(&mut items, &view.lines().text()[..offset]);
            let is_incomplete = is_incomplete || items.iter().any(|item| item.found_by.is_some());
            RawJson::of(&to.completions(items, is_incomplete))
        });
        answer.await
    }

    /// Takes settings from the client. The checkers notice by themselves when their links change.
    async fn adopt(&self, value: &Value) {
        match Settings::read(value) {
            Some(Ok(settings)) => self.session.workspace.surroundings.set_model_patterns(settings.models),
            Some(Err(error)) => {
                let message = format!("The setting ids-lsp.models is ignored: {error}");
                self.session.client.show_message(lsp::MessageType::WARNING, message).await;
            }
            None => {}
        }
    }

    async fn relatives(
        &self,
        item: lsp::TypeHierarchyItem,
        which: Relatives,
    ) -> Result<Option<Vec<lsp::TypeHierarchyItem>>> {
        let origin = serde_json::from_value(item.data.unwrap_or_default());
        let code::HierarchyOrigin { document, file, offset } =
            origin.map_err(|error| Error::invalid_params(error.to_string()))?;
        self.session.answer(document, move |view, to| Some(to.hierarchy(view.relatives(&file, offset, which)))).await
    }

    async fn pull_settings(&self) {
        if self.session.abilities().configuration {
            let item = lsp::ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.to_owned()) };
            for value in self.session.client.configuration(vec![item]).await.unwrap_or_default() {
                self.adopt(&value).await;
            }
        }
    }
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: lsp::InitializeParams) -> Result<lsp::InitializeResult> {
        let abilities = *self.session.abilities.get_or_init(|| Abilities::of(&params.capabilities));
        #[expect(deprecated, reason = "clients without workspace folders send only the root")]
        let folders = match params.workspace_folders {
            Some(folders) => folders.into_iter().map(|folder| folder.uri).collect(),
            None => Vec::from_iter(params.root_uri),
        };
        *self.session.workspace.surroundings.folders.write() = folders.iter().filter_map(uri::to_path).collect();
        self.adopt(&params.initialization_options.unwrap_or_default()).await;
        let info =
            lsp::ServerInfo { name: env!("CARGO_PKG_NAME").into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(lsp::InitializeResult { capabilities: abilities.offer(), server_info: Some(info), ..Default::default() })
    }

    async fn initialized(&self, _: lsp::InitializedParams) {
        self.pull_settings().await;
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.shut_down();
        Ok(())
    }

    async fn did_change_configuration(&self, params: lsp::DidChangeConfigurationParams) {
        self.adopt(&params.settings).await;
        self.pull_settings().await;
    }

    async fn did_change_workspace_folders(&self, params: lsp::DidChangeWorkspaceFoldersParams) {
        let paths = |folders: &[lsp::WorkspaceFolder]| folders.iter().filter_map(|f| uri::to_path(&f.uri)).collect();
        let (added, removed): (Vec<_>, Vec<_>) = (paths(&params.event.added), paths(&params.event.removed));
        let mut folders = self.session.workspace.surroundings.folders.write();
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(added);
    }

    async fn did_open(&self, params: lsp::DidOpenTextDocumentParams) {
        self.session.open(params.text_document);
    }

    async fn did_change(&self, params: lsp::DidChangeTextDocumentParams) {
        if let Some(open) = self.session.get(&params.text_document.uri) {
            let _turn = open.turns.to_edit().await;
            let replacements = params.content_changes.iter().map(from_lsp::replacement);
            open.document.text().edit(params.text_document.version, self.session.abilities().unit, replacements);
            open.publisher.refresh();
            self.session.refresh_affected(open.language);
        }
    }

    async fn did_save(&self, params: lsp::DidSaveTextDocumentParams) {
        if let Some(Served { checker: Some(checker), turns, .. }) = self.session.get(&params.text_document.uri) {
            let _turn = turns.to_read().await;
            checker.request();
        }
    }

    async fn did_close(&self, params: lsp::DidCloseTextDocumentParams) {
        self.session.close(&params.text_document.uri);
    }

    async fn hover(&self, params: lsp::HoverParams) -> Result<Option<lsp::Hover>> {
        let place = params.text_document_position_params;
        self.session.answer_at(place, |view, offset, to| Some(to.hover(view.hover(offset)?))).await
    }

    async fn goto_definition(&self, params: lsp::GotoDefinitionParams) -> Result<Option<lsp::GotoDefinitionResponse>> {
        let place = params.text_document_position_params;
        self.session.answer_at(place, |view, offset, to| Some(to.locations(view.definition(offset)).into())).await
    }

    async fn references(&self, params: lsp::ReferenceParams) -> Result<Option<Vec<lsp::Location>>> {
        let (place, all) = (params.text_document_position, params.context.include_declaration);
        self.session.answer_at(place, move |view, offset, to| Some(to.locations(view.references(offset, all)))).await
    }

    async fn document_highlight(
        &self,
        params: lsp::DocumentHighlightParams,
    ) -> Result<Option<Vec<lsp::DocumentHighlight>>> {
        let answer = self.session.answer_at(params.text_document_position_params, |view, offset, to| {
            let highlight = |span| lsp::DocumentHighlight { range: to.range(span), kind: None };
            Some(view.highlights(offset).into_iter().map(highlight).collect())
        });
        answer.await
    }

    async fn signature_help(&self, params: lsp::SignatureHelpParams) -> Result<Option<lsp::SignatureHelp>> {
        let place = params.text_document_position_params;
        self.session.answer_at(place, |view, offset, _| view.signature(offset).map(code::signature)).await
    }

    async fn prepare_rename(
        &self,
        place: lsp::TextDocumentPositionParams,
    ) -> Result<Option<lsp::PrepareRenameResponse>> {
        let range = self.session.answer_at(place, |view, offset, to| Some(to.range(view.renameable(offset)?))).await?;
        Ok(range.map(lsp::PrepareRenameResponse::Range))
    }

    async fn rename(&self, params: lsp::RenameParams) -> Result<Option<lsp::WorkspaceEdit>> {
        let answer = self.session.answer_at(params.text_document_position, move |view, offset, to| {
            Some(view.rename(offset, &params.new_name).map(|files| to.workspace_edit(files)))
        });
        answer.await?.transpose().map_err(Error::invalid_params)
    }

    async fn prepare_type_hierarchy(
        &self,
        params: lsp::TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<lsp::TypeHierarchyItem>>> {
        let place = params.text_document_position_params;
        self.session.answer_at(place, |view, offset, to| Some(to.hierarchy([view.hierarchy_item(offset)?]))).await
    }

    async fn supertypes(
        &self,
        params: lsp::TypeHierarchySupertypesParams,
    ) -> Result<Option<Vec<lsp::TypeHierarchyItem>>> {
        self.relatives(params.item, Relatives::Supertypes).await
    }

    async fn subtypes(&self, params: lsp::TypeHierarchySubtypesParams) -> Result<Option<Vec<lsp::TypeHierarchyItem>>> {
        self.relatives(params.item, Relatives::Subtypes).await
    }

    async fn semantic_tokens_full(
        &self,
        params: lsp::SemanticTokensParams,
    ) -> Result<Option<lsp::SemanticTokensResult>> {
        let uri = params.text_document.uri;
        self.session.answer(uri, |view, to| Some(to.colours(view.colours(Span::new(0, usize::MAX))).into())).await
    }

    async fn semantic_tokens_range(
        &self,
        params: lsp::SemanticTokensRangeParams,
    ) -> Result<Option<lsp::SemanticTokensRangeResult>> {
        let uri = params.text_document.uri;
        self.session.answer(uri, move |view, to| Some(to.colours(view.colours(to.span(params.range))).into())).await
    }

    async fn document_symbol(&self, params: lsp::DocumentSymbolParams) -> Result<Option<lsp::DocumentSymbolResponse>> {
        self.session.answer(params.text_document.uri, |view, to| Some(to.outline(view.symbols()))).await
    }

    async fn symbol(&self, params: lsp::WorkspaceSymbolParams) -> Result<Option<lsp::WorkspaceSymbolResponse>> {
        let session = Arc::clone(&self.session);
        blocking(move || Some(lsp::WorkspaceSymbolResponse::Flat(symbols::search(&session, &params.query)))).await
    }

    async fn folding_range(&self, params: lsp::FoldingRangeParams) -> Result<Option<Vec<lsp::FoldingRange>>> {
        let uri = params.text_document.uri;
        self.session.answer(uri, |view, to| Some(view.folds().into_iter().filter_map(|f| to.fold(f)).collect())).await
    }

    async fn selection_range(&self, params: lsp::SelectionRangeParams) -> Result<Option<Vec<lsp::SelectionRange>>> {
        let answer = self.session.answer(params.text_document.uri, move |view, to| {
            Some(params.positions.iter().map(|&at| to.selection(at, view.selections(to.offset(at)))).collect())
        });
        answer.await
    }

    async fn linked_editing_range(
        &self,
        params: lsp::LinkedEditingRangeParams,
    ) -> Result<Option<lsp::LinkedEditingRanges>> {
        let answer = self.session.answer_at(params.text_document_position_params, |view, offset, to| {
            let ranges: Vec<_> = view.linked_spans(offset).into_iter().map(|span| to.range(span)).collect();
            (!ranges.is_empty()).then(|| lsp::LinkedEditingRanges { ranges, word_pattern: Some(TAG_NAME.into()) })
        });
        answer.await
    }

    async fn inlay_hint(&self, params: lsp::InlayHintParams) -> Result<Option<Vec<lsp::InlayHint>>> {
        let (range, can_refresh) = (params.range, self.session.abilities().hint_refresh);
        let answer = self.session.answer_with_counts(params.text_document.uri, can_refresh, move |view, to| {
            let visible = to.span(range);
            let mut hints = view.inlay_hints(visible);
            hints.retain(|hint| visible.touches(hint.offset) && !(hint.repeats_lens && to.abilities.lenses));
            hints.into_iter().map(|hint| to.inlay_hint(hint)).collect()
        });
        answer.await
    }

    async fn document_link(&self, params: lsp::DocumentLinkParams) -> Result<Option<Vec<lsp::DocumentLink>>> {
        let uri = params.text_document.uri;
        self.session
            .answer(uri, |view, to| Some(view.file_links().into_iter().map(|l| to.file_link(l)).collect()))
            .await
    }

    async fn formatting(&self, params: lsp::DocumentFormattingParams) -> Result<Option<Vec<lsp::TextEdit>>> {
        self.session.answer(params.text_document.uri, |view, to| Some(to.edits(view.format()?))).await
    }

    async fn code_action(&self, params: lsp::CodeActionParams) -> Result<Option<lsp::CodeActionResponse>> {
        let answer = self.session.answer(params.text_document.uri, move |view, to| {
            let only = params.context.only.as_deref();
            let all =
                view.actions(to.span(params.range), only.is_some() && actions::is_wanted(only, ActionKind::FixAll));
            let showing =
                view.result_at(to.span(params.range).start).filter(|_| only.is_none()).map(|line| to.showing(line));
            Some(
                all.into_iter()
                    .filter(|one| actions::is_wanted(only, one.kind))
                    .map(|one| to.action(one))
                    .chain(showing)
                    .collect(),
            )
        });
        answer.await
    }

    async fn code_lens(&self, params: lsp::CodeLensParams) -> Result<Option<Vec<lsp::CodeLens>>> {
        let can_refresh = self.session.abilities().lens_refresh;
        let answer = self.session.answer_with_counts(params.text_document.uri, can_refresh, |view, to| {
            view.lenses().into_iter().map(|lens| to.lens(lens)).collect()
        });
        answer.await
    }

    async fn execute_command(&self, params: lsp::ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.session, &params.command, &params.arguments).await.map(Some)
    }
}
