//! Merges in which the sides disagree about who shares an instance.

use std::fmt::Write;

use expect_test::{Expect, expect};

use super::*;
use crate::ifc::fixture;

/// The slabs #1 and #2.
const SLABS: &str = "#1=IFCSLAB('a',$,'A',$,$,$,$,$,$);#2=IFCSLAB('b',$,'B',$,$,$,$,$,$);";
const FLOORS: &str = "#7=IFCBUILDINGSTOREY('x',$,'X',$,$,$,$,$,$,$);#8=IFCBUILDINGSTOREY('y',$,'Y',$,$,$,$,$,$,$);";

/// Shows the conflicts and how the result differs from the base, with theirs winning. The sides may be swapped.
fn check(common: &str, versions: [&str; 3], expect: &Expect) -> Model {
    let [base, ours, theirs] = versions.map(|data| fixture::model("IFC4", &format!("{common}{data}")));
    let (result, conflicts) = merged([&base, &ours, &theirs], Some(Side::Theirs));
    let (swapped, others) = merged([&base, &theirs, &ours], Some(Side::Ours));
    assert!(
        diff(&result, &swapped).is_empty() && conflicts.iter().map(|one| &one.id).eq(others.iter().map(|one| &one.id))
    );
    let (mut text, difference) = (String::new(), diff(&base, &result));
    for Conflict { blocked, element, path, base, ours, theirs, .. } in &conflicts {
        let (word, name) = (if *blocked { "blocked" } else { "choose" }, element.name.as_deref().unwrap_or("?"));
        writeln!(text, "{word} {name} {path}: {base}, {ours} or {theirs}").unwrap();
    }
    for Element { name, changes, .. } in &difference.changed {
        for Change { path, old, new } in changes {
            writeln!(text, "{} {path}: {old} -> {new}", name.as_deref().unwrap_or("?")).unwrap();
        }
    }
    difference.resources.iter().for_each(|one| writeln!(text, "{} {}", one.element.class, one.status).unwrap());
    expect.assert_eq(&text);
    result
}

fn property(id: u32, name: &str, value: u32) -> String {
    format!("#{id}=IFCPROPERTYSINGLEVALUE('{name}',$,IFCINTEGER({value}),$);")
}

/// A set and, with the next id, its relationship.
fn set(id: u32, properties: &str, objects: &str) -> String {
    format!(
        "#{id}=IFCPROPERTYSET('s{id}',$,'Loads',$,({properties}));#{}=IFCRELDEFINESBYPROPERTIES('r{id}',$,$,$,({objects}),#{id});",
        id + 1
    )
}

fn live(value: u32) -> String {
    property(10, "Live", value)
}

fn contained(id: u32, objects: &str, floor: u32) -> String {
    format!("#{id}=IFCRELCONTAINEDINSPATIALSTRUCTURE('c{id}',$,$,$,({objects}),#{floor});")
}

