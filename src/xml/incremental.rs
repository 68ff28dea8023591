//! A document that follows edits: tree-sitter finds the element that changed, and only that one is read again.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::{Document, splice};
use crate::text::{Change, Span};

/// Error recovery in tree-sitter can take seconds, and reading the whole text anew takes about this long.
const KEYSTROKE_BUDGET: Duration = Duration::from_millis(4);
const BUILD_BUDGET: Duration = Duration::from_secs(10);
/// The grammar's scanner keeps the names of the open elements in 1 KB, and loses track beyond that.
const SCANNER_CAPACITY: usize = 900;

/// The document of a text that is being edited. It always equals what [`Document::parse`] gives.
#[derive(Debug)]
pub(crate) struct Incremental {
    document: Arc<Document>,
    syntax: Syntax,
}

/// The tree of the last well-formed text, which knows of every edit since.
#[derive(Debug, Default)]
enum Syntax {
    #[default]
    Absent,
    /// A first parse is many times slower than our reader, so nobody waits for it.
    Building(JoinHandle<Option<Tree>>, Vec<Change>),
    Ready(Tree),
    /// The grammar cannot take this document.
    Refused,
}

impl Incremental {
    pub fn new(text: Arc<str>) -> Self {
        let document = Arc::new(Document::parse(text));
        Self { syntax: Syntax::start(&document), document }
    }

    pub fn document(&self) -> Arc<Document> {
        self.document.clone()
    }

    /// Moves on to `text`, which `changes`, one after the other, made of the last one.
    pub fn update(&mut self, text: Arc<str>, changes: &[Change]) -> Arc<Document> {
        self.syntax = std::mem::take(&mut self.syntax).edited(changes);
        self.document = match self.reread(&text, changes, KEYSTROKE_BUDGET) {
            Some(document) => Arc::new(document),
            None => {
                let document = Arc::new(self.reread_unaided(&text, changes).unwrap_or_else(|| Document::parse(text)));
                self.catch_up(&document);
                document
            }
        };
        self.document()
    }

    fn reread(&mut self, text: &Arc<str>, changes: &[Change], budget: Duration) -> Option<Document> {
        let Syntax::Ready(tree) = &mut self.syntax else { return None };
        let changed = changed_span(changes).filter(|_| self.document.is_well_formed())?;
        let reparsed = parse(text, Some(tree), budget)?;
        let smallest = reparsed.root_node().descendant_for_byte_range(changed.start.saturating_sub(1), changed.end + 1);
        let element = std::iter::successors(smallest, |node| node.parent()).find(|node| node.kind() == "element")?;
        let document = splice::reread(&self.document, text, element.byte_range().into())?;
        *tree = reparsed;
        Some(document)
    }

    /// While there is no tree, tries the element that held the changes before.
    fn reread_unaided(&self, text: &Arc<str>, changes: &[Change]) -> Option<Document> {
        let (changed, old_length) = (changed_span(changes)?, self.document.text().len());
        let now = |element: super::Element| {
            Some(Span::new(element.span().start, (element.span().end + text.len()).checked_sub(old_length)?))
        };
        let mut around = self.document.element_at(changed.start)?.ancestors().filter_map(now);
        splice::reread(&self.document, text, around.find(|span| changed.end < span.end)?)
    }

    /// Brings the tree up to a document that was read without it. Broken text is left alone until it is mended.
    fn catch_up(&mut self, document: &Arc<Document>) {
        let reparsed = match &self.syntax {
            _ if !document.is_well_formed() => return,
            Syntax::Building(..) | Syntax::Refused => return,
            Syntax::Ready(tree) => parse(document.text(), Some(tree), KEYSTROKE_BUDGET),
            Syntax::Absent => None,
        };
        self.syntax = reparsed.map_or_else(|| Syntax::start(document), Syntax::Ready);
    }
}

impl Syntax {
    fn start(document: &Arc<Document>) -> Self {
        if !document.is_well_formed() {
            return Self::Absent;
        }
        let document = document.clone();
        let build = move || fits_scanner(&document).then(|| parse(document.text(), None, BUILD_BUDGET)).flatten();
        std::thread::Builder::new().spawn(build).map_or(Self::Absent, |thread| Self::Building(thread, Vec::new()))
    }

