//! What saves keystrokes: the end tag for a start tag, and the next place to fill in.

use crate::ids::sketch::Sort;
use crate::xml::{Document, Element};

/// For the start tag that ends at `offset`, if its element is not closed.
pub(crate) fn closing_tag(document: &Document, offset: usize) -> Option<String> {
    let element = document.element_at(offset.checked_sub(1)?).filter(|element| element.content().start == offset)?;
    let lacks_end = document.text()[..offset].ends_with('>') && !element.is_closed();
    lacks_end.then(|| format!("</{}>", element.tag()))
}

/// The first empty value after `offset`, in the same facet.
pub(crate) fn next_slot(document: &Document, offset: usize) -> Option<usize> {
    let facet = document.element_at(offset)?.ancestors().find(|outer| Sort::of_tag(outer.name()).is_some())?;
    empty_slot(facet, offset)
}

fn empty_slot(element: Element<'_>, after: usize) -> Option<usize> {
    let text = (element.name() == "simpleValue" && element.tail().is_some()).then(|| element.content());
    let mut own = element.attributes().filter_map(|attribute| Some(attribute.value()?.span)).chain(text);
    let own = own.find(|span| span.range().is_empty() && span.start > after).map(|span| span.start);
    own.or_else(|| element.children().find_map(|child| empty_slot(child, after)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at<T>(marked: &str, feature: fn(&Document, usize) -> T) -> T {
        feature(&Document::parse(marked.replace('|', "").into()), marked.find('|').unwrap())
    }

    #[test]
    fn only_an_open_element_is_closed() {
        assert_eq!(at("<a>\n<i:b c='>'>|\n<d/></a>", closing_tag).as_deref(), Some("</i:b>"));
        for marked in
            ["<a><b>|</b></a>", "<a><b/>|</a>", "<a><b c='>|'></a>", "<a><!-- <b>| --></a>", "<a><b></b>|</a>"]
        {
            assert_eq!(at(marked, closing_tag), None, "{marked}");
        }
    }

    #[test]
    fn the_next_slot_is_in_the_same_facet() {
        let marked = "<a><property><simpleValue>S|</simpleValue><simpleValue></simpleValue></property><b c=''/></a>";
        assert_eq!(at(marked, next_slot), marked.replace('|', "").rfind("</simpleValue>"));
        assert_eq!(at(&marked.replace("e></s", "e>P</s"), next_slot), None);
    }
}
