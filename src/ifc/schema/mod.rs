//! The facts of one IFC version: classes, attributes, types, units and standard sets.

mod build;
mod declaration;
mod dictionary;
mod edition;
mod from_express;
mod official_pages;
#[cfg(test)]
mod official_tests;
mod render;
mod sets;
mod table;
#[cfg(test)]
mod tests;
mod types;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub(crate) use declaration::*;
pub(crate) use edition::Edition;
pub(crate) use sets::*;
pub(crate) use types::*;

use super::IfcVersion;
use crate::step::NameMap;

/// The schema to use for each IFC version. A built-in one is parsed on first use, once for the process.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schemas {
    replaced: [Option<Arc<Schema>>; 3],
    /// The name of the project's own schema.
    name: Option<Arc<str>>,
    /// 0 for the built-in schemas, and different for each reading of an own one.
    identity: usize,
}

impl Schemas {
    /// Equal only for schemas that read a model alike.
    pub fn identity(&self) -> usize {
        self.identity
    }

    /// Whether a model's header names the project's own schema.
    fn is_own(&self, schema_name: &str) -> bool {
        self.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(schema_name))
    }

    pub fn get(&self, version: IfcVersion) -> &Arc<Schema> {
        static BUILT_IN: [OnceLock<Arc<Schema>>; 3] = [const { OnceLock::new() }; 3];
        self.replaced[version as usize].as_ref().unwrap_or_else(|| {
            BUILT_IN[version as usize].get_or_init(|| {
                let (entities, types) = table::Table::of(version).declarations();
                Arc::new(Schema::new(version, entities, types))
            })
        })
    }
}

/// Each schema replaces the built-in one of its version.
impl FromIterator<Schema> for Schemas {
    fn from_iter<I: IntoIterator<Item = Schema>>(schemas: I) -> Self {
        let mut all = Self::default();
        for schema in schemas {
            let slot = &mut all.replaced[schema.version as usize];
            *slot = Some(Arc::new(schema));
        }
        all
    }
}

/// An entity of one schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ClassId(u32);

/// A defined type, enumeration or select of one schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TypeId(u32);

impl ClassId {
    /// Its place in `Schema::classes`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl TypeId {
    /// Its place in `Schema::data_types`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An IFC4 class name that IDS lets stand, in IFC2X3, for an occurrence with a certain type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alias {
    pub name: &'static str,
    pub occurrence: ClassId,
    pub type_class: ClassId,
}

pub(crate) struct Schema {
    version: IfcVersion,
    edition: &'static str,
    classes: Vec<Class>,
    types: Vec<TypeDeclaration>,
    names: NameMap<Named>,
    units: NameMap<Unit>,
    aliases: Vec<Alias>,
    sets: OnceLock<Vec<StandardSet>>,
    dictionary: OnceLock<crate::evaluation::Dictionary>,
    /// Whether it is a project's own, and not from the tables.
    is_own: bool,
}

#[derive(Clone, Copy)]
enum Named {
    Class(ClassId),
    Type(TypeId),
}

struct Class {
    name: String,
    supertype: Option<ClassId>,
    last_descendant: ClassId,
    is_abstract: bool,
    /// Inherited ones included, unlike `derived` and `inverse`.
    attributes: Vec<Arc<Attribute>>,
    derived: Vec<String>,
    inverse: Vec<Inverse>,
}

impl Schema {
    pub fn version(&self) -> IfcVersion {
        self.version
    }

    /// The name of its version, or of the edition such as IFC4X1 that stands for that version.
    pub fn edition(&self) -> &'static str {
        self.edition
    }

    /// A class by its name in any case.
    pub fn class(&self, name: &str) -> Option<ClassId> {
        match self.names.get(name)? {
            Named::Class(class) => Some(class),
            Named::Type(_) => None,
        }
    }

    /// All classes, each before its subtypes.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = ClassId> + Clone + use<> {
        (0..self.classes.len() as u32).map(ClassId)
    }

    /// The name as declared, such as `IfcWall`.
    pub fn name(&self, class: ClassId) -> &str {
        &self.classes[class.index()].name
    }

    pub fn is_abstract(&self, class: ClassId) -> bool {
        self.classes[class.index()].is_abstract
    }

    pub fn supertype(&self, class: ClassId) -> Option<ClassId> {
        self.classes[class.index()].supertype
    }

    /// The class itself, then its supertypes up to the root.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.supertype(class))
    }

    /// The class itself, then its subtypes at any depth.
    pub fn descendants(&self, class: ClassId) -> impl Iterator<Item = ClassId> + Clone + use<> {
        (class.0..=self.classes[class.index()].last_descendant.0).map(ClassId)
    }

    /// The direct subtypes.
    pub fn subtypes(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.descendants(class).filter(move |&other| self.supertype(other) == Some(class))
    }

    /// Whether `class` is `ancestor` or one of its subtypes.
    pub fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        (ancestor..=self.classes[ancestor.index()].last_descendant).contains(&class)
    }

    /// The explicit attributes in STEP order, inherited ones first.
    pub fn attributes(&self, class: ClassId) -> &[Arc<Attribute>] {
        &self.classes[class.index()].attributes
    }

    /// An explicit attribute and its position, by its name in any case.
    pub fn attribute(&self, class: ClassId, name: &str) -> Option<(usize, &Attribute)> {
        let mut attributes = self.attributes(class).iter().map(Arc::as_ref).enumerate();
        attributes.find(|(_, attribute)| attribute.name.eq_ignore_ascii_case(name))
    }

    /// The names of the derived attributes, the class's own first.
    pub fn derived_attributes(&self, class: ClassId) -> impl Iterator<Item = &str> {
        self.ancestors(class).flat_map(|class| &self.classes[class.index()].derived).map(String::as_str)
    }

    /// The inverse attributes, the class's own first.
    pub fn inverse_attributes(&self, class: ClassId) -> impl Iterator<Item = &Inverse> {
        self.ancestors(class).flat_map(|class| &self.classes[class.index()].inverse)
    }

    /// The items of the class's PredefinedType attribute, if it has one.
    pub fn predefined_types(&self, class: ClassId) -> Option<&[String]> {
        match self.base(&self.attribute(class, "PredefinedType")?.1.ty) {
            Base::Enumeration(items) => Some(items),
            _ => None,
        }
    }

    /// Only IFC2X3 has any.
    pub fn aliases(&self) -> &[Alias] {
        &self.aliases
    }

    /// An alias by its name in any case.
    pub fn alias(&self, name: &str) -> Option<&Alias> {
        self.aliases.iter().find(|alias| alias.name.eq_ignore_ascii_case(name))
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").field("version", &self.version).finish_non_exhaustive()
    }
}
