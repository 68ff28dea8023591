//! What the editor offers in an IDS file besides diagnostics and completion.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, LINK, MODEL, RULES, apply, codes, position_of};

const IDS: &str = "house.ids";

fn opened(text: &str) -> Editor {
    let kinds = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
    let symbols = json!({"hierarchicalDocumentSymbolSupport": true});
    let capabilities = json!({"textDocument": {"codeAction": kinds, "documentSymbol": symbols, "hover": {"contentFormat": ["markdown"]}}});
    let mut editor = Editor::with(Folder::with_example(), capabilities, json!(null));
    editor.open(IDS, text);
    editor
}

fn checked() -> Editor {
    let mut editor = opened(RULES);
    editor.diagnostics(IDS, |found| codes(found).len() == 2);
    editor
}

/// The parameters for a cursor just inside the first `needle`.
fn at(text: &str, needle: &str) -> Value {
    let position = position_of(text, text.find(needle).unwrap() + 1);
    json!({"position": position, "range": {"start": position, "end": position}, "context": {"diagnostics": [], "includeDeclaration": false}})
}

fn hover(editor: &mut Editor, name: &str, text: &str, needle: &str) -> String {
    editor.ask("hover", name, at(text, needle))["contents"]["value"].as_str().unwrap().to_owned()
}

fn column(items: &Value, pointer: &str) -> Vec<String> {
    let cell = |item: &Value| item.pointer(pointer).unwrap().to_string().trim_matches('"').to_owned();
    items.as_array().unwrap().iter().map(cell).collect()
}

