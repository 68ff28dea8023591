//! Models in; descriptions, converted values and faults out.

use expect_test::{Expect, expect};

use super::fixture::{instance, model};
use super::model::Description;
use super::*;

fn check_faults(model: &Model, expected: Expect) {
    let lines = model.faults().into_iter().map(|fault| format!("{:?} {}: {}\n", fault.line, fault.code, fault.message));
    expected.assert_eq(&lines.collect::<String>());
}

/// The values of the property `#id`, in SI.
fn values(model: &Model, id: u64) -> Vec<Scalar<'_>> {
    readings(model, id).unwrap()
}

fn readings(model: &Model, id: u64) -> Read<Vec<Scalar<'_>>> {
    model.content(Property::Instance(instance(model, id)))?.data.iter().map(|datum| model.in_si(datum)).collect()
}

#[test]
fn describes_an_instance() {
    let model = model("IFC4", "#9=IFCMATERIAL('Oak',$,$);\n#7=IFCDOOR('id',$,'T\\X\\FCr');");
    let [door, oak] = [7, 9].map(|id| model.describe(instance(&model, id)));
    let (global_id, name) = (Some("id".into()), Some("Tür".into()));
    assert_eq!(door, Description { id: 7, global_id, class: "IfcDoor".into(), name, line: 3 });
    assert_eq!((oak.global_id, oak.name.as_deref(), oak.line), (None, Some("Oak"), 2));
}

#[test]
fn picks_the_nearest_schema() {
    let names = ["IFC2X_FINAL", "ifc2x3", "IFC2X4_RC3", "IFC4", "IFC4X1", "IFC4X3", "IFC4X3_RC4"];
    let models = names.map(|name| model(name, ""));
    use IfcVersion::*;
    assert_eq!(models.each_ref().map(Model::version), [Ifc2x3, Ifc2x3, Ifc4, Ifc4, Ifc4x3, Ifc4x3, Ifc4x3]);
    assert_eq!(models.map(|model| model.faults().len()), [1, 0, 1, 0, 0, 0, 1]);
    let other = b"ISO-10303-21;HEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;ENDSEC;".to_vec();
    let error = Model::read(other, &Schemas::default()).unwrap_err();
    expect![[r#"Some(2) the header names the schema "AUTOMOTIVE_DESIGN", which is not a version of IFC"#]]
        .assert_eq(&format!("{:?} {error}", error.line()));
}

#[test]
fn converts_every_kind_of_unit() {
    let model = model(
        "IFC4",
        "#1=IFCPROJECT('p',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,#4,#5,#6,#7));
        #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);
        #5=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);#6=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
        #7=IFCDERIVEDUNIT((#8,#9),.MASSDENSITYUNIT.,$);#8=IFCDERIVEDUNITELEMENT(#5,1);#9=IFCDERIVEDUNITELEMENT(#3,-3);
        #10=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#11);#11=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(25.4),#3);
        #12=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'F',#13,-459.67);
        #13=IFCMEASUREWITHUNIT(IFCREAL(0.5555555555555556),#14);#14=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);
        #20=IFCPROPERTYLISTVALUE('a',$,(IFCPOSITIVELENGTHMEASURE(2300),IFCAREAMEASURE(5.),IFCMASSMEASURE(7.),
            IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),IFCMASSDENSITYMEASURE(2.),IFCREAL(9.)),$);
        #21=IFCPROPERTYTABLEVALUE('b',$,(IFCLENGTHMEASURE(2.)),(IFCTHERMODYNAMICTEMPERATUREMEASURE(32.)),$,#10,#12,$);
        #22=IFCQUANTITYLENGTH('c',$,#10,1.,$);#23=IFCPROPERTYSINGLEVALUE('d',$,IFCREAL(900.),#3);
        #24=IFCQUANTITYCOUNT('e',$,#25,4.,$);#25=IFCCONTEXTDEPENDENTUNIT($,.USERDEFINED.,'pieces');",
    );
    assert_eq!(values(&model, 20), [2.3, 0.0005, 0.007, 293.15, 2e6, 9.0].map(Scalar::Real));
    assert_eq!(values(&model, 21), [0.0508, 273.15].map(Scalar::Real));
    assert_eq!([22, 23, 24].map(|id| values(&model, id)).concat(), [0.0254, 0.9, 4.0].map(Scalar::Real));
    assert_eq!(model.faults(), []);
}

#[test]
fn faults_are_those_met_so_far() {
    let model = model(
        "IFC4",
        "#1=IFCWALL('a');\n#1=IFCSLAB('b');\n#2=IFCGADGET();\n#3=IFCRELDEFINESBYTYPE('r',$,$,$,(#1),#99);
        #4=IFCQUANTITYAREA('c',$,$,1.);\n#5=IFCQUANTITYLENGTH('d',$,#6,1.);
        #6=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'loop',#7);#7=IFCMEASUREWITHUNIT(IFCREAL(2.),#6);
        #8=IFCQUANTITYAREA('e',$,$,1.#INF);",
    );
    assert_eq!(model.faults().len(), 2);
    assert!(model.with_type(instance(&model, 1), Ok).is_err());
    assert_eq!(values(&model, 4), [Scalar::Real(1.0)]);
    assert!([5, 8].iter().all(|&id| readings(&model, id).is_err()));
    check_faults(
        &model,
        expect![[r#"
            Some(4) unknown-model-class: IFCGADGET #2 is of a class that IFC4 does not have
            Some(3) duplicate-instance-id: IfcSlab #1 repeats the id of the instance on line 2
            Some(5) dangling-reference: IfcRelDefinesByType #3 refers to #99, which the model does not have
            Some(9) malformed-value: IfcQuantityArea #8 has infinity or "not a number" in AreaValue
            None no-unit: the project declares no AREAUNIT, so such values are taken to be in m²
            Some(8) unconvertible-unit: IfcConversionBasedUnit #6 cannot be converted to SI, so values in it cannot be checked
        "#]],
    );
}

#[test]
fn faults_of_one_kind_are_capped() {
    check_faults(
        &model("IFC4", &"#1=IFCWALL();\n".repeat(50)),
        expect![[r#"
            Some(3) duplicate-instance-id: IfcWall #1 repeats the id of the instance on line 2
            Some(4) duplicate-instance-id: IfcWall #1 repeats the id of the instance on line 2
            Some(5) duplicate-instance-id: IfcWall #1 repeats the id of the instance on line 2
            Some(6) duplicate-instance-id: IfcWall #1 repeats the id of the instance on line 2
            Some(7) duplicate-instance-id: IfcWall #1 repeats the id of the instance on line 2 (more faults of this kind are not listed)
        "#]],
    );
}

#[test]
fn a_large_relation_is_indexed_whole() {
    let pair = |n| format!("#{n}=IFCWALL();#{}=IFCRELDEFINESBYTYPE($,$,$,$,(#{n}),#1);", n + 1);
    let model = model("IFC4", &format!("#1=IFCWALLTYPE();{}", (1..=10_000).map(|n| pair(2 * n)).collect::<String>()));
    let relationship = Relationship::named(model.schema(), "IfcRelDefinesByType");
    assert_eq!(model.related(instance(&model, 1), relationship, Way::Down).known, model.instances_of("IfcWall"));
}
