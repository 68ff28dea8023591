//! The elements that the XSD allows at the cursor.

use super::skeleton::Skeleton;
use super::{Request, documentation, extension_mark};
use crate::ide::{Completion, CompletionKind};
use crate::text::{Edit, Span};
use crate::xml::{Element, ElementDeclaration, Place};

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let (parent, current) = match request.cursor.place {
        Place::StartTag { parent, element } => (parent, element),
        Place::Content(parent) => (parent, None),
        _ => return None,
    };
    let declarations = match parent {
        Some(parent) => {
            let siblings = parent.children().filter(|&sibling| Some(sibling) != current);
            let (before, after): (Vec<_>, Vec<_>) = siblings.partition(|sibling| sibling.span().start < request.offset);
            request.xsd.type_of(parent)?.insertable(&before, &after)
        }
        None if request.context.document.root() == current => request.xsd.roots().collect(),
        None => return None,
    };
    Some(declarations.into_iter().map(|declaration| offer(request, declaration, parent, current)).collect())
}

fn offer(
    request: &Request,
    declaration: &ElementDeclaration,
    parent: Option<Element>,
    current: Option<Element>,
) -> Completion {
    let tag = parent.map_or_else(|| declaration.name.clone(), |parent| declaration.tag_in(parent));
    let mut completion = Completion::new(CompletionKind::Element, &tag, request.cursor.span);
    completion.documentation = documentation(&declaration.documentation);
    completion.detail = parent
        .and_then(|parent| extension_mark(parent, |ty| ty.children().any(|child| child.name == declaration.name)));
    match current.filter(|element| element.is_closed() || element.attributes().next().is_some()) {
        Some(written) => completion.extra_edits.extend(written.tail().map(|tail| Edit::replace(tail, tag))),
        None => fill_in(&mut completion, request, Skeleton::new(request.xsd, declaration, parent)),
    }
    completion
}

fn fill_in(completion: &mut Completion, request: &Request, skeleton: Skeleton) {
    let span = request.cursor.span;
    let has_bracket = matches!(request.cursor.place, Place::StartTag { .. });
    // Editors add the > when the < is typed.
    let has_closing_bracket = has_bracket && request.text()[span.end..].starts_with('>');
    let typed = usize::from(has_bracket);
    completion.edit =
        Edit::replace(Span::new(span.start, span.end + usize::from(has_closing_bracket)), &skeleton.plain[typed..]);
    completion.snippet = Some(skeleton.snippet[typed..].into());
    completion.extra_edits.extend(skeleton.declaration);
}
