//! Decoded attribute values that can be compared, moved between models and written again.

use std::fmt::Write;

use super::graph::Node;
use crate::step::{Value, Values};

/// Numbers that are closer than this differ only by noise.
pub(super) const NOISE: f64 = 1e-9;
/// How deep lists may be nested in one value.
pub(super) const DEEPEST: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Term {
    Null,
    /// `*`, an enumeration item or a binary, as STEP writes it.
    Word(String),
    Integer(i64),
    /// The bits of the number.
    Real(u64),
    Text(String),
    Reference(Node),
    List(Vec<Term>),
    Typed(String, Vec<Term>),
}

impl Term {
    /// None for text that is no value.
    pub fn read(value: Value<'_>, reference: &impl Fn(u64) -> Option<Self>, depth: usize) -> Option<Self> {
        let all = |values: Values<'_>| -> Option<Vec<Self>> {
            values.map(|value| Self::read(value, reference, depth.checked_sub(1)?)).collect()
        };
        Some(match value {
            Value::Null => Self::Null,
            Value::Derived => Self::Word("*".into()),
            Value::Integer(number) => Self::Integer(number),
            Value::Real(number) if number.is_finite() => Self::Real((number + 0.0).to_bits()),
            Value::String(text) => Self::Text(text.decode().into_owned()),
            Value::Enumeration(item) => Self::Word(format!(".{}.", item.to_ascii_uppercase())),
            Value::Binary(digits) => Self::Word(format!("\"{}\"", digits.to_ascii_uppercase())),
            Value::Reference(id) => reference(id)?,
            Value::List(values) => Self::List(all(values)?),
            Value::Typed(name, values) => Self::Typed(name.to_ascii_uppercase(), all(values)?),
            Value::Real(_) | Value::Malformed => return None,
        })
    }

    /// Reads one value in STEP syntax.
    pub fn parse(text: &str, reference: &impl Fn(u64) -> Option<Self>) -> Option<Self> {
        let list = format!("({text});");
        let mut values = Values::of_list(list.as_bytes());
        Self::read(values.next()?, reference, DEEPEST).filter(|_| values.next().is_none())
    }

    pub fn map_links(self, map: &mut impl FnMut(Node) -> Node) -> Self {
        let mut all = |terms: Vec<Self>| terms.into_iter().map(|term| term.map_links(map)).collect();
        match self {
            Self::List(terms) => Self::List(all(terms)),
            Self::Typed(name, terms) => Self::Typed(name, all(terms)),
            Self::Reference(node) => Self::Reference(map(node)),
            plain => plain,
        }
    }

    pub fn reference(&self) -> Option<Node> {
        if let Self::Reference(node) = *self { Some(node) } else { None }
    }

    pub fn references(&self) -> Vec<Node> {
        match self {
            Self::Reference(node) => vec![*node],
            _ => self.members().iter().flat_map(Self::references).collect(),
        }
    }

    /// What is between its parentheses.
    pub fn members(&self) -> &[Self] {
        match self {
            Self::List(terms) | Self::Typed(_, terms) => terms,
            _ => &[],
        }
    }

    /// The form in which equal sets are equal terms.
    pub fn sorted_if(mut self, is_set: bool) -> Self {
        if let (Self::List(members), true) = (&mut self, is_set) {
            members.sort();
        }
        self
    }

    /// A reference to a missing instance is read as `$`, which a list of references may not hold.
    pub fn without_gaps(self) -> Self {
        let all = |terms: Vec<Self>| terms.into_iter().map(Self::without_gaps).collect();
        match self {
            Self::List(mut terms) if terms.iter().any(|term| term.reference().is_some()) => {
                terms.retain(|term| *term != Self::Null);
                Self::List(terms)
            }
            Self::List(terms) => Self::List(all(terms)),
            Self::Typed(name, terms) => Self::Typed(name, all(terms)),
            plain => plain,
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Whether the two differ by noise at most.
    pub fn is_near(&self, other: &Self) -> bool {
        let all = |a: &[Self], b: &[Self]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_near(b));
        match (self, other) {
            (Self::List(a), Self::List(b)) => all(a, b),
            (Self::Typed(x, a), Self::Typed(y, b)) => x == y && all(a, b),
            (Self::Real(_), _) | (_, Self::Real(_)) => {
                self.number().zip(other.number()).is_some_and(|(a, b)| (a - b).abs() < NOISE)
            }
            _ => self == other,
        }
    }

    /// In STEP syntax, and in ASCII.
    pub fn to_step(&self, id: &impl Fn(Node) -> u64) -> String {
        let all = |terms: &[Self]| terms.iter().map(|term| term.to_step(id)).collect::<Vec<_>>().join(",");
        match self {
            Self::Null => "$".into(),
            Self::Word(word) => word.clone(),
            Self::Integer(number) => number.to_string(),
            Self::Real(bits) => real(f64::from_bits(*bits)),
            Self::Text(text) => string(text),
            Self::Reference(node) => format!("#{}", id(*node)),
            Self::List(terms) => format!("({})", all(terms)),
            Self::Typed(name, terms) => format!("{name}({})", all(terms)),
        }
    }
}

/// The members of `from` that `others` does not have, counting repeats. Both are sorted.
pub(super) fn minus(from: &[Term], others: &[Term]) -> Vec<Term> {
    let mut others = others.iter().peekable();
    let is_left = |member: &&Term| {
        while others.next_if(|other| other < member).is_some() {}
        others.next_if(|other| other == member).is_none()
    };
    from.iter().filter(is_left).cloned().collect()
}

fn real(number: f64) -> String {
    let text = format!("{number:?}").to_ascii_uppercase();
    if text.contains('.') {
        text.strip_suffix(".0").map_or(text.clone(), |whole| format!("{whole}."))
    } else {
        text.replace('E', ".E")
    }
}

fn string(text: &str) -> String {
    let mut out = String::from("'");
    for c in text.chars() {
        let _ = match c {
            '\'' | '\\' => write!(out, "{c}{c}"),
            ' '..='~' => write!(out, "{c}"),
            '\0'..='\u{ffff}' => write!(out, "\\X2\\{:04X}\\X0\\", u32::from(c)),
            _ => write!(out, "\\X4\\{:08X}\\X0\\", u32::from(c)),
        };
    }
    out + "'"
}
