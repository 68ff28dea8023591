//! The fix that imports an unknown name from a schema that declares it.

use super::Context;
use crate::express::syntax::UnitKind;
use crate::express::{Key, SchemaId};
use crate::ide::{Action, ActionKind};
use crate::text::{Diagnostic, Edit, line_end_of};

/// How many schemas are offered.
const OFFERED: usize = 5;

pub(crate) fn import_actions(context: Context<'_>, unknown: &Diagnostic) -> Vec<Action> {
    let world = context.world;
    let own = world.schema_of(context.unit_at(unknown.span.start).0);
    let key = Key::of(&context.content().text()[unknown.span.range()]);
    let from = |source: SchemaId| {
        let item =
            *world.schema(source).items.get(&key).filter(|&&item| world.item(item).kind.can_be_imported(false))?;
        let (name, schema) = (world.name(item), world.spelling(world.schema_definition(source)?));
        let keyword = if world.item(item).kind.is_type() { "USE" } else { "REFERENCE" };
        let edit = extend_import(context, own, source, name, keyword)
            .or_else(|| new_import(context, own, &format!("{keyword} FROM {schema} ({name});")))?;
        let action = Action::rewrite(format!("Import {name} from {schema}"), vec![edit]);
        Some(Action { kind: ActionKind::QuickFix, cause: Some(unknown.clone()), ..action })
    };
    world.schemas().filter(|&source| source != own).filter_map(from).take(OFFERED).collect()
}

/// Adds the name to a list that is imported from that schema already.
fn extend_import(context: Context<'_>, own: SchemaId, source: SchemaId, name: &str, keyword: &str) -> Option<Edit> {
    let world = context.world;
    world.schema(own).imports.iter().filter(|import| import.source == Some(source)).find_map(|&import| {
        let (_, last) = world.interface(import).filter(|one| !one.is_use || keyword == "USE")?.names.last()?;
        Some(Edit::insert(world.placed(import.unit, last.span).end, format!(", {name}")))
    })
}

fn new_import(context: Context<'_>, own: SchemaId, statement: &str) -> Option<Edit> {
    let world = context.world;
    let is_opening = |&unit: &_| matches!(world.unit(unit).kind, UnitKind::SchemaHead | UnitKind::Interface);
    let last = world.schema_units(own).take_while(is_opening).last()?;
    let end = world.placed(last, world.unit(last).code_span()).end;
    Some(Edit::insert(end, format!("{}{statement}", line_end_of(context.content().text()))))
}
