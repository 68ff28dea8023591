//! Shows a running check through `$/progress`, without ever making the check wait for the client.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::sync::oneshot;
use tower_lsp_server::ls_types as lsp;

use super::session::Session;
use crate::control::Control;

const REPORT_EVERY: Duration = Duration::from_millis(200);

/// Ends the progress when it is dropped.
pub(super) struct Shown {
    _end: oneshot::Sender<()>,
}

pub(super) fn new_token() -> lsp::ProgressToken {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    lsp::ProgressToken::String(format!("ids-lsp/check/{}", NEXT.fetch_add(1, Ordering::Relaxed)))
}

pub(super) fn show(session: &Session, token: lsp::ProgressToken, control: Arc<Control>, total: usize) -> Shown {
    let (end, mut ended) = oneshot::channel();
    let client = session.client.clone();
    if session.abilities().progress {
        tokio::spawn(async move {
            if client.create_work_done_progress(token.clone()).await.is_err() {
                return;
            }
            let progress = client.progress(token, "Checking").with_percentage(0).with_cancel_button().begin().await;
            while tokio::time::timeout(REPORT_EVERY, &mut ended).await.is_err() {
                let done = control.done().min(total);
                let counted = || if done == 0 { "reading the model".into() } else { format!("{done} of {total}") };
                let message = control.activity().unwrap_or_else(counted);
                progress.report_with_message(message, u32::try_from(done * 100 / total).unwrap_or(100), None).await;
            }
            progress.finish_with_message(if control.is_cancelled() { "cancelled" } else { "done" }).await;
        });
    }
    Shown { _end: end }
}
