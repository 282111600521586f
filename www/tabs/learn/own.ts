// A lecturer's own lessons, from a file or a link.
import type { InstanceFile } from "#pkg/antlane";
import { instanceWorker } from "../../state/engines";
import { resolve } from "../../state/run/settings";
import { instanceOf } from "./catalogue";
import { asFile, damaged, LESSON_VERSION, type Lesson, lessonsIn } from "./format";

export function packLessons(lessons: readonly Lesson[]): Promise<string> {
  return instanceWorker.call((api) => api.packLink(LESSON_VERSION, JSON.stringify(JSON.parse(asFile(lessons)))));
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged("JSON");
  }
}

/** Has Rust check what the format leaves to it. A lesson with no steps gets one, to the end of its run. */
async function checked(lesson: Lesson): Promise<Lesson> {
  const read = (instance: InstanceFile) => instanceWorker.call((api) => api.readInstance(JSON.stringify(instance)));
  const { sharing, ...rival } = lesson.rival ?? {};
  if (!(lesson.answer in lesson.choices)) throw damaged("answer");
  const instance =
    typeof lesson.instance === "string" ? instanceOf(lesson) && lesson.instance : await read(lesson.instance);
  const [{ iterations }] = await Promise.all([resolve(lesson.options), resolve({ algorithm: "aco", ...rival })]);
  const change = async (one: NonNullable<Lesson["changes"]>[number]) => ({
    ...one,
    instance: one.instance && (await read(one.instance)),
  });
  const changes = lesson.changes && (await Promise.all(lesson.changes.map(change)));
  return { ...lesson, instance, changes, acts: lesson.acts ?? [{ until: iterations, say: lesson.question }] };
}

/** Reads and checks a lecture. The id of each lesson is the link to the whole lecture. */
export async function readLessons(text: string, link?: string): Promise<Lesson[]> {
  const lessons = await Promise.all(lessonsIn(parsed(text)).map(checked));
  const id = link ?? (await packLessons(lessons));
  return lessons.map((lesson) => ({ ...lesson, id }));
}

export async function unpackLessons(link: string): Promise<Lesson[]> {
  return readLessons(await instanceWorker.call((api) => api.unpackLink(link, LESSON_VERSION)), link);
}
