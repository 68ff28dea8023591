//! Inverse attributes. ifcXML4 writes a relationship inside one of its objects, and leaves out the reference to that.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::lists::{Shape, list};
use super::transcript::{Transcript, Unread};
use super::value::Seat;
use crate::ifc::schema::Inverse;
use crate::ifc::{ClassId, Schema};
use crate::step::Slip;

/// A reference to `owner`, which an instance has by being in that one's inverse attribute.
#[derive(Clone, Copy)]
pub(super) struct BackLink<'s> {
    pub owner: u64,
    pub inverse: &'s Inverse,
    pub line: u32,
}

impl BackLink<'_> {
    /// For a link whose instance is lost: each class that it may have had, with values that cannot be read but for
    /// the link. So the owner's relationships are in doubt, and not just fewer.
    pub fn stand_ins(self, schema: &Schema, cause: Unread) -> impl Iterator<Item = (ClassId, String)> {
        let declared = self.inverse.ty.innermost_name().and_then(|name| schema.class(name));
        let is_relationship =
            declared.zip(schema.class("IfcRelationship")).is_some_and(|(own, any)| schema.is_a(own, any));
        let classes = declared
            .into_iter()
            .flat_map(move |class| schema.descendants(class).take(if is_relationship { usize::MAX } else { 1 }));
        classes.filter(|&class| !schema.is_abstract(class)).map(move |class| {
            let values = schema.attributes(class).iter().map(|attribute| {
                match (
                    attribute.name.eq_ignore_ascii_case(&self.inverse.attribute),
                    Shape::of(schema, schema.base(&attribute.ty)).levels,
                ) {
                    (true, 0) => format!("#{}", self.owner),
                    (true, 1) => format!("(#{})", self.owner),
                    _ => cause.to_string(),
                }
            });
            (class, list(values))
        })
    }
}

/// Adds to the values of an instance the references that it does not have yet.
pub(super) fn apply<'s>(
    links: &[BackLink<'s>],
    number: u64,
    class: ClassId,
    values: &mut [Cow<'_, str>],
    transcript: &mut Transcript<'s>,
) {
    let schema = transcript.schema;
    let mut present: FxHashSet<(usize, u64)> = values
        .iter()
        .enumerate()
        .flat_map(|(position, value)| references(value).map(move |one| (position, one)))
        .collect();
    for &link in links {
        let Some((position, attribute)) = schema.attribute(class, &link.inverse.attribute) else {
            let said = format!("has an {} in {}, which cannot refer back to it", schema.name(class), link.inverse.name);
            transcript.lose(link, Slip::malformed(link.line, link.owner, said));
            continue;
        };
        let (value, owner) = (&mut values[position], link.owner);
        if Unread::is_written(value) || !present.insert((position, owner)) {
            continue;
        }
        match (Shape::of(schema, schema.base(&attribute.ty)).levels, &**value) {
            (0, "$") => *value = format!("#{owner}").into(),
            (1, "$" | "()") => *value = format!("(#{owner})").into(),
            (1, list) if list.starts_with('(') => {
                value.to_mut().pop();
                value.to_mut().push_str(&format!(",#{owner})"));
            }
            _ => {
                let what = format!("it is another instance than #{owner}, which lists it in {}", link.inverse.name);
                let seat = Seat { instance: number, attribute: &attribute.name };
                *value = seat.has(&what, link.line, transcript).to_string().into();
            }
        }
    }
}

/// The numbers in a value that holds references.
pub(super) fn references(value: &str) -> impl Iterator<Item = u64> {
    value.split(['(', ',', ')']).filter_map(|word| word.strip_prefix('#')?.parse().ok())
}
