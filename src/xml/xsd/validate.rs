//! Validation of an element's namespace, attributes and text.

use super::{ElementDeclaration, ElementType, SimpleType, XSI_NAMESPACE, Xsd};
use crate::text::{Diagnostic, Edit, Fix, Span, words};
use crate::xml::{Document, Element, Memo, Value, XmlAttribute, escape};

pub(super) fn validate(xsd: &Xsd, document: &Document, memo: &mut Memo) -> Vec<Diagnostic> {
    let mut validator = Validator { xsd, diagnostics: Vec::new(), memo: Some(memo) };
    if let Some(root) = document.root() {
        match xsd.roots().find(|declaration| declaration.name == root.name()) {
            Some(declaration) => validator.element(root, declaration, false),
            None => validator.unknown_element(root, xsd.roots().collect()),
        }
    }
    validator.diagnostics
}

pub(super) struct Validator<'a> {
    pub xsd: &'a Xsd,
    pub diagnostics: Vec<Diagnostic>,
    /// None inside an element that it serves.
    memo: Option<&'a mut Memo>,
}

impl Validator<'_> {
    /// `in_wrong_namespace` says that the parent's namespace was reported, so that the same one is not again.
    pub fn element(&mut self, element: Element, declaration: &ElementDeclaration, in_wrong_namespace: bool) {
        let Some(memo) = self.memo.as_mut().filter(|_| element.ancestors().count() == 3) else {
            return self.visit(element, declaration, in_wrong_namespace);
        };
        self.diagnostics.extend(memo.recall(element, || {
            let mut inner = Validator { xsd: self.xsd, diagnostics: Vec::new(), memo: None };
            inner.visit(element, declaration, in_wrong_namespace);
            inner.diagnostics
        }));
    }

    fn visit(&mut self, element: Element, declaration: &ElementDeclaration, in_wrong_namespace: bool) {
        let is_misplaced = element.namespace() != declaration.namespace;
        if is_misplaced
            && !element.is_broken()
            && !(in_wrong_namespace && element.parent().is_some_and(|p| p.prefix() == element.prefix()))
        {
            self.wrong_namespace(element, &declaration.namespace);
        }
        let ty = self.xsd.declared_type(declaration);
        if !element.is_broken() {
            self.attributes(element, ty);
            self.text(element, ty);
        }
        self.children(element, ty, is_misplaced);
    }

    fn wrong_namespace(&mut self, element: Element, expected: &str) {
        let (tag, prefix, found) = (element.tag(), element.prefix(), element.namespace());
        let declared = element.declarations().find(|(declared, _)| *declared == prefix);
        let edits = match (declared, element.prefix_for(expected)) {
            // The reader has reported the undeclared prefix.
            _ if found.is_empty() && !prefix.is_empty() => return,
            (Some((_, value)), _) => vec![Edit::replace(value, escape(expected))],
            (None, Some(right)) => {
                let name = if right.is_empty() { element.name().into() } else { format!("{right}:{}", element.name()) };
                std::iter::once(element.head()).chain(element.tail()).map(|tag| Edit::replace(tag, &name)).collect()
            }
            (None, None) if prefix.is_empty() => vec![element.add_attribute("xmlns", expected)],
            (None, None) => Vec::new(),
        };
        let place = |namespace: &str| {
            if namespace.is_empty() { "no namespace".into() } else { format!("the namespace {namespace}") }
        };
        let message = format!("<{tag}> is in {}; it belongs in {}", place(found), place(expected));
        let fix = (!edits.is_empty()).then(|| Fix { title: "Correct the namespace".into(), edits, safe: true });
        self.diagnostics.push(Diagnostic::error("xsd-namespace", element.head(), message).with_fixes(fix));
    }

    fn attributes(&mut self, element: Element, ty: &ElementType) {
        let mut misspelt = Vec::new();
        for attribute in element.attributes() {
            match ty.attribute(attribute.name()).filter(|_| attribute.prefix().is_empty()) {
                Some(declaration) if !declaration.ty.accepts_all() => {
                    if let Some(value) = attribute.value() {
                        self.value(element.document(), &declaration.name, &value, &declaration.ty);
                    }
                }
                None if !ty.any_attribute && !is_always_allowed(element, attribute) => {
                    misspelt.extend(self.unknown_attribute(element, attribute, ty));
                }
                _ => {}
            }
        }
        for declaration in ty.attributes.iter().filter(|declaration| declaration.required) {
            let name = declaration.name.as_str();
            if !element.attributes().any(|present| element.document().slice(present.head()) == name)
                && !misspelt.contains(&name)
            {
                let message = format!("<{}> needs the attribute {name}", element.tag());
                let fix =
                    Fix { title: format!("Add {name}"), edits: vec![element.add_attribute(name, "")], safe: false };
                self.diagnostics
                    .push(Diagnostic::error("xsd-missing-attribute", element.head(), message).with_fixes([fix]));
            }
        }
    }

    /// Returns the name that was probably meant.
    fn unknown_attribute<'t>(
        &mut self,
        element: Element,
        attribute: XmlAttribute,
        ty: &'t ElementType,
    ) -> Option<&'t str> {
        if let Some(diagnostic) = bare_schema_location(element, attribute) {
            self.diagnostics.push(diagnostic);
            return None;
        }
        let names = || ty.attributes.iter().map(|declaration| declaration.name.as_str());
        let meant = words::closest(attribute.name(), names().filter(|name| element.attribute(name).is_none()));
        let prefix = attribute.prefix();
        let universal = || words::closest(attribute.name(), universal_names(element, prefix));
        let right = meant.map(String::from).or_else(|| Some(format!("{prefix}:{}", universal()?)));
        let right = right.filter(|right| element.attribute(right).is_none());
        let way_out = match right {
            Some(_) => words::did_you_mean(right.as_deref()),
            None if ty.attributes.is_empty() => "; it takes none here".into(),
            None => format!("; here it takes {}", words::list(names(), "and", 10)),
        };
        let written = element.document().slice(attribute.head());
        let message = format!("<{}> has no attribute {written}{way_out}", element.tag());
        let fix = right.map(|name| Fix::respell(written, &name, vec![Edit::replace(attribute.head(), &name)]));
        self.diagnostics.push(Diagnostic::error("xsd-unknown-attribute", attribute.head(), message).with_fixes(fix));
        meant
    }

    fn text(&mut self, element: Element, ty: &ElementType) {
        match &ty.text {
            Some(simple) if simple.accepts_all() => {}
            Some(simple) => self.value(element.document(), element.tag(), &element.text(), simple),
            None => {
                if let Some(span) = element.first_text() {
                    self.stray_text(element, ty, span);
                }
            }
        }
    }

    fn stray_text(&mut self, element: Element, ty: &ElementType, span: Span) {
        let holds_text = |child: &&ElementDeclaration| self.xsd.declared_type(child).text.is_some();
        let wrapper = ty.children().next().filter(holds_text).filter(|_| element.children().next().is_none());
        let wrapper = wrapper.map(|child| child.tag_in(element));
        let way_out = wrapper.as_ref().map_or("remove it".into(), |tag| format!("put it in <{tag}>"));
        let fix = wrapper.map(|tag| Fix {
            title: format!("Put the text in <{tag}>"),
            edits: vec![Edit::replace(span, format!("<{tag}>{}</{tag}>", element.document().slice(span)))],
            safe: false,
        });
        let message = format!("<{}> cannot hold text; {way_out}", element.tag());
        self.diagnostics.push(Diagnostic::error("xsd-text", span, message).with_fixes(fix));
    }

    fn value(&mut self, document: &Document, owner: &str, value: &Value, ty: &SimpleType) {
        let Err(misfit) = ty.check(&value.value) else { return };
        let written = document.slice(value.span);
        let offset = misfit.part.as_ptr().addr() - value.value.as_ptr().addr();
        let (span, culprit) = match ty.is_list() && written == value.value && !misfit.part.is_empty() {
            true => (Span::new(value.span.start + offset, value.span.start + offset + misfit.part.len()), misfit.part),
            false => (value.span, &*value.value),
        };
        let choices = ty.choices();
        let choices = || choices.iter().map(|choice| choice.value.as_str());
        let completed = || choices().find(|choice| culprit.len() > 3 && choice.starts_with(culprit));
        let meant = completed().or_else(|| words::closest(culprit.trim(), choices()));
        let way_out = meant.map_or_else(|| format!("; expected {}", misfit.expected), |_| words::did_you_mean(meant));
        let fix = meant.map(|choice| Fix::respell(culprit, choice, vec![Edit::replace(span, escape(choice))]));
        let message = format!("{owner} cannot be {}{way_out}", words::quoted(culprit));
        self.diagnostics.push(Diagnostic::error("xsd-value", span, message).with_fixes(fix));
    }
}

