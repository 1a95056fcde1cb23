//! What each place of a laid-out sheet holds: its formula, if it has one, and its value.

use rust_xlsxwriter::XlsxError;

use super::{
    TEXTS,
    layout::{Content, Sheet},
};
use crate::{
    document::Document,
    formula::{
        CellId, Definition, Value,
        excel::{self, Address, Addresses, Writer},
    },
    units::{Origin, Quantity},
};

pub struct Resolver<'a> {
    document: &'a Document,
    addresses: &'a Addresses,
    sheet: usize,
    pub writer: Writer<'a>,
}

impl<'a> Resolver<'a> {
    pub fn new(document: &'a Document, addresses: &'a Addresses, sheet: &Sheet) -> Self {
        let writer =
            Writer::new(&document.graph, addresses, Address { sheet: sheet.index, row: 0, column: sheet.spills });
        Self { document, addresses, sheet: sheet.index, writer }
    }

    /// What a content shows, if that is a text. It spares writing the formulas of the graph's cells.
    pub fn text(&mut self, content: &Content) -> Result<Option<Value>, XlsxError> {
        let value = match *content {
            Content::Definition(cell) | Content::ReadFrom(cell, _) | Content::Si(cell) => {
                self.document.graph.value(cell).clone()
            }
            Content::Shown(cell, quantity)
                if quantity != Quantity::Flag && matches!(self.document.graph.value(cell), Value::Number(_)) =>
            {
                return Ok(None);
            }
            _ => self.resolve(content)?.1,
        };
        Ok(Some(value).filter(|value| matches!(value, Value::Text(_))))
    }

    pub fn word(&self, key: &str) -> &'static str {
        TEXTS.get(self.document.presentation.language, key)
    }

    fn fault(&self, cell: CellId, problem: &str) -> XlsxError {
        let (symbol, sheet) = (self.document.graph.cell(cell).symbol, &self.addresses.sheet_names[self.sheet]);
        XlsxError::CustomError(format!("`{symbol}` (cell {}) on sheet {sheet} {problem}", cell.index()))
    }

    fn reference(&self, cell: CellId) -> Result<String, XlsxError> {
        self.addresses.reference(cell, Some(self.sheet)).ok_or_else(|| self.fault(cell, "has no place"))
    }

    /// The formula of a content, if it has one, and its value.
    pub fn resolve(&mut self, content: &Content) -> Result<(Option<String>, Value), XlsxError> {
        let graph = &self.document.graph;
        let value = |cell: &CellId| graph.value(*cell).clone();
        Ok(match content {
            Content::Text(text) | Content::Link(text, _) => (None, text.as_str().into()),
            Content::Rich(stretches) => {
                (None, stretches.0.iter().map(|(_, text)| &**text).collect::<String>().as_str().into())
            }
            Content::Formula(formula, value) => (Some(formula.to_string()), value.clone()),
            Content::Number(number) => (None, (*number).into()),
            Content::Definition(cell) => match graph.cell(*cell).definition {
                Definition::Literal(_) => (None, value(cell)),
                Definition::Formula(node) => {
                    let formula = self.writer.formula(node).ok_or_else(|| {
                        self.fault(*cell, "needs a cell that has no place, or a range whose cells do not lie together")
                    })?;
                    (Some(formula), value(cell))
                }
            },
            Content::ReadFrom(cell, source) => self.copy(*cell, self.addresses.spell(*source, Some(self.sheet))),
            Content::Si(cell) => self.copy(*cell, self.reference(*cell)?),
            Content::Shown(cell, quantity) => self.shown(*cell, *quantity)?,
            Content::Either(flag, [yes, no]) => self.choice(*flag, yes, no)?,
            Content::State(Some(flag), key) => self.choice(*flag, self.word(key), self.word("clear"))?,
            Content::State(None, key) => (None, self.word(key).into()),
            Content::AnyOther(flags) => {
                let homes = flags.iter().map(|flag| self.reference(*flag)).collect::<Result<Vec<_>, _>>()?;
                let [some, none] = ["other_warning", "no_other_warning"].map(|key| excel::quoted(self.word(key)));
                (Some(format!("IF({}>0,{some},{none})", homes.join("+") + "+0")), self.word("no_other_warning").into())
            }
        })
    }

    /// A cell read from `source`. Excel would read an empty text as zero.
    fn copy(&self, cell: CellId, source: String) -> (Option<String>, Value) {
        let value = self.document.graph.value(cell).clone();
        let is_empty = matches!(&value, Value::Text(text) if text.is_empty());
        (Some(if is_empty { format!("IF({source}=\"\",\"\",{source})") } else { source }), value)
    }

    /// One text while a flag holds, and another otherwise.
    fn choice(&self, flag: CellId, yes: &str, no: &str) -> Result<(Option<String>, Value), XlsxError> {
        let value = match self.document.graph.value(flag) {
            Value::Error => Value::Error,
            value => if value.is_true() { yes } else { no }.into(),
        };
        Ok((Some(format!("IF({},{},{})", self.reference(flag)?, excel::quoted(yes), excel::quoted(no))), value))
    }

    fn shown(&self, cell: CellId, quantity: Quantity) -> Result<(Option<String>, Value), XlsxError> {
        let (presentation, value) = (&self.document.presentation, self.document.graph.value(cell));
        if quantity == Quantity::Flag || matches!(value, Value::Flag(_)) {
            return self.choice(cell, presentation.language.yes_or_no(true), presentation.language.yes_or_no(false));
        }
        let (unit, home) = (presentation.unit_of(quantity), self.reference(cell)?);
        if unit.is_si() {
            return Ok(self.copy(cell, home));
        }
        let above_zero = match unit.origin {
            Origin::Offset(offset) => format!("({home}-{})", excel::number(offset)),
            Origin::Gauge => format!("({home}-{})", self.reference(self.document.atmosphere.cell)?),
            _ => home.clone(),
        };
        let formula =
            if unit.scale == 1.0 { above_zero } else { [&above_zero, "/", &excel::number(unit.scale)].concat() };
        Ok(match value {
            Value::Number(number) => (Some(formula), presentation.express(*number, quantity).into()),
            Value::Text(_) => (Some(format!("IF(ISNUMBER({home}),{formula},{home}&\"\")")), value.clone()),
            _ => (Some(formula), value.clone()),
        })
    }
}
