//! Where everything goes on the memoir's sheets.

use rust_xlsxwriter::{Chart, ChartFormat, ChartMarker, ChartMarkerType, ChartType};

use crate::{
    document::{Block, Chapter, Document, Input, Table},
    formula::{
        CellId, Definition, Role, Typesetter,
        excel::{Address, Addresses},
    },
    units::{Quantity, Unit},
};

/// The first column of SI values and working, outside the printed area.
pub const WORKING: u16 = 14;
const WIDTH: u16 = 11;
const CHART_ROWS: u32 = 21;

/// What a cell of the workbook holds. Texts span a number of columns.
pub enum Item {
    Text(String, u16),
    Heading(String, u16),
    /// The one place that holds this value.
    Home(CellId),
    /// The value in report units.
    Shown(CellId),
    /// One of two words, as a flag is true or false.
    Either(CellId, &'static str, &'static str),
}

/// One sheet.
#[derive(Default)]
pub struct Page {
    pub row: u32,
    pub items: Vec<(u32, u16, Item)>,
    pub charts: Vec<(u32, Chart)>,
}

/// Every sheet, and the home of each cell.
pub struct Layout<'d> {
    pub document: &'d Document,
    pub addresses: Addresses,
    pub pages: Vec<Page>,
    page: Page,
}

impl<'d> Layout<'d> {
    pub fn of(document: &'d Document) -> Self {
        let mut layout = Self { document, addresses: Addresses::default(), pages: Vec::new(), page: Page::default() };
        layout.sheet(document.word("cover"), |layout| {
            layout.heading(&format!("{} · {}", document.word("memoir"), document.project.name));
            document.title_block().iter().for_each(|(label, text)| layout.paragraph(&format!("{label}: {text}")));
            layout.paragraph(document.word("legend"));
            layout.input(&document.atmosphere);
            for chapter in &document.chapters {
                layout.heading(&chapter.heading());
                chapter.highlights.iter().for_each(|step| layout.repeated(step.label, step.cell));
                for check in &chapter.checks {
                    layout.text(0, check.label, 1);
                    layout.verdict(check.passed);
                }
            }
        });
        document.chapters.iter().for_each(|chapter| layout.sheet(&chapter.tag, |layout| layout.chapter(chapter)));
        if !document.catalogs.is_empty() {
            layout.sheet(document.word("catalogs"), |layout| {
                document.catalogs.iter().for_each(|table| layout.table(table))
            });
        }
        layout
    }

    fn sheet(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        let legal = |c: char| if c.is_control() || "[]:*?/\\'".contains(c) { '_' } else { c };
        let mut name: String = name.chars().map(legal).take(25).collect();
        if name.eq_ignore_ascii_case("history")
            || self.addresses.sheet_names.iter().any(|taken| taken.to_lowercase() == name.to_lowercase())
        {
            name = format!("{name}~{}", self.pages.len());
        }
        self.addresses.sheet_names.push(name);
        fill(self);
        self.pages.push(std::mem::take(&mut self.page));
    }

    fn put(&mut self, column: u16, item: Item) {
        self.page.items.push((self.page.row, column, item));
    }

    fn text(&mut self, column: u16, text: &str, span: u16) {
        self.put(column, Item::Text(text.into(), span));
    }

    fn paragraph(&mut self, text: &str) {
        self.text(0, text, WIDTH);
        self.page.row += 1;
    }

    fn heading(&mut self, text: &str) {
        self.page.row += u32::from(self.page.row > 0);
        self.put(0, Item::Heading(text.into(), WIDTH));
        self.page.row += 1;
    }

    fn verdict(&mut self, passed: CellId) {
        self.put(6, Item::Either(passed, self.document.word("passed"), self.document.word("failed")));
        self.page.row += 1;
    }

    /// Gives a cell its home here, unless it has one.
    fn home(&mut self, column: u16, cell: CellId) -> bool {
        let is_new = self.addresses.get(cell).is_none();
        if is_new {
            self.addresses.set(cell, Address { sheet: self.pages.len(), row: self.page.row, column });
            self.put(column, Item::Home(cell));
        }
        is_new
    }

    fn shown(&mut self, column: u16, cell: CellId) {
        let [yes, no] = [true, false].map(|flag| self.document.presentation.language.yes_or_no(flag));
        let is_flag = self.document.graph.cell(cell).quantity == Quantity::Flag;
        self.put(column, if is_flag { Item::Either(cell, yes, no) } else { Item::Shown(cell) });
    }

