//! The search for the plan that leaves out fewest tasks. Where that is more than none, no plan has room for all.

use super::congestion::Congestion;
use super::tree::Tree;
use crate::core::model::{Instance, Plan};
use crate::core::solve::graph::TaskGraph;

const ROUNDS_PER_PLAN: u32 = 8;

#[derive(Clone)]
pub(super) struct Counting {
    /// In this tree a plan's cost is the number of tasks that it leaves out.
    tree: Tree,
    /// Finds the tree's initial multipliers. At zero every route ties, and the volume algorithm makes no progress.
    congestion: Congestion,
}

impl Counting {
    pub fn new<'a>(instance: &Instance, graphs: impl Iterator<Item = &'a TaskGraph>) -> Self {
        let tree = Tree::counting(instance, graphs);
        Self { congestion: Congestion::new(&tree.graphs, tree.loads()), tree }
    }

    /// One small piece of work. Returns its size.
    pub fn advance(&mut self) -> u64 {
        if self.congestion.finished() {
            return self.tree.advance();
        }
        let before = self.work();
        let Self { tree, congestion } = self;
        congestion.round(&tree.graphs, tree.loads());
        if congestion.rounds % ROUNDS_PER_PLAN == 1 {
            tree.suggest(congestion.routes.clone());
        }
        if congestion.finished() {
            tree.start_from(|link| congestion.charge(link));
        }
        self.work() - before
    }

    pub fn work(&self) -> u64 {
        self.tree.work() + self.congestion.router.work
    }

    pub fn finished(&self) -> bool {
        self.fewest_found() == Some(self.fewest_possible())
    }

    pub fn plan(&self) -> Option<Plan> {
        self.tree.plan()
    }

    /// How many tasks the best plan so far leaves out.
    pub fn fewest_found(&self) -> Option<usize> {
        self.tree.best.as_ref().map(|best| best.cost.round() as usize)
    }

    /// How many tasks every plan must leave out.
    pub fn fewest_possible(&self) -> usize {
        let bound = if self.tree.finished() { f64::INFINITY } else { self.tree.bound().max(self.congestion.bound) };
        ((bound - 1e-6).ceil() as usize).min(self.fewest_found().unwrap_or(usize::MAX))
    }
}
