use super::{ArcId, Instance, InstanceFile, Plan};
use crate::core::model as core;
use crate::released::convert::{Convert, both_ways, copy, from_core};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bill {
    pub cost: f64,
    pub list_cost: f64,
    pub node_cost: f64,
    pub tasks: Vec<TaskBill>,
    pub providers: Vec<ProviderBill>,
}
both_ways!(Bill = core::Bill { cost, list_cost, node_cost, tasks, providers });

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaskBill {
    pub task: String,
    pub legs: Vec<Leg>,
    pub node_cost: f64,
    pub list_cost: f64,
    pub cost: f64,
    pub time: f64,
    pub deadline: Option<f64>,
    pub slack: Option<f64>,
    pub late: bool,
}
both_ways!(TaskBill = core::TaskBill { task, legs, node_cost, list_cost, cost, time, deadline, slack, late });

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    pub arc: ArcId,
    pub edge: String,
    pub from: String,
    pub to: String,
    pub provider: Option<String>,
    pub list_price: f64,
    pub sharing: usize,
    pub discount: f64,
    pub paid: f64,
    pub time: f64,
    pub load: f64,
    pub capacity: Option<f64>,
}
both_ways!(
    Leg = core::Leg { arc, edge, from, to, provider, list_price, sharing, discount, paid, time, load, capacity }
);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProviderBill {
    pub provider: Option<String>,
    pub legs: usize,
    pub list_cost: f64,
    pub cost: f64,
}
both_ways!(ProviderBill = core::ProviderBill { provider, legs, list_cost, cost });

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TariffLeg {
    pub band: usize,
    pub pooled: bool,
    pub weight: f64,
    pub billed_weight: f64,
    pub trucks: Option<f64>,
    pub fill: Option<f64>,
    pub to_next_break: Option<f64>,
    pub pooling_saved: f64,
}
from_core!(
    TariffLeg = core::TariffLeg { band, pooled, weight, billed_weight, trucks, fill, to_next_break, pooling_saved }
);

impl Bill {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        core::Bill::new(&instance.core, &copy(plan)).convert()
    }

    pub fn plan(&self) -> Plan {
        Plan { routes: self.tasks.iter().map(|task| task.legs.iter().map(|leg| leg.arc).collect()).collect() }
    }

    pub fn tariff_legs(&self, file: &InstanceFile) -> Vec<Vec<Option<TariffLeg>>> {
        tariff_legs(with_tariffs(copy(self), file.core())).convert()
    }
}

/// A released bill does not say how tariffs billed its legs. That is worked out again, if the bill is of this file.
pub(in crate::released) fn with_tariffs(mut bill: core::Bill, file: core::InstanceFile) -> core::Bill {
    let plan = bill.plan();
    let Some(instance) = core::Instance::new(file).ok().filter(|instance| plan.has_shape_of(instance)) else {
        return bill;
    };
    let fresh = core::Bill::new(&instance, &plan).tasks.into_iter().flat_map(|task| task.legs);
    bill.tasks.iter_mut().flat_map(|task| &mut task.legs).zip(fresh).for_each(|(leg, fresh)| leg.tariff = fresh.tariff);
    bill
}

pub(in crate::released) fn tariff_legs(bill: core::Bill) -> Vec<Vec<Option<core::TariffLeg>>> {
    bill.tasks.into_iter().map(|task| task.legs.into_iter().map(|leg| leg.tariff).collect()).collect()
}
