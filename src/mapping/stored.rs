//! What profile and mapping files share: TOML with a format version, and names that must be in a schema.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::catalog::{Catalog, Id};
use crate::text::{Diagnostic, Span, Spanned, words};

const VERSION: i64 = 1;

pub(super) type SpannedName = Spanned<String>;

/// The version comes first, since the keys of a later format would only confuse.
pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    #[derive(Deserialize)]
    struct Head {
        version: Option<toml::Spanned<i64>>,
    }
    match toml::from_str::<Head>(text).map_err(syntax_error)?.version {
        Some(version) if *version.get_ref() == VERSION => toml::from_str(text).map_err(syntax_error),
        Some(version) => {
            let message = format!("this ids-lsp reads format version {VERSION}, not {}", version.get_ref());
            Err(Diagnostic::error("toml-version", version.span().into(), message))
        }
        None => Err(Diagnostic::error("toml-version", Span::at(0), format!("start the file with version = {VERSION}"))),
    }
}

fn syntax_error(error: toml::de::Error) -> Diagnostic {
    // "unknown field `a`, expected one of `b`, `c`"
    let mut quoted = error.message().strip_prefix("unknown field ").unwrap_or_default().split('`').skip(1).step_by(2);
    let message = match quoted.next().and_then(|key| Some((key, words::closest(key, quoted)?))) {
        Some((key, meant)) => format!("there is no key {key}{}", words::did_you_mean(Some(meant))),
        None => error.message().into(),
    };
    Diagnostic::error("toml-invalid", error.span().map(Span::from).unwrap_or_default(), message)
}

/// The mistakes of one file.
#[derive(Default)]
pub(super) struct Mistakes(Vec<Diagnostic>);

impl Mistakes {
    pub fn invalid_rule(&mut self, span: impl Into<Span>, message: impl Into<String>) {
        self.0.push(Diagnostic::error("invalid-rule", span.into(), message));
    }

    pub fn entity(&mut self, catalog: &Catalog, name: &SpannedName) -> Option<Id> {
        let unknown = |message| self.0.push(Diagnostic::error("unknown-entity", name.span, message));
        catalog.entity(&name.value).map_err(unknown).ok()
    }

    pub fn entities(&mut self, catalog: &Catalog, names: &[SpannedName]) -> Vec<Id> {
        names.iter().filter_map(|name| self.entity(catalog, name)).collect()
    }

    /// Whether one of the entities has an explicit attribute of the name.
    pub fn attribute(&mut self, catalog: &Catalog, entities: &[Id], name: &SpannedName) -> bool {
        let known = entities.iter().flat_map(|&id| catalog.explicit(id)).map(|attribute| &attribute.name);
        let is_known = known.clone().any(|known| known.eq_ignore_ascii_case(&name.value));
        if !is_known && !entities.is_empty() {
            let owners = words::list(entities.iter().map(|&id| catalog.name_of(id)), "or", 3);
            let meant = words::did_you_mean(words::closest(&name.value, known));
            let message = match name.value.trim() {
                "" => format!("the name is empty; write that of an attribute of {owners}"),
                _ => format!("{owners} has no explicit attribute {} in {}{meant}", name.value, catalog.name),
            };
            self.0.push(Diagnostic::error("unknown-attribute", name.span, message));
        }
        is_known
    }

    /// `value`, if there is no mistake.
    pub fn or<T>(mut self, value: T) -> Result<T, Vec<Diagnostic>> {
        self.0.sort_by_key(|mistake| mistake.span);
        if self.0.is_empty() { Ok(value) } else { Err(self.0) }
    }
}
