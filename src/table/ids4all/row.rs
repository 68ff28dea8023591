//! One row of IDS4ALL, with its cells understood.

use std::collections::BTreeMap;

use super::columns::{Half, Heading};
use super::header::Header;
use super::settings::Settings;
use super::variants::Variants;
use crate::ids::Cardinality;
use crate::ids::scope::Listed;
use crate::ids::sketch::{Caption, Demand, FacetSketch, Field, Holder, Origin, Phrase, Sort};
use crate::ifc::{IfcVersion, Schemas};
use crate::sheet::{Row, Sheet};
use crate::table::cells::{self, CellReader};
use crate::table::notation::{self, AND, ANY};
use crate::table::selection::Audience;

/// A cell that is merged over so many columns, alone in its row, is a title.
const TITLE_WIDTH: usize = 3;

#[derive(Clone)]
pub(super) struct Entry {
    pub origin: Origin,
    pub number: Option<String>,
    pub captions: BTreeMap<Caption, Phrase>,
    pub cardinality: Cardinality,
    /// Empty where neither the row nor the workbook names any.
    pub versions: Vec<IfcVersion>,
    pub audience: Audience,
    pub applicability: Vec<Variants>,
    pub requirements: Vec<FacetSketch>,
    pub flaws: Vec<Phrase>,
}

pub(super) struct RowReader<'a> {
    pub sheet: (usize, &'a Sheet),
    pub header: &'a Header,
    pub settings: &'a Settings,
    pub schemas: &'a Schemas,
}

type Texts = BTreeMap<Heading, Phrase>;

impl RowReader<'_> {
    /// None for a row that says nothing.
    pub fn entry(&self, row: &Row, warnings: &mut Vec<Phrase>) -> Option<Entry> {
        let first = row.values().next()?;
        let is_one_cell = row.len() >= TITLE_WIDTH && row.values().all(|cell| cell.address == first.address);
        if is_one_cell && !cells::key(&first.text).starts_with("ifc") {
            return None;
        }
        let reader = &mut CellReader::new(self.sheet.0);
        let texts = self.texts(row, reader);
        let audience = self.audience(row, reader);
        let facet = texts.iter().find(|(heading, _)| heading.is_facet()).map(|(_, text)| text);
        let Some(&Phrase { origin, .. }) = facet.or(reader.flaws.first()).or(texts.get(&Heading::Missing)) else {
            let text = "this row fills no A. or R. column of a facet, so it asks for nothing";
            warnings.extend(texts.values().next().map(|first| Phrase::new(text, first.origin)));
            return None;
        };
        let versions =
            texts.get(&Heading::Versions).and_then(|text| reader.sound(text.origin, cells::versions(&text.text)));
        let versions = versions.unwrap_or_else(|| self.settings.versions.clone());
        let listed =
            Listed { schemas: self.schemas, versions: if versions.is_empty() { &IfcVersion::ALL } else { &versions } };
        let applicability = facets_of(Half::Applicability, &texts, listed, reader);
        let requirements = facets_of(Half::Requirements, &texts, listed, reader);
        let requirements = Vec::from_iter(requirements.iter().filter_map(|one| reader.sound(one.origin, one.united())));
        if let Some(word) =
            texts.get(&Heading::Cardinality).filter(|_| requirements.is_empty() && reader.flaws.is_empty())
        {
            let text = "this does nothing, since the row has no requirement; for the objects themselves, use SpecificationCardinality";
            warnings.push(Phrase::new(text, word.origin));
        }
        if let Some(missing) = texts.get(&Heading::Missing) {
            reader.flaw(missing.origin, format!("the IDS file had more than this table holds: {}", missing.text));
        } else if applicability.is_empty() && reader.flaws.is_empty() {
            reader.flaw(origin, "this row does not say what it applies to; every row needs its own A. columns");
        }
        let cardinality = texts.get(&Heading::SpecificationCardinality);
        let cardinality = cardinality.and_then(|text| reader.sound(text.origin, cells::cardinality(&text.text)));
        let caption = |(heading, text): (&Heading, &Phrase)| match heading {
            Heading::Caption(caption) => Some((*caption, Phrase::new(notation::unescape(&text.text), text.origin))),
            _ => None,
        };
        Some(Entry {
            origin,
            number: texts.get(&Heading::Number).map(|number| number.text.clone()),
            captions: texts.iter().filter_map(caption).collect(),
            cardinality: cardinality.unwrap_or(Cardinality::Optional),
            audience,
            versions,
            applicability,
            requirements,
            flaws: std::mem::take(&mut reader.flaws),
        })
    }

    fn audience(&self, row: &Row, reader: &mut CellReader) -> Audience {
        let mut audience = Audience::default();
        for (column, cell) in row {
            if let Some(&Heading::Audience(index)) = self.header.columns.get(column) {
                audience[index] = reader.names(cell);
            }
        }
        audience
    }

    fn texts(&self, row: &Row, reader: &mut CellReader) -> Texts {
        let mut texts = Texts::new();
        for (column, cell) in row {
            let origin = reader.origin(cell);
            match (self.header.columns.get(column), self.header.strays.get(column)) {
                (Some(heading), _) if self.settings.ignores(*heading) => {}
                (Some(heading), _) if cell.address.column != *column => {
                    reader.flaw(origin, format!("this cell is merged into the column {}", heading.title()));
                }
                (Some(Heading::Audience(_)), _) => {}
                (Some(heading), _) => drop(texts.insert(*heading, reader.phrase(cell))),
                (_, Some(cause)) => reader.flaw(origin, cause),
                _ if self.header.is_overrun(self.sheet.1, *column) => {
                    reader
                        .flaw(origin, "this row has more cells than the header; put quotes round a cell with a comma");
                }
                _ => {}
            }
        }
        texts
    }
}

