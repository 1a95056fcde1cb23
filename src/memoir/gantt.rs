//! The Gantt chart, as cells that conditional formats paint. Unlike a chart's axis, its calendar follows the dates.

use rust_xlsxwriter::{ConditionalFormatFormula, Format, FormatBorder, utility::column_number_to_name};

use super::{
    layout::{Content, Layout},
    styles::{self, Style},
};
use crate::{
    document::{Chapter, Gantt},
    formula::{CellId, excel},
    units::Quantity,
};

/// The columns before the calendar: their titles and pixels. The formulas below name them by letter.
const COLUMNS: [(&str, u32); 8] = [
    ("number", 36),
    ("task", 210),
    ("id", 60),
    ("start", 82),
    ("finish", 82),
    ("late_finish", 82),
    ("days", 42),
    ("critical", 54),
];
const FIRST: u16 = COLUMNS.len() as u16;
/// The calendar is this many dated groups of this many narrow columns.
const GROUPS: u16 = 7;
const GROUP: u16 = 12;

impl Layout<'_> {
    /// A row for each task, beside a calendar that spans them all.
    pub fn gantt(&mut self, chapter: &Chapter, gantt: &Gantt) {
        let last = FIRST + GROUPS * GROUP - 1;
        self.sheet.widths = COLUMNS.iter().map(|column| column.1).chain((FIRST..=last).map(|_| 7)).collect();
        self.sheet.last_printed = last;
        self.annex_title(chapter, gantt.title);
        // Rows as Excel counts them: the legend, the header, then the tasks.
        let (legend, top, foot) = (self.row + 1, self.row + 3, self.row + 2 + gantt.tasks.len() as u32);
        let day = |cell: CellId| self.document.graph.value(cell).number();
        let start = gantt.tasks.iter().filter_map(|task| day(task.start)).reduce(f64::min).unwrap_or(0.0);
        let end =
            gantt.tasks.iter().flat_map(|task| [task.finish, task.late_finish]).filter_map(day).fold(start, f64::max);
        let step = (end - start + 1.0) / f64::from(GROUPS * GROUP);

        self.text((0, 5), self.word("days_per_column"), Style::Note);
        let formula = format!("(MAX(E{top}:F{foot})-MIN(D{top}:D{foot})+1)/{}", GROUPS * GROUP);
        self.put((6, 7), Content::Formula(formula.into(), step.into()), Style::Working, "0.00");
        let from = format!("($I${}+(COLUMN()-{})*$G${legend})", legend + 1, FIRST + 1);
        let covers = |first: &str, last: &str| format!("AND({from}+$G${legend}>{first}{top},{from}<{last}{top}+1)");
        let yes = excel::quoted(self.document.presentation.language.yes_or_no(true));
        let paints = [
            ("milestone", format!("AND($G{top}=0,{})", covers("$E", "$E")), 0x000000, 0xFFFFFF),
            ("critical", format!("AND($H{top}={yes},{})", covers("$D", "$E")), styles::RED, 0xFFFFFF),
            ("not_critical", covers("$D", "$E"), 0x8FB0D9, 0x000000),
            ("float", covers("$D", "$F"), 0xE3E6EA, 0x000000),
        ];
        for (group, (key, test, fill, ink)) in (0..).zip(paints) {
            let rule = |test: &str| {
                // White edges set each bar apart from those above and below.
                let format = Format::new().set_background_color(fill).set_font_color(ink);
                let format = format.set_border_top(FormatBorder::Thin).set_border_top_color(0xFFFFFF);
                let format = format.set_border_bottom(FormatBorder::Thin).set_border_bottom_color(0xFFFFFF);
                ConditionalFormatFormula::new().set_rule(test).set_format(format).set_stop_if_true(true)
            };
            let span = (FIRST + group * GROUP, FIRST + (group + 1) * GROUP - 1);
            self.text(span, self.word(key), Style::Centred);
            self.sheet.rules.push(((self.row, span.0, self.row, span.1), rule("TRUE")));
            self.sheet.rules.push(((top - 1, FIRST, foot - 1, last), rule(&test)));
        }
        self.row += 1;

        for (column, (key, _)) in (0..).zip(COLUMNS) {
            self.text((column, column), self.word(key), Style::Header);
        }
        for group in 0..GROUPS {
            let (first, columns) = (FIRST + group * GROUP, group * GROUP);
            let formula = match group {
                0 => format!("MIN(D{top}:D{foot})"),
                _ => format!("INT({}{}+{columns}*G{legend})", column_number_to_name(FIRST), legend + 1),
            };
            let date = Content::Formula(formula.into(), (start + f64::from(columns) * step).floor().into());
            self.put((first, first + GROUP - 1), date, Style::Label, &self.typed_format(Quantity::Date));
        }
        self.row += 1;
        self.sheet.frozen = (self.row, 2);

        for (number, task) in (1..).zip(&gantt.tasks) {
            self.put((0, 0), Content::Number(number.into()), Style::Centred, "");
            self.shown((1, 1), task.name, if task.is_summary { Style::Label } else { Style::Text });
            self.text((2, 2), &task.id, Style::Note);
            for (column, cell) in (3..).zip([task.start, task.finish, task.late_finish, task.duration, task.critical]) {
                self.shown((column, column), cell, Style::Centred);
            }
            (0..GROUPS)
                .for_each(|group| self.text((FIRST + group * GROUP, FIRST + group * GROUP), "", Style::Gridline));
            self.row += 1;
        }
    }
}
