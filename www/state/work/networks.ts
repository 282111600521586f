// The instances of the examples and lessons. All but the first screen's are fetched on demand.
import type { InstanceFile } from "#pkg/antlane";
import datedWeek from "../../../examples/dated-week.json";
import pooledWeek from "../../../examples/pooled-week.json";
import staged7 from "../../../examples/staged-7.json";
import staged15 from "../../../examples/staged-15.json";
import staged30 from "../../../examples/staged-30.json";
import threeLoads from "../../../examples/three-loads.json";
import { FIRST_EXAMPLE, FIRST_INSTANCE } from "./examples";
import { onLand } from "./onLand";

export const NETWORKS = new Map<string, InstanceFile>([
  [FIRST_EXAMPLE.id, FIRST_INSTANCE],
  ["three-loads", onLand(threeLoads)],
  ["dated-week", datedWeek],
  ["pooled-week", pooledWeek],
  ["staged-7", staged7],
  ["staged-15", staged15],
  ["staged-30", staged30],
]);
