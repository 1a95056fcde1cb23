//! How other people write sizes and lists of piping elements.

use crate::{
    catalog::{BORES, MATERIALS},
    input::{Draft, Given, Role, Row},
};

const INCH: f64 = 0.0254;
/// Darcy's factor for turbulent flow in a plant's pipes lies between these.
const FACTORS: std::ops::Range<f64> = 0.008..0.08;
/// Words after a size that mean steel pipe, whose bores the catalogue has.
const STEEL: [&str; 9] = ["ac", "acero", "cs", "steel", "a53", "a106", "nps", "dn", "ips"];

/// `3" Céd. 40` as its size and the words after it.
fn split_size(text: &str) -> Option<(&str, &str)> {
    let digit = text.find(char::is_numeric)?;
    let end = digit + text[digit..].find(|c: char| !c.is_numeric() && !" ./-,⁄".contains(c))?;
    let units = ["\"", "”", "″", "''", "pulgadas", "pulg.", "pulg", "plg", "inch", "in.", "in", "mm"];
    let is_unit = |unit: &&str| text.get(end..end + unit.len()).is_some_and(|found| found.eq_ignore_ascii_case(unit));
    let (size, rest) = text.split_at(end + units.into_iter().find(is_unit).map_or(0, str::len));
    Some((size.trim_end_matches([' ', '-', ',']), rest.trim_matches([' ', '-', ',', '(', ')', '/'])))
        .filter(|(_, rest)| !rest.is_empty())
}

/// Reads a size that goes on to its schedule, and a diameter that says neither nominal nor inside.
pub fn arrange_size<'g>(draft: &mut Draft<'g>, table: &str, row: &mut Row<'g>, has_schedule: bool) {
    let mut has_schedule = has_schedule || row.has("schedule");
    for key in ["nominal_size", "size"] {
        let Some(given) = row.get(key).filter(|given| draft.measure(given).is_none()).cloned() else { continue };
        let text = given.text();
        let Some((size, rest)) = split_size(&text) else { continue };
        let rest: Vec<_> = rest
            .split([' ', ','])
            .filter(|word| !STEEL.contains(&&*word.trim_end_matches('.').to_lowercase()))
            .collect();
        let schedule = draft.recast(given.retyped(rest.join(" ").trim()), table, "schedule");
        let is_schedule = draft.entry(&schedule).is_some();
        // Another material's bore is not the catalogue's, so its size serves only beside a bore.
        if is_schedule || schedule.text().is_empty() || row.has("inside_diameter") {
            row.take(key);
            row.values.push(draft.recast(given.retyped(size), table, "nominal_size"));
            row.values.extend((is_schedule && !row.has("schedule")).then_some(schedule));
            has_schedule |= is_schedule;
        }
    }
    let Some(size) = row.take("size") else { return };
    let is_listed = |metres: f64| BORES.entries().iter().any(|entry| (entry.figures[0] * INCH - metres).abs() < 1e-6);
    let (is_standard, text) = (draft.si(&size).is_some_and(is_listed), size.text());
    let is_named = has_schedule || text.contains(['"', '”', '/', '½', '¾']) || text.starts_with(char::is_alphabetic);
    let bore = draft.recast(size.clone(), table, "inside_diameter");
    let is_in_inches = draft.measure(&bore).is_some_and(|(_, unit)| unit.scale == INCH);
    row.values.push(match (row.has("inside_diameter") || row.has("nominal_size"), is_standard) {
        (true, _) => size.set_aside(),
        (_, true) if is_named => draft.recast(size, table, "nominal_size"),
        (_, true) => {
            let key = if is_in_inches { "taken_as_nominal" } else { "taken_as_bore" };
            draft.doubt(size.header().unwrap_or(size.place()), key, &size.label);
            if is_in_inches { draft.recast(size, table, "nominal_size") } else { bore }
        }
        _ => bore,
    });
}

