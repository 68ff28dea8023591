//! The property and quantity sets that buildingSMART has standardised.

use smallvec::{SmallVec, smallvec};

use super::table::Table;
use super::{ClassId, Schema};

#[derive(Debug)]
pub(crate) struct StandardSet {
    pub name: &'static str,
    pub targets: Vec<SetTarget>,
    pub properties: Vec<StandardProperty>,
}

/// A class that a set is for, with its subtypes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SetTarget {
    pub class: &'static str,
    /// The predefined type that the set is limited to.
    pub predefined_type: Option<&'static str>,
}

#[derive(Debug)]
pub(crate) struct StandardProperty {
    pub name: &'static str,
    pub kind: PropertyKind,
    /// A defined type; for a reference, a class.
    pub data_type: Option<&'static str>,
    /// The type of a table's other column.
    pub second_data_type: Option<&'static str>,
    /// What an enumerated property allows.
    pub values: Vec<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PropertyKind {
    Single,
    Enumerated,
    Bounded,
    List,
    Table,
    Reference,
    Complex,
    Quantity,
}

impl StandardSet {
    pub fn property(&self, name: &str) -> Option<&StandardProperty> {
        self.properties.iter().find(|property| property.name == name)
    }
}

impl Schema {
    /// All standard sets, sorted by name.
    pub fn standard_sets(&self) -> &[StandardSet] {
        self.sets.get_or_init(|| Table::of(self.version).sets())
    }

    /// Set names are case-sensitive.
    pub fn standard_set(&self, name: &str) -> Option<&StandardSet> {
        let sets = self.standard_sets();
        sets.binary_search_by_key(&name, |set| set.name).ok().map(|index| &sets[index])
    }

    /// The sets that are for at least one of the classes.
    pub fn standard_sets_for(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<&StandardSet> {
        let classes: Vec<_> = classes.into_iter().flat_map(|class| self.sharing_sets(class)).collect();
        self.standard_sets().iter().filter(|set| set.targets.iter().any(|target| self.hits(target, &classes))).collect()
    }

    /// The targets by which `set` applies to `class`. There are none where it does not.
    pub fn set_targets<'a>(&'a self, set: &'a StandardSet, class: ClassId) -> impl Iterator<Item = &'a SetTarget> {
        let classes = self.sharing_sets(class);
        set.targets.iter().filter(move |target| self.hits(target, &classes))
    }

    fn hits(&self, target: &SetTarget, classes: &[ClassId]) -> bool {
        self.class(target.class).is_some_and(|target| classes.iter().any(|&class| self.is_a(class, target)))
    }

    /// A class and its type or occurrence classes: a set may name either, and is found on both.
    fn sharing_sets(&self, class: ClassId) -> SmallVec<[ClassId; 4]> {
        let name = self.name(class);
        let mut classes = smallvec![class];
        for suffix in ["Type", "Style"] {
            let other = name.strip_suffix(suffix).map_or_else(|| format!("{name}{suffix}"), str::to_owned);
            classes.extend(self.class(&other));
        }
        for alias in self.aliases() {
            classes.extend((alias.occurrence == class).then_some(alias.type_class));
            classes.extend((alias.type_class == class).then_some(alias.occurrence));
        }
        classes
    }
}
