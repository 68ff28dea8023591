//! A place that a result may be written to.

use std::fs;
use std::path::{Path, PathBuf};

use super::kind::FileKind;
use super::stream;
use crate::project::{Config, Error, files, lock};
use crate::text::words;

/// The extensions that promise a format. Any other, such as `.txt` or `.log`, promises none.
const PROMISING: &str = "7z avif bcf bcfzip bmp bz2 csv db dgn doc docm docx dwf dwg dxf eps exp geojson gif glb gltf gz \
    htm html ids ifc ifcjson ifcx ifcxml ifczip jpeg jpg json jsonld markdown md mht mhtml nq nt nwc nwd obj odp ods odt \
    parquet pdf png ppt pptx ps rar rdf rtf rvt sarif smc sqlite srx step stp svg svgz tar tex tgz tif tiff toml trig \
    tsv ttl webp xhtml xls xlsb xlsm xlsx xml xps xsd xz yaml yml zip";

/// What is to be written.
#[derive(Clone, Copy)]
pub(crate) struct Content<'a> {
    /// The kind of file that it is, and may take the place of. A report has none.
    kind: Option<FileKind>,
    /// Those of the formats that it can have.
    extensions: &'a [&'a str],
}

impl<'a> Content<'a> {
    pub const MODEL: Self = Self { kind: Some(FileKind::Model), extensions: &["ifc", "stp", "step"] };
    pub const IDS: Self = Self { kind: Some(FileKind::Ids), extensions: &["ids", "xml"] };
    pub const TABLE: Self = Self { kind: Some(FileKind::Table), extensions: &["xlsx"] };
    pub const CROSS_LINKS: Self = Self { kind: Some(FileKind::CrossLinks), extensions: &["json"] };
    pub const PATCH: Self = Self { kind: Some(FileKind::Patch), extensions: &["json"] };

    pub fn report(extensions: &'a [&'a str]) -> Self {
        Self { kind: None, extensions }
    }
}

/// A file or a stream that has passed the guard. No result is written in any other way.
pub(crate) struct Target {
    path: PathBuf,
    /// How the user named it, such as `--output`.
    role: &'static str,
}

impl Target {
    /// Refuses a path at which the content would replace an input or other work, or would be taken for what it is not.
    pub fn new<'a>(
        path: &Path,
        role: &'static str,
        content: Content<'_>,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self, Error> {
        let target = Self { path: path.to_owned(), role };
        target.spare(inputs)?;
        target.spare_other_kinds(content.kind)?;
        // The settings beside it, and those of the current folder.
        [path, Path::new(Config::FILE_NAME)].into_iter().try_for_each(|file| target.spare_settings_of(file))?;
        target.require_fitting_extension(content.extensions)?;
        Ok(target)
    }

    /// Also refuses a stream: the server's own output is one, and carries the protocol.
    pub fn in_editor<'a>(
        path: &Path,
        role: &'static str,
        content: Content<'_>,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self, Error> {
        let target = Self::new(path, role, content, inputs)?;
        if target.is_stream() { Err(Error::new(path, "not written: it is no plain file")) } else { Ok(target) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_stream(&self) -> bool {
        stream::is_stream(&self.path)
    }

    /// Refuses to be one of some inputs, which may come to light only as the command runs, or their settings.
    pub fn spare<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Error> {
        inputs.into_iter().try_for_each(|input| match files::is_same(input, &self.path) {
            true => Err(self.refusal("this input would be overwritten")),
            false => self.spare_settings_of(input),
        })
    }

    /// An `ids-lsp.toml` may be a link to a file that neither its name nor its content gives away.
    pub fn spare_settings_of(&self, file: &Path) -> Result<(), Error> {
        match Config::nearest(file).filter(|settings| files::is_same(settings, &self.path)) {
            Some(settings) => {
                Err(self.refusal(&format!("the settings in {} would be overwritten", settings.display())))
            }
            None => Ok(()),
        }
    }

    /// The format that its extension stands for, unless that is one of `fitting`.
    pub fn other_promise(&self, fitting: &[&str]) -> Option<&'static str> {
        let mut others = PROMISING.split(' ').filter(|extension| !fitting.contains(extension));
        others.find(|extension| files::has_extension(&self.path, &[extension]))
    }

    /// Refuses to be the file that another result of the command, which `noun` names, goes to.
    pub fn spare_result(&self, other: &Self, noun: &str) -> Result<(), Error> {
        match files::is_one_target(&self.path, &other.path) && !self.is_stream() {
            true => Err(self.refusal(&format!("{noun} would be overwritten"))),
            false => Ok(()),
        }
    }

    /// Makes the folder that it is to be in.
    pub fn make_folder(&self) -> Result<(), Error> {
        fs::create_dir_all(files::folder_of(&self.path)).map_err(|error| Error::unwritable(&self.path, error))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Error> {
        match self.is_stream() {
            true => stream::append(&self.path, bytes).map_err(|error| Error::unwritable(&self.path, error)),
            false => files::replace(&self.path, bytes),
        }
    }

    /// Removes what an earlier run left here, if `is_ours` knows its content.
    pub fn remove_if(&self, is_ours: impl Fn(&[u8]) -> bool) {
        let is_free = fs::metadata(&self.path).is_ok_and(|metadata| !metadata.permissions().readonly());
        if is_free && !self.is_stream() && fs::read(&self.path).is_ok_and(|bytes| is_ours(&bytes)) {
            // The work is done whether or not this succeeds.
            let _ = fs::remove_file(&self.path);
        }
    }

    fn spare_other_kinds(&self, own: Option<FileKind>) -> Result<(), Error> {
        let is_other = |kind: &FileKind| Some(*kind) != own;
        if self.path.is_file() && !self.is_stream() {
            let held = FileKind::of_content(&self.path).map_err(|error| match lock::is_lock(&error) {
                true => Error::unwritable(&self.path, lock::cause(&error)),
                false => self.refusal(&format!("what it holds cannot be read: {error}")),
            })?;
            if let Some(kind) = held.filter(is_other) {
                return Err(self.refusal(&format!("it holds {}, which would be overwritten", kind.noun())));
            }
        }
        match files::link_chain(&self.path).filter_map(|step| FileKind::of_name(&step)).find(is_other) {
            Some(kind) => Err(self.refusal(&format!("this is a name for {}", kind.noun()))),
            None => Ok(()),
        }
    }

    fn require_fitting_extension(&self, fitting: &[&str]) -> Result<(), Error> {
        let Some(promised) = self.other_promise(fitting) else { return Ok(()) };
        let offered = words::list(fitting.iter().map(|extension| format!(".{extension}")), "or", fitting.len());
        Err(Error::new(&self.path, format!("the result cannot be written as .{promised}; name a {offered} file")))
    }

    fn refusal(&self, cause: &str) -> Error {
        Error::new(&self.path, format!("{cause}; choose another file for {}", self.role))
    }
}
