//! Inheritance: an entity's supertypes, subtypes and attributes.

use rustc_hash::FxHashSet;

use super::{Definition, DefinitionKind, Found, ItemId, Member, Reader, Ty};
use crate::express::syntax::{Field, Key, Kind, Node};

/// An attribute as one entity declares or redeclares it.
#[derive(Clone, Copy)]
pub(crate) struct DeclaredAttribute<'w> {
    pub owner: ItemId,
    pub member: &'w Member,
    /// The whole declaration.
    pub node: Node<'w>,
}

/// An item and all that it inherits from.
pub(crate) struct Lineage {
    /// Each supertype before its subtypes, in the order of `SUBTYPE OF`: the order of values in a STEP instance.
    pub items: Vec<ItemId>,
    /// Whether all of them could be resolved and read.
    pub is_complete: bool,
}

impl DeclaredAttribute<'_> {
    pub fn is_optional(self) -> bool {
        self.node.has("OPTIONAL")
    }

    /// Whether it has a value of its own in an instance.
    pub fn is_explicit(self) -> bool {
        self.node.kind() == Kind::ExplicitAttribute && self.member.redeclares.is_none()
    }
}

impl<'w> Reader<'w> {
    /// An item's direct supertypes or base type, each none if it cannot be resolved.
    pub fn bases(&self, id: ItemId) -> impl Iterator<Item = Option<ItemId>> {
        let item = self.item(id);
        item.bases
            .iter()
            .map(move |name| self.resolve_in(id, name.key).known().filter(|&base| self.item(base).kind == item.kind))
    }

    pub fn lineage(&self, id: ItemId) -> Lineage {
        let mut lineage = Lineage { items: Vec::new(), is_complete: true };
        let mut seen = FxHashSet::from_iter([id]);
        let mut path = vec![(id, self.bases(id))];
        while let Some((current, bases)) = path.last_mut() {
            match bases.next() {
                Some(Some(base)) if seen.insert(base) => path.push((base, self.bases(base))),
                Some(base) => lineage.is_complete &= base.is_some(),
                None => {
                    lineage.is_complete &= self.node(*current).is_some();
                    lineage.items.push(*current);
                    path.pop();
                }
            }
        }
        lineage
    }

    /// Whether `id` is `ancestor` or inherits from it. It may be, where its lineage is not complete.
    pub fn may_inherit(&self, id: ItemId, ancestor: ItemId) -> bool {
        let lineage = self.lineage(id);
        !lineage.is_complete || lineage.items.contains(&ancestor)
    }

    /// An item and all that is derived from it, at any depth.
    pub fn family(&self, id: ItemId) -> Vec<ItemId> {
        let (mut family, mut seen, mut next) = (vec![id], FxHashSet::from_iter([id]), 0);
        while let Some(&current) = family.get(next) {
            family.extend(self.derived(current).iter().filter(|&&derived| seen.insert(derived)));
            next += 1;
        }
        family
    }

    pub fn own_attributes(&self, owner: ItemId) -> impl Iterator<Item = DeclaredAttribute<'w>> + use<'w> {
        let unit = self.world.unit(owner.unit);
        self.item(owner)
            .members
            .iter()
            .filter_map(move |member| Some(DeclaredAttribute { owner, member, node: unit.node(member.node)? }))
    }

    /// All declarations and redeclarations, inherited ones first.
    pub fn attributes(&self, entity: ItemId) -> Vec<DeclaredAttribute<'w>> {
        self.lineage(entity).items.into_iter().flat_map(|owner| self.own_attributes(owner)).collect()
    }

    fn own_attribute(&self, owner: ItemId, key: Key) -> Option<DeclaredAttribute<'w>> {
        self.own_attributes(owner).find(|attribute| attribute.member.name.key == key)
    }

    /// The narrowest declaration of an own or inherited attribute.
    pub fn attribute(&self, entity: ItemId, key: Key) -> Found<DeclaredAttribute<'w>> {
        if let Some(own) = self.own_attribute(entity, key) {
            return Found::Yes(own);
        }
        let lineage = self.lineage(entity);
        let found = lineage.items.iter().rev().find_map(|&owner| self.own_attribute(owner, key));
        found.map_or(Found::absent(!lineage.is_complete), Found::Yes)
    }

    /// The attributes of a name that an instance of any of the entities may have, also through a subtype.
    pub fn possible_attributes(&self, entities: &[ItemId], key: Key) -> Found<Vec<DeclaredAttribute<'w>>> {
        let direct: Vec<_> = entities.iter().map(|&entity| self.attribute(entity, key)).collect();
        let mut found: Vec<_> = direct.iter().filter_map(|one| one.known()).collect();
        if found.len() < entities.len() {
            let owners = self.owners(key).iter().filter(|&&owner| self.item(owner).kind == DefinitionKind::Entity);
            let is_subtype = |owner: &ItemId| self.lineage(*owner).items.iter().any(|above| entities.contains(above));
            found.extend(owners.clone().copied().filter(is_subtype).filter_map(|owner| self.own_attribute(owner, key)));
            if found.is_empty() {
                // A subtype may have it from another of its supertypes.
                let family: FxHashSet<_> = entities.iter().flat_map(|&entity| self.family(entity)).collect();
                let is_joined = |owner: &ItemId| self.family(*owner).iter().any(|below| family.contains(below));
                found.extend(
                    owners.clone().copied().filter(is_joined).filter_map(|owner| self.own_attribute(owner, key)),
                );
            }
            if found.is_empty() {
                let is_cut_off = owners.clone().any(|&owner| !self.lineage(owner).is_complete);
                return Found::absent(
                    is_cut_off || self.is_doubtful(key) || direct.iter().any(|one| matches!(one, Found::Maybe)),
                );
            }
        }
        Found::Yes(found)
    }

    /// The attribute that a redeclaration narrows.
    pub fn redeclared(&self, attribute: DeclaredAttribute<'w>) -> Option<DeclaredAttribute<'w>> {
        let (entity, name) = attribute.member.redeclares?;
        let supertype =
            self.resolve_in(attribute.owner, entity.key).known().filter(|&found| found != attribute.owner)?;
        self.attribute(supertype, name.key).known()
    }

    /// Where an attribute got its name, through any redeclarations.
    pub fn attribute_definition(&self, attribute: DeclaredAttribute<'w>) -> Definition {
        let earlier = |one: &DeclaredAttribute<'w>| self.redeclared(*one).filter(|_| one.member.keeps_inherited_name());
        let first =
            std::iter::successors(Some(attribute), earlier).take(crate::text::MAX_NESTING).last().unwrap_or(attribute);
        Definition { unit: first.owner.unit, span: first.member.name.span, kind: DefinitionKind::Attribute }
    }

    pub fn attribute_type(&self, attribute: DeclaredAttribute<'w>) -> Ty {
        self.type_at(attribute.owner, attribute.node.field(Field::Type))
    }
}
