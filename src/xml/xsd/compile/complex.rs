//! The types of elements: their attributes, and how they derive from each other.

use std::sync::Arc;

use roxmltree::Node;

use super::{Compiler, Result, documentation, expand, kind, part, parts, required, unsupported};
use crate::xml::xsd::automaton::Sketch;
use crate::xml::xsd::{AttributeDeclaration, Builtin, ElementType, SimpleType, Term, Wildcard, XSD_NAMESPACE};

/// A type with what it inherits, before its particles are compiled.
#[derive(Default)]
struct Draft<'a> {
    ty: ElementType,
    particles: Vec<Node<'a, 'a>>,
}

impl<'a> Compiler<'a> {
    pub(super) fn element_type(&mut self, source: Node<'a, 'a>) -> Result<ElementType> {
        if kind(source) == "complexType" {
            let mut draft = Draft::default();
            self.add_parts(source, &mut draft)?;
            (draft.ty.terms, draft.ty.order) = self.content_model(source, &draft.particles)?;
            return Ok(draft.ty);
        }
        match source.attribute("type") {
            Some(name) if expand(source, name) == (XSD_NAMESPACE, "anyType") => Ok(any_type()),
            None if part(source, "simpleType").is_none() => Ok(any_type()),
            _ => Ok(ElementType { text: Some(self.declared_simple_type(source)?), ..ElementType::default() }),
        }
    }

    fn add_parts(&mut self, node: Node<'a, 'a>, draft: &mut Draft<'a>) -> Result<()> {
        if node.attribute("mixed") == Some("true") {
            draft.ty.text = Some(Arc::new(SimpleType::Builtin(Builtin::String)));
        }
        self.nested(node, |compiler| parts(node).try_for_each(|part| compiler.add_part(part, draft)))
    }

    fn add_part(&mut self, part: Node<'a, 'a>, draft: &mut Draft<'a>) -> Result<()> {
        match kind(part) {
            "sequence" | "choice" | "all" | "group" => draft.particles.push(part),
            "attribute" => self.add_attribute(part, &mut draft.ty.attributes)?,
            "anyAttribute" => draft.ty.any_attribute = true,
            "attributeGroup" | "complexContent" | "simpleContent" => self.add_parts(self.referent(part)?, draft)?,
            "extension" | "restriction" => {
                let base = required(part, "base")?;
                match self.global("complexType", part, base) {
                    Ok(base) => self.add_parts(base, draft)?,
                    Err(_) if expand(part, base) == (XSD_NAMESPACE, "anyType") => {}
                    Err(_) => draft.ty.text = Some(self.named_simple_type(part, base)?),
                }
                if kind(part) == "restriction" {
                    draft.particles.clear();
                }
                self.add_parts(part, draft)?;
            }
            _ => return unsupported(part),
        }
        Ok(())
    }

    fn add_attribute(&mut self, usage: Node<'a, 'a>, attributes: &mut Vec<AttributeDeclaration>) -> Result<()> {
        // Attributes such as xml:lang are allowed everywhere.
        if usage.attribute("ref").is_some_and(|name| name.starts_with("xml:")) {
            return Ok(());
        }
        let node = self.referent(usage)?;
        let name = required(node, "name")?;
        let default_form = node.document().root_element().attribute("attributeFormDefault");
        let is_qualified = node != usage || node.attribute("form").or(default_form) == Some("qualified");
        if is_qualified && !super::target_namespace(node).is_empty() {
            return super::fail(usage, format!("{name} is an attribute in a namespace, which is not supported"));
        }
        attributes.retain(|inherited| inherited.name != name);
        if usage.attribute("use") != Some("prohibited") {
            attributes.push(AttributeDeclaration {
                name: name.into(),
                required: usage.attribute("use") == Some("required"),
                documentation: documentation(usage).or_else(|| documentation(node)),
                ty: self.declared_simple_type(node)?,
            });
        }
        Ok(())
    }
}

/// Any attributes, text and children.
fn any_type() -> ElementType {
    let mut sketch = Sketch::default();
    let only = sketch.state();
    sketch.connect(only, Some(0), only);
    ElementType {
        attributes: Vec::new(),
        text: Some(Arc::new(SimpleType::Builtin(Builtin::String))),
        any_attribute: true,
        terms: vec![Term::Any(Wildcard { namespaces: Vec::new(), negated: true, skip: true })],
        order: sketch.finish(only).unwrap_or_default(),
    }
}
