//! Which topics a report has, and their texts.

use std::collections::BTreeMap;

use crate::report::check::data::Requirement;
use crate::report::check::groups::{FailureGroup, by_requirement};
use crate::report::{CheckReport, Failure, ModelReport, Reason, SpecificationReport, Status};
use crate::text::words;

/// How many failures a description lists. Where a rule applies to more objects, each storey gets its own topic.
const LISTED: usize = 25;
/// How many characters of a requirement a title has. Viewers show titles in one line.
const IN_TITLE: usize = 80;

pub(super) struct BcfTopic<'a> {
    pub title: String,
    /// What its GUID is made from.
    pub key: String,
    pub description: String,
    pub failures: Vec<(&'a Failure, &'a Reason)>,
}

/// Those of each failed requirement, and one for all faults of the model.
pub(super) fn of<'a>(report: &CheckReport, model: &'a ModelReport) -> Vec<BcfTopic<'a>> {
    let mut topics = Vec::new();
    for specification in model.results().filter(|one| one.status != Status::Pass) {
        let mut groups = by_requirement(specification);
        // It can fail, or be invalid, without a failing element.
        groups.extend(groups.is_empty().then(|| FailureGroup { requirement: None, failures: Vec::new() }));
        for FailureGroup { requirement, failures } in groups {
            // Mending some elements must not give the others a new topic, so the failures have no say in this.
            let (has_many, mut storeys) = (specification.applicable > LISTED, BTreeMap::<Option<&str>, Vec<_>>::new());
            for pair in failures {
                storeys.entry(pair.0.storey.as_deref().filter(|_| has_many)).or_default().push(pair);
            }
            storeys.extend(storeys.is_empty().then(|| (None, Vec::new())));
            topics.extend(
                storeys.into_iter().map(|(storey, failures)| topic(specification, requirement, storey, failures)),
            );
        }
    }
    let (title, faults) = ("Faults in the model", report.faults(model));
    topics.extend((!faults.is_empty()).then(|| BcfTopic {
        title: title.into(),
        key: format!("{title}\n"),
        description: faults.iter().map(|fault| fault.in_one_line()).collect::<Vec<_>>().join("\n"),
        failures: Vec::new(),
    }));
    topics
}

fn topic<'a>(
    specification: &SpecificationReport,
    requirement: Option<&Requirement>,
    storey: Option<&str>,
    failures: Vec<(&'a Failure, &'a Reason)>,
) -> BcfTopic<'a> {
    let (name, demand) = (&specification.name, requirement.map(|one| one.meaning.flat()).unwrap_or_default());
    let end = demand.floor_char_boundary(IN_TITLE);
    let short = requirement.map(|_| format!(": {}{}", &demand[..end], if end < demand.len() { "..." } else { "" }));
    BcfTopic {
        title: format!(
            "{name}{}{}",
            short.unwrap_or_default(),
            storey.map(|name| format!(" ({name})")).unwrap_or_default()
        ),
        key: format!("{name}\n{demand}{}", storey.map(|name| format!("\n{name}")).unwrap_or_default()),
        description: description(specification, requirement, storey, &failures),
        failures,
    }
}

fn description(
    specification: &SpecificationReport,
    requirement: Option<&Requirement>,
    storey: Option<&str>,
    failures: &[(&Failure, &Reason)],
) -> String {
    let SpecificationReport { applicable, unchecked, summary, instructions, notes, status, .. } = specification;
    let share = |one: &Requirement| format!("Each object {}. {} of {applicable} fail.", one.meaning.flat(), one.failed);
    let own = requirement.and_then(|requirement| requirement.instructions.as_ref());
    let mut lines = vec![requirement.map_or_else(|| summary.clone(), share)];
    lines.extend(storey.map(|name| format!("This topic has the {} in {name}.", failures.len())));
    let cause = if *unchecked > 0 { "A part of the model cannot be read" } else { "The specification has an error" };
    lines.extend((*status == Status::Invalid).then(|| format!("{cause}, so this result is in doubt.")));
    lines.extend(instructions.iter().chain(own).chain(notes).cloned());
    let line = |(failure, reason): &(&Failure, &Reason)| {
        format!("{} ({}): {}", failure.instance.label(), failure.place(), reason.message)
    };
    lines.extend(failures.iter().take(LISTED).map(line));
    lines.extend((failures.len() > LISTED).then(|| format!("and {}", words::count(failures.len() - LISTED, "other"))));
    lines.join("\n")
}
