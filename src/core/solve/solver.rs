//! Runs any algorithm to its iteration or time limit, and reports on it.

use super::colony::Colony;
use super::enumeration::Enumeration;
use super::exact::{self, Exact, Rebated};
use super::genetic::Genetic;
use super::{Algorithm, Layer, Network, Round, RoundStats, Search, Settings, diagnose};
use crate::core::clock::{self, Deadline};
use crate::core::limits;
use crate::core::model::{LeftOut, Outcome, Plan, PricedPlan, Status, tidy, would_be_late};
use crate::core::text::{Text, count, fault};
use crate::{Error, Result};
use std::sync::Arc;

/// An iteration may run this far past the time limit, so that a short one is not cut in two.
const GRACE_SECONDS: f64 = 0.05;

/// One run.
#[derive(Clone)]
pub struct Solver {
    network: Arc<Network>,
    /// The same, less the tasks that are known to be left out.
    searched: Arc<Network>,
    settings: Settings,
    search: Box<dyn Search>,
    stranded: Option<Text>,
    iteration: u32,
    seconds: f64,
    totals: Totals,
}

/// Ants over the whole run.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Totals {
    pub ants: u64,
    pub lost: u64,
    pub late: u64,
}

impl Totals {
    fn with(self, round: Option<&Round>) -> Self {
        let RoundStats { ants, lost, late, .. } = round.map(|round| round.stats).unwrap_or_default();
        Self { ants: self.ants + u64::from(ants), lost: self.lost + u64::from(lost), late: self.late + u64::from(late) }
    }
}

/// The network less the tasks to leave out. The exact search chooses those as it goes; for any other, a short exact
/// search chooses them first.
fn carried(network: &Arc<Network>, settings: &Settings) -> Arc<Network> {
    const STEPS_TO_CHOOSE: u32 = 400;
    match (settings.leave_out, settings.algorithm) {
        (false, _) => network.clone(),
        (true, Algorithm::Exact) => network.without(&network.stranded()),
        (true, _) => {
            let mut steps = 0..STEPS_TO_CHOOSE;
            let deadline = Deadline(settings.time_limit.map(|limit| clock::seconds() + limit + GRACE_SECONDS));
            let chosen = exact::choose_tasks(network, || steps.next().is_some() && !deadline.has_passed());
            network.without(&chosen.map_or_else(|| network.stranded(), |(plan, _)| plan.left_out()))
        }
    }
}

fn start(network: &Arc<Network>, settings: &Settings) -> Box<dyn Search> {
    match settings.algorithm {
        Algorithm::Aco | Algorithm::Daco | Algorithm::Mmas => Box::new(Colony::new(network.clone(), settings.clone())),
        Algorithm::Ga => Box::new(Genetic::new(network.clone(), settings.clone())),
        Algorithm::Enumeration => Box::new(Enumeration::new(network.clone(), settings)),
        Algorithm::Exact if !network.instance.rebates().offers.is_empty() => Box::new(Rebated::new(network.clone())),
        Algorithm::Exact => Box::new(Exact::new(network.clone(), settings.leave_out)),
    }
}

fn check(network: &Network, settings: &Settings) -> Result<()> {
    if settings.lay.is_some() && settings.ants as usize * network.graphs.len() > limits::ROUTES_KEPT {
        let limit = count(limits::ROUTES_KEPT);
        return Err(Error::of(fault!(
            "With a formula for lay, ants times tasks has a limit of {limit}.", "使用 lay 公式时，蚂蚁数乘任务数的上限是 {limit}。";
            "Use fewer ants.", "请减少蚂蚁数量。"
        )));
    }
    settings.check()
}

impl Solver {
    pub fn new(network: Arc<Network>, settings: Settings) -> Result<Self> {
        check(&network, &settings)?;
        if settings.algorithm != Algorithm::Exact {
            network.instance.file().check_size_for_any_algorithm()?;
        }
        let began = clock::seconds();
        let searched = carried(&network, &settings);
        let (search, stranded) = (start(&searched, &settings), diagnose::stranded_tasks(&searched));
        let seconds = clock::seconds() - began;
        Ok(Self { network, searched, settings, search, stranded, iteration: 0, seconds, totals: Totals::default() })
    }

    /// One iteration, or one bounded slice of an exact search. A run that is done stays as it is.
    pub fn step(&mut self) {
        if !self.done() {
            let left = self.settings.time_limit.map(|limit| (limit - self.seconds).max(0.0) + GRACE_SECONDS);
            self.step_until(Deadline(left.map(|left| clock::seconds() + left)));
        }
    }

