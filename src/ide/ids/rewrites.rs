//! The code actions that rewrite a constraint, or the whole file as IDS 1.0.

use super::Context;
use crate::ide::{Action, ActionKind};
use crate::ids::rewrite::{self, Expansion};
use crate::ids::scope::{self, Site};
use crate::ids::{self, Constraint};
use crate::text::{Span, words};

pub(crate) fn rewrites(context: Context<'_>, selection: Span) -> Vec<Action> {
    let specifications = context.analysis.ids.specifications.iter();
    let sites = specifications
        .filter(|specification| specification.span.contains(selection))
        .flat_map(|specification| scope::sites(specification, &context.options.schemas))
        .filter(|site| site.facet.span.contains(selection));
    let local = sites.flat_map(|site| {
        [
            expand(context, &site, selection),
            standardise(context, &site, selection),
            enumerate(context, &site, selection),
        ]
    });
    [super::shorthand::action(context, selection)]
        .into_iter()
        .chain(local)
        .chain([upgrade(context, selection)])
        .flatten()
        .collect()
}

/// Whether the selection is in the element that holds a value.
fn is_at(context: Context<'_>, value: Span, selection: Span) -> bool {
    context.document.element_at(value.start).is_some_and(|element| element.span().contains(selection))
}

fn expand(context: Context<'_>, site: &Site, selection: Span) -> Option<Action> {
    let name = site.entity()?.name.values().find(|name| is_at(context, name.span, selection))?;
    let expansion = Expansion::of(name, site)?;
    Some(Action::rewrite(expansion.title(), vec![expansion.edit(context.document)?]))
}

fn standardise(context: Context<'_>, site: &Site, selection: Span) -> Option<Action> {
    let name = site.entity().filter(|entity| entity.with_subtypes)?.name.span();
    let entity = context.document.element_at(name.start + 1)?.ancestors().find(|outer| outer.name() == "entity")?;
    let edits = rewrite::without_subtypes(entity, site).filter(|_| entity.span().contains(selection))?;
    Some(Action::rewrite("List the subtypes, as standard IDS", edits))
}

fn enumerate(context: Context<'_>, site: &Site, selection: Span) -> Option<Action> {
    let value = site.facet.constraints().find_map(|constraint| match constraint {
        Constraint::Simple(value) if is_at(context, value.span, selection) => Some(value),
        _ => None,
    })?;
    let base = site.value().filter(|own| own.span() == value.span).and_then(|_| site.base()).unwrap_or("string");
    let edit = rewrite::restrict(context.document.element_at(value.span.start)?, base, "enumeration", &[&value.value])?;
    Some(Action::rewrite("Change to an enumeration", vec![edit]))
}

