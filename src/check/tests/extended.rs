//! Rules over related objects.

use expect_test::expect;

use super::*;

const BOUNDARY: &str = "relation='IFCRELSPACEBOUNDARY'";

/// Rooms A and B of flat 1 on the ground floor, and a stair and room C of flat 2 above.
/// Wall 1 is between A and B, 2 between B and C, 3 between C and the stair; 4 bounds only A, twice, and 5 nothing.
fn house() -> Model {
    let room = |id: u64, flat: &str, kind: &str, area: &str| {
        let properties = [single("Flat", flat), single("Use", &format!("IFCLABEL('{kind}')")), single("Area", area)];
        set(id * 10, id, "S", &properties.each_ref().map(String::as_str))
    };
    let sides = [(1, 11), (1, 12), (2, 12), (2, 13), (3, 13), (3, 14), (4, 11), (4, 11)];
    let boundary = |(id, (wall, space))| format!("#{id}=IFCRELSPACEBOUNDARY2NDLEVEL($,$,$,$,#{space},#{wall});");
    let data = [
        "#1=IFCWALL();#2=IFCWALL();#3=IFCWALL();#4=IFCWALL();#5=IFCWALL();#6=IFCRELCONNECTSELEMENTS($,$,$,$,$,#1,#2);
        #11=IFCSPACE($,$,'A');#12=IFCSPACE($,$,'B');#13=IFCSPACE($,$,'C');#14=IFCSPACE($,$,'Stair');#20=IFCBUILDING();
        #21=IFCBUILDINGSTOREY($,$,'Ground',$,$,$,$,$,$,0.);#22=IFCBUILDINGSTOREY($,$,'Upper',$,$,$,$,$,$,3.);
        #23=IFCRELAGGREGATES($,$,$,$,#20,(#21,#22));#24=IFCRELAGGREGATES($,$,$,$,#21,(#11,#12));
        #25=IFCRELAGGREGATES($,$,$,$,#22,(#13,#14));"
            .to_owned(),
        (30..).zip(sides).map(boundary).collect(),
        room(11, "IFCINTEGER(1)", "Living", "IFCAREAMEASURE(0.1)"),
        room(12, "IFCINTEGER(1)", "Living", "IFCAREAMEASURE(0.2)"),
        room(13, "IFCINTEGER(2)", "Living", "IFCAREAMEASURE(30.)"),
        room(14, "$", "Stair", "$"),
    ];
    model("IFC4", &data.concat())
}

fn used_as(kind: &str) -> String {
    property("", "S", "Use", kind)
}

fn spaces(nested: &str, keyword: &str) -> String {
    let keyword =
        if keyword.is_empty() { "" } else { &format!("<multiElementProcessing>{keyword}</multiElementProcessing>") };
    part_of(BOUNDARY, "IFCSPACE", &format!("{nested}{keyword}"))
}

fn walls_with(nested: &str, keyword: &str) -> Vec<u64> {
    passing(&house(), "IFCWALL", &spaces(nested, keyword))
}

