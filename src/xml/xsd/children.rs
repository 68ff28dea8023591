//! Validation of which children an element has, and of their order.

use super::automaton::Mismatch;
use super::validate::Validator;
use super::{ElementDeclaration, ElementType, XSD_NAMESPACE};
use crate::text::{Diagnostic, Edit, Fix, words};
use crate::xml::Element;

/// How many children are each tried as the only one too many.
const MAX_SUSPECTS: usize = 32;

/// A child and its term.
type Child<'d> = (Element<'d>, usize);

impl Validator<'_> {
    pub(super) fn children(&mut self, parent: Element, ty: &ElementType, in_wrong_namespace: bool) {
        let mut children = smallvec::SmallVec::<[Child; 8]>::new();
        // An unknown child, or text, may stand for the child that seems to be missing.
        let mut is_unsure = ty.text.is_none() && parent.first_text().is_some();
        for child in parent.children() {
            let Some(term) = ty.term_for(child) else {
                is_unsure = true;
                self.unknown_element(child, ty.children().collect());
                continue;
            };
            if let Some(declaration) = self.xsd.declaration(&ty.terms[term], child) {
                self.element(child, declaration, in_wrong_namespace);
            }
            children.push((child, term));
        }
        if !parent.is_broken() && !ty.order.accepts(children.iter().map(|child| child.1)) {
            self.explain(parent, ty, &children, is_unsure);
        }
    }

    pub(super) fn unknown_element(&mut self, element: Element, allowed: Vec<&ElementDeclaration>) {
        if element.ancestors().take(2).any(Element::is_broken) {
            return;
        }
        let name = words::closest(element.name(), allowed.iter().map(|declaration| declaration.name.as_str()));
        let way_out = match allowed.iter().find(|declaration| Some(declaration.name.as_str()) == name) {
            Some(meant) => words::did_you_mean(Some(format!("<{}>", meant.tag_in(element)))),
            None if allowed.is_empty() => String::new(),
            None => format!("; expected {}", tags(allowed.iter().copied(), element)),
        };
        let place = element.parent().map_or("as the root".into(), |parent| format!("in <{}>", parent.tag()));
        let message = format!("<{}> is not allowed {place}{way_out}", element.tag());
        let fix = name.map(|name| Fix::respell(element.name(), name, element.rename(name)));
        self.diagnostics.push(Diagnostic::error("xsd-unknown-element", element.head(), message).with_fixes(fix));
    }

    /// If the declared order has fewer faults, the order is one mistake and those faults are the others.
    fn explain(&mut self, parent: Element, ty: &ElementType, written: &[Child], is_unsure: bool) {
        let faults_of = |children: &[Child]| ty.order.faults(&children.iter().map(|child| child.1).collect::<Vec<_>>());
        let mut sorted = written.to_vec();
        sorted.sort_by_key(|child| child.1);
        let (mut children, mut faults) = (written, faults_of(written));
        let sorted_faults = faults_of(&sorted);
        let without = |at| written.iter().enumerate().filter(move |(other, _)| *other != at).map(|(_, child)| child.1);
        if let Some(at) = (0..written.len().min(MAX_SUSPECTS)).rfind(|&at| ty.order.accepts(without(at)))
            && matches!(sorted_faults[..], [Mismatch::Surplus { .. }])
        {
            let others = [&written[..at], &written[at + 1..]].concat();
            return self.diagnostics.extend(surplus(parent, &others, written[at]));
        } else if sorted_faults.len() < faults.len() {
            self.diagnostics.extend(wrong_order(written, &sorted));
            (children, faults) = (&sorted, sorted_faults);
        }
        for fault in faults {
            self.diagnostics.extend(match fault {
                Mismatch::Missing { .. } if is_unsure => None,
                Mismatch::Missing { at, choices } => Some(missing(parent, ty, &choices, children.get(at))),
                Mismatch::Surplus { at } => surplus(parent, &children[..at], children[at]),
            });
        }
    }
}

impl ElementDeclaration {
    /// Its name with the prefix that its namespace has at `place`.
    pub fn tag_in(&self, place: Element) -> String {
        let fallback = if self.namespace == XSD_NAMESPACE { "xs" } else { place.prefix() };
        match place.prefix_for(&self.namespace).unwrap_or(fallback) {
            "" => self.name.clone(),
            prefix => format!("{prefix}:{}", self.name),
        }
    }
}

fn tags<'x>(declarations: impl IntoIterator<Item = &'x ElementDeclaration>, place: Element) -> String {
    words::list(declarations.into_iter().map(|declaration| format!("<{}>", declaration.tag_in(place))), "or", 10)
}

fn wrong_order(written: &[Child], sorted: &[Child]) -> Option<Diagnostic> {
    let (late, term) = written.windows(2).find(|pair| pair[1].1 < pair[0].1)?[1];
    let (early, _) = written.iter().find(|child| child.1 > term)?;
    let moved = written.iter().zip(sorted).filter(|(old, new)| old.0 != new.0);
    let edits = moved.map(|(old, new)| Edit::replace(old.0.span(), late.document().slice(new.0.span()))).collect();
    let fix = Fix { title: "Put the elements in order".into(), edits, safe: late.document().is_well_formed() };
    let message = format!("<{}> must come before <{}>", late.tag(), early.tag());
    Some(Diagnostic::error("xsd-order", late.head(), message).with_fixes([fix]))
}

fn missing(parent: Element, ty: &ElementType, choices: &[usize], next: Option<&Child>) -> Diagnostic {
    let wanted = tags(choices.iter().filter_map(|&term| ty.terms[term].declaration()), parent);
    let wanted = if wanted.is_empty() { "a child element" } else { &wanted };
    let place = next.map(|(next, _)| format!(" before <{}>", next.tag())).unwrap_or_default();
    Diagnostic::error("xsd-missing-element", parent.head(), format!("<{}> needs {wanted}{place}", parent.tag()))
}

fn surplus(parent: Element, others: &[Child], (child, term): Child) -> Option<Diagnostic> {
    let (outer, tag) = (parent.tag(), child.tag());
    let message = match others.last() {
        Some((last, _)) if others.iter().all(|other| other.1 != term) => {
            format!("<{outer}> cannot have <{tag}> as well as <{}>; remove one", last.tag())
        }
        _ => format!("<{outer}> cannot have another <{tag}>; remove it"),
    };
    (!child.is_broken()).then(|| Diagnostic::error("xsd-surplus-element", child.head(), message))
}
