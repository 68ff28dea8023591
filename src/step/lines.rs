//! Line numbers for byte offsets, from a table far smaller than one entry for each line.

use memchr::{memchr, memchr_iter};

const BLOCK: usize = 1024;

pub(super) struct Lines {
    terminator: u8,
    /// How many lines end before each block.
    before: Vec<usize>,
}

impl Lines {
    pub fn new(bytes: &[u8]) -> Self {
        let terminator = if memchr(b'\n', bytes).is_some() { b'\n' } else { b'\r' };
        let mut before = vec![0];
        before.extend(bytes.chunks(BLOCK).scan(0, |total, block| {
            *total += memchr_iter(terminator, block).count();
            Some(*total)
        }));
        Self { terminator, before }
    }

    /// Counts from 1.
    pub fn line(&self, bytes: &[u8], offset: usize) -> usize {
        let block = offset / BLOCK;
        1 + self.before[block] + memchr_iter(self.terminator, &bytes[block * BLOCK..offset]).count()
    }
}
