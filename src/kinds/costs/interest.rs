//! The time value of money.

use crate::formula::Expr;

/// The share of a capital that each of `payments` equal instalments repays, at `rate` a period.
pub fn recovery_factor<'g>(rate: Expr<'g>, payments: Expr<'g>) -> Expr<'g> {
    rate.above(0.0).then(rate / (1.0 - (1.0 + rate).pow(-payments)), 1.0 / payments)
}
