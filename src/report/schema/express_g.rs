//! An entity and its neighbours in EXPRESS-G notation, as SVG.
//!
//! The entity and its supertypes stand in one column, each as tall as its attributes need, so no attribute's line bends or crosses.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::mapping::{AttributeKind, Form, Portrait, PortraitMember, Relative};
use crate::report::markup::Xml;

const MARGIN: usize = 20;
const ROW: usize = 32;
const BOX: usize = 24;
/// Between two entities in the column, and between two lanes beside it.
const GAP: usize = 28;
const LANE: usize = 16;
const RADIUS: usize = 4;
/// A little more than the width of a character of the 13px monospace font.
const CHARACTER: usize = 8;

const STYLE: &str = "text{font:13px monospace;fill:#111}.name{text-anchor:middle}.focus text{font-weight:bold}\
    rect,circle{fill:#fff;stroke:#111}path{fill:none;stroke:#111}.paper{stroke:none}.focus rect{fill:#e6effa}\
    .thick{stroke-width:3}.dashed{stroke-dasharray:5 3}";

pub(crate) fn write(portrait: &Portrait, out: &mut impl Write) -> io::Result<()> {
    let column: Vec<&Relative> = portrait.supertypes.iter().chain([&portrait.entity]).collect();
    let places: FxHashMap<&String, usize> = column.iter().map(|relative| &relative.name).zip(0..).collect();
    let place_of = |name: &String| places.get(name).copied();
    let mut members = vec![Vec::new(); column.len()];
    for member in &portrait.attributes {
        place_of(&member.origin).into_iter().for_each(|place| members[place].push(member));
    }
    let edges = column
        .iter()
        .enumerate()
        .flat_map(|(below, one)| one.supertypes.iter().filter_map(place_of).map(move |above| (above, below)));
    let (direct, detours): (Vec<_>, Vec<_>) = edges.partition(|(above, below)| above + 1 == *below);
    let left = MARGIN + LANE * (detours.len() + usize::from(!detours.is_empty()));
    let right = left + widest(column.iter().map(|relative| title(relative)));
    let types = right + widest(portrait.attributes.iter().map(label)) + 2 * RADIUS;
    let type_width = widest(portrait.attributes.iter().map(|member| member.type_name.clone()));

    let (mut picture, mut top, mut extents) = (Picture::default(), MARGIN, Vec::new());
    for (relative, own) in column.iter().zip(members) {
        let height = ROW * own.len().max(1) + RADIUS * 2;
        picture.focus = relative.name == portrait.entity.name;
        picture.named_box([left, top, right - left, height], Form::Entity, &title(relative));
        picture.focus = false;
        for (row, member) in own.into_iter().enumerate() {
            let y = top + ROW * row + ROW / 2 + RADIUS;
            picture.line(
                if member.optional { "dashed" } else { "" },
                format!("M{right} {y}H{types}"),
                [types - RADIUS, y],
            );
            picture.text("", [right + 10, y - 5], &label(member));
            picture.named_box([types, y - BOX / 2, type_width, BOX], member.form, &member.type_name);
        }
        extents.push((top, top + height));
        top += height + GAP;
    }
    for (above, below) in direct {
        let (x, end) = ((left + right) / 2, extents[below].0);
        picture.line("thick", format!("M{x} {}V{end}", extents[above].1), [x, end - RADIUS]);
    }
    for (lane, (above, below)) in detours.into_iter().enumerate() {
        let (start, end) = (extents[above].1 - 10, extents[below].0 + 10);
        picture.line(
            "thick",
            format!("M{left} {start}H{}V{end}H{left}", left - LANE * (lane + 2) + RADIUS),
            [left - RADIUS, end],
        );
    }
    picture.subtypes(&portrait.subtypes, left + GAP, top - GAP);
    picture.write(&format!("{} in {}", portrait.entity.name, portrait.schema), out)
}

fn widest(texts: impl Iterator<Item = String>) -> usize {
    texts.map(|text| text.chars().count()).max().unwrap_or(0).max(4) * CHARACTER + 28
}

fn title(relative: &Relative) -> String {
    format!("{}{}", if relative.is_abstract { "(ABS) " } else { "" }, relative.name)
}

