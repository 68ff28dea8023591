//! A schema's facts in the form in which `evaluation` checks the structure of a model.

use rustc_hash::FxHashMap;

use super::{ClassId, Named, Schema, Type, TypeKind};
use crate::evaluation::Dictionary;
use crate::evaluation::dictionary::{
    AggregateDomain, AttributeRoot, AttributeType, Choice, DefinedType, Domain, EntityNo, EntityType, Extreme,
    Grouping, Meaning, Provision, TypeNo, Width,
};
use crate::express::Key;

/// What the tables lack about a type or an attribute.
#[derive(Clone, Copy, Default)]
struct Narrowing {
    width: Option<Width>,
    /// How deep the aggregate lies whose members are unique.
    unique_at: Option<usize>,
}

struct Translation<'a> {
    schema: &'a Schema,
    /// By the name of a type, or by those of an entity and its attribute.
    limits: FxHashMap<(&'a str, &'a str), Narrowing>,
}

impl Schema {
    pub fn dictionary(&self) -> &Dictionary {
        self.dictionary.get_or_init(|| {
            let translation = Translation { schema: self, limits: limits(self) };
            let entities = self.classes().map(|class| translation.entity(class)).collect();
            let types = self.types.iter().map(|ty| translation.defined_type(&ty.name, &ty.kind)).collect();
            Dictionary::new(self.edition.into(), entities, types)
        })
    }
}

fn limits(schema: &Schema) -> FxHashMap<(&str, &str), Narrowing> {
    let mut limits = FxHashMap::<_, Narrowing>::default();
    for line in include_str!("../../../schemas/ifc/limits.txt").lines().filter(|_| !schema.is_own) {
        if let [edition, name, kind, number] = line.split('\t').collect::<Vec<_>>()[..]
            && edition == schema.edition
        {
            let limit = limits.entry(name.split_once('.').unwrap_or((name, ""))).or_default();
            match (kind, number.parse().ok()) {
                ("unique", depth) => limit.unique_at = depth,
                (_, most) => limit.width = most.map(|most| Width { most, is_fixed: kind == "fixed" }),
            }
        }
    }
    limits
}

impl Translation<'_> {
    fn entity(&self, class: ClassId) -> EntityType {
        let (schema, own) = (self.schema, &self.schema.classes[class.index()]);
        let inherited = own.supertype.map_or(&[][..], |supertype| schema.attributes(supertype));
        let is_new =
            |position: usize| inherited.get(position).is_none_or(|old| old.derived != own.attributes[position].derived);
        let stored =
            own.attributes.iter().enumerate().filter(|(position, _)| is_new(*position)).map(|(position, one)| {
                AttributeType {
                    name: one.name.clone(),
                    root: self.root(class, position),
                    domain: self.domain(&one.ty, self.limit(&own.name, &one.name)),
                    source: if one.derived {
                        Provision::Derived(None)
                    } else {
                        Provision::Explicit { is_optional: one.optional }
                    },
                }
            });
        let inverse = own.inverse.iter().filter_map(|one| {
            let user = schema.class(one.ty.innermost_name()?)?;
            Some(AttributeType {
                name: one.name.clone(),
                root: (EntityNo(class.0), Key::of(&one.name)),
                domain: self.domain(&one.ty, Narrowing::default()),
                source: Provision::Inverse(
                    EntityNo(user.0),
                    self.root(user, schema.attribute(user, &one.attribute)?.0),
                ),
            })
        });
        EntityType {
            name: own.name.clone(),
            supertypes: own.supertype.map(|supertype| EntityNo(supertype.0)).into_iter().collect(),
            is_abstract: own.is_abstract,
            attributes: stored.chain(inverse).collect(),
            ..EntityType::default()
        }
    }

    fn root(&self, class: ClassId, position: usize) -> AttributeRoot {
        let having = self.schema.ancestors(class).take_while(|&one| position < self.schema.attributes(one).len());
        (EntityNo(having.last().unwrap_or(class).0), Key::of(&self.schema.attributes(class)[position].name))
    }

    fn defined_type(&self, name: &str, kind: &TypeKind) -> DefinedType {
        let definition = match kind {
            TypeKind::Defined(ty) => Meaning::Alias(self.domain(ty, self.limit(name, ""))),
            TypeKind::Enumeration(items) => {
                Meaning::Enumeration(items.iter().map(|one| (Key::of(one), one.clone())).collect())
            }
            TypeKind::Select(members) => Meaning::Select(members.iter().filter_map(|one| self.choice(one)).collect()),
        };
        DefinedType { name: name.into(), schema: String::new(), definition, bases: Vec::new() }
    }

    fn limit(&self, owner: &str, attribute: &str) -> Narrowing {
        self.limits.get(&(owner, attribute)).copied().unwrap_or_default()
    }

    fn choice(&self, name: &str) -> Option<Choice> {
        Some(match self.schema.names.get(name)? {
            Named::Class(class) => Choice::Entity(EntityNo(class.0)),
            Named::Type(ty) => Choice::Type(TypeNo(ty.0)),
        })
    }

    fn domain(&self, ty: &Type, limit: Narrowing) -> Domain {
        match ty {
            Type::Simple(simple) => Domain::Simple(*simple, limit.width),
            Type::Named(name) => self.choice(name).map_or(Domain::Any, Domain::Named),
            Type::Aggregate { kind, lower, upper, member } => Domain::Aggregate(Box::new(AggregateDomain {
                grouping: Grouping::named(kind.keyword()),
                bounds: [Some(*lower), *upper]
                    .map(|bound| bound.map_or(Extreme::Open, |bound| Extreme::Fixed(bound.into()))),
                is_unique: limit.unique_at == Some(0),
                is_optional: false,
                member: self
                    .domain(member, Narrowing { unique_at: limit.unique_at.and_then(|at| at.checked_sub(1)), ..limit }),
            })),
        }
    }
}
