//! How large a query is to the SPARQL engine. Its parser reads the arguments of some functions and of `!` twice, and its
//! planner copies what stands before `IN` for each item, so nesting these is exponential.

/// Those with optional arguments: the parser tries the longer form first.
const READ_TWICE: [&str; 4] = ["REPLACE", "SUBSTR", "REGEX", "GROUP_CONCAT"];

/// The inside of a bracket, or the whole query. Sizes are in bytes.
#[derive(Default)]
struct Level {
    size: usize,
    /// Of the operand that is being read.
    operand: usize,
    is_negated: bool,
    is_in_parentheses: bool,
    /// The logarithm of how often it is read.
    doublings: u32,
    /// In the list of an `IN`, the size of what stands before that.
    copied: usize,
}

impl Level {
    fn grow(&mut self, size: usize) {
        (self.size, self.operand) = (self.size.saturating_add(size), self.operand.saturating_add(size));
    }

    fn inner(&mut self, bracket: &str, previous: &str) -> Self {
        let is_in_parentheses = bracket == "(";
        // Directly after `FILTER` or `GROUP BY`, a function with an IRI is tried as an aggregate too.
        let may_aggregate = is_in_parentheses && !self.is_in_parentheses && previous.contains(':');
        let is_read_twice = may_aggregate || READ_TWICE.iter().any(|name| previous.eq_ignore_ascii_case(name));
        let doublings = u32::from(is_read_twice) + u32::from(std::mem::take(&mut self.is_negated));
        Self {
            doublings,
            is_in_parentheses,
            copied: if previous.eq_ignore_ascii_case("IN") { self.operand } else { 0 },
            ..Self::default()
        }
    }

    fn close(self, mut outer: Self) -> Self {
        outer.grow(self.size.saturating_mul(1 << self.doublings));
        outer
    }
}

pub(super) fn size<'a>(tokens: impl Iterator<Item = &'a str>) -> usize {
    let (mut level, mut outer, mut previous) = (Level::default(), Vec::new(), "");
    for token in tokens {
        level.grow(token.len());
        match token {
            "(" | "{" | "[" => {
                let inner = level.inner(token, previous);
                outer.push(std::mem::replace(&mut level, inner));
            }
            ")" | "}" | "]" => level = outer.pop().into_iter().fold(level, Level::close),
            "!" => level.is_negated = true,
            "," | "||" | "&&" => {
                level.grow(level.copied);
                (level.operand, level.is_negated) = (0, false);
            }
            _ => {}
        }
        previous = token;
    }
    // A bracket that is never closed costs as much.
    outer.into_iter().rev().fold(level, Level::close).size
}
