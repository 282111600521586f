//! A colony in a dozen lines, with its own settings filled in.

use crate::core::solve::{Deposit, Settings, Update};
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
    add(2, text!("for each task, until it arrives", "对每个任务，直到抵达"), "");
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
    let (best, w) = (text!("best so far", "迄今最好"), settings.number("w").unwrap_or(1.0));
    let sum = if settings.update.is_some() { "laid" } else { "τ" };
    let lay = |who: &Text, times: &str| {
        text!("{who}: {sum} ← {sum} + {times}Q/F", "{who}：{sum} ← {sum} + {times}Q/F", who = who)
    };
    let is_upkeep = |step: &Update| matches!(step, Update::Evaporate | Update::Restart | Update::Clamp);
    let (steps, last_deposit): (Vec<_>, _) =
        (settings.update().collect(), settings.update().filter(|step| !is_upkeep(step)).last());
    for step in steps {
        match step {
            _ if is_upkeep(&step) && settings.update.is_some() => {}
            _ if !is_upkeep(&step) && settings.lay.is_some() => {
                if Some(step) == last_deposit {
                    add(1, text!("every ant adds: lay", "每只蚂蚁释放：lay"), "deposit");
                }
            }
            Update::Evaporate => add(1, text!("every edge: τ ← ρ·τ", "每条边：τ ← ρ·τ"), "evaporate"),
            Update::OneAnt if settings.deposit == Deposit::BestSoFar => add(1, lay(&best, ""), "deposit"),
            Update::OneAnt | Update::AsChosen => add(1, lay(&text!("fittest ant", "本代最好"), ""), "deposit"),
            Update::EveryAnt => add(1, lay(&text!("every ant", "每只蚂蚁"), ""), "deposit"),
            Update::Elite => add(1, lay(&best, "M·"), "deposit"),
            Update::ByRank => {
                add(1, lay(&text!("rank r < {w}", "第 r < {w} 名"), &format!("({w}−r)·")), "deposit");
                add(1, lay(&best, &format!("{w}·")), "deposit");
            }
            Update::Restart => {}
            Update::Clamp => add(1, text!("keep τ within τmin, τmax", "将 τ 限制在 τmin 与 τmax 之间"), "deposit"),
            Update::Blend if settings.update.is_some() => add(1, lay(&best, ""), "deposit"),
            Update::Blend => {
                add(1, text!("best so far: τ ← ρ·τ + (1−ρ)·Q/F", "迄今最好：τ ← ρ·τ + (1−ρ)·Q/F"), "deposit")
            }
        }
    }
    if settings.update.is_some() {
        add(1, text!("every edge: τ ← update", "每条边：τ ← update"), "deposit");
    }
    lines
}
