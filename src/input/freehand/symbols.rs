//! The texts of a sheet that are formulas written in symbols.

use std::collections::{HashMap, HashSet};

use super::{
    Item, Recipe, Scan,
    caption::{bare, is_name, is_word, unit_in},
    whole_row,
};
use crate::input::{
    Grid, Place, Reference,
    formulas::{Spot, Term, parse_written},
};

impl Scan<'_> {
    /// A row without a value may have one as its third text, or as its second after a label.
    pub(super) fn find_written(&mut self, grids: &[Grid]) {
        let symbols: HashSet<&str> =
            self.texts.values().map(|cell| bare(cell.words())).filter(|text| is_name(text)).collect();
        for row in &self.grid.rows {
            let cells: Vec<_> = self.texts.range(whole_row(row[0].place.row)).map(|(_, cell)| *cell).collect();
            let is_header = cells.iter().all(|cell| is_word(cell.words(), "column_title"));
            if is_header || self.found.items.range(whole_row(row[0].place.row)).next().is_some() {
                continue;
            }
            for at in (1..cells.len().min(3)).rev() {
                let (place, text) = (cells[at].place, cells[at].words());
                let has_unit = cells.get(at + 1).is_some_and(|next| unit_in(next.words()).is_some());
                let is_framed = has_unit || at == 2 && is_name(bare(cells[1].words()));
                let is_result = |name: &str| {
                    let is_sheet = |tag: &str| grids.iter().any(|grid| grid.name.eq_ignore_ascii_case(tag));
                    Reference::of(name).is_some_and(|it| is_framed || it.readings().any(|(tag, _)| is_sheet(tag)))
                };
                let is_known = |name: &str| symbols.contains(name) || is_result(name);
                let has_sign = text.contains(['*', '^', '·', '×', '<', '>', '≤', '≥'])
                    || [" + ", " - ", " / "].iter().any(|sign| text.contains(sign));
                let is_formula = match parse_written(text) {
                    _ if !has_sign && unit_in(text).is_some() => continue,
                    Ok(Term::Name(name)) if at == 1 => is_result(&name),
                    Ok(term) if term.names().all(is_known) => true,
                    Ok(term)
                        if is_framed
                            && (has_unit || term.names().flat_map(|name| name.split('-')).any(is_known))
                            && (at == 2 || has_sign) =>
                    {
                        true
                    }
                    Err(rest) if is_framed && (has_sign || has_unit && at == 2) => {
                        self.found.errors.push((
                            place,
                            "not_a_formula",
                            if rest.is_empty() { text } else { rest }.into(),
                        ));
                        break;
                    }
                    _ => false,
                };
                if let Some(term) = parse_written(text).ok().filter(|_| is_formula) {
                    self.texts.remove(&place);
                    self.found.items.insert(place, written(term));
                    break;
                }
            }
        }
    }

    /// Replaces each symbol by its cell. The names that are left are other sheets' results.
    pub(super) fn resolve_symbols(&mut self) {
        let mut places: HashMap<String, Vec<Place>> = HashMap::new();
        for (place, item) in self.found.items.iter().filter(|(_, item)| !item.caption.symbol.is_empty()) {
            places.entry(item.caption.symbol.clone()).or_default().push(*place);
        }
        for (place, item) in &mut self.found.items {
            let Recipe::Written(term) = &mut item.recipe else { continue };
            let mut waiting = vec![term];
            while let Some(term) = waiting.pop() {
                let Term::Name(name) = term else {
                    waiting.extend(term.operands_mut());
                    continue;
                };
                match places.get(name).map(Vec::as_slice) {
                    Some([place]) => *term = Term::Cell(Spot { sheet: self.sheet, place: *place }),
                    Some(_) => self.found.errors.push((*place, "symbol_twice", name.clone())),
                    None if Reference::of(name).is_some() => {}
                    None => self.found.errors.push((
                        *place,
                        if name.contains('-') { "tight_minus" } else { "no_symbol" },
                        name.clone(),
                    )),
                }
            }
        }
    }
}

/// A figure that was typed as text, with or without its unit, is a constant like any other.
fn written(term: Term) -> Item {
    let mut item = Item::of(None);
    match term {
        Term::Number(number) => item.stored = Some(number.into()),
        Term::Measure(number, unit, _) => {
            (item.stored, item.caption.unit) = (Some(number.into()), unit.text.to_string())
        }
        term => (item.recipe, item.stored) = (Recipe::Written(term), None),
    }
    item
}
