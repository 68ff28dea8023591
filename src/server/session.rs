//! The state of one connection: its documents, settings and models.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once, OnceLock};

use dashmap::DashMap;
use tower_lsp_server::{Client, jsonrpc, ls_types as lsp};

use super::abilities::Abilities;
use super::checker::Checker;
use super::commands::DidCheck;
use super::publisher::Publisher;
use super::to_lsp::Converter;
use super::turns::Turns;
use super::{uri, watching};
use crate::documents::{Document, IdsDocument, OpenText, Opened, View, Workspace};
use crate::project::Language;

pub(super) struct Session {
    pub client: Client,
    pub abilities: OnceLock<Abilities>,
    pub workspace: Workspace,
    documents: DashMap<lsp::Uri, Served>,
    /// One queue for all EXPRESS documents, since an answer about one may read the others.
    schema_turns: Turns,
    follows_schemas: Once,
    shut_down: AtomicBool,
}

/// An open document and the tasks that serve it.
#[derive(Clone)]
pub(super) struct Served {
    pub language: Language,
    pub document: Arc<dyn Document>,
    pub rules: Option<Arc<IdsDocument>>,
    pub turns: Turns,
    pub publisher: Arc<Publisher>,
    pub checker: Option<Arc<Checker>>,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            abilities: OnceLock::new(),
            workspace: Workspace::default(),
            documents: DashMap::new(),
            schema_turns: Turns::default(),
            follows_schemas: Once::new(),
            shut_down: AtomicBool::new(false),
        }
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub fn open(self: &Arc<Self>, item: lsp::TextDocumentItem) {
        self.close(&item.uri);
        let text = OpenText::new(&item.text, item.version);
        let path = uri::to_path(&item.uri);
        let language =
            path.as_deref().and_then(Language::of_path).unwrap_or(Language::of_identifier(&item.language_id));
        let opened = self.workspace.open(language, path, text);
        let publisher = Publisher::start(self, &item.uri, opened.document.clone());
        let checker = opened.checked.map(|rules| Checker::start(self, item.uri.clone(), rules, publisher.clone()));
        let mut turns = Turns::default();
        if language == Language::Express {
            turns = self.schema_turns.clone();
            self.follows_schemas.call_once(|| drop(tokio::spawn(watching::follow_schemas(Arc::clone(self)))));
        }
        let Opened { document, rules, .. } = opened;
        self.documents.insert(item.uri, Served { language, document, rules, turns, publisher, checker });
        self.refresh_affected(language);
    }

    pub fn close(&self, uri: &lsp::Uri) {
        if let Some((_, open)) = self.documents.remove(uri) {
            open.document.close();
            open.publisher.stop();
            open.checker.inspect(|checker| checker.stop());
            self.refresh_affected(open.language);
        }
    }

    /// A schema can import from another, so what happens to one may change the diagnostics of all.
    pub fn refresh_affected(&self, changed: Language) {
        if changed == Language::Express {
            self.documents.iter().filter(|open| open.language == changed).for_each(|open| open.publisher.refresh());
        }
    }

    /// A clone, so that no guard of the map is held across an `await`.
    pub fn get(&self, uri: &lsp::Uri) -> Option<Served> {
        self.documents.get(uri).map(|open| open.clone())
    }

    pub fn checkers(&self) -> Vec<Arc<Checker>> {
        self.documents.iter().filter_map(|open| open.checker.clone()).collect()
    }

    pub fn documents(&self) -> Vec<(lsp::Uri, Arc<dyn Document>)> {
        self.documents.iter().map(|open| (open.key().clone(), Arc::clone(&open.document))).collect()
    }

    /// The version that each open document has now.
    pub fn versions(&self) -> Vec<(lsp::Uri, i32)> {
        self.documents.iter().map(|open| (open.key().clone(), open.document.text().version())).collect()
    }

    /// Answers a request about a position in a document.
    pub async fn answer_at<T: Send + 'static>(
        &self,
        place: lsp::TextDocumentPositionParams,
        work: impl FnOnce(&dyn View, usize, Converter<'_>) -> Option<T> + Send + 'static,
    ) -> jsonrpc::Result<Option<T>> {
        self.answer(place.text_document.uri, move |view, to| work(view, to.offset(place.position), to)).await
    }

    /// Answers a request about a document on a worker thread. A panic becomes an error answer.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: lsp::Uri,
        work: impl FnOnce(&dyn View, Converter<'_>) -> Option<T> + Send + 'static,
    ) -> jsonrpc::Result<Option<T>> {
        let Some(Served { document, turns, .. }) = self.get(&uri) else { return Ok(None) };
        let turn = turns.to_read().await;
        let (abilities, versions) = (self.abilities(), self.versions());
        blocking(move || {
            let view = document.view();
            drop(turn);
            work(&*view, Converter { versions: &versions, ..Converter::new(&uri, view.lines(), abilities) })
        })
        .await
    }

    /// The same for an answer with counts. A client that cannot be told to ask again gets them when the check has them,
    /// unless it has edited the text by then.
    pub async fn answer_with_counts<T: Send + 'static>(
        &self,
        uri: lsp::Uri,
        can_refresh: bool,
        work: impl Fn(&dyn View, Converter<'_>) -> T + Copy + Send + 'static,
    ) -> jsonrpc::Result<Option<T>> {
        let ask = || self.answer(uri.clone(), move |view, to| Some((view.version(), work(view, to))));
        let Some((version, at_once)) = ask().await? else { return Ok(None) };
        let Some(checker) = self.get(&uri).and_then(|open| open.checker).filter(|_| !can_refresh) else {
            return Ok(Some(at_once));
        };
        checker.settled().await;
        Ok(Some(ask().await?.filter(|(later, _)| *later == version).map_or(at_once, |(_, answer)| answer)))
    }

    /// Tells the client to ask for results, lenses and hints again, without waiting for it.
    pub fn announce_results(&self, uri: lsp::Uri, has_report: bool) {
        let (client, abilities) = (self.client.clone(), self.abilities());
        tokio::spawn(async move {
            if abilities.did_check && (has_report || abilities.did_check_schemas) {
                client.send_notification::<DidCheck>(lsp::TextDocumentIdentifier { uri }).await;
            }
            // A client that refuses keeps its old counts; nothing else can be done.
            if abilities.lens_refresh {
                let _ = client.code_lens_refresh().await;
            }
            if abilities.hint_refresh {
                let _ = client.inlay_hint_refresh().await;
            }
        });
    }

    pub fn shut_down(&self) {
        self.shut_down.store(true, Ordering::Relaxed);
        self.checkers().iter().for_each(|checker| checker.stop());
    }

    pub fn is_shut_down(&self) -> bool {
        self.shut_down.load(Ordering::Relaxed)
    }
}

/// Runs work off the thread that reads messages.
pub(super) async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> jsonrpc::Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|error| jsonrpc::Error {
        message: format!("internal error in ids-lsp: {error}").into(),
        ..jsonrpc::Error::internal_error()
    })
}
