//! An IDS file as a form: what it shows, what its fields offer, and the edit for each thing that a user intends.

mod choices;
mod cutout;
mod display;
mod fields;
mod structure;
#[cfg(test)]
mod tests;

use serde::Deserialize;

pub(crate) use choices::choices;
pub(crate) use display::display;

use super::Context;
use crate::ide::Marker;
use crate::ids::sketch::{Field, Sort};
use crate::ids::{Dialect, Specification};
use crate::text::Edit;
use crate::xml::Element;
use cutout::Cutout;

/// A specification, or one of its facets. Each counts from 0.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct Item {
    specification: usize,
    facet: Option<(Side, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Applicability,
    Requirements,
}

/// A field of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, serde::Serialize)]
#[serde(untagged)]
pub(crate) enum FieldKey {
    /// A specification has a name, instructions and a cardinality too.
    Shared(Field),
    Own(Particular),
}

/// A field that only a specification has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Particular {
    Identifier,
    Description,
    IfcVersion,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "do", rename_all = "camelCase")]
pub(crate) enum Intent {
    Set {
        item: Item,
        key: FieldKey,
        text: String,
    },
    AddSpecification {
        after: Option<usize>,
    },
    AddFacet {
        specification: usize,
        side: Side,
        sort: Sort,
    },
    Copy {
        item: Item,
    },
    Delete {
        item: Item,
    },
    Move {
        item: Item,
        up: bool,
    },
    /// A problem of the specification and one of its fixes, as `display` numbers them.
    Fix {
        specification: usize,
        problem: usize,
        fix: usize,
    },
}

/// The edits for an intent, or why it is refused. None of them makes the file ill-formed or breaks the XSD.
pub(crate) fn edits(context: Context<'_>, markers: &[Marker], intent: &Intent) -> Result<Vec<Edit>, String> {
    obstacle(context).map_or(Ok(()), |cause| Err(cause.to_owned()))?;
    let within = |specification, change: &dyn Fn(&mut Cutout<'_>) -> Result<(), String>| {
        let mut cutout = Cutout::new(context, specification)?;
        change(&mut cutout)?;
        cutout.into_edit().map(|edit| vec![edit])
    };
    match *intent {
        Intent::Set { item, key, ref text } => {
            within(item.specification, &|cutout| fields::set(cutout, item.facet, key, text))
        }
        Intent::AddSpecification { after } => structure::add_specification(context, after),
        Intent::AddFacet { specification, side, sort } => {
            within(specification, &|cutout| structure::add_facet(cutout, side, sort))
        }
        Intent::Copy { item } | Intent::Delete { item } | Intent::Move { item, .. } => {
            let edits = structure::rearrange(item.element(context)?, intent)?;
            match item.facet {
                Some(_) => within(item.specification, &|cutout| cutout.apply_from_file(&edits)).map(|_| edits),
                None => Ok(edits),
            }
        }
        Intent::Fix { specification, problem, fix } => {
            let problem = display::problems_in(markers, typed(context, specification)?).nth(problem);
            let fix = problem.and_then(|problem| problem.diagnostic.fixes.get(fix)).ok_or(GONE)?;
            within(specification, &|cutout| cutout.apply_from_file(&fix.edits))
        }
    }
}

const GONE: &str = "that is no longer in the file";

/// Why the form cannot edit a file.
fn obstacle(context: Context<'_>) -> Option<&'static str> {
    let has_list = context.document.root().and_then(|root| root.child("specifications")).is_some();
    match context.analysis.dialect {
        _ if !context.document.is_well_formed() || !has_list => {
            Some("the text has a mistake that must be mended there")
        }
        Dialect::Current => None,
        Dialect::Draft | Dialect::Candidate => Some("the file is in an older IDS; upgrade it to 1.0 first"),
    }
}

fn typed(context: Context<'_>, specification: usize) -> Result<&Specification, String> {
    context.analysis.ids.specifications.get(specification).ok_or(GONE.into())
}

impl Side {
    fn tag(self) -> &'static str {
        if self == Self::Applicability { "applicability" } else { "requirements" }
    }

    fn facets(self, specification: Element<'_>) -> impl Iterator<Item = Element<'_>> {
        specification.children().filter(move |half| half.name() == self.tag()).flat_map(Element::children)
    }
}

impl Item {
    fn element<'a>(self, context: Context<'a>) -> Result<Element<'a>, String> {
        let specification = context.document.element_at(typed(context, self.specification)?.head.start).ok_or(GONE)?;
        self.facet.map_or(Some(specification), |(side, index)| side.facets(specification).nth(index)).ok_or(GONE.into())
    }
}
