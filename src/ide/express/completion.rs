//! Completion: the names that the checker would look among at the cursor, and the keywords that the parser would take.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Context, hover, repair};
use crate::express::syntax::{self, TokenKind, UnitKind, tokens};
use crate::express::{self, DefinitionKind, Key, Offer, UnitId, World, builtins};
use crate::ide::{Completion, CompletionKind};
use crate::text::Span;

const DECLARATIONS: [&str; 10] = [
    "ENTITY",
    "TYPE",
    "FUNCTION",
    "PROCEDURE",
    "RULE",
    "CONSTANT",
    "SUBTYPE_CONSTRAINT",
    "USE",
    "REFERENCE",
    "END_SCHEMA",
];

const SNIPPETS: [(&str, &str); 18] = [
    ("SCHEMA", "SCHEMA ${1:name};\n\n$0\n\nEND_SCHEMA;"),
    ("USE", "USE FROM $1;"),
    ("REFERENCE", "REFERENCE FROM $1;"),
    ("ENTITY", "ENTITY ${1:name};\n\t$0\nEND_ENTITY;"),
    ("TYPE", "TYPE ${1:name} = $0;\nEND_TYPE;"),
    ("FUNCTION", "FUNCTION ${1:name}(${2:a} : ${3:GENERIC}) : ${4:BOOLEAN};\n\tRETURN ($0);\nEND_FUNCTION;"),
    ("PROCEDURE", "PROCEDURE ${1:name}(VAR ${2:a} : ${3:GENERIC});\n\t$0\nEND_PROCEDURE;"),
    ("RULE", "RULE ${1:name} FOR ($2);\nWHERE\n\twr1 : $0;\nEND_RULE;"),
    ("CONSTANT", "CONSTANT\n\t${1:name} : ${2:INTEGER} := $0;\nEND_CONSTANT;"),
    ("SUBTYPE_CONSTRAINT", "SUBTYPE_CONSTRAINT ${1:name} FOR $2;\n\tONEOF ($0);\nEND_SUBTYPE_CONSTRAINT;"),
    ("SUBTYPE", "SUBTYPE OF ($1)"),
    ("LOCAL", "LOCAL\n\t${1:name} : $0;\nEND_LOCAL;"),
    ("IF", "IF $1 THEN\n\t$0\nEND_IF;"),
    ("CASE", "CASE $1 OF\n\t$0\nEND_CASE;"),
    ("REPEAT", "REPEAT ${1:i} := 1 TO $2;\n\t$0\nEND_REPEAT;"),
    ("RETURN", "RETURN ($0);"),
    ("QUERY", "QUERY(${1:x} <* $2 | $0)"),
    ("ENUMERATION", "ENUMERATION OF ($0)"),
];

pub(crate) fn complete(context: Context<'_>, offset: usize) -> Vec<Completion> {
    // At the very start of a unit, the cursor is still after the one before.
    let (id, _) = context.unit_at(offset.saturating_sub(1));
    let (unit, start) = (context.world.unit(id), context.content().starts[id.index]);
    let Some(word) = word_at(&unit.text, offset - start) else { return Vec::new() };
    let span = word.shifted(start);
    let (before, after) = (&unit.text[..word.start], &unit.text[word.end..]);
    let (mut completions, keywords) = match unit.kind {
        UnitKind::Preamble | UnitKind::SchemaEnd => (Vec::new(), vec!["SCHEMA"]),
        UnitKind::SchemaHead if before.contains(';') => (Vec::new(), DECLARATIONS.to_vec()),
        UnitKind::SchemaHead => return Vec::new(),
        _ if syntax::parses(before) => (Vec::new(), DECLARATIONS.to_vec()),
        _ => (names(context, id, before, after, span), syntax::expected_after(before)),
    };
    completions.extend(
        keywords.into_iter().filter(|word| word.starts_with(char::is_uppercase)).map(|word| keyword(word, span)),
    );
    completions
}

/// The word that the cursor touches, or the empty span there. None in a remark, a string or a number.
fn word_at(text: &str, offset: usize) -> Option<Span> {
    let mut touching =
        tokens(text).take_while(|token| token.start <= offset).filter(|token| token.span().touches(offset));
    touching.try_fold(Span::at(offset), |found, token| {
        let is_open_ended =
            token.text.starts_with("--") || matches!(token.kind, TokenKind::Unclosed | TokenKind::Number);
        match token.kind {
            TokenKind::Word => Some(token.span()),
            TokenKind::Sign => Some(found),
            _ => (token.start == offset || token.span().end == offset && !is_open_ended).then_some(found),
        }
    })
}

fn names(context: Context<'_>, id: UnitId, before: &str, after: &str, span: Span) -> Vec<Completion> {
    let Some(text) = repair::repaired(before, after) else { return Vec::new() };
    let mut files = context.world.files.clone();
    files[id.file] = Arc::new(files[id.file].with_unit(id.index, &text));
    let world = World::new(files);
    let mut seen = FxHashSet::default();
    let offers = express::offers(&world, id, before.len()).into_iter().flatten();
    offers.filter(|offer| seen.insert(Key::of(&offer.name))).map(|offer| name(&world, offer, span)).collect()
}

fn name(world: &World, offer: Offer, span: Span) -> Completion {
    let Some(definition) = offer.definition else {
        let builtin = builtins::find(Key::of(&offer.name));
        let (detail, documentation) =
            (builtin.map(hover::builtin_head), builtin.map(|builtin| builtin.summary.to_owned()));
        return Completion { detail, documentation, ..Completion::new(CompletionKind::Function, offer.name, span) };
    };
    let kind = match definition.kind {
        DefinitionKind::Schema => CompletionKind::Schema,
        DefinitionKind::Entity => CompletionKind::Class,
        DefinitionKind::Type => CompletionKind::DataType,
        DefinitionKind::Attribute => CompletionKind::Attribute,
        DefinitionKind::EnumerationItem | DefinitionKind::Constant => CompletionKind::Value,
        DefinitionKind::Parameter | DefinitionKind::Variable => CompletionKind::Variable,
        _ => CompletionKind::Function,
    };
    let is_short = matches!(kind, CompletionKind::Attribute | CompletionKind::Variable);
    let detail = if is_short { hover::summary(world, definition) } else { definition.kind.noun().to_owned() };
    Completion { detail: Some(detail), ..Completion::new(kind, offer.name, span) }
}

fn keyword(word: &str, span: Span) -> Completion {
    let snippet = SNIPPETS.iter().find(|(keyword, _)| *keyword == word).map(|(_, snippet)| (*snippet).to_owned());
    Completion { snippet, ..Completion::new(CompletionKind::Keyword, word, span) }
}
