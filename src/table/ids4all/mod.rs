//! The layout IDS4ALL of TU Wien: a row for each requirement, and columns that are found by their titles.

mod columns;
mod export;
mod gathering;
mod header;
mod reading;
mod requirements;
mod row;
mod settings;
mod variants;
mod versions;
mod widening;

use rustc_hash::FxHashMap;

use columns::AUDIENCES;
pub(crate) use export::export;
use gathering::{Gathered, Gathering};
use row::Entry;
use settings::Settings;

use super::selection::{Selection, joined};
use super::{Imported, Unusable};
use crate::ids::sketch::{Caption, Demand, FacetSketch, Field, Phrase, Sketch, Sort, SpecificationSketch};
use crate::ifc::Schemas;
use crate::sheet::Sheet;

pub(super) fn is_in(sheets: &[Sheet]) -> bool {
    sheets.iter().any(|sheet| header::first_in(sheet).is_some())
}

pub(super) fn import(sheets: &[Sheet], selection: &Selection, schemas: &Schemas) -> Result<Imported, Unusable> {
    let settings = Settings::read(sheets)?;
    let mut warnings = Vec::new();
    let entries = reading::entries(sheets, &settings, schemas, &mut warnings)?;
    selection.verify(entries.iter().map(|entry| &entry.audience))?;
    let mut gathering = Gathering::default();
    for entry in entries {
        if let Some(audience) = selection.narrow(entry.audience.clone()) {
            gathering.add(Entry { audience, ..entry }, &settings.separators)?;
        }
    }
    let Gathering { mut all, mut growth, .. } = gathering;
    versions::split(&mut all, &mut warnings);
    all.iter_mut()
        .filter(|_| settings.is_entity_based)
        .for_each(|one| one.requirements.drop_rival_limits(&mut warnings));
    widening::widen(&mut all, &mut growth)?;
    share_descriptions(&mut all);
    growth.admit(all.len(), [], all.last().map(|last| last.origin).unwrap_or_default())?;
    let mut info = settings.info;
    let everyone = [0, 1, 2].map(|index| joined(all.iter().flat_map(|one| &one.audience[index])));
    for (name, text) in [("milestone", everyone[0].clone()), ("purpose", labelled(&everyone, 1))] {
        if !text.is_empty() {
            info.entry(name).or_insert_with(|| text.as_str().into());
        }
    }
    let specifications = (1..).zip(all).map(|(number, one)| finished(number, one, schemas)).collect();
    Ok(Imported { sketch: Sketch { links: Vec::new(), info, specifications }, warnings })
}

/// A property that is described once has that description wherever it is required.
fn share_descriptions(all: &mut [Gathered]) {
    let mut described = FxHashMap::<Demand, Demand>::default();
    for is_sharing in [false, true] {
        let facets =
            all.iter_mut().filter(|one| one.scope.number.is_none()).flat_map(|one| &mut one.requirements.facets);
        for FacetSketch { fields, .. } in facets.filter(|facet| facet.sort == Sort::Property) {
            let Some(name) = fields.get(&Field::Name) else { continue };
            match (fields.get(&Field::Instructions), described.get(name)) {
                (Some(text), None) => drop(described.insert(name.clone(), text.clone())),
                (None, Some(text)) if is_sharing => drop(fields.insert(Field::Instructions, text.clone())),
                _ => {}
            }
        }
    }
}

fn finished(number: usize, one: Gathered, schemas: &Schemas) -> SpecificationSketch {
    let Gathered { origin, scope, mut versions, mut captions, audience, flaws, .. } = one;
    let mut requirements = one.requirements.facets;
    if scope.number.is_none() {
        requirements.iter_mut().flat_map(|facet| facet.fields.values_mut()).for_each(Demand::drop_repeats);
    }
    if scope.number.is_none() || one.is_for_any_version {
        let name = || Phrase::new(format!("Specification {number}{}", subject(&scope.applicability)), origin);
        captions.entry(Caption::Name).or_insert_with(name);
    }
    let instructions = labelled(&audience.each_ref().map(joined), 0);
    if !instructions.is_empty() {
        captions.entry(Caption::Instructions).or_insert(Phrase::new(instructions, origin));
    }
    if one.is_for_any_version {
        versions = versions::fitting(&versions, scope.applicability.iter().chain(&requirements), schemas);
    }
    let (cardinality, applicability) = (scope.cardinality, scope.applicability);
    SpecificationSketch { origin, captions, versions, cardinality, applicability, requirements, flaws }
}

/// ": IFCWALL.PARAPET".
fn subject(applicability: &[FacetSketch]) -> String {
    let Some(entity) = applicability.iter().find(|facet| facet.sort == Sort::Entity) else { return String::new() };
    let texts = |field| Some(Vec::from_iter(entity.fields.get(&field)?.phrases().map(|one| &*one.text)).join(" "));
    format!(": {}", Vec::from_iter([Field::Name, Field::PredefinedType].into_iter().filter_map(texts)).join("."))
}

/// "Role: a, b; Usecase: c", from the list at `first` on.
fn labelled(lists: &[String; 3], first: usize) -> String {
    let filled = AUDIENCES.iter().zip(lists).skip(first).filter(|(_, names)| !names.is_empty());
    Vec::from_iter(filled.map(|(title, names)| format!("{title}: {names}"))).join("; ")
}
