//! What all open documents have in common, whatever their language.

use std::path::PathBuf;
use std::sync::Arc;

use super::{OpenText, View};
use crate::control::{Cancelled, Control};
use crate::project::files::Stamp;

/// An open document of any language.
pub(crate) trait Document: Send + Sync {
    fn text(&self) -> &OpenText;

    /// Brings the analysis up to date with the text.
    fn view(&self) -> Arc<dyn View>;

    /// Ends its effect on other documents at once. Tasks may hold it a little longer.
    fn close(&self) {}
}

/// A document that holds rules for models.
pub(crate) trait Checkable: Send + Sync {
    fn inputs(&self) -> Inputs;

    /// Reads the settings again if they changed, and says how many results a check would give.
    fn prepare_check(&self) -> usize;

    /// Runs the rules on the linked models. It blocks, and holds no lock meanwhile.
    fn check(&self, control: &Control) -> Result<(), Cancelled>;

    /// Reads the linked models whatever their stamps say, and tells whether one has changed unnoticed.
    fn reread_models(&self) -> bool;

    /// Whether the last check met a file that could not be read, for a cause that may pass.
    fn is_worth_retrying(&self) -> bool;

    /// Whether a check gives a report that a client can ask for.
    fn has_report(&self) -> bool {
        true
    }

    /// Work that can wait until the results are out.
    fn prepare_completion(&self) {}
}

/// The state on disk of the files that a check depends on. When it differs, the check is out of date.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inputs(Vec<(PathBuf, Stamp)>);

impl Inputs {
    pub(super) fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(paths.into_iter().map(|path| (path.clone(), Stamp::of(&path))).collect())
    }
}
