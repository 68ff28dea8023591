//! A new element with the attributes and children that it needs.

use super::Request;
use crate::ifc::IfcVersion;
use crate::text::Edit;
use crate::xml::{self, Element, ElementDeclaration, ElementType, XSD_NAMESPACE, Xsd};

/// Keeps a skeleton short, also where a project's XSD makes an element need itself.
const MAX_ELEMENTS: usize = 24;
/// Children that the XSD leaves optional, but that nearly every file has: parent and child.
const CUSTOMARY: [[&str; 2]; 5] = [
    ["specification", "requirements"],
    ["applicability", "entity"],
    ["measure", "value"],
    ["route", "entity"],
    ["route", "value"],
];

/// A kind of `xs:restriction`.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    /// What follows the tag in the label.
    pub suffix: &'static str,
    base: &'static str,
    parts: &'static [&'static str],
}

/// The first leaves the element as the XSD has it.
pub(super) const RECIPES: [Recipe; 5] = [
    Recipe { suffix: "", base: "string", parts: &[] },
    Recipe { suffix: " enumeration", base: "string", parts: &["enumeration", "enumeration"] },
    Recipe { suffix: " pattern", base: "string", parts: &["pattern"] },
    Recipe { suffix: " range", base: "double", parts: &["minInclusive", "maxInclusive"] },
    Recipe { suffix: " length", base: "string", parts: &["minLength", "maxLength"] },
];

pub(super) struct Skeleton<'a> {
    /// On one line.
    pub plain: String,
    /// On several lines, with a tab stop wherever something is to be typed.
    pub snippet: String,
    /// Declares the prefix of XSD on the root, where the element needs it and the file lacks it.
    pub declaration: Option<Edit>,
    xsd: &'a Xsd,
    parent: Option<Element<'a>>,
    recipe: Recipe,
    /// For a specification.
    versions: String,
    stops: usize,
    elements: usize,
}

impl<'a> Skeleton<'a> {
    pub fn new(
        request: &Request<'a>,
        element: &ElementDeclaration,
        parent: Option<Element<'a>>,
        recipe: Recipe,
    ) -> Self {
        let lacks_prefix =
            |parent: &Element| element.namespace == XSD_NAMESPACE && parent.prefix_for(XSD_NAMESPACE).is_none();
        let root = parent.filter(lacks_prefix).and_then(|parent| parent.ancestors().last());
        let declaration = root.map(|root| root.add_attribute("xmlns:xs", XSD_NAMESPACE));
        let mut skeleton = Self {
            plain: String::new(),
            snippet: String::new(),
            declaration,
            xsd: request.xsd,
            parent,
            recipe,
            versions: Vec::from_iter(request.context.versions_at(request.offset).into_iter().map(IfcVersion::name))
                .join(" "),
            stops: 0,
            elements: 0,
        };
        skeleton.element(element, 0);
        skeleton
    }

    fn element(&mut self, declaration: &ElementDeclaration, depth: usize) {
        self.elements += 1;
        let tag = self.parent.map_or_else(|| declaration.name.clone(), |parent| declaration.tag_in(parent));
        let ty = self.xsd.declared_type(declaration);
        self.write(&format!("<{tag}"));
        if self.parent.is_none() && depth == 0 {
            self.write(&format!(" xmlns=\"{}\" xmlns:xs=\"{XSD_NAMESPACE}\"", xml::escape(&declaration.namespace)));
        }
        self.attributes(declaration, &tag, ty);
        if ty.text.is_none() && ty.children().all(|child| child.name == "annotation") {
            return self.write("/>");
        }
        self.write(">");
        self.content(&declaration.name, ty, depth);
        self.write(&format!("</{tag}>"));
    }

    fn attributes(&mut self, declaration: &ElementDeclaration, tag: &str, ty: &ElementType) {
        for attribute in ty.attributes.iter().filter(|attribute| attribute.required) {
            self.write(&format!(" {}=\"", attribute.name));
            match attribute.name == "ifcVersion" && attribute.ty.accepts(&self.versions) {
                true => self.write(&self.versions.clone()),
                false => self.stop(),
            }
            self.write("\"");
        }
        // The XSD leaves these optional, but a sound file has them.
        let (name, value) = match declaration.name.as_str() {
            "applicability" => ("maxOccurs", "unbounded".to_owned()),
            "restriction" => ("base", tag.trim_end_matches("restriction").to_owned() + self.recipe.base),
            _ => return,
        };
        if ty.attribute(name).is_some_and(|attribute| !attribute.required) {
            self.write(&format!(" {name}=\"{value}\""));
        }
    }

    fn content(&mut self, name: &str, ty: &ElementType, depth: usize) {
        let mut children = if self.elements < MAX_ELEMENTS { ty.required_children() } else { Vec::new() };
        let customary = CUSTOMARY.iter().filter(|[parent, _]| *parent == name).map(|[_, child]| child);
        let added = customary.filter(|added| children.iter().all(|child| child.name != **added));
        let added: Vec<_> = added.chain(self.recipe.parts.iter().filter(|_| depth == 0)).collect();
        if self.elements < MAX_ELEMENTS {
            children.extend(added.into_iter().filter_map(|added| ty.children().find(|child| child.name == *added)));
        }
        match children[..] {
            [] if ty.text.is_some() => return self.stop(),
            [only] if self.xsd.declared_type(only).text.is_some() => return self.element(only, depth + 1),
            [] => {
                self.new_line(depth + 1);
                self.stop();
            }
            _ => {}
        }
        for child in children {
            self.new_line(depth + 1);
            self.element(child, depth + 1);
        }
        self.new_line(depth);
    }

    fn write(&mut self, text: &str) {
        self.plain += text;
        self.snippet += &text.replace('\\', r"\\").replace('$', r"\$");
    }

    fn stop(&mut self) {
        self.stops += 1;
        self.snippet += &format!("${}", self.stops);
    }

    fn new_line(&mut self, depth: usize) {
        self.snippet += &format!("\n{}", "\t".repeat(depth));
    }
}
