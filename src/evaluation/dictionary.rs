//! A schema's entities and types, with every name resolved.

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Expr;
use super::layout::Composite;
use crate::express::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct EntityNo(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TypeNo(pub u32);

#[derive(Default)]
pub(crate) struct Dictionary {
    /// Of the schema.
    pub name: String,
    pub entities: Vec<EntityType>,
    pub types: Vec<DefinedType>,
    entity_names: FxHashMap<Key, EntityNo>,
    type_names: FxHashMap<Key, TypeNo>,
    /// For each type: what it allows if it is a select, through any depth of selects.
    choices: Vec<std::sync::OnceLock<Options>>,
    /// The selects that list an entity or a type, and the types that are defined as a select.
    pub(super) holders: FxHashMap<Choice, Vec<TypeNo>>,
    /// The names that `AS` gives.
    pub(super) aliases: FxHashMap<Choice, Vec<String>>,
    pub(super) composites: DashMap<(Vec<EntityNo>, bool), Arc<Composite>>,
}

#[derive(Default)]
pub(crate) struct EntityType {
    pub name: String,
    /// That declares it.
    pub schema: String,
    pub supertypes: Vec<EntityNo>,
    pub is_abstract: bool,
    /// Those that it declares or redeclares itself.
    pub attributes: Vec<AttributeType>,
    /// Which of its subtypes an instance may be together.
    pub constraints: Vec<Subtypes>,
}

pub(crate) struct AttributeType {
    pub name: String,
    /// The first declaration: its own, unless it is a redeclaration.
    pub root: AttributeRoot,
    pub domain: Domain,
    pub source: Provision,
}

/// An attribute by the entity that first declares it.
pub(crate) type AttributeRoot = (EntityNo, Key);

/// Where an attribute's value comes from.
pub(crate) enum Provision {
    Explicit {
        is_optional: bool,
    },
    /// With its code and that code's number of variables, where the schema's source is at hand.
    Derived(Option<(Expr, usize)>),
    /// The instances of an entity that refer to this one in an attribute.
    Inverse(EntityNo, AttributeRoot),
}

pub(crate) enum Subtypes {
    Entity(EntityNo),
    OneOf(Vec<Self>),
    And(Vec<Self>),
    AndOr(Vec<Self>),
    TotalOver(Vec<EntityNo>),
}

pub(crate) struct DefinedType {
    pub name: String,
    pub schema: String,
    pub definition: Meaning,
    /// Those that it is `BASED_ON`.
    pub bases: Vec<TypeNo>,
}

pub(crate) enum Meaning {
    Alias(Domain),
    Enumeration(Vec<(Key, String)>),
    Select(Vec<Choice>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    Entity(EntityNo),
    Type(TypeNo),
}

/// The values that something can have.
#[derive(Default)]
pub(crate) enum Domain {
    #[default]
    Any,
    Simple(Simple, Option<Width>),
    Named(Choice),
    Aggregate(Box<AggregateDomain>),
}

/// The built-in types of EXPRESS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Simple {
    Binary,
    Boolean,
    Integer,
    Logical,
    Number,
    Real,
    String,
}

#[derive(Clone, Copy)]
pub(crate) struct Width {
    pub most: usize,
    pub is_fixed: bool,
}

pub(crate) struct AggregateDomain {
    /// None for `AGGREGATE`.
    pub grouping: Option<Grouping>,
    pub bounds: [Extreme; 2],
    pub is_unique: bool,
    /// Whether members may be missing.
    pub is_optional: bool,
    pub member: Domain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    Array,
    Bag,
    List,
    Set,
}

pub(crate) enum Extreme {
    Open,
    Fixed(i64),
    Computed(Expr),
}

/// What a select allows in the end.
#[derive(Default)]
pub(super) struct Options {
    pub entities: Vec<EntityNo>,
    pub types: FxHashSet<TypeNo>,
    /// The selects on the way to those.
    pub selects: Vec<TypeNo>,
}

/// What a domain is once the names of defined types are followed.
#[derive(Clone, Copy)]
pub(super) enum Ground<'a> {
    Any,
    Simple(Simple, Option<Width>),
    Entity(EntityNo),
    Enumeration(&'a [(Key, String)]),
    Select(TypeNo),
    Aggregate(&'a AggregateDomain),
}

impl Simple {
    pub const ALL: [Self; 7] =
        [Self::Binary, Self::Boolean, Self::Integer, Self::Logical, Self::Number, Self::Real, Self::String];

    pub fn keyword(self) -> &'static str {
        ["BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING"][self as usize]
    }

    pub fn named(keyword: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.keyword().eq_ignore_ascii_case(keyword))
    }
}

impl Grouping {
    pub fn keyword(self) -> &'static str {
        ["ARRAY", "BAG", "LIST", "SET"][self as usize]
    }

    pub fn named(keyword: &str) -> Option<Self> {
        [Self::Array, Self::Bag, Self::List, Self::Set]
            .into_iter()
            .find(|known| known.keyword().eq_ignore_ascii_case(keyword))
    }
}

impl Extreme {
    pub fn fixed(&self) -> Option<i64> {
        if let Self::Fixed(bound) = self { Some(*bound) } else { None }
    }
}

