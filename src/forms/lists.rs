//! What the drop-downs offer, and the hidden sheet for the lists that a cell cannot hold itself.

use indexmap::IndexSet;
use rust_xlsxwriter::{DataValidation, Formula, Workbook, XlsxError, utility::column_number_to_name};

use crate::{
    input::{Field, Form, Kind},
    language::Language,
    units::{self, Quantity, Unit, UnitSystem},
};

/// What may be typed in a field that has a list.
pub fn options(form: &Form, field: &Field, language: Language) -> Vec<&'static str> {
    match (field.kind, field.catalog) {
        (Kind::Choice(keys), _) => keys.iter().map(|key| form.label(language, key)).collect(),
        (Kind::Value(Quantity::Flag), _) => vec![language.yes_or_no(true), language.yes_or_no(false)],
        _ if (form.key, field.key) == ("project", "quantity") => {
            let measured = Quantity::ALL.iter().filter(|quantity| !matches!(quantity.si_unit(), "" | "$"));
            let names: IndexSet<_> = measured.map(|quantity| units::TEXTS.get(language, quantity.key())).collect();
            names.into_iter().collect()
        }
        (_, catalog) => {
            catalog.iter().flat_map(|catalog| catalog.entries()).filter_map(|entry| entry.name(language)).collect()
        }
    }
}

/// Units of the trade that no report system uses.
fn further_units(quantity: Quantity) -> &'static [&'static str] {
    use Quantity::*;
    match quantity {
        Length | Head | Distance => &["m", "km", "ft"],
        Diameter | Thickness => &["cm", "m"],
        Flow => &["L/min", "L/s", "bbl/d", "bbl/h"],
        MassFlow => &["kg/s", "t/h", "t/d"],
        Volume => &["L", "bbl", "ft3"],
        Mass => &["t"],
        Density => &["g/cm3", "kg/L", "lb/gal"],
        Viscosity => &["Pa s"],
        KinematicViscosity => &["SSU", "SSF"],
        Velocity => &["km/h", "mph"],
        PressureLevel | AbsolutePressure => &["kPag", "barg", "kg/cm2g", "psig", "kPaa", "bara", "kg/cm2a", "psia"],
        Barometric => &["bar", "mmHg"],
        PressureDifference => &["bar", "mbar"],
        Temperature | AbsoluteTemperature => &["°C", "°F", "K"],
        Power | Horsepower | Kilowatts => &["kW", "hp", "CV"],
        HeatFlow => &["W", "MW", "MMBtu/h"],
        Minutes | Hours | Days => &["min", "h", "d"],
        _ => &[],
    }
}

/// The units offered for a quantity, that of `system` first, set for print where the reader takes them so.
pub fn units(quantity: Quantity, system: UnitSystem, language: Language) -> Vec<String> {
    let usual = [system].into_iter().chain(UnitSystem::ALL).map(|system| quantity.unit(system));
    let further = further_units(quantity).iter().filter_map(|text| Unit::parse(text, quantity).ok());
    let spell = |unit: Unit| {
        let label = unit.label(language, "$").replace('\u{a0}', " ");
        let is_same =
            Unit::parse(&label, quantity).is_ok_and(|read| (read.scale, read.origin) == (unit.scale, unit.origin));
        if is_same { label } else { unit.text.to_string() }
    };
    let spelt: IndexSet<String> = usual.chain(further).map(spell).filter(|text| !text.is_empty()).collect();
    spelt.into_iter().collect()
}

/// The long lists of a workbook, a column each.
pub struct Lists {
    sheet: &'static str,
    columns: IndexSet<Vec<String>>,
}

impl Lists {
    /// No lists yet, on a sheet with this name.
    pub fn new(sheet: &'static str) -> Self {
        Self { sheet, columns: IndexSet::new() }
    }

    /// A drop-down that also takes anything else, since the reader knows more spellings than a list can show.
    pub fn drop_down(&mut self, options: Vec<String>) -> DataValidation {
        let validation = DataValidation::new().show_error_message(false);
        // A cell's own list holds 255 characters, and no option with a comma.
        let is_plain = !options.iter().any(|option| option.contains([',', '"', '\n']));
        if let Some(own) = is_plain.then(|| validation.clone().allow_list_strings(&options).ok()).flatten() {
            return own;
        }
        let (rows, (column, _)) = (options.len(), self.columns.insert_full(options));
        let column = column_number_to_name(column as u16);
        validation.allow_list_formula(Formula::new(format!("'{}'!${column}$1:${column}${rows}", self.sheet)))
    }

    /// Adds the hidden sheet, if any list needs it.
    pub fn write(self, workbook: &mut Workbook) -> Result<(), XlsxError> {
        if !self.columns.is_empty() {
            let sheet = workbook.add_worksheet().set_name(self.sheet)?.set_hidden(true);
            for (column, options) in (0..).zip(self.columns) {
                sheet.write_column(0, column, options)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_further_unit_measures_its_quantity() {
        for &quantity in Quantity::ALL {
            for text in further_units(quantity) {
                assert!(Unit::parse(text, quantity).is_ok(), "{text} for {quantity:?}");
            }
        }
    }
}
