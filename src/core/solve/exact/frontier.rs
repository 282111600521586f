//! The nodes of the search tree that wait their turn: the lowest bound first, or depth first once memory runs short.

use super::branch::Split;
use super::free_link::FreeLink;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The links that waiting nodes may hold between them, at 16 bytes each. Two halves share theirs.
const MOST_LINKS_HELD: usize = 8 << 20;
const NODES_DEALT: usize = 12;

#[derive(Clone)]
pub(super) struct Node {
    pub bound: f64,
    parent: Arc<Vec<Vec<FreeLink>>>,
    /// A task, and those of its links in `parent` that this node goes without.
    barred: Option<(usize, Vec<u32>)>,
    /// Settles ties, so that the order is the same everywhere.
    serial: u64,
}

impl Node {
    pub fn is_root(&self) -> bool {
        self.barred.is_none()
    }

    pub fn into_free_links(self) -> Vec<Vec<FreeLink>> {
        let mut open = Arc::unwrap_or_clone(self.parent);
        if let Some((task, barred)) = &self.barred {
            open[*task].retain(|open| !barred.contains(&open.link));
        }
        open
    }

    /// The lowest bound first, and then the newest. The bits of a figure that is not negative are in its order.
    fn rank(&self) -> (u64, Reverse<u64>) {
        (self.bound.to_bits(), Reverse(self.serial))
    }

    fn size(&self) -> usize {
        self.parent.iter().map(|links| links.len() + 4).sum()
    }
}

#[derive(Clone)]
pub(super) struct Frontier {
    by_bound: BTreeMap<(u64, Reverse<u64>), Node>,
    /// A child's bound is never below its parent's, so the least is at the bottom.
    by_depth: Vec<Node>,
    held: usize,
    serial: u64,
}

impl Frontier {
    pub fn new(everything: Vec<Vec<FreeLink>>) -> Self {
        let root = Node { bound: 0.0, parent: Arc::new(everything), barred: None, serial: 0 };
        Self { held: root.size(), by_bound: BTreeMap::from([(root.rank(), root)]), by_depth: Vec::new(), serial: 0 }
    }

    pub fn empty() -> Self {
        Self { by_bound: BTreeMap::new(), by_depth: Vec::new(), held: 0, serial: 1 << 62 }
    }

    /// Deals the most promising nodes of both between the two.
    pub fn share_with(&mut self, other: &mut Self) {
        let mut sides = [self, other];
        let mut pile = Vec::new();
        for side in &mut sides {
            for (_, node) in std::iter::from_fn(|| side.by_bound.pop_first()).take(NODES_DEALT) {
                side.held -= node.size();
                pile.push(node);
            }
        }
        pile.sort_unstable_by_key(Node::rank);
        for (turn, node) in pile.into_iter().enumerate() {
            let side = &mut sides[(turn + 1) % 2];
            side.held += node.size();
            side.by_bound.insert(node.rank(), node);
        }
    }

    pub fn push(&mut self, open: Vec<Vec<FreeLink>>, Split { task, barred }: Split, bound: f64) {
        let parent = Arc::new(open);
        for barred in barred {
            self.serial += 1;
            let node = Node { bound, parent: parent.clone(), barred: Some((task, barred)), serial: self.serial };
            self.held += node.size();
            if self.held > MOST_LINKS_HELD || !self.by_depth.is_empty() {
                self.by_depth.push(node);
            } else {
                self.by_bound.insert(node.rank(), node);
            }
        }
    }

    pub fn pop(&mut self) -> Option<Node> {
        self.by_depth
            .pop()
            .or_else(|| self.by_bound.pop_first().map(|(_, node)| node))
            .inspect(|node| self.held -= node.size())
    }

    pub fn least_bound(&self) -> f64 {
        let firsts = self.by_bound.values().take(1).chain(self.by_depth.first());
        firsts.map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }
}
