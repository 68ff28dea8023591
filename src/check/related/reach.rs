//! The objects that a relation reaches from an object, in either direction.

use rustc_hash::FxHashSet;

use crate::ids::{Direction, Relation};
use crate::ifc::{InstanceId, Instances, Model, Relationship, Way};

const AGGREGATES: &str = "IfcRelAggregates";
const CONTAINS: &str = "IfcRelContainedInSpatialStructure";
const FILLS: &str = "IfcRelFillsElement";
const GROUPS: &str = "IfcRelAssignsToGroup";
const NESTS: &str = "IfcRelNests";
const VOIDS: &str = "IfcRelVoidsElement";

pub(in crate::check) struct Reach<'a> {
    model: &'a Model,
    route: Route,
    ways: &'static [Way],
}

enum Route {
    OneStep(Relationship),
    /// Any number of steps over any of these.
    Transitive(Vec<Relationship>),
    /// One step to the container. An object without one of its own takes that of its wholes.
    Containment {
        contains: Relationship,
        wholes: [Relationship; 4],
    },
}

impl<'a> Reach<'a> {
    pub fn new(model: &'a Model, relation: &Relation, direction: Direction) -> Self {
        let named = |class| Relationship::named(model.schema(), class);
        let transitive =
            |classes: &[&'static str]| Route::Transitive(classes.iter().map(|&class| named(class)).collect());
        let route = match relation {
            Relation::Any => transitive(&[AGGREGATES, CONTAINS, FILLS, GROUPS, NESTS, VOIDS]),
            Relation::Aggregates => transitive(&[AGGREGATES]),
            Relation::AssignsToGroup => transitive(&[GROUPS]),
            Relation::Nests => transitive(&[NESTS]),
            Relation::VoidsAndFills => transitive(&[VOIDS, FILLS]),
            Relation::Voids => transitive(&[VOIDS]),
            Relation::Fills => transitive(&[FILLS]),
            Relation::ContainedInSpatialStructure => {
                Route::Containment { contains: named(CONTAINS), wholes: [AGGREGATES, NESTS, VOIDS, FILLS].map(named) }
            }
            Relation::SpaceBoundary => Route::OneStep(named("IfcRelSpaceBoundary")),
            Relation::Other(class) => Route::OneStep(named(class)),
        };
        let ways: &[Way] = match direction {
            Direction::Up => &[Way::Up],
            Direction::Down => &[Way::Down],
            Direction::Both => &[Way::Up, Way::Down],
        };
        Self { model, route, ways }
    }

    /// The distinct other objects, nearest first.
    pub fn from(&self, object: InstanceId) -> Instances {
        let mut all = Found::default();
        for &way in self.ways {
            match &self.route {
                Route::OneStep(relationship) => all.extend(self.model.related(object, *relationship, way)),
                Route::Transitive(steps) => all.extend(&self.spread(&[object], steps, way, |_| true)),
                Route::Containment { contains, wholes } => {
                    all.extend(&self.containment(object, *contains, wholes, way))
                }
            }
        }
        all.list.retain(|other| *other != object);
        all.list
    }

    fn containment(&self, object: InstanceId, contains: Relationship, wholes: &[Relationship], way: Way) -> Instances {
        let containers = |object| self.model.related(object, contains, Way::Up);
        match (way, self.model.related(object, contains, way)) {
            (Way::Up, []) => {
                let mut holders = Found::default();
                holders.extend(&[object]);
                holders.grow(|part| if containers(part).is_empty() { wholes } else { &[] }, self.model, way, |_| true);
                holders.list.into_iter().flat_map(containers).copied().collect()
            }
            (Way::Up, own) => own.into(),
            (Way::Down, contents) => self.spread(contents, wholes, way, |part| containers(part).is_empty()),
        }
    }

    /// The starts, and all that the steps lead to from them through objects that `enter` takes.
    fn spread(
        &self,
        starts: &[InstanceId],
        steps: &[Relationship],
        way: Way,
        enter: impl Fn(InstanceId) -> bool,
    ) -> Instances {
        let mut found = Found::default();
        found.extend(starts);
        found.grow(|_| steps, self.model, way, enter);
        found.list
    }
}

/// Distinct objects in the order they were found. The few that most walks find need no allocation.
#[derive(Default)]
struct Found {
    list: Instances,
    /// Those past the first `FEW`.
    many: FxHashSet<InstanceId>,
}

impl Found {
    const FEW: usize = 16;

    fn extend<'a>(&mut self, objects: impl IntoIterator<Item = &'a InstanceId>) {
        for &object in objects {
            let few = &self.list[..self.list.len().min(Self::FEW)];
            if !few.contains(&object) && (few.len() < Self::FEW || self.many.insert(object)) {
                self.list.push(object);
            }
        }
    }

    /// Follows each object's steps, breadth first. It visits each once, so cycles end.
    fn grow<'s>(
        &mut self,
        steps: impl Fn(InstanceId) -> &'s [Relationship],
        model: &Model,
        way: Way,
        enter: impl Fn(InstanceId) -> bool,
    ) {
        let mut next = 0;
        while let Some(&object) = self.list.get(next) {
            let reached = steps(object).iter().flat_map(|&step| model.related(object, step, way));
            self.extend(reached.filter(|&&other| enter(other)));
            next += 1;
        }
    }
}
