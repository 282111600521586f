// The page's jobs. Each but the first is fetched when its tab is first opened.
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { wasmModule } from "../engine/engine";
import { both, t, tr } from "../lib/words/language";
import type { Job } from "../parts/job";
import { RunKey } from "../parts/Legend";
import { runScene } from "../parts/scene";
import { complain } from "../state/notices";
import { showTab, type Tab, tab } from "../state/view/focus";
import { COMPARE_REACTIONS } from "../tabs/compare/experiment";
import { DISCOUNT_REACTIONS } from "../tabs/discounts/reactions";
import { EDIT_REACTIONS } from "../tabs/edit/actions";
import { runField } from "../tabs/learn/field";
import { FOLLOW_REACTIONS } from "../tabs/learn/follow";
import { endLessonElsewhere } from "../tabs/learn/lesson";
import { RunPanel } from "../tabs/run/RunPanel";
import { Welcome } from "./Welcome";

const RUN: Job = {
  Panel: () => (
    <>
      <Welcome />
      <RunPanel />
    </>
  ),
  scene: runScene,
  Under: RunKey,
};
const LOADING: Job = { ...RUN, Panel: () => <p class="hint">{t("Loading…", "正在加载…")}</p> };

const TABS: Record<Tab, { title: Text; load: () => Promise<{ JOB: Job }> }> = {
  run: { title: both("Run", "运行"), load: async () => ({ JOB: RUN }) },
  learn: { title: both("Learn", "学习"), load: () => import("../tabs/learn/job") },
  edit: { title: both("Edit", "编辑"), load: () => import("../tabs/edit/job") },
  discounts: { title: both("Discounts", "折扣"), load: () => import("../tabs/discounts/job") },
  compare: { title: both("Compare", "比较"), load: () => import("../tabs/compare/job") },
};

const loaded = signal<Partial<Record<Tab, Job>>>({ run: RUN });
export const job = computed(() => loaded.value[tab.value] ?? LOADING);

export async function loadJob(): Promise<void> {
  const wanted = tab.value;
  try {
    // Only the first tab can be drawn before the solver has come.
    const [{ JOB }] = await Promise.all([TABS[wanted].load(), wanted !== "run" && wasmModule("solver")]);
    loaded.value = { ...loaded.peek(), [wanted]: JOB };
  } catch (error) {
    const title = both(
      "That tab did not load. Check the connection, and reload.",
      "该页未能加载。请检查网络后重新加载。",
    );
    complain("tab", title, error);
    showTab("run");
  }
}

export const TAB_REACTIONS = [
  () => void loadJob(),
  ...FOLLOW_REACTIONS,
  endLessonElsewhere,
  runField,
  ...EDIT_REACTIONS,
  ...DISCOUNT_REACTIONS,
  ...COMPARE_REACTIONS,
];

const KEYS = Object.keys(TABS) as Tab[];

export function TabList(): JSX.Element {
  const onKeyDown = (event: KeyboardEvent) => {
    const now = KEYS.indexOf(tab.value);
    const place = { ArrowLeft: now - 1, ArrowRight: (now + 1) % KEYS.length, Home: 0, End: -1 }[event.key];
    if (place === undefined) return;
    event.preventDefault();
    showTab(KEYS.at(place) ?? tab.value);
    document.getElementById(`tab-${tab.value}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={t("Jobs", "功能")} onKeyDown={onKeyDown}>
      {KEYS.map((key) => (
        <button
          key={key}
          id={`tab-${key}`}
          type="button"
          role="tab"
          aria-selected={tab.value === key}
          aria-controls="panel"
          tabIndex={tab.value === key ? 0 : -1}
          onClick={() => showTab(key)}
        >
          {tr(TABS[key].title)}
        </button>
      ))}
    </div>
  );
}
