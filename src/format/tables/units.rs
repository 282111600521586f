//! Units in headers and cells. Nothing is converted, so figures that are added or compared must agree.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    Money,
    Time,
    Load,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unit {
    pub measure: Measure,
    pub symbol: &'static str,
}

/// Each list holds one unit's spellings, its usual symbol first.
const UNITS: &[(Measure, &str)] = &[
    (Measure::Money, "$ usd us$ dollar dollars 美元"),
    (Measure::Money, "CAD c$"),
    (Measure::Money, "AUD a$"),
    (Measure::Money, "SGD s$"),
    (Measure::Money, "HKD hk$ 港元"),
    (Measure::Money, "JPY yen 円 日元"),
    (Measure::Money, "€ eur euro euros 欧元"),
    (Measure::Money, "¥ cny rmb yuan cn¥ 元 人民币"),
    (Measure::Money, "£ gbp 英镑"),
    (Measure::Money, "₹ inr rs"),
    (Measure::Money, "CHF"),
    (Measure::Money, "SEK kr"),
    (Measure::Money, "NOK"),
    (Measure::Money, "DKK"),
    (Measure::Money, "zł pln"),
    (Measure::Money, "R$ brl"),
    (Measure::Money, "万元"),
    (Measure::Time, "h hr hrs hour hours 小时 时"),
    (Measure::Time, "d day days 天 日"),
    (Measure::Time, "min mins minute minutes 分钟 分"),
    (Measure::Time, "weeks week wk 周"),
    (Measure::Load, "t ton tons tonne tonnes mt 吨"),
    (Measure::Load, "kg kgs kilograms 千克 公斤"),
    (Measure::Load, "lb lbs"),
    (Measure::Load, "pallets pallet plt 托盘 托"),
    (Measure::Load, "m³ m3 cbm 立方米"),
];

impl Unit {
    /// A bare sign may stand for any of the currencies that use it.
    pub fn agrees_with(self, other: Self) -> bool {
        let stands_for = |sign: Self, code: Self| {
            matches!(
                (sign.symbol, code.symbol),
                ("$", "CAD" | "AUD" | "SGD" | "HKD") | ("¥", "JPY") | ("SEK", "NOK" | "DKK")
            )
        };
        self == other || stands_for(self, other) || stands_for(other, self)
    }

    pub fn named(word: &str) -> Option<Self> {
        static INDEX: LazyLock<HashMap<String, Unit>> = LazyLock::new(|| {
            let spellings = UNITS.iter().flat_map(|&(measure, spellings)| {
                let symbol = spellings.split(' ').next().unwrap_or_default();
                spellings.split(' ').map(move |word| (word.to_lowercase(), Unit { measure, symbol }))
            });
            spellings.collect()
        });
        INDEX.get(&word.to_lowercase()).copied()
    }
}

impl Measure {
    pub fn of(field: &str) -> Option<Self> {
        match field.split(':').next()? {
            "cost" | "unit_rate" | "minimum" | "band_base" => Some(Self::Money),
            "time" | "deadline" => Some(Self::Time),
            "capacity" | "demand" | "band_min" | "band_max" | "per" => Some(Self::Load),
            _ => None,
        }
    }
}
