//! Finds the nearest face in each pixel.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::Camera;
use crate::mesh::Triangle;

/// What is nearer to the eye is not drawn.
const NEAR: f64 = 0.1;
pub(super) const SHADES: u8 = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Pixel {
    /// One over the distance, and 0 where there is nothing.
    pub nearness: f32,
    /// What the caller calls the solid.
    pub mark: u32,
    /// From 0 for the darkest.
    pub shade: u8,
}

pub(super) struct Raster {
    pub pixels: Vec<Pixel>,
    size: [usize; 2],
    camera: Camera,
}

type Outline = SmallVec<[DVec3; 5]>;

/// The part of an outline in which `margin` is not negative.
fn clipped(outline: Outline, margin: impl Fn(DVec3) -> f64) -> Outline {
    if outline.iter().all(|&corner| margin(corner) >= 0.0) {
        return outline;
    }
    let mut kept = Outline::new();
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let (here, there) = (margin(from), margin(to));
        kept.extend((here >= 0.0).then_some(from));
        kept.extend(((here >= 0.0) != (there >= 0.0)).then(|| from.lerp(to, here / (here - there))));
    }
    kept
}

impl Raster {
    pub fn new(camera: Camera, size: [usize; 2]) -> Self {
        Self { pixels: vec![Pixel::default(); size[0] * size[1]], size, camera }
    }

    /// Draws what lies under a height.
    pub fn draw(&mut self, corners @ [a, b, c]: Triangle, top: f64, mark: u32) {
        let under = clipped(Outline::from_slice(&corners), |corner| top - corner.z);
        let seen =
            clipped(under.into_iter().map(|corner| self.camera.seeing(corner)).collect(), |corner| corner.z - NEAR);
        let light = (b - a).cross(c - a).normalize_or_zero().dot(DVec3::new(0.25, 0.55, -0.8)).abs();
        let (shade, [width, height]) =
            (((light * f64::from(SHADES)) as u8).min(SHADES - 1), self.size.map(|side| side as f64));
        let scale = height / 2.0 / Camera::slope();
        let placed =
            |at: &DVec3| DVec3::new(width / 2.0 + at.x / at.z * scale, height / 2.0 - at.y / at.z * scale, 1.0 / at.z);
        let outline: Outline = seen.iter().map(placed).collect();
        for pair in outline.get(1..).unwrap_or_default().windows(2) {
            self.fill([outline[0], pair[0], pair[1]], Pixel { nearness: 0.0, mark, shade });
        }
    }

    /// The corners are columns, rows and nearness.
    fn fill(&mut self, [a, b, c]: Triangle, pixel: Pixel) {
        let normal = (b - a).cross(c - a);
        let slope = -normal.truncate() / normal.z;
        let centres =
            |from: f64, to: f64, end: usize| (from - 0.5).ceil() as usize..((to - 0.5).ceil() as usize).min(end);
        for row in centres(a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y), self.size[1]) {
            let y = row as f64 + 0.5;
            let crossing = [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| (from.y <= y) != (to.y <= y));
            let mut ends = crossing.map(|(from, to)| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
            let Some((one, other)) = ends.next().zip(ends.next()) else { continue };
            for column in centres(one.min(other), one.max(other), self.size[0]) {
                let nearness = (a.z + slope.dot(DVec2::new(column as f64 + 0.5, y) - a.truncate())) as f32;
                let known = &mut self.pixels[row * self.size[0] + column];
                if nearness > known.nearness {
                    *known = Pixel { nearness, ..pixel };
                }
            }
        }
    }

    /// Whether a pixel shows another face than the one to its right or under it.
    pub fn is_on_an_edge(&self, at: usize) -> bool {
        let own = self.pixels[at];
        let neighbours = [(!(at + 1).is_multiple_of(self.size[0])).then_some(at + 1), Some(at + self.size[0])];
        neighbours
            .into_iter()
            .filter_map(|other| self.pixels.get(other?))
            .any(|other| other.mark != own.mark || other.shade.abs_diff(own.shade) > 1)
    }
}
