//! Replacements in a text.

use super::Span;

/// Replaces the text of `span`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// The one edit that turns `old` into `new`, without their common lines at the start and the end.
    pub fn between(old: &str, new: &str) -> Self {
        let same = |(a, b): &(&str, &str)| a == b;
        let length = |(line, _): (&str, &str)| line.len();
        let start: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).take_while(same).map(length).sum();
        let [old_rest, new_rest] = [old, new].map(|text| text[start..].split_inclusive('\n').rev());
        let tail: usize = old_rest.zip(new_rest).take_while(same).map(length).sum();
        Self::replace(Span::new(start, old.len() - tail), &new[start..new.len() - tail])
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }
}

/// Applies edits whose spans all refer to `text`. Of two that overlap, the earlier one wins.
pub(crate) fn apply_edits<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut edits: Vec<&Edit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        if let Some(kept) = text.get(done..edit.span.start) {
            result.push_str(kept);
            result.push_str(&edit.text);
            done = edit.span.end;
        }
    }
    result + &text[done..]
}
