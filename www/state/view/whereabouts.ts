// Which tab and which table were open, so that a reload returns to them.
import type { Table } from "#pkg/antlane";
import { recall, store } from "../../lib/stored";
import { drawer, showDrawer, showTab, TAB_NAMES, tab } from "./focus";

const KEY = "antlane-view";
const TABLES: Table[] = ["nodes", "edges", "tasks", "providers"];

export function returnToView(): void {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const kept = recall<Record<string, unknown>>("sessionStorage", KEY);
  if (visit?.type === "navigate" || kept.version !== 1) return;
  showTab(TAB_NAMES.find((name) => name === kept.tab) ?? tab.peek());
  showDrawer(TABLES.find((name) => name === kept.drawer));
}

export function rememberView(): void {
  store("sessionStorage", KEY, { version: 1, tab: tab.value, drawer: drawer.value });
}
