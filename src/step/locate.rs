//! What stands at an offset of an exchange file.

use super::token::{instance_name, skip_blank};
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
        // A comment between the id and the values may hold a `#` too.
        let is_own = |&at: &usize| instance_name(self.bytes(), at).is_some_and(|(id, _)| id == self.id(instance));
        let start = memchr::memrchr_iter(b'#', &self.bytes()[..self.offset(instance)]).find(is_own).unwrap_or(0);
        Span::new(start, instance_name(self.bytes(), start).map_or(start, |(_, end)| end))
    }

    /// An instance from its `#` to its semicolon.
    pub fn statement(&self, instance: InstanceId) -> Span {
        let semicolon = skip_blank(self.bytes(), self.values(instance).end() + 1);
        Span::new(self.head(instance).start, semicolon + usize::from(self.bytes().get(semicolon) == Some(&b';')))
    }

    /// The instance whose statement holds `offset`.
    pub fn instance_at(&self, offset: usize) -> Option<InstanceId> {
        let last = self.all().filter(|&one| self.offset(one) <= offset).max_by_key(|&one| self.offset(one));
        let next = || self.all().filter(|&one| self.offset(one) > offset).min_by_key(|&one| self.offset(one));
        last.filter(|&last| offset <= self.values(last).end() + 1)
            .or_else(|| next().filter(|&next| self.head(next).start <= offset))
    }

    /// The reference at `offset` among an instance's values. A `#` in a string is none.
    pub fn reference_at(&self, instance: InstanceId, offset: usize) -> Option<Mention> {
        self.mentions(instance).into_iter().find(|mention| mention.span.touches(offset))
    }

    pub fn mentions(&self, instance: InstanceId) -> Vec<Mention> {
        let mut found = Vec::new();
        self.values(instance).for_each_hash(|start| {
            found.extend(
                instance_name(self.bytes(), start).map(|(id, end)| Mention { span: Span::new(start, end), id }),
            );
        });
        found
    }

    /// Writes an instance's values with their parentheses, and with other ids for its references, in their order.
    pub fn write_renumbered(&self, instance: InstanceId, mut ids: impl Iterator<Item = u32>, out: &mut Vec<u8>) {
        let (bytes, values, mut from) = (self.bytes(), self.values(instance), self.offset(instance));
        values.for_each_hash(|start| {
            if let Some(((_, end), id)) = instance_name(bytes, start).zip(ids.next()) {
                out.extend(&bytes[from..=start]);
                out.extend(id.to_string().as_bytes());
                from = end;
            }
        });
        out.extend(&bytes[from..values.end()]);
        out.push(b')');
    }

    /// Each value of an instance, with the place where it is written.
    pub fn placed_values(&self, instance: InstanceId) -> impl Iterator<Item = (Value<'_>, Span)> {
        let mut values = self.values(instance);
        std::iter::from_fn(move || values.next_placed())
    }
}
