// The headline, in a sentence and a chart.
import type { JSX } from "preact";
import type { Findings, SavingsTotals } from "#pkg/antlane";
import { Plot } from "../../drawing/Plot";
import { percent } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { poolingOnTrial } from "./pooling";
import { cash } from "./words";

function verdict({ totals, optimised, discounts_on_offer }: Findings): string {
  if (optimised.reason && optimised.status === "not_found") return tr(optimised.reason);
  if (optimised.reason)
    return t(
      `No plan exists. ${optimised.reason.en} Try a longer deadline or more capacity under “What if”.`,
      `不存在可行方案。${tr(optimised.reason)}可在“假设分析”中尝试放宽时限或增加承载能力。`,
    );
  if (!totals && !optimised.done) return t("Working out the best plans…", "正在求解最好的方案…");
  if (!totals)
    return t(
      "No plan was found in the time allowed. Allow more time below.",
      "在限定时间内没有找到方案，请在下方延长时间。",
    );
  if (optimised.best?.tasks.every(({ legs }) => legs.length === 0))
    return t(
      "No load can be carried. Try a longer deadline or more capacity under “What if”.",
      "没有货物能够运送。可在“假设分析”中尝试放宽时限或增加承载能力。",
    );
  if (doc.value.tasks.length === 1)
    return t(
      "There is only one load, and a discount needs two on the same lane. Add another in the Edit tab.",
      "只有一批货物，而折扣需要两批货物共用一条线路。请在“编辑”页中添加。",
    );
  if (!discounts_on_offer && poolingOnTrial.value.size > 0)
    return t(
      "Each load is billed apart. Switch pooling on below to see what it would be worth.",
      "每批货物单独计费。在下方开启拼货，可查看它的价值。",
    );
  if (!discounts_on_offer)
    return t(
      "No carrier gives a discount. Raise the rate below to see what one would be worth.",
      "没有承运商提供折扣。提高下方的折扣率，可查看折扣的价值。",
    );
  if (totals.saved <= 0)
    return t(
      "Discounts save nothing here: no two loads gain by sharing a lane. Try a higher rate, or more capacity.",
      "折扣在这里没有带来节省：货物共用线路都不划算。可尝试提高折扣率或增加承载能力。",
    );
  const [saved, free, rerouting] = [totals.saved, totals.saved_for_free, totals.saved_by_rerouting].map(cash);
  const share = percent(totals.saved / totals.without_discount, 1);
  const split =
    totals.saved_by_rerouting <= 0
      ? t("all of it on the routes that you would take anyway", "全部来自原本就会走的路线")
      : totals.saved_for_free <= 0
        ? t("all of it by rerouting loads to travel together", "全部来自让货物改道同行")
        : t(
            `${free} on the routes that you would take anyway, and ${rerouting} more by rerouting`,
            `其中 ${free} 来自原本就会走的路线，另有 ${rerouting} 来自改道`,
          );
  const what = poolingOnTrial.value.get(undefined) ? t("Pooling and discounts", "拼货与折扣") : t("Discounts", "折扣");
  return t(`${what} save ${saved} (${share}): ${split}.`, `${what}共节省 ${saved}（${share}），${split}。`);
}

export function SavingSentence({ found }: { found: Findings }): JSX.Element {
  return (
    <p class="verdict" role="status">
      {verdict(found)}{" "}
      {found.totals?.proven === false && found.discounts_on_offer && found.saved && (
        <em>
          {t(
            `The plans are not proven best, so the saving is from ${cash(found.saved.least)} to ${cash(found.saved.most)}.`,
            `方案尚未证明最优，节省在 ${cash(found.saved.least)} 至 ${cash(found.saved.most)} 之间。`,
          )}
        </em>
      )}
    </p>
  );
}

export function SavingChart({ totals, savable }: { totals: SavingsTotals; savable?: boolean }): JSX.Element {
  const { ink, edge, accent, good } = palette.value;
  const [apart, same, best] = poolingOnTrial.value.get(undefined)
    ? [
        t("Each load billed apart", "每批货物单独计费"),
        t("Same routes, pooled and discounted", "同样的路线，拼货并享受折扣"),
        t("Best plan with that in mind", "考虑拼货与折扣的最好方案"),
      ]
    : [
        t("Best plan at list prices", "按标价的最好方案"),
        t("The same routes, discounted", "同样的路线，享受折扣"),
        t("Best plan with discounts in mind", "考虑折扣的最好方案"),
      ];
  const bars = [
    [apart, totals.without_discount, totals.without_discount, edge],
    [same, totals.same_routes_discounted, totals.without_discount, edge],
    [best, totals.optimised, totals.same_routes_discounted, accent],
  ] as const;
  return (
    <Plot
      label={t("The three totals", "三个总费用")}
      height={128}
      table={
        savable
          ? () => [[t("Plan", "方案"), t("Cost", "费用")], ...bars.map(([name, cost]) => [name, cost])]
          : undefined
      }
      x={{ domain: [0, totals.without_discount || 1], ticks: [] }}
      y={{ domain: [3, 0], ticks: [] }}
    >
      {(x, y) =>
        bars.map(([name, cost, before, fill], row) => {
          const width = (value: number) => (value / (totals.without_discount || 1)) * ((x.range()[1] ?? 0) + 16);
          return (
            <g key={name} transform={`translate(0 ${y(0) + 41 * row})`}>
              <text y="9" font-size="12" fill={ink}>
                {`${name}${t(": ", "：")}`}
                <tspan font-weight="700">{cash(cost)}</tspan>
              </text>
              <rect y="15" height="15" rx="2" width={width(cost)} fill={fill} />
              {before > cost && (
                <rect
                  y="15.5"
                  height="14"
                  rx="2"
                  x={width(cost) + 1}
                  width={Math.max(0, width(before - cost) - 2)}
                  fill="none"
                  stroke={good}
                  stroke-dasharray="3 2"
                />
              )}
              {width(before - cost) > 7 * cash(cost - before).length && (
                <text y="26.5" x={width((before + cost) / 2)} text-anchor="middle" font-weight="600" fill={good}>
                  {cash(cost - before)}
                </text>
              )}
            </g>
          );
        })
      }
    </Plot>
  );
}
