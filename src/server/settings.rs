//! The editor's settings, in the section `ids-lsp`.

use serde::Deserialize;
use serde_json::Value;

pub(super) const SECTION: &str = "ids-lsp";

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Settings {
    /// Globs of the models for IDS files that link none themselves.
    pub models: Vec<String>,
}

impl Settings {
    /// Reads the section, or an object that holds it. None where the client sent nothing for us.
    pub fn read(value: &Value) -> Option<Result<Self, serde_json::Error>> {
        let section = value.get(SECTION).unwrap_or(value);
        section.get("models").is_some().then(|| Self::deserialize(section))
    }
}
