use expect_test::expect;

use super::{IFC, catalog, mistakes};
use crate::ifc::{IfcVersion, Schemas};
use crate::mapping::compare::{Census, Comparison, Direction, Mapping, MappingFile};
use crate::step;

/// `a: x y` is an entity with two attributes; a comma stands between entities.
fn entities(short: &str) -> crate::mapping::Catalog {
    let declare = |entity: &str| {
        let (name, attributes) = entity.split_once(':').unwrap_or((entity, ""));
        let attributes: String = attributes.split_whitespace().map(|name| format!("{name} : OPTIONAL REAL;")).collect();
        format!("ENTITY {name}; {attributes} END_ENTITY;")
    };
    catalog(&short.split(',').map(declare).collect::<String>())
}

/// The model has so many copies of each instance.
fn compare(source: &str, target: &str, rows: &str, model: &[(usize, &str)]) -> Comparison {
    let (source, target) = (entities(source), entities(target));
    let instances = model.iter().flat_map(|&(count, instance)| std::iter::repeat_n(instance, count));
    let data: String = instances.zip(1..).map(|(instance, id)| format!("#{id}={instance};")).collect();
    let text = format!("ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;");
    let census = (!model.is_empty()).then(|| Census::of(&step::File::read(text.into()).unwrap(), &source).unwrap());
    let file = MappingFile::parse(&format!("version = 1\nentity = [{rows}]")).unwrap();
    file.resolve(&source, &target).unwrap().compare(census.as_ref())
}

fn quality(comparison: &Comparison, digits: usize) -> String {
    format!("{:.digits$}", comparison.forward.quality.unwrap())
}

#[test]
fn the_ifc_versions_by_name() {
    let [first, second] = [0, 1].map(|index| Mapping::by_name(&IFC[index], &IFC[index + 1]).compare(None));
    let names = |Comparison { entity_names: names, .. }: &Comparison| (names.shared, names.removed, names.added);
    assert_eq!([names(&first), names(&second)], [(539, 114, 237), (760, 16, 116)]);
    let kept =
        |name: &str| first.reverse.rows.iter().find(|row| row.entity == name).map(|row| (row.kept, row.attributes));
    assert_eq!([kept("IfcWall"), kept("IfcDoor")], [Some((8, 9)), Some((10, 13))]);
    assert_eq!(Mapping::by_name(&IFC[1], &IFC[1]).compare(None).forward.quality, Some(1.0));
}

#[test]
fn the_shipped_renames_raise_the_quality_and_are_mapping_files() {
    let files = [
        include_str!("../../../schemas/mappings/IFC2X3-IFC4.mapping.toml"),
        include_str!("../../../schemas/mappings/IFC4-IFC4X3_ADD2.mapping.toml"),
    ];
    for (index, text) in files.into_iter().enumerate() {
        let (source, target, schemas) = (&IFC[index], &IFC[index + 1], Schemas::default());
        let versions = [index, index + 1].map(|index| &**schemas.get(IfcVersion::ALL[index]));
        let from_file = MappingFile::parse(text).unwrap().resolve(source, target).unwrap();
        let [by_name, shipped, from_file] =
            [Mapping::by_name(source, target), Mapping::shipped(source, target, versions), from_file]
                .map(|one| one.compare(None));
        assert!(shipped.forward.quality > by_name.forward.quality);
        assert_eq!(shipped.forward.quality, from_file.forward.quality);
    }
}

#[test]
fn both_orders_of_two_ifc_versions_agree() {
    let schemas = Schemas::default();
    let shipped = |pair: [usize; 2]| {
        let versions = pair.map(|index| &**schemas.get(IfcVersion::ALL[index]));
        let Comparison { forward, reverse, .. } =
            Mapping::shipped(&IFC[pair[0]], &IFC[pair[1]], versions).compare(None);
        [forward, reverse].map(|direction| serde_json::to_string(&direction).unwrap())
    };
    for [older, newer] in [[0, 1], [1, 2], [0, 2]] {
        let [up, down] = shipped([older, newer]);
        assert!([down, up] == shipped([newer, older]), "{older} and {newer}");
    }
}

