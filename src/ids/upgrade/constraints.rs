//! Booleans in capitals, several restrictions on one value, and parts that 1.0 no longer lets a facet leave out.

use super::Upgrader;
use crate::ids::scope::Site;
use crate::ids::{Constraint, FacetKind, Restriction, rewrite};
use crate::text::Edit;
use crate::xml::Element;

/// The tags of a constraint that any text meets, inside the elements of `path`.
pub(super) fn anything(place: Element, path: &[&str]) -> Vec<(usize, String)> {
    let tags = |slash: &'static str| {
        path.iter().enumerate().map(move |(depth, name)| (depth, format!("<{slash}{}>", place.qualified(name))))
    };
    let restriction = rewrite::restriction(place, "string", "pattern", &[".*"]).into_iter();
    tags("").chain(restriction.map(|(depth, tag)| (depth + path.len(), tag))).chain(tags("/").rev()).collect()
}

impl<'a> Upgrader<'a> {
    /// A draft's TRUE matches a boolean and that text. Where the data type does not tell which, both stay.
    pub(super) fn booleans(&mut self, site: &Site) {
        for value in site.value().into_iter().flat_map(Constraint::values) {
            let word = value.value.to_ascii_lowercase();
            if !matches!(&*word, "true" | "false") || word == value.value {
                continue;
            }
            let is_logical = site.data_type().is_some_and(|(schema, id)| schema.declaration(id).name == "IfcLogical");
            match site.base() {
                Some(base) if base == "boolean" || is_logical => self.edit([Edit::replace(value.span, word)]),
                Some(_) => {}
                // In IFC2X3 an attribute can be a bare BOOLEAN.
                None if matches!(site.facet.kind, FacetKind::Attribute(_)) => {
                    self.edit([Edit::replace(value.span, word)])
                }
                None => self.edit(rewrite::enumerate(self.root.document(), value, &[&value.value, &word])),
            }
        }
    }

    /// Enumerations are alternatives within one restriction too, and so are patterns.
    pub(super) fn alternatives(&mut self, constraint: &Constraint) {
        let Constraint::AnyOf(restrictions) = constraint else { return };
        let has_only = |wanted: &str| {
            let parts = restrictions.iter().flat_map(|restriction| self.restriction(restriction).children());
            parts.map(Element::name).all(|name| name == wanted)
                && restrictions.iter().all(|restriction| self.restriction(restriction).children().next().is_some())
        };
        if !has_only("enumeration") && !has_only("pattern") {
            let loss = "IDS 1.0 allows one restriction, and these cannot be merged; they are left as an error";
            return self.lose(self.restriction(&restrictions[0]).head(), loss);
        }
        for pair in restrictions.windows(2) {
            let ([_, end], [start, _]) =
                (self.restriction(&pair[0]).remove_tags(), self.restriction(&pair[1]).remove_tags());
            self.edit([end, start]);
        }
    }

    fn restriction(&self, restriction: &Restriction) -> Element<'a> {
        self.root.document().element_at(restriction.span.start + 1).unwrap_or(self.root)
    }
}
