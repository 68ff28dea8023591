//! Draws each storey as SVG: its rooms, walls, doors, stairs and entrances, and the rooms that fail.

mod labels;
mod sheet;
mod storey;

use std::collections::BTreeMap;
use std::io;

use rustc_hash::FxHashSet;

use crate::building::{Layout, Passage, RoomId, boundaries};
use crate::ifc::{InstanceId, Model};
use crate::report::markup::Xml;
use crate::text::words;
use crate::topology::rules::Answer;
use sheet::{Sheet, Svg, pixels};

/// In pixels.
const WIDTH: f64 = 1040.0;
const MARGIN: f64 = 20.0;
const HEADING: f64 = 34.0;
const LINE: f64 = 15.0;

/// Under its class, so that it leaves a page round it alone.
const STYLE: &str = "
.plan { background: #fff; font: 10px system-ui, sans-serif; }
.plan path { fill: #eef2f6; fill-rule: evenodd; stroke: #8b97a3; stroke-width: 0.6; }
.plan .fails { fill: #f9cfcf; stroke: #c62828; }
.plan .blocks { fill: #ffe9b0; }
.plan .zone { fill: none; stroke: #8250df; stroke-dasharray: 6 3; }
.plan .zone.fails { stroke: #c62828; stroke-width: 2; }
.plan .wall { fill: #59636e; stroke: none; pointer-events: none; }
.plan .stair { fill: #d8c9a7; fill-opacity: 0.6; stroke: #8a6d2f; }
.plan .climb { fill: none; stroke: #8a6d2f; stroke-width: 1.2; }
.plan .entrance { fill: #1a7f37; stroke: #fff; }
.plan .door { fill: #0969da; stroke: #0969da; }
.plan .window { fill: #d5ecfb; stroke: #59636e; }
.plan .opening { fill: #fff; stroke: none; }
.plan .open { fill: #0969da; stroke: none; }
.plan .declared { fill: none; stroke: #0969da; stroke-width: 1.5; stroke-dasharray: 4 4; }
.plan .scale, .plan .leader { fill: none; stroke: #1f2328; }
.plan .scale { stroke-width: 1.5; }
.plan text { fill: #1f2328; text-anchor: middle; paint-order: stroke; stroke: #ffffffc0; stroke-width: 2.5; pointer-events: none; }
.plan .heading { font-size: 15px; font-weight: 600; text-anchor: start; }
.plan .legend { font-size: 11px; fill: #5f6b76; text-anchor: start; }";
const LEGEND: [&str; 2] = [
    "Red: fails a rule. Yellow: named in another room's failure. Violet outline: zone. Blue bar: door. Green arrow: entrance.",
    "Brown: stair or ramp, with an arrow upwards. Blue dots: no wall between two rooms. Dashed blue line: a link that the rules declare.",
];

struct Plan<'a> {
    model: &'a Model,
    layout: &'a Layout,
    access: &'a [([RoomId; 2], Passage)],
    /// For each room that fails, why.
    failures: BTreeMap<InstanceId, Vec<String>>,
    blockers: FxHashSet<InstanceId>,
}

/// The rooms that are drawn together.
struct StoreyRooms {
    name: String,
    rooms: Vec<RoomId>,
    /// The height of most of its floor.
    floor: f64,
}

pub(crate) fn draw(model: &Model, layout: &Layout, access: &[([RoomId; 2], Passage)], answers: &[Answer]) -> String {
    let mut plan = Plan { model, layout, access, failures: BTreeMap::new(), blockers: FxHashSet::default() };
    for answer in answers {
        for failure in &answer.failures {
            plan.failures.entry(failure.instance).or_default().push(format!("{}: {}", answer.title, failure.message));
            plan.blockers.extend(&failure.related);
        }
    }
    let mut svg = Vec::new();
    plan.write(&mut Xml::fragment(&mut svg)).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&svg).into_owned()
}

impl Plan<'_> {
    /// From the top down.
    fn levels(&self) -> Vec<StoreyRooms> {
        let mut storeys = BTreeMap::<Option<InstanceId>, Vec<(f64, RoomId)>>::new();
        for (id, room) in self.layout.rooms().iter().enumerate() {
            room.body.iter().for_each(|body| storeys.entry(room.storey).or_default().push((body.bounds.min.z, id)));
        }
        let level = |(storey, mut rooms): (Option<InstanceId>, Vec<(f64, RoomId)>)| {
            let name = storey.map_or("Without a storey".into(), |storey| {
                self.model.name(storey).map_or_else(|| format!("#{}", self.model.id(storey)), String::from)
            });
            rooms.sort_by(|a, b| a.0.total_cmp(&b.0));
            StoreyRooms { name, floor: rooms[rooms.len() / 2].0, rooms: rooms.into_iter().map(|(_, id)| id).collect() }
        };
        let mut levels: Vec<StoreyRooms> = storeys.into_iter().map(level).collect();
        levels.sort_by(|a, b| b.floor.total_cmp(&a.floor));
        levels
    }

    /// The legend, and what could not be drawn.
    fn remarks(&self) -> Vec<String> {
        const LISTED: usize = 12;
        let rooms = self.layout.rooms().iter().filter_map(|room| Some((room.instance, *room.body.as_ref().err()?)));
        let lost: Vec<_> = rooms.chain(self.layout.survey.unplaced.iter().copied()).collect();
        let named = lost.iter().take(LISTED).map(|&(object, cause)| {
            format!("Not drawn: {} {}.", boundaries::label(self.model, object), self.model.shape_cause(object, cause))
        });
        let rest =
            (lost.len() > LISTED).then(|| format!("Not drawn: {} more.", words::count(lost.len() - LISTED, "object")));
        let empty = self.layout.rooms().is_empty().then(|| "The model has no rooms.".to_owned());
        LEGEND.map(String::from).into_iter().chain(named).chain(rest).chain(empty).collect()
    }

    fn write(&self, svg: &mut Svg<'_>) -> io::Result<()> {
        let (levels, remarks, grounds) = (self.levels(), self.remarks(), self.grounds());
        let sheet = Sheet::round(self.layout.rooms().iter().flat_map(|room| &room.body), WIDTH - 2.0 * MARGIN);
        let [width, height] = [sheet.size[0] + MARGIN, sheet.size[1] + HEADING];
        // Narrow storeys stand side by side.
        let (columns, top) =
            (((WIDTH - MARGIN) / width).max(1.0) as usize, MARGIN + remarks.len() as f64 * LINE + 2.0 * LINE);
        let view = format!("0 0 {WIDTH} {}", pixels(top + levels.len().div_ceil(columns) as f64 * height + MARGIN));
        svg.element("svg", &[("xmlns", "http://www.w3.org/2000/svg"), ("class", "plan"), ("viewBox", &view)], |svg| {
            svg.text("style", &[], STYLE)?;
            for (index, remark) in remarks.iter().enumerate() {
                svg.text(
                    "text",
                    &[("class", "legend"), ("x", &pixels(MARGIN)), ("y", &pixels(MARGIN + index as f64 * LINE))],
                    remark,
                )?;
            }
            sheet.scale_bar(svg, [MARGIN, top - 1.5 * LINE])?;
            levels.iter().enumerate().try_for_each(|(index, level)| {
                let [x, y] =
                    [MARGIN + (index % columns) as f64 * width, top + HEADING + (index / columns) as f64 * height]
                        .map(pixels);
                svg.element("g", &[("transform", &format!("translate({x} {y})"))], |svg| {
                    self.storey(svg, &sheet, &grounds, level)
                })
            })
        })
    }
}
