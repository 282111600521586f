// A lesson's file. Ours and a lecturer's have the one format, which docs/lesson-format.md describes.
import * as v from "valibot";
import { type InstanceFile, migrateOptions, type Options, type Text, type Variation } from "#pkg/antlane";
import { refusal } from "../../lib/problems";
import { both } from "../../lib/words/language";
import type { RivalChanges } from "../../state/run/race";

export const LESSON_VERSION = 3;
export const MEASURE_NAMES = ["cost", "gap", "mean", "diversity", "late", "share"] as const;
export const SLIDER_KEYS = ["alpha", "beta", "rho", "delta", "q", "penalty", "ants", "seed", "rate"] as const;
const MOST = 100;

const words = v.union([
  v.pipe(
    v.string(),
    v.transform((same): Text => both(same, same)),
  ),
  v.object({ en: v.string(), zh: v.string() }),
]);
const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(1e6));
const list = <Item extends v.GenericSchema>(item: Item, most = MOST) => v.pipe(v.array(item), v.maxLength(most));
/** Rust checks what is in these. */
const record = <Shape>() => v.custom<Shape>((given) => typeof given === "object" && !!given && !Array.isArray(given));

const act = v.strictObject({
  say: words,
  until: count,
  changes: v.optional(list(record<Variation>())),
  restart: v.optional(v.boolean()),
  pooled: v.optional(v.boolean()),
  follow: v.optional(v.boolean()),
  by_hand: v.optional(v.boolean()),
  contest: v.optional(list(v.strictObject({ name: words, options: record<Options>() }), 8)),
  keep: v.optional(words),
});

const fields = {
  id: v.optional(v.string(), ""),
  title: words,
  summary: v.optional(words, ""),
  instance: v.union([v.string(), record<InstanceFile>()]),
  names: v.optional(v.record(v.string(), v.string())),
  options: record<Options>(),
  changes: v.optional(
    list(
      v.strictObject({ after: count, options: record<Options>(), instance: v.optional(record<InstanceFile>()) }),
      4096,
    ),
  ),
  rival: v.optional(record<RivalChanges>()),
  about: v.optional(v.literal("rival")),
  field: v.optional(list(record<Options>(), 7)),
  measure: v.picklist(MEASURE_NAMES),
  edge: v.optional(v.string()),
  measured: v.optional(words),
  chart: v.optional(v.picklist(["beneath", "alone"])),
  table: v.optional(list(list(words, 6))),
  routes: v.optional(v.boolean()),
  speed: v.optional(v.pipe(v.number(), v.minValue(0.25))),
  scene: words,
  question: words,
  choices: list(words, 3),
  answer: count,
  acts: v.optional(list(act)),
  conclusion: words,
  challenge: v.optional(
    v.strictObject({
      say: words,
      slider: v.picklist(SLIDER_KEYS),
      range: v.tuple([v.number(), v.number(), v.number()]),
    }),
  ),
  claims: v.optional(v.unknown()),
};

const lesson = v.strictObject({ ...fields, format: v.optional(v.string()) });
/** Version 1 passed over what it did not know. */
const firstLesson = v.pipe(
  v.object(fields),
  v.transform((given) => ({
    routes: true,
    chart: given.measure === "cost" ? undefined : ("beneath" as const),
    ...given,
  })),
);
const lecture = v.strictObject({ format: v.string(), lessons: v.pipe(list(lesson), v.minLength(1)) });

export type Lesson = Omit<v.InferOutput<typeof lesson>, "format" | "claims">;
export type Act = v.InferOutput<typeof act>;
export type Measure = Lesson["measure"];

export const damaged = (what: string) =>
  refusal(
    both(`The lesson is cut off or damaged (${what}).`, `课程不完整或已损坏（${what}）。`),
    both("Mend that, ask for it again, or make it anew under Learn.", "请改正、重新索取，或在“学习”页重新制作。"),
  );

/** The lessons of a file, which holds one or a whole lecture. */
export function lessonsIn(file: unknown): Lesson[] {
  const { format, lessons } = { format: undefined, lessons: undefined, ...(file as object) };
  const version = String(format).replace("antlane-lesson/", "");
  if (!["1", "2", "3"].includes(version))
    throw refusal(
      both(
        `The lesson is of version ${version}; this release reads up to version ${LESSON_VERSION}.`,
        `该课程的版本是 ${version}，本程序最高只能读取版本 ${LESSON_VERSION}。`,
      ),
      both("Open it in a newer Antlane.", "请用更新版本的 Antlane 打开。"),
    );
  const { success, output, issues } = v.safeParse(version === "1" ? firstLesson : lessons ? lecture : lesson, file);
  if (!success) throw damaged(v.getDotPath(issues[0]) ?? "JSON");
  const all = "lessons" in output ? output.lessons : [output];
  return version === "3" ? all : all.map((one) => ({ ...one, options: migrateOptions(one.options) }));
}

/** The text of a file. Words that are the same in both languages are written once. */
export function asFile(lessons: readonly Lesson[]): string {
  const bare = lessons.map((one) => ({ ...one, id: undefined, format: undefined, claims: undefined }));
  const file = { format: `antlane-lesson/${LESSON_VERSION}`, ...(bare.length === 1 ? {} : { lessons: bare }) };
  const once = (_: string, value?: Partial<Text>) =>
    typeof value?.en === "string" && value.en === value.zh ? value.en : value;
  return JSON.stringify(bare.length === 1 ? { ...file, ...bare[0], ...file } : file, once, 1);
}
