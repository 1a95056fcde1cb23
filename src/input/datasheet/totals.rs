//! Tells a table's data from its headings and from the rows that add it up. Read as data, a total doubles a pipe.

use std::{ops::Range, rc::Rc};

use super::{
    Draft, Given, Role, Row, Subject, Use,
    header::Header,
    lexicon::{Class, Word},
    page::Page,
    shapes::{is_additive, is_free_text},
    vocabulary::TableWords,
};
use crate::{
    input::{Presence, grid::Cell},
    units::Quantity,
};

/// A total that was rounded by hand is this near to the sum.
const ROUGHLY: f64 = 0.03;

/// A row of a table as it was typed.
pub(super) enum Line<'g> {
    /// A text by itself.
    Title(&'g Cell),
    /// With whether it has all that a row of data has.
    Row(Row<'g>, bool),
}

/// What a text says of its row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Wording {
    Other,
    /// `Longitud total`, but also `Válvula de paso total`.
    Last,
    /// `Total materiales`, but also `Total flow meter`.
    First,
    Total,
}

impl Page<'_> {
    pub(super) fn wording(&self, text: &str) -> Wording {
        // Most rows are told by how their words start, without looking them up.
        let starts =
            |word: &str, start: &str| word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
        let is_like = |word: &str| {
            ["tot", "subt", "suma", "summ", "carried"].iter().any(|start| starts(word, start))
                || word.len() < 5 && starts(word, "sum")
        };
        if !text.split(|c: char| !c.is_alphabetic()).any(is_like) && !text.contains(['Σ', '∑'])
            || text.starts_with(['=', '+'])
        {
            return Wording::Other;
        }
        let label = self.text(text);
        let Some(reading) = self.parts(&label).readings.first() else { return Wording::Other };
        let words: Vec<_> = reading.own.iter().filter(|token| token.class != Class::Symbol).collect();
        let is_total = |token: &&super::lexicon::Token| ["total", "subtotal"].map(Word::of).contains(&token.word);
        match (words.first().is_some_and(is_total), words.last().is_some_and(is_total)) {
            (true, _) if words.iter().all(|token| is_total(token) || token.word == Word::of("currency")) => {
                Wording::Total
            }
            (true, _) => Wording::First,
            (_, true) => Wording::Last,
            _ => Wording::Other,
        }
    }
}

/// A heading whose rows are still coming.
struct Chapter<'g> {
    name: String,
    level: usize,
    /// How many rows of data came before it.
    start: usize,
    /// Its own row, if that has a total.
    row: Option<Row<'g>>,
}

/// A table being sorted out.
struct Sorter<'d, 'h, 'g> {
    draft: &'d mut Draft<'g>,
    header: &'h Header<'g>,
    /// The table that its rows go to.
    target: &'static TableWords,
    is_sided: bool,
    /// The serial number of its first row.
    first: u32,
    /// For each column, its sums in SI before each row of data: plain, and times the row's quantity.
    sums: Vec<Vec<[f64; 2]>>,
    /// How many rows of data there were at the last total or heading.
    part: usize,
    chapters: Vec<Chapter<'g>>,
    heading: Option<Rc<str>>,
    /// The columns that every row of data so far has filled.
    always: Vec<bool>,
}

impl<'g> Draft<'g> {
    /// Adds the rows of data to their table. Returns whether they say themselves which table that is.
    pub(super) fn sort_out(&mut self, header: &Header<'g>, lines: Vec<Line<'g>>) -> bool {
        let (columns, first) = (header.columns.len(), self.serial + 1);
        let (sums, always) = (vec![vec![[0.0; 2]]; columns], vec![true; columns]);
        let (target, chapters) = (header.table, Vec::new());
        let mut sorter = Sorter {
            draft: self,
            header,
            target,
            is_sided: false,
            first,
            sums,
            part: 0,
            chapters,
            heading: None,
            always,
        };
        let mut lines = lines.into_iter().peekable();
        while let Some(line) = lines.next() {
            match line {
                Line::Title(cell) => sorter.title(cell),
                Line::Row(row, fits) => sorter.row(row, fits, lines.peek()),
            }
        }
        sorter.close(0);
        sorter.doubt_first_row();
        sorter.is_sided
    }
}

