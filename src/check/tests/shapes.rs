//! Measures and routes, and `anyOf`, `unique` and `subtypes`.

use expect_test::expect;

use super::*;
use crate::building::fixture::Site;

/// The rooms A (#190), B (#290) and the smaller C (#390) in a row. A has the exit and a window, and C no door.
fn site() -> Site {
    let mut site = Site::default();
    site.space("A", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0])
        .space("B", [4.2, 0.0, 0.0, 4.0, 4.0, 3.0])
        .space("C", [8.4, 0.0, 0.0, 2.0, 4.0, 2.2]);
    for (name, x) in [("West", -0.2), ("Middle", 4.0), ("East", 8.2)] {
        site.wall(name, [x, 0.0, 0.0, 0.2, 4.0, 3.0]);
    }
    site.filling("IFCDOOR", "Exit", "West", [-0.2, 0.5, 0.0, 0.2, 1.0, 2.0]).filling(
        "IFCDOOR",
        "Inner",
        "Middle",
        [4.0, 0.5, 0.0, 0.2, 1.0, 2.0],
    );
    site.filling("IFCWINDOW", "Window", "West", [-0.2, 2.0, 1.0, 0.2, 1.6, 1.0]);
    site
}

fn measure(options: &str, name: &str, value: &str) -> String {
    format!("<measure name='{name}' {options}>{}</measure>", parameter("value", value))
}

fn route(options: &str, to: &str, value: &str) -> String {
    format!("<route {options}>{}{}</route>", attribute("", "Name", to), parameter("value", value))
}

const BOUNDARY: &str = "relation='IFCRELSPACEBOUNDARY'";

