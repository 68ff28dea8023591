//! An instance whose end has not been read yet.

use std::sync::Arc;

use super::lists::{Piece, Shape};
use super::transcript::{Transcript, Unread};
use super::value::Seat;
use crate::ifc::schema::{Attribute, Inverse, Type};
use crate::ifc::{ClassId, Schema};
use crate::step::Slip;

/// What a name within an instance stands for.
#[derive(Clone, Copy)]
pub(super) enum Role<'s> {
    Explicit(usize),
    Inverse(&'s Inverse),
}

pub(super) struct OpenInstance<'s> {
    schema: &'s Schema,
    /// Its place in the transcript.
    entry: usize,
    pub number: u64,
    class: ClassId,
    /// In STEP's spelling, for each attribute.
    values: Vec<Option<String>>,
    /// Why an attribute that is not given may be there all the same.
    doubt: Option<Unread>,
    /// The same for the required ones, one of which may have been left to an element round it that is not understood.
    adrift: Option<Unread>,
    are_relationships_doubted: bool,
}

impl<'s> OpenInstance<'s> {
    pub fn new(
        number: u64,
        class: ClassId,
        line: u32,
        adrift: Option<Unread>,
        transcript: &mut Transcript<'s>,
    ) -> Self {
        let (schema, entry) = (transcript.schema, transcript.begin(number, Ok(class), line));
        Self {
            schema,
            entry,
            number,
            class,
            values: vec![None; schema.attributes(class).len()],
            doubt: None,
            adrift,
            are_relationships_doubted: false,
        }
    }

    fn declared(&self) -> &'s [Arc<Attribute>] {
        self.schema.attributes(self.class)
    }

    /// Notes a name that the class does not have, and doubts what it may have been meant as.
    pub fn role(&mut self, name: &str, line: u32, transcript: &mut Transcript<'s>) -> Result<Role<'s>, Unread> {
        let (schema, class) = (self.schema, self.class);
        let inverse = || schema.inverse_attributes(class).find(|inverse| inverse.name.eq_ignore_ascii_case(name));
        let known = schema.attribute(class, name).map(|(position, _)| Role::Explicit(position));
        known.or_else(|| inverse().map(Role::Inverse)).ok_or_else(|| self.unknown(name, line, transcript))
    }

    #[cold]
    fn unknown(&mut self, name: &str, line: u32, transcript: &mut Transcript<'s>) -> Unread {
        let (schema, number) = (self.schema, self.number);
        let mut note =
            |why: &str| transcript.note(Slip::unread(line, Some(number), format!("has {name}, which {why}")));
        if schema.derived_attributes(self.class).any(|derived| derived.eq_ignore_ascii_case(name)) {
            return note("is derived and is not read");
        }
        let explicit = (0..self.values.len()).map(Role::Explicit);
        let mut roles = explicit.chain(schema.inverse_attributes(self.class).map(Role::Inverse));
        let is_near = |own: &str| own.len().abs_diff(name.len()) <= 1 && strsim::osa_distance(own, name) <= 1;
        let meant = roles.find(|&role| is_near(self.declaration(role).0));
        let hint = meant.map(|role| format!("; did you mean {}?", self.declaration(role).0)).unwrap_or_default();
        let unread = note(&format!("is no attribute of its class in {}{hint}", schema.edition()));
        match meant {
            Some(role) => self.set(role, Err(unread), line, transcript),
            None => self.doubt(unread),
        }
        unread
    }

    pub fn doubt(&mut self, cause: Unread) {
        self.doubt = self.doubt.or(Some(cause));
    }

    /// An unknown element with instances in it may have been an inverse attribute. A relationship would miss its one
    /// relating object, but not one of a list.
    pub fn doubt_relationships(&mut self, cause: Unread, line: u32, transcript: &mut Transcript<'s>) {
        if self.doubt.is_some() && !std::mem::replace(&mut self.are_relationships_doubted, true) {
            let is_listed =
                |inverse: &&Inverse| inverse.attribute.starts_with("Related") && inverse.attribute.ends_with('s');
            for inverse in self.schema.inverse_attributes(self.class).filter(is_listed) {
                transcript.link(self.number, inverse, Err(cause), line);
            }
        }
    }

    fn declaration(&self, role: Role<'s>) -> (&'s str, &'s Type) {
        match role {
            Role::Explicit(position) => (&self.declared()[position].name, &self.declared()[position].ty),
            Role::Inverse(inverse) => (&inverse.name, &inverse.ty),
        }
    }

    pub fn seat(&self, role: Role<'s>) -> (Seat<'s>, Shape<'s>) {
        let (attribute, ty) = self.declaration(role);
        (Seat { instance: self.number, attribute }, Shape::of(self.schema, self.schema.base(ty)))
    }

    pub fn set(&mut self, role: Role<'s>, value: Result<Piece, Unread>, line: u32, transcript: &mut Transcript<'s>) {
        let position = match role {
            Role::Explicit(position) => position,
            Role::Inverse(inverse) => {
                return transcript.link(self.number, inverse, value.map(|piece| piece.text), line);
            }
        };
        let (declared, before) = (&self.declared()[position], self.values[position].take());
        let is_member = |piece: &Piece| piece.levels == 0 && self.seat(role).1.levels == 1;
        self.values[position] = Some(match (before, value) {
            (Some(before), _) if Unread::is_written(&before) => before,
            (_, Err(unread)) => unread.to_string(),
            (None, Ok(piece)) if piece.text == "$" || piece.text == "()" && declared.optional => {
                absent(declared).into()
            }
            // ifcXML4 repeats the attribute's element for each member of some lists.
            (None, Ok(piece)) if is_member(&piece) => format!("({})", piece.text),
            (Some(mut list), Ok(piece)) if is_member(&piece) && list.len() > 2 && list.starts_with('(') => {
                list.pop();
                list + "," + &piece.text + ")"
            }
            (None, Ok(piece)) => piece.text,
            (Some(_), Ok(_)) => self.seat(role).0.has("a second value", line, transcript).to_string(),
        });
    }

    pub fn close(self, transcript: &mut Transcript<'s>) {
        let values = self.declared().iter().zip(self.values).map(|(declared, value)| {
            let doubt = self.doubt.or(self.adrift.filter(|_| !declared.optional)).filter(|_| !declared.derived);
            value.or_else(|| doubt.map(|unread| unread.to_string())).map_or(absent(declared).into(), Into::into)
        });
        transcript.end(self.entry, values);
    }
}

fn absent(attribute: &Attribute) -> &'static str {
    if attribute.derived { "*" } else { "$" }
}
