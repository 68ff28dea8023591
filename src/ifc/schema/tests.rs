//! Known facts of the three versions, and schemas built from odd declarations.

use expect_test::expect;

use super::*;

fn schema(version: IfcVersion) -> Arc<Schema> {
    Schemas::default().get(version).clone()
}

fn names(schema: &Schema, classes: impl IntoIterator<Item = ClassId>) -> String {
    classes.into_iter().map(|class| schema.name(class)).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_version_has_all_its_classes_and_every_type_resolves() {
    for (version, count) in IfcVersion::ALL.into_iter().zip([653, 776, 876]) {
        let schema = schema(version);
        assert_eq!(schema.classes().len(), count);
        for attribute in schema.classes().flat_map(|class| schema.attributes(class)) {
            assert_ne!(schema.base(&attribute.ty), Base::Unknown, "{attribute:?}");
        }
        assert!(schema.standard_sets().is_sorted_by_key(|set| set.name));
    }
}

#[test]
fn classes_know_their_place_in_the_tree() {
    let schema = schema(IfcVersion::Ifc4);
    let [wall, element] = ["IFCWALL", "ifcelement"].map(|name| schema.class(name).unwrap());
    expect!["IfcWall IfcBuildingElement IfcElement IfcProduct IfcObject IfcObjectDefinition IfcRoot"]
        .assert_eq(&names(&schema, schema.ancestors(wall)));
    expect!["IfcWallElementedCase IfcWallStandardCase"].assert_eq(&names(&schema, schema.subtypes(wall)));
    assert!(schema.is_a(wall, element) && !schema.is_a(element, wall));
    assert!(schema.is_abstract(element) && !schema.is_abstract(wall));
    assert!(schema.predefined_types(wall).unwrap().contains(&"SHEAR".to_owned()));
    assert!(schema.inverse_attributes(wall).any(|inverse| inverse.name == "IsDefinedBy"));
}

#[test]
fn attributes_are_in_step_order_with_redeclarations() {
    let schema = schema(IfcVersion::Ifc4);
    let unit = schema.attributes(schema.class("IfcSIUnit").unwrap());
    let facts: Vec<_> = unit.iter().map(|a| (a.name.as_str(), a.optional, a.derived)).collect();
    assert_eq!(
        facts,
        [("Dimensions", false, true), ("UnitType", false, false), ("Prefix", true, false), ("Name", false, false)]
    );
    let (_, points) = schema.attribute(schema.class("IfcCartesianPointList3D").unwrap(), "CoordList").unwrap();
    expect!["LIST [1:?] OF LIST [3:3] OF IfcLengthMeasure"].assert_eq(&points.ty.to_string());
    expect!["IfcDerivedUnit IfcMonetaryUnit IfcNamedUnit"]
        .assert_eq(&names(&schema, schema.referenced_classes(&Type::Named("IfcUnit".into()))));
}

#[test]
fn a_measure_has_the_base_and_unit_of_its_definition() {
    let schema = schema(IfcVersion::Ifc4x3);
    let length = schema.data_type("IFCPOSITIVELENGTHMEASURE").unwrap();
    assert_eq!(schema.base_of(length), Base::Simple(Simple::Real));
    assert_eq!(schema.unit(length), Some(Unit { unit_type: "LENGTHUNIT", symbol: "m" }));
    assert_eq!(schema.unit(schema.data_type("IfcReal").unwrap()), None);
}

#[test]
fn standard_sets_apply_to_subtypes_types_and_aliased_occurrences() {
    let schema = schema(IfcVersion::Ifc2x3);
    let applies = |set, class| schema.standard_sets_for(schema.class(class)).iter().any(|found| found.name == set);
    assert!(applies("Pset_WallCommon", "IfcWallStandardCase") && applies("Pset_WallCommon", "IfcWallType"));
    assert!(applies("Pset_FanTypeCommon", "IfcFlowMovingDevice") && !applies("Pset_WallCommon", "IfcSlab"));
    let rating = schema.standard_set("Pset_WallCommon").unwrap().property("FireRating").unwrap();
    assert_eq!((rating.kind, rating.data_type), (PropertyKind::Single, Some("IfcLabel")));
    assert_eq!(schema.name(schema.alias("IFCAIRTERMINAL").unwrap().occurrence), "IfcFlowTerminal");
}

#[test]
fn cyclic_declarations_make_a_usable_schema() {
    let entity = |name: &str, supertype: &str| EntityDeclaration {
        name: name.into(),
        supertype: Some(supertype.into()),
        ..Default::default()
    };
    let looped = TypeDeclaration { name: "T".into(), kind: TypeKind::Defined(Type::Named("t".into())) };
    let own = Schema::new(IfcVersion::Ifc2x3, vec![entity("A", "B"), entity("B", "A"), entity("C", "X")], vec![looped]);
    let schemas = Schemas::from_iter([own]);
    let schema = schemas.get(IfcVersion::Ifc2x3);
    expect!["C A B"].assert_eq(&names(schema, schema.classes()));
    expect!["B A"].assert_eq(&names(schema, schema.ancestors(schema.class("b").unwrap())));
    assert_eq!(schema.base_of(schema.data_type("T").unwrap()), Base::Unknown);
}

#[test]
fn the_interim_editions_have_their_own_classes() {
    let classes = ["IfcSlabStandardCase", "IfcDoorStyle", "IfcAlignment", "IfcBridge", "IfcRoad"];
    let known = |name| classes.map(|class| Schemas::default().edition(name).unwrap().schema.class(class).is_some());
    assert_eq!(known("IFC4X1"), [true, true, true, false, false]);
    assert_eq!(known("ifc4x2"), [true, true, true, true, false]);
}

#[test]
fn roofs_stairs_and_ramps_can_be_load_bearing_in_ifc4() {
    for set in ["Pset_RoofCommon", "Pset_StairCommon", "Pset_RampCommon"] {
        assert!(schema(IfcVersion::Ifc4).standard_set(set).unwrap().property("LoadBearing").is_some(), "{set}");
    }
}
