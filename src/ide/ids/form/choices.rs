//! What a field offers while it is typed in, and how its text is understood.

use serde::Serialize;

use super::{Context, Cutout, FieldKey, GONE, Item, Side, fields};
use crate::ide::Completion;
use crate::ide::plain_words::Query;
use crate::ids::sketch::{Demand, Field, Sort, shorthand};

const OFFERED: usize = 50;

#[derive(Serialize)]
pub(crate) struct Offer {
    choices: Vec<Suggestion>,
    /// The text so far in plain words, or why it is refused.
    understood: Option<String>,
    refusal: Option<String>,
}

#[derive(Serialize)]
struct Suggestion {
    label: String,
    detail: Option<String>,
    /// The field's whole text once it is chosen.
    text: String,
}

/// The choices are for the last value of a list.
pub(crate) fn choices(context: Context<'_>, item: Item, key: FieldKey, text: &str) -> Result<Offer, String> {
    let (Some(facet), FieldKey::Shared(field)) = (item.facet, key) else { return Err(GONE.into()) };
    let mut cutout = Cutout::new(context, item.specification)?;
    let reading = fields::understand(&cutout, facet, field, text);
    let holder = fields::understand(&cutout, facet, field, "\"\"")?.map(|(_, holder)| holder).unwrap_or_default();
    let (earlier, last) =
        text.rsplit_once('|').map_or((String::new(), text), |(earlier, last)| (format!("{earlier}| "), last));
    let (query, last) = (Query::new(last), last.trim().replace(|c: char| c.is_control(), ""));
    fields::put(&mut cutout, facet, field, Some(&Demand::exactly(last.as_str().into())))?;
    let suggestion = |Completion { label, detail, .. }| {
        let typed = shorthand::show(&Demand::exactly(label.as_str().into()), holder)?;
        Some(Suggestion { label, detail, text: format!("{earlier}{typed}") })
    };
    let found = completions(&cutout, facet, field).into_iter().filter(|one| query.finds(&one.label));
    Ok(Offer {
        choices: found.filter_map(suggestion).take(OFFERED).collect(),
        understood: reading.as_ref().ok().and_then(Option::as_ref).map(|(demand, holder)| demand.in_words(*holder)),
        refusal: reading.err(),
    })
}

/// Those that the text has at the end of the field's value.
pub(super) fn completions(cutout: &Cutout<'_>, facet: (Side, usize), field: Field) -> Vec<Completion> {
    let offset = || {
        let element = cutout.element(Some(facet)).ok()?;
        let sort = Sort::of_tag(element.name())?;
        match sort.parts().iter().find(|(own, _)| *own == field) {
            Some((_, tag)) => Some(sort.owner_of_parts(element).ok()?.child(tag)?.child("simpleValue")?.content().end),
            None => Some(element.attribute(sort.attributes(true).find(|(own, _)| *own == field)?.1)?.span.end),
        }
    };
    offset().map(|offset| crate::ide::ids::complete(&cutout.context(), offset)).unwrap_or_default()
}
