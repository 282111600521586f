//! Two searches of one tree, which trade plans and nodes between turns. They work side by side where there are threads
//! and one after the other where there are none, and the run is the same either way.

use super::tree::Tree;
use crate::solve::cores::side_by_side;
use crate::solve::loads::Draft;

/// A small problem is over before the second search would be of use.
const WORK_ALONE: u64 = 150_000;
/// With more, two searches would not fit in a gigabyte.
const MOST_LINKS_SHARED: usize = 2_600_000;

#[derive(Clone)]
pub(super) struct Crew {
    pub lead: Tree,
    /// Does the local search, and takes half of the nodes once there are any.
    mate: Option<Tree>,
}

impl Crew {
    pub fn new(lead: Tree) -> Self {
        Self { lead, mate: None }
    }

    fn members(&self) -> impl Iterator<Item = &Tree> {
        std::iter::once(&self.lead).chain(&self.mate)
    }

    pub fn best(&self) -> Option<&Draft> {
        self.lead.best.as_ref()
    }

    pub fn finished(&self) -> bool {
        self.members().all(Tree::finished)
    }

    pub fn bound(&self) -> f64 {
        self.members().map(Tree::bound).fold(f64::INFINITY, f64::min)
    }

    /// About this much work for each. Returns how much the first did.
    pub fn advance(&mut self, work: u64) -> u64 {
        let Self { lead, mate } = self;
        let fits = || lead.graphs.iter().map(|graph| graph.links.len()).sum::<usize>() <= MOST_LINKS_SHARED;
        if mate.is_none() && lead.best.is_some() && lead.work() >= WORK_ALONE && fits() {
            *mate = Some(lead.take_mate());
        }
        let Some(mate) = mate else { return lead.advance() };
        let (before, work) = (lead.work(), work.max(lead.turn_size()));
        side_by_side(|| lead.advance_by(work), || mate.advance_by(work));
        lead.trade(mate);
        (lead.work() - before).max(work)
    }
}
