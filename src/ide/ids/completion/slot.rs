//! The part of a facet that is being typed, and what is known around it.

use super::Request;
use crate::ide::{Completion, CompletionKind};
use crate::ids::scope::{self, Classes, Listed, Names};
use crate::ids::{self, Constraint, FacetKind};
use crate::ifc::schema::{StandardProperty, StandardSet};
use crate::xml::Element;

/// The attribute that holds a property's data type, in each version of IDS.
pub(super) const DATA_TYPE_ATTRIBUTES: [&str; 3] = ["dataType", "datatype", "measure"];

/// It reads the facet from the XML, because a half-typed one has no typed form.
pub(super) struct Slot<'a> {
    pub request: &'a Request<'a>,
    pub facet: Element<'a>,
    pub listed: Listed<'a>,
    /// The classes of the objects that the facet is about.
    pub classes: Classes,
}

impl<'a> Request<'a> {
    /// The slot, if the cursor is in a value of one of these parts of one of these facets.
    pub(super) fn slot(&'a self, facets: &[&str], parts: &[&str]) -> Option<Slot<'a>> {
        let part = self.constrained_part().filter(|part| parts.contains(&part.name()))?;
        self.slot_in(part.parent().filter(|facet| facets.contains(&facet.name()))?)
    }

    pub(super) fn slot_in(&'a self, facet: Element<'a>) -> Option<Slot<'a>> {
        let specification = self.context.specification_at(self.offset)?;
        let listed = Listed { schemas: &self.context.options.schemas, versions: &specification.versions };
        let classes = match (self.site(), facet.name()) {
            (_, "entity") => Classes::named(&ids::constraint_in(facet, "name")?, listed),
            (Some(site), "total") => site.reach.intersection(&site.named),
            (Some(site), _) => site.subject,
            // A facet can fall out of a <requirements> that is not closed.
            (None, _) => {
                let sites = scope::sites(specification, listed.schemas).into_iter();
                let mut entities = sites.filter(|site| matches!(site.facet.kind, FacetKind::Entity(_)));
                entities.next().map_or(Classes::Any, |site| site.named)
            }
        };
        let classes = if classes.is_empty() { Classes::Any } else { classes };
        Some(Slot { request: self, facet, listed, classes })
    }
}

impl<'a> Slot<'a> {
    pub fn offer(&self, kind: CompletionKind, label: &str, detail: Option<String>) -> Completion {
        Completion { detail, ..self.request.value(kind, label, self.request.cursor.span) }
    }

    /// What the first of these parts holds, unless that is still empty.
    pub fn written(&self, parts: &[&str]) -> FilledPart {
        let constraint = parts.iter().find_map(|part| ids::constraint_in(self.facet, part));
        FilledPart(constraint.filter(|found| !matches!(found, Constraint::Simple(text) if text.value.is_empty())))
    }

    pub fn set(&self) -> FilledPart {
        self.written(&["propertySet"])
    }

    /// The name of an attribute or a property.
    pub fn name(&self) -> FilledPart {
        self.written(&["baseName", "name"])
    }

    /// The standard sets for the classes, in each listed version.
    pub fn sets_for_classes(&self) -> Vec<&'a StandardSet> {
        if let Classes::Any = self.classes {
            return self.listed.iter().flat_map(|schema| schema.standard_sets()).collect();
        }
        let of_version = |schema: &'a crate::ifc::Schema| {
            let classes = self.classes.iter(self.listed).filter(|(of, _)| of.version() == schema.version());
            schema.standard_sets_for(classes.map(|(_, class)| class))
        };
        self.listed.iter().flat_map(of_version).collect()
    }

    /// The properties of the standard sets that the facet names, or, until it names one, of those for the classes.
    pub fn standard_properties(&self) -> Vec<(&'a StandardSet, &'a StandardProperty)> {
        let set = self.set();
        let mut sets = match set.0 {
            Some(_) => self.listed.iter().flat_map(|schema| schema.standard_sets()).collect(),
            // With neither a set nor a class, every property of IFC would fit.
            None if matches!(self.classes, Classes::Any) => Vec::new(),
            None => self.sets_for_classes(),
        };
        let is_named = set.filter();
        sets.retain(|set| is_named(set.name));
        sets.into_iter().flat_map(|set| set.properties.iter().map(move |property| (set, property))).collect()
    }

    /// Those of them that the facet names.
    pub fn named_properties(&self) -> Vec<&'a StandardProperty> {
        let name = self.name();
        let is_named = name.filter();
        let properties = self.standard_properties().into_iter().map(|(_, property)| property);
        properties.filter(|property| name.0.is_some() && is_named(property.name)).collect()
    }
}

/// Another part of the facet, if it is filled in.
pub(super) struct FilledPart(pub Option<Constraint>);

impl FilledPart {
    /// Takes the names that it admits, and all while there is none.
    pub fn filter(&self) -> impl Fn(&str) -> bool {
        let names = self.0.as_ref().map(Names::new);
        move |name| names.as_ref().is_none_or(|names| names.admits(name))
    }
}
