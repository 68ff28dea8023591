//! A schema and its data from two texts, for the tests and the fuzzer.

use std::sync::Arc;

use super::{Population, Program, Referrers, inspect, run};
use crate::control::Control;
use crate::express;
use crate::step::File;

/// The first schema of a text, with the errors of that text.
pub(crate) fn compiled(text: &str) -> Option<(Program, Vec<String>)> {
    let mut analysis = express::Analysis::default();
    analysis.update(vec![Arc::new(express::File::new("a.exp".into(), text.into()))]);
    let errors = analysis.diagnostics(0).into_iter().filter(|one| one.is_error()).map(|one| one.message).collect();
    let schema = analysis.world().schemas().find(|&one| analysis.world().schema_definition(one).is_some())?;
    Some((Program::compile(analysis.world(), schema), errors))
}

pub(crate) fn exchange_file(instances: &str) -> Option<File> {
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
    File::read(format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{instances}\nENDSEC;END-ISO-10303-21;").into()).ok()
}

/// A line for each defect, each breach and each rule that is not checked.
pub(crate) fn findings(program: &Program, file: &File) -> String {
    let referrers = Referrers::of(file);
    let population = &Population::new(&program.dictionary, file, &referrers);
    let (inspection, rules) = (inspect(population), Vec::from_iter(&program.rules));
    let scores = Control::unwatched(|control| run(program, population, &inspection, &rules, control));
    let mut lines = Vec::from_iter(inspection.defects.iter().map(|one| format!("{}: {}\n", one.code, one.message)));
    for (rule, score) in rules.iter().zip(&scores) {
        assert_eq!(score.unchecked > 0, score.obstacle.is_some(), "what is not checked has a cause");
        lines.extend(score.breaches.iter().map(|breach| rule.broken(population, breach) + "\n"));
        lines.extend(rule.not_checked(population, score).map(|why| why + "\n"));
    }
    lines.concat()
}
