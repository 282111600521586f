// A lesson under way. It borrows the page, and gives the user's own work back afterwards.
import { batch, computed, signal } from "@preact/signals";
import type { Layer, Options } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { both, t, tr } from "../../lib/words/language";
import { clerk } from "../../state/engines";
import { openNamed } from "../../state/files/open";
import { complain, notify } from "../../state/notices";
import { chooseSpeed, chosenSpeed, pause, play, runTo } from "../../state/run/player";
import { race, rivalChanges, rivalIsReady } from "../../state/run/race";
import { borrowSettings } from "../../state/run/settings";
import { parameter, setParameter } from "../../state/view/address";
import {
  layer,
  overlay,
  type RouteMode,
  routeMode,
  showLayer,
  showOverlay,
  showRoutes,
  showTab,
} from "../../state/view/focus";
import { borrowWork, change, doc, origin } from "../../state/work/workspace";
import { instanceOf, LESSONS, type Lesson } from "./catalogue";
import { stopFollowing } from "./follow";

const ownCourse = signal<{ lesson: Lesson; origin: number; page: number; guess?: number } | undefined>(undefined);
/** Page 0 asks the question, each act has a page, and the last gives the answer. */
export const course = readOnly(ownCourse);
export const lastPage = computed(() => (course.value?.lesson.acts.length ?? 0) + 1);

let giveBack: ((withWork: boolean) => void) | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Pages turn one at a time, however fast the clicker is pressed. */
function inTurn(action: () => Promise<unknown>): Promise<unknown> {
  queue = queue
    .then(action)
    .catch((error) => complain("lesson", both("The lesson cannot go on.", "课程无法继续。"), error));
  return queue;
}

function borrowPage(): (withWork: boolean) => void {
  const [shown, pace, routes, outlined, rival] = [
    layer.peek(),
    chosenSpeed.peek(),
    routeMode.peek(),
    overlay.peek(),
    rivalChanges.peek(),
  ];
  const [returnSettings, returnWork] = [borrowSettings(), borrowWork()];
  return (withWork) =>
    batch(() => {
      setView(shown, pace, routes, outlined, rival);
      returnSettings();
      if (withWork) returnWork();
    });
}

function setView(shown: Layer, pace: number | undefined, routes: RouteMode, outlined: boolean, rival?: Options): void {
  showLayer(shown);
  chooseSpeed(pace);
  showRoutes(routes);
  showOverlay(outlined);
  race(rival);
}

async function setScene(lesson: Lesson, guess?: number): Promise<boolean> {
  stopFollowing();
  const lender = giveBack ?? borrowPage();
  const scene = () => ({
    ...instanceOf(lesson),
    name: tr(lesson.title),
    description: t("A lesson, on synthetic data.", "课程，使用合成数据。"),
  });
  const opened = ({ origin }: { origin: number }) => {
    giveBack = lender;
    ownCourse.value = { lesson, origin, page: 0, guess };
    showTab("learn");
    setView(lesson.layer ?? "pheromone", lesson.speed, "best", false, lesson.rival);
    setParameter("lesson", lesson.id);
  };
  const done = await openNamed(lesson.title, scene, { options: lesson.options, source: "lesson", opened });
  await rivalIsReady();
  return done;
}

/** Ends the present act at once, and begins the next. */
async function turnPage(watched: boolean): Promise<void> {
  const now = course.peek();
  if (!now || now.page === lastPage.peek()) return;
  const [before, act] = [now.lesson.acts[now.page - 1], now.lesson.acts[now.page]];
  await runTo(before?.until ?? 0);
  if (act && (act.changes || before?.changes || act.restart)) {
    const { edges, discount, providers } = await clerk.call((api) =>
      api.vary(asText(instanceOf(now.lesson)), act.changes ?? []),
    );
    if (course.peek()?.origin !== now.origin) return;
    await change(
      now.lesson.title,
      () => ({ ...doc.peek(), edges, discount, providers }),
      act.restart ? "restart" : "adapt",
      "lesson",
    );
  }
  if (course.peek()?.origin !== now.origin) return;
  ownCourse.value = { ...now, guess: course.peek()?.guess, page: now.page + 1 };
  if (act && watched) void play(act.until);
}

export const startLesson = (lesson: Lesson) => inTurn(() => setScene(lesson));
export const nextPage = () => inTurn(() => turnPage(true));

/** A seed gives the same run again, so going back is playing from the start. */
export function previousPage(): Promise<unknown> {
  return inTurn(async () => {
    const now = course.peek();
    if (!now || now.page === 0 || !(await setScene(now.lesson, now.guess))) return;
    for (let page = 1; page < now.page; page++) await turnPage(page === now.page - 1);
  });
}

export function guess(choice: number): void {
  if (course.value) ownCourse.value = { ...course.value, guess: choice };
}

function end(withWork: boolean): void {
  const restore = giveBack;
  [giveBack, ownCourse.value] = [undefined, undefined];
  pause();
  setParameter("lesson", undefined);
  restore?.(withWork);
}

export const leaveLesson = () => inTurn(async () => end(true));

/** Starts the lesson in the page's address, if there is one. */
export async function openLinkedLesson(): Promise<void> {
  const id = parameter("lesson");
  const lesson = LESSONS.find((each) => each.id === id);
  if (id === undefined || id === course.peek()?.lesson.id) return;
  if (lesson) return void (await startLesson(lesson));
  showTab("learn");
  notify({
    topic: "lesson",
    kind: "error",
    title: both(
      `There is no lesson called "${id}". Choose one from the list.`,
      `没有名为“${id}”的课程，请从列表中选择。`,
    ),
  });
}

/** Opening something else, or undoing past the lesson's start, ends it. */
export function endLessonElsewhere(): void {
  if (course.value && course.value.origin !== origin.value) end(false);
}
