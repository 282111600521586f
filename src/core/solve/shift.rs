//! Shifts a plan's volume toward a provider that offers a rebate, or away from it, one task at a time.

use super::router::Router;
use super::{Account, Link, Network};
use crate::core::model::{ArcId, Plan, larger};

/// Routes are looked for with the provider's prices multiplied by each of these, to gain volume and to lose it.
const LURES: [[f64; 4]; 2] = [[0.9, 0.7, 0.4, 0.0], [1.1, 1.4, 2.0, 1e3]];
/// A move changes little for most others, so only this many of the best are priced again after it.
const PRICED_AGAIN: usize = 24;
/// How often the routes are looked for, since each move may make room for others.
const ROUNDS: usize = 3;

pub struct Shift<'a> {
    network: &'a Network,
    pub account: Account<'a>,
    pub plan: Plan,
    router: Router,
}

/// Another route for one task, and what it last looked to cost for each unit of volume.
struct Move {
    price: f64,
    task: usize,
    route: Vec<ArcId>,
}

impl<'a> Shift<'a> {
    /// The plan must break no rule. It never comes to break one.
    pub fn new(network: &'a Network, plan: Plan) -> Self {
        Self { network, account: Account::new(&network.instance, &plan), plan, router: Router::default() }
    }

    /// Makes the moves that cost least for what they shift, until the offer's volume has reached `goal` from either
    /// side, or no move is left. `visit` sees each plan on the way.
    pub fn toward(&mut self, offer: usize, by_weight: bool, goal: f64, mut visit: impl FnMut(&Self)) {
        let sign = if goal >= self.account.volumes[offer].of(by_weight) { 1.0 } else { -1.0 };
        let short =
            |account: &Account| larger(sign * (goal - account.volumes[offer].of(by_weight)) - 1e-10 * goal, 0.0);
        for _ in 0..ROUNDS {
            if short(&self.account) == 0.0 {
                return;
            }
            let (mut moves, mut priced) = (self.moves(offer, &LURES[usize::from(sign < 0.0)]), usize::MAX);
            while short(&self.account) > 0.0 {
                let (gross, before) = (self.account.gross(), short(&self.account));
                let mut is_last = false;
                for one in moves.iter_mut().take(priced) {
                    let then = self.trial(one, |account| (account.gross(), short(account)));
                    let gain = then.filter(|(_, short)| *short < before * (1.0 - 1e-9));
                    is_last |= gain.is_some_and(|(_, short)| short == 0.0);
                    one.price = gain.map_or(f64::INFINITY, |(cost, short)| (cost - gross) / (before - short));
                }
                let best = (0..moves.len().min(priced)).min_by(|&a, &b| moves[a].price.total_cmp(&moves[b].price));
                let best = best.filter(|&best| moves[best].price.is_finite());
                // The last move should overshoot as little as it can, and any of them may be the one for that.
                if priced < moves.len() && (is_last || best.is_none()) {
                    priced = usize::MAX;
                    continue;
                }
                let Some(best) = best else { break };
                self.make(moves.swap_remove(best));
                visit(self);
                moves.sort_by(|a, b| a.price.total_cmp(&b.price));
                priced = PRICED_AGAIN;
            }
        }
    }

    /// Makes each move that lowers the cost net of the rebates, the most rewarding first.
    pub fn polish(&mut self) {
        for offer in 0..self.account.volumes.len() {
            let mut moves = self.moves(offer, &[1.0, 0.8]);
            moves.iter_mut().for_each(|one| one.price = self.trial(one, Account::cost).unwrap_or(f64::INFINITY));
            moves.sort_by(|a, b| a.price.total_cmp(&b.price));
            for one in moves {
                let cost = self.account.cost();
                if self.trial(&one, Account::cost).is_some_and(|then| then < cost * (1.0 - 1e-12)) {
                    self.make(one);
                }
            }
        }
    }

    /// Each task's cheapest route beside the others, with the offer's prices multiplied by each of the `lures`.
    fn moves(&mut self, offer: usize, lures: &[f64]) -> Vec<Move> {
        let (instance, mut moves) = (self.account.instance, Vec::<Move>::new());
        for (task, graph) in self.network.graphs.iter().enumerate().filter(|(_, graph)| !graph.is_idle()) {
            let own = &self.plan.routes[task];
            self.account.switch(task, own, &[]);
            let loads = &self.account.loads;
            let added = |link: &Link| loads.fits(link).then(|| larger(loads.marginal(link) - link.node_cost, 0.0));
            let added: Vec<_> = graph.links.iter().map(added).collect();
            for &lure in lures {
                let weight = |(link, added): (&Link, &Option<f64>)| {
                    let factor = if instance.offer_on(link.arc) == Some(offer) { lure } else { 1.0 };
                    added.map_or(f64::INFINITY, |added| link.node_cost + factor * added)
                };
                let (weights, mut found): (Vec<_>, _) =
                    (graph.links.iter().zip(&added).map(weight).collect(), Vec::new());
                let is_found = self.router.cheapest(graph, &weights, &mut found).is_some();
                let route: Vec<_> = graph.along(&found).map(|link| link.arc).collect();
                if is_found
                    && route != *own
                    && moves.last().is_none_or(|last| (last.task, &last.route) != (task, &route))
                {
                    moves.push(Move { price: 0.0, task, route });
                }
            }
            self.account.switch(task, &[], own);
        }
        moves
    }

    /// What `read` makes of the plan with this move made, if that fits.
    fn trial<T>(&mut self, Move { task, route, .. }: &Move, read: impl Fn(&Account<'a>) -> T) -> Option<T> {
        self.account.switch(*task, &self.plan.routes[*task], route);
        let then = self.account.fits(route).then(|| read(&self.account));
        self.account.switch(*task, route, &self.plan.routes[*task]);
        then
    }

    fn make(&mut self, Move { task, route, .. }: Move) {
        self.account.switch(task, &self.plan.routes[task], &route);
        self.plan.routes[task] = route;
    }
}
