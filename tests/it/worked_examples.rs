//! The rule files of the example buildings. The expected elements are worked out from their plans.

use crate::support::Folder;

/// For each specification: how many objects it applies to, and the names of those that fail.
#[track_caller]
fn check(rules: &str, expected: &[(u64, &[&str])]) {
    let mut command = Folder::new().command();
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"));
    let output = command.args(["check", rules, "--format", "json"]).output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(severe(&report), [""; 0]);
    let specifications = report["models"][0]["specifications"].as_array().unwrap();
    assert_eq!(specifications.len(), expected.len());
    for (specification, (applicable, failing)) in specifications.iter().zip(expected) {
        let names: Vec<_> = specification["failures"].as_array().unwrap().iter().map(|f| &f["name"]).collect();
        assert_eq!(specification["applicable"], *applicable, "{}", specification["name"]);
        assert_eq!(names, *failing, "{}", specification["name"]);
    }
}

/// The messages of a report's errors and warnings.
fn severe(report: &serde_json::Value) -> Vec<&str> {
    let is_severe = |found: &&serde_json::Value| found["severity"] == "error" || found["severity"] == "warning";
    report["diagnostics"].as_array().unwrap().iter().filter(is_severe).map(|f| f["message"].as_str().unwrap()).collect()
}

#[test]
fn fire_resistance() {
    // Above ground a storey has 11 outer walls, 4 in the spine, a column and a beam. The basement's hall saves one wall.
    let load_bearing: [(u64, &[&str]); 3] = [(17, &["Wall 1.01 north"]), (17, &["Beam 0.06"]), (16, &["Column B.01"])];
    let between_units: [(u64, &[&str]); 3] =
        [(1, &["Wall 1.02/1.03"]), (1, &["Wall 0.02/0.03"]), (1, &["Wall B.01/B.02"])];
    // Two slabs lie between flats 1 and 3, and three over the hall and the workshop.
    let slabs: [(u64, &[&str]); 3] = [(5, &["Slab 0.01/1.01"]), (2, &["Slab 0.04/1.04"]), (7, &["Slab B.06/0.07"])];
    let staircase: [(u64, &[&str]); 5] = [
        (8, &["Wall 1.05/1.06"]),
        (4, &["Wall B.04/B.05"]),
        (2, &["Door 1.01/1.05"]),
        (2, &["Door B.04/B.05"]),
        (3, &["Stair 0.03/1.03"]),
    ];
    check("building/fire-resistance.ids", &[&load_bearing[..], &between_units, &slabs, &staircase].concat());
}

#[test]
fn safe_use() {
    check("building/safe-use.ids", &[(1, &["B.01"]), (3, &["Upper floor"])]);
}

#[test]
fn escape_routes() {
    let expected: [(u64, &[&str]); 5] =
        [(20, &["0.07", "1.07"]), (4, &["B.06"]), (17, &["Door 1.03/1.04"]), (3, &[]), (3, &["Door 0.03/0.06"])];
    check("building/escape-routes.ids", &expected);
}

#[test]
fn permit() {
    let sizes: [(u64, &[&str]); 6] =
        [(6, &["Door 1.03"]), (12, &["0.05"]), (12, &["1.06"]), (3, &["Upper floor"]), (2, &["Stair 0.03"]), (18, &[])];
    check("school/permit.ids", &[&[(18, &["1.08", "1.00"][..])], &sizes[..]].concat());
}

#[test]
fn each_example_in_the_reference_is_sound_and_can_be_run() {
    let blocks = include_str!("../../docs/reference/extended-ids.md").split("```xml").skip(1);
    let specifications: Vec<_> = blocks
        .map(|block| block.split("```").next().unwrap())
        .map(|facet| format!(r#"<specification name="" ifcVersion="IFC4"><applicability minOccurs="0" maxOccurs="unbounded">{facet}</applicability></specification>"#))
        .collect();
    let (head, _) = crate::support::RULES.split_once("<specifications>").unwrap();
    let folder = Folder::new();
    folder.write("house.ifc", include_str!("../../examples/building/building.ifc"));
    folder.write("a.ids", format!("{head}<specifications>{}</specifications></ids>", specifications.concat()));
    let report = folder.json("check a.ids");
    assert_eq!(report["status"], "pass", "{:#?}", severe(&report));
    let results = report["models"][0]["specifications"].as_array().unwrap();
    let applicable: Vec<_> = results.iter().map(|result| result["applicable"].to_string()).collect();
    expect_test::expect!["2 31 0 26 3 19 4 0 0 34 6 5 31"].assert_eq(&applicable.join(" "));
}
