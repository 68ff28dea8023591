//! JUnit XML: a suite for each model, and a test for each specification.

use std::io::{self, Write};

use super::{CheckReport, Failure, Grade, ModelReport, SpecificationReport, Status};
use crate::report::Finding;
use crate::report::markup::Xml;
use crate::text::Severity;

pub(super) fn write(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let [tests, failures, errors, skipped] = counts(report, &report.models);
    let attributes = [
        ("name", &*report.ids),
        ("tests", &tests),
        ("failures", &failures),
        ("errors", &errors),
        ("skipped", &skipped),
    ];
    Xml::start(&mut *out)?.element("testsuites", &attributes, |xml| {
        report.models.iter().try_for_each(|model| suite(xml, report, model))
    })?;
    writeln!(out)
}

/// The faults that fail the check. Each is a test of its own, so that a CI server sees it.
fn fatal_faults<'a>(report: &'a CheckReport, model: &ModelReport) -> impl Iterator<Item = &'a Finding> + use<'a> {
    report.faults(model).into_iter().filter(|fault| fault.severity == Severity::Error)
}

/// What a CI server is told of a result.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Passed,
    Skipped,
    /// It fails no worse than in the baseline. That is no pass, but must not fail the run.
    FailedBefore,
    Failure,
    Error,
}

impl Mark {
    fn of(model: &ModelReport, result: &SpecificationReport) -> Self {
        match result.status {
            Status::Invalid => Self::Error,
            _ if result.since.as_ref().is_some_and(|since| since.regressed) => Self::Failure,
            Status::Fail if model.baseline.is_some() => Self::FailedBefore,
            Status::Fail => Self::Failure,
            Status::Pass if result.grade == Grade::MatchedNothing => Self::Skipped,
            Status::Pass => Self::Passed,
        }
    }
}

fn counts(report: &CheckReport, models: &[ModelReport]) -> [String; 4] {
    let marks = models.iter().flat_map(|model| model.results().map(move |result| Mark::of(model, result)));
    let fatal = models.iter().flat_map(|model| fatal_faults(report, model)).count();
    let with = |wanted| marks.clone().filter(|&mark| mark == wanted).count();
    let skipped = with(Mark::Skipped) + with(Mark::FailedBefore);
    [marks.clone().count() + fatal, with(Mark::Failure), with(Mark::Error) + fatal, skipped]
        .map(|count| count.to_string())
}

fn suite(xml: &mut Xml<impl Write>, report: &CheckReport, model: &ModelReport) -> io::Result<()> {
    let [tests, failures, errors, skipped] = counts(report, std::slice::from_ref(model));
    let attributes = [
        ("name", &*model.path),
        ("tests", &tests),
        ("failures", &failures),
        ("errors", &errors),
        ("skipped", &skipped),
    ];
    xml.element("testsuite", &attributes, |xml| {
        for specification in model.results() {
            let line = specification.line.to_string();
            let attributes =
                [("name", &*specification.name), ("classname", &model.path), ("file", &report.ids), ("line", &line)];
            xml.element("testcase", &attributes, |xml| verdict(xml, Mark::of(model, specification), specification))?;
        }
        for fault in fatal_faults(report, model) {
            let (name, line) = (format!("{} on line {}", fault.code, fault.line), fault.line.to_string());
            let attributes = [("name", &*name), ("classname", &model.path), ("file", &model.path), ("line", &line)];
            xml.element("testcase", &attributes, |xml| {
                xml.text("error", &[("message", &fault.message)], &fault.in_one_line())
            })?;
        }
        match report.faults(model).iter().map(|fault| fault.in_one_line()).collect::<Vec<_>>().join("\n") {
            faults if faults.is_empty() => Ok(()),
            faults => xml.text("system-err", &[], &faults),
        }
    })
}

fn verdict(xml: &mut Xml<impl Write>, mark: Mark, specification: &SpecificationReport) -> io::Result<()> {
    let lines = |failure @ Failure { instance, reasons, .. }: &Failure| -> Vec<String> {
        reasons.iter().map(|reason| format!("{} ({}): {}", instance.label(), failure.place(), reason.message)).collect()
    };
    let newly_failing = specification.since.iter().flat_map(|since| &since.newly_failing);
    let newly_failing = newly_failing.map(|one| format!("newly failing: {}: {}", one.instance.label(), one.cause));
    let details = specification.notes.iter().cloned().chain(newly_failing);
    let details = details.chain(specification.failures.iter().flat_map(lines)).collect::<Vec<_>>().join("\n");
    let summary = &*specification.summary;
    match mark {
        Mark::Skipped => xml.text("skipped", &[("message", summary)], &details),
        Mark::FailedBefore => {
            xml.text("skipped", &[("message", &format!("{summary}; no worse than before"))], &details)
        }
        Mark::Passed => xml.text("system-out", &[], format!("{summary}\n{details}").trim_end()),
        Mark::Failure => xml.text("failure", &[("message", summary)], &details),
        Mark::Error if specification.unchecked > 0 => xml.text("error", &[("message", summary)], &details),
        Mark::Error => {
            xml.text("error", &[("message", &format!("the specification has an error; {summary}"))], &details)
        }
    }
}
