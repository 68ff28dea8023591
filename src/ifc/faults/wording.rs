//! Faults in words, with their lines and severities.

use super::{Fault, Spot};
use crate::ifc::{InstanceId, Model, Underived, Unreadable};
use crate::step::{Flaw, Oddity, SlipKind};
use crate::text::{Severity, words};

/// A fault of the model, as opposed to a failed requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ModelFault {
    pub code: &'static str,
    pub message: String,
    /// Counts from 1.
    pub line: Option<usize>,
    /// What it is for `lint`. For a check, every fault is a warning.
    pub severity: Severity,
    /// The instance at fault.
    pub instance: Option<InstanceId>,
}

impl ModelFault {
    /// Those that only reading more of a model can bring out.
    pub const CODES: [&str; 16] = [
        "dangling-reference",
        "malformed-value",
        "attribute-count",
        "misplaced-value",
        "missing-value",
        "malformed-escape",
        "malformed-date",
        "malformed-global-id",
        "duplicate-global-id",
        "cyclic-relation",
        "several-types",
        "duplicate-property-set",
        "duplicate-property",
        "no-unit",
        "ambiguous-unit",
        "unconvertible-unit",
    ];

    /// Something odd in how a file of any schema is written.
    pub fn of_form(oddity: Oddity, line: usize) -> Self {
        let (code, message) = (Fault::Form(oddity, line).code(), oddity.to_string());
        Self { code, message, line: Some(line), severity: Severity::Warning, instance: None }
    }
}

impl Model {
    pub fn cause(&self, Unreadable(fault): Unreadable) -> ModelFault {
        self.word(fault)
    }

    /// "on line 12 IfcDoor #3 has no body"
    pub fn because(&self, cause: Unreadable) -> String {
        let ModelFault { line, message, .. } = self.cause(cause);
        line.map(|line| format!("on line {line} ")).unwrap_or_default() + &message
    }

    /// What keeps a product's shape from being read, in words that follow its name.
    pub fn shape_cause(&self, product: InstanceId, cause: Unreadable) -> String {
        match cause.0 {
            Fault::Shape(own, fault) if own == product => fault.words().into(),
            _ => format!("has a shape that cannot be read, because {}", self.because(cause)),
        }
    }

    pub(super) fn word(&self, fault: Fault) -> ModelFault {
        let fault = self.slip_behind(fault).unwrap_or(fault);
        let (instance, said) = self.statement(fault);
        let line = match fault {
            Fault::NearestSchema => Some(self.file.schema_line()),
            Fault::Form(_, line) => Some(line),
            Fault::Slip(_, index) => Some(self.file.slips()[index].line),
            _ => instance.map(|instance| self.file.line(instance)),
        };
        let message = instance.map_or_else(|| said.clone(), |instance| format!("{} {said}", self.called(instance)));
        let is_error = match fault {
            // They may be right in the edition that the model was written for.
            Fault::UnknownClass(_)
            | Fault::Complex(_)
            | Fault::AttributeCount(_)
            | Fault::Slip(SlipKind::Unread, _) => self.has_exact_schema,
            Fault::DuplicateId(_)
            | Fault::DuplicateGlobalId { .. }
            | Fault::Dangling { .. }
            | Fault::Malformed(..)
            | Fault::Slip(..)
            | Fault::Cycle(_) => true,
            _ => false,
        };
        let severity = if is_error { Severity::Error } else { Severity::Warning };
        ModelFault { code: fault.code(), message, line, severity, instance }
    }

    /// `IfcWall #12`
    fn called(&self, instance: InstanceId) -> String {
        format!("{} #{}", self.class_name(instance), self.id(instance)).trim_start().to_owned()
    }

    fn placed(&self, instance: InstanceId) -> String {
        format!("#{} on line {}", self.id(instance), self.file.line(instance))
    }

