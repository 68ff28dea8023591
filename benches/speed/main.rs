//! Times the release binary as its users meet it. `cargo bench` makes its own input.
//!
//! `cargo bench -- FILE.ids FILE.exp...` times typing in those files instead, and `cargo bench -- RULES.ids MODEL.ifc`
//! the server with that model loaded. `cargo bench -- MODEL.ifc` times its rooms, and `cargo bench -- rooms` generated ones.
//! `cargo bench -- report RULES.ids MODEL.ifc` times the HTML report, and `cargo bench -- SCHEMA.exp DATA` a linked schema.
//! `cargo bench -- form RULES.ids` times the form.
//! `cargo bench -- versions MODEL.ifc` times a diff and a merge.

mod form;
mod growth;
mod input;
mod loaded;
mod page;
mod rooms;
mod schema_rules;
#[expect(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/it/support/mod.rs"]
mod support;
mod typing;
mod versions;

use std::time::Duration;

fn main() {
    let given: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let read = |path: &str| std::fs::read(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let text = |path: &str| String::from_utf8_lossy(&read(path)).trim_start_matches('\u{feff}').to_owned();
    match &given[..] {
        [] => {
            let model = input::buildings(1400);
            growth::measure(&model);
            loaded::measure(&input::rules(1), model.as_bytes());
            rooms::growth();
            page::measure(&input::rules(1), input::buildings(140).as_bytes());
            typing::start();
            typing::measure("generated.ids", &input::rules(40));
            typing::measure("generated.exp", &input::schema(4000));
        }
        [schema, data] if schema.ends_with(".exp") && !data.ends_with(".exp") && !data.ends_with(".ids") => {
            schema_rules::measure(&text(schema), &read(data));
        }
        [word, model] if word == "versions" => versions::measure(&read(model)),
        [rules, model] if model.ends_with(".ifc") => loaded::measure(&text(rules), &read(model)),
        [word, rules, model] if word == "report" => page::measure(&text(rules), &read(model)),
        [word, rules] if word == "form" => form::measure(rules, &text(rules)),
        [word] if word == "rooms" => rooms::growth(),
        [model] if model.ends_with(".ifc") => _ = rooms::measure(model, &read(model)),
        paths => paths.iter().for_each(|path| typing::measure(path, &text(path))),
    }
}

/// Prints the median and the longest of some times, and gives the median.
fn report(label: &str, times: impl Iterator<Item = Duration>) -> Duration {
    let mut times = Vec::from_iter(times);
    times.sort();
    let [median, longest] = [times.len() / 2, times.len() - 1].map(|at| times[at].as_secs_f64() * 1000.0);
    println!("  {label:<52} {median:>8.1} ms, longest of {}: {longest:.1}", times.len());
    times[times.len() / 2]
}
