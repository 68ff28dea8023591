//! Line numbers for byte offsets, from a table far smaller than one entry for each line.

use std::ops::Range;

use memchr::{memchr, memchr_iter};

const BLOCK: usize = 1024;

pub(super) struct Lines {
    terminator: Terminator,
    /// How many lines end before each block.
    before: Vec<usize>,
}

/// The byte that ends the lines of one file.
#[derive(Clone, Copy)]
pub(super) struct Terminator(u8);

impl Terminator {
    pub fn of(bytes: &[u8]) -> Self {
        Self(if memchr(b'\n', bytes).is_some() { b'\n' } else { b'\r' })
    }

    /// How many lines end in each of the blocks that start in `range`.
    pub fn count(self, bytes: &[u8], range: Range<usize>) -> Vec<usize> {
        let blocks = bytes.chunks(BLOCK).take(range.end.div_ceil(BLOCK)).skip(range.start.div_ceil(BLOCK));
        blocks.map(|block| memchr_iter(self.0, block).count()).collect()
    }
}

impl Lines {
    pub fn of(bytes: &[u8]) -> Self {
        let terminator = Terminator::of(bytes);
        Self::new(terminator, terminator.count(bytes, 0..bytes.len()))
    }

    /// From the counts of all blocks.
    pub fn new(terminator: Terminator, counts: Vec<usize>) -> Self {
        let totals = counts.into_iter().scan(0, |total, count| {
            *total += count;
            Some(*total)
        });
        Self { terminator, before: std::iter::once(0).chain(totals).collect() }
    }

    /// Counts from 1.
    pub fn line(&self, bytes: &[u8], offset: usize) -> usize {
        let block = offset / BLOCK;
        1 + self.before[block] + memchr_iter(self.terminator.0, &bytes[block * BLOCK..offset]).count()
    }
}
