//! The exact search where providers offer rebates.
//!
//! An **aim** is one tier, or none, of each offer. A plan that meets it pays those providers' prices less the shares. A
//! **probe** searches with their prices multiplied. The lower they are, the more loads they draw; and by Lagrangian
//! relaxation of the thresholds, each probe bounds the cost of meeting each aim. Where that leaves a gap, a tree goes
//! through every plan that the probe does not rule out.

use super::Exact;
use super::judge::{Judge, most_volume};
use super::tree::{PROOF_TOLERANCE, Tree};
use crate::Text;
use crate::core::clock::Deadline;
use crate::core::model::{Plan, PricedPlan, Tier};
use crate::core::solve::loads::routes_of;
use crate::core::solve::narrowing::least_weights;
use crate::core::solve::{Network, Search, Shift};
use std::sync::Arc;

/// How often an aim halves the range of its factors, and the steps that each of those probes gets.
const HALVINGS: u32 = 7;
const STEPS_PER_PROBE: u32 = 10;

#[derive(Clone)]
struct Aim {
    tiers: Vec<Option<Tier>>,
    /// The least spend with each provider that can meet its tier.
    spends: Vec<f64>,
    bound: f64,
    /// For each offer: a factor at which a probe's plan met the tier, and one at which it did not.
    ranges: Vec<[f64; 2]>,
    probes: u32,
    /// The factors that promise the best bound, and that promise.
    chosen: (Vec<f64>, f64),
    work: Option<Work>,
}

#[derive(Clone)]
enum Work {
    /// The factors, the search at those, and its steps so far.
    Probe(Vec<f64>, Box<Exact>, u32),
    Tree(Box<Tree>),
}

impl Aim {
    /// The share of each offer's prices that a plan pays if it meets the aim.
    fn paid(&self) -> impl Iterator<Item = f64> {
        self.tiers.iter().map(|tier| 1.0 - tier.map_or(0.0, |tier| tier.share))
    }

    /// No plan that meets the aim costs less, if none costs less than `least` at these factors.
    fn bound_from(&self, factors: &[f64], least: f64) -> f64 {
        let scale = self.paid().zip(factors).map(|(paid, factor)| paid / factor).fold(1.0, f64::min);
        let rest =
            self.paid().zip(factors).zip(&self.spends).map(|((paid, factor), spend)| (paid - scale * factor) * spend);
        scale * least + rest.sum::<f64>()
    }

    fn is_halving(&self) -> bool {
        self.probes <= HALVINGS && self.ranges.iter().any(|[met, short]| met < short)
    }
}

#[derive(Clone)]
pub struct Rebated {
    network: Arc<Network>,
    aims: Vec<Aim>,
    best: Option<PricedPlan>,
    /// Present once it is proven that no plan exists, with the reason if the search has one.
    refuted: Option<Option<Text>>,
    steps: usize,
}

impl Rebated {
    pub fn new(network: Arc<Network>) -> Self {
        let Network { instance, graphs, .. } = &*network;
        let mut choices = vec![(Vec::new(), Vec::new())];
        for (index, offer) in instance.rebates().offers.iter().enumerate() {
            let (most, rate) = (most_volume(instance, graphs, index), least_rate(&network, index));
            let within_reach = offer.tiers.iter().filter(|tier| network.is_partial || tier.is_reached(most));
            let spend = |tier: &Tier| tier.threshold * if tier.by_weight { rate } else { 1.0 };
            let options: Vec<_> =
                [(None, 0.0)].into_iter().chain(within_reach.map(|tier| (Some(*tier), spend(tier)))).collect();
            let grown = |(tiers, spends): (Vec<_>, Vec<_>)| {
                options
                    .iter()
                    .map(move |&(tier, spend)| ([&tiers[..], &[tier]].concat(), [&spends[..], &[spend]].concat()))
            };
            choices = choices.into_iter().flat_map(grown).collect();
        }
        let aim = |(tiers, spends)| {
            let aim = Aim {
                tiers,
                spends,
                bound: 0.0,
                ranges: Vec::new(),
                probes: 0,
                chosen: (Vec::new(), -1.0),
                work: None,
            };
            Aim { ranges: aim.paid().map(|paid| [-1.0, paid]).collect(), ..aim }
        };
        Self { aims: choices.into_iter().map(aim).collect(), best: None, refuted: None, steps: 0, network }
    }

