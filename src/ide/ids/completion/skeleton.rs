//! A new element with the attributes and children that it needs.

use crate::text::Edit;
use crate::xml::{self, Element, ElementDeclaration, ElementType, XSD_NAMESPACE, Xsd};

/// Keeps a skeleton short, also where a project's XSD makes an element need itself.
const MAX_ELEMENTS: usize = 24;
/// Attributes that the XSD leaves optional, but that a sound file has: element, attribute and value.
const CUSTOMARY: [[&str; 3]; 2] = [["applicability", "maxOccurs", "unbounded"], ["restriction", "base", "string"]];

pub(super) struct Skeleton<'a> {
    /// On one line.
    pub plain: String,
    /// On several lines, with a tab stop wherever something is to be typed.
    pub snippet: String,
    /// Declares the prefix of XSD on the root, where the element needs it and the file lacks it.
    pub declaration: Option<Edit>,
    xsd: &'a Xsd,
    parent: Option<Element<'a>>,
    stops: usize,
    elements: usize,
}

impl<'a> Skeleton<'a> {
    pub fn new(xsd: &'a Xsd, element: &ElementDeclaration, parent: Option<Element<'a>>) -> Self {
        let lacks_prefix =
            |parent: &Element| element.namespace == XSD_NAMESPACE && parent.prefix_for(XSD_NAMESPACE).is_none();
        let root = parent.filter(lacks_prefix).and_then(|parent| parent.ancestors().last());
        let declaration = root.map(|root| root.add_attribute("xmlns:xs", XSD_NAMESPACE));
        let mut skeleton =
            Self { plain: String::new(), snippet: String::new(), declaration, xsd, parent, stops: 0, elements: 0 };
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
        self.content(ty, depth);
        self.write(&format!("</{tag}>"));
    }

    fn attributes(&mut self, declaration: &ElementDeclaration, tag: &str, ty: &ElementType) {
        for attribute in ty.attributes.iter().filter(|attribute| attribute.required) {
            self.write(&format!(" {}=\"", attribute.name));
            self.stop();
            self.write("\"");
        }
        for [_, name, value] in CUSTOMARY.iter().filter(|[element, ..]| *element == declaration.name) {
            let prefix = if *name == "base" { &tag[..tag.len() - declaration.name.len()] } else { "" };
            if ty.attribute(name).is_some_and(|attribute| !attribute.required) {
                self.write(&format!(" {name}=\"{prefix}{value}\""));
            }
        }
    }

    fn content(&mut self, ty: &ElementType, depth: usize) {
        let children = if self.elements < MAX_ELEMENTS { ty.required_children() } else { Vec::new() };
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
