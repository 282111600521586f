// The lecture that is being written. It is kept in the browser, so it outlasts a reload.
import { signal } from "@preact/signals";
import type { Options } from "#pkg/antlane";
import { readOnly } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { notify } from "../../state/notices";
import { rivalChanges } from "../../state/run/race";
import { settings } from "../../state/run/settings";
import { wholeRun } from "../../state/run/steering";
import { doc } from "../../state/work/workspace";
import { asFile, type Lesson, lessonsIn } from "./format";

const KEY = "antlane-lesson-draft";
export const NO_WORDS = both("", "");

const own = signal<readonly Lesson[]>([]);
export const draft = readOnly(own);

export function loadDraft(): void {
  try {
    const kept = localStorage.getItem(KEY);
    if (kept && own.peek().length === 0) own.value = lessonsIn(JSON.parse(kept));
  } catch {
    // With storage blocked, or a draft of a newer release, it begins empty.
  }
}

export function keepDraft(lessons: readonly Lesson[]): void {
  own.value = lessons;
  try {
    localStorage.setItem(KEY, asFile(lessons));
  } catch {
    const title = both(
      "The browser cannot keep this draft. Save it as a file.",
      "浏览器无法保存此草稿，请保存为文件。",
    );
    notify({ topic: "draft", kind: "info", title });
  }
}

/** A lesson with the open run in place of its own: the instance, the settings, the race and every change on the way. */
export async function withOpenRun(lesson?: Lesson): Promise<Lesson> {
  const stages = (await wholeRun()) ?? [{ iteration: 0, settings: settings.peek(), doc: doc.peek(), edition: 0 }];
  const [{ doc: instance, settings: options = { iterations: 0 } }, ...later] = stages;
  const changes = later.map(({ iteration, settings, doc, edition }, place) => {
    const before: Options = stages[place]?.settings ?? {};
    // JSON has no other way to say that a formula is gone.
    const now = Object.entries({ ...before, ...settings }).map(
      ([key]) => [key, (settings as Options)[key as keyof Options] ?? null] as const,
    );
    const options = Object.fromEntries(now.filter(([key, value]) => (before[key as keyof Options] ?? null) !== value));
    return { after: iteration, options, instance: edition === stages[place]?.edition ? undefined : doc };
  });
  const steps = (lesson?.acts ?? [{ say: NO_WORDS, until: 0 }]).map(({ say, until, follow }, place, all) => ({
    ...{ say, follow },
    until: place === all.length - 1 ? options.iterations : Math.min(until, options.iterations),
  }));
  const title = both(instance.name ?? "", instance.name ?? "");
  return {
    ...{ id: "", title, summary: NO_WORDS, scene: NO_WORDS, question: NO_WORDS, conclusion: NO_WORDS },
    ...{ choices: [NO_WORDS, NO_WORDS, NO_WORDS], answer: 0, routes: true },
    ...lesson,
    ...{
      instance,
      options,
      rival: rivalChanges.peek(),
      changes: changes.length > 0 ? changes : undefined,
      acts: steps,
    },
    ...{ names: undefined, field: undefined, edge: undefined, measured: undefined, speed: undefined, about: undefined },
    measure: lesson && lesson.measure !== "share" ? lesson.measure : "cost",
  };
}