/// The sheet's own pipe: its size, or its bore from its outside diameter and its wall.
pub fn arrange_bore(draft: &mut Draft) {
    let mut fields = std::mem::take(&mut draft.fields);
    arrange_size(draft, "", &mut fields, false);
    if let (Some(outside), Some(wall)) =
        (fields.get("outside_diameter").cloned(), fields.get("wall_thickness").cloned())
        && let Some(bore) = draft.si(&outside).zip(draft.si(&wall)).map(|(outside, wall)| outside - 2.0 * wall)
        && !fields.has("inside_diameter")
        && !(fields.has("nominal_size") && fields.has("schedule"))
    {
        fields.take("outside_diameter");
        fields.take("wall_thickness");
        fields.values.push(draft.derived(("", "inside_diameter"), bore, "{} − 2 × {}", &[&outside, &wall]));
    }
    if fields.has("inside_diameter") || fields.has("nominal_size") {
        ["outside_diameter", "wall_thickness"].into_iter().for_each(|key| fields.set_aside(key));
    }
    draft.fields = fields;
}

/// The same, on a form that has a roughness.
pub fn arrange_pipe(draft: &mut Draft) {
    arrange_bore(draft);
    doubt_material(draft);
}

/// A material is only printed, so one that is rougher than the default steel is worth a question.
fn doubt_material(draft: &mut Draft) {
    let roughness = |key| {
        MATERIALS
            .entries()
            .iter()
            .find(|entry| entry.names.iter().any(|name| name == key))
            .map(|entry| entry.figures[0])
    };
    let is_rough = |given: &&Given| {
        let entry = || draft.entry(&draft.recast((*given).clone(), "", "roughness"));
        draft.mentions(&given.label, "material") && entry().and_then(roughness) > roughness("carbon_steel")
    };
    let material = draft.spare.iter().find(is_rough).filter(|_| !draft.fields.has("roughness"));
    if let Some((place, text)) = material.map(|given| (given.place(), given.text())) {
        draft.doubt(place, "rough_material", &text);
    }
}

/// Rearranges a table of elements, and joins to it the lengths and sizes that were given as fields.
pub fn arrange_elements(draft: &mut Draft, table: &'static str) {
    let (mut typed, mut loose) = (draft.take_table(table), draft.take_loose(table));
    typed.extend(counted_fittings(draft, table));
    let has_schedule = draft.fields.has("schedule") || loose.has("schedule");
    arrange_size(draft, table, &mut loose, has_schedule);
    let follows = k_follows_from_length(draft, &typed);
    let mut rows = Vec::new();
    for mut row in typed {
        arrange_size(draft, table, &mut row, has_schedule);
        take_metres(draft, table, &mut row);
        if row.has("k") && row.has("le_over_d") && follows {
            row.set_aside("k");
        } else if let Some(k) =
            row.get("k").filter(|_| factor(draft, &row).is_some_and(|factor| FACTORS.contains(&factor)))
        {
            draft.doubt(k.header().unwrap_or(k.place()), "k_and_length", "");
        }
        rows.extend(resistances(draft, table, row));
    }
    let straight = add_loose(draft, table, &mut loose, &rows);
    let mut rows = [straight, rows].concat();
    if rows.is_empty() {
        draft.loose.insert(table, vec![loose]);
    } else {
        loose.values.into_iter().for_each(|given| draft.fill_down(&mut rows, given));
    }
    rows.iter_mut().for_each(|row| size_from_words(draft, table, row));
    draft.tables.insert(table, rows);
}

/// Fittings that are counted as fields: "Gate valves │ 2".
fn counted_fittings<'g>(draft: &mut Draft<'g>, table: &str) -> Vec<Row<'g>> {
    let mut rows = Vec::new();
    for given in std::mem::take(&mut draft.spare) {
        let words = given.own_label().split('[').next().unwrap_or_default().trim();
        let name = draft.assumed(given.place(), table, "fitting", "").retyped(words);
        let is_counting = ["number", "quantity"].iter().any(|concept| draft.mentions(&given.unit, concept))
            || given.unit.trim_matches('-').is_empty();
        let count =
            draft.recast(if is_counting { given.clone().in_unit("") } else { given.clone() }, table, "quantity");
        let is_count = given.role == Role::Unknown
            && draft.si(&count).is_some_and(|count| count.fract() == 0.0 && (0.0..1000.0).contains(&count));
        if is_count && draft.entry(&name).is_some() && draft.stands_under(&given, table) {
            rows.push(Row::of(vec![count, draft.recast(name, table, "description")]));
        } else {
            draft.spare.push(given);
        }
    }
    rows
}

