use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use expect_test::expect;

use crate::building::fixture::Site;
use crate::control::{Cancelled, Control};
use crate::ifc::Model;
use crate::ifc::fixture::instance;
use crate::mesh::{Extract, InProcess, Interruption, Meshed, Mesher};

const TETRAHEDRON: &str = "IFCTRIANGULATEDFACESET(#@8,$,$,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$);\
                           #@8=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(3.,0.,0.),(0.,2.,0.),(0.,0.,1.)));";

/// The size of a product's box and its volume, or why it has none.
fn shown(site: &Site, model: &Model, name: &str) -> String {
    let product = instance(model, site.id(name) as u64);
    match model.shape(product) {
        Ok(mesh) => format!(
            "{:.2} {:.1?}{}",
            mesh.bounds().max - mesh.bounds().min,
            mesh.volume(),
            if mesh.is_exact { "" } else { ", roughly" }
        ),
        Err(cause) => model.shape_cause(product, cause),
    }
}

fn mapped(inner: &str) -> String {
    format!(
        "#@0=IFCMAPPEDITEM(#@1,#@2);#@1=IFCREPRESENTATIONMAP(#5,#@3);#@2=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#1,2.,$);\
         #@3=IFCSHAPEREPRESENTATION($,$,$,({inner}));#@4={TETRAHEDRON}#@5=IFCEXTRUDEDAREASOLID($,$,#2,1.);"
    )
}

