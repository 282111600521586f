//! What bars the routes that a task could otherwise take, when it has none even with the network to itself.

use super::{deadline_of, lane, spaced};
use crate::core::model::{ArcId, Barred, Instance};
use crate::core::solve::Loads;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Journey, Link, Route};
use crate::core::solve::router::Router;
use crate::core::text::{Text, figure, quoted, text};

const BARS: [Barred; 4] = [Barred::Reputation, Barred::Capacity, Barred::Closed, Barred::NotCarried];

/// Returns each cause with its bar, and the changes of which any one would let the task travel. `fastest` is the
/// task's least time now. If the timetables stop the task, `of_times` holds the changes to them that would help.
pub(super) fn explain(
    instance: &Instance,
    task: usize,
    others: Option<&Loads>,
    fastest: f64,
    of_times: Option<Vec<Text>>,
) -> (Vec<(Option<Barred>, Text)>, Vec<Text>) {
    let mut view = Unbarred { instance, task, others, graph: TaskGraph::new(instance, task, |_| true) };
    let deadline = |time| deadline_of(instance, time);
    let is_explained = of_times.is_some();
    let (mut causes, mut changes) =
        (Vec::new(), of_times.unwrap_or_else(|| Vec::from_iter(fastest.is_finite().then(|| deadline(fastest)))));
    for bar in BARS {
        if let Some((cause, change)) = view.least_barred(bar).and_then(|route| view.describe(&route, bar)) {
            causes.push((Some(bar), cause));
            changes.push(change);
        }
    }
    if !causes.is_empty() || is_explained {
        return (causes, changes);
    }
    // Lifting one kind of bar is not enough, so try lifting them all, and the deadline too.
    let route = view.route(|_, _| true);
    // The cause and the change, if time stands in the way too.
    let mut of_time = None;
    if route.is_none() && instance.schedule().is_some() {
        let mut links: Vec<_> = instance.arcs().map(|arc| Link::of(instance, task, arc)).collect();
        links.sort_by_key(|link| link.tail);
        let journey = Journey { time_allowed: f64::INFINITY, ..view.graph.journey };
        view.graph = TaskGraph::from_links(journey, instance.node_count(), links);
        let cause = text!("Even then no departure would get it there in time.", "即便如此，也没有班次能按时送达。");
        of_time = Some((cause, text!("departures that connect in time", "安排能按时衔接的班次")));
    } else if route.is_none() && fastest.is_infinite() {
        view.graph.journey.time_allowed = view.graph.fastest() * (1.0 + 1e-12);
        let (needs, unit) = (figure(view.graph.fastest()), spaced(&instance.file().time_unit));
        let cause = text!(
            "Even then it would need {needs}{unit}, which is too late.",
            "即便如此也需要 {needs}{unit}，会超时。"
        );
        of_time = Some((cause, deadline(view.graph.fastest())));
    }
    let mut together = Vec::new();
    if let Some(route) = route.or_else(|| view.route(|_, _| true)) {
        let of_bars = BARS.into_iter().filter_map(|bar| Some((Some(bar), view.describe(&route, bar)?)));
        for (bar, (cause, change)) in of_bars.chain(of_time.map(|words| (None, words))) {
            causes.push((bar, cause));
            together.push(change);
        }
    } else if fastest.is_infinite() {
        let (from, to) = (&instance.file().tasks[task].from, &instance.file().tasks[task].to);
        together.push(text!("a lane from {from} to {to}", "添加一条从 {from} 到 {to} 的线路"));
    }
    changes.push(Text::join(together, " and ", "并"));
    (causes, changes)
}

/// One task's graph with every arc in it.
struct Unbarred<'a> {
    instance: &'a Instance,
    task: usize,
    /// The tasks that are planned, which a larger capacity must hold too.
    others: Option<&'a Loads>,
    graph: TaskGraph,
}

