//! The questions that search for routes: reachability, distance, supply and the layout score.

use super::{Answer, Asker, Question, UNKNOWN};
use crate::building::RoomId;
use crate::building::routes as walking;
use crate::control::Control;
use crate::ifc::InstanceId;
use crate::text::words;
use crate::topology::rules::facts::Facts;
use crate::topology::rules::routes::Routes;
use crate::topology::rules::{PlacedTerm, Statement};

impl<'a> Asker<'a> {
    /// For a group, of the statement's rooms; without one, of all rooms.
    pub(super) fn reachability(&self, statement: &'a Statement, group: Option<&'a PlacedTerm>) -> Answer {
        let facts = self.facts;
        let mut entrances = facts.marked("isEntrance", |value| value.text() == "true");
        if facts.rules.with("isEntrance").all(|one| one.object.text() != "true") {
            facts.layout.entrances.iter().for_each(|&(_, room)| entrances[room] = true);
        }
        let (restricted, closed) =
            (facts.marked("accessibleFor", |_| true), facts.marked("accessibleFor", |to| to.term() == Some("Nobody")));
        let groups = group.map(|group| facts.groups_of(group)).unwrap_or_default();
        let admits = facts.marked("accessibleFor", |admitted| groups.contains(&admitted));
        let lets_pass = |room: RoomId| !closed[room] && (group.is_none() || admits[room] || !restricted[room]);
        let routes = Routes::new(&facts.neighbours("hasAccessTo"), &entrances, lets_pass);
        let unplaced = facts.unplaced("hasAccessTo");
        let who = group.map_or("anyone", |group| self.name(group));
        let (title, rooms) = match group {
            Some(_) => (
                format!("{} can be reached by {who}", self.subject(statement)),
                facts.without_zones(facts.rooms(&statement.subject)),
            ),
            None => (
                "Every room can be reached from an entrance".into(),
                facts.every_room().into_iter().filter(|&room| !closed[room]).collect(),
            ),
        };
        let answer = self.each(Question::Reachability, title, statement, &rooms, |room| {
            let message = match routes.blockers(room) {
                _ if routes.steps[room].is_some() => return None,
                _ if !entrances.contains(&true) => {
                    return Some((
                        "no outer door is at ground level; name an entrance with room:isEntrance".into(),
                        Vec::new(),
                    ));
                }
                [] => "no door, opening or stair leads to it from an entrance".into(),
                [blocker] => format!("every route passes {}, which does not admit {who}", self.labels(&[*blocker])),
                blockers => format!("every route passes one of {}, which do not admit {who}", self.labels(blockers)),
            };
            Some(self.unless_unknown(room, (message, routes.blockers(room).to_vec()), &unplaced, lets_pass))
        });
        self.resting_on("hasAccessTo", answer)
    }

    /// The entrances, or where the rules name some rooms as those, the doors that lead out of them.
    fn exits(&self) -> Vec<InstanceId> {
        let Facts { layout, .. } = self.facts;
        let [declared, denied] =
            ["true", "false"].map(|truth| self.facts.marked("isEntrance", |value| value.text() == truth));
        if !declared.contains(&true) {
            return layout.entrances.iter().filter(|&&(_, room)| !denied[room]).map(|&(door, _)| door).collect();
        }
        layout.outer_doors.iter().filter(|&&(_, room)| declared[room]).map(|&(door, _)| door).collect()
    }

