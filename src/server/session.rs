//! The state of one connection: its documents, settings and models.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use parking_lot::RwLock;
use tower_lsp_server::{Client, jsonrpc, ls_types as lsp};

use super::abilities::Abilities;
use super::checker::Checker;
use super::publisher::Publisher;
use super::settings::Settings;
use super::to_lsp::Converter;
use super::uri;
use crate::workspace::{Document, EditorLinks, IdsDocument, ModelCache, OpenText, View};

pub(super) struct Session {
    pub client: Client,
    pub abilities: OnceLock<Abilities>,
    pub folders: RwLock<Vec<PathBuf>>,
    pub settings: RwLock<Settings>,
    pub models: ModelCache,
    documents: DashMap<lsp::Uri, Open>,
    shut_down: AtomicBool,
}

/// An open document and the tasks that serve it.
#[derive(Clone)]
pub(super) struct Open {
    pub document: Arc<dyn Document>,
    pub publisher: Arc<Publisher>,
    pub checker: Option<Arc<Checker>>,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            abilities: OnceLock::new(),
            folders: RwLock::default(),
            settings: RwLock::default(),
            models: ModelCache::default(),
            documents: DashMap::new(),
            shut_down: AtomicBool::new(false),
        }
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub fn open(self: &Arc<Self>, item: lsp::TextDocumentItem) {
        self.close(&item.uri);
        let text = OpenText::new(&item.text, item.version);
        let document = Arc::new(IdsDocument::new(uri::to_path(&item.uri), text));
        let publisher = Publisher::start(self, &item.uri, document.clone());
        let checker = Checker::start(self, &item.uri, document.clone(), publisher.clone());
        self.documents.insert(item.uri, Open { document, publisher, checker: Some(checker) });
    }

    pub fn close(&self, uri: &lsp::Uri) {
        if let Some((_, open)) = self.documents.remove(uri) {
            open.publisher.stop();
            open.checker.inspect(|checker| checker.stop());
        }
    }

    /// A clone, so that no guard of the map is held across an `await`.
    pub fn get(&self, uri: &lsp::Uri) -> Option<Open> {
        self.documents.get(uri).map(|open| open.clone())
    }

    pub fn checkers(&self) -> Vec<Arc<Checker>> {
        self.documents.iter().filter_map(|open| open.checker.clone()).collect()
    }

    /// The setting `ids-lsp.models`, relative to the workspace folder that holds a document.
    pub fn editor_links(&self, uri: &lsp::Uri) -> EditorLinks {
        let (folders, path) = (self.folders.read(), uri::to_path(uri));
        let holding = folders.iter().filter(|folder| path.as_ref().is_some_and(|path| path.starts_with(folder)));
        let root = holding.max().or(folders.first()).cloned();
        EditorLinks { root, patterns: self.settings.read().models.clone() }
    }

    /// Answers a request about a document on a worker thread. A panic becomes an error answer.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: lsp::Uri,
        work: impl FnOnce(&dyn View, Converter<'_>) -> Option<T> + Send + 'static,
    ) -> jsonrpc::Result<Option<T>> {
        let Some(Open { document, .. }) = self.get(&uri) else { return Ok(None) };
        let abilities = self.abilities();
        blocking(move || {
            let view = document.view();
            work(&*view, Converter { uri: &uri, lines: view.lines(), abilities })
        })
        .await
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