#[test]
fn one_related_object_must_meet_all_nested_facets() {
    assert!(walls_with(&(used_as("Stair") + &property("", "S", "Flat", "2")), "").is_empty());
    let prohibited = part_of(&format!("{BOUNDARY} {PROHIBITED}"), "IFCSPACE", &used_as("Stair"));
    check(
        &house(),
        "IFCWALL",
        &[&spaces(&used_as("Stair"), ""), &prohibited],
        expect![[r#"
            pass [3]
              #1 related-mismatch: bounds IfcSpace "A" and "B" (each: Use in S is "Living"; expected "Stair"); expected one that complies [11, 12]
              #2 related-mismatch: bounds IfcSpace "B" and "C" (each: Use in S is "Living"; expected "Stair"); expected one that complies [12, 13]
              #4 related-mismatch: bounds IfcSpace "A" (Use in S is "Living"; expected "Stair") [11]
              #5 relation-missing: bounds no IFCSPACE
            pass [1, 2, 4, 5]
              #3 relation-prohibited: bounds IfcSpace "Stair" (Use in S is "Stair"), which is prohibited [14]
        "#]],
    );
}

#[test]
fn all_and_none_need_a_related_object() {
    let requirements =
        [&*spaces(&used_as("Living"), "allElementsMustComply"), &spaces(&used_as("Stair"), "noElementMayComply")];
    check(
        &house(),
        "IFCWALL",
        &requirements,
        expect![[r#"
        pass [1, 2, 4]
          #3 related-mismatch: bounds IfcSpace "Stair" (Use in S is "Stair"; expected "Living"); expected all to comply [14]
          #5 relation-missing: bounds no IFCSPACE
        pass [1, 2, 4]
          #3 related-forbidden: bounds IfcSpace "Stair" (Use in S is "Stair"); expected none like that [14]
          #5 relation-missing: bounds no IFCSPACE
    "#]],
    );
}

#[test]
fn values_are_the_same_or_differ() {
    let flat = |options| property(options, "S", "Flat", "");
    let (same, different) = ("samePropertyValuesForAllElements", "differentPropertyValuesForAnyElement");
    assert_eq!(walls_with(&flat("compare='same'"), ""), [1]);
    assert_eq!(walls_with(&flat("compare='different'"), ""), [2, 3]);
    assert_eq!(walls_with(&(property("compare='same'", "S", "Use", "") + &flat("compare='different'")), ""), [2]);
    assert_eq!(walls_with(&property("", "S", "Flat", "7"), same), [1]);
    assert_eq!(walls_with(&used_as("Stair"), different), [3]);
    assert!(walls_with(&(used_as("Stair") + &flat("")), different).is_empty());
    assert_eq!(walls_with(&(attribute("", "Name", "length=1") + &flat("")), different), [2]);
    assert_eq!(walls_with(&attribute("compare='different'", "Name", ""), ""), [1, 2, 3]);
    let older = "<multiObjectProcessing>{samePropertyValuesForAllObjects}</multiObjectProcessing>";
    assert_eq!(walls_with(&(flat("") + older), ""), [1, 4]);
    check(
        &house(),
        "IFCWALL",
        &[&spaces(&flat(""), same), &spaces(&flat(""), different)],
        expect![[r#"
        pass [1]
          #2 related-comparison: bounds IfcSpace "B" and "C"; Flat in S is 1 and 2; expected the same value in all [12, 13]
          #3 related-comparison: bounds IfcSpace "C" and "Stair"; Flat in S is 2 and missing; expected the same value in all [13, 14]
          #4 related-comparison: bounds IfcSpace "A"; Flat in S is 1; expected at least two objects to compare [11]
          #5 relation-missing: bounds no IFCSPACE
        pass [2, 3]
          #1 related-comparison: bounds IfcSpace "A" and "B"; Flat in S is 1 in both; expected different values [11, 12]
          #4 related-comparison: bounds IfcSpace "A"; Flat in S is 1; expected at least two objects to compare [11]
          #5 relation-missing: bounds no IFCSPACE
    "#]],
    );
}

#[test]
fn each_property_gets_an_object_of_its_own_in_any_order() {
    let (any, living, keyword) = (used_as(""), used_as("Living"), "differentElementsForEachProperty");
    assert_eq!(walls_with(&format!("{any}{living}"), keyword), [1, 2, 3]);
    assert_eq!(walls_with(&format!("{living}{any}"), keyword), [1, 2, 3]);
    check(
        &house(),
        "IFCWALL",
        &[&spaces(&format!("{living}{living}"), keyword)],
        expect![[r#"
        pass [1, 2]
          #3 related-matching: bounds IfcSpace "C" (Use in S is "Living") and "Stair"; expected a separate object for each of 2 properties [13, 14]
          #4 related-matching: bounds IfcSpace "A" (Use in S is "Living"); expected a separate object for each of 2 properties [11]
          #5 relation-missing: bounds no IFCSPACE
    "#]],
    );
}

#[test]
fn counts_are_of_distinct_objects_in_either_direction() {
    let walls = |options: &str| part_of(&format!("{BOUNDARY} {options}"), "IFCWALL", "");
    assert!(passing(&house(), "IFCSPACE", &walls("direction='up'")).is_empty());
    assert_eq!(passing(&house(), "IFCWALL", &part_of(&format!("{BOUNDARY} maxCount='1'"), "IFCSPACE", "")), [4, 5]);
    check(
        &house(),
        "IFCSPACE",
        &[&walls("minCount='2'"), &walls("maxCount='1'")],
        expect![[r#"
        pass [11, 12, 13]
          #14 related-count: is bounded by IfcWall #3; expected at least 2, found 1 [3]
        pass [14]
          #11 related-count: is bounded by IfcWall #1 and #4; expected at most 1, found 2 [1, 4]
          #12 related-count: is bounded by IfcWall #1 and #2; expected at most 1, found 2 [1, 2]
          #13 related-count: is bounded by IfcWall #2 and #3; expected at most 1, found 2 [2, 3]
    "#]],
    );
}

#[test]
fn any_relationship_class_is_one_step() {
    let connected =
        |way| applicable(&house(), &part_of(&format!("relation='IFCRELCONNECTSELEMENTS' {way}"), "IFCWALL", ""));
    assert_eq!(["", "direction='down'", "direction='both'"].map(connected), [vec![2], vec![1], vec![1, 2]]);
}

#[test]
fn totals_are_over_the_complying_objects() {
    let total = |function: &str, value: &str, nested: &str| {
        let parts =
            [("propertySet", "S"), ("baseName", "Area"), ("value", value)].map(|(tag, text)| parameter(tag, text));
        let total = format!("{nested}<total function='{function}'>{}</total>", parts.concat());
        part_of("relation='IFCRELAGGREGATES' direction='down' minCount='0'", "IFCSPACE", &total)
    };
    let storeys =
        |function, value, kind| passing(&house(), "IFCBUILDINGSTOREY", &total(function, value, &used_as(kind)));
    assert_eq!(storeys("sum", "maxInclusive=0.3", "Living"), [21]);
    assert_eq!(storeys("average", "0.15", "Living"), [21]);
    assert_eq!(storeys("min", "0.1", "Living"), [21]);
    assert_eq!(storeys("max", "minInclusive=0.2", "Living"), [21, 22]);
    assert_eq!(storeys("sum", "0", "Garage"), [21, 22]);
    assert!(storeys("max", "maxInclusive=1", "Garage").is_empty());
    check(
        &house(),
        "IFCBUILDINGSTOREY",
        &[&total("sum", "minInclusive=1", "")],
        expect![[r#"
        pass []
          #21 total-value: aggregates IfcSpace "A" and "B"; the sum of Area in S is 0.3 m²; expected at least 1 [11, 12]
          #22 total-incomplete: aggregates IfcSpace "C" and "Stair"; the sum of Area in S is unknown, as it is not one number in IfcSpace "Stair" [13, 14]
    "#]],
    );
}

#[test]
fn a_reason_tells_the_path_to_a_rank() {
    let on_top =
        part_of("relation='IFCRELAGGREGATES'", "IFCBUILDINGSTOREY", &attribute("rank='highest'", "Elevation", ""));
    check(
        &house(),
        "IFCWALL",
        &[&spaces(&on_top, "")],
        expect![[r#"
            pass [2, 3]
              #1 related-mismatch: bounds IfcSpace "A" and "B" (each: is aggregated in IfcBuildingStorey "Ground" (Elevation is 0 m; expected the highest, which is 3 m in IfcBuildingStorey "Upper")); expected one that complies [11, 12, 21, 22]
              #4 related-mismatch: bounds IfcSpace "A" (is aggregated in IfcBuildingStorey "Ground" (Elevation is 0 m; expected the highest, which is 3 m in IfcBuildingStorey "Upper")) [11, 21, 22]
              #5 relation-missing: bounds no IFCSPACE
        "#]],
    );
    assert_eq!(applicable(&house(), &property("rank='lowest'", "S", "Area", "")), [11, 13]);
    assert_eq!(applicable(&house(), &property("rank='highest'", "S", "Flat", "")), [11, 12, 13]);
}

#[test]
fn attributes_and_materials_lead_to_other_instances() {
    let model = model(
        "IFC4",
        "#1=IFCWALL();#2=IFCWALL();#3=IFCOPENINGELEMENT($,$,'Hatch');#4=IFCRELVOIDSELEMENT($,$,$,$,#1,#3);
        #10=IFCMATERIALLAYER($,0.1,$,'Wool');#11=IFCMATERIALLAYER($,0.3,$,'Brick');#12=IFCMATERIALLAYERSET((#10,#11));
        #13=IFCRELASSOCIATESMATERIAL($,$,$,$,(#1),#12);",
    );
    let follow = |name, nested: &str| format!("<attribute>{}{nested}</attribute>", parameter("name", name));
    let opening = |name| follow("HasOpenings", &follow("RelatedOpeningElement", &attribute("", "Name", name)));
    let thick =
        |name| format!("<material>{}{}</material>", parameter("value", name), attribute("", "LayerThickness", "0.3"));
    assert_eq!([opening("Hatch"), thick("Brick"), thick("")].map(|facet| passing(&model, "IFCWALL", &facet)), [[1]; 3]);
    check(
        &model,
        "IFCWALL",
        &[&opening("Door"), &thick("Wool")],
        expect![[r#"
        pass []
          #1 attribute-target: HasOpenings refers to IfcRelVoidsElement #4 (RelatedOpeningElement refers to IfcOpeningElement "Hatch" (Name is "Hatch"; expected "Door")) [3, 4]
          #2 attribute-missing: HasOpenings is not set
        pass []
          #1 material-part: its material has IfcMaterialLayer "Wool" (LayerThickness is 0.1 m; expected "0.3") [10]
          #2 material-missing: has no material; expected "Wool"
    "#]],
    );
}

#[test]
fn in_an_older_file_nested_attributes_hold_for_every_space() {
    let text = fixture::specification(&entity("IFCWALL"), &spaces(&attribute("", "Name", "length=1"), ""));
    let location = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation='\
                    http://standards.buildingsmart.org/IDS http://standards.buildingsmart.org/IDS/0.9.6/ids.xsd'";
    let (model, older) = (house(), read(&text.replacen("<ids ", &format!("<ids {location} "), 1)));
    assert_eq!(ids(&model, outcome(&model, &older).failures.iter().map(|failure| &failure.instance)), [3, 5]);
}

/// Without the memo this would take 2 to the power of 60 steps.
#[test]
fn deep_nesting_over_a_cycle_ends() {
    let there_and_back = |inner: String, _| spaces(&part_of(BOUNDARY, "IFCWALL", &inner), "");
    let facet = (0..30).fold(attribute("", "Name", ""), there_and_back);
    let (model, specification) = (house(), read(&fixture::specification(&entity("IFCWALL"), &facet)));
    let failures = outcome(&model, &specification).failures;
    assert_eq!(failures.len(), 5);
    assert!(Explainer::new(&model, &specification).reasons(&failures[0])[0].message.contains("Name is not set"));
}
