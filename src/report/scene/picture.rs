//! A picture of a result: failing elements red, passing ones green, and the building cut away above them.

use glam::DVec3;

use super::raster::{Raster, SHADES};
use super::{Camera, Scene};
use crate::mesh::Bounds;

/// How many triangles of context, and of passing elements, one picture has.
const CONTEXT: usize = 200_000;
const ROUTE_PIXELS: f64 = 3.0;
/// In the order of `Ink`: each is shaded, and has an edge.
const COLOURS: [[u8; 3]; 6] =
    [[255, 255, 255], [232, 234, 237], [226, 48, 48], [70, 170, 96], [240, 140, 140], [20, 70, 220]];

#[derive(Clone, Copy)]
enum Ink {
    Paper,
    Context,
    Failing,
    Passing,
    /// A failing element behind something.
    Hidden,
    Route,
}

/// What a picture is about.
#[derive(Default)]
pub(in crate::report) struct Motif<'a> {
    pub failing: Vec<u64>,
    pub passing: &'a [u64],
    pub routes: Vec<&'a [DVec3]>,
}

pub(in crate::report) struct Picture {
    pub png: Vec<u8>,
    pub camera: Camera,
    /// The top of what it is about.
    pub top: Option<f64>,
}

impl Scene {
    /// The camera fits what fails, or else what passes, or else all.
    pub(in crate::report) fn picture(&self, motif: &Motif<'_>, size: [usize; 2]) -> Picture {
        let (failing, passing) = (self.showing(&motif.failing), self.showing(motif.passing));
        let focus = if failing.is_empty() { &passing } else { &failing };
        let cut = focus
            .iter()
            .map(|&at| self.solids[at].bounds)
            .map(|at| at.max.z.clamp(at.min.z + 1.0, at.min.z + 2.2))
            .reduce(f64::max);
        let routes = Bounds::of(motif.routes.iter().copied().flatten().copied());
        let around = self.bounds(focus.iter().copied()).into_iter().chain(routes).reduce(Bounds::joined);
        let Some(around) = around.or_else(|| self.bounds(0..self.solids.len())) else {
            // Some viewers select nothing without a camera.
            let camera = Camera::fitting(Bounds { min: DVec3::splat(-25.0), max: DVec3::splat(25.0) }, 1.0);
            return Picture { png: png(&vec![0; size[0] * size[1]], size), camera, top: None };
        };
        let camera = Camera::fitting(around, size[0] as f64 / size[1] as f64);
        let [mut front, mut back, mut lines] = [(); 3].map(|()| Raster::new(camera, size));
        let mut inks: Vec<_> =
            self.solids.iter().map(|solid| if solid.is_void { Ink::Paper } else { Ink::Context }).collect();
        passing.iter().for_each(|&at| inks[at] = Ink::Passing);
        failing.iter().for_each(|&at| inks[at] = Ink::Failing);
        let (mut left, top) = (CONTEXT, cut.unwrap_or(f64::INFINITY));
        for ((solid, &ink), mark) in self.solids.iter().zip(&inks).zip(1..) {
            match ink {
                Ink::Failing => solid.mesh.triangles().for_each(|corners| front.draw(corners, f64::INFINITY, mark)),
                Ink::Context | Ink::Passing if solid.bounds.min.z < top && solid.mesh.corners().len() <= left => {
                    left -= solid.mesh.corners().len();
                    solid.mesh.triangles().for_each(|corners| back.draw(corners, top, mark));
                }
                _ => {}
            }
        }
        let half_width =
            camera.eye.distance(around.min.midpoint(around.max)) * Camera::slope() * ROUTE_PIXELS / size[1] as f64;
        for step in motif.routes.iter().flat_map(|line| line.windows(2)) {
            let aside = (step[1] - step[0]).cross(camera.forward).normalize_or_zero() * half_width;
            let [a, b, c, d] = [step[0] - aside, step[0] + aside, step[1] + aside, step[1] - aside];
            [[a, b, c], [a, c, d]].into_iter().for_each(|corners| lines.draw(corners, f64::INFINITY, 1));
        }
        let colour = |at: usize| {
            let (near, far) = (front.pixels[at], back.pixels[at]);
            let (ink, layer) = match (near.mark, far.mark) {
                _ if lines.pixels[at].mark > 0 => (Ink::Route, &lines),
                (0, 0) => (Ink::Paper, &back),
                (0, mark) => (inks[mark as usize - 1], &back),
                _ if near.nearness >= far.nearness * 0.995 => (Ink::Failing, &front),
                _ => (Ink::Hidden, &front),
            };
            // A door far away is little more than its edges.
            let is_edge = matches!(ink, Ink::Context | Ink::Passing | Ink::Failing) && layer.is_on_an_edge(at);
            ink as u8 * (SHADES + 1) + if is_edge { SHADES } else { layer.pixels[at].shade }
        };
        Picture {
            png: png(&(0..size[0] * size[1]).map(colour).collect::<Vec<_>>(), size),
            camera,
            top: self.bounds(focus.iter().copied()).map(|all| all.max.z),
        }
    }
}

fn png(pixels: &[u8], [width, height]: [usize; 2]) -> Vec<u8> {
    let brightness = |ink: usize, shade: u8| match shade {
        _ if ink == Ink::Paper as usize => 1.0,
        SHADES => 0.68,
        _ => 0.8 + 0.2 * f64::from(shade) / f64::from(SHADES - 1),
    };
    let shaded = |(ink, colour): (usize, [u8; 3])| {
        (0..=SHADES).flat_map(move |shade| colour.map(|part| (f64::from(part) * brightness(ink, shade)) as u8))
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(COLOURS.into_iter().enumerate().flat_map(shaded).collect::<Vec<_>>());
    encoder.set_filter(png::Filter::NoFilter);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels)).expect("the pixels fit the size");
    bytes
}
