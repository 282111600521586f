//! The timetable that pooled lanes are given where they have none. It is there only for as long as they pool.

use super::calendar::length_of_day;
use super::{Band, Edge, InstanceFile, Provider, Task, Timetable, tidy};
use std::collections::{BTreeMap, BTreeSet};

/// Departures go on for this long after the last task is ready, if some task has no deadline.
const DAYS_WITH_NO_DEADLINE: f64 = 28.0;

impl Edge {
    /// Whether loads could pay less together than apart. They cannot at one rate for every weight.
    pub fn rewards_pooling(&self) -> bool {
        let is_flat =
            |band: &Band| [band.min, band.base, band.per, band.minimum].iter().all(|term| term.unwrap_or(0.0) == 0.0);
        self.tariff.as_deref().is_some_and(|bands| !bands.iter().all(is_flat))
    }
}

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

    /// Once a day, when the day's last task can leave.
    pub fn daily_departures(&self) -> Timetable {
        Timetable::new(vec![self.usual_departure()], Some(self.day()))
    }

    /// The timetable that was given so that loads could be pooled, if any was.
    pub fn pooling_departures(&self) -> Option<&Timetable> {
        self.timetables().flatten().find(|timetable| timetable.for_pooling)
    }

    /// Puts this timetable, in place of any that was given for pooling before, on each pooled lane that needs one and has
    /// none. Returns whether there is such a lane.
    pub fn depart_for_pooling(&mut self, timetable: Option<Timetable>) -> bool {
        let of_providers = self.providers.iter_mut().map(|provider| &mut provider.departures);
        for own in of_providers.chain(self.edges.iter_mut().map(|edge| &mut edge.departures)) {
            own.take_if(|own| own.for_pooling);
        }
        let is_bare = |(pooled, timetable): (bool, Option<_>)| pooled && timetable.is_none();
        let mut wanted: Vec<_> = self.pooled_edges().into_iter().zip(self.timetables()).map(is_bare).collect();
        let is_dated = self.tasks.iter().any(|task| task.ready.is_some());
        for (edge, wanted) in
            self.edges.iter_mut().zip(&mut wanted).filter(|(edge, wanted)| **wanted && !edge.rewards_pooling())
        {
            // Beside ready times, a pooled lane must have a timetable. This one is better off unpooled.
            (*wanted, edge.pooled) = (false, if is_dated { Some(false) } else { edge.pooled });
        }
        if let Some(timetable) = timetable {
            self.give_departures(&wanted, Timetable { for_pooling: true, ..timetable });
        }
        wanted.contains(&true)
    }

    /// The timetable goes to the provider, where it is easier to change, unless other edges would then get it too.
    fn give_departures(&mut self, wanted: &[bool], timetable: Timetable) {
        let given = Some(timetable);
        let lacking: Vec<_> = self.timetables().map(|timetable| timetable.is_none()).collect();
        let edges = self.edges.iter_mut().zip(wanted).zip(lacking).filter_map(|(edge, lacks)| lacks.then_some(edge));
        let (chosen, others): (Vec<(&mut Edge, _)>, Vec<_>) = edges.partition(|(_, wanted)| **wanted);
        let mixed: BTreeSet<_> = others.iter().map(|(edge, _)| &edge.provider).collect();
        let mut whole = BTreeSet::new();
        for (edge, _) in chosen {
            match &edge.provider {
                Some(id) if !mixed.contains(&edge.provider) => drop(whole.insert(id.clone())),
                _ => edge.departures = given.clone(),
            }
        }
        for provider in self.providers.iter_mut().filter(|provider| whole.remove(&provider.id)) {
            provider.departures = given.clone();
        }
        self.providers.extend(whole.into_iter().map(|id| Provider {
            id,
            departures: given.clone(),
            ..Provider::default()
        }));
    }

    /// Sets a horizon if departures would otherwise repeat for ever, and returns whether it did.
    /// One that ends before the last task is ready is dropped first.
    pub fn settle_horizon(&mut self) -> bool {
        let last_ready = self.tasks.iter().filter_map(|task| task.ready).fold(0.0, f64::max);
        self.horizon = self.horizon.filter(|horizon| *horizon >= last_ready);
        let is_endless = self.horizon.is_none()
            && self.tasks.iter().any(|task| task.deadline.is_none())
            && self.timetables().any(|timetable| timetable.is_some_and(|timetable| timetable.every.is_some()));
        if is_endless {
            self.horizon = Some(self.last_repeat().max(last_ready + DAYS_WITH_NO_DEADLINE * self.day()));
        }
        is_endless
    }
}
