//! One declaration of a file, parsed.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashSet, FxHasher};

use super::{DefinitionKind, Item, Name};
use crate::express::syntax::{self, Field, Key, Kind, Node, Token, TokenKind, Tree, UnitKind, code_tokens};
use crate::text::{Diagnostic, Span};

#[derive(Debug)]
pub(crate) struct Unit {
    pub kind: UnitKind,
    pub text: Box<str>,
    tree: Tree,
    reusable: Option<tree_sitter::Tree>,
    /// Its first syntax error.
    pub error: Option<Diagnostic>,
    pub items: Vec<Item>,
    /// The name in a schema's head.
    pub schema_name: Option<Name>,
    pub interface: Option<Interface>,
    /// With a syntax error, all its words: it may declare any of them.
    pub doubtful_names: FxHashSet<Key>,
    /// Changes whenever something changes that other units can see.
    pub signature: u64,
}

/// A `USE` or a `REFERENCE`.
#[derive(Debug)]
pub(crate) struct Interface {
    pub is_use: bool,
    pub schema: Name,
    /// Each name there and here, which differ after `AS`. Without any, the whole schema is meant.
    pub names: Vec<(Name, Name)>,
}

impl Unit {
    /// With `editable`, tree-sitter's tree is kept, and the next version is parsed from it.
    pub(super) fn new(kind: UnitKind, text: &str, earlier: Option<&Self>, editable: bool) -> Self {
        let (tree, reusable, error, items, schema_name, interface, doubtful_names, signature) = <_>::default();
        let mut unit = Self {
            kind,
            text: text.into(),
            tree,
            reusable,
            error,
            items,
            schema_name,
            interface,
            doubtful_names,
            signature,
        };
        match kind {
            UnitKind::Preamble | UnitKind::SchemaHead | UnitKind::SchemaEnd => unit.read_frame(),
            _ => match syntax::parse(text, earlier.and_then(|unit| Some((&*unit.text, unit.reusable.as_ref()?)))) {
                Ok(parsed) => (unit.tree, unit.reusable) = (parsed.tree, editable.then_some(parsed.reusable)),
                Err(error) => unit.error = Some(error),
            },
        }
        if let Some(root) = unit.tree.node(text, 0) {
            Item::collect(root, None, &mut unit.items);
            unit.interface = root.child(Kind::Interface).and_then(read_interface);
        } else if unit.error.is_some() {
            unit.items = guessed_items(kind, text);
            unit.doubtful_names = words(text);
        }
        unit.signature = unit.visible_hash();
        unit
    }

    /// None where the unit does not parse.
    pub fn node(&self, index: usize) -> Option<Node<'_>> {
        self.tree.node(&self.text, index)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Its code, without the remarks and blanks after it.
    pub fn code_span(&self) -> Span {
        let parsed = self.node(0).and_then(|root| root.children().last()).map(Node::span);
        Span::new(0, parsed.or_else(|| code_tokens(&self.text).last().map(Token::span)).unwrap_or_default().end)
    }

    /// Reads `SCHEMA name 'version';` or `END_SCHEMA;`, which are no whole rules of the grammar.
    fn read_frame(&mut self) {
        let mut tokens = code_tokens(&self.text).peekable();
        let mut previous = tokens.next_if(|_| self.kind != UnitKind::Preamble);
        let mut take = |fits: fn(&Token<'_>) -> bool| tokens.next_if(fits).inspect(|&token| previous = Some(token));
        let mut missing: &[&str] = &[];
        if self.kind == UnitKind::SchemaHead {
            self.schema_name = take(|token| token.kind == TokenKind::Word).map(Name::from);
            missing = if self.schema_name.is_none() { &["a name"] } else { &[] };
            take(|token| token.kind == TokenKind::String);
        }
        if self.kind != UnitKind::Preamble && missing.is_empty() && take(|token| token.is(";")).is_none() {
            missing = &[";"];
        }
        let found = tokens.next();
        if missing.is_empty() && found.is_some() {
            missing = if self.kind == UnitKind::SchemaHead { &["a declaration", "END_SCHEMA"] } else { &["SCHEMA"] };
        }
        self.error = (!missing.is_empty()).then(|| syntax::unexpected(&self.text, previous, found, missing));
    }

    fn visible_hash(&self) -> u64 {
        let mut hasher = FxHasher::default();
        (self.kind, self.error.is_some()).hash(&mut hasher);
        let Some(root) = self.node(0) else {
            code_tokens(&self.text).for_each(|token| token.text.hash(&mut hasher));
            return hasher.finish();
        };
        let is_private = |part: &Node<'_>| matches!(part.kind(), Kind::Block | Kind::Locals | Kind::WhereClause);
        let visible = root.children().flat_map(Node::children).filter(|part| !is_private(part));
        visible.for_each(|part| part.text().hash(&mut hasher));
        hasher.finish()
    }
}

/// A remark that is not closed yet hides the rest of the file, whose words count too.
fn words(text: &str) -> FxHashSet<Key> {
    let mut found = FxHashSet::default();
    for token in code_tokens(text) {
        match token.kind {
            TokenKind::Word => _ = found.insert(Key::of(token.text)),
            TokenKind::Unclosed if token.text.starts_with("(*") => {
                let hidden = token.text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
                found.extend(hidden.filter(|word| !word.is_empty()).map(Key::of));
            }
            _ => {}
        }
    }
    found
}

fn read_interface(node: Node<'_>) -> Option<Interface> {
    let names = node.parts().filter_map(|import| {
        let there = import.field(Field::Reference)?;
        Some((there.into(), import.field(Field::Name).unwrap_or(there).into()))
    });
    Some(Interface { is_use: node.has("USE"), schema: node.field(Field::Schema)?.into(), names: names.collect() })
}

/// What a unit with a syntax error seems to declare, so that the error does not echo wherever that is used.
fn guessed_items(kind: UnitKind, text: &str) -> Vec<Item> {
    let kind = match kind {
        UnitKind::Entity => DefinitionKind::Entity,
        UnitKind::Type => DefinitionKind::Type,
        UnitKind::Function => DefinitionKind::Function,
        UnitKind::Procedure => DefinitionKind::Procedure,
        UnitKind::Rule => DefinitionKind::Rule,
        UnitKind::SubtypeConstraint => DefinitionKind::SubtypeConstraint,
        _ => return Vec::new(),
    };
    let name = code_tokens(text).nth(1).filter(|token| token.kind == TokenKind::Word);
    name.map(|name| Item::opaque(name.into(), kind)).into_iter().collect()
}
