import type { Text } from "#pkg/antlane";
import { isComposing } from "../lib/controls/composing";
import { both, t, tr } from "../lib/words/language";
import { Dialog } from "../parts/Dialog";
import { chooseSpeed, reset, SPEEDS, speed, step, stepBack } from "../state/run/player";
import { showDialog } from "../state/view/dialog";
import { NOTHING, select, selection, tab } from "../state/view/focus";
import { present, presenting, showConsole, withConsole } from "../state/view/presenting";
import { redo, undo } from "../state/work/workspace";
import { awaitPick, picking, removeSelected } from "../tabs/edit/actions";
import { canFollow, following, moveBy, stopFollowing } from "../tabs/learn/follow";
import { backward, course, followInLesson, forward, guess, playOrPause } from "../tabs/learn/lesson";

const inLesson = () => course.peek() !== undefined && tab.peek() === "learn";
const hasPages = () => following.peek() || inLesson();

/** What a clicker's two buttons do: the ant's next decision, the lesson's next page, or the next iteration. */
function page(direction: 1 | -1): unknown {
  if (hasPages()) return direction > 0 ? forward() : backward();
  return direction > 0 ? step() : stepBack();
}

function changeSpeed(by: number): void {
  chooseSpeed(SPEEDS[SPEEDS.indexOf(speed.peek()) + by] ?? speed.peek());
}

function letGo(): void {
  if (selection.peek() === NOTHING && !picking.peek() && !following.peek()) present(false);
  select(NOTHING);
  awaitPick(undefined);
  stopFollowing();
}

/** An action returns false to leave the key to the browser. */
const KEYS: { shown: Text; does: Text; actions?: Record<string, () => unknown> }[] = [
  { shown: both("Space", "空格"), does: both("Play or pause", "播放或暂停"), actions: { " ": playOrPause } },
  {
    shown: both("→  ←", "→  ←"),
    does: both("One iteration forward or back", "前进或后退一代"),
    actions: {
      ArrowRight: () => (following.peek() ? moveBy(1) : step()),
      ArrowLeft: () => (following.peek() ? moveBy(-1) : stepBack()),
    },
  },
  {
    shown: both("Page Down, Page Up", "Page Down、Page Up"),
    does: both(
      "Next or previous: a lesson's page, an ant's decision, or an iteration",
      "下一个或上一个：课程页、蚂蚁的决策或迭代",
    ),
    actions: {
      PageDown: () => ["run", "learn"].includes(tab.peek()) && page(1),
      PageUp: () => ["run", "learn"].includes(tab.peek()) && page(-1),
    },
  },
  { shown: both("R", "R"), does: both("Start the run again", "重新开始运行"), actions: { r: reset } },
  {
    shown: both("]  [", "]  ["),
    does: both("Faster or slower", "加快或减慢"),
    actions: { "]": () => changeSpeed(1), "[": () => changeSpeed(-1) },
  },
  {
    shown: both("A", "A"),
    does: both("Follow one ant, or stop", "跟随一只蚂蚁，或停止跟随"),
    actions: { a: () => (following.peek() ? stopFollowing() : canFollow.peek() && followInLesson()) },
  },
  {
    shown: both("1  2  3", "1  2  3"),
    does: both("Answer a lesson's question", "回答课程中的问题"),
    actions: Object.fromEntries(
      [0, 1, 2].map((choice) => [choice + 1, () => inLesson() && course.peek()?.page === 0 && guess(choice)]),
    ),
  },
  {
    shown: both("F", "F"),
    does: both("Present in full screen, or leave it", "全屏演示，或退出全屏"),
    actions: { f: () => present() },
  },
  {
    shown: both("C", "C"),
    does: both("While presenting: α, β, ρ and the chart", "演示时：α、β、ρ 和图表"),
    actions: { c: () => presenting.peek() && showConsole(!withConsole.peek()) },
  },
  {
    shown: both("+  −  0, Shift + arrows", "+  −  0、Shift + 方向键"),
    does: both("On the canvas: zoom, fit and pan", "在画布上：缩放、适应窗口和平移"),
  },
  { shown: both("Ctrl + Z, Ctrl + Y", "Ctrl + Z、Ctrl + Y"), does: both("Undo or redo", "撤销或重做") },
  {
    shown: both("Delete", "Delete"),
    does: both("In the Edit tab, delete the selection", "在“编辑”页中删除所选对象"),
    actions: Object.fromEntries(
      ["Delete", "Backspace"].map((key) => [key, () => tab.peek() === "edit" && removeSelected()]),
    ),
  },
  { shown: both("Esc", "Esc"), does: both("Deselect", "取消选择"), actions: { Escape: letGo } },
  { shown: both("?", "?"), does: both("This list", "显示本列表"), actions: { "?": showKeys, "？": showKeys } },
];

export function showKeys(): void {
  showDialog(
    <Dialog title={t("Keys", "快捷键")}>
      <dl class="keys">
        {KEYS.map(({ shown, does }) => (
          <div key={shown.en}>
            <dt>
              <kbd>{tr(shown)}</kbd>
            </dt>
            <dd>{tr(does)}</dd>
          </div>
        ))}
      </dl>
    </Dialog>,
  );
}

/** Whether the focused control has its own use for this key. */
function isTaken({ target, key, defaultPrevented }: KeyboardEvent): boolean {
  if (defaultPrevented || !(target instanceof Element) || document.querySelector("dialog[open]")) return true;
  if (target.closest("textarea, select, input[type=text]")) return !(key.startsWith("Page") && presenting.peek());
  if (key === " ") return target.matches("button, summary, input:not([type=range])");
  // A slider that was dragged keeps the focus, and must not take the clicker's keys.
  const isClicker = key.startsWith("Page") && (presenting.peek() || hasPages());
  return /^(Arrow|Page)/.test(key) && target.matches("input[type=range]") && !isClicker;
}

function action({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): (() => unknown) | undefined {
  // With the tabs hidden, there would be no way back to the experiment.
  if (altKey || (presenting.peek() && tab.peek() === "compare" && /^( |Arrow)/.test(key))) return undefined;
  if (ctrlKey || metaKey) return { z: shiftKey ? redo : undo, y: redo }[key.toLowerCase()];
  return KEYS.map(({ actions }) => actions?.[key.length === 1 ? key.toLowerCase() : key]).find(Boolean);
}

export function listenForKeys(): void {
  addEventListener("keydown", (event) => {
    const act = isTaken(event) || isComposing(event) ? undefined : action(event);
    if (act && act() !== false) event.preventDefault();
  });
  // A button that was clicked would keep the focus, and Space would press it again instead of playing.
  addEventListener("click", (event) => {
    // The button is found by the event's path, since the icon that was clicked may be gone by now.
    const pressed = event.composedPath().find((each) => each instanceof Element && each.matches("button, summary"));
    if (event.detail > 0 && pressed instanceof HTMLElement && !pressed.closest("dialog")) pressed.blur();
  });
}
