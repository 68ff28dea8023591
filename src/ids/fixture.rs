//! Short ways to write IDS in tests.

use std::fmt::Write;

use super::{Analysis, Options, analyze, analyze_text};
use crate::text::{Severity, apply_edits};
use crate::xml::Document;

/// A whole file round `specifications`, in which `{x}` stands for `<simpleValue>x</simpleValue>`.
pub(crate) fn file(specifications: &str) -> String {
    format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS' xmlns:xs='http://www.w3.org/2001/XMLSchema'>\n\
         <info><title>Test</title></info>\n<specifications>\n{}\n</specifications>\n</ids>",
        specifications.replace('{', "<simpleValue>").replace('}', "</simpleValue>")
    )
}

/// A file with one specification for IFC4.
pub(crate) fn specification(applicability: &str, requirements: &str) -> String {
    file(&format!(
        "<specification name='Test' ifcVersion='IFC4'>\n<applicability maxOccurs='unbounded'>{applicability}\
         </applicability>\n<requirements>{requirements}</requirements>\n</specification>"
    ))
}

pub(crate) fn entity(class: &str) -> String {
    format!("<entity><name>{{{class}}}</name></entity>")
}

pub(crate) fn analyze_specification(applicability: &str, requirements: &str) -> Analysis {
    analyze_text(&specification(applicability, requirements))
}

/// Each diagnostic but the hints, with the text that it covers and whether its fix works, then whether the file can pass.
pub(crate) fn findings(text: &str, options: &Options) -> String {
    let analyze = |text: &str| {
        let mut analysis = analyze(&Document::parse(text.into()), options);
        analysis.diagnostics.retain(|found| found.severity != Severity::Hint);
        analysis
    };
    let analysis = analyze(text);
    let mut report = String::new();
    for found in &analysis.diagnostics {
        let mends = |fix: &crate::text::Fix| {
            analyze(&apply_edits(text, &fix.edits)).diagnostics.len() < analysis.diagnostics.len()
        };
        let fix = found.fixes.first().map_or("", |fix| if mends(fix) { " [fix]" } else { " [partial fix]" });
        writeln!(report, "{:?} {} `{}`: {}{fix}", found.severity, found.code, &text[found.span.range()], found.message)
            .unwrap();
    }
    let is_invalid = analysis.ids.specifications.iter().any(|specification| specification.invalid);
    report
        + if analysis.unusable {
            "=> unusable\n"
        } else if is_invalid {
            "=> invalid\n"
        } else {
            "=> valid\n"
        }
}
