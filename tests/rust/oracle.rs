//! Small random instances of every kind, and their true optimum by brute force. It shares no code with the crate.

use serde_json::{Value, json};
use std::collections::BTreeMap;

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % count as u64) as usize
    }

    fn whole(&mut self, least: usize, most: usize) -> f64 {
        (least + self.below(most - least + 1)) as f64
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.below(among.len())]
    }

    fn maybe(&mut self, percent: usize, least: usize, most: usize) -> Option<f64> {
        self.chance(percent).then(|| self.whole(least, most))
    }
}

#[derive(Clone, Copy, Default)]
struct Band {
    min: f64,
    max: Option<f64>,
    base: f64,
    rate: f64,
    per: Option<f64>,
    minimum: f64,
}

#[derive(Clone)]
struct Edge {
    ends: [usize; 2],
    two_way: bool,
    closed: bool,
    /// By task.
    costs: Vec<Option<f64>>,
    tariff: Vec<Band>,
    pooled: bool,
    time: f64,
    capacity: Option<f64>,
    reputation: Option<f64>,
    discount: [f64; 2],
    /// The times, and how often they repeat.
    departures: Option<(Vec<f64>, Option<f64>)>,
    /// What the departures at each of those times take, in place of `time`.
    takes: Option<Vec<f64>>,
    most_pallets: Option<f64>,
    /// What a unit of demand and a pallet count as.
    chargeable: Option<[f64; 2]>,
    refuses: Option<usize>,
}

#[derive(Clone)]
struct Task {
    ends: [usize; 2],
    demand: f64,
    min_reputation: f64,
    deadline: Option<f64>,
    ready: Option<f64>,
    pallets: f64,
    /// Which of `GOODS` it is, if any.
    goods: Option<usize>,
}

#[derive(Clone)]
pub struct Case {
    horizon: Option<f64>,
    /// Each is a provider's place in `PROVIDERS`, a threshold, a share, and whether the threshold is of weight.
    pub tiers: Vec<(usize, f64, f64, bool)>,
    /// Each node's cost and time.
    nodes: Vec<[f64; 2]>,
    edges: Vec<Edge>,
    tasks: Vec<Task>,
}

/// An edge, the node that it is left from, and its departure if it has a timetable.
type Arc = (usize, usize, Option<u32>);

/// They have every other edge each.
pub const PROVIDERS: [&str; 2] = ["Even", "Odd"];
const GOODS: [&str; 2] = ["dry", "chilled"];

struct Route {
    arcs: Vec<Arc>,
    at_nodes: f64,
}

const MOST_PLANS: usize = 20_000;

