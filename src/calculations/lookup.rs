//! Looking things up: the engineer's own tables, the best row of a table, motors and steam.

use super::{
    sheet::{Outcome, Sheet, Steps},
    table::TableRef,
};
use crate::{
    catalog::{IEC_MOTORS, NEMA_MOTORS, STEAM},
    formula::Expr,
    input::{Field, Place},
    units::Quantity::{self, *},
};

/// Chooses the catalogue of motors.
pub const MOTOR_SERIES: Field = Field::choice("motor_series", &["nema", "iec"]).default("nema");

/// Saturated steam.
#[derive(Clone, Copy)]
pub struct Steam<'g> {
    pub temperature: Expr<'g>,
    pub latent_heat: Expr<'g>,
}

impl<'g> Sheet<'g> {
    /// Two columns of an input table as ranges, in rising order of the first, whose values must differ.
    pub fn rising(&self, table: &str, keys: [&'static str; 2]) -> Outcome<[Expr<'g>; 2]> {
        let mut rows: Vec<_> = self.inputs.rows(table).iter().collect();
        let was_in_order = rows.is_sorted_by_key(|row| row.get(keys[0]).number());
        rows.sort_by(|a, b| a.get(keys[0]).number().total_cmp(&b.get(keys[0]).number()));
        if let Some(pair) = rows.windows(2).find(|pair| pair[0].get(keys[0]).equals(pair[1].get(keys[0])).is_true()) {
            return self.stop(pair[1].place(keys[0]), "repeated_value", &self.show(pair[1].get(keys[0])));
        }
        let table = if was_in_order {
            self.input_table(table)
        } else {
            let sorted = self.working_table("in_order", rows.len());
            for (position, row) in rows.iter().enumerate() {
                keys.iter().for_each(|key| _ = sorted.row(position).copy(key, row.get(key)));
            }
            sorted
        };
        if let [earlier @ .., _] = &table.cells(keys[0])[..]
            && !earlier.is_empty()
        {
            let later = self.graph.range(table.cells(keys[0]).into_iter().skip(1));
            self.warn_if(later.at_most(self.graph.range(earlier.iter().copied())).any(), "out_of_order");
        }
        Ok(keys.map(|key| table.column(key)))
    }

    /// The row, from one, with the least of the positive column `key` among those whose flag `allowed` holds.
    /// If none does, the least of all. A tie goes to the first.
    pub fn least_allowed(&self, table: TableRef<'_, 'g>, key: &str, allowed: &str) -> Expr<'g> {
        let rows = table.cells(key).into_iter().zip(table.cells(allowed));
        for (position, (value, is_allowed)) in rows.enumerate() {
            let handicapped = value + table.column(key).largest();
            table.row(position).bookkeeping("rank_value", "y", value.quantity(), is_allowed.then(value, handicapped));
        }
        let ranks = table.column("rank_value");
        let row = ranks.smallest().position_in(ranks).shown_as(self.text("row_of_least"), &[table.column(key)]);
        self.step("chosen_row", "i", Count, row)
    }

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
        (rating.shown_as(self.text("catalog"), &[needed]), quantity)
    }

    /// Saturated steam at a pressure, interpolated in the IAPWS-IF97 table.
    pub fn steam(&self, steps: &impl Steps<'g>, pressure: Expr<'g>, place: Place) -> Outcome<Steam<'g>> {
        self.cite("iapws");
        let (column, kilopascals) = (|at: usize| self.catalog(&STEAM, at..at + 1), pressure.in_unit("kPa"));
        let is_off = kilopascals.below(column(0).smallest()).or(kilopascals.above(column(0).largest()));
        if is_off.is_true() {
            return self.stop(place, "not_saturated", &self.show(pressure));
        }
        self.warn_if(is_off, "off_saturation");
        let at =
            |name, values, unit| kilopascals.interpolate(column(0), values).with_unit(unit).shown_as(name, &[pressure]);
        Ok(Steam {
            temperature: steps.result("steam_temperature", "T_s", Temperature, at("Tsat", column(1), "K")),
            latent_heat: steps.result("latent_heat", "λ", LatentHeat, at("hfg", column(2), "kJ/kg")),
        })
    }
}
