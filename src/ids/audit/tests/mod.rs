mod advice;

use expect_test::{Expect, expect};

use crate::ids::Options;
use crate::ids::fixture::{entity, file, findings, specification};

/// Audits each requirement in a specification of its own on `class`.
fn check(class: &str, requirements: &[&str], expected: Expect) {
    let reports = requirements.iter().map(|facet| findings(&specification(&entity(class), facet), &Options::default()));
    expected.assert_eq(&reports.collect::<String>());
}

fn attribute(name: &str, rest: &str) -> String {
    format!("<attribute><name>{{{name}}}</name>{rest}</attribute>")
}

fn property(attributes: &str, value: &str) -> String {
    format!("<property {attributes}><propertySet>{{Set}}</propertySet><baseName>{{P}}</baseName>{value}</property>")
}

fn restriction(base: &str, parts: &str) -> String {
    format!("<xs:restriction base='xs:{base}'>{parts}</xs:restriction>")
}

fn value(constraint: &str) -> String {
    format!("<value>{constraint}</value>")
}

fn part_of(attributes: &str, class: &str, rest: &str) -> String {
    format!("<partOf {attributes}>{}{rest}</partOf>", entity(class))
}

#[test]
fn class_names() {
    let named = |parts| format!("<entity><name>{}</name></entity>", restriction("string", parts));
    check(
        "IFCWALL",
        &[
            &entity("IFCWAL"),
            &entity("IfcWall"),
            &entity("Wall"),
            &entity(" IFCWALL "),
            &entity("IFCROAD"),
            &entity("IFCSLAB"),
            &named("<xs:enumeration value='IFCWALL'/><xs:enumeration value='IFCRABBIT'/>"),
            &named("<xs:pattern value='IFCW.*'/>"),
            &named("<xs:pattern value='WALL'/>"),
        ],
        expect![[r#"
            Error unknown-class `IFCWAL`: IFCWAL is not a class of IFC4; did you mean IFCWALL? [fix]
            => invalid
            Error wrong-case `IfcWall`: IfcWall must be written IFCWALL [fix]
            => invalid
            Error unknown-class `Wall`: Wall is not a class of IFC4; did you mean IFCWALL? [fix]
            => invalid
            Error unknown-class ` IFCWALL `: " IFCWALL " is not a class of IFC4; did you mean IFCWALL? [fix]
            => invalid
            Error unknown-class `IFCROAD`: IFCROAD is not a class of IFC4, only of IFC4X3_ADD2; check ifcVersion
            => invalid
            Error conflicting-classes `IFCSLAB`: no object is both IfcWall and IfcSlab; a class does not include its subtypes
            => invalid
            Error unknown-class `IFCRABBIT`: IFCRABBIT is not a class of IFC4
            => invalid
            => valid
            Error unknown-class `WALL`: no class of IFC4 is text that matches "WALL"; a pattern must match the whole upper-case name
            => invalid
        "#]],
    );
}

#[test]
fn an_ifc4_name_stands_for_a_typed_occurrence_in_ifc2x3() {
    let selected = "<entity><name>{IFCAIRTERMINAL}</name><predefinedType>{GRILLE}</predefinedType></entity>";
    let text = specification(selected, &attribute("Tag", "")).replace("'IFC4'", "'IFC2X3'");
    assert_eq!(findings(&text, &Options::default()), "=> valid\n");
}

#[test]
fn attribute_names() {
    check(
        "IFCWALL",
        &[
            &attribute("Nam", ""),
            &attribute("name", ""),
            &attribute("LongName", ""),
            &attribute("HasOpenings", ""),
            &attribute("Name", &entity("IFCWALL")),
            &format!("<attribute><name>{}</name></attribute>", restriction("string", "<xs:pattern value='X.*'/>")),
        ],
        expect![[r#"
            Error unknown-attribute `Nam`: IfcWall has no attribute Nam; did you mean Name? [fix]
            => invalid
            Error wrong-case `name`: name must be written Name [fix]
            => invalid
            Error unknown-attribute `LongName`: IfcWall has no attribute LongName
            => invalid
            Error uncheckable-attribute `HasOpenings`: HasOpenings is an inverse attribute; use partOf, or follow it with nested facets
            => invalid
            Error uncheckable-attribute `Name`: Name refers to no instance that nested facets could be about; use <value>
            Info extended-ids `entity`: standard IDS tools will reject this file, since it uses nested facets (line 6)
            => invalid
            Error unknown-attribute `X.*`: IfcWall has no attribute whose name is text that matches "X.*"
            => invalid
        "#]],
    );
    check(
        "IFCCARTESIANPOINT",
        &[&attribute("Dim", ""), &attribute("Coordinates", &value("{1}"))],
        expect![[r#"
        Error uncheckable-attribute `Dim`: Dim is derived, so a model does not store it; check what it is derived from
        => invalid
        Error uncheckable-attribute `1`: Coordinates holds a list, which a value cannot be compared with; remove <value>
        => invalid
    "#]],
    );
}

#[test]
fn an_unknown_class_is_not_echoed_by_its_attributes() {
    check(
        "IFCWAL",
        &[&(attribute("Nothing", "") + &entity("IFCSLAB"))],
        expect![[r#"
            Error unknown-class `IFCWAL`: IFCWAL is not a class of IFC4; did you mean IFCWALL? [partial fix]
            => invalid
        "#]],
    );
}

#[test]
fn data_types_and_values() {
    check(
        "IFCSTAIRFLIGHT",
        &[
            &property("dataType='IfcLabel'", ""),
            &property("dataType='IFCLENGHTMEASURE'", ""),
            &property("dataType='IFCBOOLEAN'", &value("{TRUE}")),
            &property("dataType='IFCREAL'", &value("{1,5}")),
            &property("dataType='IFCREAL'", &value(&restriction("string", "<xs:pattern value='1.*'/>"))),
            &attribute("NumberOfRisers", &value("{12.0}")),
            &attribute("NumberOfRisers", &value("{many}")),
            &attribute("PredefinedType", &value("{SPIRL}")),
            &attribute("OwnerHistory", &value("{me}")),
        ],
        expect![[r#"
            Error wrong-case `IfcLabel`: IfcLabel must be written IFCLABEL [fix]
            => invalid
            Error unknown-data-type `IFCLENGHTMEASURE`: IFCLENGHTMEASURE is not a data type of IFC4; did you mean IFCLENGTHMEASURE? [fix]
            => invalid
            Error value-type `TRUE`: "TRUE" does not fit IFCBOOLEAN; did you mean true? [fix]
            => invalid
            Error value-type `1,5`: "1,5" does not fit IFCREAL; did you mean 1.5? [fix]
            => invalid
            Error pattern-on-number `1.*`: IFCREAL holds a number, and a pattern matches only text; use bounds or an enumeration
            => invalid
            Error value-type `12.0`: "12.0" does not fit NumberOfRisers; did you mean 12? [fix]
            => invalid
            Error value-type `many`: "many" does not fit NumberOfRisers; expected a whole number
            => invalid
            Warning unknown-item `SPIRL`: "SPIRL" does not fit PredefinedType; did you mean SPIRAL? [fix]
            => valid
            Error uncheckable-attribute `me`: OwnerHistory holds an object or a choice of types, which a value cannot be compared with; remove <value>
            => invalid
        "#]],
    );
}

#[test]
fn restrictions() {
    let restricted = |base, parts| format!("<material>{}</material>", value(&restriction(base, parts)));
    check(
        "IFCWALL",
        &[
            &restricted("string", ""),
            &restricted("string", "<xs:pattern value='*x'/>"),
            &restricted("IFCLABEL", "<xs:length value='2'/>"),
            &restricted("double", "<xs:enumeration value='thick'/><xs:minInclusive value='0,2'/>"),
            &property("dataType='IFCREAL'", &value(&restriction("double", "<xs:enumeration value='thick'/>"))),
            &property("dataType='IFCREAL'", &value("<xs:restriction><xs:minInclusive value='1'/></xs:restriction>")),
        ],
        expect![[r#"
            Error empty-restriction `xs:restriction`: the restriction is empty; add an enumeration, a pattern or a bound
            => invalid
            Error invalid-pattern `*x`: the pattern cannot be used: a * has nothing to repeat; write .* for any text, or \* for the character [fix]
            => invalid
            Error unknown-base `xs:IFCLABEL`: IFCLABEL is not a type of XSD; did you mean xs:string? [fix]
            => invalid
            Error value-type `thick`: "thick" does not fit the base double; expected a number such as 1.5
            Error value-type `0,2`: "0,2" does not fit this bound; did you mean 0.2? [fix]
            => invalid
            Error value-type `thick`: "thick" does not fit the base double; expected a number such as 1.5
            => invalid
            Warning missing-base `xs:restriction`: the restriction has no base; add base="xs:double" [fix]
            => valid
        "#]],
    );
}

#[test]
fn occurrence() {
    let report = |counts: &str| {
        let text = specification(&entity("IFCWALL"), "<material/>").replace("maxOccurs='unbounded'", counts);
        findings(&text, &Options::default())
    };
    let reports = ["minOccurs='2'", "maxOccurs='3'", "minOccurs='0' maxOccurs='0'", "minOccurs='0'"].map(report);
    expect![[r#"
        Warning missing-max-occurs `applicability`: without maxOccurs other tools may allow only one object; add maxOccurs="unbounded" [fix]
        Error invalid-occurrence `2`: minOccurs must be 1 (required) or 0 (optional) [fix]
        => invalid
        Error invalid-occurrence `3`: maxOccurs must be unbounded, or 0 to prohibit; IDS does not count objects [fix]
        => invalid
        Error invalid-occurrence `requirements`: maxOccurs="0" prohibits these objects, so nothing can be required of them; remove the requirements, or move them into the applicability
        => invalid
        Warning missing-max-occurs `applicability`: without maxOccurs other tools may allow only one object; add maxOccurs="unbounded" [fix]
        => valid
    "#]].assert_eq(&reports.concat());
    expect![[r#"
        Error empty-applicability `applicability`: the applicability is empty; add a facet such as <entity>
        => invalid
    "#]]
    .assert_eq(&findings(&specification("", ""), &Options::default()));
}

#[test]
fn nested_facets_are_about_the_related_class() {
    let boundary = "relation='IFCRELSPACEBOUNDARY'";
    check(
        "IFCWALL",
        &[
            &part_of(boundary, "IFCSPACE", &attribute("LongName", "")),
            &part_of(boundary, "IFCSPACE", &attribute("Tag", "")),
            &part_of(boundary, "IFCDOOR", ""),
            &part_of("relation='IFCRELASSIGNSTOGROUP'", "IFCBUILDING", ""),
            &part_of("relation='IFCRELAGREGATES'", "IFCBUILDING", ""),
            &attribute("HasOpenings", &attribute("RelatedOpeningElement", &entity("IFCDOOR"))),
            &format!("<material>{}{}</material>", entity("IFCMATERIALLAYER"), attribute("LayerThicknes", "")),
        ],
        expect![[r#"
            Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 6) and nested facets (line 6)
            => valid
            Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 6) and nested facets (line 6)
            Error unknown-attribute `Tag`: IfcSpace has no attribute Tag
            => invalid
            Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 6)
            Error unreachable-class `IFCDOOR`: this relation leads to IfcExternalSpatialElement or IfcSpace, never to IfcDoor
            => invalid
            Error unreachable-class `IFCBUILDING`: this relation leads to IfcGroup, never to IfcBuilding
            => invalid
            Error unknown-relation `IFCRELAGREGATES`: IFCRELAGREGATES is not a relationship class of IFC4; did you mean IFCRELAGGREGATES? [fix]
            => invalid
            Info extended-ids `attribute`: standard IDS tools will reject this file, since it uses nested facets (line 6)
            Error unreachable-class `IFCDOOR`: this attribute leads to IfcFeatureElementSubtraction, never to IfcDoor
            => invalid
            Info extended-ids `entity`: standard IDS tools will reject this file, since it uses nested facets (line 6)
            Error unknown-attribute `LayerThicknes`: IfcMaterialLayer has no attribute LayerThicknes; did you mean LayerThickness? [fix]
            => invalid
        "#]],
    );
}

#[test]
fn forbidden_combinations() {
    let keyword = |word| format!("<multiElementProcessing>{word}</multiElementProcessing>");
    check(
        "IFCWALL",
        &[
            &part_of("minCount='2'", "IFCSPACE", &(property("compare='same'", "") + &keyword("allElementsMustComply"))),
            &part_of("", "IFCSPACE", &keyword("allElementsMustComplie")),
            &part_of("", "IFCSPACE", &keyword("differentElementsForEachProperty")),
            &part_of("", "IFCSPACE", &(property("", &value("{1}")) + &keyword("samePropertyValuesForAllElements"))),
            &part_of("minCount='3' maxCount='2'", "IFCSPACE", ""),
            &attribute("OwnerHistory", &(value("{x}") + &entity("IFCOWNERHISTORY"))),
            &property("compare='same'", ""),
            &property("dataType='IFCLABEL' rank='highest'", ""),
        ],
        expect![[r#"
            Error forbidden-combination `minCount`: minCount cannot stand beside <multiElementProcessing>; remove one
            Info extended-ids `minCount`: standard IDS tools will reject this file, since it uses minCount (line 6), nested facets (line 6), compare (line 6) and multiElementProcessing (line 6)
            Error forbidden-combination `compare`: compare cannot stand beside <multiElementProcessing>; remove one
            => invalid
            Info extended-ids `multiElementProcessing`: standard IDS tools will reject this file, since it uses multiElementProcessing (line 6)
            Error xsd-value `allElementsMustComplie`: multiElementProcessing cannot be "allElementsMustComplie"; did you mean allElementsMustComply? [fix]
            => invalid
            Error forbidden-combination `multiElementProcessing`: this keyword compares properties; add a nested <property>
            Info extended-ids `multiElementProcessing`: standard IDS tools will reject this file, since it uses multiElementProcessing (line 6)
            => invalid
            Info extended-ids `property`: standard IDS tools will reject this file, since it uses nested facets (line 6) and multiElementProcessing (line 6)
            Warning ignored-value `value`: this value is ignored: the keyword asks only that the objects have the same one
            => valid
            Info extended-ids `minCount`: standard IDS tools will reject this file, since it uses minCount (line 6) and maxCount (line 6)
            Error forbidden-combination `3`: minCount 3 is more than maxCount 2
            => invalid
            Error forbidden-combination `value`: <value> cannot stand beside nested facets; put it in a nested <attribute>
            Info extended-ids `entity`: standard IDS tools will reject this file, since it uses nested facets (line 6)
            => invalid
            Info extended-ids `compare`: standard IDS tools will reject this file, since it uses compare (line 6)
            Error xsd-unknown-attribute `compare`: <property> has no attribute compare; here it takes dataType, rank, unique, uri, cardinality and instructions
            => invalid
            Info extended-ids `rank`: standard IDS tools will reject this file, since it uses rank (line 6)
            Error value-type `highest`: rank needs a number, which IFCLABEL does not hold
            => invalid
        "#]],
    );
}

#[test]
fn strict_makes_errors_of_the_extension_and_of_official_rejections() {
    let project = "<entity><name>{IFCPROJECT}</name><predefinedType>{BIG}</predefinedType></entity>";
    let text = specification(project, &part_of("direction='down'", "IFCSITE", ""));
    let reports = [false, true].map(|strict| findings(&text, &Options { strict, ..Options::default() }));
    expect![[r#"
        Warning no-predefined-type `BIG`: IfcProject has no predefined type in IFC4; check an attribute such as ObjectType
        Info extended-ids `direction`: standard IDS tools will reject this file, since it uses direction (line 6)
        => valid
        Error no-predefined-type `BIG`: IfcProject has no predefined type in IFC4; check an attribute such as ObjectType
        Error extended-ids `direction`: standard IDS tools will reject this file, since it uses direction (line 6)
        => invalid
    "#]].assert_eq(&reports.concat());
}

#[test]
fn a_link_without_effect_is_reported() {
    let text = format!("<?ids-lsp model=a.ifc?>{}", file("<?ids-lsp model='b.ifc'?>"));
    expect![[r#"
        Warning ignored-link `<?ids-lsp model=a.ifc?>`: this links no model; write <?ids-lsp model="house.ifc"?> before the root element
        Error xsd-missing-element `specifications`: <specifications> needs <specification>
        Warning ignored-link `<?ids-lsp model='b.ifc'?>`: this links no model; write <?ids-lsp model="house.ifc"?> before the root element
        => unusable
    "#]].assert_eq(&findings(&text, &Options::default()));
}
