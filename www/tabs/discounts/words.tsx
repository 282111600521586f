// How plans and their differences are put to a planner.
import type { JSX } from "preact";
import type { Appraisal, Bill, Consolidation, Difference, Findings, LeftOut, Leg, TaskBill } from "#pkg/antlane";
import { carriageWords } from "../../instance/calendar";
import { money, percent } from "../../lib/words/figures";
import { both, counted, t, tr } from "../../lib/words/language";
import { doc } from "../../state/work/workspace";

export const cash = (value: number | undefined) => money(value, doc.value);

export const laneWords = ({ from, to }: Pick<Leg, "from" | "to">) => `${from} → ${to}`;
export const carrierWords = ({ provider }: { provider?: string }) => provider ?? t("Unnamed", "未命名");

const byWords = (leg: Leg) => carriageWords(leg, doc.value).replace(/^.+$/s, " ($&)");
const plannedArc = ({ departure, arc }: Leg) => departure ?? arc;

export function routeWords({ legs }: TaskBill): string {
  const onward = legs.map((leg) => ` → ${leg.to}${byWords(leg)}`);
  return (legs[0]?.from ?? t("Left out", "未运送")) + onward.join("");
}

export function legOf({ arc, tasks }: Consolidation, after: Bill): Leg | undefined {
  return tasks.flatMap((task) => after.tasks[task]?.legs ?? []).find((leg) => plannedArc(leg) === arc);
}

export function consolidationWords(change: Consolidation, after: Bill): string {
  const [leg, { tasks }] = [legOf(change, after), change];
  const joining = tasks.filter((task) => after.tasks[task]?.legs.some((leg) => plannedArc(leg) === change.arc));
  const who = joining.length > 1 ? counted(joining.length, "load", "批货物") : after.tasks[joining[0] ?? 0]?.task;
  const [onto, rest] = [leg && laneWords(leg) + byWords(leg), tasks.length - joining.length];
  return (
    t(`Move ${who} onto ${onto}`, `将 ${who} 改走 ${onto}`) +
    (rest > 0 ? t(`, and reroute ${rest} more`, `，另有 ${rest} 批改道`) : "")
  );
}

/** How far a plan may be from the best. The share is rounded up, so that "at most" holds. */
export function proofWords({ status, best, lower_bound }: Appraisal): string {
  if (status === "optimal") return t("proven best", "已证明最优");
  const gap = best && lower_bound ? best.cost / lower_bound - 1 : 0;
  if (gap <= 0 || gap > 1) return t("not proven best", "未证明最优");
  const share = percent(Math.ceil(1000 * gap) / 1000, 1);
  return t(`at most ${share} above the best possible`, `至多比最优高 ${share}`);
}

export const isInDoubt = ({ least, most }: Difference) => least < most && least <= 0 && most >= 0;

/** A saving, or with `asCost` what it costs. One that the open gaps could explain is a range, or too close to call. */
export function Spread({ of, asCost, isBare }: { of: Difference; asCost?: boolean; isBare?: boolean }): JSX.Element {
  const cash = (sum: number) => money(sum, isBare ? { ...doc.value, currency: undefined } : doc.value);
  const shown = (saving: number) => (asCost ? (saving < 0 ? "+" : "") + cash(-saving) : cash(saving));
  const [low, high] = (asCost ? [of.most, of.least] : [of.least, of.most]).map(shown);
  const range = t(`${low} to ${high}`, `${low} 至 ${high}`);
  if (of.least === of.most) return <>{shown(of.saving)}</>;
  if (isInDoubt(of) && (of.least === 0 || of.most === 0)) return <>{range}</>;
  return (
    <>
      {isInDoubt(of) ? t("too close to call", "难分高下") : shown(of.saving)} <small class="beneath">{range}</small>
    </>
  );
}

/** Lists the loads that the plan does without, and those that the import set aside. */
export function leftOutOf(found: Findings | undefined): Pick<LeftOut, "task" | "reason" | "remedy">[] {
  const omitted = Object.entries(doc.value.omitted ?? {}).map(([task, why]) => ({
    task,
    reason: both(`"${task}": ${why}`, `"${task}"：${why}`),
    remedy: both("", ""),
  }));
  return [...(found?.left_out ?? []), ...omitted];
}

export function assumptions({ terms, breakdown, starts_from_own }: Findings): string[] {
  const today = t("“Today” is what the orders say was paid.", "“目前”是订单所列的已付运费。");
  return [...(breakdown && !starts_from_own ? [today] : []), ...terms.map(tr)];
}

export const rebated = ({ rebates = [] }: Bill) => rebates.reduce((sum, { earned }) => sum + earned, 0);

/** The what-if that the findings are for, if any. */
export const chosenCaseWords = ({ cases, chosen }: Findings) =>
  cases.flatMap(({ id, words }) => (id === chosen ? tr(words) : []))[0];
