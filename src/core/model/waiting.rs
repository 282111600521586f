//! Tasks that are pooled with no timetable wait for each other. A plan in which that makes one late is no plan.

use super::{Instance, Plan};
use crate::core::text::{Text, text};

/// Why no plan is given, if this many tasks of the cheapest would be late, and the remedy.
pub fn would_be_late(late: usize) -> Text {
    text!(
        "The pooled lanes have no timetable, so loads that share one must wait for each other. In the cheapest plan found, that makes {late} of them late. Give those lanes departures, or switch pooling off.",
        "拼货线路没有时刻表，同行的货物必须互相等待。在找到的最便宜方案中，这会使 {late} 批货物超时。请为这些线路设置班次，或关闭拼货。"
    )
}

impl Plan {
    pub fn waits_too_long(&self, instance: &Instance) -> bool {
        self.late_if_waiting(instance).is_some_and(|late| late > 0)
    }

    /// Counts the tasks that would be late if each pooled consignment waited for all its tasks. Returns `None` if the
    /// plan pools nothing without a timetable, or if no task has a deadline.
    pub fn late_if_waiting(&self, instance: &Instance) -> Option<usize> {
        let is_due = |task: &usize| instance.time_allowed(*task).is_finite();
        self.carried().filter(|_| !instance.pools().is_empty()).find(is_due)?;
        let untimed = self
            .shared_arcs()
            .into_iter()
            .filter(|(arc, _)| instance.pool(*arc).is_some() && instance.departs(*arc).is_none());
        let consignments =
            untimed.flat_map(|(arc, tasks)| instance.consignments(tasks).into_iter().map(move |tasks| (arc, tasks)));
        let is_pooled = |(arc, tasks): &(_, Vec<usize>)| {
            let consignment = instance.consignment(*arc, tasks);
            instance.pricing(*arc).saving_of(&consignment) > 1e-12 * consignment.group.apart
        };
        let consignments: Vec<_> = consignments.filter(is_pooled).collect();
        if consignments.is_empty() {
            return None;
        }
        let own = |task: usize, arc| {
            let on_arc = &consignments[consignments.partition_point(|(other, _)| *other < arc)..];
            on_arc
                .iter()
                .take_while(|(other, _)| *other == arc)
                .find(|(_, tasks)| tasks.contains(&task))
                .map(|(_, tasks)| tasks.as_slice())
        };
        // Each task's state is the number of legs that it has done, and the time that they took.
        let mut states: Vec<_> =
            (0..self.routes.len()).map(|task| (0, instance.node_time(task, instance.origin(task)))).collect();
        let mut moving: Vec<_> = self.carried().collect();
        while let Some(task) = moving.pop() {
            let next = |task: usize| self.routes[task].get(states[task].0).copied();
            let (Some(arc), alone) = (next(task), [task]) else { continue };
            let company = own(task, arc).unwrap_or(&alone);
            if company.iter().all(|&other| next(other) == Some(arc)) {
                let leaves = company.iter().map(|&other| states[other].1).fold(0.0, f64::max);
                company
                    .iter()
                    .for_each(|&other| states[other] = (states[other].0 + 1, instance.arrival(other, arc, leaves)));
                moving.extend(company);
            }
        }
        // Tasks that wait for each other in a circle never arrive.
        let is_late =
            |&task: &usize| states[task].0 < self.routes[task].len() || instance.lateness(task, states[task].1) > 0.0;
        Some(self.carried().filter(is_due).filter(is_late).count())
    }
}
