//! What the form shows: the list of specifications, and the fields of one.

use serde::Serialize;

use super::structure::can_swap;
use super::{Context, FieldKey, Particular, Side};
use crate::ide::{Lens, Marker};
use crate::ids::scope::Listed;
use crate::ids::sketch::{Demand, FacetSketch, Field, Holder, Sort, shorthand};
use crate::ids::wording::{self, Mood};
use crate::ids::{Cardinality, Facet, Specification};
use crate::ifc::IfcVersion;
use crate::text::{LineIndex, Severity, Span};
use crate::xml::Element;

const OCCURRENCES: [&str; 3] =
    ["There must be such objects", "There may be such objects", "There must be no such object"];
const NECESSITIES: [&str; 3] = ["must have", "may have", "must not have"];
const RELATIONS: [(&str, &str); 6] = [
    ("", "in any way"),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", "lies in it"),
    ("IFCRELAGGREGATES", "is a part of it"),
    ("IFCRELASSIGNSTOGROUP", "is a member of it"),
    ("IFCRELNESTS", "is attached to it"),
    ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", "is in an opening of it"),
];

#[derive(Serialize)]
pub(crate) struct Form {
    title: Option<String>,
    /// Why nothing can be edited here.
    obstacle: Option<&'static str>,
    /// Those outside all specifications.
    problems: Vec<Trouble>,
    specifications: Vec<Summary>,
    chosen: Option<Opened>,
}

#[derive(Serialize)]
struct Summary {
    name: String,
    /// One for each model that it was checked on since its last edit.
    counts: Vec<String>,
    errors: usize,
}

#[derive(Serialize)]
struct Opened {
    index: usize,
    line: usize,
    fields: Vec<Input>,
    /// Those outside its facets.
    problems: Vec<Trouble>,
    applicability: Vec<FacetRow>,
    requirements: Vec<FacetRow>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FacetRow {
    line: usize,
    words: String,
    /// None where only the text can show it.
    fields: Option<Vec<Input>>,
    problems: Vec<Trouble>,
    can_move_up: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Input {
    key: FieldKey,
    label: &'static str,
    text: String,
    understood: Option<String>,
    /// The only values that it can have, each with its words.
    options: Vec<(&'static str, &'static str)>,
    /// Whether most authors leave it empty.
    is_rare: bool,
    problems: Vec<Trouble>,
}

#[derive(Serialize)]
struct Trouble {
    /// Its number in its specification.
    index: usize,
    line: usize,
    severity: Severity,
    message: String,
    fixes: Vec<String>,
}

pub(super) fn problems_in<'a>(
    markers: &'a [Marker],
    specification: &'a Specification,
) -> impl Iterator<Item = &'a Marker> {
    markers.iter().filter(|marker| specification.span.contains(marker.diagnostic.span))
}

/// The problems that no row or field has taken yet.
struct Untaken(Vec<(Span, Trouble)>);

impl Untaken {
    fn of<'a>(markers: impl Iterator<Item = &'a Marker>, lines: &LineIndex) -> Self {
        let trouble = |(index, Marker { diagnostic: found, .. }): (usize, &Marker)| {
            let (line, fixes) =
                (lines.line_of(found.span.start) + 1, found.fixes.iter().map(|fix| fix.title.clone()).collect());
            (found.span, Trouble { index, line, severity: found.severity, message: found.message.clone(), fixes })
        };
        Self(
            markers
                .enumerate()
                .filter(|(_, marker)| marker.diagnostic.severity != Severity::Hint)
                .map(trouble)
                .collect(),
        )
    }

    fn take(&mut self, span: Option<Span>) -> Vec<Trouble> {
        self.0
            .extract_if(.., |(own, _)| span.is_some_and(|span| span.contains(*own)))
            .map(|(_, trouble)| trouble)
            .collect()
    }
}

