//! Values as people type them: `REI 60`, `EI30 | EI60`, `>= 0.9`, `900 mm`, `0.8..1.2`, `/A.*/`.

use super::holder::{ORDERED, accepts};
use super::units::{Quantity, verify_units};
use super::{Demand, Holder, Phrase};
use crate::ids::Limit;
use crate::text::words;

/// A regular expression that is compiled once.
macro_rules! pattern {
    ($source:literal) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($source).expect("the pattern is sound"));
        &*PATTERN
    }};
}
pub(crate) use pattern;

/// The spellings of each limit, in lower case and without blanks. The first is the one that is written.
const SIGNS: [(Limit, &[&str]); 9] = [
    (Limit::MinInclusive, &[">=", "≥", "atleast"]),
    (Limit::MinExclusive, &[">", "morethan"]),
    (Limit::MaxInclusive, &["<=", "≤", "atmost"]),
    (Limit::MaxExclusive, &["<", "lessthan"]),
    (Limit::Length, &["length="]),
    (Limit::MinLength, &["length>="]),
    (Limit::MaxLength, &["length<="]),
    (Limit::TotalDigits, &["digits<="]),
    (Limit::FractionDigits, &["decimals<="]),
];

/// What spreadsheet programs call a truth, in the languages of most of our users.
const TRUTHS: [(&str, &str); 2] = [
    ("true", "true wahr vrai waar vero verdadero verdadeiro sand sann sant tosi prawda pravda"),
    ("false", "false falsch faux onwaar falso falsk usann falskt epätosi fałsz nepravda"),
];

pub(crate) const MIXED_LIST: &str = "IDS cannot have a limit or a pattern as one value of a list";

/// Quotation marks keep a text as it is.
pub(crate) fn parse(text: &str, holder: Holder) -> Result<Demand, String> {
    let text = text.trim();
    if let Some(patterns) = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        let patterns: Vec<Phrase> = pattern!(r"/\s*\|\s*/").split(patterns).map(Phrase::from).collect();
        if patterns.iter().any(|one| pattern!(r"/\s*\|.*\|\s*/").is_match(&one.text)) {
            return Err(MIXED_LIST.into());
        }
        return Ok(Demand { patterns, ..Demand::default() });
    }
    match limits(text, holder).or_else(|| range(text, holder)) {
        Some(Ok(limits)) => return Ok(Demand { limits, ..Demand::default() }),
        Some(Err(_)) if holder.base == Some("string") && is_comparison(text) => {
            return Err("this value is text, which has no order; list what is allowed, or put quotes round it".into());
        }
        // `<Unnamed>` is a name that exporters write.
        Some(Err(cause)) if holder.base != Some("string") => return Err(cause),
        _ => {}
    }
    Ok(Demand { choices: choices(text, holder)?, ..Demand::default() })
}

fn choices(text: &str, holder: Holder) -> Result<Vec<Phrase>, String> {
    let items = pattern!(r#"\s*"(?:[^"]|"")*"\s*(?:\||$)|[^|]+"#).find_iter(text);
    let items = items.map(|item| item.as_str().trim_end_matches('|').trim()).filter(|item| !item.is_empty());
    let items = Vec::from_iter(items);
    let has_pattern = items.iter().any(|item| item.starts_with('/')) && items.iter().any(|item| item.ends_with('/'));
    if has_pattern || items.iter().any(|item| is_comparison(item)) {
        return Err(MIXED_LIST.into());
    }
    let choice = |item: &&str| match unquoted(item) {
        Some(quoted) => Ok(quoted.replace("\"\"", "\"").as_str().into()),
        None => value(item, holder).map(|text| text.as_str().into()),
    };
    let choices: Vec<Phrase> = items.iter().map(choice).collect::<Result<_, _>>()?;
    if holder.is_number() || holder.base.is_none() {
        verify_units(items, holder)?;
    }
    if choices.is_empty() { Err("there is no value".into()) } else { Ok(choices) }
}

fn is_comparison(text: &str) -> bool {
    pattern!(r"(?i)^([<>]=?|[≤≥]|at (least|most)|(more|less) than)\s*[+-]?[.,]?[0-9]").is_match(text)
}

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

/// The text that `parse` reads as this demand, if there is one.
pub(crate) fn show(demand: &Demand, holder: Holder) -> Option<String> {
    let listed = |quoted: fn(&str, Holder) -> bool| {
        let item = |choice: &Phrase| match quoted(&choice.text, holder) {
            true => format!("\"{}\"", choice.text.replace('"', "\"\"")),
            false => choice.text.clone(),
        };
        Vec::from_iter(demand.choices.iter().map(item)).join(" | ")
    };
    let limits = demand.limits.iter().map(|(limit, bound)| format!("{} {}", sign(*limit), show_bound(bound)));
    let candidates = [
        listed(|text, holder| parse(text, holder).ok().as_ref().and_then(Demand::only) != Some(text)),
        listed(|_, _| true),
        Vec::from_iter(demand.patterns.iter().map(|pattern| format!("/{}/", pattern.text))).join(" | "),
        Vec::from_iter(limits).join(" and "),
    ];
    candidates.into_iter().find(|text| !text.contains(char::is_control) && parse(text, holder).as_ref() == Ok(demand))
}

/// In quotes if it could be read in two ways, as `1.000` can.
pub(crate) fn show_bound(Phrase { text, .. }: &Phrase) -> String {
    if is_ambiguous(text) { format!("\"{text}\"") } else { text.clone() }
}

fn is_ambiguous(text: &str) -> bool {
    Quantity::of(text).is_some_and(|quantity| quantity.is_ambiguous())
}

pub(crate) fn sign(limit: Limit) -> &'static str {
    SIGNS.iter().find(|(known, _)| *known == limit).map_or("", |(_, spellings)| spellings[0])
}

