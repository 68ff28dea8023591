use super::*;
use crate::building::measures;
use crate::ifc::Measure::{self, *};

/// The sizes of `X`, or why it has none. They are the same when the building is turned, and in millimetres.
#[track_caller]
fn check(build: impl Fn(&mut Site) -> &mut Site, wanted: &[Measure], expected: &str) {
    for (degrees, in_millimetres) in [(0.0, false), (37.0, true)] {
        let mut site = Site::default();
        (site.degrees, site.in_millimetres) = (degrees, in_millimetres);
        let model = build(&mut site).model();
        let object = named(&model, "X");
        let size = |&measure: &Measure| match measures::of(&model, object, measure) {
            Ok(size) => size.map_or("none".into(), |size| format!("{:.2}", size.value)),
            Err(cause) => model.shape_cause(object, cause),
        };
        assert_eq!(wanted.iter().map(size).collect::<Vec<_>>().join(", "), expected, "at {degrees}°");
    }
}

#[test]
fn a_room_has_all_but_an_opening() {
    let corners = [[0.0, 0.0], [6.0, 0.0], [6.0, 2.0], [2.0, 2.0], [2.0, 4.0], [0.0, 4.0]];
    let all = [FloorArea, Volume, Height, ClearHeight, Width, Length, OpeningArea];
    check(|site| site.room("X", &corners, 1.0), &all, "16.00, 48.00, 3.00, 3.00, 4.00, 6.00, none");
    check(|site| site.shaped("X", ""), &[FloorArea, ClearHeight], "has no body, has no body");
}

#[test]
fn an_opening_is_seen_square_on_however_deep_it_is() {
    for depth in [0.2, 3.0] {
        let hole = [1.0, 0.1 - depth / 2.0, 1.0, 1.5, depth, 1.2];
        check(
            |site| site.wall("Wall", [0.0, 0.0, 0.0, 4.0, 0.2, 3.0]).filling("IFCWINDOW", "X", "Wall", hole),
            &[OpeningArea],
            "1.80",
        );
    }
    check(
        |site| {
            site.block("IFCSLAB", "Roof", [0.0, 0.0, 3.0, 4.0, 4.0, 0.2]).filling(
                "IFCWINDOW",
                "X",
                "Roof",
                [1.0, 1.0, 2.0, 1.0, 0.5, 2.0],
            )
        },
        &[OpeningArea],
        "0.50",
    );
    check(
        |site| site.product("IFCDOOR", "X", ""),
        &[OpeningArea],
        "has no opening of its own, and lacks OverallWidth or OverallHeight",
    );
}

#[test]
fn a_wall_loses_the_volume_of_its_openings() {
    check(
        |site| site.wall("X", [0.0, 0.0, 0.0, 4.0, 0.2, 3.0]).opening("O", "X", [1.0, -1.0, 1.0, 1.0, 2.0, 1.0]),
        &[Volume, Width, ClearHeight],
        "2.20, 0.20, none",
    );
}

#[test]
fn a_stair_is_as_wide_as_its_narrowest_flight() {
    check(|site| site.stair("IFCSTAIR", "X", [0.0; 3], 4.0), &[Width], "4.00");
    let of_parts = |site: &mut Site, more: &str| {
        site.product("IFCSTAIR", "X", "").product("IFCSTAIRFLIGHT", "Lost", "");
        site.stair("IFCSTAIRFLIGHT", "A", [0.0; 3], 1.3).stair("IFCSTAIRFLIGHT", "B", [0.0, 1.5, 3.0], 0.9);
        site.with(&format!("#@00=IFCRELAGGREGATES('',$,$,$,<X>,(<A>,<B>{more}));"));
    };
    for (more, expected) in [("", "0.90"), (",<Lost>", "has a part without a body")] {
        check(
            |site| {
                of_parts(site, more);
                site
            },
            &[Width],
            expected,
        );
    }
}

#[test]
fn a_ramp_or_a_few_deep_steps_are_measured_across_the_way_up() {
    for (corners, depth) in [
        (&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.1]][..], 3.0),
        (&[[0.0, 0.0], [1.6, 0.0], [1.6, 0.3], [0.8, 0.3], [0.8, 0.15], [0.0, 0.15]], 3.0),
        (&[[0.0, 0.0], [4.0, 0.0], [4.0, 0.3], [2.0, 0.3], [2.0, 0.15], [0.0, 0.15]], 1.0),
    ] {
        check(
            |site| site.product("IFCRAMP", "X", &site.upright(corners, 0.0, depth)),
            &[Width],
            &format!("{depth:.2}"),
        );
    }
}

#[test]
fn an_opening_needs_its_wall_and_ends_with_it() {
    let hole = [1.0, -0.5, 2.0, 0.5, 1.2, 3.0];
    check(
        |site| site.product("IFCWALL", "Wall", "").filling("IFCWINDOW", "X", "Wall", hole),
        &[OpeningArea],
        "has a shape that cannot be read, because on line 3 IfcWall #190 has no body",
    );
    check(
        |site| site.wall("Wall", [0.0, 0.0, 0.0, 4.0, 0.2, 3.0]).filling("IFCWINDOW", "X", "Wall", hole),
        &[OpeningArea],
        "0.50",
    );
}
