//! How the search spends its effort. A large network of departures has many links that are nearly alike, so branching
//! on one gains little: it pays there to bring the root's bound to its limit, and to go on longer with local search.

use crate::core::solve::graph::TaskGraph;

/// With fewer links than this, branching soon ends the search whatever the pace.
const FEWEST_LINKS: usize = 2_000;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// Whether the root is worked on until its bound stops rising, and gives local search a shortlist.
    pub dwells_at_root: bool,
    /// The volume algorithm's first step size below the root.
    pub branch_step_size: f64,
    /// The loss that annealing accepts as a cycle begins, as a share of the mean task's cost.
    pub temperature: f64,
    /// Local search counts as productive until it has done this many times the work that led to the last better plan...
    pub patience: u64,
    /// ...and this much more for each link.
    pub work_per_link: u64,
}

impl Pace {
    pub fn of(graphs: &[TaskGraph]) -> Self {
        let timed = graphs.iter().filter(|graph| graph.clock.is_some());
        match timed.map(|graph| graph.links.len()).sum::<usize>() >= FEWEST_LINKS {
            true => Self {
                dwells_at_root: true,
                branch_step_size: 0.1,
                temperature: 0.04,
                patience: 8,
                work_per_link: 1_000,
            },
            false => {
                Self { dwells_at_root: false, branch_step_size: 0.2, temperature: 0.02, patience: 3, work_per_link: 40 }
            }
        }
    }
}
