//! The task that pushes one document's diagnostics. Edits that arrive while it works are analysed together.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::Notify;
use tower_lsp_server::ls_types as lsp;

use super::session::{Session, blocking};
use super::to_lsp::Converter;
use crate::documents::Document;

#[derive(Default)]
pub(super) struct Publisher {
    wake: Notify,
    stopped: AtomicBool,
}

impl Publisher {
    pub fn start(session: &Arc<Session>, uri: &lsp::Uri, document: Arc<dyn Document>) -> Arc<Self> {
        let publisher = Arc::new(Self::default());
        tokio::spawn(Arc::clone(&publisher).run(Arc::clone(session), uri.clone(), document));
        publisher
    }

    /// Asks for the diagnostics to be pushed again.
    pub fn refresh(&self) {
        self.wake.notify_one();
    }

    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
        self.refresh();
    }

    async fn run(self: Arc<Self>, session: Arc<Session>, uri: lsp::Uri, document: Arc<dyn Document>) {
        let abilities = session.abilities();
        while !self.stopped.load(Ordering::Relaxed) {
            let (document, target) = (Arc::clone(&document), uri.clone());
            let found = blocking(move || {
                let view = document.view();
                let converter = Converter::new(&target, view.lines(), abilities);
                (view.markers().into_iter().map(|marker| converter.diagnostic(marker)).collect(), view.version())
            });
            match found.await {
                Ok(_) if self.stopped.load(Ordering::Relaxed) => break,
                Ok((found, version)) => session.client.publish_diagnostics(uri.clone(), found, Some(version)).await,
                Err(error) => session.client.log_message(lsp::MessageType::ERROR, error.message).await,
            }
            self.wake.notified().await;
        }
        // If it was opened again meanwhile, the new task has the last word.
        if session.get(&uri).is_none() {
            session.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }
}
