//! Reduced-cost fixing: finds the links that lie on a punctual route within a given weight. No better plan uses the others.

use crate::core::paths::Least;
use crate::core::solve::graph::TaskGraph;
use std::collections::BinaryHeap;

/// Past this many labels for each link, weight and time are tested apart, which keeps more links than it need.
const LABELS_PER_LINK: usize = 12;

#[derive(Clone, Copy)]
struct Label {
    node: u32,
    cost: f64,
    time: f64,
}

/// Labels leave in order of their keys.
#[derive(Default)]
struct Labels {
    all: Vec<Label>,
    queue: BinaryHeap<Least>,
}

impl Labels {
    fn push(&mut self, key: f64, label: Label) {
        self.queue.push(Least { key, item: self.all.len() as u32 });
        self.all.push(label);
    }

    fn pop(&mut self) -> Option<Label> {
        self.queue.pop().map(|next| self.all[next.item as usize])
    }
}

/// Sets `keep` for each link on a punctual route within `limit`, and returns the effort. If `hurried`, it keeps extra
/// links.
pub(super) fn fix(graph: &TaskGraph, weights: &[f64], limit: f64, hurried: bool, keep: &mut [bool]) -> u64 {
    if let Some(connections) = graph.connections() {
        keep.iter_mut().zip(connections.through(weights)).for_each(|(keep, through)| *keep = through <= limit);
        return graph.links.len() as u64;
    }
    let to_go = graph.distances_to_destination(|link| weights[link]);
    let mut labels = Labels::default();
    let exact = (!hurried && graph.clock.is_none())
        .then(|| ways_from_origin(graph, weights, limit, &to_go, &mut labels))
        .flatten()
        .and_then(|ways| mark_backward(graph, weights, limit, &ways, &mut labels, keep));
    if exact.is_none() {
        let is_useful = graph.useful();
        for ((keep, link), through) in keep.iter_mut().zip(&graph.links).zip(graph.through(weights)) {
            *keep = through <= limit && is_useful(link);
        }
    }
    (2 * graph.links.len() + 8 * labels.all.len()) as u64
}

/// Finds the ways to each node that no other beats in both weight and time. The lightest, and so the slowest, is first.
fn ways_from_origin(
    graph: &TaskGraph,
    weights: &[f64],
    limit: f64,
    to_go: &[f64],
    labels: &mut Labels,
) -> Option<Vec<Vec<Label>>> {
    let journey = &graph.journey;
    let mut ways = vec![Vec::<Label>::new(); graph.node_count()];
    let is_new = |ways: &[Vec<Label>], label: &Label| {
        ways[label.node as usize].last().is_none_or(|last| label.time < last.time && journey.time_allowed.is_finite())
    };
    labels.push(0.0, Label { node: journey.origin, cost: 0.0, time: journey.origin_time });
    while let Some(label) = labels.pop() {
        if label.node == journey.destination || !is_new(&ways, &label) {
            continue;
        }
        ways[label.node as usize].push(label);
        for index in graph.leaving(label.node) {
            let link = &graph.links[index];
            let next = Label { node: link.head, cost: label.cost + weights[index], time: label.time + link.time };
            if next.cost + to_go[link.head as usize] <= limit && graph.in_time(link, label.time) && is_new(&ways, &next)
            {
                labels.push(next.cost, next);
            }
        }
        if labels.all.len() > LABELS_PER_LINK * graph.links.len() {
            return None;
        }
    }
    Some(ways)
}

/// Grows ways back from the destination, over those links alone on which they meet a way from the origin.
fn mark_backward(
    graph: &TaskGraph,
    weights: &[f64],
    limit: f64,
    ways: &[Vec<Label>],
    labels: &mut Labels,
    keep: &mut [bool],
) -> Option<()> {
    let journey = &graph.journey;
    let mut fastest = vec![f64::INFINITY; graph.node_count()];
    labels.push(0.0, Label { node: journey.destination, cost: 0.0, time: 0.0 });
    while let Some(label) = labels.pop() {
        if label.node == journey.origin || label.time >= fastest[label.node as usize] {
            continue;
        }
        fastest[label.node as usize] = if journey.time_allowed.is_finite() { label.time } else { 0.0 };
        for index in graph.entering(label.node) {
            let link = &graph.links[index];
            let next = Label { node: link.tail, cost: label.cost + weights[index], time: label.time + link.time };
            let ways = &ways[link.tail as usize];
            let lightest_in_time = ways.get(ways.partition_point(|way| way.time + next.time > journey.time_allowed));
            if lightest_in_time.is_some_and(|way| way.cost + next.cost <= limit) {
                keep[index] = true;
                if next.time < fastest[link.tail as usize] {
                    labels.push(next.cost, next);
                }
            }
        }
        if labels.all.len() > 2 * LABELS_PER_LINK * graph.links.len() {
            return None;
        }
    }
    Some(())
}
