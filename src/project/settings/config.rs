//! The content of `ids-lsp.toml`.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use super::Glob;
use crate::ifc::Derivation;
use crate::project::Error;
use crate::project::files::{self, SizeLimit, Source};
use crate::report::Finding;
use crate::text::{Diagnostic, LineIndex, Severity, Span, codes, words};
use crate::xml::PatternLimit;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    pub link: Vec<LinkRule>,
    pub xsd: Option<String>,
    pub schema: Option<String>,
    /// EXPRESS files, and folders of them, whose rules `lint` runs on the data that names them.
    pub schemas: Vec<String>,
    /// What the editor compares linked models with: a file, a folder or a git revision.
    pub baseline: Option<String>,
    pub limits: Limits,
    /// Whether a model without space boundaries gets them from its shapes. Absent, it does.
    #[serde(rename = "derive-boundaries")]
    derive_boundaries: Option<bool>,
    /// About the form in which the file was saved.
    #[serde(skip)]
    pub warning: Option<Finding>,
    severity: BTreeMap<toml::Spanned<String>, Level>,
}

/// Which models the IDS or EXPRESS files that match a glob are checked on.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LinkRule {
    #[serde(alias = "schema")]
    pub ids: Glob,
    pub models: Vec<Glob>,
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

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Limits {
    source_mb: u64,
    model_mb: u64,
    pub pattern_mb: PatternLimit,
    shape_seconds: NonZeroU32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_mb: 64,
            model_mb: 4096,
            pattern_mb: PatternLimit::default(),
            shape_seconds: const { NonZeroU32::new(60).unwrap() },
        }
    }
}

impl Limits {
    pub fn shape_time(self) -> Duration {
        Duration::from_secs(self.shape_seconds.get().into())
    }

    pub fn source(self) -> SizeLimit {
        SizeLimit { setting: "source-mb", megabytes: self.source_mb }
    }

    pub fn model(self) -> SizeLimit {
        SizeLimit { setting: "model-mb", megabytes: self.model_mb }
    }
}

impl Config {
    pub const FILE_NAME: &str = "ids-lsp.toml";

    /// The `ids-lsp.toml` in a file's folder or the nearest one above it.
    pub fn nearest(file: &Path) -> Option<PathBuf> {
        let file = files::absolute(file);
        file.ancestors().skip(1).map(|folder| folder.join(Self::FILE_NAME)).find(|path| path.is_file())
    }

    /// The settings of a file. A broken `ids-lsp.toml` gives the defaults; others report it.
    pub fn of(file: &Path) -> Self {
        Self::nearest(file).and_then(|path| Self::read(&path).ok()).unwrap_or_default()
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let source = Source::read(path, Limits::default().source())?;
        // TOML does not take a lone CR for a line end.
        let lines = LineIndex::new(source.text().replace("\r\n", " \n").replace('\r', "\n").into());
        let mut config = Self::parse(lines.text())
            .map_err(|fault| Error::new(path, &fault.message).on_line(lines.line_of(fault.span.start) + 1))?;
        for written in config.followed_paths() {
            files::linked(files::folder_of(path), written).map_err(|cause| Error::new(path, cause))?;
        }
        config.warning = config.findings(path, &lines, &source.encoding_warning()).pop();
        Ok(config)
    }

    fn followed_paths(&self) -> impl Iterator<Item = &String> {
        let models = self.link.iter().flat_map(|rule| &rule.models).map(|glob| &glob.written);
        [&self.xsd, &self.schema, &self.baseline].into_iter().flatten().chain(&self.schemas).chain(models)
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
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

    pub fn derivation(&self) -> Derivation {
        if self.derive_boundaries == Some(false) { Derivation::Forbidden } else { Derivation::Allowed }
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

    /// The diagnostics of a file as findings, with the project's severities.
    pub fn findings<'a>(
        &self,
        path: &Path,
        lines: &LineIndex,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    ) -> Vec<Finding> {
        self.grade(diagnostics.into_iter().cloned()).iter().map(|found| Finding::new(path, lines, found)).collect()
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
