//! The crate's documented face. Every type is opaque, so that it can grow.

use crate::Result;
use crate::core::{model, solve};
use serde_json::{Map, Value};
use std::sync::Arc;

/// A valid instance, ready for any number of runs. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Instance(Arc<solve::Network>);

impl Instance {
    /// Reads an instance file of any version, in UTF-8, or in UTF-16 with a byte-order mark.
    ///
    /// ```
    /// let error = antlane::Instance::from_json(r#"{"format": "antlane/1", "taks": []}"#).unwrap_err();
    /// assert!(error.to_string().contains(r#"Did you mean "tasks"?"#));
    /// ```
    pub fn from_json(file: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self(solve::Network::new(model::Instance::new(model::InstanceFile::from_json(file.as_ref())?)?)))
    }

    /// The instance file, in the newest format.
    pub fn to_json(&self) -> String {
        self.0.instance.file().to_json()
    }
}

/// How to solve. With nothing set, the exact search runs for up to ten seconds.
#[derive(Clone, Debug, Default)]
pub struct Options(Map<String, Value>);

impl Options {
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an option by the name of its command-line flag, in snake_case. [`Solver::new`] checks it.
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        // JSON has null for a number that is not finite, which would read as not given.
        let value = Some(value.into()).filter(|value| !value.is_null()).unwrap_or_else(|| "NaN".into());
        self.0.insert(name.into(), value);
        self
    }
}

/// One run of one algorithm. A clone goes on exactly as the original would.
///
/// ```
/// use antlane::{Instance, Options, Solver};
///
/// let instance = Instance::from_json(include_bytes!("../examples/staged-7.json"))?;
/// let options = Options::new().with("algorithm", "daco").with("seed", 1);
/// let mut solver = Solver::new(&instance, &options)?;
/// while !solver.is_done() {
///     solver.step();
/// }
/// assert_eq!(solver.solution().routes().count(), 3);
/// # Ok::<(), antlane::Error>(())
/// ```
#[derive(Clone)]
pub struct Solver(solve::Solver, Vec<String>);

impl Solver {
    /// Refuses an option that is unknown or out of range.
    pub fn new(instance: &Instance, options: &Options) -> Result<Self> {
        let options = solve::Options::from_json(&options.0.clone().into())?;
        Ok(Self(solve::Solver::new(instance.0.clone(), options.settings_for(&instance.0)?)?, options.unused()))
    }

    /// The options that were given, and that the algorithm has no use for.
    pub fn unused_options(&self) -> &[String] {
        &self.1
    }

    /// One iteration, or one short slice of an exact search. Does nothing once the run is done.
    pub fn step(&mut self) {
        self.0.step();
    }

    pub fn is_done(&self) -> bool {
        self.0.done()
    }

    /// Why the run has stopped early, if one of its formulas gave a figure that cannot be used.
    pub fn error(&self) -> Option<&crate::Error> {
        self.0.search().error()
    }

    /// Steps to the end.
    pub fn run(&mut self) -> Solution {
        Solution(self.0.run())
    }

    /// The result so far.
    pub fn solution(&self) -> Solution {
        Solution(self.0.outcome())
    }
}

/// The best plan found, or why there is none.
#[derive(Clone, Debug)]
pub struct Solution(model::Outcome);

impl Solution {
    /// Nothing if no plan was found.
    pub fn cost(&self) -> Option<f64> {
        self.0.cost
    }

    /// No plan costs less than this.
    pub fn lower_bound(&self) -> Option<f64> {
        self.0.lower_bound
    }

    /// Whether it is proven that no plan is better.
    pub fn is_optimal(&self) -> bool {
        self.0.status == model::Status::Optimal
    }

    /// Why no plan exists, if that is proven.
    pub fn why_infeasible(&self) -> Option<&str> {
        self.0.reason.as_deref().filter(|_| self.0.status == model::Status::Infeasible)
    }

    pub fn routes(&self) -> impl Iterator<Item = Route<'_>> {
        self.0.routes.iter().map(Route)
    }

    /// With the option `leave_out`: each task that has no route, and why.
    pub fn left_out(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.left_out.iter().flatten().map(|left| (left.task.as_str(), left.reason.en.as_str()))
    }

    /// The whole result, as `antlane solve --json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).expect("a result has only text keys")
    }
}

/// One task's way, by the ids of the instance file.
#[derive(Clone, Copy, Debug)]
pub struct Route<'a>(&'a model::NamedRoute);

impl<'a> Route<'a> {
    pub fn task(&self) -> &'a str {
        &self.0.task
    }

    pub fn nodes(&self) -> &'a [String] {
        &self.0.nodes
    }

    pub fn edges(&self) -> &'a [String] {
        &self.0.edges
    }

    /// When it leaves on each edge. It is empty unless the instance has ready times or timetables.
    pub fn departs(&self) -> &'a [f64] {
        &self.0.departs
    }

    /// The task's share of the plan's cost.
    pub fn cost(&self) -> f64 {
        self.0.cost
    }

    pub fn time(&self) -> f64 {
        self.0.time
    }
}
