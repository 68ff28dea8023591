//! Strings and binaries: parts, LIKE, VALUE and FORMAT.

use std::sync::Arc;

use super::{Machine, Run, fault};
use crate::evaluation::operand::{Operand, Payload};

/// The widest field that FORMAT fills.
const WIDEST: usize = 1_000;

impl Machine<'_> {
    pub(super) fn concatenate(&mut self, start: &str, end: &str) -> Run<Arc<str>> {
        self.spend((start.len() + end.len()) / 8)?;
        Ok([start, end].concat().into())
    }

    /// The places count from 1.
    pub(super) fn substring(&mut self, value: &Operand, from: Option<i64>, to: Option<i64>) -> Run {
        let (text, wrap): (_, fn(_) -> _) = match &value.payload {
            Payload::Text(text) => (text, Payload::Text),
            Payload::Bits(bits) => (bits, Payload::Bits),
            Payload::Missing => return Ok(Operand::default()),
            Payload::Aggregate(_) if from.is_none() => return Ok(Operand::default()),
            _ => return fault("a value that has no parts is indexed"),
        };
        self.spend(text.len() / 8)?;
        let part = || {
            let (skipped, last) = (usize::try_from(from?).ok()?.checked_sub(1)?, usize::try_from(to?).ok()?);
            let length = last.checked_sub(skipped).filter(|&length| length > 0 && last <= text.chars().count())?;
            Some(wrap(String::from_iter(text.chars().skip(skipped).take(length)).into()).into())
        };
        Ok(part().unwrap_or_default())
    }

    /// Follows all places in the text that the pattern so far can end at.
    pub(super) fn is_like(&mut self, text: &str, pattern: &str) -> Run<bool> {
        let (text, mut signs) = (Vec::from_iter(text.chars()), pattern.chars());
        let mut ends = Vec::from_iter((0..=text.len()).map(|at| at == 0));
        while let Some(sign) = signs.next() {
            self.spend(text.len() / 4 + 1)?;
            let mut next = vec![false; ends.len()];
            let mut is_open = false;
            if matches!(sign, '*' | '&' | '$') {
                for (at, reached) in next.iter_mut().enumerate() {
                    let ends_word = text.get(at).is_none_or(|&c| c == ' ');
                    is_open |= ends[at];
                    *reached = is_open && (sign == '*' || at == text.len() || (sign == '$' && ends_word));
                    is_open &= !(sign == '$' && ends_word);
                }
            } else {
                let (is_negated, sign) = if sign == '!' { (true, signs.next().unwrap_or('!')) } else { (false, sign) };
                let escaped = (sign == '\\').then(|| signs.next().unwrap_or('\\'));
                let fits = |c: char| match sign {
                    '@' => c.is_alphabetic(),
                    '^' => c.is_uppercase(),
                    '#' => c.is_ascii_digit(),
                    '?' => true,
                    _ => c == escaped.unwrap_or(sign),
                };
                text.iter().enumerate().for_each(|(at, &c)| next[at + 1] = ends[at] && fits(c) != is_negated);
            }
            ends = next;
        }
        Ok(ends[text.len()])
    }
}

pub(super) fn value(text: &str) -> Operand {
    let real = || text.trim().parse().ok().filter(|number: &f64| number.is_finite()).map(Payload::Real);
    text.trim().parse().map(Payload::Integer).ok().or_else(real).unwrap_or_default().into()
}

/// The format is symbolic, such as `+7.2F`, a picture, such as `#,###.##`, or empty.
pub(super) fn format(number: &Operand, format: &str) -> Option<String> {
    let standard = if matches!(number.payload, Payload::Integer(_)) { "7I" } else { "10E" };
    let (number, format) = (number.number()?, if format.is_empty() { standard } else { format });
    if format.contains('#') { picture(number, format) } else { symbolic(number, format) }
}

fn symbolic(number: f64, format: &str) -> Option<String> {
    let size = format.strip_suffix(['I', 'F', 'E'])?.trim_start_matches(['+', '-']);
    let (width, decimals) = size.split_once('.').map_or((size, None), |(width, decimals)| (width, Some(decimals)));
    let bounded = |text: &str| text.parse().ok().filter(|&size: &usize| size <= WIDEST);
    let (room, decimals) = (bounded(width)?, decimals.map_or(Some(None), |text| bounded(text).map(Some))?);
    let digits = match format.chars().last()? {
        'I' => format!("{:.0}", number.abs().round()),
        'F' => format!("{:.*}", decimals.unwrap_or(2), number.abs()),
        _ => {
            let written = format!("{:.*E}", decimals.unwrap_or(room.saturating_sub(7)), number.abs());
            let (mantissa, exponent) = written.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
    };
    let sign = if number < 0.0 {
        "-"
    } else if format.starts_with('+') {
        "+"
    } else {
        " "
    };
    Some(match width.starts_with('0') {
        true => format!("{sign}{digits:0>0$}", room.saturating_sub(1)),
        false => format!("{:>room$}", format!("{sign}{digits}")),
    })
}

fn picture(number: f64, format: &str) -> Option<String> {
    // The last separator parts the decimals, unless it is a comma and there is no point.
    let point = format.rfind(['.', ',']).filter(|_| format.contains('.') && format.len() <= WIDEST);
    let (whole, fraction) = format.split_at(point.unwrap_or(format.len()));
    let written = format!("{:.*}", fraction.matches('#').count(), number.abs());
    let (integral, decimals) = written.split_once('.').unwrap_or((&written, ""));
    let mark = |c: char| match c {
        '(' | ')' | '-' if number >= 0.0 => ' ',
        '+' if number < 0.0 => '-',
        other => other,
    };
    let mut digits = integral.chars().rev().peekable();
    let fill = |c: char| match c {
        '#' => digits.next().unwrap_or(' '),
        '.' | ',' if digits.peek().is_none() => ' ',
        other => mark(other),
    };
    let left: Vec<char> = whole.chars().rev().map(fill).collect();
    let mut decimals = decimals.chars();
    let right = fraction.chars().map(|c| if c == '#' { decimals.next().unwrap_or('0') } else { mark(c) });
    let sign = (number < 0.0 && !format.contains(['(', '-', '+'])).then_some('-');
    Some(sign.into_iter().chain(digits.rev()).chain(left.into_iter().rev()).chain(right).collect())
}
