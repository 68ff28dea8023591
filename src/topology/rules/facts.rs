//! What holds of a model's rooms once the rules are applied: which rooms a name means, and who is whose neighbour.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use oxigraph::model::Term;
use rustc_hash::FxHashMap;

use super::measures::Condition;
use super::{PlacedTerm, Rules, Statement};
use crate::building::{Layout, RoomId};
use crate::ifc::{InstanceId, Model, Unreadable};
use crate::text::{Diagnostic, words};
use crate::xml::Pattern;

/// The instances that the IDS specification with a name applies to; none if there is no such specification.
pub(crate) type Applicable<'a> = &'a dyn Fn(&str) -> Option<Vec<InstanceId>>;

/// For each room, the rooms that one step reaches.
pub(super) type Neighbours = Vec<Vec<RoomId>>;

pub(super) struct Facts<'a> {
    pub rules: &'a Rules,
    pub model: &'a Model,
    pub layout: &'a Layout,
    spaces: FxHashMap<&'a Term, RoomId>,
    members: FxHashMap<&'a Term, BTreeSet<RoomId>>,
    /// Names in the rules that the model or the IDS lacks.
    pub errors: Vec<Diagnostic>,
    /// The first thing that was needed and could not be read.
    pub gap: OnceLock<Unreadable>,
}

