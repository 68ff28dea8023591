//! EXPRESS through the command line and the protocol, and as the schema of an IDS.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, MODEL, RULES, apply, codes, position_of};

const WORKSHOP: &str = include_str!("../../examples/workshop.exp");
const STORE: &str = "SCHEMA store;\nUSE FROM workshop (bolt);\nENTITY long_bolt SUBTYPE OF (bolt);\nWHERE pitch > 2;\nEND_ENTITY;\nEND_SCHEMA;\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("base/workshop.exp", WORKSHOP).write("store.exp", STORE);
    folder
}

fn opened(text: &str) -> Editor {
    let actions = json!({"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}});
    let mut editor = Editor::with(folder(), json!({"textDocument": actions}), json!(null));
    editor.open("store.exp", text);
    editor
}

fn at(text: &str, needle: &str) -> Value {
    json!({"position": position_of(text, text.find(needle).unwrap())})
}

#[test]
fn a_very_long_list_of_completions_is_cut_down_to_what_is_typed() {
    let entities: String = (0..1600).map(|number| format!("ENTITY e{number}; END_ENTITY;\n")).collect();
    let text = format!("SCHEMA s;\n{entities}ENTITY last SUBTYPE OF (e1599); END_ENTITY;\nEND_SCHEMA;");
    let mut editor = Editor::new(Folder::new());
    editor.open("a.exp", &text);
    let list = editor.ask("completion", "a.exp", json!({"position": position_of(&text, text.rfind("9)").unwrap())}));
    assert_eq!((&list["isIncomplete"], &list["items"][0]["label"]), (&json!(true), &json!("e159")));
    assert!(list["items"].as_array().unwrap().iter().any(|item| item["label"] == "e1599"));
}

#[test]
fn lint_finds_an_imported_schema_and_reports_only_the_named_files() {
    let folder = folder();
    folder.write("base/workshop.exp", WORKSHOP.replace("pitch :", "lead :"));
    let found = folder.json("lint store.exp")["diagnostics"].take();
    assert_eq!((found.as_array().unwrap().len(), &found[0]["line"]), (1, &json!(4)), "{found:#}");
    assert_eq!(folder.json("lint .")["diagnostics"].as_array().unwrap().len(), 3);
}

#[test]
fn an_edit_in_one_file_changes_the_diagnostics_of_another() {
    let mut editor = opened(STORE);
    editor.diagnostics("store.exp", <[_]>::is_empty);
    editor.open("base/workshop.exp", WORKSHOP);
    editor.replace("base/workshop.exp", WORKSHOP, "pitch :", "lead :");
    editor.diagnostics("store.exp", |found| codes(found) == ["express-unknown-name"]);
    editor.close("base/workshop.exp");
    editor.diagnostics("store.exp", <[_]>::is_empty);
}

#[test]
fn navigation_and_rename_reach_a_file_that_is_not_open() {
    let mut editor = opened(STORE);
    let other = editor.uri("base/workshop.exp");
    let target = &editor.ask("definition", "store.exp", at(STORE, "pitch"))[0];
    assert_eq!((&target["uri"], &target["range"]["start"]), (&json!(other), &at(WORKSHOP, "pitch")["position"]));

    let mut params = at(STORE, "bolt");
    params["newName"] = "screw".into();
    let renamed = apply(WORKSHOP, &editor.ask("rename", "store.exp", params)["changes"][&other]);
    assert_eq!(renamed, WORKSHOP.replace("(bolt", "(screw").replace("Y bolt", "Y screw").replace("BOLT", "SCREW"));
    assert_eq!(editor.request("workspace/symbol", json!({"query": "washer"}))["result"][0]["location"]["uri"], other);
}

#[test]
fn the_type_hierarchy_goes_up_and_down_across_files() {
    let mut editor = opened(STORE);
    assert_eq!(editor.capabilities["typeHierarchyProvider"], true);
    let mut item = editor.ask("prepareTypeHierarchy", "store.exp", at(STORE, "long_bolt"))[0].take();
    for (method, name) in
        [("supertypes", "bolt"), ("supertypes", "part"), ("subtypes", "bolt"), ("subtypes", "long_bolt")]
    {
        item = editor.request(&format!("typeHierarchy/{method}"), json!({"item": item}))["result"][0].take();
        assert_eq!(item["name"], name);
    }
}

#[test]
fn a_fix_imports_an_unknown_name() {
    for (text, mended) in [
        (STORE.replace("(bolt);\nW", "(washer, bolt);\nW"), "workshop (bolt, washer);"),
        (STORE.replace("pitch", "widest([])"), "(bolt);\nREFERENCE FROM workshop (widest);\n"),
    ] {
        let mut editor = opened(&text);
        let found = editor.diagnostics("store.exp", |found| !found.is_empty());
        let actions =
            editor.ask("codeAction", "store.exp", json!({"range": found[0]["range"], "context": {"diagnostics": []}}));
        let edit = &actions.as_array().unwrap().last().unwrap()["edit"];
        assert!(apply(&text, &edit["changes"][editor.uri("store.exp")]).contains(mended), "{actions:#}");
    }
}

#[test]
fn names_get_colours_and_highlights_and_declarations_fold() {
    let mut editor = opened(STORE);
    let legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].take();
    let data = editor.ask("semanticTokens/full", "store.exp", json!({}))["data"].take();
    let kinds: Vec<_> =
        data.as_array().unwrap().chunks(5).map(|token| &legend[token[3].as_u64().unwrap() as usize]).collect();
    assert_eq!(kinds, ["namespace", "namespace", "class", "class", "class", "property"]);
    assert_eq!(editor.ask("documentHighlight", "store.exp", at(STORE, "bolt")).as_array().unwrap().len(), 2);
    let folds = editor.ask("foldingRange", "store.exp", json!({}));
    assert_eq!(folds, json!([{"startLine": 0, "endLine": 4}, {"startLine": 2, "endLine": 3}]));
    assert_eq!(editor.ask("documentSymbol", "store.exp", json!({}))[1]["containerName"], "store");
}

#[test]
fn a_draft_schema_is_used_by_the_audit_the_model_reader_and_go_to_definition() {
    // The built-in IFC4 as EXPRESS is the base of the draft.
    let mut editor = Editor::new(Folder::with_example());
    editor.open("house.ids", RULES);
    editor.ask("definition", "house.ids", at(RULES, "IFCDOOR"));
    let hatch = "ENTITY IfcHatch SUBTYPE OF (IfcDoor); Latches : INTEGER; END_ENTITY;\nEND_SCHEMA;";
    let draft = editor
        .folder
        .read(".cache/ids-lsp/schemas/IFC4.exp")
        .replace("SCHEMA IFC4;", "SCHEMA HATCHES;")
        .replace("END_SCHEMA;", hatch);
    let rules = RULES
        .replace("IFCDOOR", "IFCHATCH")
        .replace("OverallWidth", "Latches")
        .replace(r#"double"#, "integer")
        .replace("0.8\"", "2\"");
    let model =
        MODEL.replace("'IFC4'", "'HATCHES'").replace("IFCDOOR", "IFCHATCH").replace(".DOOR.,$,$", ".DOOR.,$,$,1");
    let folder = Folder::new();
    folder.write("draft.exp", &draft).write("house.ids", &rules).write("house.ifc", model);
    assert_eq!(folder.run("lint house.ids").code, 1);

    let report = folder.write("ids-lsp.toml", "schema = 'draft.exp'").json("check house.ids");
    let reason = &report["models"][0]["specifications"][1]["failures"][0]["reasons"][0]["message"];
    assert_eq!(reason, "Latches is 1; expected at least 2", "{report:#}");
    let mut editor = Editor::new(folder);
    editor.open("house.ids", &rules);
    let target = &editor.ask("definition", "house.ids", at(&rules, "IFCHATCH"))[0];
    assert_eq!(
        (&target["uri"], &target["range"]["start"]),
        (&json!(editor.uri("draft.exp")), &at(&draft, "IfcHatch ")["position"])
    );

    editor.folder.write("draft.exp", draft.replace("(IfcDoor); L", "(IfcDor); L"));
    assert!(editor.folder.refusal("check house.ids").contains("there is no entity IfcDor"));
}