    fn edited(self, changes: &[Change]) -> Self {
        match self {
            Self::Building(thread, mut missed) => {
                missed.extend_from_slice(changes);
                if !thread.is_finished() {
                    return Self::Building(thread, missed);
                }
                thread.join().ok().flatten().map_or(Self::Refused, Self::Ready).edited(&missed)
            }
            Self::Ready(mut tree) => {
                changes.iter().for_each(|change| tree.edit(change));
                Self::Ready(tree)
            }
            other => other,
        }
    }
}

fn fits_scanner(document: &Document) -> bool {
    let open_names = |element: super::Element| element.ancestors().map(|open| open.tag().len() + 1).sum::<usize>();
    document.elements().all(|element| open_names(element) <= SCANNER_CAPACITY)
}

/// A tree, if one can be had in time. The grammar finds errors in some sound texts, so ours is the last word.
fn parse(text: &str, old: Option<&Tree>, budget: Duration) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_xml::LANGUAGE_XML.into()).ok()?;
    let deadline = Instant::now() + budget;
    let mut progress =
        |_: &ParseState| if Instant::now() > deadline { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    parser.parse_with_options(&mut read, old, Some(options))
}

/// The stretch of the new text that holds all the changes.
fn changed_span(changes: &[Change]) -> Option<Span> {
    let (first, rest) = changes.split_first()?;
    Some(rest.iter().fold(Span::new(first.start_byte, first.new_end_byte), |span, change| {
        Span::new(span.start.min(change.start_byte), change.new_end_byte + span.end.saturating_sub(change.old_end_byte))
    }))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::{Buffer, ColumnUnit, LineIndex};
    use crate::xml::reader::tests::{config, edited_sample};

    fn open(text: &str) -> Incremental {
        let tree = parse(text, None, BUILD_BUDGET).unwrap();
        Incremental { document: Arc::new(Document::parse(text.into())), syntax: Syntax::Ready(tree) }
    }

    fn edit(buffer: &mut Buffer, at: usize, length: usize, piece: &str) -> Change {
        let lines = LineIndex::new(buffer.text().into());
        let position = |offset| lines.position(offset, ColumnUnit::Utf8);
        buffer.replace(Some((position(at), position(at + length))), ColumnUnit::Utf8, piece)
    }

    #[test]
    fn an_edit_in_an_element_needs_no_whole_reading() {
        let text = "<a xmlns='u'><b>one</b><c x='1'/></a>";
        let (mut incremental, mut buffer) = (open(text), Buffer::new(text));
        let changes = [edit(&mut buffer, 16, 3, "<d y='2'/>")];
        incremental.syntax = incremental.syntax.edited(&changes);
        let text: Arc<str> = buffer.text().into();
        assert_eq!(incremental.reread(&text, &changes, BUILD_BUDGET), Some(Document::parse(text)));
    }

    #[test]
    fn deep_nesting_and_long_names_do_no_harm() {
        for (name, depth) in [("element".to_owned(), 200), ("b".to_owned(), 5000), ("n".repeat(2000), 2)] {
            let piece = format!("<{name}>").repeat(depth) + &format!("</{name}>").repeat(depth);
            let (mut incremental, mut buffer) = (open("<a><b></b></a>"), Buffer::new("<a><b></b></a>"));
            let changes = [edit(&mut buffer, 6, 0, &piece)];
            let text: Arc<str> = buffer.text().into();
            assert!(*incremental.update(text.clone(), &changes) == Document::parse(text));
        }
    }

    proptest! {
        #![proptest_config(config(1000))]

        #[test]
        fn equals_a_fresh_parse((text, edits) in edited_sample(), batch in 1..3usize, has_tree: bool) {
            let (mut incremental, mut buffer) = (open(&text), Buffer::new(&text));
            if !has_tree {
                incremental.syntax = Syntax::Refused;
            }
            for edits in edits.chunks(batch) {
                let changes: Vec<_> = edits.iter().map(|&(at, length, piece)| edit(&mut buffer, at, length, piece)).collect();
                let text: Arc<str> = buffer.text().into();
                prop_assert_eq!(&*incremental.update(text.clone(), &changes), &Document::parse(text));
            }
        }
    }
}
