//! Leaving tasks out, as routing: each task gets one more link, the skip arc, straight to its destination.

use super::tree::Tree;
use crate::core::model::{ArcId, Instance, Plan};
use crate::core::solve::Network;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Journey, Link};
use crate::core::solve::loads::{Loads, plan_of};

const MOST_LINKS_COPIED: usize = 1_000_000;

impl Tree {
    /// A search for the cheapest plan that leaves out none.
    pub fn carrying_all(network: &Network) -> Self {
        let (graphs, links) = (&network.graphs, network.link_count());
        // Trimming copies the graphs, so large ones are trimmed only if that halves them.
        let is_worth_trimming = links <= MOST_LINKS_COPIED
            || 2 * graphs.iter().map(|graph| useful_links(graph).count()).sum::<usize>() < links;
        let graphs = if is_worth_trimming { graphs.iter().map(TaskGraph::trimmed).collect() } else { graphs.clone() };
        Self::new(Loads::new(&network.instance), graphs)
    }
    /// A search in which a plan's cost is the number of tasks that it leaves out.
    pub fn counting<'a>(instance: &Instance, graphs: impl Iterator<Item = &'a TaskGraph>) -> Self {
        let loads = Loads::new(instance).capacities_only();
        let free = |graph: &TaskGraph| {
            let links = useful_links(graph).map(|link| Link { price: 0.0, node_cost: 0.0, ..*link });
            with_skip(graph, links, loads.skip_arc(), 1.0)
        };
        let graphs = graphs.map(free).collect();
        Self::new(loads, graphs)
    }

    /// A search for the cheapest plan that leaves out at most so many.
    pub fn skipping(instance: &Instance, graphs: &[TaskGraph], most: usize) -> Self {
        let loads = Loads::new(instance).skipping_at_most(most);
        let optional = |graph: &TaskGraph| {
            // A task that is left out does not pay at its origin.
            let Journey { origin, origin_cost, .. } = graph.journey;
            let links = useful_links(graph).map(|link| Link {
                node_cost: link.node_cost + if link.tail == origin { origin_cost } else { 0.0 },
                ..*link
            });
            with_skip(graph, links, loads.skip_arc(), 0.0)
        };
        let graphs = graphs.iter().map(optional).collect();
        Self::new(loads, graphs)
    }

    /// The best plan so far, with an empty route for each task that skips.
    pub fn plan(&self) -> Option<Plan> {
        let mut plan = plan_of(&self.graphs, &self.best.as_ref()?.routes);
        plan.routes.iter_mut().for_each(|route| route.retain(|&arc| arc != self.loads().skip_arc()));
        Some(plan)
    }
}

/// The links that lie on a punctual way from the origin.
fn useful_links(graph: &TaskGraph) -> impl Iterator<Item = &Link> {
    let is_useful = graph.useful();
    graph.links.iter().filter(move |link| is_useful(link))
}

fn with_skip(graph: &TaskGraph, links: impl Iterator<Item = Link>, arc: ArcId, price: f64) -> TaskGraph {
    let Journey { origin: tail, destination: head, .. } = graph.journey;
    let skip = (!graph.is_idle()).then_some(Link { arc, tail, head, price, size: 1.0, ..Link::default() });
    let mut links: Vec<_> = links.chain(skip).collect();
    links.sort_by_key(|link| link.tail);
    graph.with_links(Journey { origin_cost: 0.0, ..graph.journey }, graph.node_count(), links)
}
