//! A schedule as Microsoft Project's XML (MSPDI), with days of eight hours.

use std::fmt::Write;

use chrono::NaiveDate;
use quick_xml::escape::escape;

use super::{Error, Project, TEXTS};
use crate::{
    document::{Block, Chapter, Document, Gantt, GanttTask},
    formula::{CellId, date_of},
};

const OPENS: &str = "08:00:00";
const CLOSES: &str = "17:00:00";
const SHIFTS: [(&str, &str); 2] = [(OPENS, "12:00:00"), ("13:00:00", CLOSES)];
/// Lags are in tenths of a minute.
const LAG_PER_DAY: f64 = 4800.0;

/// Elements in the order that the schema wants.
#[derive(Default)]
struct Xml(String);

impl Xml {
    fn leaves(&mut self, leaves: &[(&str, &dyn std::fmt::Display)]) {
        for (name, value) in leaves {
            let _ = writeln!(self.0, "<{name}>{}</{name}>", escape(value.to_string().replace(char::is_control, " ")));
        }
    }

    fn within(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        let _ = writeln!(self.0, "<{name}>");
        content(self);
        let _ = writeln!(self.0, "</{name}>");
    }
}

struct Schedule<'d> {
    document: &'d Document,
    gantt: &'d Gantt,
    /// The start of the first task, which unlike the start date is a working day.
    first_day: CellId,
}

impl Project {
    /// The schedule of this tag, or else the only one.
    pub(crate) fn ms_project(&self, tag: Option<&str>) -> Result<String, Error> {
        let gantt = |chapter: &'_ Chapter| chapter.blocks.iter().position(|block| matches!(block, Block::Gantt(_)));
        let all: Vec<_> = self
            .document
            .chapters
            .iter()
            .filter_map(|chapter| Some((chapter, &chapter.blocks[gantt(chapter)?])))
            .collect();
        let meant: Vec<_> = all
            .iter()
            .filter(|(chapter, _)| tag.is_none_or(|tag| chapter.tag.to_lowercase() == tag.to_lowercase()))
            .collect();
        if let [(_, Block::Gantt(gantt))] = meant[..] {
            let day = |cell: &CellId| self.document.graph.value(*cell).number().unwrap_or_default() as i64;
            let first_day = gantt.tasks.iter().map(|task| task.start).min_by_key(day).unwrap_or(gantt.week.start);
            return Ok(Schedule { document: &self.document, gantt, first_day }.text());
        }
        let tags = all.iter().map(|(chapter, _)| &*chapter.tag).collect::<Vec<_>>().join(", ");
        Err(Error::of(vec![TEXTS.with(
            self.language(),
            if all.is_empty() { "no_schedule" } else { "which_schedule" },
            &[("tags", &tags)],
        )]))
    }
}

