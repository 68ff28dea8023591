//! Which properties each set has.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ifc::faults::{Fault, Spot};
use crate::ifc::index::instance_set::InstanceSet;
use crate::ifc::reading::Record;
use crate::ifc::{InstanceId, Model, Partial, Property, Read, Scalar, SetName, SetRef, Unreadable};

/// The attributes in which the kinds of set list their members.
const MEMBER_LISTS: [&str; 4] = ["HasProperties", "Quantities", "Properties", "ExtendedProperties"];

#[derive(Default)]
pub(super) struct Members {
    /// Each with the hash of its name, which spares most lookups a visit to the file.
    named: Box<[(u32, Property)]>,
    /// Why there may be more.
    lost: Box<[Unreadable]>,
}

/// Exporters share a property between many sets, so its name is read once.
pub(super) struct PropertyNames {
    properties: InstanceSet,
    /// By rank in `properties`; 0 until the name has been read.
    hashes: Box<[AtomicU32]>,
}

impl PropertyNames {
    pub fn of(model: &Model) -> Self {
        let all = ["IfcProperty", "IfcPhysicalQuantity"].map(|class| model.instances_of(class));
        let (properties, count) = InstanceSet::of(all.iter().flatten().copied());
        Self { properties, hashes: (0..count).map(|_| AtomicU32::new(0)).collect() }
    }
}

/// A name prepared for finding properties.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PropertyName<'a> {
    text: &'a str,
    hash: u32,
}

impl<'a> PropertyName<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, hash: FxBuildHasher.hash_one(text) as u32 }
    }
}

/// The names of a set and of a property, and that property's values in SI.
pub(crate) type NamedValues<'a> = (&'a str, Cow<'a, str>, Vec<Scalar<'a>>);

impl Model {
    /// The properties of a set whose names can be read: those of one name, or all.
    pub fn properties(&self, set: SetRef, name: Option<PropertyName<'_>>) -> impl Iterator<Item = Property> {
        let is_named = move |&&(hash, property): &&(u32, Property)| {
            name.is_none_or(|name| name.hash == hash && name.text == self.property_name(property))
        };
        self.members(set.index()).named.iter().filter(is_named).map(|member| member.1)
    }

    /// Why a set may have a property besides `properties`: one of that name, or any.
    #[inline]
    pub fn lost_property(&self, set: SetRef, name: Option<&str>) -> Option<Unreadable> {
        /// This runs for each object, so beyond so many broken names any property counts as hidden.
        const MOST_COMPARED: usize = 16;
        let lost = &self.members(set.index()).lost;
        let compared = lost.iter().take(MOST_COMPARED).find(|&&cause| self.may_hide(cause, name));
        compared.or(lost.get(MOST_COMPARED)).copied()
    }

