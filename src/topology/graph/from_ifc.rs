//! A model as BOT: zones, elements, their relations, names, classes and properties.

use std::collections::BTreeMap;

use oxigraph::model::{Literal, NamedNode, Term, Triple};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{BOT, Graph, IFC, PROPERTY, RDF, RDFS, iri};
use crate::building::Layout;
use crate::building::boundaries::{self, Boundaries, Derived};
use crate::control::{Cancelled, Control};
use crate::ifc::{Derivation, InstanceId, Model, Relationship, Scalar, Unreadable, Way};
use crate::mesh::Mesh;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'-');

/// The BOT class of each IFC class, and the property that leads to it from its whole. The first that fits counts.
const CLASSES: [(&str, &str, &str); 7] = [
    ("IfcSite", "Site", "containsZone"),
    ("IfcBuilding", "Building", "hasBuilding"),
    ("IfcBuildingStorey", "Storey", "hasStorey"),
    ("IfcSpace", "Space", "hasSpace"),
    ("IfcSpatialStructureElement", "Zone", "containsZone"),
    ("IfcExternalSpatialElement", "Zone", "containsZone"),
    ("IfcElement", "Element", "hasSubElement"),
];

#[derive(Clone, Copy)]
pub(crate) struct GraphOptions<'a> {
    /// What stands before each GlobalId.
    pub base: &'a str,
    /// Whether each room and element gets its shape.
    pub geometry: bool,
    pub derivation: Derivation,
}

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
    /// Gives notes on what was derived, and on what was left out.
    pub fn add_model(
        &mut self,
        model: &Model,
        options: GraphOptions<'_>,
        control: &Control,
    ) -> Result<Vec<String>, Cancelled> {
        let GraphOptions { base, geometry, derivation } = options;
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
        let (boundaries, layout) = (Boundaries::of(model, derivation, control)?, Layout::of(model, None, control)?);
        if let Boundaries::Derived(derived) = boundaries {
            layout.rooms().iter().for_each(|room| converter.derived_boundaries(room.instance, derived));
        }
        converter.rooms(&layout);
        let mut lost: Vec<_> =
            layout.rooms().iter().filter_map(|room| Some((room.instance, *room.body.as_ref().err()?))).collect();
        if geometry {
            lost = converter.shapes(control)?;
        }
        self.0.append(&mut converter.triples);
        let named = lost.into_iter().map(|(product, cause)| {
            format!("{} {}", boundaries::label(model, product), model.shape_cause(product, cause))
        });
        Ok(boundaries.notes(model).into_iter().chain(named).collect())
    }
}

impl Converter<'_> {
    fn name(&self, instance: InstanceId) -> NamedNode {
        iri(self.base, &self.key(instance))
    }

    fn key(&self, instance: InstanceId) -> String {
        let key =
            self.model.text(instance, "GlobalId").unwrap_or_else(|| format!("id-{}", self.model.id(instance)).into());
        utf8_percent_encode(&key, ESCAPED).to_string()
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
        self.interface(self.name(boundary), space?, element?)
    }

    /// Each is named for its two ends.
    fn derived_boundaries(&mut self, space: InstanceId, derived: &Derived) {
        for &element in derived.related(self.model, space, Way::Down).known {
            self.interface(iri(self.base, &format!("{}.{}", self.key(space), self.key(element))), space, element);
        }
    }

    fn interface(&mut self, interface: NamedNode, space: InstanceId, element: InstanceId) -> Option<()> {
        let ends = [self.nodes.get(&space)?.name.clone(), self.nodes.get(&element)?.name.clone()];
        self.relate(space, "adjacentElement", element);
        self.add(&interface, iri(RDF, "type"), iri(BOT, "Interface"));
        ends.into_iter().for_each(|end| self.add(&interface, iri(BOT, "interfaceOf"), end));
        Some(())
    }

    fn rooms(&mut self, layout: &Layout) {
        let crossing = layout
            .intersects
            .iter()
            .filter(|&&[a, b]| [[a, b], [b, a]].iter().all(|pair| layout.contains.binary_search(pair).is_err()));
        let adjacent = layout.next_to.iter().chain(&layout.above).map(|pair| ("adjacentZone", pair));
        let inside = layout.contains.iter().map(|pair| ("containsZone", pair));
        for (property, &[a, b]) in adjacent.chain(crossing.map(|pair| ("intersectsZone", pair))).chain(inside) {
            self.relate(layout.rooms()[a].instance, property, layout.rooms()[b].instance);
        }
    }

    /// Gives the products whose shapes cannot be read.
    fn shapes(&mut self, control: &Control) -> Result<Vec<(InstanceId, Unreadable)>, Cancelled> {
        let (model, mut lost) = (self.model, Vec::new());
        // The parts of a whole have their own.
        let has_body = |&product: &InstanceId| model.pieces(product).map_or(true, |pieces| pieces == [product]);
        let products: Vec<_> = self.nodes.keys().copied().filter(has_body).collect();
        model.prepare_shapes(&products, control)?;
        for product in products {
            match model.shape(product) {
                Ok(mesh) => {
                    self.add(&self.name(product), iri(BOT, "hasSimple3DModel"), Literal::from(wavefront(&mesh)))
                }
                Err(cause) => lost.push((product, cause)),
            }
        }
        Ok(lost)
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

/// As Wavefront OBJ.
fn wavefront(mesh: &Mesh) -> String {
    let vertices = mesh.vertices().iter().map(|point| format!("v {:.3} {:.3} {:.3}\n", point.x, point.y, point.z));
    vertices.chain(mesh.corners().iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1))).collect()
}
