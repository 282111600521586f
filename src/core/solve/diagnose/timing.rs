//! A task that the timetables keep from arriving in time.

use super::{deadline_of, lane, spaced};
use crate::core::limits;
use crate::core::model::{ArcId, Instance, Timetable, tidy};
use crate::core::paths::least_labels;
use crate::core::text::{Text, figure, text};

/// Returns the cause, and the changes of which any one would let the task travel. Returns `None` if the task would
/// have no route even without timetables.
pub(super) fn explain(instance: &Instance, task: usize) -> Option<(Text, Vec<Text>)> {
    let (file, ready) = (instance.file(), instance.ready(task));
    let (spec, origin, destination) = (&file.tasks[task], instance.origin(task), instance.destination(task));
    let timetables: Vec<Option<&Timetable>> = file.timetables().collect();
    // A longer deadline would move the horizon too, unless that is given.
    let (horizon, timetable) = (file.horizon.unwrap_or(f64::INFINITY), |arc: ArcId| timetables[arc as usize / 2]);
    let is_open = |arc| instance.barred(task, arc).is_none();
    let [leaving, entering] = instance.arcs_by_node(is_open);
    let leaves = |arc, time| timetable(arc).map_or(Some(time), |timetable| timetable.next(time, horizon));
    let arrival = |arc, time| {
        leaves(arc, time).map_or(f64::INFINITY, |leaves: f64| leaves.max(time) + instance.leg_time(task, arc))
    };
    let earliest = least_labels(leaving.len(), (origin, ready + instance.node_time(task, origin)), |node, time| {
        leaving[node as usize].iter().map(move |&arc| (instance.head(arc), arrival(arc, time)))
    });
    let (name, to, at) = (&spec.id, &spec.to, |node: u32| earliest[node as usize]);

    if at(destination).is_finite() {
        let cause = text!(
            "{name} is ready {ready} and due {due}, but the quickest connection only gets it to {to} {arrives}.",
            "{name} 于{ready}就绪，应于{due}送达，但最快的班次要到{arrives}才能把它送到 {to}。",
            ready = file.when(ready),
            due = file.when(ready + spec.deadline.unwrap_or(0.0)),
            arrives = file.when(at(destination))
        );
        return Some((cause, vec![deadline_of(instance, tidy(at(destination) - ready))]));
    }

    let hops = least_labels(entering.len(), (destination, 0.0), |node, hops| {
        entering[node as usize].iter().map(move |&arc| (instance.tail(arc), hops + 1.0))
    });
    let last = |arc| timetable(arc).and_then(|timetable| timetable.last(horizon));
    let missed = instance.arcs().filter(|&arc| {
        is_open(arc)
            && at(instance.tail(arc)).is_finite()
            && at(instance.head(arc)).is_infinite()
            && hops[instance.head(arc) as usize].is_finite()
    });
    let missed_by = |arc| at(instance.tail(arc)) - last(arc).unwrap_or(f64::NEG_INFINITY);
    let arc = missed.min_by(|&a, &b| missed_by(a).total_cmp(&missed_by(b)))?;
    let (lane, tail) = (lane(instance, arc), instance.tail(arc));
    let (time, place) = (file.when(at(tail)), &file.nodes[tail as usize].id);
    let there = match at(tail) == ready {
        true => text!("{name} is ready {time}", "{name} 于{time}才就绪", time = time),
        false => {
            text!("{name} can leave {place} no sooner than {time}", "{name} 最早于{time}才能离开 {place}", time = time)
        }
    };
    let cause = match last(arc).map(|last| file.when(last)) {
        Some(last) => text!(
            "The last departure of {lane} is {last}, and {there}.",
            "{lane}的末班在{last}，而 {there}。",
            lane = lane,
            last = last,
            there = there
        ),
        None => text!(
            "{name} needs {lane}, whose first departure comes after the horizon, which is {end}.",
            "{name} 需要{lane}，但其首班晚于班次的截止时间（{end}）。",
            lane = lane,
            end = file.when(horizon)
        ),
    };
    let change = match timetable(arc).and_then(|timetable| timetable.next(at(tail), limits::FIGURE)).map(figure) {
        Some(next) => {
            let unit = spaced(&file.time_unit);
            text!("a horizon of {next}{unit} or later", "将班次的截止时间推迟到 {next}{unit} 或更晚")
        }
        None => {
            text!("a departure of {lane} {time} or later", "为{lane}增加{time}或更晚的班次", lane = lane, time = time)
        }
    };
    Some((cause, vec![change]))
}
