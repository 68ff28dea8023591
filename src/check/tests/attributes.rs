//! The entity and attribute facets.

use expect_test::expect;

use super::*;

fn typed(class: &str, predefined_type: &str) -> String {
    format!("<entity>{}{}</entity>", parameter("name", class), parameter("predefinedType", predefined_type))
}

#[test]
fn a_class_is_exact_in_any_case() {
    let model = model("IFC4", "#1=IFCWALLSTANDARDCASE();#2=IFCWALL();#3=IFCWALLSTANDARDCASE();#4=IFCGADGET();");
    assert_eq!(applicable(&model, &entity("IFCWALL")), [2]);
    assert_eq!(applicable(&model, &entity("IfcWall")), [2]);
    assert_eq!(applicable(&model, &typed("pattern=IFC(WALL.*|GADGET)", "")), [1, 2, 3, 4]);
    check(
        &model,
        "IFCWALL",
        &[&entity("IFCSLAB")],
        expect![[r#"
        pass []
          #2 entity-class: is an IfcWall; expected IFCSLAB
    "#]],
    );
}

#[test]
fn in_ifc2x3_an_ifc4_name_means_an_occurrence_with_its_type() {
    let model = model(
        "IFC2X3",
        "#1=IFCFLOWTERMINAL();#2=IFCFLOWTERMINAL();#3=IFCFLOWTERMINAL();
        #4=IFCAIRTERMINALTYPE($,$,$,$,$,$,$,$,$,.GRILLE.);#5=IFCRELDEFINESBYTYPE($,$,$,$,(#1),#4);
        #6=IFCLAMPTYPE();#7=IFCRELDEFINESBYTYPE($,$,$,$,(#2),#6);",
    );
    assert_eq!(applicable(&model, &typed("IFCAIRTERMINAL", "GRILLE")), [1]);
    check(
        &model,
        "IFCFLOWTERMINAL",
        &[&entity("IFCAIRTERMINAL")],
        expect![[r#"
        pass [1]
          #2 entity-class: is an IfcFlowTerminal with an IfcLampType; expected IFCAIRTERMINAL
          #3 entity-class: is an IfcFlowTerminal without a type; expected IFCAIRTERMINAL
    "#]],
    );
}

#[test]
fn the_predefined_type_of_the_type_wins_unless_it_is_not_defined() {
    let model = model(
        "IFC4",
        "#1=IFCWALL($,$,$,$,$,$,$,$,.PARAPET.);#2=IFCWALL($,$,$,$,$,$,$,$,.PARAPET.);#3=IFCWALL();
        #4=IFCWALL($,$,$,$,'Own',$,$,$,.USERDEFINED.);#5=IFCWALL();#6=IFCWALL($,$,$,$,'Own');
        #10=IFCWALLTYPE($,$,$,$,$,$,$,$,$,.SHEAR.);#11=IFCRELDEFINESBYTYPE($,$,$,$,(#1),#10);
        #12=IFCWALLTYPE($,$,$,$,$,$,$,$,$,.NOTDEFINED.);#13=IFCRELDEFINESBYTYPE($,$,$,$,(#2,#3),#12);
        #14=IFCWALLTYPE($,$,$,$,$,$,$,$,'Green',.USERDEFINED.);#15=IFCRELDEFINESBYTYPE($,$,$,$,(#5),#14);",
    );
    assert_eq!(applicable(&model, &typed("IFCWALL", "USERDEFINED")), [4, 5]);
    assert_eq!(applicable(&model, &typed("IFCWALL", "Own")), [4]);
    check(
        &model,
        "IFCWALL",
        &[&typed("IFCWALL", "PARAPET")],
        expect![[r#"
        pass [2]
          #1 predefined-type: has the predefined type SHEAR; expected "PARAPET"
          #3 predefined-type: has the predefined type NOTDEFINED; expected "PARAPET"
          #4 predefined-type: has the predefined type USERDEFINED "Own"; expected "PARAPET"
          #5 predefined-type: has the predefined type USERDEFINED "Green"; expected "PARAPET"
          #6 predefined-type: has no predefined type; expected "PARAPET"
    "#]],
    );
}

#[test]
fn an_optional_attribute_may_be_null_but_not_empty() {
    let model = model("IFC4", "#1=IFCWALL($,$,'A');#2=IFCWALL($,$,'B');#3=IFCWALL($,$,'');#4=IFCWALL($,$,$);");
    let requirements = ["", OPTIONAL, PROHIBITED].map(|options| attribute(options, "Name", "A"));
    check(
        &model,
        "IFCWALL",
        &requirements.each_ref().map(String::as_str),
        expect![[r#"
        pass [1]
          #2 attribute-value: Name is "B"; expected "A"
          #3 attribute-empty: Name is empty; expected "A"
          #4 attribute-missing: Name is not set; expected "A"
        pass [1, 4]
          #2 attribute-value: Name is "B"; expected "A"
          #3 attribute-empty: Name is empty; expected "A"
        pass [2, 3, 4]
          #1 attribute-prohibited: Name is "A", which is prohibited
    "#]],
    );
}

#[test]
fn empty_lists_and_unknown_are_not_values() {
    let model = model(
        "IFC4",
        "#1=IFCMATERIALLAYER(#3,0.,.F.);#2=IFCMATERIALLAYER($,0.,.U.);#3=IFCMATERIAL('M');
        #4=IFCMATERIALLAYERSET((#1));#5=IFCMATERIALLAYERSET(());",
    );
    assert_eq!(applicable(&model, &attribute("", "IsVentilated", "")), [1]);
    assert_eq!(applicable(&model, &attribute("", "LayerThickness", "0")), [1, 2]);
    assert_eq!(applicable(&model, &attribute("", "Material", "")), [1]);
    assert_eq!(applicable(&model, &attribute("", "MaterialLayers", "")), [4]);
    check(
        &model,
        "IFCMATERIAL",
        &[&attribute("", "Tag", "")],
        expect![[r#"
        pass []
          #3 attribute-missing: IfcMaterial has no Tag
    "#]],
    );
}

#[test]
fn of_several_attributes_one_must_be_set_and_all_that_are_must_comply() {
    let model = model("IFC4", "#1=IFCWALL($,$,'A',$);#2=IFCWALL($,$,'A','B');#3=IFCWALL();");
    check(
        &model,
        "IFCWALL",
        &[&attribute("", "enumeration=Name enumeration=Description", "A")],
        expect![[r#"
            pass [1]
              #2 attribute-value: Description is "B"; expected "A"
              #3 attribute-missing: has no attribute "Name" or "Description"; expected "A"
        "#]],
    );
}

#[test]
fn a_roof_without_a_predefined_type_names_its_shape_type() {
    let model =
        crate::ifc::fixture::as_written("IFC2X3", "#1=IFCROOF('0000000000000000000001',$,'R',$,$,$,$,$,.FLAT_ROOF.);");
    let flat = "<entity><name>{IFCROOF}</name><predefinedType>{FLAT_ROOF}</predefinedType></entity>";
    check(
        &model,
        "IFCROOF",
        &[flat],
        expect![[r#"
        pass []
          #1 predefined-type: has no predefined type, but the attribute ShapeType is FLAT_ROOF; expected "FLAT_ROOF"
    "#]],
    );
}
