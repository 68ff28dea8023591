//! What is wrong with a model, collected while it is read and checked.

use std::collections::{BTreeMap, BTreeSet};

use parking_lot::Mutex;

use super::{IfcVersion, InstanceId, Keyword, Model, SetName};
use crate::step::Oddity;

/// How many faults of one kind are listed.
const LISTED: usize = 5;

/// A fault of the model, as opposed to a failed requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ModelFault {
    pub code: &'static str,
    pub message: String,
    /// Counts from 1.
    pub line: Option<usize>,
}

/// A fault before it is worded.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    NearestSchema,
    Form(Oddity, usize),
    UnknownClass(Keyword),
    DuplicateId(InstanceId),
    Dangling { owner: InstanceId, id: u64 },
    Malformed(InstanceId),
    DuplicateSet { object: InstanceId, name: SetName },
    NoUnit { unit_type: &'static str, symbol: &'static str },
    Unconvertible(InstanceId),
}

impl Fault {
    fn code(self) -> &'static str {
        match self {
            Self::NearestSchema => "nearest-schema",
            Self::Form(..) => "model-encoding",
            Self::UnknownClass(_) => "unknown-model-class",
            Self::DuplicateId(_) => "duplicate-instance-id",
            Self::Dangling { .. } => "dangling-reference",
            Self::Malformed(_) => "malformed-value",
            Self::DuplicateSet { .. } => "duplicate-property-set",
            Self::NoUnit { .. } => "no-unit",
            Self::Unconvertible(_) => "unconvertible-unit",
        }
    }
}

/// Keeps the lowest faults of each code, so that the order in which threads meet them does not show.
#[derive(Default)]
pub(super) struct Faults(Mutex<BTreeMap<&'static str, BTreeSet<Fault>>>);

impl Faults {
    #[cold]
    pub fn note(&self, fault: Fault) {
        let mut by_code = self.0.lock();
        let kept = by_code.entry(fault.code()).or_default();
        kept.insert(fault);
        if kept.len() > LISTED + 1 {
            kept.pop_last();
        }
    }
}

impl Model {
    /// The faults met so far: the first few of each kind.
    pub fn faults(&self) -> Vec<ModelFault> {
        let mut kinds: Vec<_> = self.faults.0.lock().values().cloned().collect();
        kinds.sort();
        let mut faults = Vec::new();
        for kind in kinds {
            faults.extend(kind.iter().take(LISTED).map(|&fault| self.word(fault)));
            if let Some(last) = faults.last_mut().filter(|_| kind.len() > LISTED) {
                last.message.push_str(" (more faults of this kind are not listed)");
            }
        }
        faults
    }

    pub(super) fn note_faults_of_the_file(&self, has_own_schema: bool) {
        let name = self.schema_name();
        let is_plain_4x3 = self.version() == IfcVersion::Ifc4x3 && name.eq_ignore_ascii_case("IFC4X3");
        let is_exact = has_own_schema || is_plain_4x3 || name.eq_ignore_ascii_case(self.version().name());
        let unknown = self.keywords().filter(|&keyword| self.keyword_class(keyword).is_none());
        ((!is_exact).then_some(Fault::NearestSchema).into_iter())
            .chain(self.file.oddities().map(|(oddity, line)| Fault::Form(oddity, line)))
            .chain(unknown.map(Fault::UnknownClass))
            .chain(self.file.duplicates().iter().copied().map(Fault::DuplicateId))
            .for_each(|fault| self.faults.note(fault));
    }

    fn word(&self, fault: Fault) -> ModelFault {
        let at = |instance, what: &str| {
            (format!("{} #{} {what}", self.class_name(instance), self.id(instance)), Some(self.file.line(instance)))
        };
        let version = self.version().name();
        let (message, line) = match fault {
            Fault::NearestSchema => {
                (format!("the schema {} is read as {version}", self.schema_name()), Some(self.file.schema_line()))
            }
            Fault::Form(oddity, line) => (word_oddity(oddity).to_owned(), Some(line)),
            Fault::UnknownClass(keyword) => {
                at(self.instances(keyword)[0], &format!("is of a class that {version} does not have"))
            }
            Fault::DuplicateId(instance) => {
                let first = self.file.find(self.id(instance)).map_or(0, |first| self.file.line(first));
                at(instance, &format!("repeats the id of the instance on line {first}, to which references lead"))
            }
            Fault::Dangling { owner, id } => at(owner, &format!("refers to #{id}, which the model does not have")),
            Fault::Malformed(owner) => at(owner, "has a value that cannot be read"),
            Fault::DuplicateSet { object, name } => {
                at(object, &format!("has several sets named {}, which are checked as one", self.set_name(name)))
            }
            Fault::NoUnit { unit_type, symbol } => {
                (format!("the project declares no {unit_type}, so such values are taken to be in {symbol}"), None)
            }
            Fault::Unconvertible(unit) => at(unit, "cannot be converted to SI, so values in it cannot be checked"),
        };
        ModelFault { code: fault.code(), message: message.trim_start().to_owned(), line }
    }
}

fn word_oddity(oddity: Oddity) -> &'static str {
    match oddity {
        Oddity::ByteOrderMark => "the file starts with a byte-order mark, which other programs may refuse",
        Oddity::Utf16 => "the file is in UTF-16, which other programs may refuse",
        Oddity::RawUtf8 => "strings have unescaped characters, which are read as UTF-8",
        Oddity::RawWindows1252 => "strings have unescaped characters, which are read as Windows-1252",
        Oddity::StrayApostrophe => "a string has an apostrophe that is not doubled, which is read as text",
    }
}
