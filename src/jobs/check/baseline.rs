//! The earlier version of a model, and what has moved since.

use std::path::Path;
use std::sync::Arc;

use super::{Check, ModelRun};
use crate::control::Control;
use crate::history::{Graph, Matching, Shift};
use crate::ids::Ids;
use crate::ifc::Model;
use crate::project::models::{Version, version};
use crate::project::{Error, Project};
use crate::report::check::since::shift;

pub(crate) struct Baseline {
    /// The check of the old version.
    pub(super) old: ModelRun,
    pub(super) matching: Arc<Matching>,
}

impl Baseline {
    /// Checks the version before `new` that `since` names: a file or folder below the root, or a revision.
    /// `also` may work out more from the graphs of the two versions, which are not kept.
    pub fn new<T>(
        check: Check<'_>,
        new: &ModelRun,
        since: (&Path, &str),
        project: &Project,
        also: impl FnOnce(&Graph<'_>, &Graph<'_>, &Matching) -> T,
    ) -> Result<(Self, T), Error> {
        let old = Version::before(&new.path, &new.model, since, project)?;
        let (before, after) = version::graphs(old.named(), (&new.path, &new.model), None)?;
        let matching = Arc::new(Matching::new(&before, &after));
        let more = also(&before, &after, &matching);
        drop((before, after));
        Ok((Self { old: run(check, &old.name, Arc::new(old.model), None)?, matching }, more))
    }

    /// For changed rules on the same two versions.
    pub fn renewed(&self, check: Check<'_>) -> Result<Self, Error> {
        let old = run(check, &self.old.path, Arc::clone(&self.old.model), Some(&self.old))?;
        Ok(Self { old, matching: Arc::clone(&self.matching) })
    }

    /// What moved for each specification that `is_wanted`, with its fingerprint.
    pub fn shifts(&self, ids: &Ids, new: &ModelRun, is_wanted: impl Fn(u64) -> bool) -> Vec<(u64, Shift)> {
        let pairs = self.old.judged(ids).into_iter().zip(new.judged(ids));
        let wanted = pairs.filter(|((one, _), _)| is_wanted(one.fingerprint));
        wanted.map(|((one, old), (_, new))| (one.fingerprint, shift(&self.matching, one, old, new))).collect()
    }
}

/// With a control of its own, since that of the check counts the results on the new versions.
fn run(check: Check<'_>, name: &Path, model: Arc<Model>, earlier: Option<&ModelRun>) -> Result<ModelRun, Error> {
    check.run(name, model, earlier, &Control::default()).map_err(|error| Error::new(name, error))
}
