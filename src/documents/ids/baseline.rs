//! The baseline that a project gives a linked model, kept from one check to the next.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::ids::Ids;
use crate::jobs::check::{Baseline, Check, ModelRun};
use crate::project::files::Stamp;
use crate::project::models::version;
use crate::project::{Error, Project, git};

pub(super) struct KeptBaseline {
    baseline: Baseline,
    stamp: Option<Stamp>,
    /// What moved for each specification, in words, by fingerprint.
    pub shifts: FxHashMap<u64, String>,
}

/// The file whose change may bring another baseline for a model.
pub(super) fn source(model: &Path, project: &Project) -> Option<PathBuf> {
    let file = version::file_before(model, &project.root, project.config.baseline.as_deref()?);
    file.clone().filter(|file| file.exists()).or_else(|| git::log_of_head(model, &project.root)).or(file)
}

impl KeptBaseline {
    /// None where the project sets no baseline. `earlier`, which must be for the same model, saves reading it again.
    pub fn new(ids: &Ids, run: &ModelRun, project: &Project, earlier: Option<&Self>) -> Option<Result<Self, Error>> {
        let since = (project.root.as_path(), project.config.baseline.as_deref()?);
        let (check, stamp) = (Check { ids, room_rules: None }, source(&run.path, project).map(|path| Stamp::of(&path)));
        let earlier = earlier.filter(|earlier| earlier.stamp == stamp);
        let baseline = match earlier {
            Some(earlier) => earlier.baseline.renewed(check),
            None => Baseline::new(check, run, since, project, |_, _, _| ()).map(|(baseline, ())| baseline),
        };
        let kept = |fingerprint| Some((fingerprint, earlier?.shifts.get(&fingerprint)?.clone()));
        let mut shifts: FxHashMap<_, _> = ids.specifications.iter().filter_map(|one| kept(one.fingerprint)).collect();
        Some(baseline.map(|baseline| {
            let moved = baseline.shifts(ids, run, |fingerprint| !shifts.contains_key(&fingerprint));
            shifts.extend(moved.into_iter().map(|(fingerprint, shift)| (fingerprint, shift.summary())));
            Self { baseline, stamp, shifts }
        }))
    }
}