impl Dictionary {
    /// Of two declarations with one name, data means the first.
    pub fn new(name: String, entities: Vec<EntityType>, types: Vec<DefinedType>) -> Self {
        let mut holders = FxHashMap::<Choice, Vec<TypeNo>>::default();
        for (number, ty) in (0..).map(TypeNo).zip(&types) {
            let held = match &ty.definition {
                Meaning::Select(choices) => &choices[..],
                Meaning::Alias(Domain::Named(choice)) => std::slice::from_ref(choice),
                _ => &[],
            };
            held.iter().for_each(|choice| holders.entry(*choice).or_default().push(number));
        }
        let keyed = |(number, name): (usize, &String)| (Key::of(name), number as u32);
        let entity_names = entities.iter().map(|one| &one.name).enumerate().rev().map(keyed);
        let type_names = types.iter().map(|one| &one.name).enumerate().rev().map(keyed);
        Self {
            entity_names: entity_names.map(|(key, number)| (key, EntityNo(number))).collect(),
            type_names: type_names.map(|(key, number)| (key, TypeNo(number))).collect(),
            choices: types.iter().map(|_| <_>::default()).collect(),
            composites: DashMap::new(),
            aliases: FxHashMap::default(),
            name,
            entities,
            types,
            holders,
        }
    }

    /// Leaves data just these names. Of two that are equal, it means the first.
    pub(super) fn set_names<'n>(&mut self, names: impl Iterator<Item = (&'n str, Choice)>) {
        (self.entity_names, self.type_names) = <_>::default();
        for (name, choice) in names {
            let own = match choice {
                Choice::Entity(entity) => {
                    self.entity_names.entry(Key::of(name)).or_insert(entity);
                    &self.entity(entity).name
                }
                Choice::Type(ty) => {
                    self.type_names.entry(Key::of(name)).or_insert(ty);
                    &self.defined(ty).name
                }
            };
            if !own.eq_ignore_ascii_case(name) {
                self.aliases.entry(choice).or_default().push(name.into());
            }
        }
    }

    /// The types whose rules hold for a value of one.
    pub(super) fn governing(&self, ty: TypeNo) -> impl Iterator<Item = TypeNo> {
        self.chain(ty).flat_map(|one| std::iter::once(one).chain(self.defined(one).bases.iter().copied()))
    }

    pub fn entity(&self, number: EntityNo) -> &EntityType {
        &self.entities[number.0 as usize]
    }

    pub fn defined(&self, number: TypeNo) -> &DefinedType {
        &self.types[number.0 as usize]
    }

    pub(super) fn entity_named(&self, name: &str) -> Option<EntityNo> {
        self.entity_names.get(&Key::of(name)).copied()
    }

    pub(super) fn type_named(&self, name: &str) -> Option<TypeNo> {
        self.type_names.get(&Key::of(name)).copied()
    }

    /// A type, the type that it is defined as, and so on. It ends even in a cycle.
    pub(super) fn chain(&self, first: TypeNo) -> impl Iterator<Item = TypeNo> {
        let next = |&number: &TypeNo| match self.defined(number).definition {
            Meaning::Alias(Domain::Named(Choice::Type(next))) => Some(next),
            _ => None,
        };
        std::iter::successors(Some(first), next).take(crate::text::MAX_NESTING)
    }

    #[inline]
    pub(super) fn ground<'a>(&'a self, domain: &'a Domain) -> Ground<'a> {
        match domain {
            Domain::Any => Ground::Any,
            Domain::Simple(simple, width) => Ground::Simple(*simple, *width),
            Domain::Aggregate(aggregate) => Ground::Aggregate(aggregate),
            Domain::Named(Choice::Entity(entity)) => Ground::Entity(*entity),
            Domain::Named(Choice::Type(number)) => self.ground_of(*number),
        }
    }

    pub(super) fn ground_of(&self, number: TypeNo) -> Ground<'_> {
        let last = self.chain(number).last().unwrap_or(number);
        match &self.defined(last).definition {
            Meaning::Alias(Domain::Named(Choice::Type(_))) => Ground::Any,
            Meaning::Alias(domain) => self.ground(domain),
            Meaning::Enumeration(items) => Ground::Enumeration(items),
            Meaning::Select(_) => Ground::Select(last),
        }
    }

    pub(super) fn options(&self, select: TypeNo) -> &Options {
        self.choices[select.0 as usize].get_or_init(|| {
            let (mut options, mut pending, mut seen) =
                (Options::default(), vec![Choice::Type(select)], FxHashSet::default());
            while let Some(choice) = pending.pop() {
                match choice {
                    _ if !seen.insert(choice) => {}
                    Choice::Entity(entity) => options.entities.push(entity),
                    Choice::Type(number) => match (&self.defined(number).definition, self.ground_of(number)) {
                        (Meaning::Select(choices), _) => {
                            options.selects.extend((number != select).then_some(number));
                            pending.extend(choices);
                        }
                        (_, Ground::Select(inner)) => {
                            options.selects.push(number);
                            pending.push(Choice::Type(inner));
                        }
                        (_, Ground::Entity(entity)) => options.entities.push(entity),
                        _ => options.types.extend([number]),
                    },
                }
            }
            options
        })
    }

    /// As EXPRESS writes it, without bounds.
    pub(super) fn describe(&self, domain: &Domain) -> String {
        match domain {
            Domain::Any => "GENERIC".into(),
            Domain::Simple(simple, _) => simple.keyword().into(),
            Domain::Named(Choice::Entity(entity)) => self.entity(*entity).name.clone(),
            Domain::Named(Choice::Type(number)) => self.defined(*number).name.clone(),
            Domain::Aggregate(of) => {
                format!("{} OF {}", of.grouping.map_or("AGGREGATE", Grouping::keyword), self.describe(&of.member))
            }
        }
    }
}
