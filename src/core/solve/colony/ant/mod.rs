//! One ant building one plan. This is the inner loop, so it does not allocate.

mod weighing;

use super::own_weight::{OwnWeight, Situation};
use super::routed::RoutedTasks;
use super::weights::{Rule, TRUSTED_TOTAL, Weights};
use crate::Problem;
use crate::core::model::{ArcId, Capacity, Consignment, Group, Instance, Measures};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::{Heuristic, Link, Move, Network, Random};

/// An ant may step back this often on one route for each node of the network.
const STEPS_BACK_PER_NODE: usize = 4;

/// An ant's working memory, reused from one ant to the next.
#[derive(Clone, Debug)]
pub(super) struct Ant {
    pub routes: Vec<Vec<ArcId>>,
    /// Every move, by task, if the ant may step back. A step back over an arc is a move along its reverse.
    pub moves: Vec<Vec<Move>>,
    /// What is wrong, if a formula gave a weight that cannot be used.
    pub misfired: Option<Problem>,
    /// The order in which it takes the tasks, and the one that it took last.
    order: Vec<usize>,
    pub task: usize,
    /// The regret of each link from the current node, if a weight depends on it.
    regrets: Vec<f64>,
    /// The arc, task, list price and size of each leg so far.
    legs: Vec<(ArcId, u16, f64, f64)>,
    /// By node: it is open to the current task if that gets there before this time. It is infinite for a node not yet
    /// visited, finite for one that was a dead end only for being late, and minus infinity for the rest.
    open_before: Vec<f64>,
    /// The nodes for which that is not infinite.
    visited: Vec<u32>,
    /// How things stood before each leg of the current route, if the ant may step back.
    undo: Vec<Undo>,
    capacity: Vec<Capacity>,
    /// The capacity left after this ant's earlier tasks.
    spare: Vec<Capacity>,
    /// By node: the number of the last plan in which an arc from there may have become too full for a later task.
    crowded: Vec<u64>,
    plan: u64,
    /// The links that [`Self::cross`] picked.
    picked: Vec<u32>,
    /// By task: the largest size of those after it.
    largest_to_come: Vec<f64>,
    sharing: Vec<u16>,
    /// By arc, if any is pooled: the tasks on it. Empty between plans.
    consignments: Vec<Group>,
    /// The same for their measures, if an edge limits those.
    measures: Vec<Measures>,
    /// The running sum of the candidates' weights at the current node.
    cumulative: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Undo {
    node: u32,
    time: f64,
    node_costs: f64,
    spare: Capacity,
}

/// A finished plan's figures.
#[derive(Clone, Copy, Debug)]
pub(super) struct Score {
    pub cost: f64,
    pub lateness: f64,
}

/// One choice, as the ant made it.
pub(super) struct Decision<'a> {
    pub ant: &'a Ant,
    pub situation: Situation<'a>,
    /// The draw and the link's index among those that leave the node; nothing at a dead end.
    pub choice: Option<(f64, usize)>,
}

/// What every ant of one iteration shares.
pub(super) struct Terrain<'a> {
    pub network: &'a Network,
    pub rule: &'a Rule<'a>,
    pub weights: &'a mut [Weights],
    pub random: &'a mut Random,
    pub iteration: u32,
    pub routed: Option<&'a mut RoutedTasks>,
    /// Whether a draw may go to a node's favourite without the wheel being made.
    pub skips_scans: bool,
    /// Whether anything will read [`Ant::moves`].
    pub keeps_moves: bool,
}

