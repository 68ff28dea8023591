//! `total`: the sum, minimum, maximum or average of a property or a measure over related objects.

use std::collections::BTreeSet;

use crate::building::measures;
use crate::check::condition::Measured;
use crate::check::explanation::Explanation;
use crate::check::facets::{MeasureTest, PropertyTest};
use crate::check::matcher::Matcher;
use crate::check::phrase;
use crate::ids::{Total, TotalFunction, Totalled};
use crate::ifc::{InstanceId, Measure, Model, Read, Scalar};
use crate::text::words;

pub(super) struct TotalTest<'a> {
    model: &'a Model,
    function: TotalFunction,
    values: Box<dyn Measured + 'a>,
    measure: Option<Measure>,
    per: Option<MeasureTest<'a>>,
    value: Matcher<'a>,
}

impl<'a> TotalTest<'a> {
    pub fn new(model: &'a Model, total: &'a Total) -> Self {
        let values: Box<dyn Measured> = match &total.of {
            Totalled::Property { set, name } => Box::new(PropertyTest::named(model, set, name)),
            Totalled::Measure(measure) => Box::new(MeasureTest::new(model, measure.value, None)),
        };
        let per = total.per.as_ref().map(|per| MeasureTest::new(model, per.value, None));
        Self {
            model,
            function: total.function,
            values,
            measure: total.measure().map(|measure| measure.value),
            per,
            value: Matcher::new(&total.value),
        }
    }

    pub fn holds(&self, object: InstanceId, members: &[InstanceId]) -> Read<bool> {
        let numbers: Vec<_> = members.iter().map(|&member| self.number_for(object, member)).collect::<Read<_>>()?;
        Ok(self.divided(object, self.result(&numbers))?.is_some_and(|result| self.value.matches(&result)))
    }

    /// None also where the object lacks the size to divide by.
    fn divided(&self, object: InstanceId, result: Option<Scalar<'static>>) -> Read<Option<Scalar<'static>>> {
        let Some(per) = &self.per else { return Ok(result) };
        let divisor = per.size(object)?.map(|size| size.value).filter(|&size| size > 0.0);
        Ok(result.and_then(|result| Some(Scalar::computed(result.number()? / divisor?))))
    }

    /// A window that several rooms share counts for each with the part that is in it.
    fn number_for(&self, object: InstanceId, member: InstanceId) -> Read<Option<f64>> {
        let part = |number: f64| match self.share(object, member) {
            share @ ..1.0 => (number * share * 100.0).floor() / 100.0,
            _ => number,
        };
        Ok(self.number(member)?.map(part))
    }

    fn share(&self, object: InstanceId, member: InstanceId) -> f64 {
        if self.measure == Some(Measure::OpeningArea) {
            measures::share_of_opening(self.model, member, object)
        } else {
            1.0
        }
    }

    /// ", from their openings"
    fn sources(&self, object: InstanceId, members: &[InstanceId]) -> String {
        let source = |&member: &InstanceId| Some(measures::of(self.model, member, self.measure?).ok()??.source);
        let sources: BTreeSet<_> =
            members.iter().filter_map(source).map(|source| source.replace("its ", "each one's ")).collect();
        let is_shared = members.iter().any(|&member| self.share(object, member) < 1.0);
        let part = if is_shared { " as far as it is in this room" } else { "" };
        if sources.is_empty() { String::new() } else { format!(", from {}{part}", words::list(sources, "or", 3)) }
    }

    /// The one number that a member has. Of several different ones, none could be picked with reason.
    fn number(&self, member: InstanceId) -> Read<Option<f64>> {
        let data = self.values.data(member)?;
        let mut numbers = data.iter().map(|datum| Ok(self.model.in_si(datum)?.number()));
        let first = numbers.next().transpose()?.flatten();
        numbers.try_fold(first, |first, other: Read<_>| other.map(|other| first.filter(|_| other == first)))
    }

    /// From each member's number.
    fn result(&self, numbers: &[Option<f64>]) -> Option<Scalar<'static>> {
        let (start, combine): (f64, fn(f64, f64) -> f64) = match self.function {
            TotalFunction::Sum | TotalFunction::Average => (0.0, |a, b| a + b),
            TotalFunction::Min => (f64::INFINITY, f64::min),
            TotalFunction::Max => (f64::NEG_INFINITY, f64::max),
        };
        let combined = numbers.iter().try_fold(start, |so_far, &number| Some(combine(so_far, number?)))?;
        match self.function {
            TotalFunction::Sum => Some(combined),
            _ if numbers.is_empty() => None,
            TotalFunction::Average => Some(combined / numbers.len() as f64),
            _ => Some(combined),
        }
        .map(Scalar::computed)
    }

    /// What the members come to, and what was expected.
    pub fn why_not(&self, object: InstanceId, members: &[InstanceId]) -> Explanation {
        let subject = self.values.subject();
        let function = self.function.noun();
        let numbers: Vec<_> =
            members.iter().map(|&member| self.number_for(object, member).unwrap_or_default()).collect();
        let lacking: Vec<_> =
            members.iter().zip(&numbers).filter(|(_, number)| number.is_none()).map(|(&one, _)| one).collect();
        if !lacking.is_empty() {
            let owners = phrase::objects(self.model, &lacking);
            let message = format!("the {function} of {subject} is unknown, as it is not one number in {owners}");
            return Explanation::new("total-incomplete", message);
        }
        let data_type = members.first().and_then(|&member| self.values.data(member).ok()?.first()?.data_type);
        let result = self.result(&numbers).map(|result| phrase::scalar(self.model, &result, data_type));
        let mut found = format!("the {function} of {subject} is {}", result.as_deref().unwrap_or("undefined"));
        found += &self.sources(object, members);
        if let Some(per) = &self.per {
            let share = self.divided(object, self.result(&numbers)).ok().flatten().and_then(|share| share.number());
            // Rounded towards zero, so that it does not look like the least that is allowed.
            let share =
                share.map(|share| format!(", which gives {}", (share * 1e4 + 1e-9).trunc() / 1e4)).unwrap_or_default();
            found += &format!(", and its own {}{share}", per.state(object));
        }
        Explanation::new("total-value", phrase::expecting(found, Some(&self.value)))
    }
}
