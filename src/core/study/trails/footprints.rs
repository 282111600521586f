//! Some of the steps that the last iteration's ants took.

use crate::core::solve::{Move, Solver};
use serde::Serialize;

const MOST_SHOWN: usize = 160;

/// One ant's way for one task.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Footprints {
    task: usize,
    moves: Vec<Move>,
    /// Whether the ant was lost where these end. With no moves, that is at the origin.
    lost: bool,
}

/// A copy that has sent out the first iteration's first ants. No weight depends yet on how many follow them.
fn first_ants(solver: &Solver) -> Option<Solver> {
    const ANTS: u32 = 24;
    const MOST_PAIRS: usize = 200_000;
    if solver.search().as_colony().is_none() || solver.network().instance().pairs().count() > MOST_PAIRS {
        return None;
    }
    let (mut copy, mut settings) = (solver.clone(), solver.settings().clone());
    (settings.ants, settings.local_search) = (settings.ants.min(ANTS), false);
    copy.retune(settings).ok()?;
    copy.step();
    copy.check_formulas().ok().map(|()| copy)
}

/// Picks steps spread over the ants and the tasks. A way that a change has since barred is left out: no ant could take it now.
pub(super) fn sample(solver: &Solver, only: Option<usize>) -> Vec<Footprints> {
    let ahead = (solver.iteration() == 0).then(|| first_ants(solver));
    let Some(round) = ahead.as_ref().map_or(Some(solver), Option::as_ref).and_then(|solver| solver.search().round())
    else {
        return Vec::new();
    };
    let instance = solver.network().instance();
    let tasks = only.map_or(0..instance.task_count(), |task| task..(task + 1).min(instance.task_count()));
    let stride = tasks.len().div_ceil(MOST_SHOWN).max(1);
    let ways = round.sample.iter().enumerate().flat_map(|(ant, walk)| {
        let stuck = walk.stuck;
        let shown = tasks.clone().filter(move |task| (task + ant) % stride == 0 || stuck == Some(*task));
        let drawn = move |task| {
            round.moves(ant, task).into_iter().map(|step| Move { arc: instance.edge_arc(step.arc), ..step }).collect()
        };
        shown.map(move |task| Footprints { task, moves: drawn(task), lost: stuck == Some(task) })
    });
    let is_open = |way: &Footprints| way.moves.iter().all(|step| instance.barred(way.task, step.arc).is_none());
    ways.filter(|way| (way.lost || !way.moves.is_empty()) && is_open(way)).take(MOST_SHOWN).collect()
}
