//! Numbers for XML's ids: `i123` is #123, and all other instances follow the highest of those.

use memchr::memmem;
use rustc_hash::FxHashMap;

/// Numbers of this length stay exact in JSON.
const MAX_DIGITS: usize = 12;

pub(super) struct Ids {
    highest_own: u64,
    last_given: u64,
    given: FxHashMap<Box<str>, u64>,
}

impl Ids {
    /// Looks ahead for the highest `"i123"`, so that any id has its number as soon as it is met.
    pub fn of(text: &str) -> Self {
        let starts = ["\"i", "'i"].into_iter().flat_map(|start| memmem::find_iter(text.as_bytes(), start));
        let own = starts.filter_map(|at| {
            let digits = text[at + 2..].bytes().take(MAX_DIGITS + 1).take_while(u8::is_ascii_digit).count();
            let end = at + 2 + digits;
            own_number(&text[at + 1..end]).filter(|_| text[end..].starts_with(['"', '\'']))
        });
        let highest_own = own.max().unwrap_or(0);
        Self { highest_own, last_given: highest_own, given: FxHashMap::default() }
    }

    /// The number of an id, or of the id that a `ref` or `href` names.
    pub fn number(&mut self, id: &str) -> u64 {
        let id = id.trim_ascii().trim_start_matches('#');
        let known = own_number(id).filter(|&own| own <= self.highest_own).or_else(|| self.given.get(id).copied());
        known.unwrap_or_else(|| {
            let number = self.fresh();
            self.given.insert(id.into(), number);
            number
        })
    }

    pub fn fresh(&mut self) -> u64 {
        self.last_given += 1;
        self.last_given
    }

    /// The ids that their numbers do not show.
    pub fn names(&self) -> impl Iterator<Item = (u64, &str)> {
        self.given.iter().map(|(id, &number)| (number, &**id))
    }
}

fn own_number(id: &str) -> Option<u64> {
    let digits = id.strip_prefix('i').filter(|digits| digits.len() <= MAX_DIGITS && !digits.starts_with(['0', '+']))?;
    digits.parse().ok()
}
