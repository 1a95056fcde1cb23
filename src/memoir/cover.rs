//! The title block and the cover sheet.

use chrono::NaiveDate;

use super::{
    layout::{Content, LAST, Layout, Sheet, Span},
    styles::Style,
};
use crate::{formula::serial_of, units::Quantity};

impl Layout<'_> {
    /// A title over the project's particulars.
    pub fn title_block(&mut self, title: &str) {
        let project = &self.document.project;
        self.line(title, Style::Title);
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

    pub fn cover(mut self) -> Sheet {
        let document = self.document;
        self.title_block(self.word("memoir"));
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
        self.section("site");
        self.inputs(std::slice::from_ref(&document.atmosphere));
        self.legend();
        self.index();
        self.summary();
        self.row += 1;
        self.line(format!("{}: {}", self.word("input_hash"), document.input_hash), Style::Paragraph);
        self.finish()
    }

    fn legend(&mut self) {
        self.section("legend");
        let styles = [Style::Given, Style::Assumed, Style::Structural, Style::Result];
        for (key, style) in ["given", "assumed", "structural", "result"].into_iter().zip(styles) {
            self.text((0, 2), self.word(key), style);
            self.text((3, LAST), self.word(&format!("{key}_help")), Style::Text);
            self.row += 1;
        }
    }

    fn index(&mut self) {
        let document = self.document;
        self.section("index");
        self.header(&[
            ((0, 0), "number"),
            ((1, 2), "tag"),
            ((3, 6), "calculation"),
            ((7, 11), "description"),
            ((12, 12), "verdict"),
        ]);
        for (sheet, chapter) in (1..).zip(&document.chapters) {
            self.put((0, 0), Content::Number(sheet as f64), Style::Centred, "");
            self.put((1, 2), Content::Link(chapter.tag.clone(), sheet), Style::Link, "");
            self.text((3, 6), chapter.title, Style::Text);
            self.text((7, 11), &chapter.description, Style::Text);
            if chapter.checks.is_empty() {
                self.text((12, 12), "—", Style::Centred);
            } else {
                let flags = chapter.checks.iter().map(|check| check.passed).collect();
                self.put((12, 12), Content::Verdict(flags), Style::Verdict, "");
            }
            self.row += 1;
        }
        if !document.catalogs.is_empty() {
            let link = Content::Link(self.word("catalogs").into(), document.chapters.len() + 1);
            self.text((0, 0), "", Style::Centred);
            self.put((1, LAST), link, Style::Link, "");
            self.row += 1;
        }
    }

    fn summary(&mut self) {
        let chapters = &self.document.chapters;
        if chapters.iter().all(|chapter| chapter.checks.is_empty()) {
            return;
        }
        self.section("summary");
        self.check_header(((0, 2), "tag"), (3, 7));
        for (sheet, chapter) in (1..).zip(chapters) {
            for check in &chapter.checks {
                self.put((0, 2), Content::Link(chapter.tag.clone(), sheet), Style::Link, "");
                self.check((3, 7), check);
            }
        }
    }
}
