//! SPARQL on a graph in memory. Nothing is fetched: `SERVICE` fails, and updates such as `LOAD` are no queries.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{GraphName, Term};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use oxigraph::sparql::{PreparedSparqlQuery, QueryResults, QuerySolution, SparqlEvaluator, Variable};
use oxigraph::store::Store;

use super::{DEFAULT_BASE, Graph, PREFIXES, limits};
use crate::text::words;

/// One for each of BOT's seven competency questions.
pub(crate) const NAMED_QUERIES: [(&str, &str); 7] = [
    (
        "zones",
        "SELECT ?zone ?name ?kind { ?zone a bot:Zone OPTIONAL { ?zone rdfs:label ?name } \
        OPTIONAL { ?zone a ?kind FILTER (?kind IN (bot:Site, bot:Building, bot:Storey, bot:Space)) } } ORDER BY ?kind ?name ?zone",
    ),
    (
        "contained-zones",
        "SELECT ?zone ?inner ?name { ?zone bot:containsZone ?inner OPTIONAL { ?inner rdfs:label ?name } } ORDER BY ?zone ?name ?inner",
    ),
    (
        "neighbours",
        "SELECT ?zone ?relation ?other ?name { VALUES ?relation { bot:adjacentZone bot:intersectsZone } \
        ?zone ?relation ?other OPTIONAL { ?other rdfs:label ?name } } ORDER BY ?zone ?name ?other",
    ),
    (
        "elements",
        "SELECT ?element ?name ?part { ?element a bot:Element OPTIONAL { ?element rdfs:label ?name } \
        OPTIONAL { ?element bot:hasSubElement ?part } } ORDER BY ?name ?element ?part",
    ),
    (
        "zone-elements",
        "SELECT ?zone ?relation ?element ?name { VALUES ?relation { bot:containsElement bot:adjacentElement \
        bot:intersectingElement } ?zone ?relation ?element OPTIONAL { ?element rdfs:label ?name } } ORDER BY ?zone ?relation ?element",
    ),
    (
        "interfaces",
        "SELECT ?interface ?side ?name { ?interface bot:interfaceOf ?side OPTIONAL { ?side rdfs:label ?name } } ORDER BY ?interface ?side",
    ),
    ("geometry", "SELECT ?thing ?model { ?thing bot:has3DModel|bot:hasSimple3DModel ?model } ORDER BY ?thing"),
];

pub(crate) struct Query(PreparedSparqlQuery);

pub(crate) enum Answer {
    Rows(Rows),
    Truth(bool),
    /// Of a `CONSTRUCT` or `DESCRIBE`.
    Turtle(Vec<u8>),
}

pub(crate) struct Rows {
    variables: Vec<Variable>,
    solutions: Vec<QuerySolution>,
}

/// A term without its type. An unbound one is empty.
#[derive(Default)]
pub(crate) struct Cell {
    pub full: String,
    /// With a prefix in place of a known namespace.
    pub short: String,
    pub is_number: bool,
}

impl Query {
    /// The text of a query, or the name of one.
    pub fn new(text: &str) -> Result<Self, String> {
        let text = NAMED_QUERIES.iter().find(|(name, _)| *name == text).map_or(text, |(_, query)| query);
        if !text.contains(['{', ' ']) {
            return Err(format!(
                "the named queries are {}",
                words::list(NAMED_QUERIES.map(|(name, _)| name), "and", 7)
            ));
        }
        limits::check(text)?;
        let evaluator =
            PREFIXES.into_iter().try_fold(SparqlEvaluator::new(), |one, (name, iri)| one.with_prefix(name, iri));
        evaluator.map_err(|error| error.to_string())?.parse_query(text).map(Self).map_err(|error| error.to_string())
    }

    pub fn run(self, graph: Graph) -> Result<Answer, Box<dyn std::error::Error>> {
        let store = Store::new()?;
        store.extend(graph.0.into_iter().map(|triple| triple.in_graph(GraphName::DefaultGraph)))?;
        Ok(match self.0.on_store(&store).execute()? {
            QueryResults::Boolean(truth) => Answer::Truth(truth),
            QueryResults::Graph(triples) => {
                Answer::Turtle(Graph(triples.collect::<Result<_, _>>()?).to_turtle(DEFAULT_BASE)?)
            }
            QueryResults::Solutions(solutions) => Answer::Rows(Rows {
                variables: solutions.variables().to_vec(),
                solutions: solutions.collect::<Result<_, _>>()?,
            }),
        })
    }
}

impl Answer {
    /// In the W3C's format for results.
    pub fn to_json(&self) -> std::io::Result<Vec<u8>> {
        let serializer = QueryResultsSerializer::from_format(QueryResultsFormat::Json);
        match self {
            Self::Truth(truth) => serializer.serialize_boolean_to_writer(Vec::new(), *truth),
            Self::Turtle(_) => {
                Err(std::io::Error::other("this query gives a graph, which is written as Turtle; leave out --format"))
            }
            Self::Rows(rows) => {
                let mut writer = serializer.serialize_solutions_to_writer(Vec::new(), rows.variables.clone())?;
                rows.solutions.iter().try_for_each(|solution| writer.serialize(solution))?;
                writer.finish()
            }
        }
    }
}

impl Rows {
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(Variable::as_str)
    }

    pub fn cells(&self) -> Vec<Vec<Cell>> {
        let row = |solution: &QuerySolution| {
            solution.values().iter().map(|term| term.as_ref().map(cell).unwrap_or_default()).collect()
        };
        self.solutions.iter().map(row).collect()
    }
}

fn cell(term: &Term) -> Cell {
    let (full, is_number) = match term {
        Term::Literal(literal) => {
            (literal.value().to_owned(), literal.datatype() != xsd::STRING && literal.value().parse::<f64>().is_ok())
        }
        Term::NamedNode(name) => (name.as_str().to_owned(), false),
        other => (other.to_string(), false),
    };
    let prefixed =
        PREFIXES.iter().find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", full.strip_prefix(namespace)?)));
    Cell { short: prefixed.filter(|_| term.is_named_node()).unwrap_or_else(|| full.clone()), full, is_number }
}
