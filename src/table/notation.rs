//! How IDS4ALL writes values in a cell, and the escapes that we add so that any value can be written.

use crate::ids::sketch::shorthand::{self, pattern};
use crate::ids::sketch::{Demand, Holder, Phrase, verify_units};
use crate::sheet::Cell;

/// Between the texts of several facets.
pub(super) const AND: &str = r"\&";
/// Between the parts of one value that must all hold.
const BESIDES: &str = r"\;";
/// Stands for a facet that has no field, such as any material.
pub(super) const ANY: &str = "any=";
/// Before a value that is taken as it is.
const VERBATIM: &str = "text=";

/// The alternatives that one facet's text lists.
pub(super) fn alternatives(text: &str, holder: Holder) -> Result<Vec<Demand>, String> {
    if !text.contains(BESIDES) {
        let items = items(text);
        let all = items.iter().map(|item| alternative(item, holder)).collect::<Result<_, _>>()?;
        return verify_units(items.into_iter().filter(|_| holder.is_number()), holder).map(|()| all);
    }
    let mut all = Demand::default();
    for part in text.split(BESIDES) {
        let Demand { choices, patterns, limits } = union(alternatives(part, holder)?)?;
        if (!choices.is_empty() && !all.choices.is_empty()) || (!patterns.is_empty() && !all.patterns.is_empty()) {
            return Err(format!("{BESIDES} joins a list, patterns and limits, and each only once"));
        }
        all.choices.extend(choices);
        all.patterns.extend(patterns);
        all.limits.extend(limits);
    }
    Ok(vec![all])
}

/// One demand that any of the alternatives meets.
pub(super) fn union(mut alternatives: Vec<Demand>) -> Result<Demand, String> {
    let are_patterns = alternatives.iter().all(|one| one.choices.is_empty() && one.limits.is_empty());
    if alternatives.len() > 1 && !are_patterns && !alternatives.iter().all(Demand::is_plain) {
        return Err(shorthand::MIXED_LIST.into());
    }
    let mut all = alternatives.drain(..alternatives.len().min(1)).next().ok_or("there is no value")?;
    for Demand { choices, patterns, .. } in alternatives {
        all.choices.extend(choices);
        all.patterns.extend(patterns);
    }
    Ok(all)
}

/// A pattern keeps its own bars.
fn items(text: &str) -> Vec<&str> {
    let (mut items, mut start, mut is_pattern) = (Vec::new(), 0, pattern_in(text).is_some());
    for (bar, _) in text.match_indices('|') {
        let starts_pattern = pattern_in(&text[bar + 1..]).is_some();
        if starts_pattern || !is_pattern {
            items.push(&text[start..bar]);
            (start, is_pattern) = (bar + 1, starts_pattern);
        }
    }
    items.into_iter().chain([&text[start..]]).map(str::trim).filter(|item| !item.is_empty()).collect()
}

fn pattern_in(text: &str) -> Option<&str> {
    pattern!(r"(?i)^\s*pattern\s*=\s*").find(text).map(|lead| &text[lead.end()..])
}

fn alternative(text: &str, holder: Holder) -> Result<Demand, String> {
    let phrase = |text: &str| Phrase::from(unescape(text).as_str());
    if text.contains('\n') {
        return Err("this value has a line break; put | between the values of a list".into());
    }
    if let Some(verbatim) = text.strip_prefix(VERBATIM) {
        return Ok(Demand::exactly(phrase(verbatim)));
    }
    if let Some(pattern) = pattern_in(text) {
        return Ok(Demand { patterns: vec![phrase(pattern)], ..Demand::default() });
    }
    if pattern!(r"^(\\[<>]|(?i:length\s*[<>]?=|(digits|decimals)\s*<=))").is_match(text)
        && let Some(limits) = shorthand::limits(&text.replace('\\', ""), holder)
    {
        return Ok(Demand { limits: limits?, ..Demand::default() });
    }
    match holder.base {
        _ if holder.is_number() => shorthand::parse(text, holder),
        // Without a data type, 900 mm may be a label.
        None if text.starts_with(|c: char| !c.is_alphabetic()) => Ok(Demand::exactly(phrase(text))),
        _ => Ok(Demand::exactly(phrase(&shorthand::value(text, holder)?))),
    }
}

/// The text whose alternatives have this demand as their union.
pub(super) fn write(demand: &Demand, holder: Holder) -> String {
    let choice = |choice: &Phrase| {
        let text = escape(&choice.text).replace('|', r"\u{7C}").replace('\n', r"\u{A}");
        let is_read_back = alternative(&text, holder).is_ok_and(|read| read.only() == Some(&choice.text));
        if is_read_back && !text.is_empty() && text != ANY { text } else { format!("{VERBATIM}{text}") }
    };
    let pattern = |pattern: &Phrase| {
        let text = escape(&pattern.text).replace('\n', r"\u{A}");
        format!("pattern={}", pattern!(r"(?i)\|(\s*pattern\s*=)").replace_all(&text, r"\u{7C}$1"))
    };
    let limit = |(limit, bound): &(crate::ids::Limit, Phrase)| {
        format!(
            "{}{}{}",
            if limit.is_bound() { "\\" } else { "" },
            shorthand::sign(*limit),
            shorthand::show_bound(bound)
        )
    };
    let parts = [
        Vec::from_iter(demand.choices.iter().map(choice)).join("|"),
        Vec::from_iter(demand.patterns.iter().map(pattern)).join("|"),
        Vec::from_iter(demand.limits.iter().map(limit)).join(" "),
    ];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(&format!(" {BESIDES} "))
}

/// Writes as `\u{..}` what a cell would lose or misread.
pub(super) fn escape(text: &str) -> String {
    let kept = text.len() - text.trim_start_matches(Cell::is_blank).len()..text.trim_end_matches(Cell::is_blank).len();
    let is_error = Cell::is_error(text);
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let (before, rest) = text.split_at(at);
        let ends_sign = before.ends_with('\\') && (matches!(c, '&' | ';') || rest.starts_with("u{"));
        if !kept.contains(&at) || ends_sign || (c.is_control() && c != '\n') || (is_error && at == 0) {
            escaped += &format!("\\u{{{:X}}}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

pub(super) fn unescape(text: &str) -> String {
    let character = |found: &regex::Captures<'_>| {
        let code = u32::from_str_radix(&found[1], 16).ok().and_then(char::from_u32);
        code.filter(|&c| crate::xml::is_allowed(c)).map_or_else(|| found[0].to_owned(), String::from)
    };
    pattern!(r"\\u\{([0-9A-Fa-f]{1,6})\}").replace_all(text, character).into_owned()
}
