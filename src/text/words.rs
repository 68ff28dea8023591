//! Helpers for messages: spelling suggestions, lists and counts.

use std::fmt::Display;

/// The candidate that `word` is most likely a misspelling of, ignoring case.
pub(crate) fn closest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let word = word.to_lowercase();
    let limit = match word.chars().count() {
        0..3 => 0,
        length => (length / 4).clamp(1, 3),
    };
    let mut letters = [0; 32];
    word.chars().for_each(|c| letters[c as usize % 32] += 1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().len().abs_diff(word.len()) <= limit)
        .filter(|candidate| !candidate.as_ref().is_ascii() || surplus(candidate.as_ref(), letters) <= limit)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.as_ref().to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= limit)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, candidate)| candidate)
}

/// How many letters of an ASCII text are not among `letters`. Each takes an edit, and this is far quicker to tell.
fn surplus(text: &str, mut letters: [i32; 32]) -> usize {
    let is_surplus = |byte: &u8| {
        let left = &mut letters[usize::from(byte % 32)];
        *left -= 1;
        *left < 0
    };
    text.bytes().filter(is_surplus).count()
}

/// "; did you mean X?", or nothing.
pub(crate) fn did_you_mean(suggestion: Option<impl Display>) -> String {
    suggestion.map(|word| format!("; did you mean {word}?")).unwrap_or_default()
}

/// "a, b or c" for the conjunction "or". Past `limit` items: "a, b or 3 more".
pub(crate) fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str, limit: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(limit).map(|item| item.to_string()).collect();
    // "1 more" would take the room of the last one.
    shown.extend(items.next().map(|next| match items.count() {
        0 => next.to_string(),
        more => format!("{} more", more + 1),
    }));
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A text in quotes and on one line, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 120;
    let end = text.floor_char_boundary(LONGEST);
    let shown = text[..end].replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t");
    format!("\"{shown}{}\"", if end < text.len() { "..." } else { "" })
}

/// "a type", "an entity".
pub(crate) fn indefinite(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an" } else { "a" })
}

/// "1 wall", "2 walls".
pub(crate) fn count(number: usize, noun: &str) -> String {
    if number == 1 { format!("1 {noun}") } else { format!("{number} {}", plural(noun)) }
}

/// The plural of a regular English noun.
pub(crate) fn plural(noun: &str) -> String {
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if ["s", "x", "ch", "sh"].iter().any(|ending| noun.ends_with(ending)) => format!("{noun}es"),
        _ => format!("{noun}s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_near_words() {
        assert_eq!(closest("titel", ["date", "title"]), Some("title"));
        assert_eq!(closest("ifcwal", ["IFCWALL", "IFCSLAB"]), Some("IFCWALL"));
        assert_eq!(closest("door", ["title", "date"]), None);
    }

    #[test]
    fn lists_and_counts_read_as_english() {
        assert_eq!(list(["a"], "or", 3), "a");
        assert_eq!(list(["a", "b", "c"], "or", 3), "a, b or c");
        assert_eq!(list(["a", "b", "c"], "or", 2), "a, b or c");
        assert_eq!(list(["a", "b", "c", "d"], "and", 2), "a, b and 2 more");
        assert_eq!(
            [count(1, "wall"), count(2, "storey"), count(0, "property")],
            ["1 wall", "2 storeys", "0 properties"]
        );
    }
}