#[test]
fn a_shared_property_that_one_side_changes_and_the_other_replaces_needs_a_choice() {
    let both = |value| live(value) + &set(20, "#10", "#1") + &set(30, "#10", "#2");
    let apart = live(2) + &property(11, "Live", 5) + &set(20, "#10", "#1") + &set(30, "#11", "#2");
    check(
        SLABS,
        [&both(2), &both(3), &apart],
        &expect![[r#"
        choose B Loads.Live: 2, 3 or 5
        A Loads.Live: 2 -> 3
        B Loads.Live: 2 -> 5
    "#]],
    );
}

#[test]
fn an_object_that_leaves_a_shared_set_takes_the_other_change_along() {
    let base = live(2) + &set(20, "#10", "#1,#2");
    let ours = live(2) + &property(12, "Snow", 1) + &set(20, "#10,#12", "#1,#2");
    let theirs = live(2) + &property(11, "Live", 5) + &set(20, "#10", "#1") + &set(30, "#11", "#2");
    check(
        SLABS,
        [&base, &ours, &theirs],
        &expect![[r#"
        A Loads.Snow: null -> 1
        B Loads.Live: 2 -> 5
        B Loads.Snow: null -> 1
    "#]],
    );
}

#[test]
fn an_object_that_joins_a_relationship_gets_what_its_side_gave_it() {
    let with = |value, objects, floor| live(value) + &set(20, "#10", objects) + &contained(40, objects, floor);
    check(
        &[SLABS, FLOORS].concat(),
        [&with(2, "#1", 7), &with(3, "#1", 8), &with(2, "#1,#2", 7)],
        &expect![[r#"
        B Container: null -> "IfcBuildingStorey X"
        B Loads.Live: null -> 2
        A Container: "IfcBuildingStorey X" -> "IfcBuildingStorey Y"
        A Loads.Live: 2 -> 3
    "#]],
    );
}

#[test]
fn an_object_whose_deletion_is_blocked_keeps_its_values() {
    let both = live(2) + &set(20, "#10", "#1") + &set(30, "#10", "#2");
    let (base, theirs) = (SLABS.to_owned() + &both, SLABS.replace("'B',$", "'B','needed'") + &both);
    let ours = "#1=IFCSLAB('a',$,'A',$,$,$,$,$,$);".to_owned() + &live(3) + &set(20, "#10", "#1");
    check(
        "",
        [&base, &ours, &theirs],
        &expect![[r#"
        blocked B : null, "deleted" or "changed"
        A Loads.Live: 2 -> 3
        B Description: null -> "needed"
    "#]],
    );
}

#[test]
fn a_deletion_is_not_blocked_by_a_change_to_a_set_that_the_object_has_left() {
    let base = SLABS.to_owned() + &live(2) + &set(20, "#10", "#1,#2");
    let ours = SLABS.to_owned() + &live(3) + &property(11, "Live", 2) + &set(20, "#10", "#1") + &set(30, "#11", "#2");
    let theirs = "#1=IFCSLAB('a',$,'A',$,$,$,$,$,$);".to_owned() + &live(2) + &set(50, "#10", "#1");
    check(
        "",
        [&base, &ours, &theirs],
        &expect![[r#"
        A Loads.Live: 2 -> 3
    "#]],
    );
}

#[test]
fn a_deleted_storey_that_gets_a_new_element_is_blocked() {
    let with = |objects| FLOORS.to_owned() + &contained(40, objects, 7);
    check(
        SLABS,
        [&with("#1"), "", &with("#1,#2")],
        &expect![[r#"
        blocked X : null, "deleted" or "changed"
        B Container: null -> "IfcBuildingStorey X"
    "#]],
    );
}

#[test]
fn sets_of_one_name_that_both_sides_add_become_one() {
    let ours = live(3) + &property(12, "Snow", 1) + &set(20, "#10,#12", "#1");
    check(
        SLABS,
        ["", &ours, &(live(5) + &set(30, "#10", "#1,#2"))],
        &expect![[r#"
        choose A Loads.Live: null, 3 or 5
        A Loads.Live: null -> 5
        A Loads.Snow: null -> 1
        B Loads.Live: null -> 5
    "#]],
    );
}

#[test]
fn a_cycle_of_parts_or_placements_needs_a_choice() {
    let slabs = SLABS.replace("'A',$,$,$", "'A',$,$,#3").replace("'B',$,$,$", "'B',$,$,#4");
    let placed = |a, b| format!("#3=IFCLOCALPLACEMENT({a},$);#4=IFCLOCALPLACEMENT({b},$);");
    let ours = placed("$", "#3") + "#5=IFCRELAGGREGATES('g',$,$,$,#1,(#2));";
    let theirs = placed("#4", "$") + "#5=IFCRELNESTS('n',$,$,$,#2,(#1));";
    check(
        &slabs,
        [&placed("$", "$"), &ours, &theirs],
        &expect![[r#"
        choose A ObjectPlacement.PlacementRelTo: null, null or "IfcLocalPlacement"
        choose B PartOf: null, "IfcSlab A" or null
        A NestedIn: null -> "IfcSlab B"
        A ObjectPlacement.PlacementRelTo: null -> "IfcLocalPlacement"
        B Parts: null -> "IfcSlab A"
    "#]],
    );
}

#[test]
fn a_deleted_material_that_gets_a_new_use_keeps_its_properties_and_its_style() {
    let with = |objects: &str| {
        format!(
            "#20=IFCMATERIAL('Oak',$,$);{}#21=IFCMATERIALPROPERTIES('Wood',$,(#10),#20);\
             #22=IFCSURFACESTYLE('Brown',.BOTH.,$);#23=IFCSTYLEDITEM($,(#22),$);#24=IFCSTYLEDREPRESENTATION($,$,$,(#23));\
             #25=IFCMATERIALDEFINITIONREPRESENTATION($,$,(#24),#20);#26=IFCRELASSOCIATESMATERIAL('m',$,$,$,({objects}),#20);",
            live(2)
        )
    };
    check(
        SLABS,
        [&with("#1"), "", &with("#1,#2")],
        &expect![[r#"
        A Material: "IfcMaterial Oak" -> null
        B Material: null -> "IfcMaterial Oak"
    "#]],
    );
}

#[test]
fn a_choice_settles_one_property_and_leaves_the_others_merged() {
    let with = |first: String, members| first + &property(11, "Wind", 1) + &set(20, members, "#1");
    let versions = [with(live(2), "#10,#11"), with(property(12, "Snow", 1), "#11,#12"), with(live(5), "#10,#11")];
    check(
        SLABS,
        versions.each_ref().map(String::as_str),
        &expect![[r#"
        choose A Loads.Live: 2, null or 5
        A Loads.Live: 2 -> 5
        A Loads.Snow: null -> 1
    "#]],
    );
}

#[test]
fn a_deleted_set_and_a_move_are_told_as_they_are() {
    let common = [SLABS, FLOORS, "#9=IFCBUILDINGSTOREY('z',$,'Z',$,$,$,$,$,$,$);"].concat();
    let with = |value, floor| live(value) + &set(20, "#10", "#1") + &contained(40 + floor, "#2", floor);
    check(
        &common,
        [&with(2, 7), &contained(48, "#2", 8), &with(5, 9)],
        &expect![[r#"
        choose A Loads: "IfcPropertySet Loads", null or "changed"
        choose B Container: "IfcBuildingStorey X", "IfcBuildingStorey Y" or "IfcBuildingStorey Z"
        A Loads.Live: 2 -> 5
        B Container: "IfcBuildingStorey X" -> "IfcBuildingStorey Z"
    "#]],
    );
}

#[test]
fn a_new_class_merges_with_the_attributes_that_it_can_hold() {
    let slab = |class, tag, kind| format!("#1={class}('a',$,'A',$,$,$,$,{tag},{kind});");
    let (base, beam) = (slab("IFCSLAB", "$", "$"), slab("IFCBEAM", "$", "$"));
    check(
        "",
        [&base, &beam, &slab("IFCSLAB", "'7'", "$")],
        &expect![[r#"
        A Class: "IfcSlab" -> "IfcBeam"
        A Tag: null -> "7"
    "#]],
    );
    check(
        "",
        [&base, &beam, &slab("IFCSLAB", "$", ".ROOF.")],
        &expect![[r#"
        choose A Class: "IfcSlab", "IfcBeam" or "IfcSlab"
        A PredefinedType: null -> "ROOF"
    "#]],
    );
}

#[test]
fn a_change_in_one_shape_merges_with_a_shape_that_both_sides_add() {
    let with = |height, shapes: &str| {
        let more = if shapes.len() > 2 { "#6=IFCSHAPEREPRESENTATION($,'Box',$,$);" } else { "" };
        format!(
            "#1=IFCSLAB('a',$,'A',$,$,$,#3,$,$);#3=IFCPRODUCTDEFINITIONSHAPE($,$,({shapes}));\
             #4=IFCSHAPEREPRESENTATION($,'Body',$,(#5));#5=IFCBLOCK($,1.,1.,{height}.);{more}"
        )
    };
    check(
        "",
        [&with(1, "#4"), &with(2, "#4"), &with(1, "#4,#6")],
        &expect![[r#"
        A Representation.Representations: null -> "IfcShapeRepresentation"
        A Representation.Representations.Items.ZLength: 1.0 -> 2.0
    "#]],
    );
    check(
        "",
        [&with(1, "#4"), &with(2, "#4,#6"), &with(1, "#4,#6")],
        &expect![[r#"
        A Representation.Representations: null -> "IfcShapeRepresentation"
        A Representation.Representations.Items.ZLength: 1.0 -> 2.0
    "#]],
    );
}

#[test]
fn a_missing_member_is_not_written_as_a_gap() {
    let versions = ["#1,#99", "#1,#99", "#1,#2,#99"].map(|objects| contained(40, objects, 7));
    let result = check(
        &[SLABS, FLOORS].concat(),
        versions.each_ref().map(String::as_str),
        &expect![[r#"
        B Container: null -> "IfcBuildingStorey X"
    "#]],
    );
    assert!(String::from_utf8_lossy(result.file().bytes()).contains(&contained(40, "#1,#2", 7)));
}

#[test]
fn a_unit_that_both_sides_declare_and_an_outline_that_both_change_are_one_value() {
    let with = |prefix: &str, corners: [u32; 2]| {
        let units = if prefix.is_empty() {
            "#3".into()
        } else {
            format!("#3,#4));#4=IFCSIUNIT(*,.FORCEUNIT.,{prefix},.NEWTON.);#5=IFCCARTESIANPOINT((9.,9.")
        };
        format!(
            "#1=IFCPROJECT('p',$,'P',$,$,$,$,$,#2);#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#2=IFCUNITASSIGNMENT(({units}));
             #10=IFCSLAB('a',$,'A',$,$,$,#11);#11=IFCPRODUCTDEFINITIONSHAPE($,$,(#12));#12=IFCSHAPEREPRESENTATION($,'Axis',$,(#13));
             #13=IFCPOLYLINE((#14,#15));#14=IFCCARTESIANPOINT(({}.,0.));#15=IFCCARTESIANPOINT(({}.,1.));",
            corners[0], corners[1]
        )
    };
    check(
        "",
        [&with("", [0, 0]), &with("$", [1, 0]), &with(".KILO.", [0, 2])],
        &expect![[r#"
        choose A Representation.Representations.Items: [[[0.0,0.0],[0.0,1.0]]], [[[1.0,0.0],[0.0,1.0]]] or [[[0.0,0.0],[2.0,1.0]]]
        choose P UnitsInContext.Units: [null], "changed" or ["KILO"]
        P UnitsInContext.Units: null -> "IfcSIUnit"
        A Representation.Representations[0].Items.Points[1].Coordinates: [0.0,1.0] -> [2.0,1.0]
        IfcCartesianPoint added
    "#]],
    );
}
