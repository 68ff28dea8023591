//! Files as people and Windows programs save them, and what arrives in place of a model.

use expect_test::expect;
use serde_json::Value;

use crate::support::{Editor, Folder, MODEL, RULES, codes};

const CONFIG: &str = "# Büro\n[[link]]\nids = '*.ids'\nmodels = ['house.ifc']\n";
const SCHEMA: &str = "SCHEMA s; -- Büro\nENTITY e; a : gone; END_ENTITY;\nEND_SCHEMA;\n";

/// Each form of a text, and whether it is no longer UTF-8.
fn forms(text: &str) -> [(Vec<u8>, bool); 6] {
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
    [
        (format!("\u{feff}{text}").into(), false),
        (text.replace('\n', "\r\n").into(), false),
        (text.replace('\n', "\r").into(), false),
        (utf16(u16::to_le_bytes), true),
        (utf16(u16::to_be_bytes), true),
        (text.chars().map(|c| c as u8).collect(), true),
    ]
}

fn warnings(report: &Value) -> usize {
    codes_with(report, "warning").len()
}

fn codes_with<'a>(report: &'a Value, severity: &str) -> Vec<&'a str> {
    let found = report["diagnostics"].as_array().unwrap().iter().filter(|found| found["severity"] == severity);
    found.map(|found| found["code"].as_str().unwrap()).collect()
}

#[test]
fn every_form_of_every_file_gives_the_same_check() {
    let (rules, model) =
        (RULES.replace("Walls", "Wände").replace(crate::support::LINK, ""), MODEL.replace("Bathroom", "Tür"));
    let clean = || {
        let folder = Folder::new();
        folder.write("a.ids", &rules).write("house.ifc", model.replace('ü', r"\X\FC")).write("ids-lsp.toml", CONFIG);
        folder
    };
    let expected = clean().json("check a.ids")["models"][0]["specifications"].take();
    for (name, text) in [("a.ids", &*rules), ("house.ifc", &model), ("ids-lsp.toml", CONFIG)] {
        for (index, (bytes, is_foreign)) in forms(text).into_iter().enumerate() {
            let report = clean().write(name, bytes).json("check a.ids");
            assert_eq!(report["models"][0]["specifications"], expected, "{name}, form {index}");
            assert!(!is_foreign || warnings(&report) > 0, "{name}, form {index}, has no warning");
        }
    }
}

#[test]
fn every_form_of_a_schema_has_its_error_on_the_same_line() {
    for (bytes, is_foreign) in forms(SCHEMA) {
        let report = Folder::new().write("a.EXP", bytes).json("lint a.EXP");
        let error =
            report["diagnostics"].as_array().unwrap().iter().find(|found| found["severity"] == "error").unwrap();
        assert_eq!(
            (&error["line"], &error["column"], warnings(&report)),
            (&2.into(), &15.into(), usize::from(is_foreign))
        );
    }
}

