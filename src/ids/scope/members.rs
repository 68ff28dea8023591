//! The attributes that a set of classes has.

use super::names::Names;
use super::{Classes, Listed};
use crate::ids::Constraint;
use crate::ifc::schema::Type;
use crate::ifc::{ClassId, Schema};

/// An attribute of any kind.
#[derive(Clone, Copy)]
pub(crate) struct ClassMember<'a> {
    pub schema: &'a Schema,
    pub name: &'a str,
    pub kind: MemberKind<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum MemberKind<'a> {
    Explicit(&'a Type),
    Inverse(&'a Type),
    Derived,
}

impl Classes {
    /// The attributes of all the classes; one that several share comes several times.
    pub fn members<'a>(&self, listed: Listed<'a>) -> impl Iterator<Item = ClassMember<'a>> {
        self.iter(listed).flat_map(|(schema, class)| members_of(schema, class))
    }

    /// The attributes that the name of an `attribute` facet selects.
    pub fn members_named<'a>(
        &self,
        constraint: &Constraint,
        listed: Listed<'a>,
    ) -> impl Iterator<Item = ClassMember<'a>> {
        let names = Names::new(constraint);
        self.members(listed).filter(move |member| names.admits(member.name))
    }
}

fn members_of(schema: &Schema, class: ClassId) -> impl Iterator<Item = ClassMember<'_>> {
    let explicit = schema.attributes(class).iter().filter(|attribute| !attribute.derived);
    let explicit = explicit.map(|attribute| (attribute.name.as_str(), MemberKind::Explicit(&attribute.ty)));
    let inverse = schema.inverse_attributes(class).map(|inverse| (&*inverse.name, MemberKind::Inverse(&inverse.ty)));
    let derived = schema.derived_attributes(class).map(|name| (name, MemberKind::Derived));
    explicit.chain(inverse).chain(derived).map(move |(name, kind)| ClassMember { schema, name, kind })
}

impl<'a> ClassMember<'a> {
    /// The classes, subtypes aside, of the instances that it can refer to.
    pub fn referenced_classes(self) -> impl Iterator<Item = (&'a Schema, ClassId)> {
        let classes = match self.kind {
            MemberKind::Explicit(ty) | MemberKind::Inverse(ty) => self.schema.referenced_classes(ty),
            MemberKind::Derived => Vec::new(),
        };
        classes.into_iter().map(move |class| (self.schema, class))
    }
}
