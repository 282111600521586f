// A lecturer's own lesson, as a file and as a link.
import type { InstanceFile, Options } from "#pkg/antlane";
import { refusal } from "../../lib/problems";
import { both } from "../../lib/words/language";
import { instanceWorker } from "../../state/engines";
import { SPEEDS } from "../../state/run/player";
import { resolve } from "../../state/run/settings";
import type { Lesson } from "./catalogue";

export const LESSON_FORMAT = "antlane-lesson/1";
export const OWN_MEASURES = ["cost", "gap", "mean", "diversity", "late"] as const;
const WATCHED_SECONDS = 10;
const LINK_VERSION = 1;

export interface LessonFile {
  format: string;
  title: string;
  scene: string;
  question: string;
  choices: string[];
  /** Counted from 0. */
  answer: number;
  conclusion: string;
  measure: (typeof OWN_MEASURES)[number];
  options: Options;
  rival?: Options;
  instance: InstanceFile;
}

export function packLesson(file: LessonFile): Promise<string> {
  return instanceWorker.call((api) => api.packLink(LINK_VERSION, JSON.stringify(file)));
}

const damaged = (what: string) =>
  refusal(
    both(`The lesson is cut off or damaged (${what}).`, `课程不完整或已损坏（${what}）。`),
    both("Ask for it again, or make it anew under Learn.", "请重新索取，或在“学习”页重新制作。"),
  );
const tooNew = (version: string) =>
  refusal(
    both(
      `The lesson is of version ${version}; this release reads version 1.`,
      `该课程的版本是 ${version}，本程序只能读取版本 1。`,
    ),
    both("Open it in a newer Antlane.", "请用更新版本的 Antlane 打开。"),
  );

function parsed(text: string): LessonFile {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw damaged("JSON");
  }
}

async function lessonOf(file: LessonFile, link?: string): Promise<Lesson> {
  if (file.format !== LESSON_FORMAT) throw tooNew(String(file.format).replace("antlane-lesson/", ""));
  const words = (value: unknown, field: string) => {
    if (typeof value !== "string") throw damaged(field);
    return both(value, value);
  };
  const { title, scene, question, choices, answer, conclusion, measure, rival } = file;
  if (!Array.isArray(choices) || choices.length > 3 || !Number.isInteger(answer) || !(answer in choices))
    throw damaged("choices");
  if (!OWN_MEASURES.includes(measure)) throw damaged("measure");
  const instance = await instanceWorker.call((api) => api.readInstance(JSON.stringify(file.instance ?? null)));
  const [options] = await Promise.all([resolve(file.options), resolve({ ...rival })]);
  return {
    id: link ?? (await packLesson(file)),
    title: words(title, "title"),
    summary: words("", ""),
    scene: words(scene, "scene"),
    question: words(question, "question"),
    choices: choices.map((choice) => words(choice, "choices")),
    conclusion: words(conclusion, "conclusion"),
    ...{ answer, measure, instance, options, rival },
    chart: measure === "cost" ? undefined : "beneath",
    routes: true,
    speed: SPEEDS.find((speed) => speed >= options.iterations / WATCHED_SECONDS) ?? 8,
    acts: [{ until: options.iterations, say: words(question, "question") }],
  };
}

export async function readLesson(text: string): Promise<Lesson> {
  return lessonOf(parsed(text));
}

export async function unpackLesson(link: string): Promise<Lesson> {
  return lessonOf(parsed(await instanceWorker.call((api) => api.unpackLink(link, LINK_VERSION))), link);
}
