//! Each algorithm and each colony, described once. The solver, the command line and the page all read these.
//! A colony is a row of parts: its η, who deposits, any bonus for the best plan, its update, and local search.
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

/// Which ants lay pheromone after an iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Deposit {
    /// The iteration's fittest ant
    #[serde(alias = "iteration_best")]
    IterationBest,
    /// The fittest ant of the whole run
    #[serde(alias = "best_so_far")]
    BestSoFar,
    /// Every ant that has a plan
    All,
    /// For each task, the ant in whose plan it added least to the cost
    ByTask,
}

/// Where η comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Heuristic {
    /// The paper's: 1 / the edge's list price
    Price,
    /// How much dearer the whole route looks by the edge than by the best; tasks are taken in a random order
    Regret,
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
    #[serde(skip)]
    pub deposit: Deposit,
    #[serde(skip)]
    pub bonus: Bonus,
    #[serde(skip)]
    pub update: Update,
    /// Whether it has η from regret, look-ahead, backtracking and local search even when it is not fitted.
    #[serde(skip)]
    pub is_hybrid: bool,
}

/// What the best plan so far lays, beside the ants that deposit. F is a plan's fitness.
#[derive(Clone, Copy, PartialEq)]
pub enum Bonus {
    None,
    /// It adds Q/F once for each ant.
    Elite,
    /// It adds w·Q/F, and the ant ranked r adds (w − r)·Q/F.
    Ranked,
}

/// What becomes of τ, given what was laid.
#[derive(Clone, Copy, PartialEq)]
pub enum Update {
    /// τ ← ρτ + laid, on every arc.
    Evaporate,
    /// The same, but τ starts at τmax, stays above τmin, and is reset on stagnation.
    Bounded,
    /// τ ← ρτ + (1 − ρ)·laid, only where something was laid.
    Blend,
}

/// Fitted values. `fit.rs` has the formulas for those that follow from the instance.
#[derive(Clone, Copy)]
pub struct Fit {
    pub ants: Option<u32>,
    pub alpha: Option<f64>,
    /// With η from price, and with η from regret.
    pub beta: Option<[f64; 2]>,
    pub rho: Kept,
}

#[derive(Clone, Copy)]
pub enum Kept {
    Share(f64),
    /// ρ = 1 − this / iterations, so that an unused edge ends the run with about e^−this of its pheromone.
    Fading(f64),
}

const POPULATION: &[&str] = &["seed", "ants", "iterations"];
const COLONY: &[&str] = &["alpha", "beta", "rho", "q", "initial_pheromone", "penalty", "lookahead", "backtrack"];
const PARTS: &[&str] = &["heuristic", "deposit", "least_pheromone", "local_search", "weight", "lay", "update"];

const WEIGHT: (&str, bool) = ("tau^alpha * eta^beta", true);
const FITTEST: (&str, bool) = ("if(rank == 1, Q / F, 0)", true);
const KEPT: (&str, bool) = ("rho * tau + laid", true);
const BOUNDED: &[(&str, bool)] = &[WEIGHT, FITTEST, ("max(rho * tau + laid, Q / ((1 - rho) * best) / 100)", false)];

const ACO: Method = Method {
    id: "aco",
    algorithm: Algorithm::Aco,
    colony: None,
    names: [["ACO", "ACO"], ["ACO: the paper's colony", "ACO：论文中的蚁群算法"]],
    about: [
        "Ants prefer cheap edges, and edges that good plans have marked with pheromone.",
        "蚂蚁偏爱便宜的边，以及被好方案留下信息素的边。",
    ],
    reads: &[POPULATION, COLONY, PARTS],
    defaults: &[],
    formulas: &[WEIGHT, FITTEST, KEPT],
    // With η from price, β is low because a cheap edge is mostly a short one, which says little of where it leads.
    fit: Some(Fit { ants: None, alpha: None, beta: None, rho: Kept::Fading(20.0) }),
    deposit: Deposit::IterationBest,
    bonus: Bonus::None,
    update: Update::Evaporate,
    is_hybrid: false,
};

const TEXTBOOK: Method = Method { defaults: &[("alpha", 1.0), ("beta", 2.0), ("rho", 0.5)], ..ACO };

const fn textbook_fit(beta: [f64; 2], rho: Kept) -> Option<Fit> {
    Some(Fit { ants: None, alpha: Some(1.0), beta: Some(beta), rho })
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
        reads: &[POPULATION, COLONY, PARTS, &["delta"]],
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
        names: [["Hybrid", "混合蚁群"], ["Hybrid: ants and local search", "混合蚁群：蚂蚁加局部搜索"]],
        about: [
            "Pheromone stays between two bounds, η comes from regret, and local search polishes the ants' best plan.",
            "信息素限制在上下界之间，η 由遗憾值得出，再由局部搜索改进蚂蚁的最好方案。",
        ],
        defaults: &[("ants", 25.0), ("iterations", 150.0), ("alpha", 1.0), ("beta", 3.0), ("rho", 0.8)],
        fit: textbook_fit([0.5, 3.0], Kept::Share(0.8)),
        update: Update::Bounded,
        formulas: BOUNDED,
        is_hybrid: true,
        ..ACO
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
        fit: textbook_fit([0.0, 2.0], Kept::Share(0.5)),
        deposit: Deposit::All,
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
        fit: textbook_fit([0.0, 2.0], Kept::Fading(15.0)),
        deposit: Deposit::All,
        bonus: Bonus::Elite,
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
        reads: &[POPULATION, COLONY, PARTS, &["w"]],
        defaults: &[("alpha", 1.0), ("beta", 2.0), ("w", 6.0)],
        fit: textbook_fit([0.2, 3.0], Kept::Fading(15.0)),
        bonus: Bonus::Ranked,
        formulas: &[WEIGHT, ("(max(6 - rank, 0) + if(rank == 1, 6, 0)) * Q / F", false), KEPT],
        ..TEXTBOOK
    },
    Method {
        id: "max-min",
        colony: Some(Textbook::MaxMin),
        names: [["MAX-MIN", "最大最小"], ["MAX-MIN Ant System", "最大最小蚂蚁系统"]],
        about: [
            "One ant lays pheromone, which stays between two bounds.",
            "只有一只蚂蚁释放信息素，且限制在上下界之间。",
        ],
        defaults: &[("alpha", 1.0), ("beta", 2.0), ("rho", 0.98)],
        fit: textbook_fit([0.5, 3.0], Kept::Fading(20.0)),
        update: Update::Bounded,
        formulas: BOUNDED,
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
        reads: &[POPULATION, COLONY, PARTS, &["q0", "xi"]],
        defaults: &[("ants", 10.0), ("iterations", 300.0), ("alpha", 1.0), ("beta", 2.0), ("q0", 0.9), ("xi", 0.1)],
        // Each ant weakens the best trail, so there must be few.
        fit: Some(Fit { ants: Some(10), alpha: Some(1.0), beta: Some([0.5, 3.0]), rho: Kept::Share(0.9) }),
        deposit: Deposit::BestSoFar,
        update: Update::Blend,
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
    ..ACO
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
