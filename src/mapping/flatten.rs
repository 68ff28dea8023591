//! From the EXPRESS model to a catalog.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{AttributeKind, Catalog, CatalogAttribute, Declaration, Form, Id, WrittenAttribute};
use super::extensions::{Listing, ListingId};
use crate::express::model::{self, Reader, Ty, Underlying};
use crate::express::syntax::{Field, Kind};
use crate::express::{DefinitionKind, File, ItemId, Key, SchemaId, UnitId, World};
use crate::ifc::Schema;

impl Catalog {
    pub fn of_ifc(schema: &Schema) -> Self {
        let world = World::new(vec![Arc::new(File::new("".into(), schema.to_express().into()))]);
        Self::of(&world, &Vec::from_iter(world.schemas())).expect("the tables are a whole schema")
    }

    /// What some schemas declare and import. The error is a unit whose mistake leaves their structure in doubt.
    pub fn of(world: &World, schemas: &[SchemaId]) -> Result<Self, UnitId> {
        let reader = Reader::new(world);
        let visible: Vec<_> = schemas.iter().flat_map(|&schema| reader.visible(schema, false)).collect();
        let needed: BTreeSet<_> = schemas.iter().flat_map(|&schema| reader.with_needs(schema)).collect();
        let mut items = Vec::from_iter(needed);
        let imports = schemas.iter().flat_map(|&schema| &world.schema(schema).imports);
        let missing = imports.filter(|import| import.source.is_none()).map(|import| import.unit);
        let broken = schemas
            .iter()
            .flat_map(|&schema| world.schema_units(schema))
            .filter(|&unit| world.unit(unit).error.is_some());
        let unresolved = items.iter().filter(|&&item| !is_whole(&reader, item)).map(|item| item.unit);
        broken.chain(missing).chain(unresolved).next().map_or(Ok(()), Err)?;
        own_supertype(&reader, &items).map_or(Ok(()), |item| Err(item.unit))?;
        let constrained = items.iter().filter_map(|&id| made_abstract(&reader, id)).collect();
        items.retain(|&id| world.item(id).kind.is_type());
        items.sort_by_cached_key(|&id| world.name(id).to_ascii_lowercase());
        let ids = items.iter().enumerate().map(|(index, &item)| (item, Id(index))).collect();
        let listers = listers(&reader, &items);
        let listing_ids = listers.iter().enumerate().map(|(index, &item)| (item, ListingId(index))).collect();
        let source = Flattener { reader, ids, listing_ids, constrained };
        // A name that the schema itself can use wins over that of something which it only needs.
        let named =
            items.iter().map(|&item| (world.name(item), item)).chain(visible.iter().map(|one| (one.name, one.item)));
        let name = schemas.iter().find_map(|&schema| world.schema_definition(schema));
        Ok(Self {
            name: name.map_or("the schema", |name| world.spelling(name)).into(),
            names: named.filter_map(|(name, item)| Some((Key::of(name), *source.ids.get(&item)?))).collect(),
            declarations: items.iter().map(|&item| source.declaration(item)).collect(),
            listings: listers.iter().map(|&item| source.listing(item)).collect(),
        })
    }
}

/// Whether all that an entity or type is made of can be resolved.
fn is_whole(reader: &Reader<'_>, item: ItemId) -> bool {
    let is_known = |ty: Ty| unwrapped(&ty).1 != Ty::Unknown;
    let has_bases = || reader.bases(item).all(|base| base.is_some());
    let is_typed = |one: model::DeclaredAttribute| {
        is_known(reader.attribute_type(one))
            || one.node.descendants().any(|node| node.is("GENERIC") || node.is("GENERIC_ENTITY"))
    };
    match (reader.item(item).kind, reader.node(item).map(|node| node.field(Field::Type).map(|ty| ty.kind()))) {
        (kind, _) if !kind.is_type() => true,
        (_, None) => false,
        (DefinitionKind::Entity, _) => has_bases() && reader.own_attributes(item).all(is_typed),
        (_, Some(Some(Kind::SelectType | Kind::EnumerationType))) => {
            has_bases() && reader.select_members(item).iter().all(Option::is_some)
        }
        _ => is_known(reader.declared_type(item)),
    }
}

/// An item that inherits from itself.
fn own_supertype(reader: &Reader<'_>, items: &[ItemId]) -> Option<ItemId> {
    let (mut entered, mut cleared) = (FxHashSet::default(), FxHashSet::default());
    for &item in items {
        let mut path = Vec::from_iter(entered.insert(item).then(|| (item, reader.bases(item).flatten())));
        while let Some((_, bases)) = path.last_mut() {
            match bases.find(|base| !cleared.contains(base)) {
                Some(base) if entered.insert(base) => path.push((base, reader.bases(base).flatten())),
                Some(base) => return Some(base),
                None => cleared.extend(path.pop().map(|(done, _)| done)),
            }
        }
    }
    None
}

/// The selects and enumerations among some items, and their extensions in any schema.
fn listers(reader: &Reader<'_>, items: &[ItemId]) -> Vec<ItemId> {
    let kind = |item: ItemId| Some(reader.node(item)?.field(Field::Type)?.kind());
    let lists = |item: &ItemId| matches!(kind(*item), Some(Kind::SelectType | Kind::EnumerationType));
    let mut listers: Vec<_> = items.iter().copied().filter(lists).collect();
    let (mut seen, mut done) = (FxHashSet::from_iter(listers.clone()), 0);
    while let Some(&item) = listers.get(done) {
        listers.extend(reader.derived(item).iter().filter(|&&extension| seen.insert(extension)));
        done += 1;
    }
    listers
}

