//! One entity with its supertypes, subtypes and attributes, and the tree of what it refers to.

use serde::Serialize;

use super::catalog::{AttributeKind, Catalog, CatalogAttribute, Form, Id};
use super::references::References;

/// The tree is made shallower where it would have more branches.
const MOST_BRANCHES: usize = 20_000;
/// The same for the work, which on long chains is out of all proportion to the branches.
const MOST_STEPS: usize = 1_000_000;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Portrait {
    pub schema: String,
    pub entity: Relative,
    /// At any distance, each before its subtypes.
    pub supertypes: Vec<Relative>,
    /// The direct ones.
    pub subtypes: Vec<Relative>,
    pub attributes: Vec<PortraitMember>,
    pub tree: Vec<Branch>,
    /// Less than was asked for where the tree would be too large.
    pub depth: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct Relative {
    pub name: String,
    #[serde(rename = "abstract")]
    pub is_abstract: bool,
    /// The direct ones.
    pub supertypes: Vec<String>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct PortraitMember {
    pub name: String,
    pub kind: AttributeKind,
    pub origin: String,
    pub redeclared_in: Option<String>,
    /// In a STEP instance, from 1.
    pub position: Option<usize>,
    pub optional: bool,
    #[serde(rename = "type")]
    pub type_text: String,
    #[serde(skip)]
    pub aggregates: Vec<String>,
    #[serde(skip)]
    pub type_name: String,
    pub form: Form,
}

/// An attribute that refers to entities, or one choice of a select.
#[derive(Debug, Serialize)]
pub(crate) struct Branch {
    /// None for a choice.
    pub attribute: Option<String>,
    pub optional: bool,
    #[serde(rename = "type")]
    pub type_text: String,
    /// Whether its type is further up the tree, where its branches are.
    pub recursive: bool,
    pub branches: Vec<Branch>,
}

impl Portrait {
    /// How deep the tree goes unless it is told.
    pub const DEPTH: u8 = 2;

    pub fn of(catalog: &Catalog, entity: Id, wanted_depth: usize) -> Self {
        let own = catalog.get(entity);
        let relative = |&id: &Id| Relative {
            name: catalog.name_of(id),
            is_abstract: catalog.get(id).is_abstract,
            supertypes: catalog.get(id).supertypes.iter().map(|&id| catalog.name_of(id)).collect(),
        };
        let mut tree = Tree { catalog, references: References::new(catalog), path: Vec::new(), room: 0 };
        let grow = |depth| {
            tree.room = MOST_BRANCHES;
            Some((depth, tree.branches(entity, depth)?))
        };
        let (depth, tree) = (0..=wanted_depth).map_while(grow).last().unwrap_or_default();
        Self {
            schema: catalog.name.clone(),
            entity: relative(&entity),
            supertypes: catalog.lineage(entity).iter().filter(|&&id| id != entity).map(relative).collect(),
            subtypes: own.variants.iter().map(relative).collect(),
            attributes: catalog.attributes(entity).iter().map(|attribute| member(catalog, attribute)).collect(),
            tree,
            depth,
        }
    }
}

fn member(catalog: &Catalog, attribute: &CatalogAttribute) -> PortraitMember {
    PortraitMember {
        name: attribute.name.clone(),
        kind: attribute.kind,
        origin: catalog.name_of(attribute.origin),
        redeclared_in: attribute.redeclared_in.map(|id| catalog.name_of(id)),
        position: attribute.position.map(|position| position + 1),
        optional: attribute.optional,
        type_text: attribute.type_text(),
        aggregates: attribute.aggregates.clone(),
        type_name: attribute.type_name.clone(),
        form: attribute.declared.map_or(Form::Simple, |id| catalog.get(id).form),
    }
}

struct Tree<'a> {
    catalog: &'a Catalog,
    references: References<'a>,
    path: Vec<Id>,
    room: usize,
}

impl Tree<'_> {
    /// None once the room or the steps are used up.
    fn branches(&mut self, id: Id, depth: usize) -> Option<Vec<Branch>> {
        let catalog = self.catalog;
        let Some(below) = depth.checked_sub(1) else { return Some(Vec::new()) };
        let mut branches = Vec::new();
        self.path.push(id);
        for &(attribute, declared) in self.references.of(id).iter() {
            let (name, optional, type_text) = (attribute.name.clone(), attribute.optional, attribute.type_text());
            branches.push(Branch { attribute: Some(name), optional, type_text, ..self.branch(declared, below)? });
        }
        for &choice in self.references.choices(id).iter() {
            // The choices of a select are no step of their own.
            let is_entity = catalog.get(choice).form == Form::Entity;
            branches.push(self.branch(choice, if is_entity { depth } else { below })?);
        }
        self.path.pop();
        Some(branches)
    }

    fn branch(&mut self, id: Id, depth: usize) -> Option<Branch> {
        self.room = self.room.checked_sub(1).filter(|_| self.references.steps <= MOST_STEPS)?;
        let recursive = self.path.contains(&id);
        let branches = if recursive { Vec::new() } else { self.branches(id, depth)? };
        Some(Branch { attribute: None, optional: false, type_text: self.catalog.name_of(id), recursive, branches })
    }
}
