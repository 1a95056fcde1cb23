//! Which sheets each sheet needs, and an order in which to solve them.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{Calculation, read::Job, tags::Tags};
use crate::input::{Datum, Place, Reader};

/// What one sheet takes from others, by their positions.
#[derive(Default)]
pub struct Needs {
    /// By the key of the field that names each.
    pub links: Vec<(&'static str, usize)>,
    /// Every sheet that it names, with the first cell that does.
    pub sources: Vec<(usize, Place)>,
    /// Whether a link names no sheet.
    pub broken: bool,
}

impl Needs {
    pub fn of(job: &Job, jobs: &[Job], kinds: &[&'static Calculation], tags: &Tags, reader: &mut Reader) -> Self {
        let (mut needs, data) = (Self::default(), &job.data);
        let Some(form) = job.kind.map(|kind| &kind.form) else { return needs };
        for field in form.own_fields() {
            let (found, place) = (data.fields.text(field.key), data.fields.place_of(field.key));
            let Some(wanted) = field.link.filter(|_| !found.is_empty()) else { continue };
            let is_wanted = |job: &Job| job.kind.is_none_or(|kind| kind.form.key == wanted);
            let sources: Vec<_> = tags.find(found).into_iter().filter(|source| is_wanted(&jobs[*source])).collect();
            if let [source] = sources[..] {
                needs.links.push((field.key, source));
                needs.sources.push((source, place));
                continue;
            }
            let form_of = kinds.iter().map(|kind| &kind.form).find(|form| form.key == wanted);
            let kind = form_of.map_or(wanted, |form| form.label(reader.language, wanted));
            let message = reader.say(
                "no_such_sheet",
                &[("label", form.label(reader.language, field.key)), ("kind", kind), ("found", found)],
            );
            let others: Vec<_> = jobs.iter().filter(|job| is_wanted(job)).map(|job| job.data.tag()).collect();
            let hint =
                crate::language::nearest(found, others.iter().copied()).or((others.len() == 1).then(|| others[0]));
            let hint = hint.map(|nearest| format!(" {}", reader.say("did_you_mean", &[("nearest", nearest)])));
            reader.error(&data.name, place, &(message + &hint.unwrap_or_default()));
            needs.broken = true;
        }
        let entries = data.tables.values().flatten().chain([&data.fields]).flat_map(|record| record.entries.values());
        let typed =
            entries.filter_map(
                |entry| if let Datum::Reference(it) = &entry.datum { Some((entry.place, &**it)) } else { None },
            );
        for (place, reference) in typed.chain(data.references.iter().map(|(place, reference)| (*place, reference))) {
            let named = reference.operands().chain([reference.clone()]);
            needs.sources.extend(named.filter_map(|named| Some((tags.sheet_of(&named)?.0, place))));
        }
        needs.sources.sort_unstable();
        needs.sources.dedup_by_key(|(source, _)| *source);
        needs
    }
}

/// Has each take-off wait for all the sheets that do not wait for one.
pub fn gather(jobs: &[Job], needs: &mut [Needs]) {
    let mut is_later: Vec<_> = jobs.iter().map(Job::gathers).collect();
    let waits = |needs: &Needs, is_later: &[bool]| needs.sources.iter().any(|(source, _)| is_later[*source]);
    while let Some(sheet) = (0..jobs.len()).find(|sheet| !is_later[*sheet] && waits(&needs[*sheet], &is_later)) {
        is_later[sheet] = true;
    }
    for (job, needs) in jobs.iter().zip(needs).filter(|(job, _)| job.gathers()) {
        needs
            .sources
            .extend((0..jobs.len()).filter(|sheet| !is_later[*sheet]).map(|sheet| (sheet, job.data.fields.place)));
        needs.sources.sort_unstable();
        needs.sources.dedup_by_key(|(source, _)| *source);
    }
}

/// Every sheet, each after those that it needs and otherwise in the workbook's order. Each circle is reported once;
/// its sheets, and those that wait on them, come last.
pub fn order(jobs: &[Job], needs: &[Needs], reader: &mut Reader) -> Vec<usize> {
    let mut waiting: Vec<usize> = needs.iter().map(|needs| needs.sources.len()).collect();
    let mut users = vec![Vec::new(); jobs.len()];
    for (user, needs) in needs.iter().enumerate() {
        needs.sources.iter().for_each(|(source, _)| users[*source].push(user));
    }
    // An Excel formula may read another kind's inputs, so the engineer's own sheets go as late as they can.
    let turn = |sheet: usize| Reverse((jobs[sheet].data.freehand.is_some(), sheet));
    let mut ready: BinaryHeap<_> = (0..jobs.len()).filter(|sheet| waiting[*sheet] == 0).map(turn).collect();
    let mut order = Vec::with_capacity(jobs.len());
    while let Some(Reverse((_, sheet))) = ready.pop() {
        order.push(sheet);
        for &user in &users[sheet] {
            waiting[user] -= 1;
            ready.extend((waiting[user] == 0).then(|| turn(user)));
        }
    }
    // Every sheet left waits on another that is left, so each walk back ends in a circle.
    let mut is_walked = vec![false; jobs.len()];
    for start in (0..jobs.len()).filter(|sheet| waiting[*sheet] > 0) {
        order.push(start);
        let (mut path, mut sheet) = (Vec::new(), start);
        while !std::mem::replace(&mut is_walked[sheet], true) {
            let Some(&(source, place)) = needs[sheet].sources.iter().find(|(source, _)| waiting[*source] > 0) else {
                break;
            };
            path.push((sheet, place));
            sheet = source;
        }
        if let Some(first) = path.iter().position(|(walked, _)| *walked == sheet) {
            let circle = path[first..].iter().map(|(sheet, _)| *sheet).chain([sheet]);
            let tags: Vec<_> = circle.map(|sheet| jobs[sheet].data.tag()).collect();
            reader.error(
                &jobs[sheet].data.name,
                path[first].1,
                &reader.say("circular", &[("tags", &tags.join(" → "))]),
            );
        }
    }
    order
}
