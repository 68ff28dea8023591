//! A workbook with a sheet of results, one of failures, and one of what is wrong with the files themselves.

use std::io::{self, Write};

use super::{CheckReport, Failure, Grade, ModelReport, Reason, SpecificationReport};
use crate::report::Finding;
use crate::report::terminal::severity_word;
use crate::sheet::{self, Filling, Page};
use crate::text::Severity;

pub(super) fn write(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let page = |name, titles: &str, rows| Page { name, columns: titles.split(',').map(Into::into).collect(), rows };
    let results = || report.models.iter().flat_map(|model| model.results().map(move |one| (model, one)));
    let failures = results().flat_map(|(model, one)| {
        let reasons =
            one.failures.iter().flat_map(|failure| failure.reasons.iter().map(move |reason| (failure, reason)));
        reasons.map(move |(failure, reason)| failure_row(model, one, failure, reason))
    });
    let fatal =
        report.has_fatal_fault().then(|| vec!["".into(), super::text::FATAL_FAULT.into(), "".into(), "Failed".into()]);
    let findings = report.diagnostics.iter().filter(|finding| finding.severity <= Severity::Warning);
    out.write_all(&sheet::xlsx(&[
        page(
            "Results",
            "Model,Specification,Identifier,Result,Applicable,Failed,Summary,Notes",
            results().map(|(model, one)| result_row(model, one)).chain(fatal).collect(),
        ),
        page(
            "Failures",
            "Model,Specification,Storey,Rooms,Class,Name,Type,GlobalId,Reason,Code,Id,Line",
            failures.collect(),
        ),
        page("Problems", "File,Line,Severity,Code,Message", findings.map(finding_row).collect()),
    ])?)
}

fn result_row(model: &ModelReport, one: &SpecificationReport) -> Vec<Filling> {
    let grade = match one.grade {
        Grade::Passed => "Passed",
        Grade::Failed => "Failed",
        Grade::MatchedNothing => "Matched nothing",
        Grade::Invalid => "Invalid",
    };
    let head = [&*model.path, &one.name, one.identifier.as_deref().unwrap_or_default(), grade].map(Filling::from);
    let rest =
        [one.applicable.into(), one.failed.into(), one.summary.as_str().into(), Filling::Text(one.notes.join("\n"))];
    head.into_iter().chain(rest).collect()
}

fn failure_row(model: &ModelReport, one: &SpecificationReport, failure: &Failure, reason: &Reason) -> Vec<Filling> {
    let Failure { instance, storey, rooms, type_name, .. } = failure;
    let [storey, name, type_name, global_id] =
        [storey, &instance.name, type_name, &instance.global_id].map(|text| text.as_deref().unwrap_or_default());
    let rooms = rooms.join(" | ");
    let texts = [
        &*model.path,
        &one.name,
        storey,
        &rooms,
        &instance.class,
        name,
        type_name,
        global_id,
        &reason.message,
        reason.code,
    ];
    texts.map(Filling::from).into_iter().chain([Filling::Count(instance.id), instance.line.into()]).collect()
}

fn finding_row(finding: &Finding) -> Vec<Filling> {
    let Finding { path, line, severity, code, message, .. } = finding;
    vec![path.as_str().into(), (*line).into(), severity_word(*severity).into(), (*code).into(), message.as_str().into()]
}
