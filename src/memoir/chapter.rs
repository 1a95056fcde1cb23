//! The sheet of one calculation.

use super::{
    layout::{Content, LAST, Layout, Sheet, Span},
    styles::Style,
    tables,
};
use crate::{
    document::{Block, Chapter, Check, Datasheet, Input, Step},
    formula::{CellId, Definition, Role, Typesetter},
};

/// A datasheet with more lines than this is set in two panels, to stay on one page.
const PANEL_LINES: usize = 34;

impl Layout<'_> {
    pub fn chapter(mut self, chapter: &Chapter) -> Sheet {
        let tables = chapter.blocks.iter().filter_map(|block| match block {
            Block::Table(table) => Some(table),
            _ => None,
        });
        let last = tables.clone().map(tables::visible_width).fold(LAST, u16::max);
        // A check keeps three cells beside it; a table, up to two for each column.
        let working = tables.map(|table| 2 * table.columns.len() as u16).fold(3, u16::max);
        self.sheet.last_printed = last;
        self.aside = (1, last + working + 3);

        self.title_block(&format!("{} · {}", chapter.tag, chapter.title));
        if !chapter.description.is_empty() {
            self.line(&chapter.description, Style::Heading);
        }
        for (key, text) in [("method", chapter.method), ("remarks", &chapter.remarks)] {
            if !text.is_empty() {
                self.section(key);
                for paragraph in text.trim().split("\n\n") {
                    self.line(paragraph, Style::Paragraph);
                }
            }
        }
        if !chapter.inputs.is_empty() {
            self.section("inputs");
            self.inputs(&chapter.inputs);
        }
        self.blocks(&chapter.blocks);
        self.checks(chapter);
        self.warnings(chapter);
        if !chapter.references.is_empty() {
            self.section("references");
            for reference in &chapter.references {
                self.line(*reference, Style::Paragraph);
            }
        }
        for block in &chapter.blocks {
            if let Block::Datasheet(datasheet) = block {
                self.datasheet(&chapter.tag, datasheet);
            }
        }
        self.house_the_rest(chapter);
        self.finish()
    }

    /// Houses the cells that were shown but belong to no step or table. This comes last, so that a chart
    /// never takes a cell away from its table's column.
    fn house_the_rest(&mut self, chapter: &Chapter) {
        let mut cells: Vec<CellId> = chapter.highlights.iter().map(|step| step.cell).collect();
        for item in &self.sheet.items {
            match item.content {
                Content::Shown(cell, _) | Content::State(cell) => cells.push(cell),
                Content::Gated { value, flag, .. } => cells.extend([value, flag]),
                Content::Verdict(ref flags) => cells.extend(flags),
                _ => {}
            }
        }
        for block in &chapter.blocks {
            if let Block::Gantt(gantt) = block {
                cells.extend(gantt.tasks.iter().flat_map(|task| [task.start, task.finish, task.late_finish]));
            }
        }
        for cell in cells {
            if !self.has_home(cell) {
                self.house(cell, &self.si_unit(self.quantity(cell)));
            }
        }
    }

    pub fn inputs(&mut self, inputs: &[Input]) {
        let graph = &self.document.graph;
        self.header(&[
            ((0, 3), "description"),
            ((4, 4), "symbol"),
            ((5, 6), "value"),
            ((7, 7), "unit"),
            ((8, 8), "si_value"),
            ((9, 9), "si_unit"),
            ((10, LAST), "note"),
        ]);
        for input in inputs {
            let quantity = self.quantity(input.cell);
            self.text((0, 3), input.label, Style::Text);
            self.put((4, 4), Content::Symbol(graph.cell(input.cell).symbol), Style::Centred, "");
            if let Some((typed, unit)) = self.typed(input.cell) {
                self.home((5, 6), typed, Style::Value, &self.typed_format(quantity));
                self.text((7, 7), unit, Style::Text);
            } else {
                self.shown((5, 6), input.cell, Style::Value);
                self.text((7, 7), self.report_unit(quantity), Style::Text);
            }
            if quantity.is_numeric() || !self.has_home(input.cell) {
                self.si((8, 8), input.cell);
            } else {
                self.text((8, 8), "", Style::Working);
            }
            self.text((9, 9), self.si_unit(quantity), Style::Note);
            let mark = match graph.role(input.cell) {
                Some(Role::Assumed) => self.word("assumed"),
                Some(Role::Structural) => self.word("structural"),
                _ => "",
            };
            let parts: Vec<_> = [mark, &input.note].into_iter().filter(|part| !part.is_empty()).collect();
            self.text((10, LAST), parts.join(". "), Style::Note);
            self.row += 1;
        }
    }

    fn blocks(&mut self, blocks: &[Block]) {
        let (mut steps, mut previous) = (0, None);
        for block in blocks {
            match block {
                Block::Heading(text) => self.heading(text, Style::Section),
                Block::Step(step) => {
                    match previous {
                        Some(&Block::Step(_) | &Block::Heading(_)) => {}
                        _ if steps == 0 => self.section("calculation"),
                        _ => self.row += 1,
                    }
                    if !matches!(previous, Some(&Block::Step(_))) {
                        self.step_header();
                    }
                    steps += 1;
                    self.step(steps, step);
                }
                Block::Table(table) => self.table(table),
                Block::Plot(plot) => self.plot(plot),
                Block::Bars(bars) => self.bars(bars),
                Block::Gantt(gantt) => self.gantt(gantt),
                // Datasheets close the sheet, each on its own page.
                Block::Datasheet(_) | Block::Drawing(_) | Block::Prose(_) => continue,
            }
            previous = Some(block);
        }
    }

    fn step_header(&mut self) {
        self.header(&[
            ((0, 0), "number"),
            ((1, 3), "description"),
            ((4, 4), "symbol"),
            ((5, 8), "equation"),
            ((9, 9), "si_value"),
            ((10, 10), "si_unit"),
            ((11, 11), "result"),
            ((12, 12), "unit"),
        ]);
    }

    fn step(&mut self, number: u32, step: &Step) {
        let document = self.document;
        let cell = document.graph.cell(step.cell);
        let equation = match cell.definition {
            Definition::Formula(node) => Typesetter::general(&document.graph, &document.presentation, node),
            Definition::Literal(_) => None,
        };
        self.put((0, 0), Content::Number(number.into()), Style::Centred, "");
        self.text((1, 3), step.label, Style::Text);
        self.put((4, 4), Content::Symbol(cell.symbol), Style::Centred, "");
        self.text((5, 8), equation.map(|math| math.to_string()).unwrap_or_default(), Style::Text);
        self.si((9, 9), step.cell);
        self.text((10, 10), self.si_unit(cell.quantity), Style::Note);
        self.shown((11, 11), step.cell, Style::Result);
        self.text((12, 12), self.report_unit(cell.quantity), Style::Text);
        self.row += 1;
    }

    pub fn check_header(&mut self, first: (Span, &str), label: Span) {
        self.header(&[
            first,
            (label, "description"),
            ((8, 8), "value"),
            ((9, 9), "relation"),
            ((10, 10), "limit"),
            ((11, 11), "unit"),
            ((12, 12), "verdict"),
        ]);
    }

    /// The rest of a check's row, from its label on. The limit is shown in the unit of the value.
    pub fn check(&mut self, label: Span, check: &Check) {
        let quantity = self.quantity(check.value);
        self.text(label, check.label, Style::Text);
        self.shown((8, 8), check.value, Style::Value);
        self.text((9, 9), check.relation.symbol(), Style::Centred);
        let format = self.format(&[check.limit], quantity, true);
        self.put((10, 10), Content::Shown(check.limit, quantity), Style::Value, &format);
        self.text((11, 11), self.report_unit(quantity), Style::Text);
        self.put((12, 12), Content::Verdict(vec![check.passed]), Style::Verdict, "");
        self.row += 1;
    }

    /// Houses cells on the current row, right of the printed area.
    fn beside(&mut self, cells: &[CellId]) {
        for (column, &cell) in (self.sheet.last_printed + 2..).zip(cells) {
            self.si((column, column), cell);
        }
    }

    fn checks(&mut self, chapter: &Chapter) {
        if chapter.checks.is_empty() {
            return;
        }
        self.section("checks");
        self.check_header(((0, 0), "number"), (1, 7));
        for (number, check) in (1..).zip(&chapter.checks) {
            self.put((0, 0), Content::Number(number.into()), Style::Centred, "");
            self.beside(&[check.value, check.limit, check.passed]);
            self.check((1, 7), check);
        }
    }

    fn warnings(&mut self, chapter: &Chapter) {
        if chapter.warnings.is_empty() {
            return;
        }
        self.section("warnings");
        self.header(&[((0, 10), "description"), ((11, LAST), "state")]);
        for warning in &chapter.warnings {
            self.text((0, 10), &warning.text, Style::Text);
            self.put((11, LAST), Content::State(warning.active), Style::Centred, "");
            self.beside(&[warning.active]);
            self.row += 1;
        }
    }

    fn datasheet(&mut self, tag: &str, datasheet: &Datasheet) {
        self.row += 1;
        self.sheet.breaks.push(self.row);
        self.title_block(&format!("{tag} · {}", datasheet.title));
        self.row += 1;
        let top = self.row;
        let lines: usize = datasheet.groups.iter().map(|(_, steps)| steps.len() + 1).sum();
        let is_split = lines > PANEL_LINES;
        let mut spans = if is_split { [(0, 0), (1, 3), (4, 5), (6, 6)] } else { [(0, 0), (1, 7), (8, 10), (11, 12)] };
        let (mut number, mut bottom) = (0, top);
        for (title, steps) in &datasheet.groups {
            if is_split && bottom == top && 2 * (self.row - top) as usize + steps.len() >= lines {
                spans = [(7, 7), (8, 10), (11, 11), (12, 12)];
                bottom = std::mem::replace(&mut self.row, top);
            }
            self.text((spans[0].0, spans[3].1), *title, Style::Section);
            self.row += 1;
            for step in steps {
                number += 1;
                self.put(spans[0], Content::Number(number.into()), Style::Centred, "");
                self.text(spans[1], step.label, Style::Text);
                self.shown(spans[2], step.cell, Style::Value);
                self.text(spans[3], self.report_unit(self.quantity(step.cell)), Style::Text);
                self.row += 1;
            }
        }
        self.row = self.row.max(bottom);
    }
}
