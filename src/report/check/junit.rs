//! JUnit XML: a suite for each model, and a test for each specification.

use std::io::{self, Write};

use super::{CheckReport, Failure, ModelReport, SpecificationReport, Status};
use crate::report::markup::Xml;

pub(super) fn write(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let [tests, failures, errors] = counts(report.models.iter().flat_map(ModelReport::results));
    let attributes = [("name", &*report.ids), ("tests", &tests), ("failures", &failures), ("errors", &errors)];
    Xml::start(&mut *out)?.element("testsuites", &attributes, |xml| {
        report.models.iter().try_for_each(|model| suite(xml, report, model))
    })?;
    writeln!(out)
}

fn counts<'a>(specifications: impl Iterator<Item = &'a SpecificationReport> + Clone) -> [String; 3] {
    let with = |status| specifications.clone().filter(|one| one.status == status).count();
    [specifications.clone().count(), with(Status::Fail), with(Status::Invalid)].map(|count| count.to_string())
}

fn suite(xml: &mut Xml<impl Write>, report: &CheckReport, model: &ModelReport) -> io::Result<()> {
    let [tests, failures, errors] = counts(model.results());
    let attributes = [("name", &*model.path), ("tests", &tests), ("failures", &failures), ("errors", &errors)];
    xml.element("testsuite", &attributes, |xml| {
        model.results().try_for_each(|specification| {
            let line = specification.line.to_string();
            let attributes =
                [("name", &*specification.name), ("classname", &model.path), ("file", &report.ids), ("line", &line)];
            xml.element("testcase", &attributes, |xml| verdict(xml, specification))
        })
    })
}

fn verdict(xml: &mut Xml<impl Write>, specification: &SpecificationReport) -> io::Result<()> {
    let lines = |Failure { instance, reasons }: &Failure| -> Vec<String> {
        reasons
            .iter()
            .map(|reason| format!("{} (line {}): {}", instance.label(), instance.line, reason.message))
            .collect()
    };
    let details: Vec<String> =
        specification.notes.iter().cloned().chain(specification.failures.iter().flat_map(lines)).collect();
    let (summary, details) = (&*specification.summary, details.join("\n"));
    match specification.status {
        Status::Pass => xml.text("system-out", &[], format!("{summary}\n{details}").trim_end()),
        Status::Fail => xml.text("failure", &[("message", summary)], &details),
        Status::Invalid => {
            xml.text("error", &[("message", &format!("the specification has an error; {summary}"))], &details)
        }
    }
}
