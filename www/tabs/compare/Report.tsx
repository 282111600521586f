// The experiment's table and charts, on the stage.
import type { JSX } from "preact";
import type { Entrant } from "#pkg/antlane";
import { Plot, type Series, spanOf } from "../../drawing/Plot";
import { Strips } from "../../drawing/Strips";
import { Table } from "../../lib/controls/layout";
import { taskColour, taskDashes } from "../../lib/palette";
import { num, titled } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { type ParameterKey, settingWords } from "../../lib/words/parameters";
import { methodName, OWN_COLONY, PARTS, TERMS } from "../../lib/words/terms";
import { OptimumBand, optimumLine } from "../../parts/optimum";
import { Verdicts } from "../../parts/Verdicts";
import { optimumRange } from "../../state/plan/optimum";
import { boldness, palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { isOutOfDate, nameOf, type Results, runsTable, type Sweep, sweepsOf } from "./experiment";
import { axisOf, HeatMap } from "./HeatMap";

/** Charts share the window with the table. */
const chartHeight = () => Math.max(230, innerHeight * 0.4) / boldness.value;
/** The tasks' colours, less the green that marks the optimum. */
const COLOURS = [0, 6, 2, 3, 4, 5, 7];

const contendersIn = ({ entrants }: Results) => [...new Set(entrants.map(({ contender }) => contender))];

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

function tunedWords({ settings, tuned }: Entrant): string {
  return (tuned as ParameterKey[]).map((key) => settingWords(key, settings[key])).join("; ");
}

function Figures({ results: { titles, entrants, design } }: { results: Results }): JSX.Element {
  const rows = entrants.map((entrant) => {
    const name = (
      <>
        {nameOf(entrant, design)}
        {design.tuning && <small class="beneath">{tunedWords(entrant)}</small>}
      </>
    );
    const cells = entrant.cells?.slice(1).map((cell) => (typeof cell === "string" ? cell : num(cell))) ?? [];
    return [name, ...cells];
  });
  return <Table caption={t("Comparison", "比较结果")} head={titles.map(tr)} rows={rows} />;
}

function EveryRun({ results }: { results: Results }): JSX.Element {
  const strips = results.entrants.map((entrant, index) => ({
    name: nameOf(entrant, results.design),
    colour: pen(index).colour,
    costs: entrant.trials.map(({ cost }) => cost),
  }));
  const optimum = optimumRange.value && ([...optimumRange.value, palette.value.good] as const);
  return (
    <Strips
      {...{ strips, optimum }}
      title={costAxis([]).title}
      height={chartHeight()}
      table={() => runsTable(results)}
    />
  );
}

/** A dot for each run, and a line through the means. */
function Swept({ results, sweep }: { results: Results; sweep: Sweep }): JSX.Element {
  const [{ entrants }, { key, values }, axis] = [results, sweep, axisOf(sweep)];
  const algorithms = contendersIn(results);
  const [lane, width] = [({ contender }: Entrant) => algorithms.indexOf(contender), 0.7 / algorithms.length];
  const place = (entrant: Entrant) =>
    values.indexOf(entrant.settings[key] ?? 0) + (lane(entrant) - (algorithms.length - 1) / 2) * width;
  const means = algorithms.map((_, index) => {
    const own = entrants.filter((entrant) => lane(entrant) === index);
    const samples = own.map((entrant) => [place(entrant), entrant.summary?.mean] as const);
    return { name: tr(methodName(own[0]?.settings ?? {})), ...pen(index), samples };
  });
  return (
    <Plot
      label={t("The cost of every run", "每次运行的费用")}
      table={() => runsTable(results)}
      height={chartHeight()}
      x={axis}
      y={costAxis(entrants.flatMap(({ trials }) => trials.map(({ cost }) => cost)))}
      series={[...means, ...optimumLine(...axis.domain)]}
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
              <g key={nameOf(entrant, results.design)} stroke={stroke} stroke-linecap="round">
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
    name: nameOf(entrant, results.design),
    ...pen(index),
    samples:
      entrant.summary?.curve.map(([at, cost]) => [isEqual ? at * entrant.settings.ants : at, cost] as const) ?? [],
  }));
  const last = Math.max(2, ...curves.map(({ samples }) => samples.at(-1)?.[0] ?? 0));
  return (
    <Plot
      label={t("Mean convergence curves", "平均收敛曲线")}
      table={() => [
        ["contender", isEqual ? "evaluations" : "iteration", "mean_best"],
        ...curves.flatMap(({ name, samples }) => samples.map((sample) => [name, ...sample])),
      ]}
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
  const own = results.entrants.find(({ contender }) => contender === "own")?.settings;
  const charts =
    sweep && across ? (
      contendersIn(results).map((contender) => (
        <HeatMap key={contender} {...{ contender, sweep, across, results }} height={chartHeight()} />
      ))
    ) : (
      <Charts results={results} />
    );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div class="report" tabIndex={0}>
      {isOutOfDate.value && (
        <p class="wide field-error" role="status">
          {t(
            "The settings have changed since these runs. Run the experiment again.",
            "这些运行之后设置已有改动，请重新实验。",
          )}
        </p>
      )}
      {!across && results.verdicts.length > 0 && (
        <div class="wide">
          <Verdicts all={results.verdicts} about={own && !sweep ? tr(methodName(own)) : undefined} />
        </div>
      )}
      {charts}
      <div class="wide">
        <Figures results={results} />
        {PARTS.filter((part) => own?.[part]).map((part) => (
          <p key={part} class="hint">
            {tr(OWN_COLONY)}: <code>{`${part} = ${own?.[part]}`}</code>
          </p>
        ))}
      </div>
    </div>
  );
}

function Charts({ results }: { results: Results }): JSX.Element {
  return (
    <>
      <section>
        <h2>{t("Every run, and the mean", "每次运行及平均值")}</h2>
        {results.design.sweep ? (
          <Swept results={results} sweep={results.design.sweep} />
        ) : (
          <EveryRun results={results} />
        )}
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