impl Case {
    /// Each feature is on or off for the whole case, so that every mix of them comes up.
    pub fn new(seed: u64) -> Self {
        let dice = &mut Dice(seed);
        // Often a planner's kind: a task that is barred from the cheap lanes has only a very dear one, and room is short.
        let is_squeezed = dice.chance(30);
        let chances = if is_squeezed { [100, 10, 10, 0, 10, 0, 100, 0] } else { [50, 40, 40, 25, 30, 30, 60, 20] };
        let [barred, tariffs, times, reputations, node_costs, spread, dear, wild] =
            chances.map(|percent| dice.chance(percent));
        let is_crowded = !is_squeezed && dice.chance(10);
        let (nodes, tasks) = match (is_squeezed, is_crowded) {
            (true, _) => (3, 4 + dice.below(4)),
            (_, true) => (2, 9),
            _ => (2 + dice.below(3), 2 + dice.below(6)),
        };
        let unit = dice.pick(&[1.0, 1.0, 1.0, 0.01, 0.37, 1e-4, 1e6]);
        let discount =
            |dice: &mut Dice| [dice.pick(&[0.0, 0.05, 0.3, 0.3, 0.5, 1.0]), dice.pick(&[0.0, 0.3, 0.5, 0.5, 0.9])];
        let usual = discount(dice);
        let edge = |dice: &mut Dice, index: usize| {
            let from = if index + 1 < nodes { index } else { dice.below(nodes - 1) };
            let to = if index + 1 < nodes { index + 1 } else { from + 1 + dice.below(nodes - 1 - from) };
            let [from, to] = if is_squeezed { [[0, 2], [0, 1], [1, 2], [1, 2], [0, 1]][index] } else { [from, to] };
            let is_dear = if is_squeezed { index == 2 } else { dear && dice.chance(30) };
            let scale = unit * if wild { 10f64.powi(dice.below(10) as i32 - 3) } else { 1.0 };
            let flat = is_dear.then(|| unit * dice.pick(&[9999.0, 1e4, 1e6, 1e9]));
            let cost =
                |dice: &mut Dice| flat.or_else(|| (!barred || dice.chance(80)).then(|| scale * dice.whole(0, 20)));
            let band = |dice: &mut Dice| {
                let min = dice.maybe(40, 1, 9).unwrap_or(0.0);
                let [base, rate, minimum] =
                    [30, 85, 30].map(|percent| scale * dice.maybe(percent, 1, 12).unwrap_or(0.0));
                Band {
                    min,
                    max: dice.maybe(25, 0, 12).map(|more| min + more),
                    base,
                    rate,
                    per: dice.maybe(35, 3, 12),
                    minimum,
                }
            };
            Edge {
                ends: [from, to],
                two_way: dice.chance(if spread { 70 } else { 15 }),
                closed: barred && dice.chance(5),
                costs: (0..tasks).map(|_| cost(dice)).collect(),
                tariff: (0..if tariffs { dice.below(3) } else { 0 }).map(|_| band(dice)).collect(),
                pooled: dice.chance(75),
                time: if times { dice.whole(0, 9) } else { 0.0 },
                capacity: dice.maybe(if is_dear { 10 } else { 85 }, 1, 20),
                reputation: dice.maybe(50 * usize::from(reputations), 1, 5),
                discount: if dice.chance(20) { discount(dice) } else { usual },
                departures: None,
                takes: None,
                most_pallets: None,
                chargeable: None,
                refuses: None,
            }
        };
        let task = |dice: &mut Dice| {
            let from = dice.below(nodes);
            Task {
                ends: if spread { [from, (from + 1 + dice.below(nodes - 1)) % nodes] } else { [0, nodes - 1] },
                demand: dice.maybe(85, 1, 9).unwrap_or(0.0) * dice.pick(&[1.0, 1.0, 1.0, 0.7]),
                min_reputation: dice.maybe(50 * usize::from(reputations), 1, 4).unwrap_or(0.0),
                deadline: dice.maybe(70 * usize::from(times), 4, 22),
                ready: None,
                pallets: 0.0,
                goods: None,
            }
        };
        let node = |dice: &mut Dice| {
            [
                unit * dice.maybe(70 * usize::from(node_costs), 1, 9).unwrap_or(0.0),
                dice.maybe(30 * usize::from(times), 1, 2).unwrap_or(0.0),
            ]
        };
        let mut case = Self {
            horizon: None,
            tiers: Vec::new(),
            nodes: (0..nodes).map(|_| node(dice)).collect(),
            edges: (0..if is_crowded { 2 } else { nodes + dice.below(3).max(is_squeezed.into()) })
                .map(|index| edge(dice, index))
                .collect(),
            tasks: (0..tasks).map(|_| task(dice)).collect(),
        };
        case.trim();
        case
    }

    fn trim(&mut self) {
        while (0..self.tasks.len()).map(|task| self.routes(task).len() as f64 + 1.0).product::<f64>()
            > MOST_PLANS as f64
        {
            self.tasks.pop();
        }
    }

