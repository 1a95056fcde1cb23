//! Native charts, each fed by a block of formulas outside the printed area.

use rust_xlsxwriter::{
    Chart, ChartFont, ChartFormat, ChartLegendPosition, ChartLine, ChartMarker, ChartMarkerType, ChartRange,
    ChartSolidFill, ChartType,
};

use super::{
    layout::{Content, LAST, Layout, with_unit},
    styles::{self, Style},
};
use crate::{
    document::{Bars, Gantt, Plot},
    formula::CellId,
};

const COLOURS: [u32; 6] = [styles::NAVY, 0xD9822B, 0x2E8B57, styles::RED, 0x7A5195, 0x6B7785];
const CHART_ROWS: u32 = 22;
const TASKS_PER_CHART: usize = 40;

fn fill(colour: u32) -> ChartFormat {
    let mut format = ChartFormat::new();
    format.set_solid_fill(ChartSolidFill::new().set_color(colour));
    format
}

impl Layout<'_> {
    pub fn plot(&mut self, plot: &Plot) {
        let Some(&(x, y)) = plot.series.iter().find_map(|series| series.points.first()) else { return };
        let x_label = with_unit(plot.x.label, &self.report_unit(self.quantity(x)));
        let y_label = with_unit(plot.y.label, &self.report_unit(self.quantity(y)));
        let mut chart = Chart::new(ChartType::ScatterStraight);
        let drawn = plot.series.iter().filter(|series| !series.points.is_empty());
        for (series, colour) in drawn.zip(COLOURS.into_iter().cycle()) {
            let xs = self.feed_cells(0, &x_label, x, series.points.iter().map(|point| point.0));
            let ys = self.feed_cells(1, &*series.name, y, series.points.iter().map(|point| point.1));
            self.aside.0 += series.points.len() as u32 + 2;
            let curve = chart.add_series().set_name(&*series.name).set_categories(&xs).set_values(&ys);
            if series.points.len() == 1 {
                curve.set_format(ChartFormat::new().set_no_line()).set_marker(
                    ChartMarker::new().set_type(ChartMarkerType::Circle).set_size(9).set_format(&mut fill(colour)),
                );
            } else {
                curve.set_format(ChartLine::new().set_color(colour).set_width(1.75));
            }
        }
        chart.x_axis().set_name(&x_label).set_num_format("General").set_major_gridlines(true);
        chart.y_axis().set_name(&y_label).set_num_format("General");
        self.place(chart, plot.title, CHART_ROWS);
    }

    pub fn bars(&mut self, bars: &Bars) {
        let Some(&(category, value)) = bars.bars.first() else { return };
        let category_name = crate::units::TEXTS
            .find(self.document.presentation.language, self.quantity(category).key())
            .filter(|_| self.quantity(category).is_date())
            .unwrap_or_default();
        let label = with_unit(bars.label, &self.report_unit(self.quantity(value)));
        let categories = self.feed_cells(0, category_name, category, bars.bars.iter().map(|bar| bar.0));
        let values = self.feed_cells(1, &label, value, bars.bars.iter().map(|bar| bar.1));
        let mut chart = Chart::new(ChartType::Column);
        let series = chart.add_series().set_name(bars.label).set_categories(&categories).set_values(&values);
        series.set_format(&mut fill(styles::NAVY)).set_gap(60);
        let mut rows = bars.bars.len();
        if let Some((name, totals)) = bars.line.as_ref().filter(|(_, totals)| !totals.is_empty()) {
            let totals_range = self.feed_cells(2, name, value, totals.iter().copied());
            let mut line = Chart::new(ChartType::Line);
            let series = line.add_series().set_name(*name).set_categories(&categories).set_values(&totals_range);
            series.set_format(ChartLine::new().set_color(COLOURS[1]).set_width(2.0));
            chart.combine(&line);
            rows = rows.max(totals.len());
        }
        self.aside.0 += rows as u32 + 2;
        chart.x_axis().set_text_axis(true);
        if !category_name.is_empty() {
            chart.x_axis().set_name(category_name);
        }
        if self.quantity(category).is_date() {
            chart.x_axis().set_num_format(self.typed_format(self.quantity(category)));
        }
        chart.y_axis().set_name(&label);
        self.place(chart, bars.title, CHART_ROWS);
    }

    pub fn gantt(&mut self, gantt: &Gantt) {
        for tasks in gantt.tasks.chunks(TASKS_PER_CHART) {
            let Some(first) = tasks.first() else { continue };
            let gated =
                |when| tasks.iter().map(move |task| Content::Gated { value: task.duration, flag: task.critical, when });
            let names = self.feed_cells(0, self.word("task"), first.name, tasks.iter().map(|task| task.name));
            let starts = tasks.iter().map(|task| task.early_start);
            let starts = self.feed_cells(1, self.word("start"), first.early_start, starts);
            let critical = self.feed(2, self.word("critical"), "", gated(true));
            let others = self.feed(3, self.word("not_critical"), "", gated(false));
            let floats = self.feed_cells(4, self.word("float"), first.float, tasks.iter().map(|task| task.float));
            self.aside.0 += tasks.len() as u32 + 2;

            let mut chart = Chart::new(ChartType::BarStacked);
            let mut unseen = ChartFormat::new();
            unseen.set_no_fill().set_no_border();
            for (key, range, mut format) in [
                ("start", starts, unseen),
                ("critical", critical, fill(styles::RED)),
                ("not_critical", others, fill(styles::NAVY)),
                ("float", floats, fill(styles::RULE)),
            ] {
                let series = chart.add_series().set_name(self.word(key)).set_categories(&names).set_values(&range);
                series.set_format(&mut format).set_gap(40);
            }
            chart.legend().delete_entries(&[0]);
            // When the bars lie flat, the categories are on the y axis.
            chart.y_axis().set_name(self.word("task")).set_reverse().set_label_interval(1);
            chart.x_axis().set_name(self.word("working_days")).set_min(0.0);
            self.place(chart, gantt.title, 9 + tasks.len() as u32 * 2 / 3);
        }
    }

    /// A column of chart data, in the report unit of the cell `like`.
    fn feed_cells(
        &mut self,
        offset: u16,
        title: &str,
        like: CellId,
        cells: impl Iterator<Item = CellId>,
    ) -> ChartRange {
        let (quantity, cells) = (self.quantity(like), cells.collect::<Vec<_>>());
        let format = self.format(&cells, quantity, true);
        self.feed(offset, title, &format, cells.into_iter().map(|cell| Content::Shown(cell, quantity)))
    }

    fn feed(&mut self, offset: u16, title: &str, format: &str, contents: impl Iterator<Item = Content>) -> ChartRange {
        let (resume, top, column) = (self.row, self.aside.0, self.aside.1 + offset);
        self.row = top;
        self.text((column, column), title, Style::Header);
        for content in contents {
            self.row += 1;
            self.put((column, column), content, Style::Working, format);
        }
        let bottom = std::mem::replace(&mut self.row, resume);
        ChartRange::new_from_range(&self.addresses.sheet_names[self.sheet.index], top + 1, column, bottom, column)
    }

    fn place(&mut self, mut chart: Chart, title: &str, rows: u32) {
        let mut grid = ChartLine::new();
        grid.set_color(0xE1E5EA);
        chart.title().set_name(title).set_font(ChartFont::new().set_size(12).set_bold().set_color(styles::NAVY));
        chart.legend().set_position(ChartLegendPosition::Bottom);
        chart.y_axis().set_major_gridlines(true).set_major_gridlines_line(&grid);
        chart.show_hidden_data().set_alt_text(title);
        chart.set_width(u32::from(LAST - 1) * styles::COLUMN_PIXELS).set_height(rows * styles::ROW_PIXELS);
        self.row += 1;
        self.sheet.together.push((self.row, rows + 1));
        self.sheet.charts.push((self.row, chart));
        self.row += rows + 1;
    }
}
