//! The XML as a stream of tags with the text between them. What is not well-formed ends here.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::errors::Error;
use quick_xml::events::Event;
use quick_xml::events::attributes::{AttrError, Attributes};

use crate::ifc::ReadError;
use crate::xml;

/// ifcXML4 nests whole buildings, and chains of placements and of cuts.
pub(super) const MAX_DEPTH: usize = 10_000;
/// Several times as many as any class has.
const MAX_ATTRIBUTES: usize = 256;

/// A start tag. Names are without their prefixes, since exporters disagree about the namespaces.
#[derive(Default)]
pub(super) struct Tag<'x> {
    pub name: &'x str,
    pub line: u32,
    pub id: Option<Cow<'x, str>>,
    /// `ref` or `href`.
    pub reference: Option<Cow<'x, str>>,
    xsi_type: Option<Cow<'x, str>>,
    pub is_nil: bool,
    pub pos: Option<Cow<'x, str>>,
    pub array_size: Option<Cow<'x, str>>,
    pub extra_bits: Option<Cow<'x, str>>,
    /// The namespaces that it declares, and the locations of their schemas.
    pub namespaces: Vec<Cow<'x, str>>,
    /// All attributes that are not about the form.
    pub data: Vec<(&'x str, Cow<'x, str>)>,
}

impl<'x> Tag<'x> {
    pub fn xsi_type(&self) -> Option<&str> {
        self.xsi_type.as_deref().map(|name| local(name.trim()))
    }

    fn add(&mut self, name: &'x str, value: Cow<'x, str>) {
        match name.split_once(':').unwrap_or(("", name)) {
            ("", "xmlns") => self.namespaces.insert(0, value),
            ("xmlns", _) | (_, "schemaLocation" | "noNamespaceSchemaLocation") => self.namespaces.push(value),
            (_, "id") => self.id = Some(value),
            (_, "ref" | "href") if self.reference.is_none() => self.reference = Some(value).filter(|id| !id.is_empty()),
            (prefix, "type") if !prefix.is_empty() => self.xsi_type = Some(value),
            (_, "nil") => self.is_nil = matches!(value.trim(), "true" | "1"),
            (_, "pos") => self.pos = Some(value),
            (_, "arraySize") => self.array_size = Some(value),
            (_, "extraBits") => self.extra_bits = Some(value),
            // The schema says as much.
            ("xml", _) | (_, "cType" | "itemType" | "path") => {}
            (_, name) => self.data.push((name, value)),
        }
    }
}

fn local(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}

pub(super) struct XmlToken<'x> {
    /// What stands before the tag.
    pub text: Cow<'x, str>,
    /// None for an end tag.
    pub start: Option<Tag<'x>>,
    pub line: u32,
}

impl XmlToken<'_> {
    /// The line where its text starts, unless that is blank.
    pub fn line_of_text(&self) -> Option<u32> {
        let text = Some(self.text.trim_ascii_start()).filter(|text| !text.is_empty())?;
        Some(self.line.saturating_sub(text.matches('\n').count() as u32).max(1))
    }
}

pub(super) struct Tokens<'x> {
    text: &'x str,
    reader: quick_xml::Reader<&'x [u8]>,
    lines: LineCounter<'x>,
    /// The name and line of each open element.
    open: Vec<(&'x str, u32)>,
    peeked: Option<XmlToken<'x>>,
}

impl<'x> Tokens<'x> {
    pub fn new(text: &'x str) -> Result<Self, ReadError> {
        let text = text.trim_start_matches('\u{feff}');
        let (mut reader, mut lines) = (quick_xml::Reader::from_str(text), LineCounter::new(text));
        if let Some((at, found)) = xml::first_forbidden(text) {
            let cause = format!("it has the character U+{:04X}, and may be damaged", u32::from(found));
            return Err(ReadError::in_xml(cause, lines.line_at(at) as usize));
        }
        reader.config_mut().expand_empty_elements = true;
        Ok(Self { text, reader, lines, open: Vec::new(), peeked: None })
    }

