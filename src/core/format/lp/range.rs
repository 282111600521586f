//! Figures that a solver would not read faithfully.

use crate::core::model::{Band, Instance, Location, PerTask, Table};
use crate::core::text::{Text, figure, text};

/// Solvers refuse a coefficient from 1e15 on, or take it for infinity.
const LARGEST: f64 = 1e15;
/// They hold each row only to about 1e-6, so a figure near that is as good as 0.
const SMALLEST: f64 = 1e-5;

/// One warning if any figure is too large for a solver, and one if any is too small. Each names the first.
pub fn warnings(instance: &Instance) -> Vec<Text> {
    let file = instance.file();
    let (mut large, mut small) = ((None, 0), (None, 0));
    let mut see = |table, index, id: &str, field: &str, value: Option<f64>| {
        let Some(value) = value.filter(|value| *value != 0.0 && !(SMALLEST..LARGEST).contains(value)) else { return };
        let (first, count) = if value < SMALLEST { &mut small } else { &mut large };
        first.get_or_insert_with(|| (Location::of(table, index, field).describe(id), figure(value)));
        *count += 1;
    };
    let figures = |value: &Option<PerTask>| match value {
        Some(PerTask::Each(figures)) => figures.values().copied().collect(),
        Some(PerTask::All(figure)) => vec![*figure],
        None => Vec::new(),
    };

    for (index, edge) in file.edges.iter().enumerate().filter(|(_, edge)| !edge.closed) {
        let mut see = |field: &str, value| see(Table::Edges, index, &edge.id, field, value);
        match &edge.tariff {
            Some(bands) => {
                bands.iter().flat_map(Band::figures).for_each(|value| see("tariff", value));
                edge.list_prices(&file.tasks).for_each(|value| see("list price", value));
            }
            None => figures(&edge.cost).into_iter().for_each(|value| see("cost", value)),
        }
        figures(&edge.time).into_iter().for_each(|value| see("time", value));
        // One that cannot be reached is not written.
        see(
            "capacity",
            edge.capacity.filter(|capacity| *capacity < file.tasks.iter().map(|task| edge.size(task)).sum()),
        );
    }
    for (index, node) in file.nodes.iter().enumerate() {
        for (field, values) in [("cost", &node.cost), ("time", &node.time)] {
            figures(values).into_iter().for_each(|value| see(Table::Nodes, index, &node.id, field, value));
        }
    }
    for (index, task) in file.tasks.iter().enumerate() {
        see(Table::Tasks, index, &task.id, "demand", task.demand);
        see(Table::Tasks, index, &task.id, "deadline", task.deadline);
    }
    let too_large = text!(
        "too large for LP solvers, which may refuse the file or take it for infinity. Use a larger unit, or close the edge or lift the limit that it stands for",
        "对 LP 求解器来说过大，可能被拒绝或被当作无穷大。请改用更大的单位，或直接关闭该边、取消该限制"
    );
    let too_small = text!(
        "too small for LP solvers, which may take it for 0 and give a wrong plan. Use a smaller unit",
        "对 LP 求解器来说过小，可能被当作 0 而得出错误的方案。请改用更小的单位"
    );
    let warn = |((first, count), fault): ((Option<(Text, String)>, usize), Text)| {
        let (place, value) = first?;
        let more = if count > 1 {
            text!(" There are {count} such figures.", "这样的数值共有 {count} 个。")
        } else {
            Text::default()
        };
        Some(text!(
            "{place}: {value} is {fault}.{more}",
            "{place}：{value} {fault}。{more}",
            place = place,
            fault = fault,
            more = more
        ))
    };
    [(large, too_large), (small, too_small)].into_iter().filter_map(warn).collect()
}
