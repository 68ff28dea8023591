//! The layout Excel2IDS: a column for each specification, a row for each requirement, and an X where they meet.

use std::collections::BTreeMap;

use super::cells::{self, CellId, CellReader, key};
use super::growth::Growth;
use super::selection::{Audience, Selection, joined};
use super::{Imported, Unusable};
use crate::ids::Cardinality;
use crate::ids::scope::Listed;
use crate::ids::sketch::shorthand::{self, pattern};
use crate::ids::sketch::{
    Caption, Demand, FacetSketch, Field, Holder, Phrase, Sketch, Sort, SpecificationSketch, verify_units,
};
use crate::ifc::{IfcVersion, Schemas};
use crate::sheet::{Address, Cell, Sheet};

const PLACEHOLDER: &str = "REPLACEME";

// Rows and columns count from 0 here.
const INFO_COLUMN: u32 = 9;
const INFO_ROWS: [(u32, &str); 6] =
    [(1, "title"), (2, "author"), (3, "date"), (4, "version"), (5, "copyright"), (7, "description")];
const VERSION_ROW: u32 = 6;

const CAPTION_ROWS: [Caption; 4] = [Caption::Name, Caption::Description, Caption::Instructions, Caption::Identifier];
const CARDINALITY_ROW: u32 = 4;
const APPLICABILITY_ROWS: [(u32, Sort, Field); 11] = [
    (5, Sort::Entity, Field::Name),
    (6, Sort::Entity, Field::PredefinedType),
    (7, Sort::Property, Field::Set),
    (8, Sort::Property, Field::Name),
    (9, Sort::Property, Field::Value),
    (10, Sort::Property, Field::DataType),
    (11, Sort::Classification, Field::System),
    (12, Sort::Classification, Field::Value),
    (13, Sort::Attribute, Field::Name),
    (14, Sort::Attribute, Field::Value),
    (15, Sort::Material, Field::Value),
];
const PURPOSE_ROW: u32 = 16;
/// It has the specifications' switches, and the titles of the requirements' columns.
const SWITCH_ROW: u32 = 17;

const INSTRUCTIONS_COLUMN: u32 = 0;
const CARDINALITY_COLUMN: u32 = 1;
const REQUIREMENT_COLUMNS: [(u32, Sort, Field); 13] = [
    (2, Sort::Entity, Field::Name),
    (3, Sort::Entity, Field::PredefinedType),
    (4, Sort::Property, Field::Set),
    (5, Sort::Property, Field::Name),
    (6, Sort::Property, Field::Value),
    (7, Sort::Property, Field::DataType),
    (8, Sort::Property, Field::Uri),
    (9, Sort::Classification, Field::System),
    (10, Sort::Classification, Field::Value),
    (11, Sort::Classification, Field::Uri),
    (12, Sort::Attribute, Field::Name),
    (13, Sort::Attribute, Field::Value),
    (14, Sort::Material, Field::Value),
];
const PHASE_COLUMN: u32 = 15;
/// It has the requirements' switches, and the titles of the specifications' rows.
const SWITCH_COLUMN: u32 = 16;

pub(super) struct Matrix<'a> {
    pub index: usize,
    sheet: &'a Sheet,
    /// How many rows were put above it.
    top: u32,
}

impl<'a> Matrix<'a> {
    pub fn find(sheets: &'a [Sheet]) -> Option<Self> {
        let candidates = sheets.iter().enumerate();
        let mut candidates = candidates
            .flat_map(|(index, sheet)| sheet.rows.keys().take(20).map(move |&top| Self { index, sheet, top }));
        candidates.find(|matrix| {
            let says = |row, column, text: &str| {
                matrix.cell(row, column).is_some_and(|cell| key(&cell.text).starts_with(text))
            };
            says(0, SWITCH_COLUMN, "specificationname") && says(SWITCH_ROW, SWITCH_COLUMN, "toggle")
        })
    }

