//! `check` for people: a line for each specification, the first failures under it, and a summary.

use std::io::{self, Write};

use super::terminal::{self, BAD, DOUBTFUL, FAINT, GOOD, Plain, STRONG};
use super::{CheckReport, Failure, Finding, ModelReport, SpecificationReport, Status, lint_text};
use crate::ids::Cardinality;
use crate::text::{Severity, words};

/// How many findings about one file are listed.
const FINDINGS_SHOWN: usize = 10;
const INDENT: &str = "         ";

pub(super) fn write(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    write_rule_findings(report, out)?;
    for (index, model) in report.models.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_model(report, model, out)?;
    }
    if report.models.len() > 1 {
        let all = report.models.iter().flat_map(|model| &model.specifications);
        writeln!(out, "\n{STRONG}In all {} models: {}{STRONG:#}", report.models.len(), summary(all))?;
    }
    Ok(())
}

/// Errors in the IDS file are listed, since they explain an invalid specification. Warnings are only counted.
fn write_rule_findings(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let of = |severity| report.diagnostics.iter().filter(move |f| f.path == report.ids && f.severity == severity);
    write_findings(&of(Severity::Error).collect::<Vec<_>>(), out)?;
    if let Some(summary) = lint_text::summary(of(Severity::Error).chain(of(Severity::Warning))) {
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
    write_findings(&report.diagnostics.iter().filter(|finding| finding.path == model.path).collect::<Vec<_>>(), out)?;
    // A note that holds for every specification is said once.
    let is_common = |note: &&String| model.specifications.iter().all(|spec| spec.notes.contains(note));
    let common: Vec<_> = model.specifications.first().iter().flat_map(|spec| &spec.notes).filter(is_common).collect();
    for note in &common {
        writeln!(out, "{FAINT}note: {}{FAINT:#}", Plain(note))?;
    }
    writeln!(out)?;
    for specification in &model.specifications {
        write_heading(specification, out)?;
        for note in specification.notes.iter().filter(|note| !common.contains(note)) {
            writeln!(out, "{INDENT}{FAINT}note: {}{FAINT:#}", Plain(note))?;
        }
        for failure in &specification.failures {
            write_failure(failure, out)?;
        }
        if let more @ 1.. = specification.failed - specification.failures.len() {
            let and = if specification.failures.is_empty() { "" } else { "and " };
            writeln!(out, "{INDENT}{FAINT}{and}{more} more{FAINT:#}")?;
        }
    }
    writeln!(out, "\n{STRONG}{}{STRONG:#}", summary(model.specifications.iter()))
}

fn write_heading(specification: &SpecificationReport, out: &mut impl Write) -> io::Result<()> {
    let (style, word) = match specification.status {
        Status::Pass => (GOOD, "PASS"),
        Status::Fail => (BAD, "FAIL"),
        Status::Invalid => (DOUBTFUL, "INVALID"),
    };
    let name = Plain(&specification.name);
    writeln!(out, "{style}{word:<7}{style:#}  {name}: {}", specification.summary)
}

fn write_failure(Failure { instance, reasons }: &Failure, out: &mut impl Write) -> io::Result<()> {
    let name = instance.name.as_ref().map(|name| format!(" \"{}\"", Plain(name))).unwrap_or_default();
    write!(out, "{INDENT}#{} {}{name} {FAINT}(line {}){FAINT:#}:", instance.id, Plain(&instance.class), instance.line)?;
    if let [reason] = &reasons[..] {
        return writeln!(out, " {}", Plain(&reason.message));
    }
    writeln!(out)?;
    reasons.iter().try_for_each(|reason| writeln!(out, "{INDENT}  - {}", Plain(&reason.message)))
}

pub(super) fn summary<'a>(specifications: impl Iterator<Item = &'a SpecificationReport> + Clone) -> String {
    let with = |status| specifications.clone().filter(move |spec| spec.status == status);
    let total = words::count(specifications.clone().count(), "specification");
    let mut summary = format!("{total}: {} passed", with(Status::Pass).count());
    if let idle @ 1.. = specifications.clone().filter(|one| is_idle(one)).count() {
        summary += &format!(" ({idle} matched nothing)");
    }
    summary += &format!(", {} failed", with(Status::Fail).count());
    if let invalid @ 1.. = with(Status::Invalid).count() {
        summary += &format!(", {invalid} invalid");
    }
    summary
}

/// Whether it passes only because nothing applies.
pub(super) fn is_idle(specification: &SpecificationReport) -> bool {
    (specification.status, specification.cardinality, specification.applicable)
        == (Status::Pass, Cardinality::Optional, 0)
}
