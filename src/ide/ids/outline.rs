//! The outline of an IDS file, and its inlay hints.

use super::{CheckedModel, Context, lenses};
use crate::ide::{InlayHint, Symbol, SymbolKind};
use crate::ids::wording::{self, Mood};
use crate::ids::{Facet, FacetKind, Specification};
use crate::ifc::Schema;
use crate::xml::Element;

pub(crate) fn symbols(context: Context<'_>) -> Vec<Symbol> {
    context.analysis.ids.specifications.iter().map(|one| specification(context, one)).collect()
}

fn specification(context: Context<'_>, specification: &Specification) -> Symbol {
    let schema = wording::spelling_schema(specification, &context.options.schemas);
    let group = |name, facets: &[Facet], mood| {
        let element = context.document.element_at(specification.head.start)?.child(name)?;
        let inside = facets.iter().filter(|facet| element.span().contains(facet.span));
        let children = inside.map(|one| facet(context, one, mood, schema)).collect();
        let (span, head) = (element.span(), Element::head(element));
        Some(Symbol { name: name.to_owned(), detail: None, kind: SymbolKind::Group, span, head, children })
    };
    let groups = [
        group("applicability", &specification.applicability, Mood::Describing),
        group("requirements", &specification.requirements, Mood::Demanding),
    ];
    Symbol {
        // The protocol forbids an empty name.
        name: if specification.name.trim().is_empty() { "(unnamed)".into() } else { specification.name.clone() },
        detail: specification.identifier.as_ref().map(|identifier| identifier.value.clone()),
        kind: SymbolKind::Specification,
        span: specification.span,
        head: specification.head,
        children: groups.into_iter().flatten().collect(),
    }
}

fn facet(context: Context<'_>, facet: &Facet, mood: Mood, schema: &Schema) -> Symbol {
    Symbol {
        name: wording::facet(facet, mood, schema).text.trim_end_matches(':').to_owned(),
        detail: Some(context.document.slice(facet.head).to_owned()),
        kind: SymbolKind::Facet,
        span: facet.span,
        head: facet.head,
        children: facet.nested().map(|nested| self::facet(context, nested, Mood::Describing, schema)).collect(),
    }
}

/// The counts after each specification's start tag, and the SI unit after each number of a measure.
pub(crate) fn inlay_hints(context: Context<'_>, models: &[&CheckedModel]) -> Vec<InlayHint> {
    let counts = lenses(&context.analysis.ids, models).into_iter().filter_map(|lens| {
        let offset = context.document.element_at(lens.span.start)?.content().start;
        Some(InlayHint { offset, label: lens.title, repeats_lens: true })
    });
    let mut hints: Vec<InlayHint> = counts.collect();
    for specification in &context.analysis.ids.specifications {
        let schema = wording::spelling_schema(specification, &context.options.schemas);
        hints.extend(specification.all_facets().filter_map(|facet| units(facet, schema)).flatten());
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn units<'a>(facet: &'a Facet, schema: &Schema) -> Option<impl Iterator<Item = InlayHint> + use<'a>> {
    let (symbol, value) = match &facet.kind {
        FacetKind::Property(property) => {
            (schema.unit(schema.data_type(&property.data_type.as_ref()?.value)?)?.symbol, &property.value)
        }
        FacetKind::Measure(measure) => (measure.name.value.unit().1, &measure.value),
        FacetKind::Route(route) => ("m", &route.value),
        _ => return None,
    };
    Some(value.as_ref()?.values_and_bounds().map(move |number| InlayHint {
        offset: number.span.end,
        label: symbol.to_owned(),
        repeats_lens: false,
    }))
}
