//! What an object has: its predefined type, properties, classifications, materials and relations.

mod classification;
pub(super) mod inventory;
mod material;
mod predefined;
pub(super) mod property;
pub(super) mod property_sets;
mod related_pairs;
pub(super) mod relations;
pub(super) mod set_index;
