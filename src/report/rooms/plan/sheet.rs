//! From metres to pixels. All storeys have one scale, and are turned so that most walls run along the page.

use std::f64::consts::FRAC_PI_2;
use std::io;

use geo::{LinesIter, MultiPolygon};
use glam::DVec2;

use crate::building::Body;
use crate::report::markup::Xml;

pub(super) type Svg<'a> = Xml<&'a mut Vec<u8>>;

/// What is drawn round the rooms, in metres, for outer walls and entrances.
const BORDER: f64 = 1.5;
const TALLEST: f64 = 900.0;
const MOST_PIXELS_IN_A_METRE: f64 = 36.0;

pub(super) struct Sheet {
    turn: DVec2,
    /// The top left corner, once it is turned.
    corner: DVec2,
    /// Pixels for a metre.
    pub scale: f64,
    pub size: [f64; 2],
}

pub(super) fn pixels(number: f64) -> String {
    format!("{number:.1}")
}

impl Sheet {
    pub fn round<'a>(rooms: impl Iterator<Item = &'a Body>, width: f64) -> Self {
        let edges: Vec<[DVec2; 2]> = rooms
            .flat_map(|body| body.footprint.lines_iter())
            .map(|line| [line.start, line.end].map(|at| DVec2::new(at.x, at.y)))
            .collect();
        // The lengths of the edges, by the degree of their direction within a right angle.
        let mut lengths = [(0.0, 0.0); 90];
        for [start, end] in &edges {
            let angle = (*end - *start).to_angle().rem_euclid(FRAC_PI_2);
            let entry = &mut lengths[angle.to_degrees().round() as usize % 90];
            *entry = (entry.0 + start.distance(*end), angle);
        }
        let angle = lengths.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, angle)| angle);
        let turn = DVec2::from_angle(if angle > FRAC_PI_2 / 2.0 { FRAC_PI_2 - angle } else { -angle });
        let turned = edges.iter().map(|edge| turn.rotate(edge[0]));
        let (min, max) =
            turned.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let extent = max - min + 2.0 * BORDER;
        let scale = (width / extent.x).min(TALLEST / extent.y).min(MOST_PIXELS_IN_A_METRE);
        Self { turn, corner: DVec2::new(min.x - BORDER, max.y + BORDER), scale, size: (extent * scale).into() }
    }

    pub fn place(&self, point: impl Into<[f64; 2]>) -> DVec2 {
        (self.turn.rotate(point.into().into()) - self.corner) * DVec2::new(self.scale, -self.scale)
    }

    pub fn shows(&self, place: DVec2) -> bool {
        place.min_element() >= 0.0 && place.cmple(self.size.into()).all()
    }

    /// As the data of a path.
    pub fn outline(&self, shape: &MultiPolygon) -> String {
        let rings = shape.iter().flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()));
        rings.map(|ring| line(ring.coords().map(|&corner| self.place(corner))) + "Z").collect()
    }

    /// A bar of 1, 2 or 5 metres, or ten times that, and so on.
    pub fn scale_bar(&self, svg: &mut Svg<'_>, [x, y]: [f64; 2]) -> io::Result<()> {
        let power = 10_f64.powf((200.0 / self.scale).log10().floor());
        let metres = [5.0, 2.0, 1.0]
            .map(|times| times * power)
            .into_iter()
            .find(|metres| metres * self.scale <= 200.0)
            .unwrap_or(power);
        let end = x + metres * self.scale;
        svg.empty(
            "path",
            &[("class", "scale"), ("d", &line([[x, y - 4.0], [x, y], [end, y], [end, y - 4.0]].map(DVec2::from)))],
        )?;
        svg.text(
            "text",
            &[("class", "legend"), ("x", &pixels(end + 6.0)), ("y", &pixels(y + 1.0))],
            &format!("{metres} m"),
        )
    }
}

/// As the data of a path.
pub(super) fn line(places: impl IntoIterator<Item = DVec2>) -> String {
    format!(
        "M{}",
        places.into_iter().map(|place| format!("{:.1},{:.1}", place.x, place.y)).collect::<Vec<_>>().join(" ")
    )
}
