// The what-ifs side by side, and what a rebate's tiers do to the cost.
import type { ComponentChildren, JSX } from "preact";
import type { Appraisal, CaseFindings, Findings, VolumeCurve } from "#pkg/antlane";
import { Plot, spanOf } from "../../../drawing/Plot";
import { Table } from "../../../lib/controls/layout";
import { taskColour } from "../../../lib/palette";
import { amount, NONE, percent, titled } from "../../../lib/words/figures";
import { counted, t, tr } from "../../../lib/words/language";
import { TERMS } from "../../../lib/words/terms";
import { palette } from "../../../state/view/look";
import { doc } from "../../../state/work/workspace";
import { less, tierWords, volumeWords } from "../lead";
import { proofWords, Spread } from "../words";

const absent = ({ best }: Appraisal) => best?.tasks.flatMap(({ task, legs }) => (legs.length > 0 ? [] : task)) ?? [];

function costWords(found: Appraisal): ComponentChildren {
  if (!found.best && !found.done) return "…";
  if (found.status === "not_found") return t("None found", "未找到");
  if (!found.best || absent(found).length === found.best.tasks.length) return t("No plan", "无方案");
  return (
    <>
      <b>{amount(found.best.cost, doc.value)}</b>
      {found.status !== "optimal" && <small class="beneath">{proofWords(found)}</small>}
    </>
  );
}

function leftOutWords(found: Appraisal): ComponentChildren {
  const tasks = absent(found);
  if (tasks.length === 0) return NONE;
  return (
    <>
      <b class="field-error">{counted(tasks.length, "load", "批货物")}</b>{" "}
      <small class="beneath">{tasks.slice(0, 3).join(", ") + (tasks.length > 3 ? ", …" : "")}</small>
    </>
  );
}

/** What was paid for the loads that the plan carries, if every one of them says. */
function paidToday({ best }: Appraisal): number | undefined {
  const paid = doc.value.tasks
    .filter((_, task) => best?.tasks[task]?.legs.length)
    .map(({ paid }) => paid ?? Number.NaN);
  return paid.reduce((sum, one) => sum + one, 0) || undefined;
}

interface Props {
  found: Pick<Findings, "base" | "cases">;
  heading: (one: CaseFindings) => ComponentChildren;
  actions?: (one: CaseFindings) => ComponentChildren;
}

export function Offers({ found: { base, cases }, heading, actions }: Props): JSX.Element {
  const [today, rebates] = [paidToday(base), ({ found }: CaseFindings) => found.best?.rebates ?? []];
  const row = (name: string, [paid, usual]: ComponentChildren[], cell: (one: CaseFindings) => ComponentChildren) => [
    ...[name, ...(today ? [paid] : []), usual],
    ...cases.map(cell),
  ];
  const difference = ({ difference, found }: CaseFindings) =>
    difference ? (
      <Spread of={difference} asCost isBare />
    ) : found.best && base.best ? (
      t("not the same loads", "货物不同")
    ) : (
      NONE
    );
  const lines = (words: string[]) => (words.length > 0 ? words.map((line) => <div key={line}>{line}</div>) : NONE);
  const over = less(today ?? 0, base.best?.cost ?? 0);
  const rows = [
    row(titled(tr(TERMS.cost), doc.value.currency), [amount(today, doc.value), costWords(base)], ({ found }) =>
      costWords(found),
    ),
    row(t("Difference", "差额"), [(over > 0 ? "+" : "") + amount(over, doc.value)], difference),
    cases.some((one) => rebates(one).length > 0) && [
      row(t("Tier reached", "达到的档位"), [], (one) => lines(rebates(one).map(tierWords))),
      row(t("Margin over it", "超出门槛"), [], (one) =>
        lines(rebates(one).map(({ margin, by_weight }) => volumeWords(margin, by_weight))),
      ),
    ],
    row(t("Left out", "未运送"), ["", leftOutWords(base)], ({ found }) => leftOutWords(found)),
  ] as const;
  const [cost, apart, tiers, leftOut] = rows;
  return (
    <div class="cases">
      <Table
        caption={t("Cases", "情形")}
        head={row(
          t("Case", "情形"),
          [t("Paid today", "目前运费"), t("Best at today's rates", "按现行运价最优")],
          heading,
        )}
        rows={[
          cost,
          apart,
          ...(tiers || []),
          leftOut,
          ...(actions ? [row(t("Apply or remove", "应用或删除"), [], actions)] : []),
        ]}
      />
    </div>
  );
}

