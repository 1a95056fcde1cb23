//! How other people list the pipes of a network.

use crate::{
    input::{Draft, spans},
    kinds::piping::elements::habits::arrange_size,
};

pub fn arrange(draft: &mut Draft) {
    let mut pipes = draft.take_table("pipes");
    let known: Vec<_> = draft.tables.get("nodes").into_iter().flatten().map(|node| node.text("name")).collect();
    // Beside both ends, the span is the pipe's name.
    for pipe in pipes.iter_mut().filter(|pipe| !pipe.has("name")) {
        let name = pipe.get("span").cloned().map(|span| draft.recast(span, "pipes", "name"));
        if pipe.has("from") && pipe.has("to") {
            pipe.take("span");
        }
        pipe.values.extend(name);
    }
    spans::split(draft, "pipes", &mut pipes, &known);
    if !pipes.is_empty() {
        let common = draft.take_loose("pipes");
        common.values.into_iter().for_each(|given| draft.fill_down(&mut pipes, given));
    }
    let has_schedule = draft.fields.has("schedule");
    pipes.iter_mut().for_each(|pipe| arrange_size(draft, "pipes", pipe, has_schedule));
    draft.tables.insert("pipes", pipes);
}