    pub fn step_past_limits(&mut self) {
        self.step_until(Deadline(None));
    }

    fn step_until(&mut self, deadline: Deadline) {
        let began = clock::seconds();
        if self.search.step(deadline) {
            self.iteration += 1;
            self.totals = self.totals.with(self.search.round());
        }
        self.seconds += clock::seconds() - began;
    }

    /// Offers the exact search a plan to start from, such as the best for a similar instance. It need not be valid.
    pub fn suggest(&mut self, plan: &Plan) {
        self.search.suggest(plan);
    }

    /// Steps to the end.
    pub fn run(&mut self) -> Outcome {
        while !self.done() {
            self.step();
        }
        self.outcome()
    }

    pub fn done(&self) -> bool {
        let has_begun = self.iteration > 0 || self.paused_round().is_some();
        self.search.finished()
            || self.search.error().is_some()
            || (self.settings.algorithm.is_random() && self.iteration >= self.settings.iterations)
            || (has_begun && self.settings.time_limit.is_some_and(|limit| self.seconds >= limit))
    }

    /// Fails if a formula has stopped the run.
    pub fn check_formulas(&self) -> Result<()> {
        self.search.error().cloned().map_or(Ok(()), Err)
    }

    fn paused_round(&self) -> Option<&Round> {
        self.search.round().filter(|round| round.is_under_way)
    }

