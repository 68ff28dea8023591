//! The end tag that an element lacks.

use super::Request;
use crate::ide::{Completion, CompletionKind};
use crate::xml::Place;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let Place::EndTag(element) = request.cursor.place else { return None };
    let mut completion = Completion::new(CompletionKind::Element, element.tag(), request.cursor.span);
    if !request.text()[request.cursor.span.end..].starts_with('>') {
        completion.edit.text.push('>');
    }
    Some(vec![completion])
}

/// For editors that do not close tags by themselves.
pub(super) fn after_start_tag(request: &Request) -> Option<Vec<Completion>> {
    let tag = crate::ide::ids::closing_tag(request.context.document, request.offset)?;
    let at = crate::text::Span::at(request.offset);
    Some(vec![Completion { snippet: Some(format!("$0{tag}")), ..Completion::new(CompletionKind::Element, tag, at) }])
}
