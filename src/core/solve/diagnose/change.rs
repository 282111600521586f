//! One change to an instance that helps a task to travel: why it is needed, its words, and how it is made.

use super::{lane, spaced};
use crate::core::model::{ArcId, Band, Instance, InstanceFile, PerTask, Task};
use crate::core::text::{Text, figure, quoted, text};

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Deadline(f64),
    /// A later horizon, so that a task which is at the arc's tail at `there` can take it.
    Horizon {
        arc: ArcId,
        there: f64,
        until: f64,
    },
    Departure {
        arc: ArcId,
        at: f64,
    },
    /// The task asks for no more reputation than the arc has.
    Reputation(ArcId),
    /// `is_crowded` tells that the task would fit alone.
    Capacity {
        arc: ArcId,
        wanted: f64,
        is_crowded: bool,
    },
    Open(ArcId),
    /// The arc meets the task's need on this subject, or holds its amount of this measure.
    Need(ArcId, String),
    Holds(ArcId, String),
    Band(ArcId),
    Price(ArcId),
}

/// Rounds up to a figure that is printed as it is, so that it still suffices when it is typed back.
pub fn rounded_up(value: f64) -> f64 {
    let printed = |value: f64| figure(value).parse().unwrap_or(value);
    let step = if (1.0..1e12).contains(&value) { 1e-4 } else { 1e-3 * value };
    Some(printed(value)).filter(|shown| *shown >= value * (1.0 - 1e-12)).unwrap_or_else(|| printed(value + step))
}

impl Change {
    /// Makes the change in a file that has the instance's tasks and the edge that it concerns.
    pub fn apply(&self, instance: &Instance, task: usize, file: &mut InstanceFile) {
        let spec = &instance.file().tasks[task];
        let arc = match *self {
            Self::Deadline(time) => return file.tasks[task].deadline = Some(time),
            Self::Horizon { until, .. } => return file.horizon = Some(until),
            Self::Reputation(arc) => return file.tasks[task].min_reputation = instance.edge(arc).reputation,
            Self::Departure { arc, .. } | Self::Capacity { arc, .. } | Self::Need(arc, _) | Self::Holds(arc, _) => arc,
            Self::Open(arc) | Self::Band(arc) | Self::Price(arc) => arc,
        };
        let Some(edge) = file.edges.iter_mut().find(|edge| edge.id == instance.edge(arc).id) else { return };
        match self {
            Self::Departure { at, .. } => {
                edge.departures = instance.file().timetables().nth(instance.edge_index(arc)).flatten().cloned();
                if let Some(timetable) = &mut edge.departures {
                    timetable.at.push(*at);
                    timetable.takes.iter_mut().for_each(|takes| takes.push(instance.edge_time(task, arc)));
                }
            }
            Self::Capacity { wanted, .. } => edge.capacity = Some(*wanted),
            Self::Need(_, subject) => edge.meets.entry(subject.clone()).or_default().push(spec.needs[subject].clone()),
            Self::Holds(_, name) => drop(edge.holds.insert(name.clone(), spec.measure(name))),
            Self::Band(_) => edge.tariff.get_or_insert_default().push(Band::default()),
            Self::Price(_) => match &mut edge.cost {
                Some(PerTask::Each(prices)) => drop(prices.insert(spec.id.clone(), Some(0.0))),
                cost => {
                    *cost = Some(PerTask::Each([(spec.id.clone(), Some(0.0)), (PerTask::OTHERS.into(), None)].into()))
                }
            },
            _ => edge.closed = false,
        }
    }

    /// Completes the sentence "It could travel with".
    pub fn words(&self, instance: &Instance, task: usize) -> Text {
        let (file, spec) = (instance.file(), &instance.file().tasks[task]);
        let (hours, on) = (spaced(&file.time_unit), |arc: &ArcId| lane(instance, *arc));
        match self {
            Self::Deadline(time) => text!("a deadline of {time}{hours}", "将时限放宽到 {time}{hours}"),
            Self::Horizon { until, .. } => {
                text!("a horizon of {until}{hours}", "将班次的截止时间推迟到 {until}{hours}")
            }
            Self::Departure { arc, at } => {
                text!(
                    "a departure of {lane} {time}",
                    "为{lane}增加{time}的班次",
                    lane = on(arc),
                    time = when(instance, *arc, *at)
                )
            }
            Self::Reputation(arc) => {
                let has = instance.edge(*arc).reputation.unwrap_or(0.0);
                text!("a least reputation of {has}", "将信誉要求降到 {has}")
            }
            Self::Capacity { arc, wanted, is_crowded } => {
                let more = rounded_up(wanted - instance.edge(*arc).capacity.unwrap_or(0.0));
                match (is_crowded, unit_on(instance, *arc)) {
                    (true, unit) => text!(
                        "{more}{unit} more capacity on {lane}",
                        "将{lane}的承载能力增加 {more}{unit}",
                        lane = on(arc)
                    ),
                    (_, unit) => text!(
                        "a capacity of {wanted}{unit} on {lane}",
                        "将{lane}的承载能力提高到 {wanted}{unit}",
                        lane = on(arc)
                    ),
                }
            }
            Self::Open(arc) => text!("{lane} open", "开放{lane}", lane = on(arc)),
            Self::Need(arc, subject) => {
                let need = &spec.needs[subject];
                text!("{need} ({subject}) accepted on {lane}", "让{lane}承运 {need}（{subject}）", lane = on(arc))
            }
            Self::Holds(arc, name) => {
                let amount = amount(file, name, spec.measure(name));
                text!("room for {amount} in one consignment on {lane}", "让{lane}每票可装 {amount}", lane = on(arc))
            }
            Self::Band(arc) => {
                let (size, unit) = (rounded_up(instance.size(task, *arc)), unit_on(instance, *arc));
                text!("a band for {size}{unit} on {lane}", "为{lane}增加可运 {size}{unit} 的档位", lane = on(arc))
            }
            Self::Price(arc) => text!("a price for it on {lane}", "为它在{lane}上给出价格", lane = on(arc)),
        }
    }