fn facets_of(half: Half, texts: &Texts, listed: Listed<'_>, reader: &mut CellReader) -> Vec<Variants> {
    let mut facets = Vec::new();
    for sort in Sort::ALL {
        let own = texts.range(Heading::Facet(half, sort, Field::Set)..=Heading::Facet(half, sort, Field::Instructions));
        let own = own.filter_map(|(heading, text)| match heading {
            Heading::Facet(.., field) => Some((*field, text)),
            _ => None,
        });
        let mut columns: Vec<_> =
            own.map(|(field, text)| (field, text.origin, Vec::from_iter(text.text.split(AND)))).collect();
        let Some(count) = columns.first().map(|(.., parts)| parts.len()) else { continue };
        if let Some(text) = texts.get(&Heading::Cardinality).filter(|_| half == Half::Requirements) {
            let parts = Vec::from_iter(text.text.split(AND));
            columns.push((Field::Cardinality, text.origin, if parts.len() == 1 { parts.repeat(count) } else { parts }));
        }
        if let Some((_, origin, parts)) = columns.iter().find(|(.., parts)| parts.len() != count) {
            let (own, others) = (parts.len() - 1, count - 1);
            reader.flaw(*origin, format!("this cell has {own} times {AND}, but the facet's first one has {others}"));
            continue;
        }
        for index in 0..count {
            let parts =
                columns.iter().map(|(field, origin, parts)| (*field, Phrase::new(parts[index].trim(), *origin)));
            let parts = parts.filter(|(_, part)| !part.text.is_empty()).collect();
            facets.extend(facet(half, sort, &parts, listed, reader));
        }
    }
    facets
}

fn facet(
    half: Half,
    sort: Sort,
    parts: &BTreeMap<Field, Phrase>,
    listed: Listed<'_>,
    reader: &mut CellReader,
) -> Option<Variants> {
    let given = || parts.iter().filter(|(field, _)| **field != Field::Cardinality);
    let origin = parts.get(&Field::Name).or(given().next().map(|(_, part)| part))?.origin;
    // A row with only a set is a heading for the rows below it.
    if half == Half::Requirements && given().all(|(field, _)| *field == Field::Set) {
        return None;
    }
    if let Some((field, _)) = sort.parts().iter().find(|(field, _)| field.is_needed() && !parts.contains_key(field)) {
        let title = Heading::Facet(half, sort, *field).title();
        reader.flaw(origin, format!("this needs a value in the column {title} too"));
        return None;
    }
    let mut variants = Variants::new(sort, origin);
    // The value comes last, since the other fields give its type.
    let (values, others): (Vec<_>, Vec<_>) = parts.iter().partition(|(field, _)| **field == Field::Value);
    for (&field, Phrase { text, origin }) in others.into_iter().chain(values).filter(|(_, part)| part.text != ANY) {
        let exactly = |text: &str| Ok(vec![Demand::exactly(text.into())]);
        let holder = Holder::of(&variants.first(), field, listed);
        if field != Field::Instructions {
            reader.verify_type(*origin, holder);
        }
        let demands = match field {
            Field::Uri | Field::Instructions => exactly(&notation::unescape(text)),
            Field::DataType => exactly(&text.to_uppercase().replace(' ', "")),
            Field::Relation => notation::alternatives(&text.to_uppercase(), Holder::TEXT),
            Field::Cardinality => match cells::cardinality(text) {
                Ok(Cardinality::Required) => continue,
                Ok(other) if sort == Sort::Entity => Err(format!("IDS cannot make a class {}", other.word())),
                other => other.and_then(|cardinality| exactly(cardinality.word())),
            },
            _ => notation::alternatives(text, holder),
        };
        let demands = demands.and_then(|all| if all.is_empty() { Err("there is no value".into()) } else { Ok(all) });
        let demands = reader.sound(*origin, demands)?.into_iter().map(|demand| demand.with_origin(*origin));
        reader.sound(*origin, variants.add(field, demands.collect()))?;
    }
    Some(variants)
}
