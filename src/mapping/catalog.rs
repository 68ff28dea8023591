//! A schema as a flat list of entities and types, whose inheritance is worked out on demand.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::extensions::{Joiner, Listing, ListingId};
use crate::express::{Definition, Key};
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
    pub(super) listings: Vec<Listing>,
}

#[derive(Debug)]
pub(super) struct Declaration {
    pub name: String,
    pub form: Form,
    pub is_abstract: bool,
    pub supertypes: Vec<Id>,
    /// What can stand for it directly: an entity's subtypes, or what a defined type is made of.
    pub variants: Vec<Id>,
    pub written: Vec<WrittenAttribute>,
    /// Of a select or an enumeration.
    pub listing: Option<ListingId>,
    /// For all entities together, these two grow with the square of a chain's length.
    pub lineage: OnceLock<Vec<Id>>,
    pub attributes: OnceLock<Vec<CatalogAttribute>>,
}

/// An attribute as one entity declares or redeclares it.
#[derive(Debug)]
pub(super) struct WrittenAttribute {
    pub attribute: CatalogAttribute,
    /// Whether it has a value of its own in an instance.
    pub has_value: bool,
    pub definition: Definition,
    pub redeclares: Option<Definition>,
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

    /// All its supertypes, each before its subtypes, and then itself.
    pub(super) fn lineage(&self, id: Id) -> &[Id] {
        self.get(id).lineage.get_or_init(|| {
            let (mut lineage, mut seen) = (Vec::new(), FxHashSet::from_iter([id]));
            let mut path = vec![(id, self.get(id).supertypes.iter())];
            while let Some((_, supertypes)) = path.last_mut() {
                match supertypes.find(|&&above| seen.insert(above)) {
                    Some(&above) => path.push((above, self.get(above).supertypes.iter())),
                    None => lineage.extend(path.pop().map(|(done, _)| done)),
                }
            }
            lineage
        })
    }

    pub(super) fn is_a(&self, id: Id, ancestor: Id) -> bool {
        self.lineage(id).contains(&ancestor)
    }

    /// Inherited ones first, each as its narrowest redeclaration has it.
    pub(super) fn attributes(&self, entity: Id) -> &[CatalogAttribute] {
        self.get(entity).attributes.get_or_init(|| {
            let (mut all, mut places) = (Vec::<CatalogAttribute>::new(), FxHashMap::<Definition, usize>::default());
            let mut positions = 0..;
            for written in self.lineage(entity).iter().flat_map(|&owner| &self.get(owner).written) {
                let attribute = written.attribute.clone();
                let place = written.redeclares.and_then(|earlier| places.get(&earlier).copied());
                places.insert(written.definition, place.unwrap_or(all.len()));
                if let Some(old) = place.map(|place| &mut all[place]) {
                    let redeclared_in = Some(attribute.origin);
                    *old = CatalogAttribute { origin: old.origin, position: old.position, redeclared_in, ..attribute };
                } else {
                    all.push(CatalogAttribute {
                        position: written.has_value.then(|| positions.next()).flatten(),
                        ..attribute
                    });
                }
            }
            all
        })
    }

    /// The attributes that have a value in an instance.
    pub(super) fn explicit(&self, entity: Id) -> impl Iterator<Item = &CatalogAttribute> + Clone {
        self.attributes(entity).iter().filter(|attribute| attribute.kind == AttributeKind::Explicit)
    }

    pub(super) fn attribute(&self, entity: Id, name: &str) -> Option<&CatalogAttribute> {
        self.explicit(entity).find(|attribute| attribute.name.eq_ignore_ascii_case(name))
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

    /// The entities, and the types that admit any.
    pub(super) fn entity_holders(&self) -> FxHashSet<Id> {
        let mut users = vec![Vec::new(); self.declarations.len()];
        for (index, declaration) in self.declarations.iter().enumerate() {
            declaration.variants.iter().for_each(|variant| users[variant.0].push(Id(index)));
        }
        let (mut listed_in, mut owners) = (vec![Vec::new(); users.len()], vec![None; self.listings.len()]);
        for (index, listing) in self.listings.iter().enumerate() {
            listing.members.iter().for_each(|member| listed_in[member.0].push(ListingId(index)));
        }
        for (index, declaration) in self.declarations.iter().enumerate() {
            declaration.listing.into_iter().for_each(|listing| owners[listing.0] = Some(Id(index)));
        }
        let (mut holders, mut pending): (FxHashSet<Id>, Vec<Id>) = self.entities().map(|id| (id, id)).unzip();
        let mut joiner = Joiner::new(&self.listings);
        while let Some(id) = pending.pop() {
            let selects = listed_in[id.0].iter().flat_map(|&one| joiner.joined(one)).filter_map(|one| owners[one.0]);
            pending.extend(users[id.0].iter().copied().chain(selects).filter(|&user| holders.insert(user)));
        }
        holders
    }

    /// An enumeration's items, with those of its bases and extensions.
    pub(super) fn items(&self, id: Id) -> Vec<&String> {
        let joined = self.get(id).listing.into_iter().flat_map(|own| Joiner::new(&self.listings).joined(own));
        joined.flat_map(|one| &self.listings[one.0].items).collect()
    }

    /// The entities, abstract ones too, that a type admits through subtypes, selects and aggregates; sorted.
    pub(super) fn admitted(&self, declared: Id) -> Vec<Id> {
        self.reached(declared, |_| true, |form| form == Form::Entity).0
    }

    /// What can stand for a type, with the members of a select's inner selects in their place; sorted. Also the steps taken.
    pub(super) fn choices(&self, id: Id) -> (Vec<Id>, usize) {
        match self.get(id).form {
            Form::Entity => (Vec::new(), 0),
            Form::Select => self.reached(id, |form| form == Form::Select, |form| form != Form::Select),
            _ => (self.get(id).variants.clone(), 0),
        }
    }

    /// A declaration and its variants at any depth, as far as they are `wanted`, and those between are `passed`.
    fn reached(&self, start: Id, passed: fn(Form) -> bool, wanted: fn(Form) -> bool) -> (Vec<Id>, usize) {
        let (mut seen, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
        let mut joiner = Joiner::new(&self.listings);
        while let Some(id) = pending.pop() {
            let joined = self.get(id).listing.into_iter().flat_map(|own| joiner.joined(own));
            let members = joined.flat_map(|one| &self.listings[one.0].members);
            let new = self.get(id).variants.iter().chain(members).filter(|&&variant| seen.insert(variant));
            pending.extend(new.filter(|&&variant| passed(self.get(variant).form)));
        }
        let steps = seen.len() + joiner.steps();
        let mut reached: Vec<_> = seen.into_iter().filter(|&id| wanted(self.get(id).form)).collect();
        reached.sort_unstable();
        (reached, steps)
    }
}