fn name(row: &Row) -> String {
    row.get("description").or(row.get("fitting")).map(Given::text).unwrap_or_default()
}

fn is_pipe(draft: &Draft, row: &Row) -> bool {
    let name = name(row);
    let first = name.split_whitespace().next().unwrap_or_default();
    ["pipe", "section", "straight"].iter().any(|concept| draft.mentions(first, concept))
}

/// K over Le/D, which is the friction factor if one was worked out from the other.
fn factor(draft: &Draft, row: &Row) -> Option<f64> {
    Some(draft.number(row, "k")? / draft.number(row, "le_over_d")?)
}

/// Whether the column of K is only f × Le/D, and not a further loss.
fn k_follows_from_length(draft: &Draft, rows: &[Row]) -> bool {
    let factors: Vec<_> = rows.iter().filter_map(|row| factor(draft, row)).collect();
    let is_alike = |factor: &f64| FACTORS.contains(factor) && (factor / factors[0] - 1.0).abs() < 0.35;
    factors.len() > 1
        && factors.iter().all(is_alike)
        && factors.windows(2).any(|pair| (pair[0] / pair[1] - 1.0).abs() < 0.05)
}

/// A straight pipe's quantity may be its length.
fn take_metres<'g>(draft: &mut Draft<'g>, table: &str, row: &mut Row<'g>) {
    let measure = row.take("measure");
    let Some(quantity) = row.get("quantity").filter(|_| !row.has("length")).cloned() else {
        return row.values.extend(measure.map(Given::set_aside));
    };
    let (text, count) = (name(row), draft.si(&quantity));
    let in_name = text.rsplit_once(['(', '[']).map(|(_, unit)| unit.trim_end_matches([')', ']']).to_string());
    let bore = draft.number(row, "inside_diameter").or_else(|| draft.number(&draft.fields, "inside_diameter"));
    let in_diameters = draft.number(row, "le_over_d").zip(bore).map(|(diameters, bore)| diameters * bore);
    let is_fractional = count.is_some_and(|count| count.fract() != 0.0);
    let length_in = |unit: &str| {
        Some(draft.recast(quantity.clone().in_unit(unit), table, "length")).filter(|length| draft.si(length).is_some())
    };
    let agrees = |length: &Given| {
        draft.si(length).zip(in_diameters).is_some_and(|(length, other)| (length / other - 1.0).abs() < 0.02)
    };
    let stated = [Some(quantity.unit.to_string()), measure.as_ref().map(Given::text), in_name]
        .into_iter()
        .flatten()
        .find_map(|unit| length_in(&unit));
    let implied =
        || ["m", "ft"].into_iter().filter_map(length_in).find(agrees).filter(|_| is_fractional || is_pipe(draft, row));
    match stated.filter(|_| count != Some(0.0)).or_else(implied) {
        Some(length) if !row.has("equivalent_length") => {
            row.take("quantity");
            ["le_over_d", "k"].into_iter().for_each(|key| row.set_aside(key));
            row.values.push(length);
        }
        _ if is_fractional && !row.has("equivalent_length") => {
            draft.doubt(quantity.place(), "fractional_quantity", &quantity.text())
        }
        _ => {}
    }
    row.values.extend(measure.map(Given::set_aside));
}

