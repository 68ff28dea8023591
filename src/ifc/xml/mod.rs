//! ifcXML, in both its families: ISO 10303-28 edition 2, and ifcXML4.
//!
//! It is transcribed to STEP text with a line for each instance, so that all else reads one form. What cannot be
//! transcribed is a [`Slip`](crate::step::Slip), and leaves an unreadable value wherever it may have belonged.

mod back_links;
mod envelope;
mod header;
mod ids;
mod instance;
mod lists;
mod literal;
mod source;
#[cfg(test)]
mod tests;
mod tokens;
mod transcriber;
mod transcript;
mod value;

pub(super) use source::is_ifc_xml;

use super::{ReadError, Schemas};
use crate::step::File;

pub(super) fn read(bytes: Vec<u8>, schemas: &Schemas) -> Result<File, ReadError> {
    let (text, oddity) = source::decode(bytes)?;
    let (step, origin) = envelope::transcribe(&text, schemas)?;
    drop(text);
    File::transcribed(step.into_bytes(), origin, Vec::from_iter(oddity))
}
