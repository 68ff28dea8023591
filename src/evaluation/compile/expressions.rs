//! Expressions.

use super::Compiler;
use crate::evaluation::code::{Comparator, Construction, Expr, Formula, Operator, Qualifier};
use crate::evaluation::dictionary::Domain;
use crate::evaluation::machine::Intrinsic;
use crate::evaluation::operand::{Collection, Operand, Payload, Truth};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{DefinitionKind, ItemId, Key};

const OPERATORS: [(&str, Operator); 11] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("DIV", Operator::Div),
    ("MOD", Operator::Mod),
    ("**", Operator::Power),
    ("AND", Operator::And),
    ("OR", Operator::Or),
    ("XOR", Operator::Xor),
    ("||", Operator::Join),
];

const COMPARATORS: [(&str, Comparator); 10] = [
    ("<", Comparator::Less),
    ("<=", Comparator::AtMost),
    (">", Comparator::Greater),
    (">=", Comparator::AtLeast),
    ("=", Comparator::Equal),
    ("<>", Comparator::Unequal),
    (":=:", Comparator::Same),
    (":<>:", Comparator::NotSame),
    ("IN", Comparator::In),
    ("LIKE", Comparator::Like),
];

fn sign<T: Copy>(table: &[(&str, T)], token: Node<'_>) -> Option<T> {
    table.iter().find(|(spelling, _)| token.is(spelling)).map(|(_, meaning)| *meaning)
}

fn literal(payload: Payload) -> Formula {
    Formula::Literal(payload.into())
}

