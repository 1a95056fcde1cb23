//! The pipe and the fittings of a sheet, for a take-off.

use crate::{
    catalog::{Catalog, FITTINGS, MATERIALS},
    engine::{Sheet, Sort, Values},
    formula::Expr,
};

impl<'g> Sheet<'g> {
    /// The key and the name of a catalogue's entry.
    fn entry_named(&self, catalog: &'static Catalog, name: &str) -> Option<(String, String)> {
        catalog.find(name).and_then(|entry| Some((entry.names[0].clone(), entry.name(self.language)?.into())))
    }

    /// A row's nominal size. One that gives no bore of its own has the sheet's.
    fn size_of(&self, values: &Values<'g>) -> Option<Expr<'g>> {
        let of_sheet = || self.find_result("nominal_size").or_else(|| self.inputs.find("nominal_size"));
        values.find("nominal_size").or_else(|| values.find("inside_diameter").map_or_else(of_sheet, |_| None))
    }

    /// Adds a material of a nominal size, or else of a bore, which then becomes part of its code.
    pub fn take_off_sized(
        &self,
        sort: Sort,
        (code, name): (String, String),
        size: Option<Expr<'g>>,
        [bore, amount]: [Expr<'g>; 2],
    ) {
        let millimetres = format!("{:.1}", bore.number() * 1e3);
        let own = || {
            (
                format!("{code}-{millimetres}mm"),
                format!(
                    "{name}, {}",
                    self.say("of_bore", &[("bore", self.graph.define("", crate::units::Quantity::Diameter, bore))])
                ),
            )
        };
        self.take_off(sort, if size.is_some() { (code.clone(), name.clone()) } else { own() }, size, amount);
    }

    /// A run of pipe of a row, or of the sheet's own fields.
    pub fn take_off_pipe(&self, values: &Values<'g>, size: Option<Expr<'g>>, bore: Expr<'g>, length: Expr<'g>) {
        let own = |key| Some(values.peek(key)).filter(|text| !text.is_empty()).unwrap_or_else(|| self.inputs.peek(key));
        let steel = || self.entry_named(&MATERIALS, "carbon_steel");
        let Some((code, name)) = self.entry_named(&MATERIALS, own("roughness")).or_else(steel) else { return };
        let (size, schedule) = (size.or_else(|| self.size_of(values)), own("schedule"));
        let scheduled =
            || (format!("{code}-{schedule}"), format!("{name}, {} {schedule}", self.text("schedule").to_lowercase()));
        self.take_off_sized(
            Sort::Pipe,
            if size.is_some() { scheduled() } else { (code.clone(), name.clone()) },
            size,
            [bore, length],
        );
    }

    /// A row of piping elements. An entrance or an exit is nothing to buy.
    pub(super) fn take_off_element(&self, values: &Values<'g>, bore: Expr<'g>, length: Option<Expr<'g>>) {
        length.inspect(|length| self.take_off_pipe(values, None, bore, *length));
        let listed = self.entry_named(&FITTINGS, values.text("fitting"));
        let described = || {
            Some(values.text("description"))
                .filter(|name| !name.is_empty() && length.is_none())
                .map(|name| (name.into(), name.into()))
        };
        if let Some(fitting) = listed.or_else(described).filter(|(code, _)| !matches!(&**code, "entrance" | "exit")) {
            self.take_off_sized(Sort::Fitting, fitting, self.size_of(values), [bore, values.get("quantity")]);
        }
    }
}
