//! What a conversion left out, assumed and lost.

use serde::Serialize;

use super::section::Quality;
use super::system::{Build, System};
use super::{Basis, Discretised};
use crate::ifc::{InstanceId, Model};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Account {
    pub from: Basis,
    pub case: Option<String>,
    pub nodes: usize,
    pub finite_elements: usize,
    pub supported_nodes: usize,
    /// The sum of all forces in newtons, with the self-weight.
    pub resultant: [f64; 3],
    /// As a multiple of gravity along X, Y and Z.
    pub self_weight: [f64; 3],
    /// The mean over the members, those left out too, and their materials.
    pub quality: Quality,
    pub members: Vec<Converted>,
    pub left_out: Vec<Remark>,
    pub assumed: Vec<Remark>,
    pub remarks: Vec<Remark>,
    /// The members of each part that hangs on no support, or on too few to keep it still.
    pub unsupported: Vec<Vec<Subject>>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Subject {
    pub id: u64,
    pub global_id: Option<String>,
    pub class: String,
    pub name: Option<String>,
    pub storey: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Converted {
    #[serde(flatten)]
    pub subject: Subject,
    /// `beam`, `rod` or `shell`.
    pub kind: &'static str,
    pub material: String,
    pub quality: Quality,
}

#[derive(Debug, Serialize)]
pub(crate) struct Remark {
    #[serde(flatten)]
    pub subject: Option<Subject>,
    pub message: String,
}

impl Account {
    pub fn is_complete(&self) -> bool {
        self.left_out.is_empty() && self.assumed.is_empty()
    }
}

/// An account while it is being kept.
pub(super) struct Ledger<'a> {
    model: &'a Model,
    left_out: Vec<Remark>,
    assumed: Vec<Remark>,
    remarks: Vec<Remark>,
    lost_members: Vec<InstanceId>,
}

impl<'a> Ledger<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, left_out: Vec::new(), assumed: Vec::new(), remarks: Vec::new(), lost_members: Vec::new() }
    }

    fn subject(&self, instance: InstanceId) -> Subject {
        let (model, text) = (self.model, |instance, name| self.model.text(instance, name).map(String::from));
        Subject {
            id: model.id(instance),
            global_id: text(instance, "GlobalId"),
            class: model.class_name(instance).into(),
            name: text(instance, "Name"),
            storey: model.storey_of(instance).and_then(|storey| text(storey, "Name")),
        }
    }

    fn about(&self, instance: Option<InstanceId>, message: impl Into<String>) -> Remark {
        Remark { subject: instance.map(|instance| self.subject(instance)), message: message.into() }
    }

    /// Of a support or a load.
    pub fn leave_out(&mut self, instance: InstanceId, cause: impl Into<String>) {
        self.left_out.push(self.about(Some(instance), cause));
    }

    pub fn lose_member(&mut self, instance: InstanceId, cause: impl Into<String>) {
        self.lost_members.push(instance);
        self.leave_out(instance, cause);
    }

    pub fn assume(&mut self, instance: Option<InstanceId>, what: impl Into<String>) {
        self.assumed.push(self.about(instance, what));
    }

    pub fn remark(&mut self, instance: Option<InstanceId>, what: impl Into<String>) {
        self.remarks.push(self.about(instance, what));
    }

    pub fn first_loss(&self) -> Option<&Remark> {
        self.left_out.first()
    }

    pub fn close(self, system: &System, mesh: &Discretised) -> Account {
        let converted = |&index: &usize| {
            let bearer = &system.bearers[index];
            let (kind, profile) = match bearer.build {
                Build::Beam(.., section) => ("beam", section.quality(false)),
                Build::Rod(_, section) => ("rod", section.quality(true)),
                Build::Shell(..) => ("shell", Quality::WHOLE),
            };
            let material = system.materials[bearer.material].0.clone();
            Converted { subject: self.subject(bearer.source), kind, material, quality: Quality::of_element(profile) }
        };
        let members = Vec::from_iter(mesh.groups.iter().map(|group| converted(&group.bearer)));
        let ratings =
            members.iter().map(|member| member.quality).chain(system.materials.iter().map(|_| Quality::WHOLE));
        let ratings = Vec::from_iter(ratings.chain(self.lost_members.iter().map(|_| Quality::default())));
        let subjects = |part: Vec<usize>| part.into_iter().map(|at| members[at].subject.clone()).collect();
        Account {
            from: system.basis,
            case: system.loading.case.clone(),
            nodes: mesh.nodes.len(),
            finite_elements: mesh.groups.iter().map(|group| group.cells.len()).sum(),
            supported_nodes: mesh.fixed.len(),
            resultant: mesh.forces.values().map(|[force, _]| force).sum::<glam::DVec3>().into(),
            self_weight: system.loading.weight.into(),
            quality: Quality::mean(&ratings),
            unsupported: mesh.unsupported_parts().into_iter().map(subjects).collect(),
            members,
            left_out: self.left_out,
            assumed: self.assumed,
            remarks: self.remarks,
        }
    }
}
