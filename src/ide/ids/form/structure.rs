//! Adding, copying, moving and deleting specifications and facets.

use super::{Context, Cutout, GONE, Intent, Item, Side};
use crate::ids::scope::Listed;
use crate::ids::sketch::{Caption, FacetSketch, Field, Markup, Sort, SpecificationSketch};
use crate::text::Edit;
use crate::xml::Element;

pub(super) fn add_specification(context: Context<'_>, after: Option<usize>) -> Result<Vec<Edit>, String> {
    let list = context.document.root().and_then(|root| root.child("specifications")).ok_or(GONE)?;
    let neighbour = after.map(|specification| Item { specification, facet: None }.element(context)).transpose()?;
    let specification = SpecificationSketch {
        captions: [(Caption::Name, "New specification".into())].into(),
        versions: context.versions_at(neighbour.unwrap_or(list).span().end),
        applicability: vec![blank(Sort::Entity)],
        ..SpecificationSketch::default()
    };
    let tags = Markup::at(list).with(|out| out.specification(&specification, &context.options.schemas));
    Ok(vec![insertion(list, neighbour.or(list.children().last()), tags)])
}

pub(super) fn add_facet(cutout: &mut Cutout<'_>, side: Side, sort: Sort) -> Result<(), String> {
    let specification = cutout.element(None)?;
    if specification.child(side.tag()).is_none() {
        let tags = vec![(0, format!("<{}/>", specification.qualified(side.tag())))];
        let edit =
            insertion(specification, specification.children().last().filter(|_| side == Side::Requirements), tags);
        cutout.apply(&[edit]);
    }
    let half = cutout.element(None)?.child(side.tag()).ok_or(GONE)?;
    if side == Side::Applicability && sort == Sort::Entity && half.child("entity").is_some() {
        return Err("there is a class already; put | between several".into());
    }
    // An applicability has its facets in a fixed order.
    let goes_before =
        |other: &Element| side == Side::Requirements || Sort::of_tag(other.name()).is_some_and(|other| other <= sort);
    let listed = Listed { schemas: &cutout.context().options.schemas, versions: &[] };
    let tags = Markup::at(half).with(|out| out.facet(&blank(sort), listed));
    let edit = insertion(half, half.children().filter(goes_before).last(), tags);
    cutout.apply(&[edit]);
    Ok(())
}

/// With an empty value in each field that it needs.
fn blank(sort: Sort) -> FacetSketch {
    let needed = sort.parts().iter().map(|(field, _)| *field).filter(|field: &Field| field.is_needed());
    FacetSketch::new(sort, needed.map(|field| (field, "")))
}

/// Puts tags after a child, or else first in their parent.
pub(super) fn insertion(parent: Element<'_>, after: Option<Element<'_>>, tags: Vec<(usize, String)>) -> Edit {
    match (after, parent.children().next()) {
        (Some(sibling), _) => sibling.insert_after(&sibling.lay_out(tags)),
        (None, Some(first)) => Edit::insert(first.span().start, first.lay_out(tags) + &first.line_start()),
        (None, None) => parent.append(tags),
    }
}

/// Comments stay where they are.
pub(super) fn rearrange(element: Element<'_>, intent: &Intent) -> Result<Vec<Edit>, String> {
    let (parent, text) =
        (element.parent().ok_or(GONE)?, |one: Element<'_>| element.document().slice(one.span()).to_owned());
    let siblings: Vec<_> = parent.children().collect();
    let at = siblings.iter().position(|sibling| *sibling == element).ok_or(GONE)?;
    match *intent {
        Intent::Copy { .. } if (parent.name(), element.name()) == ("applicability", "entity") => {
            Err("there can be only one class here; put | between several".into())
        }
        Intent::Copy { .. } => Ok(vec![element.insert_after(&text(element))]),
        Intent::Move { up, .. } => {
            let other = if up { at.checked_sub(1) } else { Some(at + 1) }.and_then(|at| siblings.get(at));
            let other = other.filter(|other| can_swap(element, **other)).ok_or("this cannot be moved further")?;
            Ok(vec![Edit::replace(element.span(), text(*other)), Edit::replace(other.span(), text(element))])
        }
        _ if parent.name() == "specifications" && siblings.len() == 1 => {
            Err("a file needs at least one specification".into())
        }
        _ => Ok(vec![element.remove()]),
    }
}

pub(super) fn can_swap(element: Element<'_>, other: Element<'_>) -> bool {
    element.name() == other.name() || element.parent().is_some_and(|parent| parent.name() == "requirements")
}
