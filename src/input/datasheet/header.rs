//! The header of a table: which column is which, and in what unit.

mod unlabelled;

use std::rc::Rc;

use super::{
    Role,
    known::Sense,
    lexicon::mention,
    page::Page,
    recognise::{Fit, Surroundings},
    shapes::needs_unit,
    vocabulary::{LOOSE, TableWords},
};
use crate::input::{Place, grid::Cell, values::measure::unbracketed};

/// How many filled rows under a header show what its columns hold.
const SAMPLED: usize = 6;

/// A column of the sheet.
#[derive(Clone)]
pub(super) struct Column {
    pub place: Place,
    /// The last column that its header covers.
    pub last: u32,
    pub label: Rc<str>,
    /// None for one that is not known.
    pub sense: Option<Sense>,
    /// The unit on a row under it, and its cell.
    pub unit: Option<(Place, String)>,
    /// Of two tables that share their rows, the one that it is for.
    pub side: Option<&'static TableWords>,
    /// An earlier column that it repeats.
    pub is_repeated: bool,
    /// The title that it shares with its neighbours.
    upper: String,
}

impl Column {
    /// Its meaning, if it is read.
    pub fn read(&self) -> Option<&Sense> {
        self.sense.as_ref().filter(|sense| sense.is_read())
    }

    pub fn whole_label(&self) -> String {
        format!("{} {}", self.upper, self.label).trim().into()
    }

    pub fn unit(&self) -> &str {
        self.unit.as_ref().map_or(self.sense.as_ref().map_or("", |sense| &sense.unit), |(_, unit)| unit)
    }
}

/// A header, read as that of one table.
pub(super) struct Header<'g> {
    pub table: &'static TableWords,
    /// From the left.
    pub columns: Vec<Column>,
    /// Those of all its rows.
    pub cells: Vec<&'g Cell>,
    /// The position of the first filled row under it.
    pub first: usize,
}

impl Header<'_> {
    pub fn span(&self) -> std::ops::RangeInclusive<u32> {
        self.columns[0].place.column..=self.columns.iter().map(|column| column.last).max().unwrap_or(0)
    }

    /// The position of the column that stands over a cell, or that covers it.
    pub fn over(&self, cell: &Cell) -> Option<usize> {
        let at = self.columns.partition_point(|column| column.place.column <= cell.place.column).checked_sub(1)?;
        (cell.place.column <= self.columns[at].last).then_some(at)
    }

    pub fn has(&self, key: &str) -> bool {
        self.columns.iter().filter_map(Column::read).any(|sense| sense.term.field.key == key)
    }

    pub fn count(&self, is_counted: impl Fn(&Sense) -> bool) -> usize {
        self.columns.iter().filter_map(|column| column.sense.as_ref()).filter(|sense| is_counted(sense)).count()
    }

    /// How much of it is known.
    pub fn score(&self) -> usize {
        let worth = |sense: &Sense| match sense.term.role {
            _ if sense.is_doubtful => 1,
            Role::Input | Role::Extra => 4,
            _ => 2,
        };
        self.columns.iter().filter_map(|column| column.sense.as_ref()).map(worth).sum()
    }
}

