//! A sketch as the sheets of IDS4ALL, with a row for each requirement.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{Half, Heading, TITLES};
use super::settings;
use crate::ids::Cardinality;
use crate::ids::scope::Listed;
use crate::ids::sketch::{Caption, Demand, FacetSketch, Field, Holder, INFO, Sketch, Sort, SpecificationSketch};
use crate::ifc::{IfcVersion, Schema, Schemas};
use crate::sheet::{Column, Filling, LONGEST_TEXT, Page};
use crate::table::notation::{self, AND, ANY, escape};

const SHEET: &str = "Specifications";

type Cells = BTreeMap<Heading, String>;

/// The columns that a client is likely to fill in are there even if they are empty.
fn is_usual(heading: Heading) -> bool {
    match heading {
        Heading::Facet(Half::Requirements, Sort::Property, Field::Instructions) | Heading::Cardinality => true,
        Heading::Facet(_, Sort::Property, field) => !matches!(field, Field::Uri | Field::Instructions),
        Heading::Facet(Half::Requirements, Sort::Attribute | Sort::Material, Field::Name | Field::Value) => true,
        _ => heading == Heading::Facet(Half::Applicability, Sort::Entity, Field::Name),
    }
}

/// A specification with a text that is too long for a cell gets a flaw.
pub(crate) fn export(sketch: &mut Sketch, schemas: &Schemas) -> [Page; 2] {
    let mut rows = Vec::new();
    for (number, specification) in (1..).zip(&mut sketch.specifications) {
        let mut own = rows_of(number, specification, schemas);
        if own.iter().flat_map(Cells::values).any(|text| text.chars().count() > LONGEST_TEXT) {
            let cause = format!("a text of more than the {LONGEST_TEXT} characters of a cell");
            specification.flaws.push(crate::ids::sketch::Phrase::new(cause, specification.origin));
            own = rows_of(number, specification, schemas);
        }
        rows.extend(own);
    }
    let versions: BTreeSet<IfcVersion> = sketch.specifications.iter().flat_map(|one| one.versions.clone()).collect();
    let versions = Vec::from_iter(versions);
    let used: BTreeSet<Heading> = rows.iter().flat_map(Cells::keys).copied().collect();
    let titles: Vec<_> = TITLES.iter().filter(|(_, heading)| used.contains(heading) || is_usual(*heading)).collect();
    let column = |(title, heading): &&(String, Heading)| Column {
        title: title.clone(),
        choices: choices(*heading, Listed { schemas, versions: &versions }),
    };
    let cells = |mut row: Cells| {
        Vec::from_iter(titles.iter().map(|(_, heading)| Filling::Text(row.remove(heading).unwrap_or_default())))
    };
    let table =
        Page { name: SHEET, columns: titles.iter().map(column).collect(), rows: rows.into_iter().map(cells).collect() };
    [table, about(sketch, &versions)]
}

fn about(sketch: &Sketch, versions: &[IfcVersion]) -> Page {
    let info = INFO.map(|name| {
        let value = sketch.info.get(name).map(|value| escape(&value.text)).unwrap_or_default();
        (name[..1].to_uppercase() + &name[1..], value)
    });
    let own = [("Sheet name", SHEET.into()), ("IFC version", version_names(versions, ","))];
    let entries = own.map(|(name, value)| (name.to_owned(), value)).into_iter().chain(info);
    let rows = entries.map(|(name, value)| vec![Filling::Text(name), Filling::Text(value)]).collect();
    Page { name: settings::SHEET, columns: vec!["Entry".into(), "Value".into()], rows }
}

fn version_names(versions: &[IfcVersion], separator: &str) -> String {
    Vec::from_iter(versions.iter().map(|version| version.name())).join(separator)
}

