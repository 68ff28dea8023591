//! The instances of a file in id order, with 16 bytes for each.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::scan::Piece;

/// An instance of one file. The order is that of the ids in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct InstanceId(u32);

/// One of the entity names that occur in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Keyword(u32);

impl InstanceId {
    /// The instance at a place in `File::all`.
    pub fn at(index: u32) -> Self {
        Self(index)
    }

    /// Its place in `File::all`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Keyword {
    /// Its place in `File::keywords`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub id: u64,
    /// The offset, above `KEYWORD_BITS` bits for the keyword.
    packed: u64,
}

/// Leaves 36 bits, or 64 GB, for the offset.
const KEYWORD_BITS: u32 = 28;

impl Entry {
    pub fn new(id: u64, offset: usize, keyword: usize) -> Self {
        Self { id, packed: (offset as u64) << KEYWORD_BITS | keyword as u64 }
    }

    /// Where the parenthesis before its values is.
    pub fn offset(self) -> usize {
        (self.packed >> KEYWORD_BITS) as usize
    }

    pub fn keyword(self) -> Keyword {
        Keyword((self.packed & ((1 << KEYWORD_BITS) - 1)) as u32)
    }
}

pub(super) struct Index {
    entries: Vec<Entry>,
    /// In upper case.
    keywords: Vec<String>,
    /// For each run of `1 << shift` ids, the position of its first entry. This suits dense and sparse ids alike.
    buckets: Vec<u32>,
    shift: u32,
    by_keyword: OnceLock<Vec<Vec<InstanceId>>>,
    /// Instances whose id an earlier one has.
    pub duplicates: Vec<InstanceId>,
}

impl Index {
    pub fn new(pieces: Vec<Piece<'_>>) -> Self {
        let (mut entries, keywords) = join(pieces);
        let mut duplicates = Vec::new();
        if !entries.is_sorted_by(|a, b| a.id < b.id) {
            entries.par_sort_unstable_by_key(|entry| (entry.id, entry.packed));
            let repeats = (1..entries.len()).filter(|&at| entries[at - 1].id == entries[at].id);
            duplicates.extend(repeats.map(|at| InstanceId(at as u32)));
        }
        let highest = entries.last().map_or(0, |entry| entry.id);
        let shift = (highest / (entries.len() as u64 / 2 + 1)).max(1).ilog2();
        let mut buckets = Vec::with_capacity((highest >> shift) as usize + 2);
        for (position, entry) in entries.iter().enumerate() {
            while buckets.len() as u64 <= entry.id >> shift {
                buckets.push(position as u32);
            }
        }
        buckets.push(entries.len() as u32);
        Self { entries, keywords, buckets, shift, by_keyword: OnceLock::new(), duplicates }
    }

    #[inline]
    pub fn entry(&self, instance: InstanceId) -> Entry {
        self.entries[instance.0 as usize]
    }

    /// The first instance with this id.
    #[inline]
    pub fn find(&self, id: u64) -> Option<InstanceId> {
        let bucket = usize::try_from(id >> self.shift).ok()?;
        let (start, end) = (*self.buckets.get(bucket)? as usize, *self.buckets.get(bucket + 1)? as usize);
        let position = start + self.entries[start..end].partition_point(|entry| entry.id < id);
        (self.entries.get(position)?.id == id).then_some(InstanceId(position as u32))
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = InstanceId> + use<> {
        (0..self.entries.len() as u32).map(InstanceId)
    }

    pub fn keywords(&self) -> impl Iterator<Item = Keyword> + use<> {
        (0..self.keywords.len() as u32).map(Keyword)
    }

    pub fn name(&self, keyword: Keyword) -> &str {
        &self.keywords[keyword.index()]
    }

    pub fn instances(&self, keyword: Keyword) -> &[InstanceId] {
        let lists = self.by_keyword.get_or_init(|| {
            let mut lists = vec![Vec::new(); self.keywords.len()];
            for (position, entry) in self.entries.iter().enumerate() {
                lists[entry.keyword().index()].push(InstanceId(position as u32));
            }
            lists
        });
        &lists[keyword.index()]
    }
}

/// Strings the pieces together, with one numbering of the keywords.
fn join(pieces: Vec<Piece<'_>>) -> (Vec<Entry>, Vec<String>) {
    let mut entries = Vec::with_capacity(pieces.iter().map(|piece| piece.entries.len()).sum());
    let (mut names, mut numbers) = (Vec::new(), FxHashMap::default());
    for piece in pieces {
        let mut number = |keyword: &&[u8]| {
            *numbers.entry(keyword.to_ascii_uppercase()).or_insert_with_key(|name| {
                names.push(String::from_utf8_lossy(name).into_owned());
                names.len() - 1
            })
        };
        let renumbered: Vec<usize> = piece.keywords.iter().map(&mut number).collect();
        let renumber = |entry: &Entry| Entry::new(entry.id, entry.offset(), renumbered[entry.keyword().index()]);
        entries.par_extend(piece.entries.par_iter().with_min_len(4096).map(renumber));
    }
    (entries, names)
}
