//! The interpreter. Each thread has one, which remembers the values that it has worked out.

mod aggregates;
mod arithmetic;
mod attributes;
mod equality;
mod intrinsics;
mod memory;
mod showing;
mod statements;
mod strings;

use std::borrow::Cow;

pub(crate) use intrinsics::Intrinsic;
use memory::Memory;

use super::Population;
use super::code::{Comparator, Expr, Formula, Operator, Program, Qualifier, Variable};
use super::dictionary::{Domain, Grouping};
use super::operand::{Collection, Operand, Payload, Truth};
use crate::control::Control;
use crate::step::InstanceId;
use crate::text::MAX_NESTING;

/// How deep expressions and calls may be nested while they run. `run` gives its threads the stack for it.
pub(super) const MOST_DEPTH: usize = 4_000;
/// How many steps pass between two looks at whether the work is still wanted.
const STEPS_BETWEEN_LOOKS: u64 = 1 << 16;

/// Why a rule has no result.
#[derive(Clone, Debug)]
pub(super) enum Halt {
    Steps,
    Depth,
    Cancelled,
    Fault(Cow<'static, str>),
}

pub(super) type Run<T = Operand> = Result<T, Box<Halt>>;

#[cold]
fn fault<T>(cause: impl Into<Cow<'static, str>>) -> Run<T> {
    Err(Box::new(Halt::Fault(cause.into())))
}

pub(super) struct Machine<'a> {
    program: &'a Program,
    population: &'a Population<'a>,
    /// Sorted.
    unreadable: &'a [InstanceId],
    control: &'a Control,
    /// The variables of all algorithms that are running.
    stack: Vec<Operand>,
    /// For each level of declaration: where the variables in sight start, and their domains.
    frames: Vec<(usize, &'a [Domain])>,
    itself: Operand,
    steps: u64,
    /// The number of steps at which `look` is next due, and the most that there may be.
    limits: (u64, u64),
    depth: usize,
    memory: Memory,
}

impl<'a> Machine<'a> {
    pub fn new(
        program: &'a Program,
        population: &'a Population<'a>,
        unreadable: &'a [InstanceId],
        control: &'a Control,
    ) -> Self {
        let (stack, itself, memory) = <_>::default();
        Self {
            program,
            population,
            unreadable,
            control,
            stack,
            frames: vec![(0, &[])],
            itself,
            steps: 0,
            limits: (0, 0),
            depth: 0,
            memory,
        }
    }

    /// Starts afresh, with a value for SELF.
    pub fn begin(&mut self, itself: Operand, variables: &'a [Domain], budget: u64) {
        self.stack.clear();
        self.stack.resize(variables.len(), Operand::default());
        (self.itself, self.frames[0], self.depth) = (itself, (0, variables), 0);
        (self.steps, self.limits) = (0, (budget.min(STEPS_BETWEEN_LOOKS), budget));
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Run<()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > self.limits.0 { self.look() } else { Ok(()) }
    }

    #[cold]
    fn look(&mut self) -> Run<()> {
        self.limits.0 = self.limits.1.min(self.steps.saturating_add(STEPS_BETWEEN_LOOKS));
        match (self.steps > self.limits.1, self.control.is_cancelled()) {
            (true, _) => Err(Box::new(Halt::Steps)),
            (_, true) => Err(Box::new(Halt::Cancelled)),
            _ => Ok(()),
        }
    }

