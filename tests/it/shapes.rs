//! Shapes from outside: derived space boundaries, and shapes that would crash or hang a mesher.

use regex::Regex;
use serde_json::json;

use crate::support::{Editor, Folder, codes};

const BUILDING: &str = include_str!("../../examples/building/building.ifc");
const FIRE: &str = include_str!("../../examples/building/fire-resistance.ids");
const ROOM_RULES: &str = include_str!("../../examples/building/safe-use.rooms.ttl");

fn folder(model: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.ids", FIRE).write("building.ifc", model);
    folder
}

fn without_boundaries() -> String {
    Regex::new(r"(?m)^#\d+=IFCRELSPACEBOUNDARY.*\n").unwrap().replace_all(BUILDING, "").into_owned()
}

/// The building without boundaries, and with a wall whose body is #9010 in `solid`.
fn with_wall(solid: &str) -> String {
    let wall = "#9000=IFCWALL('0000000000000000009000',$,'Odd',$,$,$,#9001,$,$);#9001=IFCPRODUCTDEFINITIONSHAPE($,$,(#9002));\
        #9002=IFCSHAPEREPRESENTATION($,'Body','CSG',(#9010));#9003=IFCSPHERE(#2,1.);";
    let storey = &Regex::new(r"(#\d+)=IFCBUILDINGSTOREY").unwrap().captures(BUILDING).unwrap()[1];
    let wall =
        format!("{wall}#9004=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000009004',$,$,$,(#9000),{storey});");
    without_boundaries().replace("ENDSEC;\nEND-ISO", &format!("{wall}{solid}\nENDSEC;\nEND-ISO"))
}

/// A ball from which hundreds of others are cut, which would take hours.
fn endless() -> String {
    let cut = |step: usize| {
        let (id, turn) = (9010 + 4 * step, step as f64);
        let (x, y, z) = (turn.sin() * (turn / 7.0).cos(), turn.cos() * (turn / 7.0).cos(), (turn / 7.0).sin());
        format!(
            "#{id}=IFCBOOLEANRESULT(.DIFFERENCE.,#{},#{1});#{1}=IFCSPHERE(#{2},0.2);#{2}=IFCAXIS2PLACEMENT3D(#{3},$,$);\
             #{3}=IFCCARTESIANPOINT(({x:.4},{y:.4},{z:.4}));",
            if step == 599 { 9003 } else { id + 4 },
            id + 1,
            id + 2,
            id + 3
        )
    };
    (0..600).map(cut).collect()
}

#[test]
fn derived_boundaries_find_the_planted_faults_and_say_so() {
    let results =
        |model: &str| folder(model).json("check a.ids")["models"][0]["specifications"].as_array().unwrap().clone();
    let (written, derived) = (results(BUILDING), results(&without_boundaries()));
    let failing = |result: &serde_json::Value| {
        result["failures"].as_array().unwrap().iter().map(|one| one["name"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(written.iter().map(failing).collect::<Vec<_>>(), derived.iter().map(failing).collect::<Vec<_>>());
    let noted = derived.iter().filter(|result| result["notes"].to_string().contains("derived from its shapes")).count();
    assert_eq!(noted, FIRE.split("<specification ").filter(|text| text.contains("IFCRELSPACEBOUNDARY")).count());
}

#[test]
fn the_setting_makes_invalid_what_would_rest_on_them() {
    let folder = folder(&without_boundaries());
    folder.write("ids-lsp.toml", "derive-boundaries = false").write("a.rooms.ttl", ROOM_RULES);
    let report = &folder.json("check a.ids")["models"][0];
    let statuses = |results: &serde_json::Value| {
        results.as_array().unwrap().iter().map(|one| one["status"].clone()).collect::<Vec<_>>()
    };
    let wanted = FIRE.split("<specification ").skip(1).map(|text| text.contains("IFCRELSPACEBOUNDARY"));
    assert!(statuses(&report["specifications"]).iter().map(|status| status == "invalid").eq(wanted));
    assert_eq!(statuses(&report["rooms"]["answers"])[..2], ["invalid", "pass"]);
    assert!(folder.run("model graph building.ifc").err.contains("derive-boundaries = false"));
}

#[test]
fn a_cyclic_solid_is_named_in_the_editor() {
    let mut editor = Editor::new(folder(&with_wall("#9010=IFCBOOLEANRESULT(.UNION.,#9003,#9010);")));
    editor.open("a.ids", FIRE);
    let found = editor.diagnostics("a.ids", |found| codes(found).contains(&"unreadable-shape"));
    let named = found.iter().find(|found| found["code"] == "unreadable-shape").unwrap();
    assert_eq!(named["message"], "building.ifc: IfcWall #9000 has a shape or placement that refers to itself");
    assert!(codes(&found).contains(&"unreadable") && found.iter().any(|found| found["code"] == "result-note"));
}

#[test]
fn a_mesh_that_takes_too_long_is_named_and_the_others_are_read() {
    let folder = folder(&with_wall(&endless()));
    let report = folder.write("ids-lsp.toml", "limits.shape-seconds = 3").json("model rooms building.ifc");
    assert_eq!((report["unplaced"].as_array().unwrap().len(), &report["unplaced"][0]["name"]), (1, &json!("Odd")));
    assert!(report["unplaced"][0]["unknown"].as_str().unwrap().contains("shape-seconds"), "{}", report["unplaced"]);
    assert_eq!(report["access"].as_array().unwrap().len(), 16 + 3);
}

#[test]
fn the_server_shows_the_meshing_and_cancels_it() {
    let mut editor =
        Editor::with(folder(&with_wall(&endless())), json!({"window": {"workDoneProgress": true}}), json!(null));
    editor.open("a.ids", FIRE);
    let says = |words: &'static str| {
        move |message: &serde_json::Value| {
            message["params"]["value"]["message"].as_str().is_some_and(|text| text.starts_with(words))
        }
    };
    let token = editor.until(says("reading shapes"))["params"]["token"].clone();
    editor.notify("window/workDoneProgress/cancel", json!({"token": token}));
    editor.until(says("cancelled"));
}
