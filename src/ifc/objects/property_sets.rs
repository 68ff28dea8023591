//! Which property and quantity sets each object has, and which properties each set has.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ifc::Scalar;
use crate::ifc::faults::fault::Fault;
use crate::ifc::index::instance_set::InstanceSet;
use crate::ifc::index::shares::in_shares;
use crate::ifc::{InstanceId, InstanceMap, Model, Property};
use crate::step::{Encoded, Value};

/// The attributes in which the kinds of set list their members.
const MEMBER_LISTS: [&str; 4] = ["HasProperties", "Quantities", "Properties", "ExtendedProperties"];

pub(in crate::ifc) struct PropertySets {
    of_object: InstanceMap<SetRef>,
    sets: Vec<Set>,
    names: Vec<String>,
}

struct Set {
    instance: InstanceId,
    /// Each with the hash of its name, which spares most lookups a visit to the file.
    members: OnceLock<Box<[(u32, Property)]>>,
}

/// One of the distinct names of a model's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SetName(u32);

/// A set of some object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SetRef {
    pub name: SetName,
    index: u32,
    /// Whether several objects have it, so that what is found out about it is worth keeping.
    pub is_shared: bool,
}

/// A name prepared for finding properties.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PropertyName<'a> {
    text: &'a str,
    hash: u32,
}

impl SetName {
    /// Its place in `Model::set_names`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl SetRef {
    /// Its place among the model's sets.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

impl<'a> PropertyName<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, hash: FxBuildHasher.hash_one(text) as u32 }
    }
}

impl Model {
    /// The object's own sets, without its type's, sorted by name.
    pub fn sets(&self, object: InstanceId) -> &[SetRef] {
        self.property_sets().of_object.get(object)
    }

    pub fn set_names(&self) -> &[String] {
        &self.property_sets().names
    }

    pub fn set_name(&self, name: SetName) -> &str {
        &self.set_names()[name.index()]
    }

    /// The properties of a set: those of one name, or all.
    pub fn properties(&self, set: SetRef, name: Option<PropertyName<'_>>) -> impl Iterator<Item = Property> {
        let set = &self.property_sets().sets[set.index()];
        let members = set.members.get_or_init(|| {
            let hashed = |property| (PropertyName::new(&self.property_name(property)).hash, property);
            self.members(set.instance).into_iter().map(hashed).collect()
        });
        let is_named = move |&&(hash, property): &&(u32, Property)| {
            name.is_none_or(|name| name.hash == hash && name.text == self.property_name(property))
        };
        members.iter().filter(is_named).map(|member| member.1)
    }

    /// Each property of an object and its type, as the names of its set and of itself, and its values in SI.
    pub fn all_properties(&self, object: InstanceId) -> Vec<(&str, Cow<'_, str>, Vec<Scalar<'_>>)> {
        let sets = [object].into_iter().chain(self.type_of(object)).flat_map(|holder| self.sets(holder));
        let properties =
            sets.flat_map(|&set| self.properties(set, None).map(move |property| (self.set_name(set.name), property)));
        let values = |property| self.content(property).data.iter().map(|datum| self.in_si_quietly(datum)).collect();
        let mut all: Vec<_> =
            properties.map(|(set, property)| (set, self.property_name(property), values(property))).collect();
        // The sort is stable, so the object's own property stays and its type's goes.
        all.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        all.dedup_by(|a, b| (a.0, &a.1) == (b.0, &b.1));
        all
    }

    /// Records that a check has met several sets of one name on an object.
    pub fn note_duplicate_set(&self, object: InstanceId, name: SetName) {
        self.faults.note(Fault::DuplicateSet { object, name });
    }

    fn members(&self, set: InstanceId) -> Vec<Property> {
        let declared = self.declared(set);
        if let Some(list) = declared.iter().position(|attribute| MEMBER_LISTS.contains(&attribute.name.as_str())) {
            return self.references_at(set, list).into_iter().map(Property::Instance).collect();
        }
        let is_own = |name: &str| !["GlobalId", "OwnerHistory", "Name", "Description"].contains(&name);
        let own = declared.iter().enumerate().filter(|(_, attribute)| is_own(&attribute.name));
        own.map(|(position, _)| Property::Attribute(set, position as u16)).collect()
    }

    fn property_sets(&self) -> &PropertySets {
        self.property_sets.get_or_init(|| self.index_sets(self.objects_with_sets()))
    }

    fn objects_with_sets(&self) -> Vec<(InstanceId, InstanceId)> {
        let mut pairs = self.related_pairs("IfcRelDefinesByProperties");
        for owner in self.instances_of("IfcTypeObject") {
            pairs.extend(self.references(owner, "HasPropertySets").into_iter().map(|set| (owner, set)));
        }
        for (class, attribute) in [("IfcMaterialProperties", "Material"), ("IfcProfileProperties", "ProfileDefinition")]
        {
            let sets = self.instances_of(class).into_iter();
            pairs.extend(sets.filter_map(|set| Some((self.reference(set, attribute)?, set))));
        }
        pairs
    }

    fn index_sets(&self, pairs: Vec<(InstanceId, InstanceId)>) -> PropertySets {
        let (known, count) = InstanceSet::of(pairs.iter().map(|pair| pair.1));
        let instances: Vec<_> = known.iter().collect();
        let (names, name_of_set) = self.number_names(&instances);
        let mut owners = vec![0_u8; count];
        pairs.iter().filter_map(|pair| known.rank(pair.1)).for_each(|at| owners[at] = owners[at].saturating_add(1));
        let refer = |(object, set)| {
            let index = known.rank(set)?;
            Some((object, SetRef { name: name_of_set[index], index: index as u32, is_shared: owners[index] > 1 }))
        };
        let of_object = InstanceMap::new(pairs.into_iter().filter_map(refer).collect());
        let sets = instances.into_iter().map(|instance| Set { instance, members: OnceLock::new() }).collect();
        PropertySets { of_object, sets, names }
    }

    /// The distinct names of some sets in the order of their first use, and which of them each set has.
    fn number_names(&self, sets: &[InstanceId]) -> (Vec<String>, Vec<SetName>) {
        let spelling = |&set: &InstanceId| match self.value(set, "Name") {
            Value::String(encoded) => encoded,
            _ => Encoded::default(),
        };
        let shares = in_shares(sets, |share| {
            let mut spellings = Numbering::default();
            let numbers: Vec<_> = share.iter().map(|set| spellings.number(spelling(set))).collect();
            (spellings.items, numbers)
        });
        let (mut names, mut name_of_set) = (Numbering::default(), Vec::with_capacity(sets.len()));
        for (spellings, numbers) in shares {
            let known: Vec<_> = spellings.into_iter().map(|one| SetName(names.number(one.decode()))).collect();
            name_of_set.extend(numbers.into_iter().map(|number| known[number as usize]));
        }
        (names.items.into_iter().map(Cow::into_owned).collect(), name_of_set)
    }
}

/// Numbers distinct things in the order in which they come.
#[derive(Default)]
struct Numbering<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}