    /// The instance at fault and what is said of it, or a whole sentence.
    fn statement(&self, fault: Fault) -> (Option<InstanceId>, String) {
        let edition = if self.has_exact_schema { self.schema_name() } else { self.version().name() };
        let attribute = |spot: Spot| Some(&self.declared(spot.owner).get(spot.position()?)?.name);
        let holds = |spot: Spot, what: &str| {
            let place = attribute(spot).map(|name| format!(" in {name}")).unwrap_or_default();
            (spot.owner, what.replace("{}", &place))
        };
        let (instance, said) = match fault {
            Fault::NearestSchema => return (None, format!("the schema {} is read as {edition}", self.schema_name())),
            Fault::Form(oddity, _) => return (None, oddity.to_string()),
            Fault::Slip(_, index) => {
                let slip = &self.file.slips()[index];
                return (slip.instance.and_then(|id| self.file.find(id)), slip.said.clone());
            }
            Fault::NoBoundaries(why) => {
                let why = match why {
                    Underived::Forbidden => "ids-lsp.toml says derive-boundaries = false".into(),
                    Underived::NoContact => "none of its rooms touches a wall".into(),
                    Underived::OfItsClass(element) => format!("none are derived for an {}", self.class_name(element)),
                };
                return (None, format!("the model has no space boundaries, and {why}"));
            }
            Fault::Shape(product, fault) => (product, fault.words().into()),
            Fault::NoUnit(measure) => {
                let (kind, symbol) = self.schema().unit(measure).map_or(("", ""), |unit| (unit.unit_type, unit.symbol));
                return (None, format!("the project declares no {kind}, so such values are taken to be in {symbol}"));
            }
            Fault::UnknownClass(instance) => (instance, format!("is of a class that {edition} does not have")),
            Fault::Complex(instance) => (instance, format!("is a complex instance that is no one class of {edition}")),
            Fault::DuplicateId(instance) => {
                let first = self.file.find(self.id(instance)).map_or(0, |first| self.file.line(first));
                (instance, format!("repeats the id of the instance on line {first}"))
            }
            Fault::Dangling { owner, id } if self.file.is_elsewhere(id) => {
                (owner, format!("refers to #{id}, which the REFERENCE section places in another file that is not read"))
            }
            Fault::Dangling { owner, id } => {
                (owner, format!("refers to {}, which the model does not have", self.file.absent_id(id)))
            }
            Fault::Malformed(spot, Flaw::NotFinite) => holds(spot, "has infinity or \"not a number\"{}"),
            Fault::Malformed(spot, Flaw::DecimalComma) => holds(spot, "has a decimal comma{}; STEP needs a point"),
            Fault::Malformed(spot, _) => holds(spot, "has a malformed value{}; a comma or parenthesis may be missing"),
            Fault::AttributeCount(owner) => {
                let found = words::count(self.file.values(owner).count(), "attribute");
                (owner, format!("has {found}, but in {edition} its class has {}", self.declared(owner).len()))
            }
            Fault::Misplaced(spot) => holds(spot, "has a value of the wrong type{}"),
            Fault::Missing(spot) => (spot.owner, format!("has no {}", attribute(spot).map_or("value", String::as_str))),
            Fault::BrokenEscape(spot) => holds(spot, r"has text{} whose \X2\, \X\ or \S\ escape cannot be decoded"),
            Fault::MalformedMoment(spot, data_type) => {
                let name = &self.schema().declaration(data_type).name;
                holds(
                    spot,
                    &format!("has an {name}{{}} that is not in the form of ISO 8601, or is no real date or time"),
                )
            }
            Fault::MalformedGlobalId(instance) => {
                (instance, "has no GlobalId of 22 letters, digits, _ or $ that starts with 0, 1, 2 or 3".into())
            }
            Fault::DuplicateGlobalId { instance, first } => {
                (instance, format!("has the same GlobalId as {}", self.placed(first)))
            }
            Fault::Cycle(part) => (part, "is part of itself, through aggregation, nesting or its sources".into()),
            Fault::SeveralTypes(object) => (object, "has several types, and may have only one".into()),
            Fault::DuplicateSet { object, name } => {
                (object, format!("has several sets named {}, which are checked as one", self.set_name(name)))
            }
            Fault::DuplicateProperty { set, property } => {
                (set, format!("has several properties named {}", self.name(property).unwrap_or_default()))
            }
            Fault::FurtherProject(project) => (project, "is a further project; a model may have only one".into()),
            Fault::AmbiguousUnit { unit, rival } => {
                let kind = self.value(unit, "UnitType").enumeration().unwrap_or("unit");
                let other = rival.map_or("a project that declares none".to_owned(), |rival| self.placed(rival));
                (unit, format!("is a {kind} that differs from {other}, so values in either cannot be told apart"))
            }
            Fault::Unconvertible(unit) => (unit, "cannot be converted to SI, so values in it cannot be checked".into()),
        };
        (Some(instance), said)
    }
}