/// Such as `(INV) HasOpenings S[0:?]`.
fn label(member: &PortraitMember) -> String {
    let kind = match member.kind {
        AttributeKind::Explicit => "",
        AttributeKind::Derived => "(DER) ",
        AttributeKind::Inverse => "(INV) ",
    };
    let short = |aggregate: &String| aggregate.split_once(' ').map(|(word, bounds)| format!(" {}{bounds}", &word[..1]));
    let aggregates: String = member.aggregates.iter().filter_map(short).collect();
    format!("{}{kind}{}{aggregates}", if member.redeclared_in.is_some() { "(RT) " } else { "" }, member.name)
}

struct Glyph {
    tag: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
}

#[derive(Default)]
struct Picture {
    /// The others, and those of the entity that the picture is about.
    shapes: [Vec<Glyph>; 2],
    focus: bool,
    size: [usize; 2],
}

impl Picture {
    fn add(&mut self, tag: &'static str, class: &str, mut attributes: Vec<(&'static str, String)>, text: &str) {
        attributes.extend((!class.is_empty()).then(|| ("class", class.into())));
        self.shapes[usize::from(self.focus)].push(Glyph { tag, attributes, text: text.into() });
    }

    fn text(&mut self, class: &str, [x, y]: [usize; 2], text: &str) {
        self.add("text", class, vec![("x", x.to_string()), ("y", y.to_string())], text);
    }

    /// A relationship, with the circle at the end that it points to.
    fn line(&mut self, class: &str, path: String, [x, y]: [usize; 2]) {
        self.add("path", class, vec![("d", path)], "");
        self.add("circle", "", vec![("cx", x.to_string()), ("cy", y.to_string()), ("r", RADIUS.to_string())], "");
    }

    /// A declared type has a dashed box. A select has a bar on the left; an enumeration and a simple type on the right.
    fn named_box(&mut self, frame @ [x, y, width, height]: [usize; 4], form: Form, name: &str) {
        let class = if matches!(form, Form::Entity | Form::Simple) { "" } else { "dashed" };
        self.add(
            "rect",
            class,
            ["x", "y", "width", "height"].into_iter().zip(frame.map(|n| n.to_string())).collect(),
            "",
        );
        let bar = match form {
            Form::Select => Some(x + 7),
            Form::Enumeration | Form::Simple => Some(x + width - 7),
            Form::Entity | Form::Defined => None,
        };
        bar.into_iter().for_each(|x| self.add("path", class, vec![("d", format!("M{x} {y}v{height}"))], ""));
        self.text("name", [x + width / 2, y + height / 2 + 4], name);
        self.size = [self.size[0].max(x + width + MARGIN), self.size[1].max(y + height + MARGIN)];
    }

    /// They hang from a trunk that starts at `x` and `top`.
    fn subtypes(&mut self, subtypes: &[Relative], x: usize, top: usize) {
        let width = widest(subtypes.iter().map(title));
        for (row, subtype) in subtypes.iter().enumerate() {
            let (y, left) = (top + ROW * (row + 1), x + GAP);
            self.line("thick", format!("M{x} {}V{y}H{left}", y - ROW), [left - RADIUS, y]);
            self.named_box([left, y - BOX / 2, width, BOX], Form::Entity, &title(subtype));
        }
    }

    fn write(&self, title: &str, out: &mut impl Write) -> io::Result<()> {
        let [width, height] = self.size.map(|length| length.to_string());
        let view = format!("0 0 {width} {height}");
        let root = [
            ("xmlns", "http://www.w3.org/2000/svg"),
            ("width", &width),
            ("height", &height),
            ("viewBox", &view),
            ("role", "img"),
        ];
        Xml::start(&mut *out)?.element("svg", &root, |xml| {
            xml.text("title", &[], title)?;
            xml.text("style", &[], STYLE)?;
            xml.empty("rect", &[("class", "paper"), ("width", &width), ("height", &height)])?;
            for (class, shapes) in [("focus", &self.shapes[1]), ("neighbours", &self.shapes[0])] {
                xml.element("g", &[("class", class)], |xml| shapes.iter().try_for_each(|shape| shape.write(xml)))?;
            }
            Ok(())
        })?;
        writeln!(out)
    }
}

impl Glyph {
    fn write(&self, xml: &mut Xml<impl Write>) -> io::Result<()> {
        let attributes: Vec<_> = self.attributes.iter().map(|(name, value)| (*name, value.as_str())).collect();
        if self.text.is_empty() {
            xml.empty(self.tag, &attributes)
        } else {
            xml.text(self.tag, &attributes, &self.text)
        }
    }
}