    fn repeated(&mut self, label: &str, cell: CellId) {
        self.text(0, label, 1);
        self.shown(2, cell);
        self.text(3, &self.document.unit_label(cell), 1);
        self.page.row += 1;
    }

    /// Label and symbol, then the SI value and the value in report units.
    fn named(&mut self, label: &str, cell: CellId) {
        let definition = self.document.graph.cell(cell);
        self.text(0, label, 1);
        self.text(1, definition.symbol, 1);
        if self.home(7, cell) {
            self.text(8, &self.document.presentation.label(&Unit::of(definition.quantity.si_unit())), 1);
        }
        if definition.quantity != Quantity::Text {
            self.shown(9, cell);
            self.text(10, &self.document.unit_label(cell), 1);
        }
        self.page.row += 1;
    }

    fn input(&mut self, input: &Input) {
        let document = self.document;
        if let Some(typed) = &document.graph.cell(input.cell).typed {
            self.home(2, typed.cell);
            self.text(3, &typed.unit.as_ref().map(|unit| document.presentation.label(unit)).unwrap_or_default(), 1);
        }
        self.text(
            4,
            if document.graph.role(input.cell) == Some(Role::Assumed) { document.word("assumed") } else { &input.note },
            3,
        );
        self.named(input.label, input.cell);
    }

    fn chapter(&mut self, chapter: &Chapter) {
        let document = self.document;
        self.heading(&format!("{} · {}", document.project.name, chapter.heading()));
        self.paragraph(&format!("{} {}", chapter.method, chapter.remarks));
        self.heading(document.word("inputs"));
        for (column, key, span) in
            [(1, "symbol", 1), (2, "value_or_equation", 5), (7, "si_value", 2), (9, "report_value", 2)]
        {
            self.put(column, Item::Heading(document.word(key).into(), span));
        }
        self.page.row += 1;
        chapter.inputs.iter().for_each(|input| self.input(input));
        chapter.blocks.iter().for_each(|block| self.block(block));
        if chapter.checks.len() + chapter.warnings.len() > 0 {
            self.heading(document.word("checks"));
        }
        for check in &chapter.checks {
            self.home(WORKING, check.limit);
            self.home(WORKING + 1, check.passed);
            self.text(0, check.label, 1);
            self.shown(2, check.value);
            self.text(3, check.relation.symbol(), 1);
            self.shown(4, check.limit);
            self.text(5, &document.unit_label(check.value), 1);
            self.verdict(check.passed);
        }
        for warning in &chapter.warnings {
            self.home(WORKING, warning.active);
            self.text(0, &format!("{}: {}", document.word("warning"), warning.text), 6);
            self.shown(6, warning.active);
            self.page.row += 1;
        }
    }

    fn block(&mut self, block: &Block) {
        let document = self.document;
        let axis = |label: &str, cell| format!("{label} [{}]", document.unit_label(cell));
        match block {
            Block::Heading(text) => self.heading(text),
            Block::Step(step) => {
                if let Definition::Formula(node) = document.graph.cell(step.cell).definition
                    && let Some(equation) = Typesetter::general(&document.graph, &document.presentation, node)
                {
                    self.text(2, &equation.to_string(), 5);
                }
                self.named(step.label, step.cell);
            }
            Block::Table(table) => self.table(table),
            Block::Datasheet(sheet) => {
                self.heading(sheet.title);
                let lines = sheet.groups.iter().flat_map(|(_, lines)| lines);
                (1..)
                    .zip(lines)
                    .for_each(|(number, line)| self.repeated(&format!("{number}. {}", line.label), line.cell));
            }
            Block::Plot(plot) => {
                let series: Vec<_> = plot.series.iter().map(|series| (series.name, series.points.clone())).collect();
                let (x, y) = plot.series[0].points[0];
                self.chart(
                    ChartType::ScatterStraightWithMarkers,
                    plot.title,
                    [&axis(plot.x_label, x), &axis(plot.y_label, y)],
                    &series,
                );
            }
            Block::Bars(bars) => self.chart(
                ChartType::Column,
                bars.title,
                ["", &axis(bars.label, bars.bars[0].1)],
                &[(bars.label, bars.bars.clone())],
            ),
            Block::Gantt(gantt) => {
                for tasks in gantt.tasks.chunks(20) {
                    let (starts, durations) =
                        tasks.iter().map(|task| ((task.name, task.early_start), (task.name, task.duration))).unzip();
                    self.chart(
                        ChartType::BarStacked,
                        gantt.title,
                        [document.word("working_days"), ""],
                        &[("", starts), (gantt.title, durations)],
                    );
                }
            }
        }
    }

