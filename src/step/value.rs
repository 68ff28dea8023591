//! Attribute values, parsed one at a time and without allocation.

use std::borrow::Cow;

use super::string::Encoded;
use super::token::{comment_end, instance_name, keyword_end, quoted, skip_blank};
use crate::text::Span;

#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    /// `$`
    Null,
    /// `*`
    Derived,
    Integer(i64),
    Real(f64),
    String(Encoded<'a>),
    /// Without its dots. Booleans and logicals are `T`, `F` and `U`.
    Enumeration(&'a str),
    /// The hexadecimal digits.
    Binary(&'a str),
    Reference(u64),
    List(Values<'a>),
    /// A value with its type's name, as selects hold them: `IFCLABEL('a')`.
    Typed(&'a str, Values<'a>),
    /// Text that is no value.
    Malformed,
}

impl<'a> Value<'a> {
    /// The text of a string.
    pub fn text(&self) -> Option<Cow<'a, str>> {
        match self {
            Self::String(encoded) => Some(encoded.decode()),
            _ => None,
        }
    }

    pub fn enumeration(&self) -> Option<&'a str> {
        match self {
            Self::Enumeration(item) => Some(item),
            _ => None,
        }
    }

    /// The item of an enumeration, in upper case.
    pub fn item(&self) -> Option<Cow<'a, str>> {
        let item = self.enumeration()?;
        Some(if item.bytes().any(|byte| byte.is_ascii_lowercase()) {
            item.to_ascii_uppercase().into()
        } else {
            item.into()
        })
    }

    /// A number, with or without the name of its type.
    pub fn number(&self) -> Option<f64> {
        let untyped = match self.clone() {
            Self::Typed(_, mut inner) => inner.next().filter(|_| inner.next().is_none())?,
            plain => plain,
        };
        match untyped {
            Self::Integer(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }

    /// Visits the references in this value, at any depth.
    pub fn for_each_reference(self, mut visit: impl FnMut(u64)) {
        match self {
            Self::Reference(id) => visit(id),
            Self::List(values) | Self::Typed(_, values) => values.for_each_reference(visit),
            _ => {}
        }
    }
}

/// The values between a pair of parentheses. Nested ones are skipped by counting, so depth costs no stack.
#[derive(Clone)]
pub(crate) struct Values<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Whether `at` is in or just after a value that has been given out.
    in_value: bool,
}

impl<'a> Values<'a> {
    /// The values after the parenthesis at `open`.
    pub(super) fn new(bytes: &'a [u8], open: usize) -> Self {
        Self { bytes, at: open + 1, in_value: false }
    }

    /// The value that starts at an offset.
    #[inline]
    pub(super) fn one_at(bytes: &'a [u8], at: usize) -> Value<'a> {
        Self { bytes, at, in_value: false }.parse().map_or(Value::Malformed, |(value, _)| value)
    }

    /// The values of a text that starts with their parenthesis.
    pub fn of_list(bytes: &'a [u8]) -> Self {
        Self::new(bytes, 0)
    }

    /// Whether they follow the grammar. None of them must have been taken.
    pub fn is_well_formed(&self) -> bool {
        super::strict::is_well_formed(self.bytes, self.at - 1)
    }

    /// Moves to the start of the next value, if there is one.
    #[inline]
    fn advance(&mut self) -> Option<()> {
        if self.in_value {
            self.at = self.walk(|_| {}, true);
            if self.bytes.get(self.at) != Some(&b',') {
                return None;
            }
            self.at += 1;
        }
        self.in_value = true;
        self.at = skip_blank(self.bytes, self.at);
        (!matches!(self.bytes.get(self.at)?, b')' | b';')).then_some(())
    }

    /// The next value and the place where it is written.
    pub(super) fn next_placed(&mut self) -> Option<(Value<'a>, Span)> {
        self.advance()?;
        let length = self.bytes[self.at..self.walk(|_| {}, true)].trim_ascii_end().len();
        Some((self.parse().map_or(Value::Malformed, |(value, _)| value), Span::new(self.at, self.at + length)))
    }

    /// The offset of the closing parenthesis.
    pub(super) fn end(&self) -> usize {
        self.walk(|_| {}, false)
    }

    /// Visits the offset of each `#` outside strings and comments.
    pub(super) fn for_each_hash(&self, visit: impl FnMut(usize)) {
        self.walk(visit, false);
    }

    pub fn for_each_reference(self, mut visit: impl FnMut(u64)) {
        self.walk(|at| instance_name(self.bytes, at).into_iter().for_each(|(id, _)| visit(id)), false);
    }

    /// The offset of the closing parenthesis, or of the next comma at this level. Shows `visit` each `#` on the way.
    #[inline]
    fn walk(&self, mut visit: impl FnMut(usize), stop_at_comma: bool) -> usize {
        let (bytes, mut at, mut depth) = (self.bytes, self.at, 0_usize);
        while let Some(byte) = bytes.get(at) {
            match byte {
                b',' if depth == 0 && stop_at_comma => break,
                b')' if depth == 0 => break,
                b';' => break,
                b'(' => depth += 1,
                b')' => depth -= 1,
                b'#' => visit(at),
                b'\'' => at = quoted(bytes, at).map_or(bytes.len() - 1, |string| string.close),
                b'/' if bytes.get(at + 1) == Some(&b'*') => at = comment_end(bytes, at) - 1,
                _ => {}
            }
            at += 1;
        }
        at
    }

    /// The value at `at`, and an offset from which `walk` finds its end.
    #[inline]
    fn parse(&self) -> Option<(Value<'a>, usize)> {
        let (bytes, start) = (self.bytes, self.at);
        let word = |start| {
            let end = keyword_end(bytes, start);
            Some((str::from_utf8(&bytes[start..end]).ok()?, end))
        };
        Some(match bytes[start] {
            b'$' => (Value::Null, start + 1),
            b'*' => (Value::Derived, start + 1),
            b'#' => instance_name(bytes, start).map(|(id, end)| (Value::Reference(id), end))?,
            b'\'' => {
                let close = quoted(bytes, start)?.close;
                (Value::String(Encoded(&bytes[start + 1..close])), close + 1)
            }
            b'(' => (Value::List(Self::new(bytes, start)), start),
            b'"' => word(start + 1).map(|(digits, end)| (Value::Binary(digits), end))?,
            b'.' if !bytes.get(start + 1)?.is_ascii_digit() => {
                word(start + 1).map(|(item, end)| (Value::Enumeration(item), end))?
            }
            b'0'..=b'9' | b'+' | b'-' | b'.' => number(bytes, start)?,
            _ => {
                let (name, end) = word(start)?;
                let open = skip_blank(bytes, end);
                (bytes.get(open) == Some(&b'(')).then(|| (Value::Typed(name, Self::new(bytes, open)), open))?
            }
        })
    }
}

/// A digit for each bit of a binary, whose first hexadecimal digit says how many of the next one's are unused.
pub(crate) fn bits(digits: &str) -> Option<String> {
    let mut nibbles = digits.chars().map(|digit| digit.to_digit(16));
    let unused = nibbles.next()?? as usize;
    nibbles.map(|nibble| Some(format!("{:04b}", nibble?))).collect::<Option<String>>()?.get(unused..).map(String::from)
}

pub(super) fn number(bytes: &[u8], start: usize) -> Option<(Value<'static>, usize)> {
    let length = bytes[start..].iter().position(|byte| matches!(byte, 0..=b' ' | b',' | b')' | b';' | b'/'))?;
    let text = str::from_utf8(&bytes[start..start + length]).ok()?;
    let real = || text.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::Real);
    Some((text.parse().map(Value::Integer).ok().or_else(real)?, start + length))
}

impl<'a> Iterator for Values<'a> {
    type Item = Value<'a>;

    #[inline]
    fn next(&mut self) -> Option<Value<'a>> {
        self.advance()?;
        let (value, end) = self.parse().unwrap_or((Value::Malformed, self.at));
        self.at = end;
        Some(value)
    }

    /// Skips without parsing.
    fn nth(&mut self, position: usize) -> Option<Value<'a>> {
        for _ in 0..position {
            self.advance()?;
        }
        self.next()
    }
}

/// Compares what is left of two lists as text.
impl PartialEq for Values<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes[self.at..self.walk(|_| {}, false)] == other.bytes[other.at..other.walk(|_| {}, false)]
    }
}

impl std::fmt::Debug for Values<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