pub(crate) fn display(
    context: Context<'_>,
    lines: &LineIndex,
    markers: &[Marker],
    lenses: &[Lens],
    chosen: usize,
) -> Form {
    let all = &context.analysis.ids.specifications;
    let holding = |span: Span| {
        let last = all.partition_point(|one| one.span.start <= span.start).checked_sub(1)?;
        all[last].span.contains(span).then_some(last)
    };
    let summary = |one: &Specification| Summary { name: one.name.clone(), counts: Vec::new(), errors: 0 };
    let mut specifications: Vec<_> = all.iter().map(summary).collect();
    for (index, lens) in lenses.iter().filter_map(|lens| Some((holding(lens.span)?, lens))) {
        specifications[index].counts.push(lens.title.clone());
    }
    let errors = markers.iter().map(|marker| &marker.diagnostic).filter(|found| found.is_error());
    errors.filter_map(|found| holding(found.span)).for_each(|index| specifications[index].errors += 1);
    let outside =
        markers.iter().filter(|marker| holding(marker.diagnostic.span).is_none() || !context.document.is_well_formed());
    let obstacle = super::obstacle(context);
    let chosen = chosen.min(all.len().saturating_sub(1));
    Form {
        title: context.analysis.ids.title.clone(),
        obstacle,
        problems: Untaken::of(outside, lines)
            .0
            .into_iter()
            .map(|(_, one)| Trouble { fixes: Vec::new(), ..one })
            .collect(),
        specifications,
        chosen: all.get(chosen).filter(|_| obstacle.is_none()).and_then(|one| {
            let listed = Listed { schemas: &context.options.schemas, versions: &one.versions };
            let mut layout =
                Filler { specification: one, listed, lines, untaken: Untaken::of(problems_in(markers, one), lines) };
            Some(layout.opened(chosen, context.document.element_at(one.head.start)?))
        }),
    }
}

/// Fills the form with one specification.
struct Filler<'a> {
    specification: &'a Specification,
    listed: Listed<'a>,
    lines: &'a LineIndex,
    untaken: Untaken,
}