#[test]
fn a_given_rating_hides_no_lost_attribute() {
    let result = compare("a: x y, b: z", "a: x, b: z", "{ from = ['a', 'b'], rating = 1 }", &[]).forward;
    assert_eq!(Vec::from_iter(result.losses.iter().map(|loss| loss.attributes.join(" "))), ["y"]);
    assert_eq!(result.quality, Some(1.0));
}

#[test]
fn attributes_of_one_name_from_two_supertypes_are_told_apart() {
    let schema = |hook: &str, tool: &str| {
        catalog(&format!(
            "ENTITY hook; {hook} : REAL; END_ENTITY; ENTITY rod; size : REAL; END_ENTITY; ENTITY tool {tool} END_ENTITY;"
        ))
    };
    let (both, rename) = ("SUBTYPE OF (hook, rod);", "{ from = 'hook', attributes.size = 'gap' }");
    let source = schema("size", both);
    for (target, row, kept) in [
        (schema("size", "SUBTYPE OF (rod, hook);"), "", 2),
        (schema("size", "SUBTYPE OF (rod);"), "", 1),
        (schema("size", "; size : REAL;"), "", 1),
        (schema("gap", both), rename, 2),
    ] {
        let file = MappingFile::parse(&format!("version = 1\nentity = [{row}]")).unwrap();
        let result = file.resolve(&source, &target).unwrap().compare(None);
        assert_eq!((result.forward.rows[2].kept, result.reverse.rows[2].rating), (kept, 1.0));
    }
}

#[test]
fn walls_points_materials_and_groups() {
    let model = [(4, "WALL(1.,2.,3.)"), (4, "POINT(1.,2.,3.)"), (2, "MATERIAL(1.)"), (4, "GROUP(1.)")];
    let rated = |rows| {
        compare("wall: l w h, point: x y z, material: m, group: g", "wall: l w, point: x y, group: g", rows, &model)
    };
    assert_eq!(quality(&rated(""), 3), "0.667");
    assert_eq!(quality(&rated("{ from = ['wall', 'point'], rating = 0.7 }"), 3), "0.686");
}

#[test]
fn a_circle_as_a_polygon() {
    let (circle, polygon) = (std::f64::consts::PI, 10.0 * (std::f64::consts::TAU / 20.0).sin());
    let row =
        format!("{{ from = 'circle', to = 'polygon', approximation = {{ source = {circle}, target = {polygon} }} }}");
    assert_eq!(quality(&compare("circle: r", "polygon: corners", &row, &[]), 5), "0.98363");
}

#[test]
fn a_steel_frame_of_composites() {
    let schema = "element: e, profile: p, node: n, steel: s, hinge: h";
    let rows = "{ from = 'element', parts = ['profile', 'node', 'node', 'steel', 'hinge'] }, { from = 'profile', rating = 0.8 }";
    assert_eq!(quality(&compare(schema, schema, rows, &[(65, "ELEMENT(1.)"), (60, "NODE(1.)")]), 5), "0.98267");
}

