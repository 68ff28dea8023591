//! ISO 10303-21 exchange files: an index of instances, whose attributes are decoded on demand.

mod names;

pub(crate) use names::NameMap;