    /// The end of the file is an error, since an element is still open.
    pub fn next(&mut self) -> Result<XmlToken<'x>, ReadError> {
        match self.peeked.take() {
            Some(token) => Ok(token),
            None => self.read(),
        }
    }

    pub fn peek(&mut self) -> Result<&XmlToken<'x>, ReadError> {
        let token = self.next()?;
        Ok(self.peeked.insert(token))
    }

    /// Reads to the end of the element that has just started, and gives its texts.
    pub fn texts(&mut self) -> Result<Vec<String>, ReadError> {
        let (mut depth, mut texts) = (1, Vec::new());
        while depth > 0 {
            let token = self.next()?;
            texts.extend(token.line_of_text().map(|_| token.text.trim().to_owned()));
            depth += if token.start.is_some() { 1 } else { -1 };
        }
        Ok(texts)
    }

    /// Refuses what follows the root element, such as a second model.
    pub fn finish(mut self) -> Result<(), ReadError> {
        loop {
            let at = self.position();
            match self.reader.read_event() {
                Ok(Event::Eof) => return Ok(()),
                Ok(Event::Comment(_) | Event::PI(_)) => {}
                Ok(Event::Text(text)) if text.trim_ascii().is_empty() => {}
                _ => {
                    let at = self.text.len() - self.text[at..].trim_ascii_start().len();
                    return Err(self.refusal("more follows the end of its root element", at));
                }
            }
        }
    }

    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    fn read(&mut self) -> Result<XmlToken<'x>, ReadError> {
        let mut text = Cow::Borrowed("");
        loop {
            let at = self.position();
            let more = match self.reader.read_event().map_err(|error| self.explained(&error, at))? {
                Event::Start(tag) => {
                    let tag = self.tag(at + 1, tag.len(), tag.name().0.len())?;
                    return Ok(XmlToken { text, line: tag.line, start: Some(tag) });
                }
                Event::End(_) => {
                    self.open.pop();
                    return Ok(XmlToken { text, start: None, line: self.lines.line_at(at) });
                }
                Event::Text(more) => more.xml10_content(),
                Event::CData(more) => more.xml10_content(),
                Event::GeneralRef(name) => match quick_xml::escape::unescape(&self.text[at..self.position()]) {
                    Ok(resolved) => resolved,
                    Err(_) => return Err(self.refusal(format!("&{}; is not one of XML's own references", &*name), at)),
                },
                Event::DocType(declaration) if declaration.contains('[') => {
                    let cause = "its DOCTYPE has declarations, which ifcXML does not use and which are not read";
                    return Err(ReadError::beyond_xml(cause, self.lines.line_at(at) as usize));
                }
                Event::Eof => return Err(self.cut_off()),
                Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => continue,
            };
            if text.is_empty() { text = more } else { text.to_mut().push_str(&more) }
        }
    }

    /// Reads from the text, which outlives the event.
    fn tag(&mut self, at: usize, length: usize, name_length: usize) -> Result<Tag<'x>, ReadError> {
        let content = &self.text[at..at + length];
        let mut tag = Tag { name: local(&content[..name_length]), line: self.lines.line_at(at), ..Tag::default() };
        let beyond =
            |what: &str, limit| ReadError::beyond_xml(format!("{what} the limit of {limit}"), tag.line as usize);
        if self.open.len() == MAX_DEPTH {
            return Err(beyond("elements are nested deeper than", MAX_DEPTH));
        }
        if content.len() > MAX_ATTRIBUTES
            && Attributes::new(content, name_length).with_checks(false).nth(MAX_ATTRIBUTES).is_some()
        {
            return Err(beyond("an element has more attributes than", MAX_ATTRIBUTES));
        }
        if tag.name.is_empty() || content.contains('<') {
            return Err(self.refusal("a tag lacks its name, a quotation mark or its >; in text, write < as &lt;", at));
        }
        self.open.push((tag.name, tag.line));
        for attribute in Attributes::new(content, name_length) {
            let attribute = attribute.map_err(|error| {
                let cause = if matches!(error, AttrError::Duplicated(..)) { "twice" } else { "without = or quotes" };
                self.refusal(format!("<{}> has an attribute {cause}", tag.name), at)
            })?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|_| {
                self.refusal(format!("{} has an & that starts none of XML's own references", attribute.key.0), at)
            })?;
            tag.add(attribute.key.0, value);
        }
        Ok(tag)
    }

    fn explained(&mut self, error: &Error, at: usize) -> ReadError {
        use quick_xml::errors::IllFormedError::{MismatchedEndTag, UnclosedReference};
        match (error, self.open.last()) {
            (Error::IllFormed(MismatchedEndTag { found, .. }), Some((name, line))) => {
                self.refusal(format!("</{found}> does not end the <{name}> of line {line}"), at)
            }
            _ if !self.text[at..].contains('>') => self.cut_off(),
            (Error::IllFormed(UnclosedReference), _) => self.refusal("an & starts no reference; write it as &amp;", at),
            (Error::Syntax(cause), _) => self.refusal(cause, at),
            (Error::IllFormed(cause), _) => self.refusal(cause, at),
            _ => self.refusal(error, at),
        }
    }

    fn cut_off(&mut self) -> ReadError {
        ReadError::cut_off("inside an XML element", self.lines.line_at(self.text.trim_ascii_end().len()) as usize)
    }

    fn refusal(&mut self, cause: impl ToString, at: usize) -> ReadError {
        ReadError::in_xml(cause, self.lines.line_at(at) as usize)
    }
}

/// The lines of offsets that are asked for in rising order.
pub(super) struct LineCounter<'x> {
    bytes: &'x [u8],
    terminator: u8,
    at: usize,
    line: u32,
}

impl<'x> LineCounter<'x> {
    pub fn new(text: &'x str) -> Self {
        Self { bytes: text.as_bytes(), terminator: if text.contains('\n') { b'\n' } else { b'\r' }, at: 0, line: 1 }
    }

    pub fn line_at(&mut self, offset: usize) -> u32 {
        let passed = &self.bytes[self.at..offset.max(self.at)];
        self.line = self.line.saturating_add(passed.iter().filter(|&&byte| byte == self.terminator).count() as u32);
        self.at += passed.len();
        self.line
    }
}
