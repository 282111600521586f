// The lessons are the files in lessons/, in the order of their names.
import type { InstanceFile, Layer, Options, Text, Variation } from "#pkg/antlane";
import { EXAMPLES } from "../../state/work/examples";

/** One stretch of a lesson's run. */
export interface Act {
  say: Text;
  /** The iteration at which it pauses. */
  until: number;
  /** What differs from the lesson's instance during this act. */
  changes?: Variation[];
  /** Whether the run starts again, rather than going on with its pheromone. */
  restart?: boolean;
}

/** A lesson's file also has `claims`, which the tests check over many seeds. */
export interface Lesson {
  id: string;
  title: Text;
  summary: Text;
  /** An instance, or the id of an example. */
  instance: InstanceFile | string;
  options: Options;
  /** What differs in a second colony that races the first. */
  rival?: Options;
  layer?: Layer;
  /** The chart that comes first, if not that of cost. */
  chart?: "diversity";
  /** Iterations a second. */
  speed: number;
  scene: Text;
  question: Text;
  choices: Text[];
  /** The index of the right choice. */
  answer: number;
  acts: Act[];
  conclusion: Text;
}

export const LESSONS = Object.values(
  import.meta.glob<Lesson>("../../../lessons/*.json", { eager: true, import: "default" }),
);

export function instanceOf({ instance }: Lesson): InstanceFile {
  const found = typeof instance === "string" ? EXAMPLES.find(({ id }) => id === instance)?.doc : instance;
  if (!found) throw new Error(`there is no example called ${instance}`);
  return found;
}
