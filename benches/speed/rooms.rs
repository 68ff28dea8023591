//! Rooms, derived space boundaries and routes: from cold, after a save, and as the building grows.

use std::time::{Duration, Instant};

use regex::bytes::Regex;
use serde_json::json;

use crate::support::{Editor, Folder};
use crate::{input, loaded, report};

const RULES: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>T</title></info><specifications>
<specification name="Rooms have doors" ifcVersion="IFC2X3 IFC4"><applicability><entity><name><simpleValue>IFCSPACE</simpleValue></name></entity></applicability>
<requirements><partOf relation="IFCRELSPACEBOUNDARY"><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></partOf></requirements>
</specification></specifications></ids>"#;
const ROOM_RULES: &str = "@prefix room: <urn:ids-lsp:room#> . <urn:a#People> a room:Group . room:AnyRoom room:accessibleFor <urn:a#People> .";

const ROUTE: &str = r#"<route><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity>
<partOf relation="IFCRELSPACEBOUNDARY" maxCount="1"><entity><name><simpleValue>IFCSPACE</simpleValue></name></entity></partOf></route>"#;

pub fn growth() {
    let [small, large] = [25, 250]
        .map(|copies| measure(&format!("{} generated rooms", 20 * copies), input::buildings(copies).as_bytes()));
    println!(
        "  ten times the rooms cost {:.1} times as much, and their routes {:.1}",
        large[0] / small[0],
        large[1] / small[1]
    );
}

/// From each room to the nearest door with a room on one side only, in a server that has meshed the model.
fn routes(model: &[u8]) -> Duration {
    let folder = Folder::new();
    let (head, rest) = RULES.split_once("<requirements>").unwrap();
    let rules = format!(
        "<?ids-lsp model='a.ifc'?>{head}<requirements>{ROUTE}{}",
        &rest[rest.find("</requirements>").unwrap()..]
    );
    folder.write("a.ifc", model).write("a.ids", RULES).write("b.ids", &rules);
    let editor = &mut Editor::with(folder, json!({"experimental": {"didCheck": true}}), json!(null));
    editor.open("a.ids", RULES);
    loaded::await_check(editor);
    let start = Instant::now();
    editor.open("b.ids", &rules);
    loaded::await_check(editor);
    start.elapsed()
}

/// Gives the seconds from cold, and those for routes. The model's own boundaries are taken out.
pub fn measure(name: &str, model: &[u8]) -> [f64; 2] {
    println!("Rooms and derived boundaries of {name}");
    let boundary = Regex::new(r"(?m-u)^#\d+ ?= ?IFCRELSPACEBOUNDARY\w*\((?:'[^']*'|[^';])*;").unwrap();
    let (folder, model) = (Folder::new(), boundary.replace_all(model, b""));
    folder.write("a.ifc", &model).write("a.ids", RULES).write("a.rooms.ttl", ROOM_RULES);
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
    [cold, report("routes of all rooms, once meshed", (0..5).map(|_| routes(&model)))].map(|time| time.as_secs_f64())
}
