// Which tab and which table were open, so that a reload returns to them.
import type { Table } from "#pkg/antlane";
import { drawer, showDrawer, showTab, TAB_NAMES, tab } from "./focus";

const KEY = "antlane-view";
const TABLES: Table[] = ["nodes", "edges", "tasks", "providers"];

export function returnToView(): void {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
    if (visit?.type === "navigate" || kept.version !== 1) return;
    showTab(TAB_NAMES.find((name) => name === kept.tab) ?? tab.peek());
    showDrawer(TABLES.find((name) => name === kept.drawer));
  } catch {
    // With storage blocked, the page opens as it always does.
  }
}

export function rememberView(): void {
  const view = JSON.stringify({ version: 1, tab: tab.value, drawer: drawer.value });
  try {
    sessionStorage.setItem(KEY, view);
  } catch {
    // With storage blocked, a reload does not return to this view.
  }
}