    /// The aims that may yet hold a better plan.
    fn open(&self) -> impl Iterator<Item = usize> {
        let cutoff = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost * (1.0 - PROOF_TOLERANCE));
        (0..self.aims.len()).filter(move |&aim| self.aims[aim].bound < cutoff)
    }

    /// A probe under way goes on, and halving comes before the rest. Then the least bound has every other turn.
    fn next_aim(&self) -> Option<usize> {
        let urgency = |&aim: &usize| {
            let aim = &self.aims[aim];
            (!aim.is_halving(), !aim.is_halving() || aim.work.is_none(), aim.bound.to_bits())
        };
        let (open, first): (Vec<_>, _) = (self.open().collect(), self.open().min_by_key(urgency)?);
        Some(if self.aims[first].is_halving() || self.steps.is_multiple_of(2) {
            first
        } else {
            open[self.steps / 2 % open.len()]
        })
    }

    fn consider(&mut self, plan: Plan) {
        let priced = plan.priced(&self.network.instance);
        self.best = Some(priced).filter(|new| PricedPlan::improves(self.best.as_ref(), new.cost)).or(self.best.take());
    }

    fn start_probe(&self, aim: &Aim) -> Work {
        let middle = |&[met, short]: &[f64; 2]| if aim.probes == 0 { short } else { (met.max(0.0) + short) / 2.0 };
        let factors = if aim.is_halving() { aim.ranges.iter().map(middle).collect() } else { aim.chosen.0.clone() };
        let mut search = Box::new(Exact::new(self.network.scaled(&factors), false));
        self.best.iter().for_each(|best| search.suggest(&best.plan));
        Work::Probe(factors, search, 0)
    }

    /// Returns the work that is left.
    fn probe(&mut self, index: usize, factors: Vec<f64>, mut search: Box<Exact>, steps: u32) -> Option<Work> {
        search.step(Deadline(None));
        let (least, is_finished) = (search.lower_bound().unwrap_or(0.0), search.finished());
        self.aims.iter_mut().for_each(|aim| aim.bound = aim.bound.max(aim.bound_from(&factors, least)));
        let Some(found) = search.best().cloned() else {
            self.refuted = is_finished.then(|| search.refutation());
            return Some(Work::Probe(factors, search, steps));
        };
        self.consider(found.plan.clone());
        if !is_finished && !steps.is_multiple_of(STEPS_PER_PROBE) {
            return Some(Work::Probe(factors, search, steps));
        }
        let (network, aim) = (self.network.clone(), &mut self.aims[index]);
        let (mut shift, was_halving) = (Shift::new(&network, found.plan.clone()), aim.is_halving());
        let promise = aim.bound_from(&factors, found.cost);
        if was_halving && promise > aim.chosen.1 {
            aim.chosen = (factors.clone(), promise);
        }
        for (offer, tier) in aim.tiers.iter().enumerate() {
            let short = tier.filter(|tier| !tier.is_reached(shift.account.volumes[offer]));
            if was_halving {
                aim.ranges[offer][usize::from(short.is_some())] = factors[offer];
            }
            // Shifting takes as long as several steps, so a long probe does it ever less often.
            if let Some(tier) = short.filter(|_| is_finished || (steps / STEPS_PER_PROBE).is_power_of_two()) {
                shift.toward(offer, tier.by_weight, tier.threshold, |_| {});
                shift.polish();
            }
        }
        aim.probes += 1;
        self.consider(shift.plan);
        let aim = &self.aims[index];
        if aim.is_halving() || factors != aim.chosen.0 || self.open().all(|open| open != index) {
            return None;
        }
        if !is_finished || network.is_partial {
            return Some(Work::Probe(factors, search, steps));
        }
        let (tiers, offset, best) = (aim.tiers.clone(), aim.bound_from(&factors, 0.0), self.best.clone()?);
        let mut tree = Tree::carrying_all(&search.network).judged_by(Judge {
            instance: network.instance.clone(),
            tiers,
            offset,
            best,
        });
        routes_of(&tree.graphs, &found.plan).into_iter().for_each(|routes| tree.suggest(routes));
        Some(Work::Tree(Box::new(tree)))
    }

    fn branch(&mut self, index: usize, mut tree: Box<Tree>) -> Option<Work> {
        tree.judge.as_mut()?.best = self.best.clone()?;
        tree.advance_by(super::WORK_PER_STEP);
        let Judge { offset, best, .. } = tree.judge.clone()?;
        let aim = &mut self.aims[index];
        aim.bound = if tree.finished() { f64::INFINITY } else { aim.bound.max(tree.bound() + offset) };
        self.best = Some(best);
        Some(Work::Tree(tree))
    }
}

/// No plan pays the offer's provider less than this for each unit of demand that it carries.
fn least_rate(Network { instance, graphs, is_partial }: &Network, offer: usize) -> f64 {
    let rates = graphs.iter().flat_map(|graph| {
        let links = graph.links.iter().zip(least_weights(instance, graph));
        let own = links.filter(|(link, _)| instance.offer_on(link.arc) == Some(offer));
        own.map(|(link, least)| (least - link.node_cost).max(0.0) / instance.demand(link.task.into()))
    });
    rates.filter(|rate| rate.is_finite() && !is_partial).reduce(f64::min).unwrap_or(0.0) * (1.0 - 1e-9)
}

impl Search for Rebated {
    fn step(&mut self, _: Deadline) -> bool {
        self.steps += 1;
        if let Some(aim) = self.next_aim().filter(|_| self.refuted.is_none()) {
            let work = self.aims[aim].work.take().unwrap_or_else(|| self.start_probe(&self.aims[aim]));
            self.aims[aim].work = match work {
                Work::Probe(factors, search, steps) => self.probe(aim, factors, search, steps + 1),
                Work::Tree(tree) => self.branch(aim, tree),
            };
        }
        true
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn finished(&self) -> bool {
        self.refuted.is_some() || self.open().next().is_none()
    }

    fn lower_bound(&self) -> Option<f64> {
        let least = self.open().map(|aim| self.aims[aim].bound).reduce(f64::min);
        least.or(self.best.as_ref().map(|best| best.cost)).filter(|_| self.refuted.is_none())
    }

    fn refutation(&self) -> Option<Text> {
        self.refuted.clone().flatten()
    }

    fn suggest(&mut self, plan: &Plan) {
        let is_simple = |plan: &Plan| plan.carried().all(|task| plan.is_path(&self.network.instance, task));
        if let Some(valid) = self.network.priced_if_valid(plan.clone()).filter(|valid| is_simple(&valid.plan)) {
            self.consider(valid.plan);
        }
    }
}