    /// How near the run is to its first limit, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let Settings { algorithm, iterations, time_limit, .. } = self.settings;
        let by_count = if algorithm.is_random() { f64::from(self.iteration) / f64::from(iterations) } else { 0.0 };
        by_count.max(time_limit.map_or(0.0, |limit| self.seconds / limit)).min(1.0)
    }

    /// Goes on under other settings. More iterations or more time continue a run that is done.
    pub fn retune(&mut self, settings: Settings) -> Result<()> {
        self.adapt(self.network.clone(), settings)
    }

    /// Goes on under other settings and other figures. A colony keeps its pheromone, and its best plan is priced and
    /// checked again; any other search starts afresh if the figures differ.
    pub fn adapt(&mut self, network: Arc<Network>, settings: Settings) -> Result<()> {
        self.check_change(&network, &settings)?;
        let same_network = Arc::ptr_eq(&network, &self.network);
        let ranked_anew = settings.algorithm == Algorithm::Enumeration && settings.penalty != self.settings.penalty;
        if !same_network {
            self.searched = carried(&network, &settings);
            self.stranded = diagnose::stranded_tasks(&self.searched);
        }
        if !self.search.adapt(&self.searched, &settings) && (!same_network || ranked_anew) {
            (self.search, self.seconds) = (start(&self.searched, &settings), 0.0);
        }
        (self.network, self.settings) = (network, settings);
        Ok(())
    }

    /// Refuses what [`Self::adapt`] cannot go on under.
    pub fn check_change(&self, network: &Arc<Network>, settings: &Settings) -> Result<()> {
        check(network, settings)?;
        let identity =
            |settings: &Settings| (settings.method().id, settings.seed, settings.initial_pheromone, settings.leave_out);
        let same_network = Arc::ptr_eq(network, &self.network);
        if identity(settings) != identity(&self.settings) || !(same_network || network.has_shape_of(&self.network)) {
            return Err(Error::of(fault!(
                "The algorithm, the seed, the initial pheromone, leaving out and the network's shape cannot change in mid-run.",
                "运行中不能更改算法、种子、初始信息素、是否舍去任务和网络结构。";
                "Start a new run.", "请重新开始运行。"
            )));
        }
        Ok(())
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    /// The tasks that the best plan does without, each with its reason. There are none unless `leave_out` is on.
    pub fn left_out(&self) -> Vec<LeftOut> {
        self.plan().map_or_else(Vec::new, |plan| diagnose::left_out(&self.network, &plan))
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn search(&self) -> &dyn Search {
        self.search.as_ref()
    }

    /// Steps taken.
    pub fn iteration(&self) -> u32 {
        self.iteration
    }

    /// Time spent working, pauses left out.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn totals(&self) -> Totals {
        self.totals.with(self.paused_round())
    }

    /// How many tasks of the search's best plan would be late for waiting, if it pools any with no timetable.
    fn late_if_waiting(&self) -> Option<usize> {
        self.search.best()?.plan.late_if_waiting(&self.network.instance)
    }

    /// The search's best plan, unless waiting makes that no plan.
    fn best(&self) -> Option<&PricedPlan> {
        self.search.best().filter(|best| !best.plan.waits_too_long(&self.network.instance))
    }

    /// The best plan, leaving as soon as it can at that cost. The paper's own methods give it as they found it.
    pub fn plan(&self) -> Option<Plan> {
        let is_as_found = !self.settings.fit && self.settings.algorithm != Algorithm::Exact;
        self.best()
            .map(|best| if is_as_found { best.plan.clone() } else { best.plan.leaving_sooner(&self.network.instance) })
    }

    pub fn best_cost(&self) -> Option<f64> {
        self.best().map(|best| tidy(best.cost))
    }

    /// There is none beside a plan that is not given, since it would soon be that plan's cost.
    pub fn lower_bound(&self) -> Option<f64> {
        self.search.lower_bound().filter(|_| self.late_if_waiting().unwrap_or(0) == 0).map(tidy)
    }

    /// Why no plan exists, if that is proven.
    pub fn refutation(&self) -> Option<Text> {
        self.stranded.clone().or_else(|| self.search.refutation())
    }

    /// Why no plan exists, or why the one that was found is not given.
    pub fn reason(&self) -> Option<Text> {
        self.refutation().or_else(|| self.late_if_waiting().filter(|late| *late > 0).map(would_be_late))
    }

    pub fn status(&self) -> Status {
        match self.best() {
            Some(best) if self.search.lower_bound().is_some_and(|bound| bound >= best.cost) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.refutation().is_some() => Status::Infeasible,
            None => Status::NotFound,
        }
    }

    /// The result so far.
    pub fn outcome(&self) -> Outcome {
        Outcome {
            status: self.status(),
            cost: self.best_cost(),
            lower_bound: self.lower_bound(),
            routes: self.plan().map_or_else(Vec::new, |plan| plan.named(&self.network.instance)),
            reason: self.reason().map(|reason| reason.en),
            iterations: self.iteration,
            lost_ants: self.search.round().map(|_| self.totals().lost),
            combinations: self.search.combinations(),
            late_if_waiting: self.late_if_waiting(),
            left_out: self.settings.leave_out.then(|| self.left_out()),
            ..self.settings.outcome_before_starting()
        }
    }

    /// One figure per arc for one task, or over all tasks: traffic summed, the others averaged.
    /// NaN where no such task may go.
    pub fn layer(&self, layer: Layer, task: Option<usize>) -> Option<Vec<f64>> {
        let tasks = self.network.graphs.len();
        if let Some(task) = task {
            return self.search.layer(layer, (task < tasks).then_some(task)?);
        }
        let slots = self.network.instance.edge_arcs();
        let (mut combined, mut counts) = (vec![f64::NAN; slots], vec![0.0; slots]);
        for task in 0..tasks {
            let values = self.search.layer(layer, task)?;
            for ((sum, count), value) in
                combined.iter_mut().zip(&mut counts).zip(values).filter(|(_, value)| !value.is_nan())
            {
                *count += 1.0;
                *sum = match layer {
                    _ if sum.is_nan() => value,
                    Layer::Pheromone => super::colony::log_sum(*sum, value),
                    Layer::Traffic => *sum + value,
                    Layer::Probability | Layer::Gamma => *sum + (value - *sum) / *count,
                };
            }
        }
        if layer == Layer::Pheromone {
            combined.iter_mut().zip(counts).for_each(|(sum, count)| *sum -= libm::log(count));
        }
        Some(combined)
    }
}

impl Settings {
    pub fn outcome_before_starting(&self) -> Outcome {
        let (colony, left_out) = (self.colony.map(|_| self.method().id), self.leave_out.then(Vec::new));
        Outcome { algorithm: self.algorithm.name().into(), colony, seed: self.seed, left_out, ..Outcome::default() }
    }
}

#[test]
fn pausing_after_every_ant_changes_no_run() {
    let file = crate::core::model::InstanceFile::from_json(include_bytes!("../../../examples/staged-15.json")).unwrap();
    let network = Network::new(crate::core::model::Instance::new(file).unwrap());
    for method in super::methods::METHODS.iter().filter(|method| method.algorithm.is_random()) {
        let settings = Settings { ants: 9, iterations: 6, ..Settings::of(method, 1) };
        let [mut whole, mut paused] = [(); 2].map(|()| Solver::new(network.clone(), settings.clone()).unwrap());
        let steps = (1..).find(|_| {
            paused.step_until(Deadline(Some(0.0)));
            paused.done()
        });
        assert_eq!((steps, paused.outcome()), (Some(54), whole.run()), "{}", method.id);
    }
}
