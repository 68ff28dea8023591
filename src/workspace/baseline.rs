//! The earlier version that the editor compares a linked model with.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::files::Stamp;
use super::project::Project;
use super::versions::{self, Version};
use super::{Error, git};
use crate::check::{self, Cancelled, Control};
use crate::history::Matching;
use crate::ide::ids::CheckedModel;
use crate::ids::{Ids, Specification};
use crate::report::since::shift;

pub(super) struct Baseline {
    old: Version,
    matching: Matching,
    stamp: Option<Stamp>,
}

/// The file whose change may bring another baseline for a model.
pub(super) fn source(model: &Path, project: &Project) -> Option<PathBuf> {
    let file = versions::file_before(model, &project.root, project.config.baseline.as_deref()?);
    file.clone().filter(|file| file.exists()).or_else(|| git::log_of_head(model)).or(file)
}

impl Baseline {
    /// None where the project sets no baseline.
    pub fn load(checked: &CheckedModel, project: &Project) -> Option<Result<Arc<Self>, Error>> {
        let (since, stamp) = (project.config.baseline.as_deref()?, Self::stamp(checked, project));
        Some(Version::before(&checked.path, &checked.model, (&project.root, since), project).and_then(|old| {
            let (before, after) = versions::graphs(old.named(), (&checked.path, &checked.model), None)?;
            let matching = Matching::new(&before, &after);
            Ok(Arc::new(Self { old, matching, stamp }))
        }))
    }

    pub fn is_current(&self, checked: &CheckedModel, project: &Project) -> bool {
        self.stamp == Self::stamp(checked, project)
    }

    fn stamp(checked: &CheckedModel, project: &Project) -> Option<Stamp> {
        source(&checked.path, project).map(|path| Stamp::of(&path))
    }

    /// What moved for each specification, by fingerprint. Only those that are not `known` are run.
    pub fn shifts(
        &self,
        checked: &CheckedModel,
        ids: &Ids,
        mut known: FxHashMap<u64, String>,
        control: &Control,
    ) -> Result<FxHashMap<u64, String>, Cancelled> {
        known.retain(|fingerprint, _| checked.verdicts.contains_key(fingerprint));
        let open: Vec<&Specification> =
            ids.specifications.iter().filter(|one| !known.contains_key(&one.fingerprint)).collect();
        if control.is_cancelled() {
            return Err(Cancelled);
        }
        // A control of its own, since the document's counts the results on linked models.
        for (specification, old) in open.iter().zip(check::run(&self.old.model, &open, &Control::default())?) {
            let moved =
                checked.verdict(specification).map(|new| shift(&self.matching, specification, &old, &new.outcome));
            known.extend(moved.map(|moved| (specification.fingerprint, moved.summary())));
        }
        Ok(known)
    }
}
