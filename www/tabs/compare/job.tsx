import type { Job } from "../../parts/job";
import { RunKey } from "../../parts/Legend";
import { runScene } from "../../parts/scene";
import { ComparePanel } from "./ComparePanel";
import { results } from "./experiment";
import { Report } from "./Report";

export const JOB: Job = {
  Panel: ComparePanel,
  scene: runScene,
  Under: RunKey,
  instead: () => results.value && <Report results={results.value} />,
};
