//! An element that holds a value: an attribute, or a wrapper or row within one.

use super::lists::{Indices, Piece, Shape, indices};
use super::literal::literal;
use super::tokens::Tag;
use super::transcript::{Transcript, Unread, quoted};
use crate::ifc::schema::Base;
use crate::step::Slip;

/// The attribute that a value is in.
#[derive(Clone, Copy)]
pub(super) struct Seat<'s> {
    pub instance: u64,
    pub attribute: &'s str,
}

impl Seat<'_> {
    /// Notes that the attribute has `what`, and so cannot be read.
    pub fn has(self, what: &str, line: u32, transcript: &mut Transcript<'_>) -> Unread {
        transcript.note(Slip::malformed(line, self.instance, format!("has an unreadable {}: {what}", self.attribute)))
    }
}

pub(super) struct OpenValue<'s> {
    pub seat: Seat<'s>,
    pub shape: Shape<'s>,
    /// The name of its type, where a select needs that.
    type_name: Option<&'s str>,
    line: u32,
    is_nil: bool,
    pos: Indices,
    size: Indices,
    extra_bits: Option<String>,
    members: Vec<Piece>,
    unread: Option<Unread>,
}

impl<'s> OpenValue<'s> {
    /// For the value of an XML attribute.
    pub fn plain(seat: Seat<'s>, shape: Shape<'s>, line: u32) -> Self {
        let (pos, size, members) = Default::default();
        Self { seat, shape, type_name: None, line, is_nil: false, pos, size, extra_bits: None, members, unread: None }
    }

    pub fn new(
        seat: Seat<'s>,
        shape: Shape<'s>,
        type_name: Option<&'s str>,
        tag: &Tag<'_>,
        transcript: &mut Transcript<'_>,
    ) -> Self {
        let (pos, size) = (indices(tag.pos.as_deref()), indices(tag.array_size.as_deref()));
        let flaw = match (tag.data.first(), &tag.reference) {
            (Some((name, _)), _) => Some(format!("a value takes no XML attribute {name}")),
            (_, Some(_)) => Some("a reference where a value belongs".into()),
            _ => (pos.is_none() || size.is_none()).then(|| "a pos or arraySize that is no number".into()),
        };
        Self {
            type_name,
            is_nil: tag.is_nil,
            pos: pos.unwrap_or_default(),
            size: size.unwrap_or_default(),
            extra_bits: tag.extra_bits.as_deref().map(Into::into),
            unread: flaw.map(|what| seat.has(&what, tag.line, transcript)),
            ..Self::plain(seat, shape, tag.line)
        }
    }

    pub fn add(&mut self, member: Result<Piece, Unread>) {
        match member {
            Ok(member) => self.members.push(member),
            Err(unread) => self.unread = self.unread.or(Some(unread)),
        }
    }

    /// `text` is what stands before its end tag.
    pub fn close(mut self, text: &str, transcript: &mut Transcript<'_>) -> Result<Piece, Unread> {
        self.unread.map_or(Ok(()), Err)?;
        let written = self.written(text).map_err(|what| self.seat.has(&what, self.line, transcript))?;
        Ok(match self.type_name.filter(|_| written != "$") {
            Some(name) => Piece { text: format!("{}({written})", name.to_ascii_uppercase()), levels: 0, pos: self.pos },
            None => Piece { levels: self.type_name.map_or(self.shape.levels, |_| 0), text: written, pos: self.pos },
        })
    }

    fn written(&mut self, text: &str) -> Result<String, String> {
        let simple = |text: &str| {
            literal(self.shape.innermost, text, self.extra_bits.as_deref())
                .map_err(|wanted| format!("{} is not {wanted}", quoted(text.trim_ascii())))
        };
        let (mut members, is_blank) = (std::mem::take(&mut self.members), text.trim_ascii().is_empty());
        let is_empty = is_blank && members.is_empty();
        match (self.is_nil, members.is_empty(), self.shape.levels) {
            (true, ..) if is_empty => return Ok("$".into()),
            (true, ..) => return Err("both a value and xsi:nil".into()),
            (_, false, _) if !is_blank => return Err("text beside its elements".into()),
            (_, false, _) => {}
            (_, _, 0) if is_empty && matches!(self.shape.innermost, Base::Class(_) | Base::Select(_)) => {
                return Ok("$".into());
            }
            (_, _, 0) => return simple(text),
            _ => {
                members = text
                    .split_ascii_whitespace()
                    .map(|word| simple(word).map(Piece::single))
                    .collect::<Result<_, _>>()?
            }
        }
        Ok(self.shape.assemble(members, &self.size)?)
    }
}
