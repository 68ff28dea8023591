//! Times the release binary as its users meet it: `cargo bench`. It makes its own input.
//!
//! With `cargo bench -- FILE.exp...` it times those schemas instead.

mod express;
mod model;
#[expect(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/it/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

fn main() {
    let given: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if given.is_empty() {
        model::measure();
        express::measure("a generated schema", &express::generated(4000));
    }
    for path in given {
        let bytes = std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
        express::measure(&path, &String::from_utf8_lossy(&bytes));
    }
}

/// Prints the median time of `runs` runs.
fn time(label: &str, runs: usize, mut work: impl FnMut()) -> Duration {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed()
    };
    let mut times: Vec<Duration> = (0..runs).map(timed).collect();
    times.sort();
    println!("  {label:<52} {:>9.1} ms", times[runs / 2].as_secs_f64() * 1000.0);
    times[runs / 2]
}
