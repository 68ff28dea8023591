//! The diagnostics of a workspace, kept up to date. After an edit, only the units that it can affect are checked again.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::check::{self, UnitCheck};
use super::model::Unit;
use super::syntax::UnitKind;
use super::{File, Key, UnitId, World};
use crate::text::{Diagnostic, Span};

/// Looking for a similar name reads every name, so only the first units of a file with unknown names get it.
const MOST_ADVISED_UNITS: usize = 50;

#[derive(Debug, Default)]
pub(crate) struct Analysis {
    world: Arc<World>,
    /// For each file and unit, once it has been asked for.
    checked: Vec<Vec<Option<Arc<UnitCheck>>>>,
}

impl Analysis {
    pub fn world(&self) -> &Arc<World> {
        &self.world
    }

    /// Moves on to new files. A file is known by its path, and a unit by its identity.
    pub fn update(&mut self, files: Vec<Arc<File>>) {
        let old = &self.world.files;
        if old.len() == files.len() && old.iter().zip(&files).all(|(a, b)| Arc::ptr_eq(a, b)) {
            return;
        }
        let changed = changed_names(old, &files);
        let stands = |checked: &&Arc<UnitCheck>| {
            let is_affected = |names: &FxHashSet<Key>| {
                !names.is_empty()
                    && (checked.depends_on_all || checked.dependencies.iter().any(|key| names.contains(key)))
            };
            !changed.as_ref().is_none_or(is_affected)
        };
        let kept = |(index, file): (usize, &Arc<File>)| {
            let earlier = old
                .get(index)
                .into_iter()
                .flat_map(|file| &file.units)
                .zip(self.checked.get(index).into_iter().flatten());
            let by_unit: FxHashMap<_, _> =
                earlier.filter_map(|(unit, checked)| Some((Arc::as_ptr(unit), checked.as_ref()?))).collect();
            file.units.iter().map(|unit| by_unit.get(&Arc::as_ptr(unit)).copied().filter(stands).cloned()).collect()
        };
        self.checked = files.iter().enumerate().map(kept).collect();
        self.world = Arc::new(World::new(files));
    }

    /// All that is wrong in a file, in the order of the places.
    pub fn diagnostics(&mut self, file: usize) -> Vec<Diagnostic> {
        let world = &*self.world;
        let mut stale: Vec<_> = self.checked[file].iter_mut().enumerate().filter(|(_, slot)| slot.is_none()).collect();
        let check = |(index, slot): &mut (usize, &mut Option<_>)| {
            **slot = Some(Arc::new(check::check(world, UnitId { file, index: *index }, false)))
        };
        // Few units are checked on this thread, so that typing never waits for a busy pool.
        stale.par_iter_mut().with_min_len(64).for_each(check);
        let slots = self.checked[file].iter_mut().enumerate().filter_map(|(index, slot)| Some((index, slot.as_mut()?)));
        for (index, checked) in slots.filter(|(_, checked)| checked.depends_on_all).take(MOST_ADVISED_UNITS) {
            if checked.lacks_suggestions {
                *checked = Arc::new(check::check(world, UnitId { file, index }, true));
            }
        }

        let mut found = frame_errors(&world.files[file]);
        for (checked, &start) in self.checked[file].iter().flatten().zip(&world.files[file].starts) {
            found.extend(checked.diagnostics.iter().map(|diagnostic| diagnostic.clone().shifted(start)));
        }
        for schema in
            world.schemas().filter(|&id| world.schema(id).head.file == file && !world.schema(id).imports.is_empty())
        {
            if world.schema_units(schema).all(|unit| world.unit(unit).error.is_none()) {
                let results = world.schema_units(schema).filter_map(|unit| self.checked[file][unit.index].as_ref());
                let used = results.flat_map(|checked| checked.imported.iter().copied()).collect();
                found.extend(check::unused_imports(world, schema, &used));
            }
        }
        found.sort_by_key(|diagnostic| diagnostic.span);
        found
    }

    /// How many units of a file the next call of `diagnostics` checks.
    #[cfg(test)]
    pub(super) fn stale_units(&self, file: usize) -> usize {
        self.checked[file].iter().filter(|slot| slot.is_none()).count()
    }
}

/// The names whose meaning may differ between two states. None where files, schemas or imports changed, and so all may.
fn changed_names(old: &[Arc<File>], new: &[Arc<File>]) -> Option<FxHashSet<Key>> {
    if !old.iter().map(|file| &file.path).eq(new.iter().map(|file| &file.path)) {
        return None;
    }
    let mut names = FxHashSet::default();
    for (old, new) in old.iter().zip(new).filter(|(old, new)| !Arc::ptr_eq(old, new)) {
        let looks_same = |(a, b): &(&Arc<Unit>, &Arc<Unit>)| a.signature == b.signature;
        let head = old.units.iter().zip(&new.units).take_while(looks_same).count();
        let tail = old.units[head..].iter().rev().zip(new.units[head..].iter().rev()).take_while(looks_same).count();
        for unit in [old, new].into_iter().flat_map(|file| &file.units[head..file.units.len() - tail]) {
            if matches!(unit.kind, UnitKind::SchemaHead | UnitKind::Interface) {
                return None;
            }
            names.extend(&unit.doubtful_names);
            for item in &unit.items {
                let members = item.members.iter().map(|member| &member.name);
                names.extend([&item.name].into_iter().chain(&item.bases).chain(members).map(|name| name.key));
            }
        }
    }
    add_aliases(&mut names, new);
    Some(names)
}

/// An `AS` makes two names of one item, so a change of either is one of both.
fn add_aliases(names: &mut FxHashSet<Key>, files: &[Arc<File>]) {
    let interfaces = files.iter().flat_map(|file| &file.units).filter_map(|unit| unit.interface.as_ref());
    let pairs = interfaces.flat_map(|interface| &interface.names).map(|(there, here)| [there.key, here.key]);
    let renames: Vec<_> = pairs.filter(|[there, here]| there != here).collect();
    while let Some(pair) = renames.iter().find(|[there, here]| names.contains(there) != names.contains(here)) {
        names.extend(pair);
    }
}

/// A schema without its end, declarations outside any schema, and a file without one.
fn frame_errors(file: &File) -> Vec<Diagnostic> {
    let error = |span, message: &str| Diagnostic::error("express-syntax", span, message);
    let unclosed = |span| error(span, "this schema has no END_SCHEMA;");
    let (mut errors, mut open, mut is_astray) = (Vec::new(), None, false);
    for (unit, &start) in file.units.iter().zip(&file.starts).skip(1) {
        let keyword =
            Span::new(0, unit.text.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(unit.text.len()));
        match unit.kind {
            UnitKind::SchemaHead => errors.extend(open.replace(keyword.shifted(start)).map(unclosed)),
            UnitKind::SchemaEnd if open.take().is_some() => is_astray = false,
            _ if open.is_some() || std::mem::replace(&mut is_astray, true) => {}
            _ => {
                errors.push(error(keyword.shifted(start), "this stands outside any schema; put SCHEMA name; before it"))
            }
        }
    }
    // A remark without its end hides the END_SCHEMA, and has its own error.
    let last_is_sound = file.units.last().is_some_and(|unit| unit.error.is_none());
    errors.extend(open.filter(|_| last_is_sound).map(unclosed));
    errors.extend((file.units.len() == 1 && last_is_sound).then(|| error(Span::at(0), "the file holds no SCHEMA")));
    errors
}
