//! One pipe of the network, as its row gives it.

use crate::{
    engine::{Outcome, Sheet, Sort, Values},
    formula::{Expr, Notation},
    language::name_key,
};

/// The ratio of outside diameter to wall of the usual polyethylene gas pipe.
pub const USUAL_SDR: f64 = 11.0;

/// The strongest grade, PE 100, holds a gas up to this many bar over SDR − 1, at a design factor of 2.
const PE_RATING: f64 = 100.0;

/// Only polyethylene is specified by its SDR.
pub fn is_plastic(row: &Values) -> bool {
    row.text("material") == "polyethylene" || (row.text("material").is_empty() && row.find("sdr").is_some())
}

pub struct Pipe<'g> {
    pub length: Expr<'g>,
    /// In the direction of the flow.
    pub rise: Option<Expr<'g>>,
    /// None if it is to be sized.
    pub bore: Option<Expr<'g>>,
    /// None in polyethylene, which is smooth.
    pub roughness: Option<Expr<'g>>,
    /// In polyethylene, the bore over the outside diameter.
    pub opening: Option<Expr<'g>>,
}

impl<'g> Pipe<'g> {
    /// `end` is the node that its gas flows to.
    pub fn of(sheet: &Sheet<'g>, row: &Values<'g>, end: &str) -> Outcome<Self> {
        let is_plastic = is_plastic(row);
        // The wall may be 6 % over its nominal thickness.
        let sdr = is_plastic.then(|| row.find("sdr").unwrap_or(sheet.graph.number(USUAL_SDR)));
        let opening = sdr.map(|sdr| 1.0 - 2.12 / sdr);
        if let Some(sdr) = sdr {
            let gauge = (sheet.inputs.get("supply_pressure") - sheet.atmosphere).in_unit("bar");
            sheet.reserve_about(gauge.above(PE_RATING / (sdr - 1.0)), "beyond_polyethylene", end);
        }
        row.find("rise")
            .inspect(|rise| sheet.reserve_about(rise.abs().above(row.get("length")), "steeper_than_vertical", end));
        let bore = match (opening, row.find("inside_diameter"), row.find("nominal_size")) {
            (Some(opening), None, Some(size)) => {
                let outside = sheet.listed_outside(size);
                sheet.require(outside.above(0.0), row.place("nominal_size"), "no_such_pipe", "")?;
                Some(outside * opening)
            }
            _ => sheet.bore_of(row)?,
        };
        let roughness = (!is_plastic).then(|| sheet.inputs.get("roughness"));
        let rise = row.find("rise").map(|rise| if name_key(row.text("to")) == name_key(end) { rise } else { -rise });
        Ok(Self { length: row.get("length"), rise, bore, roughness, opening })
    }

    pub fn take_off(&self, sheet: &Sheet<'g>, row: &Values<'g>, size: Option<Expr<'g>>, bore: Expr<'g>) {
        if self.opening.is_some() {
            let sdr = row.find("sdr").map_or(USUAL_SDR, Expr::number);
            let named = (
                format!("polyethylene-{sdr}"),
                format!("{}, SDR {}", sheet.text("polyethylene"), sheet.presentation.figure(sdr)),
            );
            sheet.take_off_sized(Sort::Pipe, named, size, [bore, self.length]);
        } else {
            sheet.take_off_pipe(row, size, bore, self.length);
        }
    }
}
