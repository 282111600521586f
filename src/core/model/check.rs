//! The plan checker. It reads the document by name and works every rule out afresh, sharing neither
//! [`Instance`](super::Instance) nor any arithmetic with the solvers, so that a fault in them cannot hide here.

use super::{Edge, InstanceFile, NamedRoute, Node, PerTask, Provider, TOLERANCE, Task, tidy};
use crate::core::text::{Text, figure, quoted, text};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap, HashSet};

/// What the checker found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PlanCheck {
    /// The cost of as much of the plan as can be priced.
    pub cost: f64,
    /// Each rule that the plan breaks.
    pub broken: Vec<Text>,
}

impl InstanceFile {
    /// Prices `routes` and lists the rules that they break. The tasks `left_out` need no route. A `claimed_cost` that
    /// is not the true one is listed too.
    pub fn check(&self, routes: &[NamedRoute], left_out: &[String], claimed_cost: Option<f64>) -> PlanCheck {
        let (document, left_out): (_, HashSet<_>) = (self, left_out.iter().map(String::as_str).collect());
        let dues = document.tasks.iter().filter_map(|task| Some(task.ready.unwrap_or(0.0) + task.deadline?));
        let mut checker = Checker {
            document,
            horizon: document.horizon.or_else(|| dues.reduce(f64::max)).unwrap_or(0.0),
            nodes: document.nodes.iter().map(|node| (node.id.as_str(), node)).collect(),
            edges: document.edges.iter().map(|edge| (edge.id.as_str(), edge)).collect(),
            riders: BTreeMap::new(),
            journeys: Vec::new(),
            cost: 0.0,
            broken: Vec::new(),
        };
        let mut by_task: HashMap<&str, Vec<_>> =
            document.tasks.iter().map(|task| (task.id.as_str(), Vec::new())).collect();
        let mut unknown: Vec<_> = left_out.iter().copied().filter(|task| !by_task.contains_key(task)).collect();
        unknown.sort_unstable();
        for route in routes {
            by_task.get_mut(route.task.as_str()).map_or_else(|| unknown.push(&route.task), |own| own.push(route));
        }
        unknown
            .iter()
            .for_each(|task| checker.fault(task, text!("the instance has no such load", "算例中没有这批货物")));
        for task in &document.tasks {
            match (&by_task[task.id.as_str()][..], left_out.contains(task.id.as_str())) {
                ([route], false) => checker.route(task, route),
                ([], true) => {}
                ([], false) => checker.fault(&task.id, text!("it has no route", "没有路线")),
                (_, true) => checker.fault(&task.id, text!("it is left out, yet has a route", "已被舍去，却有路线")),
                _ => checker.fault(&task.id, text!("it has more than one route", "有多条路线")),
            }
        }
        let pooled = checker.shared_edges();
        checker.waiting(&pooled);
        let Checker { cost, mut broken, .. } = checker;
        if let Some(claimed) = claimed_cost.filter(|claimed| (claimed - cost).abs() > (TOLERANCE * cost).max(1e-6)) {
            let (claimed, cost) = (tidy(claimed), tidy(cost));
            broken.push(text!(
                "The plan claims to cost {claimed}; it costs {cost}.",
                "方案声称费用为 {claimed}，实际为 {cost}。"
            ));
        }
        PlanCheck { cost: tidy(cost), broken }
    }
}

/// An edge's id, the node that it leaves, and the bits of its time if it has one.
type Departure<'a> = (&'a str, &'a str, Option<u64>);

struct Checker<'a> {
    document: &'a InstanceFile,
    /// The last time at which departures repeat.
    horizon: f64,
    nodes: HashMap<&'a str, &'a Node>,
    edges: HashMap<&'a str, &'a Edge>,
    /// The tasks on each departure, with their list prices.
    riders: BTreeMap<Departure<'a>, Vec<(&'a Task, f64)>>,
    /// The tasks that are punctual if they wait for no other.
    journeys: Vec<Journey<'a>>,
    cost: f64,
    broken: Vec<Text>,
}

struct Journey<'a> {
    task: &'a Task,
    /// Counted from its ready time.
    time: f64,
    /// The legs still to go, the last first: each departure, and how long it takes with the handling at its end.
    legs: Vec<(Departure<'a>, f64)>,
}

