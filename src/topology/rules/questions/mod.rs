//! The questions of room rules. Each rule gives one answer, whose failures name the rooms and what stands in the way.

mod of_rooms;
mod of_routes;

use std::sync::Arc;

use super::facts::{Applicable, Facts};
use super::{PlacedTerm, Rules, Statement};
use crate::building::boundaries;
use crate::building::{Layout, Passage, RoomId};
use crate::ifc::{Derivation, InstanceId, Model, Underived, Unreadable};
use crate::text::{Diagnostic, Span, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Completeness,
    Reachability,
    Distance,
    Sizes,
    Supply,
    Grouping,
    Counts,
    LayoutScore,
}

impl Question {
    pub fn code(self) -> &'static str {
        match self {
            Self::Completeness => "room-type-missing",
            Self::Reachability => "room-unreachable",
            Self::Distance => "room-too-far",
            Self::Sizes => "room-size",
            Self::Supply | Self::LayoutScore => "room-unserved",
            Self::Grouping => "room-grouping",
            Self::Counts => "room-count",
        }
    }

    fn code_for(self, message: &str) -> &'static str {
        if message.starts_with(UNKNOWN) { "room-unknown" } else { self.code() }
    }
}

pub(crate) struct Answer {
    pub question: Question,
    /// The rule in plain English.
    pub title: String,
    /// Where the rule is written.
    pub span: Span,
    /// How many rooms or storeys it is about.
    pub applicable: usize,
    /// The spaces that it is about.
    pub spaces: Vec<InstanceId>,
    pub failures: Vec<Violation>,
    /// What there is to say besides the counts. A rule about the model as a whole fails through `is_unmet` and this.
    pub remark: Option<String>,
    pub is_unmet: bool,
    pub notes: Vec<String>,
    /// Why it could not be checked at all.
    pub gap: Option<Unreadable>,
}

pub(crate) struct Violation {
    /// A space or a storey.
    pub instance: InstanceId,
    /// `room-unknown` where the answer cannot be known, else the question's code.
    pub code: &'static str,
    pub message: String,
    pub related: Vec<InstanceId>,
    /// The line of a route that is too long.
    pub route: Vec<glam::DVec3>,
}

pub(crate) struct Assessment {
    pub layout: Arc<Layout>,
    /// Those of the layout, and the passages that the rules declare.
    pub access: Vec<([RoomId; 2], Passage)>,
    pub answers: Vec<Answer>,
    /// Names in the rules that the model or the IDS lacks.
    pub errors: Vec<Diagnostic>,
    /// Something that the answers rest on, and that cannot be read.
    pub gap: Option<Unreadable>,
}

impl Answer {
    /// A count of none is a result.
    pub fn matched_nothing(&self) -> bool {
        self.applicable == 0 && !self.is_count()
    }

    pub fn is_count(&self) -> bool {
        self.question == Question::Counts
    }

    fn noting(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    /// "2 of 5 failed"
    pub fn summary(&self) -> String {
        self.remark.clone().unwrap_or_else(|| match (self.failures.len(), self.applicable) {
            (_, 0) => "matched nothing".into(),
            (0, all) => format!("{all} of {all} passed"),
            (failed, all) => format!("{failed} of {all} failed"),
        })
    }

    pub fn holds(&self) -> bool {
        self.failures.is_empty() && !self.is_unmet && self.gap.is_none()
    }
}

pub(crate) fn assess(
    rules: &Rules,
    model: &Model,
    layout: Arc<Layout>,
    derivation: Derivation,
    applicable: Applicable<'_>,
) -> Assessment {
    let facts = Facts::new(rules, model, &layout, applicable);
    let mut asker = Asker { facts: &facts, derivation, routes: Vec::new() };
    let mut answers: Vec<Answer> = rules.statements.iter().filter_map(|statement| asker.answer(statement)).collect();
    answers.extend(asker.layout_score());
    let declared = facts.declared("hasAccessTo").map(|[a, b]| ([a.min(b), a.max(b)], Passage::Declared));
    let mut access: Vec<_> = layout.access.iter().copied().chain(declared).collect();
    let (errors, gap) = (facts.errors, facts.gap.get().copied());
    access.sort();
    access.dedup_by_key(|(pair, _)| *pair);
    Assessment { layout, access, answers, errors, gap }
}

struct Asker<'a> {
    facts: &'a Facts<'a>,
    derivation: Derivation,
    /// The steps of each route from a provider to a consumer so far.
    routes: Vec<usize>,
}

/// Why a room fails, and the other rooms that this speaks of.
type Grounds = (String, Vec<RoomId>);

/// The start of a message about what cannot be known.
const UNKNOWN: &str = "unknown: ";
/// How many rooms of a list a message names.
const ROOMS_NAMED: usize = 4;

impl<'a> Asker<'a> {
    fn answer(&mut self, statement: &'a Statement) -> Option<Answer> {
        let rules = self.facts.rules;
        let is_requirement = !rules.is(&statement.subject, "Space");
        let is_first = |property| {
            rules
                .with(property)
                .find(|one| one.object.text() == "true")
                .is_some_and(|first| std::ptr::eq(first, statement))
        };
        Some(match statement.predicate.term() {
            None if statement.is_typing() && statement.object.term() == Some("RoomType") => {
                self.completeness(statement)
            }
            Some(property @ "isEntrance") if is_first(property) => self.reachability(statement, None),
            Some("accessibleFor") if statement.object.term() != Some("Nobody") => {
                self.reachability(statement, Some(&statement.object))
            }
            Some("needs") => self.supply(statement),
            Some("hasProperty") if is_requirement => self.sizes(statement),
            Some(relation @ ("isNextTo" | "isAbove" | "isUnder" | "hasAccessTo")) if is_requirement => {
                self.grouping(statement, relation)
            }
            Some("isNotNextTo") => self.separation(statement),
            Some("isWithin") => self.distance(statement)?,
            Some("hasCount") => self.counts(statement),
            _ => return None,
        })
    }

