//! Native charts, each fed by a block of formulas outside the printed area.

use rust_xlsxwriter::{
    Chart, ChartAxis, ChartAxisLabelPosition, ChartFont, ChartFormat, ChartLegendPosition, ChartLine,
    ChartLineDashType as Dash, ChartMarker, ChartMarkerType as Marker, ChartRange, ChartSolidFill, ChartType,
};

use super::{
    layout::{Content, LAST, Layout, with_unit},
    styles::{self, Style},
};
use crate::{
    document::{Bars, Plot, Scale, Trace},
    formula::CellId,
};

const COLOURS: [u32; 7] = [styles::NAVY, styles::RED, 0x2E8B57, 0xD9822B, 0x4F81BD, 0x7A5195, 0x6B7785];
/// Each series has its own dashes and marker, so that it needs no colour to be told apart.
const DASHES: [Dash; 5] = [Dash::Solid, Dash::Dash, Dash::SquareDot, Dash::LongDashDot, Dash::LongDash];
const MARKERS: [Marker; 4] = [Marker::Circle, Marker::Square, Marker::Triangle, Marker::Diamond];
const CHART_ROWS: u32 = 17;
/// Excel's limit on the series of a chart.
const MOST_SERIES: usize = 255;

/// Starts an axis as its scale asks. Its end stays free, and a fitted start leaves room, since the data are live.
fn scale(axis: &mut ChartAxis, scale: Scale, values: impl Iterator<Item = f64>) {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (value.min(low), value.max(high)));
    let decade = |value: f64| libm::pow(10.0, libm::log10(value).floor());
    axis.set_num_format("General").set_label_position(ChartAxisLabelPosition::Low);
    match scale {
        Scale::Logarithmic if low > 0.0 && low <= high => _ = axis.set_log_base(10).set_min(decade(low)),
        Scale::FromZero if low >= 0.0 => _ = axis.set_min(0.0),
        Scale::Fitted if low > 0.0 && low < high => {
            let step = decade(high - low);
            axis.set_min((((low - 0.2 * (high - low)) / step).floor() * step).max(0.0));
        }
        _ => {}
    }
}

fn fill(colour: u32) -> ChartFormat {
    let mut format = ChartFormat::new();
    format.set_solid_fill(ChartSolidFill::new().set_color(colour));
    format
}

impl Layout<'_> {
    /// Curves on two axes. A plot that `is_followed` by another shares its rows with it.
    pub fn plot(&mut self, plot: &Plot, is_followed: bool) {
        let Some(&(x, y)) = plot.series.iter().find_map(|series| series.points.first()) else { return };
        let x_label = with_unit(plot.x.label, &self.report_unit(self.quantity(x)));
        let y_label = with_unit(plot.y.label, &self.report_unit(self.quantity(y)));
        let mut chart = Chart::new(ChartType::ScatterStraight);
        let drawn = plot.series.iter().filter(|series| !series.points.is_empty());
        for (index, series) in drawn.take(MOST_SERIES).enumerate() {
            let xs = self.feed_cells(0, &x_label, x, series.points.iter().map(|point| point.0));
            let ys = self.feed_cells(1, &series.name, y, series.points.iter().map(|point| point.1));
            self.aside.0 += series.points.len() as u32 + 2;
            // The name is read from its cell, because one given as text could be taken for a reference.
            let name = (
                &*self.addresses.sheet_names[self.sheet.index],
                self.aside.0 - series.points.len() as u32 - 2,
                self.aside.1 + 1,
            );
            let (curve, colour) =
                (chart.add_series().set_name(name).set_categories(&xs).set_values(&ys), COLOURS[index % COLOURS.len()]);
            let is_loose = series.trace == Trace::Markers || series.points.len() == 1;
            if is_loose {
                curve.set_format(ChartFormat::new().set_no_line());
            } else {
                curve.set_format(
                    ChartLine::new().set_color(colour).set_width(1.5).set_dash_type(DASHES[index % DASHES.len()]),
                );
            }
            if is_loose || series.trace == Trace::MarkedLine || index >= DASHES.len() {
                let (shape, size) = (MARKERS[index % MARKERS.len()], if is_loose { 8 } else { 5 });
                curve.set_marker(ChartMarker::new().set_type(shape).set_size(size).set_format(&mut fill(colour)));
            }
        }
        let (document, points) = (self.document, || plot.series.iter().flat_map(|series| &series.points));
        let shown =
            |cell, like| Some(document.presentation.express(document.graph.value(cell).number()?, self.quantity(like)));
        scale(chart.x_axis().set_name(&x_label), plot.x.scale, points().filter_map(|point| shown(point.0, x)));
        scale(chart.y_axis().set_name(&y_label), plot.y.scale, points().filter_map(|point| shown(point.1, y)));
        chart.x_axis().set_major_gridlines(true).set_major_gridlines_line(ChartLine::new().set_color(0xE1E5EA));
        self.place(chart, plot.title, is_followed);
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
        series.set_format(&mut fill(0x9DB9DC)).set_gap(60);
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
        self.place(chart, bars.title, false);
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
        let (resume, top, column) = (self.row, self.aside.0, self.aside.1 + offset);
        self.row = top;
        self.text((column, column), title, Style::Label);
        for cell in cells {
            self.row += 1;
            self.put((column, column), Content::Shown(cell, quantity), Style::Working, &format);
        }
        let bottom = std::mem::replace(&mut self.row, resume);
        self.sheet.charted.push((column, top..=bottom));
        ChartRange::new_from_range(&self.addresses.sheet_names[self.sheet.index], top + 1, column, bottom, column)
    }

    fn place(&mut self, mut chart: Chart, title: &str, is_followed: bool) {
        let mut grid = ChartLine::new();
        grid.set_color(0xE1E5EA);
        chart.title().set_name(title).set_font(ChartFont::new().set_size(11).set_bold().set_color(styles::NAVY));
        chart.legend().set_position(ChartLegendPosition::Bottom);
        chart.y_axis().set_major_gridlines(true).set_major_gridlines_line(&grid);
        chart.show_hidden_data().set_alt_text(title);
        let (half, height) = (LAST / 2, CHART_ROWS * styles::ROW_PIXELS);
        let beside = self.beside_chart.take().filter(|row| row + CHART_ROWS == self.row);
        let columns = if is_followed || beside.is_some() { half } else { LAST };
        chart.set_width(u32::from(columns) * styles::COLUMN_PIXELS - 6).set_height(height - 4);
        if let Some(row) = beside {
            return self.sheet.charts.push(((row, half + 1), chart));
        }
        self.row += 1;
        self.sheet.together.push((self.row - 1, CHART_ROWS + 1));
        self.sheet.charts.push(((self.row, 1), chart));
        self.beside_chart = is_followed.then_some(self.row);
        self.row += CHART_ROWS;
    }
}