    /// What stops the task as things are. It is empty where the sentence that leads the reason says that.
    pub fn cause(&self, instance: &Instance, task: usize) -> Text {
        let (file, spec, on) = (instance.file(), &instance.file().tasks[task], |arc: &ArcId| lane(instance, *arc));
        let because = |arc, why: Text| {
            text!("It cannot take {lane}, {why}.", "它无法使用{lane}：{why}。", lane = on(arc), why = why)
        };
        match self {
            Self::Deadline(_) | Self::Capacity { is_crowded: true, .. } => Text::default(),
            Self::Horizon { arc, there, .. } | Self::Departure { arc, at: there } => {
                missed(instance, task, *arc, *there)
            }
            Self::Reputation(arc) => {
                let [has, needs] =
                    [instance.edge(*arc).reputation, spec.min_reputation].map(|one| figure(one.unwrap_or(0.0)));
                because(
                    arc,
                    text!(
                        "whose reputation of {has} is below the {needs} that it asks for",
                        "其信誉为 {has}，低于要求的 {needs}"
                    ),
                )
            }
            Self::Capacity { arc, .. } => {
                let [has, size] = [instance.edge(*arc).capacity.unwrap_or(0.0), instance.size(task, *arc)].map(figure);
                let unit = unit_on(instance, *arc);
                because(
                    arc,
                    text!(
                        "whose capacity of {has}{unit} is below the {size}{unit} that it counts as",
                        "其承载能力为 {has}{unit}，小于所需的 {size}{unit}"
                    ),
                )
            }
            Self::Open(arc) => because(arc, text!("which is closed", "该线路已关闭")),
            Self::Need(arc, subject) => {
                let (need, met) = (&spec.needs[subject], &instance.edge(*arc).meets[subject]);
                let taken = Text::join(met.iter().map(|met| Text::verbatim(quoted(met))), ", ", "、");
                let only =
                    if met.is_empty() { taken } else { text!(", only {taken}", "，只承运 {taken}", taken = taken) };
                because(
                    arc,
                    text!(
                        "which does not carry {need} ({subject}){only}",
                        "该线路不承运 {need}（{subject}）{only}",
                        only = only
                    ),
                )
            }
            Self::Holds(arc, name) => {
                let most = amount(file, name, instance.edge(*arc).holds[name]);
                because(arc, text!("which holds at most {most} in one consignment", "该线路每票最多 {most}"))
            }
            Self::Band(arc) => because(arc, text!("for it is too heavy for every band", "它超出了所有档位的重量上限")),
            Self::Price(arc) => because(arc, text!("which has no price for it", "该线路没有它的价格")),
        }
    }
}

/// A time at the arc's tail.
fn when(instance: &Instance, arc: ArcId, time: f64) -> Text {
    let file = instance.file();
    file.when(file.local(time, &file.nodes[instance.tail(arc) as usize].id))
}

/// Where an edge counts by other sizes, its figures are not in the unit of demand.
fn unit_on(instance: &Instance, arc: ArcId) -> String {
    if instance.edge(arc).chargeable.is_empty() { spaced(&instance.file().demand_unit) } else { String::new() }
}

fn amount(file: &InstanceFile, measure: &str, amount: f64) -> String {
    format!("{amount}{}", if measure == Task::DEMAND { spaced(&file.demand_unit) } else { format!(" {measure}") })
}

/// Says that the arc has no departure left for a task that is at its tail at `there`.
fn missed(instance: &Instance, task: usize, arc: ArcId, there: f64) -> Text {
    let (file, lane, time) = (instance.file(), lane(instance, arc), when(instance, arc, there));
    let (name, place) = (&file.tasks[task].id, &file.nodes[instance.tail(arc) as usize].id);
    let horizon = file.horizon.unwrap_or(f64::MAX);
    let last = file.timetables().nth(instance.edge_index(arc)).flatten().and_then(|timetable| timetable.last(horizon));
    let there = match there == instance.ready(task) {
        true => text!("{name} is ready {time}", "{name} 于{time}才就绪", time = time),
        false => {
            text!("{name} can leave {place} no sooner than {time}", "{name} 最早于{time}才能离开 {place}", time = time)
        }
    };
    match last.map(|last| when(instance, arc, last)) {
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
    }
}
