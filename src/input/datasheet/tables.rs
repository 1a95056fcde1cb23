//! Finds the tables of a sheet by their headers, under any caption or none, one below or beside another.

use std::collections::HashSet;

use super::{
    Draft, Role, SpareTable, Use,
    header::Header,
    known::Sense,
    label::trimmed,
    lexicon::mention,
    page::{Page, UnknownTable},
    vocabulary::TableWords,
};
use crate::{input::grid::Cell, units::Quantity};

/// More than any sheet has side by side.
const MOST_RUNS: usize = 12;
/// A header's cells past these are nobody's columns.
const MOST_COLUMNS: usize = 500;
/// What a table's own name, or a map, counts for against words of a caption.
const NAMED: usize = 100;

/// How many rows of fields may lie between a table and its title.
const LONGEST_BLOCK: usize = 12;

/// Cells of a row with no empty column between them.
type Run<'g> = Vec<&'g Cell>;

/// A header that was found, and what says which table it is.
pub(super) struct Found<'g> {
    pub header: Header<'g>,
    pub caption: Option<&'g Cell>,
    /// Zero if nothing names it.
    pub naming: usize,
}

impl Draft<'_> {
    pub(super) fn find_tables(&mut self) {
        for at in 0..self.page.grid.rows.len() {
            while let Some(found) =
                self.page.table_at(at, |table| self.tables.get(table).is_some_and(|rows| !rows.is_empty()))
            {
                self.read_table(found);
            }
        }
        (0..self.page.grid.rows.len()).for_each(|at| self.page.take_unknown_table(at));
    }
}

