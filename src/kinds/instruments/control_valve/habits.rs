//! A vendor's datasheet, which repeats the fluid under each operating case.

use crate::{input::Draft, kinds::instruments::fluid};

const PROPERTIES: [&str; 8] = [
    "temperature",
    "density",
    "specific_gravity",
    "viscosity",
    "vapor_pressure",
    "molar_mass",
    "compressibility",
    "heat_capacity_ratio",
];

pub fn arrange(draft: &mut Draft) {
    let mut cases = draft.take_table("cases");
    for key in PROPERTIES {
        let typed: Vec<_> = cases.iter().filter_map(|case| case.get(key).cloned()).collect();
        cases.iter_mut().for_each(|case| case.set_aside(key));
        let Some(last) = typed.last() else { continue };
        if draft.fields.has(key) || typed.iter().any(|given| given.text() != last.text()) {
            draft.doubt(last.place(), "varies_by_case", &last.label);
        }
        let given = draft.recast(last.clone(), "", key);
        draft.fields.values.extend((!draft.fields.has(key)).then_some(given));
    }
    draft.tables.insert("cases", cases);
    fluid::arrange(draft);
}