    fn cell(&self, row: u32, column: u32) -> Option<&'a Cell> {
        self.sheet.cell(self.top.checked_add(row)?, column)
    }

    pub fn import(&self, selection: &Selection, schemas: &Schemas) -> Result<Imported, Unusable> {
        let reader = &mut CellReader::new(self.index);
        let mut info: BTreeMap<_, _> = INFO_ROWS
            .into_iter()
            .filter_map(|(row, name)| Some((name, reader.phrase(self.cell(row, INFO_COLUMN)?))))
            .collect();
        let versions =
            self.cell(VERSION_ROW, INFO_COLUMN).map(|cell| (reader.origin(cell), cells::versions(&cell.text)));
        let versions = versions.and_then(|(origin, read)| reader.sound(origin, read)).unwrap_or(IfcVersion::ALL.into());
        if let Some(flaw) = reader.flaws.pop() {
            return Err(Unusable::new(flaw.text, flaw.origin));
        }
        let columns = self.columns();
        let names = |row, column| self.cell(row, column).map(cells::names);
        let purposes = |column| [Vec::new(), Vec::new(), names(PURPOSE_ROW, column).unwrap_or_default()];
        let phases = |row| [names(row, PHASE_COLUMN).unwrap_or_default(), Vec::new(), Vec::new()];
        let rows = columns.values().flatten().copied();
        let audiences: Vec<Audience> = columns.keys().copied().map(purposes).chain(rows.map(phases)).collect();
        selection.verify(audiences.iter())?;
        let (mut growth, mut specifications, mut warnings) = (Growth::default(), Vec::new(), Vec::new());
        for (&column, rows) in columns.iter().filter(|(column, _)| selection.narrow(purposes(**column)).is_some()) {
            if !self.is_on(SWITCH_ROW, column, reader) {
                continue;
            }
            self.verify_names(PURPOSE_ROW, column, reader);
            let mut specification = self.specification(column, Listed { schemas, versions: &versions }, reader);
            growth.admit(specifications.len() + 1, &specification.applicability, specification.origin)?;
            for &row in rows.iter().filter(|row| selection.narrow(phases(**row)).is_some()) {
                let facets =
                    self.requirements(row, column, Listed { schemas, versions: &versions }, reader, &mut warnings);
                growth.admit(0, &facets, specification.origin)?;
                specification.requirements.extend(facets);
            }
            specifications.push(SpecificationSketch { flaws: std::mem::take(&mut reader.flaws), ..specification });
        }
        let chosen: Vec<_> = audiences.into_iter().filter_map(|audience| selection.narrow(audience)).collect();
        let lists =
            [("milestone", 0), ("purpose", 2)].map(|(name, at)| (name, joined(chosen.iter().flat_map(|one| &one[at]))));
        info.extend(
            lists.iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| (*name, text.as_str().into())),
        );
        Ok(Imported { sketch: Sketch { links: Vec::new(), info, specifications }, warnings })
    }

    /// The columns of specifications, each with the rows that are marked in it.
    fn columns(&self) -> BTreeMap<u32, Vec<u32>> {
        let mut columns = BTreeMap::<u32, Vec<u32>>::new();
        for (row, cells) in self.sheet.rows.range(self.top..).map(|(row, cells)| (row - self.top, cells)) {
            // A spare column has only its switch and cardinality.
            for (&column, _) in
                cells.range(SWITCH_COLUMN + 1..).filter(|_| ![CARDINALITY_ROW, SWITCH_ROW].contains(&row))
            {
                columns.entry(column).or_default().extend((row > SWITCH_ROW).then_some(row));
            }
        }
        columns
    }

    fn verify_names(&self, row: u32, column: u32, reader: &mut CellReader) {
        if let Some(cell) = self.cell(row, column) {
            reader.names(cell);
        }
    }

    /// An empty switch is on, so that no rule is left out by an oversight.
    fn is_on(&self, row: u32, column: u32, reader: &mut CellReader) -> bool {
        let Some(switch) = self.cell(row, column).map(|cell| reader.phrase(cell)) else { return true };
        match shorthand::value(&switch.text, Holder { base: Some("boolean"), unit: None }).as_deref() {
            Ok("false" | "0") => return false,
            Ok("true" | "1") => {}
            _ => reader.flaw(switch.origin, "expected TRUE or FALSE"),
        }
        true
    }

    fn specification(&self, column: u32, listed: Listed<'_>, reader: &mut CellReader) -> SpecificationSketch {
        let origin = CellId { sheet: self.index, address: Address { row: self.top, column } }.into();
        let captions = (0..)
            .zip(CAPTION_ROWS)
            .filter_map(|(row, caption)| Some((caption, reader.phrase(self.cell(row, column)?))));
        let captions = captions.collect();
        let parts =
            APPLICABILITY_ROWS.map(|(row, sort, field)| Some(((sort, field), reader.phrase(self.cell(row, column)?))));
        SpecificationSketch {
            origin,
            captions,
            versions: listed.versions.into(),
            cardinality: self.cardinality(CARDINALITY_ROW, column, reader).unwrap_or(Cardinality::Optional),
            applicability: facets(&parts.into_iter().flatten().collect(), listed, reader),
            ..SpecificationSketch::default()
        }
    }

    fn cardinality(&self, row: u32, column: u32, reader: &mut CellReader) -> Option<Cardinality> {
        let written = reader.phrase(self.cell(row, column)?);
        reader.sound(written.origin, cells::cardinality(&written.text))
    }

    fn requirements(
        &self,
        row: u32,
        column: u32,
        listed: Listed<'_>,
        reader: &mut CellReader,
        warnings: &mut Vec<Phrase>,
    ) -> Vec<FacetSketch> {
        let Some(mark) = self.cell(row, column).filter(|_| self.is_on(row, SWITCH_COLUMN, reader)) else {
            return Vec::new();
        };
        let mark = reader.phrase(mark);
        self.verify_names(row, PHASE_COLUMN, reader);
        let parts =
            REQUIREMENT_COLUMNS.map(|(at, sort, field)| Some(((sort, field), reader.phrase(self.cell(row, at)?))));
        let mut parts: BTreeMap<_, _> = parts.into_iter().flatten().collect();
        match (mark.text.eq_ignore_ascii_case("x"), parts.values().any(|part| part.text.contains(PLACEHOLDER))) {
            _ if parts.is_empty() => reader.flaw(mark.origin, "this row has no requirement"),
            (true, true) => {
                reader.flaw(mark.origin, format!("write here what stands for the row's {PLACEHOLDER}, not an X"))
            }
            (false, false) => reader.flaw(mark.origin, format!("expected an X, since the row has no {PLACEHOLDER}")),
            _ => {}
        }
        for part in parts.values_mut().filter(|part| part.text.contains(PLACEHOLDER)) {
            *part = Phrase::new(part.text.replacen(PLACEHOLDER, &mark.text, 16), mark.origin);
        }
        let cardinality = self.cardinality(row, CARDINALITY_COLUMN, reader).filter(|one| *one != Cardinality::Required);
        let instructions = self.cell(row, INSTRUCTIONS_COLUMN).map(|cell| reader.phrase(cell));
        let mut facets = facets(&parts, listed, reader);
        for FacetSketch { sort, origin, fields } in &mut facets {
            fields.extend(instructions.clone().map(|text| (Field::Instructions, Demand::exactly(text))));
            match cardinality.map(Cardinality::word) {
                Some(word) if *sort == Sort::Entity => {
                    warnings
                        .push(Phrase::new(format!("IDS cannot make a class {word}, so this one is required"), *origin));
                }
                Some(word) => drop(fields.insert(Field::Cardinality, Demand::exactly(Phrase::new(word, *origin)))),
                None => {}
            }
        }
        facets
    }
}

