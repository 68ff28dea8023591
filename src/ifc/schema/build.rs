//! Turns declarations into a schema: numbers the classes and hands attributes down.

use std::sync::{Arc, OnceLock};

use super::table::Table;
use super::{Alias, Attribute, Class, ClassId, EntityDeclaration, Named, Schema, TypeDeclaration, TypeId, Unit};
use crate::ifc::IfcVersion;
use crate::step::NameMap;

impl Schema {
    /// A schema that stands for `version`, whose units, aliases and standard sets it gets.
    /// An entity whose supertype is unknown or leads back to it becomes a root.
    pub fn new(version: IfcVersion, entities: Vec<EntityDeclaration>, types: Vec<TypeDeclaration>) -> Self {
        let mut schema = Self {
            version,
            edition: version.name(),
            classes: Vec::with_capacity(entities.len()),
            types,
            names: NameMap::default(),
            units: NameMap::default(),
            aliases: Vec::new(),
            sets: OnceLock::new(),
            dictionary: OnceLock::new(),
            is_own: false,
        };
        for (index, declaration) in schema.types.iter().enumerate() {
            schema.names.insert(&declaration.name, Named::Type(TypeId(index as u32)));
        }
        schema.add_classes(entities);
        let table = Table::of(version);
        for [measure, unit_type, symbol] in table.triples("unit") {
            schema.units.insert(measure, Unit { unit_type, symbol });
        }
        let alias = |[name, occurrence, type_class]: [&'static str; 3]| {
            Some(Alias { name, occurrence: schema.class(occurrence)?, type_class: schema.class(type_class)? })
        };
        schema.aliases = table.triples("alias").filter_map(alias).collect();
        schema
    }

    /// Numbers the classes depth first, so that each one's descendants follow it without a gap.
    fn add_classes(&mut self, entities: Vec<EntityDeclaration>) {
        let mut positions = NameMap::default();
        entities.iter().enumerate().for_each(|(index, entity)| positions.insert(&entity.name, index));
        let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); entities.len()]);
        for (index, entity) in entities.iter().enumerate() {
            match entity.supertype.as_ref().and_then(|name| positions.get(name)) {
                Some(parent) => children[parent].push(index),
                None => roots.push(index),
            }
        }
        let mut pending: Vec<_> = entities.into_iter().map(Some).collect();
        // What the roots do not reach is in a cycle, or below one.
        for root in roots.into_iter().chain(0..pending.len()) {
            let mut stack = vec![(root, None)];
            while let Some((index, supertype)) = stack.pop() {
                if let Some(entity) = pending[index].take() {
                    let id = self.add_class(entity, supertype);
                    stack.extend(children[index].iter().rev().map(|&child| (child, Some(id))));
                }
            }
        }
    }

    fn add_class(&mut self, entity: EntityDeclaration, supertype: Option<ClassId>) -> ClassId {
        let id = ClassId(self.classes.len() as u32);
        let mut attributes = supertype.map(|parent| self.attributes(parent).to_vec()).unwrap_or_default();
        for inherited in &mut attributes {
            if entity.derived.iter().any(|name| name.eq_ignore_ascii_case(&inherited.name)) {
                *inherited = Arc::new(Attribute { derived: true, ..Attribute::clone(inherited) });
            }
        }
        attributes.extend(entity.explicit.into_iter().map(Arc::new));
        self.names.insert(&entity.name, Named::Class(id));
        let EntityDeclaration { name, is_abstract, derived, inverse, .. } = entity;
        self.classes.push(Class { name, supertype, last_descendant: id, is_abstract, attributes, derived, inverse });
        let mut ancestor = supertype;
        while let Some(class) = ancestor.map(|ancestor| &mut self.classes[ancestor.index()]) {
            class.last_descendant = id;
            ancestor = class.supertype;
        }
        id
    }
}