impl Ant {
    pub fn new(network: &Network) -> Self {
        let instance = &network.instance;
        let capacity: Vec<_> = (0..instance.arc_slots() as ArcId).map(|arc| instance.capacity(arc)).collect();
        let mut largest_to_come = vec![f64::NEG_INFINITY; instance.task_count()];
        for task in (1..instance.task_count()).rev() {
            largest_to_come[task - 1] =
                network.graphs[task].links.iter().fold(largest_to_come[task], |most, link| most.max(link.size));
        }
        Self {
            routes: vec![Vec::new(); instance.task_count()],
            moves: vec![Vec::new(); instance.task_count()],
            misfired: None,
            order: Vec::new(),
            task: 0,
            regrets: Vec::new(),
            legs: Vec::new(),
            visited: Vec::new(),
            open_before: vec![f64::INFINITY; instance.node_count()],
            undo: Vec::new(),
            spare: capacity.clone(),
            crowded: vec![0; instance.node_count()],
            plan: 0,
            picked: Vec::new(),
            largest_to_come,
            capacity,
            sharing: vec![0; instance.arc_slots()],
            consignments: vec![Group::default(); 2 * instance.pools().len()],
            measures: vec![
                Measures::default();
                2 * instance.pools().len() * usize::from(!instance.measures().is_empty())
            ],
            cumulative: vec![0.0; network.graphs.iter().map(TaskGraph::widest_choice).max().unwrap_or(0)],
        }
    }

    /// Whether the link, taken at `time`, leads to a node of the route or to a known dead end.
    pub fn rules_out(&self, graph: &TaskGraph, link: &Link, time: f64) -> bool {
        let open_before = self.open_before[link.head as usize];
        open_before < f64::INFINITY && graph.after(link, time) >= open_before
    }

    pub fn fits(&self, link: &Link) -> bool {
        self.spare[link.arc as usize].holds(link.size)
    }

    /// The running sums that the last draw was made against.
    pub fn cumulative(&self, links: usize) -> &[f64] {
        &self.cumulative[..links]
    }

    /// Each task and arc that it stepped forward on, whether or not it stayed.
    pub fn steps(&self, backtrack: bool) -> Vec<(usize, ArcId)> {
        let moves = self.moves.iter().enumerate().flat_map(|(task, moves)| moves.iter().map(move |step| (task, step)));
        match backtrack {
            true => moves.filter(|(_, step)| !step.back).map(|(task, step)| (task, step.arc)).collect(),
            false => super::legs(&self.routes).collect(),
        }
    }