fn facets(parts: &BTreeMap<(Sort, Field), Phrase>, listed: Listed<'_>, reader: &mut CellReader) -> Vec<FacetSketch> {
    let facet = |sort| {
        let own =
            parts.range((sort, Field::Set)..=(sort, Field::Instructions)).map(|((_, field), part)| (*field, part));
        let mut own: Vec<_> = own.collect();
        // The value comes last, since the other fields give its type.
        own.sort_by_key(|(field, _)| *field == Field::Value);
        let mut facet = FacetSketch { sort, origin: own.first()?.1.origin, fields: BTreeMap::new() };
        for (field, part) in own {
            let holder = Holder::of(&facet, field, listed);
            reader.verify_type(part.origin, holder);
            let demand = match (sort, field) {
                (_, Field::Uri) => Ok(Demand::exactly(part.clone())),
                (_, Field::DataType) => Ok(Demand::exactly(part.text.to_uppercase().as_str().into())),
                (Sort::Entity, Field::Name) if !part.text.contains('"') => {
                    demand(&part.text.to_uppercase(), Holder::TEXT)
                }
                _ => demand(&part.text, holder),
            };
            facet.fields.insert(field, reader.sound(part.origin, demand)?.with_origin(part.origin));
        }
        Some(facet)
    };
    Sort::ALL.into_iter().filter_map(facet).collect()
}

/// Quotation marks make a pattern, and a comma, a semicolon or a line break makes a list.
fn demand(text: &str, holder: Holder) -> Result<Demand, String> {
    if let Some(pattern) = text.strip_prefix(['"', '“', '„']).and_then(|rest| rest.strip_suffix(['"', '”', '“']))
    {
        return Ok(Demand { patterns: vec![pattern.into()], ..Demand::default() });
    }
    let is_one_number = match holder.base {
        Some("double") => pattern!(r"^-?[0-9]+,[0-9]+([^0-9,;\n][^,;\n]*)?$").is_match(text),
        Some("integer") => pattern!(r"^-?[1-9][0-9]{0,2},[0-9]{3}$").is_match(text),
        _ => false,
    };
    if is_one_number {
        return Ok(Demand::exactly(shorthand::value(text, holder)?.as_str().into()));
    }
    let choice = |item: &str| match holder.base {
        None if item.starts_with(|c: char| !c.is_alphabetic()) => Ok(item.into()),
        _ => shorthand::value(item, holder).map(|text| text.as_str().into()),
    };
    let choices: Vec<Phrase> = items(text).map(choice).collect::<Result<_, _>>()?;
    verify_units(items(text).filter(|_| holder.is_number()), holder)?;
    if choices.is_empty() { Err("there is no value".into()) } else { Ok(Demand { choices, ..Demand::default() }) }
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ';', '\n']).map(str::trim).filter(|item| !item.is_empty())
}
