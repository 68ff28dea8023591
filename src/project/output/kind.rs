//! The kinds of file that hold a user's work, told by name and by content.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::LazyLock;

use regex::RegexSet;

use crate::project::{Config, Language, TableFile, files, stored};
use crate::text;

/// How many bytes of a file are looked at. A licence in a comment may come first.
const HEAD: u64 = 256 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileKind {
    Model,
    Ids,
    Settings,
    Express,
    Xsd,
    RoomRules,
    /// A profile or a mapping.
    Stored,
    CrossLinks,
    Patch,
    Table,
}

/// How each kind starts. A report may quote any of them, but never at its start.
const OPENINGS: [(FileKind, &str); 9] = [
    (FileKind::Model, r"(?i)ISO-10303-21\s*[;/]|[^\n]*\n\s*ISO-10303-21;\s*HEADER;"),
    (FileKind::Model, r"(?i)<([\w.-]+:)?(ifcXML|iso_10303_28)[\s>]"),
    (FileKind::Ids, r"<([\w.-]+:)?ids[\s>/]"),
    (FileKind::Xsd, r"<([\w.-]+:)?schema[\s>]"),
    (FileKind::Express, r"(?i)SCHEMA\s+\w+\s*[;'(]"),
    (
        FileKind::Settings,
        r"\[\[?\s*(link|severity|limits)\s*\]|(xsd|schema|baseline|link|(severity|limits)(\.\S+)?)\s*=",
    ),
    (FileKind::RoomRules, r"(?i)((@?prefix|@?base|#)[^\n]*\s+)*@?prefix\s+\w*:\s*<urn:ids-lsp:room#>"),
    (FileKind::CrossLinks, r#"\{.*"format"\s*:\s*"ids-lsp-links""#),
    (FileKind::Patch, r#"\{.*"format"\s*:\s*"ids-lsp-patch""#),
];

/// What may stand before an opening, in any of the languages: how it starts, and how it ends.
const PREAMBLES: [(&str, &str); 9] = [
    ("]", ">"),
    ("<?", "?>"),
    ("<!--", "-->"),
    ("<!", ">"),
    ("/*", "*/"),
    ("(*", "*)"),
    ("--", "\n"),
    ("//", "\n"),
    ("#", "\n"),
];

impl FileKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Model => "a model",
            Self::Ids => "an IDS file",
            Self::Settings => "a project's settings",
            Self::Express => "an EXPRESS schema",
            Self::Xsd => "an XSD",
            Self::RoomRules => "room rules",
            Self::Stored => "a profile or a mapping",
            Self::CrossLinks => "a links file",
            Self::Patch => "a patch",
            Self::Table => "a table of requirements",
        }
    }

    pub fn of_name(path: &Path) -> Option<Self> {
        Some(match Language::of_path(path) {
            Some(Language::Ifc) => Self::Model,
            Some(Language::Ids) => Self::Ids,
            Some(Language::Express) => Self::Express,
            Some(Language::Rooms) => Self::RoomRules,
            None if path.file_name()?.eq_ignore_ascii_case(Config::FILE_NAME) => Self::Settings,
            None if stored::is_stored(path) => Self::Stored,
            None => return None,
        })
    }

    pub fn of_content(path: &Path) -> io::Result<Option<Self>> {
        if TableFile::is_at(path) {
            return Ok(Some(Self::Table));
        }
        let (file, mut head) = (File::open(path)?, Vec::new());
        (&file).take(HEAD).read_to_end(&mut head)?;
        if head.starts_with(b"PK") {
            return Ok(holds_a_model(file).then_some(Self::Model));
        }
        Ok(Self::of_text(&text::decode(&head, None).text))
    }

    fn of_text(text: &str) -> Option<Self> {
        static PATTERNS: LazyLock<RegexSet> = LazyLock::new(|| {
            RegexSet::new(OPENINGS.map(|(_, opening)| format!("(?s)^(?:{opening})"))).expect("the patterns are sound")
        });
        PATTERNS.matches(without_preamble(text)).iter().next().map(|index| OPENINGS[index].0)
    }
}

fn without_preamble(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let opened = PREAMBLES.iter().find_map(|(start, end)| text.strip_prefix(start).zip(Some(end)));
        let Some((_, rest)) = opened.and_then(|(inside, end)| inside.split_once(end)) else { return text };
        text = rest;
    }
}

fn holds_a_model(file: File) -> bool {
    let Ok(mut archive) = zip::ZipArchive::new(file) else { return false };
    let is_model = |name: &[u8]| files::has_extension(Path::new(&*String::from_utf8_lossy(name)), &["ifc", "ifcxml"]);
    (0..archive.len()).any(|index| archive.by_index_raw(index).is_ok_and(|entry| is_model(entry.name_raw())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kind_is_told_by_how_the_text_starts() {
        for (text, kind) in [
            ("/* exported */\r\nISO-10303-21;", Some(FileKind::Model)),
            ("<?xml version='1.0'?><!-- a > b --><?ids-lsp model='a'?>\n<i:ids xmlns:i='x'>", Some(FileKind::Ids)),
            ("(* licence *) -- draft\nschema a;", Some(FileKind::Express)),
            ("<!DOCTYPE ids [<!ENTITY a 'b'>]><ids-1:ids>", Some(FileKind::Ids)),
            ("stray\nISO-10303-21;\nHEADER;", Some(FileKind::Model)),
            ("link = [{ ids = '*.ids' }]", Some(FileKind::Settings)),
            ("severity.xsd-order = 'error'", Some(FileKind::Settings)),
            ("# ours\n[[link]]", Some(FileKind::Settings)),
            ("@prefix : <urn:a> .\n@prefix r: <urn:ids-lsp:room#> .", Some(FileKind::RoomRules)),
            ("{\n  \"version\": 1,\n  \"format\": \"ids-lsp-links\"", Some(FileKind::CrossLinks)),
            ("error[xml]: not closed\n1 | <ids>", None),
            ("<?xml version='1.0'?><testsuites name='<ids '>", None),
            (r#"{"message": "\"format\": \"ids-lsp-patch\""}"#, None),
            ("", None),
        ] {
            assert_eq!(FileKind::of_text(text), kind, "{text}");
        }
    }
}
