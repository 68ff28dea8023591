//! Runs an IDS file and the room rules beside it on one model.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::check::{self, Outcome};
use crate::control::{Cancelled, Control};
use crate::ids::{Ids, Specification};
use crate::ifc::{InstanceId, Model};
use crate::project::room_rules::RoomRules;
use crate::topology::rules::Assessment;

/// The rules that are run on each model.
#[derive(Clone, Copy)]
pub(crate) struct Check<'a> {
    pub ids: &'a Ids,
    pub room_rules: Option<&'a RoomRules>,
}

/// What a check found in one model.
pub(crate) struct ModelRun {
    pub path: PathBuf,
    pub model: Arc<Model>,
    /// In the order of the specifications, each with the fingerprint of its own.
    outcomes: Vec<(u64, Arc<Outcome>)>,
    pub rooms: Option<Assessment>,
}

impl Check<'_> {
    /// If `earlier` is a run on the same model, only the specifications that changed since are run.
    pub fn run(
        self,
        path: &Path,
        model: Arc<Model>,
        earlier: Option<&ModelRun>,
        control: &Control,
    ) -> Result<ModelRun, Cancelled> {
        let specifications = &self.ids.specifications;
        let earlier = earlier.filter(|earlier| Arc::ptr_eq(&earlier.model, &model));
        let kept = earlier.map(ModelRun::by_fingerprint).unwrap_or_default();
        let changed: Vec<_> = specifications.iter().filter(|one| !kept.contains_key(&one.fingerprint)).collect();
        let mut fresh = check::run(&model, &changed, control)?.into_iter().map(Arc::new);
        let outcome = |&Specification { fingerprint, .. }| {
            Some((fingerprint, kept.get(&fingerprint).copied().cloned().or_else(|| fresh.next())?))
        };
        let outcomes = specifications.iter().filter_map(outcome).collect();
        let rooms = self.room_rules.map(|file| file.assess(&model, self.ids, None, control)).transpose()?;
        Ok(ModelRun { path: path.to_owned(), model, outcomes, rooms })
    }
}

impl ModelRun {
    /// Each specification with its outcome. One that was edited since the run is left out.
    pub fn judged<'a>(&'a self, ids: &'a Ids) -> Vec<(&'a Specification, &'a Arc<Outcome>)> {
        let moved = self.by_fingerprint();
        let judge = |(index, one): (usize, &'a Specification)| {
            let in_place = self.outcomes.get(index).filter(|(fingerprint, _)| *fingerprint == one.fingerprint);
            Some((one, in_place.map(|(_, outcome)| outcome).or_else(|| moved.get(&one.fingerprint).copied())?))
        };
        ids.specifications.iter().enumerate().filter_map(judge).collect()
    }

    /// The objects that fail any specification or room rule, in id order.
    pub fn failing(&self) -> Vec<InstanceId> {
        let of_rooms = self.rooms.iter().flat_map(|rooms| &rooms.answers).flat_map(|answer| &answer.failures);
        let unmet = self.outcomes.iter().flat_map(|(_, outcome)| &outcome.failures);
        let all: BTreeSet<_> = unmet.map(|one| one.instance).chain(of_rooms.map(|one| one.instance)).collect();
        all.into_iter().collect()
    }

    fn by_fingerprint(&self) -> FxHashMap<u64, &Arc<Outcome>> {
        self.outcomes.iter().map(|(fingerprint, outcome)| (*fingerprint, outcome)).collect()
    }
}
