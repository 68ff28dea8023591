//! What sizes and route lengths the objects have, where a measure or a route selects none.

use crate::check::facets::{MeasureTest, RouteTest};
use crate::ids::{Facet, FacetKind};
use crate::ifc::{InstanceId, Model};

/// The numbers that a facet finds on some objects, and their unit. None for a facet of another kind.
pub(super) fn found(model: &Model, facet: &Facet, objects: &[InstanceId]) -> Option<(Vec<f64>, &'static str)> {
    match &facet.kind {
        FacetKind::Measure(measure) => {
            let test = MeasureTest::new(model, measure.name.value, None);
            Some((
                objects.iter().filter_map(|&object| Some(test.size(object).ok()??.value)).collect(),
                measure.name.value.unit().1,
            ))
        }
        FacetKind::Route(route) => {
            let test = RouteTest::new(model, route, true);
            Some((objects.iter().filter_map(|&object| Some(test.walk(object).ok()??.length)).collect(), "m"))
        }
        _ => None,
    }
}

/// "they have 2.4 to 2.7 m"
pub(super) fn range(model: &Model, facet: &Facet, objects: &[InstanceId]) -> Option<String> {
    let (numbers, unit) = found(model, facet, objects).filter(|_| !objects.is_empty())?;
    Some(match [f64::min, f64::max].map(|pick| numbers.iter().copied().reduce(pick)) {
        [Some(least), Some(most)] if least < most => format!("they have {least} to {most} {unit}"),
        [Some(only), _] => format!("they have {only} {unit}"),
        _ => "they have none".to_owned(),
    })
}
