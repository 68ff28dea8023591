//! From the syntax of a schema to a program. What cannot be resolved becomes code that fails when it is run.

mod declarations;
mod expressions;
mod rules;
mod statements;
mod static_types;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Algorithm, Program};
use super::dictionary::{Dictionary, EntityNo, TypeNo};
use crate::express::model::{Reader, Ty};
use crate::express::syntax::{Kind, Node};
use crate::express::{DefinitionKind, ItemId, Key, SchemaId, World};

/// The items of a schema and of those that it imports, numbered within each kind.
struct Numbering {
    numbers: FxHashMap<ItemId, usize>,
    by_kind: FxHashMap<DefinitionKind, Vec<ItemId>>,
}

/// Compiles the code of one item.
struct Compiler<'a> {
    reader: &'a Reader<'a>,
    numbering: &'a Numbering,
    /// Where names are looked up.
    item: ItemId,
    /// The variables in sight, the innermost last.
    names: Vec<(Key, super::code::Variable)>,
    /// What some of them are declared as.
    types: FxHashMap<super::code::Variable, Ty>,
    /// What is being built.
    algorithm: Algorithm,
}

impl Program {
    pub fn compile(world: &World, schema: SchemaId) -> Self {
        let numbering = &Numbering::new(world, schema);
        let entities = numbering.each(world, DefinitionKind::Entity, |compiler, node| compiler.entity(node));
        let types = numbering.each(world, DefinitionKind::Type, |compiler, node| compiler.defined_type(node));
        let mut dictionary = Dictionary::new(schema_name(world, schema), entities, types);
        let reader = &Reader::new(world);
        let interfaced = reader.with_needs(schema);
        let names = reader.visible(schema, false).into_iter().map(|visible| (visible.name, visible.item));
        let names = names.chain(
            interfaced.iter().filter(|&&item| world.item(item).outer.is_none()).map(|&item| (world.name(item), item)),
        );
        dictionary
            .set_names(names.filter_map(|(name, item)| Some((name, numbering.compiler(reader, item).choice(item)?))));
        let interfaced = FxHashSet::from_iter(interfaced);
        let constraints = numbering
            .each(world, DefinitionKind::SubtypeConstraint, |compiler, node| compiler.subtype_constraint(node));
        for (entity, is_abstract, constraints) in constraints.into_iter().flatten() {
            let entity = &mut dictionary.entities[entity.0 as usize];
            entity.is_abstract |= is_abstract;
            entity.constraints.extend(constraints);
        }
        let fingerprint = rules::fingerprint_of_the_rest(world);
        let owners = [DefinitionKind::Entity, DefinitionKind::Type, DefinitionKind::Rule];
        let rules = owners.map(|kind| {
            numbering.each(world, kind, |compiler, node| match compiler.is_about(node, &interfaced) {
                true => compiler.rules(node, fingerprint),
                false => Vec::new(),
            })
        });
        let mut rules: Vec<_> = rules.into_iter().flatten().flatten().collect();
        rules.sort_by_key(|rule| rule.place);
        Self {
            algorithms: numbering.each(world, DefinitionKind::Function, |compiler, node| compiler.function(node)),
            constants: numbering.each(world, DefinitionKind::Constant, |compiler, node| compiler.constant(node)),
            dictionary,
            rules,
            fingerprint,
        }
    }
}

fn schema_name(world: &World, schema: SchemaId) -> String {
    world.schema_definition(schema).map(|name| world.spelling(name).to_owned()).unwrap_or_default()
}

impl Numbering {
    fn new(world: &World, schema: SchemaId) -> Self {
        let (mut schemas, mut seen, mut at) = (vec![schema], FxHashSet::from_iter([schema]), 0);
        while let Some(&next) = schemas.get(at) {
            schemas.extend(
                world.schema(next).imports.iter().filter_map(|import| import.source).filter(|&one| seen.insert(one)),
            );
            at += 1;
        }
        let mut numbering = Self { numbers: FxHashMap::default(), by_kind: FxHashMap::default() };
        for item in schemas.into_iter().flat_map(|one| world.schema_units(one)).flat_map(|unit| world.items_of(unit)) {
            let kind = Some(world.item(item).kind).filter(|kind| *kind != DefinitionKind::Procedure);
            let items = numbering.by_kind.entry(kind.unwrap_or(DefinitionKind::Function)).or_default();
            if world.node(item).is_some() {
                numbering.numbers.insert(item, items.len());
                items.push(item);
            }
        }
        numbering
    }

    fn compiler<'a>(&'a self, reader: &'a Reader<'a>, item: ItemId) -> Compiler<'a> {
        Compiler {
            reader,
            numbering: self,
            item,
            names: Vec::new(),
            types: FxHashMap::default(),
            algorithm: Algorithm::default(),
        }
    }

    fn each<T: Send>(
        &self,
        world: &World,
        kind: DefinitionKind,
        compile: impl Fn(Compiler<'_>, Node<'_>) -> T + Sync,
    ) -> Vec<T> {
        let one = |&item: &ItemId| {
            let (reader, node) = (&Reader::new(world), world.node(item)?);
            Some(compile(self.compiler(reader, item), node))
        };
        self.by_kind.get(&kind).map_or(&[][..], Vec::as_slice).par_iter().with_min_len(32).filter_map(one).collect()
    }
}

impl Compiler<'_> {
    /// The item that a name means here, with its kind and number.
    fn resolve(&self, name: Node<'_>) -> Option<(ItemId, DefinitionKind, usize)> {
        let item = self.reader.resolve_in(self.item, name.key()).known()?;
        Some((item, self.reader.item(item).kind, *self.numbering.numbers.get(&item)?))
    }

    fn entity_number(&self, item: ItemId) -> Option<EntityNo> {
        let number =
            self.numbering.numbers.get(&item).filter(|_| self.reader.item(item).kind == DefinitionKind::Entity)?;
        Some(EntityNo(*number as u32))
    }

    fn type_number(&self, item: ItemId) -> Option<TypeNo> {
        let number =
            self.numbering.numbers.get(&item).filter(|_| self.reader.item(item).kind == DefinitionKind::Type)?;
        Some(TypeNo(*number as u32))
    }

    /// A global rule of another schema holds only where all its entities are imported.
    fn is_about(&self, owner: Node<'_>, interfaced: &FxHashSet<ItemId>) -> bool {
        let subjects = owner.child(Kind::Members).filter(|_| owner.kind() == Kind::Rule);
        let mut subjects = subjects.into_iter().flat_map(Node::identifiers).filter_map(|name| self.resolve(name));
        subjects.all(|(entity, ..)| interfaced.contains(&entity))
    }

    fn entity_named(&self, name: Node<'_>) -> Option<EntityNo> {
        self.entity_number(self.resolve(name)?.0)
    }

    /// Another for the same item, without variables.
    fn fresh(&self) -> Self {
        self.numbering.compiler(self.reader, self.item)
    }
}
