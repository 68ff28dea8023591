//! Layout of a document. It changes only blanks between tags and between attributes, so no value or comment is lost.

use super::document::{Kind, NodeData};
use super::{Document, Element, is_space};
use crate::text::{Edit, Span, line_end_of};

/// The edits that lay out a well-formed document, with its own indent and line ends. None if it is malformed.
pub(crate) fn format(document: &Document) -> Option<Vec<Edit>> {
    if !document.is_well_formed() {
        return None;
    }
    let line_end = line_end_of(document.text());
    let mut layout = Layout { document, indent: indent_of(document), line_end, edits: Vec::new() };
    layout.top_level();
    let mut text_end = 0;
    for element in document.elements() {
        // Inside an element with text, every blank is part of that text.
        if element.span().start >= text_end {
            layout.element(element);
            if !is_container(element) {
                text_end = element.span().end;
            }
        }
    }
    layout.edits.sort_by_key(|edit| edit.span);
    Some(layout.edits)
}

/// The indent of the root's first child where that is tabs or spaces alone, else two spaces.
pub(super) fn indent_of(document: &Document) -> &str {
    let first_child = document.root().and_then(|root| root.children().next());
    let before = &document.text()[..first_child.map_or(0, |child| child.span().start)];
    match before.rsplit(['\n', '\r']).next().unwrap_or_default() {
        tabs if !tabs.is_empty() && tabs.bytes().all(|byte| byte == b'\t') => "\t",
        spaces if (1..=8).contains(&spaces.len()) && spaces.bytes().all(|byte| byte == b' ') => spaces,
        _ => "  ",
    }
}

/// Whether the blanks between an element's children mean nothing.
fn is_container(element: Element<'_>) -> bool {
    let preserves = element.attribute("xml:space").is_some_and(|space| space.value == "preserve");
    element.children().next().is_some() && element.first_text().is_none() && !preserves
}

struct Layout<'a> {
    document: &'a Document,
    indent: &'a str,
    line_end: &'a str,
    edits: Vec<Edit>,
}

impl Layout<'_> {
    fn top_level(&mut self) {
        let document = self.document;
        let mut done = None;
        for node in document.nodes.iter().filter(|node| node.parent.is_none()) {
            match done {
                Some(end) => self.before_node(end, node, 0, true),
                None => self.set(Span::new(0, node.span.start), String::new()),
            }
            done = Some(node.span.end);
        }
        self.set(Span::new(done.unwrap_or(0), document.text().len()), self.line_end.to_owned());
    }

    fn element(&mut self, element: Element<'_>) {
        let depth = element.ancestors().count() - 1;
        self.tags(element, depth);
        if !is_container(element) || is_short(element) {
            return;
        }
        let mut done = element.content().start;
        for (position, index) in element.child_nodes().enumerate() {
            let node = &self.document.nodes[index];
            self.before_node(done, node, depth + 1, position > 0);
            done = node.span.end;
        }
        self.set(Span::new(done, element.content().end), self.new_lines(1, depth));
    }

    /// A node starts a line. One empty line between siblings stays, and so does a comment at the end of a line.
    fn before_node(&mut self, from: usize, node: &NodeData, depth: usize, has_sibling_before: bool) {
        let gap = Span::new(from, node.span.start);
        let blanks = match line_breaks(self.document.slice(gap)) {
            0 if node.kind == Kind::Comment => " ".to_owned(),
            2.. if has_sibling_before => self.new_lines(2, depth),
            _ => self.new_lines(1, depth),
        };
        self.set(gap, blanks);
    }

    /// One space before each attribute, unless the author gave it a line of its own.
    fn tags(&mut self, element: Element<'_>, depth: usize) {
        let mut done = element.head().end;
        for attribute in element.attribute_data() {
            let (name, Some(value)) = (attribute.name.span, attribute.value) else { return };
            let gap = Span::new(done, name.start);
            let own_line = line_breaks(self.document.slice(gap)) > 0;
            self.set(gap, if own_line { self.new_lines(1, depth + 2) } else { " ".to_owned() });
            let equals = Span::new(name.end, value.start - 1);
            if self.document.slice(equals) != "=" {
                self.edits.push(Edit::replace(equals, "="));
            }
            done = value.end + 1;
        }
        for end in std::iter::once(done).chain(element.tail().map(|tail| tail.end)) {
            let blanks = self.document.text()[end..].find(|c| !is_space(c)).unwrap_or(0);
            self.set(Span::new(end, end + blanks), String::new());
        }
    }

    fn new_lines(&self, count: usize, depth: usize) -> String {
        self.line_end.repeat(count) + &self.indent.repeat(depth)
    }

    fn set(&mut self, gap: Span, blanks: String) {
        let old = self.document.slice(gap);
        if old != blanks && old.chars().all(is_space) {
            self.edits.push(Edit::replace(gap, blanks));
        }
    }
}

