//! A document's text as the editor has it.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::text::{Buffer, Change, ColumnUnit, Position};

/// Edits never wait for an analysis.
pub(crate) struct OpenText(Mutex<Edited>);

struct Edited {
    buffer: Buffer,
    version: i32,
    changes: Vec<Change>,
}

/// A new state of a text, and the changes that led to it.
pub(super) struct Revision {
    pub text: Arc<str>,
    pub version: i32,
    pub changes: Vec<Change>,
}

impl OpenText {
    pub fn new(text: &str, version: i32) -> Self {
        Self(Mutex::new(Edited { buffer: Buffer::new(text), version, changes: Vec::new() }))
    }

    /// Applies the replacements of one version together. One without a range replaces everything.
    pub fn edit<'a>(
        &self,
        version: i32,
        unit: ColumnUnit,
        replacements: impl Iterator<Item = (Option<(Position, Position)>, &'a str)>,
    ) {
        let mut edited = self.0.lock();
        edited.version = version;
        for (range, text) in replacements {
            let change = edited.buffer.replace(range, unit, text);
            edited.changes.push(change);
        }
    }

    pub fn version(&self) -> i32 {
        self.0.lock().version
    }

    /// Whether the text is still that of `version`, and `revision` has handed out all of its changes.
    pub(super) fn is_at(&self, version: i32) -> bool {
        let edited = self.0.lock();
        edited.changes.is_empty() && edited.version == version
    }

    /// The text, with the changes since the last call.
    pub(super) fn revision(&self) -> Revision {
        let mut edited = self.0.lock();
        let (buffer, version, changes) = (edited.buffer.clone(), edited.version, std::mem::take(&mut edited.changes));
        drop(edited);
        Revision { text: buffer.text().into(), version, changes }
    }
}
