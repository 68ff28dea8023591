//! Writes to the client, and takes long answers past the protocol crate.
//!
//! That crate builds a JSON tree of each answer, which for a list of completions costs twice as much as all other work.

use std::io::{self, Write};
use std::pin::Pin;
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll};
use std::thread::JoinHandle;

use serde::Serialize;
use serde_json::json;
use tokio::io::AsyncWrite;
use tower_lsp_server::jsonrpc::{Request, Response};

use super::input;
use super::uri::Spellings;

/// The method that takes the place of completion, since the crate fixes the type of that one's result.
pub(super) const COMPLETION: &str = "ids-lsp/completion";

pub(super) fn redirect(request: Request) -> Request {
    match (request.method(), request.id()) {
        ("textDocument/completion", Some(id)) => {
            Request::build(COMPLETION).id(id.clone()).params(request.params().cloned().unwrap_or_default()).finish()
        }
        _ => request,
    }
}

/// A result that is JSON text already.
#[derive(Serialize)]
pub(super) struct RawJson {
    written_json: String,
}

impl RawJson {
    pub fn of(result: &impl Serialize) -> Option<Self> {
        Some(Self { written_json: serde_json::to_string(result).ok()? })
    }
}

/// Takes each write whole, so that the crate's messages and ours cannot mix. None ends the writing.
#[derive(Clone)]
pub(super) struct Output(mpsc::Sender<Option<Vec<u8>>>);

impl Output {
    pub fn to_stdout(spellings: Arc<Spellings>) -> (Self, JoinHandle<io::Result<()>>) {
        let (sender, messages) = mpsc::channel::<Option<Vec<u8>>>();
        let write = move || {
            let mut out = io::stdout();
            let mut writes = messages.iter().map_while(|bytes| Some(respelled(bytes?, &spellings)));
            writes.try_for_each(|bytes| out.write_all(&bytes).and(out.flush()))
        };
        (Self(sender), std::thread::spawn(write))
    }

    /// Sends an answer whose result is `Written`, and gives any other back.
    pub fn send_if_written(&self, answer: Response) -> Option<Response> {
        let Some(result) = answer.result().and_then(|result| result["written_json"].as_str()) else {
            return Some(answer);
        };
        let head = format!(r#"{{"jsonrpc":"2.0","id":{},"result":"#, json!(answer.id()));
        let length = head.len() + result.len() + 1;
        // If the client is gone, the input ends too.
        let _ = self.0.send(Some(format!("Content-Length: {length}\r\n\r\n{head}{result}}}").into_bytes()));
        None
    }

    /// Lets the writing thread end when it has written all that came before.
    pub fn close(&self) {
        let _ = self.0.send(None);
    }
}

/// Some whole messages, with each URI as the editor spells it.
fn respelled(messages: Vec<u8>, spellings: &Spellings) -> Vec<u8> {
    if spellings.is_empty() {
        return messages;
    }
    let mut rest = &messages[..];
    let bodies = std::iter::from_fn(|| input::next_body(&mut rest)).map(|body| spellings.restored(&body));
    bodies.flat_map(|body| [format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes(), body].concat()).collect()
}

impl AsyncWrite for Output {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        Poll::Ready(self.0.send(Some(bytes.to_vec())).map(|()| bytes.len()).map_err(io::Error::other))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
