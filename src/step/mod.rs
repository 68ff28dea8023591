//! ISO 10303-21 exchange files: an index of instances, whose attributes are decoded on demand.

mod error;
mod file;
mod header;
mod index;
mod keywords;
mod lines;
mod locate;
mod names;
mod scan;
mod signs;
mod strict;
mod string;
#[cfg(test)]
mod tests;
mod token;
mod value;

pub(crate) use error::ReadError;
pub(crate) use file::{File, Oddity};
pub(crate) use index::{InstanceId, Keyword};
pub(crate) use names::NameMap;
pub(crate) use string::Encoded;
pub(crate) use value::{Value, Values};
