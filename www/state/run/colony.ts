// One run in one worker, kept in step with the instance and the settings.
import { signal } from "@preact/signals";
import type { Remote } from "comlink";
import type { InstanceFile, Records, Settings, Trace } from "#pkg/antlane";
import type { Engine } from "../../engine/engine";
import type { Api, RunView } from "../../engine/worker";
import { asText } from "../../instance/read";
import { Queue } from "../../lib/queue";
import { readOnly } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { watchedEngine } from "../engines";
import { complain } from "../notices";
import type { Work } from "../work/workspace";
import { canContinue, sameSettings } from "./settings";

/** A run at one moment. */
export interface Frame extends RunView, ReturnType<Api["viewRun"]> {
  /** The instance as it was at this iteration. */
  doc: InstanceFile;
}

export interface Subject {
  work: Pick<Work, "doc" | "shape" | "edition">;
  settings: Settings;
}

/** What holds from one iteration on. */
export interface Stage {
  iteration: number;
  settings: Settings;
  doc: InstanceFile;
  edition: number;
}

/** Whether the run makes a change after the iteration in view. */
export function isAheadOfView(frame: Frame | undefined): boolean {
  return !!frame?.snapshot.changed_at.some((at) => at > frame.snapshot.iteration);
}

/** How long a worker may go on with an unwanted step before it is replaced. */
const PATIENCE_MILLISECONDS = 250;
const SEEK_SLICE_SECONDS = 0.05;
const MORE_SECONDS = 10;

export class Colony {
  private readonly latest = signal<Frame | undefined>(undefined);
  /** Undefined from the moment that a run is given up until the next has started. */
  readonly frame = readOnly(this.latest);
  private readonly engine: Engine;
  private subject?: Subject;
  private view: RunView = { layer: "pheromone", task: undefined, plotted: [] };
  private readonly editions = new Map<number, InstanceFile>();
  /** Answers to an earlier generation's requests are dropped. */
  private generation = 0;
  private readonly queue = new Queue();
  private wanted?: number;
  private script: readonly Stage[] = [];

  /** `resume` is called if its worker dies. */
  constructor(resume: () => void) {
    this.engine = watchedEngine(resume);
  }

  /** Follows a new instance or new settings, keeping the run where that makes sense. Returns whether it restarted. */
  follow(subject: Subject | undefined): boolean {
    const before = this.subject;
    this.subject = subject;
    if (
      !subject ||
      !before ||
      before.work.shape !== subject.work.shape ||
      !canContinue(before.settings, subject.settings)
    ) {
      this.restart();
      return true;
    }
    const { work, settings } = subject;
    const edited = before.work.edition !== work.edition;
    const isSame = isAheadOfView(this.frame.peek())
      ? before.settings === settings
      : sameSettings(before.settings, settings);
    if (!edited && isSame) return false;
    this.editions.set(work.edition, work.doc);
    void this.request(async (api, current) => {
      // A run that was continued keeps its added length.
      const { iterations, time_limit } = { ...settings, ...this.frame.peek()?.snapshot.settings };
      const kept = {
        iterations: before.settings.iterations === settings.iterations ? iterations : settings.iterations,
        time_limit: before.settings.time_limit === settings.time_limit ? time_limit : settings.time_limit,
      };
      await api.changeRun(edited ? asText(work.doc) : undefined, { ...settings, ...kept }, work.edition);
      const stages = (await api.runStages()).flatMap(([iteration, settings, edition]) => {
        const doc = this.editions.get(edition);
        return doc ? [{ iteration, settings, edition, doc }] : [];
      });
      if (current()) this.script = stages;
    });
    return false;
  }

  /**
   * With `given`, the run begins as the first says and passes through the rest, of which its subject is the last.
   * `adapted` makes this colony's own stage of each.
   */
  restart(given: readonly Stage[] = [], adapted = async (stage: Stage) => stage): void {
    const generation = ++this.generation;
    const unwanted = this.queue.settled();
    this.latest.value = undefined;
    this.editions.clear();
    this.wanted = undefined;
    if (this.engine.busy) {
      const timer = setTimeout(() => generation === this.generation && this.engine.stop(), PATIENCE_MILLISECONDS);
      void unwanted.then(() => clearTimeout(timer));
    }
    if (!this.subject) return;
    const { work, settings } = this.subject;
    const plain = { iteration: 0, doc: work.doc, edition: work.edition, settings };
    this.script = given.length > 0 ? given : [plain];
    void this.request(async (api, current) => {
      const stages = await Promise.all(given.map(adapted));
      const [first = plain, ...later] = stages;
      if (!current()) return;
      for (const { edition, doc } of [first, ...later]) this.editions.set(edition, doc);
      await api.startRun(asText(first.doc), first.settings, first.edition);
      for (const [place, { iteration, doc, settings, edition }] of later.entries())
        await api.scheduleRun(
          iteration,
          edition === stages[place]?.edition ? undefined : asText(doc),
          settings,
          edition,
        );
    });
  }

