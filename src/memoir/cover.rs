//! The title block and the cover sheet.

use chrono::NaiveDate;

use super::{
    layout::{Content, LAST, Layout, Placed, Sheet, Span},
    styles::{self, Style},
};
use crate::{
    document::{Block, Changes, Chapter, Project},
    formula::{Role, excel::Address, serial_of},
    units::Quantity,
};

/// The columns of a sheet that is printed upright.
pub const UPRIGHT: [u32; 13] = [30, 62, 58, 58, 62, 50, 88, 56, 72, 66, 72, 92, 84];
const LOGO_ROWS: u32 = 3;

/// The row of the index's first calculation, which the other sheets refer to before the cover is laid out.
pub fn index_top(project: &Project) -> u32 {
    let logo = if project.logo.is_some() { LOGO_ROWS } else { 0 };
    let revisions = if project.revisions.is_empty() { 0 } else { 3 + project.revisions.len() as u32 };
    logo + revisions + 9
}

impl Layout<'_> {
    /// The band at the top of a sheet, which ends in a link to the sheet `back`.
    fn title(&mut self, title: &str, back: usize) {
        let last = self.sheet.last_printed;
        if self.sheet.index == 0 {
            return self.line(title, Style::Title);
        }
        let link = (1..=last).rev().find(|&first| self.sheet.pixels((first, last)) >= 60).unwrap_or(last);
        self.text((0, link - 1), title, Style::Title);
        self.put(
            (link, last),
            Content::Link(self.word(if back == 0 { "index" } else { "back" }).into(), back),
            Style::Back,
            "",
        );
        self.row += 1;
    }

    /// The title of an annex, over the project's particulars on one line.
    pub fn annex_title(&mut self, chapter: &Chapter, title: &str) {
        let (project, language) = (&self.document.project, self.document.presentation.language);
        self.title(&format!("{} · {title}", chapter.tag), self.sheet.parent.unwrap_or(0));
        let date = project.date.map(|date| language.date(date)).unwrap_or_default();
        let facts = [
            ("project", &project.name),
            ("project_number", &project.number),
            ("revision", &project.revision),
            ("date", &date),
        ];
        let given = facts.iter().filter(|(_, value)| !value.is_empty());
        self.line(
            given.map(|(key, value)| format!("{}: {value}", self.word(key))).collect::<Vec<_>>().join("  ·  "),
            Style::Note,
        );
    }

    /// A title over the project's particulars.
    pub fn title_block(&mut self, title: &str) {
        let project = &self.document.project;
        self.title(title, 0);
        let last = self.sheet.last_printed;
        let places = [((0, 1), (2, 5)), ((6, 6), (7, 9)), ((10, 10), (11, last))];
        let rows = [
            [("project", &project.name), ("project_number", &project.number), ("prepared_by", &project.prepared_by)],
            [("client", &project.client), ("revision", &project.revision), ("checked_by", &project.checked_by)],
            [("location", &project.location), ("date", &String::new()), ("approved_by", &project.approved_by)],
        ];
        for fields in rows {
            for ((key, value), (label_span, span)) in fields.into_iter().zip(places) {
                self.text(label_span, self.word(key), Style::Label);
                if key == "date" { self.date(span, project.date) } else { self.text(span, value, Style::Text) }
            }
            self.row += 1;
        }
    }

    fn date(&mut self, span: Span, date: Option<NaiveDate>) {
        let content = date.map_or(Content::Text(String::new()), |date| Content::Number(serial_of(date)));
        self.put(span, content, Style::Text, &self.typed_format(Quantity::Date));
    }

    /// The cover, which comes first but is laid out last. `firsts` holds the sheet of each chapter, and `breaches` the
    /// place of the worst that its sentries find.
    pub fn cover(mut self, firsts: &[usize], breaches: &[Option<Address>]) -> Sheet {
        let document = self.document;
        (self.sheet.widths, self.sheet.frozen) = (UPRIGHT.into(), (0, 0));
        self.aside.1 = LAST + 8;
        if let Some(logo) = &document.project.logo {
            let room = (260, LOGO_ROWS * styles::ROW_PIXELS - 6);
            self.sheet.pictures.push(Placed {
                picture: logo.clone(),
                description: self.word("logo").into(),
                at: (0, 0),
                room,
            });
            self.row += LOGO_ROWS;
        }
        self.title_block(self.word("memoir"));
        self.row += 1;
        self.banner(document.chapters.iter().any(|one| !one.checks.is_empty() || !one.reservations.is_empty()));
        self.row += 1;
        if !document.project.revisions.is_empty() {
            self.section("revisions");
            self.header(&[((0, 1), "revision"), ((2, 3), "date"), ((4, LAST), "description")]);
            for revision in &document.project.revisions {
                self.text((0, 1), &revision.revision, Style::Centred);
                self.date((2, 3), revision.date);
                self.text((4, LAST), &revision.description, Style::Text);
                self.row += 1;
            }
        }
        self.index(firsts, breaches);
        self.all_reservations(firsts);
        self.section("site");
        self.inputs(std::slice::from_ref(&document.atmosphere), None);
        self.legend();
        self.summary(firsts);
        self.row += 1;
        self.line(format!("{}: {}", self.word("input_hash"), document.input_hash), Style::Paragraph);
        self.finish()
    }

    fn legend(&mut self) {
        self.section("legend");
        let document = self.document;
        let is_fixed = |&cell: &_| document.graph.role(cell) == Some(Role::Fixed);
        let has_fixed = document.chapters.iter().flat_map(|chapter| &chapter.blocks).any(|block| match block {
            Block::Step(step) => is_fixed(&step.cell),
            Block::Table(table) => table.columns.iter().flat_map(|column| column.cells.iter().flatten()).any(is_fixed),
            _ => false,
        });
        let entries = [
            ("given", Style::Given, true),
            ("assumed", Style::Assumed, true),
            ("structural", Style::Structural, true),
            ("result", Style::Result, true),
            ("fixed", Style::Fixed, has_fixed),
            ("changed", Style::Changed, document.changes.is_some()),
        ];
        self.sheet.together.push((self.row - 1, entries.len() as u32));
        for (key, style, _) in entries.into_iter().filter(|entry| entry.2) {
            self.text((0, 2), self.word(key), style);
            self.text((3, LAST), self.word(&format!("{key}_help")), Style::Text);
            self.row += 1;
        }
    }

    fn index(&mut self, firsts: &[usize], breaches: &[Option<Address>]) {
        let document = self.document;
        self.section("index");
        self.header(&[
            ((0, 0), "number"),
            ((1, 2), "tag"),
            ((3, 6), "calculation"),
            ((7, 11), "description"),
            ((12, 12), "verdict"),
        ]);
        debug_assert_eq!(self.row, self.index_top);
        // The cover's own sentries watch the atmosphere.
        let site = Address { sheet: 0, row: 0, column: self.sentry_column() };
        for (position, (&sheet, chapter)) in firsts.iter().zip(&document.chapters).enumerate() {
            self.put((0, 0), Content::Number(position as f64 + 1.0), Style::Centred, "");
            self.put((1, 2), Content::Link(chapter.tag.clone(), sheet), Style::Link, "");
            self.text((3, 6), chapter.title, Style::Text);
            self.text((7, 11), &chapter.description, Style::Text);
            self.chapter_verdict(position, chapter, &[&[site], breaches[position].as_slice()].concat());
            self.row += 1;
        }
        let changes = document.changes.as_ref().map(|_| ("changes", 1));
        let catalogs = (!document.catalogs.is_empty()).then(|| ("catalogs", self.addresses.sheet_names.len() - 1));
        for (key, sheet) in changes.into_iter().chain(catalogs) {
            let link = Content::Link(self.word(key).into(), sheet);
            self.text((0, 0), "", Style::Centred);
            self.put((1, LAST), link, Style::Link, "");
            self.row += 1;
        }
    }

    fn summary(&mut self, firsts: &[usize]) {
        let chapters = &self.document.chapters;
        if chapters.iter().all(|chapter| chapter.checks.is_empty()) {
            return;
        }
        self.section("summary");
        let count: usize = chapters.iter().map(|chapter| chapter.checks.len()).sum();
        self.sheet.together.push((self.row - 1, count as u32 + 4));
        self.check_header(&[((0, 1), "tag"), ((2, 7), "requirement")]);
        for (position, (&sheet, chapter)) in firsts.iter().zip(chapters).enumerate() {
            for check in &chapter.checks {
                self.put((0, 1), Content::Link(chapter.tag.clone(), sheet), Style::Link, "");
                self.text((2, 7), check.label, Style::Text);
                self.check(position, check);
            }
        }
    }

    /// The sheet that lists what differs from the earlier revision.
    pub fn changes(mut self, changes: &Changes) -> Sheet {
        self.title_block(self.word("changes"));
        self.heading(&format!("{}: {}", self.word("against"), changes.against), Style::Heading);
        let columns =
            [((0, 1), "tag"), ((2, 6), "description"), ((7, 8), "before"), ((9, 10), "after"), ((11, LAST), "change")];
        self.header(&columns);
        for change in &changes.rows {
            let texts = [&change.tag, &change.subject, &change.before, &change.after, &change.remark];
            columns.iter().zip(texts).for_each(|((span, _), text)| self.text(*span, text, Style::Text));
            self.row += 1;
        }
        self.finish()
    }
}