/// How deep a code such as `01.02` lies; zero for anything else.
fn depth(code: &str) -> usize {
    let parts = code.split('.').filter(|part| !part.trim_matches('0').is_empty());
    if code.contains(char::is_numeric) && code.len() < 24 && !code.contains(' ') { parts.count() } else { 0 }
}

impl<'g> Sorter<'_, '_, 'g> {
    fn count(&self) -> usize {
        (self.draft.serial + 1 - self.first) as usize
    }

    fn title(&mut self, cell: &'g Cell) {
        let text = cell.shown();
        self.draft.page.mark(cell.place, Use::Title);
        if self.switch(&text) || self.draft.page.wording(&text) == Wording::Total {
            self.part = self.count();
        } else if !self.header.table.caption.is_empty() {
            let code = text.split(' ').take(2).find(|word| depth(word) > 0).unwrap_or_default();
            self.open(text.clone(), depth(code).max(1) + usize::from(cell.look.indent), None);
        } else {
            let is_set_off =
                self.draft.page.grid.position(cell.place).is_some_and(|(row, _)| self.draft.page.follows_gap(row));
            if !cell.stands_out() && !is_set_off && self.draft.page.grid.reach(cell) == cell.place {
                self.draft.page.doubt(cell.place, "empty_row", &[("found", &text)]);
            }
            (self.part, self.heading) = (self.count(), Some(text.into()));
        }
    }

    /// Turns to the table that a text names, if it names one with these same columns.
    fn switch(&mut self, text: &str) -> bool {
        let named = self.draft.page.sibling_named(self.header.table, text);
        self.target = named.unwrap_or(self.target);
        self.is_sided |= named.is_some();
        named.is_some()
    }

    fn row(&mut self, row: Row<'g>, fits: bool, next: Option<&Line>) {
        let has_numbers = self.header.table.form.columns().any(|field| field.quantity().is_numeric());
        let texts = || row.values.iter().filter(|given| given.place().row == row.place.row && !given.cell.is_value());
        let wording = texts().map(|given| self.draft.page.wording(given.cell.words())).max().filter(|_| has_numbers);
        let (wording, is_named) = (wording.unwrap_or(Wording::Other), texts().next().is_some());
        let figures: Vec<_> = row
            .values
            .iter()
            .filter(|given| given.term.field.quantity().is_numeric() && given.cell.is_figure())
            .collect();
        let is_input = |given: &&Given| given.is_read() && (!is_free_text(given.term.field) || !has_numbers);
        if wording == Wording::Other && !row.values.iter().any(|given| is_input(&given)) {
            let is_sum =
                !figures.is_empty() && (!is_named || self.adds_up(&figures, 0.0) && self.count() - self.part > 1);
            if !is_sum
                && self.count() > self.part
                && self.adds_up(&figures, 0.0)
                && !matches!(next, Some(Line::Row(_, true)))
            {
                let found = texts().map(Given::text).next().unwrap_or_default();
                self.draft.page.doubt(row.place, "perhaps_total", &[("found", &found)]);
            }
            return if is_sum { self.total(row) } else { self.without_inputs(row, next) };
        }
        if wording == Wording::Other && self.is_priced_chapter(&row, next) {
            return self.without_inputs(row, None);
        }
        let is_full = |(at, column): (usize, &super::header::Column)| {
            !self.always[at]
                || column.read().is_none()
                || row.values.iter().any(|given| self.header.over(&given.cell) == Some(at))
        };
        let is_complete = fits && (self.count() == 0 || self.header.columns.iter().enumerate().all(is_full));
        let found = texts()
            .max_by_key(|given| self.draft.page.wording(given.cell.words()))
            .map(Given::text)
            .unwrap_or_default();
        let may_add = figures.iter().any(|given| is_additive(given.term.field)) && self.count() > 0;
        let is_exact = (wording != Wording::Other || may_add && self.count() > 1) && self.adds_up(&figures, 0.0);
        let (is_total, doubt) = match wording {
            Wording::Total if self.count() == 0 && is_complete => (true, Some("taken_for_total")),
            Wording::Total
                if is_complete
                    && figures.len() > 1
                    && found.contains(char::is_numeric)
                    && !self.adds_up(&figures, ROUGHLY) =>
            {
                (false, Some("perhaps_total"))
            }
            Wording::Total => (true, None),
            Wording::First | Wording::Last if !fits => (true, None),
            Wording::First | Wording::Last if is_exact && !is_complete => (true, None),
            Wording::First | Wording::Last if !is_complete && self.adds_up(&figures, ROUGHLY) => {
                (true, Some("taken_for_total"))
            }
            Wording::First if is_exact && self.count() > 1 => (true, None),
            Wording::Last if is_exact && self.count() > 1 && self.names_column(&found) => (true, None),
            Wording::First if figures.len() < 2 || !is_complete || self.adds_up(&figures, ROUGHLY) => {
                (false, Some("perhaps_total"))
            }
            Wording::Last if is_exact || !is_complete || self.names_column(&found) => (false, Some("perhaps_total")),
            Wording::Other if is_exact && !is_named && !is_complete => (
                true,
                Some("taken_for_total").filter(|_| fits && figures.iter().any(|given| given.role == Role::Input)),
            ),
            Wording::Other if is_exact && (!is_complete || !matches!(next, Some(Line::Row(_, true)))) => {
                (false, Some("perhaps_total"))
            }
            _ => (false, None),
        };
        if let Some(key) = doubt {
            let found =
                if found.is_empty() { figures.first().map(|given| given.text()).unwrap_or_default() } else { found };
            self.draft.page.doubt(row.place, key, &[("found", &found)]);
        }
        if is_total { self.total(row) } else { self.data(row) }
    }

