//! Statements, and whether a function always returns.

use super::Checker;
use crate::express::DefinitionKind;
use crate::express::model::Ty;
use crate::express::syntax::{Field, Kind, Node};

impl<'w> Checker<'w> {
    pub(super) fn body(&mut self, algorithm: Node<'w>) {
        let block = algorithm.child(Kind::Block);
        block.into_iter().for_each(|block| self.statement(block));
        if algorithm.kind() == Kind::Function && !block.is_some_and(always_returns) {
            let message = format!("{} can reach its end without a RETURN", self.own_name());
            self.warning("express-missing-return", self.reader.item(self.place).name.span, message);
        }
    }

    fn statement(&mut self, node: Node<'w>) {
        let all_parts = |checker: &mut Self, node: Node<'w>| node.parts().for_each(|part| checker.statement(part));
        match node.kind() {
            Kind::Block
            | Kind::Assignment
            | Kind::CompoundStatement
            | Kind::CaseStatement
            | Kind::CaseAction
            | Kind::Otherwise => all_parts(self, node),
            Kind::IfStatement => {
                let (from, mut parts) = (self.diagnostics.len(), node.parts());
                self.expressions(parts.next().into_iter());
                let is_in_doubt = self.diagnostics.len() > from;
                parts.next().into_iter().for_each(|branch| self.statement(branch));
                if is_in_doubt {
                    self.report_dead_branch_once(from);
                }
                parts.for_each(|branch| self.statement(branch));
            }
            Kind::AliasStatement => {
                let ty = self.value_of(node);
                self.with_variable(node.field(Field::Name), ty, |checker| {
                    node.child(Kind::Block).into_iter().for_each(|block| checker.statement(block));
                });
            }
            Kind::RepeatStatement => {
                let counter = node.child(Kind::Increment).and_then(|increment| increment.field(Field::Name));
                self.with_variable(counter, Ty::Simple("NUMBER"), |checker| all_parts(checker, node));
            }
            Kind::Increment => self.expressions(node.parts().skip(1)),
            Kind::CallStatement => _ = self.call(node),
            Kind::ReturnStatement => self.return_statement(node),
            Kind::JumpStatement | Kind::NullStatement => {}
            _ => _ = self.expression(node),
        }
    }

    fn return_statement(&mut self, node: Node<'w>) {
        self.value_of(node);
        let message = match (self.reader.item(self.place).kind, node.field(Field::Value)) {
            (DefinitionKind::Function, None) => "a function must return a value; write RETURN (...)",
            (DefinitionKind::Procedure, Some(_)) => "a procedure returns no value",
            (DefinitionKind::Rule, _) => "a rule has no RETURN; its WHERE clause gives its result",
            _ => return,
        };
        self.warning("express-wrong-return", node.span(), message.into());
    }
}

fn always_returns(node: Node<'_>) -> bool {
    match node.kind() {
        Kind::ReturnStatement => true,
        Kind::Block | Kind::CompoundStatement | Kind::AliasStatement | Kind::CaseAction | Kind::Otherwise => {
            node.parts().any(always_returns)
        }
        Kind::IfStatement => node.parts().filter(|&part| always_returns(part)).count() == 2,
        Kind::CaseStatement => node.child(Kind::Otherwise).is_some() && node.parts().skip(1).all(always_returns),
        // A bare REPEAT ends only through ESCAPE or RETURN.
        Kind::RepeatStatement => {
            node.parts().all(|part| part.kind() == Kind::Block) && !node.descendants().any(|inner| inner.is("ESCAPE"))
        }
        _ => false,
    }
}
