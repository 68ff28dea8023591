//! The kinds of file that have a language, told by their names.

use std::path::Path;

pub(super) const ROOM_RULES_ENDING: &str = "rooms.ttl";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Ids,
    Ifc,
    Express,
    Rooms,
}

impl Language {
    const ALL: [Self; 4] = [Self::Rooms, Self::Ids, Self::Ifc, Self::Express];

    pub(super) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Ids => &["ids"],
            Self::Express => &["exp"],
            Self::Rooms => &[ROOM_RULES_ENDING],
            Self::Ifc => &["ifc", "ifczip", "ifcxml"],
        }
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let has = |ending: &&str| name.strip_suffix(ending).is_some_and(|stem| stem.ends_with('.'));
        Self::ALL.into_iter().find(|language| language.extensions().iter().any(has))
    }

    pub fn is_model(path: &Path) -> bool {
        Self::of_path(path) == Some(Self::Ifc)
    }

    /// By the protocol's language identifier. Editors that know no better open IDS as XML.
    pub fn of_identifier(identifier: &str) -> Self {
        match identifier {
            "ifc" | "ifcxml" | "step" => Self::Ifc,
            "express" => Self::Express,
            "turtle" | "room-rules" => Self::Rooms,
            _ => Self::Ids,
        }
    }
}
