//! The form: opening a file in it, and an edit of a field in its middle.

use std::time::Instant;

use serde_json::{Value, json};

use crate::report;
use crate::support::{Editor, Folder};

const NAME: &str = "a.ids";

pub fn measure(path: &str, text: &str) {
    let open = || {
        let (folder, start) = (Folder::new(), Instant::now());
        let mut editor = Editor::new(folder);
        editor.open(NAME, text);
        let form = command(&mut editor, "form", &[json!(0)]);
        (editor.last_arrival - start, editor, form)
    };
    let (_, mut editor, mut form) = open();
    let count = form["specifications"].as_array().map_or(0, Vec::len);
    println!("The form on {path}, {} KB, {count} specifications", text.len() / 1000);
    report("start of the server to the form (aim: 1000 ms)", (0..15).map(|_| open().0));
    let item = json!({"specification": count / 2, "facet": ["applicability", 0]});
    let edit = |number| {
        let wrong = format!("IFCNONE{number}");
        let intent = json!({"do": "set", "item": item, "key": "name", "text": wrong});
        editor.seen.clear();
        let start = Instant::now();
        let edits = command(&mut editor, "formEdit", &[form["version"].clone(), intent]);
        let change = |edit: &Value| json!({"range": edit["range"], "text": edit["newText"]});
        editor.change(NAME, edits.as_array().unwrap().iter().rev().map(change).collect());
        form = command(&mut editor, "form", &[json!(count / 2)]);
        let problems = form["chosen"]["applicability"][0]["fields"][0]["problems"].to_string();
        assert!(problems.contains(&wrong), "the middle specification must start with a class: {problems}");
        editor.last_arrival - start
    };
    report("edit to the form with its diagnostics (aim: 50 ms)", (0..15).map(edit));
}

fn command(editor: &mut Editor, name: &str, more: &[Value]) -> Value {
    let arguments = [&[json!(editor.uri(NAME))], more].concat();
    let params = json!({"command": format!("ids-lsp.{name}"), "arguments": arguments});
    let mut answer = editor.request("workspace/executeCommand", params);
    assert!(answer["error"].is_null(), "{answer}");
    answer["result"].take()
}
