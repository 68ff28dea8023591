//! Writing XML in which users' text stays text.

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

pub(super) struct Xml<W>(Writer<W>);

type Attributes<'a> = &'a [(&'a str, &'a str)];

impl<W: Write> Xml<W> {
    pub fn start(out: W) -> io::Result<Self> {
        let mut writer = Writer::new_with_indent(out, b' ', 2);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        Ok(Self(writer))
    }

    /// Without a declaration, so that it can also stand inside a page.
    pub fn fragment(out: W) -> Self {
        Self(Writer::new_with_indent(out, b' ', 2))
    }

    fn tag<'a>(&'a mut self, name: &'a str, attributes: Attributes<'_>) -> ElementWriter<'a, W> {
        attributes
            .iter()
            .fold(self.0.create_element(name), |tag, (key, value)| tag.with_attribute((*key, &*legal(value))))
    }

    pub fn empty(&mut self, name: &str, attributes: Attributes<'_>) -> io::Result<()> {
        self.tag(name, attributes).write_empty().map(drop)
    }

    pub fn text(&mut self, name: &str, attributes: Attributes<'_>, text: &str) -> io::Result<()> {
        self.tag(name, attributes).write_text_content(BytesText::new(&legal(text))).map(drop)
    }

    pub fn element(
        &mut self,
        name: &str,
        attributes: Attributes<'_>,
        content: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut start = quick_xml::events::BytesStart::new(name);
        attributes.iter().for_each(|(key, value)| start.push_attribute((*key, &*legal(value))));
        self.0.write_event(Event::Start(start.borrow()))?;
        content(self)?;
        self.0.write_event(Event::End(start.to_end()))
    }
}

/// XML cannot hold most control characters, not even escaped.
fn legal(text: &str) -> Cow<'_, str> {
    let is_illegal = |c: char| c < ' ' && !matches!(c, '\t' | '\n' | '\r') || matches!(c, '\u{fffe}' | '\u{ffff}');
    if text.contains(is_illegal) { text.replace(is_illegal, "\u{fffd}").into() } else { text.into() }
}
