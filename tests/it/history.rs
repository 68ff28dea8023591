//! Versions of the example house: on the command line and in the editor.

use expect_test::expect;
use serde_json::json;

use crate::support::{Editor, Folder, MODEL, RULES, codes};

pub(crate) const NARROWER: (&str, &str) = ("2100.,1000.", "2100.,600.");
pub(crate) const WIDER: (&str, &str) = ("2000.,700.", "2000.,900.");

pub(crate) fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(MODEL.to_owned(), |text, (old, new)| text.replace(old, new))
}

/// The example as old.ifc, and an edited one as house.ifc.
fn versions(edits: &[(&str, &str)]) -> Folder {
    let folder = Folder::with_example();
    folder.write("old.ifc", MODEL).write("house.ifc", edited(edits));
    folder
}

#[test]
fn a_diff_names_element_storey_and_values_and_its_patch_keeps_all_other_bytes() {
    let folder = versions(&[NARROWER, ("REI 90", "REI 30")]);
    let ran = folder.run("model diff old.ifc house.ifc --patch p.json");
    assert_eq!(ran.code, 1);
    expect![[r#"
        CHANGED  IfcWallType "Brick 300" (1HouseExample000000014)
                 Pset_WallCommon.FireRating: "REI 90" → "REI 30"
        CHANGED  IfcDoor "Entrance" on storey "Ground floor" (1HouseExample000000011)
                 OverallWidth: 1000 → 600

        0 added, 0 removed, 2 changed
    "#]]
    .assert_eq(&ran.out);
    assert_eq!(folder.run("model apply p.json old.ifc").out, folder.read("house.ifc"));
    assert_eq!(folder.run("model apply --reverse p.json house.ifc").out, MODEL);
    expect![[r#"
        error: p.json: does not fit house.ifc: the model is its new version already; nothing was written
    "#]]
    .assert_eq(&folder.refusal("model apply p.json house.ifc -o out.ifc"));
    assert!(!folder.path("out.ifc").exists());
    folder.write("p.json", folder.read("p.json").replace("\"version\": 1", "\"version\": 2"));
    assert!(folder.refusal("model apply p.json old.ifc").contains("format version 2"));
}

#[test]
fn a_conflict_leaves_an_input_alone_until_it_is_settled() {
    let folder = versions(&[NARROWER]);
    folder.write("theirs.ifc", edited(&[("2100.,1000.", "2100.,1200."), WIDER]));
    let merge = "model merge old.ifc house.ifc theirs.ifc -o house.ifc";
    let ran = folder.run(merge);
    assert_eq!((ran.code, folder.read("house.ifc")), (1, edited(&[NARROWER])));
    expect![[r#"
        CHOOSE   IfcDoor "Entrance" (1HouseExample000000011)
                 OverallWidth: base 1000, ours 600, theirs 1200 [fcb1016885]

        1 conflict, listed in house.ifc.conflicts.json. The model is left as it was.
        Merge again with --ours, --theirs or --choose ID=theirs.
    "#]]
    .assert_eq(&ran.out);
    let listed: serde_json::Value = serde_json::from_str(&folder.read("house.ifc.conflicts.json")).unwrap();
    assert_eq!(
        folder.run(&format!("{merge} --choose {}=ours", listed["conflicts"][0]["id"].as_str().unwrap())).code,
        0
    );
    assert_eq!(folder.read("house.ifc"), edited(&[NARROWER, WIDER]));
    assert!(!folder.path("house.ifc.conflicts.json").exists());
}

#[test]
fn since_fails_only_on_what_got_worse_and_names_the_cause() {
    assert_eq!(versions(&[WIDER]).run("check house.ids --since old.ifc").code, 0);
    let ran = versions(&[NARROWER, WIDER]).run("check house.ids --since old.ifc --max-failures 0");
    assert_eq!(ran.code, 1);
    expect![[r#"
        house.ids on house.ifc (IFC4)

        FAIL     Walls are fire rated: 1 of 5 failed
                 1 more
        FAIL     Doors are at least 0.8 m wide: 1 of 2 failed
                 1 more
                 1 newly failing, 1 fixed
                   newly failing: #15 IfcDoor "Entrance": OverallWidth: 1000 → 600
                   fixed: #16 IfcDoor "Bathroom": OverallWidth: 700 → 900
        PASS     Walls have a material and a storey: 5 of 5 passed
        PASS     No proxies: none found, as required

        4 specifications: 2 passed, 2 failed
        Since old.ifc: 1 newly failing, 1 fixed; 1 specification got worse
    "#]]
    .assert_eq(&ran.out);
}

#[test]
fn since_sees_a_second_broken_requirement_of_an_object() {
    let folder = versions(&[("'Entrance'", "$")]);
    let required = |name| format!("<attribute><name><simpleValue>{name}</simpleValue></name></attribute>");
    let rules = format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS'><info><title>Doors</title></info><specifications>\
         <specification name='Doors' ifcVersion='IFC4'><applicability maxOccurs='unbounded'>\
         <entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></applicability>\
         <requirements>{}{}</requirements></specification></specifications></ids>",
        required("Name"),
        required("ObjectType")
    );
    folder.write("doors.ids", rules);
    let (worse, better) = (
        folder.run("check doors.ids house.ifc --since old.ifc"),
        folder.run("check doors.ids old.ifc --since house.ifc"),
    );
    assert!(worse.code == 1 && worse.out.contains("newly failing: #15 IfcDoor: Name"), "{}", worse.out);
    assert!(better.code == 0 && better.out.contains("0 newly failing, 0 fixed"), "{}", better.out);
}

#[test]
fn since_names_the_room_rule_that_another_room_now_fails() {
    let (folder, model) = (Folder::new(), include_str!("../../examples/building/building.ifc"));
    let renamed = |text: &str, number: &str, old, new| {
        let lines = text.lines().map(|line| if line.contains(number) { line.replace(old, new) } else { line.into() });
        lines.collect::<Vec<_>>().join("\n")
    };
    let swapped = renamed(&renamed(model, "'0.01'", "Living room", "Bedroom"), "'1.03'", "Bedroom", "Living room");
    folder.write("a.ids", include_str!("../../examples/building/safe-use.ids")).write("old.ifc", model);
    folder.write("a.rooms.ttl", include_str!("../../examples/building/safe-use.rooms.ttl")).write("new.ifc", swapped);
    let ran = folder.run("check a.ids new.ifc --since old.ifc");
    assert!(ran.code == 1 && ran.out.contains("newly failing: #197 IfcSpace \"1.03\": LongName"), "{}", ran.out);
    assert!(ran.out.ends_with("1 newly failing, 1 fixed; 0 specifications and 1 room rule got worse\n"));
    assert_eq!(folder.run("check a.ids old.ifc --since old.ifc").code, 0);
}

#[test]
fn since_warns_of_new_ids_and_takes_a_model_that_a_folder_lacks_as_empty() {
    let folder = versions(&[("1HouseExample", "2HouseExample")]);
    assert!(folder.run("check house.ids --since old.ifc").out.contains("warning[few-paired]"));
    folder.write("last/other.ifc", MODEL);
    let ran = folder.run("check house.ids --since last");
    assert!(ran.code == 1 && ran.out.contains("2 newly failing") && !ran.out.contains("few-paired"), "{}", ran.out);
}

#[test]
fn a_report_does_not_overwrite_the_patch() {
    let refusal = versions(&[WIDER]).refusal("model diff old.ifc house.ifc --patch p.json -o ./p.json");
    assert!(refusal.contains("the patch would be overwritten"), "{refusal}");
}

#[test]
fn a_baseline_shows_in_the_lenses() {
    let folder = versions(&[NARROWER, WIDER]);
    folder.write("ids-lsp.toml", "baseline = 'old.ifc'");
    let mut editor = Editor::new(folder);
    editor.open("house.ids", RULES);
    editor.diagnostics("house.ids", |found| codes(found).len() == 2);
    let lenses = editor.ask("codeLens", "house.ids", json!({}));
    assert_eq!(lenses[1]["command"]["title"], "✗ 2 applicable, 1 passed, 1 failed; 1 newly failing, 1 fixed");
}

#[test]
fn links_show_whom_a_change_touches() {
    let folder = versions(&[]);
    folder.write("other.ifc", MODEL.replace("1HouseExample", "2HouseExample"));
    assert_eq!(
        folder.run("model links suggest house.ifc other.ifc --key Name -o a.links.json").err,
        "7 links, 7 of them new\n"
    );
    assert_eq!(folder.run("model links check a.links.json").code, 0);
    folder.write("house.ifc", edited(&[NARROWER, ("1HouseExample000000012", "1HouseExample000000099")]));
    let (impact, check) = (
        folder.run("model impact old.ifc house.ifc --links a.links.json"),
        folder.run("model links check a.links.json"),
    );
    assert_eq!((impact.code, check.code), (1, 1));
    expect![[r#"
        REVIEW   IfcDoor "Entrance" (2HouseExample000000011)
                 its partner IfcDoor "Entrance" (1HouseExample000000011) changed
                 OverallWidth: 1000 → 600
        ERROR    IfcDoor "Bathroom" (2HouseExample000000012)
                 its partner IfcDoor "Bathroom" (1HouseExample000000012) was deleted

        The change touches 2 objects of other.ifc
        a.links.json: error: house.ifc has no object 1HouseExample000000012, to which 2HouseExample000000012 of other.ifc is linked
        a.links.json: 7 links, 1 missing object
    "#]].assert_eq(&(impact.out + &check.out));
}

#[test]
fn boxes_pair_what_stands_in_the_same_place() {
    let model = |id: &str, x: f64| {
        let data = format!(
            "#1=IFCCARTESIANPOINT(({x:?},0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCLOCALPLACEMENT($,#2);\
             #4=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,1.);#5=IFCDIRECTION((0.,0.,1.));#6=IFCEXTRUDEDAREASOLID(#4,$,#5,3.);\
             #7=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#6));#8=IFCPRODUCTDEFINITIONSHAPE($,$,(#7));\
             #9=IFCCOLUMN('{id}',$,$,$,$,#3,#8,$,$);"
        );
        format!("ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;")
    };
    let folder = Folder::new();
    folder.write("a.ifc", model("a", 0.0)).write("near.ifc", model("b", 0.25)).write("far.ifc", model("c", 0.75));
    assert!(folder.run("model links suggest a.ifc near.ifc --boxes").out.contains("boxes: 60%"));
    assert_eq!(folder.run("model links suggest a.ifc far.ifc --boxes").code, 1);
}

#[test]
fn each_edition_is_a_schema_of_its_own() {
    let folder = Folder::with_example();
    for edition in ["IFC4X1", "IFC4X2", "IFC4X3", "IFC4X3_ADD2"] {
        folder.write(&format!("{edition}.ifc"), edited(&[("'IFC4'", &format!("'{edition}'"))]));
    }
    expect![[r#"
        error: IFC4X3.ifc: this is IFC4X3_ADD2, but IFC4X1.ifc is IFC4X1; patches and merges need one schema
        error: IFC4X2.ifc: this is IFC4X2, but IFC4X1.ifc is IFC4X1; patches and merges need one schema
    "#]]
    .assert_eq(
        &[
            folder.refusal("model merge IFC4X1.ifc IFC4X1.ifc IFC4X3.ifc -o m.ifc"),
            folder.refusal("model diff IFC4X1.ifc IFC4X2.ifc --patch p.json"),
        ]
        .concat(),
    );
    assert_eq!(folder.run("model merge IFC4X3.ifc IFC4X3.ifc IFC4X3_ADD2.ifc -o m.ifc").code, 0);
    folder.run("model diff IFC4X1.ifc IFC4X1.ifc --patch p.json");
    assert!(folder.refusal("model apply p.json IFC4X2.ifc").contains("it is for IFC4X1, but the model is IFC4X2"));
    folder.write("saved.json", folder.read("p.json").replace("IFC4X1", "IFC4X3_ADD2"));
    assert_eq!(["p", "saved"].map(|patch| folder.run(&format!("model apply {patch}.json IFC4X1.ifc")).code), [0, 0]);
    folder.write("house.ids", RULES.replace("IFC4X3_ADD2", ""));
    assert!(folder.run("check house.ids IFC4X2.ifc").out.contains("but the model is IFC4X2"));
}

#[test]
fn junit_fails_under_since_only_where_the_exit_code_does() {
    for (edits, code, counts) in [
        (&[][..], 0, r#"failures="0" errors="0" skipped="2""#),
        (&[NARROWER], 1, r#"failures="1" errors="0" skipped="1""#),
    ] {
        let ran = versions(edits).run("check house.ids --since old.ifc --format junit");
        assert!(ran.code == code && ran.out.contains(counts), "{}", ran.out);
        assert_eq!(ran.out.matches("<failure").count(), code as usize);
    }
}
