// A row of dots for each contender, one for each run, with a bar at their mean.
import type { JSX } from "preact";
import type { MakeTable } from "../lib/surroundings";
import { t } from "../lib/words/language";
import { Plot, spanOf } from "./Plot";

export interface Strip {
  name: string;
  colour: string;
  costs: readonly (number | undefined)[];
}

interface Props {
  strips: readonly Strip[];
  title: string;
  /** The least and the most that the optimum can be, and its colour. */
  optimum?: readonly [least: number, most: number, colour: string];
  height?: number;
  table?: MakeTable;
}

const LEAST_ROW_HEIGHT = 19;

export function Strips({ strips, title, optimum, height, table }: Props): JSX.Element {
  const [least, most, colour] = optimum ?? [];
  return (
    <Plot
      label={t("The cost of every run", "每次运行的费用")}
      table={table}
      height={height && Math.max(height, 40 + LEAST_ROW_HEIGHT * strips.length)}
      x={{ domain: spanOf([...strips.flatMap(({ costs }) => costs), most]), title }}
      y={{ domain: [strips.length - 0.5, -0.5], ticks: [...strips.keys()], format: (row) => strips[row]?.name ?? "" }}
      series={colour ? [{ name: t("Optimum", "最优值"), colour, width: 3, samples: [] }] : []}
    >
      {(x, y) => {
        const [left, reach] = [Math.max(x.range()[0] ?? 0, x(least ?? 0)), Math.min(26, 0.36 * (y(1) - y(0)))];
        return (
          <>
            {most !== undefined && (
              <rect
                x={left - 1}
                width={x(most) - left + 2}
                y={y(-0.5)}
                height={y(strips.length) - y(0)}
                fill={colour}
                opacity={least === most ? 0.9 : 0.2}
              />
            )}
            {strips.map(({ name, colour, costs }, row) => {
              const known = costs.filter((cost) => cost !== undefined);
              // The golden ratio spreads any number of dots evenly.
              const dot = (cost: number, run: number) =>
                `M${x(cost).toFixed(1)} ${(y(row) + (((run * 0.618 + 0.5) % 1) - 0.5) * 1.6 * reach).toFixed(1)}h0`;
              const mean = known.reduce((sum, cost) => sum + cost / known.length, 0);
              return (
                <g key={name} stroke={colour} stroke-linecap="round">
                  <path d={known.map(dot).join("")} stroke-width="6" opacity="0.5" />
                  {known.length > 0 && <path d={`M${x(mean)} ${y(row) - reach}v${2 * reach}`} stroke-width="3" />}
                </g>
              );
            })}
          </>
        );
      }}
    </Plot>
  );
}
