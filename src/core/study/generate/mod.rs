//! Random instances that are sure to have a plan.

mod skeleton;

use crate::core::limits;
use crate::core::model::{Capacity, Discount, Edge, Instance, InstanceFile, Node, PerTask, Task};
use crate::core::solve::{self, Network, Random};
use crate::core::text::{Text, figure, text};
use crate::{Error, Problem, Result};
use serde::Deserialize;
use skeleton::{SPACING, Skeleton};

const MOST_PROVIDERS: usize = 26;
/// With more pairs than this, one price serves all tasks, so that the file stays within its limit.
const MOST_PRICES: usize = 300_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Topology {
    /// One-way links through stages, as in the paper
    Staged,
    /// Two-way links between towns, priced by distance
    Map,
}

/// What to generate. The figures are checked by [`generate`].
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default, deny_unknown_fields)]
pub struct Recipe {
    #[cfg_attr(feature = "cli", arg(long, default_value = "map"))]
    pub shape: Topology,
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().nodes))]
    pub nodes: f64,
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().tasks))]
    pub tasks: f64,
    /// Competing providers on each link
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().providers))]
    pub providers: f64,
    /// Time to spare in each deadline, as a share of the fastest plan's time: 0 is tight, 1 is loose
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().slack))]
    pub slack: f64,
    /// Give each task its own origin and destination
    #[cfg_attr(feature = "cli", arg(long))]
    pub spread: bool,
    /// Repeats an instance; without it one is drawn and put in the description
    #[cfg_attr(feature = "cli", arg(long))]
    pub seed: Option<f64>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self { shape: Topology::Map, nodes: 15.0, tasks: 3.0, providers: 3.0, slack: 0.3, spread: false, seed: None }
    }
}

impl Recipe {
    fn check(&self) -> Result<()> {
        let ranges = [
            ("nodes", self.nodes, 2.0, limits::NODES as f64, true),
            ("tasks", self.tasks, 1.0, limits::TASKS as f64, true),
            ("providers", self.providers, 1.0, MOST_PROVIDERS as f64, true),
            ("slack", self.slack, 0.0, 100.0, false),
            ("seed", self.seed.unwrap_or(0.0), 0.0, solve::LARGEST_SEED, true),
        ];
        let problem = |(name, value, least, most, whole)| Problem::unless_within(name, value, least..=most, whole);
        Error::check(ranges.into_iter().filter_map(problem).collect())
    }
}

pub fn generate(recipe: &Recipe) -> Result<InstanceFile> {
    recipe.check()?;
    let [nodes, tasks, providers] = [recipe.nodes, recipe.tasks, recipe.providers].map(|count| count as usize);
    let seed = recipe.seed.map_or_else(solve::fresh_seed, |seed| seed as u64);
    let mut random = Random::new(seed);
    let (skeleton, shape) = match recipe.shape {
        Topology::Staged => (Skeleton::staged(nodes, &mut random), "staged"),
        Topology::Map => (Skeleton::map(nodes, &mut random), "map"),
    };
    limits::check_counts_for(nodes, skeleton.links.len() * providers, tasks, providers, false).map_err(
        |mut error| {
            error.problems[0].remedy =
                text!("Ask for fewer nodes, tasks or providers.", "请减少节点、任务或供应商的数量。");
            error
        },
    )?;
    let mut maker = Maker { recipe, skeleton: &skeleton, random };
    let mut document = InstanceFile {
        name: Some(format!("{shape}-n{nodes}-m{tasks}")),
        description: Some(format!("Synthetic, from seed {seed} with a slack of {}.", figure(recipe.slack))),
        discount: Some(Discount { rate: 0.3, floor: 0.5 }),
        nodes: (0..nodes).map(|node| maker.node(node)).collect(),
        tasks: (0..tasks).map(|task| maker.task(task)).collect(),
        ..InstanceFile::default()
    };
    document.edges = maker.edges(&document.tasks);
    guarantee_a_plan(document, recipe.slack)
}

struct Maker<'a> {
    recipe: &'a Recipe,
    skeleton: &'a Skeleton,
    random: Random,
}

fn node_id(node: usize) -> String {
    (node + 1).to_string()
}

