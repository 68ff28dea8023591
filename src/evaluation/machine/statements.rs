//! Calls and statements.

use std::sync::Arc;

use super::equality::Equality;
use super::{Machine, Run, arithmetic, fault};
use crate::evaluation::code::{
    Algorithm, Comparator, Expr, Formula, Operator, Qualifier, Repetition, Statement, Variable,
};
use crate::evaluation::dictionary::{Ground, Grouping};
use crate::evaluation::operand::{Collection, Operand, Payload, Truth};

/// How a statement ends.
pub(in crate::evaluation) enum Flow {
    Next,
    Skip,
    Escape,
    Return(Operand),
}

impl<'a> Machine<'a> {
    pub(super) fn constant(&mut self, number: usize) -> Run {
        if let Some(known) = self.memory.constants.get(&number) {
            return Ok(known.clone());
        }
        let value = self.call(&self.program.constants[number], &[])?;
        self.memory.constants.insert(number, value.clone());
        Ok(value)
    }

    pub(super) fn call(&mut self, algorithm: &'a Algorithm, arguments: &'a [Expr]) -> Run {
        if arguments.len() != algorithm.parameters {
            return fault("a call has the wrong number of arguments");
        }
        let start = self.stack.len();
        for argument in arguments {
            let value = self.evaluate(argument)?;
            self.stack.push(value);
        }
        self.spend(algorithm.domains.len())?;
        self.stack.resize(start + algorithm.domains.len(), Operand::default());
        self.frames.resize(self.frames.len().max(algorithm.level + 1), (0, &[]));
        let outer = std::mem::replace(&mut self.frames[algorithm.level], (start, &algorithm.domains));
        let result = self.perform(algorithm, start);
        self.frames[algorithm.level] = outer;
        let changed: Vec<_> =
            algorithm.changed.iter().map(|&at| (&arguments[at], std::mem::take(&mut self.stack[start + at]))).collect();
        self.stack.truncate(start);
        let result = result?;
        changed.into_iter().try_for_each(|(place, value)| self.assign(place, value))?;
        Ok(result)
    }

    fn perform(&mut self, algorithm: &'a Algorithm, start: usize) -> Run {
        for (at, domain) in (start..).zip(&algorithm.domains[..algorithm.parameters]) {
            let given = std::mem::take(&mut self.stack[at]);
            self.stack[at] = self.conform(given, domain)?;
        }
        match self.execute(&algorithm.statements)? {
            Flow::Return(value) => self.conform(value, &algorithm.result),
            _ => Ok(Operand::default()),
        }
    }

    pub fn execute(&mut self, statements: &'a [Statement]) -> Run<Flow> {
        for statement in statements {
            match self.nested(|machine| machine.step(statement))? {
                Flow::Next => {}
                other => return Ok(other),
            }
        }
        Ok(Flow::Next)
    }

    fn step(&mut self, statement: &'a Statement) -> Run<Flow> {
        match statement {
            Statement::Assign(target, value) => {
                let value = self.evaluate(value)?;
                self.assign(target, value).map(|()| Flow::Next)
            }
            Statement::If(condition, then, otherwise) => {
                let holds = self.truth(condition)? == Truth::True;
                self.execute(if holds { then } else { otherwise })
            }
            Statement::Case(selector, actions, otherwise) => {
                let selector = self.evaluate(selector)?;
                for (label, statements) in
                    actions.iter().flat_map(|(labels, then)| labels.iter().map(move |label| (label, then)))
                {
                    let label = self.evaluate(label)?;
                    if self.equal(&selector, &label, &mut Equality::Value(Vec::new()))? == Truth::True {
                        return self.execute(statements);
                    }
                }
                self.execute(otherwise)
            }
            Statement::Repeat(repetition) => self.repeat(repetition),
            Statement::Alias(variable, place, statements, is_changed) => {
                *self.variable(*variable)? = self.evaluate(place)?;
                let (flow, value) = (self.execute(statements)?, std::mem::take(self.variable(*variable)?));
                if *is_changed { self.assign(place, value).map(|()| flow) } else { Ok(flow) }
            }
            Statement::Call(call) => self.evaluate(call).map(|_| Flow::Next),
            Statement::Return(value) => {
                value.as_ref().map_or(Ok(Operand::default()), |value| self.evaluate(value)).map(Flow::Return)
            }
            Statement::Escape => Ok(Flow::Escape),
            Statement::Skip => Ok(Flow::Skip),
        }
    }

