//! results.json: every result in coherent SI, with its cell in the memoir.

use serde_json::{Map, Value as Json, json};

use super::{FORMAT, hash};
use crate::{
    document::{Block, Chapter, Document, Prose},
    formula::{CellId, Role, Value, date_of, excel::Addresses},
};

/// The content of results.json.
pub fn results(document: &Document, addresses: &Addresses) -> Json {
    let (project, presentation) = (&document.project, &document.presentation);
    let calculations: Map<_, _> = document
        .chapters
        .iter()
        .map(|chapter| (chapter.tag.clone(), calculation(document, addresses, chapter)))
        .collect();
    let project = json!({
        "name": project.name, "number": project.number, "client": project.client, "location": project.location,
        "date": project.date, "revision": project.revision, "language": presentation.language.code(),
        "units": presentation.system.code(), "currency": presentation.currency, "atmospheric_pressure": presentation.atmosphere,
    });
    json!({"format": FORMAT, "project": project, "calculations": calculations})
}

fn calculation(document: &Document, addresses: &Addresses, chapter: &Chapter) -> Json {
    let graph = &document.graph;
    let entry = |cell: CellId, shown_in: CellId| {
        let quantity = graph.cell(cell).quantity;
        let value = match graph.value(cell) {
            Value::Number(serial) if quantity.is_date() => json!(date_of(*serial)),
            Value::Number(number) => json!(number),
            Value::Text(text) => json!(**text),
            Value::Flag(flag) => json!(flag),
            Value::Array | Value::Error => Json::Null,
        };
        let mut entry =
            json!({"value": value, "unit": quantity.si_unit(), "cell": addresses.reference(shown_in, None)});
        if graph.role(cell) == Some(Role::Fixed) {
            entry["fixed"] = true.into();
        }
        entry
    };
    let as_typed = |cell| graph.cell(cell).typed.as_ref().map_or(cell, |typed| typed.cell);
    let inputs: Map<_, _> =
        chapter.inputs.iter().map(|input| (input.key.into(), entry(input.cell, as_typed(input.cell)))).collect();
    let (mut values, mut tables) = (Map::new(), Map::new());
    let mut narrative = Vec::new();
    for block in &chapter.blocks {
        match block {
            Block::Step(step) => values.extend(step.key.map(|key| (key.into(), entry(step.cell, step.cell)))),
            Block::Table(table) if !table.memoir_only && !table.key.is_empty() => {
                let rows = tables.entry(table.key).or_insert_with(|| vec![json!({}); table.rows].into());
                for column in table.columns.iter().filter(|column| !column.working && !column.key.is_empty()) {
                    for (row, cell) in column.cells.iter().enumerate().filter_map(|(row, cell)| Some((row, (*cell)?))) {
                        rows[row][column.key] = entry(cell, cell);
                    }
                }
            }
            Block::Prose(Prose::Heading(text) | Prose::Paragraph(text) | Prose::Item(text)) => {
                narrative.push(text.clone())
            }
            Block::Prose(Prose::Table { caption, rows }) => {
                narrative.extend([caption.clone()].into_iter().chain(rows.iter().map(|row| row.join(" | "))));
            }
            Block::Prose(Prose::Picture { caption, picture }) => {
                narrative.push(format!("{caption} ({}, {})", picture.path, &hash(&picture.bytes)[..8]));
            }
            _ => {}
        }
    }
    let checks: Map<_, _> =
        chapter.checks.iter().map(|check| (check.key.into(), json!({"passed": document.passed(check)}))).collect();
    let warnings: Vec<_> = document.warnings(chapter).collect();
    json!({
        "calculation": chapter.kind, "description": chapter.description, "remarks": chapter.remarks, "narrative": narrative,
        "inputs": inputs, "values": values, "tables": tables, "checks": checks, "warnings": warnings,
    })
}
