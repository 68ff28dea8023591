//! Tagged remarks, `(*"schema.entity.attribute" ... *)` and `--"tag" ...`, which document a declaration.

use crate::express::syntax::{TokenKind, tokens};
use crate::express::{Definition, DefinitionKind, UnitId, World};

/// The texts of the remarks in a definition's file whose tag names it.
pub(super) fn documentation(world: &World, definition: Definition) -> Vec<&str> {
    let wanted = path_of(world, definition);
    let mut found = Vec::new();
    for unit in world.units(definition.unit.file).filter(|&unit| world.unit(unit).text.contains('"')) {
        let remarks = tokens(&world.unit(unit).text).filter(|token| token.kind == TokenKind::Remark);
        for (tag, text, start) in
            remarks.filter_map(|remark| tagged(remark.text).map(|(tag, text)| (tag, text, remark.start)))
        {
            // A tag starts from any scope round the remark. `wr:WR1` names the label WR1.
            let tag: Vec<&str> = tag.split('.').filter_map(|step| step.rsplit(':').next()).collect();
            let scope = scope_at(world, unit, start);
            let names_it = |depth: usize| {
                depth + tag.len() == wanted.len()
                    && scope[..depth].iter().chain(&tag).zip(&wanted).all(|(a, b)| a.eq_ignore_ascii_case(b))
            };
            found.extend((0..=scope.len()).any(names_it).then_some(text));
        }
    }
    found
}

fn tagged(remark: &str) -> Option<(&str, &str)> {
    let inside = remark.strip_prefix("--").or_else(|| remark.strip_prefix("(*")?.strip_suffix("*)"))?;
    inside.strip_prefix('"')?.split_once('"').map(|(tag, text)| (tag, text.trim()))
}

/// The names of the schema and the declarations round an offset of a unit.
fn scope_at(world: &World, unit: UnitId, offset: usize) -> Vec<&str> {
    let schema = world.schema_definition(world.schema_of(unit)).map(|schema| world.spelling(schema));
    let around = world.items_of(unit).filter(|&item| world.node(item).is_some_and(|node| node.span().touches(offset)));
    schema.into_iter().chain(around.map(|item| world.name(item))).collect()
}

fn path_of(world: &World, definition: Definition) -> Vec<&str> {
    let mut path = scope_at(world, definition.unit, definition.span.start);
    if definition.kind != DefinitionKind::Schema && world.item_defined(definition).is_none() {
        path.push(world.spelling(definition));
    }
    path
}
