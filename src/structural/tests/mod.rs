mod frames;

use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::account::Remark;
use super::section::CrossSection;
use super::system::Build;
use super::*;
use crate::ifc::{Schemas, fixture};

const FRAME: &str = include_str!("../../../examples/frame.ifc");
const PLAIN: Conversion =
    Conversion { basis: None, case: None, self_weight: false, divisions: 2, materials: Vec::new(), clamp_base: false };

fn edited(edits: &[(&str, &str)]) -> Model {
    let replace =
        |text: String, (old, new): &(&str, &str)| Some(text.replacen(old, new, 1)).filter(|new| *new != text).unwrap();
    Model::read(edits.iter().fold(FRAME.to_owned(), replace).into(), &Schemas::default()).unwrap()
}

fn told(account: &Account) -> String {
    let lists = [("left out", &account.left_out), ("assumed", &account.assumed)].into_iter();
    let line = |word, Remark { subject, message }: &Remark| {
        format!("{word} #{}: {message}\n", subject.as_ref().map_or(0, |one| one.id))
    };
    let remarks = String::from_iter(lists.flat_map(|(word, list)| list.iter().map(move |one| line(word, one))));
    format!(
        "{remarks}{:.0?} N, {} loose\n",
        account.resultant.map(|force| force.round() + 0.0),
        account.unsupported.len()
    )
}

#[test]
fn the_thesis_models_have_its_qualities() {
    for (has_walls, members, qualities) in [(false, 123, ["0.98267", "0.99660"]), (true, 99, ["0.98845", "0.99756"])] {
        let (_, account) =
            Conversion { clamp_base: true, self_weight: true, ..PLAIN }.run(&frames::frame(has_walls)).unwrap();
        assert_eq!(
            [account.quality.by_parameters, account.quality.by_section].map(|one| format!("{one:.5}")),
            qualities
        );
        assert_eq!((account.members.len(), account.supported_nodes), (members, 6));
        assert!(account.is_complete() && account.unsupported.is_empty(), "{}", told(&account));
    }
}

#[test]
fn a_rod_keeps_one_parameter() {
    let i = CrossSection::I { width: 0.1, height: 0.2, web: 0.0056, flange: 0.0085, fillet: 0.012 };
    let sections = [CrossSection::Circle { radius: 1.0 }, CrossSection::Rectangle { width: 1.0, height: 2.0 }, i];
    assert_eq!(sections.map(|section| section.quality(true).by_parameters), [1.0, 0.5, 0.2]);
}

