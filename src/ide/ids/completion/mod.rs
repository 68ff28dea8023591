//! Completion in an IDS file. Each provider is one file.

mod associations;
mod attributes;
mod classes;
mod data_types;
mod elements;
mod end_tags;
mod ifc_attributes;
mod predefined_types;
mod properties;
mod relations;
mod sets;
mod skeleton;
mod slot;
mod stock;
mod values;

use std::collections::HashMap;

use super::Context;
use crate::ide::{Completion, CompletionKind};
use crate::ids::scope::Site;
use crate::ids::{self, Dialect};
use crate::text::Span;
use crate::xml::{self, Cursor, Element, ElementType, Place, Xsd};

/// The detail of what standard IDS does not have.
const EXTENDED: &str = "extended IDS";

type Provider = fn(&Request) -> Option<Vec<Completion>>;

const PROVIDERS: &[Provider] = &[
    elements::complete,
    end_tags::complete,
    attributes::complete,
    values::complete,
    relations::complete,
    classes::complete,
    predefined_types::complete,
    ifc_attributes::names,
    ifc_attributes::values,
    sets::complete,
    properties::names,
    properties::values,
    data_types::complete,
    associations::materials,
    associations::systems,
    associations::codes,
    end_tags::after_start_tag,
];

/// What can be typed at `offset`, best first.
pub(crate) fn complete(context: &Context, offset: usize) -> Vec<Completion> {
    let Some(cursor) = Cursor::at(context.document, offset) else { return Vec::new() };
    let request = Request { context, xsd: context.options.xsd_for(context.analysis.dialect), cursor, offset };
    let mut completions = distinct(PROVIDERS.iter().filter_map(|provider| provider(&request)).flatten());
    let enumerated = request.enumerated_beside();
    completions.retain(|completion| !enumerated.contains(&completion.label));
    crate::ide::plain_words::rank(&mut completions, &request.text()[..offset]);
    completions
}

/// The first of each label, which takes the documentation of a later one if it has none.
fn distinct(completions: impl Iterator<Item = Completion>) -> Vec<Completion> {
    let (mut kept, mut places) = (Vec::<Completion>::new(), HashMap::new());
    for completion in completions {
        let place = *places.entry(completion.label.clone()).or_insert(kept.len());
        match kept.get_mut(place) {
            Some(first) => first.documentation = first.documentation.take().or(completion.documentation),
            None => kept.push(completion),
        }
    }
    kept
}

struct Request<'a> {
    context: &'a Context<'a>,
    xsd: &'a Xsd,
    cursor: Cursor<'a>,
    offset: usize,
}

impl<'a> Request<'a> {
    fn text(&self) -> &'a str {
        self.context.document.text()
    }

    /// The innermost facet that holds the cursor.
    fn site(&self) -> Option<Site<'a>> {
        self.context.site_at(self.offset)
    }

    /// The part of a facet, such as `name`, whose simple or enumerated value holds the cursor.
    fn constrained_part(&self) -> Option<Element<'a>> {
        match self.cursor.place {
            Place::Content(Some(element)) if element.name() == "simpleValue" => element.parent(),
            Place::AttributeValue(element, "value") if element.name() == "enumeration" => element.parent()?.parent(),
            _ => None,
        }
    }

    /// The other values of the enumeration that holds the cursor.
    fn enumerated_beside(&self) -> Vec<String> {
        let Place::AttributeValue(element, "value") = self.cursor.place else { return Vec::new() };
        let others = element.parent().into_iter().flat_map(Element::children).filter(|&other| other != element);
        others.filter_map(|other| Some(other.attribute("value")?.value.into_owned())).collect()
    }

    /// Puts a value in place of `span`, and closes the quotes of an attribute that are still open.
    fn value(&self, kind: CompletionKind, label: &str, span: Span) -> Completion {
        let mut completion = Completion::new(kind, label, span);
        completion.edit.text = xml::escape(label);
        if let Place::AttributeValue(..) = self.cursor.place {
            let quote = &self.text()[self.cursor.span.start - 1..self.cursor.span.start];
            if span.end == self.cursor.span.end && !self.text()[span.end..].starts_with(quote) {
                completion.edit.text += quote;
            }
        }
        completion
    }
}

/// The detail for what the type of `element` `has` in extended IDS but not in standard IDS.
fn extension_mark(element: Element, has: impl Fn(&ElementType) -> bool) -> Option<String> {
    let has = |xsd: &Xsd| xsd.type_of(element).is_some_and(&has);
    (has(Dialect::Current.xsd()) && !has(ids::standard_xsd())).then(|| EXTENDED.into())
}

/// An XSD's documentation as Markdown. It may come from a user's file, and stays text.
fn documentation(text: &Option<String>) -> Option<String> {
    text.as_deref().map(crate::text::markdown::escape)
}

#[cfg(test)]
mod model_tests;
#[cfg(test)]
mod tests;
