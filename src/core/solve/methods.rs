//! Each algorithm and each colony, described once. The solver, the command line and the page all read these.
//!
//! The five textbook colonies follow Dorigo and Stützle, *Ant Colony Optimization* (2004), chapter 3. Their ρ is the
//! share that evaporates; ours, like the paper's, is the share kept.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    Aco,
    Daco,
    Mmas,
    Ga,
    Enumeration,
    Exact,
}

/// The kinds of `aco` besides the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Textbook {
    AntSystem,
    Elitist,
    Rank,
    MaxMin,
    Acs,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "MethodDescription"))]
pub struct Method {
    pub id: &'static str,
    pub algorithm: Algorithm,
    pub colony: Option<Textbook>,
    /// A short name and a full one.
    pub names: [[&'static str; 2]; 2],
    /// What it does. Like the names, it is in English and in Chinese.
    pub about: [&'static str; 2],
    /// The options that it reads, in groups.
    pub reads: &'static [&'static [&'static str]],
    /// Those whose defaults are not the paper's.
    pub defaults: &'static [(&'static str, f64)],
    /// Its weight, lay and update as formulas, each with whether that is all that it does. Empty if it takes none.
    pub formulas: &'static [(&'static str, bool)],
    #[serde(skip)]
    pub fit: Option<Fit>,
    /// What becomes of the pheromone after an iteration, in order.
    #[serde(skip)]
    pub update: &'static [Update],
}

/// One step of a pheromone update. F is a plan's fitness.
#[derive(Clone, Copy, PartialEq)]
pub enum Update {
    /// τ ← ρτ.
    Evaporate,
    /// One ant or all add Q/F, as the option `deposit` says.
    AsChosen,
    OneAnt,
    EveryAnt,
    /// The best plan so far adds Q/F once for each ant.
    Elite,
    /// The ant ranked r adds (w − r)·Q/F, and the best plan so far w·Q/F.
    ByRank,
    /// τ ← τmax, at the start and on stagnation.
    Restart,
    /// τ is held within τmin and τmax.
    Clamp,
    /// On the best plan so far alone, τ ← ρτ + (1 − ρ)·Q/F.
    Blend,
}

/// Fitted values. `fit.rs` has the formulas for those that follow from the instance.
#[derive(Clone, Copy)]
pub struct Fit {
    pub ants: Option<u32>,
    pub alpha: Option<f64>,
    pub beta: f64,
    pub rho: Kept,
}

#[derive(Clone, Copy)]
pub enum Kept {
    Share(f64),
    /// ρ = 1 − this / iterations, so that an unused edge ends the run with about e^−this of its pheromone.
    Fading(f64),
}

use Update::*;

const POPULATION: &[&str] = &["seed", "ants", "iterations"];
const COLONY: &[&str] = &["alpha", "beta", "rho", "q", "initial_pheromone", "penalty", "lookahead", "backtrack"];

const WEIGHT: (&str, bool) = ("tau^alpha * eta^beta", true);
const FITTEST: (&str, bool) = ("if(rank == 1, Q / F, 0)", true);
const KEPT: (&str, bool) = ("rho * tau + laid", true);

const ACO: Method = Method {
    id: "aco",
    algorithm: Algorithm::Aco,
    colony: None,
    names: [["ACO", "ACO"], ["ACO: the paper's colony", "ACO：论文中的蚁群算法"]],
    about: [
        "Ants prefer cheap edges, and edges that good plans have marked with pheromone.",
        "蚂蚁偏爱便宜的边，以及被好方案留下信息素的边。",
    ],
    reads: &[POPULATION, COLONY, &["deposit"]],
    defaults: &[],
    formulas: &[WEIGHT, FITTEST, KEPT],
    // β is low because a cheap edge is mostly a short one, which says little of where it leads.
    fit: Some(Fit { ants: None, alpha: None, beta: 0.5, rho: Kept::Fading(20.0) }),
    update: &[Evaporate, AsChosen],
};

const TEXTBOOK: Method =
    Method { reads: &[POPULATION, COLONY], defaults: &[("alpha", 1.0), ("beta", 2.0), ("rho", 0.5)], ..ACO };

