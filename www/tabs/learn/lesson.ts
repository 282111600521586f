// A lesson under way. It borrows the page, and gives the user's own work back afterwards.
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { InstanceFile, Text } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { Queue } from "../../lib/queue";
import { readOnly } from "../../lib/signals";
import { both, t, tr } from "../../lib/words/language";
import { instanceWorker } from "../../state/engines";
import { LONGEST_LINK } from "../../state/files/link";
import { complain, notify } from "../../state/notices";
import type { Stage } from "../../state/run/colony";
import { chooseSpeed, chosenSpeed, frame, pause, play, playing, runTo, SPEEDS, step } from "../../state/run/player";
import { race, rivalChanges, rivalIsReady } from "../../state/run/race";
import { borrowSettings, resolve } from "../../state/run/settings";
import { openRun } from "../../state/run/steering";
import { parameter, setParameter } from "../../state/view/address";
import { layer, overlay, routeMode, showLayer, showOverlay, showRoutes, showTab } from "../../state/view/focus";
import { borrowWork, change, doc, newEdition, origin, type Work } from "../../state/work/workspace";
import { follow, following, isAtEnd, moveBy, position, stopFollowing } from "./follow";
import type { Lesson } from "./format";

/** How long a lesson that names no speed takes to play. */
const WATCHED_SECONDS = 10;

interface Course {
  lesson: Lesson;
  /** All the lessons of the lecture that this one belongs to. */
  lecture: readonly Lesson[];
  /** Its instance as it began. */
  doc: InstanceFile;
  origin: number;
  page: number;
  guess?: number;
  /** An earlier act's best cost. */
  kept?: { name: Text; cost?: number };
}

const ownCourse = signal<Course | undefined>(undefined);
/** Page 0 asks the question, each act has a page, the next gives the answer, and any challenge comes last. */
export const course = readOnly(ownCourse);
export const answerPage = computed(() => (course.value?.lesson.acts?.length ?? 0) + 1);
export const lastPage = computed(() => answerPage.value + Number(!!course.value?.lesson.challenge));

let giveBack: ((withWork: boolean) => void) | undefined;
const queue = new Queue();

/** Pages turn one at a time, however fast the clicker is pressed. */
function inTurn(action: () => Promise<unknown>): Promise<unknown> {
  return queue
    .add(action)
    .catch((error) => complain("lesson", both("The lesson cannot go on.", "课程无法继续。"), error));
}

function borrowPage(): (withWork: boolean) => void {
  const restorers = [
    restorer(layer, showLayer),
    restorer(chosenSpeed, chooseSpeed),
    restorer(routeMode, showRoutes),
    restorer(overlay, showOverlay),
    restorer(rivalChanges, race),
    borrowSettings(),
  ];
  const returnWork = borrowWork();
  return (withWork) =>
    batch(() => {
      for (const restore of restorers) restore();
      if (withWork) returnWork();
    });
}

/** Returns a function that chooses again what is chosen now. */
function restorer<Value>(chosen: ReadonlySignal<Value>, choose: (value: Value) => void): () => void {
  const before = chosen.peek();
  return () => choose(before);
}

/** How the lesson's run begins, and each change that it makes on the way. */
async function stagesOf(lesson: Lesson): Promise<Stage[]> {
  const { instanceOf, LESSONS } = await import("./catalogue");
  const description = LESSONS.includes(lesson) ? t("A lesson, on synthetic data.", "课程，使用合成数据。") : undefined;
  const titled = (instance: InstanceFile) => ({ ...instance, name: tr(lesson.title), description });
  const doc = titled(instanceOf(lesson));
  const settings = await instanceWorker.call((api) => api.resolveOptions(lesson.options, asText(doc)));
  let stage: Stage = { iteration: 0, settings, doc, edition: newEdition() };
  const stages = [stage];
  for (const { after, options, instance } of lesson.changes ?? []) {
    const edited = instance && { doc: titled(instance), edition: newEdition() };
    stage = {
      ...stage,
      iteration: after,
      settings: await resolve(
        JSON.parse(JSON.stringify({ ...stage.settings, ...options }, (_, value) => value ?? undefined)),
      ),
      ...edited,
    };
    stages.push(stage);
  }
  return stages;
}

function setScene(lesson: Lesson, lecture: readonly Lesson[], guess?: number): Promise<boolean> {
  stopFollowing();
  const [lender, length] = [giveBack ?? borrowPage(), lesson.acts?.at(-1)?.until ?? 0];
  const speed = lesson.speed ?? SPEEDS.find((speed) => speed >= length / WATCHED_SECONDS);
  const opened = ({ origin, doc }: Work) => {
    giveBack = lender;
    ownCourse.value = { lesson, lecture, doc, origin, page: 0, guess };
    showTab("learn");
    showLayer("pheromone");
    chooseSpeed(speed);
    showRoutes(lesson.routes ? "best" : "none");
    showOverlay(false);
    race(lesson.rival);
    setParameter("lesson", lesson.id.length < LONGEST_LINK ? lesson.id : undefined);
  };
  return openRun(lesson.title, () => stagesOf(lesson), { source: "lesson", opened }, rivalIsReady);
}

