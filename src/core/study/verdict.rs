//! Whether one contender's runs are better than another's, and by how much.

use crate::core::text::{Text, text};
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// A difference is called real if chance would give one so large less often than this.
const LEVEL: f64 = 0.05;
/// With no ties and no more runs than this on one side, the test is exact, as SciPy's is.
const MOST_EXACT: usize = 8;
/// With more contenders than this, only the leader's verdicts are put in words.
const MOST_TOLD_IN_FULL: usize = 3;

/// One contender's costs on one instance. A run with no plan has none.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ContenderCosts"))]
pub struct Sample {
    pub instance: String,
    pub contender: String,
    pub costs: Vec<Option<f64>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Verdict {
    pub instance: String,
    pub a: String,
    pub b: String,
    /// The share by which a's mean cost exceeds b's, and its 95% interval. Runs with no plan are not in it.
    pub difference: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// The p of the two-sided Mann–Whitney test, in which a run with no plan ranks last.
    pub p: f64,
    /// The same p, corrected by Holm's method over all the verdicts that were asked for together.
    pub p_adjusted: f64,
    pub sentence: Text,
    /// Whether it belongs in a short list of verdicts.
    #[cfg_attr(not(target_arch = "wasm32"), serde(skip))]
    pub is_main: bool,
}

impl Sample {
    fn planned(&self) -> impl Iterator<Item = f64> + '_ {
        self.costs.iter().flatten().copied()
    }

    /// Returns the mean, its squared relative standard error, and the number of runs with a plan.
    fn mean(&self) -> Option<(f64, f64, f64)> {
        let count = self.planned().count() as f64;
        let mean = self.planned().map(|cost| cost / count).sum::<f64>();
        let spread = self.planned().map(|cost| (cost / mean - 1.0).powi(2)).sum::<f64>() / (count - 1.0) / count;
        (count > 1.0 && mean > 0.0).then_some((mean, spread, count))
    }

    /// A key that sorts the best contender first: by its share of runs with no plan, and then by its mean cost.
    pub fn standing(&self) -> (u64, u64) {
        let planned = self.planned().count() as f64;
        (
            (1.0 - planned / self.costs.len() as f64).to_bits(),
            (self.planned().sum::<f64>() / planned.max(1.0)).abs().to_bits(),
        )
    }
}

/// Returns the chance that a run of `a` is worse than one of `b`, with a tie counting half, and the test's p.
fn mann_whitney(a: &Sample, b: &Sample) -> (f64, f64) {
    let ranked = |sample: &Sample, is_a| {
        sample.costs.iter().map(|cost| (cost.unwrap_or(f64::INFINITY), is_a)).collect::<Vec<_>>()
    };
    let mut all = [ranked(a, true), ranked(b, false)].concat();
    all.sort_by(|one, other| one.0.total_cmp(&other.0));
    let (mut below, mut u, mut ties) = (0.0, 0.0, 0.0);
    for tied in all.chunk_by(|one, other| one.0 == other.0) {
        let (count, of_a) = (tied.len() as f64, tied.iter().filter(|(_, is_a)| *is_a).count() as f64);
        u += of_a * (below + (count - of_a) / 2.0);
        (below, ties) = (below + count - of_a, ties + count.powi(3) - count);
    }
    let (few, many) = (a.costs.len().min(b.costs.len()), a.costs.len().max(b.costs.len()));
    let (pairs, count) = ((few * many) as f64, (few + many) as f64);
    let deviation = (pairs / 12.0 * (count + 1.0 - ties / (count * (count - 1.0)))).sqrt();
    let p = match ties == 0.0 && few <= MOST_EXACT {
        true => 2.0 * exact_tail(few, many, u.min(pairs - u) as usize),
        false if deviation > 0.0 => libm::erfc(((u - pairs / 2.0).abs() - 0.5) / deviation / std::f64::consts::SQRT_2),
        false => 1.0,
    };
    (u / pairs, p.min(1.0))
}

/// The chance that U is at most `u`. Its counts are the coefficients of a Gaussian binomial.
fn exact_tail(few: usize, many: usize, u: usize) -> f64 {
    let (mut counts, mut all) = (vec![0.0; u + 1], 1.0);
    counts[0] = 1.0;
    for step in 1..=few {
        (many + step..=u).rev().for_each(|at| counts[at] -= counts[at - many - step]);
        (step..=u).for_each(|at| counts[at] += counts[at - step]);
        all *= (many + step) as f64 / step as f64;
    }
    counts.iter().sum::<f64>() / all
}

