//! Definitions, references and the hierarchy of entities.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Context;
use crate::express::model::Reader;
use crate::express::{self, Definition, ItemId, Mention, UnitId, World};
use crate::ide::{HierarchyItem, Location, Relatives};
use crate::text::Span;

pub(crate) fn definition(context: Context<'_>, offset: usize) -> Vec<Location> {
    meanings(context, offset).into_iter().map(|found| context.location(found.unit, found.span)).collect()
}

pub(crate) fn references(context: Context<'_>, offset: usize, with_declaration: bool) -> Vec<Location> {
    let units = (0..context.world.files.len()).flat_map(|file| context.world.units(file));
    let uses = uses(context.world, units.collect(), &meanings(context, offset));
    let wanted = uses.into_iter().filter(|(unit, mention)| with_declaration || !is_declaration(*unit, mention));
    wanted.map(|(unit, mention)| context.location(unit, mention.span)).collect()
}

/// The entity that the name at an offset means, or else the one whose declaration holds the offset.
pub(crate) fn entity_at(context: Context<'_>, offset: usize) -> Option<ItemId> {
    let named = meanings(context, offset).into_iter().filter_map(|found| context.world.item_defined(found));
    let around = context.world.items_of(context.unit_at(offset).0).take(1);
    named.chain(around).find(|&item| context.world.item(item).kind == express::DefinitionKind::Entity)
}

/// The references in this file.
pub(crate) fn highlights(context: Context<'_>, offset: usize) -> Vec<Span> {
    let uses = uses(context.world, context.world.units(context.file).collect(), &meanings(context, offset));
    uses.into_iter().map(|(unit, mention)| context.world.placed(unit, mention.span)).collect()
}

pub(super) fn is_declaration(unit: UnitId, mention: &Mention) -> bool {
    (mention.definition.unit, mention.definition.span) == (unit, mention.span)
}

/// The definitions that the name at an offset may mean, each once.
pub(super) fn meanings(context: Context<'_>, offset: usize) -> Vec<Definition> {
    let mut seen = FxHashSet::default();
    context
        .mentions_at(offset)
        .1
        .into_iter()
        .map(|mention| mention.definition)
        .filter(|&found| seen.insert(found))
        .collect()
}

/// Where some units mention any of the definitions, in the order of the text.
pub(super) fn uses(world: &World, units: Vec<UnitId>, definitions: &[Definition]) -> Vec<(UnitId, Mention)> {
    let in_unit = |unit: UnitId| {
        let mut mentions = express::mentions(world, unit);
        mentions.retain(|mention| definitions.contains(&mention.definition));
        mentions.sort_by_key(|mention| mention.span);
        mentions.dedup_by_key(|mention| mention.span);
        mentions.into_iter().map(move |mention| (unit, mention))
    };
    if definitions.is_empty() { Vec::new() } else { units.into_par_iter().flat_map_iter(in_unit).collect() }
}

fn type_at(context: Context<'_>, offset: usize) -> Option<ItemId> {
    meanings(context, offset)
        .into_iter()
        .filter(|found| found.kind.is_type())
        .find_map(|found| context.world.item_defined(found))
}

pub(crate) fn hierarchy_item(context: Context<'_>, offset: usize) -> Option<HierarchyItem> {
    type_at(context, offset).map(|id| item(context, id))
}

/// The direct supertypes or subtypes of the entity named at `offset` of the file with the index `file`.
pub(crate) fn relatives(context: Context<'_>, file: usize, offset: usize, which: Relatives) -> Vec<HierarchyItem> {
    let Some(id) = type_at(Context { file, ..context }, offset) else { return Vec::new() };
    let reader = Reader::new(context.world);
    let relatives = match which {
        Relatives::Supertypes => reader.bases(id).flatten().collect(),
        Relatives::Subtypes => reader.derived(id).to_vec(),
    };
    relatives.into_iter().map(|relative| item(context, relative)).collect()
}

fn item(context: Context<'_>, id: ItemId) -> HierarchyItem {
    let (world, definition) = (context.world, context.world.definition(id));
    HierarchyItem {
        name: world.name(id).to_owned(),
        kind: super::outline::symbol_kind(definition.kind),
        detail: world.schema_definition(world.schema_of(id.unit)).map(|schema| world.spelling(schema).to_owned()),
        location: context.location(id.unit, definition.span),
        file: world.files[id.unit.file].path.clone(),
        offset: world.placed(id.unit, definition.span).start,
    }
}
