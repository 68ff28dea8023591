//! Reads all of an instance's values by the grammar, which the lazy reader does not: it skips what it does not need.

use smallvec::SmallVec;

use super::token::{instance_name, keyword_end, quoted, skip_blank};
use super::value::number;
use super::{Encoded, File, InstanceId, Value, Values};
use crate::text::{MAX_NESTING, Span};

/// Why a list of values is not well-formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Flaw {
    Syntax,
    TooDeep,
    /// Infinity or "not a number", as some C library prints it.
    NotFinite,
    DecimalComma,
}

/// The values of an instance, any of which can be had without stepping over the others.
#[derive(Clone)]
pub(crate) struct Fields<'a> {
    bytes: &'a [u8],
    starts: SmallVec<[usize; 12]>,
}

impl<'a> Fields<'a> {
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub fn get(&self, position: usize) -> Option<Value<'a>> {
        self.starts.get(position).map(|&at| Values::one_at(self.bytes, at))
    }

    #[inline]
    pub fn is_list(&self, position: usize) -> bool {
        self.starts.get(position).is_some_and(|&at| self.bytes[at] == b'(')
    }

    /// Shows the ids of a value that is just a reference, or a list of them without blanks, as nearly all are.
    /// None as soon as it turns out to be anything else.
    #[inline]
    pub fn plain_references(&self, position: usize, mut visit: impl FnMut(u64)) -> Option<()> {
        let start = *self.starts.get(position)?;
        let is_list = self.bytes[start] == b'(';
        let mut at = start + usize::from(is_list);
        loop {
            let (id, end) = instance_name(self.bytes, at).filter(|_| self.bytes[at] == b'#')?;
            visit(id);
            match self.bytes[end] {
                b',' if is_list => at = end + 1,
                b',' | b')' => return Some(()),
                _ => return None,
            }
        }
    }
}

/// What a strict reading passes.
enum Passed<'a> {
    /// The start of one of the outermost values.
    Field(usize),
    Reference(u64),
    String(Encoded<'a>),
}

pub(super) fn is_well_formed(bytes: &[u8], open: usize) -> bool {
    read(bytes, open, |_| {}).is_ok()
}

impl File {
    #[inline]
    pub fn fields(&self, instance: InstanceId) -> Result<Fields<'_>, Flaw> {
        let mut starts = SmallVec::new();
        read(self.bytes(), self.offset(instance), |passed| {
            if let Passed::Field(at) = passed {
                starts.push(at);
            }
        })?;
        Ok(Fields { bytes: self.bytes(), starts })
    }

    /// The values of an instance that is not well-formed, as far as commas tell them apart, and the flaw of each.
    pub fn flawed_fields(&self, instance: InstanceId) -> (Fields<'_>, Vec<Option<Flaw>>) {
        let flaw = |span: Span| match &self.bytes()[span.range()] {
            [] => Some(Flaw::Syntax),
            value => read(&[b"(", value, b");"].concat(), 0, |_| {}).err(),
        };
        let (starts, flaws) = self.placed_values(instance).map(|(_, span)| (span.start, flaw(span))).unzip();
        (Fields { bytes: self.bytes(), starts }, flaws)
    }

    /// How many values an instance has. Its references and strings are shown on the way, at any depth.
    pub fn visit_values(
        &self,
        instance: InstanceId,
        mut reference: impl FnMut(u64),
        mut string: impl FnMut(Encoded<'_>),
    ) -> Result<usize, Flaw> {
        let mut count = 0;
        read(self.bytes(), self.offset(instance), |passed| match passed {
            Passed::Field(_) => count += 1,
            Passed::Reference(id) => reference(id),
            Passed::String(encoded) => string(encoded),
        })?;
        Ok(count)
    }
}

#[inline]
fn read<'a>(bytes: &'a [u8], open: usize, mut visit: impl FnMut(Passed<'a>)) -> Result<(), Flaw> {
    // A bit for each open parenthesis, the innermost last: whether it is a type's, which holds one value.
    let (mut at, mut depth, mut typed) = (open + 1, 1, 0_u64);
    // Whether a value must or may come next; after a comma it must.
    let (mut wants_value, mut may_close) = (true, true);
    loop {
        let byte = *bytes.get(at).ok_or(Flaw::Syntax)?;
        if wants_value {
            let end = match byte {
                b'$' | b'*' => Some(at + 1),
                b'#' => instance_name(bytes, at).inspect(|&(id, _)| visit(Passed::Reference(id))).map(|(_, end)| end),
                b'\'' => quoted(bytes, at).map(|string| {
                    visit(Passed::String(Encoded(&bytes[at + 1..string.close])));
                    string.close + 1
                }),
                b')' if may_close => {
                    wants_value = false;
                    continue;
                }
                ..=b' ' | b'/' if skip_blank(bytes, at) > at => {
                    at = skip_blank(bytes, at);
                    continue;
                }
                b'(' => Some(at + 1),
                _ => word_end(bytes, at),
            };
            if depth == 1 {
                visit(Passed::Field(at));
            }
            at = end.ok_or_else(|| flaw_of_token(&bytes[at..]))?;
            may_close = bytes[at - 1] == b'(';
            if may_close {
                (depth, typed) = (depth + 1, typed << 1 | u64::from(byte != b'('));
                if depth > MAX_NESTING {
                    return Err(Flaw::TooDeep);
                }
            } else if bytes.get(at) == Some(&b',') && typed & 1 == 0 {
                at += 1;
            } else {
                wants_value = false;
            }
            continue;
        }
        match byte {
            b',' if depth > 0 && typed & 1 == 0 => (at, wants_value, may_close) = (at + 1, true, false),
            b')' if depth > 0 => (at, depth, typed) = (at + 1, depth - 1, typed >> 1),
            b';' if depth == 0 => return Ok(()),
            _ => {
                at = Some(skip_blank(bytes, at)).filter(|&next| next > at).ok_or_else(|| flaw_after_value(bytes, at))?
            }
        }
    }
}

