use std::sync::Arc;

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::sample::Index;

use super::fixture::{analyze_specification, entity, file, findings, specification};
use super::*;
use crate::xml::{Document, Xsd};

fn walls() -> String {
    specification(&entity("IFCWALL"), "<material/>")
}

/// Reports on a sound file after each replacement.
fn check(replacements: &[(&str, &str)], expected: Expect) {
    let reports = replacements.iter().map(|(old, new)| findings(&walls().replace(old, new), &Options::default()));
    expected.assert_eq(&reports.collect::<String>());
}

#[test]
fn faults_that_leave_the_meaning_alone_keep_a_specification_valid() {
    check(
        &[
            ("title>", "titel>"),
            ("'IFC4'", "'IFC4 IFC5'"),
            ("name='Test' ", ""),
            ("xmlns='http://standards.buildingsmart.org/IDS'", ""),
            ("<entity>", "<material/><entity>"),
            ("<requirements>", "<description>Why</description><requirements>"),
        ],
        expect![[r#"
            Error xsd-unknown-element `titel`: <titel> is not allowed in <info>; did you mean <title>? [fix]
            => valid
            Error xsd-value `IFC5`: ifcVersion cannot be "IFC5"; did you mean IFC4? [fix]
            => valid
            Error xsd-missing-attribute `specification`: <specification> needs the attribute name [fix]
            => valid
            Error xsd-namespace `ids`: <ids> is in no namespace; it belongs in the namespace http://standards.buildingsmart.org/IDS [fix]
            => valid
            Error xsd-order `entity`: <entity> must come before <material> [fix]
            => valid
            Error xsd-unknown-element `description`: <description> is not allowed in <specification>; expected <applicability> or <requirements>
            => valid
        "#]],
    );
}

#[test]
fn other_faults_make_it_invalid_or_the_file_unusable() {
    check(
        &[
            ("requirements>", "requirments>"),
            ("<material/>", "<colour/>"),
            ("<material/>", "<material cardinality='maybe'/>"),
            ("<material/>", "<material><value>Oak</value></material>"),
            ("<material/>", "<classification/>"),
            ("WALL</simpleValue></name></entity>", "WA"),
            ("ids", "html"),
        ],
        expect![[r#"
            Error xsd-unknown-element `requirments`: <requirments> is not allowed in <specification>; did you mean <requirements>? [fix]
            => invalid
            Error xsd-unknown-element `colour`: <colour> is not allowed in <requirements>; expected <entity>, <partOf>, <classification>, <attribute>, <property>, <material>, <measure>, <route> or <anyOf>
            => invalid
            Error xsd-value `maybe`: cardinality cannot be "maybe"; expected "required", "optional" or "prohibited"
            => invalid
            Error xsd-text `Oak`: <value> cannot hold text; put it in <simpleValue> [fix]
            => invalid
            Error xsd-missing-element `classification`: <classification> needs <system>
            => invalid
            Error xml-syntax `simpleValue`: <simpleValue> is not closed; add </simpleValue> [partial fix]
            => unusable
            Error xsd-unknown-element `html`: <html> is not allowed as the root; expected <ids>
            => unusable
        "#]],
    );
}

#[test]
fn links_are_read_with_their_places() {
    let text = format!("<?ids-lsp model=\"a &amp; b.ifc\"?>\n<?ids-lsp model='c.ifc'?>{}", walls());
    let links = analyze_text(&text).ids.links;
    let links: Vec<_> = links.iter().map(|link| (link.value.as_str(), &text[link.span.range()])).collect();
    assert_eq!(links, [("a & b.ifc", "a &amp; b.ifc"), ("c.ifc", "c.ifc")]);
}

#[test]
fn a_fingerprint_follows_content_and_not_place() {
    let fingerprint = |text: &str| analyze_text(text).ids.specifications[0].fingerprint;
    assert_eq!(fingerprint(&walls()), fingerprint(&walls().replace("<info>", "\n<info>")));
    assert_ne!(fingerprint(&walls()), fingerprint(&walls().replace("IFCWALL", "IFCSLAB")));
}

const DRAFT: &str = "<specification name='Old' ifcVersion='IFC4X3' minOccurs='0' maxOccurs='unbounded'>
    <applicability><entity><name>{IfcWall}</name></entity>
      <partOf relation='IFCRELSPACEBOUNDARY'><entity><name>{IFCSPACE}</name></entity>
        <property datatype='IfcLabel'><propertySet>{S}</propertySet><name>{Unit}</name></property>
        <multiObjectProcessing>{samePropertyValuesForAllObjects}</multiObjectProcessing>
        <attribute><name>{Name}</name></attribute></partOf></applicability>
    <requirements><partOf relation='IfcRelVoidsElement' minOccurs='0' maxOccurs='0'/>
      <property measure='IfcLabel' minOccurs='0' maxOccurs='1'><propertySet>{S}</propertySet><name>{P}</name></property>
    </requirements></specification>";

#[test]
fn a_draft_is_known_by_its_content_and_gets_one_warning() {
    expect![[r#"
        Warning older-ids `ids`: this file is IDS 0.9.6 or older; it is checked as it is, and `ids-lsp upgrade` makes it 1.0
        Info extended-ids `IFCRELSPACEBOUNDARY`: standard IDS tools will reject this file, since it uses IFCRELSPACEBOUNDARY (line 6), nested facets (line 7) and multiObjectProcessing (line 8)
        => valid
    "#]].assert_eq(&findings(&file(DRAFT), &Options::default()));
    let old = &analyze_text(&file(DRAFT)).ids.specifications[0];
    let cardinalities = [old.cardinality, old.requirements[0].cardinality, old.requirements[1].cardinality];
    assert_eq!(cardinalities, [Cardinality::Optional, Cardinality::Prohibited, Cardinality::Optional]);
    let FacetKind::PartOf(boundary) = &old.applicability[1].kind else { panic!() };
    assert!(matches!(boundary.quantifier, Quantifier::Same { single_object_holds: true }));
    assert_eq!((boundary.nested.len(), boundary.for_every.len(), boundary.direction), (1, 1, Direction::Both));
    assert!(matches!(&old.requirements[0].kind, FacetKind::PartOf(PartOf { relation: Relation::Voids, .. })));
}

#[test]
fn a_drafts_booleans_are_read_in_upper_case() {
    let text = file(&DRAFT.replace("IfcLabel", "IfcBoolean").replace("{P}</name>", "{P}</name><value>{TRUE}</value>"));
    let analysis = analyze_text(&text);
    assert!(!analysis.diagnostics.iter().any(|found| found.is_error()));
    let FacetKind::Property(property) = &analysis.ids.specifications[0].requirements[1].kind else { panic!() };
    assert_eq!(wording::constraint(property.value.as_ref().unwrap()), r#""TRUE" or "true""#);
}

#[test]
fn content_counts_for_more_than_the_schema_location() {
    let dialect = |text: &str, version: &str| {
        let xsi = "http://www.w3.org/2001/XMLSchema-instance";
        let location = format!("<ids xmlns:i='{xsi}' i:schemaLocation='x /IDS/{version}/ids.xsd' ");
        analyze_text(&text.replace("<ids ", &location)).dialect
    };
    let with_version = |version| walls().replace("IFC4", version);
    assert_eq!(dialect(&file(DRAFT), "1.0"), Dialect::Draft);
    assert_eq!(dialect(&walls(), "0.9.7"), Dialect::Candidate);
    assert_eq!(dialect(&with_version("IFC4X3"), "other"), Dialect::Candidate);
    assert_eq!(dialect(&with_version("IFC4X3"), "1.0"), Dialect::Current);
    assert_eq!(dialect(&with_version("IFC4X3_ADD2"), "0.9.6"), Dialect::Current);
}

#[test]
fn counts_have_their_defaults() {
    let counts = |attributes: &str| {
        let analysis = analyze_specification(&format!("<partOf {attributes}>{}</partOf>", entity("IFCSITE")), "");
        match &analysis.ids.specifications[0].applicability[0].kind {
            FacetKind::PartOf(PartOf { quantifier: Quantifier::Count { min, max, .. }, .. }) => (*min, *max),
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(["", "maxCount='2'", "minCount='3'"].map(counts), [(1, None), (0, Some(2)), (3, None)]);
}

#[test]
fn the_standard_xsd_rejects_the_extension() {
    let text = specification(&format!("<partOf minCount='2'>{}<material/></partOf>", entity("IFCSITE")), "");
    let codes: Vec<_> = standard_xsd().validate(&Document::parse(text.into())).iter().map(|found| found.code).collect();
    assert_eq!(codes, ["xsd-unknown-attribute", "xsd-unknown-element"]);
}

#[test]
fn what_only_the_projects_xsd_knows_cannot_pass() {
    let own = include_str!("../../schemas/ids-1.0.xsd")
        .replace(r#"<xs:element name="material" type="materialRequirement"/>"#, r#"<xs:element name="colour"/>"#)
        .replace(r#"name="milestone""#, r#"name="client""#);
    let options = Options { xsd: Some(Arc::new(Xsd::compile(&own).unwrap())), ..Options::default() };
    let texts = [
        walls().replace("<material/>", "").replace("</info>", "<client>Us</client></info>"),
        walls().replace("<material/>", "<colour/>"),
        walls(),
    ];
    expect![[r#"
        => valid
        Error unsupported-extension `colour`: the project's XSD allows this, but it cannot be checked: <colour> is not allowed in <requirements>; expected <entity>, <partOf>, <classification>, <attribute>, <property>, <material>, <measure>, <route> or <anyOf>
        => invalid
        Error xsd-unknown-element `material`: <material> is not allowed in <requirements>; expected <entity>, <partOf>, <classification>, <attribute>, <property> or <colour>
        => invalid
    "#]].assert_eq(&texts.map(|text| findings(&text, &options)).concat());
}

const PIECES: &[&str] = &[
    "",
    "<",
    ">",
    "'",
    "ü",
    "&",
    "\r\n\t",
    " minOccurs='0'",
    "<xs:restriction>",
    "<xs:pattern value='('/>",
    "<entity>",
    "</name>",
    "<partOf/>",
    "<total/>",
    " minCount='x'",
    " ifcVersion=' ü'",
    "<multiElementProcessing>noElementMayComply</multiElementProcessing>",
];

/// Specifications whose findings bear on each other, and whose fixes follow the layout.
fn untidy() -> String {
    let one = specification(
        &entity("IFCWALL"),
        "<property>\n <propertySet>{Pset_*}</propertySet><baseName>{ a}</baseName>\
        </property><partOf minCount='2'><entity><name>{IfcSpce}</name></entity></partOf><colour/>",
    );
    let one = &one[one.find("<specification ").unwrap()..one.find("</specifications>").unwrap()];
    file(&one.replace("name='Test'", "name='Test' identifier='1'").repeat(3))
}

proptest! {
    #![proptest_config(crate::xml::test_config(400))]

    #[test]
    fn an_analysis_after_edits_equals_a_fresh_one(
        edits in prop::collection::vec((any::<Index>(), 0..4usize, prop::sample::select(PIECES), any::<bool>()), 1..5),
    ) {
        let (mut text, mut analyzer, options) = (untidy(), Analyzer::default(), Options::default());
        analyzer.analyze(&Document::parse(text.as_str().into()), &options);
        for (place, length, piece, is_kept) in edits {
            let (mut edited, at) = (text.clone(), place.index(text.len()));
            edited.replace_range(text.floor_char_boundary(at)..text.floor_char_boundary(at + length), piece);
            let document = Document::parse(edited.as_str().into());
            prop_assert_eq!(analyzer.analyze(&document, &options).diagnostics, analyze(&document, &options).diagnostics);
            text = if is_kept { edited } else { text };
        }
    }

    #[test]
    fn findings_and_fixes_stay_inside_any_damaged_text(
        edits in prop::collection::vec((0..DRAFT.len() + 400, 0..12usize, prop::sample::select(PIECES)), 1..4),
    ) {
        let mut text = file(DRAFT);
        for (at, length, piece) in edits {
            text.replace_range(text.floor_char_boundary(at)..text.floor_char_boundary(at + length), piece);
        }
        let analysis = analyze_text(&text);
        let mut spans = analysis.diagnostics.iter().flat_map(crate::text::Diagnostic::spans);
        prop_assert!(spans.all(|span| text.get(span.range()).is_some()));
        prop_assert!(!analysis.unusable || analysis.diagnostics.iter().any(|found| found.is_error()));
    }
}

#[test]
fn the_cause_of_a_malformed_file_is_its_syntax_error() {
    let analysis = analyze_text(&walls().replace("name='Test'", "Name='Test'").replace("</requirements>", ""));
    assert_eq!(analysis.cause().map(|cause| cause.code), Some("xml-syntax"));
}

#[test]
fn a_bare_schema_location_gets_its_prefix() {
    let text = walls().replace("<ids ", &format!("<ids schemaLocation='{}' ", dialect::SCHEMA_LOCATION));
    let fix = &analyze_text(&text).diagnostics[0].fixes[0];
    let mended = analyze_text(&crate::text::apply_edits(&text, &fix.edits));
    assert!(fix.safe && !mended.diagnostics.iter().any(|found| found.is_error()));
}
