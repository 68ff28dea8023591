//! `model git-setup`: registers our drivers with git.

use std::path::Path;

use crate::project::output::{Content, Target};
use crate::project::{Error, files, git};

/// The line that hands models to the drivers.
const ATTRIBUTES: &str = "*.[iI][fF][cC] diff=ids-lsp merge=ids-lsp";

/// Makes this program the diff and merge driver for the models of the current repository.
pub(crate) fn install_drivers() -> Result<(), Error> {
    let here = Path::new(".");
    let refusal = |cause| Error::new(&files::absolute(here), cause);
    let path = git::own_file(here, "info/attributes").map_err(refusal)?;
    let program = std::env::current_exe().map_err(|error| refusal(error.to_string()))?;
    // Git runs a driver through a shell, and quotes what it puts in for %P.
    let program = format!("'{}'", program.to_string_lossy().replace('\'', r"'\''"));
    let merge = format!("{} model merge %O %A %B -o %A --conflicts=%P.conflicts.json", program.replace('%', "%%"));
    let settings = [
        ("diff.ids-lsp.command", format!("{program} model git-diff --")),
        ("merge.ids-lsp.name", "IFC models, merged as graphs".to_owned()),
        ("merge.ids-lsp.driver", merge),
    ];
    for (key, value) in settings {
        git::configure(here, key, &value).map_err(refusal)?;
    }
    let known = match std::fs::read(&path) {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => return Err(Error::io(&path, &error)),
        known => known.unwrap_or_default(),
    };
    if String::from_utf8_lossy(&known).lines().any(|line| line == ATTRIBUTES) {
        return Ok(());
    }
    std::fs::create_dir_all(files::folder_of(&path)).map_err(|error| Error::io(&path, &error))?;
    // First, so that the lines that are there keep the last word.
    Target::new(&path, "git's attributes", Content::report(&[]), [])?
        .write(&[ATTRIBUTES.as_bytes(), b"\n", &known].concat())
}
