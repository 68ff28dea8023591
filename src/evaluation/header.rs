//! The three entries that every exchange file's header has.

use crate::step::{File, Value};

/// Each with its attributes; one that starts with `(` is a list of strings, and the others are strings.
const ENTRIES: [(&str, &[&str]); 3] = [
    ("FILE_DESCRIPTION", &["(description", "implementation_level"]),
    (
        "FILE_NAME",
        &[
            "name",
            "time_stamp",
            "(author",
            "(organization",
            "preprocessor_version",
            "originating_system",
            "authorization",
        ],
    ),
    ("FILE_SCHEMA", &["(schema_identifiers"]),
];

/// What is wrong with each entry, and on which line.
pub(super) fn faults(file: &File) -> impl Iterator<Item = (usize, String)> {
    ENTRIES.into_iter().filter_map(|(name, attributes)| {
        let Some((line, values)) = file.header_entry(name) else {
            return Some((file.schema_line(), format!("the header has no {name}")));
        };
        let values = Vec::from_iter(values);
        if values.len() != attributes.len() {
            return Some((line, format!("{name} has {} values; expected {}", values.len(), attributes.len())));
        }
        let is_text = |value: &Value<'_>| matches!(value, Value::String(_));
        let fault = |(value, attribute): (Value<'_>, &&str)| match (attribute.strip_prefix('('), value) {
            (Some(_), Value::List(members))
                if members.clone().next().is_some() && members.clone().all(|one| is_text(&one)) =>
            {
                None
            }
            (Some(list), _) => Some(format!("a list of at least one string for {list}")),
            (None, value) => (!is_text(&value)).then(|| format!("a string for {attribute}")),
        };
        let wanted = Vec::from_iter(values.into_iter().zip(attributes).filter_map(fault));
        (!wanted.is_empty()).then(|| (line, format!("{name} needs {}", crate::text::words::list(&wanted, "and", 7))))
    })
}
