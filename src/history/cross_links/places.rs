//! Cross-links that follow from where things are: boxes, contact, rooms and storeys.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{CrossLink, elements, link};
use crate::building::BoxIndex;
use crate::building::boundaries::label;
use crate::building::whereabouts::name_or_id;
use crate::control::Control;
use crate::ifc::{InstanceId, Model, Relationship, Way};
use crate::mesh::{Bounds, IndexedMesh, ShapeFault};
use crate::text::words;

/// In metres. Gives a flat box a volume.
const PADDING: f64 = 0.001;
/// In metres. A structural storey starts at the slab, and the architect's at the finished floor.
const SAME_LEVEL: f64 = 0.5;
/// How many objects without a body a note names.
const NAMED: usize = 5;

/// The elements of a model, and perhaps its rooms, with their meshes.
pub(crate) struct Shaped<'a> {
    model: &'a Model,
    things: Vec<Thing>,
    index: BoxIndex,
    /// Those without a mesh, and why; no cause for one that has no body.
    lost: Vec<(InstanceId, Option<String>)>,
}

struct Thing {
    object: InstanceId,
    is_room: bool,
    mesh: IndexedMesh,
    /// The one that it fills. A window is set back from the room that its opening reaches.
    opening: Option<IndexedMesh>,
}

impl Thing {
    fn bounds(&self) -> Bounds {
        self.opening.iter().map(|opening| opening.bounds).fold(self.mesh.bounds, Bounds::joined)
    }

    fn touches(&self, other: &Self, gap: f64) -> bool {
        let opens_to = |one: &Self, room: &Self| {
            room.is_room && one.opening.as_ref().is_some_and(|opening| opening.touches(&room.mesh, gap))
        };
        self.mesh.touches(&other.mesh, gap) || opens_to(self, other) || opens_to(other, self)
    }
}

impl<'a> Shaped<'a> {
    pub fn of(model: &'a Model, with_rooms: bool) -> Self {
        let rooms = if with_rooms { model.instances_of("IfcSpace") } else { Vec::new() };
        let objects = [rooms, elements(model)].concat();
        let fills = Relationship::named(model.schema(), "IfcRelFillsElement");
        let opening_of = |object| model.related(object, fills, Way::Up).known.first().copied().filter(|_| with_rooms);
        let all: Vec<_> = objects.iter().flat_map(|&object| [Some(object), opening_of(object)]).flatten().collect();
        Control::unwatched(|control| model.prepare_shapes(&all, control));
        let (mut things, mut lost) = (Vec::new(), Vec::new());
        for object in objects {
            match model.shape(object).map(IndexedMesh::new) {
                Ok(Some(mesh)) => {
                    let opening = opening_of(object).and_then(|opening| IndexedMesh::new(model.shape(opening).ok()?));
                    things.push(Thing { object, is_room: model.is_a(object, "IfcSpace"), mesh, opening });
                }
                Ok(None) => lost.push((object, Some(ShapeFault::TooLarge.words().into()))),
                Err(cause) => lost.push((object, (!cause.is_absent_body()).then(|| model.shape_cause(object, cause)))),
            }
        }
        Self { model, index: BoxIndex::new(things.iter().map(|thing| Some(thing.bounds()))), things, lost }
    }

    /// What has no shape to be linked by.
    pub fn notes(&self) -> Vec<String> {
        let unreadable =
            self.lost.iter().filter_map(|(object, cause)| Some((label(self.model, *object), cause.as_ref()?)));
        let mut notes: Vec<_> =
            unreadable.map(|(label, cause)| format!("not linked by its shape: {label} {cause}")).collect();
        let bare = self.lost.iter().filter(|(_, cause)| cause.is_none());
        let bare: Vec<_> = bare.map(|&(object, _)| label(self.model, object)).collect();
        notes.extend((!bare.is_empty()).then(|| format!("no body to link by: {}", words::list(bare, "and", NAMED))));
        notes
    }
}

