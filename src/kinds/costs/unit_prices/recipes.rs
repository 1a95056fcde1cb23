//! Which lines make each analysis, and an order in which to price them.

use std::collections::HashMap;

use super::catalogue::Ingredient;
use crate::{
    engine::{Outcome, Sheet},
    language::name_key,
};

pub struct Recipes {
    /// The row of each line of each analysis, and what it consumes.
    pub lines: Vec<Vec<(usize, Ingredient)>>,
    /// Every analysis after those that it holds.
    pub order: Vec<usize>,
}

impl Recipes {
    pub fn read(sheet: &Sheet) -> Outcome<Self> {
        let (inputs, mut codes, mut errors) = (&sheet.inputs, HashMap::new(), Vec::new());
        let mut refuse = |place, key, found: &str| errors.extend(sheet.stop::<()>(place, key, found).err());
        let resources = inputs.rows("resources").iter().zip((0..).map(Ingredient::Resource));
        for (row, ingredient) in resources.chain(inputs.rows("analyses").iter().zip((0..).map(Ingredient::Analysis))) {
            if codes.insert(name_key(row.text("code")), ingredient).is_some() {
                refuse(row.place("code"), "repeated_code", row.text("code"));
            }
        }
        let mut lines = vec![Vec::new(); inputs.rows("analyses").len()];
        for (at, line) in inputs.rows("lines").iter().enumerate() {
            match ["analysis", "resource"].map(|key| codes.get(&name_key(line.text(key)))) {
                [Some(Ingredient::Analysis(analysis)), Some(ingredient)] => lines[*analysis].push((at, *ingredient)),
                [Some(Ingredient::Analysis(_)), None] => {
                    refuse(line.place("resource"), "unknown_resource", line.text("resource"))
                }
                _ => refuse(line.place("analysis"), "unknown_analysis", line.text("analysis")),
            }
        }
        for (analysis, _) in inputs.rows("analyses").iter().zip(&lines).filter(|(_, lines)| lines.is_empty()) {
            refuse(analysis.place("code"), "no_lines", analysis.text("code"));
        }
        inputs.refuse_all(errors)?;
        Ok(Self { order: order(sheet, &lines)?, lines })
    }
}

/// Depth first, on a stack of our own.
fn order(sheet: &Sheet, lines: &[Vec<(usize, Ingredient)>]) -> Outcome<Vec<usize>> {
    let (mut order, mut is_done, mut is_open) = (Vec::new(), vec![false; lines.len()], vec![false; lines.len()]);
    for start in 0..lines.len() {
        let mut path = Vec::from_iter((!is_done[start]).then(|| (start, lines[start].iter())));
        while let Some((analysis, rest)) = path.last_mut() {
            is_open[*analysis] = true;
            match rest.next() {
                Some(&(line, Ingredient::Analysis(inner))) if is_open[inner] => {
                    let circle = path.iter().map(|(at, _)| *at).skip_while(|at| *at != inner).take(20).chain([inner]);
                    let codes: Vec<_> = circle.map(|at| sheet.inputs.rows("analyses")[at].text("code")).collect();
                    return sheet.stop(
                        sheet.inputs.rows("lines")[line].place("resource"),
                        "circle",
                        &codes.join(" → "),
                    );
                }
                Some(&(_, Ingredient::Analysis(inner))) if !is_done[inner] => path.push((inner, lines[inner].iter())),
                Some(_) => {}
                None => {
                    (is_done[*analysis], is_open[*analysis]) = (true, false);
                    order.extend(path.pop().map(|(analysis, _)| analysis));
                }
            }
        }
    }
    Ok(order)
}
