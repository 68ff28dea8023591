import rdflib

BOT = rdflib.Namespace("https://w3id.org/bot#")


def test_rdflib_loads_the_graph_and_it_is_the_same_on_every_run(run, root):
    model = root / "examples/building/building.ifc"
    turtle = run("model", "graph", model, "--geometry", "--infer", code=0)
    graph = rdflib.Graph().parse(data=turtle)
    assert len(set(graph.subjects(rdflib.RDF.type, BOT.Space))) == 20
    shaped = set(graph.subjects(BOT.hasSimple3DModel))
    assert len(shaped & set(graph.subjects(rdflib.RDF.type, BOT.Space))) == 20
    assert set(graph.subjects(rdflib.RDF.type, BOT.Element)) <= shaped
    assert turtle == run("model", "graph", model, "--geometry", "--infer", code=0)


def test_names_stay_text(run, house, markup):
    graph = rdflib.Graph().parse(data=run("model", "graph", "house.ifc", "--base", "https://example.org/a#", code=0))
    wall = rdflib.URIRef("https://example.org/a#1HouseExample000000010")
    assert str(graph.value(wall, rdflib.RDFS.label)) == markup + "\x1b"
    assert "\"'=1+1" in run("model", "query", "elements", "house.ifc", "--format", "csv", code=0)
