//! The server's commands, on which the editors' own interfaces stand.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, LINK, RULES, apply};

const IDS: &str = "house.ids";

fn opened(name: &str, text: &str) -> Editor {
    let capabilities = json!({"workspace": {"applyEdit": true}, "experimental": {"didCheck": true}});
    let mut editor = Editor::with(Folder::with_example(), capabilities, json!(null));
    editor.open(name, text);
    editor.until(|message| message["method"] == "ids-lsp/didCheck");
    editor
}

fn execute(editor: &mut Editor, command: &str, name: &str, rest: &[Value]) -> Value {
    let arguments = [&[editor.uri(name).into()], rest].concat();
    editor.request("workspace/executeCommand", json!({"command": format!("ids-lsp.{command}"), "arguments": arguments}))
}

fn after_the_applied_edit(editor: &Editor, name: &str, text: &str) -> String {
    let request = editor.seen.iter().rfind(|message| message["method"] == "workspace/applyEdit").unwrap();
    apply(text, &request["params"]["edit"]["changes"][editor.uri(name)])
}

#[test]
fn porting_edits_the_document_and_names_what_is_lost() {
    let text = RULES.replace("IFCDOOR", "IFCPROXY");
    let mut editor = opened(IDS, &text);
    let notes = execute(&mut editor, "port", IDS, &[json!("IFC4X3_ADD2")])["result"].to_string();
    assert!(notes.contains("has no class IFCPROXY"), "{notes}");
    assert!(after_the_applied_edit(&editor, IDS, &text).contains("ifcVersion=\"IFC4X3_ADD2\""));
}

#[test]
fn the_results_are_those_of_the_command_line() {
    let mut editor = opened(IDS, RULES);
    let results = execute(&mut editor, "results", IDS, &[])["result"].take();
    let printed = editor.folder.json("check house.ids");
    assert_eq!(results["models"][0]["specifications"], printed["models"][0]["specifications"]);
    assert_eq!((&results["models"][0]["uri"], &results["errors"]), (&json!(editor.uri("house.ifc")), &json!([])));
}

#[test]
fn an_export_holds_the_unsaved_text_and_never_replaces_an_input() {
    let mut editor = opened(IDS, RULES);
    editor.replace(IDS, RULES, "0.8\"", "0.6\"");
    let [report, model] = ["out.json", "house.ifc"].map(|name| json!(editor.uri(name)));
    assert_eq!(execute(&mut editor, "export", IDS, &[report])["error"], json!(null));
    let written: Value = serde_json::from_str(&editor.folder.read("out.json")).unwrap();
    assert_eq!(
        (&written["models"][0]["path"], &written["models"][0]["specifications"][1]["status"]),
        (&json!("house.ifc"), &json!("pass"))
    );
    assert!(
        execute(&mut editor, "export", IDS, &[model, json!("csv")])["error"]["message"]
            .as_str()
            .unwrap()
            .contains("this input would be overwritten")
    );
}

#[test]
fn a_new_file_is_sound_and_gets_its_model_through_a_command() {
    let mut editor = opened(IDS, RULES);
    let text = execute(&mut editor, "template", IDS, &[])["result"].as_str().unwrap().to_owned();
    assert_eq!(editor.folder.write("new/a.ids", &text).run("lint --strict new").code, 0);
    editor.open("new/a.ids", &text);
    let results = execute(&mut editor, "results", "new/a.ids", &[])["result"].take();
    assert_eq!((&results["status"], &results["errors"]), (&json!("fail"), &json!(["no model is linked"])));
    assert_eq!(execute(&mut editor, "models", "new/a.ids", &[])["result"], json!(["../house.ifc"]));
    let model = json!(editor.uri("house.ifc"));
    execute(&mut editor, "link", "new/a.ids", &[model]);
    assert!(after_the_applied_edit(&editor, "new/a.ids", &text).contains(&LINK.replace("house", "../house")));
}

#[test]
fn an_older_file_is_upgraded_and_a_current_one_is_refused() {
    let old = RULES.replace("1.0/ids.xsd", "0.9.7/ids.xsd");
    let mut editor = opened(IDS, &old);
    assert_eq!(execute(&mut editor, "upgrade", IDS, &[])["result"], json!([]));
    assert_eq!(after_the_applied_edit(&editor, IDS, &old), RULES);
    editor.change(IDS, json!([{"text": RULES}]));
    assert_eq!(execute(&mut editor, "upgrade", IDS, &[])["error"]["message"], "the file is IDS 1.0 already");
}
