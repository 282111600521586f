//! A plan's cost, net of its rebates, kept up to date while its tasks move.

use super::{Link, Loads};
use crate::core::model::{ArcId, Instance, Plan, Volume};

pub struct Account<'a> {
    pub instance: &'a Instance,
    pub loads: Loads,
    /// What the plan gives each provider that offers a rebate.
    pub volumes: Vec<Volume>,
    gross: f64,
}

impl<'a> Account<'a> {
    pub fn new(instance: &'a Instance, plan: &Plan) -> Self {
        let (gross, volumes) = plan.before_rebates(instance, |arc| instance.discount(arc));
        Self { instance, loads: Loads::carrying(instance, plan), volumes, gross }
    }

    /// Before any rebate.
    pub fn gross(&self) -> f64 {
        self.gross
    }

    pub fn cost(&self) -> f64 {
        self.gross - self.instance.rebates().paid_back(&self.volumes)
    }

    /// Takes the task off some arcs, and puts it on others.
    pub fn switch(&mut self, task: usize, from: &[ArcId], to: &[ArcId]) {
        for link in from.iter().map(|&arc| Link::of(self.instance, task, arc)) {
            self.loads.leave_link(&link);
            self.enter(&link, -1.0);
        }
        for link in to.iter().map(|&arc| Link::of(self.instance, task, arc)) {
            self.enter(&link, 1.0);
            self.loads.board_link(&link);
        }
    }

    pub fn fits(&self, arcs: &[ArcId]) -> bool {
        arcs.iter().all(|&arc| !self.loads.on(arc).is_overfull())
    }

    /// Adds or takes off what the link's task, which is not aboard, would add.
    fn enter(&mut self, link: &Link, sign: f64) {
        let added = self.loads.marginal(link);
        self.gross += sign * added;
        if let Some(volume) = self.instance.offer_on(link.arc).map(|offer| &mut self.volumes[offer]) {
            volume.spend += sign * (added - link.node_cost);
            volume.weight += sign * self.instance.demand(link.task.into());
        }
    }
}
