//! The elements that the XSD allows at the cursor.

use super::skeleton::{RECIPES, Recipe, Skeleton};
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
    let written = current.filter(|element| element.is_closed() || element.attributes().next().is_some());
    let offers = declarations.into_iter().flat_map(|declaration| {
        let kinds = if declaration.name == "restriction" && written.is_none() { RECIPES.len() } else { 1 };
        RECIPES[..kinds].iter().map(move |&recipe| offer(request, declaration, parent, written, recipe))
    });
    Some(offers.collect())
}

fn offer(
    request: &Request,
    declaration: &ElementDeclaration,
    parent: Option<Element>,
    written: Option<Element>,
    recipe: Recipe,
) -> Completion {
    let tag = parent.map_or_else(|| declaration.name.clone(), |parent| declaration.tag_in(parent));
    let mut completion = Completion::new(CompletionKind::Element, tag.clone() + recipe.suffix, request.cursor.span);
    completion.documentation = documentation(&declaration.documentation);
    completion.detail = parent
        .and_then(|parent| extension_mark(parent, |ty| ty.children().any(|child| child.name == declaration.name)));
    match written {
        Some(written) => completion.extra_edits.extend(written.tail().map(|tail| Edit::replace(tail, tag))),
        None => fill_in(&mut completion, request, Skeleton::new(request, declaration, parent, recipe)),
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
