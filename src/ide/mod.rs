//! Editor features as plain data: no protocol types, no files.

mod cards;
mod completion;
mod data;
pub(crate) mod express;
mod fixes;
pub(crate) mod ids;
pub(crate) mod ifc;
mod marker;
mod plain_words;
pub(crate) mod rooms;

pub(crate) use completion::{Completion, CompletionKind, narrow};
pub(crate) use data::{
    Action, ActionKind, Colour, FileEdits, FileLink, Fold, HierarchyItem, Hover, InlayHint, Location, Relatives,
    Signature, Symbol, SymbolKind,
};
pub(crate) use fixes::{fix_all, quick_fixes};
pub(crate) use marker::{Lens, Marker, Related};
