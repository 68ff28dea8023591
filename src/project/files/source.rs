//! A source file as text, which can be written back in the form that it came in.

use std::path::{Path, PathBuf};

use super::{SizeLimit, read, replace};
use crate::project::Error;
use crate::text::{Decoded, Diagnostic, Span};
use crate::xml;

pub(crate) struct Source {
    path: PathBuf,
    bytes: Vec<u8>,
    pub decoded: Decoded,
}

impl Source {
    pub fn read(path: &Path, limit: SizeLimit) -> Result<Self, Error> {
        let bytes = read(path, limit)?;
        Ok(Self { path: path.to_owned(), decoded: xml::decode(&bytes), bytes })
    }

    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// For a form that the file's standard does not allow. Only XML can declare an encoding.
    pub fn encoding_warning(&self) -> Option<Diagnostic> {
        let is_utf16 = !self.decoded.encoding.is_ascii_compatible();
        let declaration = self.text().split_once("?>").filter(|(start, _)| start.trim_start().starts_with("<?xml"));
        let says_otherwise =
            |(start, _): (&str, &str)| start.contains("encoding") && !start.to_ascii_uppercase().contains("UTF-16");
        let is_xml = self.text().trim_start().starts_with('<');
        if is_utf16 && (!is_xml || declaration.is_some_and(says_otherwise)) {
            let message = "the file is in UTF-16, which other programs will not expect here; save it as UTF-8";
            return Some(Diagnostic::warning("encoding-mismatch", Span::at(0), message));
        }
        let start = self.decoded.first_misfit?;
        let span = Span::new(start, self.text().ceil_char_boundary(start + 1));
        let name = self.decoded.encoding.name();
        let message =
            format!("this byte does not fit the file's encoding, and was read as {name}; save the file as UTF-8");
        Some(Diagnostic::warning("encoding-mismatch", span, message))
    }

    /// `text` in the file's encoding, unless that would damage what the file holds.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        if self.decoded.encode(self.text()) != self.bytes {
            return Err(Error::new(
                &self.path,
                "some bytes do not fit the file's encoding and would be lost; save it as UTF-8",
            ));
        }
        Ok(self.decoded.encode(text))
    }

    /// Replaces the file's text, if it differs.
    pub fn rewrite(&self, text: &str) -> Result<(), Error> {
        if text == self.text() { Ok(()) } else { replace(&self.path, &self.encode(text)?) }
    }
}
