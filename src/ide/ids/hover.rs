//! Hover in an IDS file: IFC names, and specifications and facets in plain English with their results.

use super::subject::Named;
use super::{CheckedModel, Context, results};
use crate::check;
use crate::ide::{Hover, cards};
use crate::ids::wording::{self, Clause, Mood};
use crate::ids::{Facet, FacetKind, Specification};
use crate::text::markdown::escape;
use crate::text::words;
use crate::xml::Element;

pub(crate) fn hover(context: Context<'_>, models: &[&CheckedModel], offset: usize) -> Option<Hover> {
    let schemas = &context.options.schemas;
    let element = context.document.element_at(offset + 1)?;
    let specification = context.specification_at(offset);
    let site = context.site_at(offset);
    let about_facet = || Some(facet(context, specification?, site.as_ref()?.facet, models));
    if let Some((span, named)) = context.name_at(offset) {
        let card = match named {
            Named::Class(schema, class) => cards::class(schemas, schema, class),
            Named::DataType(schema, id) => cards::data_type(schemas, schema, id),
            Named::Set(set) => cards::standard_set(schemas, set),
        };
        return Some(Hover { span, markdown: [card].into_iter().chain(about_facet()).collect::<Vec<_>>().join(RULE) });
    }
    let attribute = element.attributes().map(|attribute| attribute.head()).find(|name| name.touches(offset));
    let in_start_tag = offset < element.content().start;
    if !in_start_tag && element.children().next().is_some() {
        return None;
    }
    let meaning = about_facet().or_else(|| Some(whole(context, specification?, models)));
    let help = help(context, element, attribute.map(|name| context.document.slice(name))).filter(|_| in_start_tag);
    let parts: Vec<String> =
        if attribute.is_some() { [help, meaning] } else { [meaning, help] }.into_iter().flatten().collect();
    let span = attribute.unwrap_or(if in_start_tag { element.head() } else { element.content() });
    (!parts.is_empty()).then(|| Hover { span, markdown: parts.join(RULE) })
}

const RULE: &str = "\n\n---\n\n";

/// What the XSD says of an element, or of one of its attributes.
fn help(context: Context<'_>, element: Element<'_>, attribute: Option<&str>) -> Option<String> {
    let xsd = context.options.xsd_for(context.analysis.dialect);
    let text = match attribute {
        Some(name) => &xsd.type_of(element)?.attribute(name)?.documentation,
        None => &xsd.type_of(element.parent()?)?.children().find(|child| child.name == element.name())?.documentation,
    };
    text.as_deref().map(escape)
}

fn whole(context: Context<'_>, specification: &Specification, models: &[&CheckedModel]) -> String {
    let clauses = wording::specification(specification, &context.options.schemas);
    let meaning = clauses.iter().map(|clause| Some(paragraph(&clause.text, &clause.parts)));
    let results = models.iter().map(|model| {
        let counts = results::counts(specification, model.verdict(specification)?);
        Some(format!("**{}**: {counts}{}", escape(&model.name()), funnel(specification, model, None)))
    });
    let head = [Some(format!("**{}**", escape(&specification.name))), specification.description.as_deref().map(escape)];
    cards::joined(head.into_iter().chain(meaning).chain([instructions(&specification.instructions)]).chain(results))
}

fn facet(context: Context<'_>, specification: &Specification, facet: &Facet, models: &[&CheckedModel]) -> String {
    let position = |facets: &[Facet]| facets.iter().position(|other| std::ptr::eq(other, facet));
    let (selecting, required) = (position(&specification.applicability), position(&specification.requirements));
    let (lead, mood) = match (selecting, required) {
        (Some(_), _) => ("Selects an object that", Mood::Describing),
        (_, Some(_)) => ("Each applicable object", Mood::Demanding),
        _ if is_alternative(specification, facet) => ("One of the alternatives: the object", Mood::Describing),
        _ => ("Asks whether a related object", Mood::Describing),
    };
    let clause = wording::facet(facet, mood, wording::spelling_schema(specification, &context.options.schemas));
    let results = models.iter().map(|model| {
        let outcome = &model.verdict(specification)?.outcome;
        let Some(index) = required else {
            return Some(format!("**{}**{}", escape(&model.name()), funnel(specification, model, Some(selecting?))));
        };
        let failed = outcome.failing(index).count();
        Some(format!("**{}**: {failed} of {} fail this", escape(&model.name()), outcome.applicable.len()))
    });
    let meaning = paragraph(&format!("{lead} {}", clause.text), &clause.parts);
    cards::joined([Some(meaning), instructions(&facet.instructions)].into_iter().chain(results))
}

fn is_alternative(specification: &Specification, facet: &Facet) -> bool {
    let mut lists = specification.all_facets().filter(|outer| matches!(outer.kind, FacetKind::AnyOf(_)));
    lists.any(|outer| outer.nested().any(|one| std::ptr::eq(one, facet)))
}

/// A list of how many objects each facet of the applicability leaves, with one of them stressed.
fn funnel(specification: &Specification, model: &CheckedModel, stressed: Option<usize>) -> String {
    let counts = check::funnel(&model.model, specification);
    let step = |(index, (facet, left)): (usize, (&Facet, usize))| {
        let clause = wording::facet(facet, Mood::Describing, model.model.schema());
        let line =
            format!("{} left after: {}", words::count(left, "object"), escape(clause.text.trim_end_matches(':')));
        if stressed == Some(index) { format!("\n- **{line}**") } else { format!("\n- {line}") }
    };
    specification.applicability.iter().zip(counts).enumerate().map(step).collect()
}

fn instructions(text: &Option<String>) -> Option<String> {
    text.as_deref().filter(|text| !text.is_empty()).map(|text| format!("Instructions: {}", escape(text)))
}

fn paragraph(text: &str, parts: &[Clause]) -> String {
    escape(text) + &bullets(parts, 0)
}

fn bullets(clauses: &[Clause], depth: usize) -> String {
    let bullet =
        |one: &Clause| format!("\n{}- {}{}", "  ".repeat(depth), escape(&one.text), bullets(&one.parts, depth + 1));
    clauses.iter().map(bullet).collect()
}