    /// Whether a row is a chapter priced as one of itself, as estimating programs export it.
    fn is_priced_chapter(&self, row: &Row, next: Option<&Line>) -> bool {
        let Some(Line::Row(next, _)) =
            next.filter(|_| !self.header.table.caption.is_empty() && self.header.has("unit"))
        else {
            return false;
        };
        if row.has("unit") || !row.get("quantity").is_none_or(is_single) {
            return false;
        }
        let is_called = row.values.iter().any(|given| {
            !given.is_read() && self.draft.page.words(given.cell.words()) == self.draft.page.words("chapter")
        });
        is_called || (row.has("code") && depth(&next.text("code")) > depth(&row.text("code")))
    }

    /// Whether a text such as "Longitud total" has the name of a column.
    fn names_column(&self, text: &str) -> bool {
        let words = self.draft.page.words(text);
        let columns = self
            .header
            .columns
            .iter()
            .filter(|column| column.read().is_some_and(|sense| sense.term.field.quantity().is_numeric()));
        words.len() == 2 && columns.flat_map(|column| self.draft.page.words(&column.label)).any(|word| word == words[0])
    }

    /// The runs of rows of data that a total here may add up.
    fn runs(&self) -> Vec<Range<usize>> {
        let starts = [self.part, 0].into_iter().chain(self.chapters.iter().map(|chapter| chapter.start));
        starts.map(|start| start..self.count()).filter(|run| !run.is_empty()).collect()
    }

    fn sums_of(&self, given: &Given, runs: &[Range<usize>]) -> Vec<f64> {
        let Some(sums) = self.header.over(&given.cell).map(|at| &self.sums[at]) else { return Vec::new() };
        runs.iter().flat_map(|run| [0, 1].map(|way| sums[run.end][way] - sums[run.start][way])).collect()
    }

    fn value(&self, given: &Given) -> Option<f64> {
        self.draft.si(given).or_else(|| given.typed_number())
    }

