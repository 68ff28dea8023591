use super::*;

fn next_to(site: &Site, distance: Option<f64>) -> String {
    let layout = layout(site, distance);
    names(&layout, &layout.next_to)
}

#[test]
fn neighbours_are_the_same_when_rotated_in_millimetres_far_away_or_slightly_skewed() {
    for (degrees, in_millimetres, offset, skew) in
        [(0.0, false, 0.0, 0.0), (30.0, false, 5e6, 0.0), (0.0, true, 0.0, 0.0), (30.0, true, 9e3, 0.1)]
    {
        let mut site = Site::default();
        (site.degrees, site.in_millimetres, site.offset) = (degrees, in_millimetres, offset);
        let layout = layout(&site.with_row(skew), None);
        let found = [&layout.next_to, &layout.above, &layout.intersects].map(|pairs| names(&layout, pairs));
        assert_eq!(found, ["E/K E/W U1/U2 U2/U3", "U1/W U2/E U3/K", ""], "{degrees}°, {skew}° skewed");
    }
}

#[test]
fn walls_that_are_too_skewed_or_too_far_apart_do_not_count() {
    let next_to = |skew, distance| layout(&Site::default().with_row(skew), Some(distance)).next_to.len();
    assert_eq!([next_to(1.5, 0.5), next_to(0.0, 0.2), next_to(0.0, 0.19)], [3, 4, 0]);
}

#[test]
fn the_distance_follows_the_walls_at_that_place() {
    assert_eq!(next_to(&walled(1.5), None), "A/B");
    assert_eq!(next_to(two_rooms(1.5).wall("Far", [20.0, 0.0, 0.0, 2.0, 9.0, 3.0]), None), "");
    assert_eq!(next_to(two_rooms(1.5).wall("Thin", [4.0, 0.0, 0.0, 0.1, 4.0, 3.0]), None), "");
    assert_eq!(next_to(two_rooms(1.5).wall("Lengthwise", [4.0, 1.0, 0.0, 1.5, 0.3, 3.0]), None), "");
    assert_eq!(next_to(&two_rooms(1.5), Some(1.5)), "A/B");
}

#[test]
fn a_third_room_between_two_hides_them_from_each_other() {
    let mut site = two_rooms(0.4);
    assert_eq!(next_to(site.clone().space("Duct", [4.1, 0.0, 0.0, 0.2, 2.0, 3.0]), None), "A/B A/Duct B/Duct");
    assert_eq!(next_to(site.space("Duct", [4.1, 0.0, 0.0, 0.2, 4.0, 3.0]), None), "A/Duct B/Duct");
    let layout =
        layout(site.space("Plenum", [0.0, 0.0, 3.1, 4.0, 4.0, 0.2]).space("Up", [0.0, 0.0, 3.4, 4.0, 4.0, 3.0]), None);
    assert_eq!(names(&layout, &layout.above), "Plenum/A Up/Plenum");
}

#[test]
fn only_a_space_that_its_rooms_fill_or_divide_is_a_zone() {
    let zones = |site: &Site| {
        layout(site, None)
            .rooms()
            .iter()
            .filter(|room| room.is_zone)
            .map(|room| room.number.clone())
            .collect::<String>()
    };
    assert_eq!(zones(walled(0.2).space("Flat", [-0.2, -0.2, 0.0, 8.6, 4.4, 3.2])), "Flat");
    assert_eq!(zones(walled(0.2).space("Storey", [0.0, 0.0, 0.0, 20.0, 4.0, 3.0])), "Storey");
    assert_eq!(zones(walled(0.2).space("Hall", [0.0, 0.0, 0.0, 30.0, 30.0, 3.0])), "");
    assert_eq!(zones(walled(0.2).space("Twin", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0])), "");
    assert_eq!(zones(walled(0.2).space("Too high", [0.0, 0.0, -3.0, 8.2, 4.0, 6.0])), "");
    let layout = layout(walled(0.2).space("Niche", [1.0, 1.0, 0.0, 1.0, 1.0, 3.0]), None);
    assert_eq!([&layout.intersects, &layout.contains].map(|pairs| names(&layout, pairs)), ["A/Niche", "A/Niche"]);
}