    /// Each property of an object and its type.
    pub fn all_properties(&self, object: InstanceId) -> Partial<Vec<NamedValues<'_>>> {
        let mut all = Partial { known: Vec::new(), gap: self.lost_set(None, None, |_| true) };
        for holder in [object].into_iter().chain(all.or_gap(self.with_type(object, Ok))) {
            all.gap = all.gap.or(self.lost_set(Some(holder), None, |_| true));
            for &set in self.sets(holder) {
                all.gap = all.gap.or(self.lost_property(set, None));
                for property in self.properties(set, None) {
                    let data = all.or_gap(self.content(property)).data;
                    let values =
                        data.iter().filter_map(|datum| all.or_gap(self.in_si_quietly(datum).map(Some))).collect();
                    all.known.push((self.set_name(set.name), self.property_name(property), values));
                }
            }
        }
        // The sort is stable, so the object's own property stays and its type's goes.
        all.known.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        all.known.dedup_by(|a, b| (a.0, &a.1) == (b.0, &b.1));
        all
    }

    /// The first value, in SI, that an object or else its type has under a name, in a set whose name `is_wanted`.
    pub fn first_value(
        &self,
        object: InstanceId,
        name: &str,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Read<Option<Scalar<'_>>> {
        let is_wanted = |set: SetName| is_wanted(self.set_name(set));
        let of_holder = |holder: InstanceId| {
            let sets = self.sets(holder).iter().filter(|set| is_wanted(set.name));
            for property in sets.clone().flat_map(|&set| self.properties(set, Some(PropertyName::new(name)))) {
                if let Some(datum) = self.content(property)?.data.first() {
                    return self.in_si(datum).map(Some);
                }
            }
            let lost = sets.clone().find_map(|&set| self.lost_property(set, Some(name)));
            let lost = lost
                .or_else(|| [Some(holder), None].into_iter().find_map(|whose| self.lost_set(whose, None, is_wanted)));
            lost.map_or(Ok(None), Err)
        };
        of_holder(object)?
            .map_or_else(|| self.with_type(object, |owner| owner.map_or(Ok(None), of_holder)), |own| Ok(Some(own)))
    }

    /// Notes that an object has several sets of one name.
    pub fn duplicate_set(&self, object: InstanceId, name: SetName) -> Unreadable {
        self.unreadable(Fault::DuplicateSet { object, name })
    }

    /// Notes the names that several of some properties of a set have, and gives the first.
    pub fn duplicate_property(&self, set: SetRef, properties: impl Iterator<Item = Property>) -> Option<Unreadable> {
        let (set, mut first_with) = (self.property_sets().sets[set.index()].0, FxHashMap::default());
        let repeat = |property: Property| {
            let first = *first_with.entry(self.property_name(property)).or_insert(property);
            (first != property).then(|| self.unreadable(Fault::DuplicateProperty { set, property: first.instance() }))
        };
        properties.filter_map(repeat).min()
    }

    /// Notes the faults of all sets that objects have.
    pub(in crate::ifc) fn read_all_sets(&self) {
        let (mut sets, mut last) = (Vec::new(), None);
        for (object, set) in self.property_sets().of_object.pairs() {
            // A door's lining and its panel share a name, or have none.
            let kind = (object, set.name, self.keyword(self.property_sets().sets[set.index()].0));
            if last.replace(kind) == Some(kind) && !self.set_name(set.name).is_empty() {
                self.duplicate_set(object, set.name);
            }
            sets.push(set);
        }
        sets.sort();
        sets.dedup();
        sets.into_par_iter().for_each(|set| _ = self.duplicate_property(set, self.properties(set, None)));
    }

    /// Whether what cannot be read may have a name. A name with a broken escape is known up to that.
    pub(super) fn may_hide(&self, Unreadable(fault): Unreadable, name: Option<&str>) -> bool {
        let (Fault::BrokenEscape(Spot { owner, .. }), Some(name)) = (fault, name) else { return true };
        self.name(owner).is_none_or(|written| name.starts_with(written.split('\\').next().unwrap_or_default()))
    }

    #[inline]
    fn members(&self, index: usize) -> &Members {
        let (set, members) = &self.property_sets().sets[index];
        members.get_or_init(|| match self.record(*set) {
            Ok(set) => self.read_members(&set),
            Err(gap) => Members { lost: [gap].into(), ..Members::default() },
        })
    }

    fn read_members(&self, set: &Record<'_>) -> Members {
        let names = set.declared.iter().map(|attribute| attribute.name.as_str());
        let Some(list) = names.clone().position(|name| MEMBER_LISTS.contains(&name)) else {
            let own = (0..)
                .zip(names)
                .filter(|(_, name)| !["GlobalId", "OwnerHistory", "Name", "Description"].contains(name));
            let named = own.map(|(at, name)| (PropertyName::new(name).hash, Property::Attribute(set.instance, at)));
            return Members { named: named.collect(), lost: Box::default() };
        };
        let Partial { known, gap } = set.references_at(list);
        let (mut lost, mut named) = (Vec::from_iter(gap), Vec::with_capacity(known.len()));
        let hashed = |member| {
            let hash = self.hash_of_name(member).unwrap_or_else(|| Err(set.misplaced(list)));
            Some((hash.inspect_err(|&cause| lost.push(cause)).ok()?, Property::Instance(member)))
        };
        named.extend(known.into_iter().filter_map(hashed));
        Members { named: named.into(), lost: lost.into() }
    }

    /// None for what is no property.
    fn hash_of_name(&self, member: InstanceId) -> Option<Read<u32>> {
        let PropertyNames { properties, hashes } = &self.property_sets().property_names;
        let Some(rank) = properties.rank(member) else { return self.known_class(member).err().map(Err) };
        let read = || {
            let name = self.record(member)?.required("Name", Record::string)?.decode();
            Ok(PropertyName::new(&name).hash).inspect(|&hash| hashes[rank].store(hash, Relaxed))
        };
        Some(Some(hashes[rank].load(Relaxed)).filter(|&hash| hash != 0).map_or_else(read, Ok))
    }
}
