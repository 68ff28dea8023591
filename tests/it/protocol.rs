//! What editors send beside the usual, and what changes on disk behind the server's back.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, LINK, MODEL, RULES, codes, position_of};

const IDS: &str = "house.ids";
const BASE: &str = "SCHEMA a; ENTITY thing; END_ENTITY; END_SCHEMA;";
const USER: &str = "SCHEMA b; USE FROM a (thing); ENTITY sub SUBTYPE OF (thing); END_ENTITY; END_SCHEMA;";

fn execute(editor: &mut Editor, command: &str, arguments: Value) -> Value {
    editor.request("workspace/executeCommand", json!({"command": format!("ids-lsp.{command}"), "arguments": arguments}))
}

#[test]
fn a_uri_with_raw_brackets_is_served_and_comes_back_as_it_was_sent() {
    let folder = Folder::new();
    folder.write("[WIP]/house.ifc", MODEL);
    let mut editor = Editor::new(folder);
    let raw = format!("{}/[WIP]/a.ids", editor.uri("").trim_end_matches('/'));
    editor.open(&raw, RULES);
    editor.diagnostics(&raw, |found| codes(found).len() == 2);
    assert_eq!(execute(&mut editor, "results", json!([raw]))["result"]["errors"], json!([]));
}

#[test]
fn each_request_is_answered_from_the_text_that_it_was_sent_for() {
    let mut editor = Editor::new(Folder::with_example());
    let text = |round: usize| RULES.replace("Walls are fire rated", &format!("Round {round}"));
    editor.open(IDS, &text(0));
    let document = json!({"uri": editor.uri(IDS)});
    let round = |round: usize| {
        let edit = json!({"textDocument": {"uri": document["uri"], "version": round + 2}, "contentChanges": [{"text": text(round + 1)}]});
        [
            json!({"jsonrpc": "2.0", "id": round + 100, "method": "textDocument/documentSymbol", "params": {"textDocument": document}}),
            json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": edit}),
        ]
    };
    let framed = |message: Value| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len());
    editor.send_raw((0..100).flat_map(round).map(framed).collect::<String>().as_bytes());
    for _ in 0..100 {
        let answer = editor.until(|message| message["result"].is_array());
        assert_eq!(answer["result"][0]["name"], format!("Round {}", answer["id"].as_u64().unwrap() - 100));
    }
}

