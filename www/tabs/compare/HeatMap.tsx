// One algorithm's mean cost over two parameters.
import type { JSX } from "preact";
import { type Axis, Plot } from "../../drawing/Plot";
import { Shade } from "../../drawing/Shade";
import { brief, NONE } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { evaporated, parameterName } from "../../lib/words/parameters";
import { methodName } from "../../lib/words/terms";
import { type Results, runsTable, type Sweep } from "./experiment";

interface Props {
  contender: string;
  sweep: Sweep;
  across: Sweep;
  /** The results of every method are given, so that all maps share one scale. */
  results: Results;
  height: number;
}

export function axisOf({ key, values }: Sweep): Axis {
  const words = (value = 0) => (key === "rho" ? `${value} (${evaporated(value)})` : String(value));
  return {
    domain: [-0.5, values.length - 0.5],
    ticks: [...values.keys()],
    format: (place) => words(values[place]),
    title: parameterName(key) + (key === "rho" ? t(", and what evaporates", "，括号内为挥发比例") : ""),
  };
}

export function HeatMap({ contender, sweep, across, results, height }: Props): JSX.Element {
  const own = results.entrants.filter((entrant) => entrant.contender === contender);
  const [means, name] = [
    results.entrants.flatMap(({ summary }) => summary?.mean ?? []),
    tr(methodName(own[0]?.settings ?? {})),
  ];
  const range = [Math.min(...means), Math.max(...means)] as const;
  const title = t(`${name}: mean cost`, `${name}：平均费用`);
  return (
    <section>
      <h2>
        {title} <small>{t("The stronger the colour, the cheaper.", "颜色越浓费用越低。")}</small>
      </h2>
      <Plot table={() => runsTable(results)} label={title} height={height} x={axisOf(sweep)} y={axisOf(across)}>
        {(x, y) =>
          own.map(({ settings, summary }) => {
            const [column = 0, row = 0] = [sweep, across].map(({ key, values }) => values.indexOf(settings[key] ?? 0));
            const box = { x: x(column - 0.5), y: y(row + 0.5), width: x(1) - x(0), height: y(0) - y(1) };
            const words = summary?.mean === undefined ? NONE : brief(Number(summary.mean.toPrecision(4)));
            return <Shade key={`${column} ${row}`} {...{ box, range, words }} cost={summary?.mean} />;
          })
        }
      </Plot>
    </section>
  );
}
