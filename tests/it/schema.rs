//! The `schema` commands and `upgrade --ifc`, in a terminal and in an editor.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, RULES, position_of};

const WORKSHOP: &str = include_str!("../../examples/workshop.exp");

fn workshops() -> Folder {
    let folder = Folder::with_example();
    folder.write("a.exp", WORKSHOP).write("b.exp", WORKSHOP.replace("washer", "disc"));
    folder
}

#[test]
fn an_entity_is_shown_as_text_json_and_a_picture() {
    let folder = workshops();
    assert!(folder.run("schema show a.exp BOLT").out.contains("  2  width  length_measure   from part\n"));
    assert_eq!(folder.json("schema show a.exp part")["subtypes"][1]["name"], "washer");
    let picture = folder.run("schema show a.exp part --format svg").out;
    let picture = roxmltree::Document::parse(&picture).unwrap();
    let texts: Vec<_> =
        picture.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
    assert_eq!(
        texts,
        [
            "(ABS) part",
            "code",
            "STRING",
            "width",
            "length_measure",
            "(INV) used_in S[0:?]",
            "assembly",
            "bolt",
            "washer"
        ]
    );
    assert!(folder.refusal("schema show a.exp blot").contains("did you mean bolt?"));
    assert!(folder.refusal("schema show IFC5 IfcWall").contains("the built-in schemas are"));
    assert!(
        folder
            .write("c.exp", "SCHEMA c;\nENTITY a;\nx : b;\nEND_ENTITY;\nEND_SCHEMA;")
            .refusal("schema show c.exp a")
            .contains("c.exp:3:")
    );
}

#[test]
fn the_least_quality_decides_the_exit_code() {
    let folder = workshops();
    folder.write("m.mapping.toml", "version = 1\n[[entity]]\nfrom = 'washer'\nto = 'disc'");
    let ran = folder.run("schema compare a.exp b.exp --min-quality 0.8");
    assert_eq!(
        (ran.code, ran.out.contains("quality 0.75000"), ran.out.contains("Deleted (1)\n  washer")),
        (1, true, true)
    );
    assert_eq!(folder.run("schema compare a.exp b.exp --min-quality 0.75").code, 0);
    assert_eq!(folder.run("schema compare a.exp b.exp --min-quality 1 --map m.mapping.toml").code, 0);
    assert!(folder.refusal("schema compare a.exp b.exp --model house.ifc").contains("no instance"));
}

#[test]
fn mistakes_in_stored_files_have_their_line() {
    let folder = workshops();
    folder.write(
        "x/m.mapping.toml",
        "version = 1\nsource = '../a.exp'\ntarget = '../b.exp'\n[[entity]]\nfrom = 'wascher'",
    );
    folder.write("x/p.profile.toml", "version = 1\nschema = 'none.exp'").write("x/q.profile.toml", "version = 1");
    let report = folder.json("lint x");
    let found: Vec<_> =
        report["diagnostics"].as_array().unwrap().iter().map(|one| json!([one["code"], one["line"]])).collect();
    assert_eq!(json!(found), json!([["unknown-entity", 5], ["schema-unusable", 2], ["schema-unnamed", 1]]));
    assert!(
        folder
            .refusal("schema compare a.exp b.exp --map x/m.mapping.toml")
            .contains("m.mapping.toml:5: workshop has no")
    );
}

#[test]
fn a_mapping_for_other_versions_is_refused() {
    let folder = Folder::new();
    folder.write("m.mapping.toml", "version = 1\nsource = 'IFC4'\ntarget = 'IFC4X3'");
    let refusal = folder.refusal("schema compare IFC4 IFC2X3 --map m.mapping.toml");
    assert!(refusal.contains("m.mapping.toml:3: the target of this mapping is IFC4X3_ADD2, not IFC2X3"), "{refusal}");
    assert_eq!(folder.run("schema compare IFC4 IFC4X3_ADD2 --map m.mapping.toml").code, 0);
}

