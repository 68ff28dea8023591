//! The texts that an editor has open, in each language, with their results and their views.

mod document;
mod express;
mod ids;
mod ifc;
mod marking;
mod open_text;
mod rooms;
mod surroundings;
mod view;
mod workspace;

pub(crate) use document::{Checkable, Document, Inputs};
pub(crate) use ids::{IdsDocument, IdsView};
pub(crate) use open_text::OpenText;
pub(crate) use view::View;
pub(crate) use workspace::{Opened, Workspace};