impl<'g> Page<'g> {
    /// The leftmost table whose header starts on this filled row.
    pub(super) fn table_at(&self, at: usize, is_read: impl Fn(&str) -> bool) -> Option<Found<'g>> {
        let runs = self.runs(at);
        (0..runs.len().min(MOST_RUNS))
            .filter(|start| !runs[*start].iter().take(2).all(|cell| cell.is_value()))
            .find_map(|start| {
                let found =
                    self.vocabulary.tables.iter().rev().filter_map(|table| self.table_from(table, at, &runs[start..]));
                found.max_by_key(|found| {
                    (found.naming >= NAMED, found.header.score(), found.naming, !is_read(found.header.table.form.key))
                })
            })
    }

    /// Whether the cell on the left of this one is our own label of a field.
    fn is_value_of_field(&self, cell: &Cell) -> bool {
        let left = self.grid.position(cell.place).and_then(|(row, at)| self.grid.rows[row].get(at.checked_sub(1)?));
        left.is_some_and(|left| self.own_field(left.words()).is_some())
    }

    fn runs(&self, at: usize) -> Vec<Run<'g>> {
        let mut runs: Vec<Run> = Vec::new();
        let cells = self.free(at);
        if cells.iter().all(|cell| cell.is_value()) || self.vocabulary.tables.is_empty() {
            return runs;
        }
        for cell in cells.into_iter().take(MOST_COLUMNS) {
            let is_captioned = || {
                at.checked_sub(1)
                    .and_then(|above| self.grid.cell(above, cell.place.column))
                    .is_some_and(|above| self.table_named(above).is_some())
            };
            let starts_anew = |run: &Run| run.len() > 1 && (run[0].words() == cell.words() || is_captioned());
            match runs.last_mut().filter(|run| self.grid.touch(run[run.len() - 1], cell) && !starts_anew(run)) {
                Some(run) => run.push(cell),
                None => runs.push(vec![cell]),
            }
        }
        runs
    }

    /// A header of this table that starts with the first of these runs.
    fn table_from(&self, table: &'static TableWords, at: usize, runs: &[Run<'g>]) -> Option<Found<'g>> {
        let is_column =
            |cell: &&Cell| !self.column_senses(table, cell.words()).is_empty() || self.taught_header(table, cell);
        if runs[0].iter().take(2).any(|cell| self.is_measure(cell)) || !runs.iter().flatten().any(is_column) {
            return None;
        }
        let first = runs[0][0];
        let is_name = runs.len() == 1
            && runs[0].len() == 1
            && self.table_named(first).is_some()
            && !self.heads_list(table, at, first)
            && !self.column_senses(table, first.words()).iter().any(|sense| sense.is_own);
        if is_name
            || (self.is_value_of_field(first)
                && !self.column_senses(table, first.words()).iter().any(|sense| sense.is_own))
        {
            return None;
        }
        let is_caption = |run: &Run| run.len() == 1 && self.sibling_named(table, run[0].words()).is_some();
        let names_table = |run: &Run| {
            run.len() == 1 && self.vocabulary.tables.iter().any(|any| any.named_by(&self.words(run[0].words())) > 0)
        };
        if runs.iter().all(is_caption) || runs.len() > 1 && runs.iter().all(names_table) {
            return None;
        }
        let mut cells = runs[0].clone();
        for (position, run) in runs.iter().enumerate().skip(1) {
            let is_table = || {
                self.vocabulary.tables.iter().map(|other| self.header(other, at, run)).any(|header| {
                    let is_named = header.columns.iter().any(|column| {
                        !column.label.is_empty()
                            && column.read().is_some_and(|sense| sense.term.field.quantity() == Quantity::Text)
                    });
                    self.is_whole(&header)
                        && (is_named
                            || !self.captions(at, &header).is_empty() && header.table.form.key != table.form.key)
                })
            };
            let is_next = || {
                let is_list = |other: &TableWords| {
                    self.heads_list(other, at, run[0]) && other.named_by(&self.words(run[0].words())) > 0
                };
                position < MOST_RUNS
                    && (run.len() > 1 && is_table() || self.vocabulary.tables.iter().any(is_list))
                    && self.is_whole(&self.header(table, at, &cells))
            };
            if self.is_block_of_fields(table, at, run) || is_next() {
                break;
            }
            cells.extend(run);
        }
        // A figure heads no column, and nor does its label. A limit such as `<20%` heads one of verdicts.
        let is_limit = |cell: &Cell| cell.words().starts_with(['<', '>', '≤', '≥']);
        if let Some(figure) = cells.iter().position(|cell| self.is_measure(cell) && !is_limit(cell)) {
            cells.truncate(figure.checked_sub(1).filter(|kept| *kept > 1)?);
        }
        let header = self.header(table, at, &cells);
        let captions = self.captions(at, &header);
        let naming = self.naming(&header, &captions);
        let is_header =
            if naming >= NAMED { self.is_named_header(&header, at) } else { self.is_clear_header(&header, at, naming) };
        // A row of titles may span the columns above their header.
        let below: Vec<_> =
            self.free(at + 1).into_iter().filter(|cell| header.span().contains(&cell.place.column)).collect();
        let is_outdone = || {
            !below.is_empty()
                && !below.iter().any(|cell| cell.is_value())
                && self.header(table, at + 1, &below).score() > header.score()
        };
        (is_header && !is_outdone()).then(|| Found { header, caption: captions.first().copied(), naming })
    }

    /// Whether the values of a table of one column stand right under this cell.
    fn heads_list(&self, table: &TableWords, at: usize, cell: &Cell) -> bool {
        let below = self.grid.cell(at + 1, cell.place.column).filter(|below| below.is_value());
        table.only_column().zip(below).is_some_and(|(field, below)| self.holds(field, below))
    }

    fn is_whole(&self, header: &Header) -> bool {
        header.count(Sense::is_read) > 1 && header.table.lack(|key| header.has(key)).is_none()
    }

    /// Under the table's own name one column is enough, unless the name is only a title over fields.
    fn is_named_header(&self, header: &Header, at: usize) -> bool {
        let (read, first) = (header.count(|sense| sense.is_own && sense.is_read()), header.cells[0]);
        let has_values =
            header.cells.iter().skip(1).take(2).any(|cell| {
                self.is_measure(cell) || self.is_any_unit(cell.words()) && cell.place.row == first.place.row
            });
        let is_field = self.names_field(first.words()) && has_values;
        let is_title_over_fields =
            self.has_fields_under(at, first) && header.table.lack(|key| header.has(key)).is_some();
        self.is_whole(header) || (read > 1 || read == 1 && !is_field) && !is_title_over_fields
    }

    /// With no name, it takes all that the table needs, and figures under it.
    fn is_clear_header(&self, header: &Header, at: usize, naming: usize) -> bool {
        let (read, known) = (header.count(Sense::is_read), header.count(|_| true));
        let rows_of_figures = (header.first..header.first + 4).filter(|row| {
            let has_figure = |column: &super::header::Column| {
                let (sense, cell) = (column.read()?, self.grid.cell(*row, column.place.column)?);
                (!super::shapes::is_free_text(sense.term.field) && self.holds(sense.term.field, cell)).then_some(())
            };
            header.columns.iter().any(|column| has_figure(column).is_some())
        });
        let rows_of_figures = rows_of_figures.count();
        let is_list = header.table.only_column().is_some() && read == 1;
        let is_enough = match is_list {
            true => {
                naming > 0
                    || header.columns.len() == 1
                        && header.table.named_by(&self.words(&header.columns[0].label)) > 0
                        && self.heads_list(header.table, at, header.cells[0])
                        && header.table.only_column().is_some_and(|field| field.quantity().is_date())
                    || known > 1
                    || (rows_of_figures > 1 && header.columns.len() == 1 && !self.names_field(&header.columns[0].label))
            }
            false => self.is_whole(header) && (2 * known >= header.columns.len() || read > 2),
        };
        let is_sheet_input = |label: &str| self.plain_sense(label).is_some_and(|sense| sense.is_read());
        let labels_one_row = || {
            let mut next = header
                .columns
                .iter()
                .skip(1)
                .filter_map(|column| self.grid.cell(header.first + 1, column.place.column));
            (next.by_ref().filter(|cell| cell.is_value()).count() < header.columns.len().div_ceil(3)
                || self.follows_gap(header.first + 1))
                && header.columns.iter().any(|column| column.sense.is_none() && is_sheet_input(&column.label))
        };
        let is_taught = header.cells.iter().filter(|cell| self.taught_header(header.table, cell)).count() > 1;
        (is_enough || is_taught && self.is_whole(header))
            && rows_of_figures > 0
            && header.cells.iter().filter(|cell| cell.words().ends_with(':')).count() * 2 < header.cells.len().max(2)
            && !labels_one_row()
            && (read > 2 || is_taught || !header.cells.iter().take(2).any(|cell| self.has_fields_under(at, cell)))
    }

    /// Whether most of the next cells of a column are labels of the sheet's fields.
    fn has_fields_under(&self, at: usize, cell: &Cell) -> bool {
        let rows = (at + 1..at + 5)
            .take_while(|row| *row < self.grid.rows.len() && (*row == at + 1 || !self.follows_gap(*row)));
        let below: Vec<_> = rows.filter_map(|row| self.grid.cell(row, cell.place.column)).collect();
        // "Pipe A" names a row, though "Pipe" alone may label a size.
        let is_field =
            |sense: Sense| sense.term.role == Role::Input || sense.term.role == Role::Extra && sense.words > 1;
        let is_label = |cell: &&&Cell| self.plain_sense(cell.words()).is_some_and(is_field);
        let labels: HashSet<_> = below.iter().filter(is_label).map(|cell| cell.words()).collect();
        // A column of kinds repeats itself, and one of labels does not.
        2 * labels.len() > below.len() && labels.len() == below.iter().filter(is_label).count()
    }

    /// Whether a run beside a header is the first line, or the title, of a block of fields.
    fn is_block_of_fields(&self, table: &'static TableWords, at: usize, run: &[&Cell]) -> bool {
        let is_column = |cell: &Cell| self.column_senses(table, cell.words()).iter().any(|sense| sense.is_own);
        let is_field = |pair: &[&Cell]| {
            let sense = self.plain_sense(pair[0].words());
            sense.is_some_and(|sense| {
                self.is_measure(pair[1]) || !is_column(pair[0]) && sense.is_own && self.holds(sense.term.field, pair[1])
            })
        };
        run.windows(2).take(2).any(is_field) || (!is_column(run[0]) && self.has_fields_under(at, run[0]))
    }

    /// The titles just above a header, the nearest first.
    fn captions(&self, at: usize, header: &Header) -> Vec<&'g Cell> {
        let span = header.span();
        let title = |row: usize| {
            let cells = self.free(row);
            let is_over =
                |cell: &&Cell| cell.place.column <= *span.end() && self.grid.reach(cell).column >= *span.start();
            let at = cells.iter().position(|cell| (cells.len() == 1 || is_over(cell)) && !cell.is_ordinal())?;
            let (first, next) = (
                cells[at],
                cells.get(at + 1).filter(|next| {
                    is_over(next)
                        || self.grid.touch(cells[at], next)
                        || next.is_value()
                        || self.is_any_unit(next.words())
                }),
            );
            let is_field = next.is_some_and(|_| {
                cells[at + 1..].iter().take(3).any(|cell| self.is_measure(cell))
                    || self.own_field(first.words()).is_some()
            });
            let has_value = is_field || self.is_value_of_field(first);
            (!has_value && !self.is_measure(first) && Some(first.place) != self.start).then_some(first)
        };
        (at.saturating_sub(3)..at).rev().map_while(title).collect()
    }

    /// How surely its captions, or the corner of its header, name a table.
    fn naming(&self, header: &Header, captions: &[&Cell]) -> usize {
        let (table, corner) = (header.table, &header.columns[0]);
        let own = captions.iter().take(2).find_map(|caption| self.table_named(caption));
        let taught = self.taught_table(header.cells[0]);
        if taught.or(own).is_some_and(|own| own.form.key == table.form.key) {
            return NAMED;
        }
        let corner = corner
            .sense
            .as_ref()
            .is_none_or(|sense| !sense.is_own || sense.term.role == Role::Other)
            .then_some(&*corner.label);
        let texts = corner.into_iter().chain(captions.iter().map(|caption| caption.words()));
        // "Suction and discharge" names neither.
        let is_sibling = self.siblings(table).count() > 1;
        let names = |text: &str| {
            table.named_by(&self.words(text)) > 0 && (!is_sibling || self.sibling_named(table, text).is_some())
        };
        let section = || self.title_above(header).filter(|title| is_sibling && names(title.words())).map(|_| 1);
        texts
            .zip((1..5).rev())
            .find(|(text, _)| names(text))
            .map(|(_, nearness)| nearness)
            .or_else(section)
            .unwrap_or(0)
    }

    /// The title of the block of fields that a table ends.
    fn title_above(&self, header: &Header) -> Option<&'g Cell> {
        let (at, _) = self.grid.position(header.cells[0].place)?;
        let rows = (at.saturating_sub(LONGEST_BLOCK)..at).rev().map(|row| self.free(row));
        let title =
            rows.take_while(|cells| !cells.is_empty()).find(|cells| cells.len() == 1 && cells[0].stands_out())?;
        Some(title[0])
    }

    /// The table that a cell is our own name of, or a map's.
    pub(super) fn table_named(&self, cell: &Cell) -> Option<&'static TableWords> {
        let name = trimmed(cell.words()).trim_start_matches(|c: char| c.is_ascii_digit() || ".)- ".contains(c));
        self.taught_table(cell).or_else(|| self.vocabulary.table(self.known.labels.tables.get(name)?.key))
    }

    /// Takes whole a table that is none of this kind's, so that it is one finding and not one for each row.
    fn take_unknown_table(&mut self, at: usize) {
        let cells = self.free(at);
        let is_plain = |cell: &&&Cell| !self.is_heading(cell) && !self.is_any_unit(cell.words());
        if cells.len() < 2
            || cells.iter().any(|cell| cell.is_value() || cell.words().ends_with(':'))
            || !cells.iter().any(|cell| is_plain(&cell))
            || cells.iter().filter(|cell| self.is_heading(cell)).count() > 1
                && cells.len() < 6
                && cells.iter().any(|cell| mention(&self.words(cell.words()), "unit"))
        {
            return;
        }
        let heads = |concept| cells.iter().any(|cell| mention(&self.words(cell.words()), concept));
        let is_history = cells.len() > 2 && heads("revision") && heads("date");
        // Its rows may have their names under an empty corner.
        let span = cells[0].place.column.saturating_sub(2)..=self.grid.reach(cells[cells.len() - 1]).column;
        let row = |row: usize| {
            let all = self.free(row);
            let is_last_unit = |cell: &Cell| cell.place.column == span.end() + 1 && self.is_any_unit(cell.words());
            let found: Vec<_> =
                all.into_iter().filter(|cell| span.contains(&cell.place.column) || is_last_unit(cell)).collect();
            let has_unit = found.windows(2).any(|pair| pair[0].is_figure() && self.is_any_unit(pair[1].words()));
            let is_known = |cell: &&Cell| {
                self.plain_sense(cell.words()).is_some_and(|sense| sense.term.role != Role::Result || has_unit)
            };
            let is_labelled =
                found.iter().filter(|cell| !cell.is_value()).take(2).any(is_known) && row < at + 50 && !is_history;
            let is_data = found.len() > 1 && found.iter().any(|cell| cell.is_value()) && !self.follows_gap(row);
            (is_data, is_labelled, found)
        };
        if self.start.is_some_and(|start| start.row >= cells[0].place.row)
            || self.own_field(cells[0].words()).is_some_and(|_| cells.len() < 3)
        {
            return;
        }
        let mut rows = Vec::new();
        for (_, is_labelled, found) in (at + 1..self.grid.rows.len()).map(row).take_while(|(is_data, ..)| *is_data) {
            if is_labelled {
                return;
            }
            rows.push(found);
        }
        let has_columns = cells.len() > 2 || rows.iter().all(|row| row.len() == 2);
        // Fields whose labels are all unknown have their units in a column with no header.
        let has_stray_units = cells.len() < 3
            && rows.iter().flatten().any(|cell| {
                self.is_any_unit(cell.words()) && cells.iter().all(|head| head.place.column != cell.place.column)
            });
        if rows.len() > usize::from(!is_history) && has_columns && !has_stray_units {
            self.report_unknown_table(at, &cells, &rows);
        }
    }

    fn report_unknown_table(&mut self, at: usize, cells: &[&'g Cell], rows: &[Vec<&Cell>]) {
        let cells = &cells[..cells.len().min(MOST_COLUMNS)];
        let headers = self.vocabulary.tables.iter().rev().map(|table| self.header(table, at, cells));
        let nearest = headers.max_by_key(Header::score).filter(|header| header.count(Sense::is_read) > 0);
        let line = |row: &Vec<&Cell>| {
            let mut texts = vec![String::new(); cells.len()];
            for cell in row {
                let text = &mut texts[cells.partition_point(|head| head.place.column <= cell.place.column).max(1) - 1];
                *text = format!("{text} {}", cell.shown()).trim().into();
            }
            texts
        };
        let (place, header) = (cells[0].place, cells.iter().map(|cell| cell.shown()).collect::<Vec<_>>());
        let found = header.join(" | ");
        let caption = at
            .checked_sub(1)
            .map(|above| self.free(above))
            .filter(|above| above.len() == 1)
            .map(|above| above[0].shown());
        let caption_sense = caption.as_ref().and_then(|caption| self.plain_sense(caption));
        self.sheet.spare_tables.push(SpareTable {
            caption: caption.clone().unwrap_or_default(),
            header,
            rows: rows.iter().map(line).collect(),
            place,
        });
        // A list of revisions, or one whose caption says that it is of no use here, needs no answer.
        let is_idle = !rows.iter().flatten().any(|cell| cell.is_figure() && cell.place.column != place.column)
            || caption_sense.is_some_and(|sense| sense.term.role == Role::Other);
        cells
            .iter()
            .chain(rows.iter().flatten())
            .for_each(|cell| self.mark(cell.place, if is_idle { Use::Other } else { Use::Reserved }));
        if is_idle {
            return;
        }
        for (position, cell) in cells.iter().enumerate() {
            let known = nearest
                .as_ref()
                .and_then(|header| header.columns.iter().find(|column| column.place == cell.place)?.sense.as_ref());
            if known.is_none() && position < 30 {
                let tables = nearest
                    .iter()
                    .map(|header| header.table)
                    .chain(&self.vocabulary.tables)
                    .collect::<Vec<_>>()
                    .into_iter();
                let terms = tables.flat_map(|table| &table.scope.terms).filter(|term| term.role <= Role::Extra);
                self.ask(&cell.shown(), cell.place, terms);
            }
        }
        let lacks = nearest.and_then(|header| {
            header.table.scope.term(header.table.form.key, &header.table.lack(|key| header.has(key))?[0])
        });
        self.unknown_tables.push(UnknownTable { place, header: found, lacks });
    }
}
