//! How heat leaves a pipeline: by a given coefficient, or through its film, wall, layers and surroundings.

use crate::{
    engine::{Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    input::Field,
    kinds::piping::fluid::{Fit, Liquid},
    physics::films,
    units::Quantity::*,
};

pub const FIELDS: &[Field] = &[
    Field::new("overall_u", "U", Film).at_least(0.0),
    Field::new("outside_film", "h_o", Film).instead_of("overall_u"),
    Field::new("burial_depth", "H", Length).instead_of("overall_u"),
    Field::new("soil_conductivity", "k_s", Conductivity).optional(),
    Field::new("steel_conductivity", "k_a", Conductivity).default("45 W/(m K)"),
    Field::new("film_length", "L_f", Length).default("10 m"),
];
pub const TRENCH: &[Field] = &[
    Field::new("trench_diameter", "D_e", Length).instead_of("overall_u"),
    Field::new("trench_depth", "H_z", Length).instead_of("overall_u"),
    Field::new("trench_top_width", "B_1", Length).optional(),
    Field::new("trench_bottom_width", "B_2", Length).optional(),
    Field::new("trench_reynolds", "Re_m", Number).default("2000"),
    Field::new("water_prandtl", "Pr_m", Number).default("7.093"),
    Field::new("water_conductivity", "k_m", Conductivity).default("0.6015 W/(m K)"),
];
const WATER: [&str; 3] = ["trench_reynolds", "water_prandtl", "water_conductivity"];

/// What resists the flow of heat from the liquid.
#[derive(Clone, Copy)]
pub enum HeatPath<'g> {
    /// A conductance per length that is the same all along.
    Given(Expr<'g>),
    /// The inner film, and beyond it this resistance per length; none when the steel is held at ambient.
    Film { conductivity: Fit<'g>, beyond: Option<Expr<'g>> },
}

impl<'g> HeatPath<'g> {
    /// With the table of its layers, if it has any. That has the resistance from the liquid to each one's hot face.
    pub fn of<'s>(
        sheet: &'s Sheet<'g>,
        liquid: &Liquid<'g>,
        bore: Expr<'g>,
    ) -> Outcome<(Self, Option<TableRef<'s, 'g>>)> {
        let (inputs, pi) = (&sheet.inputs, sheet.graph.pi());
        let layers = inputs.rows("layers");
        if let Some(u) = inputs.find("overall_u") {
            if let Some(layer) = layers.first() {
                return sheet.stop(layer.place(""), "u_and_layers", "");
            }
            sheet.hide_defaults(&[&WATER[..], &["steel_conductivity", "film_length"]].concat());
            return Ok((Self::Given(sheet.step("conductance", "U_L", Conductivity, u * pi * bore)), None));
        }
        let Some(conductivity) = liquid.conductivity else {
            return sheet.stop(inputs.place("fluid"), "fluid_lacks", sheet.text("conductivity"));
        };
        sheet.cite("robles");
        sheet.section("heat_group");
        let shell = |inner: Expr<'g>, outer: Expr<'g>, k: Expr<'g>| (outer / inner).ln() / (2.0 * pi * k);
        let mut jacket = inputs.get("outside_diameter");
        let mut beyond = sheet.step(
            "steel_resistance",
            "R_a",
            LengthResistance,
            shell(bore, jacket, inputs.get("steel_conductivity")),
        );
        let mut resistances = None;
        if !layers.is_empty() {
            let table = sheet.table("layers", "layer_resistances", layers.len());
            resistances = Some(table);
            for (position, layer) in layers.iter().enumerate() {
                let (row, inner) = (table.row(position), jacket);
                layer.find("name").map(|name| row.show("name", name));
                let before = if position == 0 {
                    beyond
                } else {
                    table.row(position - 1).get("inner_resistance") + table.row(position - 1).get("resistance")
                };
                row.step("inner_resistance", "R_i", LengthResistance, before);
                jacket = row.result("outside_diameter", "D_j", Diameter, inner + 2.0 * layer.get("thickness"));
                row.result("resistance", "R_j", LengthResistance, shell(inner, jacket, layer.get("conductivity")));
            }
            beyond = beyond + table.column("resistance").sum();
        }
        let film = outside_film(sheet, jacket)?;
        let beyond = sheet.step("outer_resistance", "R_o", LengthResistance, beyond + 1.0 / (pi * jacket * film));
        Ok((Self::Film { conductivity, beyond: Some(beyond) }, resistances))
    }

    /// The same path with the steel at ambient, if the inner film is known.
    pub fn cold_wall(self) -> Option<Self> {
        match self {
            Self::Given(_) => None,
            Self::Film { conductivity, .. } => Some(Self::Film { conductivity, beyond: None }),
        }
    }
}

fn outside_film<'g>(sheet: &Sheet<'g>, jacket: Expr<'g>) -> Outcome<Expr<'g>> {
    let inputs = &sheet.inputs;
    let ways = ["outside_film", "burial_depth", "trench_diameter", "trench_depth"];
    let mut given = ways.into_iter().filter_map(|key| Some((key, inputs.find(key)?)));
    let (Some((way, value)), second) = (given.next(), given.next()) else { return sheet.need("outside_film") };
    if let Some((key, _)) = second {
        return sheet.stop(inputs.place(key), "two_films", sheet.text(way));
    }
    let film = match way {
        "outside_film" => value,
        "burial_depth" => {
            sheet.require((2.0 * value).above(jacket), inputs.place(way), "not_buried", jacket)?;
            let depth = sheet.step("relative_depth", "u", Number, 2.0 * value / jacket);
            films::buried(sheet.need("soil_conductivity")?, jacket, depth)
        }
        _ => {
            let diameter = if way == "trench_diameter" { value } else { hydraulic_diameter(sheet, value, jacket)? };
            films::trench(sheet, sheet.given(WATER), diameter)
        }
    };
    if !way.starts_with("trench") {
        sheet.hide_defaults(&WATER);
    }
    Ok(sheet.result("outside_film", "h_o", Film, film))
}

/// Of the water between a trapezoidal trench and its pipe.
fn hydraulic_diameter<'g>(sheet: &Sheet<'g>, depth: Expr<'g>, jacket: Expr<'g>) -> Outcome<Expr<'g>> {
    let (top, bottom, pi) = (sheet.need("trench_top_width")?, sheet.need("trench_bottom_width")?, sheet.graph.pi());
    let area = sheet.step("free_area", "A_z", Area, (top + bottom) / 2.0 * depth - pi * jacket.pow(2.0) / 4.0);
    sheet.require(area.above(0.0), sheet.inputs.place("trench_depth"), "narrow_trench", jacket)?;
    let sides = (4.0 * depth.pow(2.0) + (top - bottom).pow(2.0)).sqrt();
    Ok(sheet.step("trench_diameter", "D_e", Length, 4.0 * area / (pi * jacket + bottom + sides)))
}
