//! What one task's graph is made of.

use crate::core::model::{ArcId, Instance};

/// A way from origin to destination, as indices into a task's links.
pub type Route = Vec<u32>;

/// An arc that one task may use, with that task's figures.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub arc: ArcId,
    pub tail: u32,
    pub head: u32,
    pub task: u16,
    /// Only tasks of one kind are pooled together.
    pub kind: u16,
    pub price: f64,
    /// What the task counts as in this arc's tariff and against its capacity.
    pub size: f64,
    /// The cost of the node at the head.
    pub node_cost: f64,
    /// The edge's time plus the node time at the head.
    pub time: f64,
}

impl Link {
    pub fn of(instance: &Instance, task: usize, arc: ArcId) -> Self {
        let head = instance.head(arc);
        Self {
            arc,
            tail: instance.tail(arc),
            head,
            task: task as u16,
            kind: instance.kind(task) as u16,
            price: instance.price(task, arc),
            size: instance.size(task, arc),
            node_cost: instance.node_cost(task, head),
            time: instance.leg_time(task, arc),
        }
    }
}

/// Where a task starts and ends, and what that alone costs it.
#[derive(Clone, Copy, Debug)]
pub struct Journey {
    pub origin: u32,
    pub destination: u32,
    /// What the task counts as on most arcs. Only estimates use it.
    pub usual_size: f64,
    pub kind: u16,
    pub origin_cost: f64,
    pub origin_time: f64,
    pub time_allowed: f64,
}

impl Journey {
    pub fn of(instance: &Instance, task: usize) -> Self {
        let origin = instance.origin(task);
        Self {
            origin,
            destination: instance.destination(task),
            usual_size: instance.file().tasks[task].demand.unwrap_or(0.0),
            kind: instance.kind(task) as u16,
            origin_cost: instance.node_cost(task, origin),
            origin_time: instance.node_time(task, origin),
            time_allowed: instance.time_allowed(task),
        }
    }
}
