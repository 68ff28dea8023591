//! A schema run on data, by `lint` and in the editor.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, MODEL, codes};

const SCHEMA: &str = include_str!("../../examples/workshop.exp");
const DATA: &str = include_str!("../../examples/workshop.stp");

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("schemas/workshop.exp", SCHEMA).write("parts.stp", DATA);
    folder
}

fn found(folder: &Folder, arguments: &str) -> Vec<String> {
    codes(folder.json(arguments)["diagnostics"].as_array().unwrap()).into_iter().map(String::from).collect()
}

fn lenses(editor: &mut Editor, name: &str) -> Vec<String> {
    let title = |lens: &Value| lens["command"]["title"].as_str().unwrap().to_owned();
    editor.ask("codeLens", name, json!({})).as_array().unwrap().iter().map(title).collect()
}

#[test]
fn a_broken_rule_leads_to_both_places() {
    let first = folder().json("lint parts.stp --schema schemas/workshop.exp")["diagnostics"][0].take();
    let place = json!({"path": "schemas/workshop.exp", "line": 28});
    let fields = ["code", "rule", "instance", "line", "declaration"].map(|name| first[name].clone());
    assert_eq!(fields, [json!("where-rule"), json!("bolt.fine_is_fine"), json!(3), json!(10), place]);
}

#[test]
fn the_settings_give_the_schema_that_the_header_names() {
    let folder = folder();
    assert_eq!(found(&folder, "lint parts.stp"), ["unknown-schema"]);
    folder.write("ids-lsp.toml", "schemas = ['schemas']");
    assert_eq!(found(&folder, "lint ."), ["where-rule"; 2]);
}

#[test]
fn rules_that_are_not_run_are_never_silent() {
    let folder = folder();
    folder.write("a.ifc", MODEL);
    assert_eq!(folder.json("lint a.ifc")["rulesNotRun"], json!(["IFC4"]));
    folder.write("typo.exp", SCHEMA.replace("pitch < 1.5", "pitch < "));
    assert!(found(&folder, "lint parts.stp --schema typo.exp").contains(&"express-syntax".into()));
    assert_eq!(found(&folder, "lint a.ifc --schema schemas/workshop.exp")[0], "schema-mismatch");
    assert!(folder.refusal("lint schemas --schema schemas/workshop.exp").contains("no data"));
}

#[test]
fn a_models_structure_is_checked_without_a_schema() {
    let folder = Folder::new();
    folder.write("a.ifc", MODEL.replacen(".ELEMENT.", ".ELEMENTARY.", 1));
    assert_eq!((found(&folder, "lint a.ifc"), folder.run("lint a.ifc").code), (vec!["misplaced-value".into()], 1));
}

#[test]
fn saved_edits_give_the_results_of_a_fresh_run() {
    let (mut editor, mut text) = (Editor::new(folder()), format!("--ids-lsp model=\"parts.stp\"\n{SCHEMA}"));
    editor.open("a.exp", &text);
    let counts = ["8 checked, 0 broken", "5 checked, 0 broken", "3 checked, 0 broken", "3 checked, 1 broken"];
    assert_eq!(lenses(&mut editor, "a.exp"), [&counts[..], &["2 checked, 1 broken"]].concat());
    let edits = [
        ("pitch < 1.5", "pitch < 2.5"),
        ("> 0;\nEND_ENTITY", "> 0; width > 20;\nEND_ENTITY"),
        ("RETURN (most)", "RETURN (most * 2)"),
        (":= widest(parts)", ":= widest(parts) / 4"),
        ("SELF > 0.", "SELF > 2."),
        ("(coarse, fine)", "(coarse, finer)"),
    ];
    for (number, (old, new)) in edits.into_iter().enumerate() {
        let (before, fresh) = (lenses(&mut editor, "a.exp"), format!("fresh{number}.exp"));
        text = editor.replace("a.exp", &text, old, new);
        editor.save("a.exp");
        editor.open(&fresh, &text);
        let after = lenses(&mut editor, "a.exp");
        assert!(after == lenses(&mut editor, &fresh) && after != before, "{new}: {after:?}");
        editor.close(&fresh);
    }
}

#[test]
fn a_link_in_the_settings_gives_warnings_that_lead_to_the_instances() {
    let folder = folder();
    folder.write("ids-lsp.toml", "[[link]]\nschema = 'schemas/*.exp'\nmodels = ['*.stp']");
    let related = json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}});
    let mut editor = Editor::with(folder, related, json!(null));
    editor.open("schemas/workshop.exp", SCHEMA);
    let warnings = editor.diagnostics("schemas/workshop.exp", |all| codes(all) == ["where-rule"; 2]);
    let place = &warnings[0]["relatedInformation"][0]["location"];
    assert_eq!((&place["uri"], &place["range"]["start"]["line"]), (&json!(editor.uri("parts.stp")), &json!(9)));
    editor.folder.write("parts.stp", DATA.replace("20.,2.,", "20.,1.25,"));
    editor.diagnostics("schemas/workshop.exp", |all| all.len() == 1);
}
