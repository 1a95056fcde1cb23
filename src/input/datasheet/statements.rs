//! Finds the labelled values of a sheet, outside its tables: each with its label, its unit and the headings over it.

mod blocks;
mod heads;

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashMap, HashSet},
    rc::Rc,
};

use super::{
    Role, Said, Use,
    label::{is_temperature, trimmed},
    lexicon::{Class, mention},
    page::Page,
    shapes::{is_currency, is_free_text, is_multiplier},
};
use crate::input::{
    Place,
    grid::{Cell, Content},
    values::number,
};

/// A value and all that is said of it.
pub(super) struct Statement<'g> {
    pub value: Cow<'g, Cell>,
    /// Empty if it has none.
    pub label: String,
    pub label_place: Place,
    /// A label on its left that stands over several.
    pub group: Rc<str>,
    /// The title of its block.
    pub section: Rc<str>,
    pub head: Head,
    /// The cells around it that may be its unit, the likeliest first.
    pub units: Vec<String>,
    /// Whether the first of them follows it, so that it cannot be its symbol.
    pub has_unit_after: bool,
    pub note: String,
    /// Whether its label has other values too.
    pub is_among_several: bool,
    /// Whether it shares a cell with its label.
    pub is_joined: bool,
}

/// What stands over a column of values.
#[derive(Clone, Default)]
pub(super) struct Head {
    pub words: Rc<str>,
    pub unit: Rc<str>,
    place: Place,
    /// The position of its last filled row.
    row: usize,
    /// Whether it is a label whose value comes under it.
    is_label: bool,
    /// Whether a title has come since, so that it only tells several values apart.
    is_stale: bool,
}

/// A walk down the sheet.
struct Walk<'p, 'g> {
    page: &'p mut Page<'g>,
    at: usize,
    found: Vec<Statement<'g>>,
    /// The columns that hold the numbers of lines.
    numbering: HashSet<u32>,
    /// The titles in force, by their first columns.
    sections: BTreeMap<u32, Rc<str>>,
    heads: HashMap<u32, Head>,
    /// The last label that stood over another, the column of that other, and its filled row.
    group: Option<(Rc<str>, u32, usize)>,
}

impl<'g> Page<'g> {
    pub(super) fn statements(&mut self) -> Vec<Statement<'g>> {
        let (found, sections, heads) = Default::default();
        let mut walk = Walk { numbering: self.numbering(), page: self, at: 0, found, sections, heads, group: None };
        for at in 0..walk.page.grid.rows.len() {
            walk.at = at;
            let cells = walk.page.free(at);
            if cells.is_empty() {
                walk.heads.clear();
            } else if walk.is_row_of_heads(&cells) {
                walk.take_heads(&cells);
            } else {
                walk.row(&cells);
            }
        }
        walk.found
    }

    /// The columns in which several small numbers each stand just before a label, and never just after one.
    fn numbering(&self) -> HashSet<u32> {
        let mut counts = HashMap::<u32, usize>::new();
        for row in (0..self.grid.rows.len()).map(|at| self.free(at)) {
            for (at, pair) in row.windows(2).enumerate().filter(|(_, pair)| pair[0].is_ordinal()) {
                let is_label = |cell: &Cell| !self.is_measure(cell) && !self.is_any_unit(cell.words());
                let follows_label = at > 0 && is_label(row[at - 1]);
                let is_number = !follows_label
                    && is_label(pair[1])
                    && self.grid.touch(pair[0], pair[1])
                    && (at == 0 || row.len() > at + 2);
                *counts.entry(pair[0].place.column).or_default() += usize::from(is_number);
            }
        }
        counts.into_iter().filter(|(_, count)| *count > 1).map(|(column, _)| column).collect()
    }

    /// Whether a cell is a word such as "Value" or "Design", which heads a column of fields.
    pub(super) fn is_heading(&self, cell: &Cell) -> bool {
        let words = self.words(cell.words());
        let is_case = |token: &super::lexicon::Token| {
            token.class == Class::Qualifier
                || ["operating", "case", "heading"].iter().any(|name| mention(&[*token], name))
        };
        self.known.labels.is_heading(cell.words()) && !cell.words().is_empty()
            || (!cell.words().contains('_')
                && words.iter().any(is_case)
                && words.iter().all(|token| is_case(token) || token.class == Class::Symbol))
    }
}