#[test]
fn toml_that_is_not_utf8_is_reported_with_its_line() {
    let folder = workshops();
    folder.write("p.profile.toml", b"version = 1\nschema = 'a.exp'\n# Ma\xdf");
    folder.write("m.mapping.toml", b"version = 1\n# Ma\xdf");
    let found = &folder.json("lint p.profile.toml")["diagnostics"][0];
    assert_eq!(json!([found["code"], found["line"]]), json!(["encoding-mismatch", 3]));
    assert!(
        folder
            .run("schema combinations a.exp bolt --profile p.profile.toml")
            .err
            .contains("p.profile.toml:3: this byte")
    );
    assert!(folder.run("schema compare a.exp b.exp --map m.mapping.toml").err.contains("m.mapping.toml:2: this byte"));
    folder.write("ids-lsp.toml", b"\n# Ma\xdf");
    assert!(folder.run("check house.ids house.ifc").out.contains("ids-lsp.toml:2: warning[encoding-mismatch]"));
}

#[test]
fn a_class_with_new_special_cases_is_noted_and_does_not_fail_the_port() {
    let folder = workshops();
    folder.run("upgrade house.ids --ifc IFC4X3_ADD2");
    let ran = folder.run("upgrade house.ids --ifc IFC4");
    assert_eq!((ran.code, ran.out.contains("IFCDOOR selects less in IFC4")), (0, true), "{}", ran.out);
}

#[test]
fn a_ported_file_passes_the_strict_audit() {
    let folder = workshops();
    assert_eq!(folder.run("upgrade house.ids --ifc IFC4X3_ADD2 --dry-run").code, 0);
    assert_eq!(folder.read("house.ids"), RULES);
    assert_eq!(folder.run("upgrade house.ids --ifc IFC4X3_ADD2").code, 0);
    assert!(folder.read("house.ids").contains("ifcVersion=\"IFC4X3_ADD2\""));
    assert_eq!(folder.run("lint house.ids --strict").code, 0);
    folder.write("proxy.ids", RULES.replace("IFCDOOR", "IFCPROXY"));
    let report = folder.json("upgrade proxy.ids --ifc IFC4X3_ADD2 --dry-run");
    let mut specifications = report["files"][0]["specifications"].as_array().unwrap().iter();
    assert!(specifications.any(|one| one["lost"][0]["name"] == "IFCPROXY" && one["share"].as_f64() < Some(1.0)));
    assert_eq!(folder.run("upgrade proxy.ids --ifc IFC4X3_ADD2").code, 1);
}

#[test]
fn the_editor_asks_about_the_entity_under_the_cursor() {
    let mut editor = Editor::new(workshops());
    editor.open("a.exp", WORKSHOP);
    editor.open("house.ids", RULES);
    let mut ask = |command: &str, name: &str, word: &str, more: Value| {
        let text = if name == "a.exp" { WORKSHOP } else { RULES };
        let arguments = json!([editor.uri(name), position_of(text, text.find(word).unwrap()), more]);
        editor.request(
            "workspace/executeCommand",
            json!({"command": format!("ids-lsp.{command}"), "arguments": arguments}),
        )
    };
    let text = |answer: Value| answer["result"].as_str().unwrap().to_owned();
    assert!(text(ask("showEntity", "a.exp", "washer", Value::Null)).starts_with("washer in workshop\n"));
    assert!(text(ask("showEntity", "a.exp", "pitch", json!("svg"))).contains("<title>bolt in workshop"));
    assert!(text(ask("combinations", "a.exp", "assembly", Value::Null)).ends_with("3           2\n"));
    assert_eq!(ask("showEntity", "house.ids", "IFCDOOR", json!("json"))["result"]["entity"]["name"], "IfcDoor");
    assert!(ask("showEntity", "a.exp", "SCHEMA", Value::Null)["error"]["message"].as_str().unwrap().contains("cursor"));
}

#[test]
fn the_end_of_a_long_chain_has_all_that_it_inherits() {
    let entity = |index: usize| format!("ENTITY e{index} SUBTYPE OF (e{}); a{index} : REAL; END_ENTITY;", index - 1);
    let chain: String = (1..=5000).map(entity).collect();
    let folder = Folder::new();
    folder.write("s.exp", format!("SCHEMA s; ENTITY e0; END_ENTITY; {chain} END_SCHEMA;"));
    let shown = folder.json("schema show s.exp e5000");
    assert_eq!(
        (shown["supertypes"][4999]["name"].as_str(), shown["attributes"][4999]["position"].as_u64()),
        (Some("e4999"), Some(5000))
    );
}
