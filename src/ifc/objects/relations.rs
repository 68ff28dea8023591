//! Relationships and inverse attributes as indexes, each built once.

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::ifc::index::shares::gather;
use crate::ifc::model::Instances;
use crate::ifc::schema::Inverse;
use crate::ifc::{ClassId, InstanceId, InstanceMap, Model, Schema};

pub(in crate::ifc) struct Relations {
    /// For each class of the schema.
    of_class: Vec<OnceLock<Box<ClassIndexes>>>,
    pub defines_by_type: Relationship,
    pub associates_material: Relationship,
    pub associates_classification: Relationship,
    pub external_reference: Relationship,
}

/// The indexes over the instances of one class.
struct ClassIndexes {
    up: OnceLock<InstanceMap>,
    down: OnceLock<InstanceMap>,
    /// For each explicit attribute: from what it refers to, back to the instances.
    back: Vec<OnceLock<InstanceMap>>,
}

/// A class with `Related...` and `Relating...` attributes, subtypes included. One that the schema lacks relates nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relationship(Option<ClassId>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// From the related instances to the relating ones.
    Up,
    Down,
}

impl Relationship {
    pub fn named(schema: &Schema, class: &str) -> Self {
        Self(schema.class(class))
    }
}

impl Relations {
    pub fn new(schema: &Schema) -> Self {
        Self {
            of_class: schema.classes().map(|_| OnceLock::new()).collect(),
            defines_by_type: Relationship::named(schema, "IfcRelDefinesByType"),
            associates_material: Relationship::named(schema, "IfcRelAssociatesMaterial"),
            associates_classification: Relationship::named(schema, "IfcRelAssociatesClassification"),
            external_reference: Relationship::named(schema, "IfcExternalReferenceRelationship"),
        }
    }
}

impl Model {
    /// What one step over a relationship reaches, in id order.
    pub fn related(&self, instance: InstanceId, relationship: Relationship, way: Way) -> &[InstanceId] {
        let Some((class, up)) = relationship.0.zip(self.upward(relationship)) else { return &[] };
        match way {
            Way::Up => up,
            Way::Down => self
                .indexes(class)
                .down
                .get_or_init(|| InstanceMap::new(up.pairs().map(|(from, to)| (to, from)).collect())),
        }
        .get(instance)
    }

    pub(in crate::ifc) fn upward(&self, Relationship(class): Relationship) -> Option<&InstanceMap> {
        class.map(|class| {
            self.indexes(class).up.get_or_init(|| InstanceMap::new(self.related_pairs(self.schema().name(class))))
        })
    }

    /// The same, if anything has followed the relationship so far.
    pub(in crate::ifc) fn upward_if_built(&self, Relationship(class): Relationship) -> Option<&InstanceMap> {
        self.indexes(class?).up.get()
    }

    /// The type object of an occurrence.
    pub fn type_of(&self, instance: InstanceId) -> Option<InstanceId> {
        self.related(instance, self.relations.defines_by_type, Way::Up).first().copied()
    }

    /// The values of an inverse attribute, for all instances.
    pub fn inverse(&self, inverse: &Inverse) -> Option<&InstanceMap> {
        self.referrers(inverse.ty.innermost_name()?, &inverse.attribute)
    }

    /// From an instance to those of `class` whose `attribute` refers to it.
    pub(in crate::ifc) fn referrers(&self, class: &str, attribute: &str) -> Option<&InstanceMap> {
        let id = self.schema().class(class)?;
        let (position, _) = self.schema().attribute(id, attribute)?;
        Some(self.indexes(id).back[position].get_or_init(|| {
            InstanceMap::new(gather(&self.instances_of(class), |&owner, pairs| {
                pairs.extend(self.references_at(owner, position).into_iter().map(|target| (target, owner)));
            }))
        }))
    }

    /// Each related instance with each relating one, for all instances of a relationship class.
    pub(in crate::ifc) fn related_pairs(&self, class: &str) -> Vec<(InstanceId, InstanceId)> {
        let keywords = self.keywords().filter(|&keyword| self.keyword_is_a(keyword, class));
        let mut pairs = Vec::new();
        for instances in keywords.map(|keyword| self.instances(keyword)) {
            let ends = self.ends(instances[0]);
            pairs.append(&mut gather(instances, |&relationship, pairs| {
                let (mut values, mut next) = (self.file.values(relationship), 0);
                let (mut related, mut relating) = (Instances::new(), Instances::new());
                for &(position, is_related) in &ends {
                    let Some(value) = values.nth(position - next) else { break };
                    if is_related { &mut related } else { &mut relating }.extend(self.resolve(relationship, value));
                    next = position + 1;
                }
                pairs.extend(related.iter().flat_map(|&from| relating.iter().map(move |&to| (from, to))));
            }));
        }
        pairs
    }

    /// The positions of a relationship's `Related...` (true) and `Relating...` (false) attributes.
    fn ends(&self, relationship: InstanceId) -> SmallVec<[(usize, bool); 4]> {
        let names = self.declared(relationship).iter().map(|attribute| attribute.name.to_ascii_lowercase());
        let ends = names.enumerate().filter(|(_, name)| name.starts_with("related") || name.starts_with("relating"));
        ends.map(|(position, name)| (position, name.starts_with("related"))).collect()
    }

    fn indexes(&self, class: ClassId) -> &ClassIndexes {
        self.relations.of_class[class.index()].get_or_init(|| {
            let back = self.schema().attributes(class).iter().map(|_| OnceLock::new()).collect();
            Box::new(ClassIndexes { up: OnceLock::new(), down: OnceLock::new(), back })
        })
    }
}
