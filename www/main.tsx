// Starts the page. Every effect and every listener that outlives a component starts here: importing a file starts nothing.
import { effect } from "@preact/signals";
import { type JSX, render } from "preact";
import { wasmModule } from "./engine/engine";
import { ProblemList } from "./lib/controls/ProblemList";
import { problemsOf, refusal } from "./lib/problems";
import { both, t } from "./lib/words/language";
import { loadLand } from "./parts/land";
import { App } from "./shell/App";
import { listenForKeys } from "./shell/keys";
import { loadJob, TAB_REACTIONS } from "./shell/tabs";
import { hasUnsavedWork, keepUnsaved, restore, saveEachChange } from "./state/files/autosave";
import { dropLinkOnChange, openLink } from "./state/files/link";
import { openExample } from "./state/files/open";
import { entries } from "./state/files/storage";
import { notices, notify } from "./state/notices";
import { seekCostAlone } from "./state/plan/alone";
import { findBarredEdges } from "./state/plan/barred";
import { seekOptimum } from "./state/plan/optimum";
import { forgetEarlierOptima, rememberOptimum, seekEarlierOptimum } from "./state/run/hindsight";
import { keepColoniesInStep, pauseOnOpening, showColonies } from "./state/run/player";
import { resolveRace } from "./state/run/race";
import { refitAfterEdits, resolve } from "./state/run/settings";
import { parameter, setParameter } from "./state/view/address";
import { dropFocusOnOpening } from "./state/view/focus";
import { applyPreferences, loadPreferences } from "./state/view/preferences";
import { isEmbedded, present } from "./state/view/presenting";
import { rememberView, returnToView } from "./state/view/whereabouts";
import { EXAMPLES, FIRST_EXAMPLE, FIRST_INSTANCE } from "./state/work/examples";
import { preview } from "./state/work/workspace";
import { openLinkedLesson } from "./tabs/learn/lesson";

/** Each runs at once, and again whenever a signal that it read changes. */
const REACTIONS = [
  applyPreferences,
  dropFocusOnOpening,
  seekOptimum,
  seekCostAlone,
  findBarredEdges,
  loadLand,
  refitAfterEdits,
  resolveRace,
  keepColoniesInStep,
  showColonies,
  pauseOnOpening,
  forgetEarlierOptima,
  rememberOptimum,
  seekEarlierOptimum,
  dropLinkOnChange,
  ...TAB_REACTIONS,
];

/** The user's work, or the first example. What went wrong before that stays on show. */
async function openUsual(): Promise<void> {
  const shown = () => notices.peek().filter(({ kind }) => kind === "error");
  const [earlier, named] = [shown(), EXAMPLES.find(({ id }) => id === parameter("example"))];
  if (isEmbedded() || named || !(await restore())) {
    earlier.push(...shown());
    await openExample(named ?? FIRST_EXAMPLE);
  }
  // A reload then brings back the work, and not the example.
  if (!isEmbedded()) setParameter("example", undefined);
  earlier.forEach(notify);
}

/** A link that is pasted into an open tab changes only the hash. */
async function followAddress(): Promise<void> {
  if (!(await openLink()) && EXAMPLES.some(({ id }) => id === parameter("example"))) await openUsual();
  await openLinkedLesson();
}

function saveFromNowOn(): void {
  effect(saveEachChange);
  addEventListener("pagehide", keepUnsaved);
  addEventListener("beforeunload", (event) => {
    // What is still being typed counts as entered.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    if (hasUnsavedWork()) event.preventDefault();
  });
  returnToView();
  effect(rememberView);
}

/** Without a worker nothing can be opened, so its failure is the page's. */
async function solverStarts(): Promise<void> {
  await wasmModule("solver").catch((error) => {
    throw refusal(
      both(`Its solver did not load (${error}).`, `求解器未能加载（${error}）。`),
      both(
        "Reload; if that fails, check that WebAssembly is allowed and that the whole dist folder is on the server.",
        "请重新加载；若仍不行，请确认允许 WebAssembly，且整个 dist 文件夹都在服务器上。",
      ),
    );
  });
  await resolve({}).catch(() => {
    throw refusal(
      both("Its solver could not be started in a worker.", "无法在工作线程中启动求解器。"),
      both(
        "Reload; if that fails, open the page in a tab of its own, on a server that allows workers.",
        "请重新加载；若仍不行，请在单独的标签页中打开，并确认服务器允许使用工作线程。",
      ),
    );
  });
}

let hasFailed = false;

/** On a first visit, the first example is drawn while the solver loads. Returns whether it was opened. */
async function openFirstScreen(root: HTMLElement): Promise<boolean> {
  const isLinked = ["run", "lesson", "example"].some((name) => parameter(name) !== undefined);
  // Labels on the canvas are measured in this font.
  const [saved] = await Promise.all([entries().catch(() => []), document.fonts.load("12px Inter").catch(() => {})]);
  if (isLinked || saved.length > 0 || hasFailed) return false;
  preview(FIRST_INSTANCE);
  show(<App />, root);
  // It is asked for at once, so that whatever the user asks for comes after it.
  return openExample(FIRST_EXAMPLE);
}

function show(page: JSX.Element, root: HTMLElement): void {
  document.getElementById("boot")?.remove();
  render(page, root);
}

async function start(root: HTMLElement): Promise<void> {
  try {
    loadPreferences();
    for (const reaction of REACTIONS) effect(reaction);
    const [isOpen] = await Promise.all([openFirstScreen(root), solverStarts()]);
    if (!isOpen && !(await openLink())) await openUsual();
    // A page inside a slide neither shows its viewer's own work nor adds to it.
    if (!isEmbedded()) saveFromNowOn();
    await openLinkedLesson();
    await loadJob();
    addEventListener("hashchange", followAddress);
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || present(false));
    show(<App />, root);
    listenForKeys();
  } catch (error) {
    hasFailed = true;
    show(
      <div class="boot" role="alert">
        <strong>{t("Antlane cannot start.", "Antlane 无法启动。")}</strong>
        <ProblemList problems={problemsOf(error)} />
      </div>,
      root,
    );
  }
}

// boot.js has already said so if the browser is too old.
if (!document.querySelector("#boot[role=alert]")) void start(document.getElementById("app") ?? document.body);
