//! Warns of a value that physics allows and its field never sees, which is nearly always a slip of the unit.

use super::Binder;
use crate::{
    document::Warning,
    engine::Values,
    formula::Builder,
    input::{AsTyped, Datum, Field, Form, TEXTS, Usual},
    language::numbers::Digits,
    units::{Origin, Quantity, Unit},
};

/// The ranges are wide on purpose: a warning that is often wrong is never read.
fn usual(field: &Field, values: &Values, unit: &Unit) -> Option<Usual> {
    let beside = |key: &str| values.cells.get(key).map(|value| value.number());
    let own = field.like.and_then(|like| like(&AsTyped { is_bare: unit.is_si(), beside: &beside }));
    let stated =
        || field.usual.map(|(least, most)| Usual { least, typical: (least * most).abs().sqrt(), most, units: "" });
    let usual = own.or(of_quantity(field.quantity())).or_else(stated)?;
    let (least, most) = field.usual.unwrap_or((usual.least, usual.most));
    Some(Usual { least, typical: usual.typical.max(least).min(most), most, ..usual })
}

fn of_quantity(quantity: Quantity) -> Option<Usual> {
    use Quantity::*;
    let (least, typical, most, units) = match quantity {
        Diameter => (2e-3, 2.0, 150.0, "m|mm|in|ft"),
        NominalSize => (3e-3, 0.1, 1.9, "in|mm"),
        Roughness => (1e-7, 5e-5, 0.012, "mm|in|ft|m|μm"),
        Thickness => (2e-4, 0.02, 0.6, "mm|in|cm|m"),
        Length | Distance => (1e-3, 100.0, 3e6, "m|km|ft|mm"),
        Head => (1e-3, 10.0, 6e3, "m|ft|mm"),
        Velocity => (1e-3, 3.0, 400.0, "m/s|ft/s|ft/min"),
        Flow => (1e-9, 0.02, 30.0, "m3/h|gpm|L/min|bbl/d|m3/s"),
        MassFlow => (1e-6, 1.0, 5e3, "kg/h|lb/h|t/h|kg/s"),
        Density => (5e-3, 900.0, 1.4e4, "kg/m3|lb/ft3|g/cm3"),
        SpecificGravity => (5e-5, 0.9, 14.0, "°API"),
        Viscosity => (2e-6, 1e-3, 1e4, "cP|Pa s"),
        KinematicViscosity => (2e-8, 1e-5, 100.0, "cSt|m2/s"),
        MolarMass => (1.9e-3, 0.03, 1.0, "kg/kmol|kg/mol"),
        Temperature | AbsoluteTemperature => (70.0, 320.0, 1800.0, "°C|°F|K"),
        PressureLevel | AbsolutePressure => (0.0, 6e5, 1e8, "psig|kPag|barg|psia|kPaa|bara"),
        PressureDifference => (0.0, 1e5, 1e8, "psi|kPa|bar"),
        Stress => (1e6, 1.3e8, 2e9, "MPa|psi|ksi|kg/cm2"),
        SpecificHeat => (100.0, 2e3, 1.6e4, "kJ/(kg K)|kcal/(kg °C)|J/(kg K)"),
        LatentHeat => (1e4, 4e5, 1.5e8, "kJ/kg|kcal/kg|Btu/lb"),
        Conductivity => (2e-3, 0.5, 500.0, "W/(m K)|Btu/(h ft °F)"),
        Rotation => (0.01, 2.0, 600.0, "rpm"),
        Voltage => (10.0, 440.0, 2.5e5, "V|kV"),
        Area => (1e-4, 50.0, 1e6, "m2|ft2|cm2"),
        Volume => (1e-4, 50.0, 5e5, "m3|gal|L|bbl"),
        GasFlow => (1e-7, 0.02, 300.0, "m3/h|ft3/h"),
        Power => (1.0, 2e4, 2e8, "kW|hp|W|Btu/h|kcal/h"),
        HeatFlow => (1.0, 3e5, 2e9, "kW|Btu/h|kcal/h|W"),
        Film => (0.02, 100.0, 2e5, "W/(m2 K)|Btu/(h ft2 °F)|kcal/(h m2 °C)"),
        HeatingValue => (1e6, 5e7, 5e10, "MJ/m3|kcal/m3|Btu/ft3"),
        Expansion => (1e-7, 1e-3, 0.05, ""),
        Current => (1e-3, 20.0, 2e4, "A"),
        _ => return None,
    };
    Some(Usual { least, typical, most, units })
}

