//! A tag-stack reader that builds a tree from any text and reports all that is not well-formed.

mod end_tag;
mod markup;
mod namespaces;
mod start_tag;

use std::sync::Arc;

use super::document::{AttributeData, Document, Kind, Name, NodeData};
use super::{Element, chars, escape, is_space};
use crate::text::{Diagnostic, Edit, Fix, Span};

/// Recovery looks ahead, so the number of errors is what bounds the time in a hopeless text.
const MAX_ERRORS: usize = 200;

pub(super) fn read_document(text: Arc<str>) -> Document {
    let mut reader = Reader::new(&text, text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(&text).len());
    reader.nodes.reserve(text.len() / 48);
    reader.read();
    if !reader.has_root && reader.diagnostics.is_empty() {
        reader.error(Span::at(0), "the file has no root element");
    }
    let Reader { nodes, attributes, mut diagnostics, .. } = reader;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    Document { text, nodes, attributes, diagnostics }
}

/// Reads `span` of `text` as a child of `parent`, if it is exactly one well-formed element.
/// Indexes in the result count from that element.
pub(super) fn read_element(text: &str, span: Span, parent: Element) -> Option<(Vec<NodeData>, Vec<AttributeData>)> {
    let mut reader = Reader::new(text.get(..span.end).filter(|text| text.is_char_boundary(span.start))?, span.start);
    reader.outer_depth = parent.ancestors().count();
    reader.bindings = parent.ancestors().flat_map(Element::declarations).collect();
    reader.bindings.reverse();
    reader.read();
    let is_whole = reader.nodes.first().is_some_and(|node| node.kind == Kind::Element && node.span == span);
    (is_whole && reader.diagnostics.is_empty()).then_some((reader.nodes, reader.attributes))
}

/// An element whose end tag is still to come.
#[derive(Clone, Copy)]
struct Unclosed {
    node: usize,
    /// How many prefixes were bound outside it.
    bindings: usize,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    nodes: Vec<NodeData>,
    attributes: Vec<AttributeData>,
    diagnostics: Vec<Diagnostic>,
    open: Vec<Unclosed>,
    /// The prefixes in scope, innermost last, each with the place of its namespace.
    bindings: Vec<(&'a str, Span)>,
    /// Prefixes that were reported as undeclared.
    unbound: Vec<&'a str>,
    outer_depth: usize,
    has_root: bool,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            nodes: Vec::new(),
            attributes: Vec::new(),
            diagnostics: Vec::new(),
            open: Vec::new(),
            bindings: Vec::new(),
            unbound: Vec::new(),
            outer_depth: 0,
            has_root: false,
        }
    }

    fn read(&mut self) {
        if let Some((offset, c)) = chars::first_forbidden(self.rest()) {
            let span = Span::new(self.at + offset, self.at + offset + c.len_utf8());
            self.error(span, format!("XML does not allow the character U+{:04X}; remove it", u32::from(c)));
        }
        while self.at < self.text.len() {
            match self.rest().as_bytes() {
                _ if self.diagnostics.len() >= MAX_ERRORS => {
                    self.give_up("xml-syntax", Span::at(self.at), format!("reading stops after {MAX_ERRORS} errors"));
                }
                [b'<', b'/', ..] => self.end_tag(),
                [b'<', b'!', ..] => self.section(),
                [b'<', b'?', ..] => self.instruction(),
                [b'<', ..] => self.start_tag(),
                _ => self.character_data(),
            }
        }
        self.close_down_to(0, self.text.len());
    }

    fn character_data(&mut self) {
        self.skip_space();
        if self.rest().starts_with('<') || self.rest().is_empty() {
            return;
        }
        let start = self.at;
        self.at += memchr::memchr(b'<', self.rest().as_bytes()).unwrap_or(self.rest().len());
        let words = self.text[start..self.at].trim_end_matches(is_space);
        let span = Span::new(start, start + words.len());
        if self.open.is_empty() {
            let first_line = words.lines().next().unwrap_or(words);
            return self.outside_root(Span::new(start, start + first_line.len()), "text");
        }
        self.check_references(span);
        if let Some(offset) = memchr::memchr(b']', words.as_bytes()).and_then(|_| words.find("]]>")) {
            self.must_escape(start + offset + 2, "]]> cannot stand in text; write ]]&gt;");
        }
        self.push(Kind::Text, span, span);
    }

    /// Reports what stands outside the root, unless an earlier mistake may have put it there.
    fn outside_root(&mut self, span: Span, what: &str) {
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.error(span, format!("{what} cannot stand outside the root element"));
        }
    }

    fn check_references(&mut self, span: Span) {
        let raw = self.slice(span);
        let faults = memchr::memchr_iter(b'&', raw.as_bytes()).filter(|&at| escape::reference(&raw[at..]).is_none());
        for offset in faults.take(MAX_ERRORS) {
            let start = span.start + offset;
            match escape::reference_name(&raw[offset..]) {
                Some(name) => self.error(
                    Span::new(start, start + name.len() + 2),
                    format!("XML does not know &{name}; as a character; write the character itself"),
                ),
                None => self.must_escape(start, "an & must be written &amp;"),
            }
        }
    }

    fn must_escape(&mut self, at: usize, message: &str) {
        let span = Span::new(at, at + 1);
        let reference = escape::escape(self.slice(span));
        self.error_with_fix(span, message, format!("Write {reference}"), Edit::replace(span, reference));
    }

    fn push(&mut self, kind: Kind, span: Span, content: Span) -> &mut NodeData {
        let attributes = self.attributes.len() as u32;
        self.nodes.push_mut(NodeData {
            kind,
            broken: false,
            closed: true,
            span,
            name: Name { span: Span::at(span.start), prefix_length: 0 },
            content,
            namespace: Span::default(),
            parent: self.open.last().map(|open| open.node as u32),
            descendants: 0,
            attributes: attributes..attributes,
        })
    }

    /// Reads a name, which is empty if none stands here.
    fn name(&mut self) -> Name {
        let span = Span::new(self.at, self.at + chars::name_length(self.rest()));
        self.at = span.end;
        let colon = self.text.as_bytes()[span.range()].iter().position(|&byte| byte == b':');
        Name { span, prefix_length: colon.map_or(0, |at| at as u32 + 1) }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    #[inline]
    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    fn skip_space(&mut self) -> bool {
        let (start, bytes) = (self.at, self.text.as_bytes());
        // Indentation can be half of a file.
        while let Some(&byte) = bytes.get(self.at)
            && is_space(byte.into())
        {
            self.at += if bytes[self.at..].starts_with(b"        ") { 8 } else { 1 };
        }
        self.at > start
    }

    /// Reports an error in the innermost open element.
    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error("xml-syntax", span, message));
    }

    fn error_with_fix(&mut self, span: Span, message: impl Into<String>, title: impl Into<String>, edit: Edit) {
        let fix = Fix { title: title.into(), edits: vec![edit], safe: false };
        self.report(Diagnostic::error("xml-syntax", span, message).with_fixes([fix]));
    }

    fn mark_broken(&mut self) {
        if let Some(open) = self.open.last() {
            self.nodes[open.node].broken = true;
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.mark_broken();
        if self.diagnostics.len() < MAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error and leaves the rest of the text unread.
    fn give_up(&mut self, code: &'static str, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
        for open in &self.open {
            self.nodes[open.node].broken = true;
        }
        self.close_down_to(0, self.at);
        self.at = self.text.len();
    }
}

#[cfg(test)]
pub(super) mod tests;
