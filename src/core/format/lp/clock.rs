//! Timetables: each task has a time at each node, and takes only departures that have not left by then.

use super::{Program, Term, x};
use crate::core::model::ArcId;
use std::collections::BTreeMap;
use std::io::Result;

impl Program<'_> {
    pub(super) fn clock_legend(&mut self) -> Result<()> {
        let instance = self.instance;
        if instance.schedule().is_some() {
            writeln!(self.out, "\\   s_t_n    when task t can leave node n, counted from its ready time")?;
        }
        let mut departures = self.arcs.iter().filter_map(|usable| Some((usable.arc, instance.departs(usable.arc)?)));
        departures
            .try_for_each(|(arc, time)| writeln!(self.out, "\\ arc {arc}: arc {} at {time:?}", instance.edge_arc(arc)))
    }

    pub(super) fn clock(&mut self, task: usize, arcs: &[ArcId]) -> Result<()> {
        let instance = self.instance;
        let (origin, destination) = (instance.origin(task), instance.destination(task));
        let (at, set_out) = (|node: u32| format!("s_{task}_{node}"), instance.node_time(task, origin));
        let leaves = |arc| instance.departs(arc).map(|departs| (departs - instance.ready(task)).max(0.0));
        let deadline = instance.file().tasks[task].deadline;
        // No route ends later.
        let longest = arcs.iter().map(|&arc| instance.leg_time(task, arc)).fold(0.0, f64::max);
        let last =
            arcs.iter().filter_map(|&arc| leaves(arc)).fold(set_out, f64::max) + instance.node_count() as f64 * longest;
        let end = deadline.map_or(last, |deadline| deadline.min(last));
        let [mut arriving, mut leaving] = [(); 2].map(|()| BTreeMap::<u32, Vec<Term>>::new());
        for &arc in arcs {
            let (tail, head, takes) = (instance.tail(arc), instance.head(arc), instance.leg_time(task, arc));
            let Some(leaves) = leaves(arc) else {
                let terms = [(1.0, at(head)), (-1.0, at(tail)), (-end - takes, x(task, arc))];
                self.row(&format!("travel_{task}_{arc}"), terms, &format!(" >= {:?}", -end))?;
                continue;
            };
            arriving.entry(head).or_insert_with(|| vec![(1.0, at(head))]).push((-leaves - takes, x(task, arc)));
            leaving.entry(tail).or_insert_with(|| vec![(1.0, at(tail))]).push((end - leaves, x(task, arc)));
        }
        for (node, terms) in arriving {
            self.row(&format!("arrive_{task}_{node}"), terms, " >= 0")?;
        }
        for (node, terms) in leaving {
            self.row(&format!("catch_{task}_{node}"), terms, &format!(" <= {end:?}"))?;
        }
        self.row(&format!("ready_{task}"), [(1.0, at(origin))], &format!(" >= {set_out:?}"))?;
        self.row(&format!("deadline_{task}"), [(1.0, at(destination))], &format!(" <= {end:?}"))
    }
}
