use crate::building::fixture::Site;
use crate::control::Control;
use crate::ifc::{Derivation, Model, Schemas};
use crate::topology::graph::{Answer, DEFAULT_BASE, Graph, GraphOptions, NAMED_QUERIES, Query};

fn of_turtle(text: &str) -> Graph {
    let prefixes = "@prefix : <urn:ids-lsp:instance:> . @prefix bot: <https://w3id.org/bot#> . \
                    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .";
    let mut graph = Graph::default();
    graph.add_turtle(&format!("{prefixes}{text}")).unwrap();
    graph
}

fn rows(mut graph: Graph, query: &str) -> Vec<String> {
    assert_eq!(graph.infer(), [""; 0]);
    let Answer::Rows(rows) = Query::new(query).unwrap().run(graph).unwrap() else { panic!("no rows") };
    rows.cells().iter().map(|row| row.iter().map(|cell| cell.short.as_str()).collect::<Vec<_>>().join(" ")).collect()
}

fn options() -> GraphOptions<'static> {
    GraphOptions { base: DEFAULT_BASE, geometry: true, derivation: Derivation::Allowed }
}

#[test]
fn derived_boundaries_and_those_of_the_outside_are_interfaces_and_elements_have_shapes() {
    let mut site = Site::default();
    site.space("Room", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0]).wall("Wall", [4.0, 0.0, 0.0, 0.2, 4.0, 3.0]);
    let bounded = |site: &Site, derivation| {
        let mut graph = Graph::default();
        let notes =
            graph.add_model(&site.model(), GraphOptions { derivation, ..options() }, &Control::default()).unwrap();
        let query =
            "SELECT ?a ?b { ?zone bot:adjacentElement ?element ; rdfs:label ?a . [] bot:interfaceOf ?zone, ?element .
            ?element rdfs:label ?b ; bot:hasSimple3DModel [] }";
        format!("{:?} {notes:?}", rows(graph, query))
    };
    let [derived, forbidden] =
        [Derivation::Allowed, Derivation::Forbidden].map(|derivation| bounded(&site, derivation));
    site.product("IFCEXTERNALSPATIALELEMENT", "Air", "").bounded("Air", "Wall");
    expect_test::expect![[r#"
        ["Room Wall"] ["the model has no space boundaries, so they were derived from its shapes"]
        [] ["space boundaries are not known, because the model has no space boundaries, and ids-lsp.toml says derive-boundaries = false"]
        ["Air Wall"] ["the exporter left 1 room without any space boundary: Room"]"#]].assert_eq(&[derived, forbidden, bounded(&site, Derivation::Allowed)].join("\n"));
}

fn building() -> Graph {
    let model =
        Model::read(include_bytes!("../../../examples/building/building.ifc").into(), &Schemas::default()).unwrap();
    let mut graph = Graph::default();
    graph.add_model(&model, options(), &Control::default()).unwrap();
    graph
}

#[test]
fn each_rule_of_inference_applies() {
    let data = ":site bot:hasBuilding :b . :b bot:hasStorey :s . :s bot:hasSpace :r . :r bot:containsElement :e ; bot:adjacentZone :q .
                :e a :Type . :Type rdfs:subClassOf [ owl:onProperty :width ; owl:hasValue 5 ] . :in owl:inverseOf bot:hasSpace .
                :Wide owl:equivalentClass [ owl:onProperty :width ; owl:hasValue 5 ] . :narrower rdfs:subPropertyOf rdfs:subClassOf .
                :Wide :narrower :Thing .";
    let found = |pattern: &str| rows(of_turtle(data), &format!("SELECT ?x {{ {pattern} }} ORDER BY ?x")).join(" ");
    assert_eq!(found("?x bot:hasElement inst:e"), "inst:b inst:r inst:s inst:site");
    assert_eq!(found("?x a bot:Zone"), "inst:b inst:q inst:r inst:s inst:site");
    let single =
        ["inst:q bot:adjacentZone ?x", "inst:r inst:in ?x", "inst:e inst:width ?x", "?x a inst:Thing, bot:Element"];
    assert_eq!(single.map(found), ["inst:r", "inst:s", "5", "inst:e"]);
}

#[test]
fn a_contradiction_is_reported_once() {
    let clashes = of_turtle(":a a bot:Storey . :b bot:hasSpace :a .").infer();
    assert!(clashes.len() == 1 && clashes[0].starts_with("<urn:ids-lsp:instance:a> is both"), "{clashes:?}");
}

#[test]
fn the_example_building_answers_the_named_queries() {
    let counts = NAMED_QUERIES.map(|(name, _)| rows(building(), name).len());
    // A site, a building, 3 storeys and 20 rooms. The site holds 24 zones, the building 23, and the storeys the rooms.
    // The rooms and 98 elements have shapes.
    assert_eq!([counts[0], counts[1], counts[6]], [25, 24 + 23 + 20, 20 + 98]);
    assert!(!counts.contains(&0), "{counts:?}");
    let unrated =
        "SELECT ?name { ?room rdfs:label '0.03' ; bot:adjacentElement ?wall . ?wall a ifc:IfcWall ; rdfs:label ?name
                   FILTER NOT EXISTS { ?wall prop:Pset_WallCommon.FireRating [] } } ORDER BY ?name";
    assert_eq!(rows(building(), unrated), ["Wall 0.02/0.03", "Wall 0.03/0.04"]);
}

