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

const FRONT: (&str, &str) = ("'North'", "'Front'");
const STREET: (&str, &str) = ("'North'", "'Street'");

/// Switches the clone `a` with these arguments, and commits the example with some edits.
fn commit(folder: &Folder, switch: &str, path: &str, edits: &[(&str, &str)]) {
    run(folder, "a", &format!("git switch {switch}"));
    folder.write(&format!("a/{path}"), edited(edits));
    run(folder, "a", "git add . :!*.conflicts.json; git commit -m export");
}

fn refusal(folder: &Folder, place: &str, line: &str) -> String {
    let (is_done, said) = attempt(folder, place, line);
    assert!(!is_done, "{line}: {said}");
    said
}

/// `main` and `side` have each merged the other's first commit, and kept their own value where those conflict.
fn criss_cross(ours: (&str, &str), theirs: (&str, &str)) -> Folder {
    let folder = repositories();
    commit(&folder, "-c side", "house.ifc", &[theirs]);
    commit(&folder, "main", "house.ifc", &[ours]);
    run(&folder, "a", "git tag first");
    for (branch, other) in [("main", "side"), ("side", "first")] {
        run(&folder, "a", &format!("git switch {branch}"));
        if !attempt(&folder, "a", &format!("git merge {other} --no-edit")).0 {
            run(&folder, "a", "ids-lsp model merge :1:house.ifc :2:house.ifc :3:house.ifc -o house.ifc --ours");
            run(&folder, "a", "git commit -am settled");
        }
    }
    run(&folder, "a", "git switch main");
    folder
}

/// Points the drivers at a binary that is gone.
fn move_binary(folder: &Folder, name_on_path: &str) {
    let settings = folder.read("a/.git/config").replace(env!("CARGO_BIN_EXE_ids-lsp"), "/gone/ids-lsp");
    assert!(settings.contains("/gone/"));
    folder.write("a/.git/config", settings.replace("p=ids-lsp", &format!("p={name_on_path}")));
}

