//! `schema compare` as text.

use std::io::{self, Write};

use super::{paragraph, table};
use crate::mapping::compare::{Comparison, Direction, EntityNames, Loss, LossCause, Pattern};
use crate::report::terminal::{Plain, STRONG};
use crate::text::words;

const PATTERNS: [(Pattern, &str); 5] = [
    (Pattern::Copy, "copy"),
    (Pattern::Splitting, "splitting"),
    (Pattern::Combining, "combining"),
    (Pattern::Multiple, "multiple"),
    (Pattern::Deletion, "deletion"),
];

/// Without `with_changes`, the changes that cost no rating are only counted.
pub(crate) fn write(comparison: &Comparison, with_changes: bool, out: &mut impl Write) -> io::Result<()> {
    let EntityNames { shared, removed, added } = comparison.entity_names;
    writeln!(out, "Entity names: {shared} shared, {removed} removed, {added} added")?;
    [&comparison.forward, &comparison.reverse].into_iter().try_for_each(|one| direction(one, with_changes, out))
}

/// Five digits, and never 1 for what is less.
pub(crate) fn score(rating: f64) -> String {
    format!("{:.5}", if rating < 1.0 { rating.min(0.99999) } else { rating })
}

fn direction(direction: &Direction, with_changes: bool, out: &mut impl Write) -> io::Result<()> {
    let Direction { source, target, quality, instances, rows, losses, changes } = direction;
    let quality = quality.map_or("unknown, since nothing has weight".into(), score);
    let weights = instances.map(|count| format!(", weighted by {}", words::count(count, "instance")));
    writeln!(out, "\n{STRONG}{source} to {target}: quality {quality}{STRONG:#}{}", weights.unwrap_or_default())?;
    let counts =
        PATTERNS.map(|(pattern, name)| format!("{name} {}", rows.iter().filter(|row| row.pattern == pattern).count()));
    write!(out, "{}", paragraph(counts))?;
    let mut section = |title: &str, count: usize, body: String| match count {
        0 => Ok(()),
        _ => write!(out, "\n{title} ({count})\n{body}"),
    };
    let moved = rows
        .iter()
        .filter(|row| row.weight > 0.0 && row.targets.iter().any(|to| !to.eq_ignore_ascii_case(&row.entity)));
    let moved: Vec<_> = moved.map(|row| [row.entity.clone(), format!("to {}", row.targets.join(" and "))]).collect();
    section("Mapped to other names", moved.len(), table(&moved, &[]))?;
    for (cause, title) in [(LossCause::Deleted, "Deleted"), (LossCause::Unknown, "In the model, but not in the schema")]
    {
        let names: Vec<_> = losses.iter().filter(|loss| loss.cause == cause).map(name).collect();
        section(title, names.len(), paragraph(&names))?;
    }
    let mut partial: Vec<_> =
        losses.iter().filter(|loss| !matches!(loss.cause, LossCause::Deleted | LossCause::Unknown)).collect();
    partial.sort_by(|a, b| a.rating.total_cmp(&b.rating));
    let partial: Vec<_> = partial.into_iter().map(|loss| [score(loss.rating), name(loss), lost(loss)]).collect();
    section("Partly lost", partial.len(), table(&partial, &[]))?;
    let listed = changes.iter().map(|change| format!("  {change}\n"));
    section(
        "Changed, but kept by name",
        changes.len(),
        if with_changes { listed.collect() } else { "  --changes lists them\n".into() },
    )
}

fn name(loss: &Loss) -> String {
    format!("{}{}", Plain(&loss.entity), loss.instances.map(|count| format!(" ({count})")).unwrap_or_default())
}

fn lost(loss: &Loss) -> String {
    let cause = match loss.cause {
        LossCause::Given => Some("rated by the mapping".to_owned()),
        LossCause::Parts => Some("through its parts".to_owned()),
        _ => None,
    };
    let attributes = (!loss.attributes.is_empty()).then(|| format!("loses {}", loss.attributes.join(", ")));
    cause.into_iter().chain(attributes).collect::<Vec<_>>().join("; ")
}