impl<'a> Checker<'a> {
    fn fault(&mut self, task: &str, what: Text) {
        let task = quoted(task);
        self.broken.push(text!("Load {task}: {what}.", "货物 {task}：{what}。", what = what));
    }

    fn route(&mut self, task: &'a Task, route: &'a NamedRoute) {
        if route.nodes.first() != Some(&task.from) || route.nodes.last() != Some(&task.to) {
            let (from, to) = (quoted(&task.from), quoted(&task.to));
            self.fault(&task.id, text!("its route does not lead from {from} to {to}", "路线不是从 {from} 到 {to}"));
        }
        if route.edges.len() + 1 != route.nodes.len() {
            self.fault(
                &task.id,
                text!("its route needs one lane between each two places", "每两个地点之间应有一条线路"),
            );
        }
        let of_task = |value: &Option<PerTask>| value.as_ref().and_then(|value| value.of(&task.id)).unwrap_or(0.0);
        let (ready, mut visited) = (task.ready.unwrap_or(0.0), HashSet::new());
        for id in &route.nodes {
            let name = quoted(id);
            if !visited.insert(id) {
                self.fault(&task.id, text!("it visits {name} twice", "两次经过 {name}"));
            }
            match self.nodes.get(id.as_str()) {
                Some(node) => self.cost += of_task(&node.cost),
                None => self.fault(&task.id, text!("there is no place {name}", "没有地点 {name}")),
            }
        }
        let handling: Vec<_> =
            route.nodes.iter().map(|id| self.nodes.get(id.as_str()).map_or(0.0, |node| of_task(&node.time))).collect();
        let mut time = handling.first().copied().unwrap_or(0.0);
        let mut journey = Journey { task, time, legs: Vec::new() };
        for (leg, (ends, id)) in route.nodes.windows(2).zip(&route.edges).enumerate() {
            match self.edges.get(id.as_str()).copied() {
                Some(edge) => {
                    let leaves = route.departs.get(leg).copied().filter(|time| !time.is_nan());
                    let (departure, own) = self.departure(task, edge, &ends[0], ready + time, leaves).unzip();
                    let takes = own.flatten().unwrap_or(of_task(&edge.time));
                    time = leaves.map_or(time, |leaves| time.max(leaves - ready)) + takes + handling[leg + 1];
                    journey
                        .legs
                        .insert(0, ((&edge.id, &ends[0], departure.map(f64::to_bits)), takes + handling[leg + 1]));
                    self.leg(task, edge, [&ends[0], &ends[1]], departure);
                }
                None => {
                    let name = quoted(id);
                    self.fault(&task.id, text!("there is no lane {name}", "没有线路 {name}"));
                }
            }
        }
        if let Some(deadline) = task.deadline.filter(|deadline| exceeds(time, *deadline)) {
            let unit = self.document.time_unit.as_ref().filter(|_| self.document.start.is_some());
            let [time, deadline] =
                [time, deadline].map(|span| unit.map_or(figure(span), |unit| format!("{} {unit}", figure(span))));
            self.fault(
                &task.id,
                text!(
                    "it is late: it takes {time} and its deadline is {deadline}",
                    "超时：用时 {time}，时限为 {deadline}"
                ),
            );
        } else {
            self.journeys.push(journey);
        }
    }

    /// Moves the tasks on leg by leg, each of the `pooled` consignments only once all of its tasks are there.
    fn waiting(&mut self, pooled: &[(Departure<'a>, Vec<&'a Task>)]) {
        let mut journeys = std::mem::take(&mut self.journeys);
        let places: HashMap<_, _> =
            journeys.iter().enumerate().map(|(place, journey)| (&journey.task.id, place)).collect();
        let mut companies = HashMap::new();
        for (departure, tasks) in pooled {
            let company: Vec<_> = tasks.iter().filter_map(|task| places.get(&task.id).copied()).collect();
            companies.extend(company.iter().map(|&member| ((*departure, member), company.clone())));
        }
        let mut moving: Vec<_> = (0..journeys.len()).filter(|_| !pooled.is_empty()).collect();
        while let Some(place) = moving.pop() {
            let next = |place: usize| journeys[place].legs.last().map(|(departure, _)| *departure);
            let Some(departure) = next(place) else { continue };
            let company = companies.get(&(departure, place)).cloned().unwrap_or(vec![place]);
            if company.iter().all(|&member| next(member) == Some(departure)) {
                let gathered = company.iter().map(|&member| journeys[member].time).fold(0.0, f64::max);
                let leaves = departure.2.map_or(gathered, f64::from_bits);
                for &member in &company {
                    let Journey { time, legs, .. } = &mut journeys[member];
                    let takes = legs.pop().map_or(0.0, |(_, takes)| takes);
                    *time = if exceeds(gathered, leaves) { f64::INFINITY } else { leaves + takes };
                }
                moving.extend(company);
            }
        }
        for Journey { task, time, legs } in journeys.into_iter().filter(|_| !pooled.is_empty()) {
            if task.deadline.is_some_and(|deadline| !legs.is_empty() || exceeds(time, deadline)) {
                let words = text!(
                    "it is late once it waits for the loads that it is pooled with",
                    "等待同车拼货的货物后会超时"
                );
                self.fault(&task.id, words);
            }
        }
    }

