// What several tabs show is said in a planner's words on the planner's tab.
import { t } from "../lib/words/language";
import { tab } from "../state/view/focus";

const PLANNERS: Record<string, string> = {
  task: "load",
  Task: "Load",
  edge: "lane",
  Edge: "Lane",
  provider: "carrier",
  任务: "货物",
  供应商: "承运商",
};
const MODELS = new RegExp(Object.keys(PLANNERS).join("|"), "g");

/** As `t`, for our own words alone: a user's name in them would be changed too. */
export function inTrade(en: string, zh: string): string {
  return tab.value === "discounts" ? t(en, zh).replace(MODELS, (word) => PLANNERS[word] ?? word) : t(en, zh);
}