const fn textbook_fit(beta: f64, rho: Kept) -> Option<Fit> {
    Some(Fit { ants: None, alpha: Some(1.0), beta, rho })
}

pub static METHODS: [Method; 11] = [
    ACO,
    Method {
        id: "daco",
        algorithm: Algorithm::Daco,
        names: [["DACO", "DACO"], ["DACO: with a brake on crowds", "DACO：改进蚁群算法"]],
        about: [
            "As ACO, but an edge loses appeal as more ants take it, so the colony keeps exploring.",
            "与 ACO 相同，但会动态调整选择策略：走的蚂蚁越多，边的吸引力越低，蚁群因此能继续探索。",
        ],
        reads: &[POPULATION, COLONY, &["delta", "deposit"]],
        formulas: &[
            ("tau^alpha * eta^beta * ants * iteration / (ants * iteration + delta * visits * eta / max_eta)", true),
            FITTEST,
            KEPT,
        ],
        ..ACO
    },
    Method {
        id: "mmas",
        algorithm: Algorithm::Mmas,
        colony: None,
        names: [["MMAS + local search", "MMAS + 局部搜索"], ["MMAS with local search", "带局部搜索的 MMAS"]],
        formulas: &[],
        about: [
            "Pheromone stays between two bounds, ants know the distance left and the discounts on offer, and local search polishes their plans.",
            "信息素限制在上下界之间，蚂蚁了解剩余距离和可得的折扣，再由局部搜索改进方案。",
        ],
        reads: &[POPULATION, &["alpha", "beta", "rho", "local_search"]],
        defaults: &[("ants", 25.0), ("iterations", 150.0), ("alpha", 1.0), ("beta", 4.0), ("rho", 0.8)],
        fit: None,
        update: &[],
    },
    Method {
        id: "ga",
        algorithm: Algorithm::Ga,
        names: [["GA", "GA"], ["Genetic algorithm", "遗传算法"]],
        about: [
            "The paper's baseline: plans breed, mutate and compete. It has no pheromone.",
            "论文中的对照算法：方案之间交叉、变异、竞争，不使用信息素。",
        ],
        reads: &[POPULATION, &["penalty"]],
        formulas: &[],
        update: &[],
        ..ACO
    },
    Method {
        id: "enumeration",
        algorithm: Algorithm::Enumeration,
        names: [["Enumeration", "枚举"], ["Enumeration", "枚举算法"]],
        about: [
            "Combines each task's best 10, 20, 30… routes until two rounds agree. That proves nothing.",
            "依次组合各任务最好的 10、20、30… 条路线，直到两轮结果相同。这并不能证明最优。",
        ],
        reads: &[&["penalty", "time_limit"]],
        ..EXACT
    },
    EXACT,
    Method {
        id: "ant-system",
        colony: Some(Textbook::AntSystem),
        names: [["Ant System", "蚂蚁系统"], ["Ant System", "蚂蚁系统（AS）"]],
        about: ["The first colony: every ant lays pheromone.", "最早的蚁群算法：每只蚂蚁都释放信息素。"],
        // Its ants all deposit nearly alike, so any liking for cheap edges would build up and swamp what they learn.
        fit: textbook_fit(0.0, Kept::Share(0.5)),
        update: &[Evaporate, EveryAnt],
        formulas: &[WEIGHT, ("Q / F", true), KEPT],
        ..TEXTBOOK
    },
    Method {
        id: "elitist",
        colony: Some(Textbook::Elitist),
        names: [["Elitist", "精英"], ["Elitist Ant System", "精英蚂蚁系统"]],
        about: [
            "Every ant lays pheromone, and the best plan so far as much again as all of them.",
            "每只蚂蚁都释放信息素，迄今最好的方案再释放相当于全体蚂蚁的一份。",
        ],
        fit: textbook_fit(0.0, Kept::Fading(15.0)),
        update: &[Evaporate, EveryAnt, Elite],
        formulas: &[WEIGHT, ("if(rank == 1, ants + 1, 1) * Q / F", false), KEPT],
        ..TEXTBOOK
    },
    Method {
        id: "rank",
        colony: Some(Textbook::Rank),
        names: [["Rank-based", "排序"], ["Rank-based Ant System", "基于排序的蚂蚁系统"]],
        about: [
            "The few fittest ants lay pheromone by their rank, and the best plan so far most.",
            "最好的几只蚂蚁按名次释放信息素，迄今最好的方案释放最多。",
        ],
        reads: &[POPULATION, COLONY, &["w"]],
        defaults: &[("alpha", 1.0), ("beta", 2.0), ("w", 6.0)],
        fit: textbook_fit(0.2, Kept::Fading(15.0)),
        update: &[Evaporate, ByRank],
        formulas: &[WEIGHT, ("(max(6 - rank, 0) + if(rank == 1, 6, 0)) * Q / F", false), KEPT],
        ..TEXTBOOK
    },
    Method {
        id: "max-min",
        colony: Some(Textbook::MaxMin),
        names: [["MAX-MIN", "最大最小"], ["MAX-MIN Ant System", "最大最小蚂蚁系统"]],
        about: [
            "One ant lays pheromone, which stays between two bounds. It has no local search.",
            "只有一只蚂蚁释放信息素，且限制在上下界之间。它没有局部搜索。",
        ],
        defaults: &[("alpha", 1.0), ("beta", 2.0), ("rho", 0.98)],
        fit: textbook_fit(0.5, Kept::Fading(20.0)),
        update: &[Restart, Evaporate, OneAnt, Clamp],
        formulas: &[WEIGHT, FITTEST, ("max(rho * tau + laid, Q / ((1 - rho) * best) / 100)", false)],
        ..TEXTBOOK
    },
    Method {
        id: "acs",
        colony: Some(Textbook::Acs),
        names: [["ACS", "ACS"], ["Ant Colony System", "蚁群系统（ACS）"]],
        about: [
            "Ants mostly take the heaviest edge, and weaken its trail. Only the best plan so far is rewarded.",
            "蚂蚁多半选权重最大的边，并削弱其信息素。只有迄今最好的方案得到奖励。",
        ],
        reads: &[POPULATION, COLONY, &["q0", "xi"]],
        defaults: &[("ants", 10.0), ("alpha", 1.0), ("beta", 2.0), ("q0", 0.9), ("xi", 0.1)],
        // Each ant weakens the best trail, so there must be few.
        fit: Some(Fit { ants: Some(10), alpha: Some(1.0), beta: 0.5, rho: Kept::Share(0.9) }),
        update: &[Blend],
        formulas: &[WEIGHT, (FITTEST.0, false), ("if(laid > 0, rho * tau + (1 - rho) * laid, tau)", true)],
        ..TEXTBOOK
    },
];

