//! For an instance too large to hold every task's whole graph: the links nearest to each task's way, and a bound that
//! holds of the rest too.

use super::cores;
use super::graph::TaskGraph;
use super::link::{Link, Route};
use super::router::Router;
use crate::core::model::Instance;

/// Between all tasks. The exact search takes some 400 bytes for each.
const MOST_LINKS: usize = 2_500_000;
/// Where the deadline binds, time is charged for at this share of what the cheapest punctual route pays for it.
const TIME_CHARGE: f64 = 0.6;

/// The graphs, and whether they lack any link that a plan could use.
pub(super) fn graphs(instance: &Instance) -> (Vec<TaskGraph>, bool) {
    let tasks = instance.task_count();
    let mut graphs = cores::each(tasks, |task| narrowed(instance, task, MOST_LINKS / tasks));
    let cut: Vec<_> = (0..tasks).filter(|&task| graphs[task].1).collect();
    let spare = MOST_LINKS.saturating_sub(graphs.iter().map(|(graph, _)| graph.links.len()).sum());
    if !cut.is_empty() && spare > MOST_LINKS / 4 {
        let wider =
            cores::each(cut.len(), |index| narrowed(instance, cut[index], MOST_LINKS / tasks + spare / cut.len()));
        cut.into_iter().zip(wider).for_each(|(task, graph)| graphs[task] = graph);
    }
    let is_partial = graphs.iter().any(|(_, is_cut)| *is_cut);
    (graphs.into_iter().map(|(graph, _)| graph).collect(), is_partial)
}

/// No plan for these tasks costs less: each goes its cheapest way at the deepest discounts and the best pooling.
pub(super) fn least_cost(instance: &Instance, carried: &[usize]) -> f64 {
    let of_task = |index: usize| {
        let graph = TaskGraph::new(instance, carried[index], |_| false);
        let route = Router::default().cheapest(&graph, &least_weights(instance, &graph), &mut Route::new());
        graph.journey.origin_cost + route.unwrap_or(0.0)
    };
    cores::each(carried.len(), of_task).into_iter().sum::<f64>() * (1.0 - 1e-12)
}

/// By link: the least that the task can be made to pay there, at the deepest discount and the best pooling.
pub(super) fn least_weights(instance: &Instance, graph: &TaskGraph) -> Vec<f64> {
    let weight = |&Link { arc, price, size, node_cost, .. }: &Link| {
        let (pricing, heaviest) = (instance.pricing(arc), instance.capacity(arc).limit());
        pricing.discounted((price - pricing.most_saved(size, heaviest)).max(0.0), instance.task_count()) + node_cost
    };
    graph.links.iter().map(weight).collect()
}

/// About `most` of the task's links, with its fastest route among them, and whether it could have used any other.
fn narrowed(instance: &Instance, task: usize, most: usize) -> (TaskGraph, bool) {
    let whole = TaskGraph::new(instance, task, |_| false);
    let mut keep: Vec<_> = whole.links.iter().map(whole.useful()).collect();
    let is_cut = keep.iter().filter(|keep| **keep).count() > most;
    if is_cut {
        keep = nearest(&whole, least_weights(instance, &whole), &keep, most);
    }
    Router::default().fastest_however_late(&whole).into_iter().for_each(|link| keep[link as usize] = true);
    let mut links: Vec<_> = whole.links.iter().zip(keep).filter(|(_, keep)| *keep).map(|(link, _)| *link).collect();
    links.shrink_to_fit();
    (TaskGraph::from_links(whole.journey, whole.node_count(), links), is_cut)
}

/// Of the `useful` links, those of the cheapest punctual route and the `most` that lie on the cheapest ways.
fn nearest(graph: &TaskGraph, mut weights: Vec<f64>, useful: &[bool], most: usize) -> Vec<bool> {
    let (journey, mut route) = (graph.journey, Route::new());
    let punctual = Router::default().cheapest(graph, &weights, &mut route).unwrap_or(0.0);
    let mut after = graph.distances_to_destination(|link| weights[link]);
    if after[journey.origin as usize] < punctual * (1.0 - 1e-9) {
        let rate = TIME_CHARGE * punctual / journey.time_allowed;
        weights.iter_mut().zip(&graph.links).for_each(|(weight, link)| *weight += rate * link.time);
        after = graph.distances_to_destination(|link| weights[link]);
    }
    let before = graph.distances_from_origin(|link| weights[link]);
    let through = |(index, link): (usize, &Link)| {
        ((before[link.tail as usize] + weights[index] + after[link.head as usize]).to_bits(), index)
    };
    let mut ranked: Vec<_> = graph.links.iter().enumerate().filter(|(index, _)| useful[*index]).map(through).collect();
    ranked.select_nth_unstable(most);
    let mut keep = vec![false; graph.links.len()];
    let chosen = ranked[..most].iter().map(|(_, index)| *index);
    chosen.chain(route.iter().map(|&link| link as usize)).for_each(|link| keep[link] = true);
    keep
}
