//! What the rules of a schema found in its data, as lenses and warnings.

use std::sync::Arc;

use crate::ide::{InlayHint, Lens, Marker, Related};
use crate::text::{Diagnostic, Severity, Span, words};

/// Of one rule on one file.
pub(crate) struct RuleResult {
    pub code: &'static str,
    pub checked: usize,
    pub broken: usize,
    pub unchecked: usize,
    /// The first few.
    pub breaches: Vec<Related>,
    /// Why the first of the unchecked is so.
    pub obstacle: Option<Related>,
}

/// The label of each rule, with a result for each file.
#[derive(Default)]
pub(crate) struct PlacedResults(pub Vec<(Span, Vec<Arc<RuleResult>>)>);

impl PlacedResults {
    pub fn lenses(&self) -> Vec<Lens> {
        self.0.iter().map(|(span, results)| Lens { span: *span, title: counts(results) }).collect()
    }

    /// The counts at the end of the label's line, for editors without lenses.
    pub fn inlay_hints(&self, text: &str) -> Vec<InlayHint> {
        let end_of_line = |from: usize| text[from..].find(['\r', '\n']).map_or(text.len(), |length| from + length);
        let hint = |Lens { span, title }| InlayHint { offset: end_of_line(span.end), label: title, repeats_lens: true };
        self.lenses().into_iter().map(hint).collect()
    }

    pub fn markers(&self) -> Vec<Marker> {
        let mut markers = Vec::new();
        for (span, results) in &self.0 {
            let mut warn = |code, related: Vec<Related>, others: usize| {
                let Some(first) = related.first() else { return };
                let more = if others > 0 {
                    format!(" (and {})", words::count(others, "other instance"))
                } else {
                    String::new()
                };
                let diagnostic = Diagnostic::new(Severity::Warning, code, *span, format!("{}{more}", first.message));
                markers.push(Marker { diagnostic, related });
            };
            let broken: usize = results.iter().map(|result| result.broken).sum();
            warn(
                results[0].code,
                results.iter().flat_map(|result| result.breaches.clone()).collect(),
                broken.saturating_sub(1),
            );
            warn("rule-not-checked", results.iter().filter_map(|result| result.obstacle.clone()).collect(), 0);
        }
        markers
    }
}

fn counts(results: &[Arc<RuleResult>]) -> String {
    let sum = |count: fn(&RuleResult) -> usize| results.iter().map(|result| count(result)).sum::<usize>();
    match (sum(|one| one.checked), sum(|one| one.broken), sum(|one| one.unchecked)) {
        (0, _, 0) => "nothing to check".into(),
        (checked, broken, 0) => format!("{checked} checked, {broken} broken"),
        (checked, broken, unchecked) => format!("{checked} checked, {broken} broken, {unchecked} not checked"),
    }
}
