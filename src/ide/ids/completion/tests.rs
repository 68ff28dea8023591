use std::sync::Arc;

use expect_test::{Expect, expect};

use crate::ide::Completion;
use crate::ide::ids::Context;
use crate::ids::fixture::{entity, specification};
use crate::ids::{Options, analyze};
use crate::text::apply_edits;
use crate::xml::Document;

/// The completions at the `|`.
fn completions(marked: &str) -> Vec<Completion> {
    completions_with(marked, &[])
}

pub(super) fn completions_with(marked: &str, models: &[Arc<crate::ifc::Model>]) -> Vec<Completion> {
    let (document, options) = (Document::parse(marked.replace('|', "").into()), Options::default());
    let context = Context { document: &document, analysis: &analyze(&document, &options), options: &options, models };
    super::complete(&context, marked.find('|').unwrap())
}

pub(super) fn on_walls(requirements: &str) -> String {
    specification(&entity("IFCWALL"), requirements)
}

/// The first labels for each requirement on walls, with a `+` on those marked as extended.
pub(super) fn check(requirements: &[&str], expected: Expect) {
    let line = |requirement: &&str| {
        let found = completions(&on_walls(requirement));
        let mark = |item: &Completion| if item.detail.as_deref() == Some(super::EXTENDED) { "+" } else { "" };
        let labels: Vec<_> = found.iter().take(9).map(|item| format!("{}{}", item.label, mark(item))).collect();
        format!("[{}{}]\n", labels.join(", "), if found.len() > 9 { ", ..." } else { "" })
    };
    expected.assert_eq(&requirements.iter().map(line).collect::<String>());
}

fn accepted(marked: &str, label: &str) -> String {
    let item = completions(marked).into_iter().find(|item| item.label == label).unwrap();
    apply_edits(&marked.replace('|', ""), item.extra_edits.iter().chain([&item.edit]))
}

#[track_caller]
pub(super) fn check_edit(requirement: &str, label: &str, expected: &str) {
    assert_eq!(accepted(&on_walls(requirement), label), on_walls(expected));
}

