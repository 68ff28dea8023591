//! End tags, and recovery from those that are missing, misspelt or spare.

use super::Reader;
use crate::text::{Diagnostic, Edit, Fix, Span};
use crate::xml::document::Kind;
use crate::xml::{chars, is_space};

impl<'a> Reader<'a> {
    pub(super) fn end_tag(&mut self) {
        let start = self.at;
        self.at += "</".len();
        let span = self.name().span;
        let name = self.slice(span);
        self.skip_space();
        let is_whole = self.eat(">");
        if !is_whole {
            let junk = self.rest().find(['<', '>']).filter(|&length| self.rest()[length..].starts_with('>'));
            self.at = junk.map_or(span.end, |length| self.at + length + 1);
        }
        let depth = self.open.len();
        let matching = (1..=depth).rfind(|&level| self.name_at(level) == Some(name));
        if matching != Some(depth) {
            return self.unexpected_end_tag(start, span, matching);
        }
        if !is_whole {
            self.error(span, format!("the tag </{name} must end with > here"));
        }
        self.close(start);
    }

    /// The end tag that comes next tells which mistake was made.
    fn unexpected_end_tag(&mut self, start: usize, span: Span, matching: Option<usize>) {
        let (name, depth, next) = (self.slice(span), self.open.len(), next_unmatched_end_tag(self.rest()));
        let tag = Span::new(start, self.at);
        let Some(expected) = self.name_at(depth) else { return self.outside_root(tag, &format!("</{name}>")) };
        let is_spare = next == Some(expected);
        let is_misspelt = next == self.name_at(depth - 1);
        match matching {
            Some(level) if next == self.name_at(level - 1) || !(is_spare || is_misspelt) => {
                self.close_down_to(level, start);
                self.close(start);
            }
            _ if is_spare => {
                let message = format!("</{name}> has no start tag");
                self.error_with_fix(tag, message, "Remove the end tag", Edit::replace(tag, ""));
            }
            _ => {
                let (message, right) = (format!("</{name}> does not match <{expected}>"), format!("</{expected}>"));
                if !self.is_in_broken_element() {
                    self.error_with_fix(tag, message, format!("Write {right}"), Edit::replace(tag, right));
                }
                self.close(start);
                // The rest of a damaged tag may follow as text.
                if self.rest().starts_with(|c| c != '<' && !is_space(c)) {
                    self.mark_broken();
                }
            }
        }
    }

    /// The name of the open element at a level; the root is at 1.
    fn name_at(&self, level: usize) -> Option<&'a str> {
        Some(self.slice(self.nodes[self.open.get(level.checked_sub(1)?)?.node].name.span))
    }

    /// Ends the innermost open element here, and its content at `content_end`.
    pub(super) fn close(&mut self, content_end: usize) {
        let Some(open) = self.open.pop() else { return };
        self.bindings.truncate(open.bindings);
        let descendants = self.nodes.len() - open.node - 1;
        let node = &mut self.nodes[open.node];
        (node.content.end, node.span.end, node.descendants) = (content_end, self.at, descendants as u32);
    }

    /// Ends the elements above a level, which lack their end tags, at `end` or where their content seems to stop.
    pub(super) fn close_down_to(&mut self, level: usize, end: usize) {
        let mut inner_end = None;
        while self.open.len() > level {
            let index = self.open[self.open.len() - 1].node;
            self.close(end);
            let end = self.release_siblings(index).unwrap_or(end);
            let node = &mut self.nodes[index];
            (node.content.end, node.span.end, node.closed) = (end, end, false);
            // Elements that break off at one place are one mistake.
            let is_echo = inner_end.replace(end) == Some(end);
            if !std::mem::replace(&mut node.broken, true) && !is_echo {
                self.missing_end_tag(index);
            }
        }
    }

    /// Hands to its parent the children of an unclosed element that look like its siblings: those from the first
    /// that follows text, or that starts a line and is not indented further. Returns where they start.
    fn release_siblings(&mut self, index: usize) -> Option<usize> {
        let parent = self.nodes[index].parent?;
        let own = indentation(self.text, self.nodes[index].span.start).0;
        let mut follows_text = false;
        let mut first = None;
        let mut child = index + 1;
        while let Some(node) = self.nodes.get_mut(child) {
            follows_text |= node.kind == Kind::Text;
            if first.is_none() && node.kind == Kind::Element {
                let is_outdented = matches!(indentation(self.text, node.span.start), (width, true) if width <= own);
                first = (follows_text || is_outdented).then_some(child);
            }
            if first.is_some() {
                node.parent = Some(parent);
            }
            child += 1 + node.descendants as usize;
        }
        self.nodes[index].descendants = (first? - index - 1) as u32;
        Some(self.nodes[first?].span.start)
    }

    fn missing_end_tag(&mut self, index: usize) {
        let node = &self.nodes[index];
        let name = self.slice(node.name.span);
        if self.name_at(self.open.len()) == Some(name)
            && self.slice(node.span).trim_end_matches(is_space).len() == name.len() + 2
        {
            let edit = Edit::insert(node.name.span.start, "/");
            return self.error_with_fix(
                node.name.span,
                format!("this tag lacks its /; write </{name}>"),
                "Add /",
                edit,
            );
        }
        let at = node.content.start + self.slice(node.content).trim_end_matches(is_space).len();
        let edits = vec![Edit::insert(at, format!("</{name}>"))];
        let fix = Fix { title: format!("Add </{name}>"), edits, safe: false };
        let message = format!("<{name}> is not closed; add </{name}>");
        self.diagnostics.push(Diagnostic::error("xml-syntax", node.name.span, message).with_fixes([fix]));
    }
}

/// The indentation of the line that holds `offset`, and whether nothing else comes before `offset` on it.
fn indentation(text: &str, offset: usize) -> (usize, bool) {
    const LONGEST_LINE: usize = 1000;
    let before = &text.as_bytes()[offset.saturating_sub(LONGEST_LINE)..offset];
    let line = &before[memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)..];
    let rest = line.trim_ascii_start();
    (line.len() - rest.len(), rest.is_empty())
}

/// The name in the first end tag of `text` that has no start tag in it.
fn next_unmatched_end_tag(mut text: &str) -> Option<&str> {
    let mut depth = 0usize;
    loop {
        text = text.split_once('<')?.1;
        if let Some(comment) = text.strip_prefix("!--") {
            text = comment.split_once("-->")?.1;
        } else if let Some(tag) = text.strip_prefix('/') {
            let Some(outer) = depth.checked_sub(1) else { return Some(&tag[..chars::name_length(tag)]) };
            depth = outer;
        } else if text.starts_with(chars::is_name_start) && !text[..text.find(['<', '>'])?].ends_with('/') {
            depth += 1;
        }
    }
}