    /// Whether every figure is a sum of its column. A total may count itself as one.
    fn adds_up(&self, figures: &[&Given], slack: f64) -> bool {
        let runs = self.runs();
        let is_sum = |given: &&&Given| {
            let is_near = |value: f64, sum: f64| value != 0.0 && (value - sum).abs() <= (1e-3 + slack) * sum.abs();
            self.value(given).is_some_and(|value| self.sums_of(given, &runs).into_iter().any(|sum| is_near(value, sum)))
        };
        let counted: Vec<_> = figures.iter().filter(|given| !is_single(given) || figures.len() == 1).collect();
        !counted.is_empty() && counted.iter().all(is_sum)
    }

    fn total(&mut self, row: Row<'g>) {
        // A heading with an amount and no rows of its own was a lump sum.
        let is_lump = |last: &&Chapter| {
            last.start == self.count()
                && !last.name.is_empty()
                && last.row.iter().flat_map(|row| &row.values).any(is_amount)
        };
        if let Some(level) = self.chapters.last().filter(is_lump).map(|last| last.level) {
            self.close(level);
        }
        if self.count() == 0 {
            return self.open(String::new(), 0, Some(row));
        }
        self.compare(row, &self.runs());
        self.part = self.count();
    }

    /// Sets a total's figures to be compared with the sums of these runs.
    fn compare(&mut self, row: Row<'g>, runs: &[Range<usize>]) {
        let name =
            row.values.iter().filter(|given| !given.cell.is_value()).map(Given::text).collect::<Vec<_>>().join(" ");
        let serials = |run: &Range<usize>| self.first + run.start as u32..self.first + run.end as u32;
        let serials: Vec<_> = runs.iter().map(serials).chain(std::iter::once(1..self.draft.serial + 1)).collect();
        for given in row.values.into_iter().filter(|given| given.place().row == row.place.row) {
            let label = format!("{name} · {}", given.label).trim_start_matches([' ', '·']).into();
            let is_summed = given.term.field.quantity().is_numeric()
                && given.term.field.quantity() != Quantity::Fraction
                && !is_single(&given);
            let given = match given.role {
                _ if !given.cell.is_value() || is_free_text(given.term.field) && given.is_read() => {
                    self.draft.page.mark(given.place(), Use::Label);
                    continue;
                }
                Role::Input | Role::Extra if is_summed => {
                    let sums = self.sums_of(&given, runs);
                    given.compared_with(sums)
                }
                Role::Result if is_summed => Given { subject: Some(Subject::Sum(serials.clone())), ..given },
                _ if is_single(&given) => {
                    self.draft.take_as_label(&given);
                    continue;
                }
                _ => given.set_aside(),
            };
            self.draft.spare.push(Given { label, ..given });
        }
    }

    /// A row with names and perhaps an amount: a heading, a lump sum, or one that lacks its figures.
    fn without_inputs(&mut self, row: Row<'g>, next: Option<&Line>) {
        let (table, code_of) = (self.header.table, |row: &Row| ["code", "id"].map(|key| row.text(key)).concat());
        let Some(name) = row
            .values
            .iter()
            .filter(|given| !given.cell.is_value())
            .max_by_key(|given| (given.key() == table.unnamed, given.cell.words().len()))
        else {
            // Lines that were numbered and left blank.
            let grid = self.draft.page.grid;
            let is_numbering = |given: &Given| {
                let above = grid
                    .position(given.place())
                    .and_then(|(row, _)| grid.cell(row.checked_sub(1)?, given.place().column));
                given.cell.is_ordinal()
                    && above.is_some_and(Cell::is_ordinal)
                    && given.typed_number().is_none_or(|number| number.fract() == 0.0)
            };
            if row.values.iter().all(is_numbering) {
                return row.values.iter().for_each(|given| self.draft.take_as_label(given));
            }
            let stray = row.values.iter().find(|given| given.is_read() && given.typed_number() != Some(0.0));
            stray.inspect(|given| self.draft.page.doubt(given.place(), "unread", &[("found", &given.text())]));
            return self.draft.idle.push(row);
        };
        let (code, text) = (code_of(&row), name.text());
        let is_over_next = match next {
            Some(Line::Row(next, _)) if depth(&code) > 0 => depth(&code_of(next)) != depth(&code),
            _ => true,
        };
        let has_two_names = row.has_own(&table.caption) && row.has_own(&table.unnamed);
        // A summary keeps its id, which links may name.
        let is_summary = row.has_own("id")
            && matches!(next, Some(Line::Row(next, _)) if next.text("id").starts_with(&format!("{code}.")));
        if row.values.iter().all(|given| !given.is_read()) {
            self.draft.idle.push(row);
        } else if is_summary {
            self.data(row);
        } else if !table.caption.is_empty()
            && !has_two_names
            && (is_over_next || name.cell.stands_out())
            && !row.has("unit")
            && !row.has("predecessors")
        {
            self.open(text, depth(&code).max(1) + usize::from(name.cell.look.indent), Some(row));
        } else {
            self.data(row);
        }
    }

