//! results.json: every result in coherent SI, with its cell in the memoir.

use indexmap::IndexMap;
use serde::{Serialize, Serializer};
use serde_json::{Value as Json, json};

use super::{FORMAT, corrections, hash, manifest::read_with};
use crate::{
    document::{
        Block, Chapter, Check, Comparison, Document, Finding, Origin, OtherTable, Prose, Reservation, Source, Stated,
    },
    formula::{CellId, Role, Value, date_of, excel::Addresses},
    memoir::Memoir,
};

/// The content of results.json. A long table would not fit in memory as a tree of JSON values.
#[derive(Serialize)]
pub struct Results<'a> {
    format: u64,
    /// The edition of the methods, which rises when results are corrected.
    methods: u64,
    verdict: &'static str,
    verdict_cell: String,
    project: Json,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    read_with: IndexMap<&'a str, &'a str>,
    calculations: IndexMap<&'a str, Calculation<'a>>,
}

type Entries<'a> = IndexMap<&'static str, Entry<'a>>;

#[derive(Default, Serialize)]
struct Calculation<'a> {
    calculation: &'a str,
    description: &'a str,
    remarks: &'a str,
    narrative: Vec<String>,
    inputs: Entries<'a>,
    values: Entries<'a>,
    tables: IndexMap<&'a str, Vec<Entries<'a>>>,
    checks: IndexMap<&'a str, Json>,
    warnings: Vec<&'a str>,
    reservations: Vec<Reserved<'a>>,
    accepted: Vec<Reserved<'a>>,
    compared: Vec<Json>,
    other_data: &'a [Stated],
    other_tables: &'a [OtherTable],
}

/// A reservation, with its reason if it was accepted.
#[derive(Serialize)]
struct Reserved<'a> {
    key: &'a str,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

impl<'a> Reserved<'a> {
    fn of(reservation: &'a Reservation, reason: Option<&'a str>) -> Self {
        Self { key: &reservation.key, text: &reservation.text, place: reservation.place.as_deref(), reason }
    }
}

/// A cell's value, and the cell of the memoir that shows it.
#[derive(Clone)]
struct Entry<'a> {
    document: &'a Document,
    addresses: &'a Addresses,
    cell: CellId,
    shown_in: CellId,
    source: Option<&'a Source>,
    origin: Option<&'a Origin>,
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Written<'a> {
            value: Json,
            unit: &'static str,
            cell: Option<String>,
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            fixed: bool,
            #[serde(skip_serializing_if = "Option::is_none")]
            place: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            label: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            as_typed: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            formula: Option<&'a str>,
        }
        let (graph, cell) = (&self.document.graph, self.cell);
        let quantity = graph.cell(cell).quantity;
        let value = match graph.value(cell) {
            Value::Number(serial) if quantity.is_date() => json!(date_of(*serial)),
            Value::Number(number) => json!(number),
            Value::Text(text) => json!(**text),
            Value::Flag(flag) => json!(flag),
            Value::Blank | Value::Array | Value::Error => Json::Null,
        };
        let as_typed = self.origin.map(|origin| origin.as_typed);
        let fixed = graph.role(as_typed.unwrap_or(cell)) == Some(Role::Fixed);
        let place = self.source.map(|source| &*source.place).or(self.origin.map(|origin| &*origin.place));
        let label = self.source.map(|source| &*source.label).filter(|label| !label.is_empty());
        Written {
            value,
            unit: quantity.si_unit(),
            cell: self.addresses.reference(self.shown_in, None),
            fixed,
            place,
            label,
            as_typed: as_typed.and_then(|cell| graph.value(cell).number()),
            formula: self.origin.map(|origin| &*origin.formula).filter(|formula| !formula.is_empty()),
        }
        .serialize(serializer)
    }
}

