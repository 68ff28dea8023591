use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::Folder;

/// Long enough for a debug build on a busy machine. Only a failing test waits for it.
const PATIENCE: Duration = Duration::from_secs(30);

/// A client that has initialised a server of its own.
pub struct Editor {
    pub folder: Folder,
    pub capabilities: Value,
    /// Every message from the server so far.
    pub seen: Vec<Value>,
    /// When the last byte of the last of them was read.
    pub last_arrival: Instant,
    pub server: Child,
    inbox: mpsc::Receiver<(Vec<u8>, Instant)>,
    next_id: i64,
    versions: HashMap<String, i64>,
}

impl Editor {
    pub fn new(folder: Folder) -> Self {
        Self::with(folder, json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}}), json!(null))
    }

    pub fn with(folder: Folder, capabilities: Value, options: Value) -> Self {
        let mut server = folder.command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, inbox) = mpsc::channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|m| sender.send(m)));
        let ((seen, versions), last_arrival) = (<_>::default(), Instant::now());
        let mut editor =
            Self { folder, capabilities: json!(null), seen, last_arrival, server, inbox, next_id: 0, versions };
        let params = json!({"rootUri": editor.uri(""), "capabilities": capabilities, "initializationOptions": options});
        editor.capabilities = editor.request("initialize", params)["result"]["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// The URI of a file in the folder. A name with a scheme is one already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.into()
        } else {
            Uri::from_file_path(self.folder.path(name)).unwrap().as_str().into()
        }
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        if message.get("params").is_some_and(Value::is_null) {
            message.as_object_mut().unwrap().remove("params");
        }
        let body = message.to_string();
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// The whole answer, with its `result` or `error`.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.next_id += 1;
        let id = self.next_id;
        self.send(json!({"id": id, "method": method, "params": params}));
        self.until(|message| message["method"].is_null() && message["id"] == id)
    }

    /// The result of a `textDocument/` request.
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        let mut answer = self.request(&format!("textDocument/{method}"), params);
        assert!(answer["error"].is_null(), "{answer}");
        answer["result"].take()
    }

    pub fn until(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let Ok((body, arrival)) = self.inbox.recv_timeout(PATIENCE) else {
                panic!("the awaited message did not come; the last was {:#}", self.seen.last().unwrap_or(&json!(null)));
            };
            let message: Value = serde_json::from_slice(&body).unwrap();
            self.last_arrival = arrival;
            if message["method"].is_string() && !message["id"].is_null() {
                let result = (message["method"] == "workspace/applyEdit").then(|| json!({"applied": true}));
                self.send(json!({"id": message["id"], "result": result}));
            }
            self.seen.push(message.clone());
            if wanted(&message) {
                return message;
            }
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let language = match name.rsplit('.').next() {
            Some("exp") => "express",
            Some("ifc") => "ifc",
            _ => "ids",
        };
        // Versions go on counting, so that diagnostics from before a close are not taken for new ones.
        let version = self.next_version(name);
        let item = json!({"uri": self.uri(name), "languageId": language, "version": version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    fn next_version(&mut self, name: &str) -> i64 {
        *self.versions.entry(name.to_owned()).and_modify(|version| *version += 1).or_insert(1)
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let document = json!({"uri": self.uri(name), "version": self.next_version(name)});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    /// Replaces the first `old` in a document whose text is `text`, and returns the new text.
    pub fn replace(&mut self, name: &str, text: &str, old: &str, new: &str) -> String {
        let start = text.find(old).unwrap();
        let range = json!({"start": position_of(text, start), "end": position_of(text, start + old.len())});
        self.change(name, json!([{"range": range, "text": new}]));
        text.replacen(old, new, 1)
    }

    pub fn save(&mut self, name: &str) {
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Waits until the diagnostics of the document's newest version satisfy `wanted`.
    pub fn diagnostics(&mut self, name: &str, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        let (uri, version) = (self.uri(name), self.versions[name]);
        let is_for_it = |message: &Value| message["params"]["uri"] == uri && message["params"]["version"] == version;
        let list = |message: &Value| message["params"]["diagnostics"].as_array().unwrap().clone();
        match self.seen.iter().rfind(|message| is_for_it(message)).map(list) {
            Some(latest) if wanted(&latest) => latest,
            _ => list(&self.until(|message| is_for_it(message) && wanted(&list(message)))),
        }
    }

    /// Sends `exit`, with the input left open, and returns the exit code.
    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", json!(null));
        let _input = self.server.stdin.take();
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<(Vec<u8>, Instant)> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    Some((body, Instant::now()))
}

/// The UTF-16 position of a byte offset.
pub fn position_of(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"line": before.matches('\n').count(), "character": character})
}

/// The codes of the errors and warnings among diagnostics.
pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().filter(|d| d["severity"].as_u64() <= Some(2)).map(|d| d["code"].as_str().unwrap()).collect()
}

/// A text after the protocol's edits, which are in the order of their places.
pub fn apply(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let line: usize =
            text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize).map(str::len).sum();
        (line..=text.len()).find(|&at| text.is_char_boundary(at) && position_of(text, at) == *position).unwrap()
    };
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}