    /// Routes every task. Returns nothing if the ant is lost.
    pub fn walk<const LOOKAHEAD: bool, const BACKTRACK: bool>(
        &mut self,
        terrain: &mut Terrain,
        mut watch: impl FnMut(Decision),
    ) -> Option<Score> {
        self.forget();
        terrain.routed.iter_mut().for_each(|routed| routed.clear());
        if BACKTRACK {
            self.moves.iter_mut().for_each(Vec::clear);
        }
        let network = terrain.network;
        let (mut node_costs, mut lateness) = (0.0, 0.0);
        let (tasks, sees_regret) = (network.graphs.len(), !terrain.rule.outlooks.is_empty());
        self.regrets.clear();
        self.order.clear();
        self.order.extend(0..tasks);
        // An ant that looks at its earlier tasks would otherwise always let the same ones lead.
        if terrain.rule.settings.heuristic == Heuristic::Regret {
            terrain.random.shuffle(&mut self.order);
        }
        for turn in 0..tasks {
            self.task = self.order[turn];
            let (task, graph) = (self.task, &network.graphs[self.task]);
            let journey = &graph.journey;
            let (mut node, mut time) = (journey.origin, journey.origin_time);
            let mut steps_back_left = STEPS_BACK_PER_NODE * self.open_before.len();

            node_costs += journey.origin_cost;
            self.begin_route();
            if !LOOKAHEAD && !BACKTRACK && terrain.weights[task].has_wheels() {
                node = self.cross(terrain, graph, task);
                self.book(task, graph, &mut time, &mut node_costs);
                if node != journey.destination {
                    return None;
                }
            }
            let weights = &mut terrain.weights[task];
            while node != journey.destination {
                self.visited.push(node);
                self.open_before[node as usize] = f64::NEG_INFINITY;
                let stop = weights.stop(terrain.rule, graph, task, node, terrain.iteration);
                let is_open =
                    terrain.skips_scans && stop.favourite.is_any() && self.is_open::<LOOKAHEAD>(graph, stop, time);
                let draw = is_open.then(|| terrain.random.unit());
                let (choice, link) = match draw {
                    Some(draw) if stop.favourite.takes(draw) => {
                        (Some((draw, stop.favourite.index as usize)), Some(&stop.link))
                    }
                    _ => {
                        let here = Situation { time, ..Situation::at_first(task, graph, node) };
                        let total = match &mut terrain.routed {
                            Some(routed) if sees_regret => {
                                let to_come = 1.0 - turn as f64 / tasks as f64;
                                self.weigh_by_regret(terrain.rule, here, weights.trails(graph, node), routed, to_come)
                            }
                            Some(routed) if terrain.rule.own.is_some_and(OwnWeight::sees_sharing) => self
                                .weigh_shared::<LOOKAHEAD>(terrain.rule, here, weights.candidates(graph, node), routed),
                            _ => self.weigh::<LOOKAHEAD>(terrain.rule, &here, weights.candidates(graph, node)),
                        };
                        let links = here.links();
                        let choice = total
                            .map(|total| self.spin(links.len(), total, draw.unwrap_or_else(|| terrain.random.unit())));
                        (choice, choice.map(|(_, index)| &links[index]))
                    }
                };
                let loads = terrain.routed.as_ref().map(|routed| &routed.loads);
                let situation = Situation { task, graph, node, time, loads, regrets: &self.regrets };
                watch(Decision { ant: self, situation, choice });
                if BACKTRACK && choice.is_none() && self.misfired.is_none() {
                    steps_back_left = steps_back_left.checked_sub(1)?;
                    if LOOKAHEAD && (journey.time_allowed.is_finite() || graph.clock.is_some()) {
                        self.open_before[node as usize] = time;
                    }
                    Undo { node, time, node_costs, .. } = self.step_back(task)?;
                    terrain.routed.iter_mut().for_each(|routed| routed.step_back());
                    continue;
                }
                let link = link?;
                if BACKTRACK {
                    self.undo.push(Undo { node, time, node_costs, spare: self.spare[link.arc as usize] });
                }
                if BACKTRACK && terrain.keeps_moves {
                    self.moves[task].push(Move { arc: link.arc, back: false });
                }
                self.spare[link.arc as usize] = self.spare[link.arc as usize].less(link.size);
                if !LOOKAHEAD && !BACKTRACK {
                    self.crowded[node as usize] = self.plan;
                }
                self.sharing[link.arc as usize] += 1;
                self.legs.push((link.arc, link.task, link.price, link.size));
                self.routes[task].push(link.arc);
                terrain.routed.iter_mut().for_each(|routed| routed.step(link));
                (node, time, node_costs) = (link.head, graph.after(link, time), node_costs + link.node_cost);
            }
            if time > journey.time_allowed.min(f64::MAX) {
                lateness += network.instance.lateness(task, time);
            }
            terrain.routed.iter_mut().for_each(|routed| routed.end_route(task));
        }
        Some(Score {
            cost: node_costs + self.fares(&network.instance) - self.saved_by_pooling(&network.instance),
            lateness,
        })
    }

    /// Draws a whole route on a network with no cycle. No leg can rule out a later one there, so [`Self::book`] can
    /// record them all afterwards. Returns the node where it ends.
    #[inline(always)]
    fn cross(&mut self, terrain: &mut Terrain, graph: &TaskGraph, task: usize) -> u32 {
        let (weights, mut node) = (&mut terrain.weights[task], graph.journey.origin);
        let (mut random, mut picked) = (terrain.random.clone(), std::mem::take(&mut self.picked));
        picked.clear();
        while node != graph.journey.destination {
            let (candidates, wheel) = weights.with_wheel(terrain.rule, graph, task, node, terrain.iteration);
            let index = if self.crowded[node as usize] != self.plan && wheel.total >= TRUSTED_TOTAL {
                wheel.spin(candidates, random.unit())
            } else {
                let Some(total) =
                    self.weigh::<false>(terrain.rule, &Situation::at_first(task, graph, node), candidates)
                else {
                    break;
                };
                self.spin(candidates.len(), total, random.unit()).1
            };
            picked.push((graph.leaving(node).start + index) as u32);
            node = candidates[index].head;
        }
        (*terrain.random, self.picked) = (random, picked);
        node
    }

