//! The route facet: the walk to the nearest object that meets the nested facets.

use crate::building::routes::{Routes, Walk};
use crate::check::condition::{Condition, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::matcher::Matcher;
use crate::check::select::{candidates, is_selected};
use crate::check::{phrase, shapes};
use crate::control::Control;
use crate::ids::RouteFacet;
use crate::ifc::{InstanceId, Keyword, Model, Read, Scalar, Unreadable};
use crate::text::words;

/// How many of the rooms passed a message names.
const ROOMS_NAMED: usize = 12;

pub(in crate::check) struct RouteTest<'a> {
    model: &'a Model,
    routes: Routes<'a>,
    has_targets: bool,
    is_required: bool,
    value: Option<Matcher<'a>>,
    /// Why there may be a shorter route.
    doubt: Option<Unreadable>,
}

impl<'a> RouteTest<'a> {
    /// Where a route `is_required`, an object that has none fails whatever the value.
    pub fn new(model: &'a Model, route: &'a RouteFacet, is_required: bool) -> Self {
        let (conditions, mut doubt) = (Condition::all(model, &route.nested), None);
        let mut targets = candidates(model, &conditions);
        targets.retain(|&target| {
            super::is_element_or_space(model, model.keyword(target)) || model.class(target).is_none()
        });
        Control::unwatched(|control| shapes::prepare_filters(model, &conditions, &targets, control));
        targets.retain(|&target| {
            is_selected(&conditions, target).inspect_err(|&cause| doubt = doubt.or(Some(cause))) == Ok(true)
        });
        let routes = Control::unwatched(|control| Routes::to(model, &targets, &[], control));
        Self {
            model,
            doubt: doubt.or(routes.doubt),
            routes,
            has_targets: !targets.is_empty(),
            is_required,
            value: route.value.as_ref().map(Matcher::new),
        }
    }

    pub fn walk(&self, object: InstanceId) -> Read<Option<Walk>> {
        self.routes.from(object)
    }

    /// `the route from its worst point to IfcDoor "Exit" is 32.8 m, through 1.01, 1.05 and 0.05`
    fn state(
        &self,
        code: &'static str,
        object: InstanceId,
        Walk { length, rooms, target, line }: &Walk,
    ) -> Explanation {
        let name = |&room: &InstanceId| {
            self.model.name(room).map_or_else(|| format!("#{}", self.model.id(room)), String::from)
        };
        let (end, passed) =
            (phrase::objects(self.model, &[*target]), words::list(rooms.iter().map(name), "and", ROOMS_NAMED));
        let start = if self.model.is_a(object, "IfcSpace") { " from its worst point" } else { "" };
        let others: Vec<_> = rooms.iter().copied().filter(|&room| room != object).collect();
        let message = format!("the route{start} to {end} is {length} m, through {passed}");
        Explanation { route: line.clone(), ..Explanation::new(code, message) }.about(&[*target]).about(&others)
    }
}

impl Test for RouteTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let fits = |walk: Walk| self.value.as_ref().is_none_or(|wanted| wanted.matches(&Scalar::Real(walk.length)));
        // No route is an endless one, so what has none does not slip through "more than 30 m".
        let is_endless = || self.value.as_ref().is_some_and(|wanted| wanted.matches(&Scalar::Real(1e15)));
        let holds = self.walk(object)?.map_or_else(|| !self.is_required && is_endless(), fits);
        // What cannot be read could only shorten the route.
        let is_sure = holds && self.value.as_ref().is_none_or(Matcher::is_only_a_maximum);
        self.doubt.filter(|_| !is_sure).map_or(Ok(Observation::of(holds)), Err)
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        match self.walk(object) {
            Ok(Some(walk)) => self
                .state("route-length", object, &walk)
                .followed_by(&phrase::expecting(String::new(), self.value.as_ref())),
            _ if self.has_targets => Explanation::new(
                "route-missing",
                "has no route: no doors, openings or stairs lead from all of it to an object that meets the route's facets",
            ),
            _ => Explanation::new("route-missing", "has no route: no object of the model meets the route's facets"),
        }
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        let walk = self.walk(object).ok().flatten();
        walk.map_or_else(|| self.why_not(object, 0), |walk| self.state("route-prohibited", object, &walk))
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        super::is_element_or_space(model, keyword)
    }
}
