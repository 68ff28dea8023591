//! What is being typed at a place in a document, also in a tag or value that is not closed yet.

use super::{Document, Element, is_name_char, is_space};
use crate::text::Span;

/// A place of typing, and the `span` of what is typed there so far.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub span: Span,
    pub place: Place<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    /// After a `<`. There is no `element` until its name has a letter.
    StartTag {
        parent: Option<Element<'a>>,
        element: Option<Element<'a>>,
    },
    /// After a `</`.
    EndTag(Element<'a>),
    AttributeName(Element<'a>),
    AttributeValue(Element<'a>, &'a str),
    /// Between the tags of an element, or outside the root.
    Content(Option<Element<'a>>),
}

impl<'a> Cursor<'a> {
    /// Gives nothing in a comment, in an instruction, and between the tokens of a tag.
    pub fn at(document: &'a Document, offset: usize) -> Option<Self> {
        let (before, _) = document.text().split_at_checked(offset).filter(|_| !document.is_in_remark(offset))?;
        let word = around(document.text(), offset, is_name_char);
        let before_word = &before[..word.start];
        if before_word.ends_with("</") {
            return Some(Self { span: word, place: Place::EndTag(document.element_at(word.start - 1)?) });
        }
        if before_word.ends_with('<') {
            let innermost = document.element_at(word.start);
            let element = innermost.filter(|element| element.head() == word);
            let parent = element.map_or(innermost, Element::parent);
            return Some(Self { span: word, place: Place::StartTag { parent, element } });
        }
        let Some(element) = document.element_at(offset) else {
            return Some(Self { span: word, place: Place::Content(None) });
        };
        let start_tag = document.slice(Span::new(element.span().start, element.content().start));
        if offset < element.content().start || (offset == element.content().start && !start_tag.ends_with('>')) {
            return Self::in_start_tag(element, word, offset);
        }
        element
            .content()
            .touches(offset)
            .then(|| Self { span: phrase(element, offset), place: Place::Content(Some(element)) })
    }

    fn in_start_tag(element: Element<'a>, word: Span, offset: usize) -> Option<Self> {
        let text = element.document().text();
        for attribute in element.attributes() {
            if let Some(value) = attribute.value().filter(|value| value.span.touches(offset)) {
                let is_quoted = text[..value.span.start].ends_with(['"', '\'']);
                return is_quoted
                    .then(|| Self { span: value.span, place: Place::AttributeValue(element, attribute.name()) });
            }
        }
        text[..word.start].ends_with(is_space).then_some(Self { span: word, place: Place::AttributeName(element) })
    }
}

/// The run of characters round `offset` that `belong`.
pub(crate) fn around(text: &str, offset: usize, belongs: impl Fn(char) -> bool) -> Span {
    let (before, after) = text.split_at(offset);
    Span::new(before.trim_end_matches(&belongs).len(), text.len() - after.trim_start_matches(&belongs).len())
}

/// The text round `offset` on its line, between tags and without the space at its ends.
fn phrase(element: Element, offset: usize) -> Span {
    let text = element.document().text();
    let line = around(text, offset, |c| !matches!(c, '<' | '>' | '\n' | '\r'));
    let start = offset - text[line.start..offset].trim_start_matches(is_space).len();
    Span::new(start, offset + text[offset..line.end].trim_end_matches(is_space).len())
}
