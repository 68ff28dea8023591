use expect_test::expect;

use super::*;
use crate::building::boundaries::Boundaries;
use crate::ifc::{Derivation, Way};

/// Each room with the elements that are derived for it, and the notes.
fn derived(site: &Site, derivation: Derivation) -> String {
    let model = site.model();
    let (boundaries, mut text) = (Boundaries::of(&model, derivation, &Control::default()).unwrap(), String::new());
    if let Boundaries::Derived(derived) = boundaries {
        for space in model.instances_of("IfcSpace") {
            let names: Vec<_> =
                derived.related(&model, space, Way::Down).known.iter().map(|&one| model.name(one).unwrap()).collect();
            text += &format!("{}: {}\n", model.name(space).unwrap(), names.join(", "));
        }
    }
    text + &boundaries.notes(&model).join("\n") + "\n"
}

#[test]
fn each_kind_of_element_bounds_the_rooms_that_it_touches() {
    let mut site = walled(0.2);
    site.space("Up", [0.0, 0.0, 3.8, 4.0, 4.0, 3.0]).block(
        "IFCSPACE $,$,.GFA.",
        "Gross",
        [0.0, 0.0, 0.0, 8.2, 4.0, 3.0],
    );
    site.wall("North", [0.0, 4.0, 0.0, 8.2, 0.3, 3.9])
        .wall("Aloof", [0.0, -0.4, 0.0, 8.2, 0.3, 3.0])
        .wall("Kerb", [-0.2, 0.0, 0.0, 0.2, 4.0, 0.3]);
    site.filling("IFCDOOR", "Door", "Wall", [4.0, 1.0, 0.0, 0.2, 1.0, 2.0]).filling(
        "IFCWINDOW",
        "Window",
        "North",
        [5.0, 3.5, 1.0, 1.0, 1.5, 1.0],
    );
    site.block("IFCCOLUMN", "Column", [6.0, 2.0, 0.0, 0.2, 0.2, 3.0]).block(
        "IFCCURTAINWALL",
        "Glass",
        [8.3, 0.0, 0.0, 0.05, 4.0, 3.0],
    );
    site.block("IFCSLAB", "Base", [0.0, 0.0, -0.4, 8.2, 4.0, 0.3]).block(
        "IFCSLAB",
        "Floor",
        [0.0, 0.0, 3.5, 4.22, 4.0, 0.2],
    );
    site.block("IFCROOF", "Roof", [0.0, 0.0, 7.0, 8.2, 4.0, 0.2]).stair("IFCSTAIR", "Stair", [0.5, 2.5, 0.4], 1.0);
    site.product("IFCDOOR", "Lost", "");
    expect![[r#"
        A: Wall, North, Door, Base, Floor, Stair
        B: Wall, North, Door, Window, Column, Glass, Base
        Up: Floor, Roof, Stair
        Gross: 
        the model has no space boundaries, so they were derived from its shapes
        no space boundaries could be derived for #2390 IfcDoor "Lost", for want of a shape that can be read
        no wall touches #490 IfcSpace "Up"
    "#]]
    .assert_eq(&derived(&site, Derivation::Allowed));
}

#[test]
fn none_are_derived_beside_the_exporters_against_the_setting_or_without_shapes() {
    let texts = [
        derived(walled(0.2).bounded("A", "Wall"), Derivation::Allowed),
        derived(&walled(0.2), Derivation::Forbidden),
        derived(Site::default().shaped("A", ""), Derivation::Allowed),
        derived(two_rooms(0.2).wall("Far", [20.0, 0.0, 0.0, 0.2, 4.0, 3.0]), Derivation::Allowed),
        derived(two_rooms(0.2).wall("West", [-0.2, 0.0, 0.0, 0.2, 4.0, 3.0]), Derivation::Allowed),
    ];
    expect![[r#"
        the exporter left 1 room without any space boundary: B
        space boundaries are not known, because the model has no space boundaries, and ids-lsp.toml says derive-boundaries = false
        space boundaries are not known, because on line 3 IfcSpace #190 has no body
        space boundaries are not known, because the model has no space boundaries, and none of its rooms touches a wall
        A: West
        B: 
        the model has no space boundaries, so they were derived from its shapes
        no wall touches #290 IfcSpace "B"
    "#]].assert_eq(&texts.concat());
}
