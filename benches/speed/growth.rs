//! How `check` grows with the model and with the specifications.

use std::time::Instant;

use crate::support::Folder;
use crate::{input, report};

/// `model` has 1,400 buildings.
pub fn measure(model: &str) {
    println!("Extended rules on a generated model of {} MB, whole process", model.len() / 1_000_000);
    let folder = Folder::new();
    folder.write("small.ifc", input::buildings(140)).write("large.ifc", model);
    folder.write("14.ids", input::rules(1)).write("140.ids", input::rules(10));
    let check = |label: &str, arguments| {
        let run = |_| {
            let start = Instant::now();
            assert_eq!(folder.run(arguments).code, 1);
            start.elapsed()
        };
        report(label, (0..5).map(run)).as_secs_f64()
    };
    let small = check("14 specifications, a tenth of the model", "check 14.ids small.ifc");
    let large = check("14 specifications", "check 14.ids large.ifc");
    let many = check("140 specifications", "check 140.ids large.ifc");
    let (by_model, by_rules) = (large / small, many / large);
    println!("  ten times the model costs {by_model:.1} times as much, ten times the specifications {by_rules:.1}");
    let xml = input::houses_in_xml(20_000);
    folder.write("houses.ifcxml", &xml).write("house.ids", crate::support::RULES);
    check(&format!("4 specifications on {} MB of ifcXML", xml.len() / 1_000_000), "check house.ids houses.ifcxml");
}
