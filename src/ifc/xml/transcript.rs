//! The instances that have been read, and the STEP text that they become.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::back_links::{self, BackLink};
use super::ids::Ids;
use super::lists::list;
use crate::ifc::schema::Inverse;
use crate::ifc::{ClassId, Schema};
use crate::step::{Origin, Slip};

/// Stands for a value that a slip keeps from being read, and displays as its text.
#[derive(Clone, Copy)]
pub(super) struct Unread(usize);

impl Unread {
    pub fn is_written(value: &str) -> bool {
        value.starts_with(Slip::MARK)
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Slip::MARK, self.0)
    }
}

struct Transcribed {
    number: u64,
    /// Or a name that the schema lacks.
    class: Result<ClassId, Box<str>>,
    line: u32,
    values: Range<usize>,
}

pub(super) struct Transcript<'s> {
    pub schema: &'s Schema,
    pub ids: Ids,
    /// In the order of their start tags.
    entries: Vec<Transcribed>,
    /// The values of all entries, each followed by a line feed, which none contains.
    values: String,
    /// By the instance that is to refer back.
    links: FxHashMap<u64, Vec<BackLink<'s>>>,
    /// Those whose instance cannot be told, with the reason.
    lost: Vec<(BackLink<'s>, Unread)>,
    /// What is in the instances of unknown classes.
    mentions: FxHashMap<u64, Vec<u64>>,
    /// The references outside any instance, with their lines.
    expected: Vec<(u64, u32)>,
    unknown_classes: FxHashMap<u64, (u32, Option<Unread>)>,
    slips: Vec<Slip>,
}

impl<'s> Transcript<'s> {
    pub fn new(schema: &'s Schema, ids: Ids) -> Self {
        let (entries, values, links, lost, mentions, expected, unknown_classes, slips) = Default::default();
        Self { schema, ids, entries, values, links, lost, mentions, expected, unknown_classes, slips }
    }

    pub fn note(&mut self, slip: Slip) -> Unread {
        self.slips.push(slip);
        Unread(self.slips.len() - 1)
    }

    /// Gives the place by which the instance is ended.
    pub fn begin(&mut self, number: u64, class: Result<ClassId, Box<str>>, line: u32) -> usize {
        if class.is_err() {
            self.unknown_classes.insert(number, (line, None));
        }
        self.entries.push(Transcribed { number, class, line, values: 0..0 });
        self.entries.len() - 1
    }

    pub fn end(&mut self, entry: usize, values: impl Iterator<Item = Cow<'static, str>>) {
        let start = self.values.len();
        values.for_each(|value| self.values.extend([&*value, "\n"]));
        self.entries[entry].values = start..self.values.len();
    }

    /// Why the instances within one of an unknown class may be incomplete.
    pub fn unknown_class(&mut self, number: u64) -> Unread {
        let (line, noted) = self.unknown_classes[&number];
        let said = "holds instances, and what it is to them cannot be told without its class";
        let unread = noted.unwrap_or_else(|| self.note(Slip::unread(line, Some(number), said.into())));
        self.unknown_classes.insert(number, (line, Some(unread)));
        unread
    }

    pub fn mention(&mut self, owner: u64, number: u64) {
        self.mentions.entry(owner).or_default().push(number);
    }

    pub fn expect(&mut self, number: u64, line: u32) {
        self.expected.push((number, line));
    }

    /// Makes each instance in the value of an inverse attribute refer to its owner.
    pub fn link(&mut self, owner: u64, inverse: &'s Inverse, value: Result<String, Unread>, line: u32) {
        let link = BackLink { owner, inverse, line };
        match value {
            Ok(value) => back_links::references(&value).for_each(|one| self.links.entry(one).or_default().push(link)),
            Err(unread) => self.lost.push((link, unread)),
        }
    }

