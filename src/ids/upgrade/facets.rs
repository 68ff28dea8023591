//! The names and the cardinality of facets.

use super::{OCCURS, Upgrader};
use crate::ids::scope::Site;
use crate::ids::{Cardinality, Constraint, Dialect, Facet, FacetKind, Literal, Property};
use crate::text::Edit;
use crate::xml::Element;

impl Upgrader<'_> {
    pub(super) fn facet(&mut self, site: &Site) {
        let (facet, element) = (site.facet, self.element_at(site.facet.head));
        self.cardinality(facet, element);
        facet.constraints().for_each(|constraint| self.alternatives(constraint));
        if self.dialect == Dialect::Draft {
            self.booleans(site);
            let names = site.entity().into_iter().map(|entity| &entity.name).flat_map(Constraint::values);
            let written = |name: &Literal| (name.span, element.document().slice(name.span));
            let lower = names.map(written).filter(|(_, name)| name.chars().all(|c| c.is_ascii_alphanumeric()));
            self.edit(lower.map(|(span, name)| Edit::replace(span, name.to_ascii_uppercase())));
        }
        match &facet.kind {
            FacetKind::Property(property) => self.property(property, element),
            FacetKind::Classification(_) if element.child("system").is_none() => {
                self.edit([element.append(super::constraints::anything(element, &["system"]))]);
            }
            FacetKind::PartOf(part_of) => self.part_of(facet, part_of, element),
            _ => {}
        }
    }

    fn cardinality(&mut self, facet: &Facet, element: Element) {
        let counts = || OCCURS.iter().filter_map(|name| element.attribute(name));
        if counts().next().is_none() {
            return;
        }
        let is_requirement = element.parent().is_some_and(|parent| parent.name() == "requirements");
        // Left in place, it would make the file a draft again.
        if !is_requirement || counts().any(|count| !matches!(count.value.trim(), "0" | "1" | "unbounded")) {
            let reading = format!("{:?}", facet.cardinality).to_lowercase();
            self.lose(
                facet.head,
                &format!("this occurrence was a mistake; the facet is now {reading}, as it was read"),
            );
        }
        self.edit(OCCURS.iter().filter_map(|name| element.remove_attribute(name)));
        let is_entity = matches!(facet.kind, FacetKind::Entity(_));
        match facet.cardinality {
            // Every object has a class, so an optional one is required.
            Cardinality::Required | Cardinality::Optional if is_entity => {}
            Cardinality::Required if !is_requirement => {}
            Cardinality::Required => self.set(element, "cardinality", "required"),
            Cardinality::Optional => self.set(element, "cardinality", "optional"),
            Cardinality::Prohibited => self.set(element, "cardinality", "prohibited"),
        }
        if is_entity && facet.cardinality == Cardinality::Prohibited {
            let loss = "IDS 1.0 cannot prohibit an entity, so this is left as an error; use a prohibited specification";
            self.lose(facet.head, loss);
        }
    }

    fn property(&mut self, property: &Property, element: Element) {
        self.edit(element.child("name").into_iter().flat_map(|name| name.rename("baseName")));
        for attribute in element.attributes().filter(|a| matches!(a.name(), "dataType" | "datatype" | "measure")) {
            let place = attribute.value().map(|value| value.span);
            match property.data_type.as_ref().filter(|name| Some(name.span) == place) {
                Some(_) if self.dialect != Dialect::Draft && attribute.name() == "dataType" => {}
                Some(name) => self.edit([
                    Edit::replace(attribute.head(), "dataType"),
                    Edit::replace(name.span, crate::xml::escape(&name.value.to_ascii_uppercase())),
                ]),
                None => self.edit(element.remove_attribute(attribute.name())),
            }
        }
    }
}
