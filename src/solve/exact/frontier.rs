//! The parts of the search that wait their turn: the lowest bound first, or depth first once memory runs short.

use super::branch::Split;
use super::open::Open;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// The links that waiting parts may hold between them, at 16 bytes each. Two halves share theirs.
const MOST_LINKS_HELD: usize = 16 << 20;

#[derive(Clone)]
pub(super) struct Part {
    pub bound: f64,
    parent: Arc<Vec<Vec<Open>>>,
    /// A task, and those of its links in `parent` that this part goes without.
    barred: Option<(usize, Vec<u32>)>,
    /// Settles ties, so that the order is the same everywhere.
    serial: u64,
}

impl Part {
    pub fn is_root(&self) -> bool {
        self.barred.is_none()
    }

    pub fn into_open(self) -> Vec<Vec<Open>> {
        let mut open = Arc::unwrap_or_clone(self.parent);
        if let Some((task, barred)) = &self.barred {
            open[*task].retain(|open| !barred.contains(&open.link));
        }
        open
    }

    fn size(&self) -> usize {
        self.parent.iter().map(|links| links.len() + 4).sum()
    }
}

impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.serial.cmp(&other.serial))
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Part {}

#[derive(Clone)]
pub(super) struct Frontier {
    by_bound: BinaryHeap<Part>,
    /// A child's bound is never below its parent's, so the least is at the bottom.
    by_depth: Vec<Part>,
    held: usize,
    serial: u64,
}

impl Frontier {
    pub fn new(everything: Vec<Vec<Open>>) -> Self {
        let root = Part { bound: 0.0, parent: Arc::new(everything), barred: None, serial: 0 };
        Self { held: root.size(), by_bound: BinaryHeap::from([root]), by_depth: Vec::new(), serial: 0 }
    }

    pub fn push(&mut self, open: Vec<Vec<Open>>, Split { task, barred }: Split, bound: f64) {
        let parent = Arc::new(open);
        for barred in barred {
            self.serial += 1;
            let part = Part { bound, parent: parent.clone(), barred: Some((task, barred)), serial: self.serial };
            self.held += part.size();
            if self.held > MOST_LINKS_HELD || !self.by_depth.is_empty() {
                self.by_depth.push(part);
            } else {
                self.by_bound.push(part);
            }
        }
    }

    pub fn pop(&mut self) -> Option<Part> {
        self.by_depth.pop().or_else(|| self.by_bound.pop()).inspect(|part| self.held -= part.size())
    }

    pub fn least_bound(&self) -> f64 {
        self.by_bound
            .peek()
            .into_iter()
            .chain(self.by_depth.first())
            .map(|part| part.bound)
            .fold(f64::INFINITY, f64::min)
    }
}