    fn repeat(&mut self, Repetition { counter, before, after, statements }: &'a Repetition) -> Run<Flow> {
        let mut counter = match counter {
            Some((variable, [from, to, by])) => {
                Some((*variable, self.evaluate(from)?, self.evaluate(to)?, self.evaluate(by)?))
            }
            None => None,
        };
        loop {
            self.spend(1)?;
            if let Some((variable, current, last, by)) = &mut counter {
                let toward =
                    if by.number().is_some_and(|by| by < 0.0) { Comparator::AtLeast } else { Comparator::AtMost };
                if by.is_missing() || self.compare(current, toward, last)? != Truth::True {
                    return Ok(Flow::Next);
                }
                let next = arithmetic::apply(current, Operator::Add, by)?;
                *self.variable(*variable)? = std::mem::replace(current, next);
            }
            if before.as_ref().map_or(Ok(Truth::True), |condition| self.truth(condition))? != Truth::True {
                return Ok(Flow::Next);
            }
            match self.execute(statements)? {
                Flow::Escape => return Ok(Flow::Next),
                Flow::Return(value) => return Ok(Flow::Return(value)),
                Flow::Next | Flow::Skip => {}
            }
            if after.as_ref().map_or(Ok(Truth::False), |condition| self.truth(condition))? == Truth::True {
                return Ok(Flow::Next);
            }
        }
    }

    fn assign(&mut self, target: &'a Expr, value: Operand) -> Run<()> {
        let (variable, qualifiers) = match &target.0 {
            Formula::Variable(variable) => (*variable, &[][..]),
            Formula::Path(head, qualifiers) if let Formula::Variable(variable) = head.0 => (variable, &qualifiers[..]),
            _ => return fault("something that is no variable is assigned to"),
        };
        let domain = self.frames.get(variable.0).and_then(|(_, domains)| domains.get(variable.1));
        *self.variable(variable)? = match domain {
            Some(domain) if qualifiers.is_empty() => self.conform(value, domain)?,
            _ => {
                // An index may read the variable, so each is known before that is taken apart.
                let index =
                    |qualifier: &'a Qualifier| if let Qualifier::Index(index) = qualifier { Some(index) } else { None };
                let indexes: Vec<_> = qualifiers
                    .iter()
                    .map(|one| index(one).map_or(Ok(None), |index| self.integer(index)))
                    .collect::<Run<_>>()?;
                let old = self.old_value(variable)?;
                self.changed(old, qualifiers, &indexes, value)?
            }
        };
        Ok(())
    }

    /// An aggregate that has no value yet can be filled member by member.
    fn old_value(&mut self, variable: Variable) -> Run {
        let old = std::mem::take(self.variable(variable)?);
        let domain = self.frames[variable.0].1.get(variable.1);
        match domain
            .filter(|domain| old.is_missing() && matches!(self.program.dictionary.ground(domain), Ground::Aggregate(_)))
        {
            Some(domain) => self.conform(Collection::default().into(), domain),
            None => Ok(old),
        }
    }

    /// `whole` with another value at the end of a path.
    fn changed(&mut self, mut whole: Operand, path: &'a [Qualifier], indexes: &[Option<i64>], value: Operand) -> Run {
        let Some((qualifier, rest)) = path.split_first() else { return Ok(value) };
        let inner =
            |machine: &mut Self, old| machine.nested(|machine| machine.changed(old, rest, &indexes[1..], value));
        if whole.is_missing() && indexes[0].is_some() {
            whole = Collection::default().into();
        }
        match (qualifier, &mut whole.payload, indexes[0]) {
            (Qualifier::Group(_), ..) => return inner(self, whole),
            (Qualifier::Index(_), Payload::Aggregate(collection), Some(index)) => {
                let own = self.own(collection)?;
                let at = index.checked_sub(own.low()).and_then(|at| usize::try_from(at).ok());
                let is_declared =
                    own.grouping != Some(Grouping::Array) || own.bounds[1].is_none_or(|high| index <= high);
                let Some(at) = at.filter(|_| is_declared) else { return fault("an index is out of bounds") };
                self.spend(at.saturating_sub(own.members.len()).saturating_mul(4))?;
                own.members.resize(own.members.len().max(at + 1), Operand::default());
                own.members[at] = inner(self, std::mem::take(&mut own.members[at]))?;
                own.depth = own.depth.max(own.members[at].depth() + 1);
            }
            (Qualifier::Attribute(selector), Payload::Instance(_) | Payload::Built(_), _) => {
                let mut built = self.built(&std::mem::take(&mut whole))?;
                let own = Arc::make_mut(&mut built);
                let at = own.composite.find(*selector).filter(|&at| at < own.values.len());
                let Some(at) = at else { return fault("an attribute that holds no value is assigned to") };
                let new = inner(self, std::mem::take(&mut own.values[at]))?;
                own.values[at] =
                    self.conform(new, &self.program.dictionary.declared(own.composite.features[at].effective).domain)?;
                own.depth = own.depth.max(own.values[at].depth() + 1);
                whole = Payload::Built(built).into();
            }
            _ => return fault("a part of a value that has no such part is assigned to"),
        }
        Self::shallow(whole)
    }
}
