//! The objects that a relation reaches from an object, in either direction.

use rustc_hash::FxHashSet;

use crate::building::boundaries::{Boundaries, Derived};
use crate::control::Control;
use crate::ids::{Direction, PartOf, Relation};
use crate::ifc::{InstanceId, Instances, Model, Partial, Read, Relationship, Unreadable, Way};

const AGGREGATES: &str = "IfcRelAggregates";
const CONTAINS: &str = "IfcRelContainedInSpatialStructure";
const FILLS: &str = "IfcRelFillsElement";
const GROUPS: &str = "IfcRelAssignsToGroup";
const NESTS: &str = "IfcRelNests";
const VOIDS: &str = "IfcRelVoidsElement";

pub(in crate::check) struct Reach<'a> {
    model: &'a Model,
    route: Route<'a>,
    ways: &'static [Way],
}

enum Route<'a> {
    OneStep(Relationship),
    /// Space boundaries that the model lacks. With `lost`, an element and a space that have no place, and so may be reached.
    Derived {
        boundaries: &'a Derived,
        lost: [Option<Unreadable>; 2],
    },
    /// The same where they cannot be had.
    Unknown(Unreadable),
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

    /// For a facet that is about the objects that it `may_take`.
    pub fn of_facet(model: &'a Model, facet: &PartOf, may_take: impl Fn(InstanceId) -> bool) -> Self {
        let reach = Self::new(model, &facet.relation, facet.direction);
        if facet.relation != Relation::SpaceBoundary {
            return reach;
        }
        let route = match Control::unwatched(|control| Boundaries::of(model, facet.derivation, control)) {
            Boundaries::Written => return reach,
            Boundaries::Unknown(cause) => Route::Unknown(cause),
            Boundaries::Derived(boundaries) => {
                let lost = [false, true].map(|is_space| {
                    let mut unplaced = boundaries.unplaced().iter();
                    unplaced
                        .find(|&&(one, _)| model.is_a(one, "IfcSpace") == is_space && may_take(one))
                        .map(|&(_, cause)| cause)
                });
                let lost = [lost[0].or_else(|| boundaries.first_left_out(model, &may_take)), lost[1]];
                Route::Derived { boundaries, lost }
            }
        };
        Self { route, ..reach }
    }

    /// The distinct other objects, nearest first.
    pub fn from(&self, object: InstanceId) -> Partial<Instances> {
        let mut all = Found::default();
        for &way in self.ways {
            match &self.route {
                Route::OneStep(relationship) => all.add(self.model.related(object, *relationship, way), |_| Ok(true)),
                Route::Derived { boundaries, lost } if self.may_have_boundaries(object, way) => {
                    all.add(boundaries.related(self.model, object, way), |_| Ok(true));
                    all.gap = all.gap.or(lost[usize::from(way == Way::Up)]);
                }
                &Route::Unknown(cause) if self.may_have_boundaries(object, way) => all.gap = Some(cause),
                Route::Derived { .. } | Route::Unknown(_) => {}
                Route::Transitive(steps) => {
                    let mut found = Found::of(object);
                    found.grow(|_| steps, self.model, way, |_| Ok(true));
                    all.add(found.partial(), |_| Ok(true));
                }
                Route::Containment { contains, wholes } => {
                    self.add_contained(&mut all, object, (*contains, wholes), way)
                }
            }
        }
        all.list.retain(|other| *other != object);
        Partial { known: all.list, gap: all.gap }
    }

    fn may_have_boundaries(&self, object: InstanceId, way: Way) -> bool {
        self.model.is_a(object, if way == Way::Up { "IfcElement" } else { "IfcSpace" })
    }

    fn add_contained(
        &self,
        all: &mut Found,
        object: InstanceId,
        (contains, wholes): (Relationship, &[Relationship]),
        way: Way,
    ) {
        let containers = |object| self.model.related(object, contains, Way::Up);
        let has_none = |part| containers(part).whole().map(<[_]>::is_empty);
        let direct = self.model.related(object, contains, way);
        if way == Way::Down {
            let mut contents = Found::default();
            contents.add(direct, |_| Ok(true));
            contents.grow(|_| wholes, self.model, way, has_none);
            all.add(contents.partial(), |_| Ok(true));
        } else if direct == Partial::default() {
            let mut holders = Found::of(object);
            holders.grow(|part| if has_none(part) == Ok(true) { wholes } else { &[] }, self.model, way, |_| Ok(true));
            holders.list.iter().for_each(|&holder| all.add(containers(holder), |_| Ok(true)));
            all.gap = all.gap.or(holders.gap);
        } else {
            all.add(direct, |_| Ok(true));
        }
    }
}

/// Distinct objects in the order they were found. The few that most walks find need no allocation.
#[derive(Default)]
struct Found {
    list: Instances,
    /// Those past the first `FEW`.
    many: FxHashSet<InstanceId>,
    /// Why there may be more.
    gap: Option<Unreadable>,
}

impl Found {
    const FEW: usize = 16;

    fn of(object: InstanceId) -> Self {
        Self { list: Instances::from_slice(&[object]), ..Self::default() }
    }

    fn partial(&self) -> Partial<&[InstanceId]> {
        Partial { known: &self.list, gap: self.gap }
    }

    /// Adds the objects that `enter` takes.
    fn add(&mut self, objects: Partial<&[InstanceId]>, enter: impl Fn(InstanceId) -> Read<bool>) {
        self.gap = self.gap.or(objects.gap);
        for &object in objects.known {
            let enters = enter(object);
            self.gap = self.gap.or(enters.err());
            let few = &self.list[..self.list.len().min(Self::FEW)];
            if enters == Ok(true) && !few.contains(&object) && (few.len() < Self::FEW || self.many.insert(object)) {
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
        enter: impl Fn(InstanceId) -> Read<bool>,
    ) {
        let mut next = 0;
        while let Some(&object) = self.list.get(next) {
            steps(object).iter().for_each(|&step| self.add(model.related(object, step, way), &enter));
            next += 1;
        }
    }
}
