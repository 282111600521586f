// The run so far: its chart, and how its ants fare.
import type { JSX } from "preact";
import type { Moment, Snapshot } from "#pkg/antlane";
import { Plot, type Series, spanOf } from "../drawing/Plot";
import { num, titled, wholeShares } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { SEARCHES } from "../lib/words/parameters";
import { costAlone } from "../state/plan/alone";
import { optimumRange } from "../state/plan/optimum";
import { frame, racing } from "../state/run/player";
import { palette } from "../state/view/look";
import { doc } from "../state/work/workspace";
import { byColony, historyTable, iterationAxis } from "./colonies";
import { aloneLine, OptimumBand, optimumLine } from "./optimum";

/** Series over a run's iterations, with the present and any mid-run changes marked. */
function RunPlot({ snapshot, series }: { snapshot?: Snapshot; series: Series[] }): JSX.Element {
  const { ink, muted } = palette.value;
  const [range, alone] = [optimumRange.value, costAlone.value];
  const domain = spanOf([...series.flatMap((one) => one.samples.map(([, value]) => value)), ...(range ?? []), alone]);
  // Late plans can be many times dearer than punctual ones.
  const log = domain[0] > 0 && domain[1] / domain[0] > 4;
  const axis = iterationAxis(snapshot);
  const [, last] = axis.domain;
  // The optimum is drawn only from the last edit on, since an edit changes it.
  const since = Math.min(last, snapshot?.edited_at ?? 0);
  const empty = series.every((one) => one.samples.every(([, value]) => value === undefined));
  const title =
    titled(t("Cost plus any lateness penalty", "费用（含超时惩罚）"), doc.value.currency) +
    (log ? t(", log scale", "，对数刻度") : "");
  return (
    <Plot
      table={empty ? undefined : historyTable}
      label={t("Fitness over the run", "评价函数值随迭代的变化")}
      height={150}
      x={axis}
      y={{ domain, log, title, ticks: empty ? [] : undefined }}
      series={[...series, ...(empty ? [] : [...aloneLine(since, last), ...optimumLine(since, last)])]}
    >
      {(x, y) => (
        <>
          {!empty && <OptimumBand x={x} y={y} from={since} />}
          {[...new Set(snapshot?.changed_at)]
            .filter((at) => at <= last)
            .map((at) => (
              <path key={at} d={`M${x(at)} ${y.range()[0]}V${y.range()[1]}`} stroke={muted} stroke-dasharray="2 3" />
            ))}
          {snapshot && snapshot.iteration < snapshot.furthest && (
            <path d={`M${x(snapshot.iteration)} ${y.range()[0]}V${y.range()[1]}`} stroke={ink} />
          )}
          {series.map(
            ({ samples: [only, more], colour, name }) =>
              only?.[1] !== undefined &&
              !more && <circle key={name} cx={x(only[0])} cy={y(only[1])} r="2.5" fill={colour} />,
          )}
          {empty && (
            <text
              x={x(last / 2)}
              y={((y.range()[0] ?? 0) + (y.range()[1] ?? 0)) / 2}
              text-anchor="middle"
              font-size="12"
            >
              {snapshot?.furthest
                ? t("No plan has been completed yet.", "还没有完整的方案。")
                : t("The curves appear as the run goes.", "运行后将在此显示曲线。")}
            </text>
          )}
        </>
      )}
    </Plot>
  );
}

function AntShares({ snapshot: { round, settings } }: { snapshot: Snapshot }): JSX.Element | null {
  if (!round) return null;
  const shares = [
    ["punctual", t("on time", "准时"), round.ants - round.lost - round.late],
    ["late", t("late", "超时"), round.late],
    ["lost", t("lost at a dead end", "迷路"), round.lost],
  ] as const;
  return (
    <div class="shares">
      <div class="shares-bar" aria-hidden="true">
        {shares.map(([kind, , count]) => (
          <span key={kind} class={kind} style={{ flexGrow: count }} />
        ))}
      </div>
      <p>
        {settings.algorithm === "ga" ? t("Plans: ", "个体：") : t("Ants: ", "蚂蚁：")}
        {shares.map(([kind, words], place) => (
          <span key={kind} class="share">
            <i class={kind} />
            <b>{wholeShares(shares.map(([, , count]) => count))[place]}</b> {words}
          </span>
        ))}
      </p>
    </div>
  );
}

export function Progress(): JSX.Element {
  const snapshot = frame.value?.snapshot;
  if (racing.value) {
    const means = byColony((moment) => moment.round?.mean_fitness).map((one) => ({
      ...one,
      name: t(`${one.name}, mean`, `${one.name}，平均值`),
      width: 1,
    }));
    const bests = byColony((moment) => moment.best_cost).map((one) => ({
      ...one,
      name: t(`${one.name}, best`, `${one.name}，最好`),
      stepped: true,
    }));
    return <RunPlot snapshot={snapshot} series={[...bests, ...means]} />;
  }
  const { accent, muted, trail } = palette.value;
  const of = (figure: (moment: Moment) => number | undefined) =>
    snapshot?.history.map((moment) => [moment.iteration, figure(moment)] as const) ?? [];
  const series: Series[] = [
    {
      name: t("Best so far", "迄今最好"),
      colour: accent,
      width: 2.4,
      stepped: true,
      samples: of((moment) => moment.best_cost),
    },
    {
      name: t("Iteration's best", "本代最好"),
      colour: `rgb(${trail[1]})`,
      samples: of((moment) => moment.round?.best_fitness),
    },
    { name: t("Mean", "平均值"), colour: muted, dashes: "1 4", samples: of((moment) => moment.round?.mean_fitness) },
  ];
  const bound = {
    name: t("Lower bound", "下界"),
    colour: muted,
    samples: of((moment) => moment.lower_bound || undefined),
  };
  const algorithm = snapshot?.settings.algorithm ?? "daco";
  const shown = SEARCHES.includes(algorithm)
    ? [...series.slice(0, 1), ...(algorithm === "exact" ? [bound] : [])]
    : series;
  return (
    <>
      <RunPlot snapshot={snapshot} series={shown} />
      {snapshot?.combinations !== undefined && (
        <p class="hint">
          {t(`${num(snapshot.combinations)} combinations tried.`, `已尝试 ${num(snapshot.combinations)} 种组合。`)}
        </p>
      )}
      {snapshot && <AntShares snapshot={snapshot} />}
    </>
  );
}
