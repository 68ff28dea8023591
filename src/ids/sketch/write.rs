//! Sketches as XML: a whole file, or the tags of one part for an edit.

use super::{Caption, Demand, FacetSketch, Holder, INFO, Origin, Phrase, Sketch, Sort, SpecificationSketch};
use crate::ids::Cardinality;
use crate::ids::dialect::SCHEMA_LOCATION;
use crate::ids::scope::Listed;
use crate::ifc::Schemas;
use crate::xml::{self, Element, XSD_NAMESPACE, XSI_NAMESPACE};

/// The element that keeps a specification with a flaw from passing, here and in other programs.
const FLAW: &str = "unreadable";

/// A file's text, and where each part of it came from.
pub(crate) struct Written {
    pub text: String,
    /// Sorted by offset. Each holds up to the next.
    origins: Vec<(usize, Origin)>,
}

/// Lines of XML, each with its depth.
#[derive(Default)]
pub(crate) struct Markup {
    lines: Vec<(usize, String)>,
    /// A line, an offset in it, and the origin from there on.
    marks: Vec<(usize, usize, Origin)>,
    depth: usize,
    /// Of IDS, with its colon.
    prefix: String,
    /// Of XSD, with its colon. None where the file declares none.
    xsd_prefix: Option<String>,
}

impl Written {
    pub fn origin_at(&self, offset: usize) -> Origin {
        let after = self.origins.partition_point(|(start, _)| *start <= offset);
        after.checked_sub(1).map(|last| self.origins[last].1).unwrap_or_default()
    }

    /// Adds a comment at the end of the file, and gives its offset.
    pub fn remark(&mut self, text: &str, origin: Origin) -> usize {
        let start = self.text.len();
        let text = text.replace(|c| !xml::is_allowed(c), "\u{fffd}").replace("--", "-\u{2010}");
        self.text.extend(["<!-- ", &text, " -->\n"]);
        self.origins.push((start, origin));
        start
    }

    /// Whether a flaw is written at an offset.
    pub fn has_flaw_at(&self, offset: usize) -> bool {
        self.text.get(offset..).is_some_and(|rest| rest.starts_with(FLAW)) && self.text[..offset].ends_with('<')
    }
}

impl Sketch {
    pub fn write(&self, schemas: &Schemas) -> Written {
        let mut out = Markup { xsd_prefix: Some("xs:".into()), ..Markup::default() };
        out.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        self.links.iter().for_each(|path| out.line(&format!("<?ids-lsp model=\"{}\"?>", escaped(path))));
        let namespace = SCHEMA_LOCATION.split(' ').next().unwrap_or_default();
        let head = [
            ("xmlns", namespace),
            ("xmlns:xs", XSD_NAMESPACE),
            ("xmlns:xsi", XSI_NAMESPACE),
            ("xsi:schemaLocation", SCHEMA_LOCATION),
        ];
        out.element("ids", &head.map(|(name, value)| (name, value.into())), |out| {
            out.element("info", &[], |out| {
                for name in INFO.into_iter().filter(|name| self.info.contains_key(name) || *name == "title") {
                    out.text_element(&[name], &self.info.get(name).cloned().unwrap_or_default());
                }
            });
            out.element("specifications", &[], |out| {
                self.specifications.iter().for_each(|specification| out.specification(specification, schemas));
            });
        });
        out.into_file()
    }
}

impl Markup {
    /// With the prefixes that hold at an element of IDS.
    pub fn at(place: Element<'_>) -> Self {
        let with_colon = |prefix: &str| if prefix.is_empty() { String::new() } else { format!("{prefix}:") };
        let xsd_prefix = place.prefix_for(XSD_NAMESPACE).map(with_colon);
        Self { prefix: with_colon(place.prefix()), xsd_prefix, ..Self::default() }
    }

    pub fn with(mut self, write: impl FnOnce(&mut Self)) -> Vec<(usize, String)> {
        write(&mut self);
        self.lines
    }

    pub fn specification(&mut self, specification: &SpecificationSketch, schemas: &Schemas) {
        let SpecificationSketch { origin, captions, versions, cardinality, .. } = specification;
        let listed = Listed { schemas, versions };
        let own = |text: &str| Phrase::new(text, *origin);
        let mut head = vec![
            ("name", captions.get(&Caption::Name).cloned().unwrap_or_else(|| own(""))),
            ("ifcVersion", own(&Vec::from_iter(versions.iter().map(|version| version.name())).join(" "))),
        ];
        let others = Caption::ATTRIBUTES[1..].iter();
        head.extend(others.filter_map(|(caption, name)| Some((*name, captions.get(caption)?.clone()))));
        self.mark_next_line(*origin);
        self.element("specification", &head, |out| {
            let mut applicability = Vec::from_iter(&specification.applicability);
            applicability.sort_by_key(|facet| facet.sort);
            out.element("applicability", &cardinality.occurrence().map(|(name, text)| (name, own(text))), |out| {
                applicability.iter().for_each(|facet| out.facet(facet, listed));
            });
            let SpecificationSketch { requirements, flaws, .. } = specification;
            let head = captions.get(&Caption::Requirements).map(|text| ("description", text.clone()));
            if !requirements.is_empty() || !flaws.is_empty() || head.is_some() {
                out.mark_next_line(*origin);
                out.element("requirements", head.as_slice(), |out| {
                    requirements.iter().for_each(|facet| out.facet(facet, listed));
                    flaws.iter().for_each(|flaw| out.text_element(&[FLAW], flaw));
                });
            }
        });
    }

