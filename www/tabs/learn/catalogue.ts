// The lessons are the files in lessons/, in the order of their names.
import type { InstanceFile, Options, Text, Variation } from "#pkg/antlane";
import { language } from "../../lib/words/language";
import { exampleCalled } from "../../state/work/examples";

/** One stretch of a lesson's run. */
export interface Act {
  say: Text;
  /** The iteration at which it pauses. */
  until: number;
  /** What differs from the lesson's instance during this act. */
  changes?: Variation[];
  /** Whether the run starts again, rather than going on with its pheromone. */
  restart?: boolean;
  /** Turns pooling on or off. */
  pooled?: boolean;
  /** Whether it follows one ant, and runs no iteration. */
  follow?: boolean;
  /** Keeps its best cost in view for the rest of the lesson, under this name. */
  keep?: Text;
}

/** What a lesson is about. `share` is of the ants that take the lesson's `edge`, and `mean` is what they pay. */
export type Measure = "share" | "mean" | "diversity" | "late" | "cost" | "gap";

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
  /** The colony whose ants are followed, if it is that one. */
  about?: "rival";
  /** Colonies that run beside it on the chart alone, by what differs in each. */
  field?: Options[];
  measure: Measure;
  edge?: string;
  /** What the measure is called, if not by its usual name. */
  measured?: Text;
  /** Whether a chart of the measure shares the stage or has it all. */
  chart?: "beneath" | "alone";
  /** Rows that take the stage, the first being the head. */
  table?: Text[][];
  /** Whether the best plan's routes are drawn. */
  routes?: boolean;
  /** The instance's names in Chinese. */
  names?: Record<string, string>;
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

export function instanceOf({ instance, names }: Lesson): InstanceFile {
  const found = typeof instance === "string" ? exampleCalled(instance) : instance;
  if (!found) throw new Error(`there is no example called ${instance}`);
  if (!names || language.peek() !== "zh") return found;
  // A name may be a value, or the key of a figure for one task.
  const translated = (name: string) => (Object.hasOwn(names, name) ? (names[name] ?? name) : name);
  return JSON.parse(JSON.stringify(found), (_, value) => {
    if (typeof value === "string") return translated(value);
    const isRecord = value && typeof value === "object" && !Array.isArray(value);
    return isRecord ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [translated(key), inner])) : value;
  });
}