#[test]
fn a_measure_gives_its_number_unit_and_source() {
    let share = "<total function='sum' measure='OpeningArea' per='FloorArea'><value><xs:restriction><xs:minInclusive value='0.1'/></xs:restriction></value></total>";
    let requirements = [
        measure("", "ClearHeight", "minInclusive=2.5"),
        measure(PROHIBITED, "FloorArea", "maxExclusive=10"),
        measure("rank='lowest'", "Volume", ""),
        part_of(BOUNDARY, "IFCWINDOW", share),
    ];
    check(
        &site().model(),
        "IFCSPACE",
        &requirements.each_ref().map(String::as_str),
        expect![[r#"
        pass [190, 290]
          #390 measure-value: ClearHeight is 2.2 m, from its shape; expected at least 2.5
        pass [190, 290]
          #390 measure-prohibited: FloorArea is 8 m², from its shape, which is prohibited
        pass [390]
          #190 rank: Volume is 48 m³, from its shape; expected the lowest, which is 17.6 m³ in IfcSpace "C" [390]
          #290 rank: Volume is 48 m³, from its shape; expected the lowest, which is 17.6 m³ in IfcSpace "C" [390]
        pass [190]
          #290 relation-missing: is bounded by no IFCWINDOW
          #390 relation-missing: is bounded by no IFCWINDOW
    "#]],
    );
    let between_unequal = part_of(BOUNDARY, "IFCSPACE", &measure("compare='different'", "Height", ""));
    assert_eq!(passing(&site().model(), "IFCWALL", &between_unequal), [690]);
}

#[test]
fn a_route_lists_its_rooms_and_none_is_a_failure() {
    let requirements = [route("", "Exit", "maxInclusive=6"), route("", "Nowhere", ""), route(PROHIBITED, "Window", "")];
    check(
        &site().model(),
        "IFCSPACE",
        &requirements.each_ref().map(String::as_str),
        expect![[r#"
        pass [190]
          #290 route-length: the route from its worst point to IfcDoor "Exit" is 9.28 m, through B and A; expected at most 6 [190, 990]
          #390 route-missing: has no route: no doors, openings or stairs lead from all of it to an object that meets the route's facets
        pass []
          #190 route-missing: has no route: no object of the model meets the route's facets
          #290 route-missing: has no route: no object of the model meets the route's facets
          #390 route-missing: has no route: no object of the model meets the route's facets
        pass [390]
          #190 route-prohibited: the route from its worst point to IfcWindow "Window" is 4.96 m, through A, which is prohibited [1790]
          #290 route-prohibited: the route from its worst point to IfcWindow "Window" is 9.65 m, through B and A, which is prohibited [190, 1790]
    "#]],
    );
    let of_a_far_room = part_of(BOUNDARY, "IFCSPACE", &route("", "Exit", "minExclusive=6"));
    assert_eq!(applicable(&site().model(), &(entity("IFCWALL") + &of_a_far_room)), [590, 690]);
}

#[test]
fn what_cannot_be_read_is_never_a_pass() {
    let model = site()
        .shaped("Ball", "#@0=IFCBALL(#5,1.);")
        .block("IFCCOVERING", "Ceiling", [0.0, 0.0, 3.0, 4.0, 4.0, 0.1])
        .model();
    let unchecked = |class: &str, requirement: &str| {
        let outcome = outcome(&model, &read(&fixture::specification(&entity(class), requirement)));
        outcome
            .failures
            .iter()
            .filter(|one| one.is_unchecked)
            .map(|one| model.name(one.instance).unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    for options in ["", OPTIONAL, PROHIBITED] {
        assert_eq!(unchecked("IFCSPACE", &measure(options, "FloorArea", "maxInclusive=99")), "Ball");
    }
    // A way through Ball could only shorten a route.
    assert_eq!(unchecked("IFCSPACE", &route("", "Exit", "maxInclusive=6")), "B C Ball");
    assert_eq!(unchecked("IFCSPACE", &route("", "Exit", "minInclusive=1")), "A B C Ball");
    assert_eq!(unchecked("IFCCOVERING", &part_of(&format!("{BOUNDARY} {PROHIBITED}"), "IFCSPACE", "")), "Ceiling");
}

#[test]
fn any_of_gives_the_reason_of_each_alternative() {
    let either = attribute("", "Name", "A") + &measure("", "Height", "maxExclusive=3");
    let requirements = [format!("<anyOf>{either}</anyOf>"), format!("<anyOf {PROHIBITED}>{either}</anyOf>")];
    check(
        &site().model(),
        "IFCSPACE",
        &requirements.each_ref().map(String::as_str),
        expect![[r#"
        pass [190, 390]
          #290 any-of: meets none of the alternatives: (1) Name is "B"; expected "A" (2) Height is 3 m, from its shape; expected less than 3
        pass [290]
          #190 attribute-prohibited: Name is "A", which is prohibited
          #390 measure-prohibited: Height is 2.2 m, from its shape, which is prohibited
    "#]],
    );
}

#[test]
fn all_that_share_a_unique_value_fail_and_name_each_other() {
    let length = |id: u64, value: &str| set(id * 10, id, "S", &[&single("L", &format!("IFCLENGTHMEASURE({value})"))]);
    let doors = "#1=IFCDOOR($,$,'D1');#2=IFCDOOR($,$,'D1');#3=IFCDOOR($,$,'d1');#4=IFCDOOR();#5=IFCWINDOW($,$,'d1');";
    let model = model("IFC4", &[doors, &length(1, "1."), &length(2, "2."), &length(3, "2.0")].concat());
    let requirements =
        [attribute("unique='true'", "Name", ""), property("unique='true' cardinality='optional'", "S", "L", "")];
    check(
        &model,
        "IFCDOOR",
        &requirements.each_ref().map(String::as_str),
        expect![[r#"
        pass [3]
          #1 not-unique: Name is "D1", as in #2 IfcDoor "D1"; expected a value of its own [2]
          #2 not-unique: Name is "D1", as in #1 IfcDoor "D1"; expected a value of its own [1]
          #4 attribute-missing: Name is not set
        pass [1, 4]
          #2 not-unique: L in S is 2 m, as in #3 IfcDoor "d1"; expected a value of its own [3]
          #3 not-unique: L in S is 2 m, as in #2 IfcDoor "D1"; expected a value of its own [2]
    "#]],
    );
}

#[test]
fn subtypes_are_included_only_on_request() {
    let model = model("IFC4", "#1=IFCWALL();#2=IFCWALLSTANDARDCASE();#3=IFCSLAB();#4=IFCSPACE();");
    let with = |class| entity(class).replace("<entity>", "<entity subtypes='true'>");
    let selected = [entity("IFCWALL"), with("IFCWALL"), with("IFCELEMENT")].map(|facet| applicable(&model, &facet));
    assert_eq!(selected, [vec![1], vec![1, 2], vec![1, 2, 3]]);
}

#[test]
fn a_measure_or_route_that_selects_nothing_says_what_it_found() {
    let model = site().model();
    let why = |facet: String| {
        let specification = read(&fixture::specification(&(entity("IFCSPACE") + &facet), ""));
        let diagnosis = diagnose(&model, &specification, &outcome(&model, &specification));
        diagnosis
            .funnel
            .into_iter()
            .chain(diagnosis.near_misses.into_iter().map(|miss| miss.message))
            .map(|line| line + "\n")
            .collect::<String>()
    };
    let facets =
        [measure("", "Height", "minInclusive=2500"), route("", "Exit", "maxInclusive=1"), route("", "EXIT", "")];
    expect![[r#"
        3 objects have the class asked for, but none has the Height asked for; they have 2.2 to 3 m
        IDS lengths are in metres: the model has 3 m, the rule says 2500
        3 objects have the class asked for, but none has the route asked for; they have 5.08 to 9.28 m
        3 objects have the class asked for, but none has the route asked for; they have none
        the model writes "Exit", the rule "EXIT"
    "#]]
    .assert_eq(&facets.map(why).concat());
}

#[test]
fn what_has_no_route_is_further_than_any_limit() {
    let (model, far) = (site().model(), |options| route(options, "Exit", "minExclusive=30"));
    assert_eq!(applicable(&model, &(entity("IFCSPACE") + &far(""))), [390]);
    for prohibited in [far(PROHIBITED), format!("<anyOf {PROHIBITED}>{}</anyOf>", far(""))] {
        assert_eq!(passing(&model, "IFCSPACE", &prohibited), [190, 290]);
    }
    assert!(passing(&model, "IFCSPACE", &far("")).is_empty());
}

#[test]
fn a_window_of_two_rooms_counts_for_each_in_part() {
    let mut site = site();
    site.wall("North", [0.0, 4.0, 0.0, 8.2, 0.2, 3.0]).filling(
        "IFCWINDOW",
        "Band",
        "North",
        [3.0, 4.0, 1.0, 4.2, 0.2, 1.0],
    );
    let total = format!("<total function='sum' measure='OpeningArea'>{}</total>", parameter("value", "minInclusive=4"));
    check(
        &site.model(),
        "IFCSPACE",
        &[&part_of(BOUNDARY, "IFCWINDOW", &total)],
        expect![[r#"
            pass []
              #190 total-value: is bounded by IfcWindow "Window" and "Band"; the sum of OpeningArea is 2.67 m², from each one's opening as far as it is in this room; expected at least 4 [1790, 2290]
              #290 total-value: is bounded by IfcWindow "Band"; the sum of OpeningArea is 3.12 m², from each one's opening as far as it is in this room; expected at least 4 [2290]
              #390 relation-missing: is bounded by no IFCWINDOW
        "#]],
    );
}

#[test]
fn alternatives_of_classes_lead_an_applicability_wherever_they_stand() {
    let model = site().block("IFCSPATIALZONE", "Zone", [0.0, 0.0, 9.0, 9.0, 9.0, 1.0]).model();
    let classes = format!("<anyOf>{}{}</anyOf>", entity("IFCSPATIALZONE"), entity("IFCSPACE"));
    assert_eq!(applicable(&model, &(measure("", "FloorArea", "minInclusive=50") + &classes)).len(), 1);
}
