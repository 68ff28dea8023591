//! Tables as input and output, and drafts from a model.

use serde_json::json;

use crate::support::{Folder, RULES};

const TABLE: &str = include_str!("../../examples/house.csv");

#[test]
fn a_table_is_checked_like_an_ids_file_and_a_failure_names_its_row() {
    let folder = Folder::with_example();
    folder.write("rules.csv", TABLE).write("ids-lsp.toml", "[[link]]\nids = '*.csv'\nmodels = ['house.ifc']");
    let doors = &folder.json("check rules.csv")["models"][0]["specifications"][1];
    let reason = &doors["failures"][0]["reasons"][0];
    assert_eq!((&doors["line"], &reason["line"]), (&json!(3), &json!(3)));
    assert_eq!(reason["message"], "OverallWidth is 0.7 m; expected at least 0.8 (G3)");
}

#[test]
fn a_finding_names_its_cell_once_and_the_import_cannot_pass() {
    let folder = Folder::with_example();
    folder.write("a.csv", "A.Entity,R.Attribute,R.AttributeValue\nIfcSpace|IfcSite,Name,#REF!\nIfcSite,Nmae,");
    let findings = folder.json("lint a.csv")["diagnostics"].clone();
    let places =
        Vec::from_iter(findings.as_array().unwrap().iter().map(|one| format!("{} {}", one["cell"], one["code"])));
    assert_eq!(places, [r#""C2" "table-cell""#, r#""B3" "unknown-attribute""#]);
    assert_eq!(folder.run("table import a.csv -o a.ids").code, 1);
    assert_eq!(folder.json("check a.ids house.ifc")["totals"]["invalid"], 2);
}

#[test]
fn a_folder_is_linted_without_its_other_spreadsheets() {
    let folder = Folder::new();
    folder.write("rules.csv", TABLE).write("prices.csv", "Name,Price");
    assert_eq!(folder.json("lint .")["files"], 1);
    assert_eq!(folder.json("lint prices.csv")["diagnostics"][0]["code"], "table-unusable");
}

#[test]
fn a_table_in_a_folder_that_cannot_be_read_is_an_error() {
    let folder = Folder::new();
    folder.write("good.csv", TABLE).write("bad.csv", format!("{TABLE}\"open")).write("~$good.xlsx", "\0\0");
    let report = folder.json("lint .");
    assert_eq!((&report["files"], &report["diagnostics"][0]["code"]), (&json!(2), &json!("table-unusable")));
}

#[test]
fn a_warning_about_a_cell_that_gave_nothing_reaches_the_check_and_the_imported_file() {
    let folder = Folder::with_example();
    folder.write("a.csv", b"A.Entity,R.Attribute,R.AttributeValue,a---b\nIfcDoor,Name,T\xfcr,c");
    let text = folder.run("check a.csv house.ifc").out;
    assert!(text.contains("C2: the file is not sound UTF-8") && text.contains("D2: the column"), "{text}");
    assert_eq!(folder.run("table import a.csv -o a.ids").code, 0);
    assert!(folder.read("a.ids").contains("<!-- D2: the column"));
    assert_eq!(folder.run("lint a.ids").code, 0);
}

#[test]
fn an_exported_table_gives_the_same_results_and_no_report_replaces_it() {
    let folder = Folder::with_example();
    assert_eq!(folder.run("table export house.ids -o house.xlsx").code, 0);
    assert_eq!(folder.json("check house.xlsx")["totals"], folder.json("check house.ids")["totals"]);
    assert!(folder.refusal("check house.ids -o house.xlsx").contains("a table of requirements"));
}

#[test]
fn what_a_table_cannot_hold_is_named_and_keeps_it_from_passing() {
    let folder = Folder::with_example();
    folder.write("a.ids", RULES.replace("<attribute>", "<attribute unique='true'>"));
    let ran = folder.run("table export a.ids -o a.xlsx");
    assert!(ran.code == 1 && ran.out.contains("cannot hold the attribute unique"), "{}", ran.out);
    assert_eq!(folder.json("check a.xlsx house.ifc")["totals"]["invalid"], 1);
}

#[test]
fn a_model_passes_its_draft_unless_a_share_asks_for_more() {
    let folder = Folder::with_example();
    assert_eq!(folder.run("draft house.ifc -o a.ids").code, 0);
    assert_eq!(
        (folder.run("check a.ids").code, folder.run("lint a.ids").code, folder.run("fmt --check a.ids").code),
        (0, 0, 0)
    );
    assert!(!folder.read("a.ids").contains("FireRating") && folder.read("a.ids").contains("<material"));
    folder.run("draft house.ifc --class wall --share 80% -o a.ids");
    let results = folder.json("check a.ids")["models"][0]["specifications"].clone();
    assert_eq!((results.as_array().unwrap().len(), &results[0]["failed"]), (1, &json!(1)));
    assert!(folder.refusal("draft house.ifc --class IfcWal").contains("did you mean IfcWall?"));
}

#[test]
fn a_draft_lists_values_that_recur_and_leaves_out_noise() {
    let mut model = String::from("ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n");
    let properties = [("Finish", "Oak"), ("Size", "900 x 2100"), ("ElementId", "7"), ("Empty", "")];
    for (id, (name, value)) in (10..).zip(properties) {
        model += &format!("#{id}=IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('{value}'),$);\n");
    }
    for id in 1..4 {
        model += &format!("#{id}=IFCDOOR('{id:022}',$,'D',$,$,$,$,$,$,$,$,$,$);\n");
    }
    for (id, set) in [(20, "Ours"), (30, "PSet_Revit_Other")] {
        model += &format!("#{id}=IFCPROPERTYSET('{id:022}',$,'{set}',$,(#10,#11,#12,#13));\n");
        model += &format!("#{0}=IFCRELDEFINESBYPROPERTIES('{0:022}',$,$,$,(#1,#2,#3),#{id});\n", id + 1);
    }
    let folder = Folder::new();
    let draft = folder.write("a.ifc", model + "ENDSEC;END-ISO-10303-21;").run("draft a.ifc").out;
    let values = draft.split("<simpleValue>").skip(1).filter_map(|rest| rest.split('<').next());
    assert_eq!(Vec::from_iter(values), ["IFCDOOR", "Ours", "Finish", "Oak", "Ours", "Size"]);
}
