//! Which classes each facet can be about, nested facets too. The audit and completion both start from this.

mod classes;
mod members;
mod names;
mod reach;
mod types;

pub(crate) use classes::Classes;
pub(crate) use members::{ClassMember, MemberKind};
pub(crate) use names::Names;
pub(crate) use reach::relationship_classes;

use super::{Entity, Facet, FacetKind, Specification};
use crate::ifc::{IfcVersion, Schema, Schemas};

/// The schemas of the IFC versions that a specification lists.
#[derive(Clone, Copy)]
pub(crate) struct Listed<'a> {
    pub schemas: &'a Schemas,
    pub versions: &'a [IfcVersion],
}

/// A facet and what is known of the objects that it is tried on.
pub(crate) struct Site<'a> {
    pub facet: &'a Facet,
    /// The facet that it is nested in.
    pub outer: Option<&'a Facet>,
    pub listed: Listed<'a>,
    /// The classes of those objects, narrowed by the `entity` facets beside it; for an `entity`, by those before it.
    pub subject: Classes,
    /// The classes that an `entity`, or that of a `partOf`, names.
    pub named: Classes,
    /// The classes that a `partOf` or a `route`, or an `attribute` or `material` with nested facets, can lead to.
    pub reach: Classes,
}

impl<'a> Listed<'a> {
    pub fn iter(self) -> impl Iterator<Item = &'a Schema> + Clone {
        self.versions.iter().map(move |&version| self.get(version))
    }

    pub fn get(self, version: IfcVersion) -> &'a Schema {
        self.schemas.get(version)
    }

    /// The same schemas, with every version listed.
    pub fn all(self) -> Self {
        Self { versions: &IfcVersion::ALL, ..self }
    }
}

impl<'a> Site<'a> {
    /// The facet, if it is an `entity`, or the entity of a `partOf`.
    pub fn entity(&self) -> Option<&'a Entity> {
        match &self.facet.kind {
            FacetKind::Entity(entity) => Some(entity),
            FacetKind::PartOf(part_of) => part_of.entity.as_ref(),
            _ => None,
        }
    }
}

/// The sites of all facets of a specification, each before those nested in it.
pub(crate) fn sites<'a>(specification: &'a Specification, schemas: &'a Schemas) -> Vec<Site<'a>> {
    let mut walk = Traversal { listed: Listed { schemas, versions: &specification.versions }, sites: Vec::new() };
    let selected = walk.group(specification.applicability.iter(), None, Classes::Any);
    walk.group(specification.requirements.iter(), None, selected);
    walk.sites
}

struct Traversal<'a> {
    listed: Listed<'a>,
    sites: Vec<Site<'a>>,
}

impl<'a> Traversal<'a> {
    /// Visits facets that are about the same objects, and returns the classes of the objects that meet them.
    fn group(
        &mut self,
        facets: impl Iterator<Item = &'a Facet> + Clone,
        outer: Option<&'a Facet>,
        mut subject: Classes,
    ) -> Classes {
        let is_entity = |facet: &&Facet| {
            facet.with_all_nested().all(|one| matches!(one.kind, FacetKind::Entity(_) | FacetKind::AnyOf(_)))
        };
        for facet in facets.clone().filter(is_entity) {
            let named = self.visit(facet, outer, &subject);
            subject = subject.intersection(&named);
        }
        for facet in facets.filter(|facet| !is_entity(facet)) {
            self.visit(facet, outer, &subject);
        }
        subject
    }

    /// Returns the classes that the facet names.
    fn visit(&mut self, facet: &'a Facet, outer: Option<&'a Facet>, subject: &Classes) -> Classes {
        let listed = self.listed;
        let reach = reach::reach(facet, subject, listed);
        let mut site = Site { facet, outer, listed, subject: subject.clone(), named: Classes::Any, reach };
        if let Some(entity) = site.entity() {
            let named = Classes::named(&entity.name, listed);
            site.named = if entity.with_subtypes { Classes::under(named.iter(listed)) } else { named };
        }
        if let FacetKind::AnyOf(alternatives) = &facet.kind {
            self.sites.push(site);
            let named: Vec<_> = alternatives.iter().map(|one| self.visit(one, Some(facet), subject)).collect();
            let is_open = named.is_empty() || named.iter().any(|classes| matches!(classes, Classes::Any));
            let all =
                named.iter().flat_map(|classes| classes.iter(listed)).map(|(schema, class)| (schema.version(), class));
            return if is_open { Classes::Any } else { all.collect() };
        }
        let (named, related) = (site.named.clone(), site.reach.intersection(&site.named));
        self.sites.push(site);
        self.group(facet.nested(), Some(facet), related);
        named
    }
}
