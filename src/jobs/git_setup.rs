//! `model git-setup`: registers our drivers with git, and tells when that is due again.

use std::path::{MAIN_SEPARATOR, Path};

use crate::project::git::Repository;
use crate::project::models::version::IN_DOUBT;
use crate::project::output::{Content, Target};
use crate::project::{Error, files};

/// The lines that hand models to the drivers. Ours refuses to merge ifcXML, which git would merge as text.
const ATTRIBUTES: [&str; 3] = [
    "*.[iI][fF][cC] diff=ids-lsp merge=ids-lsp",
    "*.[iI][fF][cC][xX][mM][lL] diff=ids-lsp merge=ids-lsp",
    "*.[iI][fF][cC][zZ][iI][pP] diff=ids-lsp",
];
/// Raise it when the settings or the attributes change. The first edition did not write its number.
const EDITION: u32 = 2;
const EDITION_KEY: &str = "ids-lsp.setup";

/// Makes this program the diff and merge driver for the models of the current repository.
pub(crate) fn install_drivers() -> Result<(), Error> {
    let here = Path::new(".");
    let (repository, refusal) = (Repository::around(here), |cause| Error::new(&files::absolute(here), cause));
    let path = repository.shared_file("info/attributes").map_err(refusal)?;
    let program = std::env::current_exe().map_err(|error| refusal(error.to_string()))?;
    for (key, value) in settings(&program.to_string_lossy().replace(MAIN_SEPARATOR, "/")) {
        repository.configure(key, &value).map_err(refusal)?;
    }
    add_attributes(&path)?;
    repository.configure(EDITION_KEY, &EDITION.to_string()).map_err(refusal)
}

/// Git runs a driver through a POSIX shell, on Windows too, and quotes what it puts in for %P.
fn settings(program: &str) -> [(&'static str, String); 6] {
    let start = |code_if_lost: u8| {
        format!(
            "p='{}'; test -x \"$p\" || p=ids-lsp; command -v \"$p\" >/dev/null || {{ echo 'error: ids-lsp has moved and is \
             not on the PATH, so the model was not read; run `ids-lsp model git-setup` again' >&2; exit {code_if_lost}; }}; \"$p\"",
            program.replace('\'', r"'\''")
        )
    };
    let merge = format!("{} model merge %O %A %B -o %A --conflicts=%P.conflicts.json", start(2).replace('%', "%%"));
    // Git ignores a failure here. It would take one ancestor for the base, and drop the change of the side that equals it.
    let of_ancestors = format!("({merge} --ancestors) || {{ cat %O; echo '{}'; }} >%A", IN_DOUBT.trim_end());
    [
        // Git gives up all remaining files if a diff fails.
        ("diff.ids-lsp.command", format!("{} model git-diff --", start(0))),
        ("merge.ids-lsp-ancestors.name", "The common ancestors of IFC models".to_owned()),
        ("merge.ids-lsp-ancestors.driver", of_ancestors),
        ("merge.ids-lsp.name", "IFC models, merged as graphs".to_owned()),
        ("merge.ids-lsp.driver", merge),
        ("merge.ids-lsp.recursive", "ids-lsp-ancestors".to_owned()),
    ]
}

fn add_attributes(path: &Path) -> Result<(), Error> {
    let known = match std::fs::read(path) {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => return Err(Error::io(path, &error)),
        known => known.unwrap_or_default(),
    };
    let text = String::from_utf8_lossy(&known);
    let missing: Vec<_> = ATTRIBUTES.into_iter().filter(|wanted| !text.lines().any(|line| line == *wanted)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let target = Target::new(path, "git's attributes", Content::report(&[]), [])?;
    target.make_folder()?;
    // First, so that the lines that are there keep the last word.
    target.write(&[missing.join("\n").as_bytes(), b"\n", &known].concat())
}

/// Whether an earlier release has set up the current repository.
pub(crate) fn is_outdated() -> bool {
    let repository = Repository::around(Path::new("."));
    let edition = repository.setting(EDITION_KEY).and_then(|number| number.parse().ok()).unwrap_or(1);
    edition < EDITION && repository.setting("merge.ids-lsp.driver").is_some()
}
