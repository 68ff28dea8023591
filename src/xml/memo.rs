//! Findings in elements, kept from one version of a document to the next.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use super::Element;
use super::document::{Kind, NodeData};
use super::format::indent_of;
use crate::text::{Diagnostic, line_end_of};

/// Serves work that reads only an element, the names and namespaces of its ancestors, and the document's layout.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// By signature, with places that count from the element's start.
    earlier: FxHashMap<u64, Vec<Diagnostic>>,
    current: FxHashMap<u64, Vec<Diagnostic>>,
    /// The hash of the current version's indent and line end, which fixes follow.
    layout: Option<u64>,
}

impl Memo {
    /// What `find` gives for an element. It is not called if the last version had the same element, in any place.
    pub fn recall(&mut self, element: Element, find: impl FnOnce() -> Vec<Diagnostic>) -> Vec<Diagnostic> {
        let document = element.document();
        let layout = || FxBuildHasher.hash_one((indent_of(document), line_end_of(document.text())));
        let Some(signature) = signature(element, *self.layout.get_or_insert_with(layout)) else { return find() };
        let start = element.span().start;
        let relative = match self.earlier.get(&signature) {
            Some(known) => known.clone(),
            None => {
                let found = find();
                if !found.iter().flat_map(Diagnostic::spans).all(|span| element.span().contains(span)) {
                    return found;
                }
                found.into_iter().map(|one| one.moved(start, 0)).collect()
            }
        };
        let found = relative.iter().map(|one| one.clone().moved(0, start)).collect();
        self.current.insert(signature, relative);
        found
    }

    /// Ends a version, and forgets the elements that it did not have.
    pub fn advance(&mut self) {
        *self = Self { earlier: std::mem::take(&mut self.current), ..Self::default() };
    }
}

/// None for an element with a syntax error, since its tree may depend on the text after it.
fn signature(element: Element, layout: u64) -> Option<u64> {
    let document = element.document();
    let nodes = &document.nodes[element.index..=element.index + document.nodes[element.index].descendants as usize];
    let is_sound = |node: &NodeData| node.kind != Kind::Element || (node.closed && !node.broken);
    if !nodes.iter().all(is_sound) {
        return None;
    }
    let mut hasher = FxHasher::default();
    (document.slice(element.span()), element.line_start(), layout).hash(&mut hasher);
    for outer in element.ancestors().skip(1) {
        (outer.tag(), outer.is_broken()).hash(&mut hasher);
        outer.declarations().for_each(|(prefix, namespace)| (prefix, document.slice(namespace)).hash(&mut hasher));
    }
    Some(hasher.finish())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::Document;

    #[test]
    fn only_elements_that_changed_or_have_other_namespaces_are_looked_at_again() {
        let mut memo = Memo::default();
        let mut looked_at = |text: &str| {
            let (document, mut names) = (Document::parse(text.into()), String::new());
            for child in document.root().unwrap().children() {
                let found = memo.recall(child, || {
                    names += child.name();
                    vec![Diagnostic::error("", child.head(), "")]
                });
                assert_eq!(found[0].span, child.head());
            }
            memo.advance();
            names
        };
        assert_eq!(looked_at("<r><a/><b/></r>"), "ab");
        assert_eq!(looked_at("<r><a>text</a><b/></r>"), "a");
        assert_eq!(looked_at("<r xmlns='u'><a>text</a><b/></r>"), "ab");
    }
}