/// The fix of `older-ids`. It reads the whole file, so it is worked out only when the cursor is near.
fn upgrade(context: Context<'_>, selection: Span) -> Option<Action> {
    context.document.root().filter(|root| selection.start <= root.content().start)?;
    let cause = context.analysis.diagnostics.iter().find(|diagnostic| diagnostic.code == "older-ids")?;
    let ids::Upgrade { edits, losses } = ids::upgrade(context.document, context.analysis, context.options)?;
    let title = match losses.first() {
        None => "Upgrade to IDS 1.0".into(),
        Some(loss) => format!(
            "Upgrade to IDS 1.0, changing the meaning in {} ({})",
            words::count(losses.len(), "place"),
            loss.value
        ),
    };
    Some(Action { kind: ActionKind::QuickFix, cause: Some(cause.clone()), ..Action::rewrite(title, edits) })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::ids::fixture::{entity, specification};
    use crate::text::{Edit, apply_edits};
    use crate::xml::Document;

    /// Shows each action at `$0` with the lines that it writes.
    fn check(marked: &str, expected: Expect) {
        let (text, options) = (marked.replace("$0", ""), ids::Options::default());
        let document = Document::parse(text.as_str().into());
        let analysis = ids::analyze(&document, &options);
        let context = Context { document: &document, analysis: &analysis, options: &options, models: &[] };
        let shown = rewrites(context, Span::at(marked.find("$0").unwrap())).into_iter().map(|action| {
            let changed = Edit::between(&text, &apply_edits(&text, &action.edits)).text;
            format!("{}\n{}", action.title, changed.replace('\r', "\\r"))
        });
        expected.assert_eq(&shown.collect::<String>());
    }

    #[test]
    fn a_class_is_expanded_with_the_prefix_indent_and_line_ends_of_the_file() {
        let text = specification("<entity><name>\n    {IFC$0WALL}\n</name></entity>", "");
        check(
            &text.replace("xmlns:xs", "xmlns:xsd").replace('\n', "\r\n"),
            expect![[r#"
            Expand IFCWALL to its subtypes
                <xsd:restriction base="xsd:string">\r
                  <xsd:enumeration value="IFCWALL"/>\r
                  <xsd:enumeration value="IFCWALLELEMENTEDCASE"/>\r
                  <xsd:enumeration value="IFCWALLSTANDARDCASE"/>\r
                </xsd:restriction>\r
            Change to an enumeration
                <xsd:restriction base="xsd:string">\r
                  <xsd:enumeration value="IFCWALL"/>\r
                </xsd:restriction>\r
        "#]],
        );
    }

    #[test]
    fn subtypes_are_listed_as_standard_ids() {
        check(
            &specification("<entity subt$0ypes='true'><name>{IFCFEATUREELEMENTSUBTRACTION}</name></entity>", ""),
            expect![[r#"
                List the subtypes, as standard IDS
                <applicability maxOccurs='unbounded'><entity><name><xs:restriction base="xs:string"><xs:enumeration value="IFCOPENINGELEMENT"/><xs:enumeration value="IFCOPENINGSTANDARDCASE"/><xs:enumeration value="IFCVOIDINGFEATURE"/></xs:restriction></name></entity></applicability>
            "#]],
        );
    }

    #[test]
    fn an_enumeration_takes_the_base_of_the_data_type() {
        let height = "<attribute><name>{OverallHeight}</name><value>{2$0.1}</value></attribute>";
        check(
            &specification(&entity("IFCDOOR"), height),
            expect![[r#"
            Change to an enumeration
            <requirements><attribute><name><simpleValue>OverallHeight</simpleValue></name><value><xs:restriction base="xs:double"><xs:enumeration value="2.1"/></xs:restriction></value></attribute></requirements>
        "#]],
        );
    }

    #[test]
    fn the_shorthand_becomes_a_restriction() {
        let actions = |value: &str| {
            let width = format!("<attribute><name>{{OverallWidth}}</name><value>{{{value}}}</value></attribute>");
            specification(&entity("IFCDOOR"), &width)
        };
        check(
            &actions("<= 1$0200 mm"),
            expect![[r#"
            Change to at most 1.2 m
            <requirements><attribute><name><simpleValue>OverallWidth</simpleValue></name><value><xs:restriction base="xs:double"><xs:maxInclusive value="1.2"/></xs:restriction></value></attribute></requirements>
            Change to an enumeration
            <requirements><attribute><name><simpleValue>OverallWidth</simpleValue></name><value><xs:restriction base="xs:double"><xs:enumeration value="&lt;= 1200 mm"/></xs:restriction></value></attribute></requirements>
        "#]],
        );
        check(
            &actions("900 mm$0"),
            expect![[r#"
            Change to 0.9 m
            <requirements><attribute><name><simpleValue>OverallWidth</simpleValue></name><value><simpleValue>0.9</simpleValue></value></attribute></requirements>
            Change to an enumeration
            <requirements><attribute><name><simpleValue>OverallWidth</simpleValue></name><value><xs:restriction base="xs:double"><xs:enumeration value="900 mm"/></xs:restriction></value></attribute></requirements>
        "#]],
        );
        check(
            &specification(&entity("$0IFCDOOR | IFCWINDOW"), ""),
            expect![[r#"
            Change to "IFCDOOR" or "IFCWINDOW"
            <applicability maxOccurs='unbounded'><entity><name><xs:restriction base="xs:string"><xs:enumeration value="IFCDOOR"/><xs:enumeration value="IFCWINDOW"/></xs:restriction></name></entity></applicability>
            Change to an enumeration
            <applicability maxOccurs='unbounded'><entity><name><xs:restriction base="xs:string"><xs:enumeration value="IFCDOOR | IFCWINDOW"/></xs:restriction></name></entity></applicability>
        "#]],
        );
    }

    #[test]
    fn an_older_file_is_upgraded_from_its_root() {
        let text = specification(&entity("IFCDOOR"), "").replace("'IFC4'", "'IFC4X3'");
        check(
            &text.replace("<ids ", "<i$0ds "),
            expect![[r#"
            Upgrade to IDS 1.0
            <ids xmlns='http://standards.buildingsmart.org/IDS' xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://standards.buildingsmart.org/IDS http://standards.buildingsmart.org/IDS/1.0/ids.xsd">
            <info><title>Test</title></info>
            <specifications>
            <specification name='Test' ifcVersion='IFC4X3_ADD2'>
            <applicability maxOccurs='unbounded' minOccurs="1"><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></applicability>
        "#]],
        );
    }
}
