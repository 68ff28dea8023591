//! Renames across files, also inside strings. It is tried on a copy first, and refused if any name changes its meaning.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Context;
use super::navigation::{is_declaration, meanings, uses};
use crate::express::syntax::{TokenKind, is_keyword, tokens};
use crate::express::{self, Analysis, Definition, File, Key, Mention, UnitId, World, builtins};
use crate::ide::FileEdits;
use crate::text::{Edit, Span, apply_edits};

/// The name at an offset, if it is one that the workspace declares.
pub(crate) fn renameable(context: Context<'_>, offset: usize) -> Option<Span> {
    let (unit, mentions) = context.mentions_at(offset);
    mentions.first().map(|mention| context.world.placed(unit, mention.span))
}

/// The edits for each file, or why there are none.
pub(crate) fn rename(context: Context<'_>, offset: usize, name: &str) -> Result<Vec<FileEdits>, String> {
    let world = context.world;
    require_name(name)?;
    let [definition] = meanings(context, offset)[..] else {
        return Err("there is no single declaration to rename here; start from the declaration".into());
    };
    // Where `AS` gives an item a second name, each of the two is renamed alone.
    let key = context.mentions_at(offset).1[0].key;
    let mut sites = all_uses(world, definition);
    let all_sites = sites.len();
    sites.retain(|(_, mention)| mention.key == key);
    require_certainty(world, &sites, key)?;

    let mut edits: BTreeMap<usize, Vec<Edit>> = BTreeMap::new();
    for (unit, mention) in &sites {
        let text = if mention.in_string.is_some() { name.to_ascii_uppercase() } else { name.to_owned() };
        let rest = mention.in_string.iter().flatten().map(|&span| Edit::replace(world.placed(*unit, span), ""));
        edits
            .entry(unit.file)
            .or_default()
            .extend([Edit::replace(world.placed(*unit, mention.span), text)].into_iter().chain(rest));
    }
    require_same_meaning(world, &edits, definition, all_sites)
        .map_err(|cause| format!("{name} would clash: {cause}"))?;
    let for_file = |(file, edits): (usize, Vec<Edit>)| {
        let File { path, lines, .. } = &*world.files[file];
        FileEdits { path: (file != context.file).then(|| path.clone()), lines: lines.clone(), edits }
    };
    Ok(edits.into_iter().map(for_file).collect())
}

fn all_uses(world: &World, definition: Definition) -> Vec<(UnitId, Mention)> {
    uses(world, (0..world.files.len()).flat_map(|file| world.units(file)).collect(), &[definition])
}

fn require_name(name: &str) -> Result<(), String> {
    if !tokens(name).next().is_some_and(|token| token.kind == TokenKind::Word && token.text == name) {
        return Err("a name starts with a letter, and goes on with letters, digits and _".into());
    }
    let key = Key::of(name);
    if is_keyword(key) || builtins::find(key).is_some() {
        Err(format!("{name} is reserved in EXPRESS"))
    } else {
        Ok(())
    }
}

/// Refuses where a use could be missed, or could mean something else as well.
fn require_certainty(world: &World, sites: &[(UnitId, Mention)], key: Key) -> Result<(), String> {
    let place = |unit: UnitId, span: Span| {
        let file = &world.files[unit.file];
        format!(
            "{}:{}",
            file.path.file_name().unwrap_or_default().display(),
            file.lines.line_of(world.placed(unit, span).start) + 1
        )
    };
    let may_use = |file: &usize| {
        sites.iter().any(|(unit, _)| unit.file == *file) || world.files[*file].imports().next().is_some()
    };
    for unit in (0..world.files.len()).filter(may_use).flat_map(|file| world.units(file)) {
        if let Some(error) = world.unit(unit).error.as_ref().filter(|_| world.unit(unit).doubtful_names.contains(&key))
        {
            return Err(format!(
                "mend the syntax error at {} first; the name is used near it",
                place(unit, error.span)
            ));
        }
    }
    for group in sites.chunk_by(|a, b| a.0 == b.0) {
        let (unit, others) = (group[0].0, express::mentions(world, group[0].0));
        let is_shared =
            |site: &&Mention| others.iter().any(|other| other.span == site.span && other.definition != site.definition);
        if let Some(shared) =
            group.iter().map(|(_, site)| site).filter(|site| !is_declaration(unit, site)).find(is_shared)
        {
            return Err(format!("at {} the name may mean another declaration as well", place(unit, shared.span)));
        }
    }
    Ok(())
}

/// After the edits there must be no new error, and the declaration must be used exactly as often.
fn require_same_meaning(
    world: &World,
    edits: &BTreeMap<usize, Vec<Edit>>,
    definition: Definition,
    count: usize,
) -> Result<(), String> {
    let mut files = world.files.clone();
    for (&file, edits) in edits {
        files[file] = Arc::new(files[file].edited(apply_edits(files[file].text(), edits).into()));
    }
    // A schema that imports a changed one may get a clash without an edit of its own.
    let affected = |file: &usize| edits.contains_key(file) || world.files[*file].imports().next().is_some();
    let mut analysis = Analysis::default();
    let mut errors = |files| {
        analysis.update(files);
        let all = (0..world.files.len()).filter(affected).flat_map(|file| analysis.diagnostics(file));
        all.filter(|found| found.is_error()).map(|found| found.message).collect::<Vec<_>>()
    };
    let (before, after) = (errors(world.files.clone()), errors(files));
    if after.len() > before.len() {
        return Err(after.into_iter().find(|message| !before.contains(message)).unwrap_or_default());
    }
    let renamed = analysis.world();
    let position = express::mentions(world, definition.unit)
        .iter()
        .position(|one| one.definition == definition && is_declaration(definition.unit, one));
    let counterpart =
        position.and_then(|position| Some(express::mentions(renamed, definition.unit).get(position)?.definition));
    match counterpart.map(|counterpart| all_uses(renamed, counterpart).len()) {
        Some(uses) if uses == count => Ok(()),
        _ => Err("it would hide, or be hidden by, another declaration of that name".into()),
    }
}
