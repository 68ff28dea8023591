//! The questions about the rooms themselves: completeness, sizes, grouping and counts.

use std::collections::{BTreeMap, BTreeSet};

use super::{Answer, Asker, Question, UNKNOWN, Violation};
use crate::building::RoomId;
use crate::ifc::InstanceId;
use crate::text::words;
use crate::topology::rules::measures::Condition;
use crate::topology::rules::{PlacedTerm, Statement};

impl<'a> Asker<'a> {
    pub(super) fn completeness(&self, statement: &'a Statement) -> Answer {
        let (rooms, title) = (
            self.facts.rooms(&statement.subject),
            format!("The model has a room of the type {}", self.name(&statement.subject)),
        );
        let remark =
            Some(if rooms.is_empty() { "no room is of this type".into() } else { words::count(rooms.len(), "room") });
        let answer = self.each(Question::Completeness, title, statement, &rooms, |_| None);
        Answer { span: statement.subject.span, remark, is_unmet: rooms.is_empty(), ..answer }
    }

    pub(super) fn sizes(&self, statement: &'a Statement) -> Answer {
        let condition = Condition::read(self.facts.rules, &statement.object);
        let (topic, demand) = (condition.topic(), condition.demand());
        let title = format!("{}: {topic} is {demand}", self.subject(statement));
        let (model, rooms) = (self.facts.model, self.facts.rooms(&statement.subject));
        let space = |room: RoomId| self.facts.layout.rooms()[room].instance;
        let answer = self.each(Question::Sizes, title, statement, &rooms, |room| {
            let message = match condition.value(self.facts, room) {
                Some(value) if condition.accepts(&value) => return None,
                Some(value) => {
                    let disagreement = condition.disagreement(model, space(room)).map(|said| format!(" ({said})"));
                    format!(
                        "its {topic} is {}; expected {demand}{}",
                        condition.word(&value),
                        disagreement.unwrap_or_default()
                    )
                }
                None => match condition.is_about_a_size().then(|| condition.measured(model, space(room))) {
                    Some(Err(cause)) => {
                        format!("{UNKNOWN}its {topic} cannot be had: it {}", model.shape_cause(space(room), cause))
                    }
                    _ => format!("it has no {topic}; expected {demand}"),
                },
            };
            Some((message, Vec::new()))
        });
        let mut disagreeing =
            rooms.iter().filter_map(|&room| Some((room, condition.disagreement(model, space(room))?)));
        let note = disagreeing.next().map(|(room, said)| {
            let count = words::count(1 + disagreeing.count(), "room");
            format!("quantity and shape disagree in {count}, such as {}: {said}", self.labels(&[room]))
        });
        answer.noting(note)
    }

    pub(super) fn grouping(&self, statement: &'a Statement, relation: &str) -> Answer {
        let (neighbours, wanted) = (self.facts.neighbours(relation), self.facts.rooms(&statement.object));
        let verb = match relation {
            "isNextTo" => "is next to",
            "isAbove" => "is above",
            "isUnder" => "is under",
            _ => "has access to",
        };
        let (other, unplaced) = (self.name(&statement.object), self.facts.unplaced(relation));
        let is_wanted = |room: RoomId| wanted.binary_search(&room).is_ok();
        let title = format!("{} {verb} {}", self.subject(statement), words::indefinite(other));
        let answer = self.each(Question::Grouping, title, statement, &self.facts.rooms(&statement.subject), |room| {
            let message = match &neighbours[room][..] {
                found if found.iter().copied().any(is_wanted) => return None,
                _ if wanted.is_empty() => return Some((format!("the model has no {other}"), Vec::new())),
                [] => format!("it {verb} no room"),
                found => format!("it {verb} {}, but no {other}", self.labels(found)),
            };
            Some(self.unless_unknown(room, (message, neighbours[room].clone()), &unplaced, is_wanted))
        });
        self.resting_on(relation, answer)
    }