/// The ratio of the means, and Welch's interval for its logarithm.
fn ratio(a: &Sample, b: &Sample) -> Option<[f64; 3]> {
    let ((mean, spread, count), (other_mean, other_spread, other_count)) = (a.mean()?, b.mean()?);
    let total = spread + other_spread;
    let freedom = total.powi(2) / (spread.powi(2) / (count - 1.0) + other_spread.powi(2) / (other_count - 1.0));
    let reach = StudentsT::new(0.0, 1.0, freedom).map_or(0.0, |t| t.inverse_cdf(1.0 - LEVEL / 2.0) * total.sqrt());
    Some([0.0, -reach, reach].map(|log| mean / other_mean * libm::exp(log)))
}

fn holm(p: &[f64]) -> Vec<f64> {
    let (mut order, mut adjusted, mut most): (Vec<_>, _, f64) = ((0..p.len()).collect(), p.to_vec(), 0.0);
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    for (smaller, at) in order.into_iter().enumerate() {
        most = most.max((p.len() - smaller) as f64 * p[at]);
        adjusted[at] = most.min(1.0);
    }
    adjusted
}

fn sentence(a: &Sample, b: &Sample, loses: f64, is_real: bool) -> Text {
    let (better, worse) = if loses > 0.5 { (b, a) } else { (a, b) };
    let (one, other) = (&better.contender, &worse.contender);
    if !is_real {
        let (one, other) = (&a.contender, &b.contender);
        return text!("These runs cannot tell {one} and {other} apart.", "这些运行无法区分 {one} 与 {other}。");
    }
    let percent = |ratio: f64| {
        format!("{:.*}", if (1.0 - ratio).abs() < 0.001 { 2 } else { 1 }, 100.0 * (1.0 - ratio)).replace('-', "−")
    };
    let wins = (100.0 * loses.max(1.0 - loses)).round();
    let cost = match ratio(better, worse).map(|ratios| (ratios[2] < 1.0, ratios.map(percent))) {
        Some((true, [by, most, least])) => text!(
            "{one} is {by}% cheaper than {other} ({least} to {most}%).",
            "{one} 比 {other} 便宜 {by}%（{least} 至 {most}%）。"
        ),
        _ => text!(
            "{one} beats {other} in {wins}% of pairs of runs, but its mean is not clearly lower.",
            "在 {wins}% 的两两对比中 {one} 胜过 {other}，但其平均值并不明显更低。"
        ),
    };
    let [own, others] = [better, worse].map(|sample| format!("{} / {}", sample.planned().count(), sample.costs.len()));
    let plans = text!(
        "{one} finds a plan in {own} runs, and {other} in {others}.",
        "{one} 有 {own} 次找到方案，{other} 有 {others} 次。"
    );
    let has_failures = a.costs.iter().chain(&b.costs).any(Option::is_none);
    match (has_failures, ratio(a, b)) {
        (false, _) => cost,
        (true, None) => plans,
        (true, Some(_)) => Text::join([cost, plans], " ", ""),
    }
}

/// Judges each pair of contenders that have at least two runs on the same instance.
pub fn verdicts(samples: &[Sample]) -> Vec<Verdict> {
    let judged: Vec<_> = samples.iter().filter(|sample| sample.costs.len() > 1).collect();
    let pairs = judged.iter().enumerate().flat_map(|(at, a)| judged[at + 1..].iter().map(move |b| (*a, *b)));
    let pairs: Vec<_> = pairs.filter(|(a, b)| a.instance == b.instance).collect();
    let (losses, p): (Vec<_>, Vec<_>) = pairs.iter().map(|(a, b)| mann_whitney(a, b)).unzip();
    let adjusted = holm(&p);
    let verdict = |(at, &(a, b)): (usize, &(&Sample, &Sample))| {
        let field = || judged.iter().filter(|other| other.instance == a.instance);
        let leader = field().min_by_key(|sample| sample.standing()).map(|sample| &sample.contender);
        let [difference, low, high] = [0, 1, 2].map(|end| ratio(a, b).map(|ratios| ratios[end] - 1.0));
        Verdict {
            instance: a.instance.clone(),
            a: a.contender.clone(),
            b: b.contender.clone(),
            difference,
            low,
            high,
            p: p[at],
            p_adjusted: adjusted[at],
            sentence: sentence(a, b, losses[at], adjusted[at] < LEVEL),
            is_main: field().count() <= MOST_TOLD_IN_FULL || [Some(&a.contender), Some(&b.contender)].contains(&leader),
        }
    };
    pairs.iter().enumerate().map(verdict).collect()
}