impl Filler<'_> {
    fn opened(&mut self, index: usize, element: Element<'_>) -> Opened {
        let mut caption = |key: FieldKey, label, is_rare| {
            let value = key.attribute().and_then(|name| element.attribute(name));
            let problems = self.untaken.take(value.as_ref().map(|value| value.span));
            Input {
                is_rare,
                problems,
                ..Input::new(key, label, value.map(|value| value.value.into_owned()).unwrap_or_default())
            }
        };
        let fields = vec![
            caption(FieldKey::Shared(Field::Name), "Name", false),
            Input {
                options: IfcVersion::ALL.map(|version| (version.name(), version.name())).into(),
                ..caption(FieldKey::Own(Particular::IfcVersion), "IFC versions", false)
            },
            Input {
                options: Cardinality::ALL.map(Cardinality::word).into_iter().zip(OCCURRENCES).collect(),
                ..Input::new(
                    FieldKey::Shared(Field::Cardinality),
                    "In the model",
                    self.specification.cardinality.word().into(),
                )
            },
            caption(FieldKey::Own(Particular::Description), "Description", true),
            caption(FieldKey::Shared(Field::Instructions), "Instructions", true),
            caption(FieldKey::Own(Particular::Identifier), "Identifier", true),
        ];
        let applicability = self.rows(element, Side::Applicability, &self.specification.applicability);
        let requirements = self.rows(element, Side::Requirements, &self.specification.requirements);
        let (line, problems) = (self.line_of(element), self.untaken.take(Some(element.span())));
        Opened { index, line, fields, problems, applicability, requirements }
    }

    fn line_of(&self, element: Element<'_>) -> usize {
        self.lines.line_of(element.head().start) + 1
    }

    fn rows<'e>(&mut self, specification: Element<'e>, side: Side, typed: &[Facet]) -> Vec<FacetRow> {
        let mood = if side == Side::Applicability { Mood::Describing } else { Mood::Demanding };
        let (schema, mut previous) = (wording::spelling_schema(self.specification, self.listed.schemas), None);
        let row = |(element, facet): (Element<'e>, &Facet)| FacetRow {
            line: self.line_of(element),
            words: wording::facet(facet, mood, schema).flat(),
            fields: self.inputs(element, side),
            problems: self.untaken.take(Some(element.span())),
            can_move_up: previous.replace(element).is_some_and(|previous| can_swap(element, previous)),
        };
        side.facets(specification).zip(typed).map(row).collect()
    }

    fn inputs(&mut self, element: Element<'_>, side: Side) -> Option<Vec<Input>> {
        let sketch = FacetSketch::read(element, side == Side::Requirements).ok()?;
        let (sort, owner) = (sketch.sort, sketch.sort.owner_of_parts(element).ok()?);
        // A new value would take the place of the author's notes.
        let has_notes = |part: Element| {
            part.children().any(|value| {
                value.document().slice(value.span()).contains("<!--") || value.child("annotation").is_some()
            })
        };
        let mut inputs = Vec::new();
        for &(field, tag) in sort.parts() {
            let (demand, holder) = (
                sketch.fields.get(&field).filter(|one| one.only() != Some("")),
                Holder::of(&sketch, field, self.listed),
            );
            let text = demand.map_or(Some(String::new()), |demand| shorthand::show(demand, holder))?;
            let understood = demand.filter(|_| field == Field::Value).map(|demand| demand.in_words(holder));
            let part = owner.child(tag);
            part.is_none_or(|part| !has_notes(part)).then_some(())?;
            inputs.push((Input { understood, ..Input::of_facet(sort, field, text) }, part.map(Element::span)));
        }
        for (field, name) in sort.attributes(side == Side::Requirements) {
            let text = sketch.fields.get(&field).and_then(Demand::only).unwrap_or_default();
            inputs.push((Input::of_facet(sort, field, text.into()), element.attribute(name).map(|value| value.span)));
        }
        // People know a property before its set, which then fills itself in.
        inputs.sort_by_key(|(input, _)| {
            ![Field::Cardinality, Field::Name, Field::System].map(FieldKey::Shared).contains(&input.key)
        });
        inputs.sort_by_key(|(input, _)| input.key != FieldKey::Shared(Field::Cardinality));
        Some(inputs.into_iter().map(|(input, span)| Input { problems: self.untaken.take(span), ..input }).collect())
    }
}

impl Input {
    fn new(key: FieldKey, label: &'static str, text: String) -> Self {
        Self { key, label, text, understood: None, options: Vec::new(), is_rare: false, problems: Vec::new() }
    }

    fn of_facet(sort: Sort, field: Field, text: String) -> Self {
        let label = match (sort, field) {
            (Sort::Attribute, Field::Name) => "Attribute",
            (Sort::Property, Field::Name) => "Property",
            (_, Field::Name) => "Class",
            (_, Field::Set) => "Set",
            (_, Field::System) => "System",
            (_, Field::PredefinedType) => "Predefined type",
            (Sort::Material, Field::Value) => "Material",
            (Sort::Classification, Field::Value) => "Code",
            (_, Field::Value) => "Value",
            (_, Field::DataType) => "Data type",
            (_, Field::Relation) => "Relation",
            (_, Field::Uri) => "URI",
            (_, Field::Cardinality) => "Each object",
            (_, Field::Instructions) => "Instructions",
        };
        let necessities = ["", "optional", "prohibited"].into_iter().zip(NECESSITIES);
        let options = match field {
            Field::Cardinality => necessities.filter(|(word, _)| (sort, *word) != (Sort::PartOf, "optional")).collect(),
            Field::Relation => RELATIONS.into(),
            _ => Vec::new(),
        };
        Self {
            options,
            is_rare: matches!(field, Field::Uri | Field::Instructions),
            ..Self::new(FieldKey::Shared(field), label, text)
        }
    }
}
