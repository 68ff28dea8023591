//! A damaged model never passes on what could not be read, and harmless damage changes no verdict.

use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::ifc::fixture::as_written;
use crate::ifc::{ModelFault, Schemas};

/// Both walls are outer walls, and #2 has the wrong rating. It is classified, of brick, in a storey and has a type.
const WALLS: &str = "\
#1=IFCWALL('0000000000000000000001',$,'A',$,$,$,$,$,$);
#2=IFCWALL('0000000000000000000002',$,'B',$,$,#70,$,$,$);
#10=IFCPROPERTYSET('0000000000000000000010',$,'X',$,(#11,#12));
#11=IFCPROPERTYSINGLEVALUE('Outer',$,IFCBOOLEAN(.T.),$);
#12=IFCPROPERTYSINGLEVALUE('Fire',$,IFCLABEL('EI30'),$);
#13=IFCRELDEFINESBYPROPERTIES('0000000000000000000013',$,$,$,(#1),#10);
#20=IFCPROPERTYSET('0000000000000000000020',$,'X',$,(#21,#22,#24));
#21=IFCPROPERTYSINGLEVALUE('Outer',$,IFCBOOLEAN(.T.),$);
#22=IFCPROPERTYSINGLEVALUE('Fire',$,IFCLABEL('none'),$);
#23=IFCRELDEFINESBYPROPERTIES('0000000000000000000023',$,$,$,(#2),#20);
#24=IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(950.),$);
#30=IFCWALLTYPE('0000000000000000000030',$,'T',$,$,(#32),$,$,$,.SHEAR.);
#31=IFCRELDEFINESBYTYPE('0000000000000000000031',$,$,$,(#2),#30);
#32=IFCPROPERTYSET('0000000000000000000032',$,'Y',$,(#33));
#33=IFCPROPERTYSINGLEVALUE('Built',$,IFCDATE('2020-05-01'),$);
#40=IFCMATERIALLAYERSET((#41),'Layers',$);
#41=IFCMATERIALLAYER(#42,240.,$,$,$,$,$);
#42=IFCMATERIAL('Brick',$,$);
#43=IFCRELASSOCIATESMATERIAL('0000000000000000000043',$,$,$,(#2),#40);
#50=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$);
#51=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#50,$,$);
#52=IFCRELASSOCIATESCLASSIFICATION('0000000000000000000052',$,$,$,(#2),#51);
#60=IFCBUILDINGSTOREY('0000000000000000000060',$,'Ground',$,$,$,$,$,.ELEMENT.,0.);
#61=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000061',$,$,$,(#2),#60);
#70=IFCLOCALPLACEMENT($,#71);
#71=IFCAXIS2PLACEMENT3D(#72,$,$);
#72=IFCCARTESIANPOINT((0.,0.,0.));
#80=IFCPROJECT('0000000000000000000080',$,'P',$,$,$,$,$,#81);
#81=IFCUNITASSIGNMENT((#82));
#82=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);";

/// Facets that select the wall #2, by name.
fn filters() -> Vec<(&'static str, String)> {
    let predefined = "<entity><name>{IFCWALL}</name><predefinedType>{SHEAR}</predefinedType></entity>";
    let storey = part_of("relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'", "IFCBUILDINGSTOREY", "");
    let of_walls = [
        ("outer", property("dataType='IFCBOOLEAN'", "X", "Outer", "true")),
        ("width", property("dataType='IFCLENGTHMEASURE'", "X", "Width", "minInclusive=0.9 maxInclusive=1")),
        ("built", property("dataType='IFCDATE'", "Y", "Built", "minInclusive=2020-01-01")),
        ("name", attribute("", "Name", "B")),
        ("material", "<material><value>{Brick}</value></material>".into()),
        ("class", "<classification><value>{EF_25}</value><system>{Uniclass}</system></classification>".into()),
        ("storey", storey),
    ];
    let filters = of_walls.map(|(name, facet)| (name, entity("IFCWALL") + &facet));
    filters.into_iter().chain([("type", predefined.into())]).collect()
}