impl Schedule<'_> {
    fn number(&self, cell: CellId) -> f64 {
        self.document.graph.value(cell).number().unwrap_or_default()
    }

    fn date(&self, cell: CellId) -> NaiveDate {
        date_of(self.number(cell)).unwrap_or_default()
    }

    fn text(&self) -> String {
        let (mut xml, project, week) = (Xml::default(), &self.document.project, &self.gantt.week);
        let currency = &self.document.presentation.currency;
        xml.leaves(&[
            ("SaveVersion", &14),
            ("Title", &project.name),
            ("ScheduleFromStart", &1),
            ("StartDate", &format!("{}T{OPENS}", self.date(self.first_day))),
        ]);
        xml.leaves(&[
            ("CurrencyDigits", &2),
            ("CurrencySymbol", currency),
            ("CalendarUID", &1),
            ("DefaultStartTime", &OPENS),
            ("DefaultFinishTime", &CLOSES),
        ]);
        xml.leaves(&[
            ("MinutesPerDay", &480),
            ("MinutesPerWeek", &(480.0 * self.number(week.days))),
            ("DurationFormat", &7),
            ("NewTasksAreManual", &0),
        ]);
        xml.within("Calendars", |xml| xml.within("Calendar", |xml| self.calendar(xml)));
        xml.within("Tasks", |xml| {
            let mut outline: Vec<usize> = Vec::new();
            for (at, task) in self.gantt.tasks.iter().enumerate() {
                outline.resize(task.depth + 1, 0);
                outline[task.depth] += 1;
                let number = outline.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
                xml.within("Task", |xml| self.task(xml, at, task, &number));
            }
        });
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Project xmlns=\"http://schemas.microsoft.com/project\">\n{}</Project>\n",
            xml.0
        )
    }

    fn calendar(&self, xml: &mut Xml) {
        let week = &self.gantt.week;
        xml.leaves(&[
            ("UID", &1),
            ("Name", &TEXTS.get(self.document.presentation.language, "working_calendar")),
            ("IsBaseCalendar", &1),
        ]);
        xml.within("WeekDays", |xml| {
            // Project counts the days from Sunday.
            for (kind, from_monday) in (1..).zip([7, 1, 2, 3, 4, 5, 6]) {
                let is_worked = f64::from(from_monday) <= self.number(week.days);
                xml.within("WeekDay", |xml| {
                    xml.leaves(&[("DayType", &kind), ("DayWorking", &u8::from(is_worked))]);
                    let shift = |xml: &mut Xml, (from, to): &(&str, &str)| {
                        xml.within("WorkingTime", |xml| xml.leaves(&[("FromTime", from), ("ToTime", to)]))
                    };
                    is_worked
                        .then(|| xml.within("WorkingTimes", |xml| SHIFTS.iter().for_each(|times| shift(xml, times))));
                });
            }
        });
        let holidays: std::collections::BTreeSet<_> = week.holidays.iter().map(|cell| self.date(*cell)).collect();
        let holiday = |xml: &mut Xml, date: &NaiveDate| {
            xml.leaves(&[("EnteredByOccurrences", &0)]);
            xml.within("TimePeriod", |xml| {
                xml.leaves(&[("FromDate", &format!("{date}T00:00:00")), ("ToDate", &format!("{date}T23:59:00"))])
            });
            xml.leaves(&[("Occurrences", &1), ("Name", date), ("Type", &1), ("DayWorking", &0)]);
        };
        (!holidays.is_empty()).then(|| {
            xml.within("Exceptions", |xml| {
                holidays.iter().for_each(|date| xml.within("Exception", |xml| holiday(xml, date)))
            })
        });
    }

    fn task(&self, xml: &mut Xml, at: usize, task: &GanttTask, number: &str) {
        let (days, name) = (self.number(task.duration), self.document.show(task.name));
        let is_milestone = days == 0.0 && !task.is_summary;
        let start = format!(
            "{}T{}",
            self.date(task.start),
            if is_milestone && !task.links.is_empty() { CLOSES } else { OPENS }
        );
        let finish = if is_milestone { start.clone() } else { format!("{}T{CLOSES}", self.date(task.finish)) };
        let duration = format!("PT{}H0M0S", 8.0 * days);
        let inner = self.gantt.tasks[at + 1..].iter().take_while(|inner| inner.depth > task.depth);
        let cents = |task: &GanttTask| task.cost.map_or(0.0, |cost| 100.0 * self.number(cost));
        let (own, all) = (format!("{:.2}", cents(task)), format!("{:.2}", cents(task) + inner.map(cents).sum::<f64>()));
        xml.leaves(&[
            ("UID", &(at + 1)),
            ("ID", &(at + 1)),
            ("Name", &name),
            ("Active", &1),
            ("Manual", &0),
            ("Type", &1),
        ]);
        xml.leaves(&[
            ("WBS", &if task.id.is_empty() { number } else { &task.id }),
            ("OutlineNumber", &number),
            ("OutlineLevel", &(task.depth + 1)),
        ]);
        xml.leaves(&[
            ("Start", &start),
            ("Finish", &finish),
            ("Duration", &duration),
            ("DurationFormat", &7),
            ("Estimated", &0),
        ]);
        xml.leaves(&[
            ("Milestone", &u8::from(is_milestone)),
            ("Summary", &u8::from(task.is_summary)),
            ("Critical", &self.number(task.critical)),
        ]);
        xml.leaves(&[
            ("FixedCost", &own),
            ("FixedCostAccrual", &3),
            ("Cost", &all),
            ("ActualDuration", &"PT0H0M0S"),
            ("RemainingDuration", &duration),
        ]);
        // Project lets a lead, or a link to a finish, pull a task before its start date.
        let is_pulled = task.links.iter().any(|link| link.lag < 0.0 || link.to_finish).then_some(self.first_day);
        match task.not_before.into_iter().chain(is_pulled).map(|cell| self.date(cell)).max() {
            Some(date) => xml.leaves(&[("ConstraintType", &4), ("ConstraintDate", &format!("{date}T{OPENS}"))]),
            None => xml.leaves(&[("ConstraintType", &0)]),
        }
        for link in &task.links {
            let kind = 2 * u8::from(!link.from_finish) + u8::from(!link.to_finish);
            xml.within("PredecessorLink", |xml| {
                xml.leaves(&[
                    ("PredecessorUID", &(link.from + 1)),
                    ("Type", &kind),
                    ("LinkLag", &(link.lag * LAG_PER_DAY)),
                    ("LagFormat", &7),
                ])
            });
        }
    }
}
