//! Shortest paths.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// An entry that a [`BinaryHeap`] yields least key first, and on a tie least item first. Keys are never negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Least {
    pub key: f64,
    pub item: u32,
}

impl Eq for Least {}

impl Ord for Least {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // Whole numbers compare with no branch, and the bits of a figure that is not negative are in its order.
        let rank = |entry: &Self| u128::from(entry.key.to_bits()) << 32 | u128::from(entry.item);
        rank(other).cmp(&rank(self))
    }
}

impl PartialOrd for Least {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The least length from `source` to each node. No step is negative.
pub fn dijkstra<Steps: Iterator<Item = (u32, f64)>>(
    nodes: usize,
    source: u32,
    steps: impl Fn(u32) -> Steps,
) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; nodes];
    distances[source as usize] = 0.0;
    let mut queue = BinaryHeap::from([Least { key: 0.0, item: source }]);
    while let Some(Least { key, item: node }) = queue.pop() {
        if key > distances[node as usize] {
            continue;
        }
        for (next, length) in steps(node) {
            if key + length < distances[next as usize] {
                distances[next as usize] = key + length;
                queue.push(Least { key: key + length, item: next });
            }
        }
    }
    distances
}

/// The least label of each node, where a step's result depends on the label that it starts from, as an arrival does on
/// a timetable. A step never lowers a label, and a lower start never gives a higher result. Labels may be negative.
pub fn least_labels<Steps: Iterator<Item = (u32, f64)>>(
    nodes: usize,
    (source, start): (u32, f64),
    mut steps: impl FnMut(u32, f64) -> Steps,
) -> Vec<f64> {
    let rank = |label: f64| Reverse(if label < 0.0 { !label.to_bits() } else { label.to_bits() | 1 << 63 });
    let mut labels = vec![f64::INFINITY; nodes];
    labels[source as usize] = start;
    let mut queue = BinaryHeap::from([(rank(start), source)]);
    while let Some((key, node)) = queue.pop() {
        if key != rank(labels[node as usize]) {
            continue;
        }
        for (next, label) in steps(node, labels[node as usize]) {
            if label < labels[next as usize] {
                labels[next as usize] = label;
                queue.push((rank(label), next));
            }
        }
    }
    labels
}
