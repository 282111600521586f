use super::convert::{self, GivenInstance, GivenLayer, GivenOptions, MaybeInstance, Thrown};
use crate::core::clock;
use crate::core::solve::{Network, Settings};
use crate::core::study::trails::{self, Watch};
use crate::core::study::{Timeline, records};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// A run as the page plays it: it keeps its history, can be rewound, and takes changes on the way.
#[wasm_bindgen]
pub struct Run(Watch);

#[wasm_bindgen]
impl Run {
    /// `edition` is the caller's number for this instance, which snapshots repeat.
    #[wasm_bindgen(constructor)]
    pub fn new(instance: &GivenInstance, options: &GivenOptions, edition: u32) -> Thrown<Run> {
        Ok(Self(Watch::new(Timeline::new(convert::solver(instance, Some(options))?, edition))))
    }

    /// Takes up to `steps` steps, stopping early once `seconds` have passed. Returns the iteration reached.
    pub fn advance(&mut self, steps: u32, seconds: f64) -> u32 {
        let deadline = clock::seconds() + seconds;
        for _ in 0..steps {
            self.0.step();
            if self.0.timeline.done() || clock::seconds() >= deadline {
                break;
            }
        }
        self.0.timeline.solver().iteration()
    }

    /// Winds toward `iteration` for up to `seconds`. Returns whether it has arrived.
    pub fn seek(&mut self, iteration: u32, seconds: f64) -> bool {
        let deadline = clock::seconds() + seconds;
        while !self.0.timeline.seek(iteration) {
            if clock::seconds() >= deadline {
                return false;
            }
        }
        true
    }

    /// Goes on under other options and, if an instance is given, its figures. The pheromone is kept.
    pub fn change(&mut self, instance: &MaybeInstance, options: &GivenOptions, edition: u32) -> Thrown<()> {
        let (network, settings) = self.stage(instance, options)?;
        self.0.timeline.change(network, settings, edition)?;
        self.0.changed();
        Ok(())
    }

    /// As `change`, but made when the run gets to `iteration`.
    pub fn schedule(
        &mut self,
        iteration: u32,
        instance: &MaybeInstance,
        options: &GivenOptions,
        edition: u32,
    ) -> Thrown<()> {
        let (network, settings) = self.stage(instance, options)?;
        Ok(self.0.timeline.schedule(iteration, network, settings, edition)?)
    }

    /// How the run began, as far back as it can be wound, and each change since.
    #[wasm_bindgen(unchecked_return_type = "[iteration: number, settings: Settings, edition: number][]")]
    pub fn stages(&self) -> JsValue {
        convert::to_js(&self.0.timeline.stages().collect::<Vec<_>>())
    }

    /// Lets a run that is done go on for `iterations` or `seconds` more.
    pub fn extend(&mut self, iterations: u32, seconds: f64) {
        self.0.timeline.extend(iterations, seconds);
    }

    #[wasm_bindgen(unchecked_return_type = "Snapshot")]
    pub fn snapshot(&self) -> JsValue {
        convert::to_js(&self.0.timeline.snapshot())
    }

    /// As `Solver.layer`.
    pub fn layer(&self, layer: &GivenLayer, task: Option<usize>) -> Thrown<Option<Vec<f64>>> {
        Ok(self.0.timeline.solver().layer(convert::from_js(layer)?, task))
    }

    /// By arc, the ln τ of whichever task has most there.
    #[wasm_bindgen(js_name = strongestPheromone)]
    pub fn strongest_pheromone(&self) -> Option<Vec<f64>> {
        trails::strongest(self.0.timeline.solver())
    }

    /// By arc, the pheromone that ants have laid and that is still there, for the task with this index or summed over all.
    #[wasm_bindgen(js_name = laidPheromone)]
    pub fn laid_pheromone(&self, task: Option<usize>) -> Option<Vec<f64>> {
        trails::laid(self.0.timeline.solver(), task)
    }

    /// The rows that `antlane solve --history` writes. It plays the run again.
    #[wasm_bindgen(js_name = historyTable, unchecked_return_type = "Records")]
    pub fn history_table(&self, instance: &str) -> JsValue {
        let mut rows = vec![records::history_titles()];
        self.0.timeline.replay(|solver| rows.push(records::history_record(instance, solver)));
        convert::to_js(&rows)
    }

    /// The rows that `antlane solve --trace` writes, for these arcs and for the task with this index or for all.
    #[wasm_bindgen(js_name = traceTable, unchecked_return_type = "Records")]
    pub fn trace_table(&self, arcs: &[u32], only: Option<usize>) -> JsValue {
        let (mut rows, is_wanted) =
            (vec![records::trace_titles()], |task, arc| only.is_none_or(|only| only == task) && arcs.contains(&arc));
        self.0.timeline.replay(|solver| rows.extend(records::trace_records(solver, is_wanted)));
        convert::to_js(&rows)
    }

    /// The tasks that the best plan does without, each with its reason.
    #[wasm_bindgen(js_name = leftOut, unchecked_return_type = "LeftOut[]")]
    pub fn left_out(&self) -> JsValue {
        convert::to_js(&self.0.timeline.solver().left_out())
    }

    /// What a canvas shows of the colony, for the task with this index or for all.
    #[wasm_bindgen(unchecked_return_type = "Trails")]
    pub fn trails(&self, task: Option<usize>) -> JsValue {
        convert::to_js(&self.0.trails(task))
    }

    /// ln τ on these arcs over the run, for the task with this index or the most of any.
    #[wasm_bindgen(js_name = pheromoneHistory, unchecked_return_type = "PheromoneSample[]")]
    pub fn pheromone_history(&self, arcs: &[u32], task: Option<usize>) -> JsValue {
        convert::to_js(&self.0.history(arcs, task))
    }

    fn stage(&self, instance: &JsValue, options: &JsValue) -> crate::Result<(Arc<Network>, Settings)> {
        let latest = self.0.timeline.latest_network();
        let network = if instance.is_undefined() { latest.clone() } else { convert::network(instance)? };
        let settings = convert::options(Some(options))?.settings_for(&network)?;
        Ok((network, settings))
    }

    /// Follows one ant of the next iteration of ACO, DACO or a textbook colony, leaving the run as it is.
    #[wasm_bindgen(unchecked_return_type = "Trace | undefined")]
    pub fn trace(&self, ant: u32) -> JsValue {
        convert::to_js(&self.0.timeline.solver().search().as_colony().map(|colony| colony.trace(ant)))
    }
}
