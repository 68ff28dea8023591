//! Entities: supertypes and subtypes, attributes, inverses and uniqueness.

use rustc_hash::FxHashSet;

use super::{Checker, Wanted};
use crate::express::model::{DeclaredAttribute, Found, Name, Ty, Underlying};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{DefinitionKind, ItemId};

impl<'w> Checker<'w> {
    pub(super) fn entity(&mut self, node: Node<'w>) {
        self.supertypes();
        node.child(Kind::SupertypeClause).into_iter().for_each(|clause| self.subtypes(clause, Some(self.place)));
        let names = self.reader.item(self.place).members.iter().filter(|member| !member.keeps_inherited_name());
        self.no_duplicates(names.map(|member| member.name), self.own_name());
        self.reader.own_attributes(self.place).for_each(|attribute| self.attribute(attribute));
        for part in node.parts() {
            match part.kind() {
                Kind::ExplicitAttribute => self.type_and_value(part),
                Kind::DeriveClause => part.parts().for_each(|derived| self.type_and_value(derived)),
                Kind::InverseClause => part.parts().for_each(|inverse| self.inverse(inverse)),
                _ => {}
            }
        }
        self.labelled_rules(node);
    }

    fn supertypes(&mut self) {
        let entity = self.reader.item(self.place);
        self.no_repeats(entity.bases.iter().copied());
        entity.bases.iter().for_each(|&name| _ = self.item(name, &Wanted::Entity));
        if let Some(way) = self.way_back(|id| self.reader.bases(id).flatten().collect()) {
            self.error("express-cycle", entity.name.span, format!("{} is its own supertype: {way}", self.own_name()));
        }
    }

    pub(super) fn subtype_constraint(&mut self, node: Node<'w>) {
        let supertype = node.field(Field::Entity).and_then(|name| self.item(name, &Wanted::Entity));
        let lists = node.parts().filter(|part| matches!(part.kind(), Kind::TotalOver | Kind::SubtypeRule));
        lists.for_each(|list| self.subtypes(list, supertype));
    }

    fn subtypes(&mut self, list: Node<'w>, supertype: Option<ItemId>) {
        for name in list.identifiers() {
            let Some((subtype, supertype)) = self.item(name, &Wanted::Entity).zip(supertype) else { continue };
            if subtype == supertype || !self.reader.may_inherit(subtype, supertype) {
                let (below, above) = (name.text(), self.reader.world.name(supertype));
                let message =
                    format!("{below} is no subtype of {above}; give it SUBTYPE OF ({above}), or take it out here");
                self.error("express-not-a-subtype", name.span(), message);
            }
        }
    }

    fn attribute(&mut self, attribute: DeclaredAttribute<'w>) {
        let name = attribute.member.name;
        if let Some((entity, inherited)) = attribute.member.redeclares {
            self.inherited_attribute(entity, inherited).into_iter().for_each(|old| self.narrowing(attribute, old));
        }
        if attribute.member.keeps_inherited_name() {
            return;
        }
        self.declare(name, DefinitionKind::Attribute);
        let inherited =
            self.reader.bases(self.place).flatten().find_map(|base| self.reader.attribute(base, name.key).known());
        if let Some(other) = inherited.filter(|other| other.owner != self.place) {
            let (text, owner) = (self.text(name), self.reader.world.name(other.owner));
            let message = format!("{text} is inherited from {owner} already; to narrow it, write SELF\\{owner}.{text}");
            self.error("express-duplicate-name", name.span, message);
        }
    }

    /// `SELF\entity.attribute`
    fn inherited_attribute(&mut self, entity: Name, attribute: Name) -> Option<DeclaredAttribute<'w>> {
        let supertype = self.item(entity, &Wanted::Entity)?;
        self.require_supertype(entity, supertype);
        self.attribute_of(supertype, attribute)
    }

    pub(super) fn require_supertype(&mut self, name: Name, supertype: ItemId) {
        if !self.reader.may_inherit(self.place, supertype) {
            let message = format!("{} is no supertype of {}", self.text(name), self.own_name());
            self.error("express-not-a-supertype", name.span, message);
        }
    }

    /// An attribute that an entity must have itself or inherit.
    fn attribute_of(&mut self, entity: ItemId, name: Name) -> Option<DeclaredAttribute<'w>> {
        let attribute =
            self.expect(name, &Wanted::AttributeOf(Ty::Named(entity)), self.reader.attribute(entity, name.key))?;
        self.mention_attribute(name, attribute);
        Some(attribute)
    }

    pub(super) fn mention_attribute(&mut self, name: Name, attribute: DeclaredAttribute<'w>) {
        if self.mentions.is_some() {
            self.mention(name, self.reader.attribute_definition(attribute));
        }
    }

    fn inverse(&mut self, node: Node<'w>) {
        let (Some(ty), Some(name)) = (node.field(Field::Type), node.field(Field::Attribute)) else { return };
        ty.child(Kind::Bounds).into_iter().for_each(|bounds| self.expressions(bounds.parts()));
        let referrer = ty.field(Field::Type).unwrap_or(ty);
        if referrer.kind() != Kind::Identifier {
            return self.error(
                "express-wrong-kind",
                ty.span(),
                "an inverse is an entity, or a SET or BAG of one".into(),
            );
        }
        let referrer = self.item(referrer, &Wanted::Entity);
        let owner = node.field(Field::Entity).map_or(referrer, |owner| self.item(owner, &Wanted::Entity));
        let Some(attribute) = owner.and_then(|owner| self.attribute_of(owner, name.into())) else { return };
        let ty = self.reader.attribute_type(attribute);
        if !self.may_refer(&ty) {
            let (text, ty) = (name.text(), self.reader.describe(&ty));
            let message = format!(
                "{text} is of type {ty}, so it has no inverse; name an attribute that refers to {}",
                self.own_name()
            );
            self.error("express-wrong-kind", name.span(), message);
        }
    }

    /// Whether a value of a type can be or hold an instance.
    fn may_refer(&self, ty: &Ty) -> bool {
        let (mut pending, mut seen) = (vec![ty.clone()], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            if matches!(ty, Ty::Named(id) if !seen.insert(id)) {
                continue;
            }
            match self.reader.shape(&ty) {
                Underlying::Unknown | Underlying::Entity(_) => return true,
                Underlying::Simple(_) | Underlying::Enumeration(_) => {}
                Underlying::Aggregate(aggregate) => pending.push(aggregate.member),
                Underlying::Select(select) => match self.reader.choices(select) {
                    choices if choices.is_open => return true,
                    choices => pending.extend(choices.types.into_iter().map(Ty::Named)),
                },
            }
        }
        false
    }

    pub(super) fn unique_rule(&mut self, rule: Node<'w>) {
        for part in rule.parts() {
            if let Some((entity, attribute)) = part.field(Field::Entity).zip(part.field(Field::Attribute)) {
                self.inherited_attribute(entity.into(), attribute.into());
            } else if part.role() == Field::Reference {
                self.attribute_of(self.place, part.into());
            }
        }
    }

    /// The attribute that a bare name means inside an entity.
    pub(super) fn own_attribute(&self, name: Name) -> Found<DeclaredAttribute<'w>> {
        match self.reader.item(self.place).kind {
            DefinitionKind::Entity => self.reader.attribute(self.place, name.key),
            _ => Found::No,
        }
    }
}
