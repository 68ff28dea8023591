//! Collects the faults that are met while a model is read and checked.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::{Fault, ModelFault};
use crate::ifc::{Model, Unreadable};

/// How many faults of one kind a check lists.
const LISTED: usize = 5;

/// Keeps the lowest faults of each code, so that the order in which threads meet them does not show.
pub(in crate::ifc) struct Faults {
    by_code: Mutex<BTreeMap<&'static str, BTreeSet<Fault>>>,
    listed: AtomicUsize,
}

impl Default for Faults {
    fn default() -> Self {
        Self { by_code: Mutex::default(), listed: LISTED.into() }
    }
}

impl Faults {
    #[cold]
    pub fn note(&self, fault: Fault) {
        let mut by_code = self.by_code.lock();
        let kept = by_code.entry(fault.code()).or_default();
        kept.insert(fault);
        if kept.len() > self.listed.load(Relaxed) + 1 {
            kept.pop_last();
        }
    }
}

impl Model {
    /// The faults met so far: the first few of each kind.
    pub fn faults(&self) -> Vec<ModelFault> {
        let mut kinds: Vec<_> = self.faults.by_code.lock().values().cloned().collect();
        kinds.sort();
        let (mut faults, listed) = (Vec::new(), self.faults.listed.load(Relaxed));
        for mut kind in kinds {
            kind.retain(|&fault| self.slip_behind(fault).is_none());
            faults.extend(kind.iter().take(listed).map(|&fault| self.word(fault)));
            if let Some(last) = faults.last_mut().filter(|_| kind.len() > listed) {
                last.message.push_str(" (more faults of this kind are not listed)");
            }
        }
        faults
    }

    /// The fault in ifcXML that another only follows from, and that says more.
    pub(super) fn slip_behind(&self, fault: Fault) -> Option<Fault> {
        let index = match fault {
            Fault::Malformed(spot, _) => self.file.slip_at(spot.owner, spot.position()?),
            Fault::MalformedGlobalId(instance) => self.file.slip_at(instance, 0),
            _ => None,
        };
        index.map(|index| Fault::Slip(self.file.slips()[index].kind, index))
    }

    /// From now on, this many faults of each kind are kept.
    pub(in crate::ifc) fn list_faults_up_to(&self, listed: usize) {
        self.faults.listed.store(listed, Relaxed);
        self.note_faults_of_the_file();
    }

    /// Notes a fault that keeps something from being read.
    #[cold]
    pub(in crate::ifc) fn unreadable(&self, fault: Fault) -> Unreadable {
        self.faults.note(fault);
        Unreadable(fault)
    }

    pub(in crate::ifc) fn note_faults_of_the_file(&self) {
        let unknown = self.keywords().filter(|&keyword| self.keyword_class(keyword).is_none());
        ((!self.has_exact_schema).then_some(Fault::NearestSchema).into_iter())
            .chain(self.file.oddities().map(|(oddity, line)| Fault::Form(oddity, line)))
            .chain(self.file.slips().iter().enumerate().map(|(index, slip)| Fault::Slip(slip.kind, index)))
            .chain(unknown.map(|keyword| self.class_fault(self.instances(keyword)[0])))
            .chain(self.file.duplicates().iter().copied().map(Fault::DuplicateId))
            .chain(self.instances_of("IfcProject").into_iter().skip(1).map(Fault::FurtherProject))
            .for_each(|fault| self.faults.note(fault));
    }
}
