//! A knapsack whose price grows with its weight: one band of a pooled tariff, or an arc with only a capacity.

use crate::core::model::{Capacity, Measures, TOLERANCE, Tariff, larger, smaller};

/// A search that takes longer than this settles for the linear relaxation, which is still a bound.
const MOST_VISITS: u32 = 300;
/// With more numbers of trucks than this to try, trucks are taken to be divisible.
const MOST_TRUCK_COUNTS: f64 = 24.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    /// The profit is always above 0.
    pub profit: f64,
    pub weight: f64,
    pub pair: u32,
    /// Its place among the measures, if those are limited.
    pub item: u32,
}

/// A weight of up to `capacity` costs `max(least, base + rate × weight)`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    least: f64,
    base: f64,
    rate: f64,
    capacity: Capacity,
}

impl Piece {
    pub fn free(capacity: Capacity) -> Self {
        Self { capacity, ..Self::default() }
    }

    fn price(&self, weight: f64) -> f64 {
        larger(self.least, self.base + self.rate * weight)
    }

    /// The weight up to which more costs nothing.
    fn paid_for(&self) -> f64 {
        if self.rate > 0.0 { (self.least - self.base) / self.rate } else { f64::INFINITY }
    }
}

/// Working memory, reused from one arc to the next.
#[derive(Clone, Default)]
pub(super) struct Knapsack {
    pub work: u64,
    /// The candidates, those with the most profit for their weight first.
    candidates: Vec<Candidate>,
    offered: Vec<Candidate>,
    order: Vec<u128>,
    /// The pieces of a tariff, each with the bound from its linear relaxation.
    pieces: Vec<(f64, Piece)>,
    trial: Vec<u32>,
    visits: u32,
    hold: Hold,
}

/// The limits on a consignment's measures. The search keeps to them, and the linear relaxation does not.
#[derive(Clone, Default)]
struct Hold {
    most: Measures,
    /// It is empty if there is no limit.
    each: Vec<Measures>,
    /// The running sums over the candidates on trial.
    sums: Vec<Measures>,
}

impl Hold {
    /// Puts the candidate beside the first so many on trial, if it fits.
    fn takes(&mut self, beside: usize, candidate: &Candidate) -> bool {
        let Some(own) = self.each.get(candidate.item as usize) else { return true };
        self.sums.truncate(beside);
        let sum = self.sums.last().map_or(*own, |sum| sum.plus(1.0, own));
        self.sums.push(sum);
        sum.are_within(&self.most)
    }
}

/// The best set so far, and its price less its profits. The figure may be only a bound.
#[derive(Clone, Default)]
pub(super) struct Choice {
    pub value: f64,
    pub pairs: Vec<u32>,
}

impl Knapsack {
    pub fn offer(&mut self, candidates: impl Iterator<Item = Candidate>) {
        self.hold.each.clear();
        self.offered.clear();
        self.offered.extend(candidates.filter(|candidate| candidate.profit > 0.0));
        // Whole numbers sort far faster than records. The bits of a positive figure are in its order.
        let rank = |(index, candidate): (u128, &Candidate)| {
            u128::from(!(candidate.profit / candidate.weight).to_bits()) << 32 | index
        };
        self.order.clear();
        self.order.extend((0..).zip(&self.offered).map(rank));
        self.order.sort_unstable();
        self.candidates.clear();
        self.candidates.extend(self.order.iter().map(|&rank| self.offered[rank as u32 as usize]));
        self.work += 2 * self.candidates.len() as u64;
    }

    /// Has the candidates on offer keep to what one consignment of the tariff holds.
    pub fn limit(&mut self, measures: &[Measures], tariff: &Tariff) {
        self.hold.most = tariff.holds.as_deref().copied().unwrap_or_default();
        self.hold.each.extend(measures);
    }

