//! The formats of a check's report.

use std::io::{self, Write};
use std::time::SystemTime;

use super::{CheckReport, bcf, csv, html, junit, text, workbook};
use crate::report::write_json;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// With terminal styles.
    Text,
    Json,
    Html,
    Bcf,
    Junit,
    Csv,
    Xlsx,
}

impl Format {
    pub const NAMES: [&str; 7] = ["text", "json", "html", "bcf", "junit", "csv", "xlsx"];
    const ALL: [Self; 7] = [Self::Text, Self::Json, Self::Html, Self::Bcf, Self::Junit, Self::Csv, Self::Xlsx];
    const EXTENSIONS: [(&str, Self); 9] = [
        ("txt", Self::Text),
        ("json", Self::Json),
        ("html", Self::Html),
        ("htm", Self::Html),
        ("bcf", Self::Bcf),
        ("bcfzip", Self::Bcf),
        ("xml", Self::Junit),
        ("csv", Self::Csv),
        ("xlsx", Self::Xlsx),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| *known == name).map(|index| Self::ALL[index])
    }

    /// The format that a file's extension stands for.
    pub fn of_file(path: &std::path::Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let listed = Self::EXTENSIONS.iter().find(|(known, _)| *known == extension);
        listed.map(|&(_, format)| format).or_else(|| Self::named(&extension))
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The extensions that say what a file in this format is.
    pub fn own_extensions(self) -> Vec<&'static str> {
        let own = Self::EXTENSIONS.iter().filter(|(_, format)| *format == self);
        own.map(|&(extension, _)| extension).chain((self == Self::Bcf).then_some("zip")).collect()
    }

    /// The extensions that a report's file may have once this format is chosen.
    pub fn admitted_extensions(self) -> Vec<&'static str> {
        Self::EXTENSIONS.iter().map(|&(extension, _)| extension).chain((self == Self::Bcf).then_some("zip")).collect()
    }

    pub fn write(self, report: &CheckReport, now: SystemTime, out: &mut impl Write) -> io::Result<()> {
        let created = humantime::format_rfc3339_seconds(now).to_string();
        match self {
            Self::Text => text::write(report, out),
            Self::Json => write_json(report, out),
            Self::Html => html::write(report, &created, None, out),
            Self::Bcf => bcf::write(report, &created, out),
            Self::Junit => junit::write(report, out),
            Self::Csv => csv::write(report, out),
            Self::Xlsx => workbook::write(report, out),
        }
    }

    /// The HTML report, with its view at the specification on a line.
    pub fn page_at(report: &CheckReport, line: Option<usize>, now: SystemTime) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        html::write(report, &humantime::format_rfc3339_seconds(now).to_string(), line, &mut bytes).map(|()| bytes)
    }

    /// The content of a file: text without styles, and CSV with the mark by which Excel knows UTF-8.
    pub fn file_content(self, report: &CheckReport, now: SystemTime) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::from(if self == Self::Csv { "\u{feff}" } else { "" });
        self.write(report, now, &mut bytes)?;
        Ok(if self == Self::Text { anstream::adapter::strip_bytes(&bytes).into_vec() } else { bytes })
    }
}
