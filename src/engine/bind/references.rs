//! Finds the cell that a reference names among the sheets solved so far.

use std::collections::HashMap;

use super::Binder;
use crate::{
    document::{Block, Chapter, Table},
    engine::{tags::RowNames, written::Written},
    formula::{CellId, Expr, Value},
    input::{MOST_PROBLEMS, Reference, RowChoice, TEXTS, Target, formulas::Term},
    language::{Language, Texts, fold, nearest},
    units::{Quantity, Unit},
};

/// The words of an error about one reference.
struct Complaint<'a> {
    texts: &'a HashMap<&'static str, &'static Texts>,
    language: Language,
    label: &'a str,
    tag: &'a str,
}

impl Complaint<'_> {
    fn say(&self, key: &str, found: &str, more: (&str, &str)) -> String {
        TEXTS.with(self.language, key, &[("label", self.label), ("tag", self.tag), ("found", found), more])
    }

    fn ambiguous(&self, key: &str, found: &str, options: &[&str]) -> String {
        self.say(key, found, ("options", &options[..options.len().min(5)].join(TEXTS.get(self.language, "either"))))
    }

    /// The item whose key was typed, or else the only one whose label was. `absent` is the key of the error.
    fn choose<T: Copy>(
        &self,
        chapter: &Chapter,
        typed: &str,
        items: &[(&'static str, &str, T)],
        absent: &str,
    ) -> Result<(&'static str, T), String> {
        let texts = self.texts.get(chapter.kind);
        let folded = fold(typed);
        let by_key = || items.iter().find(|(key, ..)| fold(key) == folded);
        if let Some((key, _, item)) = items.iter().find(|(key, ..)| *key == typed).or_else(by_key) {
            return Ok((key, *item));
        }
        let is_named = |(key, label, _): &&(&str, &str, T)| {
            fold(label) == folded || texts.is_some_and(|texts| texts.folded(key).contains(&folded))
        };
        let named: Vec<_> = items.iter().filter(is_named).collect();
        let distinct = |keys: &mut dyn Iterator<Item = &'static str>| {
            keys.collect::<indexmap::IndexSet<_>>().into_iter().collect::<Vec<_>>()
        };
        match (named.first(), &distinct(&mut named.iter().map(|(key, ..)| *key))[..]) {
            (Some((key, _, item)), [_]) => Ok((key, *item)),
            (Some(_), keys) => Err(self.ambiguous("ambiguous_result", typed, keys)),
            (None, _) => {
                let hint = match nearest(typed, items.iter().flat_map(|(key, label, _)| [*label, *key])) {
                    Some(nearest) => self.say("did_you_mean", "", ("nearest", nearest)),
                    None if items.is_empty() => String::new(),
                    None => self.say(
                        "it_has",
                        "",
                        ("options", &distinct(&mut items.iter().map(|(key, ..)| *key)).join(", ")),
                    ),
                };
                Err(format!("{} {hint}", self.say(absent, typed, ("", ""))).trim_end().into())
            }
        }
    }
}

