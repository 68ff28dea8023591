//! Edits of constraints that fixes, code actions and the upgrade share.

use std::collections::BTreeSet;

use super::Literal;
use super::scope::{Names, Site};
use crate::ifc::{ClassId, Schema};
use crate::text::Edit;
use crate::xml::{self, Document, Element, XSD_NAMESPACE};

/// The tags of a restriction with a `part`, such as `pattern`, for each value. Each tag has its depth.
pub(super) fn restriction(place: Element, base: &str, part: &str, values: &[&str]) -> Vec<(usize, String)> {
    let (xs, declaration) = match place.prefix_for(XSD_NAMESPACE) {
        Some("") => (String::new(), String::new()),
        Some(prefix) => (format!("{prefix}:"), String::new()),
        None => ("xs:".into(), format!(" xmlns:xs=\"{XSD_NAMESPACE}\"")),
    };
    let mut tags = vec![(0, format!("<{xs}restriction{declaration} base=\"{xs}{base}\">"))];
    tags.extend(values.iter().map(|value| (1, format!("<{xs}{part} value=\"{}\"/>", xml::escape_exactly(value)))));
    tags.push((0, format!("</{xs}restriction>")));
    tags
}

/// Puts a restriction in place of a `simpleValue`.
pub(crate) fn restrict(simple: Element, base: &str, part: &str, values: &[&str]) -> Option<Edit> {
    let place = simple.parent().filter(|_| simple.name() == "simpleValue" && simple.is_closed())?;
    Some(Edit::replace(simple.span(), simple.lay_out(restriction(place, base, part, values))))
}

/// Puts several texts in place of one simple or enumerated value.
pub(super) fn enumerate(document: &Document, old: &Literal, values: &[&str]) -> Option<Edit> {
    let element = document.element_at(old.span.start)?;
    if element.name() != "enumeration" {
        return restrict(element, "string", "enumeration", values);
    }
    // The old element stays as it is written, with its annotation.
    let tags = values.iter().map(|value| match *value == old.value {
        true => (0, document.slice(element.span()).to_owned()),
        false => (0, format!("<{} value=\"{}\"/>", element.tag(), xml::escape_exactly(value))),
    });
    Some(Edit::replace(element.span(), element.lay_out(tags)))
}

/// A class that an `entity` names, and its subtypes that the facet leaves out.
pub(crate) struct Expansion<'a> {
    name: &'a Literal,
    /// Whether no listed version has instances of the class itself.
    pub is_abstract: bool,
    /// Concrete, in upper case and sorted. Never empty.
    pub subtypes: Vec<String>,
}

impl<'a> Expansion<'a> {
    pub fn of(name: &'a Literal, site: &Site) -> Option<Self> {
        let classes = || site.listed.iter().filter_map(|schema| Some((schema, schema.class(&name.value)?)));
        let is_left_out = |(schema, class): &(&Schema, ClassId)| {
            !schema.is_abstract(*class) && !site.named.contains(schema.version(), *class)
        };
        let below = classes().flat_map(|(schema, class)| schema.descendants(class).map(move |below| (schema, below)));
        let mut subtypes: Vec<_> =
            below.filter(is_left_out).map(|(schema, class)| schema.name(class).to_ascii_uppercase()).collect();
        subtypes.sort();
        subtypes.dedup();
        let is_abstract = classes().all(|(schema, class)| schema.is_abstract(class));
        (!subtypes.is_empty()).then_some(Self { name, is_abstract, subtypes })
    }

    pub fn title(&self) -> String {
        format!("Expand {} to its subtypes", self.name.value)
    }

    pub fn edit(&self, document: &Document) -> Option<Edit> {
        let itself = (!self.is_abstract).then_some(&self.name.value);
        let names: Vec<_> = itself.into_iter().chain(&self.subtypes).map(String::as_str).collect();
        enumerate(document, self.name, &names)
    }
}

/// The edits that put a list of classes in place of `subtypes="true"` on an `entity`.
pub(crate) fn without_subtypes(entity: Element, site: &Site) -> Option<Vec<Edit>> {
    let written = &site.entity()?.name;
    let admitted = Names::new(written);
    let concrete = site.named.iter(site.listed).filter(|&(schema, class)| !schema.is_abstract(class));
    // An IFC4 name that stands for a typed occurrence in IFC2X3 selects less than that occurrence's class.
    let is_named = |&(schema, class): &(&Schema, ClassId)| {
        schema.ancestors(class).any(|above| admitted.admits(&schema.name(above).to_ascii_uppercase()))
    };
    let aliases = written.values().filter(|name| site.listed.iter().any(|schema| schema.alias(&name.value).is_some()));
    let names =
        concrete.filter(is_named).map(|(schema, class)| schema.name(class)).chain(aliases.map(|name| &*name.value));
    let names: BTreeSet<String> = names.map(str::to_ascii_uppercase).collect();
    let (name, names) = (entity.child("name")?, Vec::from_iter(names.iter().map(String::as_str)));
    let old = name.children().next().filter(|old| old.is_closed() && !names.is_empty())?;
    let listed = Edit::replace(old.span(), old.lay_out(restriction(name, "string", "enumeration", &names)));
    Some(vec![entity.remove_attribute("subtypes")?, listed])
}
