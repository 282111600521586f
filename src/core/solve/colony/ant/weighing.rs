//! The roulette wheel that an ant makes at a node, of the links that are open to it.

use super::{Ant, Link, RoutedTasks, Rule, Situation, TRUSTED_TOTAL, TaskGraph};
use crate::core::model::smaller;
use crate::core::solve::clock::Clock;
use crate::core::solve::colony::weights::{Stop, rescale};
use crate::core::solve::colony::wheel::Candidate;

impl Ant {
    /// Whether [`Self::weigh`] would count the node's favourite as open.
    #[inline(always)]
    pub(super) fn is_open<const LOOKAHEAD: bool>(
        &self,
        graph: &TaskGraph,
        Stop { link, time_to_go, .. }: &Stop,
        time: f64,
    ) -> bool {
        let (arrival, is_in_time) = match &graph.clock {
            None => (time + link.time, !LOOKAHEAD || graph.allows(time + link.time, *time_to_go)),
            Some(clock) => {
                let arrival = clock.after(link, time);
                (arrival, arrival <= if LOOKAHEAD { graph.latest(clock)[link.head as usize] } else { f64::MAX })
            }
        };
        (arrival < self.open_before[link.head as usize]) & self.fits(link) & is_in_time
    }

    /// Makes the roulette wheel of the links that are open (Eq. 10). Returns its size, or nothing if none is.
    #[inline(always)]
    pub(super) fn weigh<const LOOKAHEAD: bool>(
        &mut self,
        rule: &Rule,
        here: &Situation,
        candidates: &[Candidate],
    ) -> Option<f64> {
        let (graph, links, time) = (here.graph, here.links(), here.time);
        let total = match &graph.clock {
            None => self.sum_open(candidates, links, |choice, link| {
                (time + link.time, !LOOKAHEAD || graph.allows(time + link.time, choice.time_to_go))
            }),
            Some(clock) => self.sum_departures::<LOOKAHEAD>(candidates, links, clock, graph.latest(clock), time),
        };
        let total =
            if total >= TRUSTED_TOTAL { total } else { self.weigh_afresh::<LOOKAHEAD>(rule, here, candidates)? };
        Some(if rule.greed > 0.0 { self.favour_heaviest(links.len(), rule.greed) } else { total })
    }

    /// Makes the wheel for a formula that looks at the ant's earlier tasks. Only the links that they took are weighed again.
    #[inline(never)]
    pub(super) fn weigh_shared<const LOOKAHEAD: bool>(
        &mut self,
        rule: &Rule,
        here: Situation,
        candidates: &[Candidate],
        routed: &mut RoutedTasks,
    ) -> Option<f64> {
        let here = Situation { loads: Some(&routed.loads), ..here };
        let shared = (0..candidates.len()).filter(|&index| self.sharing[candidates[index].arc as usize] > 0);
        candidates.clone_into(&mut routed.candidates);
        rule.own?.weigh(rule, &here, shared, &mut routed.candidates);
        self.weigh::<LOOKAHEAD>(rule, &here, &routed.candidates)
    }

    /// Makes the wheel where the weights depend on regret. `to_come` is the share of the ant's tasks still to be routed.
    #[inline(never)]
    pub(super) fn weigh_by_regret(
        &mut self,
        rule: &Rule,
        here: Situation,
        (trails, crowding): (&[f64], &[Candidate]),
        routed: &mut RoutedTasks,
        to_come: f64,
    ) -> Option<f64> {
        let (Situation { graph, time, .. }, links, outlook) = (here, here.links(), &rule.outlooks[here.task]);
        let (mut regrets, mut least) = (std::mem::take(&mut self.regrets), f64::INFINITY);
        regrets.clear();
        regrets.extend(links.iter().zip(&outlook.sights[graph.leaving(here.node)]).map(|(link, sight)| {
            if time > sight.open_until || self.rules_out(graph, link, time) {
                return f64::INFINITY;
            }
            let added = match self.sharing[link.arc as usize] {
                0 => link.price,
                _ if self.fits(link) => routed.loads.extra(link, routed.loads.alone(link)),
                _ => return f64::INFINITY,
            };
            let cost = sight.cost(link, time, to_come, added);
            least = smaller(least, cost);
            cost
        }));
        let mut total = 0.0;
        if least.is_finite() {
            regrets.iter_mut().for_each(|cost| *cost -= least);
            let here = Situation { loads: Some(&routed.loads), regrets: &regrets, ..here };
            if let Some(own) = rule.own {
                routed.candidates.resize(links.len(), Candidate::default());
                own.weigh(
                    rule,
                    &here,
                    (0..links.len()).filter(|&index| regrets[index].is_finite()),
                    &mut routed.candidates,
                );
            } else {
                for ((&regret, sum), (trail, crowd)) in
                    regrets.iter().zip(&mut self.cumulative).zip(trails.iter().zip(crowding))
                {
                    if regret < f64::INFINITY {
                        let eta = outlook.eta(regret);
                        total += trail * power(eta, rule.beta) / (1.0 + crowd.weight * eta);
                    }
                    *sum = total;
                }
            }
            if total < TRUSTED_TOTAL {
                total = self.weigh_open(rule, &here, &routed.candidates, |_, index| regrets[index]);
            }
        }
        self.regrets = regrets;
        (total > 0.0).then(|| if rule.greed > 0.0 { self.favour_heaviest(links.len(), rule.greed) } else { total })
    }

