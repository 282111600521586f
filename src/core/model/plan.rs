use super::{ArcId, Discount, Instance, Pricing, TOLERANCE, Volume, larger};
use serde::Serialize;

/// One route for each task, in file order. A task that is left out has an empty route.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Plan {
    pub routes: Vec<Vec<ArcId>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PricedPlan {
    pub plan: Plan,
    pub cost: f64,
}

impl PricedPlan {
    /// Whether a plan of this cost is cheaper than `best` by more than rounding noise.
    pub fn improves(best: Option<&Self>, cost: f64) -> bool {
        best.is_none_or(|best| cost < best.cost * (1.0 - 1e-12))
    }
}

impl Plan {
    /// Every (arc, task) of the plan, the tasks of one arc together.
    pub fn riders(&self) -> Vec<(ArcId, usize)> {
        let mut riders: Vec<_> = self
            .routes
            .iter()
            .enumerate()
            .flat_map(|(task, route)| route.iter().map(move |&arc| (arc, task)))
            .collect();
        riders.sort_unstable();
        riders
    }

    /// Each arc in use, and its tasks.
    pub fn shared_arcs(&self) -> Vec<(ArcId, Vec<usize>)> {
        let tasks = |riders: &[(ArcId, usize)]| (riders[0].0, riders.iter().map(|&(_, task)| task).collect());
        self.riders().chunk_by(|a, b| a.0 == b.0).map(tasks).collect()
    }

    /// Whether it has a route for each of the instance's tasks, of arcs that the instance numbers.
    pub fn has_shape_of(&self, instance: &Instance) -> bool {
        self.routes.len() == instance.task_count()
            && self.routes.iter().flatten().all(|&arc| (arc as usize) < instance.arc_slots())
    }

    /// Puts each leg that names only an edge on the first departure that its task catches.
    pub fn on_next_departures(self, instance: &Instance) -> Self {
        self.waiting_for(instance, &[])
    }

    /// Puts each leg that names only an edge on the departure at its time in `departs[task][leg]`, even if the task
    /// misses that. Where there is none at that time, it takes the next that it catches.
    pub fn waiting_for(mut self, instance: &Instance, departs: &[Vec<Option<f64>>]) -> Self {
        for (task, route) in self.routes.iter_mut().enumerate() {
            let (ready, mut time) = (instance.ready(task), instance.node_time(task, instance.origin(task)));
            for (leg, arc) in route.iter_mut().enumerate() {
                let wanted = departs.get(task).and_then(|legs| *legs.get(leg)?);
                let named = wanted.and_then(|at| {
                    let first = instance.next_departure(task, *arc, at - ready);
                    ((instance.departs(first)? - at).abs() <= TOLERANCE * larger(at, 1.0)).then_some(first)
                });
                let from = wanted.map_or(time, |at| time.max(at - ready));
                *arc = named.unwrap_or_else(|| instance.next_departure(task, *arc, from));
                time = instance.departs(*arc).map_or(time, |at| time.max(at - ready)) + instance.leg_time(task, *arc);
            }
        }
        self
    }

    /// The tasks that have a route.
    pub fn carried(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.routes.len()).filter(|&task| !self.routes[task].is_empty())
    }

    /// The tasks that have no route.
    pub fn left_out(&self) -> Vec<usize> {
        (0..self.routes.len()).filter(|&task| self.routes[task].is_empty()).collect()
    }

    /// Discounted edge costs plus node costs (Eq. 2), less any rebates.
    pub fn cost(&self, instance: &Instance) -> f64 {
        self.cost_with(instance, |arc| instance.discount(arc))
    }

    /// What the plan would cost under other discounts.
    pub fn cost_with(&self, instance: &Instance, discount: impl Fn(ArcId) -> Discount) -> f64 {
        let (gross, volumes) = self.before_rebates(instance, discount);
        // Rounding may take a rebate of all that is spent past it.
        gross - instance.rebates().paid_back(&volumes).min(gross)
    }

    /// What the plan costs before any rebate, and what it gives each provider that offers one.
    pub fn before_rebates(&self, instance: &Instance, discount: impl Fn(ArcId) -> Discount) -> (f64, Vec<Volume>) {
        let mut volumes = vec![Volume::default(); instance.rebates().offers.len()];
        let mut cost: f64 = self.carried().map(|task| instance.node_cost(task, instance.origin(task))).sum();
        for sharing in self.riders().chunk_by(|a, b| a.0 == b.0) {
            let (arc, tasks) = (sharing[0].0, sharing.iter().map(|&(_, task)| task));
            let pricing = Pricing { discount: discount(arc), ..instance.pricing(arc) };
            for task in tasks.clone() {
                cost += pricing.discounted(instance.price(task, arc), sharing.len())
                    + instance.node_cost(task, instance.head(arc));
            }
            let saving = pricing.pool.map_or(0.0, |_| instance.saving(arc, tasks.clone().collect()));
            cost -= pricing.discounted(saving, sharing.len());
            if let Some(volume) = instance.offer_on(arc).map(|offer| &mut volumes[offer]) {
                volume.spend += pricing.discounted(instance.group(arc, tasks.clone()).prices - saving, sharing.len());
                volume.weight += tasks.map(|task| instance.demand(task)).sum::<f64>();
            }
        }
        (cost, volumes)
    }

    pub fn time(&self, instance: &Instance, task: usize) -> f64 {
        instance.route_time(task, &self.routes[task])
    }

    /// The time by which the tasks miss their deadlines, summed.
    pub fn lateness(&self, instance: &Instance) -> f64 {
        self.carried().map(|task| instance.lateness(task, self.time(instance, task))).sum()
    }

    /// Whether every arc has the capacity for its tasks.
    pub fn fits(&self, instance: &Instance) -> bool {
        self.shared_arcs().into_iter().all(|(arc, tasks)| instance.capacity(arc).holds(instance.group(arc, tasks).size))
    }

    /// Whether the task's arcs lead from its origin to its destination, and visit no node twice.
    pub fn is_path(&self, instance: &Instance, task: usize) -> bool {
        let mut nodes = vec![instance.origin(task)];
        let leads_on = |&arc: &ArcId| {
            let joins = nodes.last() == Some(&instance.tail(arc));
            nodes.push(instance.head(arc));
            joins
        };
        let arrives = self.routes[task].iter().all(leads_on) && nodes.last() == Some(&instance.destination(task));
        nodes.sort_unstable();
        arrives && nodes.windows(2).all(|two| two[0] != two[1])
    }

    /// The tasks whose routes differ in `other`.
    pub fn moved<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        (0..self.routes.len()).filter(|&task| self.routes[task] != other.routes[task])
    }

    /// Whether each task may use and catches each of its arcs, and they all fit. The plan may still be late.
    pub fn is_passable(&self, instance: &Instance) -> bool {
        let exists = |arc: ArcId| arc.is_multiple_of(2) || instance.edge(arc).two_way;
        self.has_shape_of(instance)
            && self.carried().all(|task| self.time(instance, task).is_finite())
            && self.riders().iter().all(|&(arc, task)| exists(arc) && instance.barred(task, arc).is_none())
            && self.fits(instance)
    }

    /// Prices the plan if it breaks no rule of `instance`.
    pub fn priced_if_valid(self, instance: &Instance) -> Option<PricedPlan> {
        (self.is_passable(instance) && self.lateness(instance) == 0.0).then(|| self.priced(instance))
    }

    pub fn priced(self, instance: &Instance) -> PricedPlan {
        PricedPlan { cost: self.cost(instance), plan: self }
    }
}