    fn provider(&self, edge: &Edge) -> Option<&'a Provider> {
        self.document.providers.iter().find(|provider| Some(&provider.id) == edge.provider.as_ref())
    }

    /// The departure of the edge's timetable that the route names, for a task that is at `place` at `time`. Also gives
    /// what that departure takes, if it says.
    fn departure(
        &mut self,
        task: &Task,
        edge: &Edge,
        place: &str,
        time: f64,
        leaves: Option<f64>,
    ) -> Option<(f64, Option<f64>)> {
        let (document, name) = (self.document, quoted(&edge.id));
        if let Some(leaves) = leaves.filter(|leaves| exceeds(time, *leaves)) {
            let [leaves, time] = [leaves, time].map(|time| document.when(document.local(time, place)));
            let words = text!(
                "it misses lane {name}, which leaves {leaves}: it can only go on {time}",
                "赶不上{leaves}出发的线路 {name}：它要到{time}才能出发",
                leaves = leaves,
                time = time
            );
            self.fault(&task.id, words);
        }
        let of_provider = self.provider(edge).and_then(|provider| provider.departures.as_ref());
        let timetable = edge.departures.as_ref().or(of_provider).or(document.departures.as_ref())?;
        let Some(leaves) = leaves else {
            self.fault(
                &task.id,
                text!(
                    "its route does not say when it departs on lane {name}",
                    "路线没有给出在线路 {name} 上的出发时间"
                ),
            );
            return None;
        };
        let nearest = |&first: &f64| match timetable.every {
            Some(every) => Some(first + every * ((leaves - first) / every).round().max(0.0))
                .filter(|time| !exceeds(*time, self.horizon)),
            None => Some(first),
        };
        let found = timetable.at.iter().enumerate().find_map(|(index, first)| {
            let time = nearest(first).filter(|time| !exceeds(*time, leaves) && !exceeds(leaves, *time))?;
            Some((time, timetable.takes.as_ref().map(|takes| takes[index])))
        });
        if found.is_none() {
            self.fault(
                &task.id,
                text!(
                    "lane {name} has no departure {leaves}",
                    "线路 {name} 在{leaves}没有班次",
                    leaves = document.when(document.local(leaves, place))
                ),
            );
        }
        found
    }

    fn leg(&mut self, task: &'a Task, edge: &'a Edge, [tail, head]: [&'a str; 2], departure: Option<f64>) {
        let name = quoted(&edge.id);
        if !((edge.from == tail && edge.to == head) || (edge.two_way && edge.to == tail && edge.from == head)) {
            let (tail, head) = (quoted(tail), quoted(head));
            self.fault(
                &task.id,
                text!("lane {name} does not go from {tail} to {head}", "线路 {name} 不是从 {tail} 到 {head}"),
            );
        }
        if edge.closed {
            self.fault(&task.id, text!("lane {name} is closed", "线路 {name} 已关闭"));
        }
        if let (Some(has), Some(needs)) = (edge.reputation, task.min_reputation)
            && has < needs
        {
            self.fault(
                &task.id,
                text!(
                    "lane {name} has a reputation of {has}, below the {needs} required",
                    "线路 {name} 的信誉为 {has}，低于要求的 {needs}"
                ),
            );
        }
        for (subject, need) in
            task.needs.iter().filter(|(subject, need)| edge.meets.get(*subject).is_some_and(|met| !met.contains(need)))
        {
            let [subject, need] = [subject, need].map(|word| quoted(word));
            self.fault(
                &task.id,
                text!("lane {name} does not take {need} as {subject}", "线路 {name} 不承运 {subject} 为 {need} 的货物"),
            );
        }
        let price = edge.fee(&task.id).zip(by_size(edge, counted(edge, task))).map(|(fee, rated)| fee + rated);
        match price.filter(|_| holds(edge, &[task])) {
            Some(price) => {
                self.riders.entry((&edge.id, tail, departure.map(f64::to_bits))).or_default().push((task, price))
            }
            None => self.fault(&task.id, text!("lane {name} does not carry it", "线路 {name} 不承运该货物")),
        }
    }

    /// Returns the consignments that are pooled with no timetable.
    fn shared_edges(&mut self) -> Vec<(Departure<'a>, Vec<&'a Task>)> {
        let (document, mut untimed) = (self.document, Vec::new());
        for (departure @ (id, ..), riders) in &self.riders {
            let edge = self.edges[id];
            let load: f64 = riders.iter().map(|(task, _)| counted(edge, task)).sum();
            if let Some(capacity) = edge.capacity.filter(|capacity| exceeds(load, *capacity)) {
                let (name, load) = (quoted(id), figure(load));
                self.broken.push(text!(
                    "Lane {name} is over capacity: it carries {load} and has room for {capacity}.",
                    "线路 {name} 超出承载能力：载量 {load}，能力为 {capacity}。"
                ));
            }
            let provider = self.provider(edge);
            let discount = edge.discount.or(provider.and_then(|provider| provider.discount)).or(document.discount);
            let taken_off =
                discount.map_or(0.0, |terms| (terms.rate * (riders.len() - 1) as f64).min(1.0 - terms.floor));
            self.cost += riders.iter().map(|(_, price)| price - price * taken_off).sum::<f64>();
            let pooled = edge.pooled.or(provider.and_then(|provider| provider.pooled)).or(document.pooled);
            let mut alike: BTreeMap<_, Vec<&Task>> = BTreeMap::new();
            riders.iter().for_each(|(task, _)| alike.entry(&task.needs).or_default().push(task));
            for tasks in alike.into_values().filter(|tasks| pooled == Some(true) && holds(edge, tasks)) {
                let sizes = || tasks.iter().map(|task| counted(edge, task));
                let apart: f64 = sizes().filter_map(|size| by_size(edge, size)).sum();
                let saved = apart - by_size(edge, sizes().sum()).unwrap_or(apart);
                self.cost -= saved.max(0.0) * (1.0 - taken_off);
                untimed.extend((departure.2.is_none() && saved > 1e-12 * apart).then_some((*departure, tasks)));
            }
        }
        untimed
    }
}