    fn open(&mut self, name: String, level: usize, row: Option<Row<'g>>) {
        let has_figures = |chapter: &Chapter| chapter.row.as_ref().is_some_and(|row| row.values.iter().any(is_amount));
        // Of two headings in a row that look alike, the first stands over the second.
        if self.chapters.last().is_some_and(|last| {
            last.level == level && last.start == self.count() && !has_figures(last) && last.row.is_none()
        }) {
            let outer = self.chapters.pop();
            self.close(0);
            self.chapters.extend(outer.map(|outer| Chapter { level: 0, ..outer }));
        }
        self.close(level.max(1));
        self.chapters.push(Chapter { name, level, start: self.count(), row });
        self.part = self.count();
        self.name_heading();
    }

    fn name_heading(&mut self) {
        let names: Vec<_> =
            self.chapters.iter().map(|chapter| &*chapter.name).filter(|name| !name.is_empty()).collect();
        self.heading = (!names.is_empty()).then(|| names.join(" – ").into());
    }

    /// Ends the headings of this level and below.
    fn close(&mut self, level: usize) {
        while let Some(chapter) = self.chapters.pop_if(|chapter| chapter.level >= level) {
            let (run, Some(row)) = (chapter.start..self.count(), chapter.row) else { continue };
            if !run.is_empty() {
                self.compare(row, &[run]);
            } else if row.values.iter().any(is_amount) && !chapter.name.is_empty() {
                self.name_heading();
                self.data(row);
            } else {
                if !chapter.name.is_empty() {
                    self.draft.page.doubt(row.place, "empty_row", &[("found", &chapter.name)]);
                }
                self.draft.idle.push(row.with_only(row.values.iter().cloned().map(Given::set_aside).collect()));
            }
        }
    }

    fn data(&mut self, mut row: Row<'g>) {
        let (header, quantity) = (self.header, self.draft.number(&row, "quantity").unwrap_or(1.0));
        let mut values = vec![None; header.columns.len()];
        for given in &row.values {
            let Some(at) = header.over(&given.cell) else { continue };
            let value = given.term.field.quantity().is_numeric().then(|| self.value(given)).flatten();
            values[at] = values[at].or(Some(value.unwrap_or(0.0)));
        }
        for ((sums, always), value) in self.sums.iter_mut().zip(&mut self.always).zip(values) {
            let [plain, weighted] = sums[sums.len() - 1];
            *always &= value.is_some();
            sums.push([plain + value.unwrap_or(0.0), weighted + quantity * value.unwrap_or(0.0)]);
        }
        self.draft.serial += 1;
        row.serial = self.draft.serial;
        row.heading = self.heading.clone().unwrap_or(row.heading);
        if self.draft.page.siblings(header.table).count() > 1 {
            // "Suction" may be a row's whole name, or stand in a column of its own.
            let is_side = |given: &&Given| {
                !given.is_read() || given.key() == header.table.unnamed && !given.cell.words().contains(' ')
            };
            let texts: Vec<_> = row.values.iter().filter(is_side).map(|given| given.cell.words().to_string()).collect();
            let is_own = self.draft.page.table_named(&Cell::new(
                row.place,
                crate::input::grid::Content::Text(self.draft.blocks[self.draft.blocks.len() - 1].caption.clone()),
            ));
            texts.iter().filter(|_| is_own.is_none()).any(|text| self.switch(text));
        }
        self.fill_caption(&mut row);
        self.deliver(row);
    }