impl Maker<'_> {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.random.unit()
    }

    fn whole(&mut self, least: usize, most: usize) -> f64 {
        (least + self.random.below(most - least + 1)) as f64
    }

    fn node(&mut self, node: usize) -> Node {
        let [x, y] = self.skeleton.positions[node].map(|axis| Some(axis.round()));
        Node {
            id: node_id(node),
            x,
            y,
            cost: Some(self.whole(2, 8).into()),
            time: Some(self.whole(2, 6).into()),
            ..Node::default()
        }
    }

    fn task(&mut self, task: usize) -> Task {
        let last = self.skeleton.positions.len() - 1;
        let (mut from, mut to) = (0, last);
        if self.recipe.spread {
            from = self.random.below(last.div_ceil(3));
            to = match self.recipe.shape {
                Topology::Map => last - self.random.below(last.div_ceil(3)),
                Topology::Staged => self.downstream(from, last - last / 3),
            };
        }
        let (demand, min_reputation) = (Some(self.whole(2, 9)), Some(self.whole(3, 5)));
        Task {
            id: format!("T{}", task + 1),
            from: node_id(from),
            to: node_id(to),
            demand,
            min_reputation,
            ..Task::default()
        }
    }

    /// Follows one-way links at random as far as `least`. They are in order of their tails.
    fn downstream(&mut self, mut node: usize, least: usize) -> usize {
        let links = &self.skeleton.links;
        while node < least {
            let [start, end] = [node, node + 1].map(|tail| links.partition_point(|link| link[0] < tail));
            node = links[start + self.random.below(end - start)][1];
        }
        node
    }

    /// A provider that is dearer is faster, as a rule.
    fn edges(&mut self, tasks: &[Task]) -> Vec<Edge> {
        let each = self.recipe.providers as usize;
        let by_task = self.skeleton.links.len() * each * tasks.len() <= MOST_PRICES;
        let bulk: Vec<_> = tasks.iter().map(|_| self.between(0.75, 1.25)).collect();
        let mut firms: Vec<_> = ('A'..='Z').take(each + 2).collect();
        let mut edges = Vec::new();
        for &link in &self.skeleton.links {
            let length = 25.0 * self.skeleton.length(link) / SPACING;
            self.random.shuffle(&mut firms);
            for firm in &firms[..each] {
                let class = self.between(0.7, 1.4);
                let mut price = |bulk: f64| Some((length * class * bulk * self.between(0.9, 1.1)).round().max(1.0));
                let cost = match by_task {
                    true => PerTask::Each(
                        tasks.iter().zip(&bulk).map(|(task, &bulk)| (task.id.clone(), price(bulk))).collect(),
                    ),
                    false => PerTask::All(price(1.0)),
                };
                edges.push(Edge {
                    id: format!("e{}", edges.len() + 1),
                    from: node_id(link[0]),
                    to: node_id(link[1]),
                    two_way: self.recipe.shape == Topology::Map,
                    provider: Some(firm.to_string()),
                    cost: Some(cost),
                    time: Some((length / class * self.between(0.85, 1.15)).round().into()),
                    capacity: Some(self.whole(8, 16 + 3 * tasks.len().min(8))),
                    reputation: Some(self.whole(3, 9)),
                    ..Edge::default()
                });
            }
        }
        edges
    }
}

/// Routes each task as fast as it can go, raising a limit where there is no way round it, and sets deadlines to suit.
fn guarantee_a_plan(mut document: InstanceFile, slack: f64) -> Result<InstanceFile> {
    let mut unlimited = document.clone();
    unlimited.edges.iter_mut().for_each(|edge| (edge.capacity, edge.reputation) = (None, None));
    let network = Network::new(Instance::new(unlimited)?);
    let mut loads = vec![0.0; network.instance().arc_slots()];
    for (index, task) in document.tasks.iter_mut().enumerate() {
        let (demand, edges) = (task.demand.unwrap_or_default(), &mut document.edges);
        let obstacle = |arc: u32| {
            let edge = &edges[arc as usize / 2];
            if !Capacity::new(edge.capacity).holds(loads[arc as usize] + demand)
                || edge.reputation < task.min_reputation
            {
                1e3
            } else {
                0.0
            }
        };
        let unreachable = || {
            Error::new(Text::default(), Text::verbatim("The network came apart."), Text::verbatim("Try another seed."))
        };
        let (route, time) = network.fastest_route(index, obstacle).ok_or_else(unreachable)?;
        for arc in route {
            let edge = &mut edges[arc as usize / 2];
            loads[arc as usize] += demand;
            edge.capacity = edge.capacity.map(|capacity| capacity.max(loads[arc as usize]));
            edge.reputation = edge.reputation.zip(task.min_reputation).map(|(has, needs)| has.max(needs));
        }
        task.deadline = Some((time * (1.0 + slack)).ceil());
    }
    Ok(document)
}
