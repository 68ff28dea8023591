//! A project's own schema, read from EXPRESS, in place of the built-in tables.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{
    AggregateKind, Attribute, EntityDeclaration, Inverse, Schema, Schemas, Simple, Type, TypeDeclaration, TypeKind,
};
use crate::express::model::{self, Reader, Ty};
use crate::express::syntax::{Field, Kind};
use crate::express::{DefinitionKind, ItemId, SchemaId, World};
use crate::ifc::IfcVersion;

impl Schemas {
    /// An EXPRESS schema without errors, standing in for every IFC version.
    pub fn from_express(world: &World, schema: SchemaId) -> Result<Self, String> {
        let (entities, types) = declarations(world, schema)?;
        let all = IfcVersion::ALL
            .map(|version| Schema { is_own: true, ..Schema::new(version, entities.clone(), types.clone()) });
        let name = world.schema_definition(schema).map(|name| world.spelling(name).into());
        static READINGS: AtomicUsize = AtomicUsize::new(1);
        Ok(Self { name, identity: READINGS.fetch_add(1, Ordering::Relaxed), ..all.into_iter().collect() })
    }
}

fn declarations(world: &World, schema: SchemaId) -> Result<(Vec<EntityDeclaration>, Vec<TypeDeclaration>), String> {
    let reader = Reader::new(world);
    let items = reader.with_needs(schema);
    let of_kind =
        |kind| items.iter().copied().filter(move |&id| world.item(id).kind == kind && world.item(id).outer.is_none());
    let entities = of_kind(DefinitionKind::Entity).map(|id| entity(&reader, id)).collect::<Result<_, _>>()?;
    Ok((entities, of_kind(DefinitionKind::Type).filter_map(|id| defined_type(&reader, id)).collect()))
}

fn entity(reader: &Reader<'_>, id: ItemId) -> Result<EntityDeclaration, String> {
    let world = reader.world;
    let name = world.name(id).to_owned();
    if world.item(id).bases.len() > 1 {
        return Err(format!("{name} has several supertypes; an IFC schema has single inheritance"));
    }
    let clause = world.node(id).and_then(|node| node.child(Kind::SupertypeClause));
    let supertype = reader.bases(id).flatten().next().map(|base| world.name(base).to_owned());
    let mut entity = EntityDeclaration {
        name,
        supertype,
        is_abstract: clause.is_some_and(|clause| clause.has("ABSTRACT")),
        ..<_>::default()
    };
    for attribute in reader.own_attributes(id) {
        let name = world.unit(id.unit).slice(attribute.member.name.span).to_owned();
        let ty = || {
            convert(world, &reader.attribute_type(attribute))
                .ok_or_else(|| format!("{}.{name} has a generic type", world.name(id)))
        };
        match (attribute.node.kind(), attribute.node.field(Field::Attribute)) {
            (Kind::DerivedAttribute, _) => entity.derived.push(name),
            (_, Some(target)) => entity.inverse.push(Inverse { ty: ty()?, name, attribute: target.text().to_owned() }),
            _ if attribute.is_explicit() => {
                entity.explicit.push(Attribute { ty: ty()?, name, optional: attribute.is_optional(), derived: false })
            }
            _ => {}
        }
    }
    Ok(entity)
}

fn defined_type(reader: &Reader<'_>, id: ItemId) -> Option<TypeDeclaration> {
    let world = reader.world;
    let kind = match world.node(id)?.field(Field::Type)?.kind() {
        Kind::EnumerationType => {
            let items = reader.enumeration_items(id).0.into_iter();
            TypeKind::Enumeration(items.map(|(_, item)| world.spelling(item).to_ascii_uppercase()).collect())
        }
        Kind::SelectType => {
            let members = reader.with_extensions(id).0.into_iter().flat_map(|part| reader.select_members(part));
            TypeKind::Select(members.flatten().map(|member| world.name(member).to_owned()).collect())
        }
        _ => TypeKind::Defined(convert(world, &reader.declared_type(id))?),
    };
    Some(TypeDeclaration { name: world.name(id).to_owned(), kind })
}

fn convert(world: &World, ty: &Ty) -> Option<Type> {
    Some(match ty {
        Ty::Unknown => return None,
        Ty::Simple(keyword) => Type::Simple(Simple::ALL.into_iter().find(|simple| simple.keyword() == *keyword)?),
        Ty::Named(id) => Type::Named(world.name(*id).to_owned()),
        Ty::Aggregate(aggregate) => {
            let model::Aggregate { keyword, bounds, member } = &**aggregate;
            let [lower, upper] = bounds.map(|bound| u32::try_from(bound?).ok());
            let kind = AggregateKind::ALL.into_iter().find(|kind| Some(kind.keyword()) == *keyword)?;
            Type::Aggregate { kind, lower: lower.unwrap_or(0), upper, member: Box::new(convert(world, member)?) }
        }
    })
}
