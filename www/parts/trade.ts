// What several tabs show is said in a planner's words on the planner's tab.
import { t } from "../lib/words/language";
import { tab } from "../state/view/focus";

/** The nouns to build such sentences from, in the current language. */
export function trade(): Record<"task" | "Task" | "Edge" | "provider", string> {
  return tab.value === "discounts"
    ? { task: t("load", "货物"), Task: t("Load", "货物"), Edge: t("Lane", "线路"), provider: t("carrier", "承运商") }
    : { task: t("task", "任务"), Task: t("Task", "任务"), Edge: t("Edge", "边"), provider: t("provider", "供应商") };
}