/// For each filter: those walls, if there are any, are rated EI30.
fn specifications() -> Vec<(&'static str, Specification)> {
    let rated = property("dataType='IFCLABEL'", "X", "Fire", "EI30");
    let optional = |filter: &str| Specification {
        cardinality: crate::ids::Cardinality::Optional,
        invalid: false,
        ..read(&fixture::specification(filter, &rated))
    };
    filters().into_iter().map(|(name, filter)| (name, optional(&filter))).collect()
}

/// For each replacement in the model, the specifications that no longer just fail, and the first cause.
fn check_damage(replacements: &[(&str, &str)], expected: Expect) {
    let (specifications, mut report) = (specifications(), String::new());
    for (old, new) in replacements {
        assert_eq!(WALLS.matches(old).count(), 1, "{old}");
        let (model, mut names, mut cause) = (as_written("IFC4", &WALLS.replace(old, new)), Vec::new(), None);
        for (name, specification) in &specifications {
            let outcome = outcome(&model, specification);
            assert_ne!(outcome.status, Status::Pass, "{name} after {new}");
            let Some(unchecked) = outcome.failures.iter().find(|failure| failure.is_unchecked) else { continue };
            assert_eq!(outcome.status, Status::Invalid);
            cause = cause.or(Explainer::new(&model, specification).reasons(unchecked).pop());
            names.push(*name);
        }
        let names = if names.len() == specifications.len() { "all".into() } else { names.join(" ") };
        let warning = || format!("a warning: {}", model.lint().pop().expect("a finding").message);
        writeln!(report, "[{names}] {}", cause.map_or_else(warning, |cause| cause.message)).unwrap();
    }
    expected.assert_eq(&report);
}

#[test]
fn the_sound_model_fails_each_specification_without_a_fault() {
    let model = as_written("IFC4", WALLS);
    assert!(specifications().iter().all(|(_, one)| outcome(&model, one).status == Status::Fail));
    assert_eq!(model.lint(), []);
}

