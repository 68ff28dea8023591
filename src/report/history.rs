//! Differences, conflicts and the impact of a change, for people and as JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anstyle::Style;
use serde_json::Value;

use super::terminal::{BAD, DOUBTFUL, FAINT, GOOD, Plain, STRONG};
use crate::history::cross_links::Impact;
use crate::history::{Change, Conflict, Diff, Element, Resource};
use crate::text::words;

const INDENT: &str = "         ";

/// Lists at most `most` changes of an element.
pub(crate) fn write_diff(diff: &Diff, most: usize, out: &mut impl Write) -> io::Result<()> {
    let kinds = [(GOOD, "ADDED", &diff.added), (BAD, "REMOVED", &diff.removed), (DOUBTFUL, "CHANGED", &diff.changed)];
    for (style, word, elements) in kinds {
        elements.iter().try_for_each(|element| write_element(style, word, element, most, out))?;
    }
    let (listed, counted) = others(diff);
    listed.into_iter().try_for_each(|element| write_element(FAINT, "OTHER", element, most, out))?;
    counted.into_iter().try_for_each(|count| writeln!(out, "{FAINT}OTHER{FAINT:#}    {}", Plain(count)))?;
    let summary = if diff.is_empty() { "No changes".to_owned() } else { format!("\n{}", totals(diff)) };
    let folded = folded(diff).map(|folded| format!("; not shown: {folded}")).unwrap_or_default();
    writeln!(out, "{STRONG}{summary}{STRONG:#}{folded}")
}

pub(super) fn totals(diff: &Diff) -> String {
    format!("{} added, {} removed, {} changed", diff.added.len(), diff.removed.len(), diff.changed.len())
}

/// Of what belongs to no element: those with changes to list, and the counts of the rest in words.
pub(super) fn others(diff: &Diff) -> (Vec<&Element>, Vec<String>) {
    let (mut listed, mut counts) = (Vec::new(), BTreeMap::<_, usize>::new());
    for Resource { status, element } in &diff.resources {
        match element.changes.is_empty() {
            true => *counts.entry((status, &element.class)).or_default() += 1,
            false => listed.push(element),
        }
    }
    (listed, counts.into_iter().map(|((status, class), count)| format!("{count} {class} {status}")).collect())
}

/// The differences that are only counted, in words.
pub(super) fn folded(diff: &Diff) -> Option<String> {
    let folded = [
        (diff.folded.regenerated_ids, "regenerated id"),
        (diff.folded.owner_history, "owner history value"),
        (diff.folded.noise, "rounding difference"),
    ];
    let folded: Vec<_> =
        folded.iter().filter(|(count, _)| *count > 0).map(|&(count, noun)| words::count(count, noun)).collect();
    (!folded.is_empty()).then(|| words::list(folded, "and", 3))
}

fn write_element(style: Style, word: &str, element: &Element, most: usize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{style}{word:<7}{style:#}  {}", Plain(element_text(element)))?;
    write_changes(element, most, out)
}

/// Shapes come last, so that they do not crowd out the properties.
pub(super) fn in_reading_order(element: &Element) -> impl Iterator<Item = &Change> {
    let (shape, rest): (Vec<_>, Vec<_>) =
        element.changes.iter().partition(|change| change.path.starts_with("Representation"));
    rest.into_iter().chain(shape)
}

fn write_changes(element: &Element, most: usize, out: &mut impl Write) -> io::Result<()> {
    for change in in_reading_order(element).take(most) {
        writeln!(out, "{INDENT}{}", Plain(change_text(change)))?;
    }
    match (element.changes.len().saturating_sub(most), element.truncated) {
        (0, false) => Ok(()),
        (more, true) => writeln!(out, "{INDENT}{FAINT}and at least {} more{FAINT:#}", more + 1),
        (more, false) => writeln!(out, "{INDENT}{FAINT}and {more} more{FAINT:#}"),
    }
}

fn element_text(Element { class, name, global_id, storey, .. }: &Element) -> String {
    let part = |text: &Option<String>, before, after| {
        text.as_ref().map(|text| format!("{before}{text}{after}")).unwrap_or_default()
    };
    format!("{class}{}{}{}", part(name, " \"", "\""), part(storey, " on storey \"", "\""), part(global_id, " (", ")"))
}

pub(super) fn change_text(Change { path, old, new }: &Change) -> String {
    format!("{path}: {} → {}", value_text(old), value_text(new))
}

pub(super) fn value_text(value: &Value) -> String {
    match value {
        Value::Null => "none".into(),
        Value::Number(number) if number.is_f64() => {
            (number.as_f64().map_or(0.0, |x| if x.abs() < 1e6 { (x * 1e9).round() / 1e9 } else { x }) + 0.0).to_string()
        }
        Value::Array(members) => format!("({})", members.iter().map(value_text).collect::<Vec<_>>().join(", ")),
        other => other.to_string(),
    }
}

pub(crate) fn write_conflicts(conflicts: &[Conflict], out: &mut impl Write) -> io::Result<()> {
    for conflict in conflicts {
        let (style, word) = match (conflict.blocked, conflict.chosen) {
            (true, _) => (BAD, "BLOCKED"),
            (false, None) => (DOUBTFUL, "CHOOSE"),
            (false, Some(_)) => (GOOD, "CHOSEN"),
        };
        writeln!(out, "{style}{word:<7}{style:#}  {}", Plain(element_text(&conflict.element)))?;
        let [base, ours, theirs] = [&conflict.base, &conflict.ours, &conflict.theirs].map(value_text);
        let path = if conflict.path.is_empty() { String::new() } else { format!("{}: ", conflict.path) };
        let text = match conflict.blocked {
            true if let Some(note) = &conflict.note => format!("{path}{note}"),
            true => {
                format!("{path}{} in ours, {} in theirs; it is kept", ours.trim_matches('"'), theirs.trim_matches('"'))
            }
            false => {
                let note = conflict.note.as_ref().map(|note| format!("; {note}")).unwrap_or_default();
                format!("{path}base {base}, ours {ours}, theirs {theirs}{note} [{}]", conflict.id)
            }
        };
        writeln!(out, "{INDENT}{}", Plain(text))?;
    }
    Ok(())
}

pub(crate) fn write_impact(model: &str, impacts: &[Impact], most: usize, out: &mut impl Write) -> io::Result<()> {
    for Impact { foreign, linked, deleted } in impacts {
        let (style, word, fate) =
            if *deleted { (BAD, "ERROR", "was deleted") } else { (DOUBTFUL, "REVIEW", "changed") };
        writeln!(out, "{style}{word:<7}{style:#}  {}", Plain(element_text(foreign)))?;
        writeln!(out, "{INDENT}its partner {} {fate}", Plain(element_text(linked)))?;
        write_changes(linked, most, out)?;
    }
    let touched: rustc_hash::FxHashSet<_> = impacts.iter().map(|impact| impact.foreign.instance).collect();
    let gap = if impacts.is_empty() { "" } else { "\n" };
    writeln!(
        out,
        "{gap}{STRONG}The change touches {} of {}{STRONG:#}",
        words::count(touched.len(), "object"),
        Plain(model)
    )
}