    /// Gives a row the group or the phase that it stands under.
    fn fill_caption(&mut self, row: &mut Row<'g>) {
        let table = self.header.table;
        let Some(term) = table.scope.term(table.form.key, &table.caption).filter(|_| !row.has(&table.caption)) else {
            return;
        };
        let above =
            self.draft.tables.get(table.form.key).and_then(|rows| rows.last()).filter(|above| above.block == row.block);
        let name = match (&self.heading, above.filter(|_| self.header.has(&table.caption))) {
            (Some(heading), _) => heading.to_string(),
            _ if term.field.presence != Presence::Required => return,
            (_, Some(above)) => above.text(&table.caption),
            _ if row.heading.is_empty() => self.draft.page.label(table.form.key).into(),
            _ => row.heading.to_string(),
        };
        row.values.push(self.draft.assumed(row.place, table.form.key, &table.caption, "").retyped(&name));
    }

    /// Adds a row to its table, or to each table that has a column of its own here.
    fn deliver(&mut self, row: Row<'g>) {
        let side_of =
            |given: &Given| self.header.columns[self.header.over(&given.cell)?].side.map(|side| side.form.key);
        let mut sides: Vec<_> = row.values.iter().filter(|given| given.is_read()).filter_map(side_of).collect();
        sides.sort_unstable();
        sides.dedup();
        let rows: Vec<_> = match sides.is_empty() {
            true => vec![(self.target.form.key, row)],
            false => {
                let part = |side| {
                    row.with_only(
                        row.values
                            .iter()
                            .filter(|given| side_of(given).is_none_or(|own| own == side))
                            .cloned()
                            .collect(),
                    )
                };
                sides.into_iter().map(|side| (side, part(side))).collect()
            }
        };
        for (key, mut row) in rows {
            self.is_sided |= key != self.header.table.form.key;
            let scope = self
                .draft
                .page
                .vocabulary
                .table(key)
                .map(|words| &words.scope)
                .filter(|_| key != self.header.table.form.key);
            for given in row.values.iter_mut().filter(|given| given.role < Role::Other) {
                given.term = scope.and_then(|scope| scope.term(key, given.key())).unwrap_or(given.term);
            }
            self.draft.tables.entry(key).or_default().push(row);
        }
    }

    /// Reserves a first row that adds up all the others.
    fn doubt_first_row(&mut self) {
        let rows = self.draft.tables.get(self.header.table.form.key).map_or(&[][..], Vec::as_slice);
        let Some(row) =
            rows.iter().rev().take(self.count()).find(|row| row.serial == self.first).filter(|_| self.count() > 2)
        else {
            return;
        };
        let is_sum = |given: &Given| {
            let rest = self.sums_of(given, std::slice::from_ref(&(1..self.count())));
            self.value(given)
                .is_some_and(|value| value != 0.0 && rest.iter().any(|sum| (value - sum).abs() <= 1e-3 * sum.abs()))
        };
        let added: Vec<_> =
            row.values.iter().filter(|given| given.is_read() && is_additive(given.term.field)).collect();
        let is_outline = rows.iter().any(|other| other.values.iter().any(|given| given.cell.look.indent > 0));
        if !added.is_empty() && added.iter().all(|given| is_sum(given)) && !is_outline {
            let (place, found) =
                (row.place, row.values.iter().find(|given| !given.cell.is_value()).unwrap_or(added[0]).text());
            self.draft.page.doubt(place, "perhaps_total", &[("found", &found)]);
        }
    }
}

fn is_single(given: &Given) -> bool {
    given.key() == "quantity" && given.typed_number() == Some(1.0)
}

fn is_amount(given: &Given) -> bool {
    given.term.field.quantity().is_numeric() && given.cell.is_figure()
}
