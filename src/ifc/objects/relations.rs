//! Relationships and inverse attributes as indexes, each built once.

use std::sync::OnceLock;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::related_pairs::{Doubtful, Pairs};
use crate::ifc::faults::Fault;
use crate::ifc::index::shares::gather;
use crate::ifc::schema::Inverse;
use crate::ifc::{ClassId, InstanceId, InstanceMap, Model, Partial, Read, Schema, Unreadable};

/// An object has one type, one material, one container and one whole.
const SINGLE: [&str; 7] = [
    "IfcRelDefinesByType",
    "IfcRelAssociatesMaterial",
    "IfcRelContainedInSpatialStructure",
    "IfcRelAggregates",
    "IfcRelNests",
    "IfcRelVoidsElement",
    "IfcRelFillsElement",
];

pub(in crate::ifc) struct Relations {
    /// For each class of the schema.
    of_class: Vec<OnceLock<Box<ClassIndexes>>>,
    /// The classes that lead up to one instance at most.
    single: Vec<ClassId>,
    pub defines_by_type: Relationship,
    pub associates_material: Relationship,
    pub associates_classification: Relationship,
    pub external_reference: Relationship,
}

/// The indexes over the instances of one class.
struct ClassIndexes {
    up: OnceLock<Steps>,
    down: OnceLock<Steps>,
    /// For each explicit attribute: from what it refers to, back to the instances.
    back: Vec<OnceLock<Steps>>,
}

/// Where one step leads from each instance.
pub(in crate::ifc) struct Steps {
    pub sure: InstanceMap,
    doubtful: Vec<Doubtful>,
    /// Why more may be reached from an instance.
    gaps: FxHashMap<InstanceId, Unreadable>,
    /// Why more may be reached from any.
    gap: Option<Unreadable>,
}

impl Steps {
    fn new(Pairs { sure, doubtful }: Pairs) -> Self {
        let starts = doubtful.iter().rev().flat_map(|one| one.from.iter().flatten().map(|&from| (from, one.cause)));
        let gap = doubtful.iter().find(|one| one.from.is_none()).map(|one| one.cause);
        Self { sure: InstanceMap::new(sure), gaps: starts.collect(), gap, doubtful }
    }

    fn reversed(&self) -> Self {
        let doubtful =
            self.doubtful.iter().cloned().map(|Doubtful { cause, from, to }| Doubtful { cause, from: to, to: from });
        Self::new(Pairs {
            sure: self.sure.pairs().map(|(from, to)| (to, from)).collect(),
            doubtful: doubtful.collect(),
        })
    }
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
            single: SINGLE.iter().filter_map(|class| schema.class(class)).collect(),
            defines_by_type: Relationship::named(schema, "IfcRelDefinesByType"),
            associates_material: Relationship::named(schema, "IfcRelAssociatesMaterial"),
            associates_classification: Relationship::named(schema, "IfcRelAssociatesClassification"),
            external_reference: Relationship::named(schema, "IfcExternalReferenceRelationship"),
        }
    }
}

impl Model {
    /// What one step over a relationship reaches, in id order.
    #[inline]
    pub fn related(&self, instance: InstanceId, relationship: Relationship, way: Way) -> Partial<&[InstanceId]> {
        let Some((class, up)) = relationship.0.zip(self.upward(relationship)) else { return Partial::default() };
        let steps = if way == Way::Up { up } else { self.indexes(class).down.get_or_init(|| up.reversed()) };
        self.step(steps, instance, || way == Way::Up && self.relations.single.contains(&class))
    }

    /// Why instances of the model may be related in a way that cannot be read.
    pub fn any_gap(&self, relationship: Relationship) -> Option<Unreadable> {
        self.upward(relationship)?.doubtful.iter().map(|one| one.cause).find(|cause| !cause.0.is_about_one_id())
    }

    /// What `read` finds with an occurrence's type object. Where it has several, all must give the same.
    #[inline]
    pub fn with_type<T: PartialEq>(&self, object: InstanceId, read: impl Fn(Option<InstanceId>) -> Read<T>) -> Read<T> {
        let types = self.related(object, self.relations.defines_by_type, Way::Up).whole()?;
        let found = read(types.first().copied());
        let Some(others @ [_, ..]) = types.get(1..) else { return found };
        let several = self.unreadable(Fault::SeveralTypes(object));
        if others.iter().all(|&other| read(Some(other)) == found) { found } else { Err(several) }
    }

