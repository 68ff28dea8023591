//! A schema as a flat list of entities and types, with inheritance worked out.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::express::Key;
use crate::text::words;

/// An entity or type of one catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Id(pub(super) usize);

#[derive(Debug)]
pub(crate) struct Catalog {
    pub name: String,
    /// Sorted by name.
    pub(super) declarations: Vec<Declaration>,
    pub(super) names: FxHashMap<Key, Id>,
}

#[derive(Debug)]
pub(super) struct Declaration {
    pub name: String,
    pub form: Form,
    pub is_abstract: bool,
    pub supertypes: Vec<Id>,
    /// All its supertypes, each before its subtypes, and then itself.
    pub lineage: Vec<Id>,
    /// What can stand for it directly: an entity's subtypes, a select's members, or what a defined type is made of.
    pub variants: Vec<Id>,
    /// Inherited ones first, each as its narrowest redeclaration has it.
    pub attributes: Vec<CatalogAttribute>,
    /// An enumeration's items.
    pub items: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Form {
    Entity,
    Select,
    Enumeration,
    Defined,
    Simple,
}

#[derive(Clone, Debug)]
pub(super) struct CatalogAttribute {
    pub name: String,
    pub kind: AttributeKind,
    /// The entity that first declares it.
    pub origin: Id,
    pub redeclared_in: Option<Id>,
    pub optional: bool,
    /// The aggregates round its type, the outermost first, such as `SET [1:?]`.
    pub aggregates: Vec<String>,
    pub type_name: String,
    /// None for a simple type.
    pub declared: Option<Id>,
    /// Its place among the values of a STEP instance.
    pub position: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum AttributeKind {
    Explicit,
    Derived,
    Inverse,
}

impl CatalogAttribute {
    /// Its type in EXPRESS.
    pub fn type_text(&self) -> String {
        self.aggregates.iter().map(|aggregate| format!("{aggregate} OF ")).collect::<String>() + &self.type_name
    }
}

impl Declaration {
    /// The attributes that have a value in an instance.
    pub fn explicit(&self) -> impl Iterator<Item = &CatalogAttribute> + Clone {
        self.attributes.iter().filter(|attribute| attribute.kind == AttributeKind::Explicit)
    }

    pub fn attribute(&self, name: &str) -> Option<&CatalogAttribute> {
        self.explicit().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    pub fn is_a(&self, ancestor: Id) -> bool {
        self.lineage.contains(&ancestor)
    }
}

impl Catalog {
    pub(super) fn get(&self, id: Id) -> &Declaration {
        &self.declarations[id.0]
    }

    pub(super) fn name_of(&self, id: Id) -> String {
        self.get(id).name.clone()
    }

    pub(super) fn entities(&self) -> impl Iterator<Item = Id> {
        (0..self.declarations.len()).map(Id).filter(|&id| self.get(id).form == Form::Entity)
    }

    /// An entity by its name in any case.
    pub(super) fn find(&self, name: &str) -> Option<Id> {
        self.names.get(&Key::of(name)).copied().filter(|&id| self.get(id).form == Form::Entity)
    }

    /// The error suggests another name.
    pub fn entity(&self, name: &str) -> Result<Id, String> {
        self.find(name).ok_or_else(|| {
            if name.trim().is_empty() {
                return format!("the name is empty; write that of an entity of {}", self.name);
            }
            if self.names.contains_key(&Key::of(name)) {
                return format!("{name} is a type of {}, not an entity", self.name);
            }
            let near = |name: &str| words::closest(name, self.entities().map(|id| &self.get(id).name));
            let meant = near(name).or_else(|| near(&format!("Ifc{name}")));
            format!("{} has no entity {name}{}", self.name, words::did_you_mean(meant))
        })
    }

    /// The entities, abstract ones too, that a type admits through subtypes, selects and aggregates; sorted.
    pub(super) fn admitted(&self, declared: Id) -> Vec<Id> {
        let (mut seen, mut pending) = (FxHashSet::from_iter([declared]), vec![declared]);
        while let Some(id) = pending.pop() {
            pending.extend(self.get(id).variants.iter().filter(|&&variant| seen.insert(variant)));
        }
        let mut entities: Vec<_> = seen.into_iter().filter(|&id| self.get(id).form == Form::Entity).collect();
        entities.sort_unstable();
        entities
    }
}
