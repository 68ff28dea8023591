//! The rules on files that can be checked, but may not say what their author means.

use expect_test::expect;

use super::{attribute, check, part_of, property, restriction, value};
use crate::ids::fixture::{entity, file, findings, specification};
use crate::ids::{Options, analyze_text};
use crate::text::apply_edits;
use crate::xml::PatternLimit;

fn standard(attributes: &str, set: &str, name: &str, rest: &str) -> String {
    property(attributes, rest).replace("{Set}", &format!("{{{set}}}")).replace("{P}", &format!("{{{name}}}"))
}

fn pattern(source: &str) -> String {
    restriction("string", &format!("<xs:pattern value='{source}'/>"))
}

fn range(low: &str, high: &str) -> String {
    value(&restriction("double", &format!("<xs:minInclusive value='{low}'/><xs:maxExclusive value='{high}'/>")))
}

#[test]
fn standard_sets() {
    check(
        "IFCBEAMSTANDARDCASE",
        &[
            &standard("", "Pset_BeamComon", "Span", ""),
            &(standard("", "Pset_Ours", "A", "") + &standard("", "Pset_Ours", "B", "")),
            &standard("", "Pset_DoorCommon", "FireRating", ""),
            &standard("", "Pset_BeamCommon", "Loadbearing", ""),
            &standard("dataType='IFCTEXT'", "Pset_BeamCommon", "IsExternal", ""),
            &standard("dataType='IFCLABEL'", "Pset_BeamCommon", "Status", &value("{DEMOLISHED}")),
            &standard("", "Pset_BeamCommon", "Span", &value("{2,5}")),
            &standard("cardinality='prohibited'", "Pset_Ours", "A", ""),
        ],
        expect![[r#"
            Warning reserved-set-name `Pset_BeamComon`: Pset_BeamComon is not a standard set of IFC4; did you mean Pset_BeamCommon? [fix]
            => valid
            Warning reserved-set-name `Pset_Ours`: Pset_Ours is not a standard set of IFC4; its prefix is reserved for those, so give a set of your own another (also in 1 other place)
            => valid
            Warning inapplicable-set `Pset_DoorCommon`: Pset_DoorCommon is for IfcDoor, not for IfcBeamStandardCase
            => valid
            Warning unknown-property `Loadbearing`: Pset_BeamCommon has no property Loadbearing; did you mean LoadBearing? [fix]
            => valid
            Warning nonstandard-data-type `IFCTEXT`: the standard makes IsExternal an IFCBOOLEAN, not an IFCTEXT [fix]
            => valid
            Warning nonstandard-value `DEMOLISHED`: "DEMOLISHED" is not a standard value of Status; did you mean DEMOLISH? [fix]
            => valid
            Warning missing-data-type `property`: a property with a value needs a dataType, such as IFCPOSITIVELENGTHMEASURE [fix]
            Warning decimal-comma `2,5`: "2,5" matches only text; as a number it is written 2.5 [fix]
            => valid
            => valid
        "#]],
    );
}

#[test]
fn classes_and_predefined_types() {
    let typed =
        |class, word| format!("<entity><name>{{{class}}}</name><predefinedType>{{{word}}}</predefinedType></entity>");
    let reports = [
        specification(&entity("IFCFEATUREELEMENTSUBTRACTION"), ""),
        specification(&typed("IFCROOF", "FLATROOF"), &typed("IFCROOF", "Green")),
        specification(&entity("IFCCARTESIANPOINT"), "<material/>"),
        specification(&entity("IFCROOF"), &part_of("", "IFCPERSON", "")),
        specification(&entity("IFCCHIMNEY"), &attribute("Name", "")).replace("'IFC4'", "'IFC2X3 IFC4'"),
        specification(&entity("IFCRAMPFLIGHT"), &attribute("PredefinedType", "")).replace("'IFC4'", "'IFC2X3 IFC4'"),
    ];
    expect![[r#"
        Warning abstract-class `IFCFEATUREELEMENTSUBTRACTION`: IFCFEATUREELEMENTSUBTRACTION is abstract and matches no object; name its subtypes, such as IFCOPENINGELEMENT, IFCOPENINGSTANDARDCASE or IFCVOIDINGFEATURE [fix]
        => valid
        Warning unknown-predefined-type `FLATROOF`: FLATROOF is not a predefined type of IfcRoof; did you mean FLAT_ROOF? [fix]
        => valid
        Error impossible-facet `material`: IfcCartesianPoint cannot have a material, so no object meets this facet
        => invalid
        Error unreachable-class `IFCPERSON`: this relation leads to IfcObjectDefinition, never to IfcPerson
        => invalid
        Warning partial-name `IFCCHIMNEY`: IFCCHIMNEY is missing from IFC2X3, which ifcVersion lists; drop that version, or give it its own specification
        => valid
        Warning partial-name `PredefinedType`: PredefinedType is missing from IFC2X3, which ifcVersion lists; drop that version, or give it its own specification
        => valid
    "#]].assert_eq(&reports.map(|text| findings(&text, &Options::default())).concat());
}

#[test]
fn subtypes_are_hinted_at_once_and_only_where_they_go_unselected() {
    let messages = |applicability: &str, requirements: &str| -> Vec<_> {
        analyze_text(&specification(applicability, requirements))
            .diagnostics
            .into_iter()
            .map(|found| found.message)
            .collect()
    };
    let beam = entity("IFCBEAM");
    assert_eq!(
        messages(&(beam.clone() + &part_of("", "IFCBEAM", "")), ""),
        ["IFCBEAM does not include its subtypes, so no IFCBEAMSTANDARDCASE is selected"]
    );
    assert_eq!(messages("<material/>", &beam), [""; 0]);
}

#[test]
fn only_fixes_with_one_reading_are_safe() {
    let is_safe = |data_type: &str, constraint: &str| {
        let text = specification(&entity("IFCROOF"), &property(&format!("dataType='{data_type}'"), &value(constraint)));
        analyze_text(&text).diagnostics[0].fixes[0].safe
    };
    assert!(is_safe("IFCREAL", "{1,5}") && !is_safe("IFCREAL", "{1,500}"));
    assert!(is_safe("IFCLABEL", &pattern("^A$")) && !is_safe("IFCLABEL", &pattern("[0-9]+$")));
    assert!(is_safe("IFCLABEL", "{\n  A\n}") && !is_safe("IFCLABEL", "{A }"));
    assert!(!is_safe("IFCLENGTHMEASURE", "{2400}"));
}

#[test]
fn patterns_and_values() {
    let name = |constraint: &str| attribute("Name", &value(constraint));
    check(
        "IFCROOF",
        &[
            &name(&pattern("^A$|^B$")),
            &name(&pattern(r"[^$]+\$")),
            &name(&pattern("Roof*")),
            &name(&pattern("*Roof")),
            &name("{Roof*}"),
            &name("{Roof }"),
            &name("{}"),
            &name(&restriction("string", "<xs:enumeration value='A'/><xs:enumeration value='A'/>")),
            &property("", "").replace("{Set}", &pattern(".*")),
            &property("dataType='IFCREAL'", &range("2", "2")),
            &property("dataType='IFCREAL'", &value(&restriction("string", "<xs:enumeration value='2'/>"))),
            &standard("dataType='IFCLENGTHMEASURE'", "Set", "Width", &range("900.1", "1200")),
            &standard("dataType='IFCLENGTHMEASURE'", "Set", "Width", &range("0.9", "1200")),
            &standard("dataType='IFCLENGTHMEASURE'", "Set", "Elevation", &range("900", "1200")),
        ],
        expect![[r#"
            Warning pattern-anchor `^A$|^B$`: ^ and $ stand for themselves in an XSD pattern, which always matches the whole value; remove them [fix]
            => valid
            => valid
            Warning pattern-wildcard `Roof*`: * repeats only the character before it; for any text write Roof.* [fix]
            => valid
            Error invalid-pattern `*Roof`: the pattern cannot be used: a * has nothing to repeat; write .* for any text, or \* for the character [fix]
            => invalid
            Warning pattern-wildcard `Roof*`: a simple value has no wildcards, so only "Roof*" itself matches; use a pattern [fix]
            => valid
            Warning stray-space `Roof `: the blanks round "Roof" count, so that text alone does not match [fix]
            => valid
            Warning empty-value ``: this is empty, and empty text meets no facet; fill it in, or use the pattern .+ for any
            => valid
            Warning duplicate-value `A`: "A" is in this enumeration already [fix]
            => valid
            Warning every-set `.*`: this means that every set of the object must have the property, not any one; name the sets
            => valid
            Warning empty-range `2`: nothing lies between the lower bound 2 and the upper bound 2
            => valid
            Warning wrong-base `xs:string`: the base string does not fit the data type; expected xs:double [fix]
            => valid
            Warning millimetres `900.1`: 900.1 means 900.1 m, whatever the model's unit; for 900.1 mm write 0.9001 [fix]
            => valid
            => valid
            => valid
        "#]],
    );
}

#[test]
fn cardinalities_and_contradictions() {
    let real = |constraint: &str| property("dataType='IFCREAL'", constraint);
    check(
        "IFCROOF",
        &[
            "<material cardinality='optional'/>",
            &property("cardinality='prohibited' dataType='IFCLABEL'", ""),
            &(real("") + &property("cardinality='prohibited'", "")),
            &(attribute("Name", &value("{A}")) + &attribute("Name", &value("{B}"))),
            &(real(&range("1", "2")) + &real(&range("2", "3"))),
            &(real(&value("{1}")) + &real(&value("{1.0}"))),
        ],
        expect![[r#"
            Warning cannot-fail `optional`: an optional material without a value asks for nothing; add one, or make it required [fix]
            => valid
            Warning prohibited-detail `prohibited`: IDS does not allow a dataType on a prohibited property; prohibit the whole property, or state what is allowed [fix]
            => valid
            Warning contradiction `property`: this contradicts an earlier requirement: P is both required and prohibited
            => valid
            Warning contradiction `attribute`: this contradicts an earlier requirement: Name must be "A" and also "B"; for alternatives use one enumeration
            => valid
            Warning contradiction `property`: this contradicts an earlier requirement: P must be at least 1 and less than 2 and also at least 2 and less than 3; for alternatives use one enumeration
            => valid
            => valid
        "#]],
    );
}

#[test]
fn a_habit_is_reported_once_and_fixed_everywhere() {
    let one = format!(
        "<specification name='A' identifier='1' ifcVersion='IFC4'><applicability>{}</applicability></specification>",
        entity("IFCROOF")
    );
    let text = file(&one.repeat(3))
        .replace("<ids ", "<ids xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:schemaLocation='ids.xsd' ");
    expect![[r#"
        Warning unknown-location `ids.xsd`: schemaLocation names no known version of IDS, which other tools need to read the file [fix]
        Warning missing-max-occurs `applicability`: without maxOccurs other tools may allow only one object; add maxOccurs="unbounded" (also in 2 other places) [fix]
        Warning duplicate-identifier `1`: "1" already identifies "A"; reports cannot tell them apart by it (also in 1 other place)
        => valid
    "#]].assert_eq(&findings(&text, &Options::default()));
    let habit = analyze_text(&text).diagnostics.into_iter().find(|found| found.code == "missing-max-occurs").unwrap();
    assert_eq!(apply_edits(&text, &habit.fixes[0].edits).matches("unbounded").count(), 3);
}

#[test]
fn the_limit_on_patterns_can_be_set() {
    let text = specification(&entity("IFCROOF"), &attribute("Name", &value(&pattern(r"\w&#123;50&#125;"))));
    let reports =
        [1, 10].map(|size| findings(&text, &Options { pattern_limit: PatternLimit(size), ..Options::default() }));
    expect![[r#"
        Error invalid-pattern `\w&#123;50&#125;`: the pattern cannot be used: it is over the limit of 1 MB for a compiled pattern; use smaller counts in { }, or raise limits.pattern-mb
        => invalid
        => valid
    "#]].assert_eq(&reports.concat());
}

#[test]
fn degrees_celsius_and_percent() {
    let ranged = |ty: &str, low, high| property(&format!("dataType='IFC{ty}MEASURE'"), &range(low, high));
    check(
        "IFCWALL",
        &[
            &ranged("PLANEANGLE", "0", "35"),
            &ranged("PLANEANGLE", "0", "3.14"),
            &ranged("THERMODYNAMICTEMPERATURE", "18", "24"),
            &ranged("THERMODYNAMICTEMPERATURE", "1", "400"),
            &ranged("NORMALISEDRATIO", "0", "60"),
            &ranged("POSITIVERATIO", "2", "4"),
            &ranged("PLANEANGLE", "0", "4.76").replace("{P}", "{RampSlope}"),
            &ranged("POSITIVERATIO", "3.5", "6").replace("{P}", "{Efficiency}"),
            &ranged("POSITIVERATIO", "85", "100").replace("{P}", "{Efficiency}"),
        ],
        expect![[r#"
            Warning everyday-unit `35`: 35 is read in radians, whatever the model's unit; for 35 degrees write 0.610865238 [fix]
            => valid
            => valid
            Warning everyday-unit `18`: 18 is read in kelvin, whatever the model's unit; for 18 °C write 291.15 [fix]
            => valid
            => valid
            Warning everyday-unit `60`: 60 is read as a ratio, whatever the model's unit; for 60 percent write 0.6 [fix]
            => valid
            => valid
            Warning everyday-unit `4.76`: 4.76 is read in radians, whatever the model's unit; for 4.76 degrees write 0.083077672 [fix]
            => valid
            => valid
            Warning everyday-unit `85`: 85 is read as a ratio, whatever the model's unit; for 85 percent write 0.85 [fix]
            => valid
        "#]],
    );
}

#[test]
fn patterns_that_cannot_mean_what_they_say() {
    check(
        "IFCWALL",
        &[
            &property("dataType='IFCBOOLEAN'", &value(&pattern("true"))),
            &attribute("Name", &value(&pattern("[^(CUBE)].*"))),
            &attribute("Name", &value(&pattern("[^()]*"))),
            &attribute("Name", &value(&pattern("[^(0-9)]+[^a|b]"))),
            &attribute("Name", &value(&pattern("[^TBD|NONE]+"))),
            &format!("<entity><name>{}</name></entity>", pattern("^IFCWALL")),
        ],
        expect![[r#"
            Warning pattern-on-boolean `true`: IFCBOOLEAN holds true or false, and a pattern is for text; use a simple value
            => valid
            Warning pattern-negation `[^(CUBE)].*`: [^(CUBE)] stands for one character that is none of these; to rule out a word, prohibit the facet
            => valid
            => valid
            => valid
            Warning pattern-negation `[^TBD|NONE]+`: [^TBD|NONE] stands for one character that is none of these; to rule out a word, prohibit the facet
            => valid
            Error pattern-anchor `^IFCWALL`: ^ and $ stand for themselves in an XSD pattern, which always matches the whole value; remove them [fix]
            => invalid
        "#]],
    );
}

#[test]
fn suggestions_go_by_meaning_and_a_habit_is_reported_once() {
    let baseless = value("<xs:restriction><xs:minLength value='2'/></xs:restriction>");
    check(
        "IFCWALL",
        &[
            &property("dataType='IFCWEIGHTMEASURE'", ""),
            &property("dataType='IFCLENGTH'", ""),
            &(attribute("Name", &baseless) + &attribute("Tag", &baseless)),
        ],
        expect![[r#"
            Error unknown-data-type `IFCWEIGHTMEASURE`: IFCWEIGHTMEASURE is not a data type of IFC4; did you mean IFCMASSMEASURE? [fix]
            => invalid
            Error unknown-data-type `IFCLENGTH`: IFCLENGTH is not a data type of IFC4; did you mean IFCLENGTHMEASURE? [fix]
            => invalid
            Warning missing-base `xs:restriction`: the restriction has no base; add base="xs:string" (also in 1 other place) [fix]
            => valid
        "#]],
    );
    let roofs = specification(
        "<entity><name>{IFCROOF}</name><predefinedType>{FLAT_ROOF}</predefinedType></entity>",
        "<material/>",
    );
    expect![[r#"
        Warning no-predefined-type `FLAT_ROOF`: IfcRoof has no predefined type in IFC2X3; check its ShapeType
        => valid
    "#]]
    .assert_eq(&findings(&roofs.replace("'IFC4'", "'IFC2X3'"), &Options::default()));
}

#[test]
fn only_real_attributes_have_the_prefixes_xml_and_xsi() {
    let with = |attribute: &str| format!("<material xmlns:i='http://www.w3.org/2001/XMLSchema-instance' {attribute}/>");
    check(
        "IFCWALL",
        &[
            &with("i:cardinality='prohibited'"),
            &with("i:schemalocation='a b'"),
            &with("xml:space='preserve' i:nil='false'"),
        ],
        expect![[r#"
            Error xsd-unknown-attribute `i:cardinality`: <material> has no attribute i:cardinality; did you mean cardinality? [fix]
            => invalid
            Error xsd-unknown-attribute `i:schemalocation`: <material> has no attribute i:schemalocation; did you mean i:schemaLocation? [fix]
            => invalid
            => valid
        "#]],
    );
}

#[test]
fn measures_routes_and_alternatives() {
    let at_least = |number: &str| value(&restriction("double", &format!("<xs:minInclusive value='{number}'/>")));
    let total = |attributes: &str| {
        part_of(
            "relation='IFCRELSPACEBOUNDARY'",
            "IFCSPACE",
            &format!("<total function='sum' {attributes}>{}</total>", at_least("1")),
        )
    };
    check(
        "IFCDOOR",
        &[
            "<measure name='ClearHeight'/>",
            "<measure name='Width'/>",
            "<measure name='Floorarea'/>",
            &format!("<measure name='Length'>{}</measure>", at_least("1200")),
            &format!("<measure name='Height'>{}</measure>", value("{high}")),
            &format!("<route>{}</route>", at_least("1")),
            "<anyOf/>",
            &format!("<anyOf>{}</anyOf>", attribute("Nme", "")),
            &total("measure='OpeningArea'"),
            &total(""),
        ],
        expect![[r#"
            Info extended-ids `measure`: standard IDS tools will reject this file, since it uses measure (line 6)
            Error impossible-facet `ClearHeight`: IfcDoor has no ClearHeight; only an IfcSpace has one
            => invalid
            Info extended-ids `measure`: standard IDS tools will reject this file, since it uses measure (line 6)
            Warning misleading-measure `Width`: Width is the short side from above, which is a door's or window's thickness; use Length, or the attribute OverallWidth [fix]
            => valid
            Info extended-ids `measure`: standard IDS tools will reject this file, since it uses measure (line 6)
            Error xsd-value `Floorarea`: name cannot be "Floorarea"; did you mean FloorArea? [fix]
            => invalid
            Info extended-ids `measure`: standard IDS tools will reject this file, since it uses measure (line 6)
            Warning millimetres `1200`: 1200 means 1200 m, whatever the model's unit; for 1200 mm write 1.2 [fix]
            => valid
            Info extended-ids `measure`: standard IDS tools will reject this file, since it uses measure (line 6)
            Error value-type `high`: "high" does not fit Height; expected a number such as 1.5
            => invalid
            Error empty-facet `route`: a route needs facets that say where it leads, such as an <entity> IFCDOOR
            Info extended-ids `route`: standard IDS tools will reject this file, since it uses route (line 6)
            => invalid
            Error empty-facet `anyOf`: no object meets an empty anyOf; put the alternatives in it
            Info extended-ids `anyOf`: standard IDS tools will reject this file, since it uses anyOf (line 6)
            => invalid
            Info extended-ids `anyOf`: standard IDS tools will reject this file, since it uses anyOf (line 6)
            Error unknown-attribute `Nme`: IfcDoor has no attribute Nme; did you mean Name? [fix]
            => invalid
            Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 6) and total (line 6)
            Error impossible-facet `OpeningArea`: IfcSpace has no OpeningArea; only an IfcDoor, IfcWindow or IfcOpeningElement has one
            => invalid
            Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 6) and total (line 6)
            Error empty-facet `total`: a total needs the attribute measure, or a propertySet and a baseName
            => invalid
        "#]],
    );
}
