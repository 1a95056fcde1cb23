//! Values that stand on a line, as label, symbol, value, unit and note; and the headings and prose between them.

use std::collections::HashMap;

use super::{
    Caption, Part, Scan,
    caption::{bare, is_name, is_symbol, is_word, unit_in},
    whole_row,
};
use crate::{
    formula::Value,
    input::{Place, grid::Cell},
};

/// A label stands no more than this many columns from its value.
const REACH: u32 = 7;
const LONGEST_LABEL: usize = 200;
const LONGEST_HEADING: usize = 90;

impl<'g> Scan<'g> {
    pub(super) fn label_values(&mut self) {
        let units = self.unit_columns();
        let mut rows: Vec<_> = self.found.items.keys().chain(self.texts.keys()).map(|place| place.row).collect();
        rows.sort_unstable();
        rows.dedup();
        let mut headers = HashMap::new();
        for (at, &row) in rows.iter().enumerate() {
            let values = self.found.items.range(whole_row(row)).filter(|(_, item)| item.caption.is_empty());
            let values: Vec<_> = values.map(|(place, _)| *place).collect();
            if at > 0 && rows[at - 1] + 1 < row {
                headers.clear();
            }
            let texts: Vec<_> = self.texts.range(whole_row(row)).map(|(_, cell)| *cell).collect();
            if values.is_empty() && texts.len() > 1 && texts.iter().all(|cell| is_word(cell.words(), "column_title")) {
                texts.iter().for_each(|cell| _ = self.texts.remove(&cell.place));
            } else if values.is_empty() {
                headers.extend(texts.into_iter().map(|cell| (cell.place.column, cell)));
            }
            let mut first = None;
            for place in values {
                self.label_value(place, &units, &headers, &mut first);
            }
        }
        self.take_prose();
    }

    /// The columns in which most texts beside a value are units.
    fn unit_columns(&self) -> Vec<u32> {
        let mut votes: HashMap<u32, i32> = HashMap::new();
        let has_values = |place: &Place| self.found.items.range(whole_row(place.row)).next().is_some();
        for (place, cell) in self.texts.iter().filter(|(place, _)| has_values(place)) {
            // A single letter may as well be a symbol.
            let vote = unit_in(cell.words()).map_or(-2, |unit| if unit.len() > 1 { 2 } else { 0 });
            *votes.entry(place.column).or_default() += vote;
        }
        votes.into_iter().filter(|(_, votes)| *votes > 0).map(|(column, _)| column).collect()
    }

