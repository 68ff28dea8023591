//! A document as flat lists of nodes and attributes, which point into its text.

use std::ops::Range;
use std::sync::Arc;

use super::{Element, reader};
use crate::text::{Diagnostic, Span};

/// The tree of an XML text, well-formed or not.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Document {
    pub(super) text: Arc<str>,
    /// In document order, so that a node's descendants follow it. Blank text has no node.
    pub(super) nodes: Vec<NodeData>,
    pub(super) attributes: Vec<AttributeData>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Element,
    Text,
    CData,
    Comment,
    Instruction,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct NodeData {
    pub kind: Kind,
    /// A syntax error was found in the element's own tags or text.
    pub broken: bool,
    /// Whether the element has an end tag or needs none.
    pub closed: bool,
    pub span: Span,
    pub name: Name,
    /// What lies between the tags or delimiters.
    pub content: Span,
    /// The value of the declaration that gives the element its namespace; empty if there is none.
    pub namespace: Span,
    pub parent: Option<u32>,
    pub descendants: u32,
    pub attributes: Range<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct AttributeData {
    pub name: Name,
    /// Inside the quotes; absent while only the name is typed.
    pub value: Option<Span>,
}

/// The place of a name, which may have a prefix.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Name {
    pub span: Span,
    /// With the colon.
    pub prefix_length: u32,
}

impl Name {
    pub fn local_span(self) -> Span {
        Span::new(self.span.start + self.prefix_length as usize, self.span.end)
    }

    pub fn prefix(self, text: &str) -> &str {
        &text[self.span.start..self.span.start + self.prefix_length.saturating_sub(1) as usize]
    }

    /// The prefix that an attribute of this name declares; empty for the default namespace.
    pub fn declared_prefix(self, text: &str) -> Option<&str> {
        let rest = text[self.span.range()].strip_prefix("xmlns")?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
    }
}

/// A processing instruction: `<?target data?>`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction<'a> {
    pub span: Span,
    pub target: &'a str,
    pub data: Span,
}

impl Document {
    /// Reads any text. What is not well-formed is reported in [`Document::diagnostics`].
    pub fn parse(text: Arc<str>) -> Self {
        reader::read_document(text)
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// Syntax findings, sorted by place.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn is_well_formed(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn root(&self) -> Option<Element<'_>> {
        self.elements().next()
    }

    /// All elements, in document order.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        (0..self.nodes.len()).filter_map(|index| Element::new(self, index))
    }

    pub fn instructions(&self) -> impl Iterator<Item = Instruction<'_>> {
        self.nodes.iter().filter(|node| node.kind == Kind::Instruction).map(|node| Instruction {
            span: node.span,
            target: self.slice(node.name.span),
            data: node.content,
        })
    }

    pub fn comments(&self) -> impl Iterator<Item = Span> {
        self.nodes.iter().filter(|node| node.kind == Kind::Comment).map(|node| node.span)
    }

    /// The innermost element that `offset` is in: after its `<` and, if it is closed, before its last `>`.
    pub fn element_at(&self, offset: usize) -> Option<Element<'_>> {
        let last = self.last_node_before(offset)?;
        let innermost = Element::new(self, last).or_else(|| Element::new(self, self.nodes[last].parent? as usize))?;
        innermost.ancestors().find(|element| offset < element.span().end + usize::from(!element.is_closed()))
    }

    /// Whether `offset` is in a comment or a processing instruction.
    pub fn is_in_remark(&self, offset: usize) -> bool {
        let node = self.last_node_before(offset).map(|index| &self.nodes[index]);
        node.is_some_and(|node| matches!(node.kind, Kind::Comment | Kind::Instruction) && offset <= node.content.end)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn last_node_before(&self, offset: usize) -> Option<usize> {
        self.nodes.partition_point(|node| node.span.start < offset).checked_sub(1)
    }
}
