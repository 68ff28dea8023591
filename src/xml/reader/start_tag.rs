//! Start tags and their attributes.

use super::{Reader, Unclosed};
use crate::text::{Edit, MAX_NESTING, Span};
use crate::xml::document::{AttributeData, Kind, Name};
use crate::xml::{chars, is_name_char, is_space};

impl Reader<'_> {
    pub(super) fn start_tag(&mut self) {
        let start = self.at;
        self.at += 1;
        let name = self.name();
        if name.span.range().is_empty() {
            return self.must_escape(start, "a < must start a tag, or be written &lt;");
        }
        if self.outer_depth + self.open.len() == MAX_NESTING {
            return self.give_up("nesting-limit", name.span, format!("elements nest more than {MAX_NESTING} deep"));
        }
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            self.outside_root(name.span, &format!("<{}>", self.slice(name.span)));
        }
        let node = self.nodes.len();
        self.push(Kind::Element, Span::at(start), Span::at(start)).name = name;
        self.open.push(Unclosed { node, bindings: self.bindings.len() });
        let is_empty = self.rest_of_start_tag(node);
        self.nodes[node].attributes.end = self.attributes.len() as u32;
        self.nodes[node].content = Span::at(self.at);
        self.resolve_names(node);
        if is_empty {
            self.close(self.at);
        }
    }

    /// Reads through the `>`, and returns whether it was `/>`.
    fn rest_of_start_tag(&mut self, node: usize) -> bool {
        loop {
            let end_of_last = self.at;
            let is_apart = self.skip_space();
            if self.eat(">") {
                return false;
            } else if self.eat("/>") {
                return true;
            }
            match self.rest().chars().next() {
                None | Some('<') => {
                    let head = self.nodes[node].name.span;
                    self.tag_error(head, format!("the tag <{} lacks its >", self.slice(head)));
                    return false;
                }
                Some(c) if chars::is_name_start(c) => self.attribute(is_apart),
                Some(c) => {
                    let span = Span::new(self.at, self.at + c.len_utf8());
                    let hint = if end_of_last == self.at && c == '/' { "; write />" } else { "" };
                    self.tag_error(span, format!("{c} cannot stand here in a tag{hint}"));
                    self.at = span.end;
                }
            }
        }
    }

    fn attribute(&mut self, is_apart: bool) {
        let name = self.name();
        let written = self.slice(name.span);
        if !is_apart {
            self.tag_error(name.span, format!("a space must come before {written}; in a value, write \" as &quot;"));
        }
        self.skip_space();
        let value = if self.eat("=") {
            self.skip_space();
            Some(self.attribute_value(name))
        } else {
            self.at = name.span.end;
            self.tag_error(name.span, format!("the attribute {written} has no value; write {written}=\"...\""));
            None
        };
        self.attributes.push(AttributeData { name, value });
    }

    fn attribute_value(&mut self, name: Name) -> Span {
        let Some(quote) = self.rest().chars().next().filter(|c| matches!(c, '"' | '\'')) else {
            let length = self.rest().find(|c| is_space(c) || matches!(c, '<' | '>' | '/')).unwrap_or(self.rest().len());
            let span = Span::new(self.at, self.at + length);
            self.at = span.end;
            self.tag_error(name.span, format!("the value of {} must be in quotes", self.slice(name.span)));
            return span;
        };
        self.at += 1;
        let parts = memchr::memchr(quote as u8, self.rest().as_bytes()).map(|length| self.rest().split_at(length));
        let Some((raw, _)) = parts.filter(|(raw, after)| is_whole_value(raw, &after[1..])) else {
            return self.unclosed_value(name, quote);
        };
        let span = Span::new(self.at, self.at + raw.len());
        self.at = span.end + 1;
        self.check_references(span);
        if let Some(offset) = memchr::memchr(b'<', raw.as_bytes()) {
            self.must_escape(span.start + offset, "a < in a value must be written &lt;");
        }
        span
    }

    /// Ends a value that lacks its closing quote at the end of the line or tag, or before the next attribute.
    fn unclosed_value(&mut self, name: Name, quote: char) -> Span {
        let (raw, stop) =
            self.rest().split_at(self.rest().find([quote, '<', '>', '\n', '\r']).unwrap_or(self.rest().len()));
        let raw = match raw.strip_suffix('=') {
            Some(raw) if stop.starts_with(quote) => raw.trim_end_matches(is_name_char).trim_end_matches(is_space),
            _ => raw.strip_suffix('/').filter(|_| stop.starts_with('>')).unwrap_or(raw),
        };
        let span = Span::new(self.at, self.at + raw.len());
        self.at = span.end;
        if !self.is_in_broken_element() {
            let message = format!("the value of {} lacks its closing {quote}", self.slice(name.span));
            let opened = Span::new(span.start - 1, span.end);
            self.error_with_fix(opened, message, format!("Add {quote}"), Edit::insert(span.end, quote));
        }
        span
    }

    /// After one error in a tag, further ones in it are mostly its echo.
    pub(super) fn tag_error(&mut self, span: Span, message: String) {
        if !self.is_in_broken_element() {
            self.error(span, message);
        }
    }

    pub(super) fn is_in_broken_element(&self) -> bool {
        self.open.last().is_some_and(|open| self.nodes[open.node].broken)
    }
}

/// Whether the quote between `raw` and `after` closes a value, and does not open the next one.
fn is_whole_value(raw: &str, after: &str) -> bool {
    let could_close = after.starts_with(|c| is_space(c) || c == '>' || c == '/');
    if could_close != raw.ends_with('=') { could_close } else { !raw.contains('<') }
}