#[test]
fn nothing_is_fetched() {
    assert!(Query::new("LOAD <urn:elsewhere>").is_err());
    assert!(Query::new("SELECT * { SERVICE <urn:elsewhere> { ?s ?p ?o } }").unwrap().run(Graph::default()).is_err());
}

#[test]
fn long_chains_are_refused_and_long_lists_are_not() {
    let query = |frame: &str, item: &str, joint: &str, count: usize| {
        Query::new(&format!("SELECT * {{ {} }}", frame.replace('_', &vec![item; count].join(joint)))).err()
    };
    for (frame, item, joint, limit) in [
        ("FILTER(_)", "1", "+", "IN or VALUES"),
        ("FILTER(_)", "?a", "-", "IN or VALUES"),
        ("FILTER(_)", "?a<1", "||", "IN or VALUES"),
        ("_", "{ ?s ?p 1 }", "union", "IN or VALUES"),
        ("?s ?p ?o _", "OPTIONAL { ?s ?p 1 }", " ", "more patterns"),
        ("?s _ ?o", "bot:hasSpace", "/", "more patterns"),
        ("_", "{", "", "nested deeper"),
    ] {
        assert!(query(frame, item, joint, 5000).is_some_and(|refusal| refusal.contains(limit)), "{item}{joint}");
    }
    assert_eq!(query("FILTER(?a IN (_))", "-1.5, '(+', inst:a-b", ",", 1100), None);
    assert_eq!(query("VALUES ?a { _ }", "-1 <urn:a/b> # (+\n", " ", 1100), None);
}

#[test]
fn nesting_that_doubles_the_work_is_refused_even_where_it_is_never_closed() {
    let refusal = |frame: &str, depth: usize| {
        let nested = (0..depth).fold("?o".to_owned(), |inner, _| frame.replace('@', &inner));
        Query::new(&format!("SELECT * {{ ?s ?p ?o BIND({nested} AS ?x) }}")).err()
    };
    for frame in
        ["replace(@, 'a', 'b')", "SUBSTR(@, 1)", "REGEX(@, 'a')", "!(@)", "!EXISTS { FILTER(@) }", "(@ IN (1, 2))"]
    {
        assert_eq!(refusal(frame, 8), None, "{frame}");
        assert!(refusal(frame, 24).is_some_and(|refusal| refusal.contains("with BIND")), "{frame}");
    }
    assert!(refusal("REPLACE(@", 24).is_some_and(|refusal| refusal.contains("with BIND")));
    assert_eq!(refusal("STR(@)", 24), None);
}
