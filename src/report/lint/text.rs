//! `lint` for people: each finding with a snippet of its source, then a summary.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use rustc_hash::FxHashMap;

use super::data::Excerpt;
use super::{Finding, LintReport};
use crate::report::terminal::{self, Plain};
use crate::text::{Severity, words};

/// The most bytes of a line that a snippet shows on either side of the finding, and of the finding itself.
const REACH: usize = 60;

pub(crate) fn write(report: &LintReport, out: &mut impl Write) -> io::Result<()> {
    let mut of_rules = FxHashMap::<_, Vec<&Finding>>::default();
    let rule_of = |finding: &'_ Finding| Some((finding.path.clone(), finding.code, finding.rule.clone()?));
    for (rule, finding) in report.diagnostics.iter().filter_map(|finding| Some((rule_of(finding)?, finding))) {
        of_rules.entry(rule).or_default().push(finding);
    }
    for finding in &report.diagnostics {
        // All that break one rule are shown with the first.
        if let Some(all) = rule_of(finding).map_or(Some(vec![finding]), |rule| of_rules.remove(&rule)) {
            writeln!(out, "{}\n", render(finding, &all[1..]))?;
        }
    }
    if !report.rules_not_run.is_empty() {
        let names = words::list(report.rules_not_run.iter().map(Plain), "and", 5);
        writeln!(out, "The WHERE rules of {names} were not run: name the EXPRESS file with --schema")?;
    }
    if report.fixed > 0 {
        writeln!(out, "Applied {}", words::count(report.fixed, "fix"))?;
    }
    let files = words::count(report.files, "file");
    match summary(&report.diagnostics) {
        Some(summary) => writeln!(out, "{summary} in {files}"),
        None => writeln!(out, "No findings in {files}"),
    }
}

/// "2 errors and 1 warning"; none without findings.
pub(in crate::report) fn summary<'a>(findings: impl IntoIterator<Item = &'a Finding> + Clone) -> Option<String> {
    let kinds = [
        (Severity::Error, "error"),
        (Severity::Warning, "warning"),
        (Severity::Info, "note"),
        (Severity::Hint, "hint"),
    ];
    let counts = kinds.into_iter().filter_map(|(severity, noun)| {
        let count = findings.clone().into_iter().filter(|finding| finding.severity == severity).count();
        (count > 0).then(|| words::count(count, noun))
    });
    Some(words::list(counts, "and", 4)).filter(|summary| !summary.is_empty())
}

fn render(finding: &Finding, others: &[&Finding]) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(Plain(&finding.message).to_string()).id(finding.code);
    let file = Origin::path(Plain(&finding.path).to_string());
    let origin = if finding.cell.is_some() { file } else { file.line(finding.line).char_column(finding.column) };
    let snippet = finding.source.as_ref().map(|source| {
        let (text, marked) = excerpt(source);
        Snippet::source(text).line_start(finding.line).annotation(AnnotationKind::Primary.span(marked))
    });
    let declared =
        finding.declaration.iter().map(|place| format!("the rule is at {}:{}", Plain(&place.path), place.line));
    let other = |other: &&Finding| format!("#{} on line {}", other.instance.unwrap_or_default(), other.line);
    let others = (!others.is_empty())
        .then(|| format!("it is also broken by {}", words::list(others.iter().map(other), "and", 3)));
    let notes = declared.chain(others).map(|note| Level::NOTE.message(note));
    let group = Group::with_title(title).element(origin).elements(snippet).elements(notes);
    let rendered = Renderer::styled().term_width(4 * REACH).render(&[group]);
    // The excerpt has no place of its own, since its columns are not the file's; drop the empty line for it.
    let is_empty_place = |line: &&str| anstream::adapter::strip_str(line).to_string().trim() == ":::";
    rendered.lines().filter(|line| !is_empty_place(line)).collect::<Vec<_>>().join("\n")
}

/// The part of the finding's first line that is shown, and the range to mark in it.
fn excerpt(Excerpt { text, span }: &Excerpt) -> (String, std::ops::Range<usize>) {
    let start = text.floor_char_boundary(span.start);
    let before = &text[text.ceil_char_boundary(start.saturating_sub(REACH))..start];
    let after = &text[start..text.floor_char_boundary(span.end.clamp(start, start + REACH) + REACH)];
    let line_before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let line_after = after.split(['\n', '\r']).next().unwrap_or_default();
    let (marked, rest) = line_after.split_at(line_after.floor_char_boundary(span.end.saturating_sub(start)));
    let cut_before = line_before.len() == before.len() && before.len() < start;
    let cut_after = line_after.len() == after.len() && start + after.len() < text.len();
    let clean = |part: &str| part.replace(|c| c != '\t' && terminal::is_control(c), "\u{fffd}");
    let head = format!("{}{}", if cut_before { "..." } else { "" }, clean(line_before).trim_start());
    let marked = clean(marked);
    let range = head.len()..head.len() + marked.len();
    (format!("{head}{marked}{}{}", clean(rest), if cut_after { "..." } else { "" }), range)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Span;

    fn shown(text: &str, culprit: &str) -> String {
        let start = text.find(culprit).unwrap();
        let (line, marked) = excerpt(&Excerpt { text: text.into(), span: Span::new(start, start + culprit.len()) });
        format!("{}[{}]{}", &line[..marked.start], &line[marked.clone()], &line[marked.end..])
    }

    #[test]
    fn a_snippet_is_one_line_without_its_indent() {
        assert_eq!(shown("a\r   <b>\u{1b}c\r\nd</b>", "c\r\nd"), "<b>\u{fffd}[c]");
    }

    #[test]
    fn a_long_line_is_cut_round_the_finding() {
        let (many, few) = ("ü".repeat(500), "ü".repeat(REACH / 2));
        assert_eq!(shown(&format!("{many}X{many}"), "X"), format!("...{few}[X]{few}..."));
    }
}
