//! The declarations in a unit, as far as other units can see them.

use super::DefinitionKind;
use crate::express::syntax::{Field, Key, Kind, Node, Token};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub key: Key,
    pub span: Span,
}

impl From<Node<'_>> for Name {
    fn from(node: Node<'_>) -> Self {
        Self { key: node.key(), span: node.span() }
    }
}

impl From<Token<'_>> for Name {
    fn from(token: Token<'_>) -> Self {
        Self { key: Key::of(token.text), span: token.span() }
    }
}

/// An entity, type, constant, algorithm or subtype constraint.
#[derive(Debug)]
pub(crate) struct Item {
    pub name: Name,
    pub kind: DefinitionKind,
    /// The index of its node. In a unit that does not parse, only the name is known.
    pub node: usize,
    /// The index of the algorithm that it is declared in.
    pub outer: Option<usize>,
    /// An entity's supertypes, or the type that a select or enumeration is based on.
    pub bases: Vec<Name>,
    /// An entity's attributes or an enumeration's items.
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub(crate) struct Member {
    /// For a redeclared attribute, its new name or else the old one.
    pub name: Name,
    /// The index of the node of the whole attribute or item.
    pub node: usize,
    /// The entity and attribute after `SELF\`.
    pub redeclares: Option<(Name, Name)>,
}

impl Item {
    /// One of which only the name could be read.
    pub(super) fn opaque(name: Name, kind: DefinitionKind) -> Self {
        Self { name, kind, node: 0, outer: None, bases: Vec::new(), members: Vec::new() }
    }

    /// Adds the items among a node's children, each before those declared in it.
    pub(super) fn collect(parent: Node<'_>, outer: Option<usize>, items: &mut Vec<Self>) {
        for node in parent.parts() {
            let kind = match node.kind() {
                Kind::Entity => DefinitionKind::Entity,
                Kind::Type => DefinitionKind::Type,
                Kind::Constant => DefinitionKind::Constant,
                Kind::Function => DefinitionKind::Function,
                Kind::Procedure => DefinitionKind::Procedure,
                Kind::Rule => DefinitionKind::Rule,
                Kind::SubtypeConstraint => DefinitionKind::SubtypeConstraint,
                Kind::Constants => {
                    Self::collect(node, outer, items);
                    continue;
                }
                _ => continue,
            };
            let Some(name) = node.field(Field::Name) else { continue };
            items.push(Self {
                name: name.into(),
                kind,
                node: node.index(),
                outer,
                bases: bases(node),
                members: members(node),
            });
            Self::collect(node, Some(items.len() - 1), items);
        }
    }

    pub fn member(&self, key: Key) -> Option<&Member> {
        self.members.iter().find(|member| member.name.key == key)
    }
}

impl Member {
    /// Whether it only narrows an inherited attribute, and keeps its name.
    pub fn keeps_inherited_name(&self) -> bool {
        self.redeclares.is_some_and(|(_, attribute)| attribute == self.name)
    }
}

fn bases(item: Node<'_>) -> Vec<Name> {
    let supertypes = item.child(Kind::SubtypeClause).into_iter().flat_map(Node::identifiers);
    supertypes.chain(item.field(Field::Type).and_then(|ty| ty.field(Field::Base))).map(Name::from).collect()
}

fn members(item: Node<'_>) -> Vec<Member> {
    let mut members = Vec::new();
    for part in item.parts() {
        match part.kind() {
            Kind::ExplicitAttribute => members.extend(attributes(part)),
            Kind::DeriveClause | Kind::InverseClause => members.extend(part.parts().flat_map(attributes)),
            Kind::EnumerationType => {
                let items = part.child(Kind::Members).into_iter().flat_map(Node::identifiers);
                members.extend(items.map(|item| Member { name: item.into(), node: item.index(), redeclares: None }));
            }
            _ => {}
        }
    }
    members
}

/// `a, b : T;` declares two.
fn attributes(declaration: Node<'_>) -> impl Iterator<Item = Member> {
    declaration.parts().filter_map(move |part| {
        let node = declaration.index();
        if part.role() == Field::Name {
            return Some(Member { name: part.into(), node, redeclares: None });
        }
        let inherited = part.child(Kind::InheritedAttribute)?;
        let (entity, attribute) = (inherited.field(Field::Entity)?, inherited.field(Field::Attribute)?);
        let name = part.field(Field::Name).unwrap_or(attribute).into();
        Some(Member { name, node, redeclares: Some((entity.into(), attribute.into())) })
    })
}
