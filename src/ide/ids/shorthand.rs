//! The quick fix that turns a value typed in the shorthand into what IDS has for it.

use super::Context;
use crate::ide::{Action, ActionKind};
use crate::ids::sketch::{Holder, Markup, shorthand};
use crate::text::{Edit, Span};
use crate::xml;

/// It reads the text, since the `<` of `<= 1.2` breaks the XML.
pub(super) fn action(context: Context<'_>, selection: Span) -> Option<Action> {
    let (document, at) = (context.document, selection.start);
    let simple =
        [at, at.saturating_sub(1)].into_iter().flat_map(|at| document.element_at(at)).flat_map(xml::Element::ancestors);
    let simple = simple.into_iter().find(|element| element.name() == "simpleValue")?;
    let (part, start) = (simple.parent()?, simple.content().start);
    let (raw, _) = document.text()[start..].split_once("</")?;
    let end_tag = format!("</{}>", simple.tag());
    document.text()[start + raw.len()..].starts_with(&end_tag).then_some(())?;
    let typed = xml::resolved(raw);
    let site = context.site_at(start).filter(|_| part.name() == "value");
    let holder = site.as_ref().map_or(Holder::TEXT, Holder::at);
    let demand = shorthand::parse(&typed, holder).ok().filter(|demand| demand.only() != Some(typed.trim()))?;
    let span = Span::new(simple.span().start, start + raw.len() + end_tag.len());
    let edit = Edit::replace(span, simple.lay_out(Markup::at(part).with(|out| out.content(&demand, holder))));
    let action = Action::rewrite(format!("Change to {}", demand.in_words(holder)), vec![edit]);
    let cause = context.analysis.diagnostics.iter().find(|found| span.contains(found.span)).cloned();
    Some(Action { kind: ActionKind::QuickFix, cause, ..action })
}