/// The entity that a subtype constraint declares abstract.
fn made_abstract(reader: &Reader<'_>, constraint: ItemId) -> Option<ItemId> {
    let node = reader.node(constraint).filter(|node| node.child(Kind::AbstractSupertype).is_some())?;
    reader.resolve_in(constraint, node.field(Field::Entity)?.key()).known()
}

struct Flattener<'w> {
    reader: Reader<'w>,
    ids: FxHashMap<ItemId, Id>,
    listing_ids: FxHashMap<ItemId, ListingId>,
    constrained: FxHashSet<ItemId>,
}

impl Flattener<'_> {
    fn ids(&self, items: impl IntoIterator<Item = ItemId>) -> Vec<Id> {
        items.into_iter().filter_map(|item| self.ids.get(&item).copied()).collect()
    }

    fn declaration(&self, item: ItemId) -> Declaration {
        let (reader, world) = (&self.reader, self.reader.world);
        let node = world.node(item);
        let (form, mut variants) = match node.and_then(|node| node.field(Field::Type)).map(|ty| ty.kind()) {
            _ if world.item(item).kind == DefinitionKind::Entity => {
                (Form::Entity, self.ids(reader.derived(item).to_vec()))
            }
            Some(Kind::SelectType) => (Form::Select, Vec::new()),
            Some(Kind::EnumerationType) => (Form::Enumeration, Vec::new()),
            _ => (Form::Defined, self.ids(named(&unwrapped(&reader.declared_type(item)).1))),
        };
        variants.sort_unstable();
        variants.dedup();
        let clause = node.and_then(|node| node.child(Kind::SupertypeClause));
        Declaration {
            name: world.name(item).into(),
            form,
            is_abstract: clause.is_some_and(|clause| clause.has("ABSTRACT")) || self.constrained.contains(&item),
            supertypes: self.ids(reader.bases(item).flatten()),
            variants,
            written: match form {
                Form::Entity => reader.own_attributes(item).filter_map(|declared| self.written(declared)).collect(),
                _ => Vec::new(),
            },
            listing: self.listing_ids.get(&item).copied(),
            lineage: OnceLock::new(),
            attributes: OnceLock::new(),
        }
    }

    fn listing(&self, item: ItemId) -> Listing {
        let (reader, unit) = (&self.reader, self.reader.world.unit(item.unit));
        let known = |other: ItemId| self.listing_ids.get(&other).copied();
        Listing {
            bases: reader.bases(item).flatten().filter_map(known).collect(),
            extensions: reader.derived(item).iter().copied().filter_map(known).collect(),
            members: self.ids(self.members(item)),
            items: reader.item(item).members.iter().map(|one| unit.slice(one.name.span).to_ascii_uppercase()).collect(),
        }
    }

    /// What a select lists itself. Another name for a select stands for that select.
    fn members(&self, select: ItemId) -> impl Iterator<Item = ItemId> {
        self.reader.select_members(select).into_iter().flatten().filter_map(|member| {
            match self.reader.shape(&Ty::Named(member)) {
                Underlying::Unknown => None,
                Underlying::Select(inner) => Some(inner),
                _ => Some(member),
            }
        })
    }

    fn written(&self, declared: model::DeclaredAttribute<'_>) -> Option<WrittenAttribute> {
        Some(WrittenAttribute {
            attribute: self.attribute(declared)?,
            has_value: declared.is_explicit(),
            definition: self.reader.attribute_definition(declared),
            redeclares: self.reader.redeclared(declared).map(|earlier| self.reader.attribute_definition(earlier)),
        })
    }

    fn attribute(&self, written: model::DeclaredAttribute<'_>) -> Option<CatalogAttribute> {
        let (aggregates, member) = unwrapped(&self.reader.attribute_type(written));
        Some(CatalogAttribute {
            name: self.reader.world.unit(written.owner.unit).slice(written.member.name.span).into(),
            kind: match written.node.kind() {
                Kind::DerivedAttribute => AttributeKind::Derived,
                Kind::InverseAttribute => AttributeKind::Inverse,
                _ => AttributeKind::Explicit,
            },
            origin: *self.ids.get(&written.owner)?,
            redeclared_in: None,
            optional: written.is_optional(),
            aggregates,
            type_name: self.reader.describe(&member),
            declared: self.ids(named(&member)).pop(),
            position: None,
        })
    }
}

fn named(ty: &Ty) -> Option<ItemId> {
    if let Ty::Named(item) = ty { Some(*item) } else { None }
}

/// The aggregates round a type, and what is inside them.
fn unwrapped(mut ty: &Ty) -> (Vec<String>, Ty) {
    let mut aggregates = Vec::new();
    while let Ty::Aggregate(aggregate) = ty {
        let bound = |bound: Option<u64>| bound.filter(|&bound| bound != u64::MAX).map_or("?".into(), |n| n.to_string());
        let [lower, upper] = aggregate.bounds.map(bound);
        aggregates.push(format!("{} [{lower}:{upper}]", aggregate.keyword.unwrap_or("AGGREGATE")));
        ty = &aggregate.member;
    }
    (aggregates, ty.clone())
}
