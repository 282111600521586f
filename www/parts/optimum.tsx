// The optimum on a chart: a line if it is proven, and otherwise a band.
import type { JSX } from "preact";
import type { Scale, Series } from "../drawing/Plot";
import { t, tr } from "../lib/words/language";
import { TERMS } from "../lib/words/terms";
import { costAlone } from "../state/plan/alone";
import { optimumRange, provenOptimum } from "../state/plan/optimum";
import { isYardstick } from "../state/run/hindsight";
import { palette } from "../state/view/look";

export function optimumLine(from: number, to: number): Series[] {
  const [range, proven] = [optimumRange.value, provenOptimum.value];
  if (!range || !isYardstick.value) return [];
  const colour = palette.value.good;
  if (proven === undefined)
    return [{ name: t("Optimum's range", "最优值范围"), colour: `${colour}33`, width: 8, samples: [] }];
  return [{ name: tr(TERMS.optimum), colour, dashes: "5 4", samples: [from, to].map((at) => [at, proven]) }];
}

export function aloneLine(from: number, to: number): Series[] {
  const [cost, name] = [costAlone.value, t("Each load planned alone", "各批货物单独规划")];
  return cost === undefined
    ? []
    : [{ name, colour: palette.value.danger, dashes: "7 3", samples: [from, to].map((at) => [at, cost]) }];
}

export function OptimumBand({ x, y, from }: { x: Scale; y: Scale; from?: number }): JSX.Element | null {
  const range = optimumRange.value;
  if (!range || !isYardstick.value || provenOptimum.value !== undefined) return null;
  const [[start = 0, right = 0], [bottom = 0, top = 0]] = [
    x.range(),
    range.map((value) => y.copy().clamp(true)(value)),
  ];
  const left = from === undefined ? start : x(from);
  return (
    <rect
      x={left}
      y={top}
      width={right - left}
      height={Math.max(1, bottom - top)}
      fill={palette.value.good}
      opacity="0.2"
    />
  );
}
