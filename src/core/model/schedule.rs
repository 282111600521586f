//! Each departure as a pair of arcs, and the departures that each task could take in time.
//!
//! Departures are numbered after the edges: first those that do not repeat, then the others in order of time. So a later
//! horizon or a closed edge renumbers none, and a plan means the same in each variation of an instance.

use super::{ArcId, Instance, InstanceFile, Sailing, Timetable, allowance, last_call};
use crate::core::limits;
use crate::core::paths::least_labels;
use crate::core::text::{Text, count, text};
use crate::{Error, Result};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Departure {
    time: f64,
    edge: u32,
    /// Its position among its edge's departures.
    rank: u32,
}

#[derive(Debug, PartialEq)]
pub struct Schedule {
    departures: Vec<Departure>,
    /// The time and the forward arc of each edge's departures, in order. An edge with no timetable has `None`.
    by_edge: Vec<Option<Vec<(f64, ArcId)>>>,
    /// By half of an arc's number: what a departure takes if it says, and for an edge the least that any of its own does.
    takes: Vec<Option<f64>>,
}

impl Schedule {
    /// Returns `None` if no edge has a timetable.
    pub(super) fn of(file: &InstanceFile) -> Result<Option<Self>> {
        let timetables: Vec<_> = file.timetables().collect();
        if timetables.iter().all(Option::is_none) {
            return Ok(None);
        }
        let first_ready = file.tasks.iter().map(|task| task.ready.unwrap_or(0.0)).fold(f64::INFINITY, f64::min);
        let (horizon, mut listed, mut all) = (file.last_repeat(), HashMap::new(), Vec::new());
        for (edge, timetable) in (0..).zip(&timetables).filter_map(|(edge, timetable)| Some((edge, (*timetable)?))) {
            let room = limits::DEPARTURES - all.len();
            let list = || {
                (timetable.count(first_ready, horizon) <= room as f64)
                    .then(|| timetable.times(first_ready, horizon, u32::MAX))
            };
            let times = listed.entry(std::ptr::from_ref::<Timetable>(timetable)).or_insert_with(list);
            let times = times
                .as_ref()
                .filter(|times| times.len() <= room)
                .ok_or_else(|| too_many(limits::DEPARTURES, text!("departures", "个班次")))?;
            let departure = |(rank, &Sailing { leaves: time, takes })| {
                (timetable.every.is_some(), Departure { time, edge, rank }, takes)
            };
            all.extend((0..).zip(times).map(departure));
        }
        all.sort_by_key(|(repeats, departure, _)| (*repeats, departure.time.to_bits()));
        let mut by_edge: Vec<_> = timetables.iter().map(|timetable| timetable.map(|_| Vec::new())).collect();
        for (slot, (_, departure, _)) in (file.edges.len() as ArcId..).zip(&all) {
            by_edge[departure.edge as usize].get_or_insert_default().push((departure.time, 2 * slot));
        }
        let quickest = timetables.iter().map(|timetable| timetable.and_then(Timetable::quickest));
        let takes = quickest.chain(all.iter().map(|(.., takes)| *takes)).collect();
        Ok(Some(Self { departures: all.into_iter().map(|(_, departure, _)| departure).collect(), by_edge, takes }))
    }

    pub(super) fn len(&self) -> usize {
        self.departures.len()
    }

    #[inline]
    fn departure(&self, arc: ArcId) -> Option<&Departure> {
        self.departures.get((arc as usize / 2).wrapping_sub(self.by_edge.len()))
    }

    /// When the arc leaves, if it is a departure.
    #[inline]
    pub fn departs(&self, arc: ArcId) -> Option<f64> {
        self.departure(arc).map(|departure| departure.time)
    }

    pub(super) fn takes(&self, arc: ArcId) -> Option<f64> {
        self.takes[arc as usize / 2]
    }

    #[inline]
    pub(super) fn edge_arc(&self, arc: ArcId) -> ArcId {
        self.departure(arc).map_or(arc, |departure| 2 * departure.edge + arc % 2)
    }

    /// The time and the forward arc of each of the edge's departures, if it has a timetable.
    pub(super) fn along(&self, edge_arc: ArcId) -> Option<&[(f64, ArcId)]> {
        self.by_edge.get(edge_arc as usize / 2)?.as_deref()
    }
}

fn too_many(limit: usize, what: Text) -> Error {
    let limit = count(limit);
    Error::new(
        Text::verbatim("departures"),
        text!("The timetables pass the limit of {limit} {what}.", "时刻表超过了 {limit} {what}的上限。", what = what),
        text!(
            "Plan a shorter period, with an earlier horizon or tighter deadlines, or let departures repeat less often.",
            "请缩短计划期（提前截止时间或收紧时限），或降低班次频率。"
        ),
    )
}

/// Numbers each pair of a task and an arc that it might take, for arrays that hold a figure for each.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pairs {
    edge_arcs: usize,
    count: usize,
    windows: Option<Arc<Windows>>,
}

#[derive(Debug, PartialEq)]
struct Windows {
    schedule: Arc<Schedule>,
    /// The rank of the first departure in time and the number of its pair, indexed by `task * edge_arcs + arc`.
    firsts: Vec<(u32, u32)>,
}

