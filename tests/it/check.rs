use std::io::{Cursor, Write};

use expect_test::expect;

use crate::support::{Folder, MODEL, RULES};

#[test]
fn the_text_has_a_line_for_each_specification_and_the_failures_under_it() {
    let ran = Folder::with_example().run("check house.ids");
    assert_eq!((ran.code, ran.err.as_str()), (1, ""));
    expect![[r#"
        house.ids on house.ifc (IFC4)

        FAIL     Walls are fire rated: 1 of 5 failed
                 #14 IfcWall "Partition" (Ground floor; line 19): Pset_WallCommon has no FireRating; expected text that matches "R?EI (30|60|90)"
        FAIL     Doors are at least 0.8 m wide: 1 of 2 failed
                 #16 IfcDoor "Bathroom" (Ground floor; line 21): OverallWidth is 0.7 m; expected at least 0.8
        PASS     Walls have a material and a storey: 5 of 5 passed
        PASS     No proxies: none found, as required

        4 specifications: 2 passed, 2 failed
    "#]].assert_eq(&ran.out);
}

#[test]
fn the_json_places_a_failure_in_both_files() {
    let report = Folder::with_example().json("check house.ids house.ifc");
    assert_eq!((&report["version"], &report["status"]), (&1.into(), &"fail".into()));
    expect![[r#"
        {
          "applicable": 5,
          "cardinality": "required",
          "failed": 1,
          "failures": [
            {
              "class": "IfcWall",
              "globalId": "1HouseExample000000010",
              "id": 14,
              "line": 19,
              "name": "Partition",
              "reasons": [
                {
                  "code": "property-missing",
                  "line": 17,
                  "message": "Pset_WallCommon has no FireRating; expected text that matches \"R?EI (30|60|90)\"",
                  "requirement": 0
                }
              ],
              "rooms": [],
              "storey": "Ground floor",
              "type": null
            }
          ],
          "grade": "failed",
          "line": 8,
          "meaning": [
            {
              "parts": [
                {
                  "parts": [],
                  "text": "is of the class IfcWall"
                }
              ],
              "text": "Applies to every object that:"
            },
            {
              "parts": [
                {
                  "parts": [],
                  "text": "must have the property FireRating (IfcLabel) in Pset_WallCommon, whose value is text that matches \"R?EI (30|60|90)\""
                }
              ],
              "text": "Each of them:"
            },
            {
              "parts": [],
              "text": "The model must hold at least one such object."
            }
          ],
          "name": "Walls are fire rated",
          "requirements": [
            {
              "failed": 1,
              "instructions": "Take the rating from the fire safety concept.",
              "line": 17,
              "meaning": {
                "parts": [],
                "text": "must have the property FireRating (IfcLabel) in Pset_WallCommon, whose value is text that matches \"R?EI (30|60|90)\""
              }
            }
          ],
          "status": "fail",
          "summary": "1 of 5 failed",
          "unchecked": 0
        }"#]]
    .assert_eq(&format!("{:#}", report["models"][0]["specifications"][0]));
}

#[test]
fn a_model_that_meets_every_specification_gives_exit_0() {
    let folder = Folder::with_example();
    folder.write("house.ifc", MODEL.replace("700.", "800.").replace("(#26)", "(#22,#26)"));
    assert_eq!(folder.run("check house.ids").code, 0);
}

#[test]
fn an_invalid_specification_still_runs_and_leaves_the_others_alone() {
    let folder = Folder::with_example();
    let report = folder.write("house.ids", RULES.replacen("IFCWALL", "IfcWall", 1)).json("check house.ids");
    let specifications = report["models"][0]["specifications"].as_array().unwrap();
    let found: Vec<_> = specifications.iter().map(|s| format!("{} {}", s["status"], s["applicable"])).collect();
    assert_eq!(found, [r#""invalid" 5"#, r#""fail" 2"#, r#""pass" 5"#, r#""pass" 0"#]);
}

#[test]
fn a_zipped_model_and_a_byte_order_mark_change_nothing() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("export/House.IFC", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(MODEL.as_bytes()).unwrap();
    let folder = Folder::with_example();
    folder.write("house.IfcZip", zip.finish().unwrap().into_inner()).write("bom.ids", format!("\u{feff}{RULES}"));
    let results = |arguments| folder.json(arguments)["models"][0]["specifications"].take();
    assert_eq!(results("check bom.ids house.IfcZip"), results("check house.ids house.ifc"));
}

#[test]
fn input_that_cannot_be_used_gives_exit_2_and_the_cause() {
    let folder = Folder::with_example();
    folder.write("cut.ifc", &MODEL[..MODEL.len() / 2]).write("broken.ids", RULES.replace("</info>", ""));
    let commands = [
        "check house.ids cut.ifc",
        "check house.ids gone.ifc",
        "check broken.ids",
        "check house.ifc house.ids",
        "check house.ids -o house.ifc",
    ];
    expect![[r#"
        error: cut.ifc:20: the file is cut off inside a statement; export or copy it again
        error: gone.ifc: no such file or folder
        error: broken.ids:4: <info> is not closed; add </info>
        error: house.ifc: this is a model; name the IDS file first, and the models after it
        error: house.ifc: it holds a model, which would be overwritten; choose another file for --output
    "#]]
    .assert_eq(&commands.map(|command| folder.refusal(command)).concat());
    assert_eq!(folder.read("house.ifc"), MODEL);
}

#[test]
fn a_report_in_a_file_is_the_one_that_would_be_printed() {
    let folder = Folder::with_example();
    assert_eq!(folder.run("check house.ids -o report.txt").out, "");
    assert_eq!(folder.read("report.txt"), folder.run("check house.ids").out);
}
