use super::*;

const DOORWAY: [f64; 6] = [4.0, 1.0, 0.0, 0.2, 1.0, 2.0];
const BALL: &str = "#@0=IFCBALL(#5,1.);";

/// The passages, then the entrances, then what is in doubt. They are the same when the building is turned and moved.
#[track_caller]
fn check(site: &Site, expected: &str) {
    for (degrees, offset) in [(0.0, 0.0), (37.0, 2_600_000.0)] {
        let mut site = site.clone();
        (site.degrees, site.offset) = (degrees, offset);
        let model = site.model();
        let layout = Layout::of(&model, None, &Control::default()).unwrap();
        let access = layout.access.iter().map(|&(pair, passage)| format!("{passage:?} {}", names(&layout, &[pair])));
        let entrances = layout.entrances.iter().map(|&(_, room)| format!("in {}", layout.rooms()[room].number));
        let doubts = layout.doubts.iter().map(|&(element, _)| format!("{}?", model.name(element).unwrap()));
        assert_eq!(access.chain(entrances).chain(doubts).collect::<Vec<_>>().join(", "), expected, "at {degrees}°");
    }
}

#[test]
fn a_door_joins_the_first_room_out_of_each_side() {
    check(walled(0.2).filling("IFCDOOR", "D", "Wall", DOORWAY), "Door A/B");
    check(walled(0.2).block("IFCDOOR", "D", [4.08, 1.0, 0.0, 0.04, 1.0, 2.0]), "Door A/B");
    // Its opening is deeper than it is wide, and a third room lies nearer to its end than B does.
    let mut site = walled(1.0);
    site.space("C", [2.0, -1.1, 0.0, 5.0, 1.0, 3.0]).filling("IFCDOOR", "D", "Wall", [3.0, 0.05, 0.0, 2.5, 0.7, 2.0]);
    check(&site, "Door A/B");
    check(walled(0.2).filling("IFCWINDOW", "W", "Wall", DOORWAY), "");
}

#[test]
fn a_door_does_not_lead_through_a_second_wall() {
    let mut site = two_rooms(0.5);
    site.wall("Wall", [4.0, 0.0, 0.0, 0.2, 4.0, 3.0])
        .wall("Leaf", [4.3, 0.0, 0.0, 0.2, 4.0, 3.0])
        .filling("IFCDOOR", "D", "Wall", DOORWAY);
    check(&site, "");
    check(site.opening("Hole", "Leaf", [4.3, 1.0, 0.0, 0.2, 1.0, 2.0]), "Door A/B");
}

#[test]
fn boundaries_and_position_complete_each_other() {
    check(walled(0.2).filling("IFCDOOR", "D", "Wall", DOORWAY).bounded("A", "D"), "Door A/B");
    check(
        walled(0.2)
            .shaped("C", "")
            .filling("IFCDOOR", "D", "Wall", DOORWAY)
            .bounded("A", "D")
            .bounded("B", "D")
            .bounded("C", "D"),
        "Door A/B",
    );
    check(walled(0.2).product("IFCDOOR", "D", BALL).bounded("A", "D").bounded("B", "D"), "Door A/B");
    check(walled(0.2).product("IFCDOOR", "D", BALL).bounded("A", "D").product("IFCSTAIR", "S", ""), "D?, S?");
}

#[test]
fn an_empty_opening_joins_if_one_can_walk_through_it() {
    check(walled(0.2).opening("O", "Wall", DOORWAY), "Opening A/B");
    for hatch_slit_or_niche in
        [[4.0, 1.0, 1.0, 0.2, 1.0, 1.8], [4.0, 1.0, 0.0, 0.2, 0.3, 2.0], [4.0, 1.0, 0.0, 0.1, 1.0, 2.0]]
    {
        check(walled(0.2).opening("O", "Wall", hatch_slit_or_niche), "");
    }
}

#[test]
fn rooms_that_touch_or_overlap_are_joined_only_where_no_wall_stands() {
    for gap in [0.0, -0.2, -0.6] {
        let wall = |length, height| [3.9 + gap / 2.0, 0.0, 0.0, 0.2, length, height];
        check(&two_rooms(gap), "Opening A/B");
        check(two_rooms(gap).wall("Wall", wall(3.0, 3.0)), "Opening A/B");
        check(two_rooms(gap).wall("Wall", wall(3.7, 3.0)), "");
        check(two_rooms(gap).wall("Parapet", wall(4.0, 1.0)), "");
        check(
            two_rooms(gap).wall("Wall", wall(4.0, 3.0)).filling(
                "IFCWINDOW",
                "W",
                "Wall",
                [3.0, 1.0, 0.0, 2.0, 1.0, 2.5],
            ),
            "",
        );
    }
    check(two_rooms(0.0).product("IFCWALL", "Wall", BALL), "Wall?");
    check(
        Site::default().space("Hall", [0.0, 0.0, 0.0, 4.0, 4.0, 6.0]).space("Gallery", [4.0, 0.0, 3.0, 4.0, 4.0, 3.0]),
        "",
    );
    check(walled(0.2).space("Flat", [0.0, 0.0, 0.0, 8.2, 4.0, 3.0]), "");
}

