// The best cost against the rate, and against rate and floor.
import type { JSX } from "preact";
import type { Stretch } from "#pkg/antlane";
import { Plot, spanOf } from "../../../drawing/Plot";
import { Shade } from "../../../drawing/Shade";
import { Button } from "../../../lib/controls/Button";
import { brief, percent, titled } from "../../../lib/words/figures";
import { t } from "../../../lib/words/language";
import { palette } from "../../../state/view/look";
import { doc } from "../../../state/work/workspace";
import { findings } from "../inquiry";
import { FLOORS, rates, showPlan } from "../studies";
import { areTermsMixed, terms, topRate, tryTerms } from "../terms";
import { cash } from "../words";

const rateAxis = () => ({
  format: (rate: number) => percent(rate),
  title: t("Off per extra load", "每多一批货的折扣率"),
});

/** Moves the slider to the roundest rate inside the stretch, and shows its plan. */
function visit({ from, to }: Stretch): void {
  const rounded = [2, 3, 4, 8].map((digits) => Number(((from + to) / 2).toFixed(digits)));
  tryTerms({ rate: rounded.find((rate) => from < rate && rate < to) ?? from });
  showPlan("after");
}

function Curve(): JSX.Element {
  const { curve = [], stretches: found = [] } = findings.value?.sweep ?? {};
  // Where routes change is marked only once it is proven: otherwise it says more of the search than of the rates.
  const [stretches, open] = [found.filter(({ proven }) => proven), curve.filter(({ proven }) => !proven)];
  const [{ accent, muted, ink }, { rate }] = [palette.value, terms.value];
  const current = areTermsMixed.value ? undefined : stretches.findLast(({ from }) => from <= rate);
  return (
    <>
      <Plot
        table={() => [
          ["rate", "cost", "lower_bound", "proven"],
          ...curve.map(({ rate, cost, lower_bound, proven }) => [rate, cost, lower_bound, proven]),
        ]}
        plain
        label={t("Cost against the rate", "费用随折扣率的变化")}
        height={190}
        x={{ domain: [0, topRate.value], ...rateAxis() }}
        y={{
          domain: spanOf(
            curve.flatMap(({ cost, lower_bound }) => [cost, Math.max(lower_bound ?? 0, 0.9 * (cost ?? 0))]),
          ),
          title: titled(t("Best cost", "最好费用"), doc.value.currency),
        }}
        series={[{ name: "cost", colour: accent, width: 2.2, samples: curve.map((point) => [point.rate, point.cost]) }]}
      >
        {(x, y) => {
          const [bottom = 0, top = 0] = y.range();
          return (
            <>
              {stretches.map((stretch) => (
                <g key={stretch.from}>
                  {/* biome-ignore lint/a11y/noStaticElementInteractions: the buttons below do the same by keyboard */}
                  <rect
                    class="clickable"
                    x={x(stretch.from)}
                    y={top}
                    width={x(stretch.to) - x(stretch.from)}
                    height={bottom - top}
                    fill={accent}
                    opacity={stretch === current ? 0.14 : 0}
                    onClick={() => visit(stretch)}
                  />
                  {stretch.from > 0 && (
                    <path d={`M${x(stretch.from)} ${top}V${bottom}`} stroke={muted} stroke-dasharray="3 3" />
                  )}
                </g>
              ))}
              {open.length > 0 && (
                <polygon
                  fill={accent}
                  opacity="0.18"
                  points={[
                    ...curve.map(({ rate, cost = 0 }) => `${x(rate)},${y(cost)}`),
                    ...curve
                      .toReversed()
                      .map(({ rate, lower_bound = 0 }) => `${x(rate)},${Math.min(bottom, y(lower_bound))}`),
                  ].join(" ")}
                />
              )}
              {!areTermsMixed.value && <path d={`M${x(rate)} ${bottom - 7}l4 7h-8z`} fill={ink} />}
            </>
          );
        }}
      </Plot>
      <p class="hint">
        {stretches.length === 0
          ? t(
              "The line is the best plan found at each rate. The best possible lies in the band beneath it.",
              "曲线是各折扣率下已找到的最好方案，最优值在其下方的色带内。",
            )
          : stretches.length === 1
            ? t("The same routes are best at every rate.", "在所有折扣率下，最好的路线都相同。")
            : t(
                "The best routes change at each dashed line. Choose a stretch to see its plan.",
                "每条虚线处最好的路线发生变化。选择一段即可查看其方案。",
              )}
      </p>
      <div class="segments">
        {stretches.map((stretch) => (
          <Button key={stretch.from} pressed={stretch === current} onClick={() => visit(stretch)}>
            {`${percent(stretch.from, 1, "")}–${percent(stretch.to, 1)}`}
          </Button>
        ))}
      </div>
    </>
  );
}

function HeatMap(): JSX.Element {
  const [rows = [], step] = [findings.value?.heat_map, topRate.value / 10];
  const cells = rows.flatMap(({ floor, sweep }) => sweep.map((point) => ({ ...point, floor })));
  const costs = cells.flatMap(({ cost }) => cost ?? []);
  const range = [Math.min(...costs), Math.max(...costs)] as const;
  const short = (cost: number) => brief(Number(cost.toPrecision(cost >= 1000 && cost < 10_000 ? 4 : 3)));
  return (
    <>
      <Plot
        table={() => [
          ["rate", "floor", "cost", "proven"],
          ...cells.map(({ rate, floor, cost, proven }) => [rate, floor, cost, proven]),
        ]}
        label={t("Cost by rate and floor", "费用随折扣率和下限的变化")}
        height={180}
        x={{
          domain: [-step / 2, topRate.value + step / 2],
          ticks: rates.value.filter((_, place) => place % 2 === 0),
          ...rateAxis(),
        }}
        y={{
          domain: [0.25, 0.95],
          ticks: FLOORS,
          format: (floor) => percent(floor),
          title: t("Price floor; the stronger the colour, the cheaper", "价格下限；颜色越浓费用越低"),
        }}
      >
        {(x, y) =>
          cells.map(({ rate, floor, cost = 0 }) => {
            const box = { x: x(rate - step / 2), y: y(floor + 0.05), width: x(step) - x(0), height: y(0) - y(0.1) };
            const here = Math.abs(rate - terms.value.rate) + Math.abs(floor - terms.value.floor) < 1e-9;
            return (
              // biome-ignore lint/a11y/noStaticElementInteractions: the sliders do the same by keyboard
              <g key={`${rate} ${floor}`} class="clickable" onClick={() => tryTerms({ rate, floor })}>
                <title>{cash(cost)}</title>
                <Shade {...{ box, cost, range }} words={short(cost)} marked={here && !areTermsMixed.value} />
              </g>
            );
          })
        }
      </Plot>
      {cells.some(({ proven }) => !proven) && (
        <p class="hint">
          {t("Each is the best plan found; not all are proven.", "各格为已找到的最好方案，并非都已证明最优。")}
        </p>
      )}
    </>
  );
}

export function SweepView(): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div class="sweeps" tabIndex={0}>
      <div
        data-bounded={
          findings.value?.sweep?.points.filter(({ cost = 1, lower_bound = 0 }) => cost <= 1.1 * lower_bound).length
        }
      >
        <Curve />
      </div>
      <div>
        <HeatMap />
      </div>
    </div>
  );
}
