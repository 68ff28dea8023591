//! A schema that is linked to data: the first run of all its rules, and the save of one that is changed.

use std::time::Instant;

use regex::Regex;
use serde_json::json;

use crate::loaded::await_check;
use crate::report;
use crate::support::{Editor, Folder, position_of};
use crate::typing::keystroke;

const SCHEMA: &str = "a.exp";

pub fn measure(schema: &str, data: &[u8]) {
    println!("A schema of {} KB, linked to {:.0} MB", schema.len() / 1000, data.len() as f64 / 1e6);
    let text = format!("--ids-lsp model='a.stp'\n{schema}");
    let labels = Vec::from_iter(
        Regex::new(r"(?m)^\s*WHERE\s+(\w+)\s*:")
            .unwrap()
            .captures_iter(&text)
            .map(|found| position_of(&text, found.get(1).unwrap().end())),
    );
    let folder = Folder::new();
    folder.write("a.stp", data);
    let capabilities = json!({"experimental": {"didCheck": true, "didCheckSchemas": true}});
    let (editor, start) = (&mut Editor::with(folder, capabilities, json!(null)), Instant::now());
    editor.open(SCHEMA, &text);
    await_check(editor);
    report("opening, to the results of all rules", [start.elapsed()].into_iter());
    let save = |at| {
        keystroke(editor, SCHEMA, at, "x");
        editor.seen.clear();
        let start = Instant::now();
        editor.save(SCHEMA);
        await_check(editor);
        editor.ask("codeLens", SCHEMA, json!({}));
        editor.last_arrival - start
    };
    report("save of each first rule, changed, to its lens", labels.iter().map(save));
}
