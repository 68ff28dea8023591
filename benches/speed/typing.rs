//! The start of the server, and keystrokes in the middle of a large file.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::report;
use crate::support::{Editor, Folder, RULES, position_of};

pub fn start() {
    println!("The server");
    let run = |_| {
        let (folder, start) = (Folder::new(), Instant::now());
        let mut editor = Editor::new(folder);
        editor.open("a.ids", RULES);
        editor.diagnostics("a.ids", |_| true);
        editor.last_arrival - start
    };
    report("start to first diagnostics", (0..15).map(run));
}

pub fn measure(path: &str, text: &str) {
    println!("{path}, {} KB", text.len() / 1000);
    let (name, before_a_name) =
        if path.ends_with(".exp") { ("a.exp", r"SUBTYPE OF\s*\(\s*") } else { ("a.ids", "simpleValue>IFC") };
    let middle = text.ceil_char_boundary(text.len() / 2);
    let place = regex::Regex::new(before_a_name).unwrap().find_at(text, middle).expect("the second half has no class");
    let at = position_of(text, place.end());
    let mut editor = Editor::new(Folder::new());
    editor.open(name, text);
    editor.diagnostics(name, |_| true);
    report("keystroke in a name to diagnostics", (0..15).map(|_| keystroke(&mut editor, name, &at, "x")));
    report("completion there", (0..15).map(|_| completion(&mut editor, name, &at)));
    report("keystroke that breaks the syntax to diagnostics", (0..15).map(|_| keystroke(&mut editor, name, &at, "<")));
}

/// The time until the diagnostics have arrived.
pub fn keystroke(editor: &mut Editor, name: &str, at: &Value, key: &str) -> Duration {
    editor.seen.clear();
    let start = Instant::now();
    editor.change(name, json!([{"range": {"start": at, "end": at}, "text": key}]));
    editor.diagnostics(name, |_| true);
    editor.last_arrival - start
}

pub fn completion(editor: &mut Editor, name: &str, at: &Value) -> Duration {
    editor.seen.clear();
    let start = Instant::now();
    editor.ask("completion", name, json!({"position": at}));
    editor.last_arrival - start
}
