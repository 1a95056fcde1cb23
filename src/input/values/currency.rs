//! Currencies in amounts and units. A project has one, written `$` inside the program; nothing is ever exchanged.

use std::{cell::RefCell, sync::LazyLock};

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Each ISO 4217 code, with the other ways to write it. Several share a word.
const CURRENCIES: &[&str] = &[
    "USD US$ U$S U$D USD$ dolar dolares dollar dollars dls dlls",
    "EUR € euro euros",
    "MXN MX$ MXP MN peso pesos",
    "COP COL$ peso pesos",
    "CLP CLP$ peso pesos",
    "ARS AR$ peso pesos",
    "UYU $U peso pesos",
    "DOP RD$ peso pesos",
    "CUP peso pesos",
    "PEN S/ sol soles",
    "BOB Bs boliviano bolivianos",
    "VES Bs bolivar bolivares",
    "BRL R$ reales reais",
    "GTQ Q quetzal quetzales",
    "CRC ₡ colon colones",
    "HNL lempira lempiras",
    "NIO C$ cordoba cordobas",
    "PAB B/ balboa balboas",
    "PYG ₲ Gs guarani guaranies",
    "CAD C$ CA$ dolar dolares dollar dollars",
    "AUD A$ AU$",
    "GBP £",
    "CHF",
    "JPY ¥",
    "CNY ¥ RMB",
    "INR ₹",
    "SEK kr",
    "NOK kr",
    "DKK kr",
    "PLN zł",
    "CZK Kč",
    "RUB ₽",
    "KRW ₩",
    "ILS ₪",
    "NGN ₦",
    "PHP ₱",
    "NZD NZ$",
    "SGD S$",
    "HKD HK$",
    "TTD TT$",
    "ZAR",
    "AED",
    "SAR",
];

/// In lower case, without accents, points or spaces. Unlike a folded label it keeps its signs.
fn plain(text: &str) -> String {
    text.nfd().filter(|c| !". ".contains(*c) && !is_combining_mark(*c)).flat_map(char::to_lowercase).collect()
}

/// The currencies that `text` may name, one bit for each.
fn candidates(text: &str) -> u64 {
    static BY_NAME: LazyLock<FxHashMap<String, u64>> = LazyLock::new(|| {
        let mut by_name = FxHashMap::default();
        for (bit, names) in CURRENCIES.iter().enumerate() {
            names.split(' ').for_each(|name| *by_name.entry(plain(name)).or_default() |= 1 << bit);
        }
        by_name
    });
    BY_NAME.get(&plain(text)).copied().unwrap_or(0)
}

/// Whether `text` is the sign, code or name of a currency.
pub fn is_currency(text: &str) -> bool {
    text == "$" || (text.len() <= 16 && candidates(text) != 0)
}

/// The currency of a project.
#[derive(Default)]
pub struct Currency {
    stated: Option<String>,
    /// In a project that names none, the first one that an amount names.
    met: RefCell<Option<String>>,
}

impl Currency {
    pub fn of_project(text: &str) -> Self {
        Self { stated: (!matches!(text, "" | "$")).then(|| text.into()), met: RefCell::default() }
    }

    pub fn name(&self) -> Option<String> {
        self.stated.clone().or_else(|| self.met.borrow().clone())
    }

    /// Whether `text` names any currency, the project's own included.
    pub fn knows(&self, text: &str) -> bool {
        is_currency(text) || self.stated.as_ref().is_some_and(|own| !text.is_empty() && plain(own) == plain(text))
    }

    /// Checks that `text` is the project's currency. The error is the project's.
    pub fn admit(&self, text: &str) -> Result<(), String> {
        if text == "$" {
            return Ok(());
        }
        let Some(own) = self.name() else {
            self.met.replace(Some(text.strip_suffix('.').filter(|code| code.len() == 3).unwrap_or(text).into()));
            return Ok(());
        };
        // "Pesos mexicanos (MXN)" is whatever all of its words allow.
        let words = own.split([' ', '(', ')', ',']).map(candidates).filter(|codes| *codes != 0);
        let codes = words.reduce(|a, b| a & b).unwrap_or_else(|| candidates(&own));
        if plain(&own) == plain(text) || codes & candidates(text) != 0 { Ok(()) } else { Err(own) }
    }

    /// The currency that a unit starts with, and the rest of it: `USD` and `/m`.
    pub fn split<'t>(&self, unit: &'t str) -> Option<(&'t str, &'t str)> {
        let cuts = unit.match_indices('/').map(|(at, _)| at).take(2).chain([unit.len()]);
        let cut = cuts.filter(|at| self.knows(unit[..*at].trim())).last()?;
        Some((unit[..cut].trim(), &unit[cut..]))
    }
}
