//! Features that follow the XML alone: folding, selection ranges and the editing of both tags at once.

use crate::ide::Fold;
use crate::text::Span;
use crate::xml::Document;

pub(crate) fn folds(document: &Document) -> Vec<Fold> {
    let elements = document.elements().filter(|element| element.is_closed()).map(|element| (element.span(), false));
    let comments = document.comments().map(|span| (span, true));
    elements.chain(comments).map(|(span, is_comment)| Fold { span, is_comment }).collect()
}

/// Ever larger spans round `offset`.
pub(crate) fn selections(document: &Document, offset: usize) -> Vec<Span> {
    let Some(innermost) = document.element_at(offset) else { return Vec::new() };
    let mut spans = vec![innermost.head()];
    for attribute in innermost.attributes() {
        spans.push(attribute.head());
        if let Some(value) = attribute.value() {
            let end = (value.span.end + 1).min(innermost.span().end);
            spans.extend([value.span, Span::new(attribute.head().start, end)]);
        }
    }
    spans.extend(innermost.ancestors().flat_map(|element| [element.content(), element.span()]));
    spans.retain(|span| span.touches(offset) && span.start < span.end);
    spans.dedup_by(|next, kept| next == kept || !next.contains(*kept));
    spans
}

/// The names in the start and end tag, where `offset` is in one of them.
pub(crate) fn linked_tags(document: &Document, offset: usize) -> Vec<Span> {
    let names = document.element_at(offset).and_then(|element| Some(vec![element.head(), element.tail()?]));
    names.filter(|names| names.iter().any(|name| name.touches(offset))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(feature: fn(&Document, usize) -> Vec<Span>, marked: &str, expected: &[&str]) {
        let document = Document::parse(marked.replace('|', "").into());
        let spans = feature(&document, marked.find('|').unwrap());
        assert_eq!(spans.into_iter().map(|span| document.slice(span)).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_selection_grows_from_a_value_to_the_root() {
        check(
            selections,
            "<a> <b x='o|ne'/></a>",
            &["one", "x='one'", "<b x='one'/>", " <b x='one'/>", "<a> <b x='one'/></a>"],
        );
    }

    #[test]
    fn tags_are_linked_only_from_inside_a_name() {
        check(linked_tags, "<a><i:b>text</i:|b></a>", &["i:b", "i:b"]);
        check(linked_tags, "<a><b>te|xt</b></a>", &[]);
        check(linked_tags, "<a><b|/></a>", &[]);
    }

    #[test]
    fn closed_elements_and_comments_fold() {
        check(
            |document, _| folds(document).iter().map(|fold| fold.span).collect(),
            "|<a><!--c--><b></b>",
            &["<b></b>", "<!--c-->"],
        );
    }
}