    /// Runs work that may come back here.
    #[inline]
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.spend(1)?;
        if self.depth == MOST_DEPTH {
            return Err(Box::new(Halt::Depth));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// A value that is nested too deep could not even be dropped.
    fn shallow(value: Operand) -> Run {
        if value.depth() > MAX_NESTING { Err(Box::new(Halt::Depth)) } else { Ok(value) }
    }

    fn variable(&mut self, (level, position): Variable) -> Run<&mut Operand> {
        let at = self.frames.get(level).map(|(start, _)| start + position);
        at.and_then(|at| self.stack.get_mut(at)).map_or_else(|| fault("a variable is used outside its algorithm"), Ok)
    }

    pub fn evaluate(&mut self, expression: &'a Expr) -> Run {
        match &expression.0 {
            Formula::Literal(value) => Ok(value.clone()),
            Formula::Itself => Ok(self.itself.clone()),
            Formula::Variable(variable) => self.variable(*variable).cloned(),
            term => self.nested(|machine| machine.compute(term)),
        }
    }

    /// `?` counts as UNKNOWN.
    pub fn truth(&mut self, expression: &'a Expr) -> Run<Truth> {
        Self::truth_of(&self.evaluate(expression)?)
    }

    fn truth_of(value: &Operand) -> Run<Truth> {
        match value.payload {
            Payload::Logical(truth) => Ok(truth),
            Payload::Missing => Ok(Truth::Unknown),
            _ => fault("a value that is not logical stands for a condition"),
        }
    }

    fn compute(&mut self, term: &'a Formula) -> Run {
        match term {
            Formula::Path(head, qualifiers) => {
                let head = self.evaluate(head)?;
                qualifiers.iter().try_fold(head, |value, qualifier| self.qualify(value, qualifier))
            }
            Formula::Chain(head, rest) => {
                let head = self.evaluate(head)?;
                rest.iter().try_fold(head, |left, (operator, right)| self.operate(left, *operator, right))
            }
            Formula::Compare(comparator, sides) => {
                let (left, right) = (self.evaluate(&sides[0])?, self.evaluate(&sides[1])?);
                self.compare(&left, *comparator, &right).map(Operand::from)
            }
            Formula::Interval(comparators, parts) => self.interval(*comparators, parts),
            Formula::Not(operand) => Ok((!self.truth(operand)?).into()),
            Formula::Negate(operand) => {
                arithmetic::apply(&Operand::count(0), Operator::Subtract, &self.evaluate(operand)?)
            }
            Formula::IsA(name, operand) => {
                let value = self.evaluate(operand)?;
                self.is_a(&value, *name).map(|holds| Truth::from(holds).into())
            }
            Formula::Query(variable, parts) => self.query(*variable, parts),
            Formula::Aggregate(members) => self.initialize(members),
            Formula::Intrinsic(intrinsic, arguments) => self.intrinsic(*intrinsic, arguments),
            Formula::Call(number, arguments) => self.call(&self.program.algorithms[*number], arguments),
            Formula::Construct(construction) => self.construct(construction),
            Formula::Constant(number) => self.constant(*number),
            Formula::Extent(entity) => self.extent(*entity),
            Formula::LastUse(variable) => self.variable(*variable).map(std::mem::take),
            Formula::Unresolved(cause) => fault(cause.clone()),
            Formula::Literal(_) | Formula::Itself | Formula::Variable(_) => Ok(Operand::default()),
        }
    }

    fn qualify(&mut self, value: Operand, qualifier: &'a Qualifier) -> Run {
        match qualifier {
            Qualifier::Attribute(selector) => self.attribute(&value, *selector),
            Qualifier::Group(entity) => Ok(if self.composite_of(&value)?.is_some_and(|all| all.is(*entity)) {
                value
            } else {
                Operand::default()
            }),
            Qualifier::Index(index) => match (self.integer(index)?, &value.payload) {
                (Some(index), Payload::Aggregate(of)) => {
                    Ok(of.position(index).map(|at| of.members[at].clone()).unwrap_or_default())
                }
                (index, _) => self.substring(&value, index, index),
            },
            Qualifier::Slice(from, to) => {
                let (from, to) = (self.integer(from)?, self.integer(to)?);
                self.substring(&value, from, to)
            }
        }
    }

    /// None for `?`.
    fn integer(&mut self, expression: &'a Expr) -> Run<Option<i64>> {
        arithmetic::whole(&self.evaluate(expression)?)
    }

    fn operate(&mut self, left: Operand, operator: Operator, right: &'a Expr) -> Run {
        let (Operator::And | Operator::Or | Operator::Xor) = operator else {
            let right = self.evaluate(right)?;
            return self.combine(left, operator, right);
        };
        let truth = match (operator, Self::truth_of(&left)?) {
            (Operator::And, Truth::False) => Truth::False,
            (Operator::Or, Truth::True) => Truth::True,
            (Operator::And, left) => left.min(self.truth(right)?),
            (Operator::Or, left) => left.max(self.truth(right)?),
            (_, left) => match self.truth(right)? {
                right if left == Truth::Unknown || right == Truth::Unknown => Truth::Unknown,
                right => (left != right).into(),
            },
        };
        Ok(truth.into())
    }

    fn combine(&mut self, left: Operand, operator: Operator, right: Operand) -> Run {
        match (&left.payload, operator, &right.payload) {
            (Payload::Missing, ..) | (.., Payload::Missing) => Ok(Operand::default()),
            (_, Operator::Join, _) => self.join(&left, &right),
            (Payload::Aggregate(_), ..) | (.., Payload::Aggregate(_)) => self.combine_aggregates(left, operator, right),
            (Payload::Text(a), Operator::Add, Payload::Text(b)) => {
                self.concatenate(a, b).map(|text| Payload::Text(text).into())
            }
            (Payload::Bits(a), Operator::Add, Payload::Bits(b)) => {
                self.concatenate(a, b).map(|bits| Payload::Bits(bits).into())
            }
            _ => arithmetic::apply(&left, operator, &right),
        }
    }

    fn interval(&mut self, [lower, upper]: [Comparator; 2], parts: &'a [Expr; 3]) -> Run {
        let [low, value, high] = [self.evaluate(&parts[0])?, self.evaluate(&parts[1])?, self.evaluate(&parts[2])?];
        if low.is_missing() || high.is_missing() {
            return Ok(Truth::Unknown.into());
        }
        Ok(self.compare(&low, lower, &value)?.min(self.compare(&value, upper, &high)?).into())
    }

    /// Of an array it gives a list, since schemas count what a query finds.
    fn query(&mut self, variable: Variable, [source, condition]: &'a [Expr; 2]) -> Run {
        let source = self.evaluate(source)?;
        let Some(source) = Self::collection(&source)? else { return Ok(Operand::default()) };
        let mut members = Vec::new();
        for member in source.members.iter().filter(|member| !member.is_missing()) {
            self.spend(1)?;
            *self.variable(variable)? = member.clone();
            if self.truth(condition)? == Truth::True {
                members.push(member.clone());
            }
        }
        let grouping =
            source.grouping.map(|grouping| if grouping == Grouping::Array { Grouping::List } else { grouping });
        Ok(Collection::new(grouping, members).into())
    }

    /// None for `?`.
    fn collection(value: &Operand) -> Run<Option<&Collection>> {
        match &value.payload {
            Payload::Aggregate(collection) => Ok(Some(collection)),
            Payload::Missing => Ok(None),
            _ => fault("a single value stands for an aggregate"),
        }
    }
}
