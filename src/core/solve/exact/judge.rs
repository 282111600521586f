//! Lets a tree search for the cheapest plan net of rebates, though its own prices only bound that cost.

use super::tree::PROOF_TOLERANCE;
use crate::core::model::{Instance, PricedPlan, Tier, Volume};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Link, Route};
use crate::core::solve::loads::plan_of;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Judge {
    /// The instance with its true prices and its rebates.
    pub instance: Arc<Instance>,
    /// A plan that meets these tiers costs at least `offset` more than it does in the tree.
    pub tiers: Vec<Option<Tier>>,
    pub offset: f64,
    pub best: PricedPlan,
}

impl Judge {
    pub fn cutoff(&self) -> f64 {
        self.best.cost * (1.0 - PROOF_TOLERANCE) - self.offset
    }

    pub fn consider(&mut self, graphs: &[TaskGraph], routes: &[Route]) {
        let priced = plan_of(graphs, routes).priced(&self.instance);
        if PricedPlan::improves(Some(&self.best), priced.cost) {
            self.best = priced;
        }
    }

    /// Whether a plan on these links might meet the tiers.
    pub fn is_within_reach(&self, graphs: &[TaskGraph]) -> bool {
        let mut tiers = self.tiers.iter().enumerate();
        tiers.all(|(offer, tier)| tier.is_none_or(|tier| tier.is_reached(most_volume(&self.instance, graphs, offer))))
    }
}

/// No plan on these links gives the offer's provider more, since a route leaves each node only once.
pub(super) fn most_volume(instance: &Instance, graphs: &[TaskGraph], offer: usize) -> Volume {
    let mut most = Volume::default();
    for links in graphs.iter().flat_map(|graph| graph.links.chunk_by(|a, b| a.tail == b.tail)) {
        let (task, is_its) = (usize::from(links[0].task), |link: &&Link| instance.offer_on(link.arc) == Some(offer));
        if let Some(dearest) = links.iter().filter(is_its).map(|link| instance.price(task, link.arc)).reduce(f64::max) {
            (most.spend, most.weight) = (most.spend + dearest, most.weight + instance.demand(task));
        }
    }
    most
}
