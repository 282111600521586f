//! One task's cheapest punctual route, where there are timetables.

use super::graph::TaskGraph;
use super::labels::{Label, MOST_LABELS, write_way};
use super::link::Route;
use crate::core::paths::Least;
use std::collections::BinaryHeap;

/// Working memory, reused from one search to the next.
#[derive(Clone, Default)]
pub struct TimedRouter {
    to_go: Vec<f64>,
    labels: Vec<Label>,
    queue: BinaryHeap<Least>,
}

impl TimedRouter {
    /// Writes the cheapest punctual route and returns its weight. The effort is added to `work`.
    pub fn cheapest(&mut self, graph: &TaskGraph, weights: &[f64], route: &mut Route, work: &mut u64) -> Option<f64> {
        *work += graph.links.len() as u64 / 4 + 8;
        if let Some(connections) = graph.connections() {
            return connections.cheapest(&graph.links, weights, &mut self.to_go, route);
        }
        let to_go = graph.distances_to_destination(|link| weights[link]);
        let cheapest = self.search(graph, weights, MOST_LABELS, route, |label, node| label.cost + to_go[node as usize]);
        *work += (graph.links.len() + 8 * self.labels.len()) as u64;
        match cheapest {
            Ok(weight) => weight,
            Err(bound) => {
                self.search(graph, weights, usize::MAX, route, |label, _| label.time.max(0.0)).ok()?.map(|_| bound)
            }
        }
    }

    /// Takes labels in order of `key`, and writes the first to arrive. Past `most` labels it fails, with the key reached.
    fn search(
        &mut self,
        graph: &TaskGraph,
        weights: &[f64],
        most: usize,
        route: &mut Route,
        key: impl Fn(&Label, u32) -> f64,
    ) -> Result<Option<f64>, f64> {
        let (journey, Self { labels, queue, .. }) = (&graph.journey, self);
        let mut earliest = vec![f64::INFINITY; graph.node_count()];
        labels.clear();
        labels.push(Label::origin(journey.origin_time));
        queue.clear();
        queue.push(Least { key: key(&labels[0], journey.origin), item: 0 });
        while let Some(Least { key: reached, item }) = queue.pop().filter(|next| next.key.is_finite()) {
            let Label { cost, time, link, .. } = labels[item as usize];
            let node = graph.links.get(link as usize).map_or(journey.origin, |link| link.head);
            if node == journey.destination {
                write_way(labels, item, route);
                return Ok(Some(cost));
            }
            // Waiting is free, so a label that is neither cheaper nor earlier than one before it is of no use.
            if time >= earliest[node as usize] {
                continue;
            }
            if labels.len() > most {
                return Err(reached);
            }
            earliest[node as usize] = time;
            for index in graph.leaving(node).filter(|&index| weights[index].is_finite()) {
                let link = &graph.links[index];
                let label = Label {
                    cost: cost + weights[index],
                    time: graph.after(link, time).max(time),
                    link: index as u32,
                    parent: item,
                };
                if label.time < earliest[link.head as usize] && graph.in_time(link, time) {
                    queue.push(Least { key: key(&label, link.head), item: labels.len() as u32 });
                    labels.push(label);
                }
            }
        }
        Ok(None)
    }
}
