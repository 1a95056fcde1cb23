//! The standard motors.

use crate::{
    catalog::{IEC_MOTORS, NEMA_MOTORS},
    engine::Sheet,
    formula::Expr,
    input::Field,
    units::Quantity::{self, *},
};

/// Chooses the catalogue of motors.
pub const MOTOR_SERIES: Field = Field::choice("motor_series", &["nema", "iec"]).default("nema");

impl<'g> Sheet<'g> {
    /// The sheet's series of motors, its unit, and how its ratings are shown.
    fn motors(&self) -> (Expr<'g>, &'static str, Quantity) {
        let is_iec = self.inputs.text("motor_series") == "iec";
        let (series, unit, quantity) =
            if is_iec { (&IEC_MOTORS, "kW", Kilowatts) } else { (&NEMA_MOTORS, "hp", Horsepower) };
        (self.catalog(series, 0..1), unit, quantity)
    }

    pub fn largest_motor(&self) -> Expr<'g> {
        let (ratings, unit, _) = self.motors();
        ratings.largest().with_unit(unit)
    }

    /// The next motor of the series, which has no value if there is none, and how its rating is shown.
    pub fn next_motor(&self, needed: Expr<'g>) -> (Expr<'g>, Quantity) {
        let (ratings, unit, quantity) = self.motors();
        let rating = ratings.first_from(needed.in_unit(unit)).with_unit(unit);
        (rating.shown_as(self.text("next_size"), &[needed]), quantity)
    }
}
