//! A new document from an old one in which one element changed.

use std::sync::Arc;

use super::document::{AttributeData, NodeData};
use super::{Document, reader};
use crate::text::Span;

/// The document for `text`, given that it differs from that of `old` only inside the element at `span` of `text`.
/// Gives nothing unless that element was there before, and both it and `old` are well-formed.
pub(super) fn reread(old: &Document, text: &Arc<str>, span: Span) -> Option<Document> {
    let element = old.element_at(span.start + 1).filter(|_| old.is_well_formed())?;
    let was = element.span();
    // Comparing is cheap, and makes the result right whatever the caller was told about the edit.
    if old.text[..was.start] != *text.get(..span.start)? || old.text[was.end..] != *text.get(span.end..)? {
        return None;
    }
    let parent = element.parent()?;
    let (new_nodes, new_attributes) = reader::read_element(text, span, parent)?;

    let first = element.index;
    let after = first + 1 + old.nodes[first].descendants as usize;
    let first_attribute = old.nodes[first].attributes.start;
    let attributes_after = old.nodes[after - 1].attributes.end;
    let offsets = Displacement { old_end: was.end, new_end: span.end };
    let indexes = Displacement { old_end: after, new_end: first + new_nodes.len() };
    let attribute_indexes =
        Displacement { old_end: attributes_after as usize, new_end: first_attribute as usize + new_attributes.len() };

    let mut nodes = Vec::with_capacity(indexes.apply(old.nodes.len()));
    nodes.extend_from_slice(&old.nodes[..first]);
    for ancestor in parent.ancestors() {
        let node = &mut nodes[ancestor.index];
        (node.span.end, node.content.end) = (offsets.apply(node.span.end), offsets.apply(node.content.end));
        node.descendants = node.descendants + new_nodes.len() as u32 - (after - first) as u32;
    }
    nodes.extend(new_nodes.into_iter().map(|node| NodeData {
        parent: Some(node.parent.map_or(parent.index as u32, |index| index + first as u32)),
        attributes: node.attributes.start + first_attribute..node.attributes.end + first_attribute,
        ..node
    }));
    nodes.extend(old.nodes[after..].iter().map(|node| moved_node(node, offsets, indexes, attribute_indexes)));

    let mut attributes = old.attributes[..first_attribute as usize].to_vec();
    attributes.extend(new_attributes);
    attributes.extend(old.attributes[attributes_after as usize..].iter().map(|old| moved_attribute(old, offsets)));
    // The only finding in a well-formed text is at its very start.
    Some(Document { text: text.clone(), nodes, attributes, diagnostics: old.diagnostics.clone() })
}

/// Moves what comes after a replaced stretch of text or of a list.
#[derive(Clone, Copy)]
struct Displacement {
    old_end: usize,
    new_end: usize,
}

impl Displacement {
    fn apply(self, at: usize) -> usize {
        at.checked_sub(self.old_end).map_or(at, |distance| self.new_end + distance)
    }

    fn index(self, index: u32) -> u32 {
        self.apply(index as usize) as u32
    }

    fn span(self, span: Span) -> Span {
        Span::new(self.apply(span.start), self.apply(span.end))
    }
}

fn moved_node(
    node: &NodeData,
    offsets: Displacement,
    indexes: Displacement,
    attribute_indexes: Displacement,
) -> NodeData {
    let mut moved = node.clone();
    for span in [&mut moved.span, &mut moved.name.span, &mut moved.content, &mut moved.namespace] {
        *span = offsets.span(*span);
    }
    moved.parent = node.parent.map(|parent| indexes.index(parent));
    moved.attributes = attribute_indexes.index(node.attributes.start)..attribute_indexes.index(node.attributes.end);
    moved
}

fn moved_attribute(attribute: &AttributeData, offsets: Displacement) -> AttributeData {
    let mut moved = attribute.clone();
    moved.name.span = offsets.span(attribute.name.span);
    moved.value = attribute.value.map(|value| offsets.span(value));
    moved
}
