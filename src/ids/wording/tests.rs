use expect_test::{Expect, expect};

use super::Clause;
use crate::ids::fixture::{analyze_specification, entity};
use crate::ifc::Schemas;

fn outline(clauses: &[Clause], depth: usize) -> String {
    let line =
        |clause: &Clause| format!("{}{}\n{}", "  ".repeat(depth), clause.text, outline(&clause.parts, depth + 1));
    clauses.iter().map(line).collect()
}

fn check(applicability: &str, requirements: &str, expected: Expect) {
    let analysis = analyze_specification(applicability, requirements);
    expected.assert_eq(&outline(&super::specification(&analysis.ids.specifications[0], &Schemas::default()), 0));
}

fn property(attributes: &str, value: &str) -> String {
    format!("<property {attributes}><propertySet>{{Set}}</propertySet><baseName>{{Use}}</baseName>{value}</property>")
}

fn part_of(attributes: &str, class: &str, nested: &str) -> String {
    format!("<partOf {attributes}>{}{nested}</partOf>", entity(class))
}

#[test]
fn standard_facets_with_each_cardinality() {
    let range = "<value><xs:restriction base='xs:double'><xs:minInclusive value='2'/></xs:restriction></value>";
    let requirements = [
        property("dataType='IFCAREAMEASURE' cardinality='optional'", range),
        "<attribute cardinality='prohibited'><name>{Tag}</name></attribute>".into(),
        "<classification><value>{21}</value><system>{Own}</system></classification>".into(),
        "<material><value>{brick}</value></material>".into(),
        part_of("relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'", "IFCBUILDINGSTOREY", ""),
    ];
    let walls = "<entity><name>{IFCWALL}</name><predefinedType>{SHEAR}</predefinedType></entity>";
    check(
        walls,
        &requirements.concat(),
        expect![[r#"
        Applies to every object that:
          is of the class IfcWall with the predefined type "SHEAR"
        Each of them:
          unless the property is absent, must have the property Use (IfcAreaMeasure) in Set, whose value is at least 2 (in m²)
          must not have the attribute Tag
          must be classified as "21" in the system "Own"
          must have a material whose name or category is "brick"
          must be contained in at least one building storey
        The model must hold at least one such object.
    "#]],
    );
}

#[test]
fn quantifiers_are_spelt_out() {
    let boundary = |attributes: &str, nested: &str| {
        part_of(&format!("relation='IFCRELSPACEBOUNDARY' {attributes}"), "IFCSPACE", nested)
    };
    let keyword = |word: &str| {
        boundary("", &format!("{}<multiElementProcessing>{word}</multiElementProcessing>", property("", "")))
    };
    let total =
        "<total function='sum'><propertySet>{Q}</propertySet><baseName>{Area}</baseName><value>{9}</value></total>";
    let requirements = [
        boundary("", &property("", "")),
        boundary("minCount='2' maxCount='3'", &property("compare='different'", "")),
        keyword("allElementsMustComply"),
        keyword("noElementMayComply"),
        keyword("samePropertyValuesForAllElements"),
        keyword("differentElementsForEachProperty"),
        part_of("relation='IFCRELAGGREGATES' direction='down'", "IFCMEMBER", total),
    ];
    check(
        &entity("IFCWALL"),
        &requirements.concat(),
        expect![[r#"
        Applies to every object that:
          is of the class IfcWall
        Each of them:
          must have at least one adjoining space that:
            has the property Use in Set
          must have 2 to 3 adjoining spaces, each of which:
            has the property Use in Set, not the same on all of these objects
          must have at least one adjoining space, and every adjoining space:
            has the property Use in Set
          must have at least one adjoining space, and no adjoining space meets any of these:
            has the property Use in Set
          must have at least 2 adjoining spaces, and all have the same value of each:
            has the property Use in Set
          must have at least one adjoining space, and each of these is met by a different one:
            has the property Use in Set
          must aggregate at least one member:
            over these, the sum of Area in Q is "9"
        The model must hold at least one such object.
    "#]],
    );
}

#[test]
fn measures_routes_alternatives_and_uniqueness() {
    let at_most = "<value><xs:restriction base='xs:double'><xs:maxInclusive value='40'/></xs:restriction></value>";
    let share = format!("<total function='sum' measure='OpeningArea' per='FloorArea'>{at_most}</total>");
    let requirements = [
        format!("<measure name='ClearHeight'>{at_most}</measure><measure name='Volume' rank='highest'/>"),
        format!("<route>{}{}{at_most}</route>", entity("IFCDOOR"), property("", "")),
        format!("<anyOf cardinality='prohibited'>{}<material/></anyOf>", property("", "")),
        property("unique='true'", ""),
        part_of("relation='IFCRELSPACEBOUNDARY'", "IFCWINDOW", &share),
    ];
    check(
        &entity("IFCSPATIALELEMENT").replace("<entity>", "<entity subtypes='true'>"),
        &requirements.concat(),
        expect![[r#"
            Applies to every object that:
              is of the class IfcSpatialElement (subtypes included)
            Each of them:
              must have a clear height, as measured from its shape, whose value is at most 40 (in m)
              must have a volume, as measured from its shape, the highest among its siblings
              must have a walking route of at most 40 (in m) to the nearest object that:
                is of the class IfcDoor
                has the property Use in Set
              must not meet any of these:
                has the property Use in Set
                has a material
              must have the property Use in Set, with a value that no other applicable object has
              must have at least one adjoining window:
                over these, the sum of the opening area, divided by the object's own floor area, is at most 40
            The model must hold at least one such object.
        "#]],
    );
}