impl Usual {
    /// Zero is always meant, and a range that has no sign holds for either.
    fn holds(&self, value: f64) -> bool {
        value == 0.0 || (self.least..=self.most).contains(&if self.least < 0.0 { value } else { value.abs() })
    }
}

impl<'g> Binder<'g, '_> {
    /// A warning for each of `fields` that holds an unusual value in any of `rows`. It lasts while the first one does.
    pub(super) fn implausible(&self, sheet: &str, form: &Form, fields: &[&Field], rows: &[Values<'g>]) -> Vec<Warning> {
        let language = self.presentation.language;
        let warning = |field: &&Field| {
            let mut odd = rows.iter().filter_map(|row| {
                let entry = row.record.entries.get(field.key).filter(|entry| !entry.assumed)?;
                let (Datum::Number(number, unit), cell) = (&entry.datum, *row.cells.get(field.key)?) else {
                    return None;
                };
                let usual = usual(field, row, unit).filter(|usual| !usual.holds(cell.number()))?;
                Some((entry.place, *number, unit, cell, usual))
            });
            let (place, number, unit, cell, usual) = odd.next()?;
            let value = cell.per(&Unit::of(field.quantity().si_unit()));
            let size = if usual.least < 0.0 { value } else { value.abs() };
            let active = size.above(usual.most).or(size.below(usual.least).and(value.abs().above(0.0)));
            let key = if size.number() > usual.most { "unusually_high" } else { "unusually_low" };
            let found = self.typed(number, unit);
            let mut text = TEXTS.with(language, key, &[("label", form.label(language, field.key)), ("found", &found)]);
            text += " ";
            text += &match self.likely(field, &usual, number, unit) {
                Some(nearest) => TEXTS.with(language, "likely_unit", &[("nearest", &nearest)]),
                None => TEXTS.get(language, "check_unit").into(),
            };
            if let count @ 1.. = odd.count() {
                text = format!("{text} {}", TEXTS.with(language, "more_rows", &[("count", &count.to_string())]));
            }
            Some(Warning {
                text: format!("{}: {text}", place.on(sheet)),
                active: self.graph.define("", Quantity::Flag, active).cell(),
            })
        };
        fields.iter().filter_map(warning).collect()
    }

    /// A number and its unit as they were typed.
    pub(super) fn typed(&self, number: f64, unit: &Unit) -> String {
        let number = self.presentation.decimal_mark.print(number, Digits::significant(number, 10));
        format!("{number} {}", self.presentation.label(unit)).trim_end().into()
    }

    /// The same number in the common unit that brings it nearest to a typical value.
    fn likely(&self, field: &Field, usual: &Usual, number: f64, typed: &Unit) -> Option<String> {
        if field.quantity() == Quantity::Fraction {
            let percent = if typed.is_si() { number } else { number * 100.0 };
            return usual.holds(percent / 100.0).then(|| self.typed(percent, &Unit::of("%")));
        }
        let scratch = Builder::default();
        let atmosphere = scratch.measure(self.presentation.atmosphere, "Pa");
        let units = usual.units.split('|').filter_map(|text| Unit::parse(text, field.quantity()).ok());
        let readings =
            units.filter(|unit| (unit.origin == Origin::Gauge) == (typed.origin == Origin::Gauge)).filter_map(|unit| {
                let value = scratch.number(number).to_si(&unit, atmosphere).number();
                usual.holds(value).then(|| ((value / usual.typical).abs().max((usual.typical / value).abs()), unit))
            });
        readings.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, unit)| self.typed(number, &unit))
    }
}
