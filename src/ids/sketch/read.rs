//! Sketches of what a file holds. What a sketch has no place for is named, never dropped.

use super::{Caption, Demand, FacetSketch, Field, INFO, Origin, Phrase, Sketch, Sort, SpecificationSketch};
use crate::ids::{Ids, Limit, Specification};
use crate::text::Spanned;
use crate::xml::{Document, Element};

/// What has no place in a sketch, and where it is.
type Misfit = Spanned<String>;

fn misfit(element: Element<'_>, what: impl Into<String>) -> Misfit {
    Spanned { value: what.into(), span: element.head() }
}

impl Sketch {
    /// Of a file in IDS 1.0. The origin of each flaw is its offset.
    pub fn read(document: &Document, ids: &Ids) -> Self {
        let info = document.root().and_then(|root| root.child("info"));
        let entry = |name| Some((name, Phrase::from(&*info?.child(name)?.text().value)));
        let read = |one: &Specification| Some(SpecificationSketch::read(document.element_at(one.head.start)?, one));
        Self {
            links: Vec::new(),
            info: INFO.into_iter().filter_map(entry).filter(|(_, value)| !value.text.is_empty()).collect(),
            specifications: ids.specifications.iter().filter_map(read).collect(),
        }
    }
}

impl SpecificationSketch {
    fn read(element: Element<'_>, typed: &Specification) -> Self {
        let mut flaws = Vec::new();
        let mut facets = |tag: &str| {
            let all = element.children().filter(|half| half.name() == tag).flat_map(Element::children);
            let read = all.map(|facet| FacetSketch::read(facet, tag == "requirements"));
            read.filter_map(|facet| facet.map_err(|misfit| flaws.push(misfit)).ok()).collect::<Vec<_>>()
        };
        let (mut applicability, requirements) = (facets("applicability"), facets("requirements"));
        applicability.sort_by_key(|facet| facet.sort);
        if typed.invalid && flaws.is_empty() {
            flaws.push(misfit(element, "a specification with an error, which `lint` shows"));
        }
        let own = Caption::ATTRIBUTES.map(|(caption, name)| (caption, element.attribute(name)));
        let of_requirements = element.child("requirements").and_then(|half| half.attribute("description"));
        let captions = own.into_iter().chain([(Caption::Requirements, of_requirements)]);
        let mut versions = typed.versions.clone();
        versions.sort();
        versions.dedup();
        Self {
            origin: Origin(element.head().start as u64),
            captions: captions
                .filter_map(|(caption, text)| Some((caption, Phrase::from(&*text?.value))))
                .filter(|(_, phrase)| !phrase.text.is_empty())
                .collect(),
            versions,
            cardinality: typed.cardinality,
            applicability,
            requirements,
            flaws: flaws.into_iter().map(|one| Phrase::new(one.value, Origin(one.span.start as u64))).collect(),
        }
    }
}

impl FacetSketch {
    pub fn read(element: Element<'_>, is_requirement: bool) -> Result<Self, Misfit> {
        let sort = Sort::of_tag(element.name()).ok_or_else(|| misfit(element, format!("<{}>", element.name())))?;
        let mut facet = Self::new(sort, []);
        for attribute in element.attributes() {
            let known = sort.attributes(is_requirement).find(|(_, name)| *name == attribute.name());
            let (field, _) = known.ok_or_else(|| misfit(element, format!("the attribute {}", attribute.name())))?;
            let text = attribute.value().map(|text| text.value).unwrap_or_default();
            if !text.is_empty() && (field, &*text) != (Field::Cardinality, "required") {
                facet.fields.insert(field, Demand::exactly(Phrase::from(&*text)));
            }
        }
        for part in sort.owner_of_parts(element)?.children() {
            let known =
                sort.parts().iter().find(|(field, tag)| *tag == part.name() && !facet.fields.contains_key(field));
            let (field, _) = known.ok_or_else(|| misfit(part, format!("a nested <{}>", part.name())))?;
            facet.fields.insert(*field, Demand::read(part)?);
        }
        Ok(facet)
    }
}

impl Sort {
    /// The element whose children are the facet's parts.
    pub fn owner_of_parts(self, facet: Element<'_>) -> Result<Element<'_>, Misfit> {
        let mut children = facet.children();
        match (children.next(), children.next()) {
            _ if self != Self::PartOf => Ok(facet),
            (Some(only), None) if only.name() == "entity" && only.attributes().next().is_none() => Ok(only),
            _ => Err(misfit(facet, "a <partOf> with other content than one <entity>")),
        }
    }
}

impl Demand {
    fn read(part: Element<'_>) -> Result<Self, Misfit> {
        let mut children = part.children();
        let only = children.next().filter(|_| children.next().is_none());
        let only = only.ok_or_else(|| misfit(part, format!("a <{}> that has not exactly one value", part.name())))?;
        if only.name() == "simpleValue" && only.children().next().is_none() {
            return Ok(Self::exactly(Phrase::from(&*only.text().value)));
        }
        let mut demand = Self::default();
        for child in only.children().filter(|child| child.name() != "annotation") {
            let value = child.attribute("value").filter(|_| only.name() == "restriction");
            match (child.name(), Limit::of_tag(child.name()), value.map(|value| Phrase::from(&*value.value))) {
                ("enumeration", _, Some(value)) => demand.choices.push(value),
                ("pattern", _, Some(value)) => demand.patterns.push(value),
                (_, Some(limit), Some(value)) => demand.limits.push((limit, value.text.trim().into())),
                _ => return Err(misfit(child, format!("<{}>", child.tag()))),
            }
        }
        let is_empty = demand.phrases().next().is_none();
        if is_empty { Err(misfit(only, format!("an empty <{}>", only.tag()))) } else { Ok(demand) }
    }
}
