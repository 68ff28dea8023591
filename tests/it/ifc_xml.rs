//! Commands and the editor on a model in ifcXML.

use std::io::{Cursor, Write};

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, LINK, RULES, codes};

const XML: &str = include_str!("../../examples/house.ifcxml");

fn folder(xml: &str) -> Folder {
    let folder = Folder::with_example();
    folder.write("house.ifcXML", xml);
    folder
}

#[test]
fn a_check_gives_the_lines_of_the_xml() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("house.ifcxml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(XML.as_bytes()).unwrap();
    let folder = folder(XML);
    let plain = folder.run("check house.ids house.ifcXML").out;
    expect![[r#"
        house.ids on house.ifcXML (IFC4)

        FAIL     Walls are fire rated: 1 of 5 failed
                 #14 IfcWall "Partition" (Ground floor; line 46): Pset_WallCommon has no FireRating; expected text that matches "R?EI (30|60|90)"
        FAIL     Doors are at least 0.8 m wide: 1 of 2 failed
                 #16 IfcDoor "Bathroom" (Ground floor; line 62): OverallWidth is 0.7 m; expected at least 0.8
        PASS     Walls have a material and a storey: 5 of 5 passed
        PASS     No proxies: none found, as required

        4 specifications: 2 passed, 2 failed
    "#]].assert_eq(&plain);
    let zipped =
        folder.write("house.ifczip", zip.finish().unwrap().into_inner()).run("check house.ids house.ifczip").out;
    assert_eq!(zipped.replace("ifczip", "ifcXML"), plain);
}

#[test]
fn it_is_found_by_name_after_any_other_form() {
    let folder = folder(XML);
    folder.write("house.ids", RULES.replace(LINK, ""));
    assert!(!folder.run("check house.ids").out.contains("house.ifcXML"));
    std::fs::remove_file(folder.path("house.ifc")).unwrap();
    assert!(folder.run("check house.ids").out.contains("house.ifcXML"));
}

#[test]
fn damage_never_passes() {
    let damaged = XML.replacen(r#"IsTypedBy ref="i24""#, r#"IsTypedBy ref="type""#, 1).replace(r#""700""#, r#""0,7""#);
    let folder = folder(&damaged);
    expect![[r#"
        house.ids on house.ifcXML (IFC4)
        house.ifcXML:62: warning[malformed-value]: IfcDoor #16 has an unreadable OverallWidth: "0,7" is not a number
        house.ifcXML:35: warning[dangling-reference]: IfcWall #10 refers to "type" in IsTypedBy, which the model does not have

        INVALID  Walls are fire rated: 1 of 5 could not be checked, and 1 failed
                 #10 IfcWall "North" (Ground floor; line 34): cannot be checked, because on line 35 IfcWall #10 refers to "type" in IsTypedBy, which the model does not have
                 #14 IfcWall "Partition" (Ground floor; line 46): Pset_WallCommon has no FireRating; expected text that matches "R?EI (30|60|90)"
        INVALID  Doors are at least 0.8 m wide: 1 of 2 could not be checked
                 #16 IfcDoor "Bathroom" (Ground floor; line 62): cannot be checked, because on line 62 IfcDoor #16 has an unreadable OverallWidth: "0,7" is not a number
        INVALID  Walls have a material and a storey: 1 of 5 could not be checked
                 #10 IfcWall "North" (Ground floor; line 34): cannot be checked, because on line 35 IfcWall #10 refers to "type" in IsTypedBy, which the model does not have
        PASS     No proxies: none found, as required

        4 specifications: 1 passed, 0 failed, 3 invalid
    "#]].assert_eq(&folder.run("check house.ids house.ifcXML").out);
    let lint = folder.json("lint house.ifcXML");
    let found = lint["diagnostics"].as_array().unwrap().iter().map(|one| format!("{} {}\n", one["line"], one["code"]));
    expect![[r#"
        35 "dangling-reference"
        62 "malformed-value"
    "#]]
    .assert_eq(&found.collect::<String>());
}

#[test]
fn an_unknown_element_may_have_been_a_relationship() {
    let folder = folder(&XML.replacen("<IsTypedBy ", "<HasType ", 1));
    let report = folder.run("check house.ids house.ifcXML").out;
    assert!(report.contains("INVALID  Walls have a material and a storey: 1 of 5 could not be checked"), "{report}");
}

#[test]
fn it_is_compared_but_not_patched_or_merged() {
    let folder = folder(XML);
    assert_eq!(folder.run("model diff house.ifc house.ifcXML").code, 0);
    folder.write("new.ifcxml", XML.replace("REI 90", "REI 30"));
    assert!(folder.run("model diff house.ifc new.ifcxml").out.contains("REI 30"));
    assert_eq!(folder.run("model diff house.ifc house.ifc --patch none.json").code, 0);
    let refused = [
        "model diff house.ifc new.ifcxml --patch a.json",
        "model apply none.json new.ifcxml -o a.ifc",
        "model merge house.ifc house.ifc new.ifcxml -o a.ifc",
    ];
    for command in refused {
        assert!(folder.refusal(command).starts_with("error: new.ifcxml: this is ifcXML"), "{command}");
    }
}

#[test]
fn an_editor_gets_faults_on_their_lines_and_nothing_by_offset() {
    let text = XML.replace(">true<", ">yes<");
    let mut editor = Editor::new(folder(&text));
    editor.open("house.ifcXML", &text);
    let found = editor.diagnostics("house.ifcXML", |found| !found.is_empty());
    assert_eq!(codes(&found), ["malformed-value"]);
    assert_eq!(found[0]["range"]["start"]["line"], text.lines().position(|line| line.contains(">yes<")).unwrap());
    let position = json!({ "position": { "line": 7, "character": 5 } });
    assert_eq!(editor.ask("hover", "house.ifcXML", position), Value::Null);
}
