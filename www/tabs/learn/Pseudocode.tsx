// The algorithm that the followed ant is part of, with the present line marked.
import type { JSX } from "preact";
import type { Settings } from "#pkg/antlane";
import { t } from "../../lib/words/language";
import { type Moment, moment, trail } from "./follow";

type Line = [depth: number, words: string, at?: Moment["kind"]];

function updateLines({ colony, deposit }: Settings): Line[] {
  const evaporate: Line = [1, t("every edge: τ ← ρ·τ", "每条边：τ ← ρ·τ"), "evaporate"];
  const lay = (who: string, amount = "Q/F"): Line => [1, `${who}: τ ← τ + ${amount}`, "deposit"];
  const [every, fittest, best] = [
    t("every ant", "每只蚂蚁"),
    t("fittest ant", "本代最好"),
    t("best so far", "迄今最好"),
  ];
  const named = lay({ all: every, "iteration-best": fittest, "best-so-far": best }[deposit]);
  if (colony === "acs") return [[1, `${best}: τ ← ρ·τ + (1−ρ)·Q/F`, "deposit"]];
  const laid: Line[] = {
    paper: [named],
    "ant-system": [lay(every)],
    elitist: [lay(every), lay(best, "M·Q/F")],
    rank: [lay(t("rank r ≤ 5", "第 r ≤ 5 名"), "(6−r)·Q/F"), lay(best, "6·Q/F")],
    "max-min": [
      deposit === "all" ? lay(fittest) : named,
      [1, t("keep τ within τmin, τmax", "将 τ 限制在 τmin 与 τmax 之间"), "deposit"] as Line,
    ],
  }[colony ?? "paper"];
  return [evaporate, ...laid];
}

function linesOf(settings: Settings): Line[] {
  const [isAcs, weight] = [settings.colony === "acs", settings.algorithm === "daco" ? "τᵅ·ηᵝ·γ" : "τᵅ·ηᵝ"];
  const lines: (Line | false | undefined)[] = [
    [0, t("repeat", "重复")],
    [1, t("for each of M ants", "对 M 只蚂蚁中的每一只")],
    [2, t("for each task, until it arrives", "对每个任务，直到抵达")],
    [3, t(`weigh open edges: ${weight}`, `给可走的边加权：${weight}`), "weigh"],
    [
      3,
      isAcs
        ? t("90%: the heaviest; else draw", "90% 选最重的，否则抽签")
        : t("draw one, and take it", "按权重抽一条，走过去"),
      "draw",
    ],
    isAcs && [3, "τ ← 0.9·τ + 0.1·τ₀", "evaporate"],
    settings.backtrack && [3, t("if none is open, step back", "若无路可走，后退一步"), "back"],
    [2, t("F ← cost + penalty·lateness", "F ← 费用 + 惩罚·超时"), "plan"],
    ...updateLines(settings),
  ];
  return lines.filter((line) => !!line);
}

export function Pseudocode(): JSX.Element | null {
  const settings = trail.value?.frame.snapshot.settings;
  if (!settings) return null;
  return (
    <ol class="pseudocode" aria-label={t("Pseudocode", "伪代码")}>
      {linesOf(settings).map(([depth, words, at]) => (
        <li
          key={words}
          style={{ paddingLeft: `${0.4 + 0.65 * depth}em` }}
          aria-current={at === moment.value.kind ? "step" : undefined}
        >
          {words}
        </li>
      ))}
    </ol>
  );
}
