//! How much of one schema survives in another: a rating for each entity, their mean, and the losses.

mod census;
mod file;
mod rating;
mod transfers;

use serde::Serialize;

pub(crate) use census::Census;
pub(crate) use file::MappingFile;
pub(crate) use rating::mean;
pub(crate) use transfers::Mapping;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Comparison {
    #[serde(flatten)]
    pub forward: Direction,
    pub entity_names: EntityNames,
    pub reverse: Direction,
}

/// By name alone, before any mapping.
#[derive(Debug, Serialize)]
pub(crate) struct EntityNames {
    pub shared: usize,
    pub removed: usize,
    pub added: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct Direction {
    pub source: String,
    pub target: String,
    /// The weighted mean of the ratings; none where nothing has weight.
    pub quality: Option<f64>,
    /// How many instances the model has, if one gave the weights.
    pub instances: Option<usize>,
    pub rows: Vec<Row>,
    /// The rows that rate below 1 or lose an attribute, without those that the model does not use.
    pub losses: Vec<Loss>,
    /// What arrives by name, but may not fit. It does not count in a rating.
    pub changes: Vec<String>,
}

/// What becomes of one entity.
#[derive(Debug, Serialize)]
pub(crate) struct Row {
    pub entity: String,
    pub targets: Vec<String>,
    pub pattern: Pattern,
    pub rating: f64,
    pub weight: f64,
    /// How many explicit attributes it has, and how many of those arrive.
    pub attributes: usize,
    pub kept: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Pattern {
    Deletion,
    Copy,
    Splitting,
    Combining,
    Multiple,
}

#[derive(Debug, Serialize)]
pub(crate) struct Loss {
    pub entity: String,
    pub cause: LossCause,
    pub rating: f64,
    /// The attributes that do not arrive. With a model, only those that it sets.
    pub attributes: Vec<String>,
    pub instances: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LossCause {
    Deleted,
    Attributes,
    /// The mapping gives its rating.
    Given,
    Parts,
    /// The model has instances of it, and the source schema lacks it.
    Unknown,
}

impl Mapping<'_> {
    /// A model is one of the source schema, and so weights only that direction.
    pub fn compare(&self, census: Option<&Census>) -> Comparison {
        let Self { source, target, .. } = self;
        let shared = source.entities().filter(|&id| target.find(&source.get(id).name).is_some()).count();
        let added = target.entities().filter(|&id| source.find(&target.get(id).name).is_none()).count();
        Comparison {
            forward: rating::rate(self, census),
            entity_names: EntityNames { shared, removed: source.entities().count() - shared, added },
            reverse: rating::rate(&self.reversed(), None),
        }
    }
}