/// Links the things whose boxes come within `reach` of each other, where `why` has a reason.
fn near_pairs(
    [ours, theirs]: &[Shaped<'_>; 2],
    reach: f64,
    why: impl Fn([usize; 2], &Thing, &Thing) -> Option<String> + Sync,
) -> Vec<CrossLink> {
    let why = &why;
    let links = ours.things.par_iter().enumerate().flat_map_iter(|(own, a)| {
        theirs.index.near(a.bounds(), reach).into_iter().filter_map(move |other| {
            let b = &theirs.things[other];
            link([ours.model, theirs.model], [a.object, b.object], why([own, other], a, b)?)
        })
    });
    links.collect()
}

/// Pairs the elements whose boxes have at least the share `least` of their joint volume in common.
pub(crate) fn by_boxes(shaped: &[Shaped<'_>; 2], least: f64) -> Vec<CrossLink> {
    let volume = |Bounds { min, max }| (max - min + 2.0 * PADDING).max(glam::DVec3::ZERO).element_product();
    near_pairs(shaped, 2.0 * PADDING, |_, a, b| {
        let (x, y) = (a.mesh.bounds, b.mesh.bounds);
        let common = volume(Bounds { min: x.min.max(y.min), max: x.max.min(y.max) });
        let share = common / (volume(x) + volume(y) - common);
        (!a.is_room && !b.is_room && share >= least).then(|| format!("boxes: {:.0}%", share * 100.0))
    })
}

/// Pairs each element with the rooms and elements that it comes within `gap` metres of.
pub(crate) fn by_touch(shaped: &[Shaped<'_>; 2], gap: f64) -> Vec<CrossLink> {
    near_pairs(shaped, gap + PADDING, |_, a, b| {
        (!(a.is_room && b.is_room) && a.touches(b, gap)).then(|| format!("touching: within {gap} m"))
    })
}

/// Pairs each element and room with the room that holds its middle. Rooms without a shape are paired by name.
pub(crate) fn by_room(shaped: &[Shaped<'_>; 2]) -> Vec<CrossLink> {
    let models = shaped.each_ref().map(|one| one.model);
    let middles =
        shaped.each_ref().map(|one| one.things.par_iter().map(|thing| thing.mesh.middle()).collect::<Vec<_>>());
    let mut links = near_pairs(shaped, 0.0, |positions, a, b| {
        let holds_other =
            |&(side, room): &(usize, &Thing)| room.is_room && room.mesh.holds(middles[1 - side][positions[1 - side]]);
        let (side, room) = [(0, a), (1, b)].into_iter().find(holds_other)?;
        Some(format!("room: {}", name_or_id(models[side], room.object)))
    });
    let lost = shaped.each_ref().map(|one| one.lost.iter().map(|&(object, _)| object).collect::<FxHashSet<_>>());
    let named = namesakes(models, "IfcSpace").into_iter().filter(|[a, b]| lost[0].contains(a) || lost[1].contains(b));
    links.extend(named.filter_map(|pair| link(models, pair, format!("room: {}", name_or_id(models[0], pair[0])))));
    links
}

/// Pairs storeys by name, and the rest where each is the only one at the other's level. Notes name those that are left.
pub(crate) fn by_storey(models: [&Model; 2]) -> (Vec<CrossLink>, [Vec<String>; 2]) {
    let mut pairs = namesakes(models, "IfcBuildingStorey");
    let left = |pairs: &[[InstanceId; 2]], side: usize| {
        let paired: FxHashSet<_> = pairs.iter().map(|pair| pair[side]).collect();
        models[side].instances_of("IfcBuildingStorey").into_iter().filter(move |storey| !paired.contains(storey))
    };
    let [ours, theirs] = [0, 1].map(|side| {
        let mut levels: Vec<_> =
            left(&pairs, side).filter_map(|one| Some((models[side].origin(one)?.z, one))).collect();
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        levels
    });
    let only_one_at = |levels: &[(f64, InstanceId)], height: f64| {
        let [from, to] = [-SAME_LEVEL, SAME_LEVEL].map(|step| levels.partition_point(|level| level.0 < height + step));
        (to == from + 1).then(|| levels[from])
    };
    pairs.extend(ours.iter().filter_map(|&(height, a)| {
        let (other_height, b) = only_one_at(&theirs, height)?;
        only_one_at(&ours, other_height).map(|_| [a, b])
    }));
    let note =
        |side: usize, storey| format!("no storey has the name or alone the level of {}", label(models[side], storey));
    let notes = [0, 1].map(|side| left(&pairs, side).map(|storey| note(side, storey)).collect());
    let links =
        pairs.iter().filter_map(|&pair| link(models, pair, format!("storey: {}", name_or_id(models[0], pair[0]))));
    (links.collect(), notes)
}

/// The objects of a class whose name, in any case, occurs once in each model.
fn namesakes(models: [&Model; 2], class: &str) -> Vec<[InstanceId; 2]> {
    let [ours, theirs] = models.map(|model| {
        let mut named = BTreeMap::new();
        for (name, object) in model.instances_of(class).into_iter().filter_map(|one| Some((model.name(one)?, one))) {
            named.entry(name.trim().to_lowercase()).and_modify(|only| *only = None).or_insert(Some(object));
        }
        named
    });
    ours.iter()
        .filter(|(name, _)| !name.is_empty())
        .filter_map(|(name, &a)| Some([a?, (*theirs.get(name)?)?]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::building::fixture::Site;

    #[test]
    fn a_window_touches_the_room_that_its_opening_reaches_in_any_units_and_at_any_angle() {
        let [mut rooms, mut shell] = [Site::default(), Site::default()];
        (rooms.degrees, shell.degrees, shell.in_millimetres) = (30.0, 30.0, true);
        rooms.space("Room", [0.0, 0.0, 0.0, 6.0, 4.0, 3.0]);
        shell.wall("Wall", [0.0, -0.4, 0.0, 6.0, 0.4, 3.0]).opening("Hole", "Wall", [2.0, -0.4, 1.0, 1.0, 0.4, 1.0]);
        shell.block("IFCWINDOW", "Window", [2.0, -0.3, 1.0, 1.0, 0.1, 1.0]);
        shell.block("IFCMEMBER", "Blind", [2.0, -0.4, 1.0, 1.0, 0.1, 1.0]);
        shell.with("#@00=IFCRELFILLSELEMENT('',$,$,$,<Hole>,<Window>);");
        let models = [shell.model(), rooms.model()];
        let links = by_touch(&models.each_ref().map(|model| Shaped::of(model, true)), 0.05);
        let mut touching: Vec<_> = links.iter().map(|link| link.objects[0].clone()).collect();
        touching.sort();
        assert_eq!(touching, ["Wall", "Window"].map(|name| format!("{:022}", shell.id(name) / 100)));
    }
}
