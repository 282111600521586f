//! The names that a formula may use, and what each means.

use serde::{Deserialize, Serialize};

/// Which of a colony's three formulas.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "FormulaPart"))]
#[serde(rename_all = "snake_case")]
pub enum Part {
    Weight,
    Lay,
    Update,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Weight, Self::Lay, Self::Update];

    /// The name of its option.
    pub fn name(self) -> &'static str {
        ["weight", "lay", "update"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Name {
    Tau,
    Price,
    Eta,
    MaxEta,
    Time,
    Visits,
    Onward,
    Added,
    Sharing,
    Regret,
    Slack,
    Fitness,
    Rank,
    Best,
    Laid,
    Alpha,
    Beta,
    Rho,
    Q,
    C,
    Delta,
    Ants,
    Iteration,
    /// ln τ, which is how τ is held. No formula can name it.
    LogTau,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "FormulaName"))]
pub struct Meaning {
    #[serde(skip)]
    pub name: Name,
    pub word: &'static str,
    /// The formulas that know it.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "FormulaPart[]"))]
    pub parts: &'static [Part],
    /// In English and in Chinese.
    pub about: [&'static str; 2],
}

const fn meaning(
    name: Name,
    word: &'static str,
    parts: &'static [Part],
    en: &'static str,
    zh: &'static str,
) -> Meaning {
    Meaning { name, word, parts, about: [en, zh] }
}

use {Name::*, Part::*};

#[rustfmt::skip]
pub static NAMES: [Meaning; 23] = [
    meaning(Tau, "tau", &[Weight, Update], "the task's pheromone on the edge", "该任务在这条边上的信息素"),
    meaning(Price, "price", &[Weight], "the edge's list price for the task", "这条边对该任务的标价"),
    meaning(Eta, "eta", &[Weight], "the colony's η: from regret, or 1 / price", "蚁群的 η：由遗憾值得出，或为 1 / price"),
    meaning(MaxEta, "max_eta", &[Weight], "the task's largest eta on any edge", "该任务在所有边上最大的 eta"),
    meaning(Time, "time", &[Weight], "the time that the edge takes", "走这条边所需的时间"),
    meaning(Visits, "visits", &[Weight], "ants that have taken the task over the edge so far", "迄今为该任务走过这条边的蚂蚁数"),
    meaning(Onward, "onward", &[Weight], "the least list price from the edge's end to the destination", "从这条边的终点到目的地的最低标价"),
    meaning(Added, "added", &[Weight], "what the task would add to the edge's charge, given the ant's earlier tasks; it can be below 0", "考虑这只蚂蚁之前的任务后，该任务使这条边增加的费用，可能小于 0"),
    meaning(Sharing, "sharing", &[Weight], "how many of the ant's earlier tasks are on the edge", "这只蚂蚁之前的任务中有几个走这条边"),
    meaning(Regret, "regret", &[Weight], "how much dearer the whole route looks by this edge than by the best candidate", "走这条边比走最好的候选边，整条路线看起来贵多少"),
    meaning(Slack, "slack", &[Weight], "the time that the task would have to spare by the fastest way on; 1e9 with no deadline", "此后走最快的路，该任务还能富余的时间；没有时限时为 1e9"),
    meaning(Fitness, "F", &[Lay], "the plan's fitness: its cost plus any penalty", "方案的评价函数值：费用加惩罚"),
    meaning(Rank, "rank", &[Lay], "1 for the iteration's fittest ant, 2 for the next, and so on; by task, if that is how it deposits", "本代最好的蚂蚁为 1，其次为 2，依此类推；按任务释放时，各任务分别排名"),
    meaning(Laid, "laid", &[Update], "the sum of what the ants laid on the edge", "各蚂蚁在这条边上释放的总量"),
    meaning(Best, "best", &[Lay, Update], "the least F so far", "迄今最小的 F"),
    meaning(Alpha, "alpha", &Part::ALL, "the setting α", "参数 α"),
    meaning(Beta, "beta", &Part::ALL, "the setting β", "参数 β"),
    meaning(Rho, "rho", &Part::ALL, "the setting ρ, the share kept", "参数 ρ，即保留的比例"),
    meaning(Q, "Q", &Part::ALL, "the setting Q, the size of a deposit", "参数 Q，即信息强度"),
    meaning(C, "c", &Part::ALL, "the pheromone at the start", "初始信息素"),
    meaning(Delta, "delta", &Part::ALL, "the setting δ", "参数 δ"),
    meaning(Ants, "ants", &Part::ALL, "the number of ants", "蚂蚁数量"),
    meaning(Iteration, "iteration", &Part::ALL, "counted from 1", "迭代次数，从 1 开始"),
];

/// The word that a Greek letter stands for.
pub fn spelt(word: &str) -> &str {
    let letters = [("τ", "tau"), ("η", "eta"), ("α", "alpha"), ("β", "beta"), ("ρ", "rho"), ("δ", "delta")];
    letters.iter().find(|(letter, _)| *letter == word).map_or(word, |(_, word)| word)
}
