//! The instances of a file in id order, with 16 bytes for each.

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

/// Few files have instances that are shorter on average, in bytes.
pub(super) const SHORT_INSTANCE: usize = 48;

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
    by_keyword: Vec<Vec<InstanceId>>,
    /// Instances whose id an earlier one has.
    pub duplicates: Vec<InstanceId>,
}

/// Strings pieces together, with one numbering of the keywords.
#[derive(Default)]
pub(super) struct IndexBuilder {
    entries: Vec<Entry>,
    keywords: Vec<String>,
    numbers: FxHashMap<Vec<u8>, usize>,
    /// Right only if the ids are in order.
    by_keyword: Vec<Vec<InstanceId>>,
    is_out_of_order: bool,
}

impl IndexBuilder {
    /// For a file of so many bytes. Room that is not used is never touched.
    pub fn for_size(bytes: usize) -> Self {
        Self { entries: Vec::with_capacity(bytes / SHORT_INSTANCE), ..Self::default() }
    }

    pub fn add(&mut self, piece: &Piece<'_>) {
        let numbers: Vec<usize> = piece.keywords.iter().map(|keyword| self.number(keyword)).collect();
        let start = self.entries.len();
        let renumber = |entry: &Entry| Entry::new(entry.id, entry.offset(), numbers[entry.keyword().index()]);
        self.entries.extend(piece.entries.iter().map(renumber));
        self.is_out_of_order |= !self.entries[start.saturating_sub(1)..].is_sorted_by(|a, b| a.id < b.id);
        self.list_from(start);
    }

    fn number(&mut self, keyword: &[u8]) -> usize {
        *self.numbers.entry(keyword.to_ascii_uppercase()).or_insert_with_key(|name| {
            self.keywords.push(String::from_utf8_lossy(name).into_owned());
            self.by_keyword.push(Vec::new());
            self.keywords.len() - 1
        })
    }

    fn list_from(&mut self, start: usize) {
        for (position, entry) in (start as u32..).zip(&self.entries[start..]) {
            self.by_keyword[entry.keyword().index()].push(InstanceId(position));
        }
    }

    pub fn finish(mut self) -> Index {
        let mut duplicates = Vec::new();
        if self.is_out_of_order {
            self.entries.par_sort_unstable_by_key(|entry| (entry.id, entry.packed));
            let repeats = (1..self.entries.len()).filter(|&at| self.entries[at - 1].id == self.entries[at].id);
            duplicates.extend(repeats.map(|at| InstanceId(at as u32)));
            self.by_keyword.iter_mut().for_each(Vec::clear);
            self.list_from(0);
        }
        let Self { entries, keywords, by_keyword, .. } = self;
        let highest = entries.last().map_or(0, |entry| entry.id);
        let shift = (highest / (entries.len() as u64 / 2 + 1)).max(1).ilog2();
        Index { buckets: buckets(&entries, shift), entries, keywords, shift, by_keyword, duplicates }
    }
}

impl Index {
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
        &self.by_keyword[keyword.index()]
    }
}

/// The position of the first entry of each run of `1 << shift` ids, and then the number of entries.
fn buckets(entries: &[Entry], shift: u32) -> Vec<u32> {
    const SHARE: usize = 1 << 16;
    let run = |entry: &Entry| (entry.id >> shift) as usize;
    let mut starts = vec![0; entries.last().map_or(0, run) + 2];
    starts[1..].par_chunks_mut(SHARE).enumerate().for_each(|(share, ends)| {
        let first = share * SHARE;
        let [from, to] = [first, first + ends.len()].map(|bound| entries.partition_point(|entry| run(entry) < bound));
        // Counting and then summing has no branch that depends on the ids.
        entries[from..to].iter().for_each(|entry| ends[run(entry) - first] += 1);
        ends[0] += from as u32;
        (1..ends.len()).for_each(|at| ends[at] += ends[at - 1]);
    });
    starts
}