/// A row with its equivalent and total lengths made plain. One that has a straight length too becomes two.
fn resistances<'g>(draft: &mut Draft<'g>, table: &str, mut row: Row<'g>) -> Vec<Row<'g>> {
    let count = draft.number(&row, "quantity").unwrap_or(1.0);
    let is_by_coefficient = row.has("k") || row.has("le_over_d") || row.has("total_k") && !row.has("length");
    let has_figures = is_by_coefficient || row.has("equivalent_length") || row.has("total_length");
    if let Some(fitting) = row.take("fitting") {
        let entry = draft
            .entry(&fitting)
            .filter(|_| !has_figures && (!row.has("length") || draft.exact_entry(&fitting).is_some()));
        match entry {
            Some(_) if draft.exact_entry(&fitting).is_some() => row.values.push(fitting),
            None if !has_figures && !row.has("length") => row.values.push(fitting),
            _ if row.has("description") => row.values.push(fitting.set_aside()),
            _ => row.values.push(draft.recast(fitting, table, "description")),
        }
    }
    if !has_figures
        && !row.has("length")
        && !row.has("fitting")
        && let Some(given) = row.get("description")
    {
        let fitting = draft.recast(given.clone(), table, "fitting");
        row.values.extend(draft.entry(&fitting).map(|entry| fitting.retyped(entry)));
    }
    let changes_bore = |fitting: &Given| matches!(draft.entry(fitting), Some("reducer" | "enlargement"));
    if !row.get("fitting").is_some_and(changes_bore) && (has_figures || !row.has_own("other_diameter")) {
        row.set_aside("other_diameter");
    }
    let each = ["length", "equivalent_length"].iter().filter_map(|key| draft.number(&row, key)).reduce(|a, b| a + b);
    for (total, part, each) in [("total_length", "length", each), ("total_k", "k", draft.number(&row, "k"))] {
        let Some(total) = row.take(total) else { continue };
        match each {
            Some(each) => row.values.push(total.compared_with(vec![count * each])),
            None if row.has("k") || row.has("le_over_d") || row.has("length") && part == "k" => {
                row.values.push(total.set_aside())
            }
            None => {
                row.set_aside("quantity");
                row.values.push(draft.recast(total, table, part));
            }
        }
    }
    let is_counted = row.has("k") || row.has("le_over_d");
    match row.take("equivalent_length") {
        Some(equivalent) if is_counted => row.values.push(equivalent.set_aside()),
        Some(equivalent) if row.has("length") => {
            let is_checked = row.values.iter().any(|given| given.key() == "total_length");
            if !is_checked && draft.si(&equivalent) >= draft.number(&row, "length") {
                draft.doubt(equivalent.header().unwrap_or(equivalent.place()), "equivalent_added", &equivalent.label);
            }
            let shared = row.values.iter().filter(|given| row.has(given.key()) && given.key() != "length");
            let second = row.with_only(shared.cloned().chain([draft.recast(equivalent, table, "length")]).collect());
            return vec![row, second];
        }
        Some(equivalent) => row.values.push(draft.recast(equivalent, table, "length")),
        None => {}
    }
    vec![row]
}

/// The rows that the lengths and coefficients given as fields make. What the table lists already is only compared.
fn add_loose<'g>(draft: &mut Draft<'g>, table: &str, loose: &mut Row<'g>, rows: &[Row<'g>]) -> Vec<Row<'g>> {
    let sum = |draft: &Draft, key, is_counted: &dyn Fn(&Row) -> bool| {
        let each = |row: &Row| Some(draft.number(row, key)? * draft.number(row, "quantity").unwrap_or(1.0));
        rows.iter().filter(|row| is_counted(row)).filter_map(each).reduce(|a, b| a + b)
    };
    let listed = [
        sum(draft, "length", &|row| is_pipe(draft, row)),
        sum(draft, "length", &|row| !is_pipe(draft, row)),
        sum(draft, "k", &|_| true),
    ];
    let own = draft.number(&draft.fields, "length").filter(|_| table == "elements");
    let mut whole: f64 = [own, listed[0], listed[1]].into_iter().flatten().sum();
    let mut added = Vec::new();
    for (key, column, listed) in [
        ("length", "length", listed[0]),
        ("equivalent_length", "length", listed[1]),
        ("total_k", "k", listed[2]),
        ("total_length", "length", None),
    ] {
        let Some(given) = loose.take(key) else { continue };
        let is_repeated = if key == "total_length" { whole > 0.0 } else { listed.is_some() };
        if is_repeated {
            draft.spare.push(given.compared_with(listed.into_iter().chain([whole]).collect()));
            continue;
        }
        if key != "length" && rows.iter().any(|row| !is_pipe(draft, row)) {
            draft.doubt(given.place(), "added_to_fittings", &given.label);
        }
        whole += draft.si(&given).filter(|_| column == "length").unwrap_or(0.0);
        let name = draft.assumed(given.place(), table, "description", "").retyped(&given.label);
        added.push(Row::of(vec![draft.recast(given, table, column), name]));
    }
    added
}

