//! `model diff` and `model merge` on versions of a model that each differ from it in one property.

use std::time::Instant;

use crate::report;
use crate::support::Folder;

pub fn measure(model: &[u8]) {
    println!("Versions of a model of {:.0} MB", model.len() as f64 / 1e6);
    let changed_after = |start: usize| {
        let label = memchr::memmem::find(&model[start..], b"IFCLABEL('").expect("the model has no label there");
        let (head, tail) = model.split_at(start + label + "IFCLABEL('".len());
        [head, b"x", tail].concat()
    };
    let folder = Folder::new();
    folder
        .write("base.ifc", model)
        .write("ours.ifc", changed_after(0))
        .write("theirs.ifc", changed_after(model.len() / 2));
    for (command, code) in
        [("model diff base.ifc ours.ifc", 1), ("model merge base.ifc ours.ifc theirs.ifc -o out.ifc", 0)]
    {
        let run = |_| {
            let start = Instant::now();
            assert_eq!(folder.run(command).code, code);
            start.elapsed()
        };
        report(command, (0..5).map(run));
    }
}
