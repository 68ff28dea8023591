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
    check(walls, &requirements.concat(), expect![[""]]);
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
    check(&entity("IFCWALL"), &requirements.concat(), expect![[""]]);
}
