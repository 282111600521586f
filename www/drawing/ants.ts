// Ants walking the routes that they really took.

import type { Footprints } from "#pkg/antlane";
import { indexById } from "../instance/read";
import { taskColour } from "../lib/palette";
import { along, type Curve, chord, heading } from "./geometry";
import { showsFlows } from "./picture";
import type { Sheet } from "./sheet";

interface Walker extends Footprints {
  /** From 0 at the origin to 1 at the end. */
  progress: number;
}

/** The part of a lap for which a lost ant's mark stays. */
const LINGER = 0.12;

/** A stream of ants. Each one that finishes is followed by one from the latest iteration. */
export class Procession {
  private walkers: Walker[] = [];
  private latest: readonly Footprints[] = [];

  get empty(): boolean {
    return this.walkers.length === 0;
  }

  /** With `atOnce`, the ants on screen give way immediately rather than finishing their walks. */
  release(footprints: readonly Footprints[], atOnce: boolean): void {
    this.latest = footprints;
    if (!atOnce && this.latest.length <= this.walkers.length && this.latest.length > 0) return;
    this.walkers = this.latest.map((walker, place) => ({
      ...walker,
      progress: this.walkers[place]?.progress ?? (place * 0.618034) % 1,
    }));
  }

  advance(laps: number): void {
    this.walkers = this.walkers.map((walker, place) => {
      const progress = walker.progress + laps;
      if (progress <= 1 + LINGER) return { ...walker, progress };
      return { ...(this.latest[place % this.latest.length] ?? walker), progress: progress % (1 + LINGER) };
    });
  }

  draw(context: CanvasRenderingContext2D, { picture, geometry, palette }: Omit<Sheet, "painter">): void {
    const size = Math.max(0.7, Math.min(1.2, geometry.spacing / 150)) * geometry.boldness;
    // A small canvas has room for few, and on a small network many would hide the trails.
    const room = Math.min(Math.max(12, (geometry.size.width * geometry.size.height) / 14_000), 8 + geometry.edgeCount);
    const markDeadEnd = ([x, y]: readonly number[]) => {
      context.save();
      context.translate(x ?? 0, y ?? 0);
      drawCross(context, geometry.nodeRadius + 4, palette.danger);
      context.restore();
    };
    for (const { task, moves, lost, progress } of this.walkers.slice(0, room)) {
      const curves = moves.map(({ arc }) => geometry.arc(arc));
      const origin = indexById(picture.doc.nodes).get(picture.doc.tasks[task]?.from ?? "") ?? 0;
      if (lost && (progress > 1 || moves.length === 0)) markDeadEnd(curves.at(-1)?.slice(4) ?? geometry.point(origin));
      const [leg, at] = locate(curves, progress);
      const curve = curves[leg];
      if (progress > 1 || !curve) continue;
      const back = moves[leg]?.back;
      if (back) markDeadEnd(curve);
      const [x, y] = along(curve, at);
      const gap = Math.min(Math.hypot(x - curve[0], y - curve[1]), Math.hypot(x - curve[4], y - curve[5]));
      if (gap <= geometry.nodeRadius) continue;
      context.save();
      context.translate(x, y);
      // An ant that steps back walks backwards.
      context.rotate(heading(curve, at) + (back ? Math.PI : 0));
      context.scale(size, size);
      drawAnt(
        context,
        back ? palette.danger : showsFlows(picture) ? palette.ink : taskColour(palette, task),
        palette.paper,
      );
      context.restore();
    }
  }
}

/** The leg, and the place on it, that lie a share `progress` of the way along a route. */
function locate(curves: Curve[], progress: number): [leg: number, at: number] {
  let remaining = progress * curves.reduce((sum, curve) => sum + chord(curve), 0);
  for (const [leg, curve] of curves.entries()) {
    if (remaining < chord(curve)) return [leg, remaining / chord(curve)];
    remaining -= chord(curve);
  }
  return [curves.length - 1, 1];
}

let shapes: { body: Path2D; legs: Path2D } | undefined;

function drawAnt(context: CanvasRenderingContext2D, colour: string, rim: string): void {
  shapes ??= {
    body: new Path2D(
      "M-8 0a3.4 2.6 0 1 0 6.8 0a3.4 2.6 0 1 0-6.8 0M-1.8 0a2.2 1.5 0 1 0 4.4 0a2.2 1.5 0 1 0-4.4 0M2.4 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
    ),
    legs: new Path2D("M-3.5-4.8L3.5 4.5M-3.5 4.8L3.5-4.5M.3-5V5M5.5-1L8.3-3M5.5 1L8.3 3"),
  };
  context.strokeStyle = rim;
  context.lineWidth = 2.2;
  context.stroke(shapes.body);
  context.strokeStyle = context.fillStyle = colour;
  context.lineWidth = 0.9;
  context.stroke(shapes.legs);
  context.fill(shapes.body);
}

function drawCross(context: CanvasRenderingContext2D, offset: number, colour: string): void {
  context.translate(offset, -offset);
  context.strokeStyle = colour;
  context.lineWidth = 2;
  context.stroke(new Path2D("M-4-4L4 4M-4 4L4-4"));
}
