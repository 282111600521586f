import type { Job } from "../../parts/job";
import { BesideLesson, LearnFigures, LearnKey, LearnPanel, learnScene } from "./LearnPanel";

export const JOB: Job = {
  Panel: LearnPanel,
  scene: learnScene,
  Under: LearnKey,
  Figures: LearnFigures,
  Beside: BesideLesson,
};
