//! The few links of each task that local search looks at, where the task has very many.

use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Route;
use std::sync::Arc;

/// Each task's listed links, as indices into its whole graph, in order.
pub(super) type Shortlist = Vec<Vec<u32>>;

/// Graphs that have only the listed links.
#[derive(Clone)]
pub(super) struct ShortGraphs {
    pub graphs: Arc<[TaskGraph]>,
    links: Arc<Shortlist>,
}

impl ShortGraphs {
    /// The links of `routes` are listed too.
    pub fn new(whole: &[TaskGraph], mut links: Shortlist, routes: &[Route]) -> Self {
        for (links, route) in links.iter_mut().zip(routes) {
            links.extend(route);
            links.sort_unstable();
            links.dedup();
        }
        let short = |(graph, links): (&TaskGraph, &Vec<u32>)| {
            graph.with_links(graph.journey, graph.node_count(), graph.along(links).copied().collect())
        };
        Self { graphs: whole.iter().zip(&links).map(short).collect(), links: Arc::new(links) }
    }

    pub fn shortlist(&self) -> Shortlist {
        self.links.to_vec()
    }

    /// Renumbers routes of the whole graphs for the short ones. A route that takes an unlisted link gives `None`.
    pub fn narrow<'a>(&'a self, routes: &'a [Route]) -> impl Iterator<Item = Option<Route>> + 'a {
        routes.iter().zip(self.links.iter()).map(|(route, links)| {
            route.iter().map(|link| links.binary_search(link).ok().map(|index| index as u32)).collect()
        })
    }

    pub fn widen(&self, routes: &[Route]) -> Vec<Route> {
        let whole = |(route, links): (&Route, &Vec<u32>)| route.iter().map(|&link| links[link as usize]).collect();
        routes.iter().zip(self.links.iter()).map(whole).collect()
    }
}
