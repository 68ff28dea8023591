//! Who refers to each instance. It depends on no schema.

use rayon::prelude::*;

use crate::step::{File, InstanceId, Value};

/// How many instances one thread takes at a time.
pub(super) const CHUNK: usize = 4096;

/// An instance, and the position of the value that has the reference.
pub(crate) type Use = (InstanceId, u32);

pub(crate) struct Referrers {
    /// For each instance, where its uses start; and where the last one's end.
    starts: Vec<usize>,
    uses: Vec<Use>,
}

impl Referrers {
    pub fn of(file: &File) -> Self {
        Self::among(file, &Vec::from_iter(file.all()))
    }

    /// Only the references that the sorted `sources` have.
    pub fn among(file: &File, sources: &[InstanceId]) -> Self {
        let count = file.all().len();
        let of_chunk = |sources: &[InstanceId]| {
            let mut edges = Vec::new();
            for &source in sources {
                for_each_value(file, source, |position, value| {
                    value.for_each_reference(|id| {
                        edges.extend(file.find(id).map(|target| (target, (source, position as u32))))
                    });
                });
            }
            edges
        };
        let chunks: Vec<Vec<(InstanceId, Use)>> = sources.par_chunks(CHUNK).map(of_chunk).collect();
        let mut starts = vec![0; count + 2];
        chunks.iter().flatten().for_each(|(target, _)| starts[target.index() + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut uses = vec![(InstanceId::at(0), 0); starts[count + 1]];
        for (target, usage) in chunks.into_iter().flatten() {
            uses[starts[target.index() + 1]] = usage;
            starts[target.index() + 1] += 1;
        }
        Self { starts, uses }
    }

    /// In the order of the referring instances, once for each reference.
    pub fn to(&self, instance: InstanceId) -> &[Use] {
        &self.uses[self.starts[instance.index()]..self.starts[instance.index() + 1]]
    }
}

/// The values of a complex instance are counted through all its parts.
#[inline]
pub(super) fn for_each_value<'a>(file: &'a File, instance: InstanceId, mut visit: impl FnMut(usize, Value<'a>)) {
    if file.keyword_name(file.keyword(instance)).is_empty() {
        let values = file.leaves(instance).into_iter().flatten().flat_map(|leaf| leaf.values);
        values.enumerate().for_each(|(position, value)| visit(position, value));
    } else {
        file.values(instance).enumerate().for_each(|(position, value)| visit(position, value));
    }
}
