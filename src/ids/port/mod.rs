//! Ports specifications to another IFC version by edits, and says what becomes of each IFC name in them.

mod classes;
mod members;
mod properties;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use super::scope::{self, Site};
use super::{Analysis, Constraint, FacetKind, Literal, Options, Specification, Total, analyze};
use crate::ifc::{IfcVersion, Schema};
use crate::text::{Diagnostic, Edit, Span, apply_edits, words};
use crate::xml::{self, Document};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Destination {
    pub version: IfcVersion,
    /// Whether a class may be replaced by one that it was merged into, or joined by those that took some of its objects.
    pub widen: bool,
}

pub(crate) struct Port {
    pub text: String,
    pub specifications: Vec<Ported>,
}

/// Places are in the new text.
pub(crate) struct Ported {
    pub name: String,
    pub offset: usize,
    pub items: Vec<NameUse>,
}

/// One use of an IFC name.
pub(crate) struct NameUse {
    pub offset: usize,
    pub name: String,
    pub fate: Fate,
    /// Empty where the name stays.
    pub message: String,
    /// A set is not, where its properties are.
    pub is_counted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    Renamed,
    /// It survives, but special cases of it have classes of their own.
    Narrowed,
    Lost,
}

/// The document is usable IDS 1.0. What is lost stays in the text for its author to decide on, except a class
/// without an heir in a list.
pub(crate) fn port(document: &Document, options: &Options, destination: Destination) -> Port {
    let strict = Options { strict: true, ..options.clone() };
    let before = analyze(document, &strict);
    let target = options.schemas.get(destination.version);
    let mut porter = Porter { document, target, widen: destination.widen, edits: Vec::new(), items: Vec::new() };
    let mut specifications: Vec<_> =
        before.ids.specifications.iter().map(|one| porter.specification(one, options)).collect();
    let (text, shift) = (apply_edits(document.text(), &porter.edits), OffsetMap::new(porter.edits));
    for Ported { offset, items, .. } in &mut specifications {
        std::iter::once(offset).chain(items.iter_mut().map(|item| &mut item.offset)).for_each(|at| *at = shift.of(*at));
    }
    let old_errors: Vec<usize> = errors(&before).map(|error| shift.of(error.span.start)).collect();
    let after = analyze(&Document::parse(text.as_str().into()), &strict);
    for error in errors(&after).filter(|error| old_errors.binary_search(&error.span.start).is_err()) {
        let inside = specifications.partition_point(|ported| ported.offset <= error.span.start).checked_sub(1);
        inside.into_iter().for_each(|index| specifications[index].add(error, &text));
    }
    Port { text, specifications }
}

fn errors(analysis: &Analysis) -> impl Iterator<Item = &Diagnostic> {
    analysis.diagnostics.iter().filter(|found| found.is_error())
}

/// The first pattern that admits names which the constraint does not spell out.
fn open_pattern(constraint: &Constraint) -> Option<&Literal> {
    constraint.restrictions().iter().filter(|one| one.enumeration.is_empty()).find_map(|one| one.patterns.first())
}

impl Ported {
    /// Takes in what only the audit of the new text finds, such as a value that is no longer allowed.
    fn add(&mut self, error: &Diagnostic, text: &str) {
        let (offset, message) = (error.span.start, error.message.clone());
        let index = self.items.partition_point(|item| item.offset <= offset);
        match self.items[..index].last_mut().filter(|item| item.offset == offset) {
            Some(NameUse { fate: Fate::Lost, .. }) => {}
            Some(item) => (item.fate, item.message, item.is_counted) = (Fate::Lost, message, true),
            None => {
                let name = text[error.span.range()].into();
                self.items.insert(index, NameUse { offset, name, fate: Fate::Lost, message, is_counted: true });
            }
        }
    }
}

/// Where offsets move to: the span of each edit, in the old text and in the new.
struct OffsetMap(Vec<(Span, Span)>);

impl OffsetMap {
    fn new(mut edits: Vec<Edit>) -> Self {
        edits.sort_by_key(|edit| edit.span);
        let spans = edits.iter().scan((Span::at(0), Span::at(0)), |(old, new), edit| {
            let start = new.end + edit.span.start.saturating_sub(old.end);
            (*old, *new) = (edit.span, Span::new(start, start + edit.text.len()));
            Some((*old, *new))
        });
        Self(spans.collect())
    }

    /// An offset inside an edit moves to just before it, where no name is.
    fn of(&self, offset: usize) -> usize {
        let before = &self.0[..self.0.partition_point(|(old, _)| old.start < offset)];
        let (old, new) = before.last().copied().unwrap_or_default();
        offset.checked_sub(old.end).map_or(new.start.saturating_sub(1), |past| new.end + past)
    }
}

struct Porter<'a> {
    document: &'a Document,
    target: &'a Schema,
    widen: bool,
    edits: Vec<Edit>,
    items: Vec<NameUse>,
}

impl Porter<'_> {
    fn specification(&mut self, specification: &Specification, options: &Options) -> Ported {
        let (element, version) = (self.document.element_at(specification.head.start), self.version());
        self.edits.extend(element.map(|element| element.set_attribute("ifcVersion", version)));
        scope::sites(specification, &options.schemas).iter().for_each(|site| self.facet(site));
        let mut items = std::mem::take(&mut self.items);
        items.sort_by_key(|item| item.offset);
        Ported { name: specification.name.clone(), offset: specification.span.start, items }
    }

    fn facet(&mut self, site: &Site) {
        if let Some(entity) = site.entity() {
            self.entity(entity, site);
        }
        match &site.facet.kind {
            FacetKind::Attribute(attribute) => self.attributes(&attribute.name, site),
            FacetKind::Property(property) => {
                self.properties(&property.set, &property.name, site);
                self.data_type(property, site);
            }
            FacetKind::PartOf(part_of) => {
                part_of
                    .totals()
                    .iter()
                    .filter_map(Total::property)
                    .for_each(|[set, name]| self.properties(set, name, site));
            }
            _ => {}
        }
    }

    fn version(&self) -> &'static str {
        self.target.version().name()
    }

    fn note(&mut self, name: &Literal, fate: Fate, message: String) {
        self.items.push(NameUse { offset: name.span.start, name: name.value.clone(), fate, message, is_counted: true });
    }

    /// Keeps a name, or puts another in its place.
    fn keep_as(&mut self, name: &Literal, new: &str) {
        if name.value == new {
            return self.note(name, Fate::Kept, String::new());
        }
        self.replace(name.span, new);
        self.note(name, Fate::Renamed, format!("{} is now {new}", name.value));
    }

    /// Keeps a pattern, unless some of the names that it matched are gone or have an heir that it misses.
    fn pattern(&mut self, pattern: &Literal, gone: BTreeSet<&str>) {
        if gone.is_empty() {
            return self.keep_as(pattern, &pattern.value);
        }
        let message = format!("{} no longer matches {}", words::quoted(&pattern.value), words::list(gone, "or", 5));
        self.note(pattern, Fate::Lost, message);
    }

    fn replace(&mut self, span: Span, new: &str) {
        self.edits.push(Edit::replace(span, xml::escape(new)));
    }

    fn lose(&mut self, name: &Literal, noun: &str, more: &str) {
        self.note(name, Fate::Lost, format!("{} has no {noun} {}{more}", self.version(), name.value));
    }
}
