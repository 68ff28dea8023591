//! What an editor's commands do with an IDS document: report, export and upgrade.

use std::path::Path;
use std::time::SystemTime;

use super::IdsView;
use crate::control::Control;
use crate::documents::View;
use crate::ids;
use crate::jobs::check::Reporter;
use crate::jobs::upgrade;
use crate::project::output::{Content, Target};
use crate::project::{Error, files};
use crate::report::{CheckReport, Detail, Format, Status};
use crate::text::Edit;

impl IdsView {
    /// The report of the last check. A specification that was edited since is left out.
    pub fn report(&self, detail: Detail) -> CheckReport {
        let reporter = Reporter {
            path: self.path.as_deref().unwrap_or(Path::new("untitled")),
            lines: self.lines(),
            analysis: &self.snapshot.analysis,
            room_rules: self.results.room_rules(),
            project: &self.snapshot.settings.project,
            detail,
        };
        let part = |run| Control::unwatched(|control| reporter.part(run, None, control));
        let mut report = reporter.report(self.results.runs().map(part).collect());
        if !self.obstacles().is_empty() {
            report.status = Status::Fail;
        }
        report
    }

    /// Why the report is not that of a whole check.
    pub fn obstacles(&self) -> Vec<String> {
        let (analysis, checked) = (self.context().analysis, self.checked());
        let mut causes: Vec<String> =
            self.snapshot.settings.error.iter().chain(self.results.errors()).map(Error::to_string).collect();
        let is_judged = |one| checked.iter().all(|model| model.verdict(one).is_some());
        if analysis.unusable {
            causes.push("the file is not well-formed IDS".into());
        } else if self.links().is_empty() {
            causes.push("no model is linked".into());
        } else if causes.is_empty() && (checked.is_empty() || !analysis.ids.specifications.iter().all(is_judged)) {
            causes.push("not every specification has been checked since it was edited".into());
        }
        causes
    }

    pub fn export(&self, format: Format, path: &Path) -> Result<(), Error> {
        let refusal = |cause: &str| Error::new(path, format!("not written: {cause}"));
        self.obstacles().first().map_or(Ok(()), |cause| Err(refusal(cause)))?;
        let inputs = self.checked().into_iter().map(|checked| checked.path.as_path()).chain(self.path.as_deref());
        let target = Target::in_editor(path, "the report", Content::report(&format.admitted_extensions()), inputs)?;
        let content = format.file_content(&self.report_to_hand_on(Detail::of(format)), SystemTime::now());
        target.write(&content.map_err(|error| refusal(&error.to_string()))?)
    }

    /// A report goes to other people, who have no use for this machine's folders.
    pub(super) fn report_to_hand_on(&self, detail: Detail) -> CheckReport {
        let mut report = self.report(detail);
        report.shorten_paths(|path| {
            self.path.as_deref().map_or(path.into(), |own| files::relative(path.as_ref(), files::folder_of(own)))
        });
        report
    }

    /// The edit that ports the document, and what does not survive.
    pub fn port(&self, destination: ids::Destination) -> Result<(Vec<Edit>, Vec<String>), String> {
        let old = self.lines().text();
        let ported = upgrade::upgraded(Path::new(""), old, self.context().options, Some(destination));
        let (new, report) = ported.map_err(|error| error.message().to_owned())?;
        let notes = report.remarks().map(|note| format!("line {}: {}", note.line, note.message));
        Ok((vec![Edit::between(old, &new)], notes.collect()))
    }

    /// The edits, and where they cannot keep the meaning.
    pub fn upgrade(&self) -> Result<(Vec<Edit>, Vec<String>), String> {
        let context = self.context();
        let upgrade = ids::upgrade(context.document, context.analysis, context.options)
            .ok_or("the file is not well-formed IDS")?;
        if upgrade.edits.is_empty() {
            return Err("the file is IDS 1.0 already".into());
        }
        let (lines, breaks) = (self.lines(), |text: &str| text.matches('\n').count());
        let line_afterwards = |offset: usize| {
            let before = upgrade.edits.iter().filter(|edit| edit.span.end <= offset);
            before.fold(lines.line_of(offset) + 1, |line, edit| {
                line + breaks(&edit.text) - breaks(&lines.text()[edit.span.range()])
            })
        };
        let losses =
            upgrade.losses.iter().map(|loss| format!("line {}: {}", line_afterwards(loss.span.start), loss.value));
        let losses = losses.collect();
        Ok((upgrade.edits, losses))
    }
}
