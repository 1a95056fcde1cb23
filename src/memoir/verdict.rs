//! Live verdicts: of a check, of a calculation, and on the cover of the project.
//!
//! Beside its row of the cover's index each calculation has its state, which is the worst breach in it or in what it
//! draws on, and its code: 0 met, 1 reserved, 2 failed, 3 in breach. The greatest code is the project's.

use rust_xlsxwriter::{
    ConditionalFormatFormula, Format,
    utility::{cell_range, row_col_to_cell, row_col_to_cell_absolute},
};

use super::{
    layout::{Content, LAST, Layout, Span},
    styles::{CAUTION, FAILED, PASSED, Style},
};
use crate::{
    document::{Chapter, Check, Finding},
    formula::{
        CellId,
        excel::{Address, quoted},
    },
};

const STATE: u16 = LAST + 2;
const CODE: u16 = LAST + 3;

/// The cell that drives the cover.
pub const VERDICT: Address = Address { sheet: 0, row: 0, column: CODE };

impl Layout<'_> {
    /// The state of the chapter at a position, as this sheet refers to it.
    fn state(&self, chapter: usize) -> String {
        let address = Address { sheet: 0, row: self.index_top + chapter as u32, column: STATE };
        self.addresses.spell(address, Some(self.sheet.index))
    }

    /// `sound`, unless `state` holds a breach. `keys` are the words for a stale and an invalid one.
    fn unless_breached(&self, state: &str, keys: [&str; 2], sound: &str) -> String {
        let [stale, invalid] = keys.map(|key| quoted(self.word(key)));
        format!("IF({state}=2,{invalid},IF({state}=1,{stale},{sound}))")
    }

    /// Colours some columns of this row by the text that they show.
    pub fn signal(&mut self, span: Span, colours: &[(&str, (u32, u32))]) {
        let cell = row_col_to_cell_absolute(self.row, span.0);
        for alike in colours.chunk_by(|a, b| a.1 == b.1) {
            let tests: Vec<_> = alike.iter().map(|(text, _)| format!("{cell}={}", quoted(text))).collect();
            let (ink, fill) = alike[0].1;
            let rule = ConditionalFormatFormula::new()
                .set_rule(&*format!("=OR({})", tests.join(",")))
                .set_format(Format::new().set_bold().set_font_color(ink).set_background_color(fill));
            self.sheet.rules.push(((self.row, span.0, self.row, span.1), rule));
        }
    }

    fn verdict(&mut self, chapter: usize, formula: &str, now: &str) {
        let formula = self.unless_breached(&self.state(chapter), ["stale", "invalid"], formula);
        self.put((LAST, LAST), Content::Formula(formula.into(), self.word(now).into()), Style::Verdict, "");
        let signals = [
            ("pass", PASSED),
            ("not_verified", CAUTION),
            ("reserved", CAUTION),
            ("fail", FAILED),
            ("stale", FAILED),
            ("invalid", FAILED),
        ];
        self.signal((LAST, LAST), &signals.map(|(key, colours)| (self.word(key), colours)));
    }

    /// The verdict on a check whose flag has its home, in the last column of this row.
    pub fn check_verdict(&mut self, chapter: usize, check: &Check) {
        let sound = if check.lacks_data { "not_verified" } else { "pass" };
        let [yes, no] = [sound, "fail"].map(|key| quoted(self.word(key)));
        let now = if self.document.finding(check) == Finding::Failed { "fail" } else { sound };
        self.verdict(chapter, &format!("IF({},{yes},{no})", self.reference(check.passed)), now);
    }

    fn reference(&self, cell: CellId) -> String {
        self.addresses.reference(cell, Some(self.sheet.index)).unwrap_or("NA()".into())
    }

    /// A row across a calculation's sheet, which is empty until its results no longer hold.
    pub fn alarm(&mut self, chapter: usize) {
        let (span, keys) = ((0, self.sheet.last_printed), ["banner_stale", "banner_invalid"]);
        let formula = self.unless_breached(&self.state(chapter), keys, "\"\"");
        self.put(span, Content::Formula(formula.into(), "".into()), Style::Alarm, "");
        self.signal(span, &keys.map(|key| (self.word(key), FAILED)));
    }

    /// The verdict on a calculation, in its row of the index. `breaches` are the places that its state follows.
    pub fn chapter_verdict(&mut self, position: usize, chapter: &Chapter, breaches: &[Address]) {
        let own = breaches.iter().map(|address| self.addresses.spell(*address, Some(0)));
        let states: Vec<_> = own.chain(chapter.draws_on.iter().map(|source| self.state(*source))).collect();
        // A function takes 255 arguments at most.
        let parts: Vec<_> = states.chunks(200).map(|part| format!("MAX({})", part.join(","))).collect();
        let state = if parts.len() == 1 { parts.concat() } else { format!("MAX({})", parts.join(",")) };
        self.put((STATE, STATE), Content::Formula(state.into(), 0.0.into()), Style::Working, "");

        let unanswered = || chapter.reservations.iter().filter(|one| chapter.reason(one).is_none());
        let list =
            |flags: Vec<CellId>| flags.into_iter().map(|flag| self.reference(flag)).collect::<Vec<_>>().join(",");
        let mut code = match list(unanswered().filter_map(|one| one.active).collect()) {
            _ if unanswered().any(|one| one.active.is_none()) => "1".into(),
            flags if flags.is_empty() => "0".into(),
            flags => format!("IF(OR({flags}),1,0)"),
        };
        if !chapter.checks.is_empty() {
            code = format!("IF(AND({}),{code},2)", list(chapter.checks.iter().map(|check| check.passed).collect()));
        }
        let (code, now) =
            (format!("IF({}>0,3,IFERROR({code},3))", self.state(position)), self.document.tally_of(chapter));
        let now = now.verdict() as usize;
        self.put((CODE, CODE), Content::Formula(code.into(), (now as f64).into()), Style::Working, "");

        let met = match &chapter.checks[..] {
            [] => "unjudged",
            checks if checks.iter().any(|check| check.lacks_data) => "was_accepted",
            _ => "pass",
        };
        let keys = [met, "reserved", "fail", "invalid"];
        let words = keys.map(|key| quoted(self.word(key))).join(",");
        self.verdict(position, &format!("CHOOSE({}+1,{words})", row_col_to_cell(self.row, CODE)), keys[now]);
    }

    /// The project's code, and its verdict on this row. One that is not `judged` speaks only of a breach.
    pub fn banner(&mut self, is_judged: bool) {
        let (chapters, tally, at) = (&self.document.chapters, self.document.tally(), self.row);
        let worst = |column| {
            format!("MAX({})", cell_range(self.index_top, column, self.index_top + chapters.len() as u32 - 1, column))
        };
        let (state, code, now) = (worst(STATE), worst(CODE), tally.verdict() as usize);
        let claims_all =
            tally.checks() > 0 && chapters.iter().flat_map(|one| &one.checks).all(|check| !check.lacks_data);
        let met = match (claims_all, is_judged) {
            (true, _) => self.word("banner_met"),
            (_, true) => self.word("banner_none_open"),
            _ => "",
        };
        let [reserved, failed, invalid, stale] =
            ["banner_reserved", "banner_failed", "banner_invalid", "banner_stale"].map(|key| self.word(key));
        let words = [met, reserved, failed, invalid];
        let sound = format!("CHOOSE({}+1,{})", row_col_to_cell(VERDICT.row, CODE), words.map(quoted).join(","));
        let formula = self.unless_breached(&state, ["banner_stale", "banner_invalid"], &sound);
        let style = if is_judged { Style::Banner } else { Style::Alarm };
        self.put((0, LAST), Content::Formula(formula.into(), words[now].into()), style, "");
        let signals = [(failed, FAILED), (invalid, FAILED), (stale, FAILED), (reserved, CAUTION), (met, PASSED)];
        self.signal((0, LAST), &signals[..if claims_all { 5 } else { 4 }]);

        self.row = VERDICT.row;
        self.put((CODE, CODE), Content::Formula(code.into(), (now as f64).into()), Style::Result, "");
        self.text((CODE + 1, CODE + 1), self.word("codes"), Style::Remark);
        self.row = self.index_top - 1;
        self.text((STATE, STATE), self.word("state"), Style::Header);
        self.text((CODE, CODE), self.word("code"), Style::Header);
        self.row = at;
    }
}
