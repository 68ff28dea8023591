//! Simple values, from XML's spelling to STEP's.

use std::fmt::Write;

use crate::ifc::schema::{Base, Simple};

/// The error says what the text should have been.
pub(super) fn literal(base: Base<'_>, text: &str, extra_bits: Option<&str>) -> Result<String, &'static str> {
    let word = text.trim_ascii();
    match base {
        Base::Simple(Simple::String) => Ok(string(text)),
        Base::Simple(Simple::Real) => real(word).ok_or("a number"),
        Base::Simple(Simple::Integer | Simple::Number) => {
            word.parse::<i64>().ok().map(|whole| whole.to_string()).or_else(|| real(word)).ok_or("a number")
        }
        Base::Simple(Simple::Boolean) => {
            truth(word).filter(|&item| item != ".U.").map(Into::into).ok_or("true or false")
        }
        Base::Simple(Simple::Logical) => truth(word).map(Into::into).ok_or("true, false or unknown"),
        Base::Simple(Simple::Binary) => binary(word, extra_bits).ok_or("pairs of hexadecimal digits"),
        Base::Enumeration(_) if is_keyword(word) => Ok(format!(".{}.", word.to_ascii_uppercase())),
        Base::Enumeration(_) => Err("an item of its enumeration"),
        Base::Class(_) => Err("an instance"),
        Base::Select(_) | Base::Aggregate(_) | Base::Unknown => Err("an element that names its type"),
    }
}

/// Whether STEP can write it as the name of a class or an item.
pub(super) fn is_keyword(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Apostrophes and backslashes get their codes too, which leaves the reader of careless STEP nothing to guess.
pub(super) fn string(text: &str) -> String {
    let mut written = String::with_capacity(text.len() + 2);
    written.push('\'');
    for c in text.chars() {
        match c {
            '\'' | '\\' | ..' ' => _ = write!(written, "\\X\\{:02X}", u32::from(c)),
            _ => written.push(c),
        }
    }
    written.push('\'');
    written
}

fn real(word: &str) -> Option<String> {
    word.parse().ok().filter(|number: &f64| number.is_finite())?;
    let (mantissa, exponent) = word.split_at(word.find(['e', 'E']).unwrap_or(word.len()));
    let (sign, digits) = mantissa.split_at(usize::from(mantissa.starts_with(['+', '-'])));
    let (zero, point) = (if digits.starts_with('.') { "0" } else { "" }, if digits.contains('.') { "" } else { "." });
    let mut written = [sign, zero, digits, point, exponent].concat();
    written.make_ascii_uppercase();
    Some(written)
}

fn truth(word: &str) -> Option<&'static str> {
    let spellings = [("true", ".T."), ("1", ".T."), ("false", ".F."), ("0", ".F."), ("unknown", ".U.")];
    spellings.into_iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|(_, item)| item)
}

/// XML pads the last byte, and STEP the first digit.
fn binary(word: &str, extra_bits: Option<&str>) -> Option<String> {
    let digits: Vec<u32> = word.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let extra: usize = extra_bits.map_or(Some(0), |extra| extra.trim().parse().ok())?;
    let kept = digits.get(..digits.len().checked_sub(extra / 4)?).filter(|_| digits.len().is_multiple_of(2))?;
    let unused = extra % 4;
    let shifted = std::iter::once(&0).chain(kept).zip(kept).map(|(before, own)| (before << 4 | own) >> unused & 15);
    let written: String = shifted.filter_map(|digit| char::from_digit(digit, 16)).collect();
    (unused == 0 || !kept.is_empty()).then(|| format!("\"{unused}{}\"", written.to_ascii_uppercase()))
}
