//! The load case, and its actions as loads in the world's axes.

use std::collections::BTreeMap;

use glam::{DMat3, DVec3};
use rustc_hash::FxHashMap;

use super::geometry::vector;
use super::{Attempt, Interpreter};
use crate::ifc::{InstanceId, Way};
use crate::step::Value;
use crate::structural::Conversion;
use crate::structural::account::Ledger;
use crate::structural::system::{Load, Loading, TOLERANCE, Wrench};
use crate::text::words;

/// How often groups are entered for one case. More means a cycle.
const MOST_GROUPS: usize = 10_000;
/// How many cases are offered, and searched for one with loads.
const LISTED: usize = 100;

/// What each load group holds, with its factor.
type Groups = FxHashMap<InstanceId, Vec<(InstanceId, f64)>>;

/// The actions of a group and of those in it, with their factors, its self-weight if it states any, and whether
/// a case in it states none.
type Unfolded = (BTreeMap<InstanceId, f64>, Option<DVec3>, bool);

impl Interpreter<'_> {
    pub(super) fn loading(self, conversion: &Conversion, ledger: &mut Ledger<'_>) -> Result<Loading, String> {
        let (model, groups) = (self.model, self.groups()?);
        let all = model.instances_of("IfcStructuralAction");
        let case = self.case(conversion.case.as_deref(), &groups, ledger)?;
        let every = || (all.iter().map(|&action| (action, 1.0)).collect(), None, false);
        let (actions, weight, is_open) = case.map_or_else(|| Ok(every()), |case| self.unfold(case, &groups))?;
        let grouped = rustc_hash::FxHashSet::from_iter(groups.values().flatten().map(|(member, _)| member));
        for &stray in all.iter().filter(|action| case.is_some() && !grouped.contains(action)) {
            ledger.leave_out(stray, "it is in no load case");
        }
        match (case.filter(|_| conversion.self_weight), weight) {
            (Some(_), None) => ledger.assume(case, "it states no self-weight, so that is added once, downwards"),
            (Some(_), _) if is_open => ledger.assume(case, "some of its cases state no self-weight, and add none"),
            _ => {}
        }
        let weight = weight.map_or(DVec3::NEG_Z, |weight| self.shared_axes().unwrap_or(DMat3::IDENTITY) * weight);
        let weight = if conversion.self_weight { weight } else { DVec3::ZERO };
        let mut loading = Loading { case: case.map(|case| self.case_name(case)), weight, loads: Vec::new() };
        for (action, factor) in actions {
            match self.loads(action, factor) {
                Ok(loads) => loading.loads.extend(loads.into_iter().map(|load| (action, load))),
                Err(cause) => ledger.leave_out(action, cause),
            }
        }
        Ok(loading)
    }

    /// What an analysis model calls global.
    fn shared_axes(self) -> Option<DMat3> {
        let analysis = *self.model.instances_of("IfcStructuralAnalysisModel").first()?;
        Some(self.model.frame(self.model.reference(analysis, "SharedPlacement")?)?.matrix3)
    }

    fn groups(self) -> Attempt<Groups> {
        let (model, mut groups) = (self.model, Groups::default());
        for assignment in model.instances_of("IfcRelAssignsToGroup") {
            let group = model.reference(assignment, "RelatingGroup");
            if let Some(group) = group.filter(|&group| model.is_a(group, "IfcStructuralLoadGroup")) {
                let factor = self.optional(assignment, "Factor")?.unwrap_or(1.0);
                let members = self.listed(assignment, "RelatedObjects")?.into_iter().map(|member| (member, factor));
                groups.entry(group).or_default().extend(members);
            }
        }
        Ok(groups)
    }

    fn case_name(self, case: InstanceId) -> String {
        self.model.name(case).map_or_else(|| format!("#{}", self.model.id(case)), String::from)
    }

    /// Exporters give a case and its only group one name, so cases come first.
    fn case(self, wanted: Option<&str>, groups: &Groups, ledger: &mut Ledger<'_>) -> Attempt<Option<InstanceId>> {
        let mut cases = self.model.instances_of("IfcStructuralLoadGroup");
        let rank =
            |case| ["LOAD_CASE", "LOAD_COMBINATION"].iter().position(|kind| *kind == self.item(case, "PredefinedType"));
        cases.sort_by_key(|&case| (rank(case).unwrap_or(2), case));
        let has_namesake = |case| {
            cases
                .iter()
                .filter(|&&one| (rank(one), self.case_name(one)) == (rank(case), self.case_name(case)))
                .nth(1)
                .is_some()
        };
        let number = |case| format!("#{}", self.model.id(case));
        let label =
            |&case: &InstanceId| if has_namesake(case) { number(case) } else { words::quoted(&self.case_name(case)) };
        let names = std::collections::BTreeSet::from_iter(cases.iter().take(LISTED).map(label));
        if let Some(wanted) = wanted {
            let found = cases.iter().copied().find(|&case| self.case_name(case) == wanted || number(case) == wanted);
            if found.is_some_and(|case| number(case) != wanted && has_namesake(case)) {
                return Err(format!(
                    "several load cases are called {}; name one by its number, as in #12",
                    words::quoted(wanted)
                ));
            }
            let known = if names.is_empty() { "none".into() } else { words::list(&names, "and", 20) };
            return found.map(Some).ok_or(format!("it has no load case {}; it has {known}", words::quoted(wanted)));
        }
        if names.len() > 1 {
            ledger.remark(None, format!("--case chooses among {}", words::list(&names, "and", 20)));
        }
        let has_actions = |&case: &InstanceId| self.unfold(case, groups).is_ok_and(|(actions, ..)| !actions.is_empty());
        Ok(cases.iter().take(LISTED).copied().find(has_actions).or(cases.first().copied()))
    }

    fn unfold(self, case: InstanceId, groups: &Groups) -> Attempt<Unfolded> {
        let (mut pending, (mut actions, mut weight, mut is_open), mut entered) =
            (vec![(case, 1.0)], Unfolded::default(), 0);
        while let Some((one, factor)) = pending.pop() {
            if !self.model.is_a(one, "IfcStructuralLoadGroup") {
                *actions.entry(one).or_default() += factor;
                continue;
            }
            entered += 1;
            if entered > MOST_GROUPS {
                return Err(format!("the load groups of {} hold each other", self.called(case)));
            }
            let factor = factor * self.optional(one, "Coefficient")?.unwrap_or(1.0);
            match vector(self.model.value(one, "SelfWeightCoefficients")) {
                Some(own) => *weight.get_or_insert_default() += own * factor,
                None => is_open |= self.item(one, "PredefinedType") == "LOAD_CASE",
            }
            pending.extend(groups.get(&one).into_iter().flatten().map(|&(member, own)| (member, factor * own)));
        }
        Ok((actions, weight, is_open))
    }

    fn loads(self, action: InstanceId, factor: f64) -> Attempt<Vec<Load>> {
        let (model, load) = (self.model, self.required(action, "AppliedLoad")?);
        if model.class_name(action).ends_with("Varying") {
            return Err("a varying load of IFC2X3 is not converted".into());
        }
        let carrier = self.related(action, "IfcRelConnectsStructuralActivity", Way::Up).first().copied();
        // Without a shape of its own, it acts on all of what it is connected to.
        let place =
            model.reference(action, "Representation").map(|_| action).or(carrier).ok_or("it acts on nothing")?;
        let is_any = |classes: [&str; 2]| classes.iter().any(|class| model.is_a(action, class));
        let global = || self.shared_axes().map_or_else(|| Attempt::Ok(self.placement(place)?.matrix3), Ok);
        let axes =
            if self.item(action, "GlobalOrLocal") == "LOCAL_COORDS" { self.axes_of(carrier)? } else { global()? };
        let wrench =
            |load, kind, share: DVec3| Attempt::Ok(self.wrench(load, kind)?.map(|part| axes * (part * share) * factor));
        let is_projected = self.item(action, "ProjectedOrTrue") == "PROJECTED_LENGTH";
        if is_any(["IfcStructuralCurveAction", "IfcStructuralLinearAction"]) {
            let [start, end] = self.line(place)?;
            let (along, length) = (end - start).normalize_and_length();
            let own = axes.transpose() * along;
            let share =
                if is_projected { (DVec3::ONE - own * own).max(DVec3::ZERO).map(f64::sqrt) } else { DVec3::ONE };
            let station = |(at, load): (f64, InstanceId)| Ok((start + along * at, wrench(load, "Linear", share)?));
            let stations: Vec<_> =
                self.stations(action, load, length)?.into_iter().map(station).collect::<Attempt<_>>()?;
            return Ok(stations.windows(2).map(|pair| Load::Line([pair[0], pair[1]])).collect());
        }
        if is_any(["IfcStructuralSurfaceAction", "IfcStructuralPlanarAction"]) {
            let face = self.face(place)?;
            let share = if is_projected { (axes.transpose() * face.normal()).abs() } else { DVec3::ONE };
            return Ok(vec![Load::Area(face, wrench(load, "Planar", share)?[0])]);
        }
        let (item, frame) = self.only_item(place)?;
        match self.ends(item, frame)?[..] {
            [point] => Ok(vec![Load::Point(point, wrench(load, "", DVec3::ONE)?)]),
            _ => Err("it has no point to act at".into()),
        }
    }

    /// The loads along a line, each with its distance from the start.
    fn stations(self, action: InstanceId, load: InstanceId, length: f64) -> Attempt<Vec<(f64, InstanceId)>> {
        if !self.model.is_a(load, "IfcStructuralLoadConfiguration") {
            return Ok(vec![(0.0, load), (length, load)]);
        }
        let (kind, values) = (self.item(action, "PredefinedType"), self.listed(load, "Values")?);
        if !["LINEAR", "POLYGONAL"].contains(&&*kind) {
            return Err(format!("a load that is distributed as {kind} is not converted"));
        }
        let places: Option<Vec<_>> = match self.model.value(load, "Locations") {
            Value::List(rows) => rows.map(|row| Some(vector(row)?.x * self.metre)).collect(),
            _ => Some(vec![0.0, length]),
        };
        let is_on_it = |at: &f64| (-TOLERANCE..length + 10.0 * TOLERANCE).contains(at);
        let places = places
            .filter(|all| all.len() == values.len() && all.len() > 1 && all.is_sorted() && all.iter().all(is_on_it));
        Ok(places
            .ok_or("its locations do not fit its line")?
            .into_iter()
            .map(|at| at.clamp(0.0, length))
            .zip(values)
            .collect())
    }

    /// `kind` starts the names of its attributes.
    fn wrench(self, load: InstanceId, kind: &str) -> Attempt<Wrench> {
        if self.position(load, &format!("{kind}ForceX")).is_none() {
            return Err(format!("{} is not converted here", words::indefinite(self.model.class_name(load))));
        }
        if self.optional(load, "WarpingMoment")?.is_some_and(|moment| moment != 0.0) {
            return Err("a warping moment is not converted".into());
        }
        let part = |what: &str| {
            let [x, y, z] = ["X", "Y", "Z"].map(|axis| self.optional(load, &format!("{kind}{what}{axis}")));
            Attempt::Ok(DVec3::from([x?, y?, z?].map(Option::unwrap_or_default)))
        };
        Ok([part("Force")?, part("Moment")?])
    }

    /// The local axes of what a load is connected to.
    fn axes_of(self, carrier: Option<InstanceId>) -> Attempt<DMat3> {
        let carrier = carrier.ok_or("it is in local axes, but is connected to nothing")?;
        let (item, frame) = self.only_item(carrier)?;
        if self.model.is_a(item, "IfcEdge") {
            return Ok(self.local_axes(carrier, self.line(carrier)?));
        }
        let own = match self.model.is_a(item, "IfcVertex") {
            true => self.axes_at(carrier, "ConditionCoordinateSystem")?,
            false => self.axes_at(self.required(item, "FaceSurface")?, "Position")?,
        };
        Ok(frame.matrix3 * own.matrix3)
    }
}
