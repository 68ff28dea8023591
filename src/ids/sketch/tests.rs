use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::*;
use crate::ifc::Schemas;
use crate::xml::Document;

const LENGTH: Holder = Holder { base: Some("double"), unit: Some("m") };
const UNKNOWN: Holder = Holder { base: None, unit: None };

fn check(holder: Holder, texts: &[&str], expected: Expect) {
    let line = |text: &&str| {
        let understood = shorthand::parse(text, holder).map(|demand| shorthand::show(&demand, holder).unwrap());
        format!("{text}  →  {}\n", understood.unwrap_or_else(|cause| format!("! {cause}")))
    };
    expected.assert_eq(&texts.iter().map(line).collect::<String>());
}

#[test]
fn numbers_are_brought_to_si() {
    let texts = ["900 mm", "0,9", "≤1.2m", "at least 3 ft", "800..1200 mm", "> 1, < 2", "80 cm | 90cm", "1,200 mm"];
    check(
        LENGTH,
        &[&texts[..], &["2 kg", "2 ells", "<=", "<= wide"]].concat(),
        expect![[r#"
            900 mm  →  0.9
            0,9  →  0.9
            ≤1.2m  →  <= 1.2
            at least 3 ft  →  >= 0.9144
            800..1200 mm  →  >= 0.8 and <= 1.2
            > 1, < 2  →  > 1 and < 2
            80 cm | 90cm  →  0.8 | 0.9
            1,200 mm  →  ! 1,200 can be read in two ways; write 1200 or 1.2
            2 kg  →  ! this value is in m, which kg is no unit of
            2 ells  →  ! ells is no unit that is known here; write the number in m
            <=  →  ! a number must follow the sign
            <= wide  →  ! "wide" is no number or date
        "#]],
    );
    let holder = |unit| Holder { base: Some("double"), unit };
    check(
        holder(Some("W/(m²·K)")),
        &["<= 1.2 W/m2K"],
        expect![[r#"
        <= 1.2 W/m2K  →  <= 1.2
    "#]],
    );
    check(
        holder(Some("K")),
        &["20 °C"],
        expect![[r#"
        20 °C  →  293.15
    "#]],
    );
    check(
        holder(None),
        &["10 %", "900 mm"],
        expect![[r#"
        10 %  →  0.1
        900 mm  →  ! this value has no unit; write the number alone, or choose a data type in m
    "#]],
    );
}

#[test]
fn what_can_be_read_in_two_ways_is_refused() {
    let numbers = [">=1,000 mm", "1.000 mm", "1.125 m", ">= 2.500", "1.1250 m", "1.125", "0.900 m", r#">= "1.000""#];
    let units = ["800 mm..1200", "> 800 and < 1200 mm", "800 | 900 mm", "> 0 and < 900 mm", "> 1 and < 2 m"];
    check(
        LENGTH,
        &[&numbers[..], &units].concat(),
        expect![[r#"
        >=1,000 mm  →  ! 1,000 can be read in two ways; write 1000 or 1
        1.000 mm  →  ! 1.000 can be read in two ways; write 1000 or 1
        1.125 m  →  ! 1.125 can be read in two ways; write 1125 or 1.1250
        >= 2.500  →  ! 2.500 can be read in two ways; write 2500 or 2.5
        1.1250 m  →  1.1250
        1.125  →  1.125
        0.900 m  →  0.900
        >= "1.000"  →  >= "1.000"
        800 mm..1200  →  ! 1200 may be in mm or not; write the unit after each number
        > 800 and < 1200 mm  →  ! 800 may be in mm or not; write the unit after each number
        800 | 900 mm  →  ! 800 may be in mm or not; write the unit after each number
        > 0 and < 900 mm  →  > 0 and < 0.9
        > 1 and < 2 m  →  > 1 and < 2
    "#]],
    );
    let lists = ["/A.*/ | /B.*/", "a | /B|C/", "/A/ | b | /C/", "a | >= 60", ">= 60 min", r#"">= 60 min""#];
    check(
        Holder::TEXT,
        &lists,
        expect![[r#"
        /A.*/ | /B.*/  →  /A.*/ | /B.*/
        a | /B|C/  →  ! IDS cannot have a limit or a pattern as one value of a list
        /A/ | b | /C/  →  ! IDS cannot have a limit or a pattern as one value of a list
        a | >= 60  →  ! IDS cannot have a limit or a pattern as one value of a list
        >= 60 min  →  ! this value is text, which has no order; list what is allowed, or put quotes round it
        ">= 60 min"  →  ">= 60 min"
    "#]],
    );
}

#[test]
fn text_stays_text() {
    let texts =
        ["REI 60", "EI30|EI60", "900 mm", "1..2", "/A|B.*/", "<Unnamed>", r#""a|b" | "say ""c""""#, "True", "|"];
    check(
        Holder::TEXT,
        &[&texts[..], &["length <= 5"]].concat(),
        expect![[r#"
        REI 60  →  REI 60
        EI30|EI60  →  EI30 | EI60
        900 mm  →  900 mm
        1..2  →  1..2
        /A|B.*/  →  /A|B.*/
        <Unnamed>  →  <Unnamed>
        "a|b" | "say ""c"""  →  "a|b" | say "c"
        True  →  True
        |  →  ! there is no value
        length <= 5  →  length<= 5
    "#]],
    );
    check(
        UNKNOWN,
        &["WAHR", "Sand", "900 mm", "2 hours", ">= 2026-01-31"],
        expect![[r#"
        WAHR  →  true
        Sand  →  Sand
        900 mm  →  0.9
        2 hours  →  2 hours
        >= 2026-01-31  →  >= 2026-01-31
    "#]],
    );
    check(
        Holder { base: Some("boolean"), unit: None },
        &["Yes", "FALSCH"],
        expect![[r#"
        Yes  →  true
        FALSCH  →  false
    "#]],
    );
}

/// With every character that means something in XML, the shorthand or a table.
pub(crate) fn phrase() -> impl Strategy<Value = Phrase> {
    let pieces =
        ["a", "É", "1", "0,9", " ", "\n", "\t", "|", "\\", "&", "<", "=", "\"", "/", ".", ";", "u{", "}", "mm"];
    let words = ["True", "1.000", "pattern=", "text=", "any=", "length", "#REF!", "_x000D_", "\u{a0}"];
    let piece = prop::sample::select([&pieces[..], &words].concat());
    prop::collection::vec(piece, 0..4).prop_map(|pieces| pieces.concat().as_str().into())
}

fn demand() -> impl Strategy<Value = Demand> {
    let bounds = prop::sample::select(vec![Phrase::from("2"), Phrase::from("1.000")]);
    let limit = (prop::sample::select(Limit::TAGS.map(|(_, limit)| limit).to_vec()), bounds);
    let some = |most| prop::collection::vec(phrase(), 0..most);
    prop_oneof![
        3 => phrase().prop_map(Demand::exactly),
        1 => (some(4), some(3), prop::collection::vec(limit, 0..3))
            .prop_map(|(choices, patterns, limits)| Demand { choices, patterns, limits })
            .prop_filter("empty", |demand| demand.phrases().next().is_some()),
    ]
}

fn facet(is_requirement: bool) -> impl Strategy<Value = FacetSketch> {
    let parts = prop::collection::vec((demand(), any::<bool>()), 3);
    (prop::sample::select(Sort::ALL.to_vec()), parts, phrase(), any::<u8>()).prop_map(
        move |(sort, parts, text, bits)| {
            let parts =
                sort.parts().iter().zip(parts).filter(|((field, _), (_, is_there))| field.is_needed() || *is_there);
            let mut fields: FieldMap = parts.map(|((field, _), (demand, _))| (*field, demand)).collect();
            for (field, _) in sort.attributes(is_requirement).filter(|(field, _)| bits >> (*field as u8 % 8) & 1 == 1) {
                let text = match field {
                    Field::DataType => ["IFCLABEL", "IFCLENGTHMEASURE", "IFCBOOLEAN"][usize::from(bits % 3)].into(),
                    Field::Relation => "IFCRELAGGREGATES".into(),
                    Field::Cardinality => "prohibited".into(),
                    _ => format!("{}x", text.text),
                };
                fields.insert(field, Demand::exactly(text.as_str().into()));
            }
            FacetSketch { sort, origin: Origin::default(), fields }
        },
    )
}

pub(crate) fn sketch() -> impl Strategy<Value = Sketch> {
    let cardinality = prop::sample::select(Cardinality::ALL.to_vec());
    let facets = (prop::collection::vec(facet(false), 1..4), prop::collection::vec(facet(true), 0..4));
    let specification =
        (phrase(), cardinality, facets).prop_map(|(name, cardinality, (mut applicability, requirements))| {
            applicability.sort_by_key(|facet| facet.sort);
            let captions = [(Caption::Name, format!("{}!{0}", name.text).as_str().into())].into();
            let versions = vec![IfcVersion::Ifc4];
            SpecificationSketch { captions, versions, cardinality, applicability, requirements, ..<_>::default() }
        });
    prop::collection::vec(specification, 1..4).prop_map(|specifications| Sketch {
        specifications,
        info: [("title", "T".into())].into(),
        links: Vec::new(),
    })
}

proptest! {
    #![proptest_config(crate::xml::test_config(64))]

    #[test]
    fn what_is_written_reads_back(sketch in sketch()) {
        let document = Document::parse(sketch.write(&Schemas::default()).text.into());
        let mut read = Sketch::read(&document, &crate::ids::analyze(&document, &<_>::default()).ids);
        // Random names are errors to the audit.
        read.specifications.iter_mut().for_each(|specification| specification.flaws.clear());
        prop_assert_eq!(read, sketch);
    }

    #[test]
    fn any_list_on_one_line_can_be_shown(choices in prop::collection::vec(phrase(), 1..4)) {
        let is_on_one_line = choices.iter().all(|choice| !choice.text.contains(char::is_control));
        let demand = Demand { choices, ..Demand::default() };
        for holder in [Holder::TEXT, LENGTH, UNKNOWN] {
            prop_assert_eq!(shorthand::show(&demand, holder).is_some(), is_on_one_line);
        }
    }
}