#[test]
fn a_stair_a_flight_or_a_ramp_joins_its_foot_and_its_head() {
    let mut site = walled(0.2);
    site.space("Over A", [0.0, 0.0, 3.2, 4.0, 4.0, 3.0]).space("Over B", [4.2, 0.0, 3.2, 4.0, 4.0, 3.0]);
    for class in ["IFCSTAIR", "IFCSTAIRFLIGHT"] {
        check(site.clone().stair(class, "S", [0.8, 1.0, 0.0], 1.0), "Stair A/Over A");
    }
    check(site.clone().block("IFCSTAIR", "S", [5.0, 1.0, 0.0, 3.0, 1.0, 3.2]), "Stair B/Over B");
    // Most of it lies under Over A.
    let ramp = site.upright(&[[0.5, 0.0], [4.6, 0.0], [4.6, 3.2]], 1.0, 1.0);
    check(site.product("IFCRAMP", "R", &ramp), "Stair A/Over B");
}

#[test]
fn a_room_over_two_storeys_has_the_outline_of_each() {
    // The hall's upper part reaches over A, and a door at the far end of it leads into Up.
    let mut site = Site::default();
    let hall = site.upright(&[[4.2, 0.0], [8.0, 0.0], [8.0, 6.0], [0.0, 6.0], [0.0, 3.2], [4.2, 3.2]], 0.0, 4.0);
    site.shaped("Hall", &hall).space("A", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0]).space("B", [-4.2, 0.0, 0.0, 4.0, 4.0, 3.0]);
    site.space("Up", [-4.2, 0.0, 3.2, 4.0, 4.0, 3.0]);
    site.block("IFCDOOR", "Low", [-0.2, 1.0, 0.0, 0.2, 1.0, 2.0]).block(
        "IFCDOOR",
        "High",
        [-0.2, 1.0, 3.2, 0.2, 1.0, 2.0],
    );
    check(&site, "Door A/B, Door Hall/Up");
    assert_eq!(layout(&site, None).intersects.len(), 0);
}

#[test]
fn an_entrance_is_an_outer_door_at_ground_level() {
    let door = |height| [-0.2, 1.0, height, 0.2, 1.0, 2.0];
    let mut site = Site::default();
    site.space("Low", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0]).space("High", [0.0, 0.0, 12.0, 4.0, 4.0, 3.0]);
    check(site.block("IFCDOOR", "Front", door(0.0)).block("IFCDOOR", "Balcony", door(12.0)), "in Low");
    // The door now leads into a cupboard that is no space.
    site.wall("Back", [-1.2, 0.0, 0.0, 0.2, 3.0, 3.0]).wall("Left", [-1.2, 0.0, 0.0, 1.2, 0.2, 3.0]);
    check(site.wall("Right", [-1.2, 2.8, 0.0, 1.2, 0.2, 3.0]), "");
}

#[test]
fn a_door_leads_only_where_one_can_walk() {
    check(walled(0.2).filling("IFCDOOR", "Flap", "Wall", [4.0, 1.0, 0.0, 0.2, 0.3, 0.3]), "");
    let mut site = Site::default();
    site.space("Hall", [0.0, 0.0, 0.0, 4.0, 4.0, 6.0]).space("Up", [4.2, 0.0, 3.0, 4.0, 4.0, 3.0]);
    site.wall("Wall", [4.0, 0.0, 0.0, 0.2, 4.0, 6.0]);
    let high = [4.0, 3.0, 3.0, 0.2, 0.9, 2.0];
    check(site.clone().opening("O", "Wall", high), "");
    check(site.filling("IFCDOOR", "D", "Wall", high), "");
    check(site.clone().stair("IFCSTAIR", "S", [0.0, 0.0, 0.0], 1.0), "Door Hall/Up");
    // The room under Up was drawn too high.
    check(
        site.space("Low", [4.2, 0.0, 0.0, 3.0, 4.0, 4.4]).stair("IFCSTAIR", "S", [0.0, 0.0, 0.0], 1.0),
        "Door Hall/Up",
    );
    let mut site = Site::default();
    site.space("Lift", [2.0, 2.0, -1.5, 2.0, 2.0, 7.5]).space("Up", [4.2, 0.0, 3.0, 4.0, 4.0, 3.0]);
    check(site.block("IFCDOOR", "D", high), "Door Lift/Up");
}

