//! Two searches of one tree, which trade plans and nodes between turns. They work side by side where there are threads
//! and one after the other where there are none, and the run is the same either way.

use super::tree::Tree;
use crate::core::solve::cores::side_by_side;
use crate::core::solve::loads::WorkingSolution;

/// A small problem is over before the second search would be of use.
const WORK_ALONE: u64 = 150_000;
/// With more links than this, two searches would not fit in a gigabyte.
const MOST_LINKS_SHARED: usize = 2_600_000;

#[derive(Clone)]
pub(super) struct Workers {
    /// Raises the bound, beginning at the root.
    pub bounding: Tree,
    /// Does the local search, and takes half of the tree's nodes once it has branched.
    improving: Option<Tree>,
}

impl Workers {
    pub fn new(bounding: Tree) -> Self {
        Self { bounding, improving: None }
    }

    fn members(&self) -> impl Iterator<Item = &Tree> {
        std::iter::once(&self.bounding).chain(&self.improving)
    }

    pub fn best(&self) -> Option<&WorkingSolution> {
        self.bounding.best.as_ref()
    }

    pub fn finished(&self) -> bool {
        self.members().all(Tree::finished)
    }

    pub fn bound(&self) -> f64 {
        self.members().map(Tree::bound).fold(f64::INFINITY, f64::min)
    }

    /// Gives each search about this much work. Returns how much the first did.
    pub fn advance(&mut self, work: u64) -> u64 {
        let Self { bounding, improving } = self;
        let fits = || bounding.graphs.iter().map(|graph| graph.links.len()).sum::<usize>() <= MOST_LINKS_SHARED;
        if improving.is_none() && bounding.best.is_some() && bounding.work() >= WORK_ALONE && fits() {
            *improving = Some(bounding.split_off_improving());
        }
        let Some(improving) = improving else { return bounding.advance() };
        let (before, work) = (bounding.work(), work.max(bounding.last_turn));
        side_by_side(|| bounding.advance_by(work), || improving.advance_by(work));
        bounding.trade(improving);
        (bounding.work() - before).max(work)
    }
}
