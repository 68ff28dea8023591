//! A small building, the edits that people make to it, and what is true of it after any sequence of them.

use std::fmt::Write;

use crate::ifc::{InstanceId, Model, fixture};

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Metres,
    /// Declares kilonewtons or meganewtons, and gives a wall a load of 5 of them.
    Load(usize, bool),
    AddWall(bool),
    Move(usize, u8),
    /// To the upper storey, where it stands.
    Reassign(usize),
    /// Raises the ground floor's origin, with or without its walls.
    Raise(bool),
    Rehost(usize),
    Fill(bool),
    Style(usize, bool),
    Layer(usize, bool),
    ToSlab(usize),
    Type(usize),
    Rate(usize, u8),
    Georeference(u8),
    Delete(usize),
    ChangeShared,
}

#[derive(Clone, Default)]
struct Wall {
    storey: usize,
    /// In millimetres, relative to the storey.
    at: [f64; 2],
    load: bool,
    style: Option<bool>,
    layer: Option<bool>,
    is_slab: bool,
    has_type: bool,
    rating: Option<u8>,
}

pub(super) fn after(steps: &[Step]) -> Model {
    let wall = |at: usize| (at < 3).then(|| Wall { at: [at as f64 * 1e4, 0.0], ..Wall::default() });
    let mut walls: [_; 5] = std::array::from_fn(wall);
    let (mut scale, mut ground, mut host, mut shared) = (1.0, 0.0, 0, 1);
    let (mut force, mut door, mut map) = (None, None, None);
    for &step in steps {
        let mut change = |at: usize, change: &dyn Fn(&mut Wall)| walls[at].iter_mut().for_each(change);
        match step {
            Step::Metres => scale = 1e-3,
            Step::Load(at, is_mega) => (force, ()) = (Some(is_mega), change(at, &|wall| wall.load = true)),
            Step::Move(at, by) => change(at, &|wall| wall.at[0] += f64::from(by + 1) * 500.0),
            Step::Reassign(at) => change(at, &|wall| {
                wall.at[1] += if wall.storey == 0 { ground - 3000.0 } else { 0.0 };
                wall.storey = 1;
            }),
            Step::Style(at, is_red) => change(at, &|wall| wall.style = Some(is_red)),
            Step::Layer(at, is_first) => change(at, &|wall| wall.layer = Some(is_first)),
            Step::ToSlab(at) => change(at, &|wall| (wall.is_slab, wall.has_type) = (true, false)),
            Step::Type(at) => change(at, &|wall| wall.has_type = !wall.is_slab),
            Step::Rate(at, rating) => change(at, &|wall| wall.rating = Some(rating)),
            Step::AddWall(which) => walls[3 + usize::from(which)] = Some(Wall { at: [4e4, 0.0], ..Wall::default() }),
            Step::Raise(with_walls) => {
                ground += 250.0;
                walls
                    .iter_mut()
                    .flatten()
                    .filter(|wall| wall.storey == 0 && !with_walls)
                    .for_each(|wall| wall.at[1] -= 250.0);
            }
            Step::Rehost(at) => host = if walls[at].is_some() { at } else { host },
            Step::Delete(at) => drop(walls[at].take_if(|_| at != host)),
            Step::Fill(which) => door = Some(which),
            Step::Georeference(east) => map = Some(east),
            Step::ChangeShared => shared = 2,
        }
    }

    let id = |number: usize| format!("'{number:022}'");
    let placed = |at: usize, parent: &str, [x, z]: [f64; 2]| {
        let (axes, point, x, z) = (at + 1, at + 2, x * scale, z * scale);
        format!(
            "#{at}=IFCLOCALPLACEMENT({parent},#{axes});#{axes}=IFCAXIS2PLACEMENT3D(#{point});#{point}=IFCCARTESIANPOINT(({x:?},0.,{z:?}));\n"
        )
    };
    let (prefix, units) = (if scale == 1.0 { ".MILLI." } else { "$" }, if force.is_some() { "#3,#4" } else { "#3" });
    let mut text = format!(
        "#1=IFCPROJECT({},$,'P',$,$,$,$,(#5),#2);#2=IFCUNITASSIGNMENT(({units}));#3=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);
         #5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#6);#6=IFCAXIS2PLACEMENT3D(#7);#7=IFCCARTESIANPOINT((0.,0.,0.));
         #8=IFCWALLTYPE({},$,'T',$,$,$,$,$,$,.SOLIDWALL.);#9=IFCPROPERTYSINGLEVALUE('Shared',$,IFCINTEGER({shared}));
         #30=IFCOPENINGELEMENT({},$,'Opening');#31=IFCRELVOIDSELEMENT({},$,$,$,#{},#30);\n",
        id(1), id(8), id(30), id(9000 + host), 100 + host * 100,
    );
    let mut add = |line: String| text.write_str(&line).unwrap();
    if let Some(is_mega) = force {
        add(format!("#4=IFCSIUNIT(*,.FORCEUNIT.,.{}.,.NEWTON.);", if is_mega { "MEGA" } else { "KILO" }));
    }
    if let Some(which) = door.map(usize::from) {
        add(format!(
            "#32=IFCDOOR({},$,'Door');#33=IFCRELFILLSELEMENT({},$,$,$,#30,#32);",
            id(40 + which),
            id(50 + which)
        ));
    }
    if let Some(east) = map {
        add(format!("#34=IFCPROJECTEDCRS('EPSG:{east}');#35=IFCMAPCONVERSION(#5,#34,{east}.,0.,0.);"));
    }
    let present = || (1..).map(|at| at * 100).zip(&walls).filter_map(|(n, wall)| Some((n, wall.as_ref()?)));
    let listed = |offset: usize, wanted: &dyn Fn(&Wall) -> bool| {
        let members =
            Vec::from_iter(present().filter(|(_, wall)| wanted(wall)).map(|(n, _)| format!("#{}", n + offset)));
        (!members.is_empty()).then(|| members.join(","))
    };
    for (storey, (n, height)) in [(10, ground), (20, 3000.0)].into_iter().enumerate() {
        add(format!(
            "#{n}=IFCBUILDINGSTOREY({},$,'Level {storey}',$,$,#{});{}",
            id(n),
            n + 1,
            placed(n + 1, "$", [0.0, height])
        ));
        if let Some(members) = listed(0, &|wall| wall.storey == storey) {
            add(format!("#{}=IFCRELCONTAINEDINSPATIALSTRUCTURE({},$,$,$,({members}),#{n});", n + 5, id(n + 5)));
        }
        if let Some(members) = listed(5, &|wall| wall.layer == Some(storey == 0)) {
            add(format!("#{}=IFCPRESENTATIONLAYERASSIGNMENT('Layer {storey}',$,({members}));", n + 6));
        }
    }
    if let Some(members) = listed(0, &|wall| wall.has_type) {
        add(format!("#36=IFCRELDEFINESBYTYPE({},$,$,$,({members}),#8);", id(36)));
    }
    for (n, wall) in present() {
        let [place, shape, body, block, set, relation, load, rating, style, look, shading, colour] =
            [1, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14].map(|offset| n + offset);
        let (class, height) = (if wall.is_slab { "IFCSLAB" } else { "IFCWALL" }, (2800 + n) as f64 * scale);
        add(placed(place, ["#11", "#21"][wall.storey], wall.at));
        add(format!(
            "#{n}={class}({},$,'W{}',$,$,#{place},#{shape});#{shape}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}));
             #{body}=IFCSHAPEREPRESENTATION(#5,'Body','CSG',(#{block}));#{block}=IFCSPHERE(#6,{height:?});",
            id(n),
            n / 100 - 1,
        ));
        let mut members = "#9".to_owned();
        if wall.load {
            members += &format!(",#{load}");
            add(format!("#{load}=IFCPROPERTYSINGLEVALUE('Load',$,IFCFORCEMEASURE(5.));"));
        }
        if let Some(value) = wall.rating {
            members += &format!(",#{rating}");
            add(format!("#{rating}=IFCPROPERTYSINGLEVALUE('Rating',$,IFCINTEGER({value}));"));
        }
        add(format!(
            "#{set}=IFCPROPERTYSET({},$,'Set',$,({members}));#{relation}=IFCRELDEFINESBYPROPERTIES({},$,$,$,(#{n}),#{set});",
            id(set),
            id(relation),
        ));
        if let Some(red) = wall.style.map(u8::from) {
            add(format!(
                "#{style}=IFCSTYLEDITEM(#{block},(#{look}),'Red {red}');#{look}=IFCSURFACESTYLE('Red {red}',.BOTH.,(#{shading}));
                 #{shading}=IFCSURFACESTYLESHADING(#{colour});#{colour}=IFCCOLOURRGB($,{red}.,0.,0.);"
            ));
        }
    }
    fixture::model("IFC4", &text)
}