impl<'a> Facts<'a> {
    pub fn new(rules: &'a Rules, model: &'a Model, layout: &'a Layout, applicable: Applicable<'_>) -> Self {
        let mut facts = Self {
            rules,
            model,
            layout,
            spaces: FxHashMap::default(),
            members: FxHashMap::default(),
            errors: Vec::new(),
            gap: layout.gap(model).map_or_else(OnceLock::new, OnceLock::from),
        };
        rules.with("identifiedBy").for_each(|statement| facts.identify(statement));
        for statement in &rules.statements {
            let selected = facts.selected(statement, applicable);
            facts.members.entry(&statement.subject.value).or_default().extend(selected);
        }
        let is_inclusion = |one: &&Statement| {
            one.predicate.term() == Some("hasFunction") || one.is_typing() && one.object.term().is_none()
        };
        // A function can have a function in turn, and those may form a cycle.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for Statement { subject, object, .. } in rules.statements.iter().filter(is_inclusion) {
                let (included, members) = (facts.rooms(subject), facts.members.entry(&object.value).or_default());
                included.into_iter().for_each(|room| has_grown |= members.insert(room));
            }
        }
        facts
    }

    /// With the zones.
    fn all(&self) -> impl Iterator<Item = RoomId> + use<> {
        0..self.layout.rooms().len()
    }

    pub fn without_zones(&self, rooms: impl IntoIterator<Item = RoomId>) -> Vec<RoomId> {
        rooms.into_iter().filter(|&room| !self.layout.rooms()[room].is_zone).collect()
    }

    pub fn every_room(&self) -> Vec<RoomId> {
        self.without_zones(self.all())
    }

    fn identify(&mut self, Statement { subject, object, .. }: &'a Statement) {
        let (rooms, name) = (&self.layout.rooms(), object.text());
        let is_meant = |&id: &RoomId| {
            rooms[id].number == name || self.model.text(rooms[id].instance, "GlobalId").is_some_and(|own| own == name)
        };
        let message = match self.all().filter(is_meant).collect::<Vec<_>>()[..] {
            [room] => return self.spaces.extend([(&subject.value, room)]),
            [] => format!(
                "the model has no space {name}{}",
                words::did_you_mean(words::closest(name, rooms.iter().map(|room| &room.number)))
            ),
            ref several => format!("{} spaces are called {name}; give the GlobalId instead", several.len()),
        };
        self.errors.push(Diagnostic::error("room-not-in-model", object.span, message));
    }

    /// The rooms that a statement puts into its subject.
    fn selected(
        &mut self,
        Statement { predicate, object, .. }: &'a Statement,
        applicable: Applicable<'_>,
    ) -> Vec<RoomId> {
        let rooms = &self.layout.rooms();
        match predicate.term() {
            Some("matchesName") => {
                let Ok(pattern) = Pattern::new(object.text()) else { return Vec::new() };
                self.all()
                    .filter(|&id| {
                        rooms[id].long_name.iter().chain([&rooms[id].number]).any(|name| pattern.is_match(name))
                    })
                    .collect()
            }
            Some("matchesProperty") => {
                let condition = Condition::read(self.rules, object);
                self.all()
                    .filter(|&id| condition.value(self, id).is_some_and(|value| condition.accepts(&value)))
                    .collect()
            }
            Some("matchesSpecification") => {
                let instances = applicable(object.text());
                let missing = || {
                    Diagnostic::error(
                        "room-not-in-model",
                        object.span,
                        format!("the IDS beside this file has no sound specification {}", object.written),
                    )
                };
                self.errors.extend(instances.is_none().then(missing));
                instances.iter().flatten().filter_map(|&instance| self.layout.survey.room_of(instance)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn space(&self, node: &PlacedTerm) -> Option<RoomId> {
        self.spaces.get(&node.value).copied()
    }

    /// The rooms that a space, a room type or a function stands for, in order.
    pub fn rooms(&self, node: &PlacedTerm) -> Vec<RoomId> {
        if node.term() == Some("AnyRoom") {
            return self.every_room();
        }
        self.space(node).into_iter().chain(self.members.get(&node.value).into_iter().flatten().copied()).collect()
    }

    /// For each room, whether a property is said of it with a value that `fits`.
    pub fn marked(&self, property: &str, fits: impl Fn(&PlacedTerm) -> bool) -> Vec<bool> {
        let mut marks = vec![false; self.layout.rooms().len()];
        self.rules
            .with(property)
            .filter(|one| fits(&one.object))
            .flat_map(|one| self.rooms(&one.subject))
            .for_each(|room| marks[room] = true);
        marks
    }

    /// A group, and those that it belongs to, directly or through others.
    pub fn groups_of(&self, group: &'a PlacedTerm) -> Vec<&'a PlacedTerm> {
        let (mut groups, mut next) = (vec![group], 0);
        while let Some(&group) = groups.get(next) {
            let wider: Vec<_> = self.rules.said(group, "belongsTo").filter(|wider| !groups.contains(wider)).collect();
            groups.extend(wider);
            next += 1;
        }
        groups
    }

    /// The pairs of spaces that the rules relate.
    pub fn declared(&self, property: &'a str) -> impl Iterator<Item = [RoomId; 2]> {
        self.rules.with(property).filter_map(|one| Some([self.space(&one.subject)?, self.space(&one.object)?]))
    }

    /// The rooms whose neighbours in a relation are unknown, since their shapes cannot be read; in order.
    /// Access needs no shape where space boundaries give it.
    pub fn unplaced(&self, relation: &str) -> Vec<RoomId> {
        let has_access = |room: &RoomId| self.layout.access.iter().any(|(pair, _)| pair.contains(room));
        let shapeless = self.every_room().into_iter().filter(|&room| self.layout.rooms()[room].body.is_err());
        shapeless.filter(|room| relation != "hasAccessTo" || !has_access(room)).collect()
    }

    /// Where one of the four relations leads, by the model and by the rules. Any other name means adjacent in any way.
    pub fn neighbours(&self, relation: &str) -> Neighbours {
        let flipped = |[a, b]: [RoomId; 2]| [b, a];
        let both_ways = |pair| [pair, flipped(pair)];
        let next_to = self.layout.next_to.iter().copied().chain(self.declared("isNextTo"));
        let above = self
            .layout
            .above
            .iter()
            .copied()
            .chain(self.declared("isAbove"))
            .chain(self.declared("isUnder").map(flipped));
        let steps: Vec<[RoomId; 2]> = match relation {
            "isNextTo" => next_to.flat_map(both_ways).collect(),
            "isAbove" => above.collect(),
            "isUnder" => above.map(flipped).collect(),
            "hasAccessTo" => self
                .layout
                .access
                .iter()
                .map(|(pair, _)| *pair)
                .chain(self.declared("hasAccessTo"))
                .flat_map(both_ways)
                .collect(),
            _ => {
                let is_of_rooms = |pair: &[RoomId; 2]| self.without_zones(*pair).len() == 2;
                next_to
                    .chain(above)
                    .chain(self.layout.intersects.iter().copied().filter(is_of_rooms))
                    .flat_map(both_ways)
                    .collect()
            }
        };
        let mut neighbours = vec![Vec::new(); self.layout.rooms().len()];
        steps.into_iter().collect::<BTreeSet<_>>().into_iter().for_each(|[from, to]| neighbours[from].push(to));
        neighbours
    }
}