#[test]
fn edits_name_the_version_that_they_are_for() {
    let capabilities = json!({"workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}}});
    let mut editor = Editor::with(Folder::with_example(), capabilities, json!(null));
    let versions = |edit: &Value| -> Vec<Value> {
        edit["documentChanges"].as_array().unwrap().iter().map(|one| one["textDocument"]["version"].clone()).collect()
    };
    editor.open(IDS, RULES);
    let text = editor.replace(IDS, RULES, "IFCWALL", "IfcWall");
    let arguments = json!([editor.uri(IDS), "other.ifc"]);
    execute(&mut editor, "link", arguments);
    let applied = editor.seen.iter().find(|message| message["method"] == "workspace/applyEdit").unwrap();
    assert_eq!(versions(&applied["params"]["edit"]), [2]);

    let place = position_of(&text, text.find("IfcWall").unwrap());
    let actions =
        editor.ask("codeAction", IDS, json!({"range": {"start": place, "end": place}, "context": {"diagnostics": []}}));
    assert_eq!(versions(&actions[0]["edit"]), [2]);

    editor.folder.write("b.exp", USER);
    editor.open("a.exp", BASE);
    let renamed = editor.ask("rename", "a.exp", json!({"position": {"line": 0, "character": 18}, "newName": "item"}));
    assert_eq!(versions(&renamed), [json!(1), json!(null)]);
}

#[test]
fn every_request_gets_an_answer_and_shutdown_may_have_empty_params() {
    for params in [json!({}), json!([])] {
        let mut editor = Editor::new(Folder::new());
        assert_eq!(editor.request("$/unknown", json!({}))["error"]["code"], -32601);
        assert_eq!(editor.request("shutdown", params).get("result"), Some(&json!(null)));
        assert_eq!(editor.exit(), Some(0));
    }
}

#[test]
fn an_imported_schema_is_followed_on_disk() {
    let mut editor = Editor::new(Folder::new());
    editor.open("b.exp", USER);
    for text in [BASE, &BASE.replace("thing", "other"), BASE] {
        editor.diagnostics("b.exp", |found| codes(found).is_empty() != (text == BASE));
        editor.folder.write("deep/a.exp", text);
    }
    assert_eq!(editor.diagnostics("b.exp", |found| codes(found).is_empty()), [Value::Null; 0]);
}

#[test]
fn a_projects_schema_is_read_again_when_what_it_imports_is_mended() {
    let folder = Folder::with_example();
    folder
        .write("ids-lsp.toml", "schema = 'b.exp'")
        .write("b.exp", USER)
        .write("a.exp", BASE.replace("thing", "other"));
    let mut editor = Editor::new(folder);
    editor.open(IDS, RULES);
    let is_about_import = |found: &[Value]| found.iter().any(|one| one["message"].as_str().unwrap().contains("thing"));
    editor.diagnostics(IDS, is_about_import);
    editor.folder.write("a.exp", BASE);
    assert!(!is_about_import(&editor.diagnostics(IDS, |found| !is_about_import(found))));
}

#[test]
fn an_explicit_check_sees_a_model_of_the_same_size_and_time() {
    let mut editor = Editor::new(Folder::with_example());
    editor.open(IDS, RULES);
    let (uri, path) = (json!([editor.uri(IDS)]), editor.folder.path("house.ifc"));
    let time = path.metadata().unwrap().modified().unwrap();
    execute(&mut editor, "check", uri.clone());
    editor.folder.write("house.ifc", MODEL.replace("Bathroom", "Bedrooms"));
    std::fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    execute(&mut editor, "check", uri.clone());
    assert!(execute(&mut editor, "results", uri).to_string().contains("Bedrooms"));
}

#[cfg(target_os = "linux")]
#[test]
#[expect(unsafe_code, reason = "the standard library cannot limit another process")]
fn a_model_that_could_not_be_opened_is_tried_again() {
    let mut editor = Editor::new(Folder::with_example());
    let server = editor.server.id().try_into().unwrap();
    let allow_open_files = |count| {
        let limit = libc::rlimit { rlim_cur: count, rlim_max: 256 };
        // SAFETY: the new limit is only read, and the old one is not asked for.
        assert_eq!(unsafe { libc::prlimit(server, libc::RLIMIT_NOFILE, &limit, std::ptr::null_mut()) }, 0);
    };
    allow_open_files(0);
    editor.open(IDS, RULES);
    editor.diagnostics(IDS, |found| codes(found) == ["model-unusable"]);
    allow_open_files(256);
    editor.diagnostics(IDS, |found| codes(found).len() == 2);
}

#[test]
fn a_setting_that_is_no_glob_is_an_error() {
    let mut editor = Editor::with(Folder::with_example(), json!({}), json!({"models": ["*.ifc", "[a"]}));
    editor.open(IDS, &RULES.replace(LINK, ""));
    let found = editor.diagnostics(IDS, |found| codes(found).contains(&"model-unusable"));
    assert!(
        found.iter().any(|one| one["message"].as_str().unwrap().starts_with("ids-lsp.models: error parsing glob '[a'"))
    );
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    let mut editor = Editor::new(Folder::new());
    let text = RULES.replace("Walls are fire rated", "Walls [new]");
    editor.open(IDS, &text);
    let hover =
        editor.ask("hover", IDS, json!({"position": position_of(&text, text.find("specification name").unwrap())}));
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("Walls [new]\n\nApplies to"), "{hover}");
}

#[test]
fn sarif_doubles_braces_and_has_paths_from_the_root_of_the_repository() {
    let folder = Folder::new();
    folder.write(".git/HEAD", "").write("rules/a.ids", RULES.replace("IFCWALL", "IFC{0}"));
    for path in ["a.ids".into(), "../rules".into(), folder.path("rules/a.ids")] {
        let mut command = folder.command();
        let output = command.current_dir(folder.path("rules")).args(["lint", "--format", "sarif"]).arg(path).output();
        let log: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
        let result = &log["runs"][0]["results"][0];
        assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "rules/a.ids");
        assert!(result["message"]["text"].as_str().unwrap().contains("IFC{{0}}"), "{result}");
    }
}
