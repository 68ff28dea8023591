//! Decides what each element below an instance is: an attribute, a value, a reference or a further instance.
//!
//! The schema and the element's form decide, and not the family of the file, since exporters mix the two.

use super::instance::{OpenInstance, Role};
use super::lists::{Piece, Shape, indices};
use super::literal::is_keyword;
use super::tokens::{Tag, Tokens, XmlToken};
use super::transcript::{Transcript, Unread, quoted};
use super::value::{OpenValue, Seat};
use crate::ifc::schema::Base;
use crate::ifc::{ReadError, Schema, TypeId};
use crate::step::Slip;

/// The wrappers of XML Schema's own types.
const PRIMITIVES: [&str; 9] =
    ["boolean", "decimal", "double", "hexBinary", "integer", "logical", "long", "number", "string"];

/// An open element.
enum Frame<'s> {
    Instance(OpenInstance<'s>),
    /// With its role, if it is directly in an instance.
    Value(OpenValue<'s>, Option<Role<'s>>),
    Adrift(Adrift),
    /// One whose end tag comes next.
    Reference,
}

/// Content that is not understood. The instances in it are read all the same, so that no check misses them.
#[derive(Clone, Copy)]
enum Adrift {
    After(Unread),
    /// In an instance of an unknown class, with its number.
    In(u64),
}

pub(super) struct Transcriber<'t, 's> {
    schema: &'s Schema,
    transcript: &'t mut Transcript<'s>,
    is_edition_2: bool,
    stack: Vec<Frame<'s>>,
}

impl<'t, 's> Transcriber<'t, 's> {
    pub fn new(transcript: &'t mut Transcript<'s>, is_edition_2: bool) -> Self {
        Self { schema: transcript.schema, transcript, is_edition_2, stack: Vec::new() }
    }

