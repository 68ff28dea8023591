//! The `partOf` facet, with the extension of 2023.

use super::Upgrader;
use super::constraints::anything;
use crate::ids::{Cardinality, Dialect, Facet, PartOf, Quantifier, Relation};
use crate::text::{Edit, Span, apply_edits};
use crate::xml::Element;

impl Upgrader<'_> {
    pub(super) fn part_of(&mut self, facet: &Facet, part_of: &PartOf, element: Element) {
        if facet.cardinality == Cardinality::Optional && self.dialect == Dialect::Draft {
            return self.comment_out(element);
        }
        self.relation(part_of, element);
        self.keyword(part_of, element);
        if element.child("entity").is_none() {
            let entity = anything(element, &["entity", "name"]);
            self.edit([match element.children().next() {
                Some(first) => Edit::insert(element.content().start, first.line_start() + &first.lay_out(entity)),
                None => element.append(entity),
            }]);
        }
        if part_of.for_every.is_empty() {
            return;
        }
        if part_of.nested.is_empty() && matches!(part_of.quantifier, Quantifier::Count { .. }) {
            self.edit([element.append(vec![(0, keyword(element, "allElementsMustComply"))])]);
        } else if facet.cardinality == Cardinality::Prohibited {
            let loss = "a prohibited partOf cannot be split in two, so its nested attribute and partOf facets now \
                        select among the spaces, and no longer bind every one";
            self.lose(facet.head, loss);
        } else {
            self.split(part_of, element);
        }
    }

    fn comment_out(&mut self, element: Element) {
        self.take_edits(element.span());
        let text = element.document().slice(element.span()).replace("--", "- -").replace("--", "- -");
        self.edit([Edit::replace(element.span(), format!("<!-- {text} -->"))]);
        self.lose(element.head(), "IDS 1.0 has no optional partOf; it is now a comment and is no longer checked");
    }

    fn relation(&mut self, part_of: &PartOf, element: Element) {
        let Some(written) = element.attribute("relation") else { return };
        if matches!(part_of.relation, Relation::Voids | Relation::Fills) {
            self.set(element, "relation", "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT");
            self.lose(written.span, "IDS 1.0 follows voids and fills together, so this may now reach more objects");
        } else {
            self.set(element, "relation", &written.value.to_ascii_uppercase());
        }
    }

    /// The keyword for equal values keeps its older spelling, since only that holds for a single object.
    fn keyword(&mut self, part_of: &PartOf, element: Element) {
        let word = match part_of.quantifier {
            Quantifier::Different => "differentPropertyValuesForAnyElement",
            Quantifier::OnePerProperty => "differentElementsForEachProperty",
            _ => return,
        };
        let Some(old) = element.child("multiObjectProcessing") else { return };
        let document = element.document();
        let comments = document.comments().filter(|comment| old.span().contains(*comment));
        let tags = comments.map(|comment| document.slice(comment).to_owned()).chain([keyword(element, word)]);
        self.edit([Edit::replace(old.span(), old.lay_out(tags.map(|tag| (0, tag))))]);
    }

    /// Moves the facets that bind every space to a second `partOf`, which says so.
    fn split(&mut self, part_of: &PartOf, element: Element) {
        let mut tags = vec![(0, format!("<{} relation=\"IFCRELSPACEBOUNDARY\">", element.tag()))];
        match element.child("entity") {
            Some(entity) => {
                let edits = self.take_edits(entity.span());
                tags.push((1, edited(entity, &edits)));
                self.edit(edits);
            }
            None => {
                tags.extend(anything(element, &["entity", "name"]).into_iter().map(|(depth, tag)| (depth + 1, tag)))
            }
        }
        for facet in &part_of.for_every {
            let moved = self.element_at(facet.head);
            tags.push((1, edited(moved, &self.take_edits(moved.span()))));
            self.edit([moved.remove()]);
        }
        tags.extend([(1, keyword(element, "allElementsMustComply")), (0, format!("</{}>", element.tag()))]);
        self.edit([element.insert_after(&element.lay_out(tags))]);
    }

    /// Takes back the edits inside an element, and what was added right after it.
    fn take_edits(&mut self, span: Span) -> Vec<Edit> {
        self.done.edits.extract_if(.., |edit| edit.span.start > span.start && edit.span.end <= span.end).collect()
    }
}

fn keyword(part_of: Element, word: &str) -> String {
    format!("<{0}>{word}</{0}>", part_of.qualified("multiElementProcessing"))
}

/// The text of an element after edits inside it.
fn edited(element: Element, edits: &[Edit]) -> String {
    let start = element.span().start;
    let shifted = |edit: &Edit| Edit::replace(Span::new(edit.span.start - start, edit.span.end - start), &edit.text);
    apply_edits(element.document().slice(element.span()), &edits.iter().map(shifted).collect::<Vec<_>>())
}