/// The one size that some words name, in inches or as a DN, and the two words after it.
fn size_in(text: &str) -> Option<(String, String)> {
    let is_digit = |c: char| c.is_numeric() || " ./-".contains(c);
    let (size, after) = match text.split_once(['"', '”']) {
        Some((before, after)) => {
            (format!("{}\"", before[before.trim_end_matches(is_digit).len()..].trim_matches([' ', '.', '-'])), after)
        }
        None => {
            let digits = text.split_once("DN")?.1.trim_start();
            let after = digits.trim_start_matches(char::is_numeric);
            (format!("DN {}", &digits[..digits.len() - after.len()]), after)
        }
    };
    let words: Vec<_> = after.split([' ', ',', '(', ')']).filter(|word| !word.is_empty()).take(2).collect();
    (!after.contains(['"', '”']) && !after.contains("DN")).then(|| (size, words.join(" ")))
}

/// A size in a row's name or heading serves where nothing else gives one, and is reserved where it is not the sheet's.
fn size_from_words<'g>(draft: &mut Draft<'g>, table: &str, row: &mut Row<'g>) {
    // A line with criteria and no size is to be sized, and its rows with it.
    let is_to_size =
        table == "elements" && ["service", "max_velocity", "max_gradient"].iter().any(|key| draft.fields.has(key));
    let has_size = |row: &Row| row.has("inside_diameter") || row.has("nominal_size");
    if has_size(row) || (is_to_size && !has_size(&draft.fields)) {
        return;
    }
    let Some((size, schedule)) = size_in(&name(row)).or_else(|| size_in(&row.heading)) else { return };
    let size = draft.assumed(row.place, table, "nominal_size", &size);
    let Some(metres) = draft.si(&size) else { return };
    let schedule = Some(draft.assumed(row.place, table, "schedule", &schedule))
        .filter(|schedule| !row.has("schedule") && draft.entry(schedule).is_some());
    match ["nominal_size", "inside_diameter"].iter().find_map(|key| draft.number(&draft.fields, key)) {
        None if !draft.fields.has("nominal_size") && !draft.fields.has("inside_diameter") => {
            row.values.extend([size].into_iter().chain(schedule))
        }
        Some(own) if !(0.8..1.2).contains(&(own / metres)) && metres > 0.019 => {
            draft.doubt(row.place, "other_size", &size.text())
        }
        _ => {}
    }
}

/// A sheet that gives no flow of its own has the greatest of its elements.
pub fn borrow_flow(draft: &mut Draft, tables: &[&str]) {
    let rows = tables.iter().filter_map(|table| draft.tables.get(table)).flatten();
    let greatest = rows
        .filter_map(|row| row.get("flow"))
        .max_by(|a, b| draft.si(a).unwrap_or(0.0).total_cmp(&draft.si(b).unwrap_or(0.0)));
    if let Some(flow) = greatest.filter(|_| !draft.fields.has("flow") && !draft.fields.has("mass_flow")).cloned() {
        draft.fields.values.push(draft.recast(flow, "", "flow"));
    }
}
