//! The results of a check at their places in the IDS file: diagnostics and code lenses.

use super::verdict::{CheckedModel, Complaint, Verdict};
use crate::check::{NearMiss, Status};
use crate::ide::{Lens, Marker, Related};
use crate::ids::{Cardinality, Ids, Specification};
use crate::text::{Diagnostic, Edit, Fix, Severity, words};
use crate::xml;

/// A warning on each failed requirement, which points into the model.
pub(crate) fn result_markers(ids: &Ids, models: &[&CheckedModel]) -> Vec<Marker> {
    let mut markers = Vec::new();
    for (specification, model, verdict) in judged(ids, models) {
        let prefix = prefix(model, models);
        let misses = verdict.diagnosis.near_misses.iter().filter_map(|miss| near_miss(specification, verdict, miss));
        let notes = verdict
            .diagnosis
            .notes
            .iter()
            .map(|note| Diagnostic::new(Severity::Info, "result-note", specification.head, note));
        for found in nothing_applicable(specification, verdict).into_iter().chain(misses).chain(notes) {
            markers.push(Diagnostic { message: format!("{prefix}{}", found.message), ..found }.into());
        }
        for Complaint { requirement, code, message, places } in &verdict.complaints {
            let facet = requirement.and_then(|index| specification.requirements.get(index));
            let span = facet.map_or(specification.head, |facet| facet.head);
            let related =
                places.iter().cloned().map(|(line, message)| Related { path: model.path.clone(), line, message });
            let diagnostic = Diagnostic::warning(code, span, format!("{prefix}{message}"));
            markers.push(Marker { diagnostic, related: related.collect() });
        }
    }
    markers
}

fn nothing_applicable(specification: &Specification, verdict: &Verdict) -> Option<Diagnostic> {
    let (severity, lead) = match specification.cardinality {
        _ if !verdict.outcome.applicable.is_empty() => return None,
        Cardinality::Required => (Severity::Warning, "matched nothing, but at least one object is required"),
        Cardinality::Optional => (Severity::Info, "matched nothing, so nothing was checked"),
        Cardinality::Prohibited => return None,
    };
    let funnel = verdict.diagnosis.funnel.as_ref().map(|funnel| format!(": {funnel}")).unwrap_or_default();
    Some(Diagnostic::new(severity, "nothing-applicable", specification.head, format!("{lead}{funnel}")))
}

/// The fix is never safe: it may be the model that is wrong.
fn near_miss(specification: &Specification, verdict: &Verdict, miss: &NearMiss) -> Option<Diagnostic> {
    let culprits = miss.culprits(specification);
    let changes: Option<Vec<_>> = culprits.iter().map(|&(span, text)| Some((span, text?))).collect();
    let fix = changes.map(|changes| Fix {
        title: format!("Change to {}", words::list(changes.iter().map(|(_, text)| text), "and", 3)),
        edits: changes.iter().map(|&(span, text)| Edit::replace(span, xml::escape(text))).collect(),
        safe: false,
    });
    let passes = specification.cardinality == Cardinality::Optional && verdict.outcome.applicable.is_empty();
    let severity = if passes { Severity::Info } else { Severity::Warning };
    Some(Diagnostic::new(severity, "near-miss", culprits.first()?.0, &miss.message).with_fixes(fix))
}

/// The counts of each specification that has a result.
pub(crate) fn lenses(ids: &Ids, models: &[&CheckedModel]) -> Vec<Lens> {
    let lens = |(specification, model, verdict): (&Specification, &CheckedModel, _)| Lens {
        span: specification.head,
        title: prefix(model, models)
            + &counts(specification, verdict)
            + &model.shifts.get(&specification.fingerprint).map(|shift| format!("; {shift}")).unwrap_or_default(),
    };
    judged(ids, models).map(lens).collect()
}

fn judged<'a>(
    ids: &'a Ids,
    models: &'a [&CheckedModel],
) -> impl Iterator<Item = (&'a Specification, &'a CheckedModel, &'a Verdict)> {
    let on_models = |spec| models.iter().filter_map(move |&model| Some((spec, model, model.verdict(spec)?)));
    ids.specifications.iter().flat_map(on_models)
}

/// The model's name, where there are several.
fn prefix(model: &CheckedModel, models: &[&CheckedModel]) -> String {
    if models.len() > 1 { format!("{}: ", model.name()) } else { String::new() }
}

pub(super) fn counts(specification: &Specification, verdict: &Verdict) -> String {
    let (applicable, failed) = (verdict.outcome.applicable.len(), verdict.outcome.failures.len());
    let unchecked = verdict.unchecked;
    let (holds, counts) = match (specification.cardinality, applicable) {
        _ if unchecked > 0 => {
            (false, format!("{unchecked} of {applicable} could not be checked, {} failed", failed - unchecked))
        }
        (Cardinality::Prohibited, 0) => (true, "none found, as required".into()),
        (Cardinality::Prohibited, _) => (false, format!("{applicable} found, but none is allowed")),
        (cardinality, 0) => (cardinality == Cardinality::Optional, "matched nothing".into()),
        _ => (failed == 0, format!("{applicable} applicable, {} passed, {failed} failed", applicable - failed)),
    };
    match (verdict.outcome.status == Status::Invalid || specification.invalid, holds) {
        (true, _) => format!("⚠ invalid; {counts}"),
        (false, true) if applicable == 0 && specification.cardinality == Cardinality::Optional => format!("○ {counts}"),
        (false, true) => format!("✓ {counts}"),
        (false, false) => format!("✗ {counts}"),
    }
}
