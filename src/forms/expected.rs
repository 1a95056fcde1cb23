//! Which cells a form marks as required.

use super::Sheet;
use crate::input::{Field, Form, Presence, TableForm};

/// Fields that are declared optional because other data can take their place, though something must. The form
/// marks the usual way. Each is a kind, a table or nothing, and a field.
const USUAL: &[(&str, &str, &str)] = &[
    ("fluid", "", "api_gravity"),
    ("fluid", "", "watson_k"),
    ("line", "", "inside_diameter"),
    ("pump", "", "vapor_pressure"),
    ("pump", "", "inside_diameter"),
    ("pump", "suction", "length"),
    ("pump", "discharge", "length"),
    ("lpg_transfer", "liquid_line", "inside_diameter"),
    ("lpg_transfer", "liquid_line", "length"),
    ("lpg_transfer", "vapor_line", "inside_diameter"),
    ("lpg_transfer", "vapor_line", "length"),
    ("notes", "content", "text"),
];

/// Optional fields that another kind of sheet cannot do without: a kind, its field, and that other kind.
const NEEDED_BY: &[(&str, &str, &str)] = &[("pipeline", "allowable_stress", "pipeline_study")];

/// Whether a field, or a column of `table`, is marked in a workbook of these sheets.
pub fn is_marked(sheets: &[Sheet], form: &Form, table: Option<&TableForm>, field: &Field) -> bool {
    let is_usual = USUAL.contains(&(form.key, table.map_or("", |table| table.key), field.key));
    let is_needed = sheets.iter().any(|other| NEEDED_BY.contains(&(form.key, field.key, other.form.key)));
    field.key != "calculation" && (field.presence == Presence::Required || is_usual || is_needed)
}
