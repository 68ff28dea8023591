//! Values as people type them: `REI 60`, `EI30 | EI60`, `>= 0.9`, `900 mm`, `0.8..1.2`, `/A.*/`.

use super::holder::{ORDERED, accepts};
use super::units::Quantity;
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

/// Quotation marks keep a text as it is.
pub(crate) fn parse(text: &str, holder: Holder) -> Result<Demand, String> {
    let text = text.trim();
    if let Some(pattern) = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        return Ok(Demand { patterns: vec![pattern.into()], ..Demand::default() });
    }
    // `<Unnamed>` is a name that exporters write.
    match limits(text, holder).or_else(|| range(text, holder)) {
        Some(Err(_)) if holder.base == Some("string") => {}
        Some(limits) => return Ok(Demand { limits: limits?, ..Demand::default() }),
        None => {}
    }
    let items = pattern!(r#"\s*"(?:[^"]|"")*"\s*(?:\||$)|[^|]+"#).find_iter(text);
    let items = items.map(|item| item.as_str().trim_end_matches('|').trim()).filter(|item| !item.is_empty());
    let choice = |item: &str| match item.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => Ok(quoted.replace("\"\"", "\"").as_str().into()),
        None => value(item, holder).map(|text| text.as_str().into()),
    };
    let choices: Vec<Phrase> = items.map(choice).collect::<Result<_, _>>()?;
    if choices.is_empty() {
        return Err("there is no value".into());
    }
    Ok(Demand { choices, ..Demand::default() })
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
    let limits = demand.limits.iter().map(|(limit, bound)| format!("{} {}", sign(*limit), bound.text));
    let candidates = [
        listed(|text, holder| parse(text, holder).ok().as_ref().and_then(Demand::only) != Some(text)),
        listed(|_, _| true),
        demand.patterns.iter().map(|pattern| format!("/{}/", pattern.text)).collect(),
        Vec::from_iter(limits).join(" and "),
    ];
    candidates.into_iter().find(|text| !text.contains(char::is_control) && parse(text, holder).as_ref() == Ok(demand))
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

/// `>= 0.8 and < 1200 mm`. None if the text starts with no sign.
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
        Ok((limit, bound(operand, if limit.is_bound() { holder } else { Holder::TEXT })?))
    };
    Some(found.iter().zip(ends).map(limit).collect())
}

/// `0.8..1.2 m`. A unit at its end holds for both numbers.
fn range(text: &str, holder: Holder) -> Option<Result<Vec<(Limit, Phrase)>, String>> {
    let (low, high) = text.split_once("..").filter(|_| holder.base != Some("string"))?;
    let (low, high) = (low.trim(), high.trim());
    let (first, last) = (Quantity::of(low)?, Quantity::of(high)?);
    let low = if first.unit.is_empty() { format!("{low} {}", last.unit) } else { low.into() };
    let ends = [(Limit::MinInclusive, low.trim()), (Limit::MaxInclusive, high)];
    Some(ends.into_iter().map(|(limit, end)| Ok((limit, bound(end, holder)?))).collect())
}

fn bound(text: &str, holder: Holder) -> Result<Phrase, String> {
    match Quantity::of(text) {
        _ if ORDERED.iter().any(|base| accepts(base, text)) => Ok(text.into()),
        Some(quantity) => Ok(quantity.in_si(holder)?.as_str().into()),
        None if text.is_empty() => Err("a number must follow the sign".into()),
        None => Err(format!("{} is no number or date", words::quoted(text))),
    }
}