    /// The same case with some mix of timetables, ready times, sizes and needs.
    pub fn dispatched(seed: u64) -> Self {
        let (mut case, dice) = (Self::new(seed), &mut Dice(!seed));
        let [timed, all_timed, ready, sizes, needs, instant] =
            [75, 50, 60, 40, 45, 20].map(|percent| dice.chance(percent));
        for task in &mut case.tasks {
            task.ready = dice.maybe(80 * usize::from(timed && ready), 0, 12);
            task.deadline = task.deadline.map(|deadline| deadline + 6.0).or(dice.maybe(70 * usize::from(timed), 6, 26));
            (task.pallets, task.goods) = (dice.whole(0, 8), (needs && dice.chance(85)).then(|| dice.below(2)));
        }
        for edge in &mut case.edges {
            if timed && (all_timed || dice.chance(60) || (ready && edge.pooled && !edge.tariff.is_empty())) {
                let at = (0..1 + dice.below(2)).map(|_| dice.whole(0, 14)).collect();
                edge.departures = Some((at, dice.maybe(65, 6, 14)));
            }
            edge.time = if timed && !instant { dice.whole(1, 5) } else { edge.time };
            edge.chargeable = (sizes && dice.chance(70)).then(|| dice.pick(&[[1.0, 0.75], [0.0, 1.0], [1.0, 2.0]]));
            edge.refuses = (needs && dice.chance(20)).then(|| dice.below(2));
        }
        let [holds, takes] = [40, 40].map(|percent| dice.chance(percent));
        for edge in &mut case.edges {
            edge.most_pallets = dice.maybe(70 * usize::from(holds), 4, 14);
            if let Some((at, every)) = edge.departures.as_mut().filter(|_| takes && dice.chance(70)) {
                // Two departures at one time cannot each take a time of their own.
                at.dedup_by(|a, b| (*a - *b) % every.unwrap_or(99.0) == 0.0);
                edge.takes = Some(at.iter().map(|_| dice.whole(0, 12)).collect());
            }
        }
        let is_needed = case.tasks.iter().any(|task| task.deadline.is_none());
        case.horizon = (timed && (is_needed || dice.chance(20))).then(|| dice.whole(12, 30));
        case.trim();
        case
    }

    /// The same with every time later by this much.
    pub fn shifted(mut self, by: f64) -> Self {
        let by = if self.pools_untimed() { return self } else { by };
        self.tasks.iter_mut().for_each(|task| task.ready = Some(task.ready.unwrap_or(0.0) + by));
        self.edges.iter_mut().flat_map(|edge| &mut edge.departures).flat_map(|(at, _)| at).for_each(|time| *time += by);
        Self { horizon: self.horizon.map(|horizon| horizon + by), ..self }
    }

    pub fn with_one_more_departure(mut self, dice: &mut Dice) -> Self {
        let edge = dice.below(self.edges.len());
        let Edge { departures, takes, .. } = &mut self.edges[edge];
        departures.iter_mut().filter(|_| takes.is_none()).for_each(|(at, _)| at.push(dice.whole(0, 20)));
        self
    }

    pub fn at_terms(mut self, rate: f64, floor: f64) -> Self {
        self.edges.iter_mut().for_each(|edge| edge.discount = [rate, floor]);
        self
    }