#[test]
#[ignore = "needs git"]
fn a_criss_cross_merge_keeps_its_conflict() {
    let folder = criss_cross(FRONT, STREET);
    let said = refusal(&folder, "a", "git merge side --no-edit");
    assert!(said.contains(r#"base "North", ours "Front", theirs "Street""#), "{said}");
    run(&folder, "a", "ids-lsp model merge :1:house.ifc :2:house.ifc :3:house.ifc -o house.ifc --theirs");
    assert_eq!(folder.read("a/house.ifc"), edited(&[STREET]));

    // Against the older base, going back to its value looks like no change.
    run(&folder, "a", "git reset --hard");
    commit(&folder, "main", "house.ifc", &[WIDER]);
    assert!(refusal(&folder, "a", "git merge side --no-edit").contains("the base is an older version"));
}

#[test]
#[ignore = "needs git"]
fn a_criss_cross_merge_without_a_conflict_keeps_what_was_undone() {
    let folder = criss_cross(FRONT, WIDER);
    commit(&folder, "side", "house.ifc", &[FRONT, WIDER, NARROWER]);
    commit(&folder, "main", "house.ifc", &[WIDER]);
    run(&folder, "a", "git merge side --no-edit");
    assert_eq!(folder.read("a/house.ifc"), edited(&[WIDER, NARROWER]));
}

#[test]
#[ignore = "needs git"]
fn a_moved_binary_is_found_on_the_path_and_a_lost_one_merges_nothing() {
    let folder = repositories();
    commit(&folder, "-c side", "house.ifc", &[WIDER]);
    commit(&folder, "main", "house.ifc", &[FRONT]);
    move_binary(&folder, "ids-lsp");
    run(&folder, "a", "git merge side --no-edit");
    assert_eq!(folder.read("a/house.ifc"), edited(&[WIDER, FRONT]));

    let folder = criss_cross(FRONT, STREET);
    move_binary(&folder, "ids-lsp-is-gone");
    assert!(refusal(&folder, "a", "git merge side --no-edit").contains("run `ids-lsp model git-setup` again"));
    assert_eq!(folder.read("a/house.ifc"), edited(&[FRONT]));
}

#[test]
#[ignore = "needs git"]
fn the_setup_of_the_first_release_works_and_asks_to_be_renewed() {
    let folder = criss_cross(FRONT, STREET);
    let settings = "[merge \"ids-lsp\"]\ndriver = ids-lsp model merge %O %A %B -o %A --conflicts=%P.conflicts.json\n\
                    [diff \"ids-lsp\"]\ncommand = ids-lsp model git-diff --\n";
    folder.write("a/.git/config", settings);
    assert!(refusal(&folder, "a", "git merge side --no-edit").contains("this merge is not safe until"));
    run(&folder, "a", "git reset --hard");
    commit(&folder, "-c doors first", "house.ifc", &[FRONT, WIDER]);
    commit(&folder, "main", "house.ifc", &[STREET]);
    for line in ["git merge doors --no-edit", "git diff HEAD~1 -- house.ifc"] {
        assert!(run(&folder, "a", line).contains("run `ids-lsp model git-setup` again"), "{line}");
    }
    assert_eq!(folder.read("a/house.ifc"), edited(&[STREET, WIDER]));
    run(&folder, "a", "ids-lsp model git-setup");
    assert!(!run(&folder, "a", "git diff HEAD~1").contains("git-setup"));
}

#[test]
#[ignore = "needs git and git-lfs"]
fn models_in_git_lfs_are_merged_compared_and_guarded() {
    let folder = repositories();
    run(&folder, "a", "git lfs install; git lfs track *.ifc; git add --renormalize .; git add .; git commit -m lfs");
    commit(&folder, "-c side", "house.ifc", &[WIDER]);
    commit(&folder, "main", "house.ifc", &[FRONT]);
    run(&folder, "a", "git merge side --no-edit; git lfs fsck; git push origin main");
    assert_eq!(folder.read("a/house.ifc"), edited(&[WIDER, FRONT]));
    let pointer = run(&folder, "a", "git cat-file blob HEAD:house.ifc");
    assert!(pointer.starts_with("version https://git-lfs") && run(&folder, "a", "git status --short").is_empty());
    assert!(run(&folder, "a", "git diff HEAD~1").contains("OverallWidth: 700 → 900"));

    commit(&folder, "main", "house.ifc", &[WIDER, NARROWER]);
    assert!(refusal(&folder, "a", "git push origin main").contains("1 newly failing"));
    let since = "ids-lsp check house.ids --since HEAD~1";
    assert!(refusal(&folder, "a", since).contains("1 newly failing"));
    let hash = &pointer.split_once("sha256:").unwrap().1[..64];
    let object = folder.path(&format!("a/.git/lfs/objects/{}/{}/{hash}", &hash[..2], &hash[2..4]));
    std::fs::remove_file(&object).unwrap();
    assert!(refusal(&folder, "a", since).contains("does not have; run `git lfs fetch"));
    std::fs::write(&object, MODEL.replace("North", "")).unwrap();
    assert!(refusal(&folder, "a", since).contains("bytes instead of"));
}

#[test]
#[ignore = "needs git"]
fn a_conflict_is_settled_from_its_own_folder_even_if_that_is_new() {
    let folder = repositories();
    commit(&folder, "main", "old/house.ifc", &[WIDER]);
    run(&folder, "a", "git switch -c side; git mv old new");
    commit(&folder, "side", "new/house.ifc", &[WIDER, STREET]);
    commit(&folder, "main", "old/house.ifc", &[WIDER, FRONT]);
    refusal(&folder, "a", "git merge side --no-edit");
    assert!(folder.read("a/new/house.ifc.conflicts.json").contains("Street"));
    run(&folder, "a/new", "ids-lsp model merge :1:house.ifc :2:house.ifc :3:house.ifc -o house.ifc --theirs");
    assert_eq!(folder.read("a/new/house.ifc"), edited(&[WIDER, STREET]));
}

#[test]
#[ignore = "needs git"]
fn a_conflict_in_a_model_that_both_added_is_settled_without_a_base() {
    let folder = repositories();
    commit(&folder, "-c side", "wing.ifc", &[STREET]);
    commit(&folder, "main", "wing.ifc", &[FRONT]);
    refusal(&folder, "a", "git merge side --no-edit");
    run(&folder, "a", "ids-lsp model merge :1:wing.ifc :2:wing.ifc :3:wing.ifc -o wing.ifc --theirs");
    assert_eq!(folder.read("a/wing.ifc"), edited(&[STREET]));
}

#[test]
#[ignore = "needs git"]
fn the_drivers_and_revisions_follow_the_settings_beside_the_model() {
    let folder = repositories();
    let padding = format!("/*{}*/DATA;", " ".repeat(1 << 20));
    folder.write("a/wing/ids-lsp.toml", "[limits]\nmodel-mb = 1");
    commit(&folder, "main", "wing/house.ifc", &[]);
    commit(&folder, "-c side", "wing/house.ifc", &[("DATA;", &padding)]);
    commit(&folder, "main", "wing/house.ifc", &[FRONT]);
    for line in ["git diff main side", "ids-lsp model diff side:wing/house.ifc house.ifc", "git merge side --no-edit"] {
        assert!(attempt(&folder, "a", line).1.contains("larger than the limit of 1 MB"), "{line}");
    }
}

#[test]
#[ignore = "needs git"]
fn a_hook_finds_the_baseline_in_a_linked_worktree_and_in_a_submodule() {
    let folder = repositories();
    // The namesake at the top has the fault already, and would hide it.
    folder.write("a/house.ifc", edited(&[NARROWER])).write("a/house.ids", RULES.replace("house.ifc", "wing/house.ifc"));
    commit(&folder, "main", "wing/house.ifc", &[]);
    run(&folder, ".", "git init top");
    run(&folder, "top", "git -c protocol.file.allow=always submodule add ../a models");
    folder.write("top/house.ids", RULES.replace("house.ifc", "models/wing/house.ifc"));
    run(&folder, "top", "git add .; git commit -m base");
    run(&folder, "a", "git worktree add ../linked");
    for hook in ["a/.git/hooks/pre-commit", "top/.git/hooks/pre-commit"] {
        folder.write(hook, "#!/bin/sh\nids-lsp check house.ids --since HEAD");
        std::fs::set_permissions(folder.path(hook), PermissionsExt::from_mode(0o755)).unwrap();
    }
    for model in ["linked/wing/house.ifc", "top/models/wing/house.ifc"] {
        folder.write(model, edited(&[NARROWER]));
    }
    run(&folder, "top/models", "git commit -am narrower");
    for place in ["linked", "top"] {
        assert!(refusal(&folder, place, "git commit -am narrower").contains("1 newly failing"), "{place}");
    }
    let diff = refusal(&folder, "top", "ids-lsp model diff HEAD:models/wing/house.ifc models/wing/house.ifc");
    assert!(diff.contains("OverallWidth: 1000 → 600"), "{diff}");
    assert!(refusal(&folder, ".", "ids-lsp check top/house.ids --since HEAD").contains("1 newly failing"));
}

#[test]
#[ignore = "needs git"]
fn a_name_in_another_case_is_the_same_model_where_git_ignores_case() {
    let folder = repositories();
    folder.write("a/HOUSE.IFC", MODEL);
    let lines = ["ids-lsp check house.ids HOUSE.IFC --since HEAD", "ids-lsp model diff HEAD:House.ifc house.ifc"];
    for ignores_case in [false, true] {
        run(&folder, "a", &format!("git config core.ignorecase {ignores_case}"));
        assert_eq!(lines.map(|line| attempt(&folder, "a", line).0), [ignores_case; 2]);
    }
}