/// The end of a number, an enumeration item or a binary, or of a type's name and its parenthesis.
fn word_end(bytes: &[u8], at: usize) -> Option<usize> {
    let closed_by = |sign: u8| Some(keyword_end(bytes, at + 1)).filter(|&end| bytes.get(end) == Some(&sign));
    match bytes[at] {
        b'"' => Some(closed_by(b'"')? + 1),
        b'.' if !bytes.get(at + 1)?.is_ascii_digit() => Some(closed_by(b'.')? + 1),
        b'0'..=b'9' | b'+' | b'-' | b'.' => decimal_end(bytes, at).or_else(|| Some(number(bytes, at)?.1)),
        _ => {
            let open = skip_blank(bytes, keyword_end(bytes, at));
            (open > at && bytes.get(open) == Some(&b'(')).then_some(open + 1)
        }
    }
}

/// The end of a number without an exponent that is too short to overflow, as nearly all are. This spares converting it.
#[inline]
fn decimal_end(bytes: &[u8], at: usize) -> Option<usize> {
    let digits_end = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let start = at + usize::from(bytes[at] == b'-');
    let whole = digits_end(start);
    let end = if bytes.get(whole) == Some(&b'.') { digits_end(whole + 1) } else { whole };
    ((1..100).contains(&(whole - start)) && matches!(bytes.get(end), Some(b',' | b')'))).then_some(end)
}

/// For a text that starts with no value.
#[cold]
fn flaw_of_token(text: &[u8]) -> Flaw {
    let token = text.split(|byte| b",();".contains(byte)).next().unwrap_or_default();
    let token = String::from_utf8_lossy(token).trim().to_ascii_lowercase();
    let word = token.trim_start_matches(['+', '-']).trim_start_matches("1.#");
    let is_named = ["nan", "qnan", "snan", "inf", "ind", "∞"].iter().any(|name| word.starts_with(name));
    if is_named || token.parse().is_ok_and(f64::is_infinite) { Flaw::NotFinite } else { Flaw::Syntax }
}

#[cold]
fn flaw_after_value(bytes: &[u8], at: usize) -> Flaw {
    match bytes[at - 1..] {
        [b'0'..=b'9', b',', b'0'..=b'9' | b')' | b'E', ..] => Flaw::DecimalComma,
        _ => Flaw::Syntax,
    }
}

/// Whether the values between `open` and `end` nest past the limit. Counting parentheses in bulk rules out nearly all.
#[inline]
pub(super) fn is_too_deep(bytes: &[u8], open: usize, end: usize) -> bool {
    let mut depth = 0_usize;
    let may_exceed = |block: &[u8]| {
        let count = |sign: u8| usize::from(block.iter().map(|&byte| u8::from(byte == sign)).sum::<u8>());
        let deepest = depth + count(b'(');
        depth = deepest.saturating_sub(count(b')'));
        deepest > MAX_NESTING
    };
    end - open > MAX_NESTING
        && bytes[open..end].chunks(128).any(may_exceed)
        && read(bytes, open, |_| {}) == Err(Flaw::TooDeep)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(values: &str) -> Result<usize, Flaw> {
        let mut count = 0;
        read(values.as_bytes(), 0, |passed| count += usize::from(matches!(passed, Passed::Field(_)))).map(|()| count)
    }

    #[test]
    fn well_formed_values_are_counted() {
        assert_eq!(count("();"), Ok(0));
        assert_eq!(count("( $, * ,'a,''b' /* , */,(1,(-2.E3)),(),A(.T.),\"0F\",#1) ;"), Ok(8));
    }

    #[test]
    fn numbers_that_are_none_are_named() {
        let spellings = "-1.#IND 1.#INF 1.#QNAN0 nan NaN. -nan(ind) nan(snan) inf +inf -Infinity ∞ 1.E999";
        for number in spellings.split(' ') {
            assert_eq!(count(&format!("(A({number}));")), Err(Flaw::NotFinite), "{number}");
        }
        assert_eq!(count("((A(1),A(0,95)));"), Err(Flaw::DecimalComma));
        assert_eq!(count("(A((0,95)),A('a','b'));"), Err(Flaw::Syntax));
    }

    #[test]
    fn slips_that_the_lazy_reader_would_skip_are_found() {
        for values in
            ["(#1 #2);", "(1,,2);", "(1,);", "((1);", "(1));", "(.T);", "(A);", "(1.2.3);", "(1)(2);", "(1 2);"]
        {
            assert_eq!(count(values), Err(Flaw::Syntax), "{values}");
        }
    }
}