    /// Improves `best` if the tariff, multiplied by `factor`, can.
    pub fn pack_tariff(&mut self, tariff: &Tariff, factor: f64, capacity: Capacity, best: &mut Choice) {
        let all: f64 = self.candidates.iter().map(|candidate| candidate.weight).sum();
        let mut pieces = std::mem::take(&mut self.pieces);
        let mut add = |least: f64, base: f64, rate: f64, heaviest: f64| {
            let piece = Piece {
                least: factor * least,
                base: factor * base,
                rate: factor * rate,
                capacity: Capacity::exactly(heaviest),
            };
            pieces.push((self.relaxed(&piece, 0, 0.0, 0.0), piece));
        };
        for band in tariff.bands.iter() {
            let heaviest = smaller(capacity.limit(), band.max);
            let Some(per) = band.per.map(|per| per * (1.0 + 2.0 * TOLERANCE)) else {
                add(band.price(0.0), band.base, band.rate, heaviest);
                continue;
            };
            let (fewest, most) = (band.billed(0.0), band.billed(smaller(heaviest, all)));
            if most - fewest >= MOST_TRUCK_COUNTS {
                add(band.price(0.0), band.base, band.rate / per, heaviest);
                continue;
            }
            for trucks in (0..=(most - fewest) as u32).map(|more| fewest + f64::from(more)) {
                add(larger(band.minimum, band.base + band.rate * trucks), 0.0, 0.0, smaller(heaviest, trucks * per));
            }
        }
        pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (bound, piece) in pieces.drain(..) {
            if bound < best.value {
                self.pack(piece, best);
            }
        }
        self.pieces = pieces;
    }

    /// Improves `best` if this piece can.
    pub fn pack(&mut self, piece: Piece, best: &mut Choice) {
        self.visits = 0;
        self.search(&piece, 0, 0.0, 0.0, best);
        if self.visits > MOST_VISITS {
            best.value = smaller(best.value, self.relaxed(&piece, 0, 0.0, 0.0));
        }
    }

    /// Depth first, taking each candidate before trying without it (Horowitz and Sahni, 1974).
    fn search(&mut self, piece: &Piece, from: usize, weight: f64, profit: f64, best: &mut Choice) {
        let (taken, mut sums, mut turns) = (self.trial.len(), (weight, profit), Vec::new());
        self.visits += 1;
        if self.visits > MOST_VISITS || self.relaxed(piece, from, weight, profit) >= best.value {
            return;
        }
        for (index, candidate) in self.candidates.iter().enumerate().skip(from) {
            if !piece.capacity.holds(sums.0 + candidate.weight) {
                continue;
            }
            // Past the weight that is paid for, neither this nor any later one earns its rate.
            if sums.0 >= piece.paid_for() && candidate.profit <= piece.rate * candidate.weight {
                break;
            }
            if !self.hold.takes(self.trial.len(), candidate) {
                continue;
            }
            turns.push((index, sums));
            self.trial.push(candidate.pair);
            sums = (sums.0 + candidate.weight, sums.1 + candidate.profit);
        }
        if piece.price(sums.0) - sums.1 < best.value {
            best.value = piece.price(sums.0) - sums.1;
            best.pairs.clone_from(&self.trial);
        }
        self.work += (self.candidates.len() - from) as u64 / 2;
        for (count, (index, (weight, profit))) in turns.into_iter().enumerate().rev() {
            self.trial.truncate(taken + count);
            self.search(piece, index + 1, weight, profit, best);
        }
    }

    /// The least price less profits if the candidates from `from` on could be taken in part (Dantzig's bound).
    fn relaxed(&mut self, piece: &Piece, from: usize, mut weight: f64, mut profit: f64) -> f64 {
        let paid_for = smaller(piece.paid_for(), piece.capacity.limit());
        for candidate in &self.candidates[from..] {
            self.work += 1;
            let limit =
                if candidate.profit > piece.rate * candidate.weight { piece.capacity.limit() } else { paid_for };
            if weight + candidate.weight > limit && candidate.weight > 0.0 {
                let part = larger(limit - weight, 0.0);
                return piece.price(weight + part) - profit - candidate.profit * (part / candidate.weight);
            }
            (weight, profit) = (weight + candidate.weight, profit + candidate.profit);
        }
        piece.price(weight) - profit
    }
}
