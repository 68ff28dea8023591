//! `check` for people: a line for each specification, the first failures under it, and a summary.

use std::io::{self, Write};

use super::since::{Moved, Since};
use super::{CheckReport, Failure, Grade, ModelReport, SpecificationReport, Totals};
use crate::report::rooms::RoomResults;
use crate::report::terminal::{self, BAD, DOUBTFUL, FAINT, GOOD, Plain, STRONG};
use crate::report::{Finding, lint};
use crate::text::Severity;

/// How many findings about one file are listed.
const FINDINGS_SHOWN: usize = 10;
pub(super) const FATAL_FAULT: &str = "The check fails: ids-lsp.toml makes an error of a fault that a model has";
const INDENT: &str = "         ";

pub(in crate::report) fn write(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let is_about_settings = |finding: &&Finding| finding.path.ends_with(".toml");
    write_findings(&report.diagnostics.iter().filter(is_about_settings).collect::<Vec<_>>(), out)?;
    write_rule_findings(report, out)?;
    for (index, model) in report.models.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_model(report, model, out)?;
    }
    if report.models.len() > 1 {
        let has_rooms = report.models.iter().any(|model| model.rooms.is_some());
        let all = report.totals.words(if has_rooms { "rule" } else { "specification" });
        writeln!(out, "\n{STRONG}In all {} models: {}{STRONG:#}", report.models.len(), all)?;
    }
    if report.has_fatal_fault() {
        writeln!(out, "{BAD}{FATAL_FAULT}{BAD:#}")?;
    }
    Ok(())
}

/// Errors in the IDS file are listed, since they explain an invalid specification. Warnings are only counted,
/// but for those on what a table leaves out.
fn write_rule_findings(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let of = |severity| report.diagnostics.iter().filter(move |f| f.path == report.ids && f.severity == severity);
    let omissions = of(Severity::Warning).filter(|finding| finding.code == "table-meaning");
    write_findings(&of(Severity::Error).chain(omissions).collect::<Vec<_>>(), out)?;
    if let Some(summary) = lint::text::summary(of(Severity::Error).chain(of(Severity::Warning))) {
        writeln!(out, "{FAINT}{} has {summary}; see `ids-lsp lint`{FAINT:#}\n", Plain(&report.ids))?;
    }
    Ok(())
}

fn write_findings(findings: &[&Finding], out: &mut impl Write) -> io::Result<()> {
    for Finding { path, line, severity, code, message, .. } in findings.iter().take(FINDINGS_SHOWN) {
        let style = if *severity == Severity::Error { BAD } else { DOUBTFUL };
        let word = terminal::severity_word(*severity);
        writeln!(out, "{}:{line}: {style}{word}[{code}]{style:#}: {}", Plain(path), Plain(message))?;
    }
    match findings.len().saturating_sub(FINDINGS_SHOWN) {
        0 => Ok(()),
        more => writeln!(out, "{FAINT}and {more} more{FAINT:#}"),
    }
}

