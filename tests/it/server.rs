use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, LINK, MODEL, RULES, codes, position_of};

const IDS: &str = "house.ids";

/// An editor in which the example is open and checked, and its two failures.
fn checked_example() -> (Editor, Vec<Value>) {
    let mut editor = Editor::new(Folder::with_example());
    editor.open(IDS, RULES);
    let found = editor.diagnostics(IDS, |found| codes(found).len() == 2);
    (editor, found)
}

fn lens_titles(editor: &mut Editor) -> Vec<String> {
    let lenses = editor.ask("codeLens", IDS, json!({}));
    lenses.as_array().unwrap().iter().map(|lens| lens["command"]["title"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_failed_requirement_points_into_the_model() {
    let (mut editor, found) = checked_example();
    let failure = found.iter().find(|found| found["code"] == "property-missing").unwrap();
    assert_eq!(failure["range"]["start"], position_of(RULES, RULES.find("property dataType").unwrap()));
    expect![[r#"1 of 5 walls: Pset_WallCommon has no FireRating; expected text that matches "R?EI (30|60|90)""#]]
        .assert_eq(failure["message"].as_str().unwrap());
    let location = &failure["relatedInformation"][0]["location"];
    assert_eq!(location["uri"], editor.uri("house.ifc"));
    assert_eq!(location["range"]["start"], position_of(MODEL, MODEL.find("#14=").unwrap()));
    expect![[r#"
        ✗ 5 applicable, 4 passed, 1 failed
        ✗ 2 applicable, 1 passed, 1 failed
        ✓ 5 applicable, 5 passed, 0 failed
        ✓ none found, as required"#]]
    .assert_eq(&lens_titles(&mut editor).join("\n"));
}

#[test]
fn an_edit_drops_only_its_own_results_and_a_save_brings_them_back() {
    let (mut editor, _) = checked_example();
    let text = editor.replace(IDS, RULES, r#"value="0.8""#, r#"value="1.2""#);
    editor.replace(IDS, &text, "<info>", "\n\n<info>");
    assert_eq!(codes(&editor.diagnostics(IDS, |_| true)), ["property-missing"]);
    assert_eq!(lens_titles(&mut editor).len(), 3);
    editor.save(IDS);
    editor.diagnostics(IDS, |found| found.iter().any(|d| d["message"].as_str().unwrap().starts_with("2 of 2 doors")));
}

#[test]
fn a_model_that_changes_on_disk_is_checked_again() {
    let (mut editor, _) = checked_example();
    editor.folder.write("house.ifc", &MODEL[..500]);
    let found = editor.diagnostics(IDS, |found| codes(found) == ["model-unusable"]);
    let on_link = found.iter().find(|found| found["code"] == "model-unusable").unwrap();
    assert_eq!(on_link["range"]["start"], position_of(RULES, RULES.find("house.ifc").unwrap()));
    editor.folder.write("house.ifc", MODEL.replace("700.", "900."));
    editor.diagnostics(IDS, |found| codes(found) == ["property-missing"]);
}

#[test]
fn editing_goes_on_while_the_model_is_missing() {
    let mut editor = Editor::new(Folder::new());
    editor.open(IDS, RULES);
    editor.diagnostics(IDS, |found| codes(found) == ["model-unusable"]);
    let text = editor.replace(IDS, RULES, "IFCDOOR", "IFCDO");
    assert_eq!(codes(&editor.diagnostics(IDS, |_| true)).len(), 2);
    let position = position_of(&text, text.find("IFCDO<").unwrap() + 5);
    let items = editor.ask("completion", IDS, json!({"position": position}));
    let door = items["items"].as_array().unwrap().iter().find(|item| item["label"] == "IFCDOOR").unwrap();
    assert_eq!(door["textEdit"]["range"]["end"], position);
}

#[test]
fn the_editor_setting_links_a_model_even_to_an_unsaved_buffer() {
    let mut editor = Editor::with(Folder::with_example(), json!({}), json!({"models": ["*.ifc"]}));
    editor.open("untitled:1", &RULES.replace(LINK, ""));
    let found = editor.diagnostics("untitled:1", |found| codes(found).len() == 2);
    assert!(found.iter().all(|found| found["relatedInformation"].is_null()), "the client did not declare it");
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"ids-lsp": {"models": []}}}));
    editor.diagnostics("untitled:1", |found| codes(found).is_empty());
}

#[test]
fn a_change_of_the_configuration_applies_to_open_documents() {
    let (mut editor, _) = checked_example();
    editor.folder.write("ids-lsp.toml", "[severity]\nproperty-missing = 'off'");
    editor.diagnostics(IDS, |found| codes(found).len() == 1 && !codes(found).contains(&"property-missing"));
    editor.folder.write("ids-lsp.toml", "[severity");
    editor.diagnostics(IDS, |found| codes(found).contains(&"config-invalid"));
}

#[test]
fn a_check_shows_progress_to_a_client_that_can_and_refreshes_its_lenses() {
    let capabilities =
        json!({"window": {"workDoneProgress": true}, "workspace": {"codeLens": {"refreshSupport": true}}});
    let mut editor = Editor::with(Folder::with_example(), capabilities, json!(null));
    editor.open(IDS, RULES);
    let begin = editor.until(|message| message["params"]["value"]["kind"] == "begin");
    assert_eq!(begin["params"]["value"]["cancellable"], true);
    editor.until(|message| message["params"]["value"]["kind"] == "end");
    let is_refresh = |message: &Value| message["method"] == "workspace/codeLens/refresh";
    if !editor.seen.iter().any(is_refresh) {
        editor.until(is_refresh);
    }
    let (plain, _) = checked_example();
    assert!(plain.seen.iter().all(|message| message["method"].is_null() || message["id"].is_null()));
}

#[cfg(unix)]
#[test]
fn a_cancelled_check_gives_no_results() {
    let folder = Folder::new();
    // A named pipe holds the check until the test writes the model into it.
    assert!(std::process::Command::new("mkfifo").arg(folder.path("house.ifc")).status().unwrap().success());
    let mut editor = Editor::with(
        folder,
        json!({"window": {"workDoneProgress": true}, "workspace": {"codeLens": {"refreshSupport": true}}}),
        json!(null),
    );
    editor.open(IDS, RULES);
    let begin = editor.until(|message| message["params"]["value"]["kind"] == "begin");
    editor.notify("window/workDoneProgress/cancel", json!({"token": begin["params"]["token"]}));
    assert_eq!(lens_titles(&mut editor), [""; 0]);
    editor.folder.write("house.ifc", MODEL);
    let end = editor.until(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(end["params"]["value"]["message"], "cancelled");
    assert_eq!(lens_titles(&mut editor), [""; 0]);
}

#[test]
fn positions_are_in_utf8_for_a_client_that_offers_it() {
    let capabilities = json!({"general": {"positionEncodings": ["utf-16", "utf-8"]}});
    let mut editor = Editor::with(Folder::new(), capabilities, json!(null));
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
    editor.open(IDS, &RULES.replace(LINK, "").replace("<simpleValue>IFCDOOR", "<!--🧱--><simpleValue>IFCDOR"));
    let found = editor.diagnostics(IDS, |_| true);
    assert_eq!(found.iter().find(|found| found["severity"] == 1).unwrap()["range"]["start"]["character"], 36);
}

#[test]
fn closing_clears_the_diagnostics_and_exit_needs_a_shutdown() {
    let (mut editor, _) = checked_example();
    editor.close(IDS);
    editor.until(|message| message["params"]["diagnostics"] == json!([]));
    editor.request("shutdown", json!(null));
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::new(Folder::new()).exit(), Some(1));
}