/** Ends the present act at once, and begins the next. */
async function turnPage(watched: boolean): Promise<void> {
  const now = course.peek();
  if (!now || now.page === lastPage.peek()) return;
  const [before, act] = [now.lesson.acts?.[now.page - 1], now.lesson.acts?.[now.page]];
  stopFollowing();
  await runTo(before?.until ?? 0);
  const kept = before?.keep ? { name: before.keep, cost: frame.peek()?.snapshot.best?.cost } : now.kept;
  if (act && (act.changes || before?.changes || act.restart)) {
    const { edges, discount, providers } = await instanceWorker.call((api) =>
      api.vary(asText(now.doc), act.changes ?? []),
    );
    if (course.peek()?.origin !== now.origin) return;
    const staged = () => ({ ...doc.peek(), edges, discount, providers, pooled: act.pooled ?? now.doc.pooled });
    await change(now.lesson.title, staged, act.restart ? "restart" : "adapt");
  }
  if (course.peek()?.origin !== now.origin) return;
  ownCourse.value = { ...now, guess: course.peek()?.guess, kept, page: now.page + 1 };
  if (!act || !watched || act.by_hand || act.contest) return;
  if (act.follow) followInLesson();
  else void play(act.until);
}

/** A seed gives the same run again, so any page is reached by playing from the start. */
async function turnTo(lesson: Lesson, wanted: number, guess?: number): Promise<void> {
  if (!(await setScene(lesson, course.peek()?.lecture ?? [lesson], guess))) return;
  for (let page = 1; page <= wanted; page++) await turnPage(page === wanted);
}

const neighbour = (by: number) => {
  const { lecture, lesson } = course.value ?? {};
  return lesson && lecture?.[lecture.indexOf(lesson) + by];
};

export const lessonBefore = computed(() => neighbour(-1));
export const lessonAfter = computed(() => neighbour(1));
export const presentAct = computed(() => course.value?.lesson.acts?.[course.value.page - 1]);
export const startLesson = (lesson: Lesson, lecture: readonly Lesson[]) => inTurn(() => setScene(lesson, lecture));
export const followInLesson = () => follow(0, course.peek()?.lesson.about === "rival" ? 1 : 0);

/** The ant's next move, the lesson's next page, or the next lesson. */
export function forward(): Promise<unknown> {
  return inTurn(async () => {
    const [now, next] = [course.peek(), lessonAfter.peek()];
    if (following.peek() && !(await isAtEnd())) return moveBy(1);
    if (following.peek() && !presentAct.peek()?.follow) return now ? stopFollowing() : step().then(stopFollowing);
    return now?.page === lastPage.peek() ? next && setScene(next, now?.lecture ?? [next]) : turnPage(true);
  });
}

export function backward(): Promise<unknown> {
  return inTurn(async () => {
    const [now, earlier] = [course.peek(), lessonBefore.peek()];
    if (following.peek() && position.peek() > 0) return moveBy(-1);
    if (following.peek() && !presentAct.peek()?.follow) return stopFollowing();
    if (now && now.page > 0) return turnTo(now.lesson, now.page - 1, now.guess);
    return earlier && turnTo(earlier, (earlier.acts?.length ?? 0) + 1 + Number(!!earlier.challenge));
  });
}

/** In a lesson, Play goes to the end of the act, and from there on to the next. */
export function playOrPause(): unknown {
  const [now, act] = [course.peek(), presentAct.peek()];
  if (playing.peek()) return pause();
  if (!now || now.page >= answerPage.peek()) return play();
  return act && (frame.peek()?.snapshot.iteration ?? 0) < act.until ? play(act.until) : inTurn(() => turnPage(true));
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

/** Starts a lecturer's own lesson, from a link or a file. */
export function startOwnLesson(read: () => Promise<Lesson[]>): Promise<unknown> {
  const refuse = (error: unknown) => complain("lesson", both("The lesson was not opened.", "未能打开该课程。"), error);
  return inTurn(() => read().then((lecture) => lecture[0] && setScene(lecture[0], lecture), refuse));
}

/** Starts the lesson in the page's address, if there is one. */
export async function openLinkedLesson(): Promise<void> {
  const id = parameter("lesson");
  if (id === undefined || id === course.peek()?.lesson.id) return;
  if (/^\d+\./.test(id)) return void (await startOwnLesson(async () => (await import("./own")).unpackLessons(id)));
  const { LESSONS } = await import("./catalogue");
  const lesson = LESSONS.find((each) => each.id === id);
  if (lesson) return void (await startLesson(lesson, LESSONS));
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
