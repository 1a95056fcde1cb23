//! The engineer's own formulas, as a chapter like any other.

mod checks;
mod choice;
mod findings;
mod plan;
mod writing;

use crate::{
    engine::{Calculation, Outcome, Sheet, freehand::Formulas},
    input::Form,
    kinds::terms::TERMS,
    language::Texts,
};
use plan::Plan;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

pub static CUSTOM: Calculation = Calculation {
    form: Form { key: "custom", texts: &TEXTS, words: &[], fields: &[], tables: &[] },
    habits: None,
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let mut formulas = Formulas::of(sheet)?;
    let checks = checks::add(sheet, &mut formulas);
    let plan = Plan::of(sheet, &formulas, checks);
    writing::chapter(sheet, &formulas, &plan);
    if plan.spots.is_empty() {
        let chapter = &mut *sheet.chapter.borrow_mut();
        (chapter.method, chapter.not_covered) = ("", sheet.text("only_text"));
    } else {
        findings::add(sheet, &formulas, &plan);
    }
    Ok(())
}
