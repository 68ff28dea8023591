//! The measure facet: a size from the object's shape.

use crate::building::measures::{self, Size};
use crate::check::condition::{Measured, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::matcher::Matcher;
use crate::check::phrase;
use crate::ids::Constraint;
use crate::ifc::{Data, Datum, InstanceId, Keyword, Measure, Model, Read, Scalar};

pub(in crate::check) struct MeasureTest<'a> {
    model: &'a Model,
    measure: Measure,
    value: Option<Matcher<'a>>,
}

impl<'a> MeasureTest<'a> {
    pub fn new(model: &'a Model, measure: Measure, value: Option<&'a Constraint>) -> Self {
        Self { model, measure, value: value.map(Matcher::new) }
    }

    pub fn size(&self, object: InstanceId) -> Read<Option<Size>> {
        measures::of(self.model, object, self.measure)
    }

    /// "FloorArea is 12.5 m², from its shape"
    pub fn state(&self, object: InstanceId) -> String {
        let (name, unit) = (self.measure.name(), self.measure.unit().1);
        match self.size(object) {
            Ok(Some(Size { value, source })) => format!("{name} is {value} {unit}, from {source}"),
            _ => format!("{} has no {name}", self.model.class_name(object)),
        }
    }
}

impl Test for MeasureTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let fits = |size: Size| self.value.as_ref().is_none_or(|wanted| wanted.matches(&Scalar::Real(size.value)));
        Ok(self.size(object)?.map_or(Observation::ABSENT, |size| Observation::of(fits(size))))
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        let code = if matches!(self.size(object), Ok(Some(_))) { "measure-value" } else { "measure-missing" };
        Explanation::new(code, phrase::expecting(self.state(object), self.value.as_ref()))
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        Explanation::new("measure-prohibited", self.state(object))
    }

    /// Most products that are no element or space have no shape, and were not meant.
    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        super::is_element_or_space(model, keyword)
            && model.keyword_class(keyword).is_some_and(|class| self.measure.is_of(model.schema(), class))
    }
}

impl Measured for MeasureTest<'_> {
    fn data(&self, object: InstanceId) -> Read<Data<'_>> {
        let data_type = self.model.schema().data_type(self.measure.unit().0);
        Ok(self.size(object)?.map(|size| Datum::computed(object, size.value, data_type)).into_iter().collect())
    }

    fn subject(&self) -> String {
        self.measure.name().to_owned()
    }

    fn wanted(&self) -> Option<&str> {
        self.value.as_ref().map(Matcher::wording)
    }
}