impl Pairs {
    /// Only times count here, so the numbers stay as they are when an edge closes or a price changes.
    pub(super) fn of(instance: &Instance) -> Result<Self> {
        let (edge_arcs, tasks) = (instance.edge_arcs(), instance.task_count());
        let Some(schedule) = instance.schedule() else {
            return Ok(Self { edge_arcs, count: edge_arcs * tasks, windows: None });
        };
        if instance.file().is_large() {
            return Err(too_many(limits::EDGE_TASK_PAIRS, text!("edge-task pairs", "个边与任务的组合")));
        }
        let [from, to] = instance.arcs_by_node(|_| true);
        let (mut firsts, mut count, mut timed) = (Vec::with_capacity(edge_arcs * tasks + 1), 0, 0);
        for task in 0..tasks {
            let in_time = windows(instance, schedule, task, [&from, &to]);
            for arc in 0..edge_arcs as ArcId {
                let ranks = in_time(arc);
                firsts.push((ranks.as_ref().map_or(0, |ranks| ranks.start as u32), count as u32));
                timed += ranks.as_ref().map_or(0, Range::len);
                count += ranks.as_ref().map_or(1, Range::len);
            }
            if timed > limits::DEPARTURE_TASK_PAIRS {
                return Err(too_many(
                    limits::DEPARTURE_TASK_PAIRS,
                    text!("pairs of a task and a departure that it could take", "个任务与可选班次的组合"),
                ));
            }
        }
        firsts.push((0, count as u32));
        Ok(Self { edge_arcs, count, windows: Some(Arc::new(Windows { schedule: schedule.clone(), firsts })) })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn of_task(&self, task: usize) -> Range<usize> {
        let first = |task: usize| {
            self.windows
                .as_ref()
                .map_or(task * self.edge_arcs, |windows| windows.firsts[task * self.edge_arcs].1 as usize)
        };
        first(task)..first(task + 1)
    }

    /// The arc must be one of [`Self::arcs`].
    #[inline(always)]
    pub fn index(&self, task: usize, arc: ArcId) -> usize {
        let Some(windows) = &self.windows else { return task * self.edge_arcs + arc as usize };
        let (first_rank, first) = windows.firsts[task * self.edge_arcs + windows.schedule.edge_arc(arc) as usize];
        (first + windows.schedule.departure(arc).map_or(0, |departure| departure.rank - first_rank)) as usize
    }

    /// The edge's arc itself or, if it has a timetable, those of its departures that the task could take in time.
    pub fn arcs(&self, task: usize, edge_arc: ArcId) -> impl Iterator<Item = ArcId> + '_ {
        let departures = self.windows.as_ref().and_then(|windows| {
            let [(rank, first), (_, end)] =
                [0, 1].map(|next| windows.firsts[task * self.edge_arcs + edge_arc as usize + next]);
            Some(&windows.schedule.along(edge_arc)?[rank as usize..][..(end - first) as usize])
        });
        let own = departures.is_none().then_some(edge_arc);
        departures.into_iter().flatten().map(move |(_, arc)| arc + edge_arc % 2).chain(own)
    }
}

/// Gives the ranks of an edge's departures from the first to the last that lies on a punctual way, if it has a timetable.
fn windows<'a>(
    instance: &'a Instance,
    schedule: &'a Schedule,
    task: usize,
    [from, to]: [&[Vec<ArcId>]; 2],
) -> impl Fn(ArcId) -> Option<Range<usize>> + 'a {
    let (origin, destination, ready) = (instance.origin(task), instance.destination(task), instance.ready(task));
    let takes = move |arc| instance.leg_time(task, arc);
    let missed = move |departures: &[(f64, ArcId)], time: f64| {
        departures.partition_point(|(at, _)| last_call(*at, ready) < time)
    };
    let lands = move |&(at, forward): &(f64, ArcId), arc: ArcId| at - ready + takes(forward + arc % 2);
    // A later departure may land first. The edge's own time is the least that any takes, and so limits each scan.
    let arriving_by = move |departures: &[(f64, ArcId)], arc, time: f64| {
        let time = time.max(allowance(Some(time)));
        let possible = &departures[..departures.partition_point(|(at, _)| at - ready + takes(arc) <= time)];
        possible.iter().rposition(|departure| lands(departure, arc) <= time).map_or(0, |last| last + 1)
    };
    let arrival = |arc, time| {
        let Some(departures) = schedule.along(arc) else { return time + takes(arc) };
        let mut first = f64::INFINITY;
        for departure in &departures[missed(departures, time)..] {
            if departure.0 - ready + takes(arc) >= first {
                break;
            }
            first = first.min(lands(departure, arc));
        }
        first
    };
    let last_start = |arc, time| match schedule.along(arc) {
        Some(departures) => departures[..arriving_by(departures, arc, time)]
            .last()
            .map_or(f64::NEG_INFINITY, |(at, _)| last_call(*at, ready)),
        None => time - takes(arc),
    };
    let earliest = least_labels(from.len(), (origin, instance.node_time(task, origin)), |node, time| {
        from[node as usize].iter().map(move |&arc| (instance.head(arc), arrival(arc, time).max(time)))
    });
    // Negated, so that the latest time is the least label.
    let latest = least_labels(to.len(), (destination, -instance.time_allowed(task)), |node, label| {
        to[node as usize].iter().map(move |&arc| (instance.tail(arc), label.max(-last_start(arc, -label))))
    });
    move |arc| {
        let (departures, tail, head) = (schedule.along(arc)?, instance.tail(arc), instance.head(arc));
        let leads_on =
            (arc % 2 == 0 || instance.edge(arc).two_way) && tail != head && tail != destination && head != origin;
        let first = missed(departures, earliest[tail as usize]);
        Some(first..if leads_on { arriving_by(departures, arc, -latest[head as usize]).max(first) } else { first })
    }
}
