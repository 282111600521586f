//! The problem: an instance, a plan and its cost, and the checker. No I/O and no randomness.

mod bill;
mod breakdown;
pub mod calendar;
mod check;
mod departures;
mod document;
mod instance;
mod outcome;
mod plan;
mod pooled_departures;
mod projection;
mod rebate;
mod schedule;
mod sharing;
mod tariff;
mod tariff_leg;
mod timetable;
mod validate;
mod waiting;

pub use super::error::{Location, Table};
pub use bill::{Bill, Leg, ProviderBill, TaskBill};
pub use breakdown::{SavingBreakdown, TodaysRoute, to_the_cent};
pub use calendar::Calendar;
pub use check::PlanCheck;
pub use departures::Departure;
pub use document::{Edge, FORMAT, FORMATS, InstanceFile, Node, PerTask, Provider, Task};
pub use instance::{ArcId, Barred, Instance};
pub use outcome::{LeftOut, NamedRoute, Outcome, Status, in_english};
pub use plan::{Plan, PricedPlan};
pub use projection::project;
pub use rebate::{Offer, Rebate, Rebates, Tier, Volume};
pub use schedule::{Pairs, Schedule};
pub use sharing::{Capacity, Consignment, Discount, Group, Measures, Pricing};
pub use tariff::{Band, Tariff};
pub use tariff_leg::TariffLeg;
pub use timetable::{Sailing, Timetable, last_call, leaving};
pub use validate::faults;
pub use waiting::would_be_late;

/// Limits hold with this relative tolerance, so that 0.1 + 0.2 meets a deadline of 0.3.
pub const TOLERANCE: f64 = 1e-9;

/// The most that still meets `limit`.
#[inline]
pub fn allowance(limit: Option<f64>) -> f64 {
    limit.map_or(f64::INFINITY, |limit| limit + TOLERANCE * larger(limit, 1.0))
}

/// Stands in for `f64::max` in inner loops. In wasm, `f64::max` is a library call, because of how it treats NaN.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Stands in for `f64::min` in inner loops, for the same reason as [`larger`].
#[inline]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Drops the rounding noise of a sum, so that 198.39999999999998 is reported as 198.4.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse::<f64>().unwrap_or(value) + 0.0
}
