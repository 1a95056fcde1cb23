//! What a pipeline offers to a study.

use super::{case::Case, pipe::Pipe, strength::MILD_RISE};
use crate::{
    engine::Export,
    formula::Expr,
    kinds::piping::fluid::{Fit, Liquid},
};

/// The checks that a study holds each alternative to. The others need marches of their own.
pub const JUDGED: [&str; 8] = [
    "wall",
    "surge",
    "available_pressure",
    "slack",
    "outlet_temperature",
    "restrained_stress",
    "cold_stress",
    "layer_temperature",
];

const VARIABLES: [&str; 4] = ["outside_diameter", "wall_thickness", "inlet_temperature", "ambient_temperature"];
const FIGURES: [&str; 5] = ["friction", "discharge", "outlet", "design", "required"];

/// What a study takes from a pipeline: the cells that it varies, and those that follow from them.
#[derive(Clone, Copy)]
pub struct Route<'g> {
    pub liquid: Liquid<'g>,
    pub specific_heat: Fit<'g>,
    pub length: Expr<'g>,
    pub mass_flow: Expr<'g>,
    /// Outside diameter, wall, inlet temperature and ambient temperature.
    pub variables: [Expr<'g>; 4],
    /// Friction loss, discharge pressure, outlet temperature, design pressure and required wall. None if the pipeline
    /// has no allowable stress.
    pub figures: Option<[Expr<'g>; 5]>,
    /// Whether each of [`JUDGED`] passes, if it has its data.
    pub passes: [Option<Expr<'g>>; 8],
    /// Whether the line is restrained, if that stress cannot be checked.
    unchecked_restraint: Option<Expr<'g>>,
}

impl<'g> Route<'g> {
    /// `steady` holds the first three of the figures, and `wall` the last two.
    pub(super) fn export(
        design: &Case<'_, 'g>,
        pipe: &Pipe<'_, 'g>,
        steady: [Expr<'g>; 3],
        wall: Option<[Expr<'g>; 2]>,
    ) -> Export<'g> {
        let (sheet, findings) = (design.sheet, design.findings.borrow());
        let lacks_data = ["tie_in_temperature", "yield_stress"].iter().any(|key| sheet.inputs.find(key).is_none());
        let own = [
            ("length", Some(sheet.inputs.get("length"))),
            ("mass_flow", Some(design.course.mass_flow)),
            ("restrained", lacks_data.then(|| sheet.inputs.get("restrained"))),
        ];
        (pipe.liquid.exported().with(own))
            .with(VARIABLES.into_iter().zip(sheet.given(VARIABLES).map(Some)))
            .with(FIGURES.into_iter().zip(steady.into_iter().chain(wall.into_iter().flatten()).map(Some)))
            .with(findings.iter().map(|finding| (finding.key, Some(finding.value.is(finding.relation, finding.limit)))))
    }

    pub fn imported(export: &Export<'g>) -> Option<Self> {
        fn all<'g, const N: usize>(export: &Export<'g>, keys: [&str; N]) -> Option<[Expr<'g>; N]> {
            keys.iter().map(|key| export.find(key)).collect::<Option<Vec<_>>>()?.try_into().ok()
        }
        let liquid = Liquid::imported(export)?;
        Some(Self {
            liquid,
            specific_heat: liquid.specific_heat?,
            length: export.find("length")?,
            mass_flow: export.find("mass_flow")?,
            variables: all(export, VARIABLES)?,
            figures: all(export, FIGURES),
            passes: JUDGED.map(|key| export.find(key)),
            unchecked_restraint: export.find("restrained"),
        })
    }

    /// Whether a line this far over its ambient has a restrained stress that matters and was not checked.
    pub fn is_stress_unknown(&self, rise: Expr<'g>) -> Option<Expr<'g>> {
        self.unchecked_restraint.map(|restrained| restrained.and(rise.in_unit("K").above(MILD_RISE)))
    }
}
