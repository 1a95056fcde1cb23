//! The sheet of one calculation.

use super::{
    layout::{Content, LAST, Layout, Sheet, Span},
    prose,
    sentries::Entered,
    styles::Style,
    tables,
};
use crate::{
    document::{Block, Chapter, Check, Input, Step, Table, Warning, equations::Equations},
    formula::{CellId, Definition, Relation, Role, Typesetter, math::Stretches},
};

/// The title of a block that takes a sheet of its own, which has its own widths, frozen header and pages.
pub fn annex_title(block: &Block) -> Option<&'static str> {
    match block {
        Block::Table(table) if tables::is_large(table) => Some(table.title),
        Block::Gantt(gantt) if !gantt.tasks.is_empty() => Some(gantt.title),
        Block::Datasheet(datasheet) => Some(datasheet.title),
        Block::Mirror(mirror) => Some(mirror.title),
        Block::Statement(statement) => Some(statement.title),
        _ => None,
    }
}

impl Layout<'_> {
    /// The sheet of a calculation, then its annexes.
    pub fn chapter(mut self, position: usize, chapter: &Chapter) -> Vec<Sheet> {
        let last = chapter.blocks.iter().map(prose::columns).fold(LAST, u16::max);
        // A check keeps up to four cells beside it; a table, up to two for each column.
        let tables = chapter.tables().filter(|table| !tables::is_large(table));
        let working = tables.map(|table| 2 * table.columns.len() as u16).fold(4, u16::max);
        self.sheet.last_printed = last;
        self.aside = (1, last + working + 3);

        if chapter.is_narrative() {
            self.title_block(chapter.narrative_title());
        } else {
            self.title_block(&format!("{} · {}", chapter.tag, chapter.title));
            if !chapter.description.is_empty() {
                self.line(&chapter.description, Style::Heading);
            }
            self.alarm(position);
        }
        let top = self.row + 1;
        if chapter.is_narrative() {
            self.note(chapter.not_covered.into());
        } else {
            self.section("method");
            self.paragraphs((0, last), &format!("{}\n{}", chapter.method, self.document.exclusions(chapter)));
        }
        if !chapter.remarks.is_empty() {
            self.section("remarks");
            self.paragraphs((0, last), &chapter.remarks);
        }
        if !chapter.inputs.is_empty() {
            self.section("inputs");
            self.inputs(&chapter.inputs, Some(chapter));
        }
        self.note(self.document.sheet_note(chapter));
        let equations = Equations::of(self.document, chapter);
        self.blocks(chapter, &equations);
        if !chapter.is_narrative() && !chapter.own.has_errors {
            self.watch_results(top);
        }
        self.comparisons(chapter);
        self.other_data(chapter);
        self.checks(position, chapter);
        self.reservations(chapter);
        let graph = &self.document.graph;
        let (active, others): (Vec<_>, Vec<_>) =
            chapter.warnings.iter().partition(|warning| graph.value(warning.active).is_true());
        let dormant: Vec<_> = chapter.reservations.iter().filter(|one| !self.document.applies(one)).collect();
        let watched: Vec<_> =
            others.iter().map(|warning| warning.active).chain(dormant.iter().filter_map(|one| one.active)).collect();
        let has_watched = !watched.is_empty();
        if has_watched || !active.is_empty() {
            self.section("warnings");
            self.warnings(&active);
        }
        if has_watched {
            self.put((0, LAST), Content::AnyOther(watched), Style::Text, "");
            self.row += 1;
        }
        if !chapter.references.is_empty() {
            self.section("references");
            for reference in &chapter.references {
                self.line(*reference, Style::Paragraph);
            }
        }
        self.sheet.unprinted = Some(self.row);
        if has_watched || !chapter.guards.is_empty() {
            self.heading(self.word("watched"), Style::Heading);
            self.guard_rows(&chapter.guards);
            self.warnings(&others);
            self.reservation_rows(chapter, &dormant);
        }
        chapter.tables().filter(|table| table.is_helper).for_each(|table| self.table(chapter, &equations, table));
        self.house_the_rest(chapter);
        let annexes = std::mem::take(&mut self.annexes);
        [self.finish()].into_iter().chain(annexes).collect()
    }

    /// Houses the cells that were shown but belong to no step or table. This comes last, so that a chart
    /// never takes a cell away from its table's column.
    fn house_the_rest(&mut self, chapter: &Chapter) {
        let mut cells: Vec<CellId> = chapter.highlights.iter().map(|step| step.cell).collect();
        cells.extend(chapter.own.origins.values().flat_map(|origin| [origin.as_typed, origin.value]));
        for item in self.annexes.iter().chain([&self.sheet]).flat_map(|sheet| &sheet.items) {
            match item.content {
                Content::Shown(cell, _) | Content::Si(cell) | Content::State(Some(cell), _) if !self.has_home(cell) => {
                    cells.push(cell)
                }
                _ => {}
            }
        }
        for cell in cells {
            if !self.has_home(cell) {
                self.house(cell, &self.si_unit(self.quantity(cell)));
            }
        }
    }

    /// A table of inputs. Those of a chapter say where its sheet has them.
    pub fn inputs(&mut self, inputs: &[Input], chapter: Option<&Chapter>) {
        let graph = &self.document.graph;
        self.header(&[
            ((0, 3), "description"),
            ((4, 4), "symbol"),
            ((5, 6), "value"),
            ((7, 7), "unit"),
            ((8, 8), "si_value"),
            ((9, 9), "si_unit"),
            ((10, LAST), if chapter.is_some() { "source_and_note" } else { "note" }),
        ]);
        for input in inputs {
            let quantity = self.quantity(input.cell);
            self.text((0, 3), input.label, Style::Text);
            self.put((4, 4), Content::symbol(graph.cell(input.cell).symbol), Style::Centred, "");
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
            self.text((10, LAST), self.source_and_note(input, chapter), Style::Note);
            let (label, allowed, cells) = (input.label, &input.allowed, &[Some(input.cell)]);
            self.watch(&Entered { label, allowed, top: self.row, span: (5, 6), cells });
            self.row += 1;
        }
    }

    fn source_and_note(&self, input: &Input, chapter: Option<&Chapter>) -> String {
        let source = input.source.as_ref().zip(chapter);
        let cell = source.map(|(source, chapter)| chapter.cell(&source.place));
        let label = source.and_then(|(source, _)| source.label_unlike(input.label));
        let note = self.document.note(input);
        [cell, label, Some(&note)].into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
    }

    fn blocks(&mut self, chapter: &Chapter, equations: &Equations) {
        let (mut steps, mut previous) = (0, None);
        let mut blocks = chapter
            .blocks
            .iter()
            .filter(|block| !matches!(block, Block::Drawing(_) | Block::Table(Table { is_helper: true, .. })))
            .peekable();
        while let Some(block) = blocks.next() {
            match block {
                Block::Heading(_) if matches!(blocks.peek(), None | Some(Block::Heading(_))) => continue,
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
                    self.step(equations, steps, step, chapter.own.value_of(step.cell));
                }
                Block::Table(table) => self.table(chapter, equations, table),
                Block::Plot(plot) => self.plot(plot, matches!(blocks.peek(), Some(Block::Plot(_)))),
                Block::Bars(bars) => self.bars(bars),
                Block::Gantt(gantt) if gantt.tasks.is_empty() => continue,
                Block::Gantt(gantt) => {
                    self.heading(gantt.title, Style::Heading);
                    self.annex(|annex| annex.gantt(chapter, gantt));
                }
                Block::Datasheet(datasheet) => {
                    self.heading(datasheet.title, Style::Heading);
                    self.annex(|annex| annex.datasheet(chapter, datasheet));
                }
                Block::Statement(statement) => {
                    self.row += u32::from(!matches!(previous, Some(&Block::Heading(_))));
                    self.annex(|annex| annex.statement(chapter, statement));
                }
                Block::Mirror(mirror) => {
                    self.heading(mirror.title, Style::Heading);
                    self.annex(|annex| annex.mirror(chapter, mirror));
                }
                Block::Prose(prose) => self.prose(prose),
                Block::Drawing(_) => continue,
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

    /// The engineer's own formula stands in the column of results, and `in_si` is its conversion.
    fn step(&mut self, equations: &Equations, number: u32, step: &Step, in_si: CellId) {
        let document = self.document;
        let cell = document.graph.cell(step.cell);
        let equation = match cell.definition {
            Definition::Formula(node) => Typesetter::general(&document.graph, &equations.scope().numbered(), node),
            Definition::Literal(_) => None,
        };
        self.put((0, 0), Content::Number(number.into()), Style::Centred, "");
        self.text((1, 3), step.label, Style::Text);
        self.put((4, 4), Content::symbol(cell.symbol), Style::Centred, "");
        let mut stretches = Stretches::default();
        equation.inspect(|math| _ = stretches.math(math));
        self.put((5, 8), Content::Rich(stretches), Style::Text, "");
        self.si((9, 9), in_si);
        self.text((10, 10), self.si_unit(self.quantity(in_si)), Style::Note);
        let is_fixed = document.graph.role(step.cell) == Some(Role::Fixed);
        if in_si == step.cell {
            self.shown((11, 11), step.cell, if is_fixed { Style::Fixed } else { Style::Result });
        } else {
            self.home((11, 11), step.cell, Style::Result, &self.format(&[step.cell], cell.quantity, true));
        }
        self.text((12, 12), self.report_unit(cell.quantity), Style::Text);
        self.row += 1;
    }

    /// The header of checks, which starts with some columns of the caller's own.
    pub fn check_header(&mut self, first: &[(Span, &str)]) {
        let rest =
            [((8, 8), "value"), ((9, 9), "relation"), ((10, 10), "limit"), ((11, 11), "unit"), ((12, 12), "verdict")];
        self.header(&[first, &rest].concat());
    }

    /// The rest of a check's row, from its value on. The limit is shown in the unit of the value.
    pub fn check(&mut self, chapter: usize, check: &Check) {
        let quantity = self.quantity(check.value);
        self.shown((8, 8), check.value, Style::Value);
        let sign = match check.is_lower {
            Some(is_lower) => Content::Either(is_lower, [Relation::AtLeast, Relation::AtMost].map(Relation::symbol)),
            None => Content::Text(check.relation.symbol().into()),
        };
        self.put((9, 9), sign, Style::Centred, "");
        let format = self.format(&[check.limit], quantity, true);
        self.put((10, 10), Content::Shown(check.limit, quantity), Style::Value, &format);
        self.text((11, 11), self.report_unit(quantity), Style::Text);
        self.check_verdict(chapter, check);
        self.row += 1;
    }

    /// Houses cells on the current row, right of the printed area.
    pub fn beside(&mut self, cells: &[CellId]) {
        for (column, &cell) in (self.sheet.last_printed + 2..).zip(cells) {
            self.si((column, column), cell);
        }
    }

    fn checks(&mut self, position: usize, chapter: &Chapter) {
        if chapter.checks.is_empty() {
            return;
        }
        self.section("checks");
        self.check_header(&[((0, 0), "number"), ((1, 4), "requirement"), ((5, 7), "source")]);
        for (number, check) in (1..).zip(&chapter.checks) {
            self.put((0, 0), Content::Number(number.into()), Style::Centred, "");
            self.beside(&[&[check.value, check.limit, check.passed], check.is_lower.as_slice()].concat());
            self.text((1, 4), check.label, Style::Text);
            self.text((5, 7), check.source, Style::Note);
            self.check(position, check);
        }
    }

    fn warnings(&mut self, warnings: &[&Warning]) {
        for warning in warnings {
            self.text((0, 10), &warning.text, Style::Text);
            self.put((11, LAST), Content::State(Some(warning.active), "applies"), Style::Centred, "");
            self.beside(&[warning.active]);
            self.row += 1;
        }
    }
}