    /// Takes the links that were picked.
    #[inline(always)]
    fn book(&mut self, task: usize, graph: &TaskGraph, time: &mut f64, node_costs: &mut f64) {
        let (spare, sharing, crowded) = (&mut self.spare[..], &mut self.sharing[..], &mut self.crowded[..]);
        let (to_come, plan) = (self.largest_to_come[task], self.plan);
        let (mut route, mut legs) = (std::mem::take(&mut self.routes[task]), std::mem::take(&mut self.legs));
        for link in graph.along(&self.picked) {
            let (spare, crowded) = (&mut spare[link.arc as usize], &mut crowded[link.tail as usize]);
            *spare = spare.less(link.size);
            *crowded = std::hint::select_unpredictable(!spare.holds(to_come), plan, *crowded);
            sharing[link.arc as usize] += 1;
            (*time, *node_costs) = (*time + link.time, *node_costs + link.node_cost);
            legs.push((link.arc, link.task, link.price, link.size));
            route.push(link.arc);
        }
        (self.routes[task], self.legs) = (route, legs);
    }

    /// Takes back the route's last leg. Returns nothing at the origin.
    fn step_back(&mut self, task: usize) -> Option<Undo> {
        let (undo, arc) = (self.undo.pop()?, self.routes[task].pop()?);
        self.legs.pop();
        self.spare[arc as usize] = undo.spare;
        self.sharing[arc as usize] -= 1;
        self.moves[task].push(Move { arc: arc ^ 1, back: true });
        Some(undo)
    }

    fn forget(&mut self) {
        self.plan += 1;
        let (spare, sharing, capacity) = (&mut self.spare[..], &mut self.sharing[..], &self.capacity[..]);
        for &(arc, ..) in &self.legs {
            (spare[arc as usize], sharing[arc as usize]) = (capacity[arc as usize], 0);
        }
        self.legs.clear();
        self.routes.iter_mut().for_each(Vec::clear);
    }

    fn begin_route(&mut self) {
        self.visited.drain(..).for_each(|node| self.open_before[node as usize] = f64::INFINITY);
        self.undo.clear();
    }

    fn fares(&self, instance: &Instance) -> f64 {
        let fare = |&(arc, _, price, _): &(ArcId, u16, f64, f64)| {
            instance.pricing(arc).discounted(price, self.sharing[arc as usize].into())
        };
        self.legs.iter().map(fare).sum()
    }

    fn saved_by_pooling(&mut self, instance: &Instance) -> f64 {
        if self.consignments.is_empty() {
            return 0.0;
        }
        let kind = |&(_, task, ..): &(ArcId, u16, f64, f64)| instance.kind(task.into());
        if instance.pools_kinds_apart() {
            self.legs.sort_by_key(kind);
        }
        let of_kind = |legs: &[(ArcId, u16, f64, f64)]| -> f64 {
            for &(arc, task, price, size) in legs {
                self.consignments[arc as usize] =
                    self.consignments[arc as usize] + instance.pricing(arc).alone(price, size);
                if let Some(sum) = self.measures.get_mut(arc as usize) {
                    *sum = sum.plus(1.0, &instance.measures()[usize::from(task)]);
                }
            }
            // Each group is taken when its arc first comes up, so that it counts once.
            let groups = legs.iter().map(|&(arc, ..)| (arc, std::mem::take(&mut self.consignments[arc as usize])));
            let saved = |(arc, group)| {
                let (pricing, measures) =
                    (instance.pricing(arc), self.measures.get_mut(arc as usize).map(std::mem::take));
                let saving = measures.map_or_else(
                    || pricing.saving(group),
                    |measures| pricing.saving_of(&Consignment { group, measures }),
                );
                pricing.discounted(saving, self.sharing[arc as usize].into())
            };
            groups.filter(|(_, group)| group.tasks > 0).map(saved).sum()
        };
        self.legs.chunk_by(|a, b| kind(a) == kind(b)).map(of_kind).sum()
    }
}