#[test]
fn tiling_does_not_close_a_door_but_a_wall_behind_a_thin_leaf_does() {
    for (leaf, behind, expected) in [(0.2, 0.015, "Door A/B"), (0.075, 0.2, "")] {
        let mut site = two_rooms(leaf + behind);
        site.wall("Wall", [4.0, 0.0, 0.0, leaf, 4.0, 3.0]).wall("Behind", [4.0 + leaf, 0.0, 0.0, behind, 4.0, 3.0]);
        check(site.filling("IFCDOOR", "D", "Wall", [4.0, 1.0, 0.0, leaf, 1.0, 2.0]), expected);
    }
}

#[test]
fn plates_and_proxies_part_rooms_as_walls_do() {
    for class in ["IFCPLATE", "IFCBUILDINGELEMENTPROXY"] {
        check(two_rooms(0.0).block(class, "P", [3.9, 0.0, 0.0, 0.2, 4.0, 3.0]), "");
        check(two_rooms(0.0).block(class, "P", [3.9, 0.0, 0.0, 0.2, 2.0, 3.0]), "Opening A/B");
    }
    check(walled(0.2).opening("O", "Wall", DOORWAY).block("IFCPLATE", "Glass", [4.1, 1.0, 0.0, 0.02, 1.0, 2.0]), "");
    // A small room that was drawn through its wall.
    check(
        Site::default()
            .space("A", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0])
            .space("B", [3.5, 0.0, 0.0, 1.8, 2.0, 3.0])
            .wall("Wall", [4.0, 0.0, 0.0, 0.2, 4.0, 3.0]),
        "",
    );
}

#[test]
fn what_has_no_place_may_close_a_way() {
    check(walled(0.2).opening("O", "Wall", DOORWAY).product("IFCWINDOW", "Window", ""), "Window?");
    let mut site = two_rooms(0.5);
    site.wall("Wall", [4.0, 0.0, 0.0, 0.2, 4.0, 3.0]).filling("IFCDOOR", "D", "Wall", DOORWAY);
    check(site.product("IFCWALL", "Leaf", BALL), "Leaf?");
    check(walled(0.2).filling("IFCDOOR", "D", "Wall", DOORWAY).product("IFCWALL", "Far", BALL), "Door A/B");
    let mut site = two_rooms(0.0);
    site.product("IFCWALL", "Wall", "").block("IFCBUILDINGELEMENTPART", "Known", [3.9, 0.0, 0.0, 0.2, 2.0, 3.0]);
    site.product("IFCBUILDINGELEMENTPART", "Lost", "").with("#@00=IFCRELAGGREGATES('',$,$,$,<Wall>,(<Known>,<Lost>));");
    check(&site, "Wall?");
}

#[test]
fn lone_flights_are_one_stair_and_none_leads_through_a_window() {
    let mut site = Site::default();
    site.space("Low", [-4.0, 0.0, 0.0, 4.0, 4.0, 3.0]).space("Top", [7.0, 0.0, 6.0, 4.0, 4.0, 3.0]);
    site.stair("IFCSTAIRFLIGHT", "First", [0.0, 1.0, 0.0], 1.0).stair("IFCSTAIRFLIGHT", "Second", [3.8, 1.0, 3.0], 1.0);
    check(&site, "Stair Low/Top");
    check(
        site.wall("Wall", [6.8, 0.0, 6.0, 0.2, 4.0, 3.0]).filling(
            "IFCWINDOW",
            "W",
            "Wall",
            [6.8, 0.5, 6.8, 0.2, 2.0, 1.2],
        ),
        "",
    );
}

#[test]
fn a_hall_with_cabins_and_a_plot_are_no_zones() {
    let mut site = walled(0.2);
    site.wall("Front", [0.0, 4.0, 0.0, 8.2, 0.2, 3.0]).filling("IFCDOOR", "D", "Front", [1.0, 4.0, 0.0, 1.0, 0.2, 2.0]);
    site.wall("Side", [8.2, 0.0, 0.0, 0.2, 4.2, 3.0]);
    check(site.clone().space("Hall", [0.0, 0.0, 0.0, 8.2, 12.0, 3.0]), "Door A/Hall");
    site.wall("Back", [0.0, -0.2, 0.0, 8.4, 0.2, 3.0]).wall("West", [-0.2, -0.2, 0.0, 0.2, 4.4, 3.0]);
    check(site.space("Plot", [-9.0, -9.0, 0.0, 30.0, 30.0, 3.0]), "Door A/Plot, in A");
}
