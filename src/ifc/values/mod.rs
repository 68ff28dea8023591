//! Values with their data types, and their units.

pub(super) mod datum;
mod meaning;
pub(super) mod moment;
mod scale;
pub(super) mod units;
