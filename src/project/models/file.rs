//! From a path to a model: reading in parallel, unzipping, and noticing a rewrite.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::time::Duration;

use rayon::prelude::*;

use crate::ifc::Model;
use crate::project::files::{self, SizeLimit, Stamp};
use crate::project::git::lfs;
use crate::project::{Error, Project};

/// The share of a file that one thread reads.
const PART: usize = 8 << 20;

/// How long a file must have stood still while some program has it open for writing.
const PAUSE_OF_A_WRITER: Duration = Duration::from_secs(2);
/// The same where the system cannot tell whether there is one.
const PAUSE_IN_DOUBT: Duration = Duration::from_millis(50);

pub(crate) fn load(path: &Path, project: &Project) -> Result<Model, Error> {
    of_bytes(path, content(path, project.config.limits.model())?, project)
}

pub(super) fn of_bytes(name: &Path, bytes: Vec<u8>, project: &Project) -> Result<Model, Error> {
    let model =
        Model::read(bytes, &project.options.schemas).map_err(|error| Error::new(name, &error).on_line(error.line()))?;
    Ok(model.with_mesher(super::mesher::with_limit(project.config.limits.shape_time())))
}

/// The text of a model. The content decides whether it is zipped or in Git LFS, not the extension.
pub(crate) fn content(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    unzipped(path, lfs::resolved(as_stored(path, limit)?, path, path, limit)?, limit)
}

pub(super) fn as_stored(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let metadata = std::fs::metadata(path).map_err(|e| Error::io(path, &e))?;
    if metadata.is_file() { read_steady(path, limit) } else { files::read(path, limit) }
}

pub(crate) fn unzipped(path: &Path, bytes: Vec<u8>, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    if bytes.starts_with(b"PK") { unzip(path, bytes, limit) } else { Ok(bytes) }
}

/// Exporters overwrite a model in place, so what was read counts only if the file stood still meanwhile.
fn read_steady(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let before = Stamp::of(path);
    let size = std::fs::metadata(path).map_err(|e| Error::io(path, &e))?.len();
    limit.admit(path, size)?;
    let room = usize::try_from(size).ok().and_then(|size| bytemuck::allocation::try_zeroed_vec::<u8>(size).ok());
    let mut bytes = room
        .ok_or_else(|| Error::new(path, format!("there is not enough memory for its {} MB", size >> 20)).passing())?;
    let read = bytes.par_chunks_mut(PART).enumerate().try_for_each(|(index, part)| -> io::Result<()> {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((index * PART) as u64))?;
        file.read_exact(part)
    });
    require_unchanged(path, before)?;
    read.map(|()| bytes).map_err(|e| Error::io(path, &e))
}

/// Refuses a file that is no longer as it was, after giving a writer that may only be pausing the time to go on.
fn require_unchanged(path: &Path, before: Stamp) -> Result<(), Error> {
    let may_go_on = |age: Duration| {
        age < PAUSE_OF_A_WRITER && files::has_writer(path).unwrap_or(age < PAUSE_IN_DOUBT) && Stamp::of(path) == before
    };
    while before.age().is_some_and(may_go_on) {
        std::thread::sleep(Duration::from_millis(10));
    }
    if Stamp::of(path) == before {
        return Ok(());
    }
    Err(Error::new(path, "the file changed while it was read; check again when the export has finished").passing())
}

fn unzip(path: &Path, bytes: Vec<u8>, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let broken = |error| Error::new(path, format!("the zip archive cannot be read: {error}"));
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        names.push(String::from_utf8_lossy(archive.by_index_raw(index).map_err(broken)?.name_raw()).into_owned());
    }
    let index = model_entry(&names).map_err(|message| Error::new(path, message))?;
    let entry = archive.by_index(index).map_err(broken)?;
    let size = entry.size();
    limit.read_all(path, entry, size).map_err(|error| Error::new(path, format!("unzipped: {}", error.message())))
}

/// Which entry of an archive is the model.
fn model_entry(names: &[String]) -> Result<usize, String> {
    // macOS adds a `._name` twin of each file to its archives.
    let is_twin = |name: &str| name.rsplit(['/', '\\']).next().is_some_and(|base| base.starts_with("._"));
    let with = |extension: &str| -> Vec<usize> {
        let fits = |name: &str| files::has_extension(Path::new(name), &[extension]) && !is_twin(name);
        (0..names.len()).filter(|&index| fits(&names[index])).collect()
    };
    let step = with("ifc");
    let models = if step.is_empty() { with("ifcxml") } else { step };
    match models[..] {
        [index] => Ok(index),
        [] => Err("the zip archive holds no .ifc file and no .ifcxml file".into()),
        ref several => {
            let listed = crate::text::words::list(several.iter().map(|&index| &names[index]), "and", 3);
            Err(format!("the zip archive holds several models, {listed}; unzip it and name the ones to check"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(names: &[&str]) -> Result<usize, String> {
        model_entry(&names.iter().map(ToString::to_string).collect::<Vec<_>>())
    }

    #[test]
    fn the_one_model_in_an_archive_is_found() {
        assert_eq!(entry(&["out/", "__MACOSX/out/._a.ifc", "out/a.IFC", "wood.png"]), Ok(2));
        assert!(entry(&["a.ifc", "b.ifc"]).unwrap_err().contains("a.ifc and b.ifc"));
        assert_eq!(entry(&["ifc.xsd", "a.ifcXML"]), Ok(1));
        assert_eq!(entry(&["a.ifcXML", "a.ifc"]), Ok(1));
    }
}
