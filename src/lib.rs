//! A language server and checker for buildingSMART IDS.

mod check;
mod ide;
mod ids;
mod ifc;
mod step;
mod text;
mod xml;
