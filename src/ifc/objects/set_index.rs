//! Which property and quantity sets each object has.

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::property_sets::{Members, PropertyNames};
use super::related_pairs::{Doubtful, Pairs};
use crate::ifc::index::instance_set::InstanceSet;
use crate::ifc::index::numbering::Numbering;
use crate::ifc::index::shares::in_shares;
use crate::ifc::{InstanceId, InstanceMap, Model, Partial, Read, Unreadable};

pub(in crate::ifc) struct PropertySets {
    pub(super) of_object: InstanceMap<SetRef>,
    pub(super) sets: Vec<(InstanceId, OnceLock<Members>)>,
    names: Vec<String>,
    pub(super) property_names: PropertyNames,
    /// By the object that may have them; under none, those that any may have.
    lost: FxHashMap<Option<InstanceId>, Vec<LostSet>>,
}

/// A set that an object may have.
#[derive(Clone, Copy)]
struct LostSet {
    name: Option<SetName>,
    cause: Unreadable,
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

impl Model {
    /// The object's own sets that can be read, without its type's, sorted by name.
    pub fn sets(&self, object: InstanceId) -> &[SetRef] {
        self.property_sets().of_object.get(object)
    }

    pub fn set_names(&self) -> &[String] {
        &self.property_sets().names
    }

    pub fn set_name(&self, name: SetName) -> &str {
        &self.set_names()[name.index()]
    }

    /// Why an object may have a set besides `sets`: one whose name `is_wanted`, or cannot be read and may be `exact`.
    /// Without an object, why any may.
    #[inline]
    pub fn lost_set(
        &self,
        object: Option<InstanceId>,
        exact: Option<&str>,
        is_wanted: impl Fn(SetName) -> bool,
    ) -> Option<Unreadable> {
        let mut lost = self.property_sets().lost.get(&object).into_iter().flatten();
        let found = lost.find(|set| set.name.map_or_else(|| self.may_hide(set.cause, exact), &is_wanted));
        found.map(|set| set.cause).or_else(|| self.twin_of(object?))
    }

    pub(super) fn property_sets(&self) -> &PropertySets {
        self.property_sets.get_or_init(|| self.index_sets(self.objects_with_sets()))
    }

    fn objects_with_sets(&self) -> Pairs {
        let class = self.schema().class("IfcRelDefinesByProperties");
        let mut pairs = class.map(|class| self.related_pairs(class)).unwrap_or_default();
        for owner in self.instances_of("IfcTypeObject") {
            let Partial { known, gap } = self.targets_named(owner, "HasPropertySets");
            pairs.sure.extend(known.into_iter().map(|set| (owner, set)));
            pairs.doubtful.extend(gap.map(|cause| Doubtful { cause, from: Some(vec![owner]), to: None }));
        }
        for (class, attribute) in [("IfcMaterialProperties", "Material"), ("IfcProfileProperties", "ProfileDefinition")]
        {
            for set in self.instances_of(class) {
                let Partial { known, gap } = self.targets_named(set, attribute);
                pairs.sure.extend(known.into_iter().map(|owner| (owner, set)));
                pairs.doubtful.extend(gap.map(|cause| Doubtful {
                    cause,
                    from: Doubtful::open_end(cause),
                    to: Some(vec![set]),
                }));
            }
        }
        pairs
    }

    fn index_sets(&self, Pairs { sure, doubtful }: Pairs) -> PropertySets {
        let candidates = |one: &'_ Doubtful| -> Vec<InstanceId> {
            one.to.iter().flatten().copied().filter(|&other| self.is_set(other)).collect()
        };
        let doubtful: Vec<_> = doubtful.into_iter().map(|one| (candidates(&one), one)).collect();
        let all = sure.iter().map(|pair| pair.1).chain(doubtful.iter().flat_map(|(sets, _)| sets).copied());
        let (known, count) = InstanceSet::of(all);
        let instances: Vec<_> = known.iter().collect();
        let (names, name_of_set) = self.number_names(&instances);
        let mut lost = FxHashMap::<_, Vec<_>>::default();
        for (sets, Doubtful { cause, from, .. }) in doubtful {
            // Of several sets, any may be meant.
            let name =
                if let [set] = sets[..] { known.rank(set).and_then(|index| name_of_set[index].ok()) } else { None };
            for object in from.map_or(vec![None], |objects| objects.into_iter().map(Some).collect()) {
                lost.entry(object).or_default().push(LostSet { name, cause });
            }
        }
        let mut owners = vec![0_u8; count];
        sure.iter().filter_map(|pair| known.rank(pair.1)).for_each(|at| owners[at] = owners[at].saturating_add(1));
        let refer = |(object, set)| {
            let index = known.rank(set)?;
            let lose = |&cause: &Unreadable| lost.entry(Some(object)).or_default().push(LostSet { name: None, cause });
            let name = name_of_set[index].inspect_err(lose).ok()?;
            Some((object, SetRef { name, index: index as u32, is_shared: owners[index] > 1 }))
        };
        let of_object = InstanceMap::new(sure.into_iter().filter_map(refer).collect());
        let sets = instances.into_iter().map(|instance| (instance, OnceLock::new())).collect();
        PropertySets { of_object, sets, names, property_names: PropertyNames::of(self), lost }
    }

    fn is_set(&self, instance: InstanceId) -> bool {
        ["IfcPropertySetDefinition", "IfcMaterialProperties", "IfcProfileProperties"]
            .iter()
            .any(|class| self.is_a(instance, class))
    }

    /// The distinct names of some sets in the order of their first use, and which of them each set has.
    fn number_names(&self, sets: &[InstanceId]) -> (Vec<String>, Vec<Read<SetName>>) {
        let shares = in_shares(sets, |share| {
            let mut names = Numbering::default();
            let number = |set: InstanceId| {
                let record = self.record(set)?;
                let name = record.string("Name")?.map_or_else(|| record.name().map(|_| <_>::default()), Ok)?;
                Ok(names.number(name))
            };
            let numbers: Vec<Read<u32>> = self.file.warmed(share).map(number).collect();
            (names.items, numbers)
        });
        let (mut names, mut name_of_set) = (Numbering::default(), Vec::with_capacity(sets.len()));
        for (own, numbers) in shares {
            let known: Vec<_> = own.into_iter().map(|name| SetName(names.number(name.decode()))).collect();
            name_of_set.extend(numbers.into_iter().map(|number| Ok(known[number? as usize])));
        }
        (names.items.into_iter().map(Cow::into_owned).collect(), name_of_set)
    }
}
