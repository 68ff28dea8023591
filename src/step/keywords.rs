//! Numbers the keywords of one piece of a file.

use rustc_hash::FxHashMap;

use super::token::keyword_end;

#[derive(Default)]
pub(super) struct Keywords<'a> {
    /// As written, by number.
    pub names: Vec<&'a [u8]>,
    numbers: FxHashMap<&'a [u8], usize>,
    /// For each keyword, the one that followed it last time. Exporters repeat themselves, so this is mostly right.
    successors: Vec<usize>,
    last: usize,
}

impl<'a> Keywords<'a> {
    /// The number of the keyword that starts at `start`, and its end.
    #[inline(always)]
    pub fn read(&mut self, bytes: &'a [u8], start: usize) -> (usize, usize) {
        let guess = self.successors.get(self.last).copied().filter(|&guess| {
            let name = self.names[guess];
            bytes.get(start + name.len()) == Some(&b'(') && bytes[start..].starts_with(name)
        });
        self.last = guess.unwrap_or_else(|| self.look_up(&bytes[start..keyword_end(bytes, start)]));
        (self.last, start + self.names[self.last].len())
    }

    fn look_up(&mut self, name: &'a [u8]) -> usize {
        let number = *self.numbers.entry(name).or_insert(self.names.len());
        if number == self.names.len() {
            self.names.push(name);
            self.successors.push(number);
        }
        self.successors[self.last] = number;
        number
    }
}
