//! Putting what a user typed into a field.

use super::structure::insertion;
use super::{Cutout, FieldKey, GONE, Particular, Side, choices};
use crate::ide::plain_words::Query;
use crate::ids::Cardinality;
use crate::ids::scope::Listed;
use crate::ids::sketch::{Demand, FacetSketch, Field, Holder, Markup, Sort, shorthand};
use crate::text::Edit;
use crate::xml::{self, Element};

pub(super) fn set(
    cutout: &mut Cutout<'_>,
    facet: Option<(Side, usize)>,
    key: FieldKey,
    text: &str,
) -> Result<(), String> {
    if text.contains(|c| !xml::is_allowed(c)) {
        return Err("IDS cannot hold control characters".into());
    }
    let Some(facet) = facet else { return set_caption(cutout, key, text.trim()) };
    let FieldKey::Shared(field) = key else { return Err(GONE.into()) };
    let demand = understand(cutout, facet, field, text)?.map(|(demand, _)| demand);
    put(cutout, facet, field, demand.as_ref())?;
    // A property brings its set and data type, as its completion does in the text.
    if let Some(name) = demand.as_ref().and_then(Demand::only).filter(|_| field == Field::Name) {
        let chosen = choices::completions(cutout, facet, field).into_iter().find(|one| one.label == name);
        cutout.apply(&chosen.map(|one| one.extra_edits).unwrap_or_default());
    }
    Ok(())
}

fn set_caption(cutout: &mut Cutout<'_>, key: FieldKey, text: &str) -> Result<(), String> {
    let element = cutout.element(None)?;
    let edits = match key {
        FieldKey::Shared(Field::Cardinality) => {
            for (name, value) in
                Cardinality::named(text).ok_or("expected required, optional or prohibited")?.occurrence()
            {
                let edit = cutout.element(None)?.child("applicability").ok_or(GONE)?.set_attribute(name, value);
                cutout.apply(&[edit]);
            }
            return Ok(());
        }
        FieldKey::Shared(Field::Name) => Some(element.set_attribute("name", text)),
        FieldKey::Own(Particular::IfcVersion) if text.is_empty() => {
            return Err("choose at least one IFC version".into());
        }
        _ => attribute_edit(element, key.attribute().ok_or(GONE)?, Some(text).filter(|text| !text.is_empty())),
    };
    cutout.apply(edits.as_slice());
    Ok(())
}

impl FieldKey {
    /// Of a specification.
    pub(super) fn attribute(self) -> Option<&'static str> {
        Some(match self {
            Self::Shared(Field::Name) => "name",
            Self::Shared(Field::Instructions) => "instructions",
            Self::Shared(_) => return None,
            Self::Own(Particular::Identifier) => "identifier",
            Self::Own(Particular::Description) => "description",
            Self::Own(Particular::IfcVersion) => "ifcVersion",
        })
    }
}

fn attribute_edit(element: Element<'_>, name: &str, value: Option<&str>) -> Option<Edit> {
    value.map_or_else(|| element.remove_attribute(name), |value| Some(element.set_attribute(name, value)))
}

fn read<'a>(cutout: &'a Cutout<'_>, facet: (Side, usize)) -> Result<(Element<'a>, FacetSketch, Listed<'a>), String> {
    let (element, context) = (cutout.element(Some(facet))?, cutout.context());
    let sketch = FacetSketch::read(element, facet.0 == Side::Requirements).map_err(|_| "edit this one in the text")?;
    let versions = &super::typed(context, 0)?.versions;
    Ok((element, sketch, Listed { schemas: &context.options.schemas, versions }))
}

/// None for an empty text.
pub(super) fn understand(
    cutout: &Cutout<'_>,
    facet: (Side, usize),
    field: Field,
    text: &str,
) -> Result<Option<(Demand, Holder)>, String> {
    let ((_, sketch, listed), text) = (read(cutout, facet)?, text.trim());
    let holder = Holder::of(&sketch, field, listed);
    let mut demand = match field {
        _ if text.is_empty() => return Ok(None),
        Field::Uri | Field::Instructions | Field::Cardinality | Field::Relation => Demand::exactly(text.into()),
        Field::DataType => Demand::exactly(text.to_uppercase().as_str().into()),
        _ => shorthand::parse(text, holder)?,
    };
    if field == Field::Name && matches!(sketch.sort, Sort::Entity | Sort::PartOf) {
        demand.choices.iter_mut().for_each(|class| class.text = class_meant(&class.text, cutout, listed));
    }
    Ok(Some((demand, holder)))
}

/// `IFCDOOR` for `doors`. Of two that are meant, one that the models have.
fn class_meant(text: &str, cutout: &Cutout<'_>, listed: Listed<'_>) -> String {
    if listed.iter().any(|schema| schema.class(text).is_some()) {
        return text.to_ascii_uppercase();
    }
    let (query, models) = (Query::new(text), cutout.context().models);
    let of_models = models.iter().flat_map(|model| model.keywords().map(|keyword| model.keyword_name(keyword)));
    let of_schemas = listed.iter().flat_map(|schema| schema.classes().map(|class| schema.name(class)));
    of_models.chain(of_schemas).find(|name| query.means(name)).unwrap_or(text).to_ascii_uppercase()
}

/// With none, the field goes, or is emptied if the facet needs it.
pub(super) fn put(
    cutout: &mut Cutout<'_>,
    facet: (Side, usize),
    field: Field,
    demand: Option<&Demand>,
) -> Result<(), String> {
    let (element, sketch, listed) = read(cutout, facet)?;
    let (parts, holder) = (sketch.sort.parts(), Holder::of(&sketch, field, listed));
    let edit = if let Some(at) = parts.iter().position(|(own, _)| *own == field) {
        let (owner, empty) = (sketch.sort.owner_of_parts(element).map_err(|_| GONE)?, Demand::exactly("".into()));
        match (owner.child(parts[at].1), demand.or(field.is_needed().then_some(&empty))) {
            (Some(part), Some(demand)) => Some(replacement(part, demand, holder).ok_or(GONE)?),
            (None, Some(demand)) => {
                let before =
                    owner.children().filter(|part| parts[..at].iter().any(|(_, tag)| *tag == part.name())).last();
                Some(insertion(owner, before, Markup::at(owner).with(|out| out.part(parts[at].1, demand, holder))))
            }
            (part, None) => part.map(Element::remove),
        }
    } else {
        let (_, name) =
            sketch.sort.attributes(facet.0 == Side::Requirements).find(|(own, _)| *own == field).ok_or(GONE)?;
        attribute_edit(element, name, demand.and_then(Demand::only))
    };
    cutout.apply(edit.as_slice());
    Ok(())
}

fn replacement(part: Element<'_>, demand: &Demand, holder: Holder) -> Option<Edit> {
    let (old, markup) = (part.children().next()?, Markup::at(part));
    let is_alone = part.content() == old.span();
    Some(match is_alone && demand.only().is_none() {
        // A restriction gets lines of its own.
        true => Edit::replace(part.span(), part.lay_out(markup.with(|out| out.part(part.name(), demand, holder)))),
        false => Edit::replace(old.span(), old.lay_out(markup.with(|out| out.content(demand, holder)))),
    })
}