fn write_model(report: &CheckReport, model: &ModelReport, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{STRONG}{} on {}{STRONG:#} ({})", Plain(&report.ids), Plain(&model.path), Plain(&model.schema))?;
    write_findings(&report.faults(model), out)?;
    // A note that holds for every specification is said once.
    let is_common = |note: &&String| model.specifications.iter().all(|spec| spec.notes.contains(note));
    let common: Vec<_> = model.specifications.first().iter().flat_map(|spec| &spec.notes).filter(is_common).collect();
    for note in &common {
        writeln!(out, "{FAINT}note: {}{FAINT:#}", Plain(note))?;
    }
    writeln!(out)?;
    model.specifications.iter().try_for_each(|specification| write_result(specification, &common, out))?;
    writeln!(out, "\n{STRONG}{}{STRONG:#}", Totals::of(&model.specifications).words("specification"))?;
    model.rooms.iter().try_for_each(|rooms| {
        writeln!(out, "\n{STRONG}{} on {}{STRONG:#}\n", Plain(&rooms.rules), Plain(&model.path))?;
        write_room_results(rooms, &report.diagnostics, out)
    })?;
    model.since_summary().iter().try_for_each(|line| writeln!(out, "{STRONG}{}{STRONG:#}", Plain(line)))
}

pub(in crate::report) fn write_room_results(
    rooms: &RoomResults,
    findings: &[Finding],
    out: &mut impl Write,
) -> io::Result<()> {
    write_findings(&findings.iter().filter(|finding| finding.path == rooms.rules).collect::<Vec<_>>(), out)?;
    rooms.answers.iter().try_for_each(|answer| write_result(answer, &[], out))?;
    writeln!(out, "\n{STRONG}{}{STRONG:#}", Totals::of(&rooms.answers).words("room rule"))
}

/// `said` are the notes that need not be repeated.
fn write_result(specification: &SpecificationReport, said: &[&String], out: &mut impl Write) -> io::Result<()> {
    write_heading(specification, out)?;
    for note in specification.notes.iter().filter(|note| !said.contains(note)) {
        writeln!(out, "{INDENT}{FAINT}note: {}{FAINT:#}", Plain(note))?;
    }
    specification.failures.iter().try_for_each(|failure| write_failure(failure, out))?;
    write_rest(specification, out)?;
    specification.since.iter().try_for_each(|since| write_since(since, out))
}

fn write_since(since: &Since, out: &mut impl Write) -> io::Result<()> {
    let lists = since.lists();
    if since.regressed || !lists.is_empty() {
        let style = if since.regressed { BAD } else { STRONG };
        writeln!(out, "{INDENT}{style}{}{style:#}", since.summary)?;
    }
    for (heading, list) in lists {
        for Moved { instance, cause, .. } in list.iter().take(FINDINGS_SHOWN) {
            let name = instance.name.as_ref().map(|name| format!(" \"{}\"", Plain(name))).unwrap_or_default();
            writeln!(out, "{INDENT}  {heading}: #{} {}{name}: {}", instance.id, Plain(&instance.class), Plain(cause))?;
        }
        if let more @ 1.. = list.len().saturating_sub(FINDINGS_SHOWN) {
            writeln!(out, "{INDENT}  {FAINT}and {more} more{FAINT:#}")?;
        }
    }
    Ok(())
}

fn write_rest(specification: &SpecificationReport, out: &mut impl Write) -> io::Result<()> {
    match specification.failed - specification.failures.len() {
        0 => Ok(()),
        more => writeln!(
            out,
            "{INDENT}{FAINT}{}{more} more{FAINT:#}",
            if specification.failures.is_empty() { "" } else { "and " }
        ),
    }
}

fn write_heading(specification: &SpecificationReport, out: &mut impl Write) -> io::Result<()> {
    let (style, word) = match specification.grade {
        Grade::Passed => (GOOD, "PASS"),
        Grade::Failed => (BAD, "FAIL"),
        Grade::MatchedNothing => (FAINT, "NOTHING"),
        Grade::Invalid => (DOUBTFUL, "INVALID"),
    };
    let name = Plain(&specification.name);
    writeln!(out, "{style}{word:<7}{style:#}  {name}: {}", specification.summary)
}

fn write_failure(failure @ Failure { instance, reasons, .. }: &Failure, out: &mut impl Write) -> io::Result<()> {
    let name = instance.name.as_ref().map(|name| format!(" \"{}\"", Plain(name))).unwrap_or_default();
    write!(
        out,
        "{INDENT}#{} {}{name} {FAINT}({}){FAINT:#}:",
        instance.id,
        Plain(&instance.class),
        Plain(failure.place())
    )?;
    if let [reason] = &reasons[..] {
        return writeln!(out, " {}", Plain(&reason.message));
    }
    writeln!(out)?;
    reasons.iter().try_for_each(|reason| writeln!(out, "{INDENT}  - {}", Plain(&reason.message)))
}
