//! A model as BOT: zones, elements, their relations, names, classes and properties.

use std::collections::BTreeMap;

use oxigraph::model::{Literal, NamedNode, Term, Triple};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{BOT, Graph, IFC, PROPERTY, RDF, RDFS, iri};
use crate::ifc::{InstanceId, Model, Relationship, Scalar, Way};
use crate::topology::rooms::{Body, Layout};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'-');

/// The BOT class of each IFC class, and the property that leads to it from its whole. The first that fits counts.
const CLASSES: [(&str, &str, &str); 6] = [
    ("IfcSite", "Site", "containsZone"),
    ("IfcBuilding", "Building", "hasBuilding"),
    ("IfcBuildingStorey", "Storey", "hasStorey"),
    ("IfcSpace", "Space", "hasSpace"),
    ("IfcSpatialStructureElement", "Zone", "containsZone"),
    ("IfcElement", "Element", "hasSubElement"),
];

struct Resource {
    name: NamedNode,
    /// What leads to it from its whole.
    part_property: &'static str,
    is_element: bool,
}

struct Converter<'a> {
    model: &'a Model,
    base: &'a str,
    nodes: BTreeMap<InstanceId, Resource>,
    triples: Vec<Triple>,
}

impl Graph {
    /// With `geometry`, each room also gets its shape.
    pub fn add_model(&mut self, model: &Model, base: &str, geometry: bool) {
        let mut converter = Converter { model, base, nodes: BTreeMap::new(), triples: Vec::new() };
        for (ifc_class, class, part_property) in CLASSES {
            let instances = model
                .instances_of(ifc_class)
                .into_iter()
                .filter(|&one| !model.is_a(one, "IfcFeatureElementSubtraction"));
            instances.for_each(|instance| converter.node(instance, class, part_property));
        }
        converter
            .nodes
            .keys()
            .copied()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|instance| converter.relations(instance));
        model.instances_of("IfcRelSpaceBoundary").into_iter().for_each(|boundary| _ = converter.boundary(boundary));
        converter.rooms(&Layout::of(model, None), geometry);
        self.0.append(&mut converter.triples);
    }
}

