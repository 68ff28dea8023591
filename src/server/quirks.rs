//! Mends the requests that editors send and the protocol crate would drop or refuse.

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Request;

use super::uri::Spellings;

pub(super) fn mended(request: Request, spellings: &Spellings) -> Request {
    let (mut method, id, mut params) = request.into_parts();
    match &*method {
        "shutdown" | "exit" => params = None,
        "initialized" => params = Some(json!({})),
        // We know no such request, and under this name the crate would leave it unanswered.
        name if name.starts_with("$/") && id.is_some() => method = format!("request {name}").into(),
        _ => params.iter_mut().for_each(|params| mend_uris(params, "", spellings)),
    }
    let mut mended = Request::build(method);
    if let Some(id) = id {
        mended = mended.id(id);
    }
    if let Some(params) = params {
        mended = mended.params(params);
    }
    mended.finish()
}

/// `key` is that of the nearest field round the value.
fn mend_uris(value: &mut Value, key: &str, spellings: &Spellings) {
    match value {
        Value::Object(fields) => fields.iter_mut().for_each(|(key, value)| mend_uris(value, key, spellings)),
        Value::Array(items) => items.iter_mut().for_each(|item| mend_uris(item, key, spellings)),
        Value::String(text) if holds_uri(key, text) => spellings.mend(text),
        _ => {}
    }
}

fn holds_uri(key: &str, text: &str) -> bool {
    match key {
        "uri" | "rootUri" | "document" => true,
        // An argument may also be a path.
        "arguments" => text.starts_with("file:") || text.starts_with("untitled:"),
        _ => false,
    }
}
