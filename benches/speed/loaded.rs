//! The server with a large model loaded: saving, completion, typing during a check, and memory.

use std::time::{Duration, Instant, SystemTime};

use regex::Regex;
use serde_json::{Value, json};

use crate::report;
use crate::support::{Editor, Folder, position_of};
use crate::typing::{completion, keystroke};

const RULES: &str = "a.ids";
const MODEL: &str = "a.ifc";

pub fn measure(rules: &str, model: &[u8]) {
    // Without its own links, the file is checked on the model beside it.
    let text = Regex::new(r"<\?ids-lsp[^>]*>").unwrap().replace_all(rules, "");
    let after = |pattern: &str| -> Vec<Value> {
        Regex::new(pattern).unwrap().find_iter(&text).map(|found| position_of(&text, found.end())).collect()
    };
    let names = after(r#"specification\s[^>]*?\bname=""#);
    println!("The server with {} specifications on a model of {} MB", names.len(), model.len() / 1_000_000);
    let folder = Folder::new();
    folder.write(MODEL, model);
    let diagnostics = json!({"publishDiagnostics": {"relatedInformation": true}});
    let capabilities = json!({"experimental": {"didCheck": true}, "textDocument": diagnostics});
    let editor = &mut Editor::with(folder, capabilities, json!(null));
    editor.open(RULES, &text);
    await_check(editor);

    report("save of each specification, changed, to its results", names.iter().map(|at| edit_and_save(editor, at)));
    for (what, part) in [("class", r"entity>\s*<\w*:?name"), ("set", "propertySet"), ("property", "baseName")] {
        let places = after(&format!(r"{part}>\s*<\w*:?simpleValue>"));
        if !places.is_empty() {
            report(&format!("completion of each {what}"), places.iter().map(|at| completion(editor, RULES, at)));
        }
    }
    without_a_class(editor, &text);
    report("keystroke to diagnostics", (0..15).map(|_| keystroke(editor, RULES, &names[0], "x")));
    let during_a_check = |_| {
        touch(editor);
        editor.save(RULES);
        std::thread::sleep(Duration::from_millis(150));
        let time = keystroke(editor, RULES, &names[0], "x");
        check(editor);
        time
    };
    report("keystroke to diagnostics 150 ms into a reload", (0..9).map(during_a_check));
    memory(editor, &names[0]);
}

/// With no entity to go by, the sets and properties of all objects are offered.
fn without_a_class(editor: &mut Editor, rules: &str) {
    let empty = |part| format!("<{part}><simpleValue></simpleValue></{part}>");
    let facet = format!("<property>{}{}</property>", empty("propertySet"), empty("baseName"));
    let end = rules.rfind("specifications>").and_then(|at| rules[..at].rfind('<')).unwrap();
    let text = format!(
        "{}<specification><applicability>{facet}</applicability></specification>{}",
        &rules[..end],
        &rules[end..]
    );
    let name = "b.ids";
    let text = text.replacen("<ids", &format!("<?ids-lsp model='{MODEL}'?><ids"), 1);
    editor.open(name, &text);
    await_check(editor);
    for (what, part) in [("set", "</simpleValue></propertySet>"), ("property", "</simpleValue></baseName>")] {
        let at = position_of(&text, text.rfind(part).unwrap());
        report(&format!("completion of a {what} for any class"), (0..15).map(|_| completion(editor, name, &at)));
    }
    editor.close(name);
}

/// The time from the save until its diagnostics have arrived.
pub fn edit_and_save(editor: &mut Editor, at: &Value) -> Duration {
    keystroke(editor, RULES, at, "x");
    editor.seen.clear();
    let start = Instant::now();
    editor.save(RULES);
    await_check(editor);
    editor.diagnostics(RULES, |_| true);
    editor.last_arrival - start
}

fn memory(editor: &mut Editor, at: &Value) {
    let round = |_| {
        (0..20).for_each(|_| _ = keystroke(editor, RULES, at, "x"));
        touch(editor);
        check(editor);
        resident_megabytes(editor.server.id())
    };
    let sizes: Vec<usize> = (0..50).filter_map(round).collect();
    let peaks: Vec<_> = sizes.chunks(10).filter_map(|ten| ten.iter().max()).collect();
    println!("  MB over 1,000 edits and 50 reloads, the most in each ten reloads: {peaks:?}");
}

fn touch(editor: &Editor) {
    let model = std::fs::File::options().append(true).open(editor.folder.path(MODEL)).unwrap();
    model.set_modified(SystemTime::now()).unwrap();
}

pub fn await_check(editor: &mut Editor) {
    editor.until(|message| message["method"] == "ids-lsp/didCheck");
}

fn check(editor: &mut Editor) {
    editor.request("workspace/executeCommand", json!({"command": "ids-lsp.check", "arguments": [editor.uri(RULES)]}));
}

/// Only Linux tells it this way.
fn resident_megabytes(process: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<usize>().ok()? * 1024 / 1_000_000)
}
