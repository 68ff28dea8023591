//! What stands round the instances: the root, its units of serialisation, and where they name the schema.

use std::sync::LazyLock;

use regex::Regex;

use super::header::XmlHeader;
use super::ids::Ids;
use super::tokens::{Tag, Tokens, XmlToken};
use super::transcriber::Transcriber;
use super::transcript::Transcript;
use crate::ifc::{ReadError, Schemas};
use crate::step::{Origin, Slip};

/// Whether an element is a root, or a unit of serialisation within one.
pub(super) fn is_container(name: &str) -> bool {
    ["ifcXML", "iso_10303_28", "uos"].iter().any(|known| known.eq_ignore_ascii_case(name))
}

pub(super) fn transcribe(text: &str, schemas: &Schemas) -> Result<(String, Origin), ReadError> {
    let (mut tokens, mut envelope) = (Tokens::new(text)?, Envelope::default());
    // The schema is named before the first instance.
    let mut next = envelope.next_content(&mut tokens)?;
    let (name, line) = envelope.schema.take().ok_or_else(|| {
        let cause = "it names no version of IFC, neither in a namespace nor in the location of a schema";
        ReadError::beyond_xml(cause, envelope.root_line as usize)
    })?;
    let edition = schemas.edition(&name).ok_or_else(|| ReadError::other_schema(&name, "IFC", line as usize))?;
    let mut transcript = Transcript::new(&edition.schema, Ids::of(text));
    let mut transcriber = Transcriber::new(&mut transcript, envelope.is_edition_2);
    while let Some(tag) = next {
        transcriber.read(tag, &mut tokens)?;
        next = envelope.next_content(&mut tokens)?;
    }
    tokens.finish()?;
    let (step, mut origin) = transcript.finish(envelope.header.entries(&name, line));
    origin.slips.append(&mut envelope.slips);
    Ok((step, origin))
}

#[derive(Default)]
struct Envelope {
    depth: usize,
    root_line: u32,
    is_edition_2: bool,
    /// Its name in STEP, and the line that gives it.
    schema: Option<(String, u32)>,
    is_schema_stated: bool,
    header: XmlHeader,
    slips: Vec<Slip>,
}

impl Envelope {
    /// Reads on to the next element that should be an instance, or to the end of the root.
    fn next_content<'x>(&mut self, tokens: &mut Tokens<'x>) -> Result<Option<Tag<'x>>, ReadError> {
        loop {
            let token = tokens.next()?;
            let stray = token.line_of_text();
            self.slips
                .extend(stray.map(|line| Slip::unread(line, None, "text outside any instance is not read".into())));
            let XmlToken { start: Some(tag), .. } = token else {
                self.depth -= 1;
                if self.depth == 0 {
                    return Ok(None);
                }
                continue;
            };
            match tag.name {
                name if is_container(name) || self.depth == 0 => self.enter(&tag),
                "header" | "iso_10303_28_header" => self.header.read(tag.line, tokens, &mut self.slips)?,
                "express" | "schema_population" | "configuration" => {
                    let stated = tag.data.iter().find(|(name, value)| *name == "schema_name" && !value.is_empty());
                    if let Some((_, name)) = stated {
                        (self.schema, self.is_schema_stated) = (Some((name.trim().to_owned(), tag.line)), true);
                    }
                    tokens.texts()?;
                }
                _ => return Ok(Some(tag)),
            }
        }
    }

    fn enter(&mut self, tag: &Tag<'_>) {
        if self.depth == 0 {
            (self.root_line, self.is_edition_2) = (tag.line, !tag.name.eq_ignore_ascii_case("ifcXML"));
        }
        self.depth += 1;
        let settings = tag.data.iter().filter(|(name, _)| matches!(*name, "express" | "configuration" | "schema"));
        let named = tag.namespaces.iter().chain(settings.map(|(_, value)| value)).find_map(|hint| schema_in(hint));
        if let Some(name) = named.filter(|_| !self.is_schema_stated) {
            self.schema = Some((name, tag.line));
        }
    }
}

/// The schema that a namespace or a location stands for, by its name in STEP.
fn schema_in(address: &str) -> Option<String> {
    static VERSION: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"IFC(2X[0-9]?|4(?:[X_][0-9])?)(?:[/_](RC[0-9]))?").expect("the pattern is valid"));
    let address = address.to_ascii_uppercase();
    let found = VERSION.captures(&address)?;
    Some(match (found[1].replace('_', "X").as_str(), found.get(2)) {
        (version, Some(candidate)) => format!("IFC{version}_{}", candidate.as_str()),
        ("4X3", None) => "IFC4X3_ADD2".into(),
        (version, None) => format!("IFC{version}"),
    })
}