/** Between two plans on either side of a tier, the cost changes at the tier. */
function stepped({ points, tiers }: VolumeCurve): [number, number][] {
  return points.flatMap(([at, cost], place): [number, number][] => {
    const [before = at, then = cost] = points[place - 1] ?? [];
    const step = tiers.findLast(({ threshold }) => before < threshold && threshold <= at)?.threshold;
    return step === undefined
      ? [[at, cost]]
      : [
          [step, then],
          [step, cost],
          [at, cost],
        ];
  });
}

/** One picture for each provider and kind of threshold, with a line for each case that offers a rebate there. */
export function VolumePlots({
  found: { base, cases },
  isPrinted,
}: Pick<Props, "found"> & { isPrinted?: boolean }): JSX.Element {
  const lines = cases.flatMap(({ id, curves }, place) =>
    curves.map((curve) => ({
      ...curve,
      name: t(`Case ${id}`, `情形 ${id}`),
      colour: taskColour(palette.value, place),
    })),
  );
  const title = ({ provider, by_weight }: VolumeCurve) =>
    by_weight
      ? titled(t(`Weight given to ${provider}`, `交给 ${provider} 的货量`), doc.value.demand_unit)
      : titled(t(`Spend with ${provider}`, `在 ${provider} 的支出`), doc.value.currency);
  const plot = (name: string) => {
    const own = lines.filter((line) => title(line) === name);
    const [points, tiers] = [own.flatMap(({ points }) => points), own.flatMap(({ tiers }) => tiers)];
    const cost = titled(t("Cost, after rebates", "扣除返利后的费用"), doc.value.currency);
    const volumes = spanOf([...points.map(([at]) => at), ...tiers.map((tier) => tier.threshold)]);
    const level = volumes.map((at) => [at, base.best?.cost] as const);
    const figures = () => own.flatMap(({ name, points }) => points.map((point) => [name, ...point]));
    return (
      <Plot
        key={name}
        label={`${cost}: ${name}`}
        height={isPrinted ? 110 : 190}
        x={{ title: name, domain: volumes }}
        y={{ title: cost, domain: spanOf([...points, ...level].map(([, cost]) => cost)), nice: true }}
        series={[
          ...own.map((curve) => ({ ...curve, samples: stepped(curve), width: 2 })),
          { name: t("With no offer", "无返利"), colour: palette.value.muted, dashes: "4 4", samples: level },
        ]}
        table={isPrinted ? undefined : () => [[t("Case", "情形"), name, cost], ...figures()]}
      >
        {(x, y) =>
          own.map(({ name, colour, tiers, best }, place) => (
            <g key={name} fill={colour}>
              {tiers.map(({ threshold, share }) => (
                <g key={threshold} transform={`translate(${x(threshold)} 0)`}>
                  <path d={`M0 ${y.range().join("V")}`} stroke={colour} stroke-dasharray="2 3" />
                  <text x={4 + 26 * place} y={(y.range()[1] ?? 0) - 2} font-weight="600">
                    {percent(share, 1)}
                  </text>
                </g>
              ))}
              <circle cx={x(best[0])} cy={y(best[1])} r="4.5" />
            </g>
          ))
        }
      </Plot>
    );
  };
  return (
    <>
      <div class="pairs">{[...new Set(lines.map(title))].map(plot)}</div>
      {lines.length > 0 && (
        <p class="hint">
          {t(
            "A dot is a case's best plan. Its line joins the cheapest plans found by moving loads to or from that carrier; those are not proven best.",
            "圆点是各情形的最好方案。曲线连接将货物转入或转出该承运商后找到的最便宜方案，它们未证明最优。",
          )}
        </p>
      )}
    </>
  );
}
