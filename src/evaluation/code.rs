//! Rules and functions in the resolved form that the machine runs.

use super::dictionary::{Dictionary, Domain, EntityNo, TypeNo};
use super::layout::{Declaration, Selector};
use super::machine::Intrinsic;
use super::operand::Operand;
use crate::express::Key;
use crate::text::Span;

/// A compiled schema.
pub(crate) struct Program {
    pub dictionary: Dictionary,
    pub rules: Vec<SchemaRule>,
    /// Changes with anything but the rules.
    pub fingerprint: u64,
    pub(super) algorithms: Vec<Algorithm>,
    pub(super) constants: Vec<Algorithm>,
}

pub(crate) struct SchemaRule {
    /// What declares it, and its label: `IfcQuantityLength.WR22`.
    pub name: String,
    /// Its expression, on one line.
    pub text: String,
    /// The index of a file in the world, and its label or first word there.
    pub place: (usize, Span),
    pub kind: RuleKind,
    /// Equal for rules that must give equal results.
    pub fingerprint: u64,
    pub(super) body: Algorithm,
    /// One for a WHERE rule, and one for each attribute of a UNIQUE rule.
    pub(super) conditions: Vec<Expr>,
    /// The parts of it whose values say why it is broken.
    pub(super) witnesses: Vec<(String, Expr)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RuleKind {
    Entity(EntityNo),
    Type(TypeNo),
    Unique(EntityNo),
    Global,
}

#[derive(Default)]
pub(super) struct Algorithm {
    /// How many algorithms it is declared in.
    pub level: usize,
    /// Of its variables, with the parameters first.
    pub domains: Vec<Domain>,
    pub parameters: usize,
    /// The positions of the VAR parameters.
    pub changed: Vec<usize>,
    pub result: Domain,
    pub statements: Vec<Statement>,
}

/// The level of an algorithm, and the position among its variables.
pub(super) type Variable = (usize, usize);

pub(crate) struct Expr(pub(super) Formula);

pub(super) enum Formula {
    Literal(Operand),
    Itself,
    Variable(Variable),
    /// A variable that is about to be overwritten, so that it can be changed in place.
    LastUse(Variable),
    Constant(usize),
    /// All instances of an entity.
    Extent(EntityNo),
    Path(Box<Expr>, Vec<Qualifier>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    /// From left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Compare(Comparator, Box<[Expr; 2]>),
    Interval([Comparator; 2], Box<[Expr; 3]>),
    /// Members, each perhaps with its number of repetitions.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Query(Variable, Box<[Expr; 2]>),
    Call(usize, Vec<Expr>),
    Intrinsic(Intrinsic, Vec<Expr>),
    /// One or more constructors joined by `||`.
    Construct(Construction),
    /// `'SCHEMA.NAME' IN TYPEOF(x)`
    IsA(Key, Box<Expr>),
    /// Running it is a fault with this cause.
    Unresolved(String),
}

pub(super) struct Construction {
    pub entities: Vec<EntityNo>,
    pub arguments: Vec<(Declaration, Expr)>,
    pub composite: std::sync::OnceLock<std::sync::Arc<super::layout::Composite>>,
}

pub(super) enum Qualifier {
    Attribute(Selector),
    Group(EntityNo),
    Index(Expr),
    Slice(Expr, Expr),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
    And,
    Or,
    Xor,
    Join,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparator {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Same,
    NotSame,
    In,
    Like,
}

pub(super) enum Statement {
    /// The target is a variable, or a path from one.
    Assign(Expr, Expr),
    If(Expr, Vec<Self>, Vec<Self>),
    Case(Expr, Vec<(Vec<Expr>, Vec<Self>)>, Vec<Self>),
    Repeat(Box<Repetition>),
    /// With whether the block assigns to the variable.
    Alias(Variable, Expr, Vec<Self>, bool),
    Call(Expr),
    Return(Option<Expr>),
    Escape,
    Skip,
}

pub(super) struct Repetition {
    /// From, to and by.
    pub counter: Option<(Variable, [Expr; 3])>,
    pub before: Option<Expr>,
    pub after: Option<Expr>,
    pub statements: Vec<Statement>,
}
