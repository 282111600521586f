//! A task that could travel alone, but finds no room beside the others.

use super::{deadline_of, lane, spaced};
use crate::core::solve::router::Router;
use crate::core::solve::{Link, Loads, Network};
use crate::core::text::{Text, figure, text};

/// Returns the cause, and the changes of which any one would let the task travel. `loads` holds the other tasks.
pub(super) fn explain(network: &Network, task: usize, loads: &Loads) -> (Text, Vec<Text>) {
    let (instance, graph) = (&network.instance, &network.graphs[task]);
    let (name, unit) = (&instance.file().tasks[task].id, spaced(&instance.file().demand_unit));
    let shortfall = |link: &Link| {
        let wanted = loads.on(link.arc).aboard.size + link.size;
        if loads.fits(link) { 0.0 } else { wanted - instance.edge(link.arc).capacity.unwrap_or(0.0) }
    };
    let (weights, mut route): (Vec<_>, _) = (graph.links.iter().map(shortfall).collect(), Vec::new());
    Router::default().cheapest(graph, &weights, &mut route);
    let full: Vec<_> = graph.along(&route).filter(|link| !loads.fits(link)).collect();
    if full.is_empty() {
        return (
            text!("{name} found no room in the search so far.", "到目前为止的搜索未能为 {name} 找到空间。"),
            Vec::new(),
        );
    }
    let lanes = Text::join(full.iter().map(|link| lane(instance, link.arc)), " and ", "、");
    let mut cause = text!(
        "{name} could travel alone, but the other loads leave too little capacity on {lanes}.",
        "{name} 单独可以送达，但其他货物占用后，{lanes}的承载能力不足。",
        lanes = lanes
    );
    let more = full.iter().map(|link| {
        let short = figure(shortfall(link));
        text!(
            "{short}{unit} more capacity on {lane}",
            "将{lane}的承载能力增加 {short}{unit}",
            lane = lane(instance, link.arc)
        )
    });
    let mut changes = vec![Text::join(more, " and ", "并")];
    let with_room =
        graph.distances_to_destination(|link| if weights[link] > 0.0 { f64::INFINITY } else { graph.links[link].time });
    let slower = graph.journey.origin_time + with_room[graph.journey.origin as usize];
    if slower.is_finite() && graph.clock.is_none() {
        let late = text!("The fastest route with room would be too late.", "仍有空间的路线中最快的也会超时。");
        cause = Text::join([cause, late], " ", "");
        changes.push(deadline_of(instance, slower));
    }
    (cause, changes)
}