    /// A native chart over copies of its points in the working columns. A series with no name is an invisible spacer.
    fn chart(
        &mut self,
        kind: ChartType,
        title: &str,
        [across, up]: [&str; 2],
        series: &[(&str, Vec<(CellId, CellId)>)],
    ) {
        let (top, name) = (self.page.row + 1, self.addresses.sheet_names[self.pages.len()].clone());
        let (mut chart, mut bottom) = (Chart::new(kind), top + CHART_ROWS);
        for (column, (label, points)) in (WORKING..).step_by(2).zip(series) {
            for (row, (x, y)) in (top..).zip(points) {
                self.page.items.extend([(row, column, Item::Shown(*x)), (row, column + 1, Item::Shown(*y))]);
            }
            let last = top + points.len() as u32 - 1;
            bottom = bottom.max(last + 1);
            let added = chart.add_series().set_categories((name.as_str(), top, column, last, column)).set_values((
                name.as_str(),
                top,
                column + 1,
                last,
                column + 1,
            ));
            if label.is_empty() {
                added.set_format(ChartFormat::new().set_no_fill())
            } else {
                added.set_name(*label)
            };
            if kind == ChartType::ScatterStraightWithMarkers {
                added.set_marker(ChartMarker::new().set_type(ChartMarkerType::Circle));
            }
        }
        chart.set_width(900).set_height(400).show_hidden_data().title().set_name(title);
        chart.x_axis().set_name(across);
        chart.y_axis().set_name(up);
        if kind == ChartType::BarStacked {
            chart.y_axis().set_reverse();
        }
        if kind != ChartType::ScatterStraightWithMarkers {
            chart.legend().set_hidden();
        }
        self.page.charts.push((top, chart));
        self.page.row = bottom;
    }

    fn table(&mut self, table: &Table) {
        let (document, graph) = (self.document, &self.document.graph);
        self.heading(table.title);
        let (top, mut visible, mut working) = (self.page.row, 0, WORKING);
        for column in &table.columns {
            let typed =
                |cell: &CellId| graph.cell(*cell).typed.as_ref().filter(|_| self.addresses.get(*cell).is_none());
            let shown_unit = document.presentation.unit_of(column.quantity);
            let typed_unit = |cell: &CellId| typed(cell)?.unit.clone();
            let unit = column.cells.iter().flatten().find_map(typed_unit).unwrap_or(shown_unit.clone());
            // A cell typed in another unit than its column's is kept as typed among the working.
            let is_odd = |cell: &CellId| typed(cell).is_some() && typed_unit(cell).is_some_and(|own| own != unit);
            let odd: Vec<bool> = column.cells.iter().map(|cell| cell.as_ref().is_some_and(is_odd)).collect();
            let converts = |cell: &CellId| typed(cell).is_some_and(|typed| typed.cell != *cell);
            let is_split = column.working
                || column.quantity == Quantity::Flag
                || !shown_unit.is_si()
                || column.cells.iter().flatten().any(converts);
            let is_mixed = odd.contains(&true)
                || (unit != *shown_unit && column.cells.iter().flatten().any(|cell| typed(cell).is_none()));
            let header = |unit: &Unit| {
                Item::Heading(
                    format!("{} {} [{}]", column.label, column.symbol, document.presentation.label(unit))
                        .trim_end_matches(" []")
                        .into(),
                    1,
                )
            };
            self.page.row = top;
            if !column.working {
                self.put(visible, header(if is_mixed { shown_unit } else { &unit }));
            }
            if is_split {
                self.put(working, header(&Unit::of(column.quantity.si_unit())));
            }
            for (row, cell) in (top + 1..).zip(&column.cells).filter_map(|(row, cell)| Some((row, (*cell)?))) {
                self.page.row = row;
                let mut is_visible = column.working;
                if let Some(typed) = &graph.cell(cell).typed {
                    let is_new = self.home(if is_mixed { working + 1 } else { visible }, typed.cell);
                    is_visible |= is_new && !is_mixed;
                    if let Some(unit) = typed.unit.as_ref().filter(|_| is_new && is_mixed) {
                        self.text(working + 2, &unit.text, 1);
                    }
                }
                is_visible |= self.home(if is_split { working } else { visible }, cell) && !is_split;
                if !is_visible {
                    self.shown(visible, cell);
                }
            }
            visible += u16::from(!column.working);
            working += if is_mixed { 3 } else { u16::from(is_split) };
        }
        self.page.row = top + table.rows as u32 + 2;
    }
}