/// `<name><simpleValue>A</simpleValue></name>` stays on its line where it is written so.
fn is_short(element: Element<'_>) -> bool {
    let holds_text = |child: Element<'_>| child.first_text().is_some() && child.children().next().is_none();
    element.children().next().is_some_and(|child| child.span() == element.content() && holds_text(child))
}

fn line_breaks(blanks: &str) -> usize {
    blanks.matches('\n').count().max(blanks.matches('\r').count())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use proptest::prelude::*;

    use super::*;
    use crate::text::apply_edits;
    use crate::xml::reader::tests::{config, edited_sample};

    fn formatted(text: &str) -> Option<String> {
        Some(apply_edits(text, &format(&Document::parse(text.into()))?))
    }

    #[test]
    fn lays_out_tags_and_keeps_values_and_comments() {
        let text = "\n<?xml version='1.0'?><!--top--><a  x = '1  2'\n y=\"\" ><b><c> v </c></b ><!-- why -->\n\n\n\
                    <d> <e /><f> </f></d>\n<g>mixed <h  /> text</g></a>";
        expect![[r#"
            <?xml version='1.0'?> <!--top-->
            <a x='1  2'
                y="">
              <b><c> v </c></b> <!-- why -->

              <d>
                <e/>
                <f> </f>
              </d>
              <g>mixed <h  /> text</g>
            </a>
        "#]]
        .assert_eq(&formatted(text).unwrap());
    }

    #[test]
    fn keeps_the_indent_and_the_line_ends_of_the_file() {
        let laid_out = "<a>\r\n\t<b>\r\n\t\t<c/>\r\n\t</b>\r\n</a>\r\n";
        assert_eq!(formatted("<a>\r\n\t<b><c/></b></a>").unwrap(), laid_out);
    }

    #[test]
    fn leaves_a_malformed_file_alone() {
        assert_eq!(formatted("<a><b></a>"), None);
    }

    /// All but the blanks between elements.
    fn content(text: &str) -> Vec<String> {
        let document = Document::parse(text.into());
        let describe = |element: Element<'_>| {
            let attributes: Vec<_> = element.attributes().map(|a| (a.name(), a.value().map(|v| v.value))).collect();
            let text = if is_container(element) { "".into() } else { element.text().value };
            format!("{} {attributes:?} {text:?}", element.tag())
        };
        document.elements().map(describe).chain([text.replace(is_space, "")]).collect()
    }

    proptest! {
        #![proptest_config(config(1000))]

        #[test]
        fn is_idempotent_and_loses_nothing((mut text, edits) in edited_sample()) {
            for (at, length, piece) in edits {
                let start = text.floor_char_boundary(at);
                text.replace_range(start..text.floor_char_boundary(start + length), piece);
                if let Some(once) = formatted(&text) {
                    prop_assert_eq!(content(&once), content(&text));
                    prop_assert_eq!(formatted(&once), Some(once));
                }
            }
        }
    }
}