#[test]
fn what_is_no_model_is_named() {
    let folder = Folder::with_example();
    let contents = [
        "",
        "<?xml version='1.0'?><ifc/>",
        "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n",
        "\n<!DOCTYPE html><html></html>",
        &MODEL[..MODEL.rfind("ENDSEC").unwrap()],
        &MODEL.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"),
    ];
    expect![[r#"
        error: house.ifc: the file is empty
        error: house.ifc: the file is XML, but no ifcXML; export the model as .ifc
        error: house.ifc: this is only a pointer to a file in Git LFS, and it is damaged or needs an extension of Git LFS
        error: house.ifc: the file is a web page, not a model; download the raw file
        error: house.ifc:34: the file is cut off inside its DATA section; export or copy it again
        error: house.ifc:5: the header names the schema "AUTOMOTIVE_DESIGN", which is not a version of IFC
    "#]]
    .assert_eq(&contents.map(|content| folder.write("house.ifc", content).refusal("check house.ids")).concat());
}

#[test]
fn a_model_that_is_being_rewritten_never_passes() {
    // Each half of the file passes with the other half of one version, and fails with that of its own.
    let folder = Folder::with_example();
    let padded = MODEL.replace("#20=", &format!("/*{}*/#20=", " ".repeat(2 << 20)));
    let versions = [padded.replace("700.", "900."), padded.replace("(#26)", "(#22)")];
    let (path, stop) =
        (folder.write("house.ifc", &versions[0]).path("house.ifc"), std::sync::atomic::AtomicBool::new(false));
    let codes = std::thread::scope(|scope| {
        scope.spawn(|| {
            use std::io::Write;
            for version in versions.iter().cycle().take_while(|_| !stop.load(std::sync::atomic::Ordering::Relaxed)) {
                let mut file = std::fs::File::options().write(true).open(&path).unwrap();
                version.as_bytes().chunks(4096).for_each(|part| file.write_all(part).unwrap());
            }
        });
        let codes: Vec<i32> = (0..8).map(|_| folder.run("check house.ids").code).collect();
        stop.store(true, std::sync::atomic::Ordering::Relaxed);
        codes
    });
    assert!(!codes.contains(&0) && codes.contains(&2), "{codes:?}");
}

fn faulty_model() -> String {
    let faults = [
        ("'East',$,", "'East',"),
        ("Example000000008", "Example000000006"),
        ("(#22,#23)", "(#22,#99)"),
        ("#31=", "#30="),
        ("IFCBUILDING(", "IFCHOUSE("),
        ("(#3)", "(#3 #3)"),
    ];
    faults.into_iter().fold(MODEL.to_owned(), |model, (old, new)| model.replace(old, new))
}

#[test]
fn lint_finds_what_would_mislead_a_check_and_check_warns_of_what_it_meets() {
    let folder = Folder::with_example();
    assert!(folder.run("lint house.ifc").out.ends_with("\nNo findings in 1 file\n"));
    let ran = folder.write("house.ifc", faulty_model()).run("lint house.ifc");
    assert_eq!(ran.code, 1);
    expect![[r#"
        error[malformed-value]: IfcUnitAssignment #2 has a malformed value in Units; a comma or parenthesis may be missing
        --> house.ifc:9:1

        error[unknown-model-class]: IFCHOUSE #4 is of a class that IFC4 does not have
        --> house.ifc:11:1

        error[attribute-count]: IfcWall #11 has 8 attributes, but in IFC4 its class has 9
        --> house.ifc:16:1

        error[duplicate-global-id]: IfcWall #12 has the same GlobalId as #10 on line 15
        --> house.ifc:17:1

        error[dangling-reference]: IfcPropertySet #21 refers to #99, which the model does not have
        --> house.ifc:24:1

        error[duplicate-instance-id]: IfcMaterial #30 repeats the id of the instance on line 31
        --> house.ifc:32:1

        error[dangling-reference]: IfcRelAssociatesMaterial #33 refers to #31, which the model does not have
        --> house.ifc:34:1

        The WHERE rules of IFC4 were not run: name the EXPRESS file with --schema
        7 errors in 1 file
    "#]].assert_eq(&ran.out);
    expect!["unknown-model-class duplicate-instance-id dangling-reference dangling-reference malformed-value attribute-count duplicate-global-id"].assert_eq(&codes_with(&folder.json("check house.ids"), "warning").join(" "));
    assert_eq!(codes_with(&folder.write("house.ifc", "junk").json("lint house.ifc"), "error"), ["model-unusable"]);
}

#[test]
fn the_editor_shows_the_same_in_an_open_model() {
    let mut editor = Editor::new(Folder::new());
    editor.open("a.ifc", &MODEL.replace("(#22,#23)", "(#22,#99)"));
    let found = editor.diagnostics("a.ifc", |_| true);
    assert_eq!((codes(&found), &found[0]["range"]["start"]["line"]), (vec!["dangling-reference"], &23.into()));
}
