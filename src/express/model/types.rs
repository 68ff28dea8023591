//! Types, as far as checks and completion need them. What is not known is `Unknown`, and draws no diagnostic.

use rustc_hash::FxHashSet;

use super::{Definition, DefinitionKind, ItemId, Reader};
use crate::express::syntax::{Field, Key, Kind, Node};
use crate::text::MAX_NESTING;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ty {
    #[default]
    Unknown,
    /// By its keyword, in upper case.
    Simple(&'static str),
    /// An entity or a declared type.
    Named(ItemId),
    Aggregate(Box<Aggregate>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Aggregate {
    /// None for `AGGREGATE`, and for the result of an expression.
    pub keyword: Option<&'static str>,
    /// Each none unless it is a plain number; `?` is `u64::MAX`.
    pub bounds: [Option<u64>; 2],
    pub member: Ty,
}

/// A type with all defined types seen through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Underlying {
    Unknown,
    Simple(&'static str),
    Entity(ItemId),
    Select(ItemId),
    Enumeration(ItemId),
    Aggregate(Box<Aggregate>),
}

/// What a value of a select can be, through nested selects and extensions.
pub(crate) struct Choices {
    pub types: Vec<ItemId>,
    /// Whether there may be more than we can see.
    pub is_open: bool,
}

impl Ty {
    pub fn aggregate_of(member: Self) -> Self {
        Self::Aggregate(Box::new(Aggregate { member, ..Aggregate::default() }))
    }

    /// The simple type with a keyword, in any case.
    pub fn simple(keyword: &str) -> Self {
        const SIMPLE: [&str; 7] = ["BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING"];
        SIMPLE.into_iter().find(|simple| simple.eq_ignore_ascii_case(keyword)).map_or(Self::Unknown, Self::Simple)
    }
}

impl Reader<'_> {
    /// The type that a node in an item spells.
    pub fn type_at(&self, place: ItemId, node: Option<Node<'_>>) -> Ty {
        let Some(node) = node else { return Ty::Unknown };
        match node.kind() {
            Kind::Identifier => self.type_named(place, node.key()).map_or(Ty::Unknown, Ty::Named),
            Kind::SimpleType => node.children().next().map_or(Ty::Unknown, |keyword| Ty::simple(keyword.text())),
            Kind::AggregateType => {
                let keyword = ["ARRAY", "BAG", "LIST", "SET"].into_iter().find(|keyword| node.has(keyword));
                let bound = |limit: Node<'_>| limit.text().parse().ok().or((limit.text() == "?").then_some(u64::MAX));
                let bounds = node.child(Kind::Bounds).map_or([Some(0), Some(u64::MAX)], |bounds| {
                    [0, 1].map(|position| bounds.parts().nth(position).and_then(bound))
                });
                Ty::Aggregate(Box::new(Aggregate {
                    keyword,
                    bounds,
                    member: self.type_at(place, node.field(Field::Type)),
                }))
            }
            _ => Ty::Unknown,
        }
    }

    fn type_named(&self, place: ItemId, key: Key) -> Option<ItemId> {
        self.resolve_in(place, key).known().filter(|&id| self.item(id).kind.is_type())
    }

    /// What a defined type stands for, a function returns, or a constant is.
    pub fn declared_type(&self, id: ItemId) -> Ty {
        self.type_at(id, self.node(id).and_then(|node| node.field(Field::Type)))
    }

    pub fn shape(&self, ty: &Ty) -> Underlying {
        let mut ty = ty.clone();
        // A cycle of defined types has no shape.
        for _ in 0..MAX_NESTING {
            let id = match ty {
                Ty::Unknown => break,
                Ty::Simple(keyword) => return Underlying::Simple(keyword),
                Ty::Aggregate(aggregate) => return Underlying::Aggregate(aggregate),
                Ty::Named(id) if self.item(id).kind == DefinitionKind::Entity => return Underlying::Entity(id),
                Ty::Named(id) => id,
            };
            match self.node(id).and_then(|node| node.field(Field::Type)).map(Node::kind) {
                Some(Kind::SelectType) => return Underlying::Select(id),
                Some(Kind::EnumerationType) => return Underlying::Enumeration(id),
                _ => ty = self.declared_type(id),
            }
        }
        Underlying::Unknown
    }

    pub fn member_type(&self, ty: &Ty) -> Ty {
        match self.shape(ty) {
            Underlying::Aggregate(aggregate) => aggregate.member,
            _ => Ty::Unknown,
        }
    }

    /// A select or enumeration with what it is based on and what is based on it, and whether there may be more.
    pub fn with_extensions(&self, id: ItemId) -> (Vec<ItemId>, bool) {
        let lineage = self.lineage(id);
        let is_extensible =
            self.node(id).and_then(|node| node.field(Field::Type)).is_some_and(|ty| ty.has("EXTENSIBLE"));
        (
            lineage.items.into_iter().chain(self.family(id).into_iter().skip(1)).collect(),
            is_extensible || !lineage.is_complete,
        )
    }

    /// The types that a select lists itself, each none if it cannot be resolved.
    pub fn select_members(&self, select: ItemId) -> Vec<Option<ItemId>> {
        let list = self.node(select).and_then(|node| node.child(Kind::SelectType)?.child(Kind::Members));
        list.into_iter().flat_map(Node::identifiers).map(|name| self.type_named(select, name.key())).collect()
    }

    pub fn choices(&self, select: ItemId) -> Choices {
        let mut choices = Choices { types: Vec::new(), is_open: false };
        let (mut pending, mut seen) = (vec![select], FxHashSet::from_iter([select]));
        while let Some(select) = pending.pop() {
            let (parts, is_open) = self.with_extensions(select);
            choices.is_open |= is_open;
            for member in parts.into_iter().flat_map(|part| self.select_members(part)) {
                match member.map(|member| (member, self.shape(&Ty::Named(member)))) {
                    None | Some((_, Underlying::Unknown)) => choices.is_open = true,
                    Some((_, Underlying::Select(inner))) => pending.extend(seen.insert(inner).then_some(inner)),
                    Some((member, _)) => choices.types.extend(seen.insert(member).then_some(member)),
                }
            }
        }
        choices
    }

    /// The entities that a value of a type can be an instance of, and whether there may be more.
    pub fn entities_of(&self, ty: &Ty) -> (Vec<ItemId>, bool) {
        match self.shape(ty) {
            Underlying::Entity(entity) => (vec![entity], false),
            Underlying::Select(select) => {
                let Choices { mut types, is_open } = self.choices(select);
                types.retain(|&choice| self.item(choice).kind == DefinitionKind::Entity);
                (types, is_open)
            }
            shape => (Vec::new(), shape == Underlying::Unknown),
        }
    }

    /// The items of an enumeration, with those of its base and extensions, and whether there may be more.
    pub fn enumeration_items(&self, enumeration: ItemId) -> (Vec<(Key, Definition)>, bool) {
        let (parts, is_open) = self.with_extensions(enumeration);
        let kind = DefinitionKind::EnumerationItem;
        let items = |part: ItemId| {
            self.item(part)
                .members
                .iter()
                .map(move |item| (item.name.key, Definition { unit: part.unit, span: item.name.span, kind }))
        };
        (parts.into_iter().flat_map(items).collect(), is_open)
    }

    /// A type as EXPRESS, without bounds.
    pub fn describe(&self, ty: &Ty) -> String {
        match ty {
            Ty::Unknown => "GENERIC".into(),
            Ty::Simple(keyword) => (*keyword).into(),
            Ty::Named(id) => self.world.name(*id).into(),
            Ty::Aggregate(all) => format!("{} OF {}", all.keyword.unwrap_or("AGGREGATE"), self.describe(&all.member)),
        }
    }
}
