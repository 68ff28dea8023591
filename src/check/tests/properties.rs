//! The property facet, with values, units and inheritance.

use expect_test::expect;

use super::*;

const MILLIMETRES: &str = "#90=IFCPROJECT($,$,$,$,$,$,$,$,#91);#91=IFCUNITASSIGNMENT((#92));
    #92=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);";

/// Walls from `#1` on, each with a set `S` that holds one of the properties.
fn walls(properties: &[&str]) -> Model {
    let wall = |(id, property): (u64, &&str)| format!("#{id}=IFCWALL();{}", set(id * 100, id, "S", &[property]));
    model("IFC4", &((1..).zip(properties).map(wall).collect::<String>() + MILLIMETRES))
}

fn walls_with(values: &[&str]) -> Model {
    let properties: Vec<_> = values.iter().map(|value| single("P", value)).collect();
    walls(&properties.iter().map(String::as_str).collect::<Vec<_>>())
}

fn with_value(model: &Model, value: &str) -> Vec<u64> {
    passing(model, "IFCWALL", &property("", "S", "P", value))
}

#[test]
fn a_reason_names_the_property_its_set_and_both_values() {
    let model = walls(&[
        &single("P", "IFCLABEL('A')"),
        &single("P", "IFCLABEL('a')"),
        &single("P", "IFCTEXT('A')"),
        &single("P", "IFCLABEL('')"),
        &single("Q", "IFCLABEL('A')"),
        "REFERENCEVALUE('P',$,$,#90)",
    ]);
    let requirements = [&*property("dataType='IFCLABEL'", "S", "P", "A"), &property(PROHIBITED, "S", "P", "")];
    check(
        &model,
        "IFCWALL",
        &requirements,
        expect![[r#"
        pass [1]
          #2 property-value: P in S is "a"; expected "A"
          #3 property-data-type: P in S is an IFCTEXT; expected IFCLABEL
          #4 property-empty: P in S is empty; expected "A"
          #5 property-missing: S has no P; expected "A"
          #6 property-unsupported: P in S is an IfcPropertyReferenceValue, which IDS cannot check
        pass [4, 5, 6]
          #1 property-prohibited: P in S is "A", which is prohibited
          #2 property-prohibited: P in S is "a", which is prohibited
          #3 property-prohibited: P in S is "A", which is prohibited
    "#]],
    );
    check(
        &model,
        "IFCPROJECT",
        &[&property("", "S", "P", ""), &property("", "pattern=S.*", "pattern=P.*", "")],
        expect![[r#"
            pass []
              #90 property-set-missing: has no property set S, so no P
            pass []
              #90 property-set-missing: has no property set matching "S.*", so no property matching "P.*"
        "#]],
    );
}

#[test]
fn an_empty_property_counts_as_absent() {
    let model = walls(&[
        &single("P", "$"),
        &single("P", "IFCLABEL('')"),
        &single("P", "IFCLOGICAL(.U.)"),
        "LISTVALUE('P',$,(),$)",
        &single("P", "IFCBOOLEAN(.F.)"),
        &single("P", "IFCLABEL('UNKNOWN')"),
    ]);
    assert_eq!(with_value(&model, ""), [5, 6]);
    assert_eq!(passing(&model, "IFCWALL", &property(OPTIONAL, "S", "P", "false")), [1, 2, 3, 4, 5]);
    assert_eq!(passing(&model, "IFCWALL", &property(PROHIBITED, "S", "P", "")), [1, 2, 3, 4]);
}

#[test]
fn an_occurrence_overrides_its_type_property_by_property() {
    let data = "#1=IFCWALL();#2=IFCWALL();#3=IFCWALLTYPE($,$,$,$,$,(#4));#4=IFCPROPERTYSET($,$,'S',$,(#5,#6));
        #5=IFCPROPERTYSINGLEVALUE('P',$,IFCLABEL('type'),$);#6=IFCPROPERTYSINGLEVALUE('Q',$,IFCLABEL('type'),$);
        #7=IFCRELDEFINESBYTYPE($,$,$,$,(#1,#2),#3);";
    let model = model("IFC4", &(set(10, 1, "S", &[&single("P", "IFCLABEL('own')")]) + data));
    assert_eq!(passing(&model, "IFCWALL", &property("", "S", "Q", "type")), [1, 2]);
    assert_eq!(with_value(&model, "type"), [2]);
    check(
        &model,
        "IFCWALL",
        &[&property("", "S", "P", "own")],
        expect![[r#"
        pass [1]
          #2 property-value: P in the type's S is "type"; expected "own"
    "#]],
    );
}

#[test]
fn everything_that_a_pattern_matches_must_comply() {
    let [good, bad, other] =
        [("P", "'a'"), ("P", "'b'"), ("Q", "'b'")].map(|(name, text)| single(name, &format!("IFCLABEL({text})")));
    let sets =
        [(1, "S1", &good), (1, "S2", &good), (2, "S1", &other), (2, "S2", &bad), (3, "S1", &good), (3, "S2", &other)];
    let sets = (1..).zip(sets).map(|(n, (wall, name, member))| set(n * 10, wall, name, &[member]));
    let model = model("IFC4", &(sets.collect::<String>() + "#1=IFCWALL();#2=IFCWALL();#3=IFCWALL();#4=IFCWALL();"));
    let passes = |options, name| passing(&model, "IFCWALL", &property(options, "pattern=S.", name, "a"));
    assert_eq!(passes("", "P"), [1]);
    assert_eq!(passes(OPTIONAL, "P"), [1, 3, 4]);
    assert_eq!(passes(OPTIONAL, "enumeration=P enumeration=Q"), [1, 4]);
    assert_eq!(passes(PROHIBITED, "P"), [2, 4]);
}

#[test]
fn of_many_values_one_must_match_but_all_must_be_in_a_range() {
    let model = walls(&[
        "LISTVALUE('P',$,(IFCREAL(1.),IFCREAL(9.)),$)",
        "ENUMERATEDVALUE('P',$,(IFCREAL(1.),IFCREAL(2.)),$)",
        "BOUNDEDVALUE('P',$,IFCREAL(3.),IFCREAL(1.),$,$)",
        "BOUNDEDVALUE('P',$,$,IFCREAL(1.),$,$)",
        "TABLEVALUE('P',$,(IFCLABEL('x')),(IFCREAL(1.)),$,$,$,$)",
    ]);
    assert_eq!(with_value(&model, "1"), [1, 2, 3, 4, 5]);
    check(
        &model,
        "IFCWALL",
        &[&property("dataType='IFCREAL'", "S", "P", "minInclusive=1 maxInclusive=3")],
        expect![[r#"
            pass [2, 3, 5]
              #1 property-value: P in S is 1 and 9; expected at least 1 and at most 3
              #4 property-value: P in S is 1 and lacks a bound; expected at least 1 and at most 3
        "#]],
    );
}

#[test]
fn measures_are_compared_and_shown_in_si() {
    let model = walls_with(&["IFCLENGTHMEASURE(2300.)", "IFCLENGTHMEASURE(2.3)", "IFCREAL(2.3)"]);
    check(
        &model,
        "IFCWALL",
        &[&property("", "S", "P", "minInclusive=2.3 maxInclusive=2.3")],
        expect![[r#"
        pass [1, 3]
          #2 property-value: P in S is 0.0023 m; expected at least 2.3 and at most 2.3
    "#]],
    );
}

#[test]
fn reals_have_a_tolerance_and_ranges_have_none() {
    let model = walls_with(&["IFCREAL(1.000002)", "IFCREAL(0.999998)", "IFCREAL(1.0000021)", "IFCINTEGER(1)"]);
    assert_eq!(with_value(&model, "1"), [1, 2, 4]);
    assert_eq!(with_value(&model, "enumeration=1e0 enumeration=5"), [1, 2]);
    assert_eq!(with_value(&model, "maxInclusive=1"), [2, 4]);
    assert_eq!(with_value(&model, "minExclusive=1"), [1, 3]);
    assert_eq!(with_value(&model, "fractionDigits=6 totalDigits=6"), [2, 4]);
}

#[test]
fn patterns_are_whole_alternatives_and_only_for_text() {
    let model =
        walls_with(&["IFCLABEL('^1$')", "IFCLABEL('1')", "IFCLABEL('12')", "IFCINTEGER(1)", r"IFCLABEL('\X\FC')"]);
    assert_eq!(with_value(&model, "pattern=^1$"), [1]);
    assert_eq!(with_value(&model, r"pattern=\d pattern=\i"), [2, 5]);
    assert_eq!(with_value(&model, "length=1"), [2, 5]);
    assert!(with_value(&model, "pattern=( minLength=1").is_empty());
}

#[test]
fn dates_are_text_that_can_be_in_a_range() {
    let model = walls_with(&["IFCDATE('2024-12-31')", "IFCDATE('2025-01-01Z')", "IFCDATE('soon')"]);
    assert!(with_value(&model, "2025-01-01").is_empty());
    assert_eq!(with_value(&model, "minInclusive=2025-01-01"), [2]);
}

#[test]
fn quantities_predefined_sets_and_material_sets_are_property_sets() {
    let data = "#1=IFCDOOR();#2=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#3,#5)));
        #3=IFCELEMENTQUANTITY($,$,'Q',$,$,(#4));#4=IFCQUANTITYLENGTH('Width',$,$,900.,$);
        #5=IFCDOORPANELPROPERTIES($,$,'Panel',$,40.,.SLIDING.);
        #6=IFCMATERIAL('Oak');#7=IFCMATERIALPROPERTIES('M',$,(#8),#6);#8=IFCPROPERTYSINGLEVALUE('P',$,IFCREAL(1.),$);";
    let model = model("IFC4", &format!("{data}{MILLIMETRES}"));
    assert_eq!(applicable(&model, &property("dataType='IFCLENGTHMEASURE'", "Q", "Width", "0.9")), [1]);
    assert_eq!(applicable(&model, &property("", "Panel", "PanelDepth", "0.04")), [1]);
    assert_eq!(applicable(&model, &property("", "Panel", "PanelOperation", "SLIDING")), [1]);
    assert_eq!(applicable(&model, &property("", "M", "P", "1")), [6]);
}

#[test]
fn two_sets_of_one_name_are_checked_as_one_and_blamed_on_the_model() {
    let sets = [set(10, 1, "S", &[&single("P", "IFCREAL(1.)")]), set(20, 1, "S", &[&single("Q", "IFCREAL(1.)")])];
    let model = model("IFC4", &format!("#1=IFCWALL();{}", sets.concat()));
    assert_eq!(with_value(&model, "1"), [1]);
    let faults: Vec<_> = model.faults().into_iter().map(|fault| (fault.code, fault.line)).collect();
    assert_eq!(faults, [("malformed-global-id", Some(2)), ("duplicate-property-set", Some(2))]);
}
