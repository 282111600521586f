//! A colony in a dozen lines, with its own settings filled in.

use crate::core::solve::{Bonus, Deposit, Heuristic, Settings, Update};
use crate::core::text::{Text, figure, text};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "PseudocodeLine"))]
pub struct Line {
    depth: u8,
    words: Text,
    /// The moment of a followed ant at which the line is carried out, or the empty string.
    moment: &'static str,
}

pub(super) fn of(settings: &Settings) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut add = |depth, words, moment| lines.push(Line { depth, words, moment });
    let weight = if settings.number("delta").is_some() { "τᵅ·ηᵝ·γ" } else { "τᵅ·ηᵝ" };
    let weight = settings.weight.as_ref().map_or(weight, |_| "weight");
    add(0, text!("repeat", "重复"), "");
    add(1, text!("for each of M ants", "对 M 只蚂蚁中的每一只"), "");
    match settings.heuristic {
        Heuristic::Price => add(2, text!("for each task, until it arrives", "对每个任务，直到抵达"), ""),
        Heuristic::Regret => add(2, text!("for each task, in random order", "按随机顺序，对每个任务"), ""),
    }
    add(3, text!("weigh open edges: {weight}", "给可走的边加权：{weight}"), "weigh");
    match settings.number("q0").map(|q0| figure(100.0 * q0)) {
        Some(q0) => add(3, text!("{q0}%: the heaviest; else draw", "{q0}% 选最重的，否则抽签"), "draw"),
        None => add(3, text!("draw one, and take it", "按权重抽一条，走过去"), "draw"),
    }
    if let Some(xi) = settings.number("xi") {
        add(3, Text::verbatim(format!("τ ← {}·τ + {}·τ₀", figure(1.0 - xi), figure(xi))), "evaporate");
    }
    if settings.backtrack {
        add(3, text!("if none is open, step back", "若无路可走，后退一步"), "back");
    }
    add(2, text!("F ← cost + penalty·lateness", "F ← 费用 + 惩罚·超时"), "plan");
    if settings.local_search {
        add(1, text!("improve the fittest plan by rerouting", "通过重新选路改进最好的方案"), "");
    }
    let (best, update) = (text!("best so far", "迄今最好"), settings.method().update);
    let is_summed = settings.update.is_some() || update == Update::Blend;
    if !is_summed {
        add(1, text!("every edge: τ ← ρ·τ", "每条边：τ ← ρ·τ"), "evaporate");
    }
    let (sum, w) = (if is_summed { "laid" } else { "τ" }, settings.number("w"));
    let lay = |who: &Text, times: &str| {
        text!("{who}: {sum} ← {sum} + {times}Q/F", "{who}：{sum} ← {sum} + {times}Q/F", who = who)
    };
    let ants = match (settings.deposit, w) {
        _ if settings.lay.is_some() => Some(text!("every ant adds: lay", "每只蚂蚁释放：lay")),
        (Deposit::All, _) => Some(lay(&text!("every ant", "每只蚂蚁"), "")),
        (Deposit::BestSoFar, _) => (settings.method().bonus == Bonus::None).then(|| lay(&best, "")),
        (_, Some(w)) => Some(lay(&text!("rank r < {w}", "第 r < {w} 名"), &format!("({w}−r)·"))),
        (Deposit::ByTask, _) => Some(lay(&text!("each task's best", "各任务最好的"), "")),
        (Deposit::IterationBest, _) => Some(lay(&text!("fittest ant", "本代最好"), "")),
    };
    let bonus = (settings.lay.is_none() && settings.bonus() > 0.0)
        .then(|| lay(&best, &w.map_or("M·".into(), |w| format!("{w}·"))));
    let then = match update {
        _ if settings.update.is_some() => Some(text!("every edge: τ ← update", "每条边：τ ← update")),
        Update::Evaporate => None,
        Update::Bounded => Some(text!("keep τ within τmin, τmax", "将 τ 限制在 τmin 与 τmax 之间")),
        Update::Blend => Some(text!("there: τ ← ρ·τ + (1−ρ)·laid", "在这些边上：τ ← ρ·τ + (1−ρ)·laid")),
    };
    let least = figure(settings.least_pheromone);
    let floor = (settings.least_pheromone > 0.0).then(|| text!("keep τ above {least}", "τ 不低于 {least}"));
    [ants, bonus, then, floor].into_iter().flatten().for_each(|words| add(1, words, "deposit"));
    lines
}
