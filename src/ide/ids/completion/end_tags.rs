//! The name that an end tag must have.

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
