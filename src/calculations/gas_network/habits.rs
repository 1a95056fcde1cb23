//! How other people list the pipes of a network.

use crate::{
    calculations::{name_key, piping::habits as piping, spans},
    input::Draft,
};

pub fn arrange(draft: &mut Draft) {
    let mut pipes = draft.take_table("pipes");
    let loads = draft.tables.get("loads").into_iter().flatten().map(|load| load.text("node"));
    let known: Vec<_> = loads.chain([draft.fields.text("supply_node")]).collect();
    spans::split(draft, "pipes", &mut pipes, &known);
    let has_schedule = draft.fields.has("schedule");
    pipes.iter_mut().for_each(|pipe| piping::arrange_size(draft, "pipes", pipe, has_schedule));
    // The supply is the one node that no pipe leads to.
    let ends: std::collections::HashSet<_> = pipes.iter().map(|pipe| name_key(&pipe.text("to"))).collect();
    let mut roots =
        pipes.iter().filter_map(|pipe| pipe.get("from")).filter(|from| !ends.contains(&name_key(&from.text())));
    if let Some(root) =
        roots.next().filter(|root| !draft.fields.has("supply_node") && roots.all(|other| other.text() == root.text()))
    {
        draft.fields.values.push(draft.assumed(root.place(), "", "supply_node", "").retyped(&root.text()));
    }
    draft.tables.insert("pipes", pipes);
}
