//! From an XML document to specifications and all that is wrong with them.

use std::sync::Arc;

use super::doubt::{casts_doubt, mark_invalid};
use super::{Dialect, Ids, audit, lower};
use crate::ifc::Schemas;
use crate::text::{Diagnostic, Span};
use crate::xml::{Document, Element, Memo, PatternLimit, Xsd};

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Makes an error of what buildingSMART's audit rejects, and of any use of the extension.
    pub strict: bool,
    pub schemas: Schemas,
    pub pattern_limit: PatternLimit,
    pub derivation: crate::ifc::Derivation,
    /// A project's own XSD, to validate against in place of ours.
    pub xsd: Option<Arc<Xsd>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Analysis {
    pub ids: Ids,
    pub dialect: Dialect,
    /// Those of XML, XSD and the audit, sorted by place.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the file is not well-formed, is not IDS or has no specification, so that no model can be checked.
    pub unusable: bool,
    /// The first error in its XML, which may be behind any other.
    syntax_error: Option<Diagnostic>,
}

impl Analysis {
    /// The error to name for a file that is unusable.
    pub fn cause(&self) -> Option<&Diagnostic> {
        self.syntax_error.as_ref().or_else(|| self.diagnostics.iter().find(|diagnostic| diagnostic.is_error()))
    }
}

impl Options {
    /// The XSD that a file in a dialect must follow.
    pub fn xsd_for(&self, dialect: Dialect) -> &Xsd {
        self.xsd.as_deref().unwrap_or_else(|| dialect.xsd())
    }
}

/// Analyses a text with the default options.
#[cfg(test)]
pub(crate) fn analyze_text(text: &str) -> Analysis {
    analyze(&Document::parse(text.into()), &Options::default())
}

pub(crate) fn analyze(document: &Document, options: &Options) -> Analysis {
    Analyzer::default().analyze(document, options)
}

/// Analyses one version of a file after another. Only the specifications that changed are validated and audited again.
#[derive(Default)]
pub(crate) struct Analyzer {
    dialect: Option<Dialect>,
    audited: Memo,
    validated: Memo,
}

impl Analyzer {
    /// The options must be the same in every call.
    pub fn analyze(&mut self, document: &Document, options: &Options) -> Analysis {
        let root = document.root().filter(|root| root.name().eq_ignore_ascii_case("ids"));
        let dialect = root.map_or(Dialect::Current, Dialect::of);
        if self.dialect.replace(dialect) != Some(dialect) {
            (self.audited, self.validated) = <_>::default();
        }
        let mut ids = root
            .map(|root| {
                lower::lower(
                    root,
                    lower::Reading { dialect, pattern_limit: options.pattern_limit, derivation: options.derivation },
                )
            })
            .unwrap_or_default();
        let mut diagnostics =
            root.map(|root| audit::audit(root, &ids, dialect, options, &mut self.audited)).unwrap_or_default();
        let mut invalid = options.xsd_for(dialect).revalidate(document, &mut self.validated);
        invalid.retain(|found| options.xsd.is_some() || !audit::is_about_early_uri(found, document));
        self.audited.advance();
        self.validated.advance();
        // Where both find fault with a value, the audit knows more.
        add_elsewhere(&mut diagnostics, invalid, |found| found.code == "xsd-value");
        if options.xsd.is_some() {
            add_elsewhere(&mut diagnostics, beyond_the_engine(document, dialect), |_| true);
        }
        diagnostics.extend_from_slice(document.diagnostics());
        let unusable = !document.is_well_formed() || ids.specifications.is_empty();
        if unusable && !diagnostics.iter().any(Diagnostic::is_error) {
            let span = document.root().map(Element::head).unwrap_or_default();
            diagnostics.push(Diagnostic::error("no-specification", span, "the file holds no IDS specification"));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        mark_invalid(&mut ids, document, &diagnostics);
        let syntax_error = document.diagnostics().iter().find(|diagnostic| diagnostic.is_error()).cloned();
        Analysis { ids, dialect, diagnostics, unusable, syntax_error }
    }
}

/// Adds `more`, but for those that `yields` to an error that their place already has.
fn add_elsewhere(diagnostics: &mut Vec<Diagnostic>, more: Vec<Diagnostic>, yields: fn(&Diagnostic) -> bool) {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let taken: rustc_hash::FxHashSet<Span> = errors.map(|diagnostic| diagnostic.span).collect();
    diagnostics.extend(more.into_iter().filter(|found| !(yields(found) && taken.contains(&found.span))));
}

/// What our own XSD rejects in a specification, and the engine therefore cannot check.
fn beyond_the_engine(document: &Document, dialect: Dialect) -> Vec<Diagnostic> {
    let in_specification = |span: Span| {
        document.element_at(span.start).is_some_and(|at| at.ancestors().any(|outer| outer.name() == "specification"))
    };
    let rejected =
        dialect.xsd().validate(document).into_iter().filter(|found| !audit::is_about_early_uri(found, document));
    let unknown = rejected.filter(|found| {
        in_specification(found.span) && (found.code.contains("unknown") || casts_doubt(found, document))
    });
    let reworded = unknown.map(|found| {
        let message = format!("the project's XSD allows this, but it cannot be checked: {}", found.message);
        Diagnostic::error("unsupported-extension", found.span, message)
    });
    reworded.collect()
}
