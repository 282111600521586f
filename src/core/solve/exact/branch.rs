//! Splits a node of the search tree in two.
//!
//! A route leaves a node by at most one link, and enters it by at most one. So if those links are dealt into two sets,
//! every route avoids one set or the other (Barnhart, Hane and Vance, 2000).

use super::volume::Volume;

/// Each half bars one of these sets of the task's links, given as indices into its whole graph.
pub(super) struct Split {
    pub task: usize,
    pub barred: [Vec<u32>; 2],
}

/// Splits where the averaged routes are most divided. Returns `None` if each task has only one route left.
pub(super) fn choose(volume: &Volume, arc_slots: usize) -> Option<Split> {
    let relaxation = &volume.relaxation;
    // By arc: the prices of the tasks that are neither on it nor off it, which a choice there helps to settle.
    let mut unsettled = vec![0.0; arc_slots];
    for (link, flow) in relaxation.graphs.iter().flat_map(|graph| &graph.links).zip(&volume.flow) {
        unsettled[link.arc as usize] += flow.min(1.0 - flow).max(0.0) * link.price;
    }
    let mut best: Option<(f64, usize, Vec<usize>)> = None;
    for (task, graph) in relaxation.graphs.iter().enumerate() {
        let flow = &volume.flow[relaxation.pairs(task)];
        let mut consider = |links: &mut dyn Iterator<Item = usize>| {
            let links: Vec<_> = links.collect();
            let total: f64 = links.iter().map(|&link| flow[link]).sum();
            let most = links.iter().map(|&link| flow[link]).fold(0.0, f64::max);
            let price: f64 = links.iter().map(|&link| flow[link] * graph.links[link].price).sum();
            let others: f64 = links.iter().map(|&link| flow[link] * unsettled[graph.links[link].arc as usize]).sum();
            let stake = (price + 1e-100) * (others + 1e-9 * price + 1e-100).sqrt();
            // Routes that miss the node stay in both halves, so a node that all pass is worth more.
            let score = ((total - most).min(total / 2.0) + 1e-6 * total) * total * stake;
            if links.len() > 1 && best.as_ref().is_none_or(|(best, ..)| score > *best) {
                best = Some((score, task, links));
            }
        };
        for node in 0..graph.node_count() as u32 {
            consider(&mut graph.leaving(node));
            consider(&mut graph.entering(node));
        }
    }
    let (_, task, mut links) = best?;
    let (graph, pairs) = (&relaxation.graphs[task], relaxation.pairs(task));
    let flow = &volume.flow[pairs.clone()];
    links.sort_by(|&a, &b| flow[b].total_cmp(&flow[a]));
    let ends = |link: usize| (graph.links[link].tail, graph.links[link].head);
    let (mut sides, mut sums) = ([Vec::new(), Vec::new()], [0.0, 0.0]);
    for (index, &link) in links.iter().enumerate() {
        // A link that is hardly used goes with those parallel to it, so that a half cannot just switch provider.
        let beside = |side: &Vec<usize>| side.iter().take(8).any(|&other| ends(other) == ends(link));
        let lighter = usize::from(sums[1] < sums[0]);
        let side = match (beside(&sides[0]), beside(&sides[1])) {
            _ if index < 2 => index,
            (first, second) if first != second && flow[link] < 0.1 => usize::from(second),
            _ => lighter,
        };
        sides[side].push(link);
        sums[side] += flow[link] + 1e-3;
    }
    let whole = &relaxation.whole[pairs];
    Some(Split { task, barred: sides.map(|side| side.into_iter().map(|link| whole[link]).collect()) })
}