#[test]
fn hover_explains_a_specification_a_facet_and_the_names_of_ifc() {
    let mut editor = checked();
    let hovers =
        ["specification name", "IFCDOOR", "IFCLABEL", "OverallWidth"].map(|on| hover(&mut editor, IDS, RULES, on));
    expect![[r#"
        **Walls are fire rated**

        Applies to every object that:
        - is of the class IfcWall

        Each of them:
        - must have the property FireRating (IfcLabel) in Pset_WallCommon, whose value is text that matches "R?EI (30\|60\|90)"

        The model must hold at least one such object.

        **house.ifc**: ✗ 5 applicable, 4 passed, 1 failed
        - 5 objects left after: is of the class IfcWall

        ---

        One rule: which objects are meant, and what they must have.
        =====
        **IfcDoor**, class in IFC2X3, IFC4 and IFC4X3_ADD2

        Supertypes: IfcBuildingElement, IfcElement, IfcProduct, IfcObject, IfcObjectDefinition and IfcRoot

        Subtypes, which its name does not select: IfcDoorStandardCase

        Attributes: GlobalId (required), OwnerHistory, Name, Description, ObjectType, ObjectPlacement, Representation, Tag, OverallHeight, OverallWidth, PredefinedType, OperationType and UserDefinedOperationType

        Predefined types: DOOR, GATE, TRAPDOOR, USERDEFINED and NOTDEFINED

        [buildingSMART's documentation](https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/HTML/link/ifcdoor.htm)

        ---

        Selects an object that is of the class IfcDoor

        **house.ifc**
        - **2 objects left after: is of the class IfcDoor**
        =====
        **IfcLabel**, data type in IFC2X3, IFC4 and IFC4X3_ADD2

        Holds a value of the type STRING.

        [buildingSMART's documentation](https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/HTML/link/ifclabel.htm)

        ---

        Each applicable object must have the property FireRating (IfcLabel) in Pset_WallCommon, whose value is text that matches "R?EI (30\|60\|90)"

        Instructions: Take the rating from the fire safety concept.

        **house.ifc**: 1 of 5 fail this
        =====
        Each applicable object must have the attribute OverallWidth, whose value is at least 0.8

        **house.ifc**: 1 of 2 fail this"#]].assert_eq(&hovers.join("\n=====\n"));
}

#[test]
fn hover_keeps_markup_from_the_file_as_text() {
    let text = RULES.replace("Walls are fire rated", "![x](file:///a) &lt;img>");
    assert!(hover(&mut opened(&text), IDS, &text, "specification name").starts_with(r"**!\[x\](file\:///a) \<img\>**"));
}

#[test]
fn a_class_leads_to_its_declaration_and_a_specification_to_its_instances() {
    let mut editor = checked();
    let target = &editor.ask("definition", IDS, at(RULES, "IFCDOOR"))[0];
    assert_eq!(target["uri"], editor.uri(".cache/ids-lsp/schemas/IFC4.exp"));
    let express = editor.folder.read(".cache/ids-lsp/schemas/IFC4.exp");
    let declaration = express.lines().skip(target["range"]["start"]["line"].as_u64().unwrap() as usize).take(4);
    expect![[r#"
        ENTITY IfcDoor
          SUBTYPE OF (IfcBuildingElement);
          OverallHeight : OPTIONAL IfcPositiveLengthMeasure;
          OverallWidth : OPTIONAL IfcPositiveLengthMeasure;"#]]
    .assert_eq(&declaration.collect::<Vec<_>>().join("\n"));

    let doors = editor.ask("references", IDS, at(RULES, "IFCDOOR"));
    assert_eq!(column(&doors, "/range/start/line"), ["19", "20"]);
    assert_eq!(editor.ask("documentLink", IDS, json!({}))[0]["target"], editor.uri("house.ifc"));
}

#[test]
fn the_outline_and_the_workspace_search_find_specifications() {
    let mut editor = opened(RULES);
    let outline = editor.ask("documentSymbol", IDS, json!({}));
    assert_eq!(
        column(&outline[2]["children"][1]["children"], "/name"),
        ["must be contained in at least one building storey", "must have a material"]
    );
    editor.folder.write("closed/other.ids", RULES.replace("No proxies", "Proxies are few"));
    let found = editor.request("workspace/symbol", json!({"query": "proxi"}));
    assert_eq!(column(&found["result"], "/location/uri"), [editor.uri(IDS), editor.uri("closed/other.ids")]);
}

#[test]
fn a_client_without_lenses_gets_the_counts_as_hints_beside_the_units() {
    let text = RULES
        .replace("IFCLABEL", "IFCLENGTHMEASURE")
        .replace(r#"pattern value="R?EI (30|60|90)""#, r#"minInclusive value="2""#);
    let mut editor = opened(&text);
    editor.request("workspace/executeCommand", json!({"command": "ids-lsp.check", "arguments": [editor.uri(IDS)]}));
    let range = json!({"start": position_of(&text, 0), "end": position_of(&text, text.find("IFCDOOR").unwrap())});
    let labels = column(&editor.ask("inlayHint", IDS, json!({"range": range})), "/label");
    assert_eq!(labels[1..], ["m", "✗ 2 applicable, 1 passed, 1 failed"]);
}

#[test]
fn elements_fold_and_their_tags_are_edited_together() {
    let mut editor = opened(RULES);
    assert!(
        editor.ask("foldingRange", IDS, json!({})).as_array().unwrap().contains(&json!({"startLine": 3, "endLine": 4}))
    );
    assert_eq!(column(&editor.ask("linkedEditingRange", IDS, at(RULES, "info>"))["ranges"], "/start/line"), ["3", "5"]);
    let grown = editor.ask("selectionRange", IDS, json!({"positions": [at(RULES, "Handover")["position"]]}));
    assert_eq!(grown[0]["parent"]["range"]["start"], position_of(RULES, RULES.find("<title>").unwrap()));
}

#[test]
fn one_action_applies_all_safe_fixes_and_formatting_restores_the_layout() {
    let text = RULES.replace("IFCWALL", "IfcWall").replace("<info>\n    ", "<info>");
    let mut editor = opened(&text);
    let mut params = at(&text, "<title>");
    params["context"]["only"] = json!(["source.fixAll"]);
    let fixed = apply(&text, &editor.ask("codeAction", IDS, params)[0]["edit"]["changes"][editor.uri(IDS)]);
    editor.change(IDS, json!([{"text": fixed}]));
    let edits = editor.ask("formatting", IDS, json!({"options": {"tabSize": 8, "insertSpaces": false}}));
    assert_eq!(apply(&fixed, &edits), RULES);
}

#[test]
fn an_action_links_a_model_of_the_workspace() {
    let text = RULES.replace(&format!("{LINK}\n"), "");
    let mut editor = opened(RULES);
    editor.folder.write("rules/a.ids", &text);
    editor.open("rules/a.ids", &text);
    let actions = editor.ask("codeAction", "rules/a.ids", at(&text, "<ids"));
    let linked = apply(&text, &actions[0]["edit"]["changes"][editor.uri("rules/a.ids")]);
    assert_eq!(linked, RULES.replace("house.ifc", "../house.ifc"));
    editor.change("rules/a.ids", json!([{"text": linked}]));
    editor.diagnostics("rules/a.ids", |found| codes(found).len() == 2);
}

#[test]
fn in_the_model_hover_names_attributes_and_failures_and_references_lead_on() {
    let mut editor = checked();
    editor.open("house.ifc", MODEL);
    let hovers = ["700.", "#26));"].map(|on| hover(&mut editor, "house.ifc", MODEL, on));
    expect![[r#"
        **#16 IfcDoor**

        Ground floor

        ✗ Fails **Doors are at least 0.8 m wide**
        - OverallWidth is 0.7 m; expected at least 0.8

        - GlobalId: '1HouseExample000000012'
        - OwnerHistory: \$
        - Name: 'Bathroom'
        - Description: \$
        - ObjectType: \$
        - ObjectPlacement: \$
        - Representation: \$
        - Tag: \$
        - OverallHeight: 2000\.
        - **OverallWidth**: 700\.
        - PredefinedType: \.DOOR.
        - OperationType: \$
        - UserDefinedOperationType: \$
        =====
        HasProperties: **#26 IfcPropertySingleValue**

        - Name: 'IsExternal'
        - Description: \$
        - NominalValue: IFCBOOLEAN(.F.)
        - Unit: \$"#]]
    .assert_eq(&hovers.join("\n=====\n"));
    let target = editor.ask("definition", "house.ifc", at(MODEL, "#26));"));
    assert_eq!(target[0]["range"]["start"], position_of(MODEL, MODEL.find("#26=").unwrap()));
}

fn command(editor: &mut Editor, name: &str, arguments: Value) -> Value {
    editor.request("workspace/executeCommand", json!({"command": format!("ids-lsp.{name}"), "arguments": arguments}))
}

#[test]
fn plain_words_find_names_whatever_the_editor_filters_by() {
    for (name, words) in [("IFCDOOR", "door"), ("FireRating", "fire rat"), ("Pset_WallCommon", "wall")] {
        let text = RULES.replacen(&format!(">{name}<"), &format!(">{words}<"), 1);
        let position = position_of(&text, text.find(&format!(">{words}<")).unwrap() + 1 + words.len());
        let list = opened(&text).ask("completion", IDS, json!({"position": position}));
        let best = &list["items"][0];
        assert_eq!(
            (&best["label"], &best["filterText"], &list["isIncomplete"]),
            (&json!(name), &json!(words), &json!(true))
        );
    }
}

#[test]
fn a_new_file_has_a_real_result_on_its_model() {
    let mut editor = opened(RULES);
    let files = json!([editor.uri("new.ids"), editor.uri("house.ifc")]);
    let text = command(&mut editor, "template", files)["result"].as_str().unwrap().to_owned();
    editor.open("new.ids", &text);
    let uri = json!([editor.uri("new.ids")]);
    command(&mut editor, "check", uri.clone());
    let totals = &command(&mut editor, "results", uri)["result"]["totals"];
    assert_eq!(totals, &json!({"passed": 2, "failed": 0, "matchedNothing": 0, "invalid": 0}));
}

#[test]
fn the_form_gets_edits_only_for_the_text_that_it_shows() {
    let mut editor = checked();
    let uri = editor.uri(IDS);
    let form = command(&mut editor, "form", json!([uri, 1]))["result"].clone();
    assert_eq!(form["specifications"][1]["counts"], json!(["✗ 2 applicable, 1 passed, 1 failed"]));
    let item = json!({"specification": 1, "facet": ["requirements", 0]});
    let arguments = json!([uri, form["version"], {"do": "set", "item": item, "key": "value", "text": ">= 700 mm"}]);
    let edits = command(&mut editor, "formEdit", arguments.clone())["result"].clone();
    assert_eq!(apply(RULES, &edits), RULES.replace("\"0.8\"", "\"0.7\""));
    editor.replace(IDS, RULES, "Doors", "Gates");
    assert_eq!(
        command(&mut editor, "formEdit", arguments)["error"]["message"],
        "the file was edited meanwhile; try again"
    );
}
