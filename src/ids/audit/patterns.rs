//! Patterns that are written as in other dialects, or that ask for more than they seem to.

use super::RuleInput;
use crate::ids::{Cardinality, Constraint, FacetKind, Literal, rewrite};
use crate::text::{Diagnostic, Edit, Fix, words};
use crate::xml;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        for constraint in site.facet.constraints() {
            let mistake =
                |pattern: &Literal| anchors(pattern).or_else(|| wildcard(pattern)).or_else(|| negation(pattern));
            found.extend(constraint.patterns().filter_map(mistake));
            if let Constraint::Simple(value) = constraint {
                found.extend(pattern_as_value(value, context));
            }
        }
        if let FacetKind::Property(property) = &site.facet.kind
            && site.facet.cardinality == Cardinality::Required
            && let Some(pattern) = property.set.patterns().find(|pattern| matches!(&*pattern.value, ".*" | ".+"))
        {
            let message = "this means that every set of the object must have the property, not any one; name the sets";
            found.push(Diagnostic::warning("every-set", pattern.span, message));
        }
    }
}

pub(super) fn anchors(pattern: &Literal) -> Option<Diagnostic> {
    let source = &pattern.value;
    let bare = source.contains(['^', '$']).then(|| without_anchors(source)).filter(|bare| bare != source)?;
    let message = "^ and $ stand for themselves in an XSD pattern, which always matches the whole value; remove them";
    // With one anchor the author may mean a prefix, a suffix or a currency.
    let safe = source.starts_with('^') && source.ends_with('$') && !bare.ends_with('$');
    let fix = Fix { safe, ..Fix::offer("Remove the anchors", vec![Edit::replace(pattern.span, xml::escape(&bare))]) };
    Some(Diagnostic::warning("pattern-anchor", pattern.span, message).with_fixes([fix]))
}

/// Drops each `^` that starts a branch and each `$` that ends one.
fn without_anchors(source: &str) -> String {
    let mut bare = String::new();
    let (mut class_depth, mut starts_branch) = (0_usize, true);
    let mut chars = source.chars().peekable();
    while let Some(c) = chars.next() {
        match (c, chars.peek()) {
            ('^', next) if starts_branch && !matches!(next, None | Some('?' | '*' | '+' | '{' | '|' | ')')) => {}
            ('$', None | Some('|' | ')')) if class_depth == 0 && !starts_branch => {}
            ('\\', _) => bare.extend([c].into_iter().chain(chars.next())),
            _ => bare.push(c),
        }
        class_depth = (class_depth + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
        starts_branch = class_depth == 0 && matches!(c, '(' | '|');
    }
    bare
}

/// Whether a text is words with a star at an end or after a separator, as in a file name.
fn is_glob(text: &str) -> bool {
    (text.starts_with('*') || text.ends_with('*') || text.contains("_*"))
        && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '*' | '_' | '-' | ' '))
}

fn wildcard(pattern: &Literal) -> Option<Diagnostic> {
    let meant = is_glob(&pattern.value).then(|| pattern.value.replace('*', ".*"))?;
    let message = format!("* repeats only the character before it; for any text write {meant}");
    let fix = Fix::offer(format!("Change to {meant}"), vec![Edit::replace(pattern.span, &meant)]);
    Some(Diagnostic::warning("pattern-wildcard", pattern.span, message).with_fixes([fix]))
}

/// `[^(WORD)]` or `[^ONE|OTHER]`, written for "anything but WORD".
fn negation(pattern: &Literal) -> Option<Diagnostic> {
    let mut insides = pattern.value.split("[^").skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    let inside = insides.find(|inside| is_meant_as_words(inside))?;
    let message =
        format!("[^{inside}] stands for one character that is none of these; to rule out a word, prohibit the facet");
    Some(Diagnostic::warning("pattern-negation", pattern.span, message))
}

fn is_meant_as_words(class: &str) -> bool {
    let is_range = |three: &[u8]| three[1] == b'-' && [b"09", b"az", b"AZ"].contains(&&[three[0], three[2]]);
    let is_word = |text: &str| text.matches(char::is_alphanumeric).count() > 1;
    let is_group = class.starts_with('(') && class.ends_with(')') && is_word(class);
    let is_choice = class.contains('|') && class.split('|').all(is_word);
    (is_group || is_choice) && !class.contains('\\') && !class.as_bytes().windows(3).any(is_range)
}

fn pattern_as_value(value: &Literal, context: &RuleInput) -> Option<Diagnostic> {
    let meant = match &value.value {
        text if !text.contains('*') => return None,
        text if text.contains(".*") => text.clone(),
        text => is_glob(text).then(|| text.replace('*', ".*"))?,
    };
    let message = format!(
        "a simple value has no wildcards, so only {} itself matches; use a pattern",
        words::quoted(&value.value)
    );
    let edit = rewrite::restrict(context.element_at(value.span.start), "string", "pattern", &[&meant]);
    let fix = edit.map(|edit| Fix::offer(format!("Change to the pattern {meant}"), vec![edit]));
    Some(Diagnostic::warning("pattern-wildcard", value.span, message).with_fixes(fix))
}