impl<'g> Walk<'_, 'g> {
    /// Reads a row from left to right: label, values, unit and note, and then perhaps another block's label.
    fn row(&mut self, cells: &[&'g Cell]) {
        let (mut rest, mut group, mut prefix) = (cells, None, None);
        while let [cell, after @ ..] = rest {
            rest = after;
            let page = &*self.page;
            let label_follows =
                after.first().is_some_and(|next| !page.is_measure(next) && !page.is_any_unit(next.words()));
            let has_label_above =
                self.heads.get(&cell.place.column).is_some_and(|head| head.is_label && head.row + 1 == self.at);
            if cell.is_filler() || cell.is_placeholder() {
                self.page.mark(cell.place, Use::Note);
            } else if is_multiplier(cell.words()) && after.is_empty() && !cell.is_value() {
                self.page.mark(cell.place, Use::Reserved);
                self.page.doubt(cell.place, "multiplied", &[("found", cell.words())]);
            } else if self.is_line_number(cell, after) {
                self.page.mark(cell.place, Use::Label);
            } else if cell.is_percentage()
                && label_follows
                && self.leads_to_figure(&after[1..]).is_some()
                && !has_label_above
            {
                prefix = Some(*cell);
            } else if self.is_symbol(cell) && self.precedes_label(cell, after) {
                self.page.mark(cell.place, Use::Unit);
            } else if page.is_measure(cell) || has_label_above {
                rest = self.unlabelled(cell, after);
            } else {
                let count = self.found.len();
                let over = group.take().or_else(|| self.group_above(cell, cells));
                rest = self.labelled(cell, after, over.clone().unwrap_or_default());
                if let Some(rate) = prefix.take() {
                    self.page.mark(rate.place, Use::Label);
                    self.found[count..]
                        .iter_mut()
                        .for_each(|found| found.label = format!("{} {}", found.label, rate.shown()));
                }
                let is_over_next = rest.len() == after.len()
                    && self.found.len() == count
                    && after.first().is_some_and(|next| self.page.grid.touch(cell, next));
                group = is_over_next.then(|| cell.words().into());
                if let Some(over) = over {
                    self.group = Some((over, cell.place.column, self.at));
                }
            }
        }
    }

    fn is_line_number(&self, cell: &Cell, after: &[&Cell]) -> bool {
        let is_label = |next: &&Cell| !self.page.is_measure(next) && !self.page.is_any_unit(next.words());
        self.numbering.contains(&cell.place.column) && cell.is_ordinal() && after.first().is_none_or(is_label)
    }

    /// The label over that of the row above, if this one stands under it with nothing on its left.
    fn group_above(&self, label: &Cell, row: &[&Cell]) -> Option<Rc<str>> {
        let (group, column, at) = self.group.as_ref()?;
        (*column == label.place.column && at + 1 == self.at && row[0].place == label.place).then(|| group.clone())
    }

    /// A value with no label on its left may have one above.
    fn unlabelled<'c>(&mut self, cell: &'g Cell, after: &'c [&'g Cell]) -> &'c [&'g Cell] {
        let head = self
            .heads
            .get(&cell.place.column)
            .filter(|head| head.row + 1 == self.at && !self.page.follows_gap(self.at))
            .cloned();
        let above = self.at.checked_sub(1).filter(|_| !self.page.follows_gap(self.at)).and_then(|at| {
            let is_alone = self.page.grid.rows[at].len() == 1
                && self.found.last().is_none_or(|last| last.value.place.row != self.page.grid.rows[at][0].place.row);
            self.page.grid.cell(at, cell.place.column).filter(|above| is_alone && self.page.names_field(above.words()))
        });
        let unit = after.first().filter(|next| self.page.is_any_unit(next.words()) && self.page.grid.touch(cell, next));
        let mut statement = self.statement(Cow::Borrowed(cell), "", cell.place, Rc::default());
        if let Some(head) = head.filter(|head| !head.words.is_empty()) {
            (statement.label, statement.label_place) = (head.words.to_string(), head.place);
            statement.head = Head { unit: head.unit, ..Head::default() };
        } else if let Some(above) = above {
            (statement.label, statement.label_place) = (above.words().into(), above.place);
        }
        statement.units.extend(unit.map(|unit| unit.words().into()));
        unit.inspect(|unit| self.page.mark(unit.place, Use::Unit));
        self.found.push(statement);
        &after[usize::from(unit.is_some())..]
    }

    fn statement(&mut self, value: Cow<'g, Cell>, label: &str, label_place: Place, group: Rc<str>) -> Statement<'g> {
        let only = self.sections.values().next().filter(|_| self.sections.len() == 1);
        let section = self
            .sections
            .range(..=label_place.column)
            .next_back()
            .map(|(_, title)| title)
            .or(only)
            .cloned()
            .unwrap_or_default();
        let head = self
            .heads
            .get(&value.place.column)
            .filter(|head| head.place.column > label_place.column && !head.is_label)
            .cloned()
            .unwrap_or_default();
        self.page.mark(value.place, Use::Held);
        let (mut value, mut label, units, note) = (value, String::from(label), Vec::new(), String::new());
        // In "250 psig @ 150 °F" the temperature belongs to the label.
        if let Some((figure, at)) =
            value.words().split_once('@').filter(|(_, at)| value.is_figure() && is_temperature(at.trim()))
        {
            label = format!("{label} @ {}", at.trim());
            value = Cow::Owned(Cell {
                look: value.look.clone(),
                ..Cell::new(value.place, Content::Text(figure.trim().into()))
            });
        }
        Statement {
            value,
            label,
            label_place,
            group,
            section,
            head,
            units,
            note,
            has_unit_after: true,
            is_among_several: false,
            is_joined: false,
        }
    }

    /// Whether a cell may be a symbol, such as `Q =`, or the letter of a line, such as `a)`.
    fn is_symbol(&self, cell: &Cell) -> bool {
        let text = cell.words().trim_matches(['(', ')', '=', ' ']);
        let (words, letters) = (self.page.words(text), text.chars().count());
        let is_word = letters > 2
            && text.chars().skip(1).all(char::is_lowercase)
            && words.iter().all(|token| !matches!(token.class, Class::Symbol | Class::Strange));
        let is_short = letters < 7 || text.contains('_') && letters < 12;
        let is_label = letters > 2 && self.page.own_field(text).is_some();
        is_short && !is_word && !is_label && !text.ends_with(':') && !cell.is_reference() && !cell.is_value()
    }

    /// Whether a short cell stands just before a longer label that has a figure.
    fn precedes_label(&self, cell: &Cell, after: &[&Cell]) -> bool {
        let [label, rest @ ..] = after else { return false };
        let is_text_label = self
            .page
            .plain_sense(cell.words())
            .is_some_and(|sense| sense.term.role != Role::Other && is_free_text(sense.term.field));
        let is_enumerator = cell.words().ends_with(')') && !rest.is_empty();
        let is_said = self.leads_to_figure(rest).is_some()
            && self.page.words(cell.words()).iter().all(|token| token.class != Class::Qualifier);
        !is_text_label
            && !label.is_value()
            && label.words().chars().count() > 6
            && !self.page.is_any_unit(label.words())
            && (is_enumerator || is_said && cell.words().chars().count() < 5)
    }

    /// The position of the figure that these cells begin with, after any symbol, unit or sign.
    fn leads_to_figure(&self, cells: &[&Cell]) -> Option<usize> {
        let is_dressing = |cell: &Cell| cell.is_filler() || self.page.is_any_unit(cell.words()) || self.is_symbol(cell);
        let at = cells.iter().take(5).position(|cell| !is_dressing(cell))?;
        let is_numbering = cells.len() > at + 1 && self.is_line_number(cells[at], &cells[at + 1..]);
        (cells[at].is_value() && !is_numbering).then_some(at)
    }

    /// Reads what follows a label, and returns the cells that are left.
    fn labelled<'c>(&mut self, label: &'g Cell, after: &'c [&'g Cell], group: Rc<str>) -> &'c [&'g Cell] {
        let page = &*self.page;
        let sense = page.plain_sense(label.words());
        let rest = &after[after.iter().take_while(|cell| cell.is_filler()).count()..];
        let field = sense.as_ref().filter(|sense| sense.is_own).map(|sense| sense.term.field);
        let wants_text = sense.as_ref().is_some_and(|sense| !sense.term.field.quantity().is_numeric());
        let figure = self.leads_to_figure(rest).filter(|at| {
            let is_label = !page.is_measure(rest[*at])
                && rest.get(at + 1).is_some_and(|next| page.is_measure(next))
                && page.names_field(rest[*at].words());
            let has_unit = || {
                rest.iter().take(at + 2).any(|cell| {
                    cell.is_filler() || cell.words().len() > 1 && page.is_any_unit(cell.words()) || cell.words() == "m"
                })
            };
            !is_label
                && (*at == 0
                    || !wants_text
                    || rest[..*at].iter().all(|cell| cell.is_placeholder())
                    || field.is_none() && has_unit())
        });
        if figure.is_none() && self.take_joined(label, sense.is_some(), &group) {
            return self.unit_and_note(self.found.len() - 1, after);
        }
        after[..after.len() - rest.len()].iter().for_each(|cell| self.page.mark(cell.place, Use::Note));
        let page = &*self.page;
        let is_unit = |cell: &Cell| {
            field.map_or(page.is_any_unit(cell.words()) && !wants_text && cell.words().len() > 1, |field| {
                field.quantity().is_numeric()
                    && page.reader.is_unit(field, cell.words())
                    && page.reader.suits(field, cell.words())
            })
        };
        let (before, value) = match rest {
            _ if let Some(at) = figure => rest.split_at(at),
            [unit, next, ..] if is_unit(unit) && next.is_reference() => rest.split_at(1),
            // A form comes with its units filled in, so a unit alone is an empty field.
            [next, ..] if is_unit(next) || next.is_placeholder() && !field.is_some_and(is_free_text) => {
                let blanks = rest.iter().take_while(|cell| is_unit(cell) || cell.is_placeholder()).count();
                let is_option = |cell: &Cell| {
                    wants_text
                        && sense
                            .as_ref()
                            .is_some_and(|sense| !is_free_text(sense.term.field) && page.holds(sense.term.field, cell))
                };
                if !(next.is_placeholder()
                    && rest.get(blanks).is_some_and(|next| page.is_measure(next) || is_option(next)))
                {
                    rest[..blanks].iter().for_each(|cell| self.page.mark(cell.place, Use::Unit));
                    self.blank(label, true);
                    return &rest[blanks..];
                }
                rest.split_at(blanks)
            }
            [_, ..] if !self.begins_block(label, rest) => rest.split_at(0),
            _ => {
                self.blank(label, sense.is_some());
                return rest;
            }
        };
        self.page.mark(label.place, Use::Label);
        self.values(label, before, value, group)
    }

    /// Takes the first of these cells as a label's value, and any further figures as more of them.
    fn values<'c>(
        &mut self,
        label: &Cell,
        before: &[&Cell],
        mut rest: &'c [&'g Cell],
        group: Rc<str>,
    ) -> &'c [&'g Cell] {
        let first = self.found.len();
        before.iter().for_each(|cell| self.page.mark(cell.place, Use::Unit));
        while let [value, after @ ..] = rest {
            let mut statement = self.statement(Cow::Borrowed(*value), label.words(), label.place, group.clone());
            let is_label = |page: &Page, next: &Cell| {
                page.own_field(next.words()).is_some()
                    && after.get(1).is_some_and(|cell| cell.is_figure())
                    && after.get(2).is_none_or(|cell| !page.is_any_unit(cell.words()))
            };
            let is_unit = |next: &&&Cell| {
                self.page.is_any_unit(next.words())
                    && !is_label(self.page, next)
                    && (value.is_figure()
                        || value.is_reference()
                        || value.words().len() < 12
                            && !self
                                .page
                                .plain_sense(label.words())
                                .is_some_and(|sense| is_free_text(sense.term.field)))
            };
            let unit = after.first().filter(is_unit);
            unit.inspect(|unit| self.page.mark(unit.place, Use::Unit));
            statement.units.extend(unit.map(|unit| unit.words().into()));
            self.found.push(statement);
            rest = &after[usize::from(unit.is_some())..];
            let blanks = rest.iter().take_while(|cell| cell.is_placeholder()).count();
            let is_more = |next: &&Cell| {
                let is_numbered = rest.len() > blanks + 1 && self.is_line_number(next, &rest[blanks + 1..]);
                (self.page.is_measure(next) || self.is_other_case(value, next))
                    && !is_numbered
                    && !matches!(next.content, Content::Date(_))
                    && self.found.len() - first < 40
            };
            if !rest
                .get(blanks)
                .filter(|next| value.is_figure() || self.is_other_case(value, next))
                .is_some_and(is_more)
            {
                break;
            }
            rest[..blanks].iter().for_each(|cell| self.page.mark(cell.place, Use::Note));
            rest = &rest[blanks..];
        }
        // A unit before the values, or after all of them, serves each.
        let (count, last) = (self.found.len() - first, self.found[self.found.len() - 1].units.clone());
        let has_blank =
            before.iter().chain(rest.first()).any(|cell| cell.is_placeholder() && self.names_case(cell.place.column));
        let is_only_last = self.found[first..].iter().filter(|statement| !statement.units.is_empty()).count() == 1;
        for statement in &mut self.found[first..] {
            statement.is_among_several = count > 1 || has_blank;
            if count == 1 && statement.head.is_stale {
                statement.head = Head::default();
            }
            if is_only_last && statement.units.is_empty() && statement.head.unit.is_empty() {
                statement.units.clone_from(&last);
            }
            statement.has_unit_after = !statement.units.is_empty();
            let is_symbol = |cell: &Cell| {
                self.heads.get(&cell.place.column).is_some_and(|head| mention(&self.page.words(&head.words), "symbol"))
            };
            let units = before.iter().rev().filter(|cell| !is_symbol(cell)).map(|cell| cell.words());
            let units = units.filter(|text| self.page.is_any_unit(text));
            statement.units.extend(units.map(String::from));
        }
        self.unit_and_note(first, rest)
    }

    /// Whether two cells stand under the names of two like tables, as under "Suction" and "Discharge".
    fn is_other_case(&self, one: &Cell, other: &Cell) -> bool {
        [one, other].iter().all(|cell| self.names_case(cell.place.column))
    }

    fn names_case(&self, column: u32) -> bool {
        let names = |head: &Head| {
            self.page.vocabulary.tables.iter().any(|table| self.page.sibling_named(table, &head.words).is_some())
        };
        self.heads.get(&column).is_some_and(|head| !head.is_stale && names(head))
    }

    /// Gives the statements from `first` on the text that follows them, unless it begins something else.
    fn unit_and_note<'c>(&mut self, first: usize, mut rest: &'c [&'g Cell]) -> &'c [&'g Cell] {
        // "Sheet | 1 | of | 3"
        if let [of, count, after @ ..] = rest
            && matches!(&*of.words().to_lowercase(), "de" | "of" | "/")
            && count.is_ordinal()
        {
            self.found[first].note = format!("{} {}", of.words(), count.shown());
            [of, count].iter().for_each(|cell| self.page.mark(cell.place, Use::Note));
            rest = after;
        }
        // "Q │ 50 │ m3/h │ Flow" under "Symbol │ Value │ Unit │ Description".
        let is_under = |place: Place, concept| {
            self.heads.get(&place.column).is_some_and(|head| mention(&self.page.words(&head.words), concept))
        };
        if let Some(at) = rest.iter().take(2).position(|cell| is_under(cell.place, "description") && !cell.is_value())
            && is_under(self.found[first].label_place, "symbol")
        {
            rest[..=at].iter().for_each(|cell| self.page.mark(cell.place, Use::Label));
            for statement in &mut self.found[first..] {
                (statement.label, statement.label_place) = (rest[at].words().into(), rest[at].place);
            }
            return &rest[at + 1..];
        }
        let [note, after @ ..] = rest else { return rest };
        let (page, text) = (&*self.page, note.words());
        let is_label = page.own_field(text).is_some()
            || text.ends_with(':')
            || self.leads_to_figure(after).is_some()
            || self.is_in_label_column(note)
            || (!after.is_empty()
                && (page.plain_sense(text).is_some() || page.known.labels.fields.slip(text).is_some()))
            || self.split(note).is_some_and(|(label, _)| {
                page.plain_sense(label).is_some_and(|sense| sense.is_read() && !sense.is_own)
            });
        if page.is_measure(note) || note.is_placeholder() || is_label {
            return rest;
        }
        self.page.mark(note.place, Use::Note);
        self.found[first..].iter_mut().for_each(|statement| statement.note = text.into());
        after
    }

    /// `Length: 100 m`, `LENGTH ...... 100` or `Length 100 m` as a label and a value.
    fn split<'t>(&self, cell: &'t Cell) -> Option<(&'t str, &'t str)> {
        let text = Some(cell.words()).filter(|text| text.len() < 200 && !text.contains('\n'))?;
        let by_leader = || {
            ["...", "---", "…"]
                .iter()
                .find_map(|leader| text.split_once(leader))
                .map(|(label, value)| (label, value.trim_start_matches(['.', '-', '…'])))
        };
        let by_figure = || {
            let cuts = text.rmatch_indices(' ').map(|(at, _)| text.split_at(at)).take(6);
            let is_measure = |value: &str| {
                number::parse(value).is_some_and(|figure| {
                    figure.before.is_empty() && (self.page.is_any_unit(&figure.unit) || figure.unit.is_empty())
                })
            };
            let is_told = |label: &str, value: &str| {
                self.page
                    .plain_sense(label)
                    .is_some_and(|sense| sense.is_read() && sense.term.field.quantity().is_numeric())
                    || number::parse(value).is_some_and(|figure| figure.unit.len() > 1)
            };
            cuts.filter(|(label, value)| is_measure(value) && is_told(label, value)).last()
        };
        let (label, value) = text.split_once([':', '=']).or_else(by_leader).or_else(by_figure)?;
        let (label, value) = (label.trim(), value.trim());
        (label.contains(char::is_alphabetic) && label.len() < 90 && !value.is_empty()).then_some((label, value))
    }

    fn take_joined(&mut self, cell: &Cell, is_label: bool, group: &Rc<str>) -> bool {
        let has_mark = trimmed(cell.words()).contains([':', '=']);
        let is_alone = self.page.grid.position(cell.place).is_some_and(|(row, at)| {
            self.page.grid.rows[row].get(at + 1).is_none_or(|next| !self.page.grid.touch(cell, next))
        });
        let Some((label, value)) =
            self.split(cell).filter(|_| has_mark || is_alone || !is_label && Some(cell.place) == self.page.start)
        else {
            return false;
        };
        let value = Cell { look: cell.look.clone(), ..Cell::new(cell.place, Content::Text(value.into())) };
        let statement = self.statement(Cow::Owned(value), label, cell.place, group.clone());
        self.found.push(Statement { is_joined: true, ..statement });
        true
    }

    /// A text with no value: an empty field, or else a title.
    fn blank(&mut self, cell: &Cell, is_label: bool) {
        let page = &mut *self.page;
        if let Some(sense) = page.own_field(cell.words()) {
            // The values of the first block stand under that of `calculation`.
            let column = page.start.map_or(0, |start| start.column).max(cell.place.column + 1);
            page.sheet.fields.blanks.push((sense.term.field.key, Place { column, ..cell.place }));
        }
        let row = &page.grid.rows[self.at];
        let names_table = page.vocabulary.tables.iter().any(|table| table.named_by(&page.words(cell.words())) > 0);
        let has_only_titles = row.iter().all(|other| !other.is_value() && !page.is_any_unit(other.words()));
        let is_own = page.own_field(cell.words()).is_some();
        if is_label
            && !(has_only_titles
                && !cell.words().ends_with(':')
                && (!is_own || names_table || cell.look.is_bold && row.len() == 1))
        {
            return page.mark(cell.place, Use::Label);
        }
        let is_beside_figures = row.iter().any(|other| other.place < cell.place && other.is_figure());
        if is_beside_figures && is_currency(cell.words()) {
            page.mark(cell.place, Use::Reserved);
            return page.doubt(cell.place, "unread", &[("found", cell.words())]);
        }
        page.mark(cell.place, Use::Title);
        if page.words(cell.words()).len() > 8 || cell.words().len() > 120 {
            page.mark(cell.place, Use::Other);
            return page.sheet.other_data.push(Said { label: Rc::default(), text: cell.shown(), place: cell.place });
        }
        if row.iter().all(|other| !other.is_value()) || row[0].place == cell.place {
            let (first, last) =
                if row.len() == 1 { (0, u32::MAX) } else { (cell.place.column, page.grid.reach(cell).column) };
            self.sections.retain(|column, _| !(first..=last).contains(column));
            self.sections.insert(cell.place.column, cell.words().into());
            self.heads.values_mut().filter(|head| head.row + 1 != self.at).for_each(|head| head.is_stale = true);
            // A unit holds for its own block alone.
            self.heads.retain(|_, head| {
                head.row + 1 == self.at || (head.unit.is_empty() && !head.is_label) || row.iter().any(Cell::is_value)
            });
        }
    }
}