#[test]
fn elements_fit_between_their_siblings() {
    check(
        &[
            "<|",
            "<prop|",
            "<property>|<value>{1}</value></property>",
            "<property><propertySet>{S}</propertySet><baseName>{P}</baseName><|></property>",
            "<material><value><|",
            "<material><value><xs:restriction><xs:|</xs:restriction></value></material>",
            "<partOf><entity><name>{IFCSITE}</name></entity>|</partOf>",
            "<material><value></|",
            "<!-- <| -->",
        ],
        expect![[r#"
            [entity, partOf, classification, attribute, property, material, measure+, route+, anyOf+]
            [entity, partOf, classification, attribute, property, material, measure+, route+, anyOf+]
            [propertySet, baseName]
            [value]
            [simpleValue, xs:restriction, xs:restriction enumeration, xs:restriction pattern, xs:restriction range, xs:restriction length]
            [xs:annotation, xs:enumeration, xs:pattern, xs:minInclusive, xs:maxInclusive, xs:minExclusive, xs:maxExclusive, xs:length, xs:minLength, ...]
            [partOf+, classification+, attribute+, property+, material+, total+, measure+, route+, anyOf+, ...]
            [value]
            []
        "#]],
    );
}

#[test]
fn attributes_and_their_values() {
    check(
        &[
            "<partOf |",
            "<property dataType='IFCLABEL' car|>",
            "<material cardinality='|'/>",
            "<partOf relation=\"|",
            "<partOf relation='IFCRELNESTS' direction='d|'",
            "<partOf><multiElementProcessing>|",
            "<material cardinality=|/>",
        ],
        expect![[r#"
            [relation, cardinality, instructions, direction+, minCount+, maxCount+]
            [uri, cardinality, instructions, rank+, unique+]
            [required, optional, prohibited]
            [IFCRELAGGREGATES, IFCRELASSIGNSTOGROUP, IFCRELCONTAINEDINSPATIALSTRUCTURE, IFCRELNESTS, IFCRELVOIDSELEMENT IFCRELFILLSELEMENT, IFCRELSPACEBOUNDARY+, IFCRELASSIGNSTOACTOR+, IFCRELASSIGNSTOCONTROL+, IFCRELASSIGNSTOGROUPBYFACTOR+, ...]
            [up+, down+, both+]
            [allElementsMustComply+, noElementMayComply+, samePropertyValuesForAllElements+, differentPropertyValuesForAnyElement+, differentElementsForEachProperty+, </multiElementProcessing>]
            []
        "#]],
    );
    let versions = completions(&on_walls("").replace("'IFC4'", "'IFC4 |'"));
    assert_eq!(versions.iter().map(|item| &item.label).collect::<Vec<_>>(), ["IFC2X3", "IFC4X3_ADD2"]);
}

#[test]
fn classes_are_those_that_the_place_can_reach() {
    check(
        &[
            "<entity><name>{|}</name></entity>",
            "<partOf><entity><name><simpleValue>IFCB|",
            "<partOf relation='IFCRELSPACEBOUNDARY'><entity><name>{|}</name></entity></partOf>",
            "<partOf relation='IFCRELASSIGNSTOGROUP'><entity><name><xs:restriction><xs:enumeration value='|",
            "<attribute><name>{HasOpenings}</name><entity><name>{|}</name></entity></attribute>",
            "<attribute><name>{|}</name></attribute>",
        ],
        expect![[r#"
            [IFCWALL]
            [IFCBEAM, IFCBEAMSTANDARDCASE, IFCBOILER, IFCBUILDING, IFCBUILDINGELEMENTPART, IFCBUILDINGELEMENTPROXY, IFCBUILDINGSTOREY, IFCBURNER, IFCBUILDINGSYSTEM, ...]
            [IFCEXTERNALSPATIALELEMENT, IFCSPACE]
            [IFCASSET, IFCBUILDINGSYSTEM, IFCDISTRIBUTIONCIRCUIT, IFCDISTRIBUTIONSYSTEM, IFCGROUP, IFCINVENTORY, IFCSTRUCTURALANALYSISMODEL, IFCSTRUCTURALLOADCASE, IFCSTRUCTURALLOADGROUP, ...]
            [IFCRELVOIDSELEMENT]
            [GlobalId, OwnerHistory, Name, Description, ObjectType, ObjectPlacement, Representation, Tag, PredefinedType, ...]
        "#]],
    );
}

#[test]
fn accepting_leaves_sound_text() {
    let whole = "<classification><system>{}</system></classification>";
    for typed in ["|", "cla|", "<cla|", "<cla|>", "<|>"] {
        check_edit(typed, "classification", whole);
    }
    check_edit("<mat|er></mater>", "material", "<material></material>");
    check_edit("<material |/>", "uri", "<material uri=\"\"/>");
    check_edit("<material u|='x'/>", "uri", "<material uri='x'/>");
    check_edit("<material cardinality='opt|/>", "optional", "<material cardinality='optional'/>");
    check_edit("<material></|", "material", "<material></material>");
    check_edit("<entity><name>{IFC|W}</name></entity>", "IFCWALL", &entity("IFCWALL"));
}

#[test]
fn each_kind_of_restriction_has_a_snippet() {
    let range = "<xs:restriction base=\"xs:double\"><xs:minInclusive value=\"\"/><xs:maxInclusive value=\"\"/></xs:restriction>";
    let material = |value: &str| format!("<material><value>{value}</value></material>");
    check_edit(&material("<|"), "xs:restriction range", &material(range));
}

#[test]
fn a_space_or_a_bracket_opens_only_an_apt_list() {
    let opens = |typed: &str| {
        let trigger = &typed[typed.len() - 1..];
        completions(&on_walls(&format!("{typed}|"))).iter().any(|item| item.suits_trigger(trigger))
    };
    assert!(["<", "<material ", "<material>", "<entity><name><simpleValue>"].into_iter().all(opens));
    assert!(!["  ", "<material/>", "<material></material>"].into_iter().any(opens));
}

#[test]
fn the_prefixes_of_the_file_are_used() {
    let file = |declarations: &str, value: &str| {
        format!(
            "<i:ids xmlns:i='http://standards.buildingsmart.org/IDS'{declarations}><i:specifications><i:specification>\
             <i:applicability><i:material><i:value>{value}</i:value></i:material></i:applicability></i:specification>\
             </i:specifications></i:ids>"
        )
    };
    let declared = |prefix| format!(" xmlns:{prefix}=\"{}\"", crate::xml::XSD_NAMESPACE);
    let restriction = |prefix| format!("<{prefix}:restriction base=\"{prefix}:string\"></{prefix}:restriction>");
    assert_eq!(accepted(&file("", "<i:s|"), "i:simpleValue"), file("", "<i:simpleValue></i:simpleValue>"));
    assert_eq!(accepted(&file(&declared("x"), "|"), "x:restriction"), file(&declared("x"), &restriction("x")));
    assert_eq!(accepted(&file("", "|"), "xs:restriction"), file(&declared("xs"), &restriction("xs")));
}

#[test]
fn an_empty_file_gets_a_whole_skeleton() {
    expect![[r#"
        <ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">
          <info><title>$1</title></info>
          <specifications>
            <specification name="$2" ifcVersion="IFC4">
              <applicability maxOccurs="unbounded">
                <entity>
                  <name><simpleValue>$3</simpleValue></name>
                </entity>
              </applicability>
              <requirements>
                $4
              </requirements>
            </specification>
          </specifications>
        </ids>"#]]
    .assert_eq(&completions("|")[0].snippet.as_ref().unwrap().replace('\t', "  "));
}

#[test]
fn every_edit_touches_the_cursor_however_little_is_typed() {
    let text = on_walls("<partOf relation='IFCRELNESTS' instructions='ü'><!-- c --><entity a/></partOf>");
    for offset in (0..text.len()).filter(|&offset| text.is_char_boundary(offset)) {
        for rest in ["", &text[offset..]] {
            let marked = format!("{}|{rest}", &text[..offset]);
            assert!(completions(&marked).iter().all(|item| item.edit.span.touches(offset)), "{marked}");
        }
    }
}

#[test]
fn measures_routes_and_alternatives_complete_as_other_facets_do() {
    check(
        &[
            "<measure name='|'/>",
            "<measure name='Height'><|</measure>",
            "<route><|</route>",
            "<route><entity><name>{IFCDOO|}</name></entity></route>",
            "<route><entity><name>{IFCDOOR}</name></entity><attribute><name>{Overall|}</name></attribute></route>",
            "<anyOf><property><propertySet>{Pset_WallCommon}</propertySet><baseName>{|}</baseName></property></anyOf>",
            "<attribute |/>",
        ],
        expect![[r#"
            [FloorArea+, Volume+, Height+, Width+, Length+]
            [value+]
            [entity+, partOf+, classification+, attribute+, property+, material+, measure+, route+, anyOf+, ...]
            [IFCDOOR, IFCDOORSTANDARDCASE, IFCACTUATOR, IFCAIRTERMINAL, IFCAIRTERMINALBOX, IFCAIRTOAIRHEATRECOVERY, IFCALARM, IFCAUDIOVISUALAPPLIANCE, IFCBEAM, ...]
            [OverallHeight, OverallWidth, GlobalId, OwnerHistory, Name, Description, ObjectType, ObjectPlacement, Representation, ...]
            [Reference, Status, AcousticRating, FireRating, Combustible, SurfaceSpreadOfFlame, ThermalTransmittance, IsExternal, LoadBearing, ...]
            [cardinality, instructions, rank+, unique+]
        "#]],
    );
}