    /// The label of a name, if the rules give it one.
    fn name(&self, node: &'a PlacedTerm) -> &'a str {
        let label =
            self.facts.rules.statements.iter().find(|one| one.subject == *node && one.predicate.text() == "label");
        if node.term() == Some("AnyRoom") { "room" } else { label.map_or(node, |label| &label.object).text() }
    }

    /// "Every Kitchen", or the name of a single space.
    fn subject(&self, statement: &'a Statement) -> String {
        let every = if self.facts.rules.is(&statement.subject, "Space") { "" } else { "Every " };
        format!("{every}{}", self.name(&statement.subject))
    }

    fn labels(&self, rooms: &[RoomId]) -> String {
        words::list(rooms.iter().map(|&room| self.facts.layout.rooms()[room].label()), "and", ROOMS_NAMED)
    }

    /// Makes a cause unknown if the room is among the `unplaced`, or if one of those that `could_help` might remove it.
    fn unless_unknown(
        &self,
        room: RoomId,
        cause: Grounds,
        unplaced: &[RoomId],
        could_help: impl Fn(RoomId) -> bool,
    ) -> Grounds {
        let own = &self.facts.layout.rooms()[room];
        if let (Ok(_), &Err(fault)) = (unplaced.binary_search(&room), &own.body) {
            return (format!("{UNKNOWN}it {}", self.facts.model.shape_cause(own.instance, fault)), Vec::new());
        }
        let doubtful: Vec<_> = unplaced.iter().copied().filter(|&other| could_help(other)).collect();
        if doubtful.is_empty() {
            return cause;
        }
        let (message, related) = cause;
        let shapes = if doubtful.len() == 1 { "shape" } else { "shapes" };
        let message = format!(
            "{UNKNOWN}the {shapes} of {} cannot be read; as far as is known, {message}",
            self.labels(&doubtful)
        );
        (message, doubtful.into_iter().take(ROOMS_NAMED).chain(related).collect())
    }

    /// An answer that follows access says where that came from, and is unknown where there may be more of it.
    fn resting_on(&self, relation: &str, mut answer: Answer) -> Answer {
        let Facts { model, layout, .. } = self.facts;
        if relation != "hasAccessTo" {
            return answer;
        }
        if boundaries::are_lacking(model) && self.derivation == Derivation::Forbidden {
            let (gap, failures) = (model.without_boundaries(Underived::Forbidden), Vec::new());
            let remark = Some(format!("cannot be checked, because {}", model.because(gap)));
            return Answer { gap: Some(gap), remark, failures, ..answer };
        }
        answer.notes.extend(boundaries::are_lacking(model).then(|| boundaries::DERIVED.to_owned()));
        if layout.survey.wall_bodies().next().is_none() && layout.thresholds.iter().any(|one| one.element.is_none()) {
            answer.notes.push("the model has no walls, so all rooms that touch count as open to each other".into());
        }
        let Some(&(first, cause)) = layout.doubts.first() else { return answer };
        let lost = layout.doubts.iter().map(|&(element, _)| element);
        let named = words::list(lost.clone().map(|element| boundaries::label(model, element)), "and", 2);
        answer.notes.push(format!(
            "{named} cannot be placed; #{} {}",
            model.id(first),
            model.shape_cause(first, cause)
        ));
        for failure in answer.failures.iter_mut().filter(|failure| !failure.message.starts_with(UNKNOWN)) {
            failure.message = format!("{UNKNOWN}{named} cannot be placed; as far as is known, {}", failure.message);
            failure.code = answer.question.code_for(&failure.message);
            failure.related.extend(lost.clone().take(ROOMS_NAMED));
        }
        answer
    }

    fn each(
        &self,
        question: Question,
        title: String,
        statement: &Statement,
        rooms: &[RoomId],
        judge: impl Fn(RoomId) -> Option<Grounds>,
    ) -> Answer {
        let instance = |room: RoomId| self.facts.layout.rooms()[room].instance;
        let failure = |&room: &RoomId| {
            let (message, related) = judge(room)?;
            let code = question.code_for(&message);
            Some(Violation {
                instance: instance(room),
                code,
                message,
                related: related.into_iter().map(instance).collect(),
                route: Vec::new(),
            })
        };
        let failures = rooms.iter().filter_map(failure).collect();
        Answer {
            question,
            title,
            span: statement.predicate.span,
            applicable: rooms.len(),
            spaces: rooms.iter().copied().map(instance).collect(),
            failures,
            remark: None,
            is_unmet: false,
            notes: Vec::from_iter(self.zones_left_out(statement)),
            gap: None,
        }
    }

    /// That a space is a zone is a guess, unless the model says so.
    fn zones_left_out(&self, statement: &Statement) -> Option<String> {
        let rooms = self.facts.layout.rooms().iter().enumerate();
        let zones: Vec<_> = rooms.filter(|(_, room)| room.is_zone && !room.is_gross).map(|(id, _)| id).collect();
        (statement.subject.term() == Some("AnyRoom") && !zones.is_empty())
            .then(|| format!("left out as a zone that only encloses other rooms: {}", self.labels(&zones)))
    }
}
