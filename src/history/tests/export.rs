//! An exporter of plans.

use super::model;
use crate::history::hash::mix;
use crate::ifc::Model;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Wall {
    pub storey: usize,
    pub x: u8,
    pub rating: Option<u8>,
    /// A second property in the set of the rating.
    pub zone: u8,
    /// How many equal blocks it has besides the first.
    pub copies: u8,
    pub is_styled: bool,
}

/// The wall of each GlobalId, if it exists.
pub(super) type Plan = [Option<Wall>; 4];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Exporter {
    /// Equal points and properties are one instance.
    pub shares: bool,
    /// Walls with equal properties have one set.
    pub shares_sets: bool,
    /// Part of the ids of relationships and property sets.
    pub run: u8,
}

struct Text {
    seed: u64,
    shares: bool,
    lines: Vec<String>,
}

impl Text {
    fn id(&self, index: usize) -> String {
        format!("#{}", (index as u64 + 1) * (self.seed % 1008 + 1) % 1009)
    }

    fn add(&mut self, line: String) -> String {
        self.lines.push(line);
        self.id(self.lines.len() - 1)
    }

    fn value(&mut self, line: String) -> String {
        match self.lines.iter().position(|known| *known == line).filter(|_| self.shares) {
            Some(index) => self.id(index),
            None => self.add(line),
        }
    }

    fn shuffled(&self, mut items: Vec<String>, separator: &str) -> String {
        items.sort_by_key(|item| mix(self.seed, crate::history::hash::text(item)));
        items.join(separator)
    }
}

impl Exporter {
    /// `seed` decides the ids, the order of lines and sets, and the escapes.
    pub fn export(self, plan: &Plan, seed: u64) -> Model {
        let (mut text, run) = (Text { seed, shares: self.shares, lines: Vec::new() }, self.run);
        let umlaut = [r"\X\FC", r"\X2\00FC\X0\", r"\S\|"][(seed % 3) as usize];
        let style = text.add("IFCSURFACESTYLE('Red',.BOTH.,$)".into());
        text.add(format!("IFCSTYLEDITEM($,({style}),'Default')"));
        let mut contained = [Vec::new(), Vec::new(), Vec::new()];
        let mut sets: Vec<(_, _, _, Vec<String>)> = Vec::new();
        for (index, wall) in plan.iter().enumerate().filter_map(|(index, wall)| Some((index, (*wall)?))) {
            let mut frame = |x| {
                let point = text.value(format!("IFCCARTESIANPOINT(({x}.,0.,0.))"));
                text.value(format!("IFCAXIS2PLACEMENT3D({point},$,$)"))
            };
            let (at, origin) = (frame(wall.x), frame(0));
            let placement = text.add(format!("IFCLOCALPLACEMENT($,{at})"));
            let blocks: Vec<_> =
                (0..=wall.copies).map(|_| text.add(format!("IFCBLOCK({origin},1.,1.,1.E-05)"))).collect();
            for block in blocks.iter().take(2).filter(|_| wall.is_styled) {
                text.add(format!("IFCSTYLEDITEM({block},({style}),$)"));
            }
            let body = text.add(format!("IFCSHAPEREPRESENTATION($,'Body','CSG',({}))", text.shuffled(blocks, ",")));
            let shape = text.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
            let id = text
                .add(format!("IFCWALL('wall{index}',$,'S{umlaut}d''s {index}',$,$,{placement},{shape},'{index}',$)"));
            let known = sets.iter_mut().find(|set| self.shares_sets && set.0 == (wall.rating, wall.zone));
            if let Some((.., walls)) = known {
                walls.push(id.clone());
            } else if let Some(rating) = wall.rating {
                let properties = [("FireRating", rating), ("Zone", wall.zone)].map(|(name, value)| {
                    text.value(format!("IFCPROPERTYSINGLEVALUE('{name}',$,IFCINTEGER({value}),$)"))
                });
                let set = text.add(format!(
                    "IFCPROPERTYSET('set{index}_{run}',$,'Fire',$,({}))",
                    text.shuffled(properties.into(), ",")
                ));
                sets.push(((wall.rating, wall.zone), index, set, vec![id.clone()]));
            }
            contained[wall.storey].push(id);
        }
        for (_, index, set, walls) in sets {
            text.add(format!(
                "IFCRELDEFINESBYPROPERTIES('has{index}_{run}',$,$,$,({}),{set})",
                text.shuffled(walls, ",")
            ));
        }
        for (index, walls) in contained.into_iter().enumerate() {
            let storey = text.add(format!("IFCBUILDINGSTOREY('storey{index}',$,'Level {index}',$,$,$,$,$,$,$)"));
            if !walls.is_empty() {
                text.add(format!(
                    "IFCRELCONTAINEDINSPATIALSTRUCTURE('in{index}_{run}',$,$,$,({}),{storey})",
                    text.shuffled(walls, ",")
                ));
            }
        }
        let lines = text.lines.iter().enumerate().map(|(index, line)| format!("{}={line};", text.id(index))).collect();
        model(format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n{}\nENDSEC;",
            text.shuffled(lines, "\n")
        ))
    }
}
