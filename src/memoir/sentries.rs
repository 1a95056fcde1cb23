//! The cells that watch a sheet's inputs and guards. Validation stops what is typed; these also catch what is pasted.
//!
//! Each holds 0, or the [`Breach`] that it has found. They stand in one column, right of all other working.

use rust_xlsxwriter::{
    ConditionalFormatFormula, Format,
    utility::{cell_range, row_col_to_cell, row_col_to_cell_absolute},
};

use super::{
    layout::{Content, Layout, Span},
    styles::{self, Style},
    validation::{Run, is_percent},
};
use crate::{
    document::{Allowed, Breach, Guard, is_above_zero},
    formula::{
        CellId, Role, Value,
        excel::{self, Address, quoted},
    },
};

const STALE: u8 = Breach::Stale as u8;
const INVALID: u8 = Breach::Invalid as u8;

/// A field, or a column of a table, as it stands on the sheet.
pub struct Entered<'e> {
    pub label: &'e str,
    pub allowed: &'e Allowed,
    /// The row of the first of `cells`.
    pub top: u32,
    pub span: Span,
    pub cells: &'e [Option<CellId>],
}

impl Layout<'_> {
    /// The column of the sentries. Their labels, the copies of texts and the spills of formulas follow it.
    pub fn sentry_column(&self) -> u16 {
        self.aside.1 + 4
    }

    /// Adds a sentry, and returns its place. One that cannot be calculated has found invalid data.
    fn sentry(&mut self, label: &str, formula: &str) -> Address {
        let (resume, column) = (self.row, self.sentry_column());
        self.sentries += 1;
        self.row = self.sentries;
        let formula = format!("IFERROR({formula},{INVALID})");
        self.put((column, column), Content::Formula(formula.into(), 0.0.into()), Style::Working, "");
        self.text((column + 1, column + 1), label, Style::Remark);
        let address = self.here(column);
        self.row = resume;
        address
    }

    /// Validates and watches inputs, which turn red when they are at fault.
    pub fn watch(&mut self, entered: &Entered) {
        let (&Entered { top, span, cells, allowed, .. }, graph) = (entered, &self.document.graph);
        if allowed.is_free {
            return;
        }
        let foot = top + cells.len() as u32 - 1;
        let (place, filled) = (cell_range(top, span.0, foot, span.0), cells.iter().flatten().count());
        let is_structural = cells.iter().flatten().any(|cell| graph.role(*cell) == Some(Role::Structural));
        let mut stale = Vec::from_iter((filled < cells.len()).then(|| format!("COUNTA({place})>{filled}")));
        if is_structural {
            stale.push(format!("SUMPRODUCT(({place}<>{})*1)>0", self.copy(cells)));
        }
        let mut formula = if stale.is_empty() { "0".into() } else { format!("IF(OR({}),{STALE},0)", stale.join(",")) };
        let sound = if is_structural { Vec::new() } else { self.tests(entered, &place) };
        if !sound.is_empty() {
            formula = format!("IF(AND({}),{formula},{INVALID})", sound.join(","));
        }
        self.validate(entered);
        if formula != "0" {
            let sentry = self.sentry(entered.label, &formula);
            let (ink, fill) = styles::FAILED;
            let rule = ConditionalFormatFormula::new()
                .set_rule(&*format!("={}>0", row_col_to_cell_absolute(sentry.row, sentry.column)))
                .set_format(Format::new().set_font_color(ink).set_background_color(fill));
            self.sheet.rules.push(((top, span.0, foot, span.1), rule));
        }
    }

    /// What must hold of inputs that are typed at `place`.
    fn tests(&self, &Entered { cells, allowed, .. }: &Entered, place: &str) -> Vec<String> {
        let (graph, cells) = (&self.document.graph, || cells.iter().flatten().copied());
        let typed = |cell| graph.cell(cell).typed.as_deref();
        let values: Vec<_> = cells().map(|cell| graph.value(typed(cell).map_or(cell, |typed| typed.cell))).collect();
        let numbers: Vec<_> = values.iter().filter_map(|value| value.number()).collect();
        let mut tests = Vec::new();
        if let [yes, no] = allowed.words[..]
            && let count @ 1.. = values.len() - numbers.len()
        {
            tests.push(format!("SUMPRODUCT(({place}={})+({place}={}))>={count}", quoted(yes), quoted(no)));
        }
        if allowed.names.is_some() {
            // A look-up would take these for wildcards.
            tests.push(format!(r#"SUMPRODUCT(LEN({place})-LEN(SUBSTITUTE(SUBSTITUTE({place},"*",""),"?","")))=0"#));
        }
        let ends = [cells().next(), cells().next_back()].map(|cell| self.addresses.get(cell?));
        let (Some((least, most)), [Some(first), Some(last)]) = (allowed.range, ends) else { return tests };
        let homes = cell_range(first.row, first.column, last.row, last.column);
        tests.extend([
            format!("COUNT({place})>={}", numbers.len()),
            if is_above_zero(least) {
                format!("MIN({homes})>0")
            } else {
                format!("MIN({homes})>={}", excel::number(least))
            },
            format!("MAX({homes})<={}", excel::number(most)),
        ]);
        tests.extend(allowed.is_whole.then(|| format!("SUMPRODUCT({homes}-INT({homes}))=0")));
        if cells().any(|cell| typed(cell).is_some_and(|typed| typed.unit.as_ref().is_some_and(is_percent))) {
            // What `90%` leaves looks like a small percentage, so those must stay as they were built, or go.
            let small = numbers.iter().filter(|number| number.abs() <= 1.0).map(|number| number * number).sum::<f64>();
            let now = format!("SUMPRODUCT(({place}>=-1)*({place}<=1)*{place}*{place})");
            tests.push(format!("OR({now}=0,ABS({now}-{})<1E-12)", excel::number(small)));
        }
        tests
    }

    /// Copies texts as they were built, and returns the range of the copy.
    fn copy(&mut self, cells: &[Option<CellId>]) -> String {
        let (resume, top, column) = (self.row, self.copies + 1, self.sentry_column() + 6);
        for cell in cells {
            self.copies += 1;
            self.row = self.copies;
            if let Some(Value::Text(text)) = cell.map(|cell| self.document.graph.value(cell)) {
                self.text((column, column), &**text, Style::Remark);
            }
        }
        self.row = resume;
        cell_range(top, column, self.copies, column)
    }

    /// Leaves a validation for each run of cells that were typed alike.
    fn validate(&mut self, &Entered { top, span, cells, allowed, .. }: &Entered) {
        let graph = &self.document.graph;
        let way = |cell: CellId| {
            let typed = graph.cell(cell).typed.as_ref()?;
            Some((&typed.unit, graph.value(typed.cell).number().is_some()))
        };
        let filled: Vec<_> = (top..).zip(cells).filter_map(|(row, cell)| Some((row, (*cell)?))).collect();
        for run in filled.chunk_by(|a, b| way(a.1) == way(b.1)) {
            let (rows, cell) = ((run[0].0, run[run.len() - 1].0), run[0].1);
            self.sheet.validations.push(Run { rows, column: span.0, cell, allowed: allowed.clone() });
        }
    }

    /// Watches for a result without a value, in the rows from `top` to this one.
    pub fn watch_results(&mut self, top: u32) {
        let place = cell_range(top, 0, self.row.max(top), self.aside.1 - 1);
        self.sentry(self.word("lacks_value"), &format!("IF(ISERROR(SUM({place})),{INVALID},0)"));
    }

    /// Watches an annex, by the worst that its own sentries find.
    pub fn watch_annex(&mut self, worst: Address) {
        let label = self.addresses.sheet_names[worst.sheet].clone();
        self.sentry(&label, &self.addresses.spell(worst, None));
    }

    /// A row for each guard, which says when it is broken.
    pub fn guard_rows(&mut self, guards: &[Guard]) {
        let last = self.sheet.last_printed;
        for guard in guards {
            self.beside(&[guard.holds]);
            let holds = row_col_to_cell(self.row, last + 2);
            let sentry = self.sentry(&guard.text, &format!("IF({holds},0,{})", guard.breach as u8));
            let [yes, no] = ["applies", "clear"].map(|key| self.word(key));
            let state = format!("IF({}>0,{},{})", row_col_to_cell(sentry.row, sentry.column), quoted(yes), quoted(no));
            self.text((0, 10), &guard.text, Style::Text);
            self.put((11, last), Content::Formula(state.into(), no.into()), Style::Centred, "");
            self.signal((11, last), &[(yes, styles::FAILED)]);
            self.row += 1;
        }
    }

    /// Heads the sentries with the worst that they find, and returns its place.
    pub fn close_sentries(&mut self) -> Option<Address> {
        let (resume, column) = (self.row, self.sentry_column());
        self.sheet.spills = column + 8;
        (self.sentries > 0).then_some(())?;
        self.row = 0;
        let worst = format!("MAX({})", cell_range(1, column, self.sentries, column));
        self.put((column, column), Content::Formula(worst.into(), 0.0.into()), Style::Result, "");
        self.text((column + 1, column + 1), self.word("sentries"), Style::Remark);
        let address = self.here(column);
        self.row = resume;
        Some(address)
    }
}
