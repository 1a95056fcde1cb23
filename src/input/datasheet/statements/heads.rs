//! The rows that stand over columns of values: `Normal │ Design`, a row of units, or labels with their values below.

use super::{Head, Walk};
use crate::input::{
    datasheet::{Role, Use, label::is_temperature, shapes::is_free_text},
    grid::Cell,
};

impl<'g> Walk<'_, 'g> {
    /// Whether a row stands over the values of the next ones.
    pub(super) fn is_row_of_heads(&self, cells: &[&Cell]) -> bool {
        let (page, below) = (&*self.page, self.page.free(self.at + 1));
        let is_unit = |cell: &Cell| page.is_any_unit(cell.words());
        let is_linked = |cell: &Cell| {
            let tag = cell.words().split('.').next().unwrap_or_default();
            cell.is_reference()
                && page.own_field(cells[0].words()).is_some()
                && !page.names_field(tag)
                && !is_unit(cell)
        };
        let is_data =
            |cell: &&Cell| cell.is_value() && !is_temperature(cell.words()) && !is_unit(cell) || is_linked(cell);
        let is_text_field = |pair: &[&Cell]| {
            page.own_field(pair[0].words()).is_some_and(|sense| is_free_text(sense.term.field))
                && (page.words(pair[1].words()).len() > 5
                    || page.start.is_some_and(|start| start.row + 3 > pair[0].place.row) && !page.is_heading(pair[1]))
        };
        if cells.iter().any(|cell| Some(cell.place) == page.start || is_data(cell))
            || cells.windows(2).any(is_text_field)
        {
            return false;
        }
        let is_over_figure =
            |cell: &&&Cell| below.iter().any(|other| other.place.column == cell.place.column && page.is_measure(other));
        let over_figures = cells.iter().filter(is_over_figure).count();
        if cells.iter().any(|cell| cell.is_value() && !is_unit(cell)) {
            return over_figures > 1
                && cells[1..].iter().all(|cell| is_temperature(cell.words()) || page.is_heading(cell));
        }
        let is_label =
            |cell: &Cell| (page.names_field(cell.words()) && !cell.stands_out()) || cell.words().ends_with(':');
        let is_text_label =
            page.plain_sense(cells[0].words()).is_some_and(|sense| sense.is_read() && is_free_text(sense.term.field));
        let headings = cells.iter().filter(|cell| page.is_heading(cell)).count();
        let units: Vec<_> = cells.iter().filter(|cell| is_unit(cell) && !page.is_heading(cell)).collect();
        // "Flow │ gpm" over "Density │ 620" is an empty field.
        let heads_units = !units.is_empty()
            && units.iter().any(is_over_figure)
            && cells.iter().all(|cell| is_unit(cell) || !is_label(cell) && page.own_field(cell.words()).is_none())
            && cells[cells.len() - 1].place.column > 0
            && below.windows(2).all(|pair| !page.is_measure(pair[0]) || !is_unit(pair[1]));
        let is_dressed = cells.len() > 1 && cells[1..].iter().all(|cell| page.is_heading(cell) || is_unit(cell));
        let labels_below = below
            .iter()
            .filter(|cell| !page.is_measure(cell) && !is_unit(cell) && cell.words().chars().count() > 5)
            .count();
        let has_colons = cells.iter().any(|cell| cell.words().ends_with(':'));
        let is_over_units = !has_colons
            && cells.len() > 3
            && below.len() > 2
            && !page.follows_gap(self.at + 1)
            && below.iter().all(|cell| is_unit(cell) || cell.is_placeholder());
        is_over_units
            || (headings > 1 && !has_colons && (cells.len() > 2 || !is_text_label))
            || (is_dressed && headings > 0 && !is_label(cells[0]) && !is_text_label)
            || heads_units
            || (cells.len() > 1
                && cells.iter().all(|cell| page.plain_sense(cell.words()).is_some())
                && self.has_values_under(cells, &below))
            || (over_figures > 1 && labels_below == 0)
            || (labels_below == 1 && !has_colons && !is_label(cells[0]) && over_figures > 1)
            || self.names_cases(cells)
    }

    /// Whether the cells after a row's first name tables, as "Suction" and "Discharge" do.
    fn names_cases(&self, cells: &[&Cell]) -> bool {
        let is_side = |cell: &&&Cell| {
            self.page.vocabulary.tables.iter().any(|table| self.page.sibling_named(table, cell.words()).is_some())
        };
        cells.iter().filter(is_side).count() > 1
            && cells.windows(2).any(|pair| {
                is_side(&&pair[0])
                    && is_side(&&pair[1])
                    && self.page.grid.reach(pair[0]) == pair[0].place
                    && self.page.grid.touch(pair[0], pair[1])
            })
    }

    /// Whether the next row holds nothing but the values of these labels, or their units.
    fn has_values_under(&self, labels: &[&Cell], below: &[&Cell]) -> bool {
        let is_under = |cell: &&Cell| labels.iter().any(|label| label.place.column == cell.place.column);
        let is_value = |cell: &&Cell| self.page.plain_sense(cell.words()).is_none() && !cell.words().ends_with(':');
        below.len() > 1
            && !self.page.follows_gap(self.at + 1)
            && below.iter().all(is_under)
            && below.iter().all(is_value)
            && !(below.len() == 2
                && !self.page.is_measure(below[0])
                && self.page.is_measure(below[1])
                && self.page.names_field(labels[0].words()))
    }

    pub(super) fn take_heads(&mut self, cells: &[&'g Cell]) {
        let (page, at) = (&*self.page, self.at);
        let below = page.free(at + 1);
        let is_under = |cell: &&Cell| cells.iter().any(|head| head.place.column == cell.place.column);
        let are_labels = below.iter().all(is_under)
            && cells.iter().filter(|cell| page.plain_sense(cell.words()).is_some() && !page.is_heading(cell)).count()
                * 2
                > cells.len()
            && !below.first().is_some_and(|first| page.names_field(first.words()));
        // What stands over labels is the title of their block.
        let is_over_label = |cell: &Cell| {
            let covered = cell.place.column..=page.grid.reach(cell).column;
            let is_label = |other: &&Cell| {
                !other.is_value() && !page.is_any_unit(other.words()) && other.words().chars().count() > 5
            };
            cell.place == cells[0].place
                && !below.iter().any(|other| other.place.column < cell.place.column && is_label(other))
                || below.windows(2).any(|pair| {
                    covered.contains(&pair[0].place.column)
                        && is_label(&pair[0])
                        && page.plain_sense(pair[0].words()).is_some_and(|sense| sense.term.role != Role::Other)
                })
        };
        let is_second_row = self.heads.values().any(|head| head.row + 1 == at);
        let titles: Vec<_> = cells
            .iter()
            .filter(|cell| {
                !are_labels
                    && !is_second_row
                    && !page.is_any_unit(cell.words())
                    && !page.is_heading(cell)
                    && is_over_label(cell)
            })
            .collect();
        self.heads.retain(|_, head| head.row + 1 == at);
        for cell in cells {
            self.page.mark(cell.place, Use::Label);
            let is_unit = self.page.is_any_unit(cell.words()) && !self.page.is_heading(cell);
            for column in cell.place.column..=self.page.grid.reach(cell).column.min(cell.place.column + 50) {
                let head = self.heads.entry(column).or_insert(Head {
                    place: cell.place,
                    is_label: are_labels,
                    ..Head::default()
                });
                match is_unit {
                    true => head.unit = cell.words().into(),
                    false => head.words = format!("{} {}", head.words, cell.words()).trim().into(),
                }
                if let Some(unit) = self
                    .page
                    .parts(&self.page.text(cell.words()))
                    .measure()
                    .filter(|_| !is_unit && !are_labels && cell.words().contains(['(', '[', ',']))
                {
                    head.unit = unit.into();
                }
            }
        }
        self.heads.values_mut().for_each(|head| head.row = at);
        if !titles.is_empty() {
            self.sections = titles.into_iter().map(|title| (title.place.column, title.words().into())).collect();
        }
    }
}