    /// The first type object that can be read, for what is only shown.
    pub fn type_of(&self, object: InstanceId) -> Option<InstanceId> {
        self.related(object, self.relations.defines_by_type, Way::Up).known.first().copied()
    }

    /// The storey that an object is in, through its containers, wholes and hosts. It takes what can be read.
    pub fn storey_of(&self, object: InstanceId) -> Option<InstanceId> {
        self.holders(object).find(|&above| self.is_a(above, "IfcBuildingStorey"))
    }

    /// An object, then its container, or else its whole or host, and so on upwards.
    pub fn holders(&self, object: InstanceId) -> impl Iterator<Item = InstanceId> {
        let classes = [
            "IfcRelContainedInSpatialStructure",
            "IfcRelAggregates",
            "IfcRelNests",
            "IfcRelFillsElement",
            "IfcRelVoidsElement",
        ];
        let steps = classes.map(|class| Relationship::named(self.schema(), class));
        let above = move |&part: &InstanceId| {
            steps.iter().find_map(|&step| self.related(part, step, Way::Up).known.first().copied())
        };
        std::iter::successors(Some(object), above).take(crate::text::MAX_NESTING)
    }

    /// The value of an inverse attribute.
    pub fn inverse(&self, instance: InstanceId, inverse: &Inverse) -> Partial<&[InstanceId]> {
        self.referrers(instance, inverse.ty.innermost_name().unwrap_or_default(), &inverse.attribute)
    }

    /// The instances of `class` whose `attribute` refers to this one.
    pub(super) fn referrers(&self, instance: InstanceId, class: &str, attribute: &str) -> Partial<&[InstanceId]> {
        let declared = self.schema().class(class).and_then(|id| Some((id, self.schema().attribute(id, attribute)?.0)));
        let Some((id, position)) = declared else { return Partial::default() };
        let steps = self.indexes(id).back[position].get_or_init(|| {
            let doubtful = Mutex::new(Vec::new());
            let open = |cause| Doubtful { cause, from: Doubtful::open_end(cause), to: None };
            let sure = gather(&self.file, &self.instances_of(class), |owner, pairs| {
                let targets = self.targets(owner, position);
                targets.gap.inspect(|&cause| doubtful.lock().push(open(cause)));
                pairs.extend(targets.known.into_iter().map(|target| (target, owner)));
            });
            let (mut doubtful, suspects) =
                (doubtful.into_inner(), self.suspects(|other| self.schema().is_a(other, id)));
            doubtful.extend(suspects.into_iter().map(|suspect| open(Unreadable(self.class_fault(suspect)))));
            doubtful.sort();
            Steps::new(Pairs { sure, doubtful })
        });
        self.step(steps, instance, || false)
    }

    pub(in crate::ifc) fn upward(&self, Relationship(class): Relationship) -> Option<&Steps> {
        class.map(|class| self.indexes(class).up.get_or_init(|| Steps::new(self.related_pairs(class))))
    }

    /// The same, if anything has followed the relationship so far.
    pub(in crate::ifc) fn upward_if_built(&self, Relationship(class): Relationship) -> Option<&InstanceMap> {
        self.indexes(class?).up.get().map(|steps| &steps.sure)
    }

    /// Damage that names no start leaves an instance alone that has the one partner that it can have.
    #[inline]
    fn step<'a>(&self, steps: &'a Steps, from: InstanceId, is_single: impl Fn() -> bool) -> Partial<&'a [InstanceId]> {
        let known = steps.sure.get(from);
        if steps.doubtful.is_empty() && self.twins.is_empty() {
            return Partial { known, gap: None };
        }
        let own = steps.gaps.get(&from).copied().or_else(|| self.twin_of(from));
        Partial { known, gap: own.or_else(|| steps.gap.filter(|_| known.is_empty() || !is_single())) }
    }

    fn indexes(&self, class: ClassId) -> &ClassIndexes {
        self.relations.of_class[class.index()].get_or_init(|| {
            let back = self.schema().attributes(class).iter().map(|_| OnceLock::new()).collect();
            Box::new(ClassIndexes { up: OnceLock::new(), down: OnceLock::new(), back })
        })
    }
}
