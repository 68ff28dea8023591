//! A facet whose cells list alternatives: as one facet with lists, or as a facet for each combination.

use rustc_hash::FxHashSet;

use crate::ids::sketch::{Demand, FacetSketch, Field, FieldMap, Origin, Phrase, Sort};
use crate::table::notation;

#[derive(Clone)]
pub(super) struct Variants {
    sort: Sort,
    pub origin: Origin,
    /// The alternatives of each cell, of which there is at least one. `IfcWall.PARAPET` fills two fields.
    cells: Vec<Vec<FieldMap>>,
}

impl Variants {
    pub fn new(sort: Sort, origin: Origin) -> Self {
        Self { sort, origin, cells: Vec::new() }
    }

    pub fn add(&mut self, field: Field, alternatives: Vec<Demand>) -> Result<(), String> {
        if self.cells.iter().flatten().any(|fields| fields.contains_key(&field)) {
            return Err("the class has a predefined type already, after its point".into());
        }
        let is_class = field == Field::Name && matches!(self.sort, Sort::Entity | Sort::PartOf);
        let fields = |demand| if is_class { class_fields(demand) } else { [(field, demand)].into() };
        self.cells.push(alternatives.into_iter().map(fields).collect());
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.cells.iter().map(Vec::len).fold(1, usize::saturating_mul)
    }

    pub fn first(&self) -> FacetSketch {
        self.nth(0)
    }

    /// The last cell changes fastest.
    pub fn nth(&self, mut index: usize) -> FacetSketch {
        let mut fields = FieldMap::new();
        for alternatives in self.cells.iter().rev() {
            fields.extend(alternatives[index % alternatives.len()].clone());
            index /= alternatives.len();
        }
        FacetSketch { sort: self.sort, origin: self.origin, fields }
    }

    pub fn united(&self) -> Result<FacetSketch, String> {
        let mut fields = FieldMap::new();
        for alternatives in &self.cells {
            let has_types = alternatives.iter().any(|one| one.len() > 1);
            let keys: FxHashSet<Field> = alternatives.iter().flat_map(FieldMap::keys).copied().collect();
            let mut combinations = 1_usize;
            for field in keys {
                let mut demand =
                    notation::union(alternatives.iter().filter_map(|one| one.get(&field).cloned()).collect())?;
                if has_types {
                    demand.drop_repeats();
                }
                combinations = combinations.saturating_mul(demand.choices.len());
                fields.insert(field, demand);
            }
            let pairs = || alternatives.iter().collect::<FxHashSet<_>>().len();
            if has_types && (alternatives.iter().any(|one| one.len() == 1) || pairs() != combinations) {
                return Err("IDS cannot list classes that have different predefined types; give each a row".into());
            }
        }
        Ok(FacetSketch { sort: self.sort, origin: self.origin, fields })
    }
}

fn class_fields(mut demand: Demand) -> FieldMap {
    let mut fields = FieldMap::new();
    if let Some((class, predefined)) = demand.only().and_then(|text| text.split_once('.')) {
        let origin = demand.choices[0].origin;
        fields.insert(Field::PredefinedType, Demand::exactly(Phrase::new(predefined.trim(), origin)));
        demand.choices[0].text = class.trim().into();
    }
    demand.choices.iter_mut().for_each(|class| class.text.make_ascii_uppercase());
    fields.insert(Field::Name, demand);
    fields
}