#[test]
fn a_model_counts_only_what_it_sets_and_what_it_has() {
    let result = compare("a: x y, b: z", "a: x", "", &[(2, "A(1.,$)"), (1, "A(1.,2.)"), (1, "STRAY()")]);
    assert_eq!(quality(&result, 3), "0.625");
    expect![[r#"[{"entity":"a","cause":"attributes","rating":0.8333333333333334,"attributes":["y"],"instances":3},{"entity":"STRAY","cause":"unknown","rating":0.0,"attributes":[],"instances":1}]"#]].assert_eq(&serde_json::to_string(&result.forward.losses).unwrap());
}

#[test]
fn the_five_patterns_in_both_directions() {
    let rows = "{ from = 'gone', to = [] }, { from = 'old', to = 'new', attributes.x = ['u', 'v'], weight = 3 },
        { from = 'whole', to = ['left', 'right'] }, { from = ['p', 'q'], to = 'pq', reverse-rating = 0.25 },
        { from = ['m', 'n'], to = ['k', 'l'], attributes.x = [] }, { from = 'bag', parts = ['old', 'gone'] }";
    let result = compare(
        "gone: x, old: x, whole: x y z, p: x, q: y, m: x y, n: y, bag",
        "gone: x, new: u v w, left: x, right: y, pq: x y, k: x, l: y",
        rows,
        &[],
    );
    let table = |direction: &Direction| -> String {
        let rows = direction
            .rows
            .iter()
            .map(|row| format!("{} {:?} {:?} {:.2}\n", row.entity, row.pattern, row.targets, row.rating));
        rows.chain([format!("=> {:.3}\n", direction.quality.unwrap())]).collect()
    };
    expect![[r#"
        bag Deletion [] 0.50
        gone Deletion [] 0.00
        m Multiple ["k", "l"] 0.50
        n Multiple ["k", "l"] 1.00
        old Copy ["new"] 1.00
        p Combining ["pq"] 1.00
        q Combining ["pq"] 1.00
        whole Splitting ["left", "right"] 0.67
        => 0.767
        gone Deletion [] 0.00
        k Multiple ["m", "n"] 0.00
        l Multiple ["m", "n"] 1.00
        left Combining ["whole"] 1.00
        new Copy ["old"] 0.67
        pq Splitting ["p", "q"] 0.25
        right Combining ["whole"] 1.00
        => 0.560
    "#]]
    .assert_eq(&(table(&result.forward) + &table(&result.reverse)));
}

#[test]
fn changes_of_type_are_listed_once_and_cost_nothing() {
    let schema = |own: &str, items: &str| {
        catalog(&format!(
            "TYPE t = ENUMERATION OF ({items}); END_TYPE; ENTITY a; {own}; k : t; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;"
        ))
    };
    let result =
        Mapping::by_name(&schema("x : OPTIONAL REAL", "u, v"), &schema("x : INTEGER", "u")).compare(None).forward;
    assert_eq!(result.changes, ["a.k loses V", "a.x becomes mandatory", "a.x changes from REAL to INTEGER"]);
    assert_eq!(result.quality, Some(1.0));
}

#[test]
fn mistakes_are_reported_where_they_are() {
    let text = "version = 1
        entity = [
            { from = 'wal', to = 'piont' },
            { from = 'wall', attributes = { hieght = 'depth' }, rating = 1.5, weight = nan, parts = 'wall' },
            { from = 'wall', to = [], rating = 1 },
            { from = 'point', approximation = { source = 0, target = 1 }, parts = 'point' },
            { from = '' },
        ]";
    let schema = entities("wall: height, point");
    let found = MappingFile::parse(text).unwrap().resolve(&schema, &schema).err().unwrap();
    expect![[r#"
        unknown-entity `'wal'`: s has no entity wal; did you mean wall?
        unknown-entity `'piont'`: s has no entity piont; did you mean point?
        unknown-attribute `hieght`: wall has no explicit attribute hieght in s; did you mean height?
        unknown-attribute `'depth'`: wall has no explicit attribute depth in s
        invalid-rule `1.5`: a rating is from 0 to 1, not 1.5
        invalid-rule `nan`: a weight is from 0 to 1e15, not NaN
        invalid-rule `'wall'`: wall has a row already; to split it, list all its targets in one to
        invalid-rule `'wall'`: this goes nowhere in s, so nothing of it can arrive; name its target in to
        invalid-rule `0`: an approximation takes two finite numbers, and source is not 0
        invalid-rule `'point'`: the parts of point lead round in a circle
        unknown-entity `''`: the name is empty; write that of an entity of s
    "#]]
    .assert_eq(&mistakes(text, found));
}