impl<'a> Results<'a> {
    pub fn of(document: &'a Document, memoir: &'a Memoir) -> Self {
        let (project, presentation) = (&document.project, &document.presentation);
        let project = json!({
            "name": project.name, "number": project.number, "client": project.client, "location": project.location,
            "date": project.date, "revision": project.revision, "language": presentation.language.code(),
            "units": presentation.system.code(), "currency": presentation.currency, "atmospheric_pressure": presentation.atmosphere,
        });
        let calculations = document
            .chapters
            .iter()
            .map(|chapter| (&*chapter.tag, calculation(document, memoir.addresses(), chapter)))
            .collect();
        let (verdict, read_with) = (document.tally().verdict().code(), read_with(document).collect());
        let (methods, verdict_cell) = (corrections::edition(), memoir.verdict_cell());
        Self { format: FORMAT, methods, verdict, verdict_cell, project, read_with, calculations }
    }

    /// The text of the file.
    pub fn text(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is a text") + "\n"
    }
}

fn checked(document: &Document, check: &Check) -> Json {
    match document.finding(check) {
        Finding::NotVerified => json!({"passed": true, "verified": false}),
        finding => json!({"passed": finding == Finding::Passed}),
    }
}

fn compared(Comparison { key, typed, ours, count, agrees }: &Comparison) -> Json {
    json!({
        "key": key, "label": typed.label, "place": typed.place, "typed": typed.text, "ours": ours, "count": count,
        "agrees": agrees,
    })
}

fn calculation<'a>(document: &'a Document, addresses: &'a Addresses, chapter: &'a Chapter) -> Calculation<'a> {
    let entry = |shown| {
        let cell = chapter.own.value_of(shown);
        Entry { document, addresses, cell, shown_in: cell, source: None, origin: chapter.own.origins.get(&shown) }
    };
    let as_typed = |cell, source| Entry {
        source,
        shown_in: document.graph.cell(cell).typed.as_ref().map_or(cell, |typed| typed.cell),
        ..entry(cell)
    };
    let mut found = Calculation {
        calculation: chapter.kind,
        description: &chapter.description,
        remarks: &chapter.remarks,
        inputs: chapter.inputs.iter().map(|input| (input.key, as_typed(input.cell, input.source.as_ref()))).collect(),
        checks: chapter.checks.iter().map(|check| (check.key, checked(document, check))).collect(),
        warnings: document.warnings(chapter).collect(),
        reservations: document.open(chapter).map(|one| Reserved::of(one, None)).collect(),
        accepted: document.accepted(chapter).map(|(one, reason)| Reserved::of(one, Some(reason))).collect(),
        compared: chapter.comparisons.iter().map(compared).collect(),
        other_data: &chapter.other_data,
        other_tables: &chapter.other_tables,
        ..Calculation::default()
    };
    for block in &chapter.blocks {
        match block {
            Block::Step(step) => found.values.extend(step.key.map(|key| (key, entry(step.cell)))),
            Block::Table(table) if !table.memoir_only && !table.key.is_empty() => {
                let rows = found.tables.entry(table.key).or_insert_with(|| vec![Entries::new(); table.rows]);
                for column in table.columns.iter().filter(|column| !column.working && !column.key.is_empty()) {
                    for (row, cell) in rows.iter_mut().zip(&column.cells) {
                        row.extend(cell.map(|cell| (column.key, entry(cell))));
                    }
                }
            }
            Block::Prose(Prose::Heading(text) | Prose::Paragraph(text) | Prose::Item(text)) => {
                found.narrative.push(text.clone())
            }
            Block::Prose(Prose::Table { caption, rows }) => {
                found.narrative.extend([caption.clone()].into_iter().chain(rows.iter().map(|row| row.join(" | "))));
            }
            Block::Prose(Prose::Picture { caption, picture }) => {
                found.narrative.push(format!("{caption} ({}, {})", picture.path, &hash(&picture.bytes)[..8]));
            }
            _ => {}
        }
    }
    found.values.extend(chapter.own.unprinted.iter().map(|(key, cell)| (*key, entry(*cell))));
    found
}
