// A lesson under way. It borrows the page, and gives the user's own work back afterwards.
import { batch, computed, effect, signal } from "@preact/signals";
import { parameter, setParameter } from "../../state/address";
import { clerk } from "../../state/engines";
import { openNamed } from "../../state/files";
import { asText } from "../../state/instance";
import { complain, notify } from "../../state/notices";
import { chosenSpeed, pause, play, runTo } from "../../state/player";
import { rivalChanges, rivalIsReady } from "../../state/race";
import { borrowSettings } from "../../state/settings";
import { layer, overlay, routeMode, tab } from "../../state/view";
import { change, doc, future, origin, past, work } from "../../state/workspace";
import { both, t, tr } from "../../words/language";
import { instanceOf, LESSONS, type Lesson } from "./catalogue";
import { stopFollowing } from "./follow";

/** Page 0 asks the question, each act has a page, and the last gives the answer. */
export const course = signal<{ lesson: Lesson; origin: number; page: number; guess?: number } | undefined>(undefined);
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
  const restorer = <Value>(state: { value: Value }) => {
    const kept = state.value;
    return () => {
      state.value = kept;
    };
  };
  const view = [
    restorer(layer),
    restorer(chosenSpeed),
    restorer(routeMode),
    restorer(overlay),
    restorer(rivalChanges),
    borrowSettings(),
  ];
  const history = [restorer(work), restorer(past), restorer(future)];
  return (withWork) =>
    batch(() => {
      for (const restore of withWork ? [...view, ...history] : view) restore();
    });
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
    [course.value, rivalChanges.value, tab.value] = [{ lesson, origin, page: 0, guess }, lesson.rival, "learn"];
    [layer.value, chosenSpeed.value, routeMode.value, overlay.value] = [
      lesson.layer ?? "pheromone",
      lesson.speed,
      "best",
      false,
    ];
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
  course.value = { ...now, guess: course.peek()?.guess, page: now.page + 1 };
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
  if (course.value) course.value = { ...course.value, guess: choice };
}

function end(withWork: boolean): void {
  const restore = giveBack;
  [giveBack, course.value] = [undefined, undefined];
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
  tab.value = "learn";
  notify({
    topic: "lesson",
    kind: "error",
    title: both(
      `There is no lesson called "${id}". Choose one from the list.`,
      `没有名为“${id}”的课程，请从列表中选择。`,
    ),
  });
}

// Opening something else, or undoing past the lesson's start, ends it.
effect(() => {
  if (course.value && course.value.origin !== origin.value) end(false);
});
