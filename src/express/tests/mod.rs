mod checks;
mod format;
mod incremental;
mod syntax;

use std::sync::Arc;

use expect_test::Expect;

use super::{Analysis, File};

pub(crate) const WORKSHOP: &str = include_str!("../../../examples/workshop.exp");

/// The files of a fixture, in which `===` stands between two.
pub(crate) fn files(fixture: &str) -> Vec<Arc<File>> {
    let file = |(index, text): (usize, &str)| Arc::new(File::editable(format!("/{index}.exp").into(), text.into()));
    fixture.split("===").enumerate().map(file).collect()
}

fn findings(analysis: &mut Analysis) -> String {
    let mut lines = String::new();
    for index in 0..analysis.world().files.len() {
        for found in analysis.diagnostics(index) {
            let culprit = &analysis.world().files[index].text()[found.span.range()];
            lines +=
                &format!("{:?} {} `{culprit}`: {}\n", found.severity, &found.code["express-".len()..], found.message);
        }
    }
    lines
}

fn fresh_findings(fixture: &str) -> String {
    let mut analysis = Analysis::default();
    analysis.update(files(fixture));
    findings(&mut analysis)
}

/// A fixture without a `SCHEMA` is put into one.
#[track_caller]
fn check(fixture: &str, expected: Expect) {
    let framed =
        if fixture.contains("SCHEMA") { fixture.to_owned() } else { format!("SCHEMA s;\n{fixture}\nEND_SCHEMA;") };
    expected.assert_eq(&fresh_findings(&framed));
}
