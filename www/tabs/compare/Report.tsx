// The experiment's table and charts, on the stage.
import type { JSX } from "preact";
import { Plot, type Series, spanOf } from "../../drawing/Plot";
import { Row, Table } from "../../lib/controls/layout";
import { taskColour, taskDashes } from "../../lib/palette";
import { NONE, num, percent, secondsWords, titled } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { evaporated, PARAMETERS, SEARCHES, settingWords } from "../../lib/words/parameters";
import { ALGORITHMS, methodOf, TERMS } from "../../lib/words/terms";
import { OptimumBand, optimumLine } from "../../parts/optimum";
import { optimumRange } from "../../state/plan/optimum";
import { boldness, palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { type Entrant, type Results, sweepsOf, taking } from "./experiment";
import { HeatMap } from "./HeatMap";

/** Charts share the window with the table. */
const chartHeight = () => Math.max(230, innerHeight * 0.4) / boldness.value;
/** The tasks' colours, less the green that marks the optimum. */
const COLOURS = [0, 6, 2, 3, 4, 5, 7];

function nameOf({ settings }: Entrant, { design }: Results): string {
  const swept = sweepsOf(design).map(({ key }) => settingWords(key, settings[key]));
  return [tr(ALGORITHMS[methodOf(settings)].short), ...swept].join(", ");
}

function pen(index: number): Pick<Series, "colour" | "dashes" | "width"> {
  return {
    colour: taskColour(palette.value, COLOURS[index % COLOURS.length] ?? 0),
    dashes: taskDashes(index, 2.4).join(" "),
    width: 2,
  };
}

function costAxis(costs: (number | undefined)[]) {
  return {
    domain: spanOf([...costs, ...(optimumRange.value ?? [])]),
    title: titled(tr(TERMS.cost), doc.value.currency),
  };
}

function Figures({ results }: { results: Results }): JSX.Element {
  const head = [
    t("Algorithm", "算法"),
    t("Plans priced", "评价的方案数"),
    t("Runs with a plan", "有方案的次数"),
    t("Best", "最好值"),
    t("Worst", "最差值"),
    t("Mean", "平均值"),
    t("Standard deviation", "标准差"),
    t("Mean's gap", "平均差距"),
    t("Runs at the optimum", "达到最优的次数"),
    t("Time a run", "单次用时"),
  ];
  return (
    <Table caption={t("Comparison", "比较结果")} head={head}>
      <tbody>
        {results.entrants.map((entrant) => {
          const {
            runs = 0,
            runs_with_plan = 0,
            best,
            worst,
            mean,
            std_dev,
            gap,
            runs_at_optimum,
            seconds = 0,
          } = entrant.summary ?? {};
          const costs = [best, worst, mean, std_dev].map(num);
          const { algorithm, ants, iterations, local_search } = entrant.settings;
          const polishing = algorithm === "mmas" && local_search ? t(" + local search", " + 局部搜索") : "";
          const cells = [
            SEARCHES.includes(algorithm) ? NONE : num(ants * iterations) + polishing,
            `${runs_with_plan} / ${runs}`,
            ...costs,
            percent(gap, 1),
            num(runs_at_optimum),
            runs ? secondsWords(seconds) : NONE,
          ];
          return <Row key={nameOf(entrant, results)} cells={[nameOf(entrant, results), ...cells]} />;
        })}
      </tbody>
    </Table>
  );
}

/** A dot for each run, and a line through the means of a sweep. */
function EveryRun({ results }: { results: Results }): JSX.Element {
  const { entrants, design } = results;
  const [algorithms, values] = [taking(design), design.sweep?.values];
  const columns =
    values?.map((value) => (design.sweep?.key === "rho" ? `${value} (${evaporated(value)})` : String(value))) ??
    algorithms.map((algorithm) => tr(ALGORITHMS[algorithm].short));
  const lane = ({ settings }: Entrant) => algorithms.indexOf(methodOf(settings));
  const width = values ? 0.7 / algorithms.length : 0.6;
  const place = (entrant: Entrant) =>
    values
      ? values.indexOf(entrant.settings[design.sweep?.key ?? "alpha"] ?? 0) +
        (lane(entrant) - (algorithms.length - 1) / 2) * width
      : lane(entrant);
  const means = algorithms.map((algorithm, index) => ({
    name: tr(ALGORITHMS[algorithm].short),
    ...pen(index),
    samples: entrants
      .filter((entrant) => lane(entrant) === index)
      .map((entrant) => [place(entrant), entrant.summary?.mean] as const),
  }));
  const title = PARAMETERS.find(({ key }) => key === design.sweep?.key)?.name;
  const domain = [-0.5, columns.length - 0.5] as const;
  return (
    <Plot
      label={t("The cost of every run", "每次运行的费用")}
      savable
      height={chartHeight()}
      x={{
        domain,
        ticks: [...columns.keys()],
        format: (column) => columns[column] ?? "",
        title: title
          ? tr(title) + (design.sweep?.key === "rho" ? t(", and what evaporates", "，括号内为挥发比例") : "")
          : t("Algorithm", "算法"),
      }}
      y={costAxis(entrants.flatMap(({ trials }) => trials.map(({ cost }) => cost)))}
      series={[...(values ? means : []), ...optimumLine(...domain)]}
    >
      {(x, y) => (
        <>
          <OptimumBand x={x} y={y} />
          {entrants.map((entrant) => {
            // The golden ratio spreads any number of dots evenly.
            const dots = entrant.trials.map(({ cost }, run) =>
              cost === undefined
                ? ""
                : `M${x(place(entrant) + (((run * 0.618 + 0.5) % 1) - 0.5) * width * 0.8).toFixed(1)} ${y(cost).toFixed(1)}h0`,
            );
            const [mean, stroke] = [entrant.summary?.mean, pen(lane(entrant)).colour];
            return (
              <g key={nameOf(entrant, results)} stroke={stroke} stroke-linecap="round">
                <path d={dots.join("")} stroke-width="6" opacity="0.55" />
                {mean !== undefined && (
                  <path
                    d={`M${x(place(entrant) - width / 2)} ${y(mean)}H${x(place(entrant) + width / 2)}`}
                    stroke-width="2"
                  />
                )}
              </g>
            );
          })}
        </>
      )}
    </Plot>
  );
}

function Convergence({ results }: { results: Results }): JSX.Element {
  const isEqual = results.design.evaluations !== undefined;
  const curves = results.entrants.map((entrant, index) => ({
    name: nameOf(entrant, results),
    ...pen(index),
    samples:
      entrant.summary?.curve.map(([at, cost]) => [isEqual ? at * entrant.settings.ants : at, cost] as const) ?? [],
  }));
  const last = Math.max(2, ...curves.map(({ samples }) => samples.at(-1)?.[0] ?? 0));
  return (
    <Plot
      label={t("Mean convergence curves", "平均收敛曲线")}
      savable
      height={chartHeight()}
      x={{ domain: [0, last], whole: true, title: isEqual ? t("Plans priced", "评价的方案数") : tr(TERMS.iteration) }}
      y={costAxis(curves.flatMap(({ samples }) => samples.map(([, cost]) => cost)))}
      series={[...curves.filter(({ samples }) => samples.length > 0), ...optimumLine(0, last)]}
    >
      {(x, y) => <OptimumBand x={x} y={y} />}
    </Plot>
  );
}

export function Report({ results }: { results: Results }): JSX.Element {
  const [sweep, across] = sweepsOf(results.design);
  const charts =
    sweep && across ? (
      taking(results.design).map((method) => (
        <HeatMap key={method} {...{ method, sweep, across }} entrants={results.entrants} height={chartHeight()} />
      ))
    ) : (
      <Charts results={results} />
    );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div class="report" tabIndex={0}>
      {charts}
      <div class="wide">
        <Figures results={results} />
      </div>
    </div>
  );
}

function Charts({ results }: { results: Results }): JSX.Element {
  return (
    <>
      <section>
        <h2>{t("Every run, and the mean", "每次运行及平均值")}</h2>
        <EveryRun results={results} />
      </section>
      <section>
        <h2>{t("Best so far, mean of the runs", "迄今最好费用的平均值")}</h2>
        <Convergence results={results} />
        <p class="hint">
          {t(
            "A curve begins once all its runs that find a plan have one.",
            "曲线从各次运行都已找到方案时开始（不含始终没有方案的运行）。",
          )}
        </p>
      </section>
    </>
  );
}
