use expect_test::expect;

use super::*;
use crate::evaluation::Referrers;
use crate::ide::{Location, Symbol};
use crate::ifc::{Model, Schemas};
use crate::text::Span;

const HOUSE: &str = include_str!("../../../examples/house.ifc");

fn read(text: &str) -> Model {
    Model::read(text.into(), &Schemas::default()).unwrap()
}

fn line_with(part: &str) -> Span {
    let line = HOUSE.lines().find(|line| line.contains(part)).unwrap();
    let start = HOUSE.find(line).unwrap();
    Span::new(start, start + line.len())
}

fn tree(symbols: &[Symbol], depth: usize) -> String {
    let line = |one: &Symbol| {
        format!(
            "{}{} ({})\n{}",
            "  ".repeat(depth),
            one.name,
            one.detail.as_ref().unwrap(),
            tree(&one.children, depth + 1)
        )
    };
    symbols.iter().map(line).collect()
}

#[test]
fn the_outline_is_the_building() {
    expect![[r#"
        Small house (IfcProject #1)
          House (IfcBuilding #4)
            Ground floor (IfcBuildingStorey #5)
              IfcDoor (2 elements)
                Entrance (IfcDoor #15)
                Bathroom (IfcDoor #16)
              IfcWall (5 elements)
                North (IfcWall #10)
                East (IfcWall #11)
                South (IfcWall #12)
                West (IfcWall #13)
                Partition (IfcWall #14)
    "#]]
    .assert_eq(&tree(&symbols(&read(HOUSE)), 0));
}

#[test]
fn places_in_a_cycle_stay_in_the_outline() {
    let model = crate::ifc::fixture::model(
        "IFC4",
        "#1=IFCSITE('a',$,'A',$,$,$,$,$,$,$,$,$,$,$);#2=IFCSITE('b',$,' ',$,$,$,$,$,$,$,$,$,$,$);
         #3=IFCRELAGGREGATES('c',$,$,$,#1,(#2));#4=IFCRELAGGREGATES('d',$,$,$,#2,(#1));",
    );
    assert_eq!(tree(&symbols(&model), 0), "A (IfcSite #1)\n#2 (IfcSite #2)\n");
}

#[test]
fn hints_name_the_given_values_of_the_visible_lines() {
    let line = line_with("'Bathroom'");
    let mut shown = HOUSE[line.range()].to_owned();
    for hint in inlay_hints(&read(HOUSE), line).iter().rev() {
        shown.insert_str(hint.offset - line.start, &format!("‹{}›", hint.label));
    }
    expect!["#16=IFCDOOR(‹GlobalId:›'1HouseExample000000012',$,‹Name:›'Bathroom',$,$,$,$,$,‹OverallHeight:›2000.,‹OverallWidth:›700.,‹PredefinedType:›.DOOR.,$,$);"].assert_eq(&shown);
}

#[test]
fn references_are_found_from_the_instance_and_from_each_of_them() {
    let (model, start) = (read(HOUSE), line_with("'Bathroom'").start);
    let found = |offset, with_declaration| -> Vec<Span> {
        let all = references(&model, &Referrers::of(model.file()), offset, with_declaration).unwrap();
        all.into_iter().filter_map(|place| if let Location::Here(span) = place { Some(span) } else { None }).collect()
    };
    let (all, id) = (found(start, true), HOUSE[start..].split('=').next().unwrap());
    let written = regex::Regex::new(&format!(r"{id}\b")).unwrap().find_iter(HOUSE).count();
    assert!(all.len() == written && written > 1 && all.iter().all(|span| &HOUSE[span.range()] == id));
    assert_eq!(found(all[1].start + 1, false), all[1..]);
}

#[test]
fn a_hover_has_the_storey_and_the_properties() {
    expect![[r#"
        **#10 IfcWall**

        Ground floor; type Brick 300

        - GlobalId: '1HouseExample000000006'
        - OwnerHistory: \$
        - Name: 'North'
        - Description: \$
        - ObjectType: \$
        - ObjectPlacement: \$
        - Representation: \$
        - Tag: \$
        - PredefinedType: \$

        **Pset_WallCommon**, of its type
        - FireRating: "REI 90"
        - IsExternal: true"#]]
    .assert_eq(&hover(&read(HOUSE), line_with("IFCWALL(").start, |_| Vec::new()).unwrap().markdown);
}
