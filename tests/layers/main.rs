//! Rules about the source itself: the layers, who may touch files, names, and the documentation of codes.

mod circles;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use regex::Regex;

/// A module may use only the rows above its own.
const ROWS: &[&[&str]] = &[
    &["text", "control"],
    &["xml", "express", "step", "mesh", "sheet"],
    &["evaluation"],
    &["ifc"],
    &["ids", "building"],
    &["check", "mapping", "history", "topology", "table", "draft"],
    &["structural"],
    &["ide", "report"],
    &["project"],
    &["jobs"],
    &["documents"],
    &["server", "cli"],
];

/// What only some modules may name.
const RESERVED: &[(&str, &[&str])] = &[
    (r"\b(tower_lsp_server|tokio)::", &["server"]),
    (r"\bclap::", &["cli"]),
    (r"\b(calamine|rust_xlsxwriter)::", &["sheet"]),
    (r"\bifc_lite_\w+::", &["mesh"]),
    (
        r"\b(fs|env|process|walkdir|tempfile)::\w|\.(exists|is_file|is_dir|canonicalize)\(\)",
        &["project", "jobs", "documents", "server", "cli"],
    ),
    (r"\bnet::", &[]),
];

/// The path, top module and code of each source file, without comments and tests.
fn sources() -> Vec<(String, String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = walkdir::WalkDir::new(&root).min_depth(2).into_iter().map(|entry| entry.unwrap().into_path());
    let is_test = Regex::new(r"(tests|testing|fixtures?)(\.rs|/)").unwrap();
    let noise = Regex::new(r"(?m)^\s*//.*$|(?s:#\[cfg\(test\)\]\s*mod \w+ \{.*)").unwrap();
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .map(|path| (path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/"), path))
        .filter(|(name, _)| !is_test.is_match(name))
        .map(|(name, path)| {
            let code = noise.replace_all(&std::fs::read_to_string(path).unwrap(), "").into_owned();
            (name.clone(), name.split('/').next().unwrap().to_owned(), code)
        })
        .collect()
}

fn row(module: &str) -> Option<usize> {
    ROWS.iter().position(|row| row.contains(&module))
}

/// The top modules that code names through `crate::a` or `crate::{a, b::c}`.
fn used_modules(code: &str) -> BTreeSet<String> {
    let paths = Regex::new(r"crate::(\{[^;]*|\w+)").unwrap();
    let heads = Regex::new(r"(?:^|[{,]\s*)(\w+)").unwrap();
    let named = paths.captures_iter(code).map(|found| found.get(1).unwrap().as_str());
    named.flat_map(|path| heads.captures_iter(path)).map(|head| head[1].to_owned()).collect()
}

#[test]
fn grouped_imports_are_seen() {
    assert_eq!(Vec::from_iter(used_modules("use crate::{ids, xml::Xsd};\ncrate::cli::run()")), ["cli", "ids", "xml"]);
}

#[test]
fn a_module_uses_only_the_rows_above_its_own() {
    let mut breaches = Vec::new();
    for (path, module, code) in sources() {
        let own = row(&module).unwrap_or_else(|| panic!("{module} has no row"));
        let too_high = |used: &String| *used != module && row(used).is_some_and(|row| row >= own);
        breaches.extend(used_modules(&code).into_iter().filter(too_high).map(|used| format!("{path} uses {used}")));
    }
    assert_eq!(breaches, [""; 0]);
}

#[test]
fn files_and_protocols_stay_in_their_layers() {
    let mut breaches = Vec::new();
    for (pattern, allowed) in RESERVED {
        let pattern = Regex::new(pattern).unwrap();
        for (path, _, code) in sources().iter().filter(|(_, module, _)| !allowed.contains(&module.as_str())) {
            breaches.extend(pattern.find(code).map(|found| format!("{path} uses {}", found.as_str())));
        }
    }
    assert_eq!(breaches, [""; 0]);
}

#[test]
fn no_verdict_rests_on_a_value_taken_at_face_value() {
    let lenient = Regex::new(r"model\s*\.(value|text|reference|references|file\(\)\s*\.values)\(").unwrap();
    let of_engine = sources().into_iter().filter(|(_, module, _)| module == "check");
    assert_eq!(Vec::from_iter(of_engine.filter(|(.., code)| lenient.is_match(code)).map(|(path, ..)| path)), [""; 0]);
}

#[test]
fn no_three_types_share_a_name() {
    let declaration = Regex::new(r"(?m)^(?:pub\S* (?:\S+\) )?)?(?:struct|enum|trait|type) (\w+)").unwrap();
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (path, _, code) in sources() {
        declaration.captures_iter(&code).for_each(|found| homes.entry(found[1].into()).or_default().push(path.clone()));
    }
    // Each command has its own, and they mean the same everywhere.
    homes.retain(|name, paths| paths.len() > 2 && !["Arguments", "Command"].contains(&name.as_str()));
    assert_eq!(homes, BTreeMap::new());
}

#[test]
fn every_code_is_documented_and_every_documented_code_exists() {
    let rows = include_str!("../../docs/reference/diagnostics.md").lines();
    let documented: BTreeSet<_> = rows.filter_map(|row| Some(row.strip_prefix("| `")?.split_once('`')?.0)).collect();
    let all_code: String = sources().into_iter().map(|(_, _, code)| code).collect();
    let uses = Regex::new(
        r#"(?:\b(?:error|warning|info|hint|fault|reason|report)\(|code: |CODE: &str = )\s*"([a-z]+(?:-[a-z0-9]+)+)""#,
    );
    let uses = uses.unwrap();
    let used = uses.captures_iter(&all_code).map(|found| found.get(1).unwrap().as_str());
    assert_eq!(
        used.filter(|code| !documented.contains(code)).collect::<BTreeSet<_>>(),
        BTreeSet::new(),
        "undocumented"
    );
    let unused: Vec<_> = documented.iter().filter(|code| !all_code.contains(&format!("\"{code}\""))).collect();
    assert!(unused.is_empty(), "documented, but never reported: {unused:?}");
}
