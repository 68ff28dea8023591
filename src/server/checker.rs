//! The task that checks one document: on open, on save, and when a file that it depends on changes.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use tokio::sync::{Notify, watch};
use tower_lsp_server::ls_types as lsp;

use super::progress;
use super::publisher::Publisher;
use super::session::{Session, blocking};
use super::watching::Poller;
use crate::control::Control;
use crate::documents::{Checkable, Inputs};

/// The wait before a file that could not be read is tried again. It doubles each time, up to the longest.
const FIRST_RETRY: Duration = Duration::from_secs(1);
const LONGEST_RETRY: Duration = Duration::from_secs(30);

/// How long a request for counts waits for a check, if the client cannot be told to ask again.
const PATIENCE: Duration = Duration::from_secs(3);

pub(super) struct Checker {
    uri: lsp::Uri,
    document: Arc<dyn Checkable>,
    publisher: Arc<Publisher>,
    wake: Notify,
    state: Mutex<Requests>,
    /// The number of the last request that a check has answered.
    answered: watch::Sender<u64>,
}

#[derive(Default)]
struct Requests {
    requested: u64,
    stopped: bool,
    running: Option<(lsp::ProgressToken, Arc<Control>)>,
}

impl Checker {
    pub fn start(
        session: &Arc<Session>,
        uri: lsp::Uri,
        document: Arc<dyn Checkable>,
        publisher: Arc<Publisher>,
    ) -> Arc<Self> {
        let (wake, state, answered) =
            (Notify::new(), Mutex::new(Requests { requested: 1, ..Requests::default() }), watch::Sender::new(0));
        let checker = Arc::new(Self { uri, document, publisher, wake, state, answered });
        tokio::spawn(Arc::clone(&checker).run(Arc::clone(session)));
        checker
    }

    /// Asks for a check, which takes the place of a running one. Returns the request's number.
    pub fn request(&self) -> u64 {
        let mut state = self.state.lock();
        state.requested += 1;
        state.running.as_ref().inspect(|(_, control)| control.cancel());
        self.wake.notify_one();
        state.requested
    }

    /// Checks the models as they are on disk, whatever their stamps say, and waits for the end.
    pub async fn check_now(&self, session: &Session) {
        let document = Arc::clone(&self.document);
        if blocking(move || document.reread_models()).await == Ok(true) {
            // Other documents may link the model too.
            session.checkers().iter().for_each(|checker| _ = checker.request());
        }
        self.answer_to(self.request()).await;
    }

    /// Waits a while for the checks that have been asked for.
    pub async fn settled(&self) {
        let request = self.state.lock().requested;
        // After that, the counts that there are must do.
        let _ = tokio::time::timeout(PATIENCE, self.answer_to(request)).await;
    }

    async fn answer_to(&self, request: u64) {
        // The sender lives in `self`, so waiting cannot fail.
        let _ = self.answered.subscribe().wait_for(|&answered| answered >= request).await;
    }

    /// Cancels the running check if `token` is that of its progress.
    pub fn cancel(&self, token: &lsp::ProgressToken) {
        self.state.lock().running.as_ref().filter(|(own, _)| own == token).inspect(|(_, control)| control.cancel());
    }

    pub fn stop(&self) {
        self.state.lock().stopped = true;
        self.request();
    }

    async fn run(self: Arc<Self>, session: Arc<Session>) {
        let mut retry_after = FIRST_RETRY;
        while !self.state.lock().stopped {
            let request = self.state.lock().requested;
            let inputs = self.check(&session).await;
            if self.state.lock().requested == request {
                self.answered.send_replace(request);
            }
            let document = Arc::clone(&self.document);
            let retries = blocking(move || document.is_worth_retrying()).await == Ok(true);
            tokio::select! {
                () = self.wake.notified() => {}
                () = self.inputs_change(inputs) => {}
                () = tokio::time::sleep(retry_after), if retries => {}
            }
            retry_after = if retries { (retry_after * 2).min(LONGEST_RETRY) } else { FIRST_RETRY };
        }
        self.answered.send_replace(u64::MAX);
    }

    /// Runs one check, and returns the state of the files before it.
    async fn check(&self, session: &Arc<Session>) -> Inputs {
        let (token, control) = (progress::new_token(), Arc::new(Control::default()));
        self.state.lock().running = Some((token.clone(), Arc::clone(&control)));
        let document = Arc::clone(&self.document);
        let prepared = blocking(move || (document.prepare_check(), document.inputs(), document));
        let Ok((total, inputs, document)) = prepared.await else { return Inputs::default() };

        let shown = (total > 0).then(|| progress::show(session, token, Arc::clone(&control), total));
        let ended = blocking(move || document.check(&control)).await;
        self.state.lock().running = None;
        self.publisher.refresh();
        drop(shown);
        if let Err(error) = ended {
            session.client.show_message(lsp::MessageType::ERROR, error.message).await;
        }
        session.announce_results(self.uri.clone(), self.document.has_report());
        let document = Arc::clone(&self.document);
        tokio::task::spawn_blocking(move || document.prepare_completion());
        inputs
    }

    /// Ends when the files differ from `checked` and have stood still for one poll, so an export has finished.
    async fn inputs_change(&self, checked: Inputs) {
        let (mut last, mut poller) = (checked.clone(), Poller::default());
        loop {
            let document = Arc::clone(&self.document);
            let Some(now) = poller.next(move || document.inputs()).await else { continue };
            if now != checked && now == last {
                return;
            }
            last = now;
        }
    }
}