  /** How the run began, as far back as it can be wound, and each change since. */
  get stages(): Stage[] {
    // A run that was continued is longer than its settings say.
    const now = this.frame.peek()?.snapshot.settings;
    const length = now && { iterations: now.iterations, time_limit: now.time_limit };
    return this.script.map((stage) => ({ ...stage, settings: { ...stage.settings, ...length } }));
  }

  /** Rows about the whole run, which is played again to make them. */
  async table(make: (api: Remote<Api>) => Promise<Records>): Promise<Records> {
    return this.queue.add(() => this.engine.call(make));
  }

  show(view: RunView): void {
    this.view = view;
    if (this.subject) void this.request(async () => {});
  }

  /** Takes up to `steps` steps within about `seconds`. */
  advance(steps: number, seconds: number): Promise<void> {
    return this.request((api) => api.advanceRun(steps, seconds));
  }

  /** The same, with no new frame. */
  advanceUnseen(steps: number, seconds: number): Promise<void> {
    return this.enqueue(async (api) => void (await api.advanceRun(steps, seconds)));
  }

  /** The same, but no further than `iteration`, however many requests are ahead of this one. */
  advanceTo(iteration: number, seconds: number): Promise<void> {
    return this.request((api) =>
      api.advanceRun(Math.max(0, iteration - (this.frame.peek()?.snapshot.iteration ?? 0)), seconds),
    );
  }

  /** Lets a finished run go on for `iterations` more. */
  extend(iterations: number): Promise<void> {
    return this.request(async (api) => this.frame.peek()?.snapshot.done && api.extendRun(iterations, MORE_SECONDS));
  }

  /** Winds to an iteration. While a slider is dragged, only its latest place is sought. */
  async seek(iteration: number): Promise<void> {
    const underWay = this.wanted !== undefined;
    this.wanted = iteration;
    const generation = this.generation;
    while (!underWay && this.wanted !== undefined && generation === this.generation) {
      await this.request(async (api) => {
        const goal = this.wanted;
        if (goal !== undefined && (await api.seekRun(goal, SEEK_SLICE_SECONDS)) && this.wanted === goal)
          this.wanted = undefined;
      });
      if (!this.frame.peek()) this.wanted = undefined;
    }
  }

  async trace(ant: number): Promise<Trace | undefined> {
    let trace: Trace | undefined;
    await this.enqueue(async (api, current) => {
      const found = await api.traceRun(ant);
      if (current()) trace = found;
    });
    return trace;
  }

  /** Resolves once every request so far has been answered. */
  settled(): Promise<void> {
    return this.queue.settled();
  }

  close(): void {
    if (!this.subject) return;
    this.follow(undefined);
    this.engine.stop();
  }

  private request(action: (api: Remote<Api>, current: () => boolean) => Promise<unknown>): Promise<void> {
    return this.enqueue(async (api, current) => {
      await action(api, current);
      if (!current()) return;
      const view = this.view;
      const { snapshot, ...seen } = await api.viewRun(view);
      const doc = this.editions.get(snapshot.edition);
      // A plan that is the same object is not laid out again. Within one run, a new best plan has a new cost.
      const before = this.frame.peek();
      if (
        before?.doc === doc &&
        before?.snapshot.best?.cost === snapshot.best?.cost &&
        snapshot.iteration > (before?.snapshot.iteration ?? 0)
      )
        snapshot.best = before?.snapshot.best;
      if (doc && current()) this.latest.value = { ...view, ...seen, snapshot, doc };
    });
  }

  private enqueue(action: (api: Remote<Api>, current: () => boolean) => Promise<void>): Promise<void> {
    const generation = this.generation;
    const current = () => generation === this.generation && this.subject !== undefined;
    return this.queue.add(async () => {
      try {
        if (current()) await this.engine.call((api) => action(api, current));
      } catch (error) {
        if (current()) complain("run", both("The run cannot go on.", "无法继续运行。"), error);
      }
    });
  }
}
