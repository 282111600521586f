//! `antlane::model`.

pub(super) mod bill;
mod document;
mod file;
mod instance;
mod plan;

pub use crate::core::error::{Location, Table};
pub use bill::{Bill, Leg, ProviderBill, TariffLeg, TaskBill};
pub use document::{Document, Edge, Node, Provider, check, gaps};
pub use file::{Band, Discount, EdgeRecord, InstanceFile, NodeRecord, PerTask, ProviderRecord, Task, Verdict};
pub use instance::{Barred, Instance};
pub use plan::{LeftOut, NamedRoute, Outcome, Plan, PricedPlan, Status};

pub type ArcId = u32;
pub const FORMAT: &str = "antlane/1";
pub const TOLERANCE: f64 = crate::core::model::TOLERANCE;
