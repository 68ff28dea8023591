//! What a text that was transcribed from another form keeps of its source.

use rustc_hash::FxHashMap;

use super::{File, InstanceId};

pub(crate) struct Origin {
    /// The line there for each line here.
    pub lines: Vec<u32>,
    pub slips: Vec<Slip>,
    /// How the source calls the instances that it refers to but lacks, where not by their numbers.
    pub absent_ids: FxHashMap<u64, String>,
}

/// Something in the source that could not be transcribed.
pub(crate) struct Slip {
    pub kind: SlipKind,
    pub line: usize,
    /// The id of the instance at fault.
    pub instance: Option<u64>,
    /// What is said of that instance, or a whole sentence.
    pub said: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum SlipKind {
    /// Content that has no place in the schema.
    Unread,
    Malformed,
    Dangling,
}

impl Slip {
    /// Followed by a slip's index, it stands for a value that the slip keeps from being read. No STEP value starts so.
    pub const MARK: char = '?';

    pub fn unread(line: u32, instance: Option<u64>, said: String) -> Self {
        Self { kind: SlipKind::Unread, line: line as usize, instance, said }
    }

    pub fn malformed(line: u32, instance: u64, said: String) -> Self {
        Self { kind: SlipKind::Malformed, line: line as usize, instance: Some(instance), said }
    }

    pub fn dangling(line: u32, instance: Option<u64>, said: String) -> Self {
        Self { kind: SlipKind::Dangling, line: line as usize, instance, said }
    }
}

impl File {
    pub fn slips(&self) -> &[Slip] {
        self.origin().map_or(&[], |origin| &origin.slips)
    }

    /// The index of the slip that keeps a value from being read.
    pub fn slip_at(&self, instance: InstanceId, position: usize) -> Option<usize> {
        self.origin()?;
        let (_, span) = self.placed_values(instance).nth(position)?;
        str::from_utf8(&self.bytes()[span.range()]).ok()?.strip_prefix(Slip::MARK)?.parse().ok()
    }

    /// How the file calls an instance that it lacks.
    pub fn absent_id(&self, id: u64) -> String {
        self.origin().and_then(|origin| origin.absent_ids.get(&id)).cloned().unwrap_or_else(|| format!("#{id}"))
    }
}
