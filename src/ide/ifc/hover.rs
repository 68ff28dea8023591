//! What is said of the instance under the cursor.

use crate::building::whereabouts::Whereabouts;
use crate::check::property_in_words;
use crate::ide::{Hover, cards};
use crate::ifc::{InstanceId, Model};
use crate::step::Value;
use crate::text::Span;
use crate::text::markdown::escape;

/// The most characters of a value that a hover shows.
const VALUE_LENGTH: usize = 100;
const PROPERTY_LINES: usize = 200;

/// A specification that an instance fails, and why.
pub(crate) struct Failed {
    pub specification: String,
    pub reasons: Vec<String>,
}

/// The instance at `offset`, or the one that is referred to there, with its attributes and properties.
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
        markdown: cards::joined(
            [Some(title), whereabouts].into_iter().chain(failed).chain([Some(attributes), properties(model, instance)]),
        ),
    })
}

/// A list for each property set of an object and of its type.
fn properties(model: &Model, object: InstanceId) -> Option<String> {
    let holders = [
        (Some(object).filter(|&one| model.is_a(one, "IfcObjectDefinition")), ""),
        (model.type_of(object), ", of its type"),
    ];
    let sets = holders
        .into_iter()
        .flat_map(|(holder, whose)| holder.into_iter().flat_map(|one| model.sets(one)).map(move |&set| (set, whose)));
    let mut lines = sets.flat_map(|(set, whose)| {
        let line = |one| {
            format!("- {}: {}", escape(&model.property_name(one)), escape(&shortened(&property_in_words(model, one))))
        };
        std::iter::once(format!("\n**{}**{whose}", escape(model.set_name(set.name))))
            .chain(model.properties(set, None).map(line))
    });
    let mut shown: Vec<_> = lines.by_ref().take(PROPERTY_LINES).collect();
    shown.extend(lines.next().map(|_| "- …".into()));
    (!shown.is_empty()).then(|| shown.join("\n").trim_start().into())
}

fn shortened(text: &str) -> String {
    let shown: String = text.chars().take(VALUE_LENGTH).collect();
    if shown.len() < text.len() { shown + "…" } else { shown }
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
        let stress = if span.touches(offset) { "**" } else { "" };
        format!("- {stress}{name}{stress}: {}", escape(&shortened(&text)))
    };
    model.file().placed_values(instance).take(declared.len() + 8).enumerate().map(line).collect::<Vec<_>>().join("\n")
}
