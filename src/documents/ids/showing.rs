//! What the results view gets from an IDS document, in an editor's panel or in a browser.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::time::SystemTime;

use rustc_hash::FxBuildHasher;
use serde_json::{Value, json};

use super::IdsView;
use crate::building::boundaries::Boundaries;
use crate::control::{Cancelled, Control};
use crate::project::{Error, files};
use crate::report::check::view::{ElementCards, ViewData};
use crate::report::scene::{EncodedScene, Scene};
use crate::report::{Detail, Format};

/// How many failures of each specification a panel lists. It is sent again after each save.
const FAILURES_LISTED: usize = 2_000;

impl IdsView {
    /// It reads no shape.
    pub fn view_data(&self) -> Value {
        let report = self.report(Detail { with_passes: true, ..Detail::plain(FAILURES_LISTED) });
        let mut data = ViewData::new(&report);
        data.title = report
            .title
            .as_deref()
            .filter(|title| !title.trim().is_empty())
            .unwrap_or_else(|| report.ids.rsplit(['/', '\\']).next().unwrap_or_default());
        data.obstacles.extend(self.obstacles());
        for ((model, stamp), run) in data.models.iter_mut().zip(self.results.stamps()).zip(self.results.runs()) {
            model.version = format!("{:x}", FxBuildHasher.hash_one(stamp));
            let failing = run.failing();
            let unusual = Vec::from_iter(failing.iter().filter(|&&object| !Scene::is_context(&run.model, object)));
            model.scene_keys =
                [FxBuildHasher.hash_one(unusual), FxBuildHasher.hash_one(&failing)].map(|key| format!("{key:x}"));
        }
        json!(data)
    }

    /// Of the model at a position in the report.
    pub fn scene(&self, model: usize, control: &Control) -> Result<Option<EncodedScene>, Cancelled> {
        let Some(run) = self.results.runs().nth(model) else { return Ok(None) };
        let scene = Scene::new(&run.model, &run.failing(), control)?;
        // With the shapes at hand, the rooms of each element can be known too.
        Boundaries::of(&run.model, self.snapshot.settings.project.options.derivation, control)?;
        Ok(Some(scene.encoded()))
    }

    pub fn card(&self, model: usize, id: u64) -> Option<ElementCards> {
        let model = &self.results.runs().nth(model)?.model;
        Some(ElementCards::new(model, model.file().find(id).into_iter()))
    }

    /// Writes the HTML report to the user's cache folder, over the last one for this document. The view opens at
    /// the specification that holds `line`, which counts from 1.
    pub fn write_page(&self, line: Option<usize>) -> Result<PathBuf, Error> {
        let name = format!("{:016x}.html", FxBuildHasher.hash_one(&self.path));
        let refusal = |cause: &dyn ToString| Error::new(name.as_ref(), format!("not written: {}", cause.to_string()));
        self.obstacles().first().map_or(Ok(()), |cause| Err(refusal(cause)))?;
        let heads =
            self.snapshot.analysis.ids.specifications.iter().map(|one| self.snapshot.lines.line_of(one.head.start) + 1);
        let line = heads.take_while(|&head| Some(head) <= line).last();
        let page = Format::page_at(&self.report_to_hand_on(Detail::of(Format::Html)), line, SystemTime::now());
        files::keep_in_cache("reports", &name, &page.map_err(|error| refusal(&error))?)
    }

    /// The line of the specification at an offset, if it has a result with objects to show.
    pub(super) fn shown_at(&self, offset: usize) -> Option<usize> {
        let specification = self.snapshot.analysis.ids.specifications.iter().find(|one| one.span.touches(offset))?;
        let mut verdicts = self.results.checked().filter_map(|model| model.verdict(specification));
        verdicts
            .any(|verdict| !verdict.outcome.applicable.is_empty())
            .then(|| self.snapshot.lines.line_of(specification.head.start) + 1)
    }
}
