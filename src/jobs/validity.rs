//! `lint` of a model or of other STEP data: its structure, and the rules of its schema if that is at hand.

use std::path::Path;

use crate::control::Control;
use crate::evaluation::{self, Defect, Population, Referrers};
use crate::ifc::{Model, ModelFault, ReadError};
use crate::project::express::rulebook::{Rulebook, Rulebooks};
use crate::project::{Error, Project, files, models};
use crate::report::{Finding, LintReport, RulePlace};
use crate::step::File;
use crate::text::Severity;

/// Whether a name is that of STEP data that need not be IFC.
pub(crate) fn is_other_data(path: &Path) -> bool {
    files::has_extension(path, &["stp", "step", "p21"])
}

/// Why the rules of `schema` may not be meant for a file.
pub(crate) fn mismatch(file: &File, schema: &str) -> Option<String> {
    let name = file.bare_schema_name();
    (!name.eq_ignore_ascii_case(schema))
        .then(|| format!("the header names the schema {name}, but the rules are those of {schema}"))
}

/// `schema` is the EXPRESS file that the user has named.
pub(super) fn lint(
    path: &Path,
    project: &Project,
    schema: Option<&Path>,
    rulebooks: &mut Rulebooks,
    report: &mut LintReport,
) -> Result<(), Error> {
    let schemas = &project.options.schemas;
    let findings = match Model::read_file(models::file::content(path, project.config.limits.model())?, schemas) {
        Err(error) => unusable(path, &error),
        Ok(file) => {
            let name = file.bare_schema_name().to_owned();
            let source = schema.map_or_else(|| rulebooks.file_in(project, &name), |path| Ok(Some(path.into())))?;
            match source {
                Some(source) => with_rules(path, file, &*rulebooks.get(&source, &name)?),
                None if schemas.edition(file.schema_name()).is_none() && is_other_data(path) => {
                    let message = format!("no EXPRESS file is known for the schema {name}; name one with --schema");
                    vec![Finding::on_line(path, Some(file.schema_line()), "unknown-schema", &message)]
                }
                None => {
                    let model = Model::of_file(file, schemas);
                    if model.is_ok() && !report.rules_not_run.contains(&name) {
                        report.rules_not_run.push(name);
                    }
                    of_faults(path, Model::lint_reading(model.as_ref()))
                }
            }
        }
    };
    let graded =
        |found: Finding| Some(Finding { severity: project.config.severity(found.code, found.severity)?, ..found });
    report.diagnostics.extend(findings.into_iter().filter_map(graded));
    Ok(())
}

fn with_rules(path: &Path, file: File, rulebook: &Rulebook) -> Vec<Finding> {
    let (defects, mut findings) = run(path, &file, rulebook);
    let other = mismatch(&file, &rulebook.program.dictionary.name);
    let other = other.map(|message| Finding::on_line(path, Some(file.schema_line()), "schema-mismatch", &message));
    // Reading it as a model finds more, if that is done by the same schema.
    let schemas = rulebook
        .as_ifc()
        .filter(|all| other.is_none() && all.edition(file.schema_name()).is_some_and(|one| one.is_exact));
    let faults = if let Some(schemas) = schemas {
        Model::of_file(file, &schemas)
            .map_or_else(|error| Model::lint_reading(Err(&error)), |model| model.lint_beside(|| defects))
    } else {
        let of_defect = |Defect { code, message, severity, instance, line, .. }| ModelFault {
            code,
            message,
            line: Some(line),
            severity,
            instance,
        };
        let of_form = |(oddity, line)| ModelFault::of_form(oddity, line);
        file.oddities().map(of_form).chain(defects.into_iter().map(of_defect)).collect()
    };
    findings.splice(
        ..0,
        other.map(|found| Finding { severity: Severity::Warning, ..found }).into_iter().chain(of_faults(path, faults)),
    );
    findings.sort_by_key(|finding| finding.line);
    findings
}

fn run(path: &Path, file: &File, rulebook: &Rulebook) -> (Vec<Defect>, Vec<Finding>) {
    let (program, referrers) = (&rulebook.program, Referrers::of(file));
    let population = &Population::new(&program.dictionary, file, &referrers);
    let (inspection, rules) = (evaluation::inspect(population), Vec::from_iter(&program.rules));
    let scores = Control::unwatched(|control| evaluation::run(program, population, &inspection, &rules, control));
    let mut findings = Vec::new();
    for (rule, score) in rules.into_iter().zip(scores) {
        let broken = score.breaches.iter().map(|breach| (breach, rule.code(), rule.broken(population, breach)));
        let open = score
            .obstacle
            .iter()
            .zip(rule.not_checked(population, &score))
            .map(|(first, why)| (first, "rule-not-checked", why));
        let (source, span) = rule.place;
        findings.extend(broken.chain(open).map(|(breach, code, message)| Finding {
            rule: Some(rule.name.clone()),
            instance: breach.instance.map(|instance| file.id(instance)),
            declaration: Some(RulePlace {
                path: rulebook.path_of(source).display().to_string(),
                line: rulebook.world.files[source].lines.line_of(span.start) + 1,
            }),
            ..Finding::on_line(path, Some(breach.line(population)), code, &message)
        }));
    }
    (inspection.defects, findings)
}

fn unusable(path: &Path, error: &ReadError) -> Vec<Finding> {
    of_faults(path, Model::lint_reading(Err(error)))
}

fn of_faults(path: &Path, faults: Vec<ModelFault>) -> Vec<Finding> {
    let finding = |fault: ModelFault| Finding {
        severity: fault.severity,
        ..Finding::on_line(path, fault.line, fault.code, &fault.message)
    };
    faults.into_iter().map(finding).collect()
}
