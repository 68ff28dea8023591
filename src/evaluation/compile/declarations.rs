//! Entities, types and subtype constraints.

use super::{Compiler, schema_name};
use crate::evaluation::code::{Expr, Formula};
use crate::evaluation::dictionary::{
    AggregateDomain, AttributeRoot, AttributeType, Choice, DefinedType, Domain, EntityNo, EntityType, Extreme,
    Grouping, Meaning, Provision, Simple, Subtypes, Width,
};
use crate::express::model::DeclaredAttribute;
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{DefinitionKind, ItemId, Key};
use crate::text::MAX_NESTING;

impl<'a> Compiler<'a> {
    fn names(&self) -> (String, String) {
        let world = self.reader.world;
        (world.name(self.item).into(), schema_name(world, world.schema_of(self.item.unit)))
    }

    pub fn entity(self, node: Node<'_>) -> EntityType {
        let ((name, schema), clause) = (self.names(), node.child(Kind::SupertypeClause));
        EntityType {
            name,
            schema,
            supertypes: self.reader.bases(self.item).flatten().filter_map(|base| self.entity_number(base)).collect(),
            is_abstract: clause.is_some_and(|clause| clause.has("ABSTRACT")),
            attributes: self.reader.own_attributes(self.item).filter_map(|one| self.attribute(one)).collect(),
            constraints: Vec::from_iter(clause.map(|clause| self.subtypes(clause))),
        }
    }

    fn attribute(&self, attribute: DeclaredAttribute<'a>) -> Option<AttributeType> {
        let (node, mut compiler) = (attribute.node, self.fresh());
        let domain = compiler.domain(node.field(Field::Type));
        let source = match node.kind() {
            Kind::DerivedAttribute => Provision::Derived(Some((
                compiler.expression(node.field(Field::Value)),
                compiler.algorithm.domains.len(),
            ))),
            Kind::InverseAttribute => {
                let referrer = self.resolve(node.field(Field::Type)?.identifiers().last()?)?.0;
                let owner =
                    node.field(Field::Entity).and_then(|name| self.resolve(name)).map_or(referrer, |found| found.0);
                Provision::Inverse(
                    self.entity_number(referrer)?,
                    self.root_in(owner, node.field(Field::Attribute)?.key())?,
                )
            }
            _ => Provision::Explicit { is_optional: attribute.is_optional() },
        };
        let name = self.reader.world.unit(self.item.unit).slice(attribute.member.name.span).into();
        Some(AttributeType { name, root: self.root_of(attribute)?, domain, source })
    }

    /// Of an entity's own or inherited attribute.
    pub fn root_in(&self, entity: ItemId, name: Key) -> Option<AttributeRoot> {
        self.root_of(self.reader.attribute(entity, name).known()?)
    }

    fn root_of(&self, attribute: DeclaredAttribute<'a>) -> Option<AttributeRoot> {
        let first =
            std::iter::successors(Some(attribute), |&one| self.reader.redeclared(one)).take(MAX_NESTING).last()?;
        Some((self.entity_number(first.owner)?, first.member.name.key))
    }

    fn subtypes(&self, parent: Node<'_>) -> Subtypes {
        self.expression_of_subtypes(parent.children())
    }

