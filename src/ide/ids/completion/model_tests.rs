//! Completion of the names and values of IFC and of a linked model.

use std::sync::Arc;

use expect_test::{Expect, expect};

use super::tests::{check, check_edit, completions_with, on_walls};
use crate::ids::fixture::entity;
use crate::ifc::fixture::model;

fn property(attributes: &str, set: &str, name: &str, rest: &str) -> String {
    format!(
        "<property{attributes}><propertySet>{{{set}}}</propertySet><baseName>{{{name}}}</baseName>{rest}</property>"
    )
}

const VALUE: &str = "<value>{|}</value>";

#[test]
fn the_standard_is_offered_for_the_class() {
    check(
        &[
            "<entity><name>{IFCWALL}</name><predefinedType>{|}</predefinedType></entity>",
            "<property><propertySet><simpleValue>|",
            &format!("<partOf>{}<property><propertySet><simpleValue>|", entity("IFCSPACE")),
            &property("", "Pset_WallCommon", "|", ""),
            &property("", "Pset_WallCommon", "Status", VALUE),
            &property("", "Pset_WallCommon", "IsExternal", VALUE),
            &property("", "Pset_WallCommon", "FireRating", VALUE),
            &property(" dataType='|'", "Pset_WallCommon", "IsExternal", ""),
            "<attribute><name>{PredefinedType}</name><value><xs:restriction><xs:enumeration value='MOVABLE'/><xs:enumeration value='|",
        ],
        expect![[r#"
            [MOVABLE, PARAPET, PARTITIONING, PLUMBINGWALL, SHEAR, SOLIDWALL, STANDARD, POLYGONAL, ELEMENTEDWALL, ...]
            [Pset_WallCommon, Pset_ConcreteElementGeneral, Pset_Condition, Pset_EnvironmentalImpactIndicators, Pset_EnvironmentalImpactValues, Pset_ManufacturerOccurrence, Pset_ManufacturerTypeInformation, Pset_PrecastConcreteElementFabrication, Pset_PrecastConcreteElementGeneral, ...]
            [Pset_SpaceCommon, Pset_AirSideSystemInformation, Pset_PropertyAgreement, Pset_SpaceCoveringRequirements, Pset_SpaceFireSafetyRequirements, Pset_SpaceLightingRequirements, Pset_SpaceOccupancyRequirements, Pset_SpaceParking, Pset_SpaceThermalDesign, ...]
            [Reference, Status, AcousticRating, FireRating, Combustible, SurfaceSpreadOfFlame, ThermalTransmittance, IsExternal, LoadBearing, ...]
            [NEW, EXISTING, DEMOLISH, TEMPORARY, OTHER, NOTKNOWN, UNSET]
            [true, false]
            []
            [IFCBOOLEAN, IFCABSORBEDDOSEMEASURE, IFCACCELERATIONMEASURE, IFCAMOUNTOFSUBSTANCEMEASURE, IFCANGULARVELOCITYMEASURE, IFCAREADENSITYMEASURE, IFCAREAMEASURE, IFCBINARY, IFCBOXALIGNMENT, ...]
            [PARAPET, PARTITIONING, PLUMBINGWALL, SHEAR, SOLIDWALL, STANDARD, POLYGONAL, ELEMENTEDWALL, USERDEFINED, ...]
        "#]],
    );
}

#[test]
fn a_facet_in_unclosed_requirements_keeps_its_class() {
    let found = completions_with(&on_walls("").replace("</requirements>", "\n<attribute><name><simpleValue>|"), &[]);
    let has = |label| found.iter().any(|item| item.label == label);
    assert!(has("Tag") && !has("LongName"));
}

#[test]
fn a_standard_property_brings_its_data_type() {
    let set = "Pset_WallCommon";
    for (before, after) in [
        ("", " dataType=\"IFCBOOLEAN\""),
        (" dataType='IFCLABEL'", " dataType='IFCBOOLEAN'"),
        (" cardinality='prohibited'", " cardinality='prohibited'"),
    ] {
        check_edit(&property(before, set, "Is|", ""), "IsExternal", &property(after, set, "IsExternal", ""));
    }
}

/// The first three items for each requirement, with three walls of one type of which one overrides a property.
fn check_with_model(requirements: &[&str], expected: Expect) {
    let data =
        "#1=IFCWALL('a',$,'North',$,$,$,$,$,.SHEAR.);#2=IFCWALL('b',$,$,$,$,$,$,$,$);#3=IFCWALL('c',$,$,$,$,$,$,$,$);
        #4=IFCWALLTYPE('d',$,$,$,$,(#5),$,$,$,$);#5=IFCPROPERTYSET($,$,'R&D',$,(#6));
        #6=IFCPROPERTYSINGLEVALUE('Fire',$,IFCLABEL('REI 90'),$);#7=IFCRELDEFINESBYTYPE($,$,$,$,(#1,#2,#3),#4);
        #8=IFCPROPERTYSET($,$,'R&D',$,(#9));#9=IFCPROPERTYSINGLEVALUE('Fire',$,IFCLABEL('EI 30'),$);
        #10=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#8);
        #11=IFCMATERIAL('Brick',$,$);#12=IFCRELASSOCIATESMATERIAL($,$,$,$,(#4),#11);
        #13=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$);#14=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#13,$,$);
        #15=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#2),#14);";
    let models = [Arc::new(model("IFC4", data))];
    let line = |requirement: &&str| {
        let items = completions_with(&on_walls(requirement), &models).into_iter().take(3);
        let items: Vec<_> =
            items.map(|item| format!("{} ({})", item.edit.text, item.detail.unwrap_or_default())).collect();
        items.join(", ") + "\n"
    };
    expected.assert_eq(&requirements.iter().map(line).collect::<String>());
}

#[test]
fn the_model_comes_first_with_counts() {
    check_with_model(
        &[
            "<entity><name>{IFCWALL}</name><predefinedType>{|}</predefinedType></entity>",
            &property("", "|", "", ""),
            &property("", "R&amp;D", "|", ""),
            &property("", "R&amp;D", "Fire", VALUE),
            "<attribute><name>{Name}</name><value>{|}</value></attribute>",
            "<material><value>{|}</value></material>",
            "<classification><system>{|}</system></classification>",
            "<classification><value>{|}</value><system>{Uniclass}</system></classification>",
        ],
        expect![[r#"
            SHEAR (on 1 wall), MOVABLE (IfcWall), PARAPET (IfcWall)
            R&amp;D (on 3 walls), Pset_WallCommon (for IfcWall), Pset_ConcreteElementGeneral (for IfcBeam, IfcBuildingElementProxy and 15 more)
            Fire (on 3 walls)
            REI 90 (on 2 walls), EI 30 (on 1 wall)
            North (on 1 wall)
            Brick (on 3 walls)
            Uniclass (on 1 wall)
            EF_25 (on 1 wall)
        "#]],
    );
}
