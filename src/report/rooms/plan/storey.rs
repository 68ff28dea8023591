//! Draws one storey.

use std::collections::BTreeSet;
use std::io;

use geo::{Area, CoordsIter, InteriorPoint, MultiPolygon};
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::labels::{LINE, Labels};
use super::sheet::{Sheet, Svg, line, pixels};
use super::{Plan, StoreyRooms};
use crate::building::{Aperture, ApertureKind, Body, Passage, RoomId, Stair, boundaries};
use crate::ifc::InstanceId;
use crate::text::MAX_NESTING;

/// The height above the floor at which the plan is cut.
const CUT: f64 = 1.2;
/// How far from a building's rooms its plans show walls, doors and stairs.
const NEAR: f64 = 5.0;

/// The lowest and the highest corner of what is near each building.
type Grounds = FxHashMap<Option<InstanceId>, [DVec2; 2]>;

impl Plan<'_> {
    fn building(&self, room: RoomId) -> Option<InstanceId> {
        let mut holders = self.model.holders(self.layout.rooms()[room].instance).take(MAX_NESTING);
        holders.find(|&holder| self.model.is_a(holder, "IfcBuilding"))
    }

    /// Empty for a model of one building, in which all is near.
    pub(super) fn grounds(&self) -> Grounds {
        let mut grounds = Grounds::default();
        for (id, room) in self.layout.rooms().iter().enumerate() {
            let Ok(body) = &room.body else { continue };
            let [low, high] = grounds.entry(self.building(id)).or_insert([DVec2::MAX, DVec2::MIN]);
            (*low, *high) = (low.min(body.bounds.min.truncate() - NEAR), high.max(body.bounds.max.truncate() + NEAR));
        }
        if grounds.len() > 1 { grounds } else { Grounds::default() }
    }

    pub(super) fn storey(
        &self,
        svg: &mut Svg<'_>,
        sheet: &Sheet,
        grounds: &Grounds,
        level: &StoreyRooms,
    ) -> io::Result<()> {
        let ground = grounds.get(&self.building(level.rooms[0]));
        let is_near =
            |point: DVec3| ground.is_none_or(|&[low, high]| point.truncate().clamp(low, high) == point.truncate());
        svg.text("text", &[("class", "heading"), ("y", "-6")], &level.name)?;
        let (survey, cut) = (&self.layout.survey, level.floor + CUT);
        // A room that rises from a lower storey is drawn here too.
        let rises = |&id: &RoomId| {
            survey.rooms[id].body.as_ref().is_ok_and(|body| {
                body.bounds.min.z < level.floor - CUT && cut < body.bounds.max.z && is_near(body.bounds.min)
            })
        };
        let ids: BTreeSet<RoomId> = (0..survey.rooms.len()).filter(rises).chain(level.rooms.iter().copied()).collect();
        let mut rooms: Vec<(RoomId, &MultiPolygon)> =
            ids.into_iter().filter_map(|id| Some((id, survey.rooms[id].plan_at(level.floor)?))).collect();
        // A small room in a large one stays visible.
        rooms.sort_by(|a, b| b.1.unsigned_area().total_cmp(&a.1.unsigned_area()));
        rooms.iter().try_for_each(|&(room, outline)| self.room(svg, sheet, room, outline))?;
        let is_shown = |wall: &&Body| {
            (wall.bounds.min.z..wall.bounds.max.z).contains(&cut)
                && is_near(wall.bounds.min)
                && wall.footprint.coords_iter().all(|corner| sheet.shows(sheet.place(corner)))
        };
        for wall in survey.wall_bodies().filter(is_shown) {
            svg.empty("path", &[("class", "wall"), ("d", &sheet.outline(&wall.footprint))])?;
        }
        let is_here = |height: f64| (level.floor - 0.6..cut + 0.6).contains(&height);
        let has_room = |room: &RoomId| survey.rooms[*room].storey == survey.rooms[level.rooms[0]].storey;
        for stair in survey.stairs.iter().filter(|stair| {
            stair
                .line
                .iter()
                .any(|point| is_here(point.z) && is_near(*point) && sheet.shows(sheet.place(point.truncate())))
        }) {
            self.stair(svg, sheet, stair)?;
        }
        let is_on_storey = |one: &&Aperture| {
            let serves_it = one.kind == ApertureKind::Door
                && one.sides.iter().flatten().next().is_some()
                && one.sides.iter().flatten().all(has_room)
                && one.centre.z < cut + 0.6;
            (serves_it || (one.centre.z - 0.5..one.centre.z + one.height).contains(&cut))
                && !one.is_hatch
                && sheet.shows(sheet.place(one.centre.truncate()))
        };
        survey
            .apertures
            .iter()
            .filter(|one| is_near(one.centre))
            .filter(is_on_storey)
            .try_for_each(|aperture| self.aperture(svg, sheet, aperture))?;
        let open = self.layout.thresholds.iter().filter(|one| one.element.is_none() && one.rooms.iter().any(has_room));
        let dots: String = open
            .flat_map(|one| &one.points)
            .filter(|point| is_here(point.z))
            .map(|point| line([sheet.place(point.truncate()) - 1.0]) + "h2v2h-2Z")
            .collect();
        svg.empty("path", &[("class", "open"), ("d", &dots)])?;
        for (pair, _) in
            self.access.iter().filter(|(pair, passage)| *passage == Passage::Declared && pair.iter().any(has_room))
        {
            let ends = pair.iter().filter_map(|&room| centre(sheet, survey.rooms[room].plan_at(level.floor)?));
            svg.empty("path", &[("class", "declared"), ("d", &line(ends))])?;
        }
        let mut labels = Labels::default();
        // A large room has more space to give way in.
        rooms.iter().rev().try_for_each(|&(room, outline)| self.label(svg, sheet, &mut labels, room, outline))
    }

    fn titled(&self, svg: &mut Svg<'_>, class: &str, data: &str, element: InstanceId) -> io::Result<()> {
        svg.element("path", &[("class", class), ("d", data)], |svg| {
            svg.text("title", &[], &boundaries::label(self.model, element))
        })
    }

    fn room(&self, svg: &mut Svg<'_>, sheet: &Sheet, id: RoomId, outline: &MultiPolygon) -> io::Result<()> {
        let room = &self.layout.rooms()[id];
        let failures = self.failures.get(&room.instance);
        let state =
            failures.map_or(if self.blockers.contains(&room.instance) { "blocks" } else { "room" }, |_| "fails");
        let class = if room.is_zone { format!("zone {state}") } else { state.to_owned() };
        let tip =
            std::iter::once(room.label()).chain(failures.into_iter().flatten().cloned()).collect::<Vec<_>>().join("\n");
        svg.element("path", &[("class", &class), ("d", &sheet.outline(outline))], |svg| svg.text("title", &[], &tip))
    }

    fn stair(&self, svg: &mut Svg<'_>, sheet: &Sheet, stair: &Stair) -> io::Result<()> {
        self.titled(svg, "stair", &sheet.outline(&stair.outline), stair.element)?;
        let places: Vec<DVec2> = stair.line.iter().map(|point| sheet.place(point.truncate())).collect();
        let [.., before, tip] = places[..] else { return Ok(()) };
        let Some(back) = (before - tip).try_normalize().map(|back| back * 5.0) else { return Ok(()) };
        let head = line([tip + back + back.perp() * 0.6, tip, tip + back - back.perp() * 0.6]);
        svg.empty("path", &[("class", "climb"), ("d", &(line(places) + &head))])
    }

    fn aperture(&self, svg: &mut Svg<'_>, sheet: &Sheet, aperture: &Aperture) -> io::Result<()> {
        let ([start, end], across) = (aperture.ends(), aperture.normal * aperture.thickness / 2.0);
        let outline =
            line([start - across, end - across, end + across, start + across].map(|corner| sheet.place(corner))) + "Z";
        let class = match aperture.kind {
            ApertureKind::Door => "door",
            ApertureKind::Window => "window",
            ApertureKind::Empty if aperture.sides.iter().all(|side| !side.is_empty()) => "opening",
            ApertureKind::Empty => return Ok(()),
        };
        self.titled(svg, class, &outline, aperture.element)?;
        let Some(&(_, room)) = self.layout.entrances.iter().find(|&&(door, _)| door == aperture.element) else {
            return Ok(());
        };
        let outward = if aperture.sides[1].contains(&room) { -across } else { across };
        let tip = sheet.place(aperture.centre.truncate() + outward);
        let back = (tip - sheet.place(aperture.centre.truncate())).normalize_or(DVec2::Y) * 11.0;
        self.titled(
            svg,
            "entrance",
            &(line([tip, tip + back + back.perp() * 0.6, tip + back - back.perp() * 0.6]) + "Z"),
            aperture.element,
        )
    }

    fn label(
        &self,
        svg: &mut Svg<'_>,
        sheet: &Sheet,
        labels: &mut Labels,
        id: RoomId,
        outline: &MultiPolygon,
    ) -> io::Result<()> {
        let room = &self.layout.rooms()[id];
        let corners = outline.coords_iter().map(|corner| sheet.place(corner));
        let (min, max) =
            corners.fold((DVec2::MAX, DVec2::MIN), |(min, max), corner| (min.min(corner), max.max(corner)));
        let Some(centre) = centre(sheet, outline) else { return Ok(()) };
        let Some(label) =
            labels.place(centre, max - min, &room.number, room.long_name.as_deref(), |place| sheet.shows(place))
        else {
            return Ok(());
        };
        if label.is_moved {
            svg.empty(
                "path",
                &[("class", "leader"), ("d", &line([centre, label.centre.move_towards(centre, LINE / 2.0)]))],
            )?;
        }
        let first = label.centre.y - (label.lines.len() - 1) as f64 * LINE / 2.0 + 3.5;
        let mut lines = label.lines.iter().enumerate();
        lines.try_for_each(|(index, text)| {
            svg.text("text", &[("x", &pixels(label.centre.x)), ("y", &pixels(first + index as f64 * LINE))], text)
        })
    }
}

fn centre(sheet: &Sheet, outline: &MultiPolygon) -> Option<DVec2> {
    Some(sheet.place(outline.interior_point()?.0))
}
