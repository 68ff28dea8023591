//! A file as a list of units. A new version shares the units that an edit left alone.

use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

use super::Unit;
use crate::express::syntax::{Key, Landmarks, UnitKind};
use crate::text::LineIndex;

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub path: PathBuf,
    pub lines: LineIndex,
    pub units: Vec<Arc<Unit>>,
    /// The offset of each unit.
    pub starts: Vec<usize>,
    landmarks: Landmarks,
}

impl File {
    /// A file that is only read.
    pub fn new(path: PathBuf, text: Arc<str>) -> Self {
        Self::build(path, text, None, false)
    }

    /// A file that will be edited.
    pub fn editable(path: PathBuf, text: Arc<str>) -> Self {
        Self::build(path, text, None, true)
    }

    /// The next version. A changed unit is parsed from its old tree.
    pub fn edited(&self, text: Arc<str>) -> Self {
        Self::build(self.path.clone(), text, Some(self), true)
    }

    fn build(path: PathBuf, text: Arc<str>, earlier: Option<&Self>, editable: bool) -> Self {
        let (landmarks, old) = match earlier {
            Some(file) => (file.landmarks.edited(file.text(), &text), file.units.as_slice()),
            None => (Landmarks::of(&text), &[][..]),
        };
        let (kinds, starts): (Vec<UnitKind>, Vec<usize>) = landmarks.units().into_iter().unzip();
        let piece = |index: usize| &text[starts[index]..starts.get(index + 1).map_or(text.len(), |&end| end)];
        let is_same = |(index, unit): &(usize, &Arc<Unit>)| unit.kind == kinds[*index] && *unit.text == *piece(*index);
        let head = (0..kinds.len()).zip(old).take_while(is_same).count();
        let tail = (head..kinds.len()).rev().zip(old[head..].iter().rev()).take_while(is_same).count();

        let replaced = &old[head..old.len() - tail];
        let parse = |index: usize| match replaced.get(index - head) {
            Some(earlier) if is_same(&(index, earlier)) => Arc::clone(earlier),
            earlier => Arc::new(Unit::new(kinds[index], piece(index), earlier.map(Arc::as_ref), editable)),
        };
        let mut units = old[..head].to_vec();
        // Few units are parsed on this thread, so that typing never waits for a busy pool.
        units.par_extend((head..kinds.len() - tail).into_par_iter().with_min_len(16).map(parse));
        units.extend_from_slice(&old[old.len() - tail..]);
        Self { path, units, starts, landmarks, lines: LineIndex::new(text) }
    }

    /// A draft with another text in one unit. Offsets are valid only inside each unit.
    pub fn with_unit(&self, index: usize, text: &str) -> Self {
        let mut draft = self.clone();
        draft.units[index] = Arc::new(Unit::new(self.units[index].kind, text, None, false));
        draft
    }

    /// The names of the schemas that it imports.
    pub fn imports(&self) -> impl Iterator<Item = Key> {
        self.units.iter().filter_map(|unit| Some(unit.interface.as_ref()?.schema.key))
    }

    pub fn text(&self) -> &Arc<str> {
        self.lines.text()
    }

    /// The index of the unit that holds an offset.
    pub fn unit_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }
}
