//! What a fluid sheet offers to the sheets that name it.

use super::property::{CONDUCTIVITY, Fit, GRAVITY, HEAT, Property, VISCOSITY};
use crate::{
    engine::{Export, Outcome, Sheet},
    formula::Expr,
    input::Place,
};

/// How far beyond its measured points a viscosity may be taken without a warning, in kelvin.
const FAIR_EXTRAPOLATION: f64 = 25.0;
/// How far from its only point it may be taken as constant.
const FAIR_CONSTANCY: f64 = 5.0;

/// What other sheets take from a fluid.
#[derive(Clone, Copy)]
pub struct Liquid<'g> {
    pub viscosity: Fit<'g>,
    pub gravity: Fit<'g>,
    pub specific_heat: Option<Fit<'g>>,
    pub conductivity: Option<Fit<'g>>,
    pub water: Expr<'g>,
    pub pour_point: Option<Expr<'g>>,
    /// The coldest and hottest points with a viscosity.
    pub measured: Option<[Expr<'g>; 2]>,
}

impl<'g> Liquid<'g> {
    pub fn fits(&self) -> impl Iterator<Item = Fit<'g>> + use<'g> {
        [Some(self.viscosity), Some(self.gravity), self.specific_heat, self.conductivity].into_iter().flatten()
    }

    pub fn exported(&self) -> Export<'g> {
        let lines = self
            .fits()
            .flat_map(|fit| fit.property.coefficients.into_iter().zip([Some(fit.intercept), Some(fit.slope)]));
        let [coldest, hottest] = [0, 1].map(|end| self.measured.map(|ends| ends[end]));
        Export::default().with(lines).with([
            ("offset", self.viscosity.offset),
            ("water", Some(self.water)),
            ("pour_point", self.pour_point),
            ("coldest", coldest),
            ("hottest", hottest),
        ])
    }

    pub fn imported(export: &Export<'g>) -> Option<Self> {
        let fit = |property: Property| {
            let [intercept, slope] = property.coefficients.map(|name| export.find(name));
            Some(Fit { property, intercept: intercept?, slope: slope?, offset: None })
        };
        Some(Self {
            viscosity: Fit { offset: export.find("offset"), ..fit(VISCOSITY)? },
            gravity: fit(GRAVITY)?,
            specific_heat: fit(HEAT),
            conductivity: fit(CONDUCTIVITY),
            water: export.find("water")?,
            pour_point: export.find("pour_point"),
            measured: export.find("coldest").zip(export.find("hottest")).map(Into::into),
        })
    }

    pub fn density(&self, temperature: Expr<'g>) -> Expr<'g> {
        self.density_of(self.gravity.at(temperature))
    }

    pub fn density_of(&self, specific_gravity: Expr<'g>) -> Expr<'g> {
        specific_gravity * self.water
    }

    pub fn dynamic_viscosity(&self, temperature: Expr<'g>) -> Expr<'g> {
        self.viscosity.at(temperature) * self.density(temperature)
    }
}

impl<'g> Sheet<'g> {
    /// The fluid that a link field names.
    pub fn liquid(&self, key: &str) -> Option<Liquid<'g>> {
        Liquid::imported(self.links.get(key)?)
    }

    pub fn warn_below_pour_point(&self, liquid: &Liquid<'g>, temperature: Expr<'g>, key: &str) {
        liquid.pour_point.inspect(|pour_point| self.warn_if(temperature.below(*pour_point), key));
    }

    /// Stops at a temperature where a liquid's fits give nothing physical.
    pub fn ensure_liquid(&self, liquid: &Liquid<'g>, temperature: Expr<'g>, place: Place) -> Outcome<()> {
        liquid.fits().try_for_each(|fit| {
            self.require(fit.at(temperature).above(0.0), place, "beyond_fluid", self.text(fit.property.key))
        })
    }

    /// The same for a span of temperatures, with warnings and reservations where the fits are doubtful.
    pub fn watch_range(&self, liquid: &Liquid<'g>, coldest: Expr<'g>, hottest: Expr<'g>, place: Place) -> Outcome<()> {
        [coldest, hottest].into_iter().try_for_each(|temperature| self.ensure_liquid(liquid, temperature, place))?;
        liquid.pour_point.inspect(|pour_point| self.reserve_if(coldest.below(*pour_point), "below_pour_point"));
        if let Some([low, high]) = liquid.measured {
            let beyond = (low - coldest).max(hottest - high).in_unit("K");
            self.warn_if(beyond.above(FAIR_EXTRAPOLATION), "extrapolated");
            self.reserve_if(low.equals(high).and(beyond.above(FAIR_CONSTANCY)), "constant_viscosity");
        }
        Ok(())
    }
}
