use expect_test::{Expect, expect};

use crate::ids::fixture::{entity, file, findings};
use crate::ids::{Options, analyze, upgrade};
use crate::text::apply_edits;
use crate::xml::Document;

fn upgraded(text: &str) -> (String, String) {
    let (document, options) = (Document::parse(text.into()), Options::default());
    let done = upgrade(&document, &analyze(&document, &options), &options).unwrap();
    (apply_edits(text, &done.edits), done.losses.iter().map(|loss| format!("loss: {}\n", loss.value)).collect())
}

/// Shows the specification after the upgrade, the losses, and what the audit then finds.
fn check(requirements: &str, expected: Expect) {
    let (text, losses) = upgraded(&file(&format!(
        "<specification name='A' ifcVersion='IFC4X3' minOccurs='0' maxOccurs='1'>\n\
         <applicability>{}</applicability>\n<requirements>\n{requirements}\n</requirements>\n</specification>",
        entity("IfcDoor")
    )));
    assert_eq!(upgraded(&text), (text.clone(), String::new()));
    let shown = &text[text.find("<specification ").unwrap()..text.find("</specifications>").unwrap()];
    let shown = shown.replace("<simpleValue>", "{").replace("</simpleValue>", "}");
    expected.assert_eq(&(shown + &losses + &findings(&text, &Options::default())));
}

#[test]
fn names_occurrence_and_booleans() {
    check(
        "<!-- stays -->\n\
         <property measure='IfcBoolean' minOccurs='0'><propertySet>{S}</propertySet><name>{A}</name><value>{TRUE}</value></property>\n\
         <property datatype='IfcLabel'><propertySet>{S}</propertySet><name>{B}</name><value>{TRUE}</value></property>\n\
         <property datatype=''><propertySet>{S}</propertySet><name>{C}</name><value>{TRUE}</value></property>\n\
         <classification minOccurs='0' maxOccurs='0'/>\n\
         <material><value><xs:restriction base='xs:string'><xs:pattern value='a'/></xs:restriction>\
         <xs:restriction base='xs:string'><xs:pattern value='b'/></xs:restriction></value></material>",
        expect![[r#"
            <specification name='A' ifcVersion='IFC4X3_ADD2'>
            <applicability minOccurs="0" maxOccurs="unbounded"><entity><name>{IFCDOOR}</name></entity></applicability>
            <requirements>
            <!-- stays -->
            <property dataType='IFCBOOLEAN' cardinality="optional"><propertySet>{S}</propertySet><baseName>{A}</baseName><value>{true}</value></property>
            <property dataType='IFCLABEL'><propertySet>{S}</propertySet><baseName>{B}</baseName><value>{TRUE}</value></property>
            <property><propertySet>{S}</propertySet><baseName>{C}</baseName><value><xs:restriction base="xs:string"><xs:enumeration value="TRUE"/><xs:enumeration value="true"/></xs:restriction></value></property>
            <classification cardinality="prohibited">
              <system>
                <xs:restriction base="xs:string">
                  <xs:pattern value=".*"/>
                </xs:restriction>
              </system>
            </classification>
            <material><value><xs:restriction base='xs:string'><xs:pattern value='a'/><xs:pattern value='b'/></xs:restriction></value></material>
            </requirements>
            </specification>
            Warning missing-data-type `property`: a property with a value needs a dataType, such as IFCLABEL [fix]
            => valid
        "#]],
    );
}

#[test]
fn facets_that_bind_every_space_get_a_part_of_that_says_so() {
    let (space, name) = (entity("IfcSpace"), "<attribute><name>{Name}</name></attribute>");
    check(
        &format!(
            "<partOf relation='IfcRelSpaceBoundary'>{space}{name}</partOf>\n\
             <partOf relation='IFCRELSPACEBOUNDARY'>\n  {space}\n  <partOf relation='IfcRelAggregates'/>\n  \
             <property><propertySet>{{S}}</propertySet><name>{{Flat}}</name></property>\n  \
             <multiObjectProcessing>{{differentPropertyValuesForAnyObject}}</multiObjectProcessing>\n</partOf>"
        ),
        expect![[r#"
            <specification name='A' ifcVersion='IFC4X3_ADD2'>
            <applicability minOccurs="0" maxOccurs="unbounded"><entity><name>{IFCDOOR}</name></entity></applicability>
            <requirements>
            <partOf relation='IFCRELSPACEBOUNDARY'><entity><name>{IFCSPACE}</name></entity><attribute><name>{Name}</name></attribute><multiElementProcessing>allElementsMustComply</multiElementProcessing></partOf>
            <partOf relation='IFCRELSPACEBOUNDARY'>
              <entity><name>{IFCSPACE}</name></entity>
              <property><propertySet>{S}</propertySet><baseName>{Flat}</baseName></property>
              <multiElementProcessing>differentPropertyValuesForAnyElement</multiElementProcessing>
            </partOf>
            <partOf relation="IFCRELSPACEBOUNDARY">
              <entity><name>{IFCSPACE}</name></entity>
              <partOf relation='IFCRELAGGREGATES'>
                <entity>
                  <name>
                    <xs:restriction base="xs:string">
                      <xs:pattern value=".*"/>
                    </xs:restriction>
                  </name>
                </entity>
              </partOf>
              <multiElementProcessing>allElementsMustComply</multiElementProcessing>
            </partOf>
            </requirements>
            </specification>
            Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 7), nested facets (line 7) and multiElementProcessing (line 7)
            => valid
        "#]],
    );
}

#[test]
fn what_cannot_be_kept_is_named() {
    check(
        &format!(
            "<partOf minOccurs='0'><!-- why -->{}</partOf>\n<partOf relation='IFCRELFILLSELEMENT'>{}</partOf>\n\
             <material maxOccurs='many'/>\n<entity minOccurs='0' maxOccurs='0'><name>{{IFCDOOR}}</name></entity>",
            entity("IfcSite"),
            entity("IFCOPENINGELEMENT")
        ),
        expect![[r#"
            <specification name='A' ifcVersion='IFC4X3_ADD2'>
            <applicability minOccurs="0" maxOccurs="unbounded"><entity><name>{IFCDOOR}</name></entity></applicability>
            <requirements>
            <!-- <partOf minOccurs='0'><!- - why - -><entity><name>{IfcSite}</name></entity></partOf> -->
            <partOf relation='IFCRELVOIDSELEMENT IFCRELFILLSELEMENT'><entity><name>{IFCOPENINGELEMENT}</name></entity></partOf>
            <material cardinality="required"/>
            <entity cardinality="prohibited"><name>{IFCDOOR}</name></entity>
            </requirements>
            </specification>
            loss: IDS 1.0 has no optional partOf; it is now a comment and is no longer checked
            loss: IDS 1.0 follows voids and fills together, so this may now reach more objects
            loss: this occurrence was a mistake; the facet is now required, as it was read
            loss: IDS 1.0 cannot prohibit an entity, so this is left as an error; use a prohibited specification
            Error xsd-unknown-attribute `cardinality`: <entity> has no attribute cardinality; here it takes subtypes and instructions
            => invalid
        "#]],
    );
}
