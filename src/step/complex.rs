//! Complex instances, which list their values class by class: `#1=(A(1)B(2,3));`.

use super::token::{keyword_end, skip_blank};
use super::{File, InstanceId, Values};
use crate::text::Span;

/// One class of a complex instance.
pub(crate) struct Leaf<'a> {
    pub name: &'a str,
    pub values: Values<'a>,
    /// What stands between its parentheses.
    inner: Span,
}

impl File {
    /// None if the instance is malformed.
    pub fn leaves(&self, instance: InstanceId) -> Option<Vec<Leaf<'_>>> {
        let (bytes, mut leaves) = (self.bytes(), Vec::new());
        let mut at = skip_blank(bytes, self.offset(instance) + 1);
        while *bytes.get(at)? != b')' {
            let name = str::from_utf8(&bytes[at..keyword_end(bytes, at)]).ok().filter(|name| !name.is_empty())?;
            let open = Some(skip_blank(bytes, at + name.len())).filter(|&open| bytes.get(open) == Some(&b'('))?;
            let values = Values::new(bytes, open);
            let close = Some(values.end()).filter(|&close| bytes.get(close) == Some(&b')'))?;
            leaves.push(Leaf { name, values, inner: Span::new(open + 1, close) });
            at = skip_blank(bytes, close + 1);
        }
        Some(leaves)
    }

    /// Whether a leaf's values follow the grammar.
    pub fn is_well_formed(&self, leaf: &Leaf<'_>) -> bool {
        super::strict::is_well_formed(&[b"(", &self.bytes()[leaf.inner.range()], b");"].concat(), 0)
    }

    /// A complex instance as a simple one of the class of its last leaf, and where that goes. It has as many bytes and
    /// lines, so that nothing else moves.
    pub fn as_simple(&self, instance: InstanceId, leaves: &[Leaf<'_>]) -> (usize, Vec<u8>) {
        let (start, bytes) = (self.offset(instance), self.bytes());
        let old = &bytes[start..=self.values(instance).end()];
        let filled = leaves.iter().filter(|leaf| leaf.values.clone().next().is_some());
        let values = filled.map(|leaf| &bytes[leaf.inner.range()]).collect::<Vec<_>>().join(&b',');
        let mut new = [leaves.last().map_or("", |leaf| leaf.name).as_bytes(), b"(", &values, b")"].concat();
        for terminator in *b"\r\n" {
            let count = |text: &[u8]| memchr::memchr_iter(terminator, text).count();
            new.resize(new.len() + count(old) - count(&new), terminator);
        }
        new.resize(old.len(), b' ');
        (start, new)
    }
}
