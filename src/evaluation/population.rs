//! A file's instances, each with the entities that it is.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Referrers;
use super::dictionary::{AttributeRoot, Dictionary, EntityNo};
use super::layout::Composite;
use crate::step::{File, InstanceId};

pub(crate) struct Population<'a> {
    pub(super) dictionary: &'a Dictionary,
    pub(super) file: &'a File,
    pub(super) referrers: &'a Referrers,
    /// First one for each keyword of the file, then those of the complex instances.
    pub(super) cohorts: Vec<Cohort<'a>>,
    complex: FxHashMap<InstanceId, usize>,
}

/// The instances that are the same entities.
pub(super) struct Cohort<'a> {
    /// None where the schema lacks one of them.
    pub composite: Option<Arc<Composite>>,
    pub instances: std::borrow::Cow<'a, [InstanceId]>,
}

impl<'a> Population<'a> {
    pub fn new(dictionary: &'a Dictionary, file: &'a File, referrers: &'a Referrers) -> Self {
        let is_complex = |keyword| file.keyword_name(keyword).is_empty();
        let cohort = |keyword| Cohort {
            composite: dictionary
                .entity_named(file.keyword_name(keyword))
                .map(|entity| dictionary.composite(&[entity])),
            instances: if is_complex(keyword) { &[] } else { file.instances(keyword) }.into(),
        };
        let mut cohorts: Vec<_> = file.keywords().map(cohort).collect();
        let (mut complex, mut known) = (FxHashMap::default(), FxHashMap::default());
        let entities = |&instance: &InstanceId| -> (_, Option<Vec<EntityNo>>) {
            (
                instance,
                file.leaves(instance)
                    .and_then(|leaves| leaves.iter().map(|leaf| dictionary.entity_named(leaf.name)).collect()),
            )
        };
        let all =
            file.keywords().find(|&keyword| is_complex(keyword)).map_or(&[][..], |keyword| file.instances(keyword));
        for (instance, entities) in all.par_iter().map(entities).collect::<Vec<_>>() {
            let index = *known.entry(entities).or_insert_with_key(|entities| {
                let composite =
                    entities.as_ref().filter(|all| !all.is_empty()).map(|all| dictionary.listed_composite(all));
                cohorts.push(Cohort { composite, instances: Vec::new().into() });
                cohorts.len() - 1
            });
            cohorts[index].instances.to_mut().push(instance);
            complex.insert(instance, index);
        }
        Self { dictionary, file, referrers, cohorts, complex }
    }

    #[inline]
    pub(super) fn composite(&self, instance: InstanceId) -> Option<&Arc<Composite>> {
        let own = self.cohorts[self.file.keyword(instance).index()].composite.as_ref();
        own.or_else(|| self.cohorts[*self.complex.get(&instance)?].composite.as_ref())
    }

    pub(super) fn is_complex(&self, instance: InstanceId) -> bool {
        !self.complex.is_empty() && self.complex.contains_key(&instance)
    }

    /// In id order.
    pub(super) fn extent(&self, entity: EntityNo) -> Vec<InstanceId> {
        let cohorts = self.cohorts.iter().filter(|cohort| cohort.composite.as_ref().is_some_and(|all| all.is(entity)));
        let mut instances: Vec<_> = cohorts.flat_map(|cohort| cohort.instances.iter().copied()).collect();
        instances.sort_unstable();
        instances
    }

    /// The instances of an entity that refer to one in an attribute, once for each reference.
    pub(super) fn users(
        &self,
        instance: InstanceId,
        entity: EntityNo,
        root: AttributeRoot,
    ) -> impl Iterator<Item = InstanceId> {
        let fits = move |&&(user, position): &&(InstanceId, u32)| {
            let feature =
                self.composite(user).filter(|all| all.is(entity)).and_then(|all| all.features.get(position as usize));
            feature.is_some_and(|feature| feature.root == root)
        };
        self.referrers.to(instance).iter().filter(fits).map(|(user, _)| *user)
    }

    /// `IfcWall #12`
    pub fn called(&self, instance: InstanceId) -> String {
        let written = || self.file.keyword_name(self.file.keyword(instance)).to_owned();
        let name = self.composite(instance).map_or_else(written, |composite| composite.name(self.dictionary));
        format!("{name} #{}", self.file.id(instance)).trim_start().to_owned()
    }
}
