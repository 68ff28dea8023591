//! Versions of the example house in real git: the drivers, revisions as baselines, and the hook.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use crate::history::{NARROWER, WIDER, edited};
use crate::support::{Folder, MODEL, RULES};

/// Whether a command succeeds in a subfolder, and what it says.
fn attempt(folder: &Folder, place: &str, line: &str) -> (bool, String) {
    let binary = Path::new(env!("CARGO_BIN_EXE_ids-lsp"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap());
    command.args(words).current_dir(folder.path(place)).env_clear().env("PATH", path);
    let output = command.env("HOME", folder.root()).env("GIT_CONFIG_NOSYSTEM", "1").output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn run(folder: &Folder, place: &str, lines: &str) -> String {
    let outputs = lines.split("; ").map(|line| attempt(folder, place, line));
    outputs.map(|(is_done, text)| if is_done { text } else { panic!("{lines}: {text}") }).collect()
}

/// The repository `hub` with the hook, and its clone `a`, which has pushed the example.
fn repositories() -> Folder {
    let folder = Folder::new();
    folder.write(
        ".gitconfig",
        "[user]\nname = test\nemail = test@example.invalid\n[init]\ndefaultBranch = main\n[pull]\nrebase = false",
    );
    run(&folder, ".", "git init --bare hub; git clone hub a");
    folder.write("hub/hooks/pre-receive", run(&folder, ".", "ids-lsp model git-setup --hook"));
    std::fs::set_permissions(folder.path("hub/hooks/pre-receive"), PermissionsExt::from_mode(0o755)).unwrap();
    folder.write("a/house.ids", RULES).write("a/house.ifc", MODEL);
    run(&folder, "a", "ids-lsp model git-setup; git add .; git commit -m base; git push origin main");
    folder
}

#[test]
#[ignore = "needs git"]
fn two_clones_merge_through_git_and_the_hook_refuses_a_regression() {
    let folder = repositories();
    let (attempt, run) = (|place, line| attempt(&folder, place, line), |place, lines| run(&folder, place, lines));
    // Every line differs, so a merge of texts could not succeed.
    let export = |clone: &str, prefix: &str, edits: &[(&str, &str)]| {
        folder.write(&format!("{clone}/house.ifc"), edited(edits).replace('#', prefix));
    };
    run(".", "git clone hub b");

    export("a", "#1", &[WIDER]);
    assert!(run("a", "git diff").contains("OverallWidth: 700 → 900"));
    assert!(attempt("a", "ids-lsp model diff HEAD:house.ifc house.ifc").1.contains("OverallWidth: 700 → 900"));
    run(
        "a",
        "git switch -c doors; git commit -am wider; git push origin doors; git switch main; git merge doors; git push origin main",
    );
    export("b", "#2", &[("'North'", "'Front'")]);
    run("b", "ids-lsp model git-setup; git commit -am renamed; git pull --no-edit; git push");
    run("a", "git pull origin main");
    folder.write("both.ifc", edited(&[WIDER, ("'North'", "'Front'")]));
    run(".", "ids-lsp model diff a/house.ifc both.ifc; ids-lsp model diff b/house.ifc both.ifc");

    export("a", "#3", &[WIDER, NARROWER]);
    run("a", "git commit -am narrower");
    let (is_accepted, said) = attempt("a", "git push origin main");
    assert!(!is_accepted && said.contains("newly failing: #315 IfcDoor \"Entrance\""), "{said}");

    export("b", "#4", &[WIDER, ("2100.,1000.", "2100.,1200.")]);
    run("b", "git commit -am widest; git push");
    assert!(!attempt("a", "git pull --no-edit origin main").0 && folder.path("a/house.ifc.conflicts.json").exists());
    run(
        "a",
        "ids-lsp model merge :1:house.ifc :2:house.ifc :3:house.ifc -o house.ifc --theirs; git commit -am merged; git push origin main",
    );
}

#[test]
#[ignore = "needs git"]
fn the_hook_finds_its_baseline_without_a_head_and_whatever_files_are_pushed() {
    let (folder, worse) = (repositories(), edited(&[NARROWER]));
    run(&folder, "hub", "git symbolic-ref HEAD refs/heads/unborn");
    let old = run(&folder, "a", "git rev-parse HEAD").trim().to_owned();
    for name in ["house.ifc", &old, &format!("{old}:")] {
        folder.write(&format!("a/{name}"), &worse);
    }
    run(&folder, "a", "git add .; git commit -m narrower");
    for target in ["main", "main:refs/heads/doors"] {
        let (is_accepted, said) = attempt(&folder, "a", &format!("git push origin {target}"));
        assert!(!is_accepted && said.contains("1 newly failing"), "{said}");
    }
}

#[test]
#[ignore = "needs git"]
fn a_renamed_model_keeps_its_old_failures() {
    let folder = repositories();
    folder.write("a/main/notes.txt", "A folder with the name of the branch.");
    run(&folder, "a", "ids-lsp check house.ids --since main; git mv house.ifc main/home.ifc");
    folder.write("a/house.ids", RULES.replace("house.ifc", "main/home.ifc"));
    assert!(run(&folder, "a", "ids-lsp check house.ids --since main:").contains("Since main:house.ifc: 0 newly"));
    folder.write("a/main/home.ifc", MODEL.replace('#', "#7"));
    run(&folder, "a", "git commit -am moved; git push origin main");
}

#[test]
#[ignore = "needs git"]
fn a_model_that_both_branches_added_is_merged_whatever_its_name() {
    let folder = repositories();
    let with = |id: &str| MODEL.replace("DATA;", &format!("DATA;\n#9000=IFCGROUP('{id}',$,'{id}',$,$);"));
    for (id, start) in [("one", "git switch -c side"), ("other", "git switch main")] {
        run(&folder, "a", start);
        folder.write("a/-wing.ifc", with(id));
        run(&folder, "a", &format!("git add .; git commit -m {id}"));
    }
    run(&folder, "a", "git merge side --no-edit");
    let merged = folder.read("a/-wing.ifc");
    assert_eq!((merged.matches("IFCGROUP").count(), merged.lines().count()), (2, MODEL.lines().count() + 2));
}
