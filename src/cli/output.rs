//! Where a command's result goes: standard output, or a file.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::TextOrJson;
use crate::project::{Error, files};
use crate::report;

#[derive(Default, clap::Args)]
pub(super) struct Output {
    /// Write the result to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    pub fn is_terminal(&self) -> bool {
        self.output.is_none() && io::stdout().is_terminal()
    }

    /// Refuses an output file that is one of the command's inputs.
    pub fn spare<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Error> {
        match inputs.into_iter().find(|input| self.file().is_some_and(|output| files::is_same(input, output))) {
            Some(input) => Err(Error::new(input, "this input would be overwritten; choose another file for --output")),
            None => Ok(()),
        }
    }

    /// Sends text with terminal styles, which are kept only on a terminal.
    pub fn styled(&self, write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<(), Error> {
        let bytes = rendered(write)?;
        match &self.output {
            Some(path) => files::replace(path, &anstream::adapter::strip_bytes(&bytes).into_vec()),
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
        match &self.output {
            Some(path) => files::replace(path, &bytes),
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