    pub fn facet(&mut self, facet: &FacetSketch, listed: Listed<'_>) {
        let attribute = |(field, name)| {
            let demand: &Demand = facet.fields.get(&field)?;
            let texts = Vec::from_iter(demand.phrases().map(|phrase| phrase.text.as_str()));
            Some((name, Phrase::new(texts.join("|"), demand.phrases().next()?.origin)))
        };
        let parts = |out: &mut Self| {
            for &(field, tag) in facet.sort.parts() {
                if let Some(demand) = facet.fields.get(&field) {
                    // The type is looked up only where it is written.
                    let holder = if demand.only().is_some() { Holder::TEXT } else { Holder::of(facet, field, listed) };
                    out.part(tag, demand, holder);
                }
            }
        };
        let head = Vec::from_iter(facet.sort.attributes(true).filter_map(attribute));
        self.mark_next_line(facet.origin);
        self.element(facet.sort.tag(), &head, |out| match facet.sort {
            Sort::PartOf => out.element("entity", &[], parts),
            _ => parts(out),
        });
    }

    /// Such as `<value>`, with its content.
    pub fn part(&mut self, tag: &str, demand: &Demand, holder: Holder) {
        if demand.only().is_some() {
            return self.text_element(&[tag, "simpleValue"], &demand.choices[0]);
        }
        self.mark_next_line(demand.phrases().next().map(|first| first.origin).unwrap_or_default());
        self.element(tag, &[], |out| out.content(demand, holder));
    }

    /// A `simpleValue` or an `xs:restriction`.
    pub fn content(&mut self, demand: &Demand, holder: Holder) {
        if demand.only().is_some() {
            return self.text_element(&["simpleValue"], &demand.choices[0]);
        }
        let (xs, declaration) = match self.xsd_prefix.clone() {
            Some(prefix) => (prefix, String::new()),
            None => ("xs:".into(), format!(" xmlns:xs=\"{XSD_NAMESPACE}\"")),
        };
        self.line(&format!("<{xs}restriction{declaration} base=\"{xs}{}\">", holder.base_for(demand)));
        let choices = demand.choices.iter().map(|choice| ("enumeration", choice));
        let patterns = demand.patterns.iter().map(|pattern| ("pattern", pattern));
        for (tag, value) in
            choices.chain(patterns).chain(demand.limits.iter().map(|(limit, bound)| (limit.tag(), bound)))
        {
            self.mark_next_line(value.origin);
            self.lines.push((self.depth + 1, format!("<{xs}{tag} value=\"{}\"/>", escaped(&value.text))));
        }
        self.line(&format!("</{xs}restriction>"));
    }

    fn element(&mut self, tag: &str, attributes: &[(&str, Phrase)], content: impl FnOnce(&mut Self)) {
        let (mut start, at) = (format!("<{}{tag}", self.prefix), self.lines.len());
        for (name, value) in attributes {
            self.marks.push((at, start.len() + 1, value.origin));
            start += &format!(" {name}=\"{}\"", escaped(&value.text));
        }
        self.line(&start);
        self.depth += 1;
        content(self);
        self.depth -= 1;
        if self.lines.len() == at + 1 {
            self.lines[at].1 += "/>";
        } else {
            self.lines[at].1.push('>');
            self.line(&format!("</{}{tag}>", self.prefix));
        }
    }

    /// Nested tags round a text, on one line.
    fn text_element(&mut self, tags: &[&str], text: &Phrase) {
        let wrap = |inner: String, tag: &&str| format!("<{0}{tag}>{inner}</{0}{tag}>", self.prefix);
        let line = tags.iter().rev().fold(escaped(&text.text), wrap);
        self.mark_next_line(text.origin);
        self.line(&line);
    }

    fn mark_next_line(&mut self, origin: Origin) {
        self.marks.push((self.lines.len(), 0, origin));
    }

    fn line(&mut self, text: &str) {
        self.lines.push((self.depth, text.into()));
    }

    fn into_file(self) -> Written {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for (depth, line) in &self.lines {
            let indent = "  ".repeat(*depth);
            starts.push((text.len(), indent.len()));
            text.extend([&indent, line, "\n"]);
        }
        // A mark at the start of a line holds for its indent too.
        let offset = |line: usize, at| starts[line].0 + if at == 0 { 0 } else { starts[line].1 + at };
        Written { origins: self.marks.iter().map(|&(line, at, origin)| (offset(line, at), origin)).collect(), text }
    }
}

impl Cardinality {
    /// The attributes of an `applicability`.
    pub fn occurrence(self) -> [(&'static str, &'static str); 2] {
        let (least, most) = match self {
            Self::Required => ("1", "unbounded"),
            Self::Optional => ("0", "unbounded"),
            Self::Prohibited => ("0", "0"),
        };
        [("minOccurs", least), ("maxOccurs", most)]
    }
}

/// What XML cannot hold becomes the replacement character.
fn escaped(text: &str) -> String {
    xml::escape_exactly(&text.replace(|c| !xml::is_allowed(c), "\u{fffd}"))
}
