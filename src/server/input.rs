//! Reads the client's messages and passes on only sound ones, since the protocol crate stops at the first that is not.

use std::io::{BufRead, Read};

use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};
use tower_lsp_server::jsonrpc::{self, Request, Response};

/// The method of the request that takes a malformed message's place, so that it gets its error answer.
pub(super) const MALFORMED: &str = "ids-lsp/malformed";

#[derive(Deserialize)]
pub(super) struct Malformed {
    is_json: bool,
}

impl Malformed {
    pub fn error(&self) -> jsonrpc::Error {
        if self.is_json { jsonrpc::Error::invalid_request() } else { jsonrpc::Error::parse_error() }
    }
}

/// The sound form of standard input. It ends when that does.
pub(super) fn from_stdin(runtime: &tokio::runtime::Handle) -> DuplexStream {
    let (mut writer, reader) = tokio::io::duplex(1 << 20);
    let runtime = runtime.clone();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        std::iter::from_fn(|| next_body(&mut input)).map(sound).try_for_each(|body| {
            let header = format!("Content-Length: {}\r\n\r\n", body.len());
            runtime.block_on(async { writer.write_all(header.as_bytes()).await.and(writer.write_all(&body).await) })
        })
    });
    reader
}

/// Skips whatever stands before a `Content-Length`, so that one wrong length does not lose all later messages.
pub(super) fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if header.trim().is_empty() => {
                let mut body = Vec::new();
                return input.by_ref().take(length).read_to_end(&mut body).ok().map(|_| body);
            }
            (None, _) => {}
        }
    }
}

fn sound(body: Vec<u8>) -> Vec<u8> {
    let is_message = |body: &[u8]| {
        serde_json::from_slice::<Request>(body).is_ok() || serde_json::from_slice::<Response>(body).is_ok()
    };
    if str::from_utf8(&body).is_ok() && is_message(&body) {
        return body;
    }
    let mended = without_lone_surrogates(&String::from_utf8_lossy(&body)).into_bytes();
    if is_message(&mended) {
        return mended;
    }
    let parsed = serde_json::from_slice::<Value>(&mended).ok();
    let id = parsed.as_ref().map(|message| &message["id"]).filter(|id| id.is_i64() || id.is_string());
    json!({"jsonrpc": "2.0", "id": id, "method": MALFORMED, "params": {"is_json": parsed.is_some()}})
        .to_string()
        .into_bytes()
}

/// Editors send half a surrogate pair when a file holds one. Dropping that edit would put our text out of step.
fn without_lone_surrogates(json: &str) -> String {
    let escapes = regex::Regex::new(r"(?i)\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\.").expect("the pattern is sound");
    let mend =
        |found: &regex::Captures<'_>| if found.get(1).is_some() { r"\ufffd".to_owned() } else { found[0].to_owned() };
    escapes.replace_all(json, mend).into_owned()
}
