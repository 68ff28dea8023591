//! The requirements that enough objects of a class seem to meet.

use std::collections::BTreeMap;

use super::{Population, Wishes, noise};
use crate::ids::sketch::{Demand, FacetSketch, Field, Sort};
use crate::ifc::schema::{Base, Simple};
use crate::ifc::{Tally, Topic};

/// More values than this are no list to choose from.
const MOST_VALUES: usize = 8;
/// How many objects a list needs for each of its values, so that they can be said to recur.
const OBJECTS_PER_VALUE: usize = 3;

/// The tallies of several models at one name.
#[derive(Default)]
struct Tallies<'a>(Vec<&'a Tally>);

impl<'a> Tallies<'a> {
    fn count(&self) -> usize {
        self.0.iter().map(|tally| tally.count).sum()
    }

    fn below(&self) -> BTreeMap<&'a str, Self> {
        let mut below = BTreeMap::<&str, Self>::new();
        self.0
            .iter()
            .flat_map(|tally| tally.entries())
            .for_each(|(name, tally)| below.entry(name).or_default().0.push(tally));
        below.retain(|name, _| !name.is_empty());
        below
    }

    /// The names below it, if they are few and recur.
    fn list(&self) -> Option<Demand> {
        let values = self.below();
        let is_list = (1..=MOST_VALUES).contains(&values.len()) && self.count() >= OBJECTS_PER_VALUE * values.len();
        is_list.then(|| Demand { choices: values.keys().map(|&value| value.into()).collect(), ..Demand::default() })
    }
}

pub(super) fn of(population: &Population<'_>, wishes: &Wishes) -> Vec<FacetSketch> {
    let tallies = |topic| Tallies(population.iter().map(|&(model, keyword)| model.inventory(keyword, topic)).collect());
    let (sets, materials) = (tallies(Topic::Properties), tallies(Topic::Materials));
    let is_common = |tallies: &Tallies| wishes.is_enough(tallies.count(), sets.count());
    let systems = tallies(Topic::Classifications).below().into_iter().filter(|(_, codes)| is_common(codes));
    let mut facets: Vec<_> = systems
        .map(|(system, codes)| {
            with_list(FacetSketch::new(Sort::Classification, [(Field::System, system)]), codes.list())
        })
        .collect();
    for (set, properties) in sets.below().into_iter().filter(|(set, _)| wishes.with_noise || !noise::is_set(set)) {
        let common = properties.below().into_iter().filter(|(_, types)| is_common(types));
        let common = common.filter(|(name, _)| wishes.with_noise || !noise::is_id(name));
        facets.extend(common.map(|(name, types)| property(population, [set, name], &types, wishes)));
    }
    if !materials.below().is_empty() {
        facets.push(with_list(FacetSketch::new(Sort::Material, []), materials.list()));
    }
    facets
}

fn property(population: &Population<'_>, [set, name]: [&str; 2], types: &Tallies, wishes: &Wishes) -> FacetSketch {
    let facet = FacetSketch::new(Sort::Property, [(Field::Set, set), (Field::Name, name)]);
    let Some((data_type, values)) = types.below().into_iter().max_by_key(|(_, values)| values.count()) else {
        return facet;
    };
    let schema = population[0].0.schema();
    let is_text =
        schema.data_type(data_type).is_some_and(|id| matches!(schema.base_of(id), Base::Simple(Simple::String)));
    let is_listed = |list: &Demand| is_text && (wishes.with_noise || !noise::is_list(name, data_type, list));
    let mut facet = with_list(facet, values.list().filter(is_listed));
    facet.fields.insert(Field::DataType, Demand::exactly(data_type.to_ascii_uppercase().as_str().into()));
    facet
}

fn with_list(mut facet: FacetSketch, list: Option<Demand>) -> FacetSketch {
    facet.fields.extend(list.map(|list| (Field::Value, list)));
    facet
}
