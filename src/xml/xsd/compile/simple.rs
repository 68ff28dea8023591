//! Simple types and their facets.

use std::sync::Arc;

use roxmltree::Node;

use super::{Compiler, Result, documentation, expand, fail, kind, part, parts, required, unsupported};
use crate::xml::Pattern;
use crate::xml::xsd::simple::{BOUNDS, Choice, Restricted};
use crate::xml::xsd::{Builtin, SimpleType, XSD_NAMESPACE};

impl<'a> Compiler<'a> {
    /// The type of an `xs:attribute`, or of an `xs:element` that holds only text.
    pub(super) fn declared_simple_type(&mut self, node: Node<'a, 'a>) -> Result<Arc<SimpleType>> {
        let ty = self.named_or_inline(node, "type")?;
        let Some(fixed) = node.attribute("fixed") else { return Ok(ty) };
        let choices = vec![Choice { value: fixed.into(), documentation: None }];
        Ok(Arc::new(SimpleType::Restricted(Box::new(Restricted { choices, ..Restricted::new(ty) }))))
    }

    pub(super) fn named_simple_type(&mut self, user: Node<'a, 'a>, name: &'a str) -> Result<Arc<SimpleType>> {
        match (self.global("simpleType", user, name), expand(user, name)) {
            (Err(_), (XSD_NAMESPACE, local)) => match Builtin::named(local) {
                Some(builtin) => Ok(Arc::new(SimpleType::Builtin(builtin))),
                None => fail(user, format!("the type {name} is not supported")),
            },
            (definition, _) => self.simple_type(definition?),
        }
    }

    fn named_or_inline(&mut self, node: Node<'a, 'a>, attribute: &str) -> Result<Arc<SimpleType>> {
        match (node.attribute(attribute), part(node, "simpleType")) {
            (Some(name), _) => self.named_simple_type(node, name),
            (None, Some(inline)) => self.simple_type(inline),
            (None, None) => Ok(Arc::new(SimpleType::Builtin(Builtin::String))),
        }
    }

    fn simple_type(&mut self, definition: Node<'a, 'a>) -> Result<Arc<SimpleType>> {
        let Some(node) = parts(definition).next() else { return fail(definition, "xs:simpleType is empty") };
        let ty = self.nested(definition, |compiler| match kind(node) {
            "restriction" => Ok(SimpleType::Restricted(Box::new(compiler.restriction(node)?))),
            "list" => Ok(SimpleType::List(compiler.named_or_inline(node, "itemType")?)),
            "union" => {
                let names = node.attribute("memberTypes").unwrap_or("").split_whitespace();
                let mut members: Vec<_> = names.map(|name| compiler.named_simple_type(node, name)).collect();
                members.extend(parts(node).map(|inline| compiler.simple_type(inline)));
                Ok(SimpleType::Union(members.into_iter().collect::<Result<_>>()?))
            }
            _ => unsupported(node),
        });
        ty.map(Arc::new)
    }

    fn restriction(&mut self, node: Node<'a, 'a>) -> Result<Restricted> {
        let mut restricted = Restricted::new(self.named_or_inline(node, "base")?);
        for facet in parts(node).filter(|facet| kind(*facet) != "simpleType") {
            match kind(facet) {
                "enumeration" => {
                    let value = required(facet, "value")?.into();
                    restricted.choices.push(Choice { value, documentation: documentation(facet) });
                }
                "pattern" => {
                    let source = required(facet, "value")?;
                    let pattern =
                        Pattern::new(source).or_else(|error| fail(facet, format!("in the pattern, {error}")))?;
                    restricted.patterns.push((source.into(), pattern));
                    restricted.description = documentation(facet);
                }
                "whiteSpace" if facet.attribute("value") == Some("preserve") => {}
                "whiteSpace" if matches!(*restricted.base, SimpleType::Builtin(Builtin::String)) => {
                    restricted.base = Arc::new(SimpleType::Builtin(Builtin::Token));
                }
                "whiteSpace" => {}
                name => {
                    let Some(bound) = BOUNDS.iter().find(|bound| bound.name == name) else { return unsupported(facet) };
                    let limit = required(facet, "value")?.trim().parse();
                    let limit = limit.or_else(|_| fail(facet, format!("xs:{name} is supported with a number only")))?;
                    restricted.bounds.push((bound, limit));
                }
            }
        }
        Ok(restricted)
    }
}
