//! Cheap handles on the elements and attributes of a document.

use std::borrow::Cow;

use super::document::{AttributeData, Kind, NodeData};
use super::escape::{self, TextKind};
use super::{Document, is_space};
use crate::text::{Edit, Span, Spanned};

/// Text with its references resolved. Its span covers exactly what is written.
pub(crate) type Value<'a> = Spanned<Cow<'a, str>>;

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    document: &'a Document,
    pub(super) index: usize,
    data: &'a NodeData,
}

#[derive(Clone, Copy)]
pub(crate) struct XmlAttribute<'a> {
    document: &'a Document,
    data: &'a AttributeData,
}

impl<'a> Element<'a> {
    pub(super) fn new(document: &'a Document, index: usize) -> Option<Self> {
        let data = &document.nodes[index];
        (data.kind == Kind::Element).then_some(Self { document, index, data })
    }

    pub fn document(self) -> &'a Document {
        self.document
    }

    /// The local name.
    pub fn name(self) -> &'a str {
        self.document.slice(self.data.name.local_span())
    }

    /// The name as written, with its prefix.
    pub fn tag(self) -> &'a str {
        self.document.slice(self.head())
    }

    pub fn prefix(self) -> &'a str {
        self.data.name.prefix(&self.document.text)
    }

    /// Empty if there is none.
    pub fn namespace(self) -> &'a str {
        self.document.slice(self.data.namespace)
    }

    pub fn span(self) -> Span {
        self.data.span
    }

    /// The name in the start tag.
    pub fn head(self) -> Span {
        self.data.name.span
    }

    /// The name in the end tag.
    pub fn tail(self) -> Option<Span> {
        let end_tag = self.document.slice(Span::new(self.content().end, self.span().end));
        let start = self.content().end + "</".len();
        end_tag.strip_prefix("</")?.starts_with(self.tag()).then(|| Span::new(start, start + self.tag().len()))
    }

    /// What lies between the tags.
    pub fn content(self) -> Span {
        self.data.content
    }

    /// Whether a syntax error was reported in its own tags or text, so that it may be half-typed.
    pub fn is_broken(self) -> bool {
        self.data.broken
    }

    pub fn is_closed(self) -> bool {
        self.data.closed
    }

    pub fn parent(self) -> Option<Self> {
        Self::new(self.document, self.data.parent? as usize)
    }

    /// This element, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |element| element.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.child_nodes().filter_map(move |index| Self::new(self.document, index))
    }

    /// The first child with a local name.
    pub fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }

    /// All attributes but namespace declarations.
    pub fn attributes(self) -> impl Iterator<Item = XmlAttribute<'a>> {
        let document = self.document;
        let attributes = self.attribute_data().filter(|data| data.name.declared_prefix(&document.text).is_none());
        attributes.map(move |data| XmlAttribute { document, data })
    }

    /// The value of the attribute that is written with this name.
    pub fn attribute(self, name: &str) -> Option<Value<'a>> {
        let data = self.attribute_data().find(|data| self.document.slice(data.name.span) == name)?;
        XmlAttribute { document: self.document, data }.value()
    }

    /// The prefixes that the start tag declares, each with the place of its namespace.
    pub fn declarations(self) -> impl Iterator<Item = (&'a str, Span)> {
        self.attribute_data().filter_map(|data| Some((data.name.declared_prefix(&self.document.text)?, data.value?)))
    }

    /// The namespace that a prefix stands for here.
    pub fn resolve(self, prefix: &str) -> Option<&'a str> {
        let (_, span) = self.ancestors().flat_map(Self::declarations).find(|(declared, _)| *declared == prefix)?;
        Some(self.document.slice(span))
    }

    /// A prefix that stands for a namespace here; empty for the default one.
    pub fn prefix_for(self, namespace: &str) -> Option<&'a str> {
        let declared = self.ancestors().flat_map(Self::declarations).map(|(prefix, _)| prefix);
        std::iter::once(self.prefix()).chain(declared).find(|prefix| self.resolve(prefix) == Some(namespace))
    }

    /// The element's own text. Where the end tag is missing, it ends with the last word.
    pub fn text(self) -> Value<'a> {
        let mut span = self.content();
        if !self.is_closed() {
            span.end = span.start + self.document.slice(span).trim_end_matches(is_space).len();
        }
        let raw = self.document.slice(span);
        if memchr::memchr(b'<', raw.as_bytes()).is_none() {
            return Value { value: escape::resolve(raw, TextKind::Text), span };
        }
        let mut value = String::new();
        let mut done = span.start;
        for node in self.child_nodes().map(|index| &self.document.nodes[index]).filter(|node| node.kind != Kind::Text) {
            value += &escape::resolve(&self.document.text[done..node.span.start], TextKind::Text);
            if node.kind == Kind::CData {
                value += &escape::resolve(self.document.slice(node.content), TextKind::CData);
            }
            done = node.span.end.min(span.end);
        }
        value += &escape::resolve(&self.document.text[done..span.end], TextKind::Text);
        Value { value: value.into(), span }
    }

    /// The first stretch of the element's own text that is not blank.
    pub fn first_text(self) -> Option<Span> {
        let mut nodes = self.child_nodes().map(|index| &self.document.nodes[index]);
        nodes.find(|node| matches!(node.kind, Kind::Text | Kind::CData)).map(|node| node.span)
    }

    /// The edits that give both tags another local name.
    pub fn rename(self, name: &str) -> Vec<Edit> {
        let local = |tag: Span| Span::new(tag.end - self.name().len(), tag.end);
        std::iter::once(self.head()).chain(self.tail()).map(|tag| Edit::replace(local(tag), name)).collect()
    }

    /// The edit that adds an attribute after the others.
    pub fn add_attribute(self, name: &str, value: &str) -> Edit {
        let last = self.attribute_data().last().and_then(|data| data.value);
        let at = last.filter(|_| !self.is_broken()).map_or(self.head().end, |value| value.end + 1);
        Edit::insert(at, format!(" {name}=\"{}\"", escape::escape_exactly(value)))
    }

    pub(super) fn attribute_data(self) -> std::slice::Iter<'a, AttributeData> {
        self.document.attributes[self.data.attributes.start as usize..self.data.attributes.end as usize].iter()
    }

    pub(super) fn child_nodes(self) -> impl Iterator<Item = usize> + Clone {
        let last = self.index + self.data.descendants as usize;
        let within = move |index: usize| (index <= last).then_some(index);
        let nodes = &self.document.nodes;
        std::iter::successors(within(self.index + 1), move |&at| within(at + 1 + nodes[at].descendants as usize))
    }
}

impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.data, other.data)
    }
}

impl<'a> XmlAttribute<'a> {
    /// The local name.
    pub fn name(self) -> &'a str {
        self.document.slice(self.data.name.local_span())
    }

    pub fn prefix(self) -> &'a str {
        self.data.name.prefix(&self.document.text)
    }

    /// The name, with its prefix.
    pub fn head(self) -> Span {
        self.data.name.span
    }

    /// Absent while only the name is typed.
    pub fn value(self) -> Option<Value<'a>> {
        let span = self.data.value?;
        Some(Value { value: escape::resolve(self.document.slice(span), TextKind::Attribute), span })
    }
}
