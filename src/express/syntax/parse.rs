//! Parses with tree-sitter, from the old tree where there is one, and flattens the result.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::LazyLock;

use tree_sitter::{InputEdit, Language, ParseOptions, ParseState, Parser, Point};

use super::split::common_ends;
use super::tree::NodeData;
use super::{Field, Kind, Tree, error};
use crate::text::{Diagnostic, MAX_NESTING, Span};

#[expect(unsafe_code, reason = "the generated parser is C")]
pub(super) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    unsafe extern "C" {
        fn tree_sitter_express() -> *const ();
    }
    // SAFETY: this is the function that tree-sitter generated for the grammar, linked in by build.rs.
    unsafe { tree_sitter_language::LanguageFn::from_raw(tree_sitter_express) }.into()
});

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(new_parser());
}

pub(in crate::express) struct Parsed {
    pub tree: Tree,
    /// What the next version is parsed from.
    pub reusable: tree_sitter::Tree,
}

/// The tree of a text, or its first syntax error. `earlier` is a former text and its tree.
pub(in crate::express) fn parse(text: &str, earlier: Option<(&str, &tree_sitter::Tree)>) -> Result<Parsed, Diagnostic> {
    let edited = earlier.map(|(old_text, old_tree)| {
        let mut tree = old_tree.clone();
        tree.edit(&difference(old_text, text));
        tree
    });
    let reusable =
        PARSER.with_borrow_mut(|parser| run(parser, text, edited.as_ref())).ok_or_else(|| error::locate(text))?;
    Ok(Parsed { tree: flatten(&reusable, text)?, reusable })
}

/// Whether a text is a row of whole declarations.
pub(crate) fn parses(text: &str) -> bool {
    PARSER.with_borrow_mut(|parser| run(parser, text, None)).is_some()
}

pub(super) fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE).expect("the grammar is generated for this version of tree-sitter");
    parser
}

/// None at an error. Recovery is slow and not needed: the next declaration is parsed on its own.
pub(super) fn run(parser: &mut Parser, text: &str, old: Option<&tree_sitter::Tree>) -> Option<tree_sitter::Tree> {
    let mut progress =
        |state: &ParseState| if state.has_error() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    parser.reset();
    let tree = parser.parse_with_options(&mut read, old, Some(ParseOptions::new().progress_callback(&mut progress)));
    tree.filter(|tree| !tree.root_node().has_error())
}

fn difference(old: &str, new: &str) -> InputEdit {
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let (start, tail) = common_ends(old, new);
    let point = |before: &[u8]| Point {
        row: memchr::memchr_iter(b'\n', before).count(),
        column: before.iter().rev().take_while(|&&byte| byte != b'\n').count(),
    };
    let (old_end_byte, new_end_byte) = (old.len() - tail, new.len() - tail);
    InputEdit {
        start_byte: start,
        old_end_byte,
        new_end_byte,
        start_position: point(&old[..start]),
        old_end_position: point(&old[..old_end_byte]),
        new_end_position: point(&new[..new_end_byte]),
    }
}

/// For each of the grammar's symbols, the kind of its node; none for punctuation and remarks.
static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let kind = |id| match (LANGUAGE.node_kind_for_id(id)?, LANGUAGE.node_kind_is_named(id)) {
        ("remark" | "tail_remark" | ";" | "," | "(" | ")" | "[" | "]" | ":" | "." | "\\", _) => None,
        (name, true) => Some(Kind::named(name)),
        (_, false) => Some(Kind::Token),
    };
    (0..=u16::MAX).take(LANGUAGE.node_kind_count()).map(kind).collect()
});

static FIELDS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let field = |id| LANGUAGE.field_name_for_id(id).map_or(Field::None, Field::named);
    (0..=u16::MAX).take(LANGUAGE.field_count() + 1).map(field).collect()
});

/// Whether a kind counts toward the limit on nesting. The others cannot repeat without one of these between.
fn nests(kind: Kind) -> bool {
    !matches!(
        kind,
        Kind::SourceFile
            | Kind::Block
            | Kind::BinaryExpression
            | Kind::Comparison
            | Kind::QualifiedExpression
            | Kind::Arguments
    )
}

/// A node whose children are being read. `index` is none where they go to its parent.
struct Unfinished {
    index: Option<usize>,
    kind: Kind,
    start: usize,
    depth: usize,
}

fn flatten(tree: &tree_sitter::Tree, text: &str) -> Result<Tree, Diagnostic> {
    let (kinds, fields) = (&*KINDS, &*FIELDS);
    let mut nodes: Vec<NodeData> = Vec::with_capacity(text.len() / 8);
    let (mut cursor, mut open) = (tree.walk(), Vec::<Unfinished>::new());
    loop {
        let node = cursor.node();
        if let Some(kind) = kinds[usize::from(node.kind_id())] {
            let Span { start, end } = node.byte_range().into();
            let continues_chain =
                kind == Kind::BinaryExpression && open.last().is_some_and(|o| o.kind == kind && o.start == start);
            let index = (!continues_chain).then_some(nodes.len());
            if index.is_some() {
                let field = if kind == Kind::Token {
                    Field::None
                } else {
                    fields[cursor.field_id().map_or(0, |id| id.get().into())]
                };
                nodes.push(NodeData { kind, field, start: start as u32, end: end as u32, descendants: 0 });
            }
            if !matches!(kind, Kind::Token | Kind::Identifier) && cursor.goto_first_child() {
                let depth = open.last().map_or(0, |outer| outer.depth) + usize::from(nests(kind));
                if depth > MAX_NESTING {
                    let message = format!("this is nested deeper than the limit of {MAX_NESTING}");
                    return Err(Diagnostic::error(
                        "express-too-deep",
                        Span::new(start, text.ceil_char_boundary(start + 1)),
                        message,
                    ));
                }
                open.push(Unfinished { index, kind, start, depth });
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            let Some(closed) = open.pop() else { return Ok(Tree(nodes)) };
            cursor.goto_parent();
            if let Some(index) = closed.index {
                nodes[index].descendants = (nodes.len() - index - 1) as u32;
            }
        }
    }
}
