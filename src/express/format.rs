//! Layout of a schema. It changes only the blanks between tokens, so every token and remark stays.
//!
//! Each declaration, attribute, rule and statement starts a line. Inside those, the author's line breaks stay.

use rustc_hash::{FxHashMap, FxHashSet};

use super::File;
use super::model::Unit;
use super::syntax::{Field, Key, Kind, Node, Token, TokenKind, UnitKind, code_tokens, is_keyword, tokens};
use crate::text::{Edit, Span, line_end_of};

const INDENT: &str = "  ";

/// The edits that lay a file out; none if it has a syntax error.
pub(crate) fn format(file: &File) -> Option<Vec<Edit>> {
    let mut plan = TokenRoles::default();
    for (unit, &start) in file.units.iter().zip(&file.starts) {
        unit.error.is_none().then(|| plan.unit(unit, start))?;
    }
    let (text, line_end) = (file.text(), line_end_of(file.text()));
    let tokens: Vec<Token<'_>> = tokens(text).collect();
    let (mut edits, mut done, mut level, mut brackets) = (Vec::new(), 0, 0, 0_usize);
    // A remark on a line of its own stays next to the declaration after it.
    let mut follows_own_remark = false;
    let mut put =
        |gap: Span, blanks: String| edits.extend((text[gap.range()] != blanks).then(|| Edit::replace(gap, blanks)));
    let mut code = tokens.iter().filter(|token| token.kind != TokenKind::Remark).peekable();
    for (index, &token) in tokens.iter().enumerate() {
        brackets = brackets.saturating_sub(usize::from(matches!(token.text, ")" | "]" | "}")));
        code.next_if(|passed| passed.start < token.start);
        let next_code = code.peek().copied();
        let line_start = next_code.map_or(Some(0), |next| plan.levels.get(&next.start).copied());
        let breaks = line_breaks(&text[done..token.start]);
        let is_remark = token.kind == TokenKind::Remark;
        let blanks = match index.checked_sub(1).map(|before| tokens[before]) {
            None => String::new(),
            Some(previous) if breaks == 0 && (is_remark || line_start.is_none()) => plan.space(previous, token).into(),
            Some(_) => {
                let wants_gap = !is_remark && !follows_own_remark && plan.after_gap.contains(&token.start);
                let depth = match line_start {
                    // A remark before an END belongs to what ends there.
                    Some(depth) if is_remark && next_code.is_some_and(|next| plan.closers.contains(&next.start)) => {
                        depth + 1
                    }
                    Some(depth) => depth,
                    None => level + 1 + brackets,
                };
                line_end.repeat(if wants_gap { 2 } else { breaks.clamp(1, 2) }) + &INDENT.repeat(depth)
            }
        };
        put(Span::new(done, token.start), blanks);
        follows_own_remark = is_remark && (index == 0 || breaks > 0 || follows_own_remark);
        level = line_start.filter(|_| !is_remark).unwrap_or(level);
        brackets += usize::from(matches!(token.text, "(" | "[" | "{"));
        done = token.span().end;
    }
    put(Span::new(done, text.len()), line_end.to_owned());
    Some(edits)
}

fn line_breaks(blanks: &str) -> usize {
    blanks.matches('\n').count().max(blanks.matches('\r').count())
}

/// What the grammar says about tokens, by their offsets in the file.
#[derive(Default)]
struct TokenRoles {
    /// The indent of each token that starts a line.
    levels: FxHashMap<usize, usize>,
    /// Tokens after an empty line.
    after_gap: FxHashSet<usize>,
    closers: FxHashSet<usize>,
    /// The ends of unary signs, which no space follows.
    tight: FxHashSet<usize>,
    /// The ends of names that a list follows, and no arguments.
    spaced: FxHashSet<usize>,
    /// Colons without spaces, as in `[1:?]`.
    tight_colons: FxHashSet<usize>,
    start: usize,
}

