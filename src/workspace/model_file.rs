//! From a path to a model: reading in parallel, unzipping, and noticing a rewrite.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

use rayon::prelude::*;

use super::files::{self, SizeLimit, Stamp};
use super::{Error, Language};
use crate::ifc::{Model, Schemas};

pub(super) fn is_model(path: &Path) -> bool {
    Language::of_path(path) == Some(Language::Ifc)
}

/// The share of a file that one thread reads.
const PART: usize = 8 << 20;

pub(super) fn load(path: &Path, limit: SizeLimit, schemas: &Schemas) -> Result<Model, Error> {
    Model::read(content(path, limit)?, schemas).map_err(|error| Error::new(path, &error).on_line(error.line()))
}

/// The STEP text of a model. The content decides whether it is zipped, not the extension.
fn content(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let metadata = std::fs::metadata(path).map_err(|e| Error::io(path, &e))?;
    let bytes = if metadata.is_file() { read_steady(path, limit)? } else { files::read(path, limit)? };
    if bytes.starts_with(b"PK") { unzip(path, bytes, limit) } else { Ok(bytes) }
}

/// Exporters overwrite a model in place, so what was read counts only if the file stood still meanwhile.
fn read_steady(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let before = Stamp::of(path);
    let size = std::fs::metadata(path).map_err(|e| Error::io(path, &e))?.len();
    limit.admit(path, size)?;
    let mut bytes = vec![0; usize::try_from(size).map_err(|_| Error::new(path, "too large for this machine"))?];
    let read = bytes.par_chunks_mut(PART).enumerate().try_for_each(|(index, part)| -> io::Result<()> {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((index * PART) as u64))?;
        file.read_exact(part)
    });
    if Stamp::of(path) != before {
        return Err(Error::new(path, "the file changed while it was read; check again when the export has finished"));
    }
    read.map(|()| bytes).map_err(|e| Error::io(path, &e))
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
    match with("ifc")[..] {
        [index] => Ok(index),
        [] if !with("ifcxml").is_empty() => Err("the zip archive holds ifcXML; export the model as .ifc".into()),
        [] => Err("the zip archive holds no .ifc file".into()),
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
        assert!(entry(&["a.ifcXML"]).unwrap_err().contains("ifcXML"));
    }
}
