mod expressions;
mod properties;
mod rules;
mod structure;

use expect_test::Expect;

use super::fixture::{compiled, exchange_file, findings};
use super::machine::Machine;
use super::operand::Operand;
use super::{Population, Program, Referrers};
use crate::control::Control;

fn program(declarations: &str) -> Program {
    let (program, errors) = compiled(&format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;")).unwrap();
    assert_eq!(errors, [""; 0]);
    program
}

fn check(declarations: &str, instances: &str, expected: Expect) {
    expected.assert_eq(&findings(&program(declarations), &exchange_file(instances).unwrap()));
}

/// The value of each expression, in a global rule for `entities`.
fn values(declarations: &str, entities: &str, instances: &str, expressions: &[&str]) -> Vec<String> {
    let rules = String::from_iter(expressions.iter().map(|expression| format!("{expression};\n")));
    let text = format!("SCHEMA s;\n{declarations}\nRULE probe FOR ({entities});\nWHERE\n{rules}END_RULE;\nEND_SCHEMA;");
    let (program, file) = (compiled(&text).unwrap().0, exchange_file(instances).unwrap());
    let (referrers, control) = (Referrers::of(&file), Control::default());
    let population = Population::new(&program.dictionary, &file, &referrers);
    let mut machine = Machine::new(&program, &population, &[], &control);
    let probes = program.rules.iter().filter(|rule| rule.name.starts_with("probe."));
    let values = Vec::from_iter(probes.map(|rule| {
        machine.begin(Operand::default(), &rule.body.domains, 100_000);
        machine.evaluate(&rule.conditions[0]).map_or_else(|_| "no result".into(), |value| machine.show(&value))
    }));
    assert_eq!(values.len(), expressions.len());
    values
}
