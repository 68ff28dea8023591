//! Draws each storey's rooms, the ways between them and the rooms that fail, as SVG.

use std::collections::BTreeMap;
use std::io;

use geo::{Area, BoundingRect, Coord, InteriorPoint, MultiPolygon, Rect};

use crate::ifc::{InstanceId, Model};
use crate::report::markup::Xml;
use crate::topology::rooms::{Layout, Passage, RoomId};
use crate::topology::rules::Answer;

/// In pixels. All storeys have one scale, at which the building fits this box.
const STOREY_SIZE: [f64; 2] = [1000.0, 620.0];
const MARGIN: f64 = 20.0;
const HEADING: f64 = 44.0;

/// Under its class, so that it leaves a page round it alone.
const STYLE: &str = "
.plan { background: #fff; font: 11px system-ui, sans-serif; }
.plan path { fill: #eef2f6; fill-rule: evenodd; stroke: #44505c; }
.plan .fails { fill: #f9cfcf; stroke: #c62828; }
.plan .blocks { fill: #ffe9b0; }
.plan line { stroke: #0969da; stroke-width: 1.5; opacity: 0.55; }
.plan .opening { stroke-dasharray: 4 4; }
.plan circle { fill: #0969da; }
.plan text { fill: #1f2328; text-anchor: middle; paint-order: stroke; stroke: #ffffffb0; stroke-width: 3; pointer-events: none; }
.plan .heading { font-size: 15px; font-weight: 600; text-anchor: start; }
.plan .legend { fill: #5f6b76; text-anchor: start; }";
const LEGEND: &str = "Red: fails a rule. Yellow: named in another room's failure. Solid line: door. Dashed line: opening or declared link. ↕ leads to another storey.";

struct Plan<'a> {
    layout: &'a Layout,
    /// For each room that fails, why.
    failures: BTreeMap<InstanceId, Vec<String>>,
    blockers: Vec<InstanceId>,
    extent: Rect,
    scale: f64,
}

pub(crate) fn draw(model: &Model, layout: &Layout, answers: &[Answer]) -> String {
    let mut storeys = BTreeMap::<Option<InstanceId>, Vec<RoomId>>::new();
    layout
        .rooms
        .iter()
        .enumerate()
        .filter(|(_, room)| room.body.is_ok())
        .for_each(|(id, room)| storeys.entry(room.storey).or_default().push(id));
    let level = |rooms: &[RoomId]| {
        rooms.iter().flat_map(|&id| &layout.rooms[id].body).map(|body| body.bounds.min.z).fold(f64::MAX, f64::min)
    };
    let name = |storey: Option<InstanceId>| {
        storey.and_then(|storey| model.name(storey)).map_or("Without a storey".into(), String::from)
    };
    let mut storeys: Vec<(String, Vec<RoomId>)> =
        storeys.into_iter().map(|(storey, rooms)| (name(storey), rooms)).collect();
    storeys.sort_by(|a, b| level(&b.1).total_cmp(&level(&a.1)));

    let all: MultiPolygon =
        layout.rooms.iter().flat_map(|room| &room.body).flat_map(|body| body.footprint.iter().cloned()).collect();
    let extent = all.bounding_rect().unwrap_or(Rect::new((0.0, 0.0), (1.0, 1.0)));
    let scale = (STOREY_SIZE[0] / extent.width()).min(STOREY_SIZE[1] / extent.height());
    let mut plan = Plan { layout, failures: BTreeMap::new(), blockers: Vec::new(), extent, scale };
    for (answer, failure) in
        answers.iter().flat_map(|answer| answer.failures.iter().map(move |failure| (answer, failure)))
    {
        plan.failures.entry(failure.instance).or_default().push(format!("{}: {}", answer.title, failure.message));
        plan.blockers.extend(&failure.related);
    }
    let mut svg = Vec::new();
    plan.write(&mut Xml::fragment(&mut svg), &storeys).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&svg).into_owned()
}

type Svg<'a> = Xml<&'a mut Vec<u8>>;

fn pixels(number: f64) -> String {
    format!("{number:.1}")
}

impl Plan<'_> {
    fn write(&self, svg: &mut Svg<'_>, storeys: &[(String, Vec<RoomId>)]) -> io::Result<()> {
        let [width, height] = [self.extent.width() * self.scale + MARGIN, self.extent.height() * self.scale + HEADING];
        // Narrow storeys stand side by side.
        let columns = ((STOREY_SIZE[0] + 2.0 * MARGIN) / width).max(1.0) as usize;
        let view = format!(
            "0 0 {} {}",
            STOREY_SIZE[0] + 2.0 * MARGIN,
            pixels(storeys.len().div_ceil(columns) as f64 * height + HEADING)
        );
        svg.element("svg", &[("xmlns", "http://www.w3.org/2000/svg"), ("class", "plan"), ("viewBox", &view)], |svg| {
            svg.text("style", &[], STYLE)?;
            svg.text("text", &[("class", "legend"), ("x", &pixels(MARGIN)), ("y", &pixels(MARGIN))], LEGEND)?;
            storeys.iter().enumerate().try_for_each(|(index, (name, rooms))| {
                let [x, y] =
                    [MARGIN + (index % columns) as f64 * width, MARGIN + HEADING + (index / columns) as f64 * height]
                        .map(pixels);
                svg.element("g", &[("transform", &format!("translate({x} {y})"))], |svg| self.storey(svg, name, rooms))
            })
        })
    }

    fn place(&self, point: Coord) -> [f64; 2] {
        [(point.x - self.extent.min().x) * self.scale, (self.extent.max().y - point.y) * self.scale]
    }

    fn footprint(&self, room: RoomId) -> Option<&MultiPolygon> {
        self.layout.rooms[room].body.as_ref().ok().map(|body| &body.footprint)
    }

    fn storey(&self, svg: &mut Svg<'_>, name: &str, rooms: &[RoomId]) -> io::Result<()> {
        svg.text("text", &[("class", "heading"), ("y", "-10")], name)?;
        let mut drawn: Vec<(RoomId, &MultiPolygon)> =
            rooms.iter().filter_map(|&room| Some((room, self.footprint(room)?))).collect();
        // A small room in a large one stays visible.
        drawn.sort_by(|a, b| b.1.unsigned_area().total_cmp(&a.1.unsigned_area()));
        drawn.iter().try_for_each(|&(room, footprint)| self.room(svg, room, footprint))?;
        let centres: BTreeMap<RoomId, [f64; 2]> =
            drawn.iter().filter_map(|(room, shape)| Some((*room, self.place(shape.interior_point()?.0)))).collect();
        let mut leading_away = Vec::new();
        for &(pair, passage) in &self.layout.access {
            match pair.map(|room| centres.get(&room).map(|centre| centre.map(pixels))) {
                [Some([x1, y1]), Some([x2, y2])] => {
                    let class = if passage == Passage::Door { "door" } else { "opening" };
                    svg.empty("line", &[("class", class), ("x1", &x1), ("y1", &y1), ("x2", &x2), ("y2", &y2)])?;
                }
                [None, None] => {}
                _ => leading_away.extend(pair),
            }
        }
        centres.iter().try_for_each(|(&room, &centre)| self.label(svg, room, centre, leading_away.contains(&room)))
    }

    fn room(&self, svg: &mut Svg<'_>, id: RoomId, footprint: &MultiPolygon) -> io::Result<()> {
        let room = &self.layout.rooms[id];
        let rings = footprint.iter().flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()));
        let corners = |ring: &geo::LineString| {
            ring.coords().map(|&corner| self.place(corner).map(pixels).join(",")).collect::<Vec<_>>().join(" ")
        };
        let outline: String = rings.map(|ring| format!("M{}Z", corners(ring))).collect();
        let failures = self.failures.get(&room.instance);
        let class =
            failures.map_or(if self.blockers.contains(&room.instance) { "blocks" } else { "room" }, |_| "fails");
        let tip =
            std::iter::once(room.label()).chain(failures.into_iter().flatten().cloned()).collect::<Vec<_>>().join("\n");
        svg.element("path", &[("class", class), ("d", &outline)], |svg| svg.text("title", &[], &tip))
    }

    /// The number, and under it the long name where it fits the room.
    fn label(&self, svg: &mut Svg<'_>, id: RoomId, [x, y]: [f64; 2], leads_away: bool) -> io::Result<()> {
        const LETTER_WIDTH: f64 = 6.0;
        let room = &self.layout.rooms[id];
        let width =
            self.footprint(id).and_then(BoundingRect::bounding_rect).map_or(0.0, |around| around.width() * self.scale);
        let long_name = room.long_name.clone().filter(|name| name.chars().count() as f64 * LETTER_WIDTH < width);
        let number = format!("{}{}", room.number, if leads_away { " ↕" } else { "" });
        svg.empty("circle", &[("cx", &pixels(x)), ("cy", &pixels(y)), ("r", "2")])?;
        let mut lines =
            [(Some(number), y - 6.0), (long_name, y + 14.0)].into_iter().filter_map(|(text, y)| Some((text?, y)));
        lines.try_for_each(|(text, y)| svg.text("text", &[("x", &pixels(x)), ("y", &pixels(y))], &text))
    }
}
