// What runs off the main thread. Instances arrive as JSON text, which is far quicker to send than objects.
import { expose } from "comlink";
import init, * as wasm from "#pkg/antlane";
import "./errors";
import { arrange } from "../instance/layout";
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

let run: wasm.Run | undefined;
let exact: wasm.Solver | undefined;
let experiment: wasm.Experiment | undefined;

function started<Job>(job: Job | undefined): Job {
  if (!job) throw new Error("the job has not been started");
  return job;
}

const current = () => started(run);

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

  startExact(instance: string, seconds: number, leave_out?: boolean): void {
    exact?.free();
    exact = undefined;
    exact = new wasm.Solver(instance, { algorithm: "exact", time_limit: seconds, leave_out });
  },
  limitExact: (seconds: number) => started(exact).set({ time_limit: seconds }),
  appraise: (seconds: number) => started(exact).appraise(seconds),

  startRun(instance: string, options: wasm.Options, edition: number): void {
    run?.free();
    run = undefined;
    run = new wasm.Run(instance, options, edition);
  },
  changeRun: (instance: string | undefined, options: wasm.Options, edition: number) =>
    current().change(instance, options, edition),
  scheduleRun: (...change: Parameters<wasm.Run["schedule"]>) => current().schedule(...change),
  runStages: () => current().stages(),
  advanceRun: (steps: number, seconds: number) => current().advance(steps, seconds),
  seekRun: (iteration: number, seconds: number) => current().seek(iteration, seconds),
  extendRun: (iterations: number, seconds: number) => current().extend(iterations, seconds),
  historyTable: (instance: string) => current().historyTable(instance),
  traceTable: (arcs: readonly number[], task?: number) => current().traceTable(Uint32Array.from(arcs), task),
  traceRun: (ant: number) => current().trace(ant),
  viewRun: ({ layer, task, plotted, counted }: RunView) => ({
    snapshot: current().snapshot(),
    trails: current().trails(task),
    leftOut: current().leftOut(),
    values: layer === "pheromone" && task === undefined ? current().strongestPheromone() : current().layer(layer, task),
    laid: layer === "pheromone" ? current().laidPheromone(task) : undefined,
    traffic: counted ? current().layer("traffic") : undefined,
    past: plotted.length > 0 ? current().pheromoneHistory(Uint32Array.from(plotted), task) : [],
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

  startExperiment(instance: string): void {
    experiment?.free();
    experiment = undefined;
    experiment = new wasm.Experiment(instance);
  },
  enter: (design: wasm.ExperimentDesign) => started(experiment).enter(design),
  trial: (options: wasm.Options, run: number) => started(experiment).trial(options, run),
};

export type Api = typeof api;

expose(api);
