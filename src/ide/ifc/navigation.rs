//! From a reference to its instance and back, and the names of the values between.

use crate::evaluation::Referrers;
use crate::ide::{InlayHint, Location};
use crate::ifc::{InstanceId, Model};
use crate::step::Value;
use crate::text::Span;

/// An editor may ask for a whole file.
const MOST_HINTS: usize = 20_000;
/// An owner history has as many as the model has objects.
const MOST_REFERENCES: usize = 20_000;

/// The instance that a `#12` at `offset` refers to.
pub(crate) fn definition(model: &Model, offset: usize) -> Option<Location> {
    let file = model.file();
    let mention = file.reference_at(file.instance_at(offset)?, offset)?;
    Some(Location::Here(file.head(file.find(mention.id)?)))
}

/// Each `#12` that refers to the instance at `offset`, or to the one that is referred to there.
pub(crate) fn references(
    model: &Model,
    referrers: &Referrers,
    offset: usize,
    with_declaration: bool,
) -> Option<Vec<Location>> {
    let file = model.file();
    let holder = file.instance_at(offset)?;
    let target = file.reference_at(holder, offset).map_or(Some(holder), |mention| file.find(mention.id))?;
    let users = referrers.to(target).chunk_by(|a, b| a.0 == b.0).map(|uses| uses[0].0);
    let mentions = users.flat_map(|user| file.mentions(user)).filter(|mention| mention.id == file.id(target));
    let spans = with_declaration.then(|| file.head(target)).into_iter().chain(mentions.map(|mention| mention.span));
    Some(spans.take(MOST_REFERENCES).map(Location::Here).collect())
}

/// The attribute's name before each value that is given.
pub(crate) fn inlay_hints(model: &Model, visible: Span) -> Vec<InlayHint> {
    let file = model.file();
    let starts_within = |&one: &InstanceId| file.offset(one) > visible.start && file.offset(one) <= visible.end;
    let first = file.instance_at(visible.start).filter(|one| !starts_within(one));
    let hints = first.into_iter().chain(file.all().filter(starts_within)).flat_map(|instance| {
        let named = model.declared(instance).iter().zip(file.placed_values(instance));
        named.filter(|(_, (value, _))| !matches!(value, Value::Null | Value::Derived))
    });
    let hint = |(attribute, (_, span)): (&std::sync::Arc<crate::ifc::schema::Attribute>, (_, Span))| InlayHint {
        offset: span.start,
        label: format!("{}:", attribute.name),
        repeats_lens: false,
    };
    hints.take(MOST_HINTS).map(hint).collect()
}
