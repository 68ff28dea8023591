//! `check` on large models, how it grows, and the server with such a model loaded.

use serde_json::json;

use crate::support::{Editor, Folder, position_of};
use crate::time;

const BUILDING: &str = include_str!("../../examples/building/building.ifc");
const RULES: &str = include_str!("../../examples/building/fire-resistance.ids");

/// One project with copies of the example building, each of 70 KB and about 1,000 instances.
fn buildings(copies: usize) -> String {
    let (head, rest) = BUILDING.split_once("DATA;\n").unwrap();
    let (data, tail) = rest.split_once("ENDSEC;").unwrap();
    let names = regex::Regex::new(r"#(\d+)|\('[\w$]{22}'").unwrap();
    let mut global_ids = 0..;
    let mut copy = |number: usize| {
        let rename = |found: &regex::Captures<'_>| match found.get(1) {
            Some(id) => format!("#{}", id.as_str().parse::<usize>().unwrap() + number * 2000),
            None => format!("('{:022}'", global_ids.next().unwrap()),
        };
        names
            .replace_all(data, rename)
            .replace("IFCPROJECT(", if number == 0 { "IFCPROJECT(" } else { "IFCPROJECTLIBRARY(" })
    };
    format!("{head}DATA;\n{}ENDSEC;{tail}", (0..copies).map(&mut copy).collect::<String>())
}

/// The example's 14 extended specifications, repeated. Each copy has other patterns, so none can share a result.
fn rules(copies: usize) -> String {
    let (head, rest) = RULES.split_once("<specifications>").unwrap();
    let (specifications, tail) = rest.split_once("</specifications>").unwrap();
    let copy = |number: usize| specifications.replace("|180)", &format!("|180|{})", 1000 + number));
    format!("{head}<specifications>{}</specifications>{tail}", (0..copies).map(copy).collect::<String>())
}

pub fn measure() {
    let folder = Folder::new();
    folder
        .write("small.ifc", buildings(140))
        .write("building.ifc", buildings(1400))
        .write("14.ids", rules(1))
        .write("140.ids", rules(10));
    println!(
        "Extended rules on a generated model of {} MB",
        folder.path("building.ifc").metadata().unwrap().len() / 1_000_000
    );
    let check = |label, arguments| time(label, 5, || assert_eq!(folder.run(arguments).code, 1)).as_secs_f64();
    let small = check("14 specifications, a tenth of the model", "check 14.ids small.ifc");
    let large = check("14 specifications", "check 14.ids building.ifc");
    let many = check("140 specifications", "check 140.ids building.ifc");
    println!(
        "  ten times the model costs {:.1} times as much, ten times the specifications {:.1}",
        large / small,
        many / large
    );
    in_the_server(folder, &rules(1));
}

fn in_the_server(folder: Folder, text: &str) {
    time("start of the server to first diagnostics", 7, || {
        let mut editor = Editor::new(Folder::new());
        editor.open("a.ids", crate::support::RULES);
        editor.diagnostics("a.ids", |_| true);
    });
    let mut editor = Editor::with(folder, json!({"experimental": {"didCheck": true}}), json!(null));
    let checked = |editor: &mut Editor| drop(editor.until(|message| message["method"] == "ids-lsp/didCheck"));
    editor.open("a.ids", text);
    checked(&mut editor);
    let value = |name: &str| {
        position_of(text, text.find(name).map(|at| at + text[at..].find("<simpleValue>").unwrap() + 13).unwrap())
    };
    let (name, set) = (position_of(text, text.find("<specification name=\"").unwrap() + 21), value("<propertySet>"));
    let keystroke = |editor: &mut Editor| {
        editor.change("a.ids", json!([{"range": {"start": name, "end": name}, "text": "x"}]));
        editor.diagnostics("a.ids", |_| true);
    };
    time("edit and save of one specification to its results", 15, || {
        keystroke(&mut editor);
        editor.save("a.ids");
        checked(&mut editor);
    });
    time("completion of a set, from the model", 15, || {
        drop(editor.ask("completion", "a.ids", json!({"position": set})))
    });

    let model = editor.folder.path("building.ifc");
    let touch = || {
        std::fs::File::options().append(true).open(&model).unwrap().set_modified(std::time::SystemTime::now()).unwrap()
    };
    touch();
    editor.save("a.ids");
    time("keystroke to diagnostics while a check runs", 9, || keystroke(&mut editor));
    checked(&mut editor);
    editor.folder.write("building.ifc", buildings(140));
    let mut memory = Vec::new();
    for _ in 0..50 {
        (0..20).for_each(|_| keystroke(&mut editor));
        touch();
        editor.request(
            "workspace/executeCommand",
            json!({"command": "ids-lsp.check", "arguments": [editor.uri("a.ids")]}),
        );
        editor.seen.clear();
        memory.extend(resident_megabytes(editor.server.id()));
    }
    println!(
        "  memory in MB over 1,000 edits and 50 reloads of the small model, after every fifth: {:?}",
        memory.iter().skip(4).step_by(5).collect::<Vec<_>>()
    );
}

/// Only Linux tells it this way.
fn resident_megabytes(process: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<usize>().ok()? / 1000)
}
