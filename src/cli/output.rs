//! Where a command's result goes: standard output, or a file.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::TextOrJson;
use crate::project::output::{Content, Target};
use crate::project::{Error, files};
use crate::report;

#[derive(clap::Args)]
pub(super) struct Output {
    /// Write the result to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    pub fn sink<'a>(&self, content: Content<'_>, inputs: impl IntoIterator<Item = &'a Path>) -> Result<Sink, Error> {
        self.file().map(|path| Target::new(path, "--output", content, inputs)).transpose().map(Sink)
    }

    /// The format that is given, else the one whose name is the file's extension, else the default, which is text.
    fn format<F: ValueEnum + Default + Copy>(&self, given: Option<F>) -> F {
        let is_named = |format: &F| self.file().is_some_and(|path| files::has_extension(path, &[&extension(format)]));
        given.or_else(|| F::value_variants().iter().copied().find(is_named)).unwrap_or_default()
    }

    /// The format of a report, and where it goes.
    pub fn for_report<'a, F: ValueEnum + Default + Copy>(
        &self,
        given: Option<F>,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<(F, Sink), Error> {
        let extensions: Vec<String> = F::value_variants().iter().map(extension).collect();
        let extensions: Vec<&str> = extensions.iter().map(String::as_str).collect();
        let (format, sink) = (self.format(given), self.sink(Content::report(&extensions), inputs)?);
        match extension(&format).as_str() {
            "txt" => sink.warn_of_other_promise("text", &[]),
            "sarif" => sink.warn_of_other_promise("sarif", &["sarif", "json"]),
            name => sink.warn_of_other_promise(name, &[name]),
        }
        Ok((format, sink))
    }
}

fn extension(format: &impl ValueEnum) -> String {
    match format.to_possible_value().as_ref().map(|value| value.get_name()) {
        None | Some("text" | "table") => "txt".into(),
        Some(name) => name.into(),
    }
}

/// A target that may be written, or standard output.
#[derive(Default)]
pub(super) struct Sink(Option<Target>);

impl Sink {
    pub fn target(&self) -> Option<&Target> {
        self.0.as_ref()
    }

    pub fn is_terminal(&self) -> bool {
        self.0.is_none() && io::stdout().is_terminal()
    }

    /// `--format` wins over a file's extension, which is more often a slip than meant.
    pub fn warn_of_other_promise(&self, format: &str, own_extensions: &[&str]) {
        let Some((target, promised)) = self.target().and_then(|to| Some((to, to.other_promise(own_extensions)?)))
        else {
            return;
        };
        super::warn(target.path(), &format!("written as {format}, which --format asks for, and not as {promised}"));
    }

    /// Sends text with terminal styles, which are kept only on a terminal.
    pub fn styled(&self, write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<(), Error> {
        let bytes = rendered(write)?;
        match &self.0 {
            Some(target) => target.write(&anstream::adapter::strip_bytes(&bytes).into_vec()),
            None => to_stdout(anstream::stdout(), &bytes),
        }
    }

    /// Sends a result as `text` writes it, or as JSON.
    pub fn report(
        &self,
        format: TextOrJson,
        result: &impl serde::Serialize,
        text: impl FnOnce(&mut Vec<u8>) -> io::Result<()>,
    ) -> Result<(), Error> {
        match format {
            TextOrJson::Text => self.styled(text),
            TextOrJson::Json => self.exact(|out| report::write_json(&report::versioned(result), out)),
        }
    }

    /// Sends bytes as they are.
    pub fn exact(&self, write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<(), Error> {
        let bytes = rendered(write)?;
        match &self.0 {
            Some(target) => target.write(&bytes),
            None => to_stdout(io::stdout(), &bytes),
        }
    }
}

fn rendered(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|error| Error::new(Path::new("the report"), error))?;
    Ok(bytes)
}

fn to_stdout(mut stream: impl Write, bytes: &[u8]) -> Result<(), Error> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        // A reader such as `head` has seen enough; the exit code still gives the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::new(Path::new("standard output"), error)),
        _ => Ok(()),
    }
}

/// Writes text with terminal styles to standard output.
pub(super) fn print(text: &str) -> Result<(), Error> {
    to_stdout(anstream::stdout(), text.as_bytes())
}
