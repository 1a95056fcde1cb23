//! What a calculation says of its design: checks, reservations and warnings.

use super::{Sheet, Steps};
use crate::{
    document::{Check, Reservation, Warning},
    formula::{Expr, Operand, Relation},
    language::fill,
    units::Quantity,
};

impl<'g> Sheet<'g> {
    /// A design check of a cell against a limit. Its label is the text `check_` + `key`, and the origin of its
    /// limit `source_` + `key`.
    pub fn check(&self, key: &'static str, value: Expr<'g>, relation: Relation, limit: impl Operand<'g>) {
        let limit = self.graph.define("", value.quantity(), limit);
        self.record_check(key, value, relation, limit, value.is(relation, limit));
    }

    /// Ends an iteration whose last two values should agree to a hundredth of a per cent.
    pub fn check_converged(&self, residual: Expr<'g>) {
        self.check("converged", self.step("residual", "e", Quantity::Number, residual), Relation::AtMost, 1e-4);
    }

    /// A check between two limits, which shows the one that is broken, or else the nearer. Its label should name both.
    pub fn check_between(&self, key: &'static str, value: Expr<'g>, least: impl Operand<'g>, most: impl Operand<'g>) {
        let (least, most) = (least.expr(self.graph), most.expr(self.graph));
        let is_low = value.below(least).or(value.at_most(most).and((2.0 * value).below(least + most)));
        let is_low = self.graph.define("", Quantity::Flag, is_low);
        let relation = if is_low.is_true() { Relation::AtLeast } else { Relation::AtMost };
        let limit = self.graph.define("", value.quantity(), is_low.then(least, most));
        self.record_check(key, value, relation, limit, value.at_least(least).and(value.at_most(most)));
        self.chapter.borrow_mut().checks.last_mut().into_iter().for_each(|check| check.is_lower = Some(is_low.cell()));
    }

    /// A check whose true limit was not given, against the least that any would ask. It can fail. Otherwise it prints
    /// as not verified, and raises the reservation with the text `reservation`.
    pub fn check_unverified(
        &self,
        key: &'static str,
        value: Expr<'g>,
        relation: Relation,
        limit: Expr<'g>,
        reservation: &str,
    ) {
        self.check(key, value, relation, limit);
        self.chapter.borrow_mut().checks.last_mut().into_iter().for_each(|check| check.lacks_data = true);
        self.reserve_if(value.is(relation, limit), reservation);
    }

    fn record_check(&self, key: &'static str, value: Expr<'g>, relation: Relation, limit: Expr<'g>, passed: Expr<'g>) {
        let passed = self.graph.define("", Quantity::Flag, passed).cell();
        let label = self.text(&format!("check_{key}"));
        let source =
            self.form.texts.find(self.language, &format!("source_{key}")).unwrap_or(self.text("own_criterion"));
        self.chapter.borrow_mut().checks.push(Check {
            key,
            label,
            source,
            value: value.cell(),
            relation,
            limit: limit.cell(),
            passed,
            lacks_data: false,
            is_lower: None,
        });
    }

    /// A reservation with the text `key`, which the engineer accepts by that key, so it is kept for good. One key is
    /// listed once, and applies when any of its conditions does.
    pub fn reserve_if(&self, condition: Expr<'g>, key: &str) {
        self.reserve_about(condition, key, "");
    }

    /// The same, naming the first thing that it applies to.
    pub fn reserve_about(&self, condition: Expr<'g>, key: &str, found: &str) {
        let reservations = &mut self.chapter.borrow_mut().reservations;
        let earlier = reservations.iter().position(|one| one.key == key).map(|at| reservations.remove(at));
        let before = earlier.as_ref().and_then(|earlier| earlier.active).map(|cell| self.graph.formula_of(cell));
        let text = match earlier.filter(|_| before.is_some_and(Expr::is_true)) {
            Some(earlier) => earlier.text,
            None => fill(self.text(key), &[("found", if condition.is_true() { found } else { "…" })]),
        };
        let active = self.graph.define("", Quantity::Flag, before.map_or(condition, |before| before.or(condition)));
        reservations.push(Reservation { key: key.into(), text, place: None, active: Some(active.cell()) });
    }

    /// A reservation that applies whatever the numbers.
    pub fn reserve(&self, key: &str, found: &str) {
        self.reserve_about(self.graph.number(1.0).above(0.0), key, found);
    }

    pub fn warn_if(&self, condition: Expr<'g>, key: &str) {
        self.warn_about(condition, key, "");
    }

    /// A caution that applies whatever the numbers.
    pub fn warn(&self, key: &str) {
        self.warn_if(self.graph.number(1.0).above(0.0), key);
    }

    /// A caution about something that its text names. One text is listed once, and applies when any of its conditions
    /// does.
    pub fn warn_about(&self, condition: Expr<'g>, key: &str, found: &str) {
        let text = fill(self.text(key), &[("found", found)]);
        let warnings = &mut self.chapter.borrow_mut().warnings;
        let earlier = warnings.iter().position(|warning| warning.text == text).map(|at| warnings.remove(at).active);
        let condition = earlier.map_or(condition, |earlier| self.graph.formula_of(earlier).or(condition));
        warnings.push(Warning { text, active: self.graph.define("", Quantity::Flag, condition).cell() });
    }
}
