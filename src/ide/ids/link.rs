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
    let edit = match context.analysis.ids.links.first() {
        Some(link) => Edit::replace(link.span, xml::escape(path)),
        None => Edit::insert(context.document.root().map_or(0, |root| root.span().start), instruction(context, path)),
    };
    Action::rewrite(format!("Link the model {path}"), vec![edit])
}

/// The edits after which the file's instructions name just these models. Those that stay are left as they are.
pub(crate) fn relink(context: Context<'_>, paths: &[String]) -> Vec<Edit> {
    let (text, links) = (context.document.text(), &context.analysis.ids.links);
    let (mut edits, mut kept) = (Vec::new(), Vec::new());
    for instruction in context.document.instructions() {
        let own = links.iter().filter(|link| instruction.span.contains(link.span));
        if own.clone().all(|link| paths.contains(&link.value)) {
            kept.extend(own.map(|link| &link.value));
        } else {
            let rest = text[instruction.span.end..].trim_start_matches(['\r', '\n']);
            edits.push(Edit::replace(Span::new(instruction.span.start, text.len() - rest.len()), ""));
        }
    }
    let added = paths.iter().filter(|path| !kept.contains(path)).map(|path| instruction(context, path));
    edits.push(Edit::insert(context.document.root().map_or(0, |root| root.span().start), String::from_iter(added)));
    edits
}

fn instruction(context: Context<'_>, path: &str) -> String {
    format!("<?ids-lsp model=\"{}\"?>{}", xml::escape(path), line_end_of(context.document.text()))
}
