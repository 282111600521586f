// What the run's charts share: their length, and the names and pens of the colonies.
import type { Moment, Records, Settings, Snapshot } from "#pkg/antlane";
import type { Axis, Series } from "../drawing/Plot";
import { t, tr } from "../lib/words/language";
import { PARAMETERS, settingWords } from "../lib/words/parameters";
import { DEPOSITS, HEURISTICS, hasFormulas, methodName, methodOf, numberIn, PARTS, reads } from "../lib/words/terms";
import { colonies } from "../state/run/player";
import { isRivalAlone } from "../state/run/race";
import { familyOf, sameSettings, settingsGroupOf } from "../state/run/settings";
import { rivalSettingsInView, settingsInView } from "../state/run/steering";
import { palette } from "../state/view/look";
import { doc } from "../state/work/workspace";

/** Whatever differs from the other colony: its algorithm, and its settings. */
export function colonyName(place: number): string {
  const both = [settingsInView.value, rivalSettingsInView.value];
  const [own, other] = place === 0 ? both : both.toReversed();
  if (!own) return "";
  const differs = (key: keyof Settings) =>
    other && settingsGroupOf(methodOf(own)) === settingsGroupOf(methodOf(other)) && !sameSettings(own, other, [key]);
  // Each η has fitted figures of its own, which would crowd out the name.
  const figures = PARAMETERS.filter(
    ({ key }) => differs(key) && !differs("heuristic") && reads(methodOf(own), key),
  ).map(({ key }) => settingWords(key, numberIn(own, key)));
  const switches = [
    differs("seed") && t(`seed ${own.seed}`, `种子 ${own.seed}`),
    differs("heuristic") && tr(HEURISTICS[own.heuristic]),
    differs("local_search") && (own.local_search ? t("local search", "局部搜索") : t("no local search", "无局部搜索")),
    differs("deposit") && tr(DEPOSITS[own.deposit]),
    differs("lookahead") && (own.lookahead ? t("look-ahead", "前瞻") : t("no look-ahead", "无前瞻")),
    differs("backtrack") && (own.backtrack ? t("stepping back", "可后退") : t("no stepping back", "不可后退")),
  ];
  const formulas = other && hasFormulas(other) ? PARTS.map((part) => differs(part) && own[part]) : [];
  const sharing =
    isRivalAlone.value && (place === 0 ? t("Sharing pays", "同行有优惠") : t("Each pays alone", "各自付全价"));
  const [algorithm, differences] = [
    tr(methodName(own)),
    [sharing, ...figures, ...switches, ...formulas].filter(Boolean),
  ];
  if (!other || algorithm !== tr(methodName(other))) return [algorithm, ...differences].join(" · ");
  return differences.join(" · ") || `${algorithm} ${place + 1}`;
}

export function colonyPen(place: number): Pick<Series, "colour" | "dashes" | "width"> {
  return place === 0
    ? { colour: palette.value.accent, width: 2.4 }
    : { colour: palette.value.tasks[2] ?? "", width: 2.4, dashes: "2 5" };
}

/** One figure over the run, for each colony. */
export function byColony(figure: (moment: Moment) => number | undefined): Series[] {
  return colonies.value.map((each, place) => ({
    name: colonyName(place),
    ...colonyPen(place),
    samples: each.frame.value?.snapshot.history.map((moment) => [moment.iteration, figure(moment)] as const) ?? [],
  }));
}

/** A chart ends at the run's length, or in a long run at the next doubling, so that its start can be seen. */
export function iterationAxis(snapshot: Snapshot | undefined): Axis {
  const { furthest = 0, settings } = snapshot ?? {};
  const length = settings && familyOf(settings.algorithm) === "search" ? 2 : (settings?.iterations ?? 30);
  const last = Math.max(2, furthest, Math.min(length, 200 * 2 ** Math.max(0, Math.ceil(Math.log2(furthest / 200)))));
  return { domain: [0, last], whole: true, title: t("Iteration", "迭代") };
}

/** A row for each iteration of each colony, as the command line writes them. */
export async function historyTable(): Promise<Records> {
  const name = (place: number) => (doc.peek().name ?? "") + (place > 0 && isRivalAlone.peek() ? " (no sharing)" : "");
  const tables = await Promise.all(
    colonies.peek().map((each, place) => each.table((api) => api.historyTable(name(place)))),
  );
  return tables.flatMap((rows, place) => rows.slice(Math.min(1, place)));
}
