//! A conflict: tasks that cannot all be carried. It is narrowed by a deletion filter (Chinneck and Dravnieks, 1991), when
//! each can arrive alone but no plan has room for all.

use super::counting::Counting;
use crate::core::solve::loads::Loads;
use crate::core::solve::router::Router;
use crate::core::solve::{Link, Network};
use crate::core::text::{Text, figure, text};

/// A trial that takes more work than this keeps its tasks among the members.
const MOST_WORK_A_TRIAL: u64 = 10_000_000;
const MOST_WORK: u64 = 150_000_000;
const MOST_NAMED: usize = 8;

/// Drops some tasks at a time, for good if the rest still have no plan. At every moment the members have none.
#[derive(Clone)]
pub(super) struct Conflict {
    members: Vec<usize>,
    /// The members before this index are needed.
    confirmed: usize,
    /// How many members the next trial goes without.
    batch: usize,
    trial: Option<Counting>,
    work: u64,
}

impl Conflict {
    pub fn new(tasks: usize) -> Self {
        Self { members: (0..tasks).collect(), confirmed: 0, batch: tasks.div_ceil(8), trial: None, work: 0 }
    }

    pub fn finished(&self) -> bool {
        self.members.len() <= 2 || self.confirmed == self.members.len() || self.work > MOST_WORK
    }

    /// One small piece of work. Returns its size.
    pub fn advance(&mut self, network: &Network) -> u64 {
        let dropped = self.confirmed..self.members.len().min(self.confirmed + self.batch);
        let trial = self.trial.get_or_insert_with(|| {
            let rest = self.members[..dropped.start].iter().chain(&self.members[dropped.end..]);
            Counting::new(&network.instance, rest.map(|&task| &network.graphs[task]))
        });
        let work = trial.advance();
        if trial.fewest_found() == Some(0) || trial.work() > MOST_WORK_A_TRIAL {
            self.confirmed += usize::from(dropped.len() == 1);
            (self.batch, self.trial) = (dropped.len().div_ceil(2), None);
        } else if trial.fewest_possible() > 0 {
            self.members.drain(dropped);
            (self.batch, self.trial) = (self.batch + self.batch.div_ceil(2), None);
        }
        self.work += work;
        work
    }

    pub fn explain(&self, network: &Network) -> Text {
        let names = names(network, &self.members);
        let verdict = text!(
            "{names} compete for capacity: each can arrive alone, but there is no room for them together.",
            "{names} 争用承载能力：各自单独都能送达，但无法同时容纳。",
            names = names
        );
        Text::join([verdict, self.bottleneck(network).unwrap_or_default()], " ", "")
    }

    /// Routes the members in turn, each over as few full arcs as it can, and describes the first that overflows.
    fn bottleneck(&self, network: &Network) -> Option<Text> {
        let (mut loads, mut router, mut routes) = (Loads::new(&network.instance), Router::default(), Vec::new());
        for &task in &self.members {
            let (graph, mut route) = (&network.graphs[task], Vec::new());
            let overflow = |link: &Link| {
                (loads.on(link.arc).aboard.size + link.size - loads.on(link.arc).capacity.limit()).max(0.0)
            };
            router.cheapest(graph, &graph.links.iter().map(overflow).collect::<Vec<_>>(), &mut route)?;
            loads.board(graph, &route);
            routes.push((task, graph.along(&route).map(|link| link.arc).collect::<Vec<_>>()));
        }
        let arc = *routes.iter().flat_map(|(_, arcs)| arcs).find(|&&arc| loads.on(arc).is_overfull())?;
        let items: Vec<_> = routes.iter().filter(|(_, arcs)| arcs.contains(&arc)).map(|(task, _)| *task).collect();
        let (instance, need) = (&network.instance, loads.on(arc).aboard.size);
        let [from, to] = [instance.tail(arc), instance.head(arc)].map(|node| &instance.file().nodes[node as usize].id);
        let (edge, capacity) = (&instance.edge(arc).id, instance.edge(arc).capacity?);
        let departure = instance
            .departs(arc)
            .map(|time| text!(", leaving {time}", "（{time}出发）", time = instance.file().when(time)))
            .unwrap_or_default();
        let [short, need, capacity] = [need - capacity, need, capacity].map(figure);
        Some(text!(
            "On edge {edge} from {from} to {to}{departure}, {names} would need {need}; its capacity is {capacity}, which is {short} too little.",
            "在从 {from} 到 {to} 的边 {edge}{departure} 上，{names} 共需 {need}，而承载能力为 {capacity}，相差 {short}。",
            names = names(network, &items),
            departure = departure
        ))
    }
}

fn names(network: &Network, tasks: &[usize]) -> Text {
    let name = |&task: &usize| Text::verbatim(&network.instance.file().tasks[task].id);
    let mut names: Vec<_> = tasks.iter().take(MOST_NAMED).map(name).collect();
    let last = match tasks.len() - names.len() {
        0 => names.pop().unwrap_or_default(),
        more => text!("{more} more", "另外 {more} 个任务"),
    };
    Text::join([Text::join(names, ", ", "、"), last], " and ", " 和 ")
}
