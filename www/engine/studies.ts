// The worker's side of the planner's study. It keeps one planner, so that its pool of plans outlasts each question.
import * as wasm from "#pkg/antlane";

export interface Asked extends wasm.StudyRequest {
  /** The time that each search may take. */
  seconds: number;
}

export type Progress = [done: number, total: number];

let open: wasm.Planner | undefined;

function planner(): wasm.Planner {
  if (!open) throw new Error("the planner has not been started");
  return open;
}

function glance(asked: Asked): wasm.Findings {
  planner().glance(asked.seconds);
  return planner().study(asked);
}

export const studiesApi = {
  startPlanner(instance: string, plans: readonly wasm.Plan[]): void {
    open?.free();
    open = undefined;
    open = new wasm.Planner(instance, 1, true);
    for (const plan of plans) open.learn(plan);
    // The page sent these plans, so it must not get them back as new.
    open.takeNewPlans();
  },
  learnPlan: (plan: wasm.Plan, bound: number | undefined) => planner().learn(plan, bound),
  /** Searches for `seconds`, and then answers from the pool. Also returns the plans that are new in the pool. */
  study(asked: Asked, seconds: number): { findings: wasm.Findings; progress: Progress; plans: wasm.Plan[] } {
    if (seconds > 0) {
      glance(asked);
      planner().refine(seconds);
    }
    return { findings: glance(asked), plans: planner().takeNewPlans(), progress: planner().refine(0) };
  },
  refine: (seconds: number) => planner().refine(seconds),
};