impl Unbarred<'_> {
    fn bars(&self, arc: ArcId) -> impl Iterator<Item = Barred> {
        let carried = !self.instance.price(self.task, arc).is_nan();
        self.instance.edge(arc).all_bars(&self.instance.file().tasks[self.task], carried)
    }

    /// Finds the punctual route with the fewest bars, among those whose bars are all `overlooked`.
    fn route(&self, overlooked: impl Fn(ArcId, Barred) -> bool) -> Option<Route> {
        let weight = |arc| self.bars(arc).map(|bar| if overlooked(arc, bar) { 1.0 } else { f64::INFINITY }).sum();
        let (weights, mut route): (Vec<f64>, _) =
            (self.graph.links.iter().map(|link| weight(link.arc)).collect(), Route::new());
        Router::default().cheapest(&self.graph, &weights, &mut route).map(|_| route)
    }

    /// Returns the arc's reputation or its capacity, whichever the bar is about.
    fn level(&self, arc: ArcId, bar: Barred) -> f64 {
        let edge = self.instance.edge(arc);
        match bar {
            Barred::Reputation => edge.reputation.unwrap_or(0.0),
            Barred::Capacity => edge.capacity.unwrap_or(0.0),
            Barred::Closed | Barred::NotCarried => 0.0,
        }
    }

    fn barred<'a>(&'a self, route: &'a [u32], bar: Barred) -> impl Iterator<Item = ArcId> + 'a {
        self.graph
            .along(route)
            .map(|link| self.instance.edge_arc(link.arc))
            .filter(move |&arc| self.bars(arc).any(|own| own == bar))
    }

    /// Of the punctual routes that only this kind of bar stops, finds the one that comes nearest to passing.
    fn least_barred(&self, bar: Barred) -> Option<Route> {
        let above = |least: f64| self.route(|arc, own| own == bar && self.level(arc, bar) > least);
        let worst = |route: &Route| self.barred(route, bar).map(|arc| self.level(arc, bar)).reduce(f64::min);
        std::iter::successors(above(-1.0), |route| above(worst(route)?)).last()
    }

    /// If this bar stops the route, returns the cause and the change that would lift it.
    fn describe(&self, route: &[u32], bar: Barred) -> Option<(Text, Text)> {
        let (instance, spec) = (self.instance, &self.instance.file().tasks[self.task]);
        let worst = self.barred(route, bar).min_by(|&a, &b| self.level(a, bar).total_cmp(&self.level(b, bar)))?;
        let lanes = Text::join(self.barred(route, bar).map(|arc| lane(instance, arc)), " and ", "、");
        let (has, one, unit) =
            (figure(self.level(worst, bar)), lane(instance, worst), spaced(&instance.file().demand_unit));
        let (needs, demand) = (figure(spec.min_reputation.unwrap_or(0.0)), figure(instance.size(self.task, worst)));
        let too_heavy = instance.edge(worst).fee(&spec.id).is_some();
        if let Some((subject, need)) = instance.edge(worst).unmet_need(spec).filter(|_| bar == Barred::NotCarried) {
            let taken = Text::join(
                instance.edge(worst).meets[subject].iter().map(|met| Text::verbatim(quoted(met))),
                ", ",
                "、",
            );
            let only = if taken.en.is_empty() {
                taken
            } else {
                text!(", only {taken}", "，只承运 {taken}", taken = taken)
            };
            return Some((
                text!(
                    "It cannot take {one}, which does not carry {need} ({subject}){only}.",
                    "它无法使用{one}：该线路不承运 {need}（{subject}）{only}。",
                    one = one,
                    only = only
                ),
                text!("{need} accepted on {lanes}", "让{lanes}承运 {need}", lanes = lanes),
            ));
        }
        // Where an edge counts by other sizes, its figures are not in the unit of demand.
        let is_by_demand = instance.edge(worst).chargeable.is_empty();
        let unit = if is_by_demand { unit } else { String::new() };
        let its =
            if is_by_demand { text!("its", "需求量") } else { text!("its chargeable weight of", "计费重量") };
        let aboard = |arc| self.others.map_or(0.0, |others| others.on(arc).aboard.size);
        let wanted = self
            .graph
            .along(route)
            .filter(|link| self.bars(link.arc).any(|own| own == bar))
            .map(|link| link.size + aboard(link.arc));
        let wanted = figure(wanted.fold(0.0, f64::max));
        Some(match bar {
            Barred::Reputation => (
                text!(
                    "It may not take {one}, whose reputation of {has} is below the {needs} that it asks for.",
                    "它不能使用{one}：其信誉为 {has}，低于要求的 {needs}。",
                    one = one
                ),
                text!("a least reputation of {has}", "将信誉要求降到 {has}"),
            ),
            Barred::Capacity => (
                text!(
                    "It cannot take {one}, whose capacity of {has}{unit} is below {its} {demand}{unit}.",
                    "它无法使用{one}：其承载能力为 {has}{unit}，小于{its} {demand}{unit}。",
                    one = one,
                    its = its
                ),
                text!(
                    "a capacity of {wanted}{unit} on {lanes}",
                    "将{lanes}的承载能力提高到 {wanted}{unit}",
                    lanes = lanes
                ),
            ),
            Barred::Closed => (
                text!("It cannot take {one}, which is closed.", "它无法使用已关闭的{one}。", one = one),
                text!("{lanes} open", "开放{lanes}", lanes = lanes),
            ),
            Barred::NotCarried if too_heavy => (
                text!("It is too heavy for every band of {one}.", "它超出了{one}所有档位的重量上限。", one = one),
                text!("a band for {demand}{unit} on {lanes}", "为{lanes}增加可运 {demand}{unit} 的档位", lanes = lanes),
            ),
            Barred::NotCarried => (
                text!(
                    "It cannot take {one}, which has no price for it.",
                    "它无法使用{one}：该线路没有它的价格。",
                    one = one
                ),
                text!("a price for it on {lanes}", "为它在{lanes}上给出价格", lanes = lanes),
            ),
        })
    }
}
