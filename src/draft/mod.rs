//! A first IDS from models: what the objects of each class have in common.

mod candidates;
mod noise;

use std::collections::{BTreeMap, BTreeSet};

use crate::ids::Cardinality;
use crate::ids::sketch::{Caption, FacetSketch, Field, Sketch, Sort, SpecificationSketch};
use crate::ids::wording::class_noun;
use crate::ifc::{IfcVersion, Keyword, Model};
use crate::text::words;

/// How many classes a new file starts with.
const STARTING_CLASSES: usize = 3;

pub(crate) struct Wishes {
    /// With their subtypes. With none, all products that people specify.
    pub classes: Vec<String>,
    /// The part of a class's objects that must have something, from 0 to 1.
    pub share: f64,
    /// Whether exporters' own sets, ids and lists of them are kept.
    pub with_noise: bool,
}

impl Default for Wishes {
    fn default() -> Self {
        Self { classes: Vec::new(), share: 1.0, with_noise: false }
    }
}

impl Wishes {
    pub fn is_enough(&self, some: usize, all: usize) -> bool {
        some > 0 && some as f64 >= self.share * all as f64 - 1e-9
    }
}

/// The instances of one class, in each model that has any.
type Population<'a> = Vec<(&'a Model, Keyword)>;

/// An inventory also counts empty and unreadable values, so a check may find some of these requirements unmet.
pub(crate) fn propose(models: &[Model], wishes: &Wishes) -> Result<Sketch, String> {
    let specification = |(class, population): (&str, Population<'_>)| {
        let versions: BTreeSet<_> = population.iter().map(|(model, _)| model.version()).collect();
        let cardinality = if population.len() == models.len() { Cardinality::Required } else { Cardinality::Optional };
        let requirements = candidates::of(&population, wishes);
        SpecificationSketch { cardinality, requirements, ..about(class, "", versions.into_iter().collect()) }
    };
    let specifications = populations(models, &wishes.classes)?.into_iter().map(specification).collect();
    Ok(Sketch { specifications, ..Sketch::default() })
}

pub(crate) fn starter(model: &Model) -> Sketch {
    let is_element = |keyword: &Keyword| model.keyword_is_a(*keyword, "IfcElement") && !noise::is_aid(model, *keyword);
    let mut keywords: Vec<_> = model.keywords().filter(is_element).collect();
    // People think of a building's fabric first, however many chairs and bolts it has.
    let rank = |&keyword: &Keyword| {
        let is_fabric = ["IfcWall", "IfcDoor", "IfcWindow"].iter().any(|class| model.keyword_is_a(keyword, class));
        std::cmp::Reverse((is_fabric, model.instances(keyword).len()))
    };
    keywords.sort_by_key(rank);
    let mut classes: Vec<&str> =
        keywords.iter().filter_map(|&keyword| Some(model.schema().name(model.keyword_class(keyword)?))).collect();
    classes.extend(classes.is_empty().then_some("IfcProject"));
    let specification = |class: &&str| SpecificationSketch {
        requirements: vec![FacetSketch::new(Sort::Attribute, [(Field::Name, "Name")])],
        ..about(class, " have a name", vec![model.version()])
    };
    let specifications = classes.iter().take(STARTING_CLASSES).map(specification).collect();
    Sketch { specifications, info: [("title", "Information requirements".into())].into(), links: Vec::new() }
}

fn about(class: &str, predicate: &str, versions: Vec<IfcVersion>) -> SpecificationSketch {
    let mut name = words::plural(&class_noun(class)) + predicate;
    name.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    if predicate.is_empty() && class.ends_with("Case") {
        name += &format!(" ({class})");
    }
    SpecificationSketch {
        captions: [(Caption::Name, name.as_str().into())].into(),
        versions,
        applicability: vec![FacetSketch::new(Sort::Entity, [(Field::Name, &*class.to_ascii_uppercase())])],
        ..SpecificationSketch::default()
    }
}

/// By the name of the class.
fn populations<'a>(models: &'a [Model], wanted: &[String]) -> Result<BTreeMap<&'a str, Population<'a>>, String> {
    let filled = |model: &'a Model| {
        model.keywords().filter(|&one| !model.instances(one).is_empty()).map(move |one| (model, one))
    };
    let all = || models.iter().flat_map(filled);
    let is_named = |(model, keyword): (&Model, Keyword), name: &String| {
        [name.clone(), format!("Ifc{name}")].iter().any(|class| model.keyword_is_a(keyword, class))
    };
    if let Some(absent) = wanted.iter().find(|name| !all().any(|one| is_named(one, name))) {
        let classes = all().filter_map(|(model, keyword)| Some(model.schema().name(model.keyword_class(keyword)?)));
        let hint = words::did_you_mean(words::closest(absent, classes));
        return Err(format!("there is no object of the class {absent}{hint}"));
    }
    let is_wanted = |&(model, keyword): &(&Model, Keyword)| match wanted {
        [] => model.keyword_is_a(keyword, "IfcProduct") && !noise::is_aid(model, keyword),
        _ => wanted.iter().any(|name| is_named((model, keyword), name)),
    };
    let mut chosen: Vec<_> = all().filter(is_wanted).collect();
    if chosen.is_empty() {
        chosen.extend(all().filter(|(model, keyword)| model.keyword_is_a(*keyword, "IfcObjectDefinition")));
    }
    let mut populations = BTreeMap::<&str, Population>::new();
    for (model, keyword, class) in
        chosen.into_iter().filter_map(|(model, one)| Some((model, one, model.keyword_class(one)?)))
    {
        populations.entry(model.schema().name(class)).or_default().push((model, keyword));
    }
    Ok(populations)
}
