//! RDF graphs in the Building Topology Ontology: from IFC, with inference, and SPARQL on them.

mod expansion;
mod from_ifc;
mod inference;
mod limits;
mod query;

pub(crate) use from_ifc::GraphOptions;
use oxigraph::io::{RdfFormat, RdfParser, RdfSerializer};
use oxigraph::model::{NamedNode, Triple};
pub(crate) use query::{Answer, Cell, NAMED_QUERIES, Query};

/// Before each GlobalId, unless the user names another.
pub(crate) const DEFAULT_BASE: &str = "urn:ids-lsp:instance:";

const BOT: &str = "https://w3id.org/bot#";
const OWL: &str = "http://www.w3.org/2002/07/owl#";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
const IFC: &str = "urn:ids-lsp:ifc:";
const PROPERTY: &str = "urn:ids-lsp:property:";

/// Declared in what we write, and known in every query.
const PREFIXES: [(&str, &str); 8] = [
    ("bot", BOT),
    ("ifc", IFC),
    ("inst", DEFAULT_BASE),
    ("owl", OWL),
    ("prop", PROPERTY),
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// A set of triples. One that is added twice counts once.
#[derive(Default)]
pub(crate) struct Graph(Vec<Triple>);

fn iri(namespace: &str, name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{namespace}{name}"))
}

/// Checks a base that the user gave.
pub(crate) fn base(text: &str) -> Result<String, String> {
    NamedNode::new(format!("{text}0"))
        .map(|_| text.to_owned())
        .map_err(|error| format!("no IRI can start with this: {error}"))
}

impl Graph {
    /// Adds a Turtle text. The error has its line, from 1.
    pub fn add_turtle(&mut self, text: &str) -> Result<(), (Option<usize>, String)> {
        let parser = RdfParser::from_format(RdfFormat::Turtle).rename_blank_nodes();
        for quad in parser.with_base_iri("urn:ids-lsp:file").map_err(|error| (None, error.to_string()))?.for_slice(text)
        {
            self.0.push(
                quad.map_err(|error| (error.location().map(|at| at.start.line as usize + 1), error.to_string()))?
                    .into(),
            );
        }
        Ok(())
    }

    /// Sorted, so that it is the same on every run.
    pub fn to_turtle(&self, base: &str) -> std::io::Result<Vec<u8>> {
        let mut triples: Vec<&Triple> = self.0.iter().collect();
        triples.sort_by_cached_key(|triple| {
            (triple.subject.to_string(), triple.predicate != iri(RDF, "type"), triple.to_string())
        });
        triples.dedup();
        let mut prefixes =
            PREFIXES.into_iter().map(|(name, namespace)| (name, if name == "inst" { base } else { namespace }));
        let serializer = prefixes
            .try_fold(RdfSerializer::from_format(RdfFormat::Turtle), |one, (name, iri)| one.with_prefix(name, iri));
        let mut writer = serializer.map_err(std::io::Error::other)?.for_writer(Vec::new());
        triples.into_iter().try_for_each(|triple| writer.serialize_triple(triple))?;
        writer.finish()
    }
}
