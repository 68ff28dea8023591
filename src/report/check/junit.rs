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

fn counts(report: &CheckReport, models: &[ModelReport]) -> [String; 4] {
    let results = models.iter().flat_map(ModelReport::results);
    let fatal = models.iter().flat_map(|model| fatal_faults(report, model)).count();
    let skipped = results.clone().filter(|one| one.grade == Grade::MatchedNothing).count();
    let with = |status| results.clone().filter(|one| one.status == status).count();
    [results.clone().count() + fatal, with(Status::Fail), with(Status::Invalid) + fatal, skipped]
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
            xml.element("testcase", &attributes, |xml| verdict(xml, specification))?;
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

fn verdict(xml: &mut Xml<impl Write>, specification: &SpecificationReport) -> io::Result<()> {
    let lines = |failure @ Failure { instance, reasons, .. }: &Failure| -> Vec<String> {
        reasons.iter().map(|reason| format!("{} ({}): {}", instance.label(), failure.place(), reason.message)).collect()
    };
    let details: Vec<String> =
        specification.notes.iter().cloned().chain(specification.failures.iter().flat_map(lines)).collect();
    let (summary, details) = (&*specification.summary, details.join("\n"));
    match specification.status {
        Status::Pass if specification.grade == Grade::MatchedNothing => {
            xml.text("skipped", &[("message", summary)], &details)
        }
        Status::Pass => xml.text("system-out", &[], format!("{summary}\n{details}").trim_end()),
        Status::Fail => xml.text("failure", &[("message", summary)], &details),
        Status::Invalid if specification.unchecked > 0 => xml.text("error", &[("message", summary)], &details),
        Status::Invalid => {
            xml.text("error", &[("message", &format!("the specification has an error; {summary}"))], &details)
        }
    }
}