/// What is wrong with a model that was made from two others. It uses nothing of the merge.
pub(super) fn faults(model: &Model, inputs: [&Model; 2], origins_may_move: bool) -> Vec<String> {
    let mut faults = Vec::from_iter(model.lint().into_iter().map(|fault| fault.message));
    let facts = |model: &Model, wall: InstanceId| {
        let shape = model.file().find(model.reference(wall, "Representation").map(|one| model.id(one))?)?;
        let first = |owner, at| model.targets(owner, at).known.first().copied();
        let radius = model.value(first(first(shape, 2)?, 3)?, "Radius").number()? * model.unit_factor("LENGTHUNIT")?;
        let place = model.origin(wall).filter(|_| !origins_may_move).unwrap_or_default();
        Some([format!("size {radius:.4}"), format!("place {:.4}", place + 1.0)])
    };
    for wall in model.instances_of("IfcWall").into_iter().chain(model.instances_of("IfcSlab")) {
        let namesake = |input: &Model| {
            input.instances_of("IfcElement").into_iter().find(|&one| input.name(one) == model.name(wall))
        };
        let known = Vec::from_iter(inputs.iter().filter_map(|input| facts(input, namesake(input)?)).flatten());
        faults.extend(facts(model, wall).unwrap().into_iter().filter(|fact| !known.contains(fact)));
        faults.extend((model.is_a(wall, "IfcSlab") && model.type_of(wall).is_some()).then(|| "a typed slab".into()));
    }
    for class in ["IfcRelFillsElement", "IfcMapConversion"] {
        faults.extend((model.instances_of(class).len() > 1).then(|| format!("two {class}")));
    }
    faults
}
