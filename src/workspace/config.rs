//! The content of `ids-lsp.toml`.

use std::collections::BTreeMap;

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;

use super::files::SizeLimit;
use crate::ide::Finding;
use crate::text::{Diagnostic, Severity, Span, codes, words};
use crate::xml::PatternLimit;

pub(super) const FILE_NAME: &str = "ids-lsp.toml";

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Config {
    pub link: Vec<LinkRule>,
    pub xsd: Option<String>,
    pub schema: Option<String>,
    /// What the editor compares linked models with: a file, a folder or a git revision.
    pub baseline: Option<String>,
    pub limits: Limits,
    /// About the form in which the file was saved.
    #[serde(skip)]
    pub warning: Option<crate::report::Finding>,
    severity: BTreeMap<toml::Spanned<String>, Level>,
}

/// Which models the IDS files that match a glob are checked on.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LinkRule {
    pub ids: Glob,
    pub models: Vec<Glob>,
}

/// A pattern for paths in which `*` stays inside a folder and `**` crosses folders.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Glob {
    pub written: String,
    /// The leading folders, which hold no wildcard.
    pub base: String,
    /// What the rest of a path must match.
    pub rest: GlobMatcher,
}

impl TryFrom<String> for Glob {
    type Error = globset::Error;

    fn try_from(written: String) -> Result<Self, Self::Error> {
        let pattern = written.replace('\\', "/");
        let literal = &pattern[..pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len())];
        let (base, rest) = pattern.split_at(literal.rfind('/').map_or(0, |at| at + 1));
        let rest = GlobBuilder::new(rest).literal_separator(true).case_insensitive(true).build()?.compile_matcher();
        Ok(Self { base: base.to_owned(), rest, written })
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warning,
    Info,
    Hint,
    Off,
}

/// Sizes in MB.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Limits {
    source_mb: u64,
    model_mb: u64,
    pub pattern_mb: PatternLimit,
}

impl Default for Limits {
    fn default() -> Self {
        Self { source_mb: 64, model_mb: 4096, pattern_mb: PatternLimit::default() }
    }
}

impl Limits {
    pub fn source(self) -> SizeLimit {
        SizeLimit { setting: "source-mb", megabytes: self.source_mb }
    }

    pub fn model(self) -> SizeLimit {
        SizeLimit { setting: "model-mb", megabytes: self.model_mb }
    }
}

impl Config {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let invalid = |span: Span, message: String| Diagnostic::error("config-invalid", span, message);
        let config: Self = toml::from_str(text)
            .map_err(|error| invalid(error.span().unwrap_or_default().into(), error.message().to_owned()))?;
        match config.severity.keys().find(|code| !codes::all().any(|known| known == code.get_ref())) {
            None => Ok(config),
            Some(code) => {
                let hint = words::did_you_mean(words::closest(code.get_ref(), codes::all()));
                Err(invalid(code.span().into(), format!("no diagnostic has the code {}{hint}", code.get_ref())))
            }
        }
    }

    /// The severity that the project gives a code; none where it is turned off.
    pub fn severity(&self, code: &str, default: Severity) -> Option<Severity> {
        match self.severity.iter().find(|(key, _)| key.get_ref() == code).map(|(_, level)| level) {
            None => Some(default),
            Some(Level::Error) => Some(Severity::Error),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Info) => Some(Severity::Info),
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Off) => None,
        }
    }

    pub fn grade_findings(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.retain_mut(|Finding { diagnostic, .. }| {
            self.severity(diagnostic.code, diagnostic.severity)
                .inspect(|&severity| diagnostic.severity = severity)
                .is_some()
        });
        findings
    }

    /// Gives diagnostics the project's severities.
    pub fn grade(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
        let graded = |d: Diagnostic| Some(Diagnostic { severity: self.severity(d.code, d.severity)?, ..d });
        diagnostics.into_iter().filter_map(graded).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(text: &str) -> (String, String) {
        let diagnostic = Config::parse(text).unwrap_err();
        (text[diagnostic.span.range()].to_owned(), diagnostic.message)
    }

    #[test]
    fn mistakes_are_found_at_their_place() {
        assert_eq!(fault("[limits]\nmodel = 3").0, "model");
        assert_eq!(fault("[[link]]\nids = '[a'\nmodels = []").0, "'[a'");
        let (place, message) = fault("[severity]\nmodel-unusabel = 'off'");
        assert_eq!(place, "model-unusabel");
        assert!(message.ends_with("did you mean model-unusable?"), "{message}");
    }

    #[test]
    fn severities_are_changed_or_turned_off() {
        let config = Config::parse("[severity]\nmodel-unusable = 'hint'\nconfig-invalid = 'off'").unwrap();
        let graded = ["model-unusable", "config-invalid", "other"].map(|code| config.severity(code, Severity::Error));
        assert_eq!(graded, [Some(Severity::Hint), None, Some(Severity::Error)]);
    }
}
