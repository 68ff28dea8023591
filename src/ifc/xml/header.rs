//! The header element, as the three entries of a STEP header.

use super::literal::string;
use super::tokens::Tokens;
use crate::ifc::ReadError;
use crate::step::Slip;

/// Those of FILE_NAME in their order, and the one of FILE_DESCRIPTION.
const FIELDS: [&str; 8] = [
    "name",
    "time_stamp",
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];

#[derive(Default)]
pub(super) struct XmlHeader {
    line: Option<u32>,
    texts: [Vec<String>; FIELDS.len()],
}

impl XmlHeader {
    /// Reads the element that has just started.
    pub fn read(&mut self, line: u32, tokens: &mut Tokens<'_>, slips: &mut Vec<Slip>) -> Result<(), ReadError> {
        self.line = Some(line);
        while let Some(tag) = tokens.next()?.start {
            let texts = tokens.texts()?;
            match FIELDS.iter().position(|field| field.eq_ignore_ascii_case(tag.name)) {
                Some(field) => self.texts[field].extend(texts),
                None => slips.push(Slip::unread(
                    tag.line,
                    None,
                    format!("a header has no <{}>, so it is not read", tag.name),
                )),
            }
        }
        Ok(())
    }

    /// Each with its line.
    pub fn entries(&self, schema: &str, schema_line: u32) -> [(String, u32); 3] {
        let one = |field: usize| string(&self.texts[field].join(" "));
        let list = |field: usize| match &self.texts[field][..] {
            [] => "('')".to_owned(),
            texts => format!("({})", Vec::from_iter(texts.iter().map(|text| string(text))).join(",")),
        };
        let name = [one(0), one(1), list(2), list(3), one(4), one(5), one(6)].join(",");
        let line = self.line.unwrap_or(schema_line);
        [
            (format!("FILE_DESCRIPTION({},'2;1');", list(7)), line),
            (format!("FILE_NAME({name});"), line),
            (format!("FILE_SCHEMA(({}));", string(schema)), schema_line),
        ]
    }
}
