//! Functions, procedures and constants, and their statements.

use super::Compiler;
use crate::evaluation::code::{Algorithm, Expr, Formula, Repetition, Statement, Variable};
use crate::evaluation::dictionary::Domain;
use crate::evaluation::machine::Intrinsic;
use crate::evaluation::operand::Operand;
use crate::express::ItemId;
use crate::express::syntax::{Field, Kind, Node};

impl Compiler<'_> {
    pub fn declare(&mut self, name: Node<'_>, domain: Domain) -> Variable {
        let variable = (self.algorithm.level, self.algorithm.domains.len());
        self.algorithm.domains.push(domain);
        self.names.push((name.key(), variable));
        variable
    }

    pub fn constant(mut self, node: Node<'_>) -> Algorithm {
        self.algorithm.result = self.domain(node.field(Field::Type));
        self.algorithm.statements = vec![Statement::Return(Some(self.expression(node.field(Field::Value))))];
        self.algorithm
    }

    pub fn function(mut self, node: Node<'_>) -> Algorithm {
        let (item, reader) = (self.item, self.reader);
        let outer = |inner: &ItemId| Some(ItemId { index: reader.item(*inner).outer?, ..*inner });
        // It sees the variables of the algorithms that it is declared in.
        for outer in Vec::from_iter(std::iter::successors(outer(&item), outer)).into_iter().rev() {
            self.item = outer;
            reader.node(outer).into_iter().for_each(|node| drop(self.variables(node)));
            self.algorithm = Algorithm { level: self.algorithm.level + 1, ..Algorithm::default() };
        }
        self.item = item;
        self.body(node);
        self.algorithm.result = self.domain(node.field(Field::Type));
        self.algorithm
    }

    /// Of a function, a procedure or a global rule.
    pub fn body(&mut self, node: Node<'_>) {
        let mut statements = Vec::new();
        for (variable, value) in self.variables(node) {
            statements.push(Statement::Assign(Expr(Formula::Variable(variable)), self.expression(Some(value))));
        }
        statements.extend(self.block(node.child(Kind::Block)));
        self.algorithm.statements = statements;
    }

    /// Declares the parameters and the locals. Gives those with a first value.
    fn variables<'n>(&mut self, algorithm: Node<'n>) -> Vec<(Variable, Node<'n>)> {
        let (mut initial, mut types) = (Vec::new(), Vec::new());
        let groups =
            [Kind::Parameters, Kind::Locals].into_iter().filter_map(|kind| algorithm.child(kind)).flat_map(Node::parts);
        for (group, name) in groups.flat_map(|group| group.fields(Field::Name).map(move |name| (group, name))) {
            let variable = self.declare(name, Domain::Any);
            self.algorithm.parameters += usize::from(group.kind() == Kind::Parameter);
            self.algorithm.changed.extend(group.has("VAR").then_some(variable.1));
            initial.extend(group.field(Field::Value).map(|value| (variable, value)));
            self.types.insert(variable, self.reader.type_at(self.item, group.field(Field::Type)));
            types.push((variable.1, group.field(Field::Type)));
        }
        // A bound may name a later parameter.
        for (position, ty) in types {
            self.algorithm.domains[position] = self.domain(ty);
        }
        initial
    }

    fn block(&mut self, block: Option<Node<'_>>) -> Vec<Statement> {
        block.into_iter().flat_map(Node::parts).flat_map(|node| self.statement(node)).collect()
    }

    fn statement(&mut self, node: Node<'_>) -> Vec<Statement> {
        let (value, outer) = (node.field(Field::Value), self.names.len());
        let block = node.children().find(|child| child.kind() == Kind::Block && child.role() != Field::Alternative);
        let statement = match node.kind() {
            Kind::CompoundStatement => return self.block(block),
            Kind::Assignment => self.assignment(node),
            Kind::IfStatement => {
                Statement::If(self.expression(value), self.block(block), self.block(node.field(Field::Alternative)))
            }
            Kind::CaseStatement => {
                let actions = node
                    .parts()
                    .filter(|part| part.kind() == Kind::CaseAction)
                    .map(|action| self.case_action(action))
                    .collect();
                Statement::Case(self.expression(value), actions, self.block(node.child(Kind::Otherwise)))
            }
            Kind::RepeatStatement => self.repetition(node, block),
            Kind::AliasStatement => {
                let (place, name) = (self.expression(value), node.field(Field::Name).unwrap_or(node));
                let mut changes =
                    node.descendants().filter(|one| one.role() == Field::Target || one.kind() == Kind::CallStatement);
                let is_changed = changes.any(|change| change.identifiers().any(|other| other.key() == name.key()));
                Statement::Alias(self.declare(name, Domain::Any), place, self.block(block), is_changed)
            }
            Kind::CallStatement => match self.call(node) {
                Some(call @ Formula::Intrinsic(Intrinsic::Insert | Intrinsic::Remove, _)) => {
                    Statement::Assign(self.arguments(node).swap_remove(0), Expr(call))
                }
                call => Statement::Call(call.map_or_else(|| self.expression(Some(node)), Expr)),
            },
            Kind::ReturnStatement => Statement::Return(value.map(|value| self.expression(Some(value)))),
            Kind::JumpStatement if node.has("ESCAPE") => Statement::Escape,
            Kind::JumpStatement => Statement::Skip,
            _ => return Vec::new(),
        };
        self.names.truncate(outer);
        vec![statement]
    }

    fn assignment(&mut self, node: Node<'_>) -> Statement {
        let [target, mut value] = [Field::Target, Field::Value].map(|field| self.expression(node.field(field)));
        let name = node.field(Field::Target).map(Node::key);
        let has_inner_algorithms = self.reader.world.unit(self.item.unit).items.len() > 1;
        if let (Formula::Variable(target), Formula::Chain(head, _)) = (&target.0, &mut value.0)
            && matches!(head.0, Formula::Variable(first) if first == *target)
            && node.identifiers().filter(|other| Some(other.key()) == name).count() == 2
            && !has_inner_algorithms
        {
            head.0 = Formula::LastUse(*target);
        }
        Statement::Assign(target, value)
    }

    fn case_action(&mut self, action: Node<'_>) -> (Vec<Expr>, Vec<Statement>) {
        let mut parts = Vec::from_iter(action.parts());
        let statements = parts.pop().map(|last| self.statement(last)).unwrap_or_default();
        (parts.into_iter().map(|label| self.expression(Some(label))).collect(), statements)
    }

    fn repetition(&mut self, node: Node<'_>, block: Option<Node<'_>>) -> Statement {
        let counter = node.child(Kind::Increment).and_then(|increment| {
            let mut parts = increment.parts();
            let (name, from, to) = (parts.next()?, self.expression(parts.next()), self.expression(parts.next()));
            let by = parts.next().map_or(Expr(Formula::Literal(Operand::count(1))), |by| self.expression(Some(by)));
            Some((self.declare(name, Domain::Any), [from, to, by]))
        });
        let mut after = |keyword| {
            node.children().skip_while(|child| !child.is(keyword)).nth(1).map(|one| self.expression(Some(one)))
        };
        let (before, after) = (after("WHILE"), after("UNTIL"));
        Statement::Repeat(Box::new(Repetition { counter, before, after, statements: self.block(block) }))
    }
}
