//! Room rules on the example building, in `check` and in the editor.

use expect_test::expect;
use serde_json::json;

use crate::support::{Editor, Folder, codes, position_of};

const RULES: &str = include_str!("../../examples/building/safe-use.rooms.ttl");
const IDS: &str = include_str!("../../examples/building/safe-use.ids");

fn folder() -> Folder {
    let folder = Folder::new();
    folder
        .write("a.ids", IDS)
        .write("a.rooms.ttl", RULES)
        .write("building.ifc", include_str!("../../examples/building/building.ifc"));
    folder
}

#[test]
fn each_planted_fault_is_found_and_no_other() {
    let text = folder().run("check a.ids").out;
    expect![[r#"
        a.rooms.ttl on building.ifc

        PASS     Every room can be reached from an entrance: 20 of 20 passed
        PASS     The model has a room of the type Plant room: 1 room
        PASS     The model has a room of the type Garage: 1 room
        PASS     Every Garage can be reached by Residents: 1 of 1 passed
        FAIL     Meters can be reached by Visitors: 1 of 1 failed
                 #55 IfcSpace "B.03" (Basement; line 62): every route passes B.06 Garage, which does not admit Visitors
        PASS     The model has a room of the type Kitchen: 1 room
        PASS     Every Kitchen is supplied with Water: 1 of 1 passed
        PASS     The model has a room of the type Bathroom: 1 room
        FAIL     Every Bathroom is supplied with Water: 1 of 1 failed
                 #207 IfcSpace "1.04" (Upper floor; line 214): Water cannot pass 0.04 Kitchen, 1.03 Bedroom and 1.07 Laundry
        PASS     Every Bathroom is above a Kitchen: 1 of 1 passed
        PASS     The model has a room of the type Laundry: 1 room
        PASS     The model has a room of the type Living room: 3 rooms
        FAIL     Every Living room is next to a Kitchen: 2 of 3 failed
                 #100 IfcSpace "0.01" (Ground floor; line 107): it is next to 0.02 Bedroom and 0.05 Staircase, but no Kitchen
                 #175 IfcSpace "1.01" (Upper floor; line 182): it is next to 1.02 Bedroom and 1.05 Staircase, but no Kitchen
        PASS     Every Living room: area is at least 18 m²: 3 of 3 passed
        PASS     The model has a room of the type Assembly room: 1 room
        FAIL     Every Assembly room: height is at least 3 m: 1 of 1 failed
                 #23 IfcSpace "B.01" (Basement; line 30): its height is 2.8 m; expected at least 3 m
        PASS     The model has a room of the type Bicycle store: 1 room
        FAIL     Rooms of the type Bicycle store: at least 1 on each storey: 2 of 3 failed
                 #243 IfcBuildingStorey "Basement" (Basement; line 250): found 0; expected at least 1
                 #781 IfcBuildingStorey "Upper floor" (Upper floor; line 788): found 0; expected at least 1
        FAIL     The model has a room of the type Waste room: no room is of this type
        PASS     Layout score: 1.00 steps from provider to consumer, as the mean of 1 route

        20 room rules: 14 passed, 6 failed
    "#]]
    .assert_eq(&text[text.find("a.rooms.ttl on").unwrap()..]);
}

#[test]
fn a_mistyped_term_is_an_error_and_the_rules_cannot_pass() {
    let folder = folder();
    folder.write(
        "a.rooms.ttl",
        "@prefix room: <urn:ids-lsp:room#> .\nroom:AnyRoom room:hasProprety [ room:size room:Area ] .",
    );
    let found = &folder.json("lint .")["diagnostics"];
    let error = found.as_array().unwrap().iter().find(|found| found["severity"] == "error").unwrap();
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(14)));
    assert!(error["message"].as_str().unwrap().ends_with("did you mean room:hasProperty?"));
    assert_eq!(folder.run("model rooms building.ifc --rules a.rooms.ttl").code, 1);
}

