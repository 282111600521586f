//! A task that could travel alone, but finds no room beside the others.

use super::{lane, spaced};
use crate::model::ArcId;
use crate::solve::Network;
use crate::solve::router::Router;
use crate::text::{Text, figure, text};

/// The cause, and the changes of which any one would do. `loads` is the others' demand, by arc.
pub(super) fn explain(network: &Network, task: usize, loads: &[f64]) -> (Text, Vec<Text>) {
    let (instance, graph) = (&network.instance, &network.graphs[task]);
    let (name, unit) = (&instance.file().tasks[task].id, spaced(&instance.file().demand_unit));
    let shortfall = |arc: ArcId| {
        let wanted = loads[arc as usize] + graph.journey.demand;
        if wanted > instance.room(arc) { wanted - instance.edge_record(arc).capacity.unwrap_or(0.0) } else { 0.0 }
    };
    let (weights, mut route): (Vec<_>, _) = (graph.links.iter().map(|link| shortfall(link.arc)).collect(), Vec::new());
    Router::default().cheapest(graph, &weights, &mut route);
    let full: Vec<_> = graph.along(&route).map(|link| link.arc).filter(|&arc| shortfall(arc) > 0.0).collect();
    if full.is_empty() {
        return (
            text!("{name} found no room in the search so far.", "到目前为止的搜索未能为 {name} 找到空间。"),
            Vec::new(),
        );
    }
    let lanes = Text::join(full.iter().map(|&arc| lane(instance, arc)), " and ", "、");
    let mut cause = text!(
        "{name} could travel alone, but the other tasks leave too little capacity on {lanes}.",
        "{name} 单独可以送达，但其他任务占用后，{lanes}的承载能力不足。",
        lanes = lanes
    );
    let more = full.iter().map(|&arc| {
        let short = figure(shortfall(arc));
        text!(
            "{short}{unit} more capacity on {lane}",
            "将{lane}的承载能力增加 {short}{unit}",
            lane = lane(instance, arc)
        )
    });
    let mut changes = vec![Text::join(more, " and ", "并")];
    let with_room =
        graph.distances_to_destination(|link| if weights[link] > 0.0 { f64::INFINITY } else { graph.links[link].time });
    let slower = graph.journey.origin_time + with_room[graph.journey.origin as usize];
    if slower.is_finite() {
        let (slower, unit) = (figure(slower), spaced(&instance.file().time_unit));
        let late = text!("The fastest route with room would be too late.", "仍有空间的路线中最快的也会超时。");
        cause = Text::join([cause, late], " ", "");
        changes.push(text!("a deadline of {slower}{unit}", "将时限放宽到 {slower}{unit}"));
    }
    (cause, changes)
}
