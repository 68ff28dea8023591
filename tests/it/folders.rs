//! Globs and folders with links in them.
#![cfg(unix)]

use std::os::unix::fs::symlink;

use serde_json::json;

use crate::support::{Editor, Folder, LINK, MODEL, RULES, codes};

fn project(glob: &str, links: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    folder.write("p/a.ids", RULES.replace(LINK, "")).write("p/out/v1/a.ifc", MODEL).write("share/b.ifc", MODEL);
    folder.write("ids-lsp.toml", format!("[[link]]\nids = 'p/*.ids'\nmodels = ['p/out/{glob}']"));
    links.iter().for_each(|(name, target)| symlink(target, folder.path("p/out").join(name)).unwrap());
    folder
}

fn checked(folder: &Folder) -> Vec<String> {
    let report = folder.json("check p/a.ids");
    let paths = report["models"].as_array().unwrap().iter().map(|model| model["path"].as_str().unwrap());
    paths.map(|path| path.split_once("p/out/").unwrap().1.to_owned()).collect()
}

#[test]
fn a_glob_takes_the_endings_that_it_names_and_otherwise_models() {
    for (glob, expected) in [("v1/*.{ifc,stp}", &["v1/a.ifc", "v1/c.stp"][..]), ("v1/*", &["v1/a.ifc"])] {
        let folder = project(glob, &[]);
        folder.write("p/out/v1/c.stp", MODEL);
        assert_eq!(checked(&folder), expected);
    }
}

#[test]
fn links_are_followed_and_each_file_counts_once() {
    let links = [("mep", "../../share"), ("latest", "v1"), ("v1/up", ".."), ("v1/twin.ifc", "a.ifc")];
    let folder = project("**/*.ifc", &links);
    assert_eq!(checked(&folder), ["v1/a.ifc", "mep/b.ifc"]);
    assert_eq!(folder.json("lint p")["files"], 3);
    assert_eq!(checked(&project("**/{latest/a,mep/b}.IFC", &links)), ["latest/a.ifc", "mep/b.ifc"]);
}

#[test]
fn a_maze_of_links_is_walked_once() {
    let folder = project("**/*.ifc", &[("maze", "../../0")]);
    for level in 0..30 {
        folder.write(&format!("{level}/note"), "").write(&format!("{}/note", level + 1), "");
        for name in ["left", "right"] {
            symlink(format!("../{}", level + 1), folder.path(&format!("{level}/{name}"))).unwrap();
        }
    }
    folder.write("30/c.ifc", MODEL);
    assert_eq!(checked(&folder).len(), 2);
}

#[test]
fn a_dead_link_is_an_error_where_it_may_hide_a_file() {
    for name in ["mep", "mep.ifc"] {
        let folder = project("**/*.ifc", &[(name, "gone")]);
        for command in ["check p/a.ids", "lint p", "fmt p", "upgrade p"] {
            assert!(folder.refusal(command).contains("this link leads to gone, which does not exist"), "{command}");
        }
    }
    assert!(project("**/*.ifc", &[("self", "self")]).refusal("check p/a.ids").contains("out/self: "));
    assert_eq!(checked(&project("v*/*.ifc", &[("mep", "gone"), ("v1/plan.pdf", "gone")])), ["v1/a.ifc"]);
}

#[test]
fn the_editor_shows_a_dead_link_until_it_leads_somewhere() {
    let mut editor = Editor::new(project("**/*.ifc", &[("mep", "../../later")]));
    editor.open("p/a.ids", &RULES.replace(LINK, ""));
    editor.diagnostics("p/a.ids", |found| codes(found).contains(&"model-unusable"));
    editor.folder.write("later/c.ifc", MODEL);
    editor.diagnostics("p/a.ids", |found| !codes(found).is_empty() && !codes(found).contains(&"model-unusable"));
    let command = json!({"command": "ids-lsp.results", "arguments": [editor.uri("p/a.ids")]});
    assert_eq!(editor.request("workspace/executeCommand", command)["result"]["models"].as_array().unwrap().len(), 2);
}

#[test]
fn nothing_is_rewritten_in_a_linked_folder_that_was_not_named() {
    let untidy = RULES.replace("IFCWALL", "IfcWall").replace("<info>", "\t<info>");
    let older = RULES.replace("/1.0/", "/0.9.7/");
    for (command, text) in [("fmt", &untidy), ("lint --fix", &untidy), ("upgrade", &older)] {
        let folder = project("*.ifc", &[("mep", "../../share")]);
        folder.write("share/b.ids", text);
        let ran = folder.run(&format!("{command} p"));
        assert!((ran.out + &ran.err).contains("mep/b.ids"), "{command}");
        assert_eq!(&folder.read("share/b.ids"), text, "{command}");
        folder.run(&format!("{command} p p/out/mep"));
        assert_ne!(&folder.read("share/b.ids"), text, "{command}");
    }
}

#[test]
fn no_result_replaces_what_a_linked_settings_file_leads_to() {
    let folder = Folder::new();
    folder.write("p/a/house.ids", RULES).write("p/a/house.ifc", MODEL).write("office.conf", "# None yet");
    symlink("../../office.conf", folder.path("p/a/ids-lsp.toml")).unwrap();
    for command in ["check p/a/house.ids", "lint p", "model graph p/a/house.ifc", "upgrade p/a/house.ids"] {
        assert!(folder.refusal(&format!("{command} -o office.conf")).contains("the settings in "), "{command}");
    }
    assert_eq!(folder.read("office.conf"), "# None yet");
}
