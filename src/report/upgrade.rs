//! What `upgrade` did to a file, as data and as text.

use std::io::{self, Write};

use serde::Serialize;

use super::terminal::{BAD, DOUBTFUL, GOOD, Plain};
use crate::ids::{Fate, Port, Ported};
use crate::text::LineIndex;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct UpgradeReport {
    pub path: String,
    pub output: Option<String>,
    pub was_older: bool,
    /// Where IDS 1.0 could not keep the meaning. Their lines are those of the original.
    pub losses: Vec<Note>,
    /// The IFC version that it was ported to.
    pub ifc: Option<&'static str>,
    pub specifications: Vec<PortedSpecification>,
}

/// Lines are those of the new file.
#[derive(Debug, Serialize)]
pub(crate) struct PortedSpecification {
    name: String,
    line: usize,
    /// How many IFC names it uses, and how many of them survive.
    names: usize,
    surviving: usize,
    share: f64,
    renamed: Vec<Note>,
    /// What survives, but selects less. It is no open point.
    narrowed: Vec<Note>,
    lost: Vec<Note>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Note {
    pub line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub message: String,
}

impl PortedSpecification {
    pub fn all(port: &Port) -> Vec<Self> {
        let lines = LineIndex::new(port.text.as_str().into());
        port.specifications.iter().map(|ported| Self::of(ported, &lines)).collect()
    }

    fn of(Ported { name, offset, items }: &Ported, lines: &LineIndex) -> Self {
        let notes = |fate| {
            let chosen = items.iter().filter(|item| item.fate == fate);
            chosen
                .map(|item| Note {
                    line: lines.line_of(item.offset) + 1,
                    name: Some(item.name.clone()),
                    message: item.message.clone(),
                })
                .collect()
        };
        let counted = items.iter().filter(|item| item.is_counted);
        let (names, surviving) = (counted.clone().count(), counted.filter(|item| item.fate != Fate::Lost).count());
        Self {
            name: name.clone(),
            line: lines.line_of(*offset) + 1,
            names,
            surviving,
            share: if names == 0 { 1.0 } else { surviving as f64 / names as f64 },
            renamed: notes(Fate::Renamed),
            narrowed: notes(Fate::Narrowed),
            lost: notes(Fate::Lost),
        }
    }
}

impl UpgradeReport {
    /// All that the author must look at.
    pub fn open_points(&self) -> impl Iterator<Item = &Note> {
        self.losses.iter().chain(self.specifications.iter().flat_map(|ported| &ported.lost))
    }

    /// The open points, and then what the author may want to look at.
    pub fn remarks(&self) -> impl Iterator<Item = &Note> {
        self.open_points().chain(self.specifications.iter().flat_map(|ported| &ported.narrowed))
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (path, output) = (Plain(&self.path), self.output.as_ref().map(Plain));
        let to = output.as_ref().map(|to| format!(" to {to}")).unwrap_or_default();
        match (self.ifc, self.was_older) {
            (Some(ifc), was_older) => {
                let also = if was_older { "IDS 1.0 and " } else { "" };
                writeln!(
                    out,
                    "Ported {path} to {also}{ifc}{}",
                    output.map(|to| format!(", as {to}")).unwrap_or_default()
                )?;
            }
            (None, true) => writeln!(out, "Upgraded {path}{to}")?,
            (None, false) if to.is_empty() => writeln!(out, "{path} is IDS 1.0 already")?,
            (None, false) => writeln!(out, "{path} is IDS 1.0 already; copied{to}")?,
        }
        self.losses
            .iter()
            .try_for_each(|loss| writeln!(out, "  line {} of the original: {}", loss.line, loss.message))?;
        for PortedSpecification { name, names, surviving, share, renamed, narrowed, lost, .. } in &self.specifications {
            let style = match (lost.is_empty(), narrowed.is_empty()) {
                (true, true) => GOOD,
                (true, false) => DOUBTFUL,
                (false, _) => BAD,
            };
            let percent = (share * 100.0).floor();
            writeln!(out, "{style}{percent:>4}%{style:#}  {}: {surviving} of {names} IFC names survive", Plain(name))?;
            for (word, notes) in [("renamed", renamed), ("narrowed", narrowed), ("lost", lost)] {
                notes.iter().try_for_each(|note| {
                    writeln!(out, "       {word}, line {}: {}", note.line, Plain(&note.message))
                })?;
            }
        }
        Ok(())
    }
}
