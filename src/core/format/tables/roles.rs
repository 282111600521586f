//! What a sheet or a column can be.

use super::units::Measure;
use serde::{Deserialize, Serialize};

/// What a sheet holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Edges,
    Tasks,
    Nodes,
    Providers,
    /// The instance's name and units.
    About,
    #[default]
    Ignored,
}

impl Kind {
    pub const TABLES: [Self; 5] = [Self::Edges, Self::Tasks, Self::Nodes, Self::Providers, Self::About];

    pub fn name(self) -> &'static str {
        ["edges", "tasks", "nodes", "providers", "about", "ignored"][self as usize]
    }

    pub fn required(self) -> &'static [Role] {
        match self {
            Self::Edges => &[Role::From, Role::To, Role::Cost],
            Self::Tasks => &[Role::From, Role::To],
            Self::Nodes => &[Role::Id],
            Self::Providers => &[Role::Provider, Role::Rate, Role::Floor],
            Self::About => &[Role::Setting, Role::Value],
            Self::Ignored => &[],
        }
    }
}

/// What a column's cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Words,
    Dates,
    Shares,
    Figures(Option<Measure>),
}

macro_rules! roles {
    ($($holds:expr => $($role:ident $name:literal)+;)+) => {
        /// What a column does. docs/tables.md explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Role { $($($role),+),+ }

        impl Role {
            const ALL: &[(Self, &str, Holds)] = &[$($((Self::$role, $name, $holds)),+),+];
        }
    };
}

// A name that ends in a colon is followed by a key: the task of `cost:glass`, or the subject of `needs:Hazmat`.
roles! {
    Holds::Words => Id "id" From "from" To "to" Provider "provider" TwoWay "two_way" Closed "closed" Pooled "pooled"
        Setting "setting" Value "value" Band "band" Basis "basis" WeightUnit "weight_unit" TimeUnit "time_unit"
        Currency "currency" Status "status" FromRegion "from_region" ToRegion "to_region" Region "region" Zone "zone"
        Departures "departures" Service "service" Charge "charge" PaidTo "paid_to" ReadyTime "ready_time"
        DueTime "due_time" DepartureTime "departure_time" Arrives "arrives" TimeZone "time_zone"
        Dimension "dimension" Needs "needs:" Meets "meets:" Accepts "accepts:";
    Holds::Dates => Ready "ready" Due "due" ValidFrom "valid_from" ValidTo "valid_to";
    Holds::Shares => Rate "rate" Floor "floor" DiscountRate "discount_rate" DiscountFloor "discount_floor";
    Holds::Figures(Some(Measure::Money)) => Cost "cost" UnitRate "unit_rate" Minimum "minimum" Maximum "maximum"
        BandBase "band_base" Surcharge "surcharge" Alternative "alternative" First "first" Further "further"
        Paid "paid" TaskCost "cost:";
    Holds::Figures(Some(Measure::Time)) => Time "time" Deadline "deadline" TaskTime "time:";
    Holds::Figures(Some(Measure::Load)) => Capacity "capacity" Demand "demand" BandMin "band_min" BandMax "band_max"
        Per "per" Limit "limit" Sizes "sizes:";
    Holds::Figures(Some(Measure::Distance)) => Distance "distance";
    Holds::Figures(None) => Reputation "reputation" MinReputation "min_reputation" Rebate "rebate" Divisor "divisor"
        Count "count" X "x" Y "y" Latitude "latitude" Longitude "longitude" Chargeable "chargeable:"
        Held "holds:" Offset "offset";
}

impl Role {
    /// The carriage itself, to which all else is added.
    pub const PRICES: [Self; 3] = [Self::UnitRate, Self::Cost, Self::First];
    pub const BANDS: [Self; 3] = [Self::BandMin, Self::BandMax, Self::Band];
    pub const ENDS: [Self; 2] = [Self::From, Self::To];
    /// The columns of a band's figures, in the order of `Band::FIELDS`.
    pub const OF_BAND: [Self; 6] =
        [Self::BandMin, Self::BandMax, Self::BandBase, Self::UnitRate, Self::Per, Self::Minimum];

    /// The role and the key of a field such as `cost` or `cost:glass`.
    pub fn parse(field: &str) -> Option<(Self, &str)> {
        let (name, key) = field.split_at(field.find(':').map_or(field.len(), |colon| colon + 1));
        Self::ALL.iter().find(|(_, own, _)| *own == name).map(|(role, ..)| (*role, key))
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn holds(self) -> Holds {
        Self::ALL[self as usize].2
    }

    pub fn measure(self) -> Option<Measure> {
        if let Holds::Figures(measure) = self.holds() { measure } else { (self == Self::Band).then_some(Measure::Load) }
    }

    /// Whether a table may have several such columns, each of which counts.
    pub fn accumulates(self) -> bool {
        use Role::*;
        matches!(self, Surcharge | Alternative | Limit | Service | Charge | Dimension) || self.name().ends_with(':')
    }
}
