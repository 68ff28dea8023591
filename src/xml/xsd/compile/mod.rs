//! From the text of an XSD file to declarations and types.

mod complex;
mod particles;
mod simple;

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::{ElementDeclaration, XSD_NAMESPACE, Xsd, XsdError};
use crate::text::LineIndex;
use crate::xml::Document;

/// The part of XSD's own vocabulary that documents embed.
const RESTRICTION_XSD: &str = include_str!("../../../../schemas/restriction.xsd");
const GLOBAL_KINDS: [&str; 6] = ["element", "attribute", "complexType", "simpleType", "group", "attributeGroup"];
/// Limits on how deep definitions may refer to others, and how often in all.
const MAX_DEPTH: usize = 64;
const MAX_STEPS: usize = 200_000;

type Result<T> = std::result::Result<T, XsdError>;

pub(super) fn compile(text: &str) -> Result<Xsd> {
    let (own, embedded) = (parse(text)?, parse(RESTRICTION_XSD)?);
    let mut compiler = Compiler::default();
    let mut elements = compiler.add_globals(own.root_element())?;
    if elements.is_empty() {
        return fail(own.root_element(), "the schema declares no element");
    }
    elements.extend(compiler.add_globals(embedded.root_element())?);
    let globals = elements.into_iter().map(|node| compiler.element(node)).collect::<Result<_>>()?;
    let mut types = Vec::new();
    while let Some(&source) = compiler.type_sources.get(types.len()) {
        types.push(compiler.element_type(source)?);
    }
    Ok(Xsd { target_namespace: target_namespace(own.root_element()).into(), globals, types })
}

/// Our reader goes first: it limits nesting, and words errors as everywhere else.
fn parse(text: &str) -> Result<roxmltree::Document<'_>> {
    let document = Document::parse(text.into());
    if let Some(error) = document.diagnostics().first() {
        let line = LineIndex::new(document.text().clone()).line_of(error.span.start) + 1;
        return Err(XsdError { line, message: error.message.clone() });
    }
    roxmltree::Document::parse(text)
        .map_err(|error| XsdError { line: error.pos().row as usize, message: error.to_string() })
}

#[derive(Default)]
struct Compiler<'a> {
    /// By kind, namespace and name.
    globals: FxHashMap<(&'a str, &'a str, &'a str), Node<'a, 'a>>,
    /// For each type, its `xs:complexType`, or the `xs:element` where it has none. Types are numbered first and
    /// compiled later, so that they can hold each other.
    type_sources: Vec<Node<'a, 'a>>,
    type_numbers: FxHashMap<Node<'a, 'a>, usize>,
    depth: usize,
    steps: usize,
}

impl<'a> Compiler<'a> {
    /// Returns the global elements.
    fn add_globals(&mut self, schema: Node<'a, 'a>) -> Result<Vec<Node<'a, 'a>>> {
        if !schema.has_tag_name((XSD_NAMESPACE, "schema")) {
            return fail(schema, "the root element of an XSD must be xs:schema");
        }
        for node in parts(schema).filter(|node| kind(*node) != "import") {
            if !GLOBAL_KINDS.contains(&kind(node)) {
                return unsupported(node);
            }
            self.globals.insert((kind(node), target_namespace(node), required(node, "name")?), node);
        }
        Ok(parts(schema).filter(|node| kind(*node) == "element").collect())
    }

    fn element(&mut self, reference: Node<'a, 'a>) -> Result<ElementDeclaration> {
        let node = self.referent(reference)?;
        let refused = ["substitutionGroup", "abstract"]
            .into_iter()
            .find(|&name| node.attribute(name).is_some_and(|v| v != "false"));
        if let Some(name) = refused {
            return fail(node, format!("{name} on an element is not supported"));
        }
        if let Some(other) = parts(node).find(|part| !matches!(kind(*part), "complexType" | "simpleType")) {
            return unsupported(other);
        }
        let complex = match node.attribute("type") {
            Some(name) => self.global("complexType", node, name).ok(),
            None => part(node, "complexType"),
        };
        let source = complex.unwrap_or(node);
        let ty = *self.type_numbers.entry(source).or_insert_with(|| {
            self.type_sources.push(source);
            self.type_sources.len() - 1
        });
        let schema = node.document().root_element();
        let form = node.attribute("form").or(schema.attribute("elementFormDefault"));
        let is_qualified = node.parent() == Some(schema) || form == Some("qualified");
        Ok(ElementDeclaration {
            name: required(node, "name")?.into(),
            namespace: if is_qualified { target_namespace(node).into() } else { String::new() },
            documentation: [reference, node, source].into_iter().find_map(documentation),
            ty,
        })
    }

    /// The definition that a node's `ref` names; without one, the node itself.
    fn referent(&self, node: Node<'a, 'a>) -> Result<Node<'a, 'a>> {
        node.attribute("ref").map_or(Ok(node), |name| self.global(kind(node), node, name))
    }

    fn global(&self, kind: &'a str, user: Node<'a, 'a>, name: &'a str) -> Result<Node<'a, 'a>> {
        let (namespace, local) = expand(user, name);
        match self.globals.get(&(kind, namespace, local)) {
            Some(node) => Ok(*node),
            None => fail(user, format!("{name} is not defined in this file, and other files are not read")),
        }
    }

    /// Runs a step that can lead back to itself.
    fn nested<T>(&mut self, node: Node, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return fail(node, format!("a definition refers to itself, or through more than {MAX_DEPTH} others"));
        } else if self.steps == MAX_STEPS {
            return fail(node, format!("the definitions expand to more than {MAX_STEPS} parts"));
        }
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        let result = step(self);
        self.depth -= 1;
        result
    }
}

fn kind<'a>(node: Node<'a, 'a>) -> &'a str {
    node.tag_name().name()
}

/// The children that bear on validation.
fn parts<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(|child| child.is_element() && kind(*child) != "annotation")
}

fn part<'a>(node: Node<'a, 'a>, wanted: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| kind(*child) == wanted)
}

fn target_namespace<'a>(node: Node<'a, 'a>) -> &'a str {
    node.document().root_element().attribute("targetNamespace").unwrap_or("")
}

/// The namespace and local part of a name that `user` holds.
fn expand<'a>(user: Node<'a, 'a>, name: &'a str) -> (&'a str, &'a str) {
    let (prefix, local) = name.split_once(':').map_or((None, name), |(prefix, local)| (Some(prefix), local));
    (user.lookup_namespace_uri(prefix).unwrap_or(""), local)
}

fn documentation(node: Node) -> Option<String> {
    let text = part(part(node, "annotation")?, "documentation")?.text()?;
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn required<'a>(node: Node<'a, 'a>, name: &str) -> Result<&'a str> {
    node.attribute(name).map_or_else(|| fail(node, format!("xs:{} needs the attribute {name}", kind(node))), Ok)
}

fn unsupported<T>(node: Node) -> Result<T> {
    let parent = node.parent_element().map_or("", kind);
    fail(node, format!("xs:{} in xs:{parent} is not supported", kind(node)))
}

fn fail<T>(node: Node, message: impl Into<String>) -> Result<T> {
    Err(XsdError { line: node.document().text_pos_at(node.range().start).row as usize, message: message.into() })
}
