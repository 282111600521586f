// What runs off the main thread. Instances arrive as JSON text, which is far quicker to send than objects.
import { expose } from "comlink";
import init, * as wasm from "#pkg/antlane";
import "./errors";
import { arrange } from "../instance/layout";
import { Slot } from "./slot";
import { studiesApi } from "./studies";
import { tablesApi } from "./tables";

/** What is wanted of a run besides its snapshot. */
export interface RunView {
  layer: wasm.Layer;
  task: number | undefined;
  /** The arcs whose pheromone is wanted for every iteration. */
  plotted: readonly number[];
  /** Whether the ants on each arc are wanted, whatever the layer. */
  counted?: boolean;
}

export type Fitted = Partial<Record<"paper" | "mmas" | wasm.Textbook, wasm.Options>>;

const run = new Slot<wasm.Run>();
const exact = new Slot<wasm.Solver>();
const experiment = new Slot<wasm.Experiment>();

const api = {
  /** Returns whether the worker holds the lock, whose release then tells the page that it has died. */
  async boot(module: WebAssembly.Module, lock: string): Promise<boolean> {
    await init({ module_or_path: module });
    return new Promise((resolve) => {
      const hold = () => new Promise(() => resolve(true));
      (navigator.locks?.request(lock, hold) ?? Promise.reject()).catch(() => resolve(false));
    });
  },

  readInstance: wasm.readInstance,
  writeInstance: wasm.writeInstance,
  review: wasm.review,
  termsInForce: wasm.termsInForce,
  resolveOptions: wasm.resolveOptions,
  /** What fitting sets for the paper's algorithms, and for each of these other colonies. */
  fittedOptions(instance: string, colonies: readonly wasm.Options[], given: wasm.Options = {}): Fitted {
    const asked = [{ algorithm: "aco" } as const, ...colonies].map((colony) => ({ ...given, ...colony, fit: true }));
    const entry = ({ algorithm, colony, seed, local_search, time_limit, leave_out, ...fitted }: wasm.Settings) => [
      colony ?? (algorithm === "mmas" ? algorithm : "paper"),
      fitted,
    ];
    return Object.fromEntries(wasm.resolveEach(asked, instance).map(entry));
  },
  migrateOptions: wasm.migrateOptions,
  readLink: wasm.readLink,
  writeLink: wasm.writeLink,
  packLink: wasm.packLink,
  unpackLink: wasm.unpackLink,
  barredEdges: wasm.barredEdges,
  checkFormula: wasm.checkFormula,
  arrange: (instance: string) => arrange(instance, wasm.project),
  ...tablesApi,

  startExact: (instance: string, seconds: number, leave_out?: boolean) =>
    exact.start(() => new wasm.Solver(instance, { algorithm: "exact", time_limit: seconds, leave_out })),
  limitExact: (seconds: number) => exact.now.set({ time_limit: seconds }),
  appraise: (seconds: number) => exact.now.appraise(seconds),

  startRun: (instance: string, options: wasm.Options, edition: number) =>
    run.start(() => new wasm.Run(instance, options, edition)),
  changeRun: (instance: string | undefined, options: wasm.Options, edition: number) =>
    run.now.change(instance, options, edition),
  scheduleRun: (...change: Parameters<wasm.Run["schedule"]>) => run.now.schedule(...change),
  runStages: () => run.now.stages(),
  advanceRun: (steps: number, seconds: number) => run.now.advance(steps, seconds),
  seekRun: (iteration: number, seconds: number) => run.now.seek(iteration, seconds),
  extendRun: (iterations: number, seconds: number) => run.now.extend(iterations, seconds),
  historyTable: (instance: string) => run.now.historyTable(instance),
  traceTable: (arcs: readonly number[], task?: number) => run.now.traceTable(Uint32Array.from(arcs), task),
  traceRun: (ant: number) => run.now.trace(ant),
  viewRun: ({ layer, task, plotted, counted }: RunView) => ({
    snapshot: run.now.snapshot(),
    trails: run.now.trails(task),
    leftOut: run.now.leftOut(),
    /** One figure per arc; undefined for an algorithm that has no such layer. */
    values: layer === "pheromone" && task === undefined ? run.now.strongestPheromone() : run.now.layer(layer, task),
    /** By arc: the pheromone that ants have laid, summed over the tasks shown. */
    laid: layer === "pheromone" ? run.now.laidPheromone(task) : undefined,
    traffic: counted ? run.now.layer("traffic") : undefined,
    /** The pheromone on the plotted arcs, over the run. */
    past: plotted.length > 0 ? run.now.pheromoneHistory(Uint32Array.from(plotted), task) : [],
  }),

  generate: wasm.generate,
  writeLp: wasm.writeLp,
  lpWarnings: wasm.lpWarnings,
  vary: wasm.vary,
  ...studiesApi,
  standings: wasm.standings,
  standingsTable: wasm.standingsTable,
  verdicts: wasm.verdicts,
  runsTable: wasm.runsTable,
  tuned: wasm.tuned,

  startExperiment: (instance: string) => experiment.start(() => new wasm.Experiment(instance)),
  enter: (design: wasm.ExperimentDesign) => experiment.now.enter(design),
  trial: (options: wasm.Options, run: number) => experiment.now.trial(options, run),
};

export type Api = typeof api;

expose(api);
