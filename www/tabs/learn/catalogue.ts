// The lessons are the files in lessons/, in the order of their names.
import type { InstanceFile } from "#pkg/antlane";
import { language } from "../../lib/words/language";
import { NETWORKS } from "../../state/work/networks";
import { damaged, type Lesson, lessonsIn } from "./format";

export const LESSONS = Object.values(
  import.meta.glob("../../../lessons/*.json", { eager: true, import: "default" }),
).flatMap(lessonsIn);

export function instanceOf({ instance, names }: Lesson): InstanceFile {
  const found = typeof instance === "string" ? NETWORKS.get(instance) : instance;
  if (!found) throw damaged("instance");
  if (!names || language.peek() !== "zh") return found;
  // A name may be a value, or the key of a figure for one task.
  const translated = (name: string) => (Object.hasOwn(names, name) ? (names[name] ?? name) : name);
  return JSON.parse(JSON.stringify(found), (_, value) => {
    if (typeof value === "string") return translated(value);
    const isRecord = value && typeof value === "object" && !Array.isArray(value);
    return isRecord ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [translated(key), inner])) : value;
  });
}
