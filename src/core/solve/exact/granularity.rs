//! What is known of every plan's cost before any is found.

use crate::core::solve::graph::TaskGraph;
use crate::core::solve::loads::Loads;

/// Figures are counted in whole ten-thousandths.
const FINEST: f64 = 1e4;

/// Every plan's cost is a whole multiple of this, so a better plan is better by at least this much. It is 0 if the
/// figures have too many decimals to tell.
pub(super) fn granularity(graphs: &[TaskGraph], loads: &Loads) -> f64 {
    if loads.any_pooled() {
        return 0.0;
    }
    let links = || graphs.iter().flat_map(|graph| &graph.links);
    let prices = divisor(links().map(|link| link.price));
    let node_costs =
        divisor(links().map(|link| link.node_cost).chain(graphs.iter().map(|graph| graph.journey.origin_cost)));
    let mut discounts: Vec<_> = (0..=loads.skip_arc()).map(|arc| loads.on(arc).discount).collect();
    discounts.sort_by_key(|discount| [discount.rate, discount.floor].map(f64::to_bits));
    discounts.dedup();
    let factors = divisor(discounts.iter().flat_map(|discount| (1..=graphs.len()).map(|tasks| discount.factor(tasks))));
    match (prices, factors, node_costs) {
        (Some(prices), Some(factors), Some(node_costs)) => {
            gcd(prices * factors, node_costs * FINEST as u64) as f64 / (FINEST * FINEST)
        }
        _ => 0.0,
    }
}

/// More than any plan costs: a bound that passes it proves that there is none.
pub(super) fn ceiling(graphs: &[TaskGraph]) -> f64 {
    let dearest_exits = |graph: &TaskGraph| {
        let groups = graph.links.chunk_by(|a, b| a.tail == b.tail);
        groups.map(|links| links.iter().map(|link| link.price + link.node_cost).fold(0.0, f64::max)).sum::<f64>()
    };
    let most: f64 = graphs.iter().map(|graph| graph.journey.origin_cost + dearest_exits(graph)).sum();
    if most > 0.0 { most * 1.01 } else { 1.0 }
}

/// The greatest common divisor in units of 1 / [`FINEST`], if every figure is a whole number of those.
fn divisor(mut figures: impl Iterator<Item = f64>) -> Option<u64> {
    figures.try_fold(0, |common, figure| {
        let (scaled, whole) = (figure * FINEST, (figure * FINEST).round());
        (scaled < 1e14 && (scaled - whole).abs() <= 1e-14 * scaled).then(|| gcd(whole as u64, common))
    })
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
