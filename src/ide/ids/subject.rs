//! What the cursor is on in an IDS file.

use std::collections::BTreeSet;

use super::Context;
use crate::ids::scope::{self, Listed, Site};
use crate::ids::{Constraint, FacetKind, Specification};
use crate::ifc::schema::StandardSet;
use crate::ifc::{ClassId, IfcVersion, Schema, TypeId};
use crate::text::Span;

/// A name of IFC.
#[derive(Clone, Copy)]
pub(super) enum Named<'a> {
    Class(&'a Schema, ClassId),
    DataType(&'a Schema, TypeId),
    Set(&'a StandardSet),
}

impl<'a> Context<'a> {
    pub(super) fn specification_at(self, offset: usize) -> Option<&'a Specification> {
        self.analysis.ids.specifications.iter().find(|specification| specification.span.touches(offset))
    }

    /// For a new specification at an offset: those of the linked models, else those of its nearest neighbour.
    pub(super) fn versions_at(self, offset: usize) -> Vec<IfcVersion> {
        let of_models: BTreeSet<_> = self.models.iter().map(|model| model.version()).collect();
        let others = self.analysis.ids.specifications.iter().filter(|other| !other.head.touches(offset));
        let nearest = others.min_by_key(|other| (other.span.start > offset, other.span.start.abs_diff(offset)));
        let of_neighbour = || nearest.map_or(vec![IfcVersion::Ifc4], |neighbour| neighbour.versions.clone());
        if of_models.is_empty() { of_neighbour() } else { of_models.into_iter().collect() }
    }

    /// The innermost facet.
    pub(super) fn site_at(self, offset: usize) -> Option<Site<'a>> {
        let sites = scope::sites(self.specification_at(offset)?, &self.options.schemas);
        sites.into_iter().rfind(|site| site.facet.span.touches(offset))
    }

    pub(super) fn name_at(self, offset: usize) -> Option<(Span, Named<'a>)> {
        let site = self.site_at(offset)?;
        let value_of = |constraint: &'a Constraint| constraint.values().find(|value| value.span.touches(offset));
        let class = |name: &str| {
            first_in(site.listed, |schema| Some(Named::Class(schema, scope::Classes::look_up(schema, name)?)))
        };
        if let Some(name) = site.entity().and_then(|entity| value_of(&entity.name)) {
            return Some((name.span, class(&name.value)?));
        }
        match &site.facet.kind {
            FacetKind::PartOf(part_of) if part_of.relation_span.touches(offset) => {
                Some((part_of.relation_span, class(self.document.slice(part_of.relation_span))?))
            }
            FacetKind::Property(property) => {
                if let Some(set) = value_of(&property.set) {
                    return Some((set.span, Named::Set(first_in(site.listed, |s| s.standard_set(&set.value))?)));
                }
                let name = property.data_type.as_ref().filter(|name| name.span.touches(offset))?;
                Some((name.span, first_in(site.listed, |s| Some(Named::DataType(s, s.data_type(&name.value)?)))?))
            }
            _ => None,
        }
    }
}

/// What the newest listed version knows, else any other.
fn first_in<'a, T>(listed: Listed<'a>, find: impl Fn(&'a Schema) -> Option<T>) -> Option<T> {
    listed.iter().filter_map(&find).last().or_else(|| listed.all().iter().filter_map(&find).last())
}
