//! A scratch folder in which the binary runs, and a client for its server.

mod editor;
mod folder;

pub use editor::{Editor, apply, codes, position_of};
pub use folder::Folder;

pub const RULES: &str = include_str!("../../../examples/house.ids");
pub const MODEL: &str = include_str!("../../../examples/house.ifc");
pub const LINK: &str = r#"<?ids-lsp model="house.ifc"?>"#;
