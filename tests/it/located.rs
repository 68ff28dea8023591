//! Where a failure is, honest totals, and what the results view gets from the server.

use serde_json::{Value, json};

use crate::support::{Editor, Folder};

const SCHOOL: &str = include_str!("../../examples/school/school.ifc");
const PERMIT: &str = include_str!("../../examples/school/permit.ids");
const NAMES: &str = r#"<?ids-lsp model="school.ifc"?><ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>T</title></info><specifications>
<specification name="Doors" ifcVersion="IFC4"><applicability><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></applicability>
<requirements><attribute><name><simpleValue>Tag</simpleValue></name></attribute></requirements></specification>
<specification name="Ramps" ifcVersion="IFC4"><applicability minOccurs="0" maxOccurs="unbounded"><entity><name><simpleValue>IFCRAMP</simpleValue></name></entity></applicability>
<requirements><attribute><name><simpleValue>Tag</simpleValue></name></attribute></requirements></specification>
</specifications></ids>"#;

fn school() -> Folder {
    let typed = "#9000=IFCDOORTYPE('0000000000000000009000',$,'T30',$,$,$,$,$,$,.DOOR.,.NOTDEFINED.,$,$);\
        #9001=IFCRELDEFINESBYTYPE('0000000000000000009001',$,$,$,(#554),#9000);\nENDSEC;\nEND-ISO";
    let folder = Folder::new();
    folder
        .write("school.ifc", SCHOOL.replace("ENDSEC;\nEND-ISO", typed))
        .write("a.ids", NAMES)
        .write("permit.ids", PERMIT);
    folder
}

fn place_of_door(failures: &Value) -> Value {
    let door = failures.as_array().unwrap().iter().find(|failure| failure["name"] == "Door 1.03").unwrap();
    json!([door["storey"], door["rooms"], door["type"]])
}

#[test]
fn rooms_come_from_derived_boundaries_only_where_shapes_are_read_anyway() {
    let folder = school();
    let plain = &folder.json("check a.ids")["models"][0]["specifications"][0]["failures"];
    assert_eq!(place_of_door(plain), json!(["Upper floor", [], "T30"]));
    let measured = &folder.json("check permit.ids")["models"][0]["specifications"][1]["failures"];
    assert_eq!(place_of_door(measured), json!(["Upper floor", ["1.03 Staircase", "1.00 Corridor"], "T30"]));
    let table = folder.run("check permit.ids --format csv").out;
    assert!(table.lines().next().unwrap().ends_with(",code,message,storey,rooms,type"));
    assert!(table.contains(",Upper floor,1.03 Staircase | 1.00 Corridor,T30\r\n"), "{table}");
}

#[test]
fn matching_nothing_is_no_pass_in_any_total() {
    let folder = school();
    assert_eq!(
        folder.json("check a.ids")["totals"],
        json!({"passed": 0, "failed": 1, "matchedNothing": 1, "invalid": 0})
    );
    let (text, total) = (folder.run("check a.ids").out, "2 specifications: 0 passed, 1 failed, 1 matched nothing");
    assert!(text.contains("NOTHING  Ramps") && text.contains(total), "{text}");
    assert!(folder.run("check a.ids --format html --no-shapes").out.contains(total));
    assert!(folder.run("check a.ids --format junit").out.contains(r#"skipped="1""#));
}

#[test]
fn the_limit_on_failures_holds_for_room_rules() {
    let folder = school();
    let rules = "@prefix r: <urn:ids-lsp:room#> . r:AnyRoom r:hasProperty [ r:size r:Height ; r:minimum 9 ] .";
    let text = folder.write("a.rooms.ttl", rules).run("check a.ids --max-failures 2").out;
    assert_eq!((text.matches("its height is").count(), text.matches("and 16 more").count()), (2, 2), "{text}");
}

#[test]
fn the_server_gives_the_view_its_data_and_reads_shapes_only_when_asked() {
    let mut editor = Editor::new(school());
    editor.open("a.ids", NAMES);
    let uri = editor.uri("a.ids");
    let mut execute = |command: &str, more: &[Value]| {
        let arguments = [&[json!(uri)], more].concat();
        editor.request(
            "workspace/executeCommand",
            json!({"command": format!("ids-lsp.{command}"), "arguments": arguments}),
        )["result"]
            .take()
    };
    execute("check", &[]);
    assert_eq!(place_of_door(&execute("view", &[])["models"][0]["elements"])[1], json!([]));
    let scene = execute("scene", &[json!(0)]);
    assert_eq!(
        scene["storeys"].as_array().unwrap().iter().map(|storey| &storey[0]).collect::<Vec<_>>(),
        ["Ground floor", "Upper floor"]
    );
    assert_eq!(place_of_door(&execute("view", &[])["models"][0]["elements"])[1][0], "1.03 Staircase");
    let card = execute("card", &[json!(0), json!(554)]);
    assert_eq!(card["sets"], json!([["Pset_DoorCommon", [["IsExternal", "false"], ["FireExit", "false"]]]]));
    assert_eq!([execute("scene", &[json!(1)]), execute("card", &[json!(1), json!(554)])], [Value::Null, Value::Null]);
}

#[test]
fn no_shapes_leaves_meshes_and_pictures_out() {
    let [with, without] =
        ["", " --no-shapes"].map(|flag| school().run(&format!("check a.ids --format html{flag}")).out);
    let has_shapes = |page: &str| (page.contains("data:image/png"), !page.contains(r#"id="scene-0">null"#));
    assert_eq!([has_shapes(&with), has_shapes(&without)], [(true, true), (false, false)]);
}

#[test]
fn a_count_of_none_is_a_pass() {
    let folder = school();
    let rules = "@prefix r: <urn:ids-lsp:room#> . <urn:a#Garage> a r:RoomType ; r:matchesName 'Garage' ; r:hasCount [ r:maximum 0 ] .";
    let text = folder.write("a.rooms.ttl", rules).run("check a.ids").out;
    assert!(text.contains("PASS     Rooms of the type Garage"), "{text}");
}
