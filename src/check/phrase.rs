//! The pieces that reasons are made of: values and objects in words.

use std::borrow::Cow;

use super::explanation::Explanation;
use super::matcher::Matcher;
use crate::ifc::{Datum, InstanceId, Model, Property, Scalar, TypeId};
use crate::text::words::{self, quoted};

/// How many values or objects a message lists.
pub(super) const LISTED: usize = 4;

/// A value that is in SI, with its unit.
pub(super) fn scalar(model: &Model, value: &Scalar<'_>, data_type: Option<TypeId>) -> String {
    let unit = data_type.and_then(|data_type| model.schema().unit(data_type));
    let with_unit = |number: String| unit.map_or(number.clone(), |unit| format!("{number} {}", unit.symbol));
    match value {
        Scalar::Text(text) => quoted(text),
        Scalar::Integer(number) => with_unit(number.to_string()),
        Scalar::Real(number) if *number == 0.0 || (1e-6..1e15).contains(&number.abs()) => with_unit(number.to_string()),
        Scalar::Real(number) => with_unit(format!("{number:e}")),
        Scalar::Boolean(truth) => truth.to_string(),
        Scalar::Opaque(what) => (*what).to_owned(),
    }
}

pub(crate) fn data(model: &Model, data: &[Datum<'_>]) -> String {
    let word = |datum| model.in_si(datum).map(|value| scalar(model, &value, datum.data_type));
    words::list(data.iter().map(|datum| word(datum).unwrap_or("a value that cannot be read".into())), "and", LISTED)
}

/// The value of a property, for a list of all that an object has.
pub(crate) fn property(model: &Model, property: Property) -> String {
    match model.content(property) {
        Ok(content) if content.is_unsupported => format!("({})", model.class_name(property.instance())),
        Ok(content) if content.data.is_empty() => String::new(),
        Ok(content) => data(model, &content.data),
        Err(_) => "(cannot be read)".into(),
    }
}

/// For a found text that looks like a wanted one, a clause that says how they differ. Otherwise nothing.
pub(super) fn hidden_difference(
    found: impl IntoIterator<Item = impl AsRef<str>>,
    wanted: Option<&Matcher<'_>>,
) -> String {
    let difference =
        wanted.and_then(|wanted| found.into_iter().find_map(|text| wanted.hidden_difference(text.as_ref())));
    difference.map(|difference| format!("; {difference}")).unwrap_or_default()
}

/// The texts among some values.
pub(super) fn texts<'a>(model: &Model, data: &[Datum<'a>]) -> impl Iterator<Item = Cow<'a, str>> {
    data.iter().filter_map(|datum| if let Ok(Scalar::Text(text)) = model.in_si(datum) { Some(text) } else { None })
}

/// `IfcSpace "1.01" and "1.02"`.
pub(super) fn objects(model: &Model, objects: &[InstanceId]) -> String {
    detailed("", model, objects, LISTED, |_| None).message
}

/// The first `limit` objects, each with what `detail` says of it in brackets.
pub(super) fn detailed(
    code: &'static str,
    model: &Model,
    objects: &[InstanceId],
    limit: usize,
    detail: impl Fn(InstanceId) -> Option<Explanation>,
) -> Explanation {
    // "1 more" would take the room of the last one.
    let limit = limit + usize::from(objects.len() - limit.min(objects.len()) == 1 && limit == LISTED);
    let details: Vec<_> = objects.iter().take(limit).map(|&object| detail(object)).collect();
    let message = |at: usize| details[at].as_ref().map(|explanation| &explanation.message);
    let is_alike =
        objects.len() > 1 && objects.len() <= limit && (1..details.len()).all(|at| message(at) == message(0));
    let names: Vec<_> = objects.iter().take(limit).map(|&object| model.name(object)).collect();
    let label = |at: usize| {
        let object = objects[at];
        let name = match &names[at] {
            None => format!("#{}", model.id(object)),
            Some(name) if names.iter().flatten().filter(|other| *other == name).count() == 1 => quoted(name),
            Some(name) => format!("{} #{}", quoted(name), model.id(object)),
        };
        let repeats_class = at > 0 && model.keyword(objects[at - 1]) == model.keyword(object);
        let label = if repeats_class { name } else { format!("{} {name}", model.class_name(object)) };
        match message(at) {
            Some(message) if !is_alike => format!("{label} ({message})"),
            Some(message) if at + 1 == objects.len() => format!("{label} (each: {message})"),
            _ => label,
        }
    };
    let more = (objects.len() > limit).then(|| format!("{} more", objects.len() - limit));
    let text = words::list((0..details.len()).map(label).chain(more), "and", usize::MAX);
    let (shown, others) = objects.split_at(details.len());
    // Those that the message names come first, so that they are among the listed ones.
    details.iter().flatten().fold(Explanation::new(code, text).about(shown), Explanation::with_related_of).about(others)
}

/// What was found, and then what was expected if a value was.
pub(super) fn expecting(found: String, wanted: Option<&Matcher<'_>>) -> String {
    match wanted {
        Some(wanted) => format!("{found}; expected {}", wanted.wording()),
        None => found,
    }
}