    /// Reads an element of the envelope to its end.
    pub fn read<'x>(&mut self, tag: Tag<'x>, tokens: &mut Tokens<'x>) -> Result<(), ReadError> {
        if self.is_class_name(tag.name) || tag.xsi_type().is_some_and(|name| self.is_class_name(name)) {
            let (number, frame) = self.instance(&tag, tag.name, None, tokens.peek()?);
            if tag.reference.is_some() {
                self.transcript.expect(number, tag.line);
            }
            self.stack.push(frame);
        } else {
            let said = format!("<{}> is no instance of {}, and is not read", tag.name, self.schema.edition());
            self.stack.push(Frame::Adrift(Adrift::After(self.transcript.note(Slip::unread(tag.line, None, said)))));
        }
        while !self.stack.is_empty() {
            let token = tokens.next()?;
            self.refuse_text(&token);
            match &token.start {
                Some(tag) => {
                    let frame = self.open(tag, tokens.peek()?);
                    self.stack.push(frame);
                }
                None => self.close(&token),
            }
        }
        Ok(())
    }

    /// Text belongs only in a value that has no elements.
    fn refuse_text(&mut self, token: &XmlToken<'_>) {
        let Some(line) = token.line_of_text() else { return };
        match self.stack.last_mut() {
            Some(Frame::Instance(instance)) => {
                let said = "has text outside its attributes, which is not read".into();
                instance.doubt(self.transcript.note(Slip::unread(line, Some(instance.number), said)));
            }
            Some(Frame::Value(value, _)) if token.start.is_some() => {
                value.add(Err(value.seat.has("text beside its elements", line, self.transcript)));
            }
            _ => {}
        }
    }

    /// `next` is what follows the tag.
    fn open(&mut self, tag: &Tag<'_>, next: &XmlToken<'_>) -> Frame<'s> {
        match self.stack.last_mut().expect("an element is open") {
            Frame::Instance(instance) => match instance.role(tag.name, tag.line, self.transcript) {
                Ok(role) => {
                    let (seat, shape) = instance.seat(role);
                    self.open_attribute(tag, role, seat, shape, next)
                }
                Err(unread) => {
                    if tag.reference.is_some() || next.start.is_some() {
                        instance.doubt_relationships(unread, tag.line, self.transcript);
                    }
                    self.open_adrift(tag, Adrift::After(unread), next)
                }
            },
            &mut Frame::Value(OpenValue { seat, shape, .. }, _) => self.open_member(tag, seat, shape, next),
            &mut Frame::Adrift(adrift) => self.open_adrift(tag, adrift, next),
            Frame::Reference => unreachable!("it has no content"),
        }
    }

    fn close(&mut self, token: &XmlToken<'_>) {
        match self.stack.pop() {
            Some(Frame::Instance(instance)) => instance.close(self.transcript),
            Some(Frame::Value(value, role)) => {
                let piece = value.close(&token.text, self.transcript);
                self.give(role, piece, token.line);
            }
            Some(Frame::Adrift(_) | Frame::Reference) | None => {}
        }
    }

    /// Hands a value to the innermost open element.
    fn give(&mut self, role: Option<Role<'s>>, piece: Result<Piece, Unread>, line: u32) {
        match (self.stack.last_mut(), role) {
            (Some(Frame::Instance(instance)), Some(role)) => instance.set(role, piece, line, self.transcript),
            (Some(Frame::Value(value, _)), _) => value.add(piece),
            _ => unreachable!("values are only in instances and in other values"),
        }
    }

    /// In edition 2 an attribute's element holds an instance, and in ifcXML4 it may be one.
    fn open_attribute(
        &mut self,
        tag: &Tag<'_>,
        role: Role<'s>,
        seat: Seat<'s>,
        shape: Shape<'s>,
        next: &XmlToken<'_>,
    ) -> Frame<'s> {
        let named = tag.xsi_type().filter(|_| shape.takes_instances());
        let data_type = named.and_then(|name| self.schema.data_type(unwrapped(name)));
        if let (Some(id), Base::Select(_)) = (data_type, shape.innermost) {
            return Frame::Value(self.typed(id, tag, seat), Some(role));
        }
        let has_attributes =
            !tag.data.is_empty() || next.start.as_ref().is_some_and(|child| !self.is_member_name(child.name));
        let is_bare = next.start.is_none() && next.line_of_text().is_none() && !tag.is_nil;
        let class = match (named, shape.innermost) {
            (_, declared) if tag.reference.is_some() && shape.takes_instances() => {
                Some(if let Base::Class(class) = declared { self.schema.name(class) } else { tag.name })
            }
            (Some(name), _) if self.is_class_name(name) && (has_attributes || is_bare) => Some(name),
            (None, Base::Class(class)) if has_attributes || is_bare && shape.levels == 0 && !self.is_edition_2 => {
                Some(self.schema.name(class))
            }
            _ => None,
        };
        match class {
            Some(class) => {
                let (number, frame) = self.instance(tag, class, None, next);
                self.give(Some(role), Ok(Piece::single(format!("#{number}"))), tag.line);
                frame
            }
            None => Frame::Value(OpenValue::new(seat, shape, None, tag, self.transcript), Some(role)),
        }
    }

    fn open_member(&mut self, tag: &Tag<'_>, seat: Seat<'s>, shape: Shape<'s>, next: &XmlToken<'_>) -> Frame<'s> {
        let name = unwrapped(tag.name);
        let inner = match (self.schema.data_type(name), shape.innermost) {
            (Some(id), Base::Select(_)) => return Frame::Value(self.typed(id, tag, seat), None),
            (Some(id), _) if !shape.takes_instances() => {
                Some(shape.with_levels(Shape::of(self.schema, self.schema.base_of(id)).levels))
            }
            (None, _) if name.starts_with("Seq-") && shape.levels > 0 => Some(shape.with_levels(1)),
            (None, _) if PRIMITIVES.contains(&name) && !shape.takes_instances() => Some(shape.with_levels(0)),
            (None, _) if self.is_class_name(tag.name) && shape.takes_instances() => {
                return self.open_listed(tag, seat, next);
            }
            _ => None,
        };
        if let Some(inner) = inner {
            return Frame::Value(OpenValue::new(seat, inner, None, tag, self.transcript), None);
        }
        let unread = seat.has(&format!("it cannot hold <{}>", tag.name), tag.line, self.transcript);
        self.give(None, Err(unread), tag.line);
        self.open_adrift(tag, Adrift::After(unread), next)
    }

    /// An instance or a reference that is named for its class, in the element of an attribute.
    fn open_listed(&mut self, tag: &Tag<'_>, seat: Seat<'s>, next: &XmlToken<'_>) -> Frame<'s> {
        let is_null = tag.is_nil && tag.reference.is_none() && tag.id.is_none() && tag.data.is_empty();
        if is_null {
            let nothing = Shape::of(self.schema, Base::Select(&[]));
            return Frame::Value(OpenValue::new(seat, nothing, None, tag, self.transcript), None);
        }
        let (number, frame) = self.instance(tag, tag.name, None, next);
        let pos =
            indices(tag.pos.as_deref()).ok_or_else(|| seat.has("a pos that is no number", tag.line, self.transcript));
        self.give(None, pos.map(|pos| Piece { text: format!("#{number}"), levels: 0, pos }), tag.line);
        frame
    }

    fn open_adrift(&mut self, tag: &Tag<'_>, adrift: Adrift, next: &XmlToken<'_>) -> Frame<'s> {
        let class = tag.xsi_type().unwrap_or(tag.name);
        let (number, frame) = match &tag.reference {
            Some(id) => (self.transcript.ids.number(id), Frame::Adrift(adrift)),
            None if self.is_class_name(class) => {
                let cause = match adrift {
                    Adrift::After(unread) => unread,
                    Adrift::In(owner) => self.transcript.unknown_class(owner),
                };
                self.instance(tag, class, Some(cause), next)
            }
            None => return Frame::Adrift(adrift),
        };
        if let Adrift::In(owner) = adrift {
            self.transcript.mention(owner, number);
        }
        frame
    }

    /// A value of a select, which keeps the name of its type.
    fn typed(&mut self, id: TypeId, tag: &Tag<'_>, seat: Seat<'s>) -> OpenValue<'s> {
        let (base, name) = (self.schema.base_of(id), self.schema.declaration(id).name.as_str());
        let name = Some(name).filter(|_| !matches!(base, Base::Select(_)));
        OpenValue::new(seat, Shape::of(self.schema, base), name, tag, self.transcript)
    }

    /// The number of an instance or of what a reference names, and the frame for its content.
    fn instance(
        &mut self,
        tag: &Tag<'_>,
        class: &str,
        adrift: Option<Unread>,
        next: &XmlToken<'_>,
    ) -> (u64, Frame<'s>) {
        let has_content = next.start.is_some() || next.line_of_text().is_some() || !tag.data.is_empty();
        if let Some(id) = tag.reference.as_ref().filter(|_| !has_content) {
            return (self.transcript.ids.number(id), Frame::Reference);
        }
        // A reference that has content is read as an instance too. If it has no id of its own, it repeats one.
        let number = match tag.id.as_deref().filter(|id| !id.is_empty()).or(tag.reference.as_deref()) {
            Some(id) => self.transcript.ids.number(id),
            None => self.transcript.ids.fresh(),
        };
        let mut doubt = |said| Some(self.transcript.note(Slip::unread(tag.line, Some(number), said)));
        let both =
            tag.reference.as_ref().and_then(|id| doubt(format!("refers to {}, and has content too", quoted(id))));
        let (mut name, mut adrift) = (tag.xsi_type().filter(|name| is_keyword(name)).unwrap_or(class), adrift.or(both));
        let classes = self.schema.class(name).zip(self.schema.class(tag.name));
        if classes.is_some_and(|(typed, named)| !self.schema.is_a(typed, named)) {
            (name, adrift) = (tag.name, doubt(format!("has the xsi:type {name}, which is not among its subtypes")));
        }
        let Some(class) = self.schema.class(name) else {
            self.transcript.begin(number, Err(name.into()), tag.line);
            return (number, Frame::Adrift(Adrift::In(number)));
        };
        let mut instance = OpenInstance::new(number, class, tag.line, adrift, self.transcript);
        for (name, text) in &tag.data {
            if let Ok(role) = instance.role(name, tag.line, self.transcript) {
                let (seat, shape) = instance.seat(role);
                let value = OpenValue::plain(seat, shape, tag.line).close(text, self.transcript);
                instance.set(role, value, tag.line, self.transcript);
            }
        }
        (number, Frame::Instance(instance))
    }

    /// Whether it names a class, or looks like one that the schema lacks.
    fn is_class_name(&self, name: &str) -> bool {
        self.schema.class(name).is_some()
            || looks_like_ifc(name) && is_keyword(name) && self.schema.data_type(name).is_none()
    }

    /// Whether it names a class, a type or a row, as no attribute does.
    fn is_member_name(&self, name: &str) -> bool {
        looks_like_ifc(name) || name.contains('-') || self.schema.class(name).is_some()
    }
}

fn looks_like_ifc(name: &str) -> bool {
    name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("Ifc"))
}

fn unwrapped(name: &str) -> &str {
    name.strip_suffix("-wrapper").unwrap_or(name)
}
