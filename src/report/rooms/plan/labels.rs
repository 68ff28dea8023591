//! Finds places for the names of rooms, so that no two overlap.

use glam::DVec2;
use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};

/// In pixels, and a little more than most letters take.
const LETTER: f64 = 6.2;
pub(super) const LINE: f64 = 11.0;
const LONGEST: usize = 24;
/// How many rings of places round a room are tried.
const RINGS: u32 = 12;

pub(super) struct Label {
    pub centre: DVec2,
    pub lines: Vec<String>,
    /// Whether it had to leave its room, and so needs a line to it.
    pub is_moved: bool,
}

#[derive(Default)]
pub(super) struct Labels(RTree<Rectangle<[f64; 2]>>);

fn size(lines: &[String]) -> DVec2 {
    // Letters outside Latin, Greek and Cyrillic are mostly twice as wide.
    let width = |line: &String| line.chars().map(|letter| if letter > '\u{2e7f}' { 2.0 } else { 1.0 }).sum::<f64>();
    DVec2::new(lines.iter().map(width).fold(0.0, f64::max) * LETTER + 2.0, lines.len() as f64 * LINE)
}

fn shortened(text: &str) -> String {
    if text.chars().count() > LONGEST { text.chars().take(LONGEST - 1).chain(['…']).collect() } else { text.into() }
}

impl Labels {
    /// The number, with the name under it where both fit `room`, which is a size. None if no place near it is free.
    pub fn place(
        &mut self,
        centre: DVec2,
        room: DVec2,
        number: &str,
        name: Option<&str>,
        may_stand: impl Fn(DVec2) -> bool,
    ) -> Option<Label> {
        let both =
            name.map(|name| vec![shortened(number), shortened(name)]).filter(|lines| size(lines).cmple(room).all());
        let short = vec![shortened(number)];
        let ring = |ring: u32| {
            (0..8 * ring).map(move |step| {
                DVec2::from_angle(std::f64::consts::TAU * (f64::from(step) / f64::from(8 * ring) + 0.25))
                    * f64::from(ring)
                    * LINE
            })
        };
        let elsewhere = std::iter::once(DVec2::ZERO).chain((1..=RINGS).flat_map(ring)).map(|offset| (&short, offset));
        let (lines, offset) =
            both.iter().map(|lines| (lines, DVec2::ZERO)).chain(elsewhere).find(|&(lines, offset)| {
                let [min, max] = [-0.5, 0.5].map(|share| centre + offset + size(lines) * share);
                let is_free = (offset == DVec2::ZERO || may_stand(min) && may_stand(max))
                    && self
                        .0
                        .locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()))
                        .next()
                        .is_none();
                is_free.then(|| self.0.insert(Rectangle::from_corners(min.into(), max.into()))).is_some()
            })?;
        Some(Label { centre: centre + offset, lines: lines.clone(), is_moved: offset.abs().cmpgt(room / 2.0).any() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_labels_of_small_rooms_in_a_row_do_not_overlap() {
        let mut labels = Labels::default();
        let mut place = |room: u32| {
            labels.place(DVec2::X * f64::from(room) * 8.0, DVec2::splat(8.0), "Closet 1.05", Some("Store"), |_| true)
        };
        let placed: Vec<Label> = (0..20).map(|room| place(room).unwrap()).collect();
        for (at, a) in placed.iter().enumerate() {
            assert_eq!(a.lines, ["Closet 1.05"]);
            assert!(placed[..at].iter().all(|b| (a.centre - b.centre).abs().cmpge(size(&a.lines)).any()));
        }
    }
}
