//! Reports on a table, whose places are cells.

use super::{CheckReport, Finding};
use crate::sheet::Address;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CellPlace {
    pub sheet: usize,
    pub address: Address,
    /// `Walls!E17`.
    pub reference: String,
}

impl CellPlace {
    fn row(&self) -> usize {
        self.address.row as usize + 1
    }
}

impl Finding {
    /// One cell may stand for many places in the IDS, and has each finding once.
    pub(crate) fn in_cells(findings: Vec<Self>, place_of: impl Fn(usize) -> CellPlace) -> Vec<Self> {
        let placed = |finding: Self| (place_of(finding.source.as_ref().map_or(0, |source| source.span.start)), finding);
        let mut placed: Vec<_> = findings.into_iter().map(placed).collect();
        placed.sort_by(|(a, first), (b, second)| (a, &first.message).cmp(&(b, &second.message)));
        placed.dedup_by(|(a, first), (b, second)| a == b && first.message == second.message);
        let moved = |(place, finding): (CellPlace, Self)| {
            let (line, column) = (place.row(), place.address.column as usize + 1);
            let (message, cell) = (format!("{}: {}", place.reference, finding.message), Some(place.reference));
            Self { line, column, end_line: line, end_column: column + 1, message, cell, source: None, ..finding }
        };
        placed.into_iter().map(moved).collect()
    }
}

impl CheckReport {
    /// Each line of the rules becomes a row, and each reason names the cell of its requirement.
    pub(crate) fn move_to_cells(
        &mut self,
        at_offset: impl Fn(usize) -> CellPlace,
        at_line: impl Fn(usize) -> CellPlace,
    ) {
        let all = std::mem::take(&mut self.diagnostics);
        let (own, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|finding| finding.path == self.ids);
        self.diagnostics = [Finding::in_cells(own, at_offset), others].concat();
        for specification in self.models.iter_mut().flat_map(|model| &mut model.specifications) {
            specification.line = at_line(specification.line).row();
            specification.requirements.iter_mut().for_each(|one| one.line = at_line(one.line).row());
            for reason in specification.failures.iter_mut().flat_map(|failure| &mut failure.reasons) {
                let place = at_line(reason.line);
                reason.line = place.row();
                reason.message += &format!(" ({})", place.reference);
            }
        }
    }
}
