//! Puts members in order and into rows. XML writes a list of lists as one run of members.

use smallvec::SmallVec;

use crate::ifc::Schema;
use crate::ifc::schema::{Base, Type};

/// The numbers of a `pos` or an `arraySize`: one for each level of lists.
pub(super) type Indices = SmallVec<[usize; 2]>;

/// A value in STEP's spelling.
pub(super) struct Piece {
    pub text: String,
    /// How many levels of lists it is.
    pub levels: usize,
    pub pos: Indices,
}

impl Piece {
    pub fn single(text: String) -> Self {
        Self { text, levels: 0, pos: Indices::new() }
    }
}

/// A type as levels of lists round an innermost one.
#[derive(Clone, Copy)]
pub(super) struct Shape<'s> {
    pub innermost: Base<'s>,
    pub levels: usize,
    /// The length of a row, where the schema fixes it.
    width: Option<usize>,
}

impl<'s> Shape<'s> {
    pub fn of(schema: &'s Schema, base: Base<'s>) -> Self {
        /// Ends a type that is a list of itself.
        const MAX_LEVELS: usize = 8;
        let mut shape = Self { innermost: base, levels: 0, width: None };
        while let (Base::Aggregate(member), ..MAX_LEVELS) = (shape.innermost, shape.levels) {
            if let Type::Aggregate { lower, upper, .. } = *member {
                shape.width = (upper == Some(lower)).then_some(lower as usize);
            }
            (shape.innermost, shape.levels) = (schema.base(member), shape.levels + 1);
        }
        shape
    }

    pub fn with_levels(self, levels: usize) -> Self {
        Self { levels, ..self }
    }

    pub fn takes_instances(self) -> bool {
        matches!(self.innermost, Base::Class(_) | Base::Select(_))
    }

    /// The value that some members make, or what is wrong with them.
    pub fn assemble(self, mut members: Vec<Piece>, size: &[usize]) -> Result<String, &'static str> {
        let levels = members.first().map_or(self.levels.saturating_sub(1), |first| first.levels);
        let lacking = self.levels.checked_sub(levels).filter(|_| members.iter().all(|one| one.levels == levels));
        let lacking = lacking.ok_or("lists that are nested wrongly")?;
        if lacking == 0 {
            return members.pop().filter(|_| members.is_empty()).map(|one| one.text).ok_or("several values");
        }
        let announced = size.iter().fold(1_usize, |product, &length| product.saturating_mul(length));
        if size.len() == lacking && announced != members.len() {
            return Err("another number of members than its arraySize says");
        }
        let is_placed = members.iter().all(|one| one.pos.len() == members[0].pos.len());
        if is_placed {
            members.sort_by(|a, b| a.pos.cmp(&b.pos));
        }
        // A number means what its place says, whereas instances are just as well listed with gaps.
        let is_gapless = || is_placed && members.windows(2).all(|pair| follows(&pair[0].pos, &pair[1].pos));
        if !self.takes_instances() && !is_gapless() {
            return Err("members whose pos is repeated or left out");
        }
        let row = |members: &[Piece]| list(members.iter().map(|one| &one.text));
        let width = if let [_, width] = *size { Some(width) } else { self.width };
        match (lacking, width.filter(|&width| width > 0)) {
            (1, _) => Ok(row(&members)),
            (2, _) if is_placed && members[0].pos.len() == 2 => {
                Ok(list(members.chunk_by(|a, b| a.pos[0] == b.pos[0]).map(row)))
            }
            (2, Some(width)) if members.len().is_multiple_of(width) => Ok(list(members.chunks(width).map(row))),
            (2, Some(_)) => Err("a last row that is too short"),
            _ => Err("rows that neither pos nor arraySize tells apart"),
        }
    }
}

/// None if they are not numbers.
pub(super) fn indices(text: Option<&str>) -> Option<Indices> {
    let words = text.unwrap_or_default().split([' ', ',']).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect()
}

/// Whether no place is between two that are in order. Places count from 0 or from 1.
fn follows(before: &[usize], after: &[usize]) -> bool {
    match before.iter().zip(after).position(|(a, b)| a != b) {
        Some(level) => after[level] - before[level] == 1 && after[level + 1..].iter().all(|&start| start <= 1),
        None => before.is_empty(),
    }
}

pub(super) fn list(members: impl Iterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::from("(");
    for (index, member) in members.enumerate() {
        text.push_str(if index == 0 { "" } else { "," });
        text.push_str(member.as_ref());
    }
    text + ")"
}