impl<'g> Binder<'g, '_> {
    /// The value of a reference, or of a formula of several, with its kind. None if a sheet has errors of its own.
    pub(super) fn referred(&self, reference: &Reference, label: &str) -> Result<Option<(Expr<'g>, Quantity)>, String> {
        let names_sheets = || reference.operands().any(|operand| self.tags.sheet_of(&operand).is_some());
        let whole =
            || Ok(self.source(reference, label)?.map(|cell| self.graph.at(cell)).map(|cell| (cell, cell.quantity())));
        let Some(formula) = reference.formula.as_ref().filter(|_| names_sheets()) else { return whole() };
        let (language, mut cells) = (self.presentation.language, HashMap::new());
        for name in formula.names() {
            let operand = Reference::of(name)
                .ok_or_else(|| TEXTS.with(language, "not_a_result", &[("label", label), ("found", name)]));
            match operand.and_then(|operand| self.source(&operand, label)) {
                Ok(Some(cell)) => drop(cells.insert(name, self.graph.at(cell))),
                Ok(None) => return Ok(None),
                // A label may hold a sign too.
                Err(message) => return whole().or(Err(message)),
            }
        }
        let cell = |term: &Term| term.names().find_map(|name| cells.get(name).copied()).ok_or(String::new());
        let written = Written { graph: self.graph, language, atmosphere: self.atmosphere, cell: &cell };
        let found = written.calculate(formula).map_err(|message| format!("{label}: {message}"))?;
        Ok(Some((found.value, Quantity::shown_in(&Unit::coherent(found.dimension()), found.is_level()))))
    }

    /// The cell that a reference names; None if its sheet has errors of its own.
    pub(super) fn source(&self, reference: &Reference, label: &str) -> Result<Option<CellId>, String> {
        let language = self.presentation.language;
        let Some((sheet, target)) = self.tags.sheet_of(reference) else {
            return Err(self.no_sheet(reference, &Complaint { texts: &self.tags.texts, language, label, tag: "" }));
        };
        let Some(chapter) = &self.solved[sheet] else { return Ok(None) };
        let complaint = Complaint { texts: &self.tags.texts, language, label, tag: &chapter.tag };
        let (table, row, column) = match target {
            Target::Cell { table, row, column } => (table, row, column),
            Target::Value(key) => {
                let results = chapter.blocks.iter().filter_map(|block| match block {
                    Block::Step(step) => Some((step.key?, step.label, step.cell)),
                    _ => None,
                });
                let values: Vec<_> =
                    results.chain(chapter.inputs.iter().map(|input| (input.key, input.label, input.cell))).collect();
                return complaint
                    .choose(chapter, key, &values, "no_such_result")
                    .map(|(_, cell)| Some(chapter.own.value_of(cell)));
            }
        };
        let tables = || {
            chapter.blocks.iter().filter_map(|block| match block {
                Block::Table(table) if !table.memoir_only && !table.key.is_empty() => Some(table),
                _ => None,
            })
        };
        let titles: Vec<_> = tables().map(|table| (table.key, table.title, ())).collect();
        let (key, ()) = complaint.choose(chapter, table, &titles, "no_such_table")?;
        // Tables that share a key are one table, in which a later column replaces an earlier one, as in results.json.
        let parts: Vec<_> = tables().filter(|table| table.key == key).collect();
        let columns = parts
            .iter()
            .rev()
            .flat_map(|table| &table.columns)
            .filter(|column| !column.working && !column.key.is_empty());
        let columns: Vec<_> = columns.map(|column| (column.key, &*column.label, column)).collect();
        let (column, _) = complaint.choose(chapter, column, &columns, "no_such_column")?;
        let row = self.row(sheet, parts[0], row, &complaint)?;
        let cell = columns.iter().filter(|(key, ..)| *key == column).find_map(|(.., column)| *column.cells.get(row)?);
        cell.map(|cell| Some(chapter.own.value_of(cell)))
            .ok_or_else(|| complaint.say("empty_result", &reference.text, ("", "")))
    }

    fn no_sheet(&self, reference: &Reference, complaint: &Complaint) -> String {
        let mut readings = reference.readings().map(|(tag, _)| (tag, self.tags.find(tag)));
        if let Some((tag, sheets)) = readings.find(|(_, sheets)| !sheets.is_empty()) {
            let tags: Vec<_> = sheets.iter().map(|sheet| self.tags.all[*sheet]).collect();
            return complaint.ambiguous("ambiguous_tag", tag, &tags);
        }
        let tag = reference.readings().next().map_or("", |(tag, _)| tag);
        self.tags.suggestions.update(|count| count + 1);
        let near = (self.tags.suggestions.get() <= MOST_PROBLEMS)
            .then(|| nearest(tag, self.tags.all.iter().copied()))
            .flatten();
        match (near, &reference.otherwise) {
            (Some(nearest), _) => format!(
                "{} {}",
                complaint.say("no_such_tag", tag, ("", "")),
                complaint.say("did_you_mean", "", ("nearest", nearest))
            ),
            (None, Some(message)) => format!("{}: {message}", complaint.label),
            (None, None) => complaint.say("no_such_tag", tag, ("", "")),
        }
    }

    fn row(&self, sheet: usize, table: &Table, choice: RowChoice, complaint: &Complaint) -> Result<usize, String> {
        let graph = self.graph.graph();
        let name_of = |row: usize| match graph.value((*table.columns.first()?.cells.get(row)?)?) {
            Value::Text(text) => Some(&**text),
            _ => None,
        };
        let mut known = self.tags.row_names.borrow_mut();
        let names = known.entry((sheet, table.key)).or_insert_with(|| {
            let mut names = RowNames::new();
            (0..table.rows)
                .filter_map(|row| Some((fold(name_of(row)?), row)))
                .for_each(|(name, row)| names.entry(name).or_default().push(row));
            names
        });
        let named = |name: &str| {
            // Folding drops signs, and the row "1.2" is not the row "12".
            let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit() && !".,/".contains(c), "");
            let alike = names
                .get(&fold(name))
                .into_iter()
                .flatten()
                .copied()
                .filter(|row| name_of(*row).is_some_and(|own| digits(own) == digits(name)));
            let exact: Vec<_> =
                alike.clone().filter(|row| name_of(*row).is_some_and(|own| own == name)).take(5).collect();
            if exact.is_empty() { alike.take(5).collect() } else { exact }
        };
        let at = |position: usize| position.checked_sub(1).filter(|row| *row < table.rows);
        let (typed, mut rows): (String, Vec<usize>) = match choice {
            RowChoice::Position(position) => (position.to_string(), at(position).into_iter().collect()),
            RowChoice::Name(name) => (name.into(), named(name)),
            RowChoice::Either(position, name) => (name.into(), at(position).into_iter().chain(named(name)).collect()),
        };
        rows.dedup();
        match rows[..] {
            [row] => Ok(row),
            [] => Err(complaint.say("no_such_row", &typed, ("rows", &table.rows.to_string()))),
            _ => {
                let options: Vec<_> = rows.iter().map(|row| format!("[#{}]", row + 1)).collect();
                Err(complaint.ambiguous(
                    "ambiguous_result",
                    &typed,
                    &options.iter().map(String::as_str).collect::<Vec<_>>(),
                ))
            }
        }
    }
}
