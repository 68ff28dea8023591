//! Reads the instances of a relationship class: what they relate, and what they may relate where they are damaged.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::ifc::faults::Fault;
use crate::ifc::index::shares::gather;
use crate::ifc::reading::Record;
use crate::ifc::schema::{Attribute, Base};
use crate::ifc::{ClassId, InstanceId, Instances, Model, Partial, Read, Unreadable};

/// From each related instance to each relating one.
#[derive(Default)]
pub(super) struct Pairs {
    pub sure: Vec<(InstanceId, InstanceId)>,
    /// In the order of their causes.
    pub doubtful: Vec<Doubtful>,
}

/// Pairs that there may be. None stands for any instance, and an empty list for one that the model lacks.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Doubtful {
    pub cause: Unreadable,
    pub from: Option<Vec<InstanceId>>,
    pub to: Option<Vec<InstanceId>>,
}

impl Doubtful {
    /// The end that a gap leaves open.
    pub fn open_end(Unreadable(fault): Unreadable) -> Option<Vec<InstanceId>> {
        fault.is_about_one_id().then(Vec::new)
    }
}

/// A `Related...` or `Relating...` attribute.
struct End {
    position: usize,
    is_related: bool,
    /// What an assignment such as a type or a material must be. Empty where any instance will do.
    classes: Vec<ClassId>,
    /// IfcRoot, where the end takes nothing else. Exporters relate objects of the wrong class, whose meaning is clear.
    root: Option<ClassId>,
    /// None where it may be either a list or one instance.
    is_list: Option<bool>,
}

impl Model {
    pub(super) fn related_pairs(&self, class: ClassId) -> Pairs {
        let (schema, mut sure, doubtful) = (self.schema(), Vec::new(), Mutex::new(Vec::new()));
        let is_meant = |other| schema.is_a(other, class);
        for keyword in self.keywords().filter(|&keyword| self.keyword_class(keyword).is_some_and(is_meant)) {
            let instances = self.instances(keyword);
            let ends = self.ends(instances[0]);
            sure.append(&mut gather(&self.file, instances, |relationship, pairs| {
                let [related, relating] = self.sides(relationship, &ends);
                pairs.extend(related.known.iter().flat_map(|&from| relating.known.iter().map(move |&to| (from, to))));
                if related.gap.or(relating.gap).is_some() {
                    doubtful.lock().extend(self.doubts(relationship, &ends, related, relating));
                }
            }));
        }
        let mut doubtful = doubtful.into_inner();
        for suspect in self.suspects(is_meant) {
            let (cause, mentioned) = (Unreadable(self.class_fault(suspect)), Some(self.mentioned(suspect).concat()));
            doubtful.push(Doubtful { cause, from: mentioned.clone(), to: mentioned });
        }
        doubtful.sort();
        Pairs { sure, doubtful }
    }

    fn ends(&self, relationship: InstanceId) -> Vec<End> {
        let assigns = ["IfcRelDefines", "IfcRelAssociates"].iter().any(|class| self.is_a(relationship, class));
        let end = |(position, attribute): (usize, &Arc<Attribute>)| {
            let name = attribute.name.to_ascii_lowercase();
            let is_related = name.starts_with("related");
            let (schema, taken) = (self.schema(), self.schema().referenced_classes(&attribute.ty));
            if taken.is_empty() || !(is_related || name.starts_with("relating")) {
                return None;
            }
            let root = schema.class("IfcRoot").filter(|&root| taken.iter().all(|&class| schema.is_a(class, root)));
            let is_list = match schema.base(&attribute.ty) {
                Base::Aggregate(_) => Some(true),
                Base::Class(_) => Some(false),
                _ => None,
            };
            let classes = if assigns && !is_related { taken } else { Vec::new() };
            Some(End { position, is_related, classes, root, is_list })
        };
        self.declared(relationship).iter().enumerate().filter_map(end).collect()
    }

    /// The related and the relating instances.
    fn sides(&self, relationship: InstanceId, ends: &[End]) -> [Partial<Instances>; 2] {
        let mut sides = <[Partial<Instances>; 2]>::default();
        let record = match self.record(relationship) {
            Ok(record) => record,
            Err(gap) => return [Err(gap).into(), Err(gap).into()],
        };
        for end in ends {
            let side = &mut sides[usize::from(!end.is_related)];
            let before = side.known.len();
            record.add_references(end.position, side);
            if let Err(cause) = self.require_sound(&record, end, &side.known[before..], side.gap.is_some()) {
                side.known.truncate(before);
                side.gap = side.gap.or(Some(cause));
            }
        }
        sides
    }

    fn require_sound(&self, record: &Record<'_>, end: &End, found: &[InstanceId], has_gap: bool) -> Read<()> {
        // Exporters leave out the element of a virtual boundary, as IFC2X3 allowed.
        let may_be_absent = || end.is_related && self.is_a(record.instance, "IfcRelSpaceBoundary");
        if found.is_empty() && !has_gap && !record.declared[end.position].optional && !may_be_absent() {
            let missing = self.unreadable(Fault::Missing(record.spot(end.position)));
            // A relationship of no objects says nothing about any.
            return if end.is_related { Ok(()) } else { Err(missing) };
        }
        let is_list = record.is_list(end.position);
        let is_no_object = |&target: &InstanceId| {
            self.class(target).zip(end.root).is_some_and(|(class, root)| !self.schema().is_a(class, root))
        };
        if !found.is_empty() && end.is_list == Some(!is_list) || found.iter().any(is_no_object) {
            return Err(record.misplaced(end.position));
        }
        for &target in found.iter().filter(|_| !end.classes.is_empty()) {
            let class = self.known_class(target)?;
            if !end.classes.iter().any(|&allowed| self.schema().is_a(class, allowed)) {
                return Err(record.misplaced(end.position));
            }
        }
        Ok(())
    }

    #[cold]
    fn doubts(
        &self,
        relationship: InstanceId,
        ends: &[End],
        related: Partial<Instances>,
        relating: Partial<Instances>,
    ) -> Vec<Doubtful> {
        let mentioned = self.mentioned(relationship);
        // Its ends have only moved, so they are among the instances that it mentions.
        if let Some(cause @ Unreadable(Fault::AttributeCount(_))) = related.gap.or(relating.gap)
            && mentioned.len() >= ends.len()
        {
            return vec![Doubtful { cause, from: Some(mentioned.concat()), to: Some(mentioned.concat()) }];
        }
        let whole = |side: &Partial<Instances>| {
            side.gap.map_or(Some(Vec::new()), Doubtful::open_end).map(|_| side.known.to_vec())
        };
        let lost_start =
            related.gap.map(|cause| Doubtful { cause, from: Doubtful::open_end(cause), to: whole(&relating) });
        let lost_end =
            relating.gap.map(|cause| Doubtful { cause, from: whole(&related), to: Doubtful::open_end(cause) });
        lost_start.into_iter().chain(lost_end).collect()
    }

    /// For each of an instance's values that refers to others, those; but not who wrote it.
    fn mentioned(&self, owner: InstanceId) -> Vec<Vec<InstanceId>> {
        let targets = self.file.values(owner).map(|value| self.resolve(owner, value).into_vec());
        targets.filter(|found| found.first().is_some_and(|&first| !self.is_a(first, "IfcOwnerHistory"))).collect()
    }
}