    /// The same with the prices of each edge multiplied by its factor.
    pub fn scaled(mut self, factor: impl Fn(usize) -> f64) -> Self {
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let bands = edge.tariff.iter_mut().flat_map(|band| [&mut band.base, &mut band.rate, &mut band.minimum]);
            bands.chain(edge.costs.iter_mut().flatten()).for_each(|price| *price *= factor(index));
        }
        self
    }

    pub fn demand(&self) -> f64 {
        self.tasks.iter().map(|task| task.demand).sum()
    }

    /// Whether tasks might be late for waiting for each other, which the brute force leaves out.
    pub fn may_wait(&self) -> bool {
        self.pools_untimed() && self.tasks.iter().any(|task| task.deadline.is_some())
    }

    fn pools_untimed(&self) -> bool {
        self.edges.iter().any(|edge| edge.pooled && !edge.tariff.is_empty() && edge.departures.is_none())
    }

    /// When a task that is there at `time` can leave on the edge, and what the trip then takes.
    fn departures(&self, edge: &Edge, time: f64) -> Vec<(Option<u32>, f64)> {
        let Some((at, every)) = &edge.departures else { return vec![(None, edge.time)] };
        let dues = self.tasks.iter().filter_map(|task| Some(task.ready.unwrap_or(0.0) + task.deadline?));
        let horizon = self.horizon.unwrap_or(dues.fold(0.0, f64::max));
        let leaves = |when: f64| {
            at.iter().position(|&first| {
                every.map_or(when == first, |every| when >= first && when <= horizon && (when - first) % every == 0.0)
            })
        };
        let takes = |place: usize| edge.takes.as_ref().map_or(edge.time, |takes| takes[place]);
        (time as u32..60).filter_map(|when| Some((Some(when), takes(leaves(when.into())?)))).collect()
    }

    fn size(&self, edge: &Edge, task: usize) -> f64 {
        let Task { demand, pallets, .. } = self.tasks[task];
        edge.chargeable.map_or(demand, |[by_demand, by_pallet]| (by_demand * demand).max(by_pallet * pallets))
    }

    pub fn to_json(&self) -> Value {
        let node = |(id, [cost, time]): (usize, &[f64; 2])| json!({"id": format!("n{id}"), "cost": cost, "time": time});
        let band = |&Band { min, max, base, rate, per, minimum }: &Band| json!({"min": min, "max": max, "base": base, "rate": rate, "per": per, "minimum": minimum});
        let edge = |(id, edge): (usize, &Edge)| {
            let costs: BTreeMap<_, _> =
                (0..self.tasks.len()).map(|task| (format!("t{task}"), edge.costs[task])).collect();
            let tariff = (!edge.tariff.is_empty()).then(|| edge.tariff.iter().map(band).collect::<Vec<_>>());
            json!({"id": format!("e{id}"), "from": format!("n{}", edge.ends[0]), "to": format!("n{}", edge.ends[1]),
                "provider": PROVIDERS[id % 2], "two_way": edge.two_way, "closed": edge.closed, "cost": costs, "tariff": tariff, "pooled": edge.pooled,
                "time": edge.time, "capacity": edge.capacity, "reputation": edge.reputation,
                "departures": edge.departures.as_ref().map(|(at, every)| json!({"at": at, "every": every, "takes": edge.takes})),
                "holds": edge.most_pallets.map(|most| json!({"pallets": most})),
                "chargeable": edge.chargeable.map(|[demand, pallets]| json!({"demand": demand, "pallets": pallets})),
                "meets": edge.refuses.map(|goods| json!({"Goods": [GOODS[1 - goods]]})),
                "discount": {"rate": edge.discount[0], "floor": edge.discount[1]}})
        };
        let task = |(id, task): (usize, &Task)| {
            json!({"id": format!("t{id}"), "from": format!("n{}", task.ends[0]), "to": format!("n{}", task.ends[1]),
                "demand": task.demand, "min_reputation": task.min_reputation, "deadline": task.deadline,
                "ready": task.ready, "sizes": {"pallets": task.pallets}, "needs": task.goods.map(|goods| json!({"Goods": GOODS[goods]}))})
        };
        json!({
            "format": "antlane/4",
            "horizon": self.horizon,
            "nodes": self.nodes.iter().enumerate().map(node).collect::<Vec<_>>(),
            "edges": self.edges.iter().enumerate().map(edge).collect::<Vec<_>>(),
            "tasks": self.tasks.iter().enumerate().map(task).collect::<Vec<_>>(),
        })
    }

    fn routes(&self, task: usize) -> Vec<Route> {
        let (mut found, Task { ends: [origin, destination], deadline, .. }) = (Vec::new(), &self.tasks[task]);
        let ready = self.tasks[task].ready.unwrap_or(0.0);
        let mut open = vec![(*origin, Vec::<Arc>::new(), [self.nodes[*origin][0], ready + self.nodes[*origin][1]])];
        while let Some((node, arcs, [at_nodes, time])) = open.pop() {
            if node == *destination {
                found.extend(
                    deadline.is_none_or(|deadline| time <= ready + deadline).then_some(Route { arcs, at_nodes }),
                );
                continue;
            }
            for (index, edge) in self.edges.iter().enumerate().filter(|(_, edge)| self.carries(edge, task)) {
                let next = match edge.ends {
                    [from, to] if from == node => to,
                    [from, to] if to == node && edge.two_way => from,
                    _ => continue,
                };
                for (departure, takes) in
                    self.departures(edge, time).into_iter().filter(|_| arcs.iter().all(|(_, left, _)| *left != next))
                {
                    let sums = [
                        at_nodes + self.nodes[next][0],
                        departure.map_or(time, f64::from) + takes + self.nodes[next][1],
                    ];
                    open.push((next, [&arcs[..], &[(index, node, departure)]].concat(), sums));
                }
            }
        }
        found
    }

    fn carries(&self, edge: &Edge, task: usize) -> bool {
        let is_reputable = edge.reputation.is_none_or(|has| has >= self.tasks[task].min_reputation);
        let is_refused = edge.closed || (edge.refuses.is_some() && edge.refuses == self.tasks[task].goods);
        let fits = edge.most_pallets.is_none_or(|most| self.tasks[task].pallets <= most);
        !is_refused
            && fits
            && is_reputable
            && edge.costs[task].is_some()
            && rated(edge, self.size(edge, task)).is_finite()
    }

    /// What a set of tasks pays on an edge: infinite if they do not fit.
    fn charge(&self, edge: &Edge, set: u32) -> f64 {
        let tasks = || (0..self.tasks.len()).filter(|task| set >> task & 1 == 1);
        let weight: f64 = tasks().map(|task| self.size(edge, task)).sum();
        let consignment = |goods| {
            let alike = || tasks().filter(|&task| self.tasks[task].goods == goods);
            let sizes = || alike().map(|task| self.size(edge, task));
            let apart: f64 = sizes().map(|size| rated(edge, size)).sum();
            let pallets: f64 = alike().map(|task| self.tasks[task].pallets).sum();
            let is_pooled = edge.pooled && edge.most_pallets.is_none_or(|most| pallets <= most);
            if is_pooled { apart.min(rated(edge, sizes().sum())) } else { apart }
        };
        let by_tariff: f64 = [None, Some(0), Some(1)].map(consignment).iter().sum();
        let factor = (1.0 - edge.discount[0] * (f64::from(set.count_ones()) - 1.0)).max(edge.discount[1]);
        match edge.capacity.is_none_or(|capacity| weight <= capacity + 1e-9) {
            true => factor * (by_tariff + tasks().filter_map(|task| edge.costs[task]).sum::<f64>()),
            false => f64::INFINITY,
        }
    }

    /// The fewest tasks that must be left out, and the least cost then.
    pub fn optimum(&self) -> (usize, f64) {
        let routes: Vec<_> = (0..self.tasks.len()).map(|task| self.routes(task)).collect();
        let mut best = (usize::MAX, f64::INFINITY);
        self.search(&routes, 0, &mut BTreeMap::new(), (0, 0.0), &mut best);
        best
    }

    fn search(
        &self,
        routes: &[Vec<Route>],
        task: usize,
        sets: &mut BTreeMap<Arc, u32>,
        so_far: (usize, f64),
        best: &mut (usize, f64),
    ) {
        let (left_out, at_nodes) = so_far;
        if left_out > best.0 {
            return;
        }
        let Some(own) = routes.get(task) else {
            let used = sets.iter().filter(|(_, set)| **set != 0);
            let mut volumes = [[0.0; 2]; 2];
            for ((edge, ..), set) in used {
                let aboard = self.tasks.iter().enumerate().filter(|(task, _)| set >> task & 1 == 1);
                volumes[edge % 2][0] += self.charge(&self.edges[*edge], *set);
                volumes[edge % 2][1] += aboard.map(|(_, task)| task.demand).sum::<f64>();
            }
            let net = |provider: usize| {
                let reached = self.tiers.iter().filter(|&&(whose, threshold, _, by_weight)| {
                    whose == provider && volumes[provider][usize::from(by_weight)] >= threshold
                });
                (1.0 - reached.map(|tier| tier.2).fold(0.0, f64::max)) * volumes[provider][0]
            };
            let cost = at_nodes + net(0) + net(1);
            if cost.is_finite() && (left_out, cost) < *best {
                *best = (left_out, cost);
            }
            return;
        };
        for route in own {
            let flip = |sets: &mut BTreeMap<Arc, u32>| {
                route.arcs.iter().for_each(|arc| *sets.entry(*arc).or_default() ^= 1 << task)
            };
            flip(sets);
            self.search(routes, task + 1, sets, (left_out, at_nodes + route.at_nodes), best);
            flip(sets);
        }
        self.search(routes, task + 1, sets, (left_out + 1, at_nodes), best);
    }
}

fn rated(edge: &Edge, weight: f64) -> f64 {
    let price = |band: &Band| {
        let billed = weight.max(band.min);
        let units = band.per.map_or(billed, |per| (billed / per - 1e-9).ceil().max(1.0));
        band.minimum.max(band.base + band.rate * units)
    };
    let prices = edge.tariff.iter().filter(|band| band.max.is_none_or(|max| weight <= max + 1e-9)).map(price);
    if edge.tariff.is_empty() { 0.0 } else { prices.fold(f64::INFINITY, f64::min) }
}
