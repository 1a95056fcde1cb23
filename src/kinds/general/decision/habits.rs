//! A decision matrix as people draw it: the criteria down the side, and a column for each option.

use crate::{
    input::{Draft, Given, Role},
    language::COMMON,
};

pub fn arrange(draft: &mut Draft) {
    if draft.tables.get("offers").is_some_and(|rows| !rows.is_empty()) {
        return;
    }
    let (mut criteria, mut offers) = (draft.take_table("criteria"), Vec::new());
    for criterion in &mut criteria {
        let Some(name) = criterion.get("name").cloned() else { continue };
        let is_answer = |given: &Given| ["yes", "no"].iter().any(|answer| COMMON.matches(answer, &given.text()));
        let is_value = |given: &mut Given| given.role == Role::Unknown && (given.cell.is_figure() || is_answer(given));
        let values: Vec<_> = criterion.values.extract_if(.., is_value).collect();
        for value in values {
            let option = draft.assumed(value.place(), "offers", "option", "").retyped(&value.label);
            let named = draft.assumed(value.place(), "offers", "criterion", "").retyped(&name.text());
            offers.push(criterion.with_only(vec![option, named, draft.recast(value, "offers", "value")]));
        }
    }
    draft.tables.extend([("criteria", criteria), ("offers", offers)]);
}