impl<'g> Page<'g> {
    /// Reads some cells of a filled row as a table's header, with the rows under them that belong to it.
    pub(super) fn header(&self, table: &'static TableWords, at: usize, cells: &[&'g Cell]) -> Header<'g> {
        let single =
            self.header_of(table, at + 1, cells.iter().map(|cell| self.column(cell, "")).collect(), cells.to_vec());
        let (span, mut lower) = (single.span(), self.free(at + 1));
        // The last title may stand over several columns without being merged.
        let mut end = *span.end();
        lower.retain(|cell| {
            end += u32::from(
                cell.place.column == end + 1
                    && self.grid.cell(at + 1, end).is_some()
                    && self.grid.cell(at, end + 1).is_none(),
            );
            (*span.start()..=end).contains(&cell.place.column)
        });
        // In a table of names alone, nothing tells a second row of titles from the first row of data.

        if cells.len() < 2
            || !has_figures(table)
            || lower.is_empty()
            || self.follows_gap(at + 1)
            || lower.iter().any(|cell| cell.is_value() && !self.is_any_unit(cell.words()))
        {
            return single;
        }
        let mut columns = Vec::new();
        for (position, top) in cells.iter().enumerate() {
            let next = cells.get(position + 1).map_or(u32::MAX, |next| next.place.column);
            let parts: Vec<_> =
                lower.iter().filter(|cell| (top.place.column..next).contains(&cell.place.column)).collect();
            match parts[..] {
                [] => columns.push(self.column(top, "")),
                [unit] if self.is_any_unit(unit.words()) || unit.is_placeholder() => {
                    let unit = Some((unit.place, unbracketed(unit.words()).into())).filter(|_| !unit.is_placeholder());
                    columns.push(Column { unit, ..self.column(top, "") });
                }
                _ => columns.extend(parts.iter().map(|cell| self.column(cell, &top.shown()))),
            }
        }
        let double = self.header_of(table, at + 2, columns, [cells, &lower].concat());
        // A row with no figures and no name, over one with figures, is no row of data.
        let is_dressing = single.first > at + 1
            || lower[0].place.column > *span.start()
                && lower.len() > 1
                && self.free(at + 2).iter().any(|cell| cell.is_value());
        let is_better = double.score() > single.score()
            || (double.score() == single.score() && is_dressing && double.columns.len() > single.columns.len());
        if is_better || (is_dressing && single.first == at + 1) { double } else { single }
    }

    /// The free cells of the next filled row that lie under a header.
    fn under(&self, at: usize, header: &Header) -> Vec<&'g Cell> {
        let span = header.span();
        self.free(at + 1).into_iter().filter(|cell| span.contains(&cell.place.column)).collect()
    }

    fn column(&self, cell: &Cell, upper: &str) -> Column {
        let (place, last, label) = (cell.place, self.grid.reach(cell).column, cell.shown().into());
        Column { place, last, label, sense: None, unit: None, side: None, is_repeated: false, upper: upper.into() }
    }

    fn header_of(
        &self,
        table: &'static TableWords,
        first: usize,
        columns: Vec<Column>,
        cells: Vec<&'g Cell>,
    ) -> Header<'g> {
        let mut header = Header { table, columns, cells, first };
        // A row of symbols and one of units may follow.
        for _ in 0..2 {
            let row = self.under(header.first - 1, &header);
            if !self.is_row_of_units(&header, &row) {
                break;
            }
            for cell in row.iter().filter(|cell| self.is_any_unit(cell.words())) {
                let Some(at) = header.over(cell) else { continue };
                header.columns[at].unit = Some((cell.place, unbracketed(cell.words()).into()));
            }
            header.cells.extend(row);
            header.first += 1;
        }
        self.recognise_columns(&mut header);
        self.find_catalog_column(&mut header);
        self.find_columns_by_unit(&mut header);
        self.find_names(&mut header);
        for column in &mut header.columns {
            // "Amps" under "Rating" is a name and a unit at once.
            let own = column.label.strip_prefix(&*column.upper).unwrap_or_default().trim();
            if column.unit().is_empty()
                && column.read().is_some_and(|sense| {
                    needs_unit(sense.term.field) && self.reader.unit(sense.term.field, own).is_ok()
                })
                && !own.is_empty()
            {
                column.unit = Some((column.place, own.into()));
            }
            let is_unreadable =
                |sense: &Sense| self.reader.unit(sense.term.field, column.unit()).is_err() || column.unit().is_empty();
            if let Some(unit) =
                self.taught_column_unit(column).filter(|_| column.sense.as_ref().is_some_and(is_unreadable))
            {
                column.unit = Some((column.place, unit.into()));
            }
        }
        header
    }

    fn is_row_of_units(&self, header: &Header, row: &[&Cell]) -> bool {
        let is_over_figures = |cell: &&&Cell| {
            let senses = header.over(cell).map(|at| self.column_senses(header.table, &header.columns[at].label));
            let sense = senses.and_then(|senses| senses.first().cloned());
            let is_numeric = sense.as_ref().is_some_and(|sense| sense.term.field.quantity().is_numeric());
            let is_text = !is_numeric && sense.is_some_and(|sense| sense.is_own && sense.term.field.key == "unit");
            is_numeric || !is_text && self.samples(header.first + 1, cell.place.column).any(|below| below.is_value())
        };
        let marks: Vec<_> = row.iter().filter(is_over_figures).filter(|cell| !cell.is_placeholder()).collect();
        let is_unit = |cell: &Cell| self.is_any_unit(cell.words());
        let is_symbols =
            marks.len() > 1 && marks.len() == row.len() && marks.iter().all(|cell| cell.words().chars().count() < 4);
        has_figures(header.table)
            && !row.iter().any(|cell| cell.is_value() && !is_unit(cell))
            && (marks.iter().any(|cell| is_unit(cell)) || is_symbols)
    }

    /// The first cells of a column from this filled row on.
    pub(super) fn samples(&self, first: usize, column: u32) -> impl Iterator<Item = &'g Cell> + use<'g> {
        let grid = self.grid;
        let is_title = move |at: &usize| grid.rows.get(*at).is_some_and(|row| row.len() == 1 && !row[0].is_value());
        let is_next = move |at: usize| {
            grid.rows.get(at).is_some_and(|row| row[0].place.row == grid.rows[at - 1][0].place.row + 1)
        };
        let start = (first..first + 3).find(|at| !is_title(at)).unwrap_or(first);
        let rows = (first..start + SAMPLED).take_while(move |at| *at <= start || (is_next(*at) && !is_title(at)));
        rows.filter_map(move |at| grid.cell(at, column)).filter(|cell| !cell.is_placeholder())
    }

    /// Gives each meaning to the column that has the best claim to it.
    fn recognise_columns(&self, header: &mut Header) {
        let mut claims = Vec::new();
        for at in 0..header.columns.len() {
            let (senses, side) = self.senses_of_column(header, &header.columns[at]);
            header.columns[at].side = side;
            claims.extend(senses.into_iter().map(|sense| (at, sense)));
        }
        claims.sort_by_key(|(_, sense)| sense.rank());
        for (at, sense) in claims {
            let side = header.columns[at].side.map(|side| side.form.key);
            let is_rival = |other: &&Column| {
                other.sense.as_ref().is_some_and(|known| std::ptr::eq(known.term, sense.term))
                    && other.side.map(|side| side.form.key) == side
            };
            let rival = header.columns.iter().find(is_rival).filter(|_| sense.term.role != Role::Other);
            match rival.and_then(|rival| rival.sense.as_ref()).map(|rival| rival.is_own && sense.is_own) {
                _ if header.columns[at].sense.is_some() => {}
                Some(are_ours) => header.columns[at].is_repeated |= are_ours,
                None => header.columns[at].sense = Some(sense),
            }
        }
        for column in header.columns.iter_mut().filter(|column| !column.upper.is_empty()) {
            column.label = column.whole_label().into();
        }
    }

    /// What a column may mean, given what stands under it.
    fn senses_of_column(&self, header: &Header, column: &Column) -> (Vec<Sense>, Option<&'static TableWords>) {
        let table = header.table;
        if let Some(sense) = self.taught_column(table, column) {
            return (vec![sense], None);
        }
        let samples: Vec<_> = self.samples(header.first, column.place.column).collect();
        let whole = column.whole_label();
        let has_figures = samples.iter().any(|cell| cell.is_value());
        let side = self.sibling_named(table, &whole).filter(|_| has_figures);
        let mut senses = self.column_senses(table, &whole).to_vec();
        if !column.upper.is_empty() {
            let around = Surroundings { aside: &self.words(&column.upper), ..Surroundings::default() };
            senses.extend(self.senses(&table.scope, &self.text(&column.label), around));
        }
        if side.is_some() && senses.is_empty() {
            senses.extend(self.column_senses(table, "quantity").iter().take(1).cloned());
        }
        // "No." numbers the rows where it comes first and counts up, and otherwise says how many there are of each.
        let is_running = samples.iter().zip(&samples[samples.len().min(1)..]).all(|(one, next)| {
            one.is_ordinal()
                && next.is_ordinal()
                && one.shown().parse::<f64>().ok() < next.shown().parse::<f64>().ok().or(Some(f64::MAX))
        });
        if is_running
            && column.place == header.columns[0].place
            && mention(&self.words(&whole), "number")
            && self.words(&whole).len() == 1
        {
            senses.retain(|sense| !sense.term.field.quantity().is_numeric());
        }
        let fits = |sense: &Sense| {
            let (field, unit) = (sense.term.field, column.unit.as_ref().map_or(&*sense.unit, |(_, unit)| unit));
            let is_right_unit = unit.is_empty() || !field.quantity().is_numeric() || self.suits(field, unit);
            let least = if sense.cost < LOOSE { [Fit::Yes, Fit::Bare] } else { [Fit::Yes; 2] };
            let holds = |cell: &&Cell| least.contains(&self.fit(field, cell, unit));
            sense.term.role == Role::Other || (is_right_unit && (samples.is_empty() || samples.iter().any(holds)))
        };
        // Our own label keeps its column whatever it holds, unless its unit says that it is something else.
        let own = senses.iter().find(|sense| sense.is_own).cloned();
        let own_has_unit = own.as_ref().is_some_and(|own| {
            column.unit.is_some() || !own.unit.is_empty() || samples.iter().any(|cell| !cell.own_unit().is_empty())
        });
        senses.retain(fits);
        if let Some(own) = own.filter(|_| !own_has_unit || !senses.iter().any(Sense::is_read)) {
            senses = vec![own];
        }
        (senses, side)
    }

    /// Reports the columns that are repeated, misspelt, or read with some doubt.
    pub(super) fn report_columns(&mut self, header: &Header) {
        for column in &header.columns {
            let (place, label) = (column.place, &*column.label);
            let slip =
                || self.known.labels.columns(header.table.form).slip(label).filter(|(_, field)| !header.has(field.key));
            match (&column.sense, &column.unit) {
                (None, _) if column.is_repeated => self.error(place, "twice", &[("label", label)]),
                (None, _) if let Some((nearest, field)) = slip().filter(|_| self.has_strange_word(label)) => {
                    self.excused.push(field.key);
                    self.error(place, "misspelt", &[("label", label), ("nearest", nearest)]);
                }
                (Some(sense), _) if sense.is_doubtful && sense.is_read() => {
                    self.doubt_reading(label, place, sense.term, &[])
                }
                (Some(sense), Some((place, unit))) if sense.is_own && sense.unit.len() > 1 || &*sense.unit == "m" => {
                    let meaning =
                        |unit| self.reader.unit(sense.term.field, unit).ok().map(|unit| (unit.scale, unit.origin));
                    if meaning(&sense.unit) != meaning(unit) {
                        let message = self.reader.say("two_units", &[("first", &sense.unit), ("second", unit)]);
                        self.refuse(*place, &format!("{label}: {message}"));
                    }
                }
                _ => {}
            }
        }
    }

    /// The table with the same columns, this one included, that a short text names.
    pub(super) fn sibling_named(&self, table: &TableWords, text: &str) -> Option<&'static TableWords> {
        let siblings: Vec<_> = self.siblings(table).collect();
        let words = (siblings.len() > 1).then(|| self.words(text)).filter(|words| words.len() < 7)?;
        let mut named = siblings.into_iter().filter(|sibling| sibling.named_by(&words) > 0);
        named.next().filter(|_| named.next().is_none())
    }

    pub(super) fn siblings(&self, table: &TableWords) -> impl Iterator<Item = &'static TableWords> {
        self.vocabulary.tables.iter().filter(|other| other.needs == table.needs)
    }
}

fn has_figures(table: &TableWords) -> bool {
    table.form.columns().any(|field| field.quantity().is_numeric())
}
