//! `draft`: a first IDS from models that are known to be good, and the text of a new file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::control::{Cancelled, Control};
use crate::draft::{self, Wishes};
use crate::ids::sketch::{Field, Sketch};
use crate::ids::{self, Cardinality};
use crate::ifc::Model;
use crate::project::{Error, Project, files, models};
use crate::{check, xml};

/// `file` is where the text will be, so that it can link the models.
pub(crate) fn draft(
    paths: &[PathBuf],
    file: Option<&Path>,
    wishes: &Wishes,
    control: &Control,
) -> Result<(String, Sketch), Error> {
    let first = paths.first().ok_or_else(|| Error::new(Path::new("draft"), "name a model"))?;
    let project = Project::of(file.unwrap_or(first))?;
    let models: Vec<Model> = paths.iter().map(|path| models::file::load(path, &project)).collect::<Result<_, _>>()?;
    let mut sketch = draft::propose(&models, wishes).map_err(|cause| Error::new(first, cause))?;
    while weaken(&mut sketch, &models, wishes, &project.options, control).map_err(|error| Error::new(first, error))? {}
    // One that may match nothing and asks for nothing says nothing.
    sketch.specifications.retain(|one| one.cardinality == Cardinality::Required || !one.requirements.is_empty());
    if sketch.specifications.is_empty() {
        return Err(Error::new(first, "there are no objects that have anything in common to ask for"));
    }
    let names = paths.iter().map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    sketch.info.insert("title", format!("Draft from {}", crate::text::words::list(names, "and", 3)).as_str().into());
    sketch.links = file.into_iter().flat_map(|file| paths.iter().map(|path| link(path, file))).collect();
    Ok((sketch.write(&project.options.schemas).text, sketch))
}

/// Runs the draft, and takes a step back from each requirement that has an error or is too often unmet: first its
/// values go, then its data type, and then all of it. Says whether anything changed.
fn weaken(
    sketch: &mut Sketch,
    models: &[Model],
    wishes: &Wishes,
    options: &ids::Options,
    control: &Control,
) -> Result<bool, Cancelled> {
    let analysis = ids::analyze(&xml::Document::parse(sketch.write(&options.schemas).text.into()), options);
    let errors: BTreeSet<usize> =
        analysis.diagnostics.iter().filter(|one| one.is_error()).map(|one| one.span.start).collect();
    let has_error = |facet: &ids::Facet| errors.range(facet.span.range()).next().is_some();
    let typed = Vec::from_iter(&analysis.ids.specifications);
    let runs: Vec<_> = models.iter().map(|model| check::run(model, &typed, control)).collect::<Result<_, _>>()?;
    let (before, mut index) = (sketch.specifications.clone(), 0..);
    sketch.specifications.retain_mut(|specification| {
        let Some((at, typed)) = index.next().and_then(|at| Some((at, typed.get(at)?))) else { return false };
        let applicable: usize = runs.iter().map(|outcomes| outcomes[at].applicable.len()).sum();
        let mut verdicts = typed.requirements.iter().enumerate().map(|(position, facet)| {
            let failing: usize = runs.iter().map(|outcomes| outcomes[at].failing(position).count()).sum();
            !has_error(facet) && wishes.is_enough(applicable - failing, applicable)
        });
        specification.requirements.retain_mut(|facet| {
            let mut step_back =
                || [Field::Value, Field::DataType].iter().any(|field| facet.fields.remove(field).is_some());
            verdicts.next() == Some(true) || step_back()
        });
        applicable > 0 && !typed.applicability.iter().any(has_error)
    });
    Ok(sketch.specifications != before)
}

/// A new file that links a model, with a specification on each of its commonest classes.
pub(crate) fn starter(file: &Path, path: &Path, model: &Model, project: &Project) -> String {
    let sketch = Sketch { links: vec![link(path, file)], ..draft::starter(model) };
    sketch.write(&project.options.schemas).text
}

fn link(model: &Path, file: &Path) -> String {
    files::relative(&files::absolute(model), files::folder_of(&files::absolute(file)))
}