#[test]
fn loads_follow_cases_factors_units_and_axes() {
    let combination = "#90=IFCSTRUCTURALLOADGROUP('c',$,'Both',$,$,.LOAD_COMBINATION.,.NOTDEFINED.,.NOTDEFINED.,2.,$);
        #91=IFCRELASSIGNSTOGROUPBYFACTOR('d',$,$,$,(#60,#70),$,#90,1.5);#80=";
    let varying = "#62=IFCSTRUCTURALLOADCONFIGURATION($,(#92,#93),((1.),(4.)));#93=IFCSTRUCTURALLOADLINEARFORCE($,$,$,$,$,$,$);#92=";
    let cases: [(&str, &[(&str, &str)]); 12] = [
        (
            "Wind",
            &[(
                "#7=IFCLOCALPLACEMENT($,#6)",
                "#7=IFCLOCALPLACEMENT($,#96);#96=IFCAXIS2PLACEMENT3D(#10,#9,#97);#97=IFCDIRECTION((0.,1.,0.))",
            )],
        ),
        (
            "Wind",
            &[("IFCEDGE(#14,#15)", "IFCEDGE(#94,#15);#94=IFCVERTEXPOINT(#95);#95=IFCCARTESIANPOINT((0.,0.,0.0005))")],
        ),
        ("Wind", &[("IFCBOOLEAN(.T.),IFCBOOLEAN(.T.),IFCBOOLEAN(.T.));", "$,$,$);")]),
        ("Dead", &[]),
        ("Both", &[("#80=", combination)]),
        ("Wind", &[("$,.NEWTON.", ".KILO.,.NEWTON.")]),
        ("Dead", &[("$,$,#24,#61", "$,$,#20,#61"), (".GLOBAL_COORDS.", ".LOCAL_COORDS.")]),
        ("Dead", &[("#62=", varying), (".CONST.", ".LINEAR.")]),
        ("Dead", &[("#62=", varying), (".CONST.", ".SINUS.")]),
        ("Wind", &[("'Vertex',(#15))", "'Vertex',(#94));#94=IFCVERTEXPOINT(#95);#95=IFCCARTESIANPOINT((9.,9.,9.))")]),
        (
            "Wind",
            &[("'Clamped',IFCBOOLEAN(.T.)", "'Soft',IFCLINEARSTIFFNESSMEASURE(5.)"), ("#20,#41,$", "#20,#41,#40")],
        ),
        ("Wind", &[("IFCEDGE(#15,#16)", "IFCEDGE(#15,#15)"), ("#45,#40", "#45,$"), ("(#52,#53)", "(#53)")]),
    ];
    let run = |(case, edits): (&str, _)| {
        told(&Conversion { case: Some(case.into()), ..PLAIN }.run(&edited(edits)).unwrap().1)
    };
    expect![[r#"
        [0, 10000, 0] N, 0 loose
        assumed #20: it does not reach a connection that it has, and is not joined there
        [10000, 0, 0] N, 0 loose
        [10000, 0, 0] N, 1 loose
        [0, 0, -18000] N, 0 loose
        [30000, 0, -54000] N, 0 loose
        [10000000, 0, 0] N, 0 loose
        [-12000, 0, 0] N, 0 loose
        [0, 0, -4500] N, 0 loose
        left out #61: a load that is distributed as SINUS is not converted
        [0, 0, 0] N, 0 loose
        left out #71: it is on no member
        [0, 0, 0] N, 0 loose
        assumed #41: its springs are taken as rigid
        assumed #44: its springs are taken as rigid
        assumed #20: it is joined rigidly, although the model releases it
        [10000, 0, 0] N, 0 loose
        left out #24: it has no length
        assumed #50: its modulus is taken as 210 GPa, as for steel
        [10000, 0, 0] N, 1 loose
    "#]]
    .assert_eq(&cases.map(run).concat());
}

#[test]
fn lines_that_cross_are_not_joined_however_they_are_divided() {
    let crossed = edited(&[("IFCEDGE(#14,#15)", "IFCEDGE(#14,#16)"), ("IFCEDGE(#17,#16)", "IFCEDGE(#17,#15)")]);
    for divisions in [2, 3] {
        assert_eq!(Conversion { divisions, ..PLAIN }.run(&crossed).unwrap().1.nodes, 4 + 3 * (divisions - 1));
    }
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let cycle = edited(&[("(#71),$,#70", "(#71,#70),$,#70")]);
    let steel = Constants { modulus: 1.0, poisson: 0.0, density: 0.0 };
    let conversions = [
        Conversion { case: Some("Wind".into()), ..PLAIN },
        Conversion { case: Some("Snow".into()), ..PLAIN },
        Conversion { materials: vec![("S253".into(), steel)], ..PLAIN },
        Conversion { basis: Some(Basis::Solids), ..PLAIN },
    ];
    expect![[r#"
        the load groups of IfcStructuralLoadCase #70 hold each other
        it has no load case "Snow"; it has "Dead" and "Wind"
        it has no material "S253"; did you mean S235?
        it has no member that can be converted
    "#]]
    .assert_eq(&conversions.map(|one| one.run(&cycle).err().unwrap() + "\n").concat());
}

/// One element in millimetres, on a storey at 3 m that is turned by a quarter. Its solid is #9 or maps that.
fn solid(class: &str, item: &str, profile: &str) -> Model {
    let data = format!(
        "#1={class}('a',$,$,$,$,#2,#6);#2=IFCLOCALPLACEMENT(#3,#20);#3=IFCLOCALPLACEMENT($,#4);#4=IFCAXIS2PLACEMENT3D(#5,#22,#23);
         #5=IFCCARTESIANPOINT((0.,0.,3000.));#6=IFCPRODUCTDEFINITIONSHAPE($,$,(#7));#7=IFCSHAPEREPRESENTATION($,'Body',$,({item}));
         #9=IFCEXTRUDEDAREASOLID(#10,$,#22,200.);#10={profile};#11=IFCMAPPEDITEM(#12,#14);#12=IFCREPRESENTATIONMAP(#20,#13);
         #13=IFCSHAPEREPRESENTATION($,'Body',$,(#9));#14=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#15,2.);#15=IFCCARTESIANPOINT((1000.,0.,0.));
         #20=IFCAXIS2PLACEMENT3D(#21);#21=IFCCARTESIANPOINT((0.,0.,0.));#22=IFCDIRECTION((0.,0.,1.));#23=IFCDIRECTION((0.,1.,0.));
         #30=IFCPROJECT('p',$,$,$,$,$,$,$,#31);#31=IFCUNITASSIGNMENT((#32));#32=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);"
    );
    fixture::model("IFC4", &data)
}

fn check_solid(class: &str, item: &str, profile: &str, expected: Expect) {
    let found = PLAIN.run(&solid(class, item, profile)).map(|(mesh, _)| match &mesh.groups[0].build {
        Build::Beam([start, end], up, section) => format!("{start:.2} to {end:.2}, up {up:.0}, {section:.2?}"),
        Build::Rod([start, end], section) => format!("rod {start:.2} to {end:.2}, {section:.2?}"),
        Build::Shell(panel, thickness) => {
            format!("{:.2} m² at {:.2}, {thickness:.2} thick", panel.area(), panel.0[0][0])
        }
    });
    expected.assert_eq(&found.unwrap_or_else(|cause| cause).replace("-0.00", "0.00").replace("-0,", "0,"));
}

#[test]
fn solids_are_read_through_placements_mapped_items_and_units() {
    let (bar, round) = ("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,4000.,100.)", "IFCCIRCLEPROFILEDEF(.AREA.,$,$,20.)");
    check_solid(
        "IFCBEAM",
        "#9",
        bar,
        expect!["[0.00, -2.00, 3.10] to [0.00, 2.00, 3.10], up [-1, 0, 0], Rectangle { width: 0.20, height: 0.10 }"],
    );
    check_solid(
        "IFCBEAM",
        "#11",
        bar,
        expect!["[0.00, -3.00, 3.20] to [0.00, 5.00, 3.20], up [-1, 0, 0], Rectangle { width: 0.40, height: 0.20 }"],
    );
    check_solid("IFCWALL", "#9", bar, expect!["0.80 m² at [0.00, -2.00, 3.00], 0.10 thick"]);
    check_solid(
        "IFCMEMBER",
        "#9",
        round,
        expect!["rod [0.00, 0.00, 3.00] to [0.00, 0.00, 3.20], Circle { radius: 0.02 }"],
    );
    check_solid(
        "IFCCOLUMN",
        "#11",
        round,
        expect!["it has no member that can be converted; of IfcColumn #1, its profile is scaled"],
    );
    check_solid(
        "IFCCOLUMN",
        "#9,#11",
        round,
        expect!["it has no member that can be converted; of IfcColumn #1, its shape has 2 items, not one"],
    );
}

#[test]
fn a_name_stays_a_comment() {
    let (mesh, _) = PLAIN.run(&edited(&[("'S235'", r"'a $/SYS,rm\X\0A*INCLUDE'")])).unwrap();
    let (mut apdl, mut calculix) = (Vec::new(), Vec::new());
    decks::write_apdl(&mesh, &mut apdl).and(decks::write_calculix(&mesh, &mut calculix)).unwrap();
    assert!(
        [apdl, calculix].iter().all(|deck| String::from_utf8_lossy(deck).contains(" Material a _/SYS_rm__INCLUDE\n"))
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: prop::test_runner::RngSeed::Fixed(24), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn a_slab_of_any_outline_weighs_what_it_should(radii in prop::collection::vec(1000.0..5000.0_f64, 3..9), divisions in 1..6_usize) {
        let step = std::f64::consts::TAU / radii.len() as f64;
        let corners = (0..).zip(&radii).map(|(at, radius)| glam::DVec2::from_angle(step * f64::from(at)) * radius);
        let corners = Vec::from_iter(corners.map(|corner| format!("({:.3},{:.3})", corner.x, corner.y))).join(",");
        let profile = format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#40);#40=IFCINDEXEDPOLYCURVE(#41);#41=IFCCARTESIANPOINTLIST2D(({corners}))");
        let (_, account) = Conversion { self_weight: true, divisions, ..PLAIN }.run(&solid("IFCSLAB", "#9", &profile)).unwrap();
        let area: f64 = radii.iter().zip(radii.iter().cycle().skip(1)).map(|(a, b)| a * b * step.sin() / 2e6).sum();
        prop_assert!((account.resultant[2] / (area * 0.2 * 2500.0 * 9.80665) + 1.0).abs() < 1e-5);
    }
}
