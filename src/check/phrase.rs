//! The pieces that reasons are made of: values and objects in words.

use super::condition::Finding;
use super::matcher::Matcher;
use crate::ifc::{Datum, InstanceId, Model, Scalar, TypeId};
use crate::text::words;

/// How many values or objects a message lists.
pub(super) const LISTED: usize = 4;

/// How many characters of a text a message shows.
const LONGEST: usize = 120;

pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// A value that is in SI, with its unit.
pub(super) fn scalar(model: &Model, value: &Scalar<'_>, data_type: Option<TypeId>) -> String {
    let unit = data_type.and_then(|data_type| model.schema().unit(data_type));
    let with_unit = |number: String| unit.map_or(number.clone(), |unit| format!("{number} {}", unit.symbol));
    match value {
        Scalar::Text(text) => quote(text),
        Scalar::Integer(number) => with_unit(number.to_string()),
        Scalar::Real(number) if *number == 0.0 || (1e-6..1e15).contains(&number.abs()) => with_unit(number.to_string()),
        Scalar::Real(number) => with_unit(format!("{number:e}")),
        Scalar::Boolean(truth) => truth.to_string(),
        Scalar::Opaque(what) => (*what).to_owned(),
    }
}

pub(super) fn data(model: &Model, data: &[Datum<'_>]) -> String {
    words::list(data.iter().map(|datum| scalar(model, &model.in_si(datum), datum.data_type)), "and", LISTED)
}

/// `IfcSpace "1.01" and "1.02"`.
pub(super) fn objects(model: &Model, objects: &[InstanceId]) -> String {
    detailed(model, objects, LISTED, |_| None).0
}

/// The first `limit` objects, each with what `detail` says of it in brackets; and all objects that this is about.
pub(super) fn detailed(
    model: &Model,
    objects: &[InstanceId],
    limit: usize,
    detail: impl Fn(InstanceId) -> Option<Finding>,
) -> (String, Vec<InstanceId>) {
    let mut related = objects.to_vec();
    let mut last_class = None;
    let mut shown = Vec::new();
    for &object in objects.iter().take(limit) {
        let mut text = model.name(object).map_or_else(|| format!("#{}", model.id(object)), |name| quote(&name));
        if last_class.replace(model.keyword(object)) != Some(model.keyword(object)) {
            text = format!("{} {text}", model.class_name(object));
        }
        if let Some(finding) = detail(object) {
            text = format!("{text} ({})", finding.message);
            related.extend(finding.related);
        }
        shown.push(text);
    }
    shown.extend((objects.len() > limit).then(|| format!("{} more", objects.len() - limit)));
    (words::list(shown, "and", usize::MAX), related)
}

/// What was found, and then what was expected if a value was.
pub(super) fn expecting(found: String, wanted: Option<&Matcher<'_>>) -> String {
    match wanted {
        Some(wanted) => format!("{found}; expected {}", wanted.wording()),
        None => found,
    }
}
