//! A redeclared attribute may only allow less than the inherited one.

use super::Checker;
use crate::express::model::{DeclaredAttribute, Reader, Ty, Underlying};
use crate::express::syntax::{Field, Kind};

/// Types that hold themselves in aggregates are compared only this deep.
const DEPTH: usize = 8;

impl<'w> Checker<'w> {
    pub(super) fn narrowing(&mut self, new: DeclaredAttribute<'w>, old: DeclaredAttribute<'w>) {
        let Some(written) = new.node.field(Field::Type) else { return };
        let (new_type, old_type) = (self.reader.attribute_type(new), self.reader.attribute_type(old));
        let inherited = format!(
            "{}.{}",
            self.reader.world.name(old.owner),
            self.reader.world.unit(old.owner.unit).slice(old.member.name.span)
        );
        let message = if !narrows(&self.reader, &new_type, &old_type, DEPTH) {
            let old_text =
                old.node.field(Field::Type).map(|ty| ty.text().split_whitespace().collect::<Vec<_>>().join(" "));
            format!("this allows values that {inherited} does not; it must narrow {}", old_text.unwrap_or_default())
        } else if new.is_optional() && !old.is_optional() && old.node.kind() == Kind::ExplicitAttribute {
            format!("{inherited} is mandatory, and cannot become OPTIONAL")
        } else {
            return;
        };
        self.warning("express-not-narrowing", written.span(), message);
    }
}

/// Whether every value of `new` may be one of `old`.
fn narrows(reader: &Reader<'_>, new: &Ty, old: &Ty, depth: usize) -> bool {
    if new == old || depth == 0 {
        return true;
    }
    match (reader.shape(new), reader.shape(old)) {
        (Underlying::Unknown, _) | (_, Underlying::Unknown) => true,
        (Underlying::Select(new), Underlying::Select(old)) if new == old => true,
        (Underlying::Select(select), _) => {
            reader.choices(select).types.into_iter().all(|choice| narrows(reader, &Ty::Named(choice), old, depth - 1))
        }
        (shape, Underlying::Select(select)) => {
            let choices = reader.choices(select);
            match shape {
                _ if choices.is_open => true,
                Underlying::Entity(entity) => {
                    let lineage = reader.lineage(entity);
                    !lineage.is_complete || lineage.items.iter().any(|above| choices.types.contains(above))
                }
                _ => choices.types.into_iter().any(|choice| narrows(reader, new, &Ty::Named(choice), depth - 1)),
            }
        }
        (Underlying::Entity(new), Underlying::Entity(old))
        | (Underlying::Enumeration(new), Underlying::Enumeration(old)) => reader.may_inherit(new, old),
        (Underlying::Simple(new), Underlying::Simple(old)) => {
            new == old
                || matches!((new, old), ("INTEGER", "REAL") | ("INTEGER" | "REAL", "NUMBER") | ("BOOLEAN", "LOGICAL"))
        }
        (Underlying::Aggregate(new), Underlying::Aggregate(old)) => {
            let kind_fits = new.keyword == old.keyword
                || matches!((new.keyword, old.keyword), (_, None) | (Some("SET"), Some("BAG")));
            let [lower, upper] = [0, 1].map(|end| new.bounds[end].zip(old.bounds[end]));
            let bounds_fit = lower.is_none_or(|(new, old)| new >= old) && upper.is_none_or(|(new, old)| new <= old);
            kind_fits && bounds_fit && narrows(reader, &new.member, &old.member, depth - 1)
        }
        _ => false,
    }
}
