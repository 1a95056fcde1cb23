//! A formula that chooses among texts, and which of them mean a pass.

use crate::{
    engine::freehand::Formulas,
    formula::{Operator, Value},
    input::{
        formulas::Term,
        freehand::{Item, answer, verdict},
    },
};

pub enum Choice<'t> {
    /// Without any figure that is joined to them.
    Words(String),
    If(&'t Term, Box<[Choice<'t>; 2]>),
    IfError(Box<[Choice<'t>; 2]>),
}

impl<'t> Choice<'t> {
    /// None if the formula can end in anything but a text.
    pub fn of(term: &'t Term, formulas: &Formulas) -> Option<Self> {
        let both = |yes, no| Some(Box::new([Self::of(yes, formulas)?, Self::of(no, formulas)?]));
        match (term, term.arguments_of("IF"), term.arguments_of("IFERROR")) {
            (Term::Text(text), ..) => Some(Self::Words(text.clone())),
            (Term::Cell(spot), ..) => match formulas.item(*spot).filter(|item| item.is_constant())?.stored.as_ref()? {
                Value::Text(text) => Some(Self::Words(text.to_string())),
                _ => None,
            },
            (Term::Binary(Operator::Join, sides), ..) => match sides.each_ref().map(|side| Self::of(side, formulas)) {
                [Some(Self::Words(first)), Some(Self::Words(second))] => Some(Self::Words(format!("{first} {second}"))),
                [Some(Self::Words(_)), other @ Some(_)] | [None, other] | [other, _] => other,
            },
            (_, Some([condition, yes, no]), _) => Some(Self::If(condition, both(yes, no)?)),
            (.., Some([yes, no])) => both(yes, no).map(Self::IfError),
            _ => term.arguments_of("FALSE").map(|_| Self::Words(String::new())),
        }
    }

    fn endings(&self) -> Vec<&str> {
        match self {
            Self::Words(words) => vec![words],
            Self::If(_, branches) | Self::IfError(branches) => branches.iter().flat_map(Self::endings).collect(),
        }
    }

    /// The endings that mean a pass. One verdict among them tells what the others mean, and so does a label such as
    /// "Sling OK?" of a yes or a no.
    pub fn passing(&self, item: &Item) -> Option<Vec<String>> {
        let (texts, asked) = (self.endings(), verdict(&item.caption.label));
        let meaning = |text| verdict(text).or_else(|| Some(answer(text)? == asked?));
        let with = |wanted| {
            texts.iter().filter(|text| meaning(text) == wanted).map(|text| text.to_string()).collect::<Vec<_>>()
        };
        let good = Some(with(Some(true)))
            .filter(|good| !good.is_empty())
            .or_else(|| (!with(Some(false)).is_empty()).then(|| with(None)))?;
        (!good.is_empty() && good.len() < texts.len()).then_some(good)
    }
}
