//! Reads all of an instance's values by the grammar, which the lazy reader does not: it skips what it does not need.

use super::token::{instance_name, keyword_end, quoted, skip_blank};
use super::value::number;
use super::{File, InstanceId};
use crate::text::MAX_NESTING;

/// Why a list of values is not well-formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Syntax,
    TooDeep,
}

impl File {
    /// How many values an instance has. Each id that they refer to is shown to `visit`.
    pub fn count_values(&self, instance: InstanceId, visit: impl FnMut(u64)) -> Result<usize, Flaw> {
        count_values(self.bytes(), self.offset(instance), visit)
    }
}

fn count_values(bytes: &[u8], open: usize, mut visit: impl FnMut(u64)) -> Result<usize, Flaw> {
    let (mut at, mut depth, mut count) = (open, 0, 0);
    // The sign before: `(`, `,`, or `)` for the end of any value.
    let mut last = b',';
    loop {
        let byte = *bytes.get(at).ok_or(Flaw::Syntax)?;
        let (sign, end) = match (byte, last) {
            (b';', b')') if depth == 0 => return Ok(count),
            (b',', b')') if depth > 0 => (b',', at + 1),
            (b')', b'(' | b')') if depth > 0 => (b')', at + 1),
            (b',' | b')' | b';', _) | (_, b')') => return Err(Flaw::Syntax),
            _ => {
                count += usize::from(depth == 1);
                value_start(bytes, at, &mut visit).ok_or(Flaw::Syntax)?
            }
        };
        depth = depth + usize::from(sign == b'(') - usize::from(byte == b')');
        if depth > MAX_NESTING {
            return Err(Flaw::TooDeep);
        }
        (at, last) = (skip_blank(bytes, end), sign);
    }
}

/// Reads a simple value, giving `)`, or up to the parenthesis of a list or typed value, giving `(`. Also gives the end.
fn value_start(bytes: &[u8], at: usize, visit: &mut impl FnMut(u64)) -> Option<(u8, usize)> {
    let closed_by = |sign: u8| Some(keyword_end(bytes, at + 1)).filter(|&end| bytes.get(end) == Some(&sign));
    let end = match bytes[at] {
        b'(' => return Some((b'(', at + 1)),
        b'$' | b'*' => at + 1,
        b'#' => instance_name(bytes, at).inspect(|&(id, _)| visit(id))?.1,
        b'\'' => quoted(bytes, at)?.close + 1,
        b'"' => closed_by(b'"')? + 1,
        b'.' if !bytes.get(at + 1)?.is_ascii_digit() => closed_by(b'.')? + 1,
        b'0'..=b'9' | b'+' | b'-' | b'.' => number(bytes, at)?.1,
        _ => {
            let open = skip_blank(bytes, keyword_end(bytes, at));
            return (open > at && bytes.get(open) == Some(&b'(')).then_some((b'(', open + 1));
        }
    };
    Some((b')', end))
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
        && count_values(bytes, open, |_| {}) == Err(Flaw::TooDeep)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(values: &str) -> Result<usize, Flaw> {
        count_values(values.as_bytes(), 0, |_| {})
    }

    #[test]
    fn well_formed_values_are_counted() {
        assert_eq!(count("();"), Ok(0));
        assert_eq!(count("( $, * ,'a,''b' /* , */,(1,(-2.E3)),(),A(.T.),\"0F\",#1) ;"), Ok(8));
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