fn measure(task: &Task, name: &str) -> f64 {
    if name == "demand" { task.demand } else { task.sizes.get(name).copied() }.unwrap_or(0.0)
}

/// The task's chargeable weight on the edge.
fn counted(edge: &Edge, task: &Task) -> f64 {
    let weights = edge.chargeable.iter().map(|(name, each)| each * measure(task, name));
    weights.reduce(f64::max).or(task.demand).unwrap_or(0.0)
}

/// Whether the tasks may be one consignment.
fn holds(edge: &Edge, tasks: &[&Task]) -> bool {
    edge.holds.iter().all(|(name, most)| !exceeds(tasks.iter().map(|task| measure(task, name)).sum(), *most))
}

/// What the edge's tariff charges for one consignment. That is 0 if it has no tariff, and `None` if no band has room.
fn by_size(edge: &Edge, weight: f64) -> Option<f64> {
    let Some(bands) = &edge.tariff else { return Some(0.0) };
    let prices = bands.iter().filter(|band| !band.max.is_some_and(|max| exceeds(weight, max))).map(|band| {
        let counted = weight.max(band.min.unwrap_or(0.0));
        let units = band.per.map_or(counted, |per| (counted / per * (1.0 - TOLERANCE)).ceil().max(1.0));
        (band.base.unwrap_or(0.0) + band.rate.map_or(0.0, |rate| rate * units)).max(band.minimum.unwrap_or(0.0))
    });
    prices.reduce(f64::min)
}

fn exceeds(amount: f64, limit: f64) -> bool {
    amount > limit + TOLERANCE * limit.max(1.0)
}
