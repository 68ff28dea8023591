use geo::Area;

use super::Site;
use crate::topology::rooms::{Layout, RoomId};

fn names(layout: &Layout, pairs: &[[RoomId; 2]]) -> String {
    pairs.iter().map(|pair| pair.map(|room| layout.rooms[room].number.as_str()).join("/")).collect::<Vec<_>>().join(" ")
}

#[test]
fn neighbours_are_the_same_when_rotated_in_millimetres_or_slightly_skewed() {
    for (degrees, in_millimetres, skew) in [(0.0, false, 0.0), (30.0, false, 0.0), (0.0, true, 0.0), (30.0, true, 0.1)]
    {
        let layout = Layout::of(&Site { degrees, in_millimetres, ..Site::default() }.with_row(skew).model(), None);
        let found = [&layout.next_to, &layout.above, &layout.intersects].map(|pairs| names(&layout, pairs));
        assert_eq!(found, ["E/K E/W U1/U2 U2/U3", "U1/W U2/E U3/K", ""], "{degrees}°, {skew}° skewed");
    }
}

#[test]
fn walls_that_are_too_skewed_or_too_far_apart_do_not_count() {
    let next_to = |skew, distance| Layout::of(&Site::default().with_row(skew).model(), Some(distance)).next_to.len();
    assert_eq!([next_to(1.5, 0.5), next_to(0.0, 0.2), next_to(0.0, 0.19)], [3, 4, 0]);
}

#[test]
fn a_room_in_another_intersects_it() {
    let mut site = Site::default().with_row(0.0);
    let layout = Layout::of(&site.room("Niche", [[1.0, 1.0], [2.0, 1.0], [2.0, 2.0], [1.0, 2.0]], 0.0).model(), None);
    assert_eq!([&layout.intersects, &layout.contains].map(|pairs| names(&layout, pairs)), ["Niche/W", "W/Niche"]);
}

/// The area and the volume of a room with a body, or why they are unknown.
fn measured(solid: &str) -> String {
    let layout = Layout::of(&Site::default().shaped("R", solid).model(), None);
    let sizes =
        |body: &crate::topology::rooms::Body| format!("{:.1} {:.1?}", body.footprint.unsigned_area(), body.volume);
    layout.rooms[0].body.as_ref().map_or_else(Clone::clone, sizes)
}

#[test]
fn every_kind_of_shape_is_measured_or_named() {
    let extruded = |profile: &str| measured(&format!("#@0=IFCEXTRUDEDAREASOLID(#@1,$,#2,2.);#@1={profile}"));
    assert_eq!(extruded("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.,3.);"), "6.0 Some(12.0)");
    let square = "#@2=IFCPOLYLINE((#1,#@4,#@5,#@6,#1));#@4=IFCCARTESIANPOINT((9.,0.));#@5=IFCCARTESIANPOINT((9.,9.));#@6=IFCCARTESIANPOINT((0.,9.));";
    let hole = "#@3=IFCCIRCLE(#@7,1.);#@7=IFCAXIS2PLACEMENT2D(#@8,$);#@8=IFCCARTESIANPOINT((4.,4.));";
    assert_eq!(
        extruded(&format!("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,#@2,(#@3));{square}{hole}")),
        "77.9 Some(155.7)"
    );
    let half_disc = "IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#@2);#@2=IFCINDEXEDPOLYCURVE(#@3,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),$);\
                     #@3=IFCCARTESIANPOINTLIST2D(((2.,1.),(0.,3.),(-2.,1.)));";
    assert_eq!(extruded(half_disc), "6.3 Some(12.6)");

    let tetrahedron = "IFCTRIANGULATEDFACESET(#@8,$,$,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$);\
                       #@8=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(3.,0.,0.),(0.,2.,0.),(0.,0.,1.)));";
    assert_eq!(measured(&format!("#@0={tetrahedron}")), "3.0 Some(1.0)");
    let doubled = |inner: &str| {
        measured(&format!(
            "#@0=IFCMAPPEDITEM(#@1,#@2);#@1=IFCREPRESENTATIONMAP(#5,#@3);#@2=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#1,2.,$);\
             #@3=IFCSHAPEREPRESENTATION($,$,$,({inner}));#@4={tetrahedron}"
        ))
    };
    assert_eq!(doubled("#@4"), "12.0 Some(8.0)");
    assert_eq!(doubled("#@0"), "has a shape that refers to itself, or is too large");
    let floor = "#@0=IFCFACEBASEDSURFACEMODEL((#@1));#@1=IFCCONNECTEDFACESET((#@2));#@2=IFCFACE((#@3));#@3=IFCFACEOUTERBOUND(#@4,.T.);\
                 #@4=IFCPOLYLOOP((#1,#@5,#@6));#@5=IFCCARTESIANPOINT((4.,0.,0.));#@6=IFCCARTESIANPOINT((0.,4.,0.));";
    assert_eq!(measured(floor), "8.0 None");
    assert_eq!(measured("#@0=IFCSPHERE(#5,1.);"), "uses IfcSphere #100, which cannot be read");
}
