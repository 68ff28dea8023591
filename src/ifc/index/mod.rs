//! What a model's indexes are made of.

pub(super) mod instance_map;
pub(super) mod instance_set;
pub(super) mod numbering;
pub(super) mod shares;
