//! Finds the repository that holds a folder, and runs git in it, whatever a hook has put in the environment.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::project::files;

/// The variables by which git tells a hook where the parts of its repository are.
const PLACES: [&str; 6] =
    ["GIT_DIR", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_GRAFT_FILE", "GIT_SHALLOW_FILE"];
/// The others that hold for one repository only.
const LOCAL: [&str; 5] = [
    "GIT_WORK_TREE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_PREFIX",
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_QUARANTINE_PATH",
];
/// Git refuses to take paths literally while one of these is set.
const PATTERNS: [&str; 3] = ["GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"];

type Words<'a> = &'a [&'a dyn AsRef<OsStr>];

pub(crate) struct Repository {
    /// The top of the working tree, without links.
    top: PathBuf,
    /// Whether it is the one that the environment speaks of.
    is_inherited: bool,
}

impl Repository {
    /// Outside any repository, git's commands say so.
    pub fn around(folder: &Path) -> Self {
        let (folder, inherited) = (real(folder), inherited_top());
        let is_inherited = |top: &Path| inherited.as_deref() == Some(top);
        let top = folder.ancestors().find(|top| is_inherited(top) || is_top(top)).unwrap_or(&folder);
        Self { top: top.to_owned(), is_inherited: is_inherited(top) }
    }

    /// The one whose revisions are meant for a file. For a submodule that is the one above it, unless `from` lies in it.
    pub(super) fn of_revisions(file: &Path, from: &Path) -> Self {
        let (mut repository, from) = (Self::around(files::folder_of(file)), real(from));
        while let Some(above) = repository.top.parent().filter(|_| !from.starts_with(&repository.top)) {
            let outer = Self::around(above);
            let path = files::relative(&repository.top, &outer.top);
            let is_its_link = |entry: &str| entry.starts_with("160000 ") && entry.ends_with(&format!("\t{path}"));
            let listing = is_top(&outer.top).then(|| outer.line(&[&"ls-files", &"-z", &"--stage", &"--", &path]));
            if !listing.is_some_and(|listing| listing.is_ok_and(|listing| listing.split('\0').any(is_its_link))) {
                break;
            }
            repository = outer;
        }
        repository
    }

    pub(super) fn top(&self) -> &Path {
        &self.top
    }

    /// A file's path from the top, with `/`.
    pub(super) fn path_of(&self, file: &Path) -> String {
        let file = files::absolute(file);
        files::relative(&real(files::folder_of(&file)).join(file.file_name().unwrap_or_default()), &self.top)
    }

    fn command(&self, arguments: Words<'_>) -> Command {
        let mut command = Command::new("git");
        // A partial clone would fetch a missing file from the network.
        command.current_dir(&self.top).args(arguments).env("GIT_NO_LAZY_FETCH", "1").env("GIT_LITERAL_PATHSPECS", "1");
        let foreign = PLACES.iter().chain(&LOCAL).filter(|_| !self.is_inherited);
        for name in foreign.chain(&PATTERNS) {
            command.env_remove(name);
        }
        if self.is_inherited && variable("GIT_DIR").is_some() {
            // They count from our folder, and git runs in another.
            command.envs(PLACES.iter().filter_map(|name| Some((name, files::absolute(&variable(name)?)))));
            command.env("GIT_WORK_TREE", ".");
        }
        command
    }

    /// The output of a command that is given some input, or the first line of its complaint.
    pub(super) fn run(&self, arguments: Words<'_>, input: &[u8]) -> Result<Vec<u8>, String> {
        let unusable = |error| format!("git cannot be run: {error}");
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(unusable)?;
        let (written, output) = std::thread::scope(|scope| {
            let writer = child.stdin.take().map(|mut pipe| scope.spawn(move || pipe.write_all(input)));
            let output = child.wait_with_output();
            (writer.is_some_and(|writer| writer.join().is_ok_and(|done| done.is_ok())), output)
        });
        let output = output.map_err(unusable)?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        let complaint = complaint.lines().next().unwrap_or("no such revision").trim_start_matches("fatal: ");
        if written && output.status.success() { Ok(output.stdout) } else { Err(format!("git says: {complaint}")) }
    }

    pub(super) fn line(&self, arguments: Words<'_>) -> Result<String, String> {
        Ok(String::from_utf8_lossy(&self.run(arguments, &[])?).trim_end().to_owned())
    }

    /// The id of what `name` stands for. A name is never taken for an option.
    pub(super) fn object(&self, name: &str) -> Result<String, String> {
        self.line(&[&"rev-parse", &"--verify", &"--end-of-options", &name])
    }

    /// Where a file such as `info/attributes` is that all working trees share.
    pub fn shared_file(&self, name: &str) -> Result<PathBuf, String> {
        let folder = self.line(&[&"rev-parse", &"--git-common-dir"])?;
        // A path without links may be one in which Windows takes neither `/` nor `..`, unless it is joined part by part.
        Ok(Path::new(&folder).join(name).components().fold(self.top.clone(), |path, part| path.join(part)))
    }

    pub fn setting(&self, key: &str) -> Option<String> {
        self.line(&[&"config", &"--get", &key]).ok()
    }

    pub fn configure(&self, key: &str, value: &str) -> Result<(), String> {
        self.line(&[&"config", &"--local", &"--replace-all", &key, &value]).map(drop)
    }

    /// Whether the `git merge` that started this process joins branches with several latest common ancestors.
    pub fn is_merging_criss_cross(&self) -> bool {
        let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        names.filter_map(|name| self.object(name.strip_prefix("GITHEAD_")?).ok()).any(|other| {
            self.line(&[&"merge-base", &"--all", &"HEAD", &other]).is_ok_and(|bases| bases.lines().count() > 1)
        })
    }
}

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// A folder's path without links. It need not exist yet.
fn real(folder: &Path) -> PathBuf {
    let folder = files::absolute(&Path::new(".").join(folder));
    let known = |above: &Path| Some(above.canonicalize().ok()?.join(folder.strip_prefix(above).ok()?));
    folder.ancestors().find_map(known).map_or_else(|| folder.clone(), |path| path.components().collect())
}

/// Whether a working tree or a bare repository starts here.
fn is_top(folder: &Path) -> bool {
    folder.join(".git").exists() || folder.join("HEAD").is_file() && folder.join("objects").is_dir()
}

/// Where git keeps its own files for a working tree. In a linked one and in a submodule, `.git` only names the place.
pub(super) fn git_folder(top: &Path) -> PathBuf {
    let linked = std::fs::read_to_string(top.join(".git")).unwrap_or_default();
    top.join(linked.strip_prefix("gitdir: ").map_or(".git", str::trim_end))
}

/// The top of the working tree that the environment speaks of. With only `GIT_DIR`, git takes any folder for the top.
fn inherited_top() -> Option<PathBuf> {
    let here = real(Path::new("."));
    let top = match (variable("GIT_DIR"), variable("GIT_WORK_TREE")) {
        (Some(_), Some(top)) => return Some(real(&top)),
        (Some(own), None) => here.ancestors().find(|top| files::is_same(&git_folder(top), &own)).or(Some(&here)),
        (None, _) => here.ancestors().find(|top| is_top(top)),
    };
    top.map(Path::to_owned)
}