#[test]
fn every_kind_of_shape_is_meshed_or_named() {
    let cube = "#@1=IFCEXTRUDEDAREASOLID(#@2,$,#2,2.);#@2=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.,3.);";
    let floor = "#@0=IFCFACEBASEDSURFACEMODEL((#@1));#@1=IFCCONNECTEDFACESET((#@2));#@2=IFCFACE((#@3));#@3=IFCFACEOUTERBOUND(#@4,.T.);\
                 #@4=IFCPOLYLOOP((#1,#@5,#@6));#@5=IFCCARTESIANPOINT((4.,0.,0.));#@6=IFCCARTESIANPOINT((0.,4.,0.));";
    let plane = "#@3=IFCHALFSPACESOLID(#@4,.F.);#@4=IFCPLANE(#@5);#@5=IFCAXIS2PLACEMENT3D(#@6,$,$);#@6=IFCCARTESIANPOINT((0.,0.,1.5));";
    let solids = [
        ("tetrahedron", format!("#@0={TETRAHEDRON}")),
        ("open", format!("#@0={}", TETRAHEDRON.replace("(1,3,2),", ""))),
        ("floor", floor.into()),
        ("clipped", format!("#@0=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#@1,#@3);{cube}{plane}")),
        ("mapped", mapped("#@4")),
        ("unknown", "#@0=IFCBALL(#5,1.);".into()),
        ("partly invalid", mapped("#@4,#@5")),
        ("cyclic map", mapped("#@0")),
        ("cyclic solid", format!("#@0=IFCBOOLEANRESULT(.DIFFERENCE.,#@1,#@0);{cube}")),
        ("dangling", mapped("#@4,#@9")),
        ("malformed", format!("#@0={}", TETRAHEDRON.replace("3.,", "1.#INF,"))),
        ("huge", format!("#@0={}", TETRAHEDRON.replace("3.,", "3.E20,"))),
        ("bodiless", String::new()),
    ];
    let mut site = Site::default();
    solids.iter().for_each(|(name, solid)| _ = site.product("IFCWALL", name, solid));
    let model = site.model();
    model.prepare_shapes(&model.instances_of("IfcWall"), &Control::default()).unwrap();
    expect![[r#"
        tetrahedron: [3.00, 2.00, 1.00] Some(1.0)
        open: [3.00, 2.00, 1.00] None
        floor: [4.00, 4.00, 0.00] None
        clipped: [2.00, 3.00, 1.50] Some(9.0)
        mapped: [6.00, 4.00, 2.00] Some(8.0)
        unknown: has a shape that cannot be read, because on line 8 IFCBALL #600 is of a class that IFC4 does not have
        partly invalid: has a shape with a part that is not valid, or of a kind that cannot be read
        cyclic map: has a shape or placement that refers to itself
        cyclic solid: has a shape or placement that refers to itself
        dangling: has a shape that cannot be read, because on line 12 IfcShapeRepresentation #1003 refers to #1009, which the model does not have
        malformed: has a shape that cannot be read, because on line 13 IfcCartesianPointList3D #1108 has infinity or "not a number"
        huge: has a shape that is too large or too deeply nested
        bodiless: has no body
    "#]].assert_eq(&solids.map(|(name, _)| format!("{name}: {}\n", shown(&site, &model, name))).concat());
}

#[test]
fn a_small_file_cannot_multiply_its_shapes_without_end() {
    let doubling = |level: usize| {
        let (item, below) = (10_000 + 3 * level, 10_003 + 3 * level);
        format!(
            "#{item}=IFCMAPPEDITEM(#{0},#@2);#{0}=IFCREPRESENTATIONMAP(#5,#{1});#{1}=IFCSHAPEREPRESENTATION($,$,$,(#{below},#{below}));",
            item + 1,
            item + 2
        )
    };
    let mut site = Site::default();
    site.product(
        "IFCWALL",
        "A",
        &(mapped("#10000") + &(0..60).map(doubling).collect::<String>() + "#10180=IFCSPHERE(#5,1.);"),
    );
    assert_eq!(shown(&site, &site.model(), "A"), "has a shape that is too large or too deeply nested");
}

#[test]
fn openings_are_cut_and_parts_make_a_whole_in_any_unit_and_place() {
    for (in_millimetres, offset) in [(false, 0.0), (true, 7_654.321), (false, 5_432_100.7)] {
        let mut site = Site::default();
        (site.in_millimetres, site.offset) = (in_millimetres, offset);
        site.wall("Wall", [0.0, 0.0, 0.0, 5.0, 0.2, 3.0]).opening("Hole", "Wall", [1.0, -1.0, 0.0, 1.0, 2.0, 2.0]);
        site.product("IFCSTAIR", "Stair", "").block("IFCSLAB", "Landing", [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
        site.block("IFCRAILING", "Rail", [0.0, 0.0, 0.0, 1.0, 1.0, 9.0])
            .with("#@00=IFCRELAGGREGATES('',$,$,$,<Stair>,(<Landing>,<Rail>));");
        let model = site.model();
        assert_eq!(
            ["Wall", "Stair"].map(|name| shown(&site, &model, name)),
            ["[5.00, 0.20, 3.00] Some(2.6)", "[1.00, 1.00, 1.00] Some(1.0)"]
        );
        let corner = model.shape(instance(&model, site.id("Wall") as u64)).unwrap().bounds().min;
        assert!((corner.x - offset).abs() < 2e-4, "{corner}");
    }
}

/// Fails in some way on each extract that has a ramp, and counts the products that it is given.
struct Choosy(Interruption, Arc<AtomicUsize>);

impl Mesher for Choosy {
    fn mesh(&mut self, extract: Extract, control: &Control) -> Result<Vec<Meshed>, Interruption> {
        self.1.fetch_add(extract.products.len(), Relaxed);
        if String::from_utf8_lossy(&extract.text).contains("IFCRAMP") {
            Err(self.0)
        } else {
            InProcess.mesh(extract, control)
        }
    }
}

/// What comes of some ramps between two walls, and how many products the mesher was given.
fn with_ramps(ramps: usize, interruption: Interruption) -> Result<([String; 3], usize), Cancelled> {
    let (mut site, given, cube) = (Site::default(), Arc::default(), [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
    site.wall("First", cube).block("IFCSLAB", "Not needed", cube);
    (0..ramps).for_each(|ramp| _ = site.block("IFCRAMP", &format!("Ramp {ramp}"), cube));
    let model = site.wall("Last", cube).model().with_mesher(Box::new(Choosy(interruption, Arc::clone(&given))));
    model.prepare_shapes(
        &[model.instances_of("IfcWall"), model.instances_of("IfcRamp")].concat(),
        &Control::default(),
    )?;
    Ok((["First", "Ramp 0", "Last"].map(|name| shown(&site, &model, name)), given.load(Relaxed)))
}

#[test]
fn a_shape_that_stops_the_mesher_is_named_and_the_others_are_meshed_once() {
    let results = [
        (1, Interruption::Crashed),
        (1, Interruption::TooSlow),
        (40, Interruption::TooSlow),
        (1, Interruption::Cancelled),
    ];
    expect![[r#"
        Ok((["[1.00, 1.00, 1.00] Some(1.0)", "has a shape on which the reading broke down", "[1.00, 1.00, 1.00] Some(1.0)"], 6))
        Ok((["[1.00, 1.00, 1.00] Some(1.0)", "has a shape that takes longer to read than shape-seconds in ids-lsp.toml allows", "[1.00, 1.00, 1.00] Some(1.0)"], 6))
        Ok((["[1.00, 1.00, 1.00] Some(1.0)", "has a shape that takes longer to read than shape-seconds in ids-lsp.toml allows", "has a shape that was not read, since too many others took too long"], 48))
        Err(Cancelled)
    "#]].assert_eq(&results.map(|(ramps, interruption)| format!("{:?}\n", with_ramps(ramps, interruption))).concat());
}
