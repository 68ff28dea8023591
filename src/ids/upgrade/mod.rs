//! From IDS 0.9.x to 1.0 by edits, so that comments and layout stay and checks give the same results.

mod constraints;
mod facets;
mod part_of;
#[cfg(test)]
mod tests;

use super::dialect::{SCHEMA_LOCATION, schema_location};
use super::{Analysis, Dialect, Options, Specification, scope};
use crate::text::{Edit, Span, Spanned};
use crate::xml::{Document, Element, XSI_NAMESPACE};

#[derive(Debug, Default)]
pub(crate) struct Upgrade {
    /// They do not overlap. There are none for a file that is 1.0 already.
    pub edits: Vec<Edit>,
    /// Where 1.0 cannot say the same, and what was done there, in the order of the file.
    pub losses: Vec<Spanned<String>>,
}

/// A mistake in the file stays one. None if the file is unusable.
pub(crate) fn upgrade(document: &Document, analysis: &Analysis, options: &Options) -> Option<Upgrade> {
    let root = document.root().filter(|_| !analysis.unusable)?;
    let mut upgrader = Upgrader { root, dialect: analysis.dialect, done: Upgrade::default() };
    if analysis.dialect != Dialect::Current {
        upgrader.location();
        for specification in &analysis.ids.specifications {
            upgrader.specification(specification);
            // Inner facets come first, so that an outer one can move them as they will be.
            scope::sites(specification, &options.schemas).iter().rev().for_each(|site| upgrader.facet(site));
        }
    }
    upgrader.done.edits.sort_by_key(|edit| edit.span);
    upgrader.done.losses.sort_by_key(|loss| loss.span);
    Some(upgrader.done)
}

struct Upgrader<'a> {
    root: Element<'a>,
    dialect: Dialect,
    done: Upgrade,
}

impl<'a> Upgrader<'a> {
    fn location(&mut self) {
        let root = self.root;
        if let Some(location) = schema_location(root) {
            return self.edit([Edit::replace(location.span, SCHEMA_LOCATION)]);
        }
        let prefix = root.prefix_for(XSI_NAMESPACE);
        self.edit(prefix.is_none().then(|| root.add_attribute("xmlns:xsi", XSI_NAMESPACE)));
        self.edit([root.add_attribute(&format!("{}:schemaLocation", prefix.unwrap_or("xsi")), SCHEMA_LOCATION)]);
    }

    fn specification(&mut self, specification: &Specification) {
        let element = self.element_at(specification.head);
        if let Some(versions) = element.attribute("ifcVersion") {
            let renamed =
                versions.value.split_whitespace().map(|old| if old == "IFC4X3" { "IFC4X3_ADD2" } else { old });
            self.set(element, "ifcVersion", &renamed.collect::<Vec<_>>().join(" "));
        }
        let Some(applicability) = element.child("applicability") else { return };
        let has_own = OCCURS.iter().any(|name| applicability.attribute(name).is_some());
        let [min, max] = OCCURS.map(|name| if has_own { applicability } else { element }.attribute(name));
        let max = max.as_ref().map(|max| &*max.value).filter(|max| *max != "1" || self.dialect != Dialect::Draft);
        let min = min.as_ref().map_or(if max == Some("0") { "0" } else { "1" }, |min| &min.value);
        self.edit(OCCURS.iter().filter_map(|name| element.remove_attribute(name)));
        self.set(applicability, "minOccurs", min);
        self.set(applicability, "maxOccurs", max.unwrap_or("unbounded"));
    }

    fn element_at(&self, span: Span) -> Element<'a> {
        self.root.document().element_at(span.start).unwrap_or(self.root)
    }

    fn set(&mut self, element: Element, name: &str, value: &str) {
        if element.attribute(name).is_none_or(|old| old.value != value) {
            self.edit([element.set_attribute(name, value)]);
        }
    }

    fn edit(&mut self, edits: impl IntoIterator<Item = Edit>) {
        self.done.edits.extend(edits);
    }

    fn lose(&mut self, span: Span, what: &str) {
        self.done.losses.push(Spanned { value: what.into(), span });
    }
}

const OCCURS: [&str; 2] = ["minOccurs", "maxOccurs"];
