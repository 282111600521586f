// The worker's side of the planner's study. It keeps one planner, so that its pool of plans outlasts each question.
import * as wasm from "#pkg/antlane";
import { Slot } from "./slot";

export interface Asked extends wasm.StudyRequest {
  /** The time that each search may take. */
  seconds: number;
}

export type Progress = [done: number, total: number];

const planner = new Slot<wasm.Planner>();

function glance(asked: Asked): wasm.Findings {
  planner.now.glance(asked.seconds);
  return planner.now.study(asked);
}

export const studiesApi = {
  startPlanner(instance: string, plans: readonly wasm.Plan[]): void {
    planner.start(() => new wasm.Planner(instance, 1, true));
    for (const plan of plans) planner.now.learn(plan);
    // The page sent these plans, so it must not get them back as new.
    planner.now.takeNewPlans();
  },
  learnPlan: (plan: wasm.Plan, bound: number | undefined) => planner.now.learn(plan, bound),
  /** Searches for `seconds`, and then answers from the pool. Also returns the plans that are new in the pool. */
  study(asked: Asked, seconds: number): { findings: wasm.Findings; progress: Progress; plans: wasm.Plan[] } {
    if (seconds > 0) {
      glance(asked);
      planner.now.refine(seconds);
    }
    return { findings: glance(asked), plans: planner.now.takeNewPlans(), progress: planner.now.refine(0) };
  },
  refine: (seconds: number) => planner.now.refine(seconds),
};
