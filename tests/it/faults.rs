//! A fault of a model reaches every report, and decides the exit code where a verdict rests on it.

use crate::support::{Folder, MODEL};

const RULES: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>T</title></info><specifications>
<specification name="Doors have a width" ifcVersion="IFC4">
<applicability maxOccurs="unbounded"><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></applicability>
<requirements><attribute><name><simpleValue>OverallWidth</simpleValue></name></attribute></requirements>
</specification></specifications></ids>"#;

fn folder_with(old: &str, new: &str) -> Folder {
    assert!(MODEL.contains(old), "{old}");
    let folder = Folder::new();
    folder.write("house.ids", RULES).write("house.ifc", MODEL.replacen(old, new, 1));
    folder
}

fn without_a_wall() -> Folder {
    folder_with(MODEL.lines().find(|line| line.starts_with("#14=")).unwrap(), "")
}

#[test]
fn a_warning_is_in_every_format() {
    let folder = without_a_wall();
    for format in ["text", "json", "html", "junit", "csv"] {
        let ran = folder.run(&format!("check house.ids --format {format}"));
        assert_eq!((ran.code, ran.out.contains("dangling-reference")), (0, true), "{}", ran.out);
    }
    assert_eq!(folder.run("check house.ids -o issues.bcf").code, 0);
    let mut archive = zip::ZipArchive::new(std::fs::File::open(folder.path("issues.bcf")).unwrap()).unwrap();
    let topic = std::io::read_to_string(archive.by_index(2).unwrap()).unwrap();
    assert!(topic.contains("Faults in the model") && topic.contains("refers to #14"), "{topic}");
}

#[test]
fn a_fault_that_is_made_an_error_fails_the_check_wherever_it_is() {
    let folder = folder_with("IFCMATERIAL('", r"IFCMATERIAL('\X2\0");
    folder.write("old.ifc", MODEL);
    assert_eq!(folder.run("check house.ids").code, 0);
    folder.write("ids-lsp.toml", "[severity]\nmalformed-escape = 'error'");
    let ran = folder.run("check house.ids");
    assert_eq!((ran.code, ran.out.contains("error[malformed-escape]")), (1, true), "{}", ran.out);
    assert_eq!(folder.json("check house.ids")["status"], "fail");
    assert_eq!(folder.run("check house.ids --since old.ifc").code, 1);
    assert!(folder.run("check house.ids --format junit").out.contains(r#"tests="2" failures="0" errors="1""#));
}

#[test]
fn what_cannot_be_read_is_invalid_even_if_its_fault_is_turned_off() {
    let folder = folder_with(",700.,", ",1.#INF,");
    folder.write("ids-lsp.toml", "[severity]\nmalformed-value = 'off'");
    let result = &folder.json("check house.ids")["models"][0]["specifications"][0];
    assert_eq!((&result["status"], &result["unchecked"]), (&"invalid".into(), &1.into()));
    let reason = &result["failures"][0]["reasons"][0];
    assert_eq!((&reason["code"], &reason["related"][0]["line"]), (&"unreadable".into(), &21.into()));
    let ran = folder.run("check house.ids");
    assert_eq!(
        (ran.code, ran.out.contains("Doors have a width: 1 of 2 could not be checked")),
        (1, true),
        "{}",
        ran.out
    );
}

#[test]
fn room_rules_do_not_pass_on_a_damaged_relationship() {
    let (folder, model) = (Folder::new(), include_str!("../../examples/building/building.ifc"));
    let boundary = model.lines().find(|line| line.contains("IFCRELSPACEBOUNDARY")).unwrap();
    folder.write("a.rooms.ttl", include_str!("../../examples/building/safe-use.rooms.ttl"));
    let doubts = |model: &str| {
        folder.write("a.ifc", model).run("model rooms a.ifc --rules a.rooms.ttl").out.contains("so they are in doubt")
    };
    assert_eq!([model, &model.replace(boundary, &boundary.replacen(",$", "", 1))].map(doubts), [false, true]);
}
