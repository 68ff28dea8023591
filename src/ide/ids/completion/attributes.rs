//! The attributes that the XSD allows and the tag does not have yet.

use super::{Request, documentation, extension_mark};
use crate::ide::{Completion, CompletionKind};
use crate::xml::Place;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let Place::AttributeName(element) = request.cursor.place else { return None };
    let span = request.cursor.span;
    let is_present = |name: &str| element.attributes().any(|other| other.name() == name && other.head() != span);
    let has_value = request.text()[span.end..].trim_start().starts_with('=');
    let mut absent: Vec<_> = request.xsd.type_of(element)?.attributes.iter().filter(|a| !is_present(&a.name)).collect();
    absent.sort_by_key(|attribute| !attribute.required);
    let completions = absent.into_iter().map(|attribute| {
        let name = &attribute.name;
        let mut completion = Completion::new(CompletionKind::Attribute, name, span);
        completion.documentation = documentation(&attribute.documentation);
        completion.detail = extension_mark(element, |ty| ty.attribute(name).is_some())
            .or_else(|| attribute.required.then(|| "required".into()));
        if !has_value {
            completion.edit.text = format!("{name}=\"\"");
            completion.snippet = Some(format!("{name}=\"$1\""));
        }
        completion
    });
    let mut completions: Vec<_> = completions.collect();
    completions.sort_by_key(|completion| completion.detail.as_deref() == Some(super::EXTENDED));
    Some(completions)
}