    /// The unclaimed text next to a place in its row, if no value lies between.
    fn beside(&self, place: Place, is_left: bool) -> Option<&'g Cell> {
        let (start, end) = whole_row(place.row).into_inner();
        let after = Place { column: place.column + 1, ..place };
        let cell =
            *if is_left { self.texts.range(start..place).next_back() } else { self.texts.range(after..=end).next() }?.1;
        let between = if is_left { cell.place..place } else { after..cell.place };
        let is_near = between.end.column - between.start.column <= if is_left { REACH } else { 1 };
        let is_joined = if is_left { self.grid.merged.get(&cell.place) } else { self.grid.merged.get(&place) }
            .is_some_and(|last| last.column + 1 >= between.end.column);
        ((is_near || is_joined) && self.found.items.range(between).next().is_none()).then_some(cell)
    }

    fn claim(&mut self, cell: &'g Cell) -> &'g str {
        self.texts.remove(&cell.place);
        bare(cell.words())
    }

    fn precedes_value(&self, cell: &Cell) -> bool {
        self.beside_value(cell.place).is_some()
            || self.beside(cell.place, false).is_some_and(|next| self.beside_value(next.place).is_some())
    }

    fn beside_value(&self, place: Place) -> Option<&super::Item> {
        self.found.items.get(&Place { column: self.grid.merged.get(&place).unwrap_or(&place).column + 1, ..place })
    }

    /// `first` is the caption of the row's last value that had a label of its own.
    fn label_value(
        &mut self,
        place: Place,
        units: &[u32],
        headers: &HashMap<u32, &'g Cell>,
        first: &mut Option<Caption>,
    ) {
        let is_number = !matches!(self.found.items[&place].stored, Some(Value::Text(_) | Value::Flag(_)));
        let right = self.beside(place, false).filter(|cell| {
            let is_column = units.contains(&cell.place.column);
            match unit_in(cell.words()) {
                Some(unit) => is_column || unit.len() > 1 || self.beside_value(cell.place).is_none(),
                None => {
                    is_column && cell.words().len() <= 14 && !cell.words().ends_with(['=', ':', '<', '>', '≤', '≥'])
                        || cell.words().starts_with('[')
                }
            }
        });
        let right = right.filter(|_| is_number);
        let mut unit =
            right.map(|cell| self.claim(cell)).map(|text| unit_in(text).unwrap_or(text.trim_matches(['[', ']'])));
        let mut left = Vec::new();
        while let Some(cell) =
            self.beside(place, true).filter(|cell| left.len() < 2 && cell.words().len() <= LONGEST_LABEL)
        {
            let text = self.claim(cell);
            match unit_in(text)
                .filter(|_| unit.is_none() && units.contains(&cell.place.column) && self.beside(place, true).is_some())
            {
                Some(found) => unit = Some(found),
                None if text.chars().all(|c| "<>≤≥".contains(c)) => {}
                None => left.push(text),
            }
            if left.first().is_some_and(|nearest| !is_name(nearest))
                && self.beside(place, true).is_none_or(|further| !is_symbol(bare(further.words())))
            {
                break;
            }
        }
        let header = headers
            .get(&place.column)
            .filter(|cell| !is_word(cell.words(), "column_title") && cell.words().len() <= LONGEST_HEADING);
        let mut caption = match (&left[..], &*first, header) {
            ([symbol, label], ..) | ([label, symbol], ..) if is_name(symbol) => {
                Caption { symbol: (*symbol).into(), ..Caption::of(label) }
            }
            ([label, ..], ..) => Caption::of(label),
            ([], Some(first), Some(header)) if is_number => {
                let own = Caption::of(self.claim(header));
                Caption {
                    label: format!("{} · {}", first.label, own.label),
                    symbol: String::new(),
                    unit: if own.unit.is_empty() && unit.is_none() && self.is_case(place, &first.unit) {
                        first.unit.clone()
                    } else {
                        own.unit
                    },
                    ..own
                }
            }
            ([], Some(first), _) if unit.is_some() => {
                Caption { label: format!("{} ({place})", first.label), ..Caption::default() }
            }
            ([], None, Some(header)) if header.place.row + 1 == place.row && !header.look.is_bold => {
                Caption::of(self.claim(header))
            }
            _ => Caption::default(),
        };
        let after = self.beside(right.map_or(place, |cell| cell.place), false).or_else(|| {
            self.beside(Place { column: place.column + 1, ..place }, false)
                .filter(|_| self.beside_value(place).is_none())
        });
        if let Some(cell) = after.filter(|cell| !self.precedes_value(cell) && (is_number || !caption.is_empty())) {
            let text = self.claim(cell);
            if caption.is_empty() { caption = Caption::of(text) } else { caption.note = text.into() }
        }
        let Some(item) = self.found.items.get_mut(&place) else { return };
        // A unit in the value's own cell outranks any other.
        let own = Some(std::mem::take(&mut item.caption.unit)).filter(|own| !own.is_empty());
        caption.unit = own.or(unit.map(String::from)).unwrap_or(caption.unit);
        if !left.is_empty() {
            *first = Some(caption.clone());
        }
        self.found.parts.extend((!caption.is_empty()).then_some((place, Part::Value(place))));
        item.caption = caption;
    }

    /// Whether a value is another case of the one on its left: both typed, or both by one formula.
    fn is_case(&self, place: Place, unit: &str) -> bool {
        let shape =
            |place| self.found.items.get(&place).map(|item| item.term().map(|term| term.text(&|_| String::new())));
        let left = Place { column: place.column.saturating_sub(1), ..place };
        shape(place) == shape(left) && self.found.items[&left].caption.unit == unit
    }

    /// The texts that are left: headings and paragraphs where the labels start, and strays further right.
    fn take_prose(&mut self) {
        let margin = self.found.parts.keys().map(|place| place.column).min().unwrap_or(u32::MAX);
        let texts: Vec<_> = std::mem::take(&mut self.texts).into_values().collect();
        for row in texts.chunk_by(|a, b| a.place.row == b.place.row) {
            let is_alone = self.found.items.range(whole_row(row[0].place.row)).next().is_none();
            let run =
                row.windows(2).take_while(|pair| is_alone && pair[1].place.column <= pair[0].place.column + 3).count()
                    + 1;
            let (prose, strays) = row.split_at(if row[0].place.column <= margin { run } else { 0 });
            self.found.strays.extend(strays.iter().map(|cell| cell.place));
            let [opening, rest @ ..] = prose else { continue };
            let text = prose
                .iter()
                .map(|cell| cell.words())
                .collect::<Vec<_>>()
                .join(if opening.words().ends_with([':', '=']) { " " } else { " · " });
            let is_marked = opening.look.is_bold && !text.ends_with(['.', ','])
                || text.ends_with(':')
                || text.len() > 3 && !text.contains(char::is_lowercase);
            let is_heading =
                is_marked && rest.is_empty() && text.len() <= LONGEST_HEADING && !self.found.items.is_empty();
            self.found.parts.insert(
                opening.place,
                if is_heading { Part::Heading(bare(&text).into()) } else { Part::Paragraph(text) },
            );
        }
    }
}