#[test]
fn the_pairs_follow_the_plan() {
    let report = folder().json("model rooms building.ifc");
    let count = |relation: &str| report[relation].as_array().unwrap().len();
    // In a storey of seven rooms, five pairs lie in the rows and four across. The basement has one room fewer in its north row.
    assert_eq!([count("nextTo"), count("above"), count("intersects")], [9 + 9 + 8, 7 + 7, 0]);
    // All doors but the exit, and three stairs.
    assert_eq!((count("access"), &report["distance"]), (16 + 3, &json!(0.4)));
}

#[test]
fn in_the_editor_a_failure_is_on_its_rule_and_leads_to_what_blocks_the_route() {
    let mut editor = Editor::new(folder());
    editor.open("a.rooms.ttl", RULES);
    let found = editor.diagnostics("a.rooms.ttl", |found| found.len() == 6);
    let blocked = found.iter().find(|found| found["code"] == "room-unreachable").unwrap();
    assert_eq!(blocked["range"]["start"], position_of(RULES, RULES.find("room:accessibleFor :Visitors").unwrap()));
    assert!(blocked["relatedInformation"][1]["message"].as_str().unwrap().contains("B.06"));

    editor.replace("a.rooms.ttl", RULES, "minimum 3.0", "minimum 2.5");
    editor.save("a.rooms.ttl");
    editor.diagnostics("a.rooms.ttl", |found| found.len() == 5);
    editor.open("a.ids", IDS);
    editor.diagnostics("a.ids", |found| codes(found).contains(&"room-rules-fail"));
}

/// The figures were measured with IfcOpenShell and Shapely.
#[test]
#[ignore = "needs DUPLEX, the path of buildingSMART's Duplex Apartment model"]
fn the_duplex_gives_its_known_results() {
    let folder = Folder::new();
    folder.write("a.ifc", std::fs::read(std::env::var("DUPLEX").unwrap()).unwrap());
    let counts = |report: &serde_json::Value| {
        ["nextTo", "above", "intersects"].map(|name| report[name].as_array().unwrap().len())
    };
    assert_eq!(counts(&folder.json("model rooms a.ifc --distance 0.6")), [30, 32, 2]);
    let report = folder.json("model rooms a.ifc --distance 0.75");
    assert_eq!(counts(&report), [40, 32, 2]);
    // Nine doors bound two rooms each. A tenth names three rooms, and stands between two of them.
    let doors: Vec<_> = report["access"].as_array().unwrap().iter().filter(|pair| pair["via"] == "door").collect();
    assert_eq!(doors.len(), 9 + 1);
    assert!(doors.iter().any(|pair| pair["names"] == json!(["A204", "A205"])));

    let rules = "@prefix room: <urn:ids-lsp:room#> . @prefix : <urn:example#> . :Water a room:PhysicalResource .
        :Plant a room:RoomType ; room:matchesName 'A205' ; room:provides :Water . room:AnyRoom room:needs :Water .
        :Living a room:RoomType ; room:matchesName 'A102' ;
          room:hasProperty [ room:size room:Area ; room:minimum 27.655 ; room:maximum 27.665 ] .";
    let run = folder.write("a.rooms.ttl", rules).run("model rooms a.ifc --rules a.rooms.ttl");
    assert!(
        run.code == 0 && run.out.contains("1.75 steps from provider to consumer, as the mean of 20"),
        "{}",
        run.out
    );
}

#[test]
fn a_query_at_the_limit_of_operators_runs() {
    let folder = Folder::new();
    let sum = |terms: usize| format!("SELECT ?sum {{ BIND({} AS ?sum) }}", vec!["1"; terms].join("+"));
    folder.write("empty.ttl", "").write("most.rq", sum(1000)).write("more.rq", sum(1001));
    assert_eq!(folder.json("model query @most.rq empty.ttl")["results"]["bindings"][0]["sum"]["value"], "1000");
    assert!(folder.refusal("model query @more.rq empty.ttl").contains("limit of 1000"));
}