    pub(super) fn separation(&self, statement: &'a Statement) -> Answer {
        let (facts, other) = (self.facts, self.name(&statement.object));
        let (mut neighbours, unwanted, unplaced) =
            (facts.neighbours("isNextTo"), facts.rooms(&statement.object), facts.unplaced("isNextTo"));
        for &[a, b] in facts.layout.intersects.iter().filter(|pair| facts.without_zones(**pair).len() == 2) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let is_unwanted = |room: &RoomId| unwanted.binary_search(room).is_ok();
        let title = format!("{} is next to no {other}", self.subject(statement));
        let (layout, rooms) = (&facts.layout, facts.rooms(&statement.subject));
        let lost_wall = layout.survey.unplaced.iter().find(|&&(element, _)| facts.model.is_a(element, "IfcWall"));
        // A wall decides how wide a gap may be, and a zone has no neighbours.
        let doubt = |room: RoomId, other: RoomId| {
            (room != other && layout.may_meet([room, other])).then_some(())?;
            let zone = [room, other].into_iter().find(|&one| layout.rooms()[one].is_zone);
            let cause = zone.map(|zone| format!("{} is a zone", self.labels(&[zone])));
            let cause = cause.or_else(|| lost_wall.map(|&(_, cause)| facts.model.because(cause)))?;
            Some((format!("{UNKNOWN}{cause}, so it may be next to {}", self.labels(&[other])), vec![other]))
        };
        let answer = self.each(Question::Grouping, title, statement, &rooms, |room| {
            let found: Vec<_> = neighbours[room].iter().copied().filter(is_unwanted).collect();
            if !found.is_empty() {
                return Some((format!("it is next to {}", self.labels(&found)), found));
            }
            // Where nothing is in doubt, the grounds come back as they were.
            let grounds = self.unless_unknown(room, ("it is next to none".into(), Vec::new()), &unplaced, |other| {
                is_unwanted(&other)
            });
            Some(grounds)
                .filter(|(message, _)| message.starts_with(UNKNOWN) && unwanted.iter().any(|&other| other != room))
                .or_else(|| unwanted.iter().find_map(|&other| doubt(room, other)))
        });
        answer.noting(unwanted.is_empty().then(|| format!("the model has no {other}")))
    }

    pub(super) fn counts(&self, statement: &'a Statement) -> Answer {
        let (facts, count) = (self.facts, &statement.object);
        let (condition, members) = (Condition::read(facts.rules, count), facts.rooms(&statement.subject));
        let (per_storey, per_area) = (
            facts.rules.said(count, "per").next().is_some(),
            facts.rules.said(count, "perArea").find_map(PlacedTerm::number),
        );
        let basis = facts.rules.said(count, "of").next();
        let (counted, of) = (
            basis.map_or_else(|| facts.every_room(), |basis| facts.rooms(basis)),
            basis.map(|basis| format!(" of {}", self.name(basis))).unwrap_or_default(),
        );
        let extent =
            [per_area.map(|area| format!(" for each {area} m²{of}")), per_storey.then(|| " on each storey".into())];
        let title = format!(
            "Rooms of the type {}: {}{}",
            self.name(&statement.subject),
            condition.demand(),
            extent.into_iter().flatten().collect::<String>()
        );
        // What is wrong with the count among some rooms.
        let shortfall = |rooms: &[RoomId]| {
            let found = rooms.iter().filter(|room| members.binary_search(room).is_ok()).count();
            let area = || {
                rooms
                    .iter()
                    .filter(|room| counted.binary_search(room).is_ok())
                    .map(|&room| Condition::area().value(facts, room)?.number())
                    .sum::<Option<f64>>()
            };
            let (shares, basis) = match per_area.map(|each| (each, area())) {
                None => (1.0, String::new()),
                Some((_, None)) => return Some(format!("{UNKNOWN}the area of some room cannot be had")),
                Some((each, Some(area))) => (
                    (area / each - 1e-9).ceil().max(if of.is_empty() { 1.0 } else { 0.0 }),
                    format!(" for {:.0} m²{of}", area + 0.0),
                ),
            };
            let scaled = condition.scaled(shares);
            (!scaled.is_in_range(found as f64)).then(|| format!("found {found}{basis}; expected {}", scaled.demand()))
        };
        let answer = self.each(Question::Counts, title, statement, &members, |_| None);
        let mut storeys = BTreeMap::<InstanceId, Vec<RoomId>>::new();
        (facts
            .every_room()
            .into_iter()
            .chain(members.iter().chain(&counted).copied())
            .collect::<BTreeSet<_>>()
            .into_iter())
        .filter_map(|id| Some((facts.layout.rooms()[id].storey?, id)))
        .for_each(|(storey, id)| storeys.entry(storey).or_default().push(id));
        let homeless: Vec<_> = counted
            .iter()
            .chain(&members)
            .copied()
            .filter(|&room| facts.layout.rooms()[room].storey.is_none())
            .collect();
        if !per_storey || storeys.is_empty() || !homeless.is_empty() {
            let cause = if per_storey && storeys.is_empty() {
                Some(format!("{UNKNOWN}no room is in a storey"))
            } else if per_storey {
                Some(format!("{UNKNOWN}no storey has {}", self.labels(&Vec::from_iter(BTreeSet::from_iter(homeless)))))
            } else {
                shortfall(&Vec::from_iter(0..facts.layout.rooms().len()))
            };
            return Answer {
                is_unmet: cause.is_some(),
                remark: cause.or_else(|| Some(words::count(members.len(), "room"))),
                ..answer
            };
        }
        let failure = |(&instance, rooms): (&InstanceId, &Vec<RoomId>)| {
            let message = shortfall(rooms)?;
            Some(Violation {
                instance,
                code: Question::Counts.code_for(&message),
                message,
                related: Vec::new(),
                route: Vec::new(),
            })
        };
        Answer { applicable: storeys.len(), failures: storeys.iter().filter_map(failure).collect(), ..answer }
    }
}
