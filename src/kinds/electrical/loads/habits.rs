//! How other people write a list of loads.

use crate::input::Draft;

/// More of one load than this is a slip.
const MOST_ALIKE: f64 = 100.0;

pub fn arrange(draft: &mut Draft) {
    let mut rows = Vec::new();
    for mut row in draft.take_table("loads") {
        // A column that repeats the supply gives it, or must agree with it.
        for key in ["voltage", "phases"] {
            let Some(given) = row.take(key) else { continue };
            match draft.number(&draft.fields, key) {
                Some(supply) => row.values.push(given.compared_with(vec![supply])),
                None => draft.fields.values.push(draft.recast(given, "", key)),
            }
        }
        if row.has("power") && row.has("power_factor") && row.has("efficiency") {
            let current = row.take("current");
            row.values.extend(current.map(|current| current.compared()));
        } else if row.has("current") {
            row.set_aside("power");
        }
        let count = draft.number(&row, "quantity").filter(|count| (1.0..=MOST_ALIKE).contains(count));
        if count.is_some() {
            row.set_aside("quantity");
        }
        let copy =
            row.with_only(row.values.iter().filter(|given| row.has(given.key()) && given.is_read()).cloned().collect());
        rows.push(row);
        rows.extend(std::iter::repeat_n(copy, count.map_or(0, |count| count as usize - 1)));
    }
    draft.tables.insert("loads", rows);
}
