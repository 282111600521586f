//! A plan's cost, itemised.

use super::{ArcId, Consignment, Group, Instance, Plan, Rebate, TariffLeg, tidy};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Bill {
    /// The cost after any rebates are taken off.
    pub cost: f64,
    /// The cost of the same routes with no discount and no pooling.
    pub list_cost: f64,
    /// The part of the cost that is paid at nodes.
    pub node_cost: f64,
    pub tasks: Vec<TaskBill>,
    /// The providers used, the best paid first.
    pub providers: Vec<ProviderBill>,
    /// One for each provider with a rebate on trial, whether or not the plan earns it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rebates: Vec<Rebate>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TaskBill {
    pub task: String,
    /// A task that is left out has no legs.
    pub legs: Vec<Leg>,
    pub node_cost: f64,
    pub list_cost: f64,
    pub cost: f64,
    pub time: f64,
    pub deadline: Option<f64>,
    /// Time to spare; negative when the task is late.
    pub slack: Option<f64>,
    pub late: bool,
}

/// One task on one arc.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Leg {
    /// This is the edge's own arc, whichever departure is taken.
    pub arc: ArcId,
    /// The arc of the departure, as a plan has it, if the edge has a timetable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departure: Option<u32>,
    /// When the task leaves, if the instance is dated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departs: Option<f64>,
    pub edge: String,
    pub from: String,
    pub to: String,
    pub provider: Option<String>,
    pub list_price: f64,
    /// Tasks on this arc, this one included.
    pub sharing: usize,
    /// The share of the list price taken off, by the discount and by pooling.
    pub discount: f64,
    pub paid: f64,
    pub time: f64,
    /// The size of all the tasks on this arc.
    pub load: f64,
    pub capacity: Option<f64>,
    /// How the edge's tariff billed it, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tariff: Option<TariffLeg>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ProviderBill {
    pub provider: Option<String>,
    pub legs: usize,
    pub list_cost: f64,
    pub cost: f64,
}

impl Bill {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let riders = |(arc, tasks): (ArcId, Vec<usize>)| {
            let consignment = |tasks: Vec<usize>| (instance.kind(tasks[0]), instance.consignment(arc, &tasks));
            let all = instance.group(arc, tasks.iter().copied());
            (arc, (all, instance.consignments(tasks).into_iter().map(consignment).collect()))
        };
        let (groups, is_dated) = (plan.shared_arcs().into_iter().map(riders).collect(), instance.file().is_dated());
        let tasks: Vec<_> =
            (0..plan.routes.len()).map(|task| TaskBill::new(instance, plan, task, &groups, is_dated)).collect();
        let (_, volumes) = plan.before_rebates(instance, |arc| instance.discount(arc));
        Self {
            rebates: instance
                .rebates()
                .offers
                .iter()
                .zip(volumes)
                .map(|(offer, given)| offer.statement(given))
                .collect(),
            cost: tidy(plan.cost(instance)),
            list_cost: total(&tasks, |task| task.list_cost),
            node_cost: total(&tasks, |task| task.node_cost),
            providers: by_provider(&tasks),
            tasks,
        }
    }

    pub fn plan(&self) -> Plan {
        Plan { routes: self.tasks.iter().map(|task| task.legs.iter().map(Leg::planned_arc).collect()).collect() }
    }

    /// What the plan pays the provider, before any rebate.
    pub fn paid_to(&self, provider: &str) -> f64 {
        self.providers.iter().find(|share| share.provider.as_deref() == Some(provider)).map_or(0.0, |share| share.cost)
    }
}

impl Leg {
    pub fn planned_arc(&self) -> ArcId {
        self.departure.unwrap_or(self.arc)
    }
}

/// All the tasks on an arc as one group, and the consignment of each kind of goods among them.
type Riders = (Group, BTreeMap<u32, Consignment>);

impl TaskBill {
    fn new(instance: &Instance, plan: &Plan, task: usize, groups: &HashMap<ArcId, Riders>, is_dated: bool) -> Self {
        let document = instance.file();
        let name = |node: u32| document.nodes[node as usize].id.clone();
        let (route, ready) = (&plan.routes[task], instance.ready(task));
        let mut time = instance.node_time(task, instance.origin(task));
        let legs: Vec<_> = route
            .iter()
            .map(|&arc| {
                let (edge, pricing, own, group) =
                    (instance.edge(arc), instance.pricing(arc), instance.group(arc, [task]), groups[&arc].0);
                let consignment = &groups[&arc].1[&instance.kind(task)];
                let (list_price, saved) = (own.prices, pricing.share_of_saving(own, consignment));
                let departs = instance.departs(arc);
                let leaves = departs.unwrap_or(ready + time);
                // A plan that misses a departure is late, but still has a time.
                time = departs.map_or(time, |departs| time.max(departs - ready)) + instance.leg_time(task, arc);
                let factor = pricing.discounted(1.0, group.tasks);
                let factor = if saved > 0.0 { factor * (1.0 - saved / list_price) } else { factor };
                Leg {
                    arc: instance.edge_arc(arc),
                    departure: departs.map(|_| arc),
                    departs: is_dated.then(|| tidy(leaves)),
                    edge: edge.id.clone(),
                    from: name(instance.tail(arc)),
                    to: name(instance.head(arc)),
                    provider: edge.provider.clone(),
                    list_price,
                    sharing: group.tasks,
                    discount: tidy(1.0 - factor),
                    paid: tidy(list_price * factor),
                    time: instance.edge_time(task, arc),
                    load: tidy(group.size),
                    capacity: edge.capacity,
                    tariff: TariffLeg::new(edge, pricing, own, consignment),
                }
            })
            .collect();
        let sets_out = f64::from(!route.is_empty());
        let node_cost = sets_out * instance.node_cost(task, instance.origin(task))
            + total(route, |&arc| instance.node_cost(task, instance.head(arc)));
        let (time, deadline) = (sets_out * time, document.tasks[task].deadline);
        Self {
            task: document.tasks[task].id.clone(),
            node_cost: tidy(node_cost),
            list_cost: tidy(node_cost + total(&legs, |leg| leg.list_price)),
            cost: tidy(node_cost + total(&legs, |leg| leg.paid)),
            time: tidy(time),
            deadline,
            slack: deadline.filter(|_| !route.is_empty()).map(|deadline| tidy(deadline - tidy(time))),
            late: !route.is_empty() && instance.lateness(task, plan.time(instance, task)) > 0.0,
            legs,
        }
    }
}

fn total<T>(items: &[T], figure: impl Fn(&T) -> f64) -> f64 {
    tidy(items.iter().map(figure).sum())
}

fn by_provider(tasks: &[TaskBill]) -> Vec<ProviderBill> {
    let mut legs: BTreeMap<&Option<String>, Vec<&Leg>> = BTreeMap::new();
    for leg in tasks.iter().flat_map(|task| &task.legs) {
        legs.entry(&leg.provider).or_default().push(leg);
    }
    let mut providers: Vec<_> = legs
        .into_iter()
        .map(|(provider, legs)| ProviderBill {
            provider: provider.clone(),
            legs: legs.len(),
            list_cost: total(&legs, |leg| leg.list_price),
            cost: total(&legs, |leg| leg.paid),
        })
        .collect();
    providers.sort_by(|a, b| b.cost.total_cmp(&a.cost));
    providers
}
