//! What is wrong with a model, collected while it is read and checked.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use crate::ifc::{InstanceId, Keyword, Model, SetName};
use crate::step::Oddity;
use crate::text::{Severity, words};

/// How many faults of one kind a check lists.
const LISTED: usize = 5;

/// A fault of the model, as opposed to a failed requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ModelFault {
    pub code: &'static str,
    pub message: String,
    /// Counts from 1.
    pub line: Option<usize>,
    /// What it is for `lint`. For a check, every fault is a warning.
    pub severity: Severity,
}

/// A fault before it is worded.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::ifc) enum Fault {
    NearestSchema,
    Form(Oddity, usize),
    UnknownClass(Keyword),
    DuplicateId(InstanceId),
    Dangling { owner: InstanceId, id: u64 },
    Malformed(InstanceId),
    AttributeCount(InstanceId),
    DuplicateGlobalId { instance: InstanceId, first: InstanceId },
    Cycle(InstanceId),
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
            Self::AttributeCount(_) => "attribute-count",
            Self::DuplicateGlobalId { .. } => "duplicate-global-id",
            Self::Cycle(_) => "cyclic-relation",
            Self::DuplicateSet { .. } => "duplicate-property-set",
            Self::NoUnit { .. } => "no-unit",
            Self::Unconvertible(_) => "unconvertible-unit",
        }
    }
}

/// Keeps the lowest faults of each code, so that the order in which threads meet them does not show.
pub(in crate::ifc) struct Faults {
    by_code: Mutex<BTreeMap<&'static str, BTreeSet<Fault>>>,
    listed: AtomicUsize,
}

impl Default for Faults {
    fn default() -> Self {
        Self { by_code: Mutex::default(), listed: LISTED.into() }
    }
}

impl Faults {
    #[cold]
    pub fn note(&self, fault: Fault) {
        let mut by_code = self.by_code.lock();
        let kept = by_code.entry(fault.code()).or_default();
        kept.insert(fault);
        if kept.len() > self.listed.load(Relaxed) + 1 {
            kept.pop_last();
        }
    }
}

impl Model {
    /// The faults met so far: the first few of each kind.
    pub fn faults(&self) -> Vec<ModelFault> {
        let mut kinds: Vec<_> = self.faults.by_code.lock().values().cloned().collect();
        kinds.sort();
        let (mut faults, listed) = (Vec::new(), self.faults.listed.load(Relaxed));
        for kind in kinds {
            faults.extend(kind.iter().take(listed).map(|&fault| self.word(fault)));
            if let Some(last) = faults.last_mut().filter(|_| kind.len() > listed) {
                last.message.push_str(" (more faults of this kind are not listed)");
            }
        }
        faults
    }

    /// From now on, this many faults of each kind are kept.
    pub(in crate::ifc) fn list_faults_up_to(&self, listed: usize) {
        self.faults.listed.store(listed, Relaxed);
        self.note_faults_of_the_file();
    }

    pub(in crate::ifc) fn note_faults_of_the_file(&self) {
        let unknown = self.keywords().filter(|&keyword| self.keyword_class(keyword).is_none());
        ((!self.has_exact_schema).then_some(Fault::NearestSchema).into_iter())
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
            Fault::Malformed(owner) => {
                at(owner, "has a value that cannot be read; a comma or parenthesis may be missing")
            }
            Fault::AttributeCount(owner) => {
                let (found, declared) = (self.file.values(owner).count(), self.declared(owner).len());
                at(
                    owner,
                    &format!("has {}, but in {version} its class has {declared}", words::count(found, "attribute")),
                )
            }
            Fault::DuplicateGlobalId { instance, first } => {
                at(instance, &format!("has the same GlobalId as #{} on line {}", self.id(first), self.file.line(first)))
            }
            Fault::Cycle(part) => at(part, "is part of itself, through aggregation or nesting"),
            Fault::DuplicateSet { object, name } => {
                at(object, &format!("has several sets named {}, which are checked as one", self.set_name(name)))
            }
            Fault::NoUnit { unit_type, symbol } => {
                (format!("the project declares no {unit_type}, so such values are taken to be in {symbol}"), None)
            }
            Fault::Unconvertible(unit) => at(unit, "cannot be converted to SI, so values in it cannot be checked"),
        };
        let is_error = match fault {
            // They may be right in the edition that the model was written for.
            Fault::UnknownClass(_) | Fault::AttributeCount(_) => self.has_exact_schema,
            Fault::DuplicateId(_)
            | Fault::DuplicateGlobalId { .. }
            | Fault::Dangling { .. }
            | Fault::Malformed(_)
            | Fault::Cycle(_) => true,
            _ => false,
        };
        let severity = if is_error { Severity::Error } else { Severity::Warning };
        ModelFault { code: fault.code(), message: message.trim_start().to_owned(), line, severity }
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
