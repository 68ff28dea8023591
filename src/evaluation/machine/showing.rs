//! Values as a message shows them.

use super::Machine;
use crate::evaluation::dictionary::Ground;
use crate::evaluation::operand::{Operand, Payload, Truth};
use crate::text::words;

/// How many members of an aggregate are shown, and to what depth.
const MEMBERS: usize = 4;
const DEPTH: usize = 2;

impl Machine<'_> {
    pub fn show(&self, value: &Operand) -> String {
        self.show_to(value, DEPTH)
    }

    fn show_to(&self, value: &Operand, depth: usize) -> String {
        let dictionary = &self.program.dictionary;
        let list = |values: &[Operand]| {
            let shown =
                values.iter().take(if depth == 0 { 0 } else { MEMBERS }).map(|one| self.show_to(one, depth - 1));
            let mut shown = Vec::from_iter(shown);
            shown.extend((values.len() > shown.len()).then(|| format!("... {} in all", values.len())));
            shown.join(", ")
        };
        match &value.payload {
            Payload::Missing => "?".into(),
            Payload::Logical(Truth::False) => "FALSE".into(),
            Payload::Logical(Truth::Unknown) => "UNKNOWN".into(),
            Payload::Logical(Truth::True) => "TRUE".into(),
            Payload::Integer(number) => number.to_string(),
            Payload::Real(number) => format!("{number:?}"),
            Payload::Text(text) => words::quoted(text),
            Payload::Bits(bits) => format!("%{}", &bits[..bits.len().min(64)]),
            Payload::Item(key) => {
                let items = value.ty.map(|ty| dictionary.ground_of(ty)).into_iter();
                let mut items =
                    items.flat_map(|ground| if let Ground::Enumeration(items) = ground { items } else { &[] });
                items.find(|(known, _)| known == key).map_or("an item of another enumeration", |(_, name)| name).into()
            }
            Payload::Instance(instance) => self.population.called(*instance),
            Payload::Built(built) => format!("{}({})", built.composite.name(dictionary), list(&built.values)),
            Payload::Aggregate(of) => format!("[{}]", list(&of.members)),
        }
    }
}