#[test]
fn well_formed_nonsense_is_not_read_as_absence() {
    check_damage(
        &[
            ("(#21,#22,#24));", "(#22)),#21,#24));"),
            ("(#21,#22,#24)", "($,#22,#24)"),
            ("(#2),#60", "#60,(#2)"),
            ("(#2),#60", "(#82),#60"),
            ("(#2),#60", "(#2),#82"),
            ("(#2),#20", "#20,(#2)"),
            ("#23=IFCRELDEFINES", "#23=IFCRLEDEFINES"),
            (".SHEAR.", ".SHAER."),
            (".MILLI.,.METRE.", "$,.MILLIMETRE."),
            (".LENGTHUNIT.", ".LENGHTUNIT."),
            ("$,#81)", "$,#82)"),
            ("(950.),$);", "(950.),#25);\n#25=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);"),
            ("IFCLENGTHMEASURE(950.)", "IFCLENGTHMEASURE()"),
            ("IFCLENGTHMEASURE(950.)", "(0,95)"),
            ("IFCLENGTHMEASURE(950.)", "IFCINTEGER(2.5)"),
            ("'Brick'", r"'\X20042\X0\rick'"),
            ("'Brick'", r"'\x\42rick'"),
            ("LAYER(#42,", "LAYER(#22,"),
            ("'EF_25',$,#50", "'EF_25',$,#42"),
        ],
        expect![[r#"
            [all] cannot be checked, because on line 8 IfcPropertySet #20 has a malformed value; a comma or parenthesis may be missing
            [outer] cannot be checked, because on line 8 IfcPropertySet #20 has no HasProperties
            [storey] cannot be checked, because on line 25 IfcRelContainedInSpatialStructure #61 has a value of the wrong type in RelatedElements
            [storey] cannot be checked, because on line 25 IfcRelContainedInSpatialStructure #61 has a value of the wrong type in RelatedElements
            [storey] cannot be checked, because on line 25 IfcRelContainedInSpatialStructure #61 has a value of the wrong type in RelatingStructure
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 has a value of the wrong type in RelatedObjects
            [all] cannot be checked, because on line 11 IFCRLEDEFINESBYPROPERTIES #23 is of a class that IFC4 does not have
            [type] cannot be checked, because on line 13 IfcWallType #30 has a value of the wrong type in PredefinedType
            [width] cannot be checked, because on line 31 IfcSIUnit #82 has a value of the wrong type in Name
            [width] cannot be checked, because on line 31 IfcSIUnit #82 has a value of the wrong type in UnitType
            [width] cannot be checked, because on line 29 IfcProject #80 has a value of the wrong type in UnitsInContext
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [material] cannot be checked, because on line 19 IfcMaterial #42 has text in Name whose \X2\, \X\ or \S\ escape cannot be decoded
            [material] cannot be checked, because on line 19 IfcMaterial #42 has text in Name whose \X2\, \X\ or \S\ escape cannot be decoded
            [material] cannot be checked, because on line 18 IfcMaterialLayer #41 has a value of the wrong type in Material
            [class] cannot be checked, because on line 22 IfcClassificationReference #51 has a value of the wrong type in ReferencedSource
        "#]],
    );
}

#[test]
fn a_damaged_relationship_makes_those_invalid_that_read_it() {
    check_damage(
        &[
            ("$,$,$,(#2),#20", "$,$,(#2),#20"),
            ("(#2),#20", "(#2)#20"),
            ("(#2),#20", "#20"),
            ("(#2),#20", "(2),#20"),
            ("(#2),#20", "(#2),#99"),
            ("(#2),#20", "(#2),#72"),
            ("#23=IFCRELDEFINESBYPROPERTIES", "#23=IFCRELDEFINESBYPROPERTIE"),
            ("(#2),#30", "(#2),$"),
            (
                "#31=",
                "#39=IFCRELDEFINESBYTYPE('0000000000000000000039',$,$,$,(#2),#38);#38=IFCWALLTYPE('0000000000000000000038',$,'U',$,$,$,$,$,$,.SOLIDWALL.);#31=",
            ),
            ("(#2),#40", "(#2,),#40"),
            ("(#2),#51", "(#2),#99"),
            ("$,$,$,(#2),#60", "$,$,$,$,(#2),#60"),
        ],
        expect![[r#"
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 has 5 attributes, but in IFC4 its class has 6
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 has a malformed value; a comma or parenthesis may be missing
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 has 5 attributes, but in IFC4 its class has 6
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 has a value of the wrong type in RelatedObjects
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 refers to #99, which the model does not have
            [all] cannot be checked, because on line 11 IfcRelDefinesByProperties #23 has a value of the wrong type in RelatingPropertyDefinition
            [all] cannot be checked, because on line 11 IFCRELDEFINESBYPROPERTIE #23 is of a class that IFC4 does not have
            [built type] cannot be checked, because on line 14 IfcRelDefinesByType #31 has no RelatingType
            [built type] cannot be checked, because on line 3 IfcWall #2 has several types, and may have only one
            [material] cannot be checked, because on line 20 IfcRelAssociatesMaterial #43 has a malformed value in RelatedObjects; a comma or parenthesis may be missing
            [class] cannot be checked, because on line 23 IfcRelAssociatesClassification #52 refers to #99, which the model does not have
            [storey] cannot be checked, because on line 25 IfcRelContainedInSpatialStructure #61 has 7 attributes, but in IFC4 its class has 6
        "#]],
    );
}

#[test]
fn so_does_a_damaged_object_set_or_resource() {
    check_damage(
        &[
            ("#2=IFCWALL(", "#2=IFCWALLL("),
            ("#2=IFCWALL('0000000000000000000002',$,", "#2=IFCWALL('0000000000000000000002',"),
            ("'B'", r"'\X2\004\X0\'"),
            ("$,'X',$,(#21", "'X',$,(#21"),
            ("(#21,#22,#24)", "(#99,#22,#24)"),
            ("(#21,#22,#24)", "(#72,#22,#24)"),
            ("#22=", "#21=IFCPROPERTYSINGLEVALUE('Inner',$,$,$);#22="),
            ("#21=IFCPROPERTYSINGLEVALUE('Outer',$,", "#21=IFCPROPERTYSINGLEVALUE('Outer',"),
            ("(#21,#22,#24));", "(#21,#22,#24,#25));#25=IFCPROPERTYSINGLEVALUE('Outer',$,IFCBOOLEAN(.F.),$);"),
            ("$,(#32),$", "$,(#99),$"),
            (".SHEAR.", "SHEAR"),
            ("#41=IFCMATERIALLAYER(#42", "#41=IFCMATERIALLAYER(#99"),
            ("'Brick',$,$", "$,'Brick'"),
            ("$,#50,$,$", "$,#51,$,$"),
        ],
        expect![[r#"
            [all] cannot be checked, because on line 3 IFCWALLL #2 is of a class that IFC4 does not have
            [name] cannot be checked, because on line 3 IfcWall #2 has 8 attributes, but in IFC4 its class has 9
            [name] cannot be checked, because on line 3 IfcWall #2 has text in Name whose \X2\, \X\ or \S\ escape cannot be decoded
            [all] cannot be checked, because on line 8 IfcPropertySet #20 has 4 attributes, but in IFC4 its class has 5
            [outer] cannot be checked, because on line 8 IfcPropertySet #20 refers to #99, which the model does not have
            [outer] cannot be checked, because on line 8 IfcPropertySet #20 has a value of the wrong type in HasProperties
            [outer] cannot be checked, because on line 10 IfcPropertySingleValue #21 repeats the id of the instance on line 9
            [outer] cannot be checked, because on line 9 IfcPropertySingleValue #21 has 3 attributes, but in IFC4 its class has 4
            [outer] cannot be checked, because on line 8 IfcPropertySet #20 has several properties named Outer
            [built] cannot be checked, because on line 13 IfcWallType #30 refers to #99, which the model does not have
            [type] cannot be checked, because on line 13 IfcWallType #30 has a malformed value in PredefinedType; a comma or parenthesis may be missing
            [material] cannot be checked, because on line 18 IfcMaterialLayer #41 refers to #99, which the model does not have
            [material] cannot be checked, because on line 19 IfcMaterial #42 has 2 attributes, but in IFC4 its class has 3
            [class] cannot be checked, because on line 22 IfcClassificationReference #51 is part of itself, through aggregation, nesting or its sources
        "#]],
    );
}

#[test]
fn so_does_a_value_or_a_unit_that_cannot_be_read() {
    check_damage(
        &[
            ("950.", "950,5"),
            ("950.", "-1.#IND"),
            ("950.", "'950'"),
            ("IFCLENGTHMEASURE", "IFCLENGHTMEASURE"),
            ("IFCLENGTHMEASURE(950.)", "950."),
            ("(950.),$", "(950.),#99"),
            ("2020-05-01", "01-05-2020"),
            ("2020-05-01", "2020-02-30"),
            (".MILLI.", ".MILI."),
            ("((#82))", "((#99))"),
            ("((#82));", "((#82,#83));#83=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);"),
            ("#81=", "#88=IFCPROJECT('0000000000000000000088',$,'Q',$,$,$,$,$,#89);#89=IFCUNITASSIGNMENT(());#81="),
        ],
        expect![[r#"
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a decimal comma in NominalValue; STEP needs a point
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has infinity or "not a number" in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 has a value of the wrong type in NominalValue
            [width] cannot be checked, because on line 12 IfcPropertySingleValue #24 refers to #99, which the model does not have
            [built] cannot be checked, because on line 16 IfcPropertySingleValue #33 has an IfcDate in NominalValue that is not in the form of ISO 8601, or is no real date or time
            [built] cannot be checked, because on line 16 IfcPropertySingleValue #33 has an IfcDate in NominalValue that is not in the form of ISO 8601, or is no real date or time
            [width] cannot be checked, because on line 31 IfcSIUnit #82 has a value of the wrong type in Prefix
            [width] cannot be checked, because on line 30 IfcUnitAssignment #81 refers to #99, which the model does not have
            [width] cannot be checked, because on line 31 IfcSIUnit #82 is a LENGTHUNIT that differs from #83 on line 30, so values in either cannot be told apart
            [width] cannot be checked, because on line 31 IfcSIUnit #82 is a LENGTHUNIT that differs from a project that declares none, so values in either cannot be told apart
        "#]],
    );
}

#[test]
fn damage_that_no_verdict_rests_on_is_only_a_warning() {
    check_damage(
        &[
            ("(0.,0.,0.)", "(0.,1.#INF,0.)"),
            ("'B',$,$,#70", "'B',$,$,#99"),
            ("'B',$,$,#70,$,$,$", "'B',$,$,#70,$,$"),
            ("'B',$,$", r"'B','\X2\0',$"),
            ("(#21,#22,#24)", "(#21,#22,#24,#99)"),
            ("(#2),#60", "(#2,#99),#60"),
            (".ELEMENT.,0.", ".ELEMENT.,0,5"),
            ("240.", "nan"),
            ("IFCLABEL('none'),$)", "IFCLABEL('none'))"),
            (
                "#31=",
                "#39=IFCRELDEFINESBYTYPE('0000000000000000000039',$,$,$,(#2),#38);#38=IFCWALLTYPE('0000000000000000000038',$,'U',$,$,(#32),$,$,$,.SHEAR.);#31=",
            ),
            ("'0000000000000000000002'", "'b'"),
        ],
        expect![[r#"
            [] a warning: IfcCartesianPoint #72 has infinity or "not a number" in Coordinates
            [] a warning: IfcWall #2 refers to #99, which the model does not have
            [] a warning: IfcWall #2 has 8 attributes, but in IFC4 its class has 9
            [] a warning: IfcWall #2 has text in Description whose \X2\, \X\ or \S\ escape cannot be decoded
            [] a warning: IfcPropertySet #20 refers to #99, which the model does not have
            [] a warning: IfcRelContainedInSpatialStructure #61 refers to #99, which the model does not have
            [] a warning: IfcBuildingStorey #60 has 11 attributes, but in IFC4 its class has 10
            [] a warning: IfcMaterialLayer #41 has infinity or "not a number" in LayerThickness
            [] a warning: IfcPropertySingleValue #22 has 3 attributes, but in IFC4 its class has 4
            [] a warning: IfcWall #2 has 2 IfcRelDefinesByType as its IsTypedBy; expected at most 1
            [] a warning: IfcWall #2 has no GlobalId of 22 letters, digits, _ or $ that starts with 0, 1, 2 or 3
        "#]],
    );
}

#[test]
fn what_takes_an_object_out_of_an_applicability_by_its_absence_is_a_finding_of_check_and_lint() {
    let on_date = entity("IFCWALL") + &property("dataType='IFCDATE'", "Y", "Built", "2020-05-01");
    let filters: Vec<_> = filters().into_iter().chain([("date", on_date)]).collect();
    for (name, old, new, code) in [
        ("material", "'Brick'", "$", "missing-value"),
        ("class", "'Uniclass'", "$", "missing-value"),
        ("built", "$,'Y',", "$,$,", "missing-value"),
        ("date", "2020-05-01", "2020-15-01", "malformed-date"),
    ] {
        let [checked, linted] = [(); 2].map(|()| as_written("IFC4", &WALLS.replace(old, new)));
        let filter = &filters.iter().find(|filter| filter.0 == name).unwrap().1;
        assert_eq!(outcome(&checked, &read(&fixture::specification(filter, ""))).applicable, []);
        for faults in [checked.faults(), linted.lint()] {
            assert_eq!(faults.iter().map(|fault| fault.code).collect::<Vec<_>>(), [code], "{name}");
        }
    }
}

#[test]
fn careless_forms_with_a_clear_meaning_are_read() {
    let complex = "#82=(IFCNAMEDUNIT(*,.LENGTHUNIT.)\nIFCSIUNIT(.MILLI.,.METRE.));";
    let replacements = [
        ("#82=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);", complex),
        ("#42=IFCMATERIAL('Brick',$,$)", "#42=(IFCMATERIAL('Brick',$,$)IFCMATERIALDEFINITION())"),
        (".SHEAR.", "IFCWALLTYPEENUM(.shear.)"),
        ("IFCBOOLEAN(.T.)", "IFCBOOLEAN(.t.)"),
        ("'Outer'", "IFCIDENTIFIER('Outer')"),
        ("$,$,$,$,$,#81)", "$,$,$,$,$,$)"),
    ];
    for (old, new) in replacements {
        let model = as_written("IFC4", &WALLS.replace(old, new));
        assert!(specifications().iter().all(|(_, one)| outcome(&model, one).status == Status::Fail), "{new}");
        model.read_everything();
        assert_eq!(model.faults(), [], "{new}");
    }
}

#[test]
fn a_complex_instance_of_two_classes_is_not_passed_over() {
    let model = as_written("IFC4", "#1=(IFCSLAB($)IFCWALL(#9));");
    check(
        &model,
        "IFCWALL",
        &[""],
        expect![[r#"
        pass []
          #1 unreadable: cannot be checked, because on line 2 #1 is a complex instance that is no one class of IFC4 [1]
    "#]],
    );
    assert_eq!(applicable(&model, &entity("IFCDOOR")), [0; 0]);
    assert_eq!(
        Vec::from_iter(model.lint().iter().map(|fault| fault.code)),
        [
            "unknown-model-class",
            "dangling-reference",
            "misplaced-value",
            "supertype-constraint",
            "supertype-constraint"
        ]
    );
}

/// A slip at a place in the text that changes its structure. Another name or number would be another sound model.
fn damaged(kind: usize, at: usize) -> String {
    let mut text = WALLS.to_owned();
    let places = |pattern: fn(char) -> bool| WALLS.match_indices(pattern).map(|(at, _)| at).collect::<Vec<_>>();
    let pick = |places: Vec<usize>| places[at % places.len()];
    // A list with a member less is sound, too.
    let is_outermost = |&at: &usize| WALLS[..at].matches('(').count() == WALLS[..at].matches(')').count() + 1;
    let sign = pick(places(|c| "(),'#$;=".contains(c)));
    let comma = pick(places(|c| c == ',').into_iter().filter(is_outermost).collect());
    let next_comma = comma + 1 + WALLS[comma + 1..].find([',', ')']).unwrap();
    let line = WALLS.lines().filter(|line| !line.contains("IFCREL")).cycle().nth(at % 100).unwrap();
    match kind {
        0 => drop(text.remove(sign)),
        1 => text.insert(sign, WALLS[sign..].chars().next().unwrap()),
        2 => text.insert_str(comma, ",$"),
        3 => text.replace_range(comma..next_comma, ""),
        4 => text.replace_range(sign..text.len().min(sign + 24), &"\0".repeat(24)),
        5 => text.insert(pick(places(|c| c == '#')) + 1, '9'),
        _ => text = text.replace(line, ""),
    }
    text
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_failing_model_never_passes_without_a_finding(kind in 0..7_usize, at in 0..10_000_usize) {
        static SPECIFICATIONS: std::sync::LazyLock<Vec<(&str, Specification)>> = std::sync::LazyLock::new(specifications);
        let text = format!("ISO-10303-21;FILE_SCHEMA(('IFC4'));DATA;{}ENDSEC;", damaged(kind, at));
        for (name, specification) in SPECIFICATIONS.iter() {
            let Ok(model) = Model::read(text.clone().into_bytes(), &Schemas::default()) else { break };
            if outcome(&model, specification).status == Status::Pass {
                // A lost instance may have been deleted on purpose, and a further apostrophe may be part of a name.
                let is_excused = |fault: &ModelFault| kind >= 5 || fault.code == "model-encoding";
                prop_assert!(model.faults().iter().any(is_excused), "{name} passes on {text}");
            }
        }
    }
}