impl Converter<'_> {
    fn name(&self, instance: InstanceId) -> NamedNode {
        let key =
            self.model.text(instance, "GlobalId").unwrap_or_else(|| format!("id-{}", self.model.id(instance)).into());
        iri(self.base, &utf8_percent_encode(&key, ESCAPED).to_string())
    }

    fn add(&mut self, subject: &NamedNode, predicate: NamedNode, object: impl Into<Term>) {
        self.triples.push(Triple::new(subject.clone(), predicate, object));
    }

    fn relate(&mut self, from: InstanceId, property: &str, to: InstanceId) {
        if let Some((from, to)) = self.nodes.get(&from).zip(self.nodes.get(&to)) {
            self.triples.push(Triple::new(from.name.clone(), iri(BOT, property), to.name.clone()));
        }
    }

    fn node(&mut self, instance: InstanceId, class: &str, part_property: &'static str) {
        if self.nodes.contains_key(&instance) {
            return;
        }
        let (model, name) = (self.model, self.name(instance));
        self.add(&name, iri(RDF, "type"), iri(BOT, class));
        self.add(&name, iri(RDF, "type"), iri(IFC, model.class_name(instance)));
        for (attribute, predicate) in
            [("Name", iri(RDFS, "label")), ("LongName", iri(IFC, "longName")), ("GlobalId", iri(IFC, "globalId"))]
        {
            model
                .text(instance, attribute)
                .into_iter()
                .for_each(|text| self.add(&name, predicate.clone(), Literal::from(&*text)));
        }
        for (set, property, values) in model.all_properties(instance).known {
            let predicate = iri(
                PROPERTY,
                &format!("{}.{}", utf8_percent_encode(set, ESCAPED), utf8_percent_encode(&property, ESCAPED)),
            );
            values.into_iter().filter_map(literal).for_each(|value| self.add(&name, predicate.clone(), value));
        }
        self.nodes.insert(instance, Resource { name, part_property, is_element: class == "Element" });
    }

    /// What a zone or element is a part of, or lies in.
    fn relations(&mut self, part: InstanceId) {
        let model = self.model;
        let up = |from, class| {
            model.related(from, Relationship::named(model.schema(), class), Way::Up).known.iter().copied()
        };
        let Resource { part_property, is_element, .. } = self.nodes[&part];
        let hosts = up(part, "IfcRelFillsElement").flat_map(|opening| up(opening, "IfcRelVoidsElement"));
        for whole in up(part, "IfcRelAggregates").chain(hosts).chain(up(part, "IfcRelContainedInSpatialStructure")) {
            match self.nodes.get(&whole).map(|whole| whole.is_element) {
                Some(false) if is_element => self.relate(whole, "containsElement", part),
                Some(whole_is_element) if whole_is_element == is_element => self.relate(whole, part_property, part),
                _ => {}
            }
        }
        up(part, "IfcRelReferencedInSpatialStructure")
            .filter(|_| is_element)
            .for_each(|zone| self.relate(zone, "intersectingElement", part));
    }

    fn boundary(&mut self, boundary: InstanceId) -> Option<()> {
        let [space, element] =
            ["RelatingSpace", "RelatedBuildingElement"].map(|end| self.model.reference(boundary, end));
        let ends = [self.nodes.get(&space?)?.name.clone(), self.nodes.get(&element?)?.name.clone()];
        self.relate(space?, "adjacentElement", element?);
        let interface = self.name(boundary);
        self.add(&interface, iri(RDF, "type"), iri(BOT, "Interface"));
        ends.into_iter().for_each(|end| self.add(&interface, iri(BOT, "interfaceOf"), end));
        Some(())
    }

    fn rooms(&mut self, layout: &Layout, geometry: bool) {
        let crossing = layout
            .intersects
            .iter()
            .filter(|&&[a, b]| !layout.contains.contains(&[a, b]) && !layout.contains.contains(&[b, a]));
        let adjacent = layout.next_to.iter().chain(&layout.above).map(|pair| ("adjacentZone", pair));
        let inside = layout.contains.iter().map(|pair| ("containsZone", pair));
        for (property, &[a, b]) in adjacent.chain(crossing.map(|pair| ("intersectsZone", pair))).chain(inside) {
            self.relate(layout.rooms[a].instance, property, layout.rooms[b].instance);
        }
        for (room, body) in
            layout.rooms.iter().filter(|_| geometry).filter_map(|room| Some((room, room.body.as_ref().ok()?)))
        {
            self.add(&self.name(room.instance), iri(BOT, "hasSimple3DModel"), Literal::from(wavefront(body)));
        }
    }
}

fn literal(value: Scalar<'_>) -> Option<Literal> {
    match value {
        Scalar::Text(text) => Some(Literal::from(&*text)),
        Scalar::Integer(number) => Some(number.into()),
        Scalar::Real(number) => Some(number.into()),
        Scalar::Boolean(truth) => Some(truth.into()),
        Scalar::Opaque(_) => None,
    }
}

/// The outline of a room's footprint, extruded over its height, as Wavefront OBJ.
fn wavefront(body: &Body) -> String {
    let (mut text, mut written) = (String::new(), 0);
    for outline in body.footprint.iter().map(|polygon| &polygon.exterior().0[1..]) {
        let heights = [body.bounds.min.z, body.bounds.max.z];
        text.extend(
            outline.iter().flat_map(|corner| heights.map(|z| format!("v {:.3} {:.3} {z:.3}\n", corner.x, corner.y))),
        );
        let low = |corner: usize| written + 2 * (corner % outline.len()) + 1;
        let floor = (0..outline.len()).rev().map(low).collect();
        let ceiling = (0..outline.len()).map(|corner| low(corner) + 1).collect();
        let sides =
            (0..outline.len()).map(|corner| vec![low(corner), low(corner + 1), low(corner + 1) + 1, low(corner) + 1]);
        for face in [floor, ceiling].into_iter().chain(sides) {
            text += &format!("f {}\n", face.iter().map(usize::to_string).collect::<Vec<_>>().join(" "));
        }
        written += 2 * outline.len();
    }
    text
}
