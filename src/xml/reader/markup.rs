//! Comments, CDATA sections, processing instructions and document types.

use super::Reader;
use crate::text::{Diagnostic, Edit, Fix, Span};
use crate::xml::document::Kind;
use crate::xml::{is_space, prolog};

impl Reader<'_> {
    /// Reads what starts with `<!`.
    pub(super) fn section(&mut self) {
        let start = self.at;
        if self.eat("<!--") {
            let Some(content) = self.delimited(Kind::Comment, start, "-->") else { return };
            if let Some(offset) = self.text[content.start..=content.end].find("--") {
                let at = content.start + offset;
                self.error(Span::new(at, at + 2), "a comment cannot hold --");
            }
        } else if self.eat("<![CDATA[") {
            if self.open.is_empty() {
                self.outside_root(Span::new(start, self.at), "a CDATA section");
            }
            self.delimited(Kind::CData, start, "]]>");
        } else if self.rest().get(2..9).is_some_and(|word| word.eq_ignore_ascii_case("DOCTYPE")) {
            self.document_type();
        } else {
            self.at += "<!".len();
            self.error(Span::new(start, self.at), "a <! must start a comment, <!--, or a CDATA section, <![CDATA[");
            self.at += self.rest().find('<').unwrap_or(self.rest().len());
        }
    }

    fn document_type(&mut self) {
        let head = Span::new(self.at, self.at + "<!DOCTYPE".len());
        let message = "a document type (DTD) is never read, nor are its entities; remove it";
        self.report(Diagnostic::error("xml-doctype", head, message));
        let rest = self.rest();
        let subset_end = rest.find(['[', '>']).filter(|&at| rest[at..].starts_with('[')).and_then(|_| rest.find(']'));
        let from = subset_end.unwrap_or(0);
        self.at += rest[from..].find('>').map_or(rest.len(), |at| from + at + 1);
    }

    pub(super) fn instruction(&mut self) {
        let start = self.at;
        self.at += "<?".len();
        let name = self.name();
        let target = self.slice(name.span);
        let Some(data) = self.delimited(Kind::Instruction, start, "?>") else { return };
        if let Some(node) = self.nodes.last_mut() {
            node.name = name;
        }
        let head = Span::new(start, name.span.end);
        if target.is_empty() || self.slice(data).starts_with(|c| !is_space(c)) {
            self.error(head, "a processing instruction must start with a name and a space");
        } else if target.eq_ignore_ascii_case("xml") {
            self.declaration(head, data);
        }
    }

    fn declaration(&mut self, head: Span, data: Span) {
        let before = self.text[..head.start].strip_prefix('\u{FEFF}').unwrap_or(&self.text[..head.start]);
        if !before.chars().all(is_space) {
            self.error(head, "the XML declaration must be the first thing in the file");
        } else if self.slice(head) != "<?xml" || !prolog::is_declaration(self.text, data) {
            self.error(head, r#"the XML declaration must look like <?xml version="1.0" encoding="UTF-8"?>"#);
        } else if !before.is_empty() {
            let edits = vec![Edit::replace(Span::new(head.start - before.len(), head.start), "")];
            let fix = Fix { title: "Remove the blank space".into(), edits, safe: true };
            let message = "blank space stands before the XML declaration, which other tools refuse; remove it";
            self.diagnostics.push(Diagnostic::warning("xml-leading-space", head, message).with_fixes([fix]));
        }
    }

    /// Reads through `closing` and returns the content. Without `closing`, the node ends with its line or at a tag.
    fn delimited(&mut self, kind: Kind, start: usize, closing: &str) -> Option<Span> {
        let rest = self.rest();
        let found = rest.find(closing);
        let length = found.or_else(|| rest.find(['\n', '\r', '<'])).unwrap_or(rest.len());
        let content = Span::new(self.at, self.at + length);
        self.at = content.end + found.map_or(0, |_| closing.len());
        self.push(kind, Span::new(start, self.at), content);
        if found.is_none() {
            let opening = Span::new(start, content.start);
            let message = format!("{} is not closed; add {closing}", self.slice(opening));
            self.error_with_fix(opening, message, format!("Add {closing}"), Edit::insert(self.at, closing));
        }
        found.map(|_| content)
    }
}