/// One value, as IDS spells it.
pub(crate) fn value(text: &str, holder: Holder) -> Result<String, String> {
    let lower = text.to_lowercase();
    let truth = TRUTHS.iter().find(|(_, words)| words.split(' ').any(|word| word == lower)).map(|(truth, _)| *truth);
    match (holder.base, truth, Quantity::of(text)) {
        // `Sand` is more often a material than Danish.
        (None, Some(truth), _) if lower != "sand" => Ok(truth.into()),
        (Some("boolean"), Some(truth), _) => Ok(truth.into()),
        (Some("boolean"), ..) if ["yes", "ja"].contains(&&*lower) => Ok("true".into()),
        (Some("boolean"), ..) if ["no", "nein"].contains(&&*lower) => Ok("false".into()),
        (.., Some(quantity)) if holder.is_number() => quantity.in_si(holder),
        (None, _, Some(quantity)) if quantity.has_known_unit() => quantity.in_si(holder),
        _ => Ok(text.into()),
    }
}

/// `>= 800 mm and < 1.2 m`. None if the text starts with no sign.
pub(crate) fn limits(text: &str, holder: Holder) -> Option<Result<Vec<(Limit, Phrase)>, String>> {
    let signs =
        pattern!(r"(?i)(length\s*[<>]?=|(digits|decimals)\s*<=|[<>]=?|[≤≥]|at (least|most)\b|(more|less) than\b)");
    let found: Vec<_> = signs.find_iter(text).collect();
    found.first().filter(|first| first.start() == 0)?;
    let ends = found.iter().skip(1).map(regex::Match::start).chain([text.len()]);
    let limit = |(sign, end): (&regex::Match, usize)| {
        let spelling = sign.as_str().to_lowercase().replace(char::is_whitespace, "");
        let limit = SIGNS.iter().find(|(_, all)| all.contains(&&*spelling)).map_or(Limit::Length, |row| row.0);
        let operand = text[sign.end()..end].trim().trim_end_matches("and").trim_end_matches([',', '&', ' ']);
        (limit, operand)
    };
    Some(bounds(&Vec::from_iter(found.iter().zip(ends).map(limit)), holder))
}

/// `0.8..1.2 m`. A unit at its end holds for both numbers.
fn range(text: &str, holder: Holder) -> Option<Result<Vec<(Limit, Phrase)>, String>> {
    let (low, high) = text.split_once("..").filter(|_| holder.base != Some("string"))?;
    let (low, high) = (low.trim(), high.trim());
    let (first, last) = (Quantity::of(low)?, Quantity::of(high)?);
    let low = if first.unit.is_empty() { format!("{low} {}", last.unit) } else { low.into() };
    Some(bounds(&[(Limit::MinInclusive, low.trim()), (Limit::MaxInclusive, high)], holder))
}

fn bounds(typed: &[(Limit, &str)], holder: Holder) -> Result<Vec<(Limit, Phrase)>, String> {
    let read = |&(limit, text): &(Limit, &str)| {
        Ok((limit, bound(text, if limit.is_bound() { holder } else { Holder::TEXT })?))
    };
    let limits = typed.iter().map(read).collect::<Result<_, String>>()?;
    verify_units(typed.iter().filter(|(limit, _)| limit.is_bound()).map(|(_, text)| *text), holder)?;
    Ok(limits)
}

fn bound(text: &str, holder: Holder) -> Result<Phrase, String> {
    let verbatim = unquoted(text).or((!is_ambiguous(text)).then_some(text));
    match (verbatim.filter(|text| ORDERED.iter().any(|base| accepts(base, text))), Quantity::of(text)) {
        (Some(text), _) => Ok(text.into()),
        (_, Some(quantity)) => Ok(quantity.in_si(holder)?.as_str().into()),
        _ if text.is_empty() => Err("a number must follow the sign".into()),
        _ => Err(format!("{} is no number or date", words::quoted(text))),
    }
}
