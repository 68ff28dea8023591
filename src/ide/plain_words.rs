//! Finds IFC's names by what people call things: `door` for IFCDOOR, `fire rating` for FireRating.

use super::{Completion, CompletionKind};

/// Everyday words, and the part of a name that they stand for.
const SYNONYMS: [(&str, &str); 14] = [
    ("uvalue uwert", "thermaltransmittance"),
    ("gvalue", "solarheatgaintransmittance"),
    ("outer outside exterior", "isexternal"),
    ("fireresistance", "firerating"),
    ("soundinsulation", "acousticrating"),
    ("wheelchair", "handicapaccessible"),
    ("room", "space"),
    ("storey story floor level", "buildingstorey"),
    ("floor", "slab"),
    ("ceiling flooring", "covering"),
    ("lift elevator escalator", "transportelement"),
    ("toilet sink", "sanitaryterminal"),
    ("foundation", "footing"),
    ("lamp", "lightfixture"),
];

/// From the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// The whole name.
    Spelt,
    /// What the name is about, without `Ifc`, `Pset_` and the like.
    Meant,
    Synonym,
    Begun,
    /// It has each word somewhere.
    Mentioned,
}

/// What is typed, ready to be compared.
pub(crate) struct Query {
    words: Vec<String>,
    whole: String,
}

impl Query {
    pub fn new(typed: &str) -> Self {
        let words = typed.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words: Vec<_> = words.map(str::to_lowercase).collect();
        Self { whole: words.concat(), words }
    }

    /// Whether the text means this name and no longer one.
    pub fn means(&self, name: &str) -> bool {
        self.likeness(name).is_some_and(|likeness| likeness <= Likeness::Synonym)
    }

    pub fn finds(&self, name: &str) -> bool {
        self.likeness(name).is_some()
    }

    fn likeness(&self, name: &str) -> Option<Likeness> {
        let name: String = name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
        let stem = ["ifc", "pset", "qto"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
        let stem = ["standardcase", "common"].iter().find_map(|suffix| stem.strip_suffix(suffix)).unwrap_or(stem);
        let forms = [&self.whole, self.whole.strip_suffix('s').unwrap_or(&self.whole)];
        let synonyms = || SYNONYMS.iter().filter(|(_, meant)| *meant == stem).flat_map(|(words, _)| words.split(' '));
        Some(match () {
            () if self.whole.is_empty() => Likeness::Mentioned,
            () if name == self.whole => Likeness::Spelt,
            () if forms.contains(&stem) => Likeness::Meant,
            () if synonyms().any(|word| forms.contains(&word)) => Likeness::Synonym,
            () if stem.starts_with(&self.whole) || name.starts_with(&self.whole) => Likeness::Begun,
            () if self.words.iter().all(|word| name.contains(word)) => Likeness::Mentioned,
            () => synonyms().any(|word| word.starts_with(&self.whole)).then_some(Likeness::Mentioned)?,
        })
    }
}

/// Puts the best matches of IFC's names first, and has editors show them whatever their own filters think.
pub(crate) fn rank(completions: &mut [Completion], before_cursor: &str) {
    use CompletionKind::{Class, DataType, Field, Literal, Set};
    let Some(first) = completions.iter().find(|one| matches!(one.kind, Class | Set | Field | DataType | Literal))
    else {
        return;
    };
    let start = first.edit.span.start;
    let typed = before_cursor.get(start..).unwrap_or_default();
    let query = Query::new(typed);
    let likeness = |one: &Completion| query.likeness(&one.label).filter(|_| one.edit.span.start == start);
    completions.sort_by_cached_key(|one| likeness(one).map_or(u8::MAX, |likeness| likeness as u8));
    let found = completions.partition_point(|one| likeness(one).is_some());
    completions[..found].iter_mut().for_each(|one| one.found_by = Some(typed.into()));
}