    /// `header` has the entries of the header, each with its line.
    pub fn finish(mut self, header: [(String, u32); 3]) -> (String, Origin) {
        let mut out =
            Lines { text: String::with_capacity(self.values.len() + 32 * self.entries.len()), lines: Vec::new() };
        out.line(1, format_args!("ISO-10303-21;HEADER;"));
        header.iter().for_each(|(entry, line)| out.line(*line, format_args!("{entry}")));
        out.line(1, format_args!("ENDSEC;DATA;"));
        let (entries, values) = (std::mem::take(&mut self.entries), std::mem::take(&mut self.values));
        for entry in &entries {
            self.write(entry, &values[entry.values.clone()], &mut out);
        }
        let absent_ids = self.note_absent(&entries);
        for (link, unread) in std::mem::take(&mut self.lost) {
            for (class, values) in link.stand_ins(self.schema, unread) {
                out.instance(link.line, self.ids.fresh(), self.schema.name(class), &values);
            }
        }
        out.line(1, format_args!("ENDSEC;END-ISO-10303-21;"));
        (out.text, Origin { lines: out.lines, slips: self.slips, absent_ids })
    }

    fn write(&mut self, entry: &Transcribed, values: &str, out: &mut Lines) {
        // Of several instances with one id, references lead to the first.
        let links = self.links.remove(&entry.number).unwrap_or_default();
        match &entry.class {
            Ok(class) => {
                let mut values: Vec<_> = values.split_terminator('\n').map(Cow::from).collect();
                if !links.is_empty() {
                    back_links::apply(&links, entry.number, *class, &mut values, self);
                }
                out.instance(entry.line, entry.number, self.schema.name(*class), &list(values.iter()));
            }
            Err(name) => {
                let mentioned = self.mentions.remove(&entry.number).unwrap_or_default();
                let numbers = links.iter().map(|link| link.owner).chain(mentioned);
                out.instance(entry.line, entry.number, name, &list(numbers.map(|number| format!("#{number}"))));
            }
        }
    }

    /// Notes a link that cannot be made.
    pub fn lose(&mut self, link: BackLink<'s>, slip: Slip) {
        let unread = self.note(slip);
        self.lost.push((link, unread));
    }

    /// Notes the references to absent instances that the STEP text will not show, and gives the ids of all that it will.
    fn note_absent(&mut self, entries: &[Transcribed]) -> FxHashMap<u64, String> {
        let asked = self.ids.names().map(|(number, _)| number).chain(self.expected.iter().map(|&(number, _)| number));
        let mut absent: FxHashSet<u64> = asked.collect();
        entries.iter().for_each(|entry| _ = absent.remove(&entry.number));
        let named = self.ids.names().filter(|(number, _)| absent.contains(number));
        let named: FxHashMap<_, _> = named.map(|(number, id)| (number, quoted(id))).collect();
        let id = |number: u64| named.get(&number).cloned().unwrap_or_else(|| format!("#{number}"));
        for &(number, line) in self.expected.iter().filter(|(number, _)| absent.contains(number)) {
            self.slips.push(Slip::dangling(line, None, format!("the model does not have {}", id(number))));
        }
        let mut left = Vec::from_iter(std::mem::take(&mut self.links));
        left.sort_by_key(|&(number, _)| number);
        for (number, link) in
            left.into_iter().flat_map(|(number, links)| links.into_iter().map(move |link| (number, link)))
        {
            let said = format!("refers to {} in {}, which the model does not have", id(number), link.inverse.name);
            self.lose(link, Slip::dangling(link.line, Some(link.owner), said));
        }
        named
    }
}

/// STEP text, with the line in the XML for each of its own.
struct Lines {
    text: String,
    lines: Vec<u32>,
}

impl Lines {
    fn line(&mut self, source: u32, text: fmt::Arguments<'_>) {
        _ = writeln!(self.text, "{text}");
        self.lines.push(source);
    }

    fn instance(&mut self, source: u32, number: u64, class: &str, values: &str) {
        self.line(source, format_args!("#{number}={}{values};", class.to_ascii_uppercase()));
    }
}

/// The start of a text from the file, for a message.
pub(super) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let end = text.char_indices().nth(SHOWN).map_or(text.len(), |(at, _)| at);
    format!("{:?}{}", &text[..end], if end < text.len() { "..." } else { "" })
}
