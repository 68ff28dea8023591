//! What a schema's types come down to, and the units of its measures.

use rustc_hash::FxHashSet;

use super::{ClassId, Named, Schema, Simple, Type, TypeDeclaration, TypeId, TypeKind};

/// A type with all defined types seen through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Base<'a> {
    Simple(Simple),
    Enumeration(&'a [String]),
    Select(&'a [String]),
    Class(ClassId),
    /// Holds the type of its members.
    Aggregate(&'a Type),
    /// An undeclared name, or a cycle of defined types.
    Unknown,
}

/// How a measure's values are scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit {
    /// The item of IfcUnitEnum or IfcDerivedUnitEnum by which a project assigns it a unit.
    pub unit_type: &'static str,
    /// The SI unit, in which IDS states values.
    pub symbol: &'static str,
}

impl Schema {
    /// A defined type, enumeration or select, by its name in any case.
    pub fn data_type(&self, name: &str) -> Option<TypeId> {
        match self.names.get(name)? {
            Named::Type(id) => Some(id),
            Named::Class(_) => None,
        }
    }

    pub fn data_types(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len() as u32).map(TypeId)
    }

    pub fn declaration(&self, id: TypeId) -> &TypeDeclaration {
        &self.types[id.index()]
    }

    pub fn base<'a>(&'a self, ty: &'a Type) -> Base<'a> {
        match ty {
            Type::Simple(simple) => Base::Simple(*simple),
            Type::Aggregate { member, .. } => Base::Aggregate(member),
            Type::Named(name) => match self.names.get(name) {
                Some(Named::Class(class)) => Base::Class(class),
                Some(Named::Type(id)) => self.base_of(id),
                None => Base::Unknown,
            },
        }
    }

    pub fn base_of(&self, id: TypeId) -> Base<'_> {
        match &self.definitions(id).last().unwrap_or(self.declaration(id)).kind {
            TypeKind::Enumeration(items) => Base::Enumeration(items),
            TypeKind::Select(members) => Base::Select(members),
            TypeKind::Defined(Type::Named(name)) => self.class(name).map_or(Base::Unknown, Base::Class),
            TypeKind::Defined(ty) => self.base(ty),
        }
    }

    /// The classes, subtypes aside, that a value of `ty` can refer to through aggregates and selects.
    pub fn referenced_classes(&self, ty: &Type) -> Vec<ClassId> {
        let (mut classes, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(ty.innermost_name());
        while let Some(name) = pending.pop() {
            match self.names.get(name).filter(|_| seen.insert(name)) {
                Some(Named::Class(class)) => classes.push(class),
                Some(Named::Type(id)) => match &self.declaration(id).kind {
                    TypeKind::Defined(ty) => pending.extend(ty.innermost_name()),
                    TypeKind::Select(members) => pending.extend(members.iter().rev().map(String::as_str)),
                    TypeKind::Enumeration(_) => {}
                },
                None => {}
            }
        }
        classes
    }

    /// The unit of a measure, or of the measure that it is defined on.
    pub fn unit(&self, id: TypeId) -> Option<Unit> {
        self.definitions(id).find_map(|declaration| self.units.get(&declaration.name))
    }

    /// A type, the type that it is defined as, and so on. Ends even in a cycle.
    fn definitions(&self, id: TypeId) -> impl Iterator<Item = &TypeDeclaration> {
        let next = |declaration: &&TypeDeclaration| match &declaration.kind {
            TypeKind::Defined(Type::Named(name)) => self.data_type(name).map(|id| self.declaration(id)),
            _ => None,
        };
        std::iter::successors(Some(self.declaration(id)), next).take(self.types.len())
    }
}