impl TokenRoles {
    fn unit(&mut self, unit: &Unit, start: usize) {
        self.start = start;
        if unit.kind != UnitKind::Preamble {
            self.levels.insert(start, 0);
            self.after_gap.extend((unit.kind != UnitKind::Interface).then_some(start));
        }
        unit.node(0).into_iter().flat_map(Node::parts).for_each(|node| self.node(unit, node, 0));
    }

    fn line(&mut self, node: Node<'_>, level: usize) {
        self.levels.insert(self.start + node.span().start, level);
    }

    /// `level` is the indent of the line that the node belongs to.
    fn node(&mut self, unit: &Unit, node: Node<'_>, level: usize) {
        let (start, first) = (self.start, node.children().next());
        match node.kind() {
            Kind::UnaryExpression => {
                self.tight.extend(first.filter(|sign| !sign.is("NOT")).map(|sign| start + sign.span().end))
            }
            Kind::Interface => self.spaced.extend(node.field(Field::Schema).map(|name| start + name.span().end)),
            Kind::TypeLabel => self.tight_colons.extend([start + node.span().start]),
            Kind::Bounds | Kind::IndexQualifier => {
                let after = first.map_or(0, |first| first.span().end);
                self.tight_colons
                    .extend(code_tokens(&unit.text[after..]).next().map(|colon| start + after + colon.start));
            }
            _ => {}
        }
        for child in node.children() {
            let own_line = match child.kind() {
                Kind::Token if is_closer(child) => {
                    self.closers.insert(start + child.span().start);
                    Some(level)
                }
                Kind::DeriveClause | Kind::InverseClause | Kind::UniqueClause | Kind::WhereClause => Some(level),
                _ if node.kind() == Kind::Block => Some(level + 1),
                kind => starts_line(kind).then_some(level + 1),
            };
            own_line.into_iter().for_each(|level| self.line(child, level));
            self.node(unit, child, own_line.unwrap_or(level));
        }
    }

    /// What stands between two tokens on one line.
    fn space(&self, previous: Token<'_>, next: Token<'_>) -> &'static str {
        let is_name = |token: Token<'_>| token.kind == TokenKind::Word && !is_keyword(Key::of(token.text));
        let takes_arguments =
            || is_name(previous) || ["QUERY", "STRING", "REAL", "BINARY"].iter().any(|word| previous.is(word));
        let is_tight = match (previous.text, next.text) {
            _ if previous.kind == TokenKind::Remark || next.kind == TokenKind::Remark => false,
            // Two minus signs together would start a remark.
            ("-", "-") => false,
            (_, ";") => previous.text != ":",
            ("(" | "[" | "{" | "." | "\\", _) | (_, ")" | "]" | "}" | "," | "." | "\\") => true,
            (_, "(") if takes_arguments() => !self.spaced.contains(&previous.span().end),
            (_, "[") if is_name(previous) || [")", "]", "SELF"].iter().any(|word| previous.is(word)) => true,
            _ => {
                self.tight.contains(&previous.span().end)
                    || [previous, next].iter().any(|t| t.text == ":" && self.tight_colons.contains(&t.start))
            }
        };
        if is_tight { "" } else { " " }
    }
}

fn is_closer(token: Node<'_>) -> bool {
    token.is("ELSE") || token.text().get(..3).is_some_and(|start| start.eq_ignore_ascii_case("END"))
}

/// What stands on a line of its own, one level inside its parent.
fn starts_line(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Entity
            | Type
            | Function
            | Procedure
            | SubtypeConstraint
            | Constants
            | Constant
            | Locals
            | Local
            | SupertypeClause
            | SubtypeClause
            | AbstractSupertype
            | TotalOver
            | SubtypeRule
            | ExplicitAttribute
            | DerivedAttribute
            | InverseAttribute
            | UniqueRule
            | DomainRule
            | CaseAction
            | Otherwise
    )
}