impl Compiler<'_> {
    pub fn expression(&mut self, node: Option<Node<'_>>) -> Expr {
        let unresolved = || {
            let text = node.map(|node| crate::text::words::quoted(node.text())).unwrap_or_default();
            Formula::Unresolved(format!("{text} has no meaning there"))
        };
        Expr(node.and_then(|node| self.term(node)).unwrap_or_else(unresolved))
    }

    fn term(&mut self, node: Node<'_>) -> Option<Formula> {
        let (text, mut parts) = (node.text(), node.parts());
        let inner = || text.get(1..text.len() - 1);
        Some(match node.kind() {
            Kind::Integer => {
                literal(text.parse().map(Payload::Integer).or_else(|_| text.parse().map(Payload::Real)).ok()?)
            }
            Kind::Real => literal(Payload::Real(text.parse().ok()?)),
            Kind::String => literal(Payload::Text(inner()?.replace("''", "'").into())),
            Kind::EncodedString => {
                let decode = |digits| char::from_u32(u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?);
                literal(Payload::Text(inner()?.as_bytes().chunks(8).map(decode).collect::<Option<String>>()?.into()))
            }
            Kind::Binary => literal(Payload::Bits(text[1..].into())),
            Kind::Logical if text.eq_ignore_ascii_case("UNKNOWN") => Formula::Literal(Truth::Unknown.into()),
            Kind::Logical => Formula::Literal(Truth::from(text.eq_ignore_ascii_case("TRUE")).into()),
            Kind::Indeterminate => literal(Payload::Missing),
            Kind::Itself => Formula::Itself,
            Kind::Identifier => self.name(node)?,
            Kind::ParenthesizedExpression => self.expression(parts.next()).0,
            Kind::QualifiedExpression => self.path(node)?,
            Kind::Call => self.call(node)?,
            Kind::UnaryExpression => match self.expression(parts.next()) {
                operand if node.has("NOT") => Formula::Not(operand.into()),
                operand if node.has("+") => operand.0,
                Expr(Formula::Literal(Operand { payload: Payload::Integer(number), .. })) => {
                    literal(Payload::Integer(-number))
                }
                operand => Formula::Negate(operand.into()),
            },
            Kind::BinaryExpression => self.chain(node)?,
            Kind::Comparison => {
                let comparator = node.children().find_map(|token| sign(&COMPARATORS, token))?;
                comparison(comparator, [parts.next(), parts.next()].map(|part| self.expression(part)))
            }
            Kind::Interval => {
                let mut signs = node.children().filter_map(|token| sign(&COMPARATORS, token));
                Formula::Interval(
                    [signs.next()?, signs.next()?],
                    [(); 3].map(|()| self.expression(parts.next())).into(),
                )
            }
            Kind::Aggregate => self.aggregate(node),
            Kind::Query => {
                let (source, outer) = (self.expression(node.field(Field::Source)), self.names.len());
                let member = self.reader.member_type(&self.type_of(node));
                let variable = self.declare(node.field(Field::Name)?, Domain::Any);
                self.types.insert(variable, member);
                let condition = self.expression(node.field(Field::Value));
                self.names.truncate(outer);
                Formula::Query(variable, [source, condition].into())
            }
            _ => return None,
        })
    }

    /// A variable hides an attribute, that an item of the schema, and that an item of an enumeration.
    fn name(&mut self, name: Node<'_>) -> Option<Formula> {
        let key = name.key();
        if let Some((_, variable)) = self.names.iter().rfind(|(known, _)| *known == key) {
            return Some(Formula::Variable(*variable));
        }
        if let Some((entity, key)) = self.entity_number(self.item).and_then(|_| self.root_in(self.item, key)) {
            return Some(Formula::Path(Expr(Formula::Itself).into(), vec![Qualifier::Attribute((Some(entity), key))]));
        }
        let mut enumerations = self.reader.owners(key).iter().filter_map(|&owner| self.type_number(owner));
        let item = enumerations
            .next()
            .map(|ty| Operand { payload: Payload::Item(key), ty: Some(ty).filter(|_| enumerations.next().is_none()) });
        let is_in_rule = self.reader.item(self.item).kind == DefinitionKind::Rule;
        Some(match (self.resolve(name), item) {
            (Some((_, DefinitionKind::Constant, number)), _) => Formula::Constant(number),
            (Some((_, DefinitionKind::Function, number)), None) => Formula::Call(number, Vec::new()),
            (Some((entity, DefinitionKind::Entity, _)), item)
                if item.is_none() || (is_in_rule && self.is_subject(key)) =>
            {
                Formula::Extent(self.entity_number(entity)?)
            }
            (_, Some(item)) => Formula::Literal(item),
            _ if key == Key::of("PI") => literal(Payload::Real(std::f64::consts::PI)),
            _ if key == Key::of("CONST_E") => literal(Payload::Real(std::f64::consts::E)),
            _ => return None,
        })
    }

    /// Whether the global rule at hand is for an entity.
    fn is_subject(&self, name: Key) -> bool {
        let subjects = self.reader.node(self.item).and_then(|rule| rule.child(Kind::Members));
        subjects.is_some_and(|subjects| subjects.identifiers().any(|subject| subject.key() == name))
    }

    fn path(&mut self, node: Node<'_>) -> Option<Formula> {
        let mut parts = node.parts().peekable();
        let first = parts.next()?;
        let item = parts.peek().and_then(|next| self.qualified_item(first, *next));
        parts.next_if(|_| item.is_some());
        let (head, mut qualifiers) = match item.unwrap_or_else(|| self.expression(Some(first)).0) {
            Formula::Path(head, qualifiers) => (head, qualifiers),
            head => (Expr(head).into(), Vec::new()),
        };
        let mut ty = self.type_of(first);
        for part in parts {
            let (mut indexes, owner) = (part.parts(), self.entity_of(&ty));
            ty = self.type_after(&ty, part);
            qualifiers.push(match part.kind() {
                Kind::GroupQualifier => Qualifier::Group(self.entity_named(part.field(Field::Entity)?)?),
                Kind::AttributeQualifier => {
                    let key = part.field(Field::Attribute)?.key();
                    let root = owner.and_then(|entity| self.root_in(entity, key));
                    Qualifier::Attribute(root.map_or((None, key), |(entity, key)| (Some(entity), key)))
                }
                _ => match (self.expression(indexes.next()), indexes.next()) {
                    (index, None) => Qualifier::Index(index),
                    (from, to) => Qualifier::Slice(from, self.expression(to)),
                },
            });
        }
        Some(if qualifiers.is_empty() { head.0 } else { Formula::Path(head, qualifiers) })
    }

    /// `colour.red`, unless `colour` is a variable or an attribute.
    fn qualified_item(&mut self, ty: Node<'_>, qualifier: Node<'_>) -> Option<Formula> {
        let (name, key) =
            (Some(ty).filter(|ty| ty.kind() == Kind::Identifier)?, qualifier.field(Field::Attribute)?.key());
        let ty = self.type_number(self.resolve(name)?.0)?;
        let is_item = self.reader.owners(key).iter().any(|&owner| self.type_number(owner).is_some());
        let is_hidden = self.names.iter().any(|(known, _)| *known == name.key());
        let is_attribute = self.reader.owners(key).iter().any(|&owner| self.entity_number(owner).is_some());
        let is_value =
            is_hidden || (self.entity_number(self.item).is_some() && self.root_in(self.item, name.key()).is_some());
        (is_item && !(is_value && is_attribute))
            .then_some(Formula::Literal(Operand { payload: Payload::Item(key), ty: Some(ty) }))
    }

    pub fn arguments(&mut self, call: Node<'_>) -> Vec<Expr> {
        call.child(Kind::Arguments)
            .into_iter()
            .flat_map(Node::parts)
            .map(|argument| self.expression(Some(argument)))
            .collect()
    }

    pub fn call(&mut self, node: Node<'_>) -> Option<Formula> {
        let (callee, mut arguments) = (node.field(Field::Callee)?, self.arguments(node));
        if let Some(intrinsic) = Intrinsic::named(callee.text(), arguments.len()) {
            return Some(Formula::Intrinsic(intrinsic, arguments));
        }
        match self.resolve(callee)? {
            (_, DefinitionKind::Function | DefinitionKind::Procedure, number) => Some(Formula::Call(number, arguments)),
            (entity, DefinitionKind::Entity, _) => self.construction(entity, arguments),
            // No edition has casts, but some schemas write them.
            (_, DefinitionKind::Type, _) if arguments.len() == 1 => arguments.pop().map(|only| only.0),
            _ => None,
        }
    }

    /// The arguments are for the entity's own attributes, or for those of its supertypes too.
    fn construction(&self, entity: ItemId, arguments: Vec<Expr>) -> Option<Formula> {
        let explicit = |owner: ItemId| {
            let own = self.reader.own_attributes(owner).enumerate().filter(|(_, attribute)| attribute.is_explicit());
            own.filter_map(move |(index, _)| Some((self.entity_number(owner)?, index)))
        };
        let own = Vec::from_iter(explicit(entity));
        let all = || Vec::from_iter(self.reader.lineage(entity).items.into_iter().flat_map(explicit));
        let filled = Some(own)
            .filter(|own| own.len() == arguments.len())
            .or_else(|| Some(all()).filter(|all| all.len() == arguments.len()))?;
        let (entities, arguments) = (vec![self.entity_number(entity)?], filled.into_iter().zip(arguments).collect());
        Some(Formula::Construct(Construction { entities, arguments, composite: <_>::default() }))
    }

    fn chain(&mut self, node: Node<'_>) -> Option<Formula> {
        let mut children = node.children();
        let (mut head, mut rest) = (self.expression(children.next()), Vec::new());
        while let Some(token) = children.next() {
            match (&mut head.0, sign(&OPERATORS, token)?, self.expression(children.next())) {
                (Formula::Construct(first), Operator::Join, Expr(Formula::Construct(next))) if rest.is_empty() => {
                    first.entities.extend(next.entities);
                    first.arguments.extend(next.arguments);
                }
                // Schemas break their long names over lines.
                (
                    Formula::Literal(Operand { payload: Payload::Text(start), .. }),
                    Operator::Add,
                    Expr(Formula::Literal(Operand { payload: Payload::Text(end), .. })),
                ) if rest.is_empty() && start.len() < LONGEST_NAME => {
                    *start = format!("{start}{end}").into();
                }
                (_, operator, next) => rest.push((operator, next)),
            }
        }
        if std::iter::once(&head).chain(rest.iter().map(|(_, one)| one)).any(is_typeof) {
            std::iter::once(&mut head).chain(rest.iter_mut().map(|(_, one)| one)).for_each(as_type_names);
        }
        Some(if rest.is_empty() { head.0 } else { Formula::Chain(head.into(), rest) })
    }

    /// The colons have no node, so a repetition is told by the text before it.
    fn aggregate(&mut self, node: Node<'_>) -> Formula {
        let (mut members, mut end) = (Vec::<(Expr, Option<Expr>)>::new(), node.span().start);
        for part in node.parts() {
            let between = &node.text()[end - node.span().start..part.span().start - node.span().start];
            let (is_count, value) =
                (crate::express::syntax::code_tokens(between).any(|token| token.is(":")), self.expression(Some(part)));
            match members.last_mut().filter(|_| is_count) {
                Some((_, count)) => *count = Some(value),
                None => members.push((value, None)),
            }
            end = part.span().end;
        }
        let constant = |member: &(Expr, Option<Expr>)| match member {
            (Expr(Formula::Literal(value)), None) if !value.is_missing() => Some(value.clone()),
            _ => None,
        };
        match members.iter().map(constant).collect() {
            Some(values) => Formula::Literal(Collection::new(None, values).into()),
            None => Formula::Aggregate(members),
        }
    }
}

const LONGEST_NAME: usize = 1024;

fn comparison(comparator: Comparator, sides: [Expr; 2]) -> Formula {
    match (comparator, sides) {
        (
            Comparator::In,
            [
                Expr(Formula::Literal(Operand { payload: Payload::Text(name), .. })),
                Expr(Formula::Intrinsic(Intrinsic::TypeOf, mut of)),
            ],
        ) => Formula::IsA(Key::of(&name), of.swap_remove(0).into()),
        (_, mut sides) => {
            if sides.iter().any(is_typeof) {
                sides.iter_mut().for_each(as_type_names);
            }
            Formula::Compare(comparator, sides.into())
        }
    }
}

fn is_typeof(expression: &Expr) -> bool {
    matches!(expression.0, Formula::Intrinsic(Intrinsic::TypeOf, _))
}

/// TYPEOF gives names in upper case, and a schema that writes them otherwise means the same names.
fn as_type_names(expression: &mut Expr) {
    if let Formula::Literal(Operand { payload: Payload::Aggregate(names), .. }) = &mut expression.0 {
        for member in &mut std::sync::Arc::make_mut(names).members {
            if let Payload::Text(name) = &mut member.payload {
                *name = name.to_ascii_uppercase().into();
            }
        }
    }
}
