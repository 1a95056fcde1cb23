//! A pipeline as its segments see it, in any case.

use super::{case::liquid, heat_path::HeatPath, terrain::Terrain};
use crate::{
    engine::{Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    kinds::piping::fluid::{Fit, Liquid},
    units::Quantity::*,
};

pub struct Pipe<'s, 'g> {
    pub liquid: Liquid<'g>,
    pub specific_heat: Fit<'g>,
    pub bore: Expr<'g>,
    /// The length of a segment.
    pub step: Expr<'g>,
    pub segments: usize,
    pub has_frictional_heating: bool,
    pub path: HeatPath<'g>,
    pub layers: Option<TableRef<'s, 'g>>,
    pub terrain: Terrain<'s, 'g>,
}

impl<'s, 'g> Pipe<'s, 'g> {
    pub fn of(sheet: &'s Sheet<'g>) -> Outcome<Self> {
        let (inputs, (liquid, specific_heat), [outside, wall]) =
            (&sheet.inputs, liquid(sheet)?, sheet.given(["outside_diameter", "wall_thickness"]));
        sheet.require((2.0 * wall).below(outside), inputs.place("wall_thickness"), "solid_pipe", "")?;
        sheet.ensure_rough(inputs)?;
        let (segments, bore) =
            (sheet.rows_by("segments"), sheet.result("inside_diameter", "D", Diameter, outside - 2.0 * wall));
        let step = sheet.step("segment_length", "Δx", Length, inputs.get("length") / segments as f64);
        let (terrain, (path, layers)) = (Terrain::of(sheet)?, HeatPath::of(sheet, &liquid, bore)?);
        Ok(Self {
            liquid,
            specific_heat,
            bore,
            step,
            segments,
            has_frictional_heating: sheet.decide(inputs.get("frictional_heating")),
            path,
            layers,
            terrain,
        })
    }
}