/// The error for a `schemaLocation` that lacks only its prefix.
fn bare_schema_location(element: Element, attribute: XmlAttribute) -> Option<Diagnostic> {
    let is_location = |one: &XmlAttribute| one.name() == "schemaLocation";
    if !is_location(&attribute)
        || !attribute.prefix().is_empty()
        || element.attributes().filter(is_location).count() > 1
    {
        return None;
    }
    let written = match element.prefix_for(XSI_NAMESPACE) {
        Some(prefix) if !prefix.is_empty() => format!("{prefix}:schemaLocation"),
        _ if element.resolve("xsi").is_none() => format!("xmlns:xsi=\"{XSI_NAMESPACE}\" xsi:schemaLocation"),
        _ => return None,
    };
    let fix = Fix { title: "Add the prefix".into(), edits: vec![Edit::replace(attribute.head(), written)], safe: true };
    let message = "schemaLocation needs a prefix; write xsi:schemaLocation";
    Some(Diagnostic::error("xsd-unknown-attribute", attribute.head(), message).with_fixes([fix]))
}

/// Whether XML or XSD defines it for every element, or it has an undeclared prefix, which the reader has reported.
fn is_always_allowed(element: Element, attribute: XmlAttribute) -> bool {
    let prefix = attribute.prefix();
    let is_undeclared = || !matches!(prefix, "" | "xml") && element.resolve(prefix).is_none();
    universal_names(element, prefix).contains(&attribute.name()) || is_undeclared()
}

/// The attributes with a prefix that any element may have.
fn universal_names(element: Element, prefix: &str) -> &'static [&'static str] {
    match prefix {
        "" => &[],
        "xml" => &["lang", "space", "base", "id"],
        _ if element.resolve(prefix) == Some(XSI_NAMESPACE) => {
            &["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"]
        }
        _ => &[],
    }
}
