//! `schema combinations` as text.

use std::io::{self, Write};

use super::table;
use crate::mapping::combinations::{Combinations, Counts};
use crate::report::terminal::{Plain, STRONG};
use crate::text::words;

pub(crate) fn write(result: &Combinations, out: &mut impl Write) -> io::Result<()> {
    let Combinations { schema, entity, active, counts, rules, structures, limit } = result;
    writeln!(out, "{STRONG}{entity}{STRONG:#} in {schema}, with {}\n", words::count(*active, "active entity"))?;
    let row = |Counts { free, restricted }: &Counts, step: String| [shown(free), shown(restricted), step];
    let mut rows = vec![["Free", "Restricted", ""].map(String::from)];
    rows.push(row(counts, if rules.is_empty() { "" } else { "before any rule" }.into()));
    rows.extend(rules.iter().map(|rule| row(&rule.counts, format!("{}: {}", rule.tier, Plain(&rule.name)))));
    write!(out, "{}", table(&rows, &[0, 1]))?;
    if !structures.is_empty() {
        writeln!(out, "\n{STRONG}The first {}{STRONG:#}", words::count(structures.len(), "restricted structure"))?;
        structures.iter().try_for_each(|structure| writeln!(out, "  {structure}"))?;
    }
    limit.iter().try_for_each(|limit| writeln!(out, "\nNot complete: {limit}"))
}

/// A very long number is cut to its first digits.
fn shown(count: &Option<String>) -> String {
    match count {
        Some(digits) if digits.len() > 24 => format!("{}.{}e{}", &digits[..1], &digits[1..5], digits.len() - 1),
        Some(digits) => digits.clone(),
        None => "past the limit".into(),
    }
}
