//! Edits that add and remove markup, and fit the layout round it.

use super::format::indent_of;
use super::{Element, XmlAttribute, is_space};
use crate::text::{Edit, Span, line_end_of};

impl Element<'_> {
    /// The line end and indent before the element; empty where it does not start a line.
    pub fn line_start(self) -> String {
        let blanks = self.document().slice(Span::new(self.with_blanks().start, self.span().start));
        match blanks.rfind(['\n', '\r']) {
            Some(at) => format!("{}{}", line_end_of(self.document().text()), &blanks[at + 1..]),
            None => String::new(),
        }
    }

    /// Lays out tags, each with its depth, to stand where this element stands: on lines of their own if it does.
    pub fn lay_out(self, tags: impl IntoIterator<Item = (usize, String)>) -> String {
        let start = self.line_start();
        let indent = if start.is_empty() { "" } else { indent_of(self.document()) };
        let lines: Vec<_> = tags.into_iter().map(|(depth, tag)| indent.repeat(depth) + &tag).collect();
        lines.join(&start)
    }

    /// A local name with this element's prefix.
    pub fn qualified(self, name: &str) -> String {
        if self.prefix().is_empty() { name.into() } else { format!("{}:{name}", self.prefix()) }
    }

    pub fn remove(self) -> Edit {
        Edit::replace(self.with_blanks(), "")
    }

    pub fn insert_after(self, markup: &str) -> Edit {
        Edit::insert(self.span().end, self.line_start() + markup)
    }

    /// Adds tags, each with its depth, as the last child.
    pub fn append(self, tags: Vec<(usize, String)>) -> Edit {
        if let Some(last) = self.children().last() {
            return last.insert_after(&last.lay_out(tags));
        }
        let inner = tags.into_iter().map(|(depth, tag)| (depth + 1, tag));
        let lines = self.lay_out([(0, String::new())].into_iter().chain(inner).chain([(0, String::new())]));
        match self.tail() {
            Some(_) => Edit::replace(blanks_before(self.document().text(), Span::at(self.content().end)), lines),
            None => {
                let end = self.span().end;
                Edit::replace(Span::new(end - "/>".len(), end), format!(">{lines}</{}>", self.tag()))
            }
        }
    }

    /// The edits that remove its start tag and its end tag.
    pub fn remove_tags(self) -> [Edit; 2] {
        let (span, content) = (self.span(), self.content());
        [Span::new(span.start, content.start), Span::new(content.end, span.end)]
            .map(|tag| Edit::replace(blanks_before(self.document().text(), tag), ""))
    }

    pub fn remove_attribute(self, name: &str) -> Option<Edit> {
        let attribute: XmlAttribute = self.attributes().find(|attribute| attribute.name() == name)?;
        let whole = Span::new(attribute.head().start, attribute.value()?.span.end + 1);
        (!self.is_broken()).then(|| Edit::replace(blanks_before(self.document().text(), whole), ""))
    }

    /// The edit that gives an attribute a value, whether or not it is there.
    pub fn set_attribute(self, name: &str, value: &str) -> Edit {
        match self.attribute(name) {
            Some(old) => Edit::replace(old.span, super::escape_exactly(value)),
            None => self.add_attribute(name, value),
        }
    }

    fn with_blanks(self) -> Span {
        blanks_before(self.document().text(), self.span())
    }
}

/// A span, widened by the blanks before it.
fn blanks_before(text: &str, span: Span) -> Span {
    Span::new(text[..span.start].trim_end_matches(is_space).len(), span.end)
}
