//! What stands at an offset of an exchange file.

use super::token::instance_name;
use super::{File, InstanceId, Value};
use crate::text::Span;

/// A `#12` in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub span: Span,
    pub id: u64,
}

impl File {
    /// The `#12` that an instance starts with.
    pub fn head(&self, instance: InstanceId) -> Span {
        let start = self.offset(instance);
        Span::new(start, instance_name(self.bytes(), start).map_or(start, |(_, end)| end))
    }

    /// The instance whose statement holds `offset`.
    pub fn instance_at(&self, offset: usize) -> Option<InstanceId> {
        let before = self.all().filter(|&instance| self.offset(instance) <= offset);
        let last = before.max_by_key(|&instance| self.offset(instance))?;
        (offset <= self.values(last).end() + 1).then_some(last)
    }

    /// The reference at `offset` among an instance's values. A `#` in a string is none.
    pub fn reference_at(&self, instance: InstanceId, offset: usize) -> Option<Mention> {
        let mut found = None;
        self.values(instance).for_each_hash(|start| {
            let mention =
                instance_name(self.bytes(), start).map(|(id, end)| Mention { span: Span::new(start, end), id });
            found = found.or(mention.filter(|mention| mention.span.touches(offset)));
        });
        found
    }

    /// Each value of an instance, with the place where it is written.
    pub fn placed_values(&self, instance: InstanceId) -> impl Iterator<Item = (Value<'_>, Span)> {
        let mut values = self.values(instance);
        std::iter::from_fn(move || values.next_placed())
    }
}
