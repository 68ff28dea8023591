//! The two sets of rules by which paths are read and compared.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// A parameter, not a `cfg`, so that the rules of both are tested on every system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    Windows,
    Unix,
}

impl System {
    pub const HOST: Self = if cfg!(windows) { Self::Windows } else { Self::Unix };

    /// What all spellings of a name have in common.
    pub(super) fn key(self, name: &OsStr) -> OsString {
        // Windows maps letter by letter, so `ß` is not `SS`.
        let capital = |letter: char| Some(letter.to_uppercase()).filter(|all| all.len() == 1)?.next();
        match (self, name.to_str()) {
            (Self::Unix, _) => name.to_owned(),
            (Self::Windows, None) => name.to_ascii_uppercase(),
            (Self::Windows, Some(text)) => {
                String::from_iter(text.chars().map(|one| capital(one).unwrap_or(one))).into()
            }
        }
    }

    /// The rest of a path that starts with a folder.
    pub(super) fn below(self, path: &Path, folder: &Path) -> Option<PathBuf> {
        let mut rest = path.components();
        let mut is_next = |name: &OsStr| rest.next().is_some_and(|own| self.key(own.as_os_str()) == self.key(name));
        folder.iter().all(&mut is_next).then(|| rest.as_path().to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::System::{Unix, Windows};
    use super::*;

    #[test]
    fn only_windows_ignores_case() {
        let is_one = |system: System, a: &str, b: &str| system.key(a.as_ref()) == system.key(b.as_ref());
        assert!(is_one(Windows, "Tür.ifc", "TÜR.IFC"));
        assert!(!is_one(Windows, "Maße.ifc", "MASSE.ifc"));
        assert!(!is_one(Unix, "Tür.ifc", "TÜR.IFC"));
    }

    #[test]
    fn the_rest_of_a_path_keeps_its_case() {
        let below = |system: System, folder: &str| system.below("/Büro/Rules/A.ids".as_ref(), folder.as_ref());
        assert_eq!(below(Windows, "/BÜRO"), Some("Rules/A.ids".into()));
        assert_eq!(below(Unix, "/Büro"), Some("Rules/A.ids".into()));
        assert_eq!(below(Unix, "/BÜRO"), None);
        assert_eq!(below(Windows, "/Büro/Rule"), None);
    }
}
