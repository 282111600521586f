// The few shapes that the network is made of, so that one drawing can go to a canvas or to SVG.
import type { Point } from "../instance/read";
import { FONT } from "../lib/palette";
import type { Curve } from "./geometry";

export interface Stroke {
  colour: string;
  width: number;
  dashes?: number[];
  opacity?: number;
}

export interface Lettering {
  colour: string;
  size: number;
  weight: number;
  /** A colour drawn around the letters, to lift them off the lines beneath. */
  halo?: string;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Painter {
  curves(curves: readonly Curve[], stroke: Stroke): void;
  discs(centres: readonly Point[], radius: number, fill: string, outline?: Stroke): void;
  polygons(polygons: readonly (readonly Point[])[], fill: string): void;
  pill(box: Box, fill: string, outline?: Stroke): void;
  /** Draws words centred on `at`. */
  text(words: string, at: Point, lettering: Lettering): void;
}

function font({ weight, size }: Pick<Lettering, "weight" | "size">): string {
  return `${weight} ${size}px ${FONT}`;
}

const widths = new Map<string, number>();
let ruler: CanvasRenderingContext2D | null | undefined;

export function textWidth(words: string, { weight, size }: Pick<Lettering, "weight" | "size">): number {
  const key = `${weight} ${words}`;
  ruler ??= document.createElement("canvas").getContext("2d");
  if (!widths.has(key) && ruler) {
    if (widths.size > 20_000) widths.clear();
    ruler.font = font({ weight, size: 12 });
    widths.set(key, ruler.measureText(words).width / 12);
  }
  return (widths.get(key) ?? 0) * size;
}

export class CanvasPainter implements Painter {
  constructor(readonly context: CanvasRenderingContext2D) {}

  /** Each curve is stroked alone: one path of many crossing curves is far slower to fill. */
  curves(curves: readonly Curve[], stroke: Stroke): void {
    const { context } = this;
    this.dress(stroke);
    for (const [x0, y0, cx, cy, x1, y1] of curves) {
      context.beginPath();
      context.moveTo(x0, y0);
      context.quadraticCurveTo(cx, cy, x1, y1);
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  discs(centres: readonly Point[], radius: number, fill: string, outline?: Stroke): void {
    for (const [x, y] of centres) {
      this.context.beginPath();
      this.context.arc(x, y, radius, 0, 2 * Math.PI);
      this.finish(fill, outline);
    }
  }

  polygons(polygons: readonly (readonly Point[])[], fill: string): void {
    for (const corners of polygons) {
      this.context.beginPath();
      for (const [x, y] of corners) this.context.lineTo(x, y);
      this.finish(fill);
    }
  }

  pill({ x, y, width, height }: Box, fill: string, outline?: Stroke): void {
    this.context.beginPath();
    this.context.roundRect(x, y, width, height, height / 2);
    this.finish(fill, outline);
  }

  text(words: string, [x, y]: Point, lettering: Lettering): void {
    const { context } = this;
    Object.assign(context, {
      font: font(lettering),
      textAlign: "center",
      textBaseline: "middle",
      fillStyle: lettering.colour,
    });
    if (lettering.halo) {
      this.dress({ colour: lettering.halo, width: lettering.size / 3 });
      context.strokeText(words, x, y);
    }
    context.fillText(words, x, y);
  }

  private finish(fill: string, outline?: Stroke): void {
    this.context.fillStyle = fill;
    if (fill !== "none") this.context.fill();
    if (!outline) return;
    this.dress(outline);
    this.context.stroke();
    this.context.globalAlpha = 1;
  }

  private dress({ colour, width, dashes = [], opacity = 1 }: Stroke): void {
    const { context } = this;
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.globalAlpha = opacity;
    context.lineJoin = "round";
    context.setLineDash(dashes);
  }
}
