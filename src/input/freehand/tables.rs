//! The tables of a sheet: a run of headers over rows that repeat.

use super::{
    Caption, Item, Part, Scan,
    caption::{bare, is_symbol, is_word, mentions, unit_in},
    whole_row,
};
use crate::input::{Place, formulas::Term, grid::Cell};

impl<'g> Scan<'g> {
    pub(super) fn find_tables(&mut self) {
        for row in &self.grid.rows {
            let texts: Vec<&Cell> = self.texts.range(whole_row(row[0].place.row)).map(|(_, cell)| *cell).collect();
            for headers in texts.chunk_by(|a, b| self.grid.touch(a, b)).filter(|run| run.len() > 1).collect::<Vec<_>>()
            {
                self.table_under(headers);
            }
        }
    }

    fn item(&self, row: u32, column: u32) -> Option<&Item> {
        self.found.items.get(&Place { row, column }).filter(|item| item.caption.is_empty())
    }

    fn text(&self, row: u32, column: u32) -> Option<&'g str> {
        self.texts.get(&Place { row, column }).map(|cell| cell.words())
    }

    fn table_under(&mut self, headers: &[&Cell]) -> Option<()> {
        let top = headers[0].place.row;
        (!headers.iter().any(|cell| {
            is_word(cell.words(), "value")
                && headers.len() <= 5
                && headers.iter().all(|cell| is_word(cell.words(), "column_title"))
        }))
        .then_some(())?;
        let mut columns: Vec<_> = headers.iter().map(|cell| (cell.place.column, Caption::of(cell.words()))).collect();
        let mut first = top + 1;
        while first <= top + 2 && self.read_subheader(first, &mut columns) {
            first += 1;
        }
        let rows = self.body(first, &columns)?;
        let is_filled = |row: u32, column: u32| self.item(row, column).is_some() || self.text(row, column).is_some();
        columns.retain(|(column, _)| rows.iter().any(|row| is_filled(*row, *column)));
        self.is_table(&rows, &columns).then_some(())?;
        let headed: Vec<_> = columns.iter().map(|(column, _)| *column).collect();
        if let Some(names) = headed[0]
            .checked_sub(1)
            .filter(|names| !is_filled(top, *names) && rows.iter().all(|row| is_filled(*row, *names)))
        {
            columns.insert(0, (names, Caption { label: "·".into(), ..Caption::default() }));
        }
        for (column, caption) in &columns {
            (top..first).for_each(|row| _ = self.texts.remove(&Place { row, column: *column }));
            for place in rows.iter().map(|row| Place { row: *row, column: *column }) {
                self.found.items.extend(self.texts.remove(&place).map(|cell| (place, Item::of(Some(cell)))));
                self.found.items.entry(place).and_modify(|item| item.caption = caption.clone());
            }
        }
        self.read_totals(rows[rows.len() - 1], &columns);
        self.found.parts.insert(Place { row: top, column: headed[0] }, Part::Table { columns, rows });
        Some(())
    }

    /// Takes a row of units, or of symbols, under the headers.
    fn read_subheader(&self, row: u32, columns: &mut [(u32, Caption)]) -> bool {
        let texts: Vec<_> = columns.iter().filter_map(|(column, _)| self.text(row, *column)).collect();
        if texts.is_empty() || columns.iter().any(|(column, _)| self.item(row, *column).is_some()) {
            return false;
        }
        let are_units = 3 * texts.iter().filter(|text| unit_in(text).is_some()).count() > 2 * texts.len();
        let are_symbols = texts.iter().all(|text| is_symbol(bare(text)));
        for (column, caption) in columns {
            match self.text(row, *column) {
                Some(text) if are_units => caption.unit = unit_in(text).unwrap_or(text).into(),
                Some(text) if are_symbols => caption.symbol = bare(text).into(),
                _ => {}
            }
        }
        are_units || are_symbols
    }

    /// The rows from `first` that hold values where it does, down to any total.
    fn body(&self, first: u32, columns: &[(u32, Caption)]) -> Option<Vec<u32>> {
        let valued: Vec<_> =
            columns.iter().map(|(column, _)| *column).filter(|column| self.item(first, *column).is_some()).collect();
        let is_row = |row: &u32| {
            let values = valued.iter().filter(|column| self.item(*row, **column).is_some()).count();
            values > 0 && 2 * values > valued.len() && !self.is_total(*row, first, columns)
        };
        Some((first..u32::MAX).take_while(is_row).collect::<Vec<_>>()).filter(|rows| rows.len() > 1)
    }

    fn is_total(&self, row: u32, first: u32, columns: &[(u32, Caption)]) -> bool {
        let sums_above = |(column, _): &(u32, Caption)| {
            let is_above = |part: &Term| matches!(part, Term::Range(from, to) if from.place == Place { row: first, column: *column } && *to == Place { row: row - 1, column: *column });
            self.item(row, *column)
                .and_then(Item::term)
                .is_some_and(|term| term.operands().len() == 1 && term.parts().any(is_above))
        };
        self.text(row, columns[0].0).is_some_and(|text| mentions(text, "total"))
            || row > first + 1 && columns.iter().any(sums_above)
    }

    /// A list of unlike quantities is no table, although it may have headers and several cases.
    fn is_table(&self, rows: &[u32], columns: &[(u32, Caption)]) -> bool {
        let shape = |row: u32, column: u32| Some(self.item(row, column)?.term()?.text(&|_| String::new()));
        let (valued, worded): (Vec<u32>, Vec<u32>) =
            columns.iter().map(|(column, _)| *column).partition(|column| self.item(rows[0], *column).is_some());
        let pairs = || {
            valued.iter().flat_map(|column| {
                rows.windows(2).take(50).map(|pair| [pair[0], pair[1]].map(|row| shape(row, *column)))
            })
        };
        let (formulas, filled_down) = pairs()
            .filter(|[_, later]| later.is_some())
            .fold((0, 0), |(all, alike), [a, b]| (all + 1, alike + usize::from(a == b)));
        let has_units = worded.iter().any(|column| {
            2 * rows.iter().filter(|row| self.text(**row, *column).and_then(unit_in).is_some()).count() > rows.len()
        });
        let is_looked_up = || {
            self.ranges.iter().any(|(first, last)| {
                first.row <= rows[0]
                    && last.row >= rows[1]
                    && valued.iter().any(|column| (first.column..=last.column).contains(column))
            })
        };
        let is_list = !worded.is_empty() && (formulas > 0 || has_units) && 2 * filled_down <= formulas;
        !is_list
            && (valued.len() > 1
                || !has_units && worded.len() == 1 && self.text(rows[0], valued[0] + 1).is_none() && is_looked_up())
    }

    /// Names each figure of a row of totals by its column.
    fn read_totals(&mut self, last: u32, columns: &[(u32, Caption)]) {
        let Some(row) =
            (last + 1..=last + 2).find(|row| columns.iter().any(|(column, _)| self.item(*row, *column).is_some()))
        else {
            return;
        };
        for (column, caption) in columns {
            let is_own_column = |part: &Term| matches!(part, Term::Range(from, to) if from.place.column == *column && *to >= Place { row: last, column: *column } && to.column == *column && to.row < row);
            let Some(sum) = self.item(row, *column).and_then(Item::term).and_then(|term| term.arguments_of("SUM"))
            else {
                continue;
            };
            if sum.iter().all(is_own_column) {
                let place = Place { row, column: *column };
                let symbol =
                    if caption.symbol.is_empty() { String::new() } else { format!("Σ{}", caption.printed_symbol()) };
                self.found.items.entry(place).and_modify(|item| {
                    item.caption = Caption { label: format!("Σ {}", caption.label), symbol, ..caption.clone() }
                });
                self.found.parts.insert(place, Part::Value(place));
                let title = self
                    .texts
                    .range(*whole_row(row).start()..place)
                    .next_back()
                    .filter(|(_, cell)| mentions(cell.words(), "total"));
                title.map(|(place, _)| *place).inspect(|title| _ = self.texts.remove(title));
            }
        }
    }
}
