//! XML: a reader that survives half-typed text, and validation that XSD files drive.

mod chars;
mod cursor;
mod document;
mod editing;
mod element;
mod escape;
mod format;
mod incremental;
mod memo;
mod pattern;
mod prolog;
mod reader;
mod splice;
mod xsd;

pub(crate) use chars::{first_forbidden, is_allowed, is_name_char, is_space};
pub(crate) use cursor::{Cursor, Place, around};
pub(crate) use document::Document;
pub(crate) use element::{Element, Value, XmlAttribute};
pub(crate) use escape::{escape, escape_exactly, resolved};
pub(crate) use format::format;
pub(crate) use incremental::Incremental;
pub(crate) use memo::Memo;
pub(crate) use pattern::{Pattern, PatternLimit};
pub(crate) use prolog::{decode, pseudo_attributes};
#[cfg(test)]
pub(crate) use reader::tests::config as test_config;
pub(crate) use xsd::{Builtin, ElementDeclaration, ElementType, SimpleType, XSD_NAMESPACE, XSI_NAMESPACE, Xsd};
