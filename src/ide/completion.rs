//! What an editor offers while the user types.

use crate::text::{Edit, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Completion {
    /// The bare name.
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
    /// Plain text. Its span is on one line and touches the cursor.
    pub edit: Edit,
    /// The text for the same span in LSP snippet syntax, where that has more to give.
    pub snippet: Option<String>,
    pub extra_edits: Vec<Edit>,
    /// What is typed, if it was matched against that. The list must then be asked for again as the typing goes on.
    pub found_by: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CompletionKind {
    Element,
    Attribute,
    /// A value that the XSD enumerates.
    Value,
    Class,
    Relation,
    /// A property or quantity set.
    Set,
    /// An attribute or a property of an IFC object.
    Field,
    DataType,
    /// A value in IFC or in a model.
    Literal,
    File,
    Function,
    Keyword,
    Schema,
    Variable,
}

impl Completion {
    /// Whether it is worth showing unasked after this character. A space mostly indents, and a `>` mostly ends a line.
    pub fn suits_trigger(&self, typed: &str) -> bool {
        match self.kind {
            CompletionKind::Element => matches!(typed, "<" | "/") || (typed == ">" && self.label.starts_with("</")),
            CompletionKind::Attribute | CompletionKind::Value => true,
            _ => typed != " " || self.found_by.as_ref().is_some_and(|words| !words.trim().is_empty()),
        }
    }

    /// Puts the label in place of `span`.
    pub fn new(kind: CompletionKind, label: impl Into<String>, span: Span) -> Self {
        let label = label.into();
        let edit = Edit::replace(span, &label);
        Self {
            label,
            kind,
            detail: None,
            documentation: None,
            edit,
            snippet: None,
            extra_edits: Vec::new(),
            found_by: None,
        }
    }
}

/// More than any IFC schema has names for one place.
const LONGEST_LIST: usize = 1500;
const NARROWED_LIST: usize = 300;

/// Cuts a very long list down to the best matches for what is typed, and says whether it did.
pub(crate) fn narrow(all: &mut Vec<Completion>, before_cursor: &str) -> bool {
    if all.len() <= LONGEST_LIST {
        return false;
    }
    let rank = |item: &Completion| {
        let typed = before_cursor.get(item.edit.span.start..).unwrap_or_default().to_lowercase();
        let label = item.label.to_lowercase();
        let mut letters = label.chars();
        let has_its_letters = typed.chars().all(|wanted| letters.any(|letter| letter == wanted));
        (!label.starts_with(&typed), !label.contains(&typed), !has_its_letters, item.kind != CompletionKind::Keyword)
    };
    all.sort_by_cached_key(rank);
    all.truncate(NARROWED_LIST);
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_very_long_list_is_narrowed_and_keeps_its_best_matches() {
        let labels = (0..LONGEST_LIST).map(|number| format!("item_{number}"));
        let labels = labels.chain(["w_a_l_l", "curtain_wall", "Wall"].map(String::from));
        let mut all: Vec<_> =
            labels.map(|name| Completion::new(CompletionKind::Class, name, Span::new(2, 9))).collect();
        assert!(!narrow(&mut all[3..].to_vec(), "( wal"));
        assert!(narrow(&mut all, "( wal"));
        assert_eq!(
            Vec::from_iter(all[..4].iter().map(|item| &item.label)),
            ["Wall", "curtain_wall", "w_a_l_l", "item_0"]
        );
        assert_eq!(all.len(), NARROWED_LIST);
    }
}