fn rows_of(number: usize, specification: &SpecificationSketch, schemas: &Schemas) -> Vec<Cells> {
    let SpecificationSketch { captions, versions, cardinality, applicability, requirements, flaws, .. } = specification;
    let listed = Listed { schemas, versions };
    let mut common = facet_cells(Half::Applicability, applicability, listed);
    common.extend([
        (Heading::Number, number.to_string()),
        (Heading::SpecificationCardinality, cardinality.word().into()),
        (Heading::Versions, version_names(versions, "|")),
    ]);
    common.extend(captions.get(&Caption::Name).map(|name| (Heading::Caption(Caption::Name), escape(&name.text))));
    let required =
        requirements.iter().map(|facet| facet_cells(Half::Requirements, std::slice::from_ref(facet), listed));
    let mut rows: Vec<Cells> =
        required.chain(flaws.iter().map(|flaw| [(Heading::Missing, flaw.text.clone())].into())).collect();
    if rows.is_empty() {
        rows.push(Cells::new());
    }
    rows[0].extend(captions.iter().map(|(caption, text)| (Heading::Caption(*caption), escape(&text.text))));
    rows.iter_mut().for_each(|row| row.extend(common.clone()));
    rows
}

/// Facets of one sort share their cells.
fn facet_cells(half: Half, facets: &[FacetSketch], listed: Listed<'_>) -> Cells {
    let mut cells = Cells::new();
    for equals in facets.chunk_by(|a, b| a.sort == b.sort) {
        let texts: Vec<_> = equals.iter().map(|facet| field_texts(facet, listed)).collect();
        for &field in texts.iter().flat_map(BTreeMap::keys) {
            let heading = if field == Field::Cardinality {
                Heading::Cardinality
            } else {
                Heading::Facet(half, equals[0].sort, field)
            };
            let joined =
                || Vec::from_iter(texts.iter().map(|own| own.get(&field).map_or("", String::as_str))).join(AND);
            cells.entry(heading).or_insert_with(joined);
        }
    }
    cells
}

fn field_texts(facet: &FacetSketch, listed: Listed<'_>) -> BTreeMap<Field, String> {
    let is_class = matches!(facet.sort, Sort::Entity | Sort::PartOf);
    let text = |(&field, demand): (&Field, &Demand)| {
        let text = match (field, demand.only()) {
            (Field::Uri | Field::Instructions | Field::Cardinality, Some(text)) => escape(text),
            (Field::DataType, Some(name)) => {
                spelt(name, listed, |schema| Some(&*schema.declaration(schema.data_type(name)?).name))
            }
            (Field::Name, _) if is_class => {
                let mut classes = demand.clone();
                for class in &mut classes.choices {
                    class.text = spelt(&class.text, listed, |schema| Some(schema.name(schema.class(&class.text)?)));
                }
                notation::write(&classes, Holder::TEXT)
            }
            _ => notation::write(demand, Holder::of(facet, field, listed)),
        };
        (field, text)
    };
    let mut texts: BTreeMap<_, _> = facet.fields.iter().map(text).collect();
    let is_word = |field| {
        facet.text(field).is_some_and(|text| !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_'))
    };
    if is_class && is_word(Field::Name) && is_word(Field::PredefinedType) {
        let predefined = texts.remove(&Field::PredefinedType).unwrap_or_default();
        texts.entry(Field::Name).or_default().extend([".", &predefined]);
    }
    if facet.sort == Sort::Material {
        texts.entry(Field::Value).or_insert_with(|| ANY.into());
    }
    texts
}

/// `IfcWall` for `IFCWALL`.
fn spelt<'a>(name: &str, listed: Listed<'a>, find: impl Fn(&'a Schema) -> Option<&'a str>) -> String {
    listed.iter().find_map(find).unwrap_or(name).into()
}

fn choices(heading: Heading, listed: Listed<'_>) -> Vec<String> {
    let of_schema = |schema: &Schema| -> Vec<String> {
        match heading {
            Heading::Facet(_, Sort::Entity | Sort::PartOf, Field::Name) => {
                let objects = schema.class("IfcObjectDefinition").into_iter().flat_map(|root| schema.descendants(root));
                objects.filter(|&class| !schema.is_abstract(class)).map(|class| schema.name(class).into()).collect()
            }
            Heading::Facet(.., Field::DataType) => {
                let simple =
                    schema.data_types().filter(|&id| matches!(schema.base_of(id), crate::ifc::schema::Base::Simple(_)));
                simple.map(|id| schema.declaration(id).name.clone()).collect()
            }
            Heading::Cardinality | Heading::SpecificationCardinality => {
                Cardinality::ALL.map(|one| one.word().into()).into()
            }
            Heading::Versions => IfcVersion::ALL.map(|version| version.name().into()).into(),
            _ => Vec::new(),
        }
    };
    listed.iter().flat_map(of_schema).collect::<BTreeSet<_>>().into_iter().collect()
}
