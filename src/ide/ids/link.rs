//! The code action and the completion that link a model.

use super::Context;
use crate::ide::{Action, Completion, CompletionKind};
use crate::text::{Edit, Span, line_end_of};
use crate::xml;

/// Before the root's content, or on the start tag of a specification.
pub(crate) fn is_place_for_a_link(context: Context<'_>, selection: Span) -> bool {
    let element = context.document.element_at(selection.start + 1);
    context.document.root().is_some_and(|root| selection.start <= root.content().start)
        || element.is_some_and(|element| element.name() == "specification" && selection.start < element.content().start)
}

pub(crate) fn link_completion(link: Span, path: &str) -> Completion {
    Completion { edit: Edit::replace(link, xml::escape(path)), ..Completion::new(CompletionKind::File, path, link) }
}

/// Puts `path` in place of the first link, or in a new instruction before the root.
pub(crate) fn link_action(context: Context<'_>, path: &str) -> Action {
    let written = xml::escape(path);
    let edit = match context.analysis.ids.links.first() {
        Some(link) => Edit::replace(link.span, written),
        None => Edit::insert(
            context.document.root().map_or(0, |root| root.span().start),
            format!("<?ids-lsp model=\"{written}\"?>{}", line_end_of(context.document.text())),
        ),
    };
    Action::rewrite(format!("Link the model {path}"), vec![edit])
}
