//! Sets of classes over several IFC versions.

use std::rc::Rc;

use super::Listed;
use super::names::Names;
use crate::ids::Constraint;
use crate::ifc::{ClassId, IfcVersion, Schema};
use crate::text::words;

#[derive(Clone, Debug)]
pub(crate) enum Classes {
    Any,
    /// Sorted. It is empty only after a mistake that is reported elsewhere.
    Only(Rc<[(IfcVersion, ClassId)]>),
}

impl FromIterator<(IfcVersion, ClassId)> for Classes {
    fn from_iter<I: IntoIterator<Item = (IfcVersion, ClassId)>>(classes: I) -> Self {
        let mut classes = Vec::from_iter(classes);
        classes.sort_unstable();
        classes.dedup();
        Self::Only(classes.into())
    }
}

impl Classes {
    /// The classes that the name of an `entity` selects.
    pub fn named(constraint: &Constraint, listed: Listed) -> Self {
        let names = Names::new(constraint);
        let mut classes = Vec::new();
        let mut upper = String::new();
        for schema in listed.iter() {
            let mut try_name = |name: &str| {
                name.clone_into(&mut upper);
                upper.make_ascii_uppercase();
                if names.admits(&upper) {
                    classes.extend(Self::look_up(schema, name).map(|class| (schema.version(), class)));
                }
            };
            match names.are_spelt_out() {
                true => constraint.values().for_each(|name| try_name(&name.value)),
                false => Self::names(schema).for_each(try_name),
            }
        }
        classes.into_iter().collect()
    }

    /// The class of the objects that a name selects, in any case.
    pub fn look_up(schema: &Schema, name: &str) -> Option<ClassId> {
        schema.class(name).or_else(|| Some(schema.alias(name)?.occurrence))
    }

    /// An occurrence also takes the predefined type of its type, which is named after it or after a supertype.
    pub fn predefined_types(schema: &Schema, class: ClassId) -> impl Iterator<Item = &String> {
        let type_of = |class| schema.class(&format!("{}Type", schema.name(class)));
        let own_types = type_of(class).into_iter().flat_map(|own| schema.descendants(own));
        let holders =
            std::iter::once(class).chain(schema.ancestors(class).skip(1).filter_map(type_of)).chain(own_types);
        holders.filter_map(|class| schema.predefined_types(class)).flatten()
    }

    /// Every name that an `entity` can have.
    pub fn names(schema: &Schema) -> impl Iterator<Item = &str> {
        schema.classes().map(|class| schema.name(class)).chain(schema.aliases().iter().map(|alias| alias.name))
    }

    /// The given classes of each schema, with their subtypes.
    pub fn under<'a>(roots: impl IntoIterator<Item = (&'a Schema, ClassId)>) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        let distinct = roots.into_iter().filter(|(schema, root)| seen.insert((schema.version(), *root)));
        distinct.flat_map(|(schema, root)| schema.descendants(root).map(|class| (schema.version(), class))).collect()
    }

    /// Those at which a route can start or end.
    pub fn walkable(listed: Listed) -> Self {
        let roots = |schema| {
            ["IfcElement", "IfcSpace"].into_iter().filter_map(move |root| Some((schema, Schema::class(schema, root)?)))
        };
        Self::under(listed.iter().flat_map(roots))
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Only(classes) if classes.is_empty())
    }

    pub fn contains(&self, version: IfcVersion, class: ClassId) -> bool {
        match self {
            Self::Any => true,
            Self::Only(classes) => classes.binary_search(&(version, class)).is_ok(),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Any, only) | (only, Self::Any) => only.clone(),
            (_, Self::Only(classes)) => classes.iter().copied().filter(|&(v, class)| self.contains(v, class)).collect(),
        }
    }

    /// Whether both have classes, and none in common.
    pub fn excludes(&self, other: &Self) -> bool {
        !self.is_empty() && !other.is_empty() && self.intersection(other).is_empty()
    }

    pub fn iter<'a>(&self, listed: Listed<'a>) -> impl Iterator<Item = (&'a Schema, ClassId)> {
        let (only, whole): (&[_], &[_]) = match self {
            Self::Any => (&[], listed.versions),
            Self::Only(classes) => (classes, &[]),
        };
        let all =
            whole.iter().flat_map(move |&version| listed.get(version).classes().map(move |class| (version, class)));
        only.iter().copied().chain(all).map(move |(version, class)| (listed.get(version), class))
    }

    /// "IfcDoor or IfcWall". A class stands for those of its subtypes that are in the set.
    pub fn wording(&self, listed: Listed) -> String {
        let is_topmost = |(schema, class): &(&Schema, ClassId)| {
            schema.supertype(*class).is_none_or(|above| !self.contains(schema.version(), above))
        };
        let names = self.iter(listed).filter(is_topmost).map(|(schema, class)| schema.name(class));
        words::list(names.collect::<std::collections::BTreeSet<_>>(), "or", 4)
    }
}
