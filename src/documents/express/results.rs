//! What the last run of a schema on its data found, placed in the text as it is now.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::sample::{Sample, Trial};
use crate::control::{Cancelled, Control};
use crate::documents::marking;
use crate::evaluation::{Defect, Program};
use crate::express::{self, DataLink, SchemaId, World};
use crate::ide::Marker;
use crate::ide::express::{PlacedResults, RuleResult};
use crate::jobs::validity;
use crate::project::express::rulebook::schema_for;
use crate::project::models::linked::Link;
use crate::project::{Error, Project};
use crate::text::{Diagnostic, Severity, Span};

/// How many defects of one file's structure are shown.
const LISTED: usize = 100;

#[derive(Default)]
pub(super) struct Results {
    /// With the index of the remark that links the data.
    trials: Vec<(Option<usize>, Result<Tried, Error>)>,
    /// By the text of the declaration, so that they outlast edits of other declarations. Spans count from its start.
    rules: FxHashMap<Box<str>, PlacedResults>,
    /// The other schemas that the results may rest on.
    pub imports: Vec<PathBuf>,
}

struct Tried {
    trial: Trial,
    /// Why the schema may not be meant for the data.
    mismatch: Option<String>,
    /// Of the rules that other files declare.
    imported: Vec<Arc<RuleResult>>,
}

impl Results {
    pub fn of_error(error: Error) -> Self {
        Self { trials: vec![(None, Err(error))], ..Self::default() }
    }

    /// Runs the rules of `file` on the linked data. What `self` has is not read or run again.
    pub fn next(
        &self,
        world: &World,
        file: usize,
        links: &[Link],
        project: &Project,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let (mut next, mut programs) = (Self::default(), FxHashMap::<SchemaId, Program>::default());
        let others = world.files.iter().enumerate().filter(|(index, _)| *index != file);
        next.imports
            .extend(others.filter(|_| world.files[file].imports().next().is_some()).map(|(_, one)| one.path.clone()));
        for link in links {
            let earlier = self.trials().find(|trial| trial.sample.is_current(&link.path));
            let sample = earlier
                .map_or_else(|| Sample::read(link.model()?, project).map(Arc::new), |one| Ok(Arc::clone(&one.sample)));
            let with_schema = |sample: Arc<Sample>| {
                let schema = schema_for(world, file, sample.file.bare_schema_name());
                Ok((schema.ok_or_else(|| Error::new(&link.path, "there is no SCHEMA to run on it"))?, sample))
            };
            let trial = match sample.and_then(with_schema) {
                Err(error) => Err(error),
                Ok((schema, sample)) => {
                    let program = &*programs.entry(schema).or_insert_with(|| Program::compile(world, schema));
                    let rules: Vec<_> = program.rules.iter().collect();
                    let mismatch = validity::mismatch(&sample.file, &program.dictionary.name);
                    let trial = Trial::new(sample, program, &rules, earlier, control)?;
                    let mut imported = Vec::new();
                    for (place, result) in rules.iter().map(|rule| (rule.place, &trial.results[&rule.fingerprint])) {
                        match place {
                            (source, span) if source == file => next.add(&world.files[file], span, result),
                            _ => imported.push(Arc::clone(result)),
                        }
                    }
                    Ok(Tried { trial, mismatch, imported })
                }
            };
            next.trials.push((link.instruction, trial));
            control.finish_one();
        }
        Ok(next)
    }

    fn add(&mut self, file: &express::File, span: Span, result: &Arc<RuleResult>) {
        let unit = file.unit_at(span.start);
        let span = Span::new(span.start - file.starts[unit], span.end - file.starts[unit]);
        let PlacedResults(rules) = self.rules.entry(declaration(file, unit).into()).or_default();
        match rules.iter_mut().find(|(known, _)| *known == span) {
            Some((_, results)) => results.push(Arc::clone(result)),
            None => rules.push((span, vec![Arc::clone(result)])),
        }
    }

    fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.trials.iter().filter_map(|(_, trial)| Some(&trial.as_ref().ok()?.trial))
    }

    pub fn is_worth_retrying(&self) -> bool {
        self.trials.iter().any(|(_, trial)| trial.as_ref().is_err_and(Error::may_pass))
    }

    pub fn placed(&self, file: &express::File) -> PlacedResults {
        let of_unit = |unit: usize| {
            let rules = self.rules.get(declaration(file, unit)).into_iter().flat_map(|rules| &rules.0);
            rules.map(move |(span, results)| (span.shifted(file.starts[unit]), results.clone()))
        };
        PlacedResults(if self.rules.is_empty() {
            Vec::new()
        } else {
            (0..file.units.len()).flat_map(of_unit).collect()
        })
    }

    /// What is wrong with the links, and with the structure of the data.
    pub fn markers(&self, text: &str) -> Vec<Marker> {
        let (sound, malformed): (Vec<_>, Vec<_>) =
            express::data_links(text).into_iter().partition(|link| link.path.is_some());
        let form = |link: DataLink| {
            Diagnostic::error("model-unusable", link.span, "write a link as --ids-lsp model=\"sample.stp\"")
        };
        let mut markers: Vec<Marker> = malformed.into_iter().map(form).map(Marker::from).collect();
        let head = express::syntax::code_tokens(text).next().map_or(Span::at(0), |token| token.span());
        for (remark, trial) in &self.trials {
            let span = remark.and_then(|index| sound.get(index)).map_or(head, |link| link.span);
            match trial {
                Err(error) => markers.push(marking::of_error("model-unusable", span, error)),
                Ok(Tried { trial: Trial { sample, inspection, .. }, mismatch, imported }) => {
                    markers.extend(
                        PlacedResults(imported.iter().map(|one| (span, vec![Arc::clone(one)])).collect()).markers(),
                    );
                    let warning = |code, line, message: &str| {
                        let mut marker =
                            marking::of_error(code, span, &Error::new(&sample.path, message).on_line(line));
                        marker.diagnostic.severity = Severity::Warning;
                        marker
                    };
                    markers.extend(
                        mismatch.iter().map(|message| warning("schema-mismatch", sample.file.schema_line(), message)),
                    );
                    let of_defect = |defect: &Defect| warning(defect.code, defect.line, &defect.message);
                    markers.extend(inspection.defects.iter().take(LISTED).map(of_defect));
                }
            }
        }
        markers
    }
}

fn declaration(file: &express::File, unit: usize) -> &str {
    file.text()[file.starts[unit]..file.starts.get(unit + 1).copied().unwrap_or(file.text().len())].trim_end()
}
