//! Values whose meaning takes more than their text: dates, bounds, units and look-alikes.

use expect_test::expect;

use super::*;

/// A wall for each property, with the ids 1, 2, and so on.
fn walls_with(properties: &[String]) -> Model {
    let wall = |(id, property): (u64, &String)| format!("#{id}=IFCWALL();{}", set(id * 100, id, "S", &[property]));
    model("IFC4", &(1..).zip(properties).map(wall).collect::<String>())
}

#[test]
fn dates_and_durations_in_an_enumeration_are_compared_by_value() {
    let values = ["IFCDURATION('PT60M')", "IFCDURATION('PT1H')", "IFCDURATION('PT2H')", "IFCDURATION('1h')"];
    let model = walls_with(&values.map(|value| single("P", value)));
    let as_text = property("", "S", "P", "enumeration=PT1H");
    let by_value = as_text.replace("<xs:restriction>", "<xs:restriction base='xs:duration'>");
    check(
        &model,
        "IFCWALL",
        &[&by_value, &property("", "S", "P", "PT1H")],
        expect![[r#"
        pass [1, 2]
          #3 property-value: P in S is "PT2H"; expected "PT1H"
          #4 unreadable: cannot be checked, because on line 5 IfcPropertySingleValue #402 has an IfcDuration in NominalValue that is not in the form of ISO 8601, or is no real date or time [402]
        pass [2]
          #1 property-value: P in S is "PT60M"; expected "PT1H"
          #3 property-value: P in S is "PT2H"; expected "PT1H"
          #4 property-value: P in S is "1h"; expected "PT1H"
    "#]],
    );
}

#[test]
fn a_bounded_value_needs_only_the_bound_that_is_asked_about() {
    let bounds = ["$,IFCREAL(25.)", "IFCREAL(25.),$", "IFCREAL(25.),IFCREAL(22.)"];
    let model = walls_with(&bounds.map(|bounds| format!("BOUNDEDVALUE('P',$,{bounds})")));
    let passing = |range| passing(&model, "IFCWALL", &property("", "S", "P", range));
    assert_eq!(passing("minInclusive=20"), [1, 3]);
    assert_eq!(passing("maxInclusive=30"), [2, 3]);
    assert_eq!(passing("minInclusive=20 maxInclusive=30"), [3]);
}

#[test]
fn the_word_for_infinity_is_in_no_range() {
    let model = walls_with(&["IFCLABEL('INF')", "IFCLABEL('7')"].map(|value| single("P", value)));
    assert_eq!(passing(&model, "IFCWALL", &property("", "S", "P", "minInclusive=5")), [2]);
}

#[test]
fn map_coordinates_are_in_the_unit_of_the_map() {
    let model = model(
        "IFC4",
        "#1=IFCPROJECT($,$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#5=IFCPROJECTEDCRS('a',$,$,$,$,$,#4);#6=IFCPROJECTEDCRS('b');
        #7=IFCMAPCONVERSION($,#5,500.,0.,0.);#8=IFCMAPCONVERSION($,#6,500000.,0.,0.);#9=IFCMAPCONVERSION($,#6,500.,0.,0.);",
    );
    assert_eq!(passing(&model, "IFCMAPCONVERSION", &attribute("", "Eastings", "500")), [7, 8]);
}

#[test]
fn fahrenheit_is_known_in_each_way_that_it_is_written() {
    let kelvin = |name: &str, factor: &str, base: &str, offset: &str| {
        let model = model(
            "IFC4",
            &format!(
                "#1=IFCWALL();{}#2=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'{name}',#3,{offset});
                #3=IFCMEASUREWITHUNIT(IFCREAL({factor}),#4);#4=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.{base}.);",
                set(10, 1, "S", &["SINGLEVALUE('P',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(68.),#2)"])
            ),
        );
        ["293.15", "37.777778"]
            .into_iter()
            .find(|value| passing(&model, "IFCWALL", &property("", "S", "P", value)) == [1])
    };
    assert_eq!(kelvin("Fahrenheit", "1.8", "KELVIN", "-459.67"), Some("293.15"));
    assert_eq!(kelvin("Grad", "0.5556", "KELVIN", "255.37"), Some("293.15"));
    assert_eq!(kelvin("Grad", "0.55555", "DEGREE_CELSIUS", "-32."), Some("293.15"));
    assert_eq!(kelvin("DEGREE FAHRENHEIT", "0.5556", "KELVIN", "$"), Some("293.15"));
    assert_eq!(kelvin("Rankine", "1.8", "KELVIN", "0."), Some("37.777778"));
    assert_eq!(kelvin("Fahrenheit", "1.", "KELVIN", "0."), None);
}

#[test]
fn a_reason_shows_how_look_alikes_differ() {
    let model = walls_with(&[r"IFCLABEL('EI\X\A030')", "IFCLABEL('EI 60')"].map(|value| single("P", value)));
    check(
        &model,
        "IFCWALL",
        &[&property("", "S", "P", "EI 30")],
        expect![[r#"
            pass []
              #1 property-value: P in S is "EI 30"; expected "EI 30"; character 3 is U+00A0 (a no-break space) in the model and U+0020 (a space) in the rule
              #2 property-value: P in S is "EI 60"; expected "EI 30"
        "#]],
    );
}

#[test]
fn a_reason_lists_few_related_objects_and_counts_the_others() {
    let walls: String = (1..=100).map(|id| format!("#{id}=IFCWALL();")).collect();
    let members = (1..=100).map(|id| format!("#{id}")).collect::<Vec<_>>().join(",");
    let model = model("IFC4", &format!("{walls}#200=IFCBUILDING();#201=IFCRELAGGREGATES($,$,$,$,#200,({members}));"));
    let named_sibling = part_of("direction='down'", "IFCWALL", &attribute("", "Name", ""));
    let specification = read(&fixture::specification(&entity("IFCWALL"), &part_of("", "IFCBUILDING", &named_sibling)));
    let failures = outcome(&model, &specification).failures;
    let reason = Explainer::new(&model, &specification).reasons(&failures[0]).remove(0);
    assert_eq!((failures.len(), reason.related.len(), reason.unlisted), (100, 32, 69));
}
