//! The error for input that cannot be used.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that cannot be used, with the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    message: String,
    may_pass: bool,
}

impl Error {
    pub(crate) fn new(path: &Path, message: impl fmt::Display) -> Self {
        Self { path: path.to_owned(), line: None, message: message.to_string(), may_pass: false }
    }

    pub(crate) fn io(path: &Path, error: &std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::NotFound => match std::fs::read_link(path.components().as_path()) {
                Ok(to) => Self::new(path, format!("this link leads to {}, which does not exist", to.display())),
                Err(_) => Self::new(path, "no such file or folder"),
            },
            std::io::ErrorKind::IsADirectory => Self::new(path, "this is a folder, not a file"),
            _ if super::lock::is_lock(error) => {
                Self::new(path, "another program has locked it; try again when that has finished or closed it")
                    .passing()
            }
            _ => Self::new(path, error).passing(),
        }
    }

    pub(crate) fn unwritable(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(path, format!("cannot be written: {cause}"))
    }

    /// Marks a cause that can go away while the file stays as it is, such as another program's lock.
    pub(crate) fn passing(self) -> Self {
        Self { may_pass: true, ..self }
    }

    pub(crate) fn may_pass(&self) -> bool {
        self.may_pass
    }

    pub(crate) fn on_line(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, counted from 1, where there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.path.display(), self.message),
            None => write!(f, "{}: {}", self.path.display(), self.message),
        }
    }
}

impl std::error::Error for Error {}
