//! The results of a check at their places in the IDS file: diagnostics and code lenses.

use super::verdict::{CheckedModel, Complaint, Verdict};
use crate::ide::{Finding, Lens, Related};
use crate::ids::{Cardinality, Ids, Specification};
use crate::text::Diagnostic;

/// A warning on each failed requirement, which points into the model.
pub(crate) fn result_findings(ids: &Ids, models: &[&CheckedModel]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (specification, model, verdict) in judged(ids, models) {
        let prefix = prefix(model, models);
        if verdict.outcome.applicable.is_empty() && specification.cardinality == Cardinality::Required {
            let message = format!("{prefix}matched nothing, but at least one object is required");
            findings.push(Diagnostic::warning("nothing-applicable", specification.head, message).into());
        }
        for Complaint { requirement, code, message, places } in &verdict.complaints {
            let facet = requirement.and_then(|index| specification.requirements.get(index));
            let span = facet.map_or(specification.head, |facet| facet.head);
            let related =
                places.iter().cloned().map(|(line, message)| Related { path: model.path.clone(), line, message });
            let diagnostic = Diagnostic::warning(code, span, format!("{prefix}{message}"));
            findings.push(Finding { diagnostic, related: related.collect() });
        }
    }
    findings
}

/// The counts of each specification that has a result.
pub(crate) fn lenses(ids: &Ids, models: &[&CheckedModel]) -> Vec<Lens> {
    let lens = |(specification, model, verdict): (&Specification, _, _)| Lens {
        span: specification.head,
        title: prefix(model, models) + &counts(specification, verdict),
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
    let (holds, counts) = match (specification.cardinality, applicable) {
        (Cardinality::Prohibited, 0) => (true, "none found, as required".into()),
        (Cardinality::Prohibited, _) => (false, format!("{applicable} found, but none is allowed")),
        (cardinality, 0) => (cardinality == Cardinality::Optional, "matched nothing".into()),
        _ => (failed == 0, format!("{applicable} applicable, {} passed, {failed} failed", applicable - failed)),
    };
    match (specification.invalid, holds) {
        (true, _) => format!("⚠ invalid; {counts}"),
        (false, true) => format!("✓ {counts}"),
        (false, false) => format!("✗ {counts}"),
    }
}