    /// By the same routes as in IDS.
    pub(super) fn distance(&self, statement: &'a Statement) -> Option<Answer> {
        let Facts { model, layout, rules, .. } = *self.facts;
        let (end, most) = (
            rules.said(&statement.object, "of").next()?,
            rules.said(&statement.object, "maximum").find_map(PlacedTerm::number)?,
        );
        let space = |room: RoomId| layout.rooms()[room].instance;
        let (targets, noun): (Vec<_>, _) = match end.term() {
            Some("Exit") => (self.exits(), "exit"),
            _ => (self.facts.rooms(end).into_iter().map(space).collect(), self.name(end)),
        };
        let closed = self.facts.marked("accessibleFor", |to| to.term() == Some("Nobody"));
        let closed: Vec<_> = (0..closed.len()).filter(|&room| closed[room]).collect();
        let walks = Control::unwatched(|control| walking::Routes::to(model, &targets, &closed, control));
        let declared =
            self.facts.declared("hasAccessTo").next().map(|_| "a link that the rules declare has no length".to_owned());
        let doubt = walks
            .doubt
            .map(|cause| model.because(cause))
            .or(declared)
            .map(|doubt| format!("{UNKNOWN}{doubt}; as far as is known, "));
        let title = format!("{} is within {most} m of {}", self.subject(statement), words::indefinite(noun));
        let mut answer =
            self.each(Question::Distance, title, statement, &self.facts.rooms(&statement.subject), |room| {
                let (message, passed) = match walks.from(space(room)) {
                    Ok(Some(walk)) if walk.length <= most => return None,
                    Err(cause) => {
                        return Some((format!("{UNKNOWN}it {}", model.shape_cause(space(room), cause)), Vec::new()));
                    }
                    Ok(Some(walk)) => {
                        let passed: Vec<_> =
                            walk.rooms.iter().filter_map(|&space| layout.survey.room_of(space)).collect();
                        let names = words::list(passed.iter().map(|&room| layout.rooms()[room].label()), "and", 12);
                        (
                            format!("the route from its worst point is {} m, through {names}", walk.length),
                            passed[1..].to_vec(),
                        )
                    }
                    Ok(None) if targets.is_empty() => (format!("the model has no {noun}"), Vec::new()),
                    Ok(None) => (
                        format!("no doors, openings or stairs lead from all of it to {}", words::indefinite(noun)),
                        Vec::new(),
                    ),
                };
                Some((doubt.clone().unwrap_or_default() + &message, passed))
            });
        for failure in &mut answer.failures {
            failure.route = walks.from(failure.instance).ok().flatten().map(|walk| walk.line).unwrap_or_default();
        }
        Some(answer)
    }

    pub(super) fn supply(&mut self, statement: &'a Statement) -> Answer {
        let (facts, resource) = (self.facts, &statement.object);
        let (provides, passes) = (facts.marked("provides", |named| named == resource), self.transit(resource));
        let lets_pass = |room: RoomId| provides[room] || passes[room];
        let relation = if facts.rules.is(resource, "AbstractResource") { "hasAccessTo" } else { "adjacent" };
        let (routes, unplaced) =
            (Routes::new(&facts.neighbours(relation), &provides, lets_pass), facts.unplaced(relation));
        let (rooms, what) = (facts.rooms(&statement.subject), self.name(resource));
        self.routes.extend(rooms.iter().filter(|&&room| !provides[room]).filter_map(|&room| routes.steps[room]));
        let title = format!("{} is supplied with {what}", self.subject(statement));
        let answer = self.each(Question::Supply, title, statement, &rooms, |room| {
            let message = match routes.blockers(room) {
                _ if routes.steps[room].is_some() => return None,
                _ if !provides.contains(&true) => return Some((format!("no room provides {what}"), Vec::new())),
                [] => format!("no route leads to it from a room that provides {what}"),
                blockers => format!("{what} cannot pass {}", self.labels(blockers)),
            };
            Some(self.unless_unknown(room, (message, routes.blockers(room).to_vec()), &unplaced, lets_pass))
        });
        self.resting_on(relation, answer)
    }

    /// For each room, whether a resource may pass. What names it counts most, then `Nothing`, then `Everything`.
    fn transit(&self, resource: &PlacedTerm) -> Vec<bool> {
        let facts = self.facts;
        let [bars, allows] =
            ["barsPassingOf", "allowsPassingOf"].map(|property| facts.marked(property, |named| named == resource));
        let [nothing, everything] = ["Nothing", "Everything"]
            .map(|amount| facts.marked("allowsPassingOf", |named| named.term() == Some(amount)));
        let restricted = facts.marked("allowsPassingOf", |_| true);
        let is_open = |room: RoomId| !nothing[room] && (everything[room] || !restricted[room]);
        (0..bars.len()).map(|room| !bars[room] && (allows[room] || is_open(room))).collect()
    }

    pub(super) fn layout_score(&self) -> Option<Answer> {
        let (first, count) = (self.facts.rules.with("needs").next()?, self.routes.len());
        let mean = self.routes.iter().sum::<usize>() as f64 / count as f64;
        let remark = (count > 0).then(|| {
            format!("{mean:.2} steps from provider to consumer, as the mean of {}", words::count(count, "route"))
        });
        let answer = self.each(Question::LayoutScore, "Layout score".into(), first, &[], |_| None);
        remark.is_some().then_some(Answer { remark, applicable: count, ..answer })
    }
}