    /// Writes the running sum of the open links' weights. `reach` tells when a link arrives, and whether time allows it.
    #[inline(always)]
    fn sum_open(
        &mut self,
        candidates: &[Candidate],
        links: &[Link],
        reach: impl Fn(&Candidate, &Link) -> (f64, bool),
    ) -> f64 {
        let (open_before, spare, mut total) = (&self.open_before[..], &self.spare[..], 0.0);
        for ((choice, link), sum) in candidates.iter().zip(links).zip(&mut self.cumulative) {
            let (arrival, is_in_time) = reach(choice, link);
            // `&` rather than `&&`, and a mask rather than a test: these outcomes cannot be predicted.
            let open = (arrival < open_before[choice.head as usize])
                & spare[choice.arc as usize].holds(link.size)
                & is_in_time;
            total += f64::from_bits(choice.weight.to_bits() & u64::from(open).wrapping_neg());
            *sum = total;
        }
        total
    }

    #[inline(never)]
    fn sum_departures<const LOOKAHEAD: bool>(
        &mut self,
        candidates: &[Candidate],
        links: &[Link],
        clock: &Clock,
        latest: &[f64],
        time: f64,
    ) -> f64 {
        self.sum_open(candidates, links, |_, link| {
            let arrival = clock.after(link, time);
            (arrival, arrival <= if LOOKAHEAD { latest[link.head as usize] } else { f64::MAX })
        })
    }

    /// The draw, and the index of the link that it falls on.
    #[inline(always)]
    pub(super) fn spin(&self, links: usize, total: f64, draw: f64) -> (f64, usize) {
        let target = draw * total;
        (draw, self.cumulative[..links].iter().filter(|&&sum| sum <= target).count())
    }

    /// Gives the heaviest candidate `greed` of the wheel, and shares the rest by weight. Returns the wheel's size.
    #[inline(never)]
    fn favour_heaviest(&mut self, links: usize, greed: f64) -> f64 {
        let wheel = &mut self.cumulative[..links];
        let weight = |link: usize| wheel[link] - link.checked_sub(1).map_or(0.0, |earlier| wheel[earlier]);
        // The sums' rounding must not break a tie.
        let heaviest =
            (1..links).fold(0, |best, link| if weight(link) > weight(best) * (1.0 + 1e-9) { link } else { best });
        let extra = if greed < 1.0 { wheel[links - 1] * greed / (1.0 - greed) } else { 1.0 };
        if greed >= 1.0 {
            wheel.fill(0.0);
        }
        wheel[heaviest..].iter_mut().for_each(|sum| *sum += extra);
        wheel[links - 1]
    }

    /// Scales the weights to the best candidate instead. Returns their sum, or nothing if there is no candidate.
    #[cold]
    #[inline(never)]
    fn weigh_afresh<const LOOKAHEAD: bool>(
        &mut self,
        rule: &Rule,
        here: &Situation,
        candidates: &[Candidate],
    ) -> Option<f64> {
        let &Situation { graph, time, .. } = here;
        let total = self.weigh_open(rule, here, candidates, |ant, index| {
            let link = &here.links()[index];
            let is_in_time = if LOOKAHEAD { graph.in_time(link, time) } else { graph.after(link, time).is_finite() };
            if is_in_time && ant.fits(link) && !ant.rules_out(graph, link, time) { 0.0 } else { f64::INFINITY }
        });
        (total > 0.0).then_some(total)
    }

    /// Makes the wheel of the links whose `regret` is finite, and returns its size. A formula's weights are in `candidates`.
    fn weigh_open(
        &mut self,
        rule: &Rule,
        here: &Situation,
        candidates: &[Candidate],
        regret: impl Fn(&Self, usize) -> f64,
    ) -> f64 {
        let (mut wheel, links, mut total) = (std::mem::take(&mut self.cumulative), here.links(), 0.0);
        let weights = &mut wheel[..links.len()];
        match rule.own {
            None => rule.weigh(here.task, links, |index| regret(self, index), weights),
            Some(own) => {
                if let Err(index) = rescale(candidates, |index| regret(self, index).is_finite(), weights) {
                    self.misfired = Some(own.misfire(rule, here, index));
                    weights.fill(0.0);
                }
            }
        }
        weights.iter_mut().for_each(|sum| (total, *sum) = (total + *sum, total + *sum));
        self.cumulative = wheel;
        total
    }
}

/// The fitted β is a small whole number, for which multiplying is many times as fast as `pow`.
#[inline(always)]
fn power(base: f64, exponent: f64) -> f64 {
    match exponent as u32 {
        2 if exponent == 2.0 => base * base,
        4 if exponent == 4.0 => (base * base) * (base * base),
        whole @ ..=16 if f64::from(whole) == exponent => (0..whole).fold(1.0, |product, _| product * base),
        _ => libm::pow(base, exponent),
    }
}
