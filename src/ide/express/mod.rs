//! Editor features for EXPRESS files.

mod completion;
mod hover;
mod imports;
mod navigation;
mod outline;
mod remarks;
mod rename;
mod repair;
mod results;
mod signature;
#[cfg(test)]
mod tests;

pub(crate) use completion::complete;
pub(crate) use hover::hover;
pub(crate) use imports::import_actions;
pub(crate) use navigation::{definition, entity_at, hierarchy_item, highlights, references, relatives};
pub(crate) use outline::{colours, folds, selections, symbols};
pub(crate) use rename::{rename, renameable};
pub(crate) use results::{PlacedResults, RuleResult};
pub(crate) use signature::signature;

use super::Location;
use crate::express::{self, File, Mention, UnitId, World};
use crate::text::Span;

/// One file among those of its workspace.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub world: &'a World,
    pub file: usize,
}

impl<'a> Context<'a> {
    pub fn content(self) -> &'a File {
        &self.world.files[self.file]
    }

    /// The unit that holds an offset of the file, and the offset in that unit.
    fn unit_at(self, offset: usize) -> (UnitId, usize) {
        let index = self.content().unit_at(offset);
        (UnitId { file: self.file, index }, offset - self.content().starts[index])
    }

    /// What the name at an offset may mean.
    fn mentions_at(self, offset: usize) -> (UnitId, Vec<Mention>) {
        let (unit, inside) = self.unit_at(offset);
        let mut mentions = express::mentions(self.world, unit);
        mentions.retain(|mention| mention.span.touches(inside));
        (unit, mentions)
    }

    pub fn location(self, unit: UnitId, span: Span) -> Location {
        let (file, span) = (&self.world.files[unit.file], self.world.placed(unit, span));
        if unit.file == self.file {
            Location::Here(span)
        } else {
            Location::In { path: file.path.clone(), lines: file.lines.clone(), span }
        }
    }
}

/// Code on one line, without its remarks.
fn one_line(code: &str) -> String {
    let (mut line, mut done) = (String::new(), 0);
    for token in express::syntax::code_tokens(code) {
        let is_spaced = done > 0
            && done < token.start
            && !line.ends_with(['(', '['])
            && !matches!(token.text, ")" | "]" | ";" | ",");
        line.extend([if is_spaced { " " } else { "" }, token.text]);
        done = token.span().end;
    }
    line
}