const EXACT: Method = Method {
    id: "exact",
    algorithm: Algorithm::Exact,
    colony: None,
    names: [["Exact", "精确算法"], ["Exact: branch and bound", "精确算法：分支定界"]],
    about: [
        "Raises a lower bound until it meets the best plan, which is then proven optimal.",
        "不断提高下界，直到与最好方案的费用相等，即证明其最优。",
    ],
    reads: &[&["time_limit"]],
    defaults: &[("time_limit", 10.0)],
    formulas: &[],
    fit: None,
    update: &[],
};

impl Method {
    pub fn of(algorithm: Algorithm, colony: Option<Textbook>) -> &'static Self {
        let is_it = |method: &&Self| method.colony == colony && (colony.is_some() || method.algorithm == algorithm);
        METHODS.iter().find(is_it).expect("each algorithm and colony is described")
    }

    pub fn reads(&self, option: &str) -> bool {
        self.reads.iter().any(|group| group.contains(&option))
    }
}

impl Algorithm {
    pub fn name(self) -> &'static str {
        Method::of(self, None).id
    }

    pub fn takes_formulas(self) -> bool {
        !Method::of(self, None).formulas.is_empty()
    }

    /// Whether a seed and a number of iterations decide its run.
    pub fn is_random(self) -> bool {
        !matches!(self, Self::Enumeration | Self::Exact)
    }
}
