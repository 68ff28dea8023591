//! Numbers. An operation that has no result is a fault, so that no rule passes by it.

use super::{Run, fault};
use crate::evaluation::code::Operator;
use crate::evaluation::operand::{Operand, Payload};

pub(super) fn apply(left: &Operand, operator: Operator, right: &Operand) -> Run {
    if left.is_missing() || right.is_missing() {
        return Ok(Operand::default());
    }
    let (Some(a), Some(b)) = (left.number(), right.number()) else {
        return fault("a value that is no number is calculated with");
    };
    if b == 0.0 && matches!(operator, Operator::Divide | Operator::Div | Operator::Mod) {
        return fault("it divides by zero");
    }
    let exact = match (&left.payload, &right.payload) {
        (&Payload::Integer(a), &Payload::Integer(b)) => of_integers(a, operator, b),
        _ if matches!(operator, Operator::Div | Operator::Mod) => of_integers(a as i64, operator, b as i64),
        _ => None,
    };
    match (exact, operator) {
        (Some(exact), _) => Ok(Payload::Integer(exact).into()),
        (_, Operator::Add) => real(a + b),
        (_, Operator::Subtract) => real(a - b),
        (_, Operator::Multiply) => real(a * b),
        (_, Operator::Divide) => real(a / b),
        (_, Operator::Power) => real(a.powf(b)),
        _ => real(f64::NAN),
    }
}

/// A remainder has the sign of the divisor.
fn of_integers(a: i64, operator: Operator, b: i64) -> Option<i64> {
    let is_inexact_below_zero = || a.checked_rem(b).map(|rest| rest != 0 && (rest < 0) != (b < 0));
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        Operator::Div => Some(a.checked_div(b)? - i64::from(is_inexact_below_zero()?)),
        Operator::Mod => Some(a.checked_rem(b)? + if is_inexact_below_zero()? { b } else { 0 }),
        _ => None,
    }
}

pub(super) fn real(number: f64) -> Run {
    if number.is_finite() { Ok(Payload::Real(number).into()) } else { fault("a calculation has no result") }
}

/// None for `?`.
pub(super) fn whole(value: &Operand) -> Run<Option<i64>> {
    match value.payload {
        Payload::Missing => Ok(None),
        Payload::Integer(number) => Ok(Some(number)),
        Payload::Real(number) if number.fract() == 0.0 => Ok(Some(number as i64)),
        _ => fault("a value that is no integer stands for one"),
    }
}
