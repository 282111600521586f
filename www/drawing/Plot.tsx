// The frame that every chart shares. Colours are attributes, not styles, so a chart is a whole SVG file as it stands.

import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { curveStepAfter, line } from "d3-shape";
import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import { useSize } from "../lib/controls/hooks";
import { FONT } from "../lib/palette";
import { Around, type MakeTable } from "../lib/surroundings";
import { brief } from "../lib/words/figures";
import { textWidth } from "./painter";
import { SavePicture } from "./SavePicture";

export type Scale = ScaleContinuousNumeric<number, number>;
export type Sample = readonly [x: number, y: number | undefined];

export interface Axis {
  domain: readonly [number, number];
  title?: string;
  log?: boolean;
  whole?: boolean;
  /** Widens the domain to round figures. */
  nice?: boolean;
  ticks?: number[];
  format?: (value: number) => string;
}

export interface Series {
  name: string;
  colour: string;
  samples: readonly Sample[];
  dashes?: string;
  width?: number;
  /** Holds each value until the next. */
  stepped?: boolean;
}

interface Props {
  /** What the chart shows, for a screen reader. */
  label: string;
  /** With no height, the plot fills its container. */
  height?: number;
  x: Axis;
  y: Axis;
  series?: readonly Series[];
  /** Hides the key to the series. */
  plain?: boolean;
  /** Room on the right, for words at the ends of the lines. */
  margin?: number;
  /** Offers the chart as PNG and SVG, and these figures as CSV. */
  table?: MakeTable;
  children?: (x: Scale, y: Scale) => ComponentChildren;
}

/** The range of `values`, opened a little if they are all the same. */
export function spanOf(values: readonly (number | undefined)[]): [number, number] {
  const known = values.filter((value): value is number => value !== undefined && Number.isFinite(value));
  if (known.length === 0) return [0, 1];
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  const pad = (most - least > 1e-9 * most ? most - least : Math.abs(most) || 10) * 0.05;
  return [Math.max(least * 0.9, least - pad), most + pad];
}

function scaleOf({ domain, log, nice }: Axis, range: number[], count: number): Scale {
  const scale = (log ? scaleLog() : scaleLinear()).domain(domain).range(range);
  return nice && !log ? scale.nice(count) : scale;
}

function ticksOf(axis: Axis, scale: Scale, count: number): number[] {
  const ticks = axis.ticks ?? scale.ticks(count).filter((tick) => !axis.whole || Number.isInteger(tick));
  if (!axis.log || ticks.length <= count + 1) return ticks;
  const leading = (digits: string) => ticks.filter((tick) => digits.includes(tick.toExponential(0)[0] ?? ""));
  return leading("125").length <= count + 2 ? leading("125") : leading("1");
}

function keyPlaces(series: readonly Series[], width: number, size: number): { x: number; row: number }[] {
  let [x, row] = [0, 0];
  return series.map(({ name }) => {
    const length = textWidth(name, { size, weight: 400 }) + 34;
    if (x > 0 && x + length - 10 > width) [x, row] = [0, row + 1];
    x += length;
    return { x: x - length, row };
  });
}

/** A copy of the chart that is drawn inside `host`. */
export function chartIn(host: Element | null): SVGSVGElement {
  return host?.querySelector("svg[role=img]")?.cloneNode(true) as SVGSVGElement;
}

export function Plot({
  label,
  height: plotHeight,
  x,
  y,
  series = [],
  plain,
  margin = 16,
  table,
  children,
}: Props): JSX.Element {
  const [host, measured] = useSize<HTMLDivElement>();

  const { palette, boldness } = useContext(Around);
  const { ink, muted, grid } = palette;
  const [width, size] = [(measured?.width ?? 340) / boldness, 11];
  const key = plain ? [] : keyPlaces(series, width, size);
  const top = 8 + (key.length ? 17 * ((key.at(-1)?.row ?? 0) + 1) : 0) + (y.title ? 15 : 0);
  const height = plotHeight ? top + plotHeight : Math.max(top + 60, (measured?.height || 200) / boldness);
  const bottom = height - (x.title ? 33 : 19);
  const rows = Math.max(2, Math.round((bottom - top) / 32));
  const yScale = scaleOf(y, [bottom, top], rows);
  const yTicks = ticksOf(y, yScale, rows);
  const [xWords, yWords] = [x.format ?? brief, y.format ?? brief];
  // The page sets figures at one width, a little more than a canvas gives its widest.
  const tickWidth = (tick: number) => 1.05 * textWidth(yWords(tick).replace(/\d/g, "4"), { size, weight: 400 });
  const left = 9 + Math.max(18, ...yTicks.map(tickWidth));
  const columns = Math.max(2, Math.round(width / 75));
  const xScale = scaleOf(x, [left, width - margin], columns);

  const path = ({ samples, stepped }: Series) => {
    const shape = line<Sample>(
      ([at]) => xScale(at),
      ([, value]) => yScale(value ?? 0),
    )
      .defined(([, value]) => value !== undefined)
      .digits(1);
    // One sample to every three pixels is all that can be seen, and far quicker to draw.
    const stride = Math.ceil((3 * samples.length) / width);
    const seen =
      stride > 1 ? samples.filter((_, place) => place % stride === 0 || place === samples.length - 1) : samples;
    return (stepped ? shape.curve(curveStepAfter) : shape)(seen) ?? "";
  };
  const stroke = ({ colour, dashes, width = 1.6 }: Series) => ({
    stroke: colour,
    "stroke-width": width,
    "stroke-dasharray": dashes,
  });

  return (
    <div class={plotHeight ? "plot" : "plot filling"} ref={host}>
      <svg
        role="img"
        aria-label={label}
        viewBox={`0 0 ${width} ${height}`}
        font-family={FONT}
        font-size={size}
        fill={muted}
      >
        {key.map(({ x, row }, index) => (
          <g key={series[index]?.name} transform={`translate(${x} ${7 + 17 * row})`}>
            <path d="M0 0h18" {...(series[index] && stroke(series[index]))} />
            <text x="23" dy="0.35em" fill={ink}>
              {series[index]?.name}
            </text>
          </g>
        ))}
        {y.title && <text y={top - 11}>{y.title}</text>}
        {yTicks.map((tick) => (
          <g key={tick} transform={`translate(0 ${yScale(tick)})`}>
            <path d={`M${left} 0H${width - margin}`} stroke={grid} />
            <text x={left - 6} dy="0.35em" text-anchor="end">
              {yWords(tick)}
            </text>
          </g>
        ))}
        {ticksOf(x, xScale, columns).map((tick) => (
          <text key={tick} x={xScale(tick)} y={bottom + 15} text-anchor="middle">
            {xWords(tick)}
          </text>
        ))}
        {x.title && (
          <text x={(left + width - margin) / 2} y={height - 3} text-anchor="middle">
            {x.title}
          </text>
        )}
        {children?.(xScale, yScale)}
        {series.map((one) => (
          <path
            key={one.name}
            d={path(one)}
            fill="none"
            stroke-linejoin="round"
            stroke-linecap="round"
            pointer-events="none"
            {...stroke(one)}
          />
        ))}
      </svg>
      {table && <SavePicture name={label} picture={() => chartIn(host.current)} table={table} />}
    </div>
  );
}
