//! The HTML report with its 3D view: its time and its size.

use std::time::Instant;

use crate::report;
use crate::support::Folder;

pub fn measure(rules: &str, model: &[u8]) {
    println!("The HTML report with shapes, of {:.0} MB", model.len() as f64 / 1e6);
    let folder = Folder::new();
    folder.write("a.ids", rules).write("a.ifc", model);
    let run = |_| {
        let start = Instant::now();
        folder.run("check a.ids a.ifc -o report.html");
        start.elapsed()
    };
    report("whole process", (0..3).map(run));
    println!("  it has {:.1} MB", folder.read("report.html").len() as f64 / 1e6);
}
