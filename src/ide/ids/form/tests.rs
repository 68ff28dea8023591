use std::cell::RefCell;
use std::collections::BTreeSet;

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::*;
use crate::ids::{Options, analyze};
use crate::text::{LineIndex, Span, apply_edits};
use crate::xml::Document;

const HOUSE: &str = include_str!("../../../../examples/house.ids");
const PERMIT: &str = include_str!("../../../../examples/school/permit.ids");

fn with<T>(text: &str, work: impl FnOnce(Context<'_>, &[Marker]) -> T) -> T {
    let (document, options) = (Document::parse(text.into()), Options::default());
    let analysis = analyze(&document, &options);
    let markers: Vec<Marker> = analysis.diagnostics.iter().cloned().map(Marker::from).collect();
    work(Context { document: &document, analysis: &analysis, options: &options, models: &[] }, &markers)
}

fn edited(text: &str, intent: &Value) -> Result<String, String> {
    let intent = serde_json::from_value(intent.clone()).unwrap();
    with(text, |context, markers| edits(context, markers, &intent)).map(|edits| apply_edits(text, &edits))
}

fn shown(text: &str, chosen: usize) -> Value {
    with(text, |context, markers| json!(display(context, &LineIndex::new(text.into()), markers, &[], chosen)))
}

fn set(specification: usize, facet: Value, key: &str, text: &str) -> Value {
    json!({"do": "set", "item": {"specification": specification, "facet": facet}, "key": key, "text": text})
}

/// Shows the lines that the intents write.
fn check(text: &str, intents: &[Value], expected: Expect) {
    let result = intents.iter().try_fold(text.to_owned(), |text, intent| edited(&text, intent));
    let written = |result: String| Edit::between(text, &result).text.trim_start().replace("\n    ", "\n");
    expected.assert_eq(&result.map_or_else(|refusal| refusal, written));
}

#[test]
fn outer_walls_get_a_u_value_in_plain_words() {
    let add = |side| json!({"do": "addFacet", "specification": 4, "side": side, "sort": "property"});
    let intents = [
        json!({"do": "addSpecification"}),
        set(4, json!(null), "name", "Outer walls & their <U>"),
        set(4, json!(["applicability", 0]), "name", "walls"),
        add("applicability"),
        set(4, json!(["applicability", 1]), "name", "IsExternal"),
        set(4, json!(["applicability", 1]), "value", "yes"),
        add("requirements"),
        set(4, json!(["requirements", 0]), "name", "ThermalTransmittance"),
        set(4, json!(["requirements", 0]), "value", "at most 1,2"),
    ];
    check(
        HOUSE,
        &intents,
        expect![[r#"
                <specification name="Outer walls &amp; their &lt;U&gt;" ifcVersion="IFC4">
                  <applicability minOccurs="1" maxOccurs="unbounded">
                    <entity>
                      <name><simpleValue>IFCWALL</simpleValue></name>
                    </entity>
                    <property dataType="IFCBOOLEAN">
                      <propertySet><simpleValue>Pset_WallCommon</simpleValue></propertySet>
                      <baseName><simpleValue>IsExternal</simpleValue></baseName>
                      <value><simpleValue>true</simpleValue></value>
                    </property>
                  </applicability>
                  <requirements>
                    <property dataType="IFCTHERMALTRANSMITTANCEMEASURE">
                      <propertySet><simpleValue>Pset_WallCommon</simpleValue></propertySet>
                      <baseName><simpleValue>ThermalTransmittance</simpleValue></baseName>
                      <value>
                        <xs:restriction base="xs:double">
                          <xs:maxInclusive value="1.2"/>
                        </xs:restriction>
                      </value>
                    </property>
                  </requirements>
                </specification>
        "#]],
    );
}

#[test]
fn what_would_break_the_file_is_refused() {
    check(
        HOUSE,
        &[set(0, json!(["requirements", 0]), "dataType", "a label")],
        expect![[r#"dataType cannot be "A LABEL"; expected a name in upper case"#]],
    );
    check(
        HOUSE,
        &[set(1, json!(["requirements", 0]), "value", ">= 2 kg")],
        expect!["this value is in m, which kg is no unit of"],
    );
    check(
        &HOUSE.replacen("</name>", "", 1),
        &[json!({"do": "addSpecification"})],
        expect!["the text has a mistake that must be mended there"],
    );
}

#[test]
fn a_field_shows_its_problem_and_takes_its_fix() {
    let wrong = HOUSE.replace("OverallWidth", "OveralWidth");
    let field = &shown(&wrong, 1)["chosen"]["requirements"][0]["fields"][1];
    assert_eq!(
        (&field["label"], &field["problems"][0]["fixes"]),
        (&json!("Attribute"), &json!(["Change to OverallWidth"]))
    );
    let fix = json!({"do": "fix", "specification": 1, "problem": field["problems"][0]["index"], "fix": 0});
    assert_eq!(edited(&wrong, &fix).unwrap(), HOUSE);
}

#[test]
fn what_only_the_text_can_show_has_words_and_no_fields() {
    let row = &shown(PERMIT, 0)["chosen"]["requirements"][0];
    assert!(row["fields"].is_null() && row["words"].as_str().unwrap().contains("route"), "{row}");
}

#[test]
fn a_field_offers_choices_and_says_how_it_reads() {
    let offer = |specification, facet: Value, key, text| {
        let item = serde_json::from_value(json!({"specification": specification, "facet": facet})).unwrap();
        let offer = json!(with(HOUSE, |context, _| choices(context, item, FieldKey::Shared(key), text)).unwrap());
        format!("{} {} {}\n", offer["choices"][0]["text"], offer["understood"], offer["refusal"])
    };
    let offers = [
        offer(0, json!(["applicability", 0]), Field::Name, "IFCWALL | room"),
        offer(0, json!(["requirements", 0]), Field::Name, "u-value"),
        offer(0, json!(["requirements", 0]), Field::DataType, "length"),
        offer(1, json!(["requirements", 0]), Field::Value, "800..1200 mm"),
        offer(1, json!(["requirements", 0]), Field::Value, ">="),
    ];
    expect![[r#"
        "IFCWALL | IFCSPACE" "\"IFCWALL\" or \"IFCSPACE\"" null
        "ThermalTransmittance" "\"u-value\"" null
        "IFCLENGTHMEASURE" "\"LENGTH\"" null
        null "at least 0.8 and at most 1.2 m" null
        null null "a number must follow the sign"
    "#]]
    .assert_eq(&offers.concat());
}

fn intent() -> impl Strategy<Value = Value> {
    let select = |words: &'static str| prop::sample::select(Vec::from_iter(words.split(',')));
    let keys = select(
        "name,name,value,value,set,system,predefinedType,dataType,cardinality,instructions,uri,ifcVersion,identifier",
    );
    let texts = prop_oneof![
        select("door,FireRating,<= 900 mm,a | b,/A.*/,prohibited,IFCLABEL,IFC2X3,,]]>,-->").prop_map(String::from),
        crate::ids::sketch::tests::phrase().prop_map(|phrase| phrase.text),
    ];
    let actions = select("set,set,set,set,addSpecification,addFacet,addFacet,copy,delete,move,fix");
    let sorts = prop::sample::select(Sort::ALL.to_vec());
    (actions, 0..3_usize, select("applicability,requirements"), 0..4_usize, sorts, keys, texts, any::<bool>()).prop_map(
        |(action, specification, side, at, sort, key, text, up)| {
            let item = json!({"specification": specification, "facet": (at < 3).then_some((side, at / 2))});
            json!({"do": action, "item": item, "specification": specification, "after": specification, "side": side,
                "sort": sort, "key": key, "text": text, "up": up, "problem": 0, "fix": 0})
        },
    )
}

/// The element that an intent may change, with the blanks before it. A move changes the list that it is in.
fn own_span(context: Context<'_>, intent: &Intent) -> Span {
    let (item, is_list) = match *intent {
        Intent::Set { item, .. } | Intent::Copy { item } | Intent::Delete { item } => (item, false),
        Intent::Move { item, .. } => (item, true),
        Intent::AddSpecification { after } => (Item { specification: after.unwrap(), facet: None }, false),
        Intent::AddFacet { specification, .. } | Intent::Fix { specification, .. } => {
            (Item { specification, facet: None }, false)
        }
    };
    let element = item.element(context).unwrap();
    if is_list { element.parent().unwrap() } else { element }.remove().span
}

#[test]
fn an_edit_changes_only_its_own_element_and_leaves_the_file_valid() {
    let commented = HOUSE
        .replace("<specification ", "<!-- a --><specification ")
        .replace("<requirements>", "<requirements><!-- b -->");
    let misspelt = commented.replace("IFCWALL", "IfcWall").replace("IFCDOOR", "IfcDoor");
    let layouts = [misspelt, commented.replace('\n', "\r\n"), commented.replace("\n  ", ""), PERMIT.into()];
    let done = RefCell::new(BTreeSet::new());
    let cases = (0..layouts.len(), prop::collection::vec(intent(), 1..10));
    let outcome = TestRunner::new(crate::xml::test_config(80)).run(&cases, |(layout, intents)| {
        let mut text = layouts[layout].clone();
        for intent in &intents {
            let Ok(result) = edited(&text, intent) else { continue };
            let span = with(&text, |context, _| own_span(context, &serde_json::from_value(intent.clone()).unwrap()));
            prop_assert!(result.starts_with(&text[..span.start]) && result.ends_with(&text[span.end..]), "{intent}");
            let document = Document::parse(result.as_str().into());
            prop_assert!(document.is_well_formed(), "{intent}");
            prop_assert_eq!(Dialect::Current.xsd().validate(&document), [], "{}", intent);
            prop_assert!(intent["do"] == "delete" || result.matches("<!--").count() >= text.matches("<!--").count());
            prop_assert!(layout != 1 || !result.replace("\r\n", "").contains(['\r', '\n']));
            done.borrow_mut().extend(intent["do"].as_str().filter(|_| result != text).map(String::from));
            text = result;
        }
        Ok(())
    });
    outcome.unwrap();
    // Refusals alone would meet all of the above.
    assert_eq!(Vec::from_iter(done.take()), ["addFacet", "addSpecification", "copy", "delete", "fix", "move", "set"]);
}
