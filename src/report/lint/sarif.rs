//! SARIF 2.1, in which code hosts take the findings of `lint`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Finding, LintReport};
use crate::report::write_json;
use crate::text::{Severity, codes};

/// `locate` gives the path by which a code host knows a file.
pub(crate) fn write(report: &LintReport, locate: impl Fn(&str) -> String, out: &mut impl Write) -> io::Result<()> {
    let used: BTreeSet<&str> = report.diagnostics.iter().map(|finding| finding.code).collect();
    let rule = |code: &&str| json!({"id": code, "shortDescription": message(codes::meaning(code).unwrap_or(code))});
    let driver = json!({"name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION"), "rules": used.iter().map(rule).collect::<Vec<_>>()});
    let (mut results, mut uris) = (Vec::new(), BTreeMap::new());
    let mut uri_of = |path: &str| String::clone(uris.entry(path.to_owned()).or_insert_with(|| uri(&locate(path))));
    for of_file in report.diagnostics.chunk_by(|a, b| a.path == b.path) {
        let uri = uri_of(&of_file[0].path);
        results.extend(of_file.iter().map(|finding| result(finding, &uri, &mut uri_of)));
    }
    let run = json!({"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results});
    write_json(
        &json!({"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}),
        out,
    )
}

fn result(finding: &Finding, uri: &str, uri_of: &mut impl FnMut(&str) -> String) -> Value {
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    };
    let Finding { line, column, end_line, end_column, .. } = finding;
    let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
    let location = json!({"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}});
    let mut result =
        json!({"ruleId": finding.code, "level": level, "message": message(&finding.message), "locations": [location]});
    if let Some(place) = &finding.declaration {
        let location = json!({"artifactLocation": {"uri": uri_of(&place.path)}, "region": {"startLine": place.line}});
        result["relatedLocations"] = json!([{"physicalLocation": location, "message": message("the rule")}]);
    }
    result
}

/// In a SARIF message, `{0}` is a placeholder and `[text](target)` is a link.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}").replace("](", r"\](")})
}

/// A relative path stays relative, as code hosts expect.
fn uri(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'/');
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let (scheme, drive, rest) = match path.as_bytes() {
        [b'/', ..] => ("file://", "", &*path),
        [letter, b':', ..] if letter.is_ascii_alphabetic() => ("file:///", &path[..2], &path[2..]),
        _ => ("", "", path.trim_start_matches("./")),
    };
    format!("{scheme}{drive}{}", utf8_percent_encode(rest, ESCAPED))
}
