//! Cells as the origins of a sketch's parts, and the reading of a cell that both layouts share.

use std::collections::BTreeSet;

use super::notation::AND;
use crate::ids::sketch::{Holder, Origin, Phrase};
use crate::ifc::IfcVersion;
use crate::sheet::{Address, Cell};
use crate::text::words;
use crate::xml;

const DATE: &str =
    "this cell holds a date, which a spreadsheet also makes of 1-2 or 1.2; format it as text and type it again";

/// A cell of a workbook.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CellId {
    pub sheet: usize,
    pub address: Address,
}

impl From<CellId> for Origin {
    fn from(CellId { sheet, address }: CellId) -> Self {
        Self((sheet as u64) << 52 | u64::from(address.row) << 20 | u64::from(address.column.min(0xF_FFFF)))
    }
}

impl From<Origin> for CellId {
    fn from(Origin(packed): Origin) -> Self {
        Self {
            sheet: (packed >> 52) as usize,
            address: Address { row: (packed >> 20) as u32, column: packed as u32 & 0xF_FFFF },
        }
    }
}

/// Reads the cells of a sheet, and gathers what is wrong with them.
pub(super) struct CellReader {
    sheet: usize,
    pub flaws: Vec<Phrase>,
    /// Those of the cells read that hold a date.
    dates: BTreeSet<CellId>,
}

impl CellReader {
    pub fn new(sheet: usize) -> Self {
        Self { sheet, flaws: Vec::new(), dates: BTreeSet::new() }
    }

    pub fn origin(&self, cell: &Cell) -> Origin {
        CellId { sheet: self.sheet, address: cell.address }.into()
    }

    pub fn phrase(&mut self, cell: &Cell) -> Phrase {
        let origin = self.origin(cell);
        if let Some(flaw) = cell.flaw {
            self.flaw(origin, flaw);
        } else if let Some(control) = cell.text.chars().find(|&c| !xml::is_allowed(c)) {
            self.flaw(origin, format!("IDS cannot hold the control character U+{:04X}", u32::from(control)));
        }
        self.dates.extend(cell.is_date.then(|| CellId::from(origin)));
        Phrase::new(&*cell.text, origin)
    }

    /// A date is a flaw where none is asked for.
    pub fn verify_type(&mut self, origin: Origin, holder: Holder) {
        if !holder.is_temporal() && self.dates.contains(&origin.into()) {
            self.flaw(origin, DATE);
        }
    }

    /// As `names` gives them, with a flaw if they cannot be read.
    pub fn names(&mut self, cell: &Cell) -> Vec<String> {
        let origin = self.phrase(cell).origin;
        self.verify_type(origin, Holder::TEXT);
        names(cell)
    }

    pub fn flaw(&mut self, origin: Origin, cause: impl Into<String>) {
        self.flaws.push(Phrase::new(cause, origin));
    }

    /// A fault becomes a flaw.
    pub fn sound<T>(&mut self, origin: Origin, result: Result<T, String>) -> Option<T> {
        result.map_err(|cause| self.flaw(origin, cause)).ok()
    }
}

/// The phases, roles or purposes that a cell lists. One that cannot be read names none, so that no choice hides it.
pub(super) fn names(cell: &Cell) -> Vec<String> {
    let names = cell.text.split(AND).flat_map(|part| part.split(['|', ',', ';', '\n'])).map(str::trim);
    names.filter(|name| !name.is_empty() && cell.flaw.is_none() && !cell.is_date).map(String::from).collect()
}

/// Only its letters and digits, in lower case: headers are written in many ways.
pub(super) fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn versions(text: &str) -> Result<Vec<IfcVersion>, String> {
    // "IFC 4, IFC 2x3"
    let joined = text.to_ascii_uppercase().replace("IFC ", "IFC").replace(" ADD", "_ADD");
    let names = joined.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| !name.is_empty());
    let version =
        |name: &str| name.parse().map_err(|expected| format!("{} is no IFC version; {expected}", words::quoted(name)));
    let mut versions: Vec<IfcVersion> = names.map(version).collect::<Result<_, _>>()?;
    versions.sort();
    versions.dedup();
    if versions.is_empty() { Err(format!("expected {}", IfcVersion::listed("or"))) } else { Ok(versions) }
}

pub(super) fn cardinality(text: &str) -> Result<crate::ids::Cardinality, String> {
    crate::ids::Cardinality::named(text)
        .ok_or_else(|| format!("{} is no cardinality; expected required, optional or prohibited", words::quoted(text)))
}
