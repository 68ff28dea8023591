//! ISO 10303-21 exchange files: an index of instances, whose attributes are decoded on demand.

mod complex;
mod error;
mod file;
mod header;
mod index;
mod keywords;
mod lines;
mod locate;
mod names;
mod oddity;
mod origin;
mod scan;
mod signs;
mod strict;
mod string;
#[cfg(test)]
mod tests;
mod token;
mod value;
mod wrapping;
mod zeros;

pub(crate) use complex::Leaf;
pub(crate) use error::ReadError;
pub(crate) use file::File;
pub(crate) use index::{InstanceId, Keyword};
pub(crate) use names::NameMap;
pub(crate) use oddity::Oddity;
pub(crate) use origin::{Origin, Slip, SlipKind};
pub(crate) use strict::{Fields, Flaw};
pub(crate) use string::Encoded;
pub(crate) use value::{Value, Values, bits};
