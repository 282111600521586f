//! The links that lie near each task's way.

use crate::core::solve::graph::TaskGraph;
use crate::core::solve::reroute::Detours;

/// A task is not expected to go further out of its way than this share of its cheapest route.
pub(super) const FURTHEST: f32 = 0.6;

pub(super) struct Corridors {
    /// Each task's nearby links with their detours, the least detour first.
    pub links: Vec<Vec<(f32, u32)>>,
    /// Each arc's nearby tasks with their detours, the least detour first.
    pub tasks: Vec<Vec<(f32, u32)>>,
}

impl Corridors {
    pub fn new(graphs: &[TaskGraph], arc_slots: usize) -> Self {
        let nearest_first =
            |near: &mut Vec<(f32, u32)>| near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut this = Self { links: Vec::new(), tasks: vec![Vec::new(); arc_slots] };
        for (task, graph) in (0..).zip(graphs) {
            let detours = Detours::new(std::slice::from_ref(graph));
            let mut near: Vec<_> =
                detours.of(0).iter().copied().zip(0..).filter(|(detour, _)| *detour <= FURTHEST).collect();
            nearest_first(&mut near);
            near.iter()
                .for_each(|&(detour, link)| this.tasks[graph.links[link as usize].arc as usize].push((detour, task)));
            this.links.push(near);
        }
        this.tasks.iter_mut().for_each(nearest_first);
        this
    }
}