    /// AND binds more tightly than ANDOR.
    fn expression_of_subtypes<'n>(&self, nodes: impl Iterator<Item = Node<'n>>) -> Subtypes {
        let (mut groups, mut group) = (Vec::new(), Vec::new());
        for node in nodes {
            match node.kind() {
                Kind::Token if node.is("ANDOR") => groups.push(Subtypes::And(std::mem::take(&mut group))),
                Kind::Token => {}
                Kind::Identifier => group.extend(self.entity_named(node).map(Subtypes::Entity)),
                Kind::OneOf => group.push(Subtypes::OneOf(self.alternatives(node))),
                _ => group.push(self.subtypes(node)),
            }
        }
        groups.push(Subtypes::And(group));
        Subtypes::AndOr(groups)
    }

    /// The commas have no node, so an alternative ends where two terms meet.
    fn alternatives(&self, one_of: Node<'_>) -> Vec<Subtypes> {
        let nodes: Vec<_> = one_of.children().skip(1).collect();
        let alternatives = nodes.chunk_by(|a, b| a.kind() == Kind::Token || b.kind() == Kind::Token);
        alternatives.map(|nodes| self.expression_of_subtypes(nodes.iter().copied())).collect()
    }

    /// The entity, whether it is abstract, and its constraints.
    pub fn subtype_constraint(self, node: Node<'_>) -> Option<(EntityNo, bool, Vec<Subtypes>)> {
        let total = node
            .child(Kind::TotalOver)
            .map(|all| Subtypes::TotalOver(all.identifiers().filter_map(|one| self.entity_named(one)).collect()));
        let constraints = total.into_iter().chain(node.child(Kind::SubtypeRule).map(|rule| self.subtypes(rule)));
        Some((
            self.entity_named(node.field(Field::Entity)?)?,
            node.child(Kind::AbstractSupertype).is_some(),
            constraints.collect(),
        ))
    }

    pub fn defined_type(mut self, node: Node<'_>) -> DefinedType {
        let ((name, schema), reader, ty) = (self.names(), self.reader, node.field(Field::Type));
        let definition = match ty.map(Node::kind) {
            Some(Kind::EnumerationType) => {
                let items = reader.enumeration_items(self.item).0.into_iter();
                Meaning::Enumeration(items.map(|(key, item)| (key, reader.world.spelling(item).into())).collect())
            }
            Some(Kind::SelectType) => {
                let members =
                    reader.with_extensions(self.item).0.into_iter().flat_map(|part| reader.select_members(part));
                Meaning::Select(members.flatten().filter_map(|member| self.choice(member)).collect())
            }
            _ => Meaning::Alias(self.domain(ty)),
        };
        let bases = reader.lineage(self.item).items.into_iter().filter(|&base| base != self.item);
        DefinedType { name, schema, definition, bases: bases.filter_map(|base| self.type_number(base)).collect() }
    }

    pub fn choice(&self, item: ItemId) -> Option<Choice> {
        self.entity_number(item).map(Choice::Entity).or_else(|| self.type_number(item).map(Choice::Type))
    }

    pub fn domain(&mut self, node: Option<Node<'_>>) -> Domain {
        let Some(node) = node else { return Domain::Any };
        let keyword = node.children().next().map_or("", Node::text);
        match (node.kind(), Simple::named(keyword)) {
            (Kind::Identifier, _) => {
                self.resolve(node).and_then(|(item, ..)| self.choice(item)).map_or(Domain::Any, Domain::Named)
            }
            (Kind::SimpleType, Some(simple)) => {
                let most = self.extreme(node.child(Kind::Width).and_then(|width| width.parts().next())).fixed();
                let most = most.and_then(|most| usize::try_from(most).ok()).filter(|_| simple != Simple::Real);
                Domain::Simple(simple, most.map(|most| Width { most, is_fixed: node.has("FIXED") }))
            }
            (Kind::AggregateType, _) => {
                let mut bounds = node.child(Kind::Bounds).into_iter().flat_map(Node::parts);
                Domain::Aggregate(Box::new(AggregateDomain {
                    grouping: Grouping::named(keyword),
                    bounds: [bounds.next(), bounds.next()].map(|bound| self.extreme(bound)),
                    is_unique: node.has("UNIQUE"),
                    is_optional: node.has("OPTIONAL"),
                    member: self.domain(node.field(Field::Type)),
                }))
            }
            _ => Domain::Any,
        }
    }

    fn extreme(&mut self, node: Option<Node<'_>>) -> Extreme {
        let Some(node) = node else { return Extreme::Open };
        match (self.whole(node, &mut { MAX_NESTING }), self.expression(Some(node))) {
            (Some(bound), _) => Extreme::Fixed(bound),
            (_, Expr(Formula::Literal(_))) => Extreme::Open,
            (_, computed) => Extreme::Computed(computed),
        }
    }

    /// The value of an expression of integers and constants, if it has no more parts than are `left`.
    fn whole(&self, node: Node<'_>, left: &mut usize) -> Option<i64> {
        *left = left.checked_sub(1)?;
        match node.kind() {
            Kind::Integer => node.text().parse().ok(),
            Kind::UnaryExpression if node.has("-") => self.whole(node.parts().next()?, left)?.checked_neg(),
            Kind::ParenthesizedExpression | Kind::UnaryExpression => self.whole(node.parts().next()?, left),
            Kind::Identifier if self.names.iter().all(|(name, _)| *name != node.key()) => {
                let (item, ..) = self.resolve(node).filter(|(_, kind, _)| *kind == DefinitionKind::Constant)?;
                let is_hidden =
                    self.entity_number(self.item).and_then(|_| self.root_in(self.item, node.key())).is_some();
                let value = self.reader.node(item).filter(|_| !is_hidden)?.field(Field::Value)?;
                Self { item, ..self.fresh() }.whole(value, left)
            }
            Kind::BinaryExpression => {
                let mut children = node.children();
                let mut value = self.whole(children.next()?, left)?;
                while let Some(sign) = children.next() {
                    let next = self.whole(children.next()?, left)?;
                    value = match sign.text().to_ascii_uppercase().as_str() {
                        "+" => value.checked_add(next),
                        "-" => value.checked_sub(next),
                        "*" => value.checked_mul(next),
                        "**" => value.checked_pow(next.try_into().ok()?),
                        "DIV" => value.checked_div_euclid(next),
                        _ => None,
                    }?;
                }
                Some(value)
            }
            _ => None,
        }
    }
}
