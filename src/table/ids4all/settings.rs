//! The sheet `IDS4ALL`: keys in the first column, and their values in the second.

use std::collections::BTreeMap;

use super::columns::{AUDIENCES, Half, Heading};
use crate::ids::sketch::{INFO, Phrase, Sort};
use crate::ifc::IfcVersion;
use crate::sheet::Sheet;
use crate::table::cells::{self, CellReader, key};
use crate::table::{Unusable, notation};
use crate::text::words;

pub(super) const SHEET: &str = "IDS4ALL";

#[derive(Default)]
pub(super) struct Settings {
    /// The name of the one sheet that is read.
    pub sheet: Option<Phrase>,
    pub info: BTreeMap<&'static str, Phrase>,
    pub versions: Vec<IfcVersion>,
    /// The indexes into an `Audience` by which rows are kept apart.
    pub separators: Vec<usize>,
    /// Whether only classes and attributes count in an applicability.
    pub is_entity_based: bool,
}

impl Settings {
    pub fn read(sheets: &[Sheet]) -> Result<Self, Unusable> {
        let mut settings = Self::default();
        let Some(index) = sheets.iter().position(|sheet| key(&sheet.name) == key(SHEET)) else { return Ok(settings) };
        let reader = &mut CellReader::new(index);
        for (name, cell) in sheets[index].rows.values().filter_map(|row| row.get(&0).zip(row.get(&1))) {
            settings.set(&key(&name.text), reader.phrase(cell), reader);
        }
        reader.flaws.pop().map_or(Ok(settings), |flaw| Err(Unusable::new(flaw.text, flaw.origin)))
    }

    fn set(&mut self, name: &str, value: Phrase, reader: &mut CellReader) {
        match name {
            "sheetname" => self.sheet = Some(value),
            "ifcversion" => {
                self.versions = reader.sound(value.origin, cells::versions(&value.text)).unwrap_or_default()
            }
            "entitybasedapplicability" => self.is_entity_based = key(&value.text) == "yes",
            "fileseparators" => {
                for name in value.text.split([',', ';', '|']).filter(|name| !name.trim().is_empty()) {
                    let known = AUDIENCES.iter().position(|title| key(title) == key(name));
                    let cause = || format!("{} is none of {}", words::quoted(name), words::list(AUDIENCES, "and", 3));
                    self.separators.extend(reader.sound(value.origin, known.ok_or_else(cause)));
                }
                self.separators.sort_unstable();
                self.separators.dedup();
            }
            _ => {
                let value = Phrase::new(notation::unescape(&value.text), value.origin);
                self.info.extend(INFO.into_iter().find(|known| *known == name).zip(Some(value)));
            }
        }
    }

    pub fn ignores(&self, heading: Heading) -> bool {
        let Heading::Facet(Half::Applicability, sort, _) = heading else { return false };
        self.is_entity_based && !matches!(sort, Sort::Entity | Sort::Attribute)
    }
}
