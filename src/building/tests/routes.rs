use super::*;
use crate::building::routes::Routes;

/// The length within 3 cm, and the rooms passed. They are the same when the building is turned and moved.
#[track_caller]
fn check(site: &Site, from: &str, to: &[&str], expected: Option<(f64, &str)>) {
    for (degrees, offset) in [(0.0, 0.0), (37.0, 2_600_000.0)] {
        let mut site = site.clone();
        (site.degrees, site.offset) = (degrees, offset);
        let model = site.model();
        let targets: Vec<_> = to.iter().map(|name| named(&model, name)).collect();
        let walk = Routes::to(&model, &targets, &[], &Control::default()).unwrap().from(named(&model, from)).unwrap();
        assert_eq!(walk.is_some(), expected.is_some(), "{walk:?} at {degrees}°");
        if let Some((walk, (length, rooms))) = walk.zip(expected) {
            let drawn: f64 = walk.line.windows(2).map(|step| step[0].distance(step[1])).sum();
            assert!((walk.length - length).abs() < 0.03 && (drawn - length).abs() < 0.03, "{walk:?} at {degrees}°");
            assert_eq!(walk.rooms.iter().map(|&room| model.name(room).unwrap()).collect::<Vec<_>>().join(" "), rooms);
        }
    }
}

/// A door in a wall that runs north, with its middle at a place.
fn door(x: f64, y: f64, z: f64) -> [f64; 6] {
    [x - 0.1, y - 0.5, z, 0.2, 1.0, 2.0]
}

#[test]
fn a_route_runs_from_the_worst_corner_through_the_middles_of_doors() {
    let mut site = walled(0.2);
    site.block("IFCDOOR", "Exit", door(-0.1, 1.0, 0.0));
    check(&site, "B", &["Exit"], None);
    site.block("IFCDOOR", "Inner", door(4.1, 3.0, 0.0)).block("IFCFURNITURE", "Desk", [6.6, 2.5, 0.0, 1.0, 1.0, 0.8]);
    let on = 4.2_f64.hypot(2.0);
    check(&site, "B", &["Exit"], Some((4.1_f64.hypot(3.0) + on, "B A")));
    check(&site, "Desk", &["Exit"], Some((3.0 + on, "B A")));
    check(&site, "B", &["A"], Some((4.1_f64.hypot(3.0), "B A")));
    check(&site, "A", &["A"], Some((0.0, "A")));
    check(&site, "A", &[], None);
}

#[test]
fn a_route_goes_round_corners() {
    let mut site = Site::default();
    site.room("L", &[[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [8.0, 10.0], [8.0, 2.0], [0.0, 2.0]], 0.0);
    check(
        site.block("IFCDOOR", "Exit", door(-0.1, 1.0, 0.0)),
        "L",
        &["Exit"],
        Some((2.0_f64.hypot(8.0) + 8.1_f64.hypot(1.0), "L")),
    );
}

#[test]
fn between_two_exits_the_worst_point_is_no_corner() {
    let mut site = Site::default();
    site.space("Hall", [0.0, 0.0, 0.0, 21.0, 4.0, 3.0]).block("IFCDOOR", "West", door(-0.1, 2.0, 0.0));
    check(
        site.block("IFCDOOR", "East", door(21.1, 2.0, 0.0)),
        "Hall",
        &["West", "East"],
        Some((10.6_f64.hypot(2.0), "Hall")),
    );
}

#[test]
fn a_stair_counts_along_its_slope() {
    let mut site = Site::default();
    site.space("Low", [0.0, 0.0, 0.0, 6.0, 2.0, 2.8]).space("Up", [0.0, 0.0, 3.0, 6.0, 2.0, 2.8]);
    site.block("IFCDOOR", "Exit", door(-0.1, 1.0, 0.0)).stair("IFCSTAIR", "S", [1.0, 0.5, 0.0], 1.0);
    // To the last tread, nine steps down, off the first, and to the door.
    let length = 3.85_f64.hypot(1.0) + 9.0 * 0.3_f64.hypot(0.3) + 0.3_f64.hypot(0.2) + 0.95;
    check(&site, "Up", &["Exit"], Some((length, "Up Low")));
}

#[test]
fn a_zone_has_the_route_of_its_worst_room() {
    let mut site = walled(0.2);
    site.block("IFCDOOR", "Exit", door(-0.1, 2.0, 0.0)).space("Flat", [0.0, 0.0, 0.0, 8.2, 4.0, 3.0]);
    check(&site, "Flat", &["Exit"], None);
    check(
        site.block("IFCDOOR", "Inner", door(4.1, 2.0, 0.0)),
        "Flat",
        &["Exit"],
        Some((4.1_f64.hypot(2.0) + 4.2, "B A")),
    );
}

#[test]
fn no_route_leads_through_a_wall_a_slab_or_a_neck() {
    let mut site = Site::default();
    site.space("A", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0]).wall("Wall", [4.0, 0.0, 0.0, 0.2, 4.0, 3.0]);
    for (x, z, expected) in [(4.0, 1.0, Some((4.05_f64.hypot(2.0), "A"))), (4.2, 1.0, None), (2.0, 3.2, None)] {
        check(site.clone().block("IFCFURNITURE", "Box", [x, 1.9, z, 0.1, 0.2, 0.4]), "A", &["Box"], expected);
    }
    let corners = [[0.0, 0.0], [9.0, 0.0], [9.0, 4.0], [5.0, 4.0], [5.0, 0.05], [4.0, 0.05], [4.0, 4.0], [0.0, 4.0]];
    check(
        Site::default().room("Two", &corners, 0.0).block("IFCDOOR", "Exit", door(-0.1, 1.0, 0.0)),
        "Two",
        &["Exit"],
        None,
    );
}

#[test]
fn a_zone_with_floor_of_its_own_and_a_door_before_a_lost_wall_have_no_known_route() {
    let cause = |site: &Site, from: &str| {
        let model = site.model();
        let routes = Routes::to(&model, &[named(&model, "Exit")], &[], &Control::default()).unwrap();
        model.because(routes.from(named(&model, from)).err().or(routes.doubt).unwrap())
    };
    let mut site = walled(0.2);
    site.block("IFCDOOR", "Exit", door(-0.4, 2.0, 0.0));
    assert!(
        cause(site.clone().space("Office", [0.0, 0.0, 0.0, 20.0, 4.0, 3.0]), "Office").contains("taken for a zone")
    );
    assert!(cause(site.product("IFCWALL", "Lost", ""), "A").contains("has no body"));
}
