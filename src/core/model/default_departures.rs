//! The departures that are assumed for lanes which need a timetable and have none.

use super::calendar::length_of_day;
use super::{Edge, InstanceFile, Provider, Task, Timetable, tidy};
use std::collections::{BTreeMap, BTreeSet};

/// Departures go on for this long after the last task is ready, if some task has no deadline.
const DAYS_WITH_NO_DEADLINE: f64 = 28.0;

impl InstanceFile {
    /// An unknown unit of time is taken to be hours.
    fn day(&self) -> f64 {
        self.time_unit.as_deref().and_then(length_of_day).unwrap_or(24.0)
    }

    /// How long after the start of a day its last task has been handled at its origin. Days count from time 0.
    pub fn usual_departure(&self) -> f64 {
        let handling: BTreeMap<_, _> =
            self.nodes.iter().filter_map(|node| Some((&node.id, node.time.as_ref()?))).collect();
        let sets_out = |task: &Task| {
            task.ready.unwrap_or(0.0) + handling.get(&task.from).and_then(|time| time.of(&task.id)).unwrap_or(0.0)
        };
        let day = self.day();
        tidy(self.tasks.iter().map(|task| sets_out(task) % day).fold(0.0, f64::max))
    }

    /// Has each `wanted` edge that lacks a timetable leave once a day, and returns whether there was any.
    /// The timetable goes to the provider, where it is easier to change, unless other edges would then get it too.
    pub fn add_daily_departures(&mut self, wanted: &[bool]) -> bool {
        let daily = Some(Timetable { at: vec![self.usual_departure()], every: Some(self.day()) });
        let lacking: Vec<_> = self.timetables().map(|timetable| timetable.is_none()).collect();
        let edges = self.edges.iter_mut().zip(wanted).zip(lacking).filter_map(|(edge, lacks)| lacks.then_some(edge));
        let (chosen, others): (Vec<(&mut Edge, _)>, Vec<_>) = edges.partition(|(_, wanted)| **wanted);
        let mixed: BTreeSet<_> = others.iter().map(|(edge, _)| &edge.provider).collect();
        let (is_any, mut whole) = (!chosen.is_empty(), BTreeSet::new());
        for (edge, _) in chosen {
            match &edge.provider {
                Some(id) if !mixed.contains(&edge.provider) => drop(whole.insert(id.clone())),
                _ => edge.departures = daily.clone(),
            }
        }
        for provider in self.providers.iter_mut().filter(|provider| whole.remove(&provider.id)) {
            provider.departures = daily.clone();
        }
        self.providers.extend(whole.into_iter().map(|id| Provider {
            id,
            departures: daily.clone(),
            ..Provider::default()
        }));
        is_any
    }

    /// Sets a horizon if departures would otherwise repeat for ever, and returns whether it did.
    /// One that ends before the last task is ready is dropped first.
    pub fn settle_horizon(&mut self) -> bool {
        let last_ready = self.tasks.iter().filter_map(|task| task.ready).fold(0.0, f64::max);
        self.horizon = self.horizon.filter(|horizon| *horizon >= last_ready);
        let is_endless = self.horizon.is_none()
            && self.tasks.iter().any(|task| task.deadline.is_none())
            && self.timetables().any(|timetable| timetable.is_some());
        if is_endless {
            self.horizon = Some(self.last_repeat().max(last_ready + DAYS_WITH_NO_DEADLINE * self.day()));
        }
        is_endless
    }
}
