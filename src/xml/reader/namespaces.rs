//! The names in a start tag: their form, their namespaces, and that no attribute comes twice.

use smallvec::SmallVec;

use super::Reader;
use crate::text::{Diagnostic, Span};
use crate::xml::chars;
use crate::xml::document::Name;

const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

impl<'a> Reader<'a> {
    pub(super) fn resolve_names(&mut self, node: usize) {
        let attributes = self.nodes[node].attributes.start as usize..self.attributes.len();
        for index in attributes.clone() {
            let attribute = &self.attributes[index];
            if let (Some(prefix), Some(value)) = (attribute.name.declared_prefix(self.text), attribute.value) {
                self.bind(prefix, value);
            }
        }
        let name = self.nodes[node].name;
        self.nodes[node].namespace = self.namespace_of(name).unwrap_or_default();
        let names = attributes.map(|index| self.expanded_name(self.attributes[index].name));
        let mut names: SmallVec<[_; 8]> = names.collect();
        names.sort_unstable();
        for pair in names.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let span = pair[1].1;
            self.tag_error(span, format!("the attribute {} is given twice; remove one", self.slice(span)));
        }
    }

    fn bind(&mut self, prefix: &'a str, value: Span) {
        let namespace = self.slice(value);
        if prefix == "xmlns" || namespace == XMLNS || (prefix == "xml") != (namespace == XML) {
            self.tag_error(value, "the prefixes xml and xmlns and their namespaces are reserved".into());
        } else if namespace.is_empty() && !prefix.is_empty() {
            self.tag_error(value, format!("the prefix {prefix} needs a namespace"));
        }
        self.bindings.push((prefix, value));
    }

    /// An attribute's namespace and local name, and its place.
    fn expanded_name(&mut self, name: Name) -> ((&'a str, &'a str), Span) {
        let namespace = match name.prefix(self.text) {
            _ if name.prefix_length == 0 => "",
            "xmlns" => {
                self.check_form(name);
                XMLNS
            }
            prefix => self.namespace_of(name).map_or(prefix, |span| self.slice(span)),
        };
        ((namespace, self.slice(name.local_span())), name.span)
    }

    fn namespace_of(&mut self, name: Name) -> Option<Span> {
        let prefix = name.prefix(self.text);
        let binding = self.bindings.iter().rfind(|(bound, _)| *bound == prefix).map(|(_, span)| *span);
        let needs_binding = name.prefix_length > 0 && self.check_form(name) && prefix != "xml";
        if needs_binding && binding.is_none() && !self.unbound.contains(&prefix) {
            self.unbound.push(prefix);
            let message =
                format!("the prefix {prefix} is not declared; add xmlns:{prefix}=\"...\" to the root element");
            self.diagnostics.push(Diagnostic::error("xml-syntax", name.span, message));
        }
        binding
    }

    fn check_form(&mut self, name: Name) -> bool {
        let local = self.slice(name.local_span());
        let is_sound = name.prefix_length > 1 && local.starts_with(chars::is_name_start) && !local.contains(':');
        if !is_sound {
            self.tag_error(name.span, format!("{} is not of the form prefix:name", self.slice(name.span)));
        }
        is_sound
    }
}
