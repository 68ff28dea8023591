//! The questions that search for routes: reachability, supply and the layout score.

use super::{Answer, Asker, Question};
use crate::building::RoomId;
use crate::text::words;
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
        let admits = facts.marked("accessibleFor", |admitted| Some(admitted) == group);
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
