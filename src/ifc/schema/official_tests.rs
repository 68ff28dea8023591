//! Compares the built-in tables with what the EXPRESS parser reads from buildingSMART's files.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Schema, Schemas};
use crate::express::{File, World};

/// Each declaration as EXPRESS. A select has no order, and the tables list its members alphabetically.
fn declarations(schema: &Schema) -> BTreeSet<String> {
    let unordered = |declaration: &str| {
        let mut lines: Vec<_> = declaration.lines().map(|line| line.trim_end_matches([',', ')', ';'])).collect();
        lines.sort_unstable();
        lines.join("\n")
    };
    let text = schema.to_express();
    // The head names the edition, which a parsed schema does not know.
    text.split("\n\n")
        .skip(1)
        .map(|one| if one.contains("= SELECT") { unordered(one) } else { one.to_owned() })
        .collect()
}

#[test]
#[ignore = "needs the folder of buildingSMART's files in OFFICIAL_SCHEMAS; they may not be redistributed"]
fn the_tables_equal_the_official_schemas() {
    let folder = std::path::PathBuf::from(std::env::var("OFFICIAL_SCHEMAS").unwrap());
    for (edition, name) in [
        ("IFC2X3", "IFC2X3_TC1.exp"),
        ("IFC4", "IFC4_ADD2_TC1.exp"),
        ("IFC4X1", "../editions/IFC4x1.exp"),
        ("IFC4X2", "../editions/IFC4x2.exp"),
        ("IFC4X3_ADD2", "IFC4X3_ADD2.exp"),
    ] {
        let text = crate::text::decode(&std::fs::read(folder.join(name)).unwrap(), None).text;
        let world = World::new(vec![Arc::new(File::new(name.into(), text.into()))]);
        let parsed = Schemas::from_express(&world, world.schemas().last().unwrap()).unwrap();
        let [ours, theirs] =
            [&Schemas::default(), &parsed].map(|schemas| declarations(&schemas.edition(edition).unwrap().schema));
        let differences: Vec<&str> = ours.symmetric_difference(&theirs).map(String::as_str).collect();
        assert!(ours.len() > 900 && differences.is_empty(), "{name}:\n{}", differences.join("\n\n"));
    }
}
