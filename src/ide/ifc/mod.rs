//! Editor features for IFC files, where the diagnostics of a check lead.

use super::{Hover, Location, cards};
use crate::building::whereabouts::Whereabouts;
use crate::ifc::{InstanceId, Model};
use crate::step::Value;
use crate::text::Span;
use crate::text::markdown::escape;

/// The most characters of a value that a hover shows.
const VALUE_LENGTH: usize = 100;

/// A specification that an instance fails, and why.
pub(crate) struct Failed {
    pub specification: String,
    pub reasons: Vec<String>,
}

/// The instance at `offset`, or the one that is referred to there, with its attributes by name.
/// `failures` gives what the instance with an id fails.
pub(crate) fn hover(model: &Model, offset: usize, failures: impl Fn(u64) -> Vec<Failed>) -> Option<Hover> {
    let file = model.file();
    let holder = file.instance_at(offset)?;
    let (span, instance, lead) = match file.reference_at(holder, offset) {
        Some(mention) => {
            (mention.span, file.find(mention.id)?, attribute_at(model, holder, offset).map(|(name, _)| name))
        }
        None => (attribute_at(model, holder, offset).map_or(file.head(holder), |(_, span)| span), holder, None),
    };
    let lead = lead.map(|name| format!("{}: ", escape(name))).unwrap_or_default();
    let title = format!("{lead}**#{} {}**", model.id(instance), escape(model.class_name(instance)));
    let failed = failures(model.id(instance)).into_iter().map(|Failed { specification, reasons }| {
        let reasons: String = reasons.iter().map(|reason| format!("\n- {}", escape(reason))).collect();
        Some(format!("✗ Fails **{}**{reasons}", escape(&specification)))
    });
    let whereabouts = Some(escape(&Whereabouts::of(model, instance).words())).filter(|words| !words.is_empty());
    let attributes = attributes(model, instance, offset);
    Some(Hover {
        span,
        markdown: cards::joined([Some(title), whereabouts].into_iter().chain(failed).chain([Some(attributes)])),
    })
}

/// The instance that a `#12` at `offset` refers to.
pub(crate) fn definition(model: &Model, offset: usize) -> Option<Location> {
    let file = model.file();
    let mention = file.reference_at(file.instance_at(offset)?, offset)?;
    Some(Location::Here(file.head(file.find(mention.id)?)))
}

fn attribute_at(model: &Model, instance: InstanceId, offset: usize) -> Option<(&str, Span)> {
    let mut named = model.declared(instance).iter().zip(model.file().placed_values(instance));
    named.find(|(_, (_, span))| span.touches(offset)).map(|(attribute, (_, span))| (attribute.name.as_str(), span))
}

/// A list of the attributes, in which the one at `offset` is stressed.
fn attributes(model: &Model, instance: InstanceId, offset: usize) -> String {
    let declared = model.declared(instance);
    let line = |(position, (value, span)): (usize, (Value<'_>, Span))| {
        let name = declared.get(position).map_or_else(|| format!("value {}", position + 1), |one| escape(&one.name));
        let written = &model.file().bytes()[span.start..span.end.min(span.start + 4 * VALUE_LENGTH + 1)];
        let text =
            value.text().map_or_else(|| String::from_utf8_lossy(written).into_owned(), |text| format!("'{text}'"));
        let shown: String = text.chars().take(VALUE_LENGTH).collect();
        let (stress, more) =
            (if span.touches(offset) { "**" } else { "" }, if shown.len() < text.len() { "…" } else { "" });
        format!("- {stress}{name}{stress}: {}{more}", escape(&shown))
    };
    model.file().placed_values(instance).take(declared.len() + 8).enumerate().map(line).collect::<Vec<_>>().join("\n")
}
