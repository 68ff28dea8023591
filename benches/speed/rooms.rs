//! Rooms and derived space boundaries: from cold, after a save, and as the building grows.

use std::time::Instant;

use regex::bytes::Regex;
use serde_json::json;

use crate::support::{Editor, Folder};
use crate::{input, loaded, report};

const RULES: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>T</title></info><specifications>
<specification name="Rooms have doors" ifcVersion="IFC2X3 IFC4"><applicability><entity><name><simpleValue>IFCSPACE</simpleValue></name></entity></applicability>
<requirements><partOf relation="IFCRELSPACEBOUNDARY"><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></partOf></requirements>
</specification></specifications></ids>"#;
const ROOM_RULES: &str = "@prefix room: <urn:ids-lsp:room#> . <urn:a#People> a room:Group . room:AnyRoom room:accessibleFor <urn:a#People> .";

pub fn growth() {
    let [small, large] = [25, 250]
        .map(|copies| measure(&format!("{} generated rooms", 20 * copies), input::buildings(copies).as_bytes()));
    println!("  ten times the rooms cost {:.1} times as much", large / small);
}

/// Gives the seconds from cold. The model's own boundaries are taken out.
pub fn measure(name: &str, model: &[u8]) -> f64 {
    println!("Rooms and derived boundaries of {name}");
    let boundary = Regex::new(r"(?m-u)^#\d+ ?= ?IFCRELSPACEBOUNDARY\w*\((?:'[^']*'|[^';])*;").unwrap();
    let folder = Folder::new();
    folder.write("a.ifc", boundary.replace_all(model, b"")).write("a.ids", RULES).write("a.rooms.ttl", ROOM_RULES);
    let run = |_| {
        let start = Instant::now();
        assert!(folder.run("check a.ids").out.contains("derived from its shapes"));
        start.elapsed()
    };
    let cold = report("whole process, from cold", (0..5).map(run));
    let editor = &mut Editor::with(folder, json!({"experimental": {"didCheck": true}}), json!(null));
    editor.open("a.ids", RULES);
    loaded::await_check(editor);
    let name = crate::support::position_of(RULES, RULES.find("Rooms have").unwrap());
    report("save of the specification, changed, to its results", (0..9).map(|_| loaded::edit_and_save(editor, &name)));
    cold.as_secs_f64()
}
